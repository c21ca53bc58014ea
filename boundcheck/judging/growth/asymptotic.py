"""Orders of growth: a bound is judged on its worst series, and is tight if any attains it."""

from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from boundcheck.declaring.forms import Exp, Form, Theta
from boundcheck.judging import rays
from boundcheck.judging.findings import Advice, Finding, OrderVerdict, Remedy, Resolution
from boundcheck.judging.growth import advice, constants, leading
from boundcheck.judging.growth.ratios import Comparison
from boundcheck.judging.growth.series import too_few
from boundcheck.judging.growth.trend import Heading
from boundcheck.judging.growth.tuning import TUNED
from boundcheck.judging.growth.uniformity import fixed_parameters
from boundcheck.judging.naming import shapes
from boundcheck.judging.naming.rule import name_series
from boundcheck.judging.observations import Observation, Observed
from boundcheck.judging.regression import regression
from boundcheck.results import Ray, Tightness, Verdict

FEW_RAYS = 4  # with more, sharper bounds are sought only if no series attains the bound


@dataclass(frozen=True)
class _Judged:
    name: str
    comparison: Comparison
    heading: Heading
    verdict: Verdict


def judge(form: Form, observed: Observed, size: str) -> Finding:
    """The verdict of the worst series, with each series' trend, constant and sharper bound."""
    judged = _judged(form, observed)
    stored = {ray.name: _stored(ray, observed.rays[ray.name], form) for ray in judged}
    tightness = _tightness(judged, form)
    for ray in judged:
        if "flat" not in ray.heading.possible and (tightness == "loose" or len(judged) <= FEW_RAYS):
            stored[ray.name] = _sharpened(stored[ray.name], ray.comparison, form, size)
    worst = min(judged, key=lambda ray: rays.WORST_FIRST.index(ray.verdict))
    named = judged if worst.verdict == "holds" else [worst]
    courses = tuple(ray.heading.course(stored[ray.name]) for ray in named)
    found = Finding(
        verdict=worst.verdict,
        evidence=rays.evidence(observed.points),
        facts=(OrderVerdict(worst.verdict, courses, tightness, fixed_parameters(form, observed)),),
        rays=[*stored.values()],
    )
    if worst.verdict == "inconclusive":
        return replace(found, remedy=(_remedy(worst, observed.rays[worst.name]),))
    resolution = _resolution(named)
    if worst.verdict == "refuted":
        return replace(found, resolution=resolution if "flat" in worst.heading.possible else None)
    return replace(found.adding(resolution), tightness=tightness, resolution=resolution)


def wanting_runs(form: Form, observed: Observed) -> list[Observation]:
    """The points at which more runs could settle a series that is still open."""
    unsettled = [ray for ray in _judged(form, observed) if ray.verdict == "inconclusive"]
    return [o for ray in unsettled if ray.heading.wants_runs for o in ray.comparison.noisiest]


def _judged(form: Form, observed: Observed) -> list[_Judged]:
    allowed, judged = form.meaning.directions, []
    for name, observations in observed.rays.items():
        comparison, heading = leading.read(observations, form)
        verdict: Verdict = "inconclusive" if heading.possible & allowed else "refuted"
        judged.append(
            _Judged(name, comparison, heading, "holds" if heading.possible <= allowed else verdict)
        )
    return judged


def _tightness(judged: list[_Judged], form: Form) -> Tightness | None:
    if not form.meaning.can_be_loose:
        return None
    if any(ray.heading.possible == {"flat"} for ray in judged):
        return "tight"
    return None if any("flat" in ray.heading.possible for ray in judged) else "loose"


def _stored(judged: _Judged, observations: list[Observation], form: Form) -> Ray:
    comparison, heading = judged.comparison, judged.heading
    ray = replace(rays.stored(judged.name, observations, form), trend=heading.trend)
    if form.meaning.log_sign < 0:
        upper = slice(len(comparison.log_bound) // 2, None)
        x, y = (np.exp(logs[upper]) for logs in (comparison.log_bound, comparison.values.value))
        return replace(ray, decay=regression(x, y))
    return ray if form.remainder else constants.with_constant(ray, heading, form)


def _sharpened(ray: Ray, comparison: Comparison, form: Form, size: str) -> Ray:
    if form.remainder or form.meaning.log_sign < 0:
        return ray
    if (shape := name_series(comparison.values)) is None:
        return ray
    formula = shapes.formula(shape, size)
    sharper = Exp(Theta(formula)) if form.meaning.log_sign else Theta(formula)
    heading = leading.read(comparison.observations, sharper)[1]
    if "flat" not in heading.possible:
        return ray
    return constants.with_constant(replace(ray, sharper=rays.form_text(sharper)), heading, sharper)


def _resolution(judged: list[_Judged]) -> Resolution:
    if signed := [ray.comparison.signed for ray in judged if ray.comparison.signed]:
        return Resolution("term", max(np.abs([one.low, one.high]).max() for one in signed))
    flat = [ray.heading for ray in judged if "flat" in ray.heading.possible]
    if not flat:
        return Resolution("levelling")
    if not all(heading.is_extrapolated for heading in flat):
        return Resolution("factor-in-noise", 1)
    return Resolution("factor", TUNED.resolution)


def _remedy(ray: _Judged, observations: list[Observation]) -> Remedy:
    if step := too_few(ray.comparison.values.size):
        is_rounded = sum(o.size > 2 for o in observations) > len(ray.comparison.observations)
        return Remedy(Advice.SMALLER_SIZES if is_rounded else step)
    return rays.obstacle(observations) or advice.for_order(ray.comparison, ray.heading)
