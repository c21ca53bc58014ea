"""Exact counts and sums from combinatorics, number theory and average-case analysis."""

import math
from functools import cache

import mpmath
import numpy as np
import sympy

from boundcheck import BigO, Equals, Exp, LittleO, Omega, Tends, Theta
from boundcheck.calibration.textbook.known import known, powers, sizes


def catalan(n: int) -> int:
    return math.comb(2 * n, n) // (n + 1)


def log_factorial(n: int) -> float:
    """n ln n − n + ½ ln(2πn) + O(1/n)."""
    return math.lgamma(n + 1)


def partitions(n: int) -> int:
    return int(sympy.partition(n))


def three_blocks(n: int) -> int:
    return (3**n - 3 * 2**n + 3) // 6


def bell(n: int) -> int:
    return int(sympy.bell(n))


@cache
def primes(n: int) -> int:
    return int(sympy.primepi(n))


def divisors(n: int) -> int:
    """n ln n + (2γ − 1)n + O(√n), counted under Dirichlet's hyperbola."""
    root = math.isqrt(n)
    return 2 * sum(n // d for d in range(1, root + 1)) - root**2


@cache
def totients(n: int) -> int:
    """Each pair a ≤ b ≤ n is a coprime pair times its greatest common divisor."""
    return n * (n + 1) // 2 - sum(totients(n // d) for d in range(2, n + 1))


@cache
def odd_binomials(n: int) -> int:
    """Over n^log₂3 it swings between 0.81 and 1 for ever."""
    return n if n < 2 else 2 * odd_binomials(n // 2) + odd_binomials(n - n // 2)


def records(n: int) -> float:
    return float(mpmath.harmonic(n))


def linear_probing(n: int) -> float:
    """Knuth's ½(1 + Q₀(n, n − 1))."""
    return 1 + float(np.cumprod(1 - np.arange(1, n) / n).sum()) / 2


def trie_nodes(n: int) -> float:
    """A prefix is a node if two keys share it. Over n/ln 2 this swings by about 10⁻⁶."""
    with mpmath.workdps(80):
        chances = [mpmath.mpf(2) ** -depth for depth in range(100)]
        return float(sum((1 - (1 - p) ** n - n * p * (1 - p) ** (n - 1)) / p for p in chances))


def back_at_zero(n: int) -> float:
    return math.comb(2 * n, n) / 4**n


CLAIMS = [
    *known(
        "catalan",
        "Binary trees with n nodes",
        exact=catalan,
        grid=powers(2, 2, 10),
        true=[Tends("4**n/(sqrt(pi)*n**1.5)"), Exp(Theta("n"))],
        false=[Theta("4**n/n")],
    ),
    *known(
        "log-factorial",
        "ln n!",
        exact=log_factorial,
        grid=powers(10, 1, 8),
        true=[Tends("n*ln(n)"), Equals("n*ln(n) - n", remainder="log(n)")],
        false=[Equals("n*ln(n) - n", remainder="1"), Tends("0.95*n*ln(n)")],
    ),
    *known(
        "partitions",
        "Partitions of n",
        exact=partitions,
        grid=sizes([10, 20, 50, 100, 200, 500, 1000, 2000, 5000]),
        true=[Tends("exp(pi*sqrt(2*n/3))/(4*sqrt(3)*n)")],
        false=[Theta("exp(pi*sqrt(2*n/3))")],
    ),
    *known(
        "stirling",
        "Partitions of an n-set into three blocks",
        exact=three_blocks,
        grid=sizes(range(5, 41, 5)),
        true=[Tends("3**n/6")],
        false=[BigO("n**2*2**n")],
    ),
    *known(
        "bell",
        "Partitions of an n-set",
        exact=bell,
        grid=powers(2, 2, 8),
        true=[Exp(Theta("n*log(n)"))],
        false=[Exp(BigO("n"))],
    ),
    *known(
        "primes",
        "Primes up to n",
        exact=primes,
        grid=powers(10, 2, 8),
        true=[Tends("n/ln(n)"), LittleO("n")],
        false=[Omega("n"), Tends("1.08*n/ln(n)")],
    ),
    *known(
        "divisors",
        "Divisors of the numbers up to n",
        exact=divisors,
        grid=powers(10, 1, 9),
        true=[Tends("n*ln(n)"), Equals("n*ln(n)", remainder="n")],
        false=[Equals("n*ln(n)", remainder="sqrt(n)")],
    ),
    *known(
        "totients",
        "The sum of Euler's φ up to n",
        exact=totients,
        grid=powers(2, 4, 15),
        true=[Tends("3*n**2/pi**2"), Tends("0.3*n**2", within=0.02)],
        false=[Tends("0.3*n**2"), Tends("n**2/3", within=0.05)],
    ),
    *known(
        "odd-binomials",
        "Odd entries in n rows of Pascal's triangle",
        exact=odd_binomials,
        grid=powers(10, 1, 12),
        true=[Theta("n**log2(3)")],
        false=[Tends("n**log2(3)"), BigO("n**1.5")],
    ),
    *known(
        "records",
        "Records in a random permutation",
        exact=records,
        grid=powers(10, 1, 6),
        true=[Tends("ln(n)"), Equals("ln(n)", remainder="1")],
        false=[Tends("log2(n)")],
    ),
    *known(
        "linear-probing",
        "Probes to find a key in a full table, by linear probing",
        exact=linear_probing,
        grid=powers(2, 4, 16),
        true=[Tends("sqrt(pi*n/8)")],
        false=[Tends("2*sqrt(n)/3"), BigO("sqrt(n/log(n))")],
    ),
    *known(
        "trie",
        "Inner nodes of a trie on n random keys",
        exact=trie_nodes,
        grid=powers(10, 1, 7),
        true=[Theta("n"), Tends("n/ln(2)", within=0.01)],
        false=[Tends("1.5*n")],
    ),
    *known(
        "back-at-zero",
        "The chance that a fair walk is at 0 after 2n steps",
        exact=back_at_zero,
        probability=True,
        grid=powers(2, 2, 12),
        true=[Tends("1/sqrt(pi*n)"), LittleO("1")],
        false=[BigO("1/n")],
    ),
]
