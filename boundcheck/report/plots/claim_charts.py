"""Which charts suit a claim, and what goes on their axes."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from boundcheck.report.plots.chart import XY, Axis, Chart, Interval, Series
from boundcheck.report.plots.ray_groups import best, counterexample
from boundcheck.report.plots.scales import drawable, spread
from boundcheck.report.text import symbol
from boundcheck.results import ClaimResult, Point, Ray

_UNSCALED = ("equals", "at-most", "at-least", "tends")  # the forms with no hidden constant
_WIDE = 40  # values that span more than this factor get a log axis

Transform = Callable[[float, Point], float]


def charts(claim: ClaimResult, rays: Sequence[Ray]) -> list[Chart]:
    """The values, then how they compare with the form."""
    if claim.form.kind == "exp-small":
        return [_chances(claim, rays), _decay(claim, rays)]
    if claim.form.kind not in _UNSCALED:
        return [_against_size(claim, rays), _trend(claim, rays)]
    forms = {point.form for ray in rays for point in ray.points}
    scattered = len(forms) > 1 and not all(map(_is_curve, rays))
    first = _against_form if scattered else _against_size
    second = _ratio if min(forms) > 0 else _difference
    return [first(claim, rays), second(claim, rays)]


def comparison(curves: Sequence[tuple[str, ClaimResult]]) -> Chart:
    """The first ray of each claim, under the given label."""
    claims = [claim for _, claim in curves]
    series = [replace(_series(claim.rays[0]), label=label) for label, claim in curves]
    quantities = {claim.quantity for claim in claims}
    sizes = ", ".join(dict.fromkeys(symbol(claim.size) for claim in claims))
    quantity = quantities.pop() if len(quantities) == 1 else "value"
    return Chart("overview", Axis(sizes, log=True), Axis(quantity, log=True), series)


def _is_curve(ray: Ray) -> bool:
    return len({point.size for point in ray.points}) == len(ray.points)


def _unchanged(value: float, point: Point) -> float:
    return value


def _over_form(value: float, point: Point) -> float:
    return value / point.form if point.form else math.nan


def _bits_over_form(value: float, point: Point) -> float:
    return _over_form(-math.log2(min(value, 1)) if value > 0 else math.inf, point)


def _series(ray: Ray, y: Transform = _unchanged, x: str = "size") -> Series:
    exact, sampled = [], []
    for point in sorted(ray.points, key=lambda p: p.size):
        at = getattr(point, x)
        if point.infinite or point.exact is not None:
            exact.append((at, y(math.inf if point.exact is None else point.exact, point)))
        if (estimate := point.simulated) is None:
            continue
        low = -math.inf if estimate.low is None else estimate.low
        high = math.inf if estimate.high is None else estimate.high
        mean = estimate.mean
        if estimate.stuck:
            low = mean = high = math.inf
        ends = sorted([y(low, point), y(high, point)])
        if not any(map(math.isnan, ends)):
            sampled.append(Interval(at, None if mean is None else y(mean, point), *ends))
    return Series(ray.name, exact, sampled, joined=x == "size" and _is_curve(ray))


def _ring(claim: ClaimResult, rays: Sequence[Ray], y: Transform, x: str = "size") -> XY | None:
    point = counterexample(claim, rays)
    if point is None or (value := best(point)) is None:
        return None
    return getattr(point, x), y(value, point)


def _ys(series: Sequence[Series]) -> list[float]:
    return [y for one in series for _, y in one.values + one.guide]


def _size_axis(claim: ClaimResult, rays: Sequence[Ray]) -> Axis:
    sizes = [point.size for ray in rays for point in ray.points]
    wide = spread(sizes) > (_WIDE if claim.form.kind in _UNSCALED else 8)
    return Axis(symbol(claim.size), log=wide and min(sizes) > 0)


def _against_size(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    scaled = claim.form.kind not in _UNSCALED
    series = []
    for ray in rays:
        factor = _constant(ray) if scaled else 1.0
        guide = sorted({(point.size, factor * point.form) for point in ray.points})
        series.append(replace(_series(ray), guide=guide))
    ys = _ys(series)
    log = spread(ys) > (3 if scaled else _WIDE) and min(ys) >= 0
    return Chart(
        "value",
        _size_axis(claim, rays),
        Axis(claim.quantity, log, includes=() if log else (0.0,)),
        series,
        guide_label=_claimed(claim) + (", scaled to meet the data" if scaled else ""),
        tinted=not scaled and len({tuple(one.guide) for one in series}) > 1,
        ring=_ring(claim, rays, _unchanged),
    )


def _constant(ray: Ray) -> float:
    """A form that fits meets the data at the top; any other at the start, so that they part."""
    points = sorted(ray.points, key=lambda p: p.size)
    ratios = [_over_form(best(point) or 0.0, point) for point in points]
    usable = [ratio for ratio in ratios if drawable(ratio, log=True)] or [1.0]
    return usable[-1 if ray.trend and ray.trend.direction == "flat" else 0]


def _against_form(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    series = [_series(ray, x="form") for ray in rays]
    forms = [point.form for ray in rays for point in ray.points]
    log = spread(forms) > _WIDE and min(forms) > 0
    ends = [form for form in forms if drawable(form, log=log)] or [1.0]
    return Chart(
        "value",
        Axis("claimed form", log),
        Axis(claim.quantity, log),
        series,
        guide=[(min(ends), min(ends)), (max(ends), max(ends))],
        guide_label=_claimed(claim),
        ring=_ring(claim, rays, _unchanged, "form"),
    )


def _trend(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """With log n along x and a linear y, a factor log n is a straight rising line."""
    series = [_series(ray, _over_form) for ray in rays]
    log = spread(_ys(series)) > _WIDE
    formula = re.fullmatch(r"[ΘOΩ]\((.{1,24})\)", claim.form.text)
    divisor = "form" if not formula else formula[1] if len(formula[1]) < 3 else f"({formula[1]})"
    y = Axis(f"value / {divisor}", log, includes=() if log else (0.0,))
    return Chart("ratio", _size_axis(claim, rays), y, series)


def _ratio(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    ys = _ys([_series(ray, _over_form) for ray in rays])
    log = spread([1.0, *(y for y in ys if y > 1)]) > _WIDE and min(ys) >= 0
    y = Axis(
        "value / form", log, includes=(0.0,) if claim.form.kind == "at-most" and not log else ()
    )
    return _about_level(claim, rays, "ratio", y, _over_form, 1.0)


def _difference(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """For a form that is 0 somewhere. The axis is too coarse for rounding errors to show."""
    step = max(abs(point.form) for ray in rays for point in ray.points) / 100
    y = Axis("value − form", log=False, includes=(-step, step))
    return _about_level(claim, rays, "difference", y, lambda value, p: value - p.form, 0.0)


def _about_level(
    claim: ClaimResult, rays: Sequence[Ray], name: str, y: Axis, change: Transform, level: float
) -> Chart:
    """Where many points share a size, their intervals would bury the exact values."""
    series = [_series(ray, change) for ray in rays]
    for index, (ray, one) in enumerate(zip(rays, series, strict=True)):
        if not one.joined and len(one.exact) == len(ray.points):
            series[index] = replace(one, sampled=[])
    sizes = [point.size for ray in rays for point in ray.points]
    return Chart(
        name,
        _size_axis(claim, rays),
        y,
        series,
        guide=[(min(sizes), level), (max(sizes), level)],
        guide_label=_claimed(claim),
        ring=_ring(claim, rays, change),
    )


def _claimed(claim: ClaimResult) -> str:
    return f"claimed: {'value ' if claim.form.kind in _UNSCALED else ''}{claim.form.text}"


def _chances(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """With a linear x, exponential decay is a straight falling line."""
    series = [replace(_series(ray), guide=_fitted_decay(ray)) for ray in rays]
    x, y = Axis(symbol(claim.size), log=False), Axis(claim.quantity, log=True)
    return Chart("value", x, y, series, guide_label="fitted decay")


def _fitted_decay(ray: Ray) -> list[XY]:
    points = [p for p in sorted(ray.points, key=lambda p: p.size) if drawable(best(p), log=True)]
    if ray.decay is None or not points:
        return []
    last = points[-1]
    bits = math.log2(best(last) or 1.0)
    slope = ray.decay.slope
    return [(p.size, 2 ** min(bits + slope * (last.form - p.form), 0)) for p in points]


def _decay(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    series = [_series(ray, _bits_over_form) for ray in rays]
    y = Axis("−log₂(value) / form", log=False, includes=(0.0,))
    return Chart("ratio", _size_axis(claim, rays), y, series)
