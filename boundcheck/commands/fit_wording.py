"""The answer of `boundcheck fit` for one series, in words. docs/naming.md measures the advice."""

import math
from typing import NamedTuple

import numpy as np

from boundcheck import magnitudes
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth.asymptotic import shown_size
from boundcheck.judging.growth.series import LEAST_POINTS
from boundcheck.judging.growth.terms import ONE, Term, logs_of
from boundcheck.judging.intervals.methods import average
from boundcheck.judging.naming.curves import ShapeFit
from boundcheck.judging.naming.logged_growth import LoggedGrowth
from boundcheck.judging.naming.means import Rise
from boundcheck.judging.naming.shapes import formula
from boundcheck.logged.runs import LoggedPoint
from boundcheck.report.text import number

FURTHER = 16  # the advice: this factor on the largest size, and ten times the runs
_SHOWN = 6  # orders or sizes in a sentence
_NOISY = 0.003  # relative scatter; below it, single values are taken to be free of noise


class FitSentences(NamedTuple):
    """Sentences, or "" where there is nothing to say."""

    finding: str
    reason: str  # why nothing is named, unless that is the rivals
    outliers: str
    slope: str
    advice: str
    fitted: str  # a phrase


def answer(found: LoggedGrowth, points: list[LoggedPoint], size: str) -> FitSentences:
    curves = found.naming.curves
    is_named = found.naming.named is not None
    reason, advice = ("", "") if is_named else _way_on(found, points, size)
    fitted = _fitted(curves[0], size) if curves else ""
    outliers = _outliers(found, points, size)
    return FitSentences(_finding(found, size), reason, outliers, _slope(found), advice, fitted)


def _finding(found: LoggedGrowth, size: str) -> str:
    naming = found.naming
    orders, rarer = (
        [f"Θ({_text(curve.shape, size)})" for curve in curves]
        for curves in (naming.curves, naming.rarer)
    )
    if naming.named is None:
        likeliest = f" The likeliest is {orders[0]}." if orders else ""
        rivals = f" Not ruled out: {_listed(orders[1:])}." if orders[1:] else ""
        return f"The data single out no order of growth.{likeliest}{rivals}"
    low, high = map(shown_size, found.sizes[[0, -1]])
    also = f" Far rarer orders fit as well: {_listed(rarer)}." if rarer else ""
    return f"The data single out {orders[0]}, from {size} = {low} to {high}.{also}"


def _slope(found: LoggedGrowth) -> str:
    if not (slope := found.slope):
        return ""
    bent = ""
    if (curves := found.naming.curves) and curves[0].terms:
        n = curves[0].means.size
        own = np.polyfit(np.log(n), logs_of([curves[0].shape], n)[0], 1)[0]
        if not slope.low <= own <= slope.high:
            bent = f" The leading term alone has {own:.3f}; the rest of the curve bends it."
    return (
        f"The log–log slope is {slope.slope:.3f}, with a 95% confidence interval from "
        f"{slope.low:.3f} to {slope.high:.3f}.{bent}"
    ).replace("-", "−")


def _way_on(found: LoggedGrowth, points: list[LoggedPoint], size: str) -> tuple[str, str]:
    """The reason and the advice."""
    curves, is_cut = found.naming.curves, any(point.censored.any() for point in points)
    if found.obstacle == "zero":
        return "Every run at the largest size gave 0.", ""
    if found.obstacle == "budget":
        reason = "The runs that did not finish took far longer than the other sizes predict."
        return reason, "A larger budget would show how they grow."
    if found.obstacle == "long runs":
        reason = (
            "A few runs are far longer than the rest and carry the mean, so any number of runs "
            "may miss those that make it."
        )
        return reason, "Check a claim about a quantile instead."
    advice = _advice(curves[0], found.sizes[-1], size) if curves else ""
    if is_cut and (advice or found.obstacle):
        advice = f"{advice} Sizes with unfinished runs need a larger budget.".lstrip()
    if found.obstacle == "sizes":
        return _too_few(np.setdiff1d(found.sizes, found.naming.outliers)), advice
    if not curves:
        return "None of the orders that can be named follows the means.", ""
    if found.sizes[-1] in found.naming.outliers:
        reason = "The largest size is off the curve: a disturbance, or the start of another growth."
        return reason, f"Measure {size} = {shown_size(found.sizes[-1])} again."
    return "It is not close enough to name." if len(curves) == 1 else "", advice


def _too_few(sizes: np.ndarray) -> str:
    needed = f"It takes {LEAST_POINTS} sizes above 2 that span a factor of 2"
    if len(sizes) < LEAST_POINTS:
        return f"{needed}, with positive means and every run finished. Usable here: {len(sizes)}."
    span = min(sizes[-1] / sizes[0], 1.99)
    return f"The sizes span only a factor of {span:.{2 if 1.05 < span < 1.95 else 3}g}. {needed}."


def _advice(best: ShapeFit, largest: float, size: str) -> str:
    """None where it was not measured to help: for exponentials, and for values free of noise."""
    is_noisy = best.means.error is not None or best.scatter > _NOISY
    if any(best.shape[3:]) or not is_noisy or largest > 1e300:
        return ""
    return (
        f"For counts of steps, sizes up to {size} = {shown_size(float(f'{FURTHER * largest:.3g}'))}"
        " with ten times as many runs usually settle it. For times they seldom do: count steps."
    )


def _outliers(found: LoggedGrowth, points: list[LoggedPoint], size: str) -> str:
    places = []
    for point in points:
        if (n := float(point.params[size])) in found.naming.outliers:
            log = math.log(average(point.values)) - found.naming.curves[0].log(np.array([n]))[0]
            places.append(f"{size} = {shown_size(n)} ({_number(log, 2)} times the curve)")
    return f"Left out as far off the rest: {_listed(places)}." if places else ""


def _fitted(curve: ShapeFit, size: str) -> str:
    """Such as 0.25 n² + 31 n."""
    words, rise = "", ""
    for g, d in sorted({ONE: 1.0, **curve.terms}.items(), key=_rank, reverse=True):
        if isinstance(g, Rise):
            edge = shown_size(float(f"{math.exp(g.edge):.2g}"))
            share = f"{'plus' if d > 0 else 'less'} {abs(d):.0%} of the first term"
            rise += f", {share} below about {size} = {edge}"
        elif d:
            rounded = Term(*(round(exponent, 3) for exponent in curve.shape.times(g)))
            term = curve.shape if g == ONE else rounded._replace(rate=curve.shape.times(g).rate)
            text = _text(term, size)
            factor = _number(curve.log_constant + math.log(abs(d)), 3)
            words += f" {'+' if d > 0 else '−'} {factor}"
            words += text[1:] if text == "1" or text.startswith("1/") else f"·{text}"
    return words.removeprefix(" + ") + rise


def _rank(weighted: tuple[Term | Rise, float]) -> tuple:
    g = weighted[0]
    return (g.towers, g.factorials, g.rate, *g) if isinstance(g, Term) else ()


def _number(log: float, digits: int) -> str:
    return number(magnitudes.exp(log), digits)


def _text(shape: Term, size: str) -> str:
    return Formula(formula(shape, size)).text


def _listed(texts: list[str]) -> str:
    more = f" and {len(texts) - _SHOWN} more" if len(texts) > _SHOWN else ""
    return ", ".join(texts[:_SHOWN]) + more
