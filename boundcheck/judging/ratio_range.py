"""The two constants between which value/bound lies on the sizes tried. They rest on no model."""

import math

from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING, Form
from boundcheck.formulas.formula import Formula
from boundcheck.judging.findings import Finding, Known
from boundcheck.judging.growth.ratios import difference, without_underflow
from boundcheck.judging.observations import Observation, Observed
from boundcheck.magnitudes import Number, Stored
from boundcheck.results.judgement import RatioRange

DIGITS = 4


def with_ranges(finding: Finding, form: Form, observed: Observed, alpha: float) -> Finding:
    """For each series, and for all together. A claim's confidence intervals hold all at once."""
    ratios = {name: _ratios(form, ray) for name, ray in observed.rays.items()}
    rays = [replace(ray, ratio_range=_range(ratios[ray.name], alpha)) for ray in finding.rays]
    if not (whole := _range([each for ray in ratios.values() for each in ray], alpha)):
        return finding
    return replace(finding, rays=rays, ratio_range=whole).adding(Known(whole, finding.approximate))


def _ratios(form: Form, ray: list[Observation]) -> list[tuple[Observation, Number, Number]]:
    """(point, low, high), wherever the bound is positive."""
    found, formula = [], Formula(form.remainder or form.source)
    for seen in without_underflow(sorted(ray, key=lambda seen: seen.size)):
        if not (bound := magnitudes.wide(formula.value(seen.point))) > 0:
            continue
        ends: tuple[Number, ...] = seen.best[::2]
        if form.remainder:
            low, _, high, rounding = difference(seen, form.formula, seen.best)
            if rounding > bound / 100:
                continue
            ends = low, high
        elif sign := form.meaning.log_sign:
            ends = tuple(sign * magnitudes.log(end) / math.log(2) for end in ends[::sign])
        found.append((seen, magnitudes.wide(ends[0]) / bound, magnitudes.wide(ends[1]) / bound))
    return found


def _range(ratios: list[tuple[Observation, Number, Number]], alpha: float) -> RatioRange | None:
    if not ratios:
        return None
    points, lows, highs = zip(*ratios, strict=True)
    low, high = _rounded(min(lows), -1), _rounded(max(highs), 1)
    if low is None and high is None:
        return None
    return RatioRange(
        low=low,
        high=high,
        sizes=(min(seen.size for seen in points), max(seen.size for seen in points)),
        confidence=1 - alpha if any(seen.exact is None for seen in points) else None,
    )


def _rounded(number: Number, way: int) -> Stored | None:
    """Up or down, and so outwards, but not on account of a float's last digits."""
    if not 0 < abs(number) < math.inf:
        return None if number else 0.0
    power = int(number.context.floor(number.context.log10(abs(number)))) + 1 - DIGITS
    digits = float(number / magnitudes.wide(10) ** power)
    whole = way * math.ceil(way * digits - ROUNDING * abs(digits))
    return float(f"{whole}e{power}") if abs(power) < 300 else magnitudes.stored(f"{whole}e{power}")
