"""What was fitted to a ray, in words: its exponent, its trend and its leading constant."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from boundcheck.report import text
from boundcheck.report.text import fixed, number
from boundcheck.results import ClaimResult, Ray, Slope, Trend

_STEEPEST = 12  # a steeper log–log slope is that of an exponential, and says nothing


def exponent(claims: Sequence[ClaimResult], rays: int | None = None) -> str:
    """The log–log slope as a power, such as n^(2.00), or its range over the first `rays`."""
    slopes = [
        (claim.size, fit.slope)
        for claim in claims
        for ray in claim.rays[:rays]
        if (fit := ray.exponent or ray.simulated_exponent)
    ]
    exponential = any(claim.form.kind.startswith("exp-") for claim in claims)
    if not slopes or exponential or max(abs(slope) for _, slope in slopes) > _STEEPEST:
        return ""
    size = slopes[0][0]
    same = [slope for name, slope in slopes if name == size]
    ends = dict.fromkeys(text.fixed(slope) for slope in (min(same), max(same)))
    return " to ".join(f"{text.symbol(size)}^({end})" for end in ends)


def slope(fit: Slope | None, places: int = 3) -> str:
    if fit is None:
        return ""
    return f"{fixed(fit.slope, places)} ± {fixed((fit.high - fit.low) / 2, places)}"


def trend(found: Trend | None, size: str) -> str:
    if found is None:
        return ""
    if found.power is None:
        return found.direction
    words = f"{found.direction}, like (log {text.symbol(size)})^({fixed(found.power)})"
    if found.low is None or found.high is None or fixed(found.low) == fixed(found.high):
        return words
    return f"{words}, the power between {fixed(found.low)} and {fixed(found.high)}"


def constant(ray: Ray) -> str:
    """Nothing for a constant that has no error bar."""
    if ray.limits:
        low, high = ray.limits
        return f"no single limit: from {number(low, 6)} to {number(high, 6)}"
    value, lowest, highest = ray.constant, ray.constant_low, ray.constant_high
    if value is None or lowest is None or highest is None:
        return ""
    if lowest == highest:
        return number(value, 6)
    share = abs(highest - lowest) / max(abs(lowest), abs(highest))
    digits = min(max(2 - math.floor(math.log10(min(share, 1.0))), 2), 7)
    ends = _outward(lowest, digits, ROUND_FLOOR), _outward(highest, digits, ROUND_CEILING)
    return f"{number(value, digits)} (between {ends[0]} and {ends[1]})"


def constants(claim: ClaimResult) -> list[str]:
    """One line for each different constant, with its rays unless all have it."""
    rays: dict[str, list[str]] = {}
    for ray in claim.rays:
        if words := constant(ray):
            words += f", for {ray.sharper.text}" if ray.sharper else ""
            rays.setdefault(words, []).append(ray.name)
    lines = []
    for words, names in rays.items():
        where = "; ".join(names) if len(names) < 4 else text.counted(len(names), "ray")
        lines.append(words if len(names) == len(claim.rays) else f"{words}, on {where}")
    return lines


def _outward(value: float, digits: int, rounding: str) -> str:
    """So that the printed error bar holds the computed one."""
    return number(str(Context(digits, rounding).create_decimal(repr(value))), digits)
