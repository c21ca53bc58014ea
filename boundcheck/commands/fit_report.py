"""What `fit` found, as results for the report: for each series its means and the fitted curve."""

from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.forms import Theta
from boundcheck.declaring.parameters import plain
from boundcheck.errors import InputError
from boundcheck.judging.growth.terms import ONE
from boundcheck.judging.intervals import methods
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.naming.logged_growth import LoggedGrowth
from boundcheck.judging.naming.shapes import formula
from boundcheck.judging.rays import form_text
from boundcheck.logged.runs import LoggedPoint, LoggedRuns
from boundcheck.results import ClaimResult, Estimate, Point, Ray
from boundcheck.wording.fit import FitSentences

ALPHA = 0.05  # of each confidence interval
_MOST_POINTS = 200


def claims(
    logged: LoggedRuns, growths: dict[str, LoggedGrowth], answers: dict[str, FitSentences]
) -> list[ClaimResult]:
    """Nothing is judged again: `holds` stands for a named growth, and `inconclusive` for none."""
    quantity = logged.value if "mean" in logged.value.lower() else f"mean {logged.value}"
    results = []
    for number, (name, found) in enumerate(growths.items(), 1):
        curves, answer = found.naming.curves, answers[name]
        form = Theta(formula(curves[0].shape if curves else ONE, logged.size))
        points = _points(logged.rays[name], logged.size, found, form)
        said = [answer.finding, answer.reason, answer.left_out, answer.slope]
        result = ClaimResult(
            id=f"fit.{number}" if len(growths) > 1 else "fit",
            statement=f"The growth of the {quantity}" + (f", for {name}" if name else ""),
            form=form_text(form),
            quantity=quantity,
            size=logged.size,
            verdict="inconclusive" if found.naming.named is None else "holds",
            evidence="statistical",
            summary=" ".join(filter(None, said)),
            remedy=answer.advice,
            fitted=answer.fitted,
            note=" ".join(logged.notes_on(logged.rays[name])),
            alpha=ALPHA,
            rays=[Ray(name=name, points=points, simulated_exponent=found.slope)] if points else [],
        )
        results.append(replace(result, expected=result.verdict))
    return results


def _points(logged: list[LoggedPoint], size: str, found: LoggedGrowth, form: Theta) -> list[Point]:
    shown = set(np.linspace(0, len(logged) - 1, _MOST_POINTS, dtype=int))
    points = []
    for place, point in enumerate(logged):
        n, fitted = float(point.params[size]), None
        if not (is_outlier := n in found.naming.outliers) and place not in shown:
            continue
        if found.naming.curves and n in found.sizes:
            fitted = magnitudes.stored(magnitudes.exp(found.naming.curves[0].log(np.array([n]))[0]))
        with suppress(InputError):  # such as n/log(n) at 1
            value = magnitudes.stored(form.formula.value({size: point.params[size]}))
            own = Point(params=plain(point.params), size=n, form=value, simulated=_estimate(point))
            points.append(replace(own, fitted=fitted, outlier=is_outlier))
    return points


def _estimate(point: LoggedPoint) -> Estimate:
    sample = Sample(point.values, point.censored, ALPHA)
    mean = methods.average(point.values)
    if len(point.values) == 1:
        single = sample.counted("a single value")
        return replace(single, mean=mean) if sample.is_complete else replace(single, low=mean)
    if not sample.is_complete:
        return replace(sample.counted("betting"), low=methods.betting_floor(point.values, ALPHA))
    low, high = methods.student(point.values, ALPHA)
    found = replace(sample.counted("Student, 95%"), approximate=True)
    return replace(found, mean=mean, low=max(float(low), 0.0), high=float(high))
