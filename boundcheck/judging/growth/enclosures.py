"""Where the limit of value/bound can be, if it has one."""

import math

import numpy as np

from boundcheck.declaring.forms import Form
from boundcheck.judging.findings import Advice
from boundcheck.judging.growth import constants
from boundcheck.judging.growth.ratios import Comparison
from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.trend import Heading
from boundcheck.judging.growth.tuning import TUNED

Enclosure = tuple[float, float]
ANYWHERE: Enclosure = (0, math.inf)


def enclosures(
    form: Form, comparison: Comparison, heading: Heading
) -> tuple[list[Enclosure], Enclosure]:
    """(those of which any one may confirm a limit, the one that must exclude it to refute it)."""
    if limit := constants.limit_of(heading, form):
        return [(limit[0], limit[2])], (limit[0], limit[2])
    ratio = heading.ratio
    if not ratio or heading.remedy == Advice.WIDER_GRID or abs(ratio.value[-1]) > 700:
        return [], ANYWHERE
    narrow, wide = (
        [_reach(ratio, 1 / 3, TUNED.usual_rate)],
        [_reach(ratio, 1 / 2, TUNED.slowest_rate)],
    )
    if heading.contest:
        low, high = math.exp(ratio.value[-1]) * np.array(heading.contest.limits)
        wide.append((low, high))
        narrow += [(low, high)] if ratio.sampled else []  # the misfit of exact values is no noise
    if heading.limit:
        wide.append((math.exp(min(heading.limit[0], 700)), math.exp(min(heading.limit[2], 700))))
    if comparison.is_chance and not form.formula.names:
        narrow = [(low, min(high, 1 / form.formula.value({}))) for low, high in narrow]
    hull = min(low for low, _ in wide), max(high for _, high in wide)
    return narrow, ANYWHERE if constants.may_creep(heading, form) else hull


def _reach(ratio: Series, share: float, rate: float) -> Enclosure:
    """Where the limit can be, if what is left to move shrinks like (log n)^−rate or faster.

    Movement counts if it surely shows in the top `share` of the grid, where two terms can cancel
    for a while, and also if no size in the top two thirds rules it out.
    """
    window = ratio.top(2 / 3, least=3)
    closed = np.isfinite(window.half_width) & (np.abs(window.value) < 700)
    start = ratio.top(share, least=2 if rate == TUNED.usual_rate else 3).size[0]
    if not closed[window.size >= start].all():
        return ANYWHERE
    window = window.part(closed)
    low, value, high = np.exp([window.low, window.value, window.high])
    logs, near_top = np.log(window.size), window.size[:-1] >= start
    levers = 1 / ((logs[-1] / logs[:-1]) ** rate - 1)
    add = np.hypot if ratio.approximate else np.add
    rise = value[-1] - value[:-1]
    more = add((high - value)[-1], (value - low)[:-1])
    less = add((value - low)[-1], (high - value)[:-1])

    def further(least: np.ndarray, most: np.ndarray) -> float:
        return max(levers[near_top][0] * least[near_top].max(), (levers * most).min(), 0)

    rises, falls = further(rise - less, rise + more), further(-rise - more, less - rise)
    if rate == TUNED.slowest_rate:
        falls = rises = max(falls, rises)
    return low[-1] - falls, high[-1] + rises
