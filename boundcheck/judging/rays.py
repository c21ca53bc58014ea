"""Observations as the series that are stored, and what keeps their confidence intervals open."""

import math

from boundcheck import magnitudes
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import plain
from boundcheck.formulas.formula import Formula
from boundcheck.judging.findings import Advice, Remedy
from boundcheck.judging.intervals import tails
from boundcheck.judging.observations import Observation
from boundcheck.results import Evidence, FormText, Point, Ray

WORST_FIRST = ("refuted", "inconclusive", "holds")  # a claim has the verdict of its worst series


def form_text(form: Form) -> FormText:
    return FormText(
        kind=form.kind,
        formula=form.source,
        text=form.text,
        remainder=form.remainder,
        eventually=form.eventually,
    )


def evidence(observations: list[Observation], exact: Evidence = "numerical") -> Evidence:
    return "statistical" if any(o.exact is None for o in observations) else exact


def stored(name: str, observations: list[Observation], form: Form) -> Ray:
    return Ray(name=name, points=[_point(observation, form) for observation in observations])


def _point(observation: Observation, form: Form) -> Point:
    exact, point = observation.exact, observation.point
    remainder = form.remainder
    return Point(
        params=plain(point),
        size=observation.size,
        form=magnitudes.stored(form.formula.value(point)),
        remainder=magnitudes.stored(Formula(remainder).value(point)) if remainder else None,
        exact=None if exact is None or exact == math.inf else magnitudes.stored(exact),
        infinite=exact == math.inf,
        rational=magnitudes.short_fraction(exact),
        simulated=observation.estimate,
    )


def obstacle(observations: list[Observation]) -> Remedy | None:
    """What would close the intervals that are open, if any are and no exact value stands in."""
    estimates = [o.estimate for o in observations if o.exact is None and o.estimate]
    cut_short = [e for e in estimates if e.mean is None and e.low is not None]
    if censored := sum(estimate.censored for estimate in cut_short):
        return Remedy(Advice.LARGER_BUDGET, censored)
    if estimates and all(estimate.mean == 0 for estimate in estimates):
        return Remedy(Advice.NONZERO_RUNS)
    if any(estimate.heavy_tail for estimate in estimates):
        return Remedy(Advice.TAIL_BOUND)
    if any(e.high is None and e.runs < tails.LEAST_RUNS and not e.stuck for e in estimates):
        return Remedy(Advice.RUNS_FOR_UPPER_LIMIT)
    if any(o.inexact > 1e-6 for o in observations):
        return Remedy(Advice.PRECISE_CHAIN)
    return None
