"""Which charts suit a claim, and what goes on their axes."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace

from boundcheck import magnitudes
from boundcheck.errors import InputError
from boundcheck.formulas import printing
from boundcheck.magnitudes import Number
from boundcheck.report import evidence, growth, text
from boundcheck.report.plots import series as plotted
from boundcheck.report.plots.chart import XY, Axis, Chart, Trace
from boundcheck.report.plots.scales import decades, drawable, wants_log
from boundcheck.report.plots.series import Transform
from boundcheck.report.plots.series_groups import FEW
from boundcheck.report.point_values import best, form, product
from boundcheck.results import ClaimResult, Point, Ray

_WIDE = 40  # values that span more than this factor get a log axis
_STEEP = 12  # values that outgrow this power of the size are drawn against a linear size


def charts(claim: ClaimResult, rays: Sequence[Ray]) -> list[Chart]:
    """The values, then how they compare with the bound. Many series get fewer lines."""
    values, compared = _pair(claim, rays)
    if any(one.regression for one in values.series):
        compared = replace(compared, x=values.x)
    if len(rays) > FEW:
        values = replace(values, series=[replace(one, guide=[]) for one in values.series])
    return [values, compared]


def _pair(claim: ClaimResult, rays: Sequence[Ray]) -> list[Chart]:
    if claim.form.meaning.log_sign < 0:
        return [_chances(claim, rays), _decay(claim, rays)]
    if claim.form.meaning.hides_constant:
        return [_against_size(claim, rays), _trend(claim, rays)]
    forms = {form(point) for point in _points(rays)}
    scattered = len(forms) > 1 and not all(map(plotted.is_curve, rays))
    first = _against_form if scattered else _against_size
    second = _ratio if min(forms) > 0 else _difference
    if any(map(plotted.shows_remainder, _points(rays))):
        second = _remainder
    return [first(claim, rays), second(claim, rays)]


def comparison(curves: Sequence[tuple[str, ClaimResult]]) -> Chart:
    """The first series of each claim, under the given label."""
    claims = [claim for _, claim in curves]
    series = [_compared(label, claim.rays[0]) for label, claim in curves]
    quantities = {claim.quantity for claim in claims}
    sizes = ", ".join(dict.fromkeys(text.symbol(claim.size) for claim in claims))
    quantity = quantities.pop() if len(quantities) == 1 else "value"
    x, y = Axis(sizes, log=True), Axis(quantity, log=True)
    return Chart("overview", x, y, _where_straight(series, x, log_value=True))


def _compared(label: str, ray: Ray) -> Trace:
    """With the curve that `fit` fitted. A regression is drawn only where no other line is."""
    trace, points = plotted.regressed(ray), sorted(ray.points, key=lambda point: point.size)
    curve = [(p.size, magnitudes.rounded(p.fitted)) for p in points if p.fitted is not None]
    outliers = [(point.size, best(point)) for point in points if point.outlier]
    regression = [] if curve or trace.exact else trace.regression
    return replace(trace, label=label, curve=curve, outliers=outliers, regression=regression)


def _points(rays: Sequence[Ray]) -> list[Point]:
    return [point for ray in rays for point in ray.points]


def _ys(series: Sequence[Trace]) -> list[Number]:
    return [y for one in series for _, y in one.values + one.guide]


def _is_exponential(claim: ClaimResult) -> bool:
    """Whether its order of growth describes log₂ of the value."""
    return claim.form.meaning.log_sign != 0


def _size_axis(claim: ClaimResult, rays: Sequence[Ray]) -> Axis:
    sizes = [point.size for point in _points(rays)]
    wide = wants_log(sizes, 8 if claim.form.meaning.hides_constant else _WIDE)
    return Axis(text.symbol(claim.size), log=wide and min(sizes) > 0)


def _against_size(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    scaled = claim.form.meaning.hides_constant
    change = plotted.bits if _is_exponential(claim) else plotted.unchanged
    series = []
    for ray in rays:
        factor = _constant(claim, ray) if scaled else 1.0
        guide = sorted({(point.size, product(factor, form(point))) for point in ray.points})
        series.append(replace(plotted.regressed(ray, change), guide=guide))
    ys = _ys(series)
    log = wants_log(ys, 3 if scaled else _WIDE) and min(ys) >= 0
    x = _size_axis(claim, rays)
    if regressed := [one for one in series if one.regression]:
        # The axes on which a regression is a straight line.
        log = min(ys) >= 0 and not _is_exponential(claim)
        x = replace(x, log=min(p.size for p in _points(rays)) > 0 and not regressed[0].semilog)
    elif log and decades(ys) > _STEEP * decades(point.size for point in _points(rays)):
        x = replace(x, log=False)
    quantity = f"log₂ of {claim.quantity}" if _is_exponential(claim) else claim.quantity
    return Chart(
        "value",
        x,
        Axis(quantity, log, includes=() if log else (0.0,)),
        _where_straight(series, x, log_value=log != _is_exponential(claim)),
        guide_label=_guide_label(claim),
        tinted=not scaled and len({tuple(one.guide) for one in series}) > 1,
        ring=plotted.ring(claim, rays, change),
    )


def _where_straight(series: list[Trace], x: Axis, *, log_value: bool) -> list[Trace]:
    """Without the regressions that these axes would bend."""
    return [s if log_value and s.semilog != x.log else replace(s, regression=[]) for s in series]


def _over_form(claim: ClaimResult) -> Transform:
    return plotted.bits_over_form if _is_exponential(claim) else plotted.over_form


def _with_limits(claim: ClaimResult, rays: Sequence[Ray], y: Transform) -> list[Trace]:
    """A verdict can rest on a limit that the values are still far from, so it is drawn."""
    fitted = claim.scope == "grid"
    return [
        replace(plotted.of(ray, y), limits=growth.limits(claim, ray), extrapolated=fitted)
        for ray in rays
    ]


def _constant(claim: ClaimResult, ray: Ray) -> Number:
    """A bound that fits meets the data at the top; any other at the start, so that they part."""
    points = sorted(ray.points, key=lambda p: p.size)
    if ray.trend and ray.trend.direction == "flat":
        points.reverse()
    ratios = (_over_form(claim)(best(point) or 0.0, point) for point in points)
    return next((ratio for ratio in ratios if drawable(ratio, log=True)), 1.0)


def _against_form(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    forms = [form(point) for point in _points(rays)]
    # Where a linear axis cannot hold the largest, a formula of 0 is left off the chart.
    log = wants_log(forms, _WIDE) and (min(forms) > 0 or not drawable(max(forms), log=False))
    ends = [value for value in forms if drawable(value, log=log)] or [1.0]
    return Chart(
        "value",
        Axis(f"the {evidence.noun(claim)}", log),
        Axis(claim.quantity, log),
        [plotted.of(ray, against_form=True) for ray in rays],
        guide=[(min(ends), min(ends)), (max(ends), max(ends))],
        guide_label=_guide_label(claim),
        ring=plotted.ring(claim, rays, plotted.unchanged, against_form=True),
    )


def _trend(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """With log n along x and a linear y, a factor log n is a straight rising line."""
    series = _with_limits(claim, rays, _over_form(claim))
    log = wants_log(_ys(series), _WIDE)
    label = evidence.ratio(claim)
    with contextlib.suppress(InputError):  # a formula that this version cannot read
        if len(formula := printing.text(claim.form.formula)) <= 24:
            divisor = formula if len(formula) < 3 else f"({formula})"
            label = f"{'log₂(value)' if _is_exponential(claim) else 'value'} / {divisor}"
    y = Axis(label, log, includes=() if log else (0.0,))
    return Chart("ratio", _size_axis(claim, rays), y, series)


def _ratio(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    ys = _ys([plotted.of(ray, plotted.over_form) for ray in rays])
    largest = max((y for y in ys if drawable(y, log=True)), default=1.0)
    log = wants_log([1.0, largest], _WIDE) and min(ys) >= 0
    from_zero = claim.form.meaning.is_inequality and claim.form.meaning.from_above and not log
    y = Axis(f"value/{evidence.noun(claim)}", log, includes=(0.0,) if from_zero else ())
    chart = _about_level(claim, rays, y, plotted.over_form, 1.0)
    # A tolerance for rounding alone is too narrow to see.
    if not claim.form.meaning.is_inequality and claim.tolerance and claim.tolerance >= 1e-4:
        band = (1 - claim.tolerance, 1 + claim.tolerance)
        allowed = "allowed for the limit" if claim.form.meaning.rule == "limit" else "allowed"
        label = f"{allowed}: ± {text.number(100 * claim.tolerance)}%"
        return replace(chart, y=replace(y, includes=band), band=band, band_label=label)
    return chart


def _difference(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """For a formula that is 0 somewhere. The axis is too coarse for rounding errors to show."""
    largest, noun = max(abs(form(point)) for point in _points(rays)), evidence.noun(claim)
    if largest and not 1e-290 < largest < 1e290:
        y = Axis(f"(value − {noun})/largest {noun}", log=False, includes=(-0.01, 0.01))
        change = plotted.excess_in_units(largest)
    else:
        y = Axis(f"value − {noun}", log=False, includes=(-largest / 100, largest / 100))
        change = plotted.excess_in_units(1.0)
    return replace(_about_level(claim, rays, y, change, 0.0), name="difference")


def _remainder(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """It stays bounded if the claim is right."""
    series = [plotted.of(ray, plotted.excess_over_remainder) for ray in rays]
    y = Axis(evidence.ratio(claim), log=False, includes=(0.0,))
    if not all(drawable(value, log=False) or value == math.inf for value in _ys(series)):
        return _ratio(claim, rays)
    return Chart("remainder", _size_axis(claim, rays), y, series)


def _about_level(
    claim: ClaimResult, rays: Sequence[Ray], y: Axis, change: Transform, level: float
) -> Chart:
    """Intervals would bury exact values that share a size, or that just miss a formula."""
    series = _with_limits(claim, rays, change) if level else [plotted.of(r, change) for r in rays]
    is_missed = claim.form.meaning.is_identity and claim.counterexample is not None
    for index, (ray, one) in enumerate(zip(rays, series, strict=True)):
        if (is_missed or not one.joined) and len(one.exact) == len(ray.points):
            series[index] = replace(one, sampled=[])
    sizes = [point.size for point in _points(rays)]
    return Chart(
        "ratio",
        _size_axis(claim, rays),
        y,
        series,
        guide=[(min(sizes), level), (max(sizes), level)],
        guide_label=_guide_label(claim),
        ring=plotted.ring(claim, rays, change),
    )


def _guide_label(claim: ClaimResult) -> str:
    is_short = len(claim.form.text) <= 60
    if not claim.form.meaning.hides_constant:
        return f"the {evidence.noun(claim)}" + (f": value {claim.form.text}" if is_short else "")
    return f"the bound{f' {claim.form.text}' if is_short else ''}, scaled to meet the data"


def _chances(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    """With a linear x, exponential decay is a straight falling line."""
    series = [replace(plotted.regressed(ray), guide=_fitted_decay(ray)) for ray in rays]
    level = bool(ys := _ys(series)) and min(ys) > 0.1
    y = Axis(claim.quantity, log=not level, includes=(0.0,) if level else ())
    x = Axis(text.symbol(claim.size), log=False)
    series = _where_straight(series, x, log_value=y.log)
    return Chart("value", x, y, series, guide_label="the bound, at the rate of decay of the data")


def _fitted_decay(ray: Ray) -> list[XY]:
    points = [p for p in sorted(ray.points, key=lambda p: p.size) if drawable(best(p), log=True)]
    if ray.decay is None or not points:
        return []
    last, rate = points[-1], ray.decay.slope * math.log(2)
    logs = [magnitudes.log(best(last)) + rate * float(form(last) - form(p)) for p in points]
    return [
        (point.size, magnitudes.exp(min(log, 0.0)))
        for point, log in zip(points, logs, strict=True)
        if abs(log) < 1e15
    ]


def _decay(claim: ClaimResult, rays: Sequence[Ray]) -> Chart:
    series = _with_limits(claim, rays, plotted.decay_over_form)
    y = Axis(evidence.ratio(claim), log=False, includes=(0.0,))
    return Chart("ratio", _size_axis(claim, rays), y, series)
