"""Observations as the rays that are stored, and as the series that trends are read from."""

import math
from fractions import Fraction

import numpy as np

from boundcheck.declaring.forms import ExpSmall, Form
from boundcheck.declaring.parameters import describe, plain
from boundcheck.errors import InputError
from boundcheck.judging import growth
from boundcheck.judging.observations import Observation
from boundcheck.judging.trend import Series
from boundcheck.results import Evidence, FormText, Point, Ray


def form_text(form: Form) -> FormText:
    return FormText(kind=form.kind, formula=form.source, text=form.text)


def short_fraction(value: Fraction | float | None) -> str | None:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < 10**12:
        return str(value)
    return None


def evidence(observations: list[Observation], exact: Evidence = "numerical") -> Evidence:
    return "statistical" if any(o.exact is None for o in observations) else exact


def stored(name: str, observations: list[Observation], form: Form) -> Ray:
    return Ray(name=name, points=[_point(observation, form) for observation in observations])


def _point(observation: Observation, form: Form) -> Point:
    exact = observation.exact
    return Point(
        params=plain(observation.point),
        size=observation.size,
        form=form.formula.value(observation.point),
        exact=None if exact is None or exact == math.inf else float(exact),
        infinite=exact == math.inf,
        rational=short_fraction(exact),
        simulated=observation.estimate,
    )


def slopes(observations: list[Observation]) -> dict:
    """The log–log regressions, as fields of a Ray."""
    ordered = sorted(observations, key=lambda o: o.size)
    exact = [(o.size, float(o.exact)) for o in ordered if o.exact is not None]
    simulated = [(o.size, o.estimate.mean) for o in ordered if o.estimate and o.estimate.mean]
    upper_half = exact[max(min(len(exact) // 2, len(exact) - 3), 0) :]
    return {
        "exponent": growth.log_log(*np.reshape(upper_half, (-1, 2)).T),
        "simulated_exponent": growth.log_log(*np.reshape(simulated, (-1, 2)).T),
    }


def series(observations: list[Observation], form: Form) -> tuple[Series, np.ndarray]:
    """(the values, the form) at sizes above 2. For ExpSmall the values are −log₂ of the chances."""
    usable = sorted((o for o in observations if o.size > 2), key=lambda o: o.size)
    low, value, high = np.reshape([o.best for o in usable], (-1, 3)).T
    if isinstance(form, ExpSmall):
        with np.errstate(divide="ignore"):
            low, value, high = np.abs(np.log2([high, value, low]))
    bounds = np.array([form.formula.value(o.point) for o in usable])
    for observation, bound in zip(usable, bounds, strict=True):
        if bound <= 0:
            raise InputError(
                f"the form must be positive, and is not at {describe(observation.point)}"
            )
    approximate = any(o.exact is None and o.estimate and o.estimate.approximate for o in usable)
    return Series(np.array([o.size for o in usable]), low, value, high, approximate), bounds


def obstacle(observations: list[Observation]) -> str:
    """What would close the intervals that are open, if any are and no exact value stands in."""
    estimates = [o.estimate for o in observations if o.exact is None and o.estimate]
    if censored := sum(estimate.censored for estimate in estimates):
        return f"A larger budget: {censored} runs were censored, so the mean has no upper limit."
    if estimates and not any(estimate.mean or estimate.stuck for estimate in estimates):
        return "More runs, or another quantity: every run gave 0."
    if any(estimate.heavy_tail for estimate in estimates):
        return (
            "More runs, or a variance or tail bound: the runs are too few or too heavy-tailed for "
            "an approximate interval, and the mean may be infinite."
        )
    return ""
