"""A series as the points of a chart, after a transform such as dividing by the bound."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from boundcheck import magnitudes
from boundcheck.magnitudes import Number
from boundcheck.report import point_values, slopes
from boundcheck.report.plots.chart import XY, Interval, Trace
from boundcheck.report.plots.series_groups import counterexample
from boundcheck.report.point_values import best, form, quotient
from boundcheck.results import ClaimResult, Estimate, Point, Ray, Regression

Transform = Callable[[Number, Point], Number]  # monotone in the value; NaN where it has no answer


def unchanged(value: Number, point: Point) -> Number:
    return value


def over_form(value: Number, point: Point) -> Number:
    return quotient(value, form(point))


def bits(value: Number, point: Point) -> float:
    return magnitudes.log(value) / math.log(2)


def bits_over_form(value: Number, point: Point) -> Number:
    return over_form(bits(value, point), point)


def decay_over_form(value: Number, point: Point) -> Number:
    return over_form(max(0.0, -bits(value, point)), point)


def excess_in_units(unit: Number) -> Transform:
    return lambda value, point: quotient(value - form(point), unit)


def shows_remainder(point: Point) -> bool:
    """Values are stored to 16 digits, so a remainder far below the formula is lost in rounding."""
    if point.remainder is None:
        return False
    return abs(magnitudes.rounded(point.remainder)) > 1e-13 * abs(form(point))


def excess_over_remainder(value: Number, point: Point) -> Number:
    if not shows_remainder(point):
        return math.nan
    return quotient(value - form(point), magnitudes.rounded(point.remainder))


def is_curve(ray: Ray) -> bool:
    return len({point.size for point in ray.points}) == len(ray.points)


def of(ray: Ray, y: Transform = unchanged, *, against_form: bool = False) -> Trace:
    exact, sampled, added = [], [], []
    for point in sorted(ray.points, key=lambda p: p.size):
        x = form(point) if against_form else point.size
        value = point_values.exact(point)
        if value is not None and not math.isnan(height := y(value, point)):
            exact.append((x, height))
        if point.simulated:
            mean, low, high = _ends(point.simulated)
            ends = sorted([y(low, point), y(high, point)])
            if not any(map(math.isnan, ends)):
                sampled.append(Interval(x, None if mean is None else y(mean, point), *ends))
        if point.added and (value := best(point)) is not None:
            added.append((x, y(value, point)))
    return Trace(ray.name, exact, sampled, added=added, joined=not against_form and is_curve(ray))


def regressed(ray: Ray, y: Transform = unchanged) -> Trace:
    """With its regression, which belongs only on a chart of the values themselves."""
    trace = of(ray, y)
    if (line := slopes.shown(ray)) is None:
        return trace
    points = sorted((p for p in ray.points if p.size in line.sizes), key=lambda p: p.size)
    return replace(trace, regression=[_band(line, p, y) for p in points], semilog=line.semilog)


def _band(line: Regression, point: Point, y: Transform) -> Interval:
    away = (point.size if line.semilog else math.log(point.size)) - line.centre
    level = line.level + line.slope * away
    margin = math.hypot(line.margin, (line.high - line.low) / 2 * away)
    mean, *ends = (y(magnitudes.exp(level + side * margin), point) for side in (0, -1, 1))
    return Interval(point.size, mean, *sorted(ends))


def ring(
    claim: ClaimResult, rays: Sequence[Ray], y: Transform, *, against_form: bool = False
) -> XY | None:
    """Where the smallest counterexample lies."""
    point = counterexample(claim, rays)
    if point is None or (value := best(point)) is None:
        return None
    return form(point) if against_form else point.size, y(value, point)


def _ends(estimate: Estimate) -> tuple[Number, Number, Number]:
    """(the estimate or None, low, high)."""
    if point_values.is_infinite(estimate):
        return math.inf, math.inf, math.inf
    if estimate.mean is not None and estimate.low is None and estimate.high is None:
        return estimate.mean, estimate.mean, estimate.mean  # such as a single timing
    low = -math.inf if estimate.low is None else estimate.low
    return estimate.mean, low, math.inf if estimate.high is None else estimate.high
