"""Observations as the series that are stored, and what keeps their confidence intervals open."""

import math

from boundcheck import magnitudes
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import plain
from boundcheck.formulas.formula import Formula
from boundcheck.judging.intervals import tails
from boundcheck.judging.observations import Observation
from boundcheck.results import Evidence, FormText, Point, Ray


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


def obstacle(observations: list[Observation]) -> str:
    """What would close the intervals that are open, if any are and no exact value stands in."""
    estimates = [o.estimate for o in observations if o.exact is None and o.estimate]
    cut_short = [e for e in estimates if e.mean is None and e.low is not None]
    if censored := sum(estimate.censored for estimate in cut_short):
        return (
            f"A larger budget: {censored} runs were censored, and could have taken any longer time."
        )
    if estimates and all(estimate.mean == 0 for estimate in estimates):
        return "More runs, or another quantity: every run gave 0."
    if any(estimate.heavy_tail for estimate in estimates):
        return (
            "A variance or tail bound, an exact value, or a claim about a quantile. A few runs are "
            "far longer than the rest, so any number of runs may miss those that make the mean."
        )
    if any(e.high is None and e.runs < tails.LEAST_RUNS and not e.stuck for e in estimates):
        return f"More runs: an upper limit needs at least {tails.LEAST_RUNS} at each size."
    if any(o.inexact > 1e-6 for o in observations):
        return "A chain that can be solved more precisely, such as one with rational chances."
    return ""
