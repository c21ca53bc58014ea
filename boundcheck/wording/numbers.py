"""Sizes and constants as text. The page turns 1e-06 into 10⁻⁶ afterwards."""

import math
from decimal import ROUND_CEILING, Context
from fractions import Fraction

from boundcheck import magnitudes


def shown_size(size: float) -> str:
    return f"{size:,.0f}" if size < 1e15 else magnitudes.shown(size, 3)


def constant(value: float, half: float | None = None) -> str:
    """With the half-width of its error bar, or without one if it was read from a formula.

    A simple fraction is named only if the agreement is too close to be chance. The bar is widened
    by what rounding moves the value, and is itself rounded up.

    >>> constant(2 / 3), constant(0.5, 1e-6), constant(1.00004, 0.00133)
    ('2/3', '1/2 ± 1e-06', '1.00004 ± 0.0014')
    """
    if half is None:
        fraction = Fraction(value).limit_denominator(1000)
        return str(fraction) if math.isclose(fraction, value, rel_tol=1e-11) else f"{value:.6g}"
    shown, fraction = f"{value:.7g}", Fraction(value).limit_denominator(16)
    if not half:
        return shown
    widened = Context(2, ROUND_CEILING).create_decimal(f"{half + abs(float(shown) - value):.6g}")
    is_fraction = half < 1e-4 * min(value, 1) and abs(fraction - value) <= half
    return f"{fraction if is_fraction else shown} ± {float(widened):g}"
