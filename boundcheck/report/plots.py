"""Which charts suit a claim, and what goes on their axes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from boundcheck.report.chart import XY, Axis, Chart, Interval, Series
from boundcheck.report.scales import drawable, spread
from boundcheck.report.text import symbol
from boundcheck.results import ClaimResult, Point, Ray

POINTWISE = ("equals", "at-most", "at-least")
RAYS_PER_CHART = 6
_WIDE = 40  # values that span more than this factor get a log axis

Transform = Callable[[float, Point], float]


def ray_groups(claim: ClaimResult) -> list[list[Ray]]:
    """Few enough rays to tell apart in each group. Those that decide the verdict come first."""
    rays = [ray for ray in claim.rays if ray.points]
    if len(rays) > RAYS_PER_CHART:
        rays.sort(key=lambda ray: _urgency(claim, ray))
    count = math.ceil(len(rays) / RAYS_PER_CHART)
    cuts = [math.ceil(i * len(rays) / count) for i in range(count)]
    return [rays[start:stop] for start, stop in zip(cuts, [*cuts[1:], None], strict=False)]


def charts(claim: ClaimResult, rays: Sequence[Ray]) -> list[Chart]:
    """The values, then the values over the form."""
    if claim.form.kind == "exp-small":
        return [_chances(claim, rays), _decay(claim, rays)]
    varied = len({point.form for ray in rays for point in ray.points}) > 1
    scattered = claim.form.kind in POINTWISE and varied and not all(map(_is_curve, rays))
    return [(_against_form if scattered else _against_size)(claim, rays), _ratio(claim, rays)]


def comparison(curves: Sequence[tuple[str, ClaimResult]]) -> Chart:
    """The first ray of each claim, under the given label."""
    claims = [claim for _, claim in curves]
    series = [replace(_series(claim.rays[0]), label=label) for label, claim in curves]
    quantities = {claim.quantity for claim in claims}
    sizes = ", ".join(dict.fromkeys(symbol(claim.size) for claim in claims))
    quantity = quantities.pop() if len(quantities) == 1 else "value"
    return Chart("overview", Axis(sizes, log=True), Axis(quantity, log=True), series)


def _urgency(claim: ClaimResult, ray: Ray) -> tuple[int, float]:
    if ray.trend:
        allowed = {"big-o": "shrinks", "omega": "grows", "exp-small": "grows"}.get(claim.form.kind)
        return {allowed: 3, "flat": 2, "unclear": 1}.get(ray.trend.direction, 0), 0.0
    ratios = [v / p.form for p in ray.points if (v := _value(p)) is not None and p.form > 0]
    sign = {"at-most": -1, "at-least": 1}.get(claim.form.kind, 0)
    closest = min((sign * ratio for ratio in ratios), default=0.0) if sign else 0.0
    return int(_counterexample(claim, [ray]) is None), closest


def _value(point: Point) -> float | None:
    if point.infinite or point.exact is not None:
        return math.inf if point.infinite else point.exact
    if point.simulated is None:
        return None
    return math.inf if point.simulated.stuck else point.simulated.mean


def _is_curve(ray: Ray) -> bool:
    return len({point.size for point in ray.points}) == len(ray.points)


def _counterexample(claim: ClaimResult, rays: Sequence[Ray]) -> Point | None:
    case = claim.counterexample
    return next((p for ray in rays for p in ray.points if case and p.params == case.params), None)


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
    point = _counterexample(claim, rays)
    if point is None or (value := _value(point)) is None:
        return None
    return getattr(point, x), y(value, point)


def _ys(series: Sequence[Series]) -> list[float]:
    return [y for one in series for _, y in one.values + one.guide]


def _size_axis(claim: ClaimResult, rays: Sequence[Ray]) -> Axis:
    sizes = [point.size for ray in rays for point in ray.points]
    wide = spread(sizes) > (_WIDE if claim.form.kind in POINTWISE else 8)
    return Axis(symbol(claim.size), log=wide and min(sizes) > 0)


def _against_size(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    scaled = claim.form.kind not in (*POINTWISE, "tends")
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
        guide_label="claimed form, scaled to meet the data" if scaled else "claimed form",
        ring=_ring(claim, rays, _unchanged),
    )


def _constant(ray: Ray) -> float:
    """A form that fits meets the data at the top; any other at the start, so that they part."""
    points = sorted(ray.points, key=lambda p: p.size)
    ratios = [_over_form(_value(point) or 0.0, point) for point in points]
    usable = [ratio for ratio in ratios if drawable(ratio, log=True)] or [1.0]
    return usable[-1 if ray.trend and ray.trend.direction == "flat" else 0]


def _against_form(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    series = [_series(ray, x="form") for ray in rays]
    forms = [point.form for ray in rays for point in ray.points]
    log = spread(forms) > _WIDE and min(forms) >= 0
    ends = [form for form in forms if drawable(form, log=log)] or [1.0]
    return Chart(
        "value",
        Axis("claimed form", log),
        Axis(claim.quantity, log),
        series,
        guide=[(min(ends), min(ends)), (max(ends), max(ends))],
        guide_label="value = form",
        ring=_ring(claim, rays, _unchanged, "form"),
    )


def _ratio(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """With log n along x and a linear y, a factor log n is a straight rising line."""
    series = [_series(ray, _over_form) for ray in rays]
    ys, sizes = _ys(series), [point.size for ray in rays for point in ray.points]
    log = spread(ys) > _WIDE and not any(y < 0 for y in ys)
    if claim.form.kind not in (*POINTWISE, "tends"):
        y = Axis("value / form", log, includes=() if log else (0.0,))
        return Chart("ratio", _size_axis(claim, rays), y, series)
    return Chart(
        "ratio",
        _size_axis(claim, rays),
        Axis("value / form", log, includes=(1.0,)),
        series,
        guide=[(min(sizes), 1.0), (max(sizes), 1.0)],
        guide_label="value = form",
        ring=_ring(claim, rays, _over_form),
    )


def _chances(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """With a linear x, exponential decay is a straight falling line."""
    series = [replace(_series(ray), guide=_fitted_decay(ray)) for ray in rays]
    x, y = Axis(symbol(claim.size), log=False), Axis(claim.quantity, log=True)
    return Chart("value", x, y, series, guide_label="fitted decay")


def _fitted_decay(ray: Ray) -> list[XY]:
    points = [p for p in sorted(ray.points, key=lambda p: p.size) if drawable(_value(p), log=True)]
    if ray.decay is None or not points:
        return []
    last = points[-1]
    bits = math.log2(_value(last) or 1.0)
    slope = ray.decay.slope
    return [(p.size, 2 ** min(bits + slope * (last.form - p.form), 0)) for p in points]


def _decay(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    series = [_series(ray, _bits_over_form) for ray in rays]
    y = Axis("−log₂(value) / form", log=False, includes=(0.0,))
    return Chart("ratio", _size_axis(claim, rays), y, series)
