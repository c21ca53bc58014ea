"""Checking what a claim's functions return."""

import math
from fractions import Fraction
from numbers import Rational
from typing import Any

from boundcheck import magnitudes
from boundcheck.errors import InputError
from boundcheck.magnitudes import Number, native


def checked(value: Any, source: str) -> Number:
    """A claim's quantities are never negative. They may be infinite, or beyond a float's range."""
    value = native(value)
    try:
        number = math.nan if isinstance(value, str) else magnitudes.rounded(value)
    except (TypeError, ValueError):
        number = math.nan
    if not number >= 0:
        shown = magnitudes.shown(number) if number < 0 else f"{value!r:.60}"
        wrapped = ". NumPy's whole numbers overflow past 2⁶³ − 1" if number < -1e15 else ""
        raise InputError(f"{source} gave {shown}; it must give a number that is 0 or more{wrapped}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return number


def as_float(value: Any, source: str) -> float:
    """For bounds, of which one too large for a float is no loss."""
    return float(magnitudes.rounded(checked(value, source)))
