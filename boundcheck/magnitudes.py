"""Numbers of any size. Means such as 2²⁰⁰⁰, and chances such as 2⁻²⁰⁰⁰, pass the range of a float.

In memory such a number is a Fraction or mpmath's `mpf`, whose exponent has no limit. In JSON it is
a string in scientific notation, such as "1.1481306952742545e+602"; a number that fits stays one.
"""

import math
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeAlias

Number: TypeAlias = Any  # a Fraction, an int, a float or an mpf
Stored: TypeAlias = float | str


def native(value: Any) -> Any:
    """NumPy's scalars as Python's, whose whole numbers do not overflow."""
    return value.item() if getattr(value, "ndim", None) == 0 else value


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def wide(number: Number | str) -> Any:
    """As an mpf, with which arithmetic neither overflows nor underflows."""
    import mpmath

    if isinstance(number, Rational):
        return mpmath.mpf(int(number.numerator)) / int(number.denominator)
    return mpmath.mpf(str(number) if isinstance(number, Decimal) else number)


def rounded(number: Number | str) -> Any:
    """A float if one holds it to full precision, or else an mpf. It also reads what was stored."""
    if isinstance(number, float) or number == 0:
        return float(number)
    try:
        if sys.float_info.min <= abs(near := float(number)) < math.inf:
            return near
    except OverflowError:
        pass
    far = wide(number)
    return far if 0 < abs(far) < math.inf else float(far)


def stored(number: Number) -> Stored:
    near = rounded(number)
    return near if isinstance(near, float) else near.context.nstr(near, 17)


def encoded(number: Number) -> Stored | list[str]:
    """As JSON that keeps a Fraction whole: in hexadecimal, which has no limit on digits."""
    return (
        list(map(hex, number.as_integer_ratio()))
        if isinstance(number, Fraction)
        else stored(number)
    )


def decoded(number: Stored | list[str]) -> Number:
    return (
        Fraction(*(int(part, 16) for part in number))
        if isinstance(number, list)
        else rounded(number)
    )


def log(number: Number | str) -> float:
    """The natural logarithm; −∞ at 0 and below."""
    near = rounded(number)
    if near <= 0:
        return -math.inf
    return math.log(near) if isinstance(near, float) else float(near.context.log(near))


def exp(exponent: float) -> Any:
    return math.exp(exponent) if abs(exponent) < 700 else rounded(wide(1).context.exp(exponent))


def shown(number: Number | str, digits: int = 6) -> str:
    """Like the format `g`."""
    near = rounded(number)
    if isinstance(near, float):
        return "∞" if near == math.inf else f"{near:.{digits}g}"
    return str(near.context.nstr(near, digits)).replace(".0e", "e")


def short_fraction(number: Number | None) -> str | None:
    if isinstance(number, Fraction) and max(abs(number.numerator), number.denominator) < 10**12:
        return str(number)
    return None


def as_typed(number: Any) -> Fraction:
    """The number that a float most likely stands for: 0.1 is 1/10, and 1/3 is a third."""
    if not isinstance(number, float):
        return Fraction(number)
    simple = Fraction(number).limit_denominator(10**6)
    if float(simple) == number:
        return simple
    short = f"{number:.12g}"
    return Fraction(short if float(short) == number else number)
