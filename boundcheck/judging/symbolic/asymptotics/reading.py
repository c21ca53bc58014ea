"""An asymptotic claim's verdict, read from a closed form that equals its exact values."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring import closed_form
from boundcheck.declaring.closed_form import ClosedForm, ClosedForms
from boundcheck.declaring.forms import ROUNDING, Exp, Form, Theta
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import Formula
from boundcheck.judging.findings import Finding
from boundcheck.judging.growth.limit import ROUNDED_CONSTANT
from boundcheck.judging.growth.uniformity import fixed_parameters
from boundcheck.judging.observations import Observation, Observed
from boundcheck.judging.rays import form_text
from boundcheck.judging.symbolic.asymptotics import ratios
from boundcheck.judging.symbolic.findings import (
    ClosedFormBasis,
    Ratio,
    ReadOrder,
    Scaling,
    SeriesReading,
)
from boundcheck.judging.symbolic.undecided import Cause, doubt
from boundcheck.magnitudes import Number, is_number
from boundcheck.results import Ray, Tightness, Trend

LEAST_SIZES = 4  # in each series, at which the closed form is compared
_RESOLUTION, _FLOAT_ERROR = 1e-4, 1e-14  # relative: to the remainder, and to a float's value


def scalings(
    grid: Finding,
    form: Form,
    closed: ClosedForms,
    rules: Rules | None,
    observed: Observed,
    size: str,
) -> dict[str, Scaling]:
    """Along which it is read. Raises Undecided, or InputError if it misses an exact value."""
    own = {name: closed_form.on_ray(closed, name) for name in observed.rays}
    values = {
        name: [closed_form.confirmed(own[name], s.point, s.exact, s.inexact) for s in ray]
        for name, ray in observed.rays.items()
    }
    for name, ray in observed.rays.items() if form.meaning.transform != "value" else ():
        _require_resolution(own[name].formula, form, ray, values[name], grid.verdict == "refuted")
    found = {}
    for name, ray in observed.rays.items():
        growth = _growth(own[name], form, rules, ray, size)
        held = {  # each series' formula may have these built in, and not name them
            k: ray[0].point[k]
            for k in fixed_parameters(form, observed).keys() - growth.definitions.keys()
            if is_number(ray[0].point.get(k)) and len({seen.point.get(k) for seen in ray}) == 1
        }
        found[name] = replace(growth, fixed=held | dict(growth.fixed))
    return found


def read(
    grid: Finding,
    form: Form,
    closed: ClosedForms,
    along: Mapping[str, Scaling],
    observed: Observed,
    size: str,
) -> Finding:
    """Raises Undecided."""
    sources = {name: closed_form.on_ray(closed, name).source for name in along}
    readings = [on_ray(ray, form, sources[ray.name], along[ray.name], size) for ray in grid.rays]
    rational = all(isinstance(seen.exact, Fraction) for seen in observed.points)
    basis = ClosedFormBasis(frozenset(sources.values()), len(observed.points), rational)
    found = finding(form, readings, [*along.values()], " ".join(sources.values()))
    return replace(found, evidence=grid.evidence, scope="closed-form").adding(basis)


def finding(
    form: Form, readings: Sequence[SeriesReading], along: Sequence[Scaling], source: str
) -> Finding:
    holds, within = all(reading.holds for reading in readings), tolerance(form)
    tightness: Tightness | None = None
    if holds and form.meaning.can_be_loose:
        tightness = "tight" if any(each.direction == "flat" for each in readings) else "loose"
    ties = (tie.source for scaling in along for tie in scaling.definitions.values())
    is_rounded = bool(re.search(r"\b(floor|ceil)\b", " ".join([form.source, source, *ties])))
    fact = ReadOrder(holds, tightness, within, tuple(readings), tuple(along), is_rounded=is_rounded)
    return Finding(
        verdict="holds" if holds else "refuted",
        tightness=tightness,
        tolerance=within,
        rays=[reading.ray for reading in readings],
        facts=(fact,),
    )


def _require_resolution(
    closed: Formula, form: Form, ray: list[Observation], points: list[dict], is_refuted: bool
) -> None:
    """A match to 10⁻⁹ of the value says nothing of a remainder, or a logarithm, smaller than that.

    To overturn a refutation, it must match the very differences that the grid has judged.
    """
    matches, wide = 0, magnitudes.wide
    for seen, point in zip(ray, points, strict=True):
        value = wide(seen.exact)
        if not form.remainder:
            scale = value * min(1, abs(magnitudes.log(value)))
        elif is_refuted:
            scale = _gap(form.formula, seen.exact, point)
        else:
            scale = abs(wide(Formula(form.remainder).value(point)))
        blur = 0 if isinstance(seen.exact, Fraction) else abs(value) * (_FLOAT_ERROR + seen.inexact)
        if _gap(closed, seen.exact, point) > max(blur, _RESOLUTION * scale):
            matches = 0
            break
        matches += bool(blur <= _RESOLUTION * scale)
    if matches < (len(ray) if is_refuted else min(len(ray), LEAST_SIZES)):
        raise doubt(Cause.ROUGH_MATCH)


def _gap(formula: Formula, value: Number, point: dict) -> Number:
    if isinstance(value, Fraction):
        return abs(magnitudes.wide(formula.short_of(value, point)))
    return abs(magnitudes.wide(value) - magnitudes.wide(formula.value(point)))


def _growth(
    closed: ClosedForm, form: Form, rules: Rules | None, ray: list[Observation], size: str
) -> Scaling:
    """A chain says whether the variable is whole. Else it is if the grid gives it as an int."""
    points = [seen.point for seen in sorted(ray, key=lambda seen: seen.size)]
    variable, fixed = closed_form.growing_and_fixed(closed, [*form.names, size], points)
    values = [point[variable] for point in points]
    if len(set(values)) < LEAST_SIZES:
        raise doubt(Cause.FEW_SIZES)
    if any(seen.inexact > ROUNDING for seen in ray):
        raise doubt(Cause.INEXACT_VALUES)
    whole = all(isinstance(value, int) for value in values)
    if rules and variable in rules.parameters:
        whole = variable in rules.whole
    growth = Scaling(variable, whole, fixed, closed_form.definitions(closed))
    if values != sorted(values) or ratios.ratio(size, "1", growth).direction != "grows":
        raise doubt(Cause.DOES_NOT_GROW, variable)
    return growth


def tolerance(form: Form) -> float | None:
    return float(form.within or ROUNDED_CONSTANT) if form.meaning.rule == "limit" else None


def without_limits(ray: Ray) -> Ray:
    """What the grid had said of them gives way to what a formula says."""
    return replace(
        ray, sharper=None, constant=None, constant_low=None, constant_high=None, limits=None
    )


def on_ray(ray: Ray, form: Form, value: str, growth: Scaling, size: str) -> SeriesReading:
    ray, log_sign = without_limits(ray), form.meaning.log_sign
    if form.remainder:
        holds = ratios.is_bounded(f"({value}) - ({form.source})", form.remainder, growth)
        return SeriesReading(replace(ray, trend=None), holds)
    if log_sign:
        value = f"{'-' if log_sign < 0 else ''}log2({value})"
    found, order = ratios.ratio(value, form.source, growth), None
    holds = found.direction in form.meaning.directions
    if ray.trend and ray.trend.direction != found.direction:
        ray = replace(ray, trend=Trend(direction=found.direction))
    if found.direction == "flat":
        ray = _with_limits(ray, found)
        if within := tolerance(form):
            holds = _tends_to_one(found, within)
    elif (order := ratios.plain_order(value, size, growth)) and log_sign >= 0:
        sharper = form_text(Exp(Theta(order)) if log_sign else Theta(order))
        ray = _with_limits(replace(ray, sharper=sharper), ratios.ratio(value, order, growth))
    return SeriesReading(ray, holds, found, order)


def _tends_to_one(found: Ratio, within: float) -> bool:
    if found.limits is None:
        raise doubt(Cause.NO_LIMIT)
    return max(abs(limit - 1) for limit in found.limits) <= within + ROUNDING


def _with_limits(ray: Ray, found: Ratio) -> Ray:
    if found.limits is None:
        return ray
    low, high = found.limits
    if high - low <= ROUNDING * high:
        return replace(ray, constant=float(f"{high:.12g}"))
    return replace(ray, limits=(float(f"{low:.6g}"), float(f"{high:.6g}")))
