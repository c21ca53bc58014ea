"""The one interval arithmetic, for formulas, for the prover and for the constants of an expansion.

A result is a Fraction where it is rational and not too long, and else an interval that holds it.
Intervals are computed in software, so they are the same on every machine.
"""

import functools
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import mpmath
from mpmath.ctx_iv import MPIntervalContext

from boundcheck.magnitudes import Number

iv = MPIntervalContext()
iv.prec = 256  # bits; `evaluation` sets its own for a while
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


@dataclass(frozen=True)
class Arithmetic:
    """Its rules raise TooImprecise, or ArithmeticError or ValueError if there is no real value."""

    most_bits: int  # of a rational result, roughly

    def applied(self, rule: str, *arguments: Number) -> Number:
        value = getattr(self, rule)(*arguments)
        is_long = isinstance(value, Fraction) and bits(value) > 2 * self.most_bits
        return enclosed(value) if is_long else value

    def add(self, a: Number, b: Number) -> Number:
        return _alike(operator.add, a, b)

    def subtract(self, a: Number, b: Number) -> Number:
        return _alike(operator.sub, a, b)

    def multiply(self, a: Number, b: Number) -> Number:
        return _alike(operator.mul, a, b)

    def divide(self, a: Number, b: Number) -> Number:
        if b == 0:
            raise ZeroDivisionError
        return _alike(operator.truediv, a, b)

    def power(self, base: Number, exponent: Number) -> Number:
        if isinstance(base, Fraction) and isinstance(exponent, Fraction):
            is_short = (bits(base) - 1) * abs(exponent.numerator) <= self.most_bits
            if is_short and (root := _root(base, exponent.denominator)) is not None:
                return root**exponent.numerator
        if _is_whole(exponent) and bits(exponent) < 64:
            return enclosed(base) ** int(exponent)
        if base == 0:
            if ends(exponent)[0] <= 0:
                raise ZeroDivisionError
            return Fraction(0)
        is_negative = _is_whole(exponent) and ends(base)[1] < 0
        size = self.exp(enclosed(exponent) * self.log(enclosed(-base if is_negative else base)))
        return -size if is_negative and exponent % 2 else size

    def sqrt(self, x: Number) -> Number:
        return self.power(x, Fraction(1, 2))

    def exp(self, x: Number) -> Number:
        return Fraction(1) if _is_whole(x) and x == 0 else iv.exp(_moderate(enclosed(x)))

    def log(self, x: Number) -> Number:
        if ends(x)[0] <= 0:
            raise ValueError("not a real number")
        return Fraction(0) if _is_whole(x) and x == 1 else iv.log(enclosed(x))

    def log2(self, x: Number) -> Number:
        if isinstance(x, Fraction):
            exponent = x.numerator.bit_length() - x.denominator.bit_length()
            if x == Fraction(2) ** exponent:
                return Fraction(exponent)
        return enclosed(self.log(x)) / iv.ln2

    def floor(self, x: Number) -> Number:
        if isinstance(x, Fraction):
            return Fraction(math.floor(x))
        if not abs(x).b < 2**iv.prec:
            return x + iv.mpf([-1, 0])
        low, high = (int(end) - (end < int(end)) for end in ends(x))
        return Fraction(low) if low == high else iv.mpf([low, high])

    def ceil(self, x: Number) -> Number:
        return -self.floor(-x)

    def greatest(self, a: Number, b: Number) -> Number:
        if isinstance(a, Fraction) and isinstance(b, Fraction):
            return max(a, b)
        return iv.mpf([max(pair) for pair in zip(ends(a), ends(b), strict=True)])

    def least(self, a: Number, b: Number) -> Number:
        return -self.greatest(-a, -b)

    def harmonic(self, x: Number) -> Number:
        """It rises for x > −1, so its ends give its range."""
        if _is_whole(x) and 0 <= x <= self.most_bits // 16:
            return _harmonic_number(int(x))
        if ends(x)[0] <= -1:
            raise ValueError("not a real number")
        _require_moderate_precision()
        with mpmath.workprec(iv.prec + 20):
            values = [mpmath.harmonic(end) for end in dict.fromkeys(ends(x))]
            error = mpmath.ldexp(1 + max(map(abs, values)), -iv.prec)
            return iv.mpf([values[0] - error, values[-1] + error])

    def gamma(self, x: Number) -> Number:
        if _is_whole(x) and x * bits(x) <= self.most_bits:
            return Fraction(math.factorial(int(x) - 1))
        _require_moderate_precision()
        x = _moderate(enclosed(x))
        is_negative = ends(x)[1] < 0  # mpmath would climb from there step by step
        value = iv.pi / iv.sin(iv.pi * x) / iv.gamma(1 - x) if is_negative else iv.gamma(x)
        if not all(map(mpmath.isfinite, ends(value))):
            raise ValueError("not a real number")
        return value

    def factorial(self, x: Number) -> Number:
        return self.gamma(x + 1)

    def binomial(self, n: Number, k: Number) -> Number:
        if _is_whole(n) and _is_whole(k):
            if k < 0:
                return Fraction(0)
            if n >= 0 and min(k, n - k) * bits(n) <= self.most_bits:
                return Fraction(math.comb(int(n), int(k)))
        if _is_whole(k) and 0 <= k <= _MOST_FACTORS:
            return math.prod(((n - i) / (i + 1) for i in range(int(k))), start=n * 0 + 1)
        n, k = enclosed(n), enclosed(k)
        return self.factorial(n) / self.factorial(k) / self.factorial(n - k)


def _is_whole(number: Number) -> bool:
    return isinstance(number, Fraction) and number.denominator == 1


def _alike(operation: Callable, a: Number, b: Number) -> Number:
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return operation(a, b)
    return operation(enclosed(a), enclosed(b))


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


def _require_moderate_precision() -> None:
    if iv.prec > _SLOW_PRECISION:
        raise TooImprecise
