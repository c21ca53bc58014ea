"""What was fitted to a series, in words: its log–log slope, its trend and its leading constant."""

from collections.abc import Sequence

from boundcheck.report import evidence, text
from boundcheck.report.text import fixed, number
from boundcheck.results import ClaimResult, Ray, Trend
from boundcheck.wording import numbers

_STEEPEST = 12  # a steeper log–log slope is that of an exponential, and says nothing


def exponent(claims: Sequence[ClaimResult], rays: int | None = None) -> str:
    """The log–log slope as a power, such as n^(2.00), or its range over the first `rays`."""
    slopes = [
        (claim.size, fit.slope)
        for claim in claims
        for ray in claim.rays[:rays]
        if (fit := ray.exponent or ray.simulated_exponent)
    ]
    exponential = any(claim.form.meaning.log_sign for claim in claims)
    if not slopes or exponential or any(map(evidence.has_rare_long_runs, claims)):
        return ""
    if max(abs(slope) for _, slope in slopes) > _STEEPEST:
        return ""
    size = slopes[0][0]
    same = [slope for name, slope in slopes if name == size]
    ends = dict.fromkeys(text.fixed(slope) for slope in (min(same), max(same)))
    return " to ".join(f"{text.symbol(size)}^({end})" for end in ends)


def trend(found: Trend | None, size: str) -> str:
    if found is None:
        return ""
    if found.power is None:
        return found.direction
    words = f"{found.direction}, like (log {text.symbol(size)})^({fixed(found.power)})"
    if found.low is None or found.high is None or fixed(found.low) == fixed(found.high):
        return words
    return f"{words}, the power between {fixed(found.low)} and {fixed(found.high)}"


def constant(claim: ClaimResult, ray: Ray) -> str:
    """Nothing for a fitted constant that has no error bar. One from a closed form needs none."""
    if ray.limits:
        low, high = ray.limits
        return f"no single limit: from {number(low, 6)} to {number(high, 6)}"
    value, lowest, highest = ray.constant, ray.constant_low, ray.constant_high
    if value is not None and claim.scope == "closed-form":
        return text.scientific(numbers.constant(value))
    if value is None or lowest is None or highest is None:
        return ""
    return text.scientific(numbers.constant(value, max(highest - value, value - lowest)))


def limits(claim: ClaimResult, ray: Ray) -> tuple[float, ...]:
    """Where the ratio to the claimed bound is heading: one limit, a lowest and highest, or none."""
    if ray.sharper or not constant(claim, ray):
        return ()
    return ray.limits or (ray.constant or 0.0,)


def constants(claim: ClaimResult) -> list[str]:
    """One line for each different constant, with its series unless all have it."""
    rays: dict[str, list[str]] = {}
    for ray in claim.rays:
        if words := constant(claim, ray):
            words += f", for {ray.sharper.text}" if ray.sharper else ""
            rays.setdefault(words, []).append(ray.name)
    lines = []
    for words, names in rays.items():
        where = text.series_names(names) if len(names) < 4 else f"{len(names)} series"
        lines.append(words if len(names) == len(claim.rays) else f"{words}, on {where}")
    return lines
