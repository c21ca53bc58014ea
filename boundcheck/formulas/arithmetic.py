"""Powers, and the functions that a formula may call, on rationals and on mpmath's intervals.

A result is a Fraction where it is rational and not too long, and else an interval that holds it.
"""

import functools
import math
from fractions import Fraction

import mpmath
from mpmath import iv

from boundcheck.magnitudes import Number

_LARGEST_EXPONENT = 1e300  # so that the logarithm of a value is a float
_SLOW_PRECISION = 2**12  # bits; beyond it Γ and H take seconds
_MOST_FACTORS = 100  # of a binomial coefficient that is multiplied out


class TooImprecise(Exception):
    """An interval is too wide to go on with at this precision."""


def bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def enclosed(number: Number) -> Number:
    if isinstance(number, Fraction):
        whole = iv.mpf(number.numerator)
        return whole / number.denominator if number.denominator > 1 else whole
    return number


def ends(number: Number) -> tuple[Number, Number]:
    low, high = enclosed(number)._mpi_
    return mpmath.make_mpf(low), mpmath.make_mpf(high)


def power(base: Number, exponent: Number, most_bits: int) -> Number:
    """The base is exactly 0, or has a known sign."""
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        is_short = (bits(base) - 1) * abs(exponent.numerator) <= most_bits
        if is_short and (root := _root(base, exponent.denominator)) is not None:
            return root**exponent.numerator
    if base == 0:
        if ends(exponent)[0] <= 0:
            raise ZeroDivisionError
        return Fraction(0)
    is_whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if is_whole and bits(exponent) < 64:
        return enclosed(base) ** int(exponent)
    is_negative = ends(base)[0] < 0
    if is_negative and not is_whole:
        raise ValueError("not a real number")
    size = iv.exp(_moderate(enclosed(exponent) * iv.log(abs(enclosed(base)))))
    return -size if is_negative and exponent % 2 else size


def called(name: str, arguments: list[Number], most_bits: int) -> Number:
    """Any function but ceil and floor. A root's or logarithm's argument is as `power`'s base."""
    if name == "sqrt":
        return power(arguments[0], Fraction(1, 2), most_bits)
    is_rational = all(isinstance(argument, Fraction) for argument in arguments)
    if is_rational and (exact := _rational(name, arguments, most_bits)) is not None:
        return Fraction(exact)
    if name == "binomial":
        return _binomial(*arguments)
    x = enclosed(arguments[0])
    if name in ("min", "max"):
        pick = min if name == "min" else max
        return iv.mpf([pick(pair) for pair in zip(*map(ends, arguments), strict=True)])
    if name in ("log", "ln", "log2"):
        if ends(x)[0] <= 0:
            raise ValueError("not a real number")
        return iv.log(x) / iv.ln2 if name == "log2" else iv.log(x)
    if name == "exp":
        return iv.exp(_moderate(x))
    return _harmonic(x) if name == "harmonic" else _gamma(x + (name == "factorial"))


def _moderate(x: Number) -> Number:
    if abs(x).a > _LARGEST_EXPONENT:
        raise OverflowError
    if abs(x).b > _LARGEST_EXPONENT:
        raise TooImprecise
    return x


def _root(number: Fraction, degree: int) -> Fraction | None:
    if degree == 1 or number in (0, 1):
        return number
    if number < 0 or degree > bits(number):
        return None
    with mpmath.workprec(bits(number) // degree + 20):
        parts = [int(mpmath.nint(mpmath.root(part, degree))) for part in number.as_integer_ratio()]
    root = Fraction(*parts)
    return root if root**degree == number else None


def _rational(name: str, arguments: list[Fraction], most_bits: int) -> Fraction | int | None:
    x = arguments[0]
    if name in ("min", "max"):
        return min(arguments) if name == "min" else max(arguments)
    if name in ("log", "ln"):
        return 0 if x == 1 else None
    if name == "exp":
        return 1 if x == 0 else None
    if name == "log2":
        exponent = x.numerator.bit_length() - x.denominator.bit_length()
        return exponent if x == Fraction(2) ** exponent else None
    if any(argument.denominator > 1 for argument in arguments):
        return None
    n = int(x)
    if name == "binomial":
        k = int(arguments[1])
        if k < 0:
            return 0
        return math.comb(n, k) if n >= 0 and min(k, n - k) * bits(x) <= most_bits else None
    if name == "harmonic":
        return _harmonic_number(n) if 0 <= n <= most_bits // 16 else None
    if n * bits(x) > most_bits:
        return None
    return math.factorial(n if name == "factorial" else n - 1)


@functools.lru_cache(maxsize=256)
def _harmonic_number(n: int) -> Fraction:
    """From that of n without its lowest bit, which the sizes of a grid largely share."""
    below = n & (n - 1)
    return _harmonic_number(below) + _reciprocals(below, n) if n else Fraction(0)


def _reciprocals(after: int, last: int) -> Fraction:
    if last - after == 1:
        return Fraction(1, last)
    middle = (after + last) // 2
    return _reciprocals(after, middle) + _reciprocals(middle, last)


def _harmonic(x: Number) -> Number:
    """It rises for x > −1. mpmath works 20 bits beyond the intervals' precision."""
    if ends(x)[0] <= -1:
        raise ValueError("not a real number")
    _require_moderate_precision()
    values = [mpmath.harmonic(end) for end in dict.fromkeys(ends(x))]
    error = mpmath.ldexp(1 + max(map(abs, values)), -iv.prec)
    return iv.mpf([values[0] - error, values[-1] + error])


def _gamma(x: Number) -> Number:
    _require_moderate_precision()
    is_negative = ends(_moderate(x))[1] < 0  # mpmath would climb from there step by step
    value = iv.pi / iv.sin(iv.pi * x) / iv.gamma(1 - x) if is_negative else iv.gamma(x)
    if not all(map(mpmath.isfinite, ends(value))):
        raise ValueError("not a real number")
    return value


def _binomial(n: Number, k: Number) -> Number:
    if isinstance(k, Fraction) and k.denominator == 1 and 0 <= k <= _MOST_FACTORS:
        return math.prod(((n - i) / (i + 1) for i in range(int(k))), start=n * 0 + 1)
    n, k = enclosed(n), enclosed(k)
    return _gamma(n + 1) / _gamma(k + 1) / _gamma(n - k + 1)


def _require_moderate_precision() -> None:
    if iv.prec > _SLOW_PRECISION:
        raise TooImprecise
