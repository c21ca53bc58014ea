"""An asymptotic claim's verdict, read from a closed form that equals its exact values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring import closed_form
from boundcheck.declaring.closed_form import ClosedForm, ClosedForms
from boundcheck.declaring.forms import ROUNDING, Exp, Form, Theta
from boundcheck.declaring.parameters import describe
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth.limit import ROUNDED_CONSTANT
from boundcheck.judging.observations import Observation, Observed
from boundcheck.judging.rays import form_text
from boundcheck.judging.symbolic.asymptotics import ratios
from boundcheck.judging.symbolic.asymptotics.expansion import Scaling
from boundcheck.judging.symbolic.asymptotics.ratios import Ratio
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.magnitudes import Number
from boundcheck.results import Direction, Judgement, Ray, Tightness, Trend

LEAST_SIZES = 4  # in each series, at which the closed form is compared
_RESOLUTION, _FLOAT_ERROR = 1e-4, 1e-14  # relative: to the remainder, and to a float's value
_LONGEST_QUOTED = 60  # characters of a closed form in the verdict's sentence


@dataclass(frozen=True)
class SeriesReading:
    ray: Ray
    holds: bool
    tight: bool
    finding: str  # a clause
    fixed: Sequence[str]  # the parameters that were held at their values on the series
    direction: Direction = "unclear"  # of value/bound


def read(
    grid: Judgement, form: Form, closed: ClosedForms, observed: Observed, size: str
) -> Judgement:
    """Raises Undecided, or InputError if the closed form misses an exact value."""
    values = {
        name: [_confirmed(closed_form.on_ray(closed, name), seen) for seen in observations]
        for name, observations in observed.rays.items()
    }
    for name, observations in observed.rays.items() if form.meaning.transform != "value" else ():
        formula = closed_form.on_ray(closed, name).formula
        _require_resolution(formula, form, observations, values[name], grid.verdict == "refuted")
    readings = []
    for ray in grid.rays:
        own = closed_form.on_ray(closed, ray.name)
        growth = _growth(own, [*form.names, size], observed.rays[ray.name], size)
        readings.append(on_ray(ray, form, own.source, growth, size))
    found = judgement(form, readings, size, _basis(closed, observed, readings))
    return replace(found, evidence=grid.evidence, scope="closed-form")


def judgement(form: Form, readings: list[SeriesReading], size: str, basis: str) -> Judgement:
    against = [reading for reading in readings if not reading.holds]
    within = tolerance(form)
    tightness: Tightness | None = None
    if not against and form.meaning.can_be_loose:
        tightness = "tight" if any(reading.tight for reading in readings) else "loose"
    how = {"tight": " and is tight", "loose": " but is loose", None: ""}[tightness]
    how = f", to {100 * within:g}%" if within else how
    name = f"The limit {form.text}" if within else form.text
    name = f"The formula {name.removeprefix('= ')}" if form.remainder else name
    outcome = "fails" if against else f"holds for large {size}{how}"
    findings = _findings(against[:1] or readings, len(readings))
    return Judgement(
        verdict="refuted" if against else "holds",
        tightness=tightness,
        summary=f"{name} {outcome}{findings}. {basis}",
        tolerance=within,
        rays=[reading.ray for reading in readings],
    )


def _confirmed(closed: ClosedForm, seen: Observation) -> dict[str, Number]:
    """The point, with the names that `where` defines."""
    values = dict(seen.point)
    for name, formula in closed_form.definitions(closed).items():
        value = formula.exact(values)
        if not _agree(value, values.setdefault(name, value), ROUNDING):
            raise InputError(
                f"the closed form takes {name} for {formula.source}, which is "
                f"{magnitudes.shown(value, 12)} at {describe(seen.point)}"
            )
    value = closed.formula.exact(values)
    if not _agree(value, seen.exact, ROUNDING + seen.inexact):
        raise InputError(
            f"the closed form gives {magnitudes.shown(value, 12)} at {describe(seen.point)}, and "
            f"the exact value is {magnitudes.shown(seen.exact, 12)}"
        )
    return values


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
        part = "remainder" if form.remainder else "logarithm"
        raise Undecided(f"it does not match the exact values closely enough to speak of the {part}")


def _gap(formula: Formula, value: Number, point: dict) -> Number:
    if isinstance(value, Fraction):
        return abs(magnitudes.wide(formula.short_of(value, point)))
    return abs(magnitudes.wide(value) - magnitudes.wide(formula.value(point)))


def _agree(a: Number, b: Number, tolerance: float) -> bool:
    if isinstance(a, int | Fraction) and isinstance(b, int | Fraction):
        return a == b
    a, b = magnitudes.wide(a), magnitudes.wide(b)
    return bool(abs(a - b) <= tolerance * abs(a))


def _growth(closed: ClosedForm, names: list[str], ray: list[Observation], size: str) -> Scaling:
    points = [seen.point for seen in sorted(ray, key=lambda seen: seen.size)]
    variable, fixed = closed_form.growing_and_fixed(closed, names, points)
    values = [point[variable] for point in points]
    if len(set(values)) < LEAST_SIZES:
        raise Undecided(f"it was compared at fewer than {LEAST_SIZES} sizes of a series")
    if any(seen.inexact > ROUNDING for seen in ray):
        raise Undecided("the exact values are not known well enough to confirm it")
    whole = all(value == math.floor(value) for value in values)
    growth = Scaling(variable, whole, fixed, closed_form.definitions(closed))
    if values != sorted(values) or ratios.ratio(size, "1", growth).direction != "grows":
        raise Undecided(f"{size} and {variable} do not tend to infinity together")
    return growth


def tolerance(form: Form) -> float | None:
    return float(form.within or ROUNDED_CONSTANT) if form.meaning.rule == "limit" else None


def without_limits(ray: Ray) -> Ray:
    """What the grid had said of them gives way to what a formula says."""
    return replace(
        ray, sharper=None, constant=None, constant_low=None, constant_high=None, limits=None
    )


def on_ray(ray: Ray, form: Form, value: str, growth: Scaling, size: str) -> SeriesReading:
    ray, fixed = without_limits(ray), sorted(growth.fixed)
    if form.remainder:
        difference = f"({value}) - ({form.source})"
        holds = ratios.is_bounded(difference, form.remainder, growth)
        finding = "" if holds else "the difference outgrows the remainder"
        return SeriesReading(replace(ray, trend=None), holds, False, finding, fixed)
    logarithmic = form.meaning.log_sign != 0
    if logarithmic:
        value = f"{'-' if form.meaning.log_sign < 0 else ''}log2({value})"
    found = ratios.ratio(value, form.source, growth)
    direction = found.direction
    holds, tight = direction in form.meaning.directions, direction == "flat"
    if ray.trend and ray.trend.direction != found.direction:
        ray = replace(ray, trend=Trend(direction=found.direction))
    subject = "the exponent" if logarithmic else "the value"
    if tight:
        finding = _limits(found, "exponent/bound" if logarithmic else "value/bound")
    elif order := ratios.plain_order(value, size, growth):
        found = ratios.ratio(value, order, growth)
        if form.meaning.log_sign >= 0:
            ray = replace(
                ray, sharper=form_text(Exp(Theta(order)) if logarithmic else Theta(order))
            )
        finding = f"{subject} is {Theta(order).text}"
    else:
        way = "infinity" if found.direction == "grows" else "0"
        finding = f"{subject} over the bound tends to {way}"
    if tight and (within := tolerance(form)):
        holds = _tends_to_one(found, within)
    return SeriesReading(_with_limits(ray, found, tight), holds, tight, finding, fixed, direction)


def _tends_to_one(found: Ratio, within: float) -> bool:
    if found.limits is None:
        raise Undecided("the limit cannot be computed")
    return max(abs(limit - 1) for limit in found.limits) <= within + ROUNDING


def _with_limits(ray: Ray, found: Ratio, tight: bool) -> Ray:
    if found.limits is None or not (tight or ray.sharper):
        return ray
    low, high = found.limits
    if high - low <= ROUNDING * high:
        return replace(ray, constant=float(f"{high:.12g}"))
    return replace(ray, limits=(float(f"{low:.6g}"), float(f"{high:.6g}")))


def _limits(found: Ratio, name: str) -> str:
    if found.limits is None:
        return f"{name} stays between two constants"
    low, high = found.limits
    if high - low > ROUNDING * high:
        return f"{name} has no limit, and swings between {low:.4g} and {high:.4g}"
    return f"{name} tends to {magnitudes.short_fraction(found.fraction) or f'{high:.6g}'}"


def _findings(readings: list[SeriesReading], rays: int) -> str:
    clauses = {reading.finding for reading in readings}
    if len(clauses) == 1 and len(readings) == rays:
        return f": {clause}" if (clause := clauses.pop()) else ""
    return ": " + "; ".join(f"on {r.ray.name}, {r.finding}" for r in readings)


def _basis(closed: ClosedForms, observed: Observed, readings: list[SeriesReading]) -> str:
    texts = {closed_form.on_ray(closed, name).formula.text for name in observed.rays}
    quoted = len(texts) == 1 and len(text := texts.pop()) <= _LONGEST_QUOTED
    fixed = sorted(set.intersection(*(set(reading.fixed) for reading in readings)))
    held = f", with {' and '.join(fixed)} fixed" if fixed else ""
    rational = all(isinstance(seen.exact, Fraction) for seen in observed.points)
    nearly = "" if rational else ", to rounding,"
    return (
        f"This is read from {f'the closed form {text}' if quoted else 'a closed form'}{held}, "
        f"which equals the exact value{nearly} at all {len(observed.points):,} points."
    )
