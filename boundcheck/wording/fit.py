"""The answer of `boundcheck fit` for one series, in words."""

import math
from typing import NamedTuple

import numpy as np

from boundcheck import magnitudes
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth.series import LEAST_POINTS
from boundcheck.judging.growth.terms import ONE, Term
from boundcheck.judging.naming.curves import ShapeFit
from boundcheck.judging.naming.logged_growth import LoggedGrowth, Unnamed, Unused
from boundcheck.judging.naming.means import Rise
from boundcheck.judging.naming.shapes import formula
from boundcheck.judging.naming.tuning import NAMING
from boundcheck.wording.numbers import constant, shown_size

_SHOWN = 10  # orders or sizes in a sentence
_OBSTACLES = {  # the reason, and the advice if it is not the usual one
    Unnamed.ZERO: ("Every run at the largest size gave 0.", ""),
    Unnamed.BUDGET: (
        "The runs that did not finish took far longer than the other sizes predict.",
        "A larger budget would show how they grow.",
    ),
    Unnamed.LONG_RUNS: (
        "A few runs are far longer than the rest and carry the mean, so any number of runs may "
        "miss those that make it.",
        "Check a claim about a quantile instead.",
    ),
    Unnamed.NO_CURVE: ("None of the orders that can be named follows the means.", ""),
    Unnamed.LAST_SIZE: (
        "The largest size is off the curve: a disturbance, or the start of another growth.",
        "Measure it again.",
    ),
    Unnamed.WANDER: (
        "No smooth curve is shown to fit, so the cost of a step may wander, as caches make it do; "
        f"a factor of up to {NAMING.wander:g} is allowed for.",
        "",
    ),
    Unnamed.NOT_CLOSE: ("It is not close enough to name.", ""),
}
_UNUSED = {
    Unused.SMALL: "as sizes up to 2 say nothing of growth",
    Unused.ZERO: "as the mean is 0",
    Unused.LUCKY: "as a smaller size has unfinished runs and these few may have finished by luck",
}


class FitSentences(NamedTuple):
    """Sentences, or "" where there is nothing to say."""

    finding: str
    reason: str  # why nothing is named, unless that is the rivals
    left_out: str
    slope: str
    advice: str
    fitted: str  # a phrase


def answer(found: LoggedGrowth, size: str) -> FitSentences:
    reason, advice = _OBSTACLES.get(found.obstacle, ("", "")) if found.obstacle else ("", "")
    if found.obstacle is Unnamed.SIZES:
        reason = _too_few(np.setdiff1d(found.sizes, found.naming.outliers))
    fitted = _fitted(found.naming.curves[0], size) if found.naming.curves else ""
    advice = advice or _advice(found, size)
    return FitSentences(
        _finding(found, size), reason, _left_out(found, size), _slope(found), advice, fitted
    )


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
    for best in found.naming.curves[:1]:
        if best.terms and not slope.low <= best.slope <= slope.high:
            bent = f" The leading term alone has {best.slope:.3f}; the rest of the curve bends it."
    return (
        f"The log–log slope is {slope.slope:.3f}, with a 95% confidence interval from "
        f"{slope.low:.3f} to {slope.high:.3f}.{bent}"
    ).replace("-", "−")


def _too_few(sizes: np.ndarray) -> str:
    needed = f"It takes {LEAST_POINTS} sizes above 2 that span a factor of 2"
    if len(sizes) < LEAST_POINTS:
        return f"{needed}, with positive means and every run finished. Usable here: {len(sizes)}."
    span = min(sizes[-1] / sizes[0], 1.99)
    return f"The sizes span only a factor of {span:.{2 if 1.05 < span < 1.95 else 3}g}. {needed}."


def _advice(found: LoggedGrowth, size: str) -> str:
    said = []
    if found.further:
        said.append(
            f"For counts of steps, sizes up to {size} = {shown_size(found.further)} with ten times "
            "as many runs usually settle it. For times they seldom do: count steps."
        )
    if found.is_cut and (said or found.obstacle is Unnamed.SIZES):
        said.append("Sizes with unfinished runs need a larger budget.")
    return " ".join(said)


def _left_out(found: LoggedGrowth, size: str) -> str:
    places = [
        f"{size} = {shown_size(n)} ({_number(log, 2)} times the curve)"
        for n, log in found.off_curve.items()
    ]
    said = [f"Left out as far off the rest: {_listed(places)}."] if places else []
    for why, sizes in found.unused.items():
        shown = [f"{n:g}" if n % 1 else shown_size(n) for n in sizes]
        said += [f"Not fitted, {_UNUSED[why]}: {size} = {_listed(shown)}."] if shown else []
    return " ".join(said)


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
    """A fitted constant has no error bar, so it keeps only so many digits."""
    shown = magnitudes.shown(magnitudes.exp(log), digits)
    return constant(float(shown), 0) if abs(log) < 700 else shown


def _text(shape: Term, size: str) -> str:
    return Formula(formula(shape, size)).text


def _listed(texts: list[str]) -> str:
    more = f" and {len(texts) - _SHOWN} more" if len(texts) > _SHOWN else ""
    return ", ".join(texts[:_SHOWN]) + more
