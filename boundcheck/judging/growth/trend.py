"""Whether a ratio r(n) = value/bound stays within constant factors, grows or shrinks as n grows.

Smooth exact values are extrapolated. For all others, expansions compete. The answer is the set of
directions that the data leave possible.
"""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from boundcheck.judging.findings import Advice, Course
from boundcheck.judging.growth import richardson
from boundcheck.judging.growth.contest import ROUNDING, Contest, contest, exact_fit
from boundcheck.judging.growth.extrapolation import Extrapolation, extrapolate
from boundcheck.judging.growth.ratios import Comparison
from boundcheck.judging.growth.series import LEAST_SPAN, Series, too_few
from boundcheck.judging.growth.tuning import TUNED
from boundcheck.results import Direction, Ray, Trend

ANY = frozenset({"flat", "grows", "shrinks"})
FLAT = frozenset({"flat"})


@dataclass(frozen=True)
class Heading:
    """Where a ratio may be heading."""

    possible: frozenset[str]
    remedy: Advice | None = None  # if the values are unfit for any verdict
    ratio: Series | None = None  # the part that was fitted, if any was
    models: Extrapolation | None = None
    contest: Contest | None = None  # None if exact values decided without it
    wants_runs: bool = False
    limit: tuple[float, float, float] | None = None  # logarithms of (low, value, high)
    is_extrapolated: bool = False
    is_exact: bool = False  # some expansion fits up to rounding
    turns: bool = False  # the ratio moves ever faster at the top, against the fits

    @property
    def trend(self) -> Trend:
        """As it is stored."""
        directions: tuple[Direction, ...] = ("flat", "grows", "shrinks")
        direction: Direction = next((d for d in directions if self.possible == {d}), "unclear")
        since = float(self.ratio.size[0]) if self.ratio else None
        return Trend(direction=direction, since=since, remedy=self.remedy or "")

    def course(self, ray: Ray, whole: Series | None = None) -> Course:
        """As it is reported. `whole` stands in for the ratio if no part of it was fitted."""
        if not (ratio := self.ratio or whole):
            return Course(ray, self.possible)
        top = ratio.top(1 / 2, least=3)
        seen = tuple((float(top.size[i]), float(top.value[i])) for i in (0, -1))
        return Course(ray, self.possible, seen, self.turns)


@dataclass(frozen=True)
class _Setting:
    """What the rules know beside the ratio. `Comparison` describes each."""

    log_bound: tuple[float, ...]
    logarithmic: bool
    narrow: bool
    early: bool
    can_add_runs: bool


def read(comparison: Comparison) -> Heading:
    """The directions that the values of one series leave possible for value/bound."""
    setting = _Setting(
        tuple(comparison.log_bound),
        comparison.logarithmic,
        comparison.narrow,
        comparison.is_early,
        bool(comparison.noisiest),
    )
    return _read(comparison.ratio, setting)


def of_values(values: Series, *, narrow: bool = False) -> Heading:
    """For values that are compared with a constant, and to which no runs can be added."""
    level = np.zeros(len(values.size))
    heading = _read(values, _Setting(tuple(level), False, narrow, False, False))
    return with_turns(heading, Comparison([], values, level))


def with_turns(heading: Heading, comparison: Comparison) -> Heading:
    """A ratio that moves ever faster at the top may go on so, whatever the fits say.

    A difference that falls so is on its way through 0, and then grows.
    """
    if heading.is_exact or not heading.ratio:
        return heading
    signs = {"grows": 1, "shrinks": -1}
    ways = {way for way, sign in signs.items() if heading.ratio.speeds_up(sign, TUNED.least_error)}
    if signed := comparison.signed:
        least = TUNED.least_error * max(np.abs(signed.top(1 / 2).value).max(), 0.1)
        ways = {"grows" for sign in signs.values() if signed.speeds_up(sign, least)}
    if ways <= heading.possible:
        return heading
    return replace(heading, possible=heading.possible | ways | FLAT, limit=None, turns=True)


@functools.lru_cache(maxsize=4096)  # claims that share a grid often share their ratios too
def _read(whole: Series, setting: _Setting) -> Heading:
    closed = whole.error <= TUNED.largest_error
    if unfit := _without_fitting(whole, closed):
        return unfit
    ratio = whole.part(closed)
    models = None if ratio.sampled else extrapolate(ratio, early=setting.early)
    decided = _extrapolated(ratio, models, setting.narrow)
    log_bound = np.array(setting.log_bound)[closed]
    if decided and models and models.error < ROUNDING:
        decided = replace(decided, is_exact=True)
    if decided and ("flat" in decided.possible or decided.is_exact):
        return decided
    if found_exactly := _fitted_exactly(ratio, log_bound, setting) or decided:
        return found_exactly
    found = contest(ratio, log_bound, logarithmic=setting.logarithmic)
    moving = "grows" if ratio.value[-1] > ratio.value[-2] else "shrinks"
    wants_runs = _is_noisy(whole, found)
    possible = found.interim if wants_runs and setting.can_add_runs else found.possible
    possible = models.amended(possible, moving) if models else possible
    possible |= _unseen(whole, ratio)
    heading = Heading(possible, None, ratio, models, found, limit=models.limit if models else None)
    narrow = setting.narrow or (not closed.all() and ratio.size[-1] < LEAST_SPAN * ratio.size[0])
    if narrow and ("flat" in possible or np.ptp(ratio.value) < math.log(TUNED.gross)):
        return replace(
            heading, possible=ANY, remedy=Advice.WIDER_GRID, wants_runs=not setting.narrow
        )
    return replace(heading, wants_runs=wants_runs)


def _without_fitting(whole: Series, closed: np.ndarray) -> Heading | None:
    """If the values are too few, or are 0 or infinite."""
    if remedy := too_few(whole.size):
        return Heading(ANY, remedy)
    top = whole.top(1 / 3, least=3)
    if (top.low == math.inf).all() or (top.high == -math.inf).all():
        return Heading(frozenset({"grows" if top.value[-1] > 0 else "shrinks"}))
    if not whole.sampled and not closed[-len(top.size) :].all():
        return Heading(ANY, Advice.POSITIVE_VALUES)
    if too_few(whole.size[closed]):
        remedy = Advice.RUNS_FOR_LIMITS if whole.sampled else Advice.WIDER_GRID
        return Heading(ANY, remedy, wants_runs=whole.sampled)
    return None


def _extrapolated(ratio: Series, models: Extrapolation | None, narrow: bool) -> Heading | None:
    """If smooth exact values decide the matter. A narrow grid confirms no limit."""
    if models and "flat" not in models.plausible:
        drift = Heading(models.plausible, None, ratio, models, is_extrapolated=True)
        return drift if models.decides else None
    if narrow or ratio.sampled or ratio.jump:
        return None
    steady = richardson.limit(ratio)
    if not (steady or (models and models.decides)):
        return None
    bars = filter(None, [steady, models.limit if models else None])
    limit = min(bars, key=lambda bar: bar[2] - bar[0], default=None)
    return Heading(FLAT, None, ratio, models, limit=limit, is_extrapolated=True)


def _fitted_exactly(ratio: Series, log_bound: np.ndarray, setting: _Setting) -> Heading | None:
    """If the values are one of the competing expansions, up to rounding."""
    if ratio.sampled or setting.narrow:
        return None
    if not (fit := exact_fit(ratio, log_bound, logarithmic=setting.logarithmic)):
        return None
    way, limit = fit[0], float(ratio.value[-1]) + math.log(fit[1])
    bar = (limit - TUNED.exact_bar, limit, limit + TUNED.exact_bar) if way == "flat" else None
    return Heading(frozenset({way}), None, ratio, limit=bar, is_extrapolated=True, is_exact=True)


def _unseen(whole: Series, fitted: Series) -> set[str]:
    """Above the fitted sizes, a confidence interval that is open allows that direction."""
    beyond = whole.part(whole.size > fitted.size[-1])
    sides = {"grows": beyond.high == math.inf, "shrinks": beyond.low == -math.inf}
    return {way for way, is_open in sides.items() if is_open.any()}


def _is_noisy(whole: Series, found: Contest) -> bool:
    """Whether sampling error counts beside the misfit, so that more runs would help."""
    error = np.median(whole.top(1 / 2).error)
    return bool(whole.sampled and error > max(2 * TUNED.least_error, found.scatter / 2))
