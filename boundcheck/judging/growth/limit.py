"""Claims that value/bound tends to 1, and on which side of 1 it ends."""

import math

import numpy as np
from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING, Form
from boundcheck.judging import rays
from boundcheck.judging.findings import Advice, Finding, LimitVerdict, Remedy, Resolution
from boundcheck.judging.growth import advice, constants, leading
from boundcheck.judging.growth.enclosures import Enclosure, enclosures
from boundcheck.judging.growth.ratios import compare
from boundcheck.judging.growth.series import Series, too_few
from boundcheck.judging.growth.tuning import TUNED
from boundcheck.judging.observations import Observation, Observed

TOLERANCE = 0.005  # unless the form gives its own
ROUNDED_CONSTANT = 0.001  # the most that typing a constant to four digits can move it
_SIDES = {"shrinks": "below", "grows": "above"}


def judge(form: Form, observed: Observed, size: str) -> Finding:
    """The verdict of the worst series."""
    outcomes = [_outcome(form, name, ray) for name, ray in observed.rays.items()]
    fact, remedy = min(outcomes, key=lambda pair: rays.WORST_FIRST.index(pair[0].verdict))
    return Finding(
        verdict=fact.verdict,
        evidence=rays.evidence(observed.points),
        facts=(fact,),
        remedy=(remedy,) if remedy else (),
        resolution=Resolution("limit", fact.tolerance) if fact.verdict == "holds" else None,
        tolerance=fact.tolerance,
        rays=[each.course.ray for each, _ in outcomes],
    )


def _outcome(
    form: Form, name: str, observations: list[Observation]
) -> tuple[LimitVerdict, Remedy | None]:
    comparison, heading = leading.read(observations, form)
    tolerance = float(form.within or TOLERANCE)
    ray = constants.with_constant(rays.stored(name, observations, form), heading, form)
    if step := too_few(comparison.values.size):
        return LimitVerdict("inconclusive", heading.course(ray), tolerance), Remedy(step)
    fact = LimitVerdict("refuted", heading.course(ray, comparison.ratio), tolerance)
    if "flat" not in heading.possible:
        return fact, None
    limit, last = constants.limit_of(heading, form), fact.course.seen[-1][1]
    if limit and _says_more(limit, float(magnitudes.exp(last)), tolerance):
        fact = replace(fact, heads_for=constants.rounded(limit))
    narrow, wide = enclosures(form, comparison, heading)
    remedy = advice.for_limit(comparison, heading)
    if heading.possible == {"flat"} and any(_is_near_one(one, tolerance) for one in narrow):
        if form.within or not _excludes_one(wide, ROUNDED_CONSTANT):
            return replace(fact, verdict="holds"), None
        fact, remedy = replace(fact, is_near_miss=True), Remedy(Advice.EXACT_CONSTANT)
    elif _excludes_one(wide, tolerance):
        return fact, None
    return replace(fact, verdict="inconclusive"), rays.obstacle(observations) or remedy


def _says_more(limit: tuple[float, float, float], last: float, tolerance: float) -> bool:
    """Whether a limit is worth giving beside the last value: its bar is narrow, or away from it."""
    low, value, high = limit
    return high - value <= tolerance * value or not low <= last <= high


def _is_near_one(limits: Enclosure, tolerance: float) -> bool:
    return limits[0] >= 1 - tolerance and limits[1] <= 1 + tolerance


def _excludes_one(limits: Enclosure, tolerance: float) -> bool:
    return limits[0] > 1 + tolerance or limits[1] < 1 - tolerance


def eventual_side(form: Form, observations: list[Observation]) -> frozenset[str]:
    """Where value/bound may end up as the size grows: "below" 1, "above" it, or either.

    The set is empty if exact values equal the bound at the largest sizes.
    """
    comparison, heading = leading.read(observations, form)
    sides = {side for way, side in _SIDES.items() if way in heading.possible}
    if "flat" not in heading.possible:
        return frozenset(sides)
    low, high = enclosures(form, comparison, heading)[1]
    if heading.ratio and not heading.contest and low <= 1 <= high:
        return _side_of_approach(heading.ratio, high - low) | sides
    return frozenset(sides | {s for s, may in [("below", low < 1), ("above", high > 1)] if may})


def _side_of_approach(ratio: Series, doubt: float) -> frozenset[str]:
    """For a limit that may be 1 itself: the values' side, if they are far from 1 beside the doubt."""
    gaps = ratio.top(1 / 3, least=3).value
    if np.abs(gaps).max() <= ROUNDING:
        return frozenset()
    if np.abs(gaps).min() <= TUNED.clear_side * doubt:
        return frozenset(_SIDES.values())
    return frozenset("above" if gap > 0 else "below" for gap in gaps)


def wanting_runs(form: Form, observed: Observed) -> list[Observation]:
    """The noisiest points of each open series, if the cap allows intervals that can decide."""
    wanted = []
    for observations in observed.rays.values():
        comparison = compare(observations, form).where_positive()
        ratio = comparison.ratio
        if too_few(ratio.size) or _outcome(form, "", observations)[0].verdict != "inconclusive":
            continue
        top = comparison.observations[-1]
        runs = top.estimate.runs if top.estimate else 0
        least_error = ratio.error[-1] * math.sqrt(runs / max(top.most_runs, runs, 1))
        room = max(form.within or TOLERANCE, abs(ratio.value[-1]))
        if not 2 * least_error > room or math.isinf(least_error):
            wanted += comparison.noisiest
    return wanted
