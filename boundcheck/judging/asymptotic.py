"""Θ, O, Ω and 2^−Ω: a bound is judged on its worst ray, and is tight if any ray attains it."""

from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from boundcheck.declaring.forms import BigO, ExpSmall, Form, Theta
from boundcheck.judging import growth, rays
from boundcheck.judging.observations import Observation, Observed
from boundcheck.judging.trend import BOUNDARY, LEAST_POINTS, trend
from boundcheck.results import Judgement, Ray, Tightness, Trend, Verdict


def judge(form: Form, observed: Observed, size: str) -> Judgement:
    fatal = {"grows"} if isinstance(form, BigO) else {"shrinks"}
    if isinstance(form, Theta):
        fatal = {"grows", "shrinks"}
    judged = [_ray(name, ray, form, size) for name, ray in observed.rays.items()]
    trends = [(ray, ray.trend) for ray in judged if ray.trend]
    against = [(ray, t) for ray, t in trends if t.direction in fatal]
    open_ = [(ray, t) for ray, t in trends if t.direction == "unclear" and not _safe(t, fatal)]
    verdict: Verdict = "refuted" if against else "inconclusive" if open_ else "holds"
    tightness: Tightness | None = None
    remedy = ""
    if against:
        ray, found = against[0]
        summary = f"{form.text} fails{_on(ray)}: {_movement(found, size)}{_instead(ray)}."
    elif open_:
        ray, found = open_[0]
        summary = f"The data neither confirm nor refute {form.text}{_on(ray)}."
        remedy = found.remedy
        if found.power is None and len(ray.points) >= LEAST_POINTS:
            remedy = rays.obstacle(observed.rays[ray.name]) or remedy
    else:
        flat = [ray for ray, t in trends if t.direction == "flat"]
        if not isinstance(form, Theta) and flat:
            tightness = "tight"
        elif not isinstance(form, Theta) and all(t.direction != "unclear" for _, t in trends):
            tightness = "loose"
        top = max(point.size for ray in judged for point in ray.points)
        summary = f"{form.text} holds up to {size} = {top:,.0f}{_how(judged, flat, tightness)}."
    return Judgement(
        verdict=verdict, tightness=tightness, evidence=rays.evidence(observed.points),
        summary=summary, remedy=remedy, rays=judged,
    )  # fmt: skip


def _safe(found: Trend, fatal: set[str]) -> bool:
    """Whether an unclear trend is still surely on the side that a one-sided bound allows."""
    if found.low is None or found.high is None:
        return False
    return not (
        ("grows" in fatal and found.high >= BOUNDARY)
        or ("shrinks" in fatal and found.low <= -BOUNDARY)
    )


def _ray(name: str, observations: list[Observation], form: Form, size: str) -> Ray:
    values, bounds = rays.series(observations, form)
    found = trend(values.over(bounds))
    ray = replace(rays.stored(name, observations, form), trend=found)
    if isinstance(form, ExpSmall):
        upper = slice(len(bounds) // 2, None)
        return replace(ray, decay=growth.regression(bounds[upper], values.value[upper]))
    ray = replace(ray, **rays.slopes(observations))
    if found.direction == "flat":
        return replace(ray, constant=growth.constant(values.over(bounds)))
    if found.direction != "unclear" and found.power and (better := growth.sharper(values, size)):
        bounds = np.array([better.formula.value({size: n}) for n in values.size])
        return replace(
            ray, sharper=rays.form_text(better), constant=growth.constant(values.over(bounds))
        )
    return ray


def _on(ray: Ray) -> str:
    return f" on {ray.name}" if ray.name else ""


def _movement(found: Trend, size: str) -> str:
    if found.power is None:
        return "the value is infinite"
    if abs(found.power) > 2.5:
        return f"value/form {found.direction} by more than a factor (log {size})²"
    return f"value/form {found.direction} by a factor of about (log {size})^{abs(found.power):.1f}"


def _instead(ray: Ray) -> str:
    return f", and the data fit {ray.sharper.text}" if ray.sharper else ""


def _how(judged: list[Ray], flat: list[Ray], tightness: Tightness | None) -> str:
    if tightness == "loose":
        fits = {ray.sharper.text if ray.sharper else None for ray in judged}
        if len(fits) == 1 and None not in fits:
            return f" but is loose: the data fit {fits.pop()}"
        if fits == {None}:
            return " but is loose; no candidate of the form n^a·(log n)^b fits"
        each = [f"{r.sharper.text if r.sharper else 'no candidate'}{_on(r)}" for r in judged]
        return f" but is loose: the data fit {'; '.join(each)}"
    if not flat:
        return "; the data do not show whether it is tight"
    text = " and is tight" if tightness else ""
    if len(judged) > 1:
        where = _on(flat[0]) if len(flat) == 1 else f" on {len(flat)} of {len(judged)} rays"
        every = " on both rays" if len(judged) == 2 else f" on all {len(judged)} rays"
        return text + (where if len(flat) < len(judged) else every)
    if flat[0].decay:
        return f"{text}, with fitted decay rate {flat[0].decay.slope:.4g} bits per unit of the form"
    return text + (f", with leading constant {_nice(flat[0].constant)}" if flat[0].constant else "")


def _nice(number: float) -> str:
    fraction = Fraction(number).limit_denominator(8)
    return f"≈ {fraction}" if abs(fraction / number - 1) < 1.5e-3 else f"≈ {number:g}"
