"""The costs of deterministic algorithms, from their recurrences."""

import math
from functools import cache

from boundcheck import AtMost, BigO, Equals, Exp, LittleO, LittleOmega, Omega, Tends, Theta
from boundcheck.calibration.textbook.known import known, powers, sizes


@cache
def mergesort(n: int) -> int:
    """n·log₂ n, less between 0.91n and n as log₂ n passes from one whole number to the next."""
    return 0 if n < 2 else mergesort(n // 2) + mergesort(n - n // 2) + n - 1


def strassen(n: int) -> int:
    """7n^log₂7 − 6n² at powers of two."""
    return 1 if n == 1 else 7 * strassen(n // 2) + 18 * (n // 2) ** 2


def binary_search(n: int) -> int:
    return n.bit_length()


def heap_heights(n: int) -> int:
    return n - n.bit_count()


@cache
def select_by_fives(n: int) -> int:
    """10n, less a term of order n^0.84."""
    return n if n < 5 else select_by_fives(n // 5) + select_by_fives(7 * n // 10) + n


@cache
def select_by_threes(n: int) -> int:
    return n if n < 3 else select_by_threes(n // 3) + select_by_threes(2 * n // 3) + n


def van_emde_boas(n: int) -> int:
    return 1 if n <= 2 else van_emde_boas(math.isqrt(n)) + 1


def master_gap(n: int) -> float:
    """n(1 + H(log₂ n)), which no case of the master theorem covers."""
    return 1 if n == 1 else 2 * master_gap(n // 2) + n / math.log2(n)


def stooge_sort(n: int) -> int:
    """A staircase whose steps have the ratio 3."""
    return 1 if n <= 2 else 3 * stooge_sort(n - n // 3) + 1


@cache
def fibonacci_calls(n: int) -> int:
    return 1 if n < 2 else fibonacci_calls(n - 1) + fibonacci_calls(n - 2) + 1


def bitonic(n: int) -> int:
    return 0 if n == 1 else 2 * bitonic(n // 2) + n // 2 * (n.bit_length() - 1)


def four_pegs(n: int) -> int:
    """Frame and Stewart: k discs in turn each add 2^(k − 1) moves."""
    return sum(2 ** ((math.isqrt(8 * disc + 1) - 1) // 2) for disc in range(n))


def radix_sort(n: int) -> int:
    return 4 * (n + 2**16)


def sort_then_pairs(n: int) -> float:
    """A costly sort, then all pairs, 64 to a machine word."""
    return 40 * n * math.log2(n) + n * (n - 1) / 128


CLAIMS = [
    *known(
        "mergesort",
        "Mergesort's comparisons in the worst case",
        exact=mergesort,
        grid=powers(10, 1, 9),
        true=[Theta("n*log(n)"), Tends("n*log2(n)"), Equals("n*log2(n)", remainder="n")],
        false=[BigO("n"), Equals("n*log2(n) - n", remainder="log(n)")],
    ),
    *known(
        "strassen",
        "Strassen's arithmetic operations",
        exact=strassen,
        grid=powers(2, 2, 14),
        true=[Theta("n**log2(7)"), LittleO("n**3")],
        false=[BigO("n**2.8")],
    ),
    *known(
        "binary-search",
        "Binary search's probes in the worst case",
        exact=binary_search,
        grid=powers(10, 1, 12),
        true=[Theta("log(n)")],
        false=[LittleO("log(n)")],
    ),
    *known(
        "heap",
        "The sum of the heights in a binary heap",
        exact=heap_heights,
        grid=powers(10, 1, 7),
        true=[Tends("n"), AtMost("n - 1")],
        false=[Omega("n*log(n)")],
    ),
    *known(
        "select-by-fives",
        "Median of medians, in groups of five",
        exact=select_by_fives,
        grid=powers(10, 2, 12),
        true=[BigO("n")],
        false=[Theta("n*log(n)")],
    ),
    *known(
        "select-by-threes",
        "T(n) = T(n/3) + T(2n/3) + n",
        exact=select_by_threes,
        grid=powers(10, 2, 9),
        true=[Theta("n*log(n)")],
        false=[BigO("n")],
    ),
    *known(
        "van-emde-boas",
        "The depth of a van Emde Boas tree",
        exact=van_emde_boas,
        grid=sizes(2**2**i for i in range(2, 9)),
        true=[Theta("log(log(n))")],
        false=[BigO("1")],
    ),
    *known(
        "master-gap",
        "T(n) = 2T(n/2) + n/log₂ n",
        exact=master_gap,
        grid=powers(2, 4, 30),
        true=[Theta("n*log(log(n))"), LittleOmega("n")],
        false=[BigO("n"), Theta("n*log(n)")],
    ),
    *known(
        "stooge-sort",
        "Stooge sort's calls",
        exact=stooge_sort,
        grid=powers(2, 3, 20),
        true=[Theta("n**(log(3)/log(1.5))")],
        false=[BigO("n**2.5")],
    ),
    *known(
        "fibonacci",
        "Calls of the naive Fibonacci function",
        exact=fibonacci_calls,
        grid=sizes(range(5, 61, 5)),
        true=[Theta("((1 + sqrt(5))/2)**n"), LittleO("2**n")],
        false=[BigO("1.6**n")],
    ),
    *known(
        "bitonic",
        "Comparators in the bitonic sorter",
        exact=bitonic,
        grid=powers(2, 2, 16),
        true=[Tends("n*log2(n)**2/4")],
        false=[BigO("n*log(n)")],
    ),
    *known(
        "four-pegs",
        "Moves in the Tower of Hanoi with four pegs",
        exact=four_pegs,
        grid=powers(2, 3, 13),
        true=[Exp(Theta("sqrt(n)"))],
        false=[Exp(Omega("n")), Exp(BigO("log(n)"))],
    ),
    *known(
        "radix-sort",
        "Radix sort with four digits of 16 bits",
        exact=radix_sort,
        grid=powers(10, 1, 8),
        true=[Theta("n")],
        false=[LittleO("n")],
    ),
    *known(
        "sort-then-pairs",
        "40n·log₂ n + n(n − 1)/128",
        exact=sort_then_pairs,
        grid=powers(2, 4, 22),
        true=[Theta("n**2")],
        false=[BigO("n*log(n)")],
    ),
]
