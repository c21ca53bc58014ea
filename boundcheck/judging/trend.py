"""Whether a ratio r(n) = value/form stays bounded as n grows.

The measure is the slope b of log r against log log n near the top of the grid, so that r goes like
(log n)^b there. A missing factor log n gives b = ±1 and a missing power of n gives more, while the
part of b that is due to lower-order terms fades. The ratio is flat if b is surely between −½ and ½,
and grows or shrinks if b is surely beyond.
"""

import math
from dataclasses import dataclass

import numpy as np

from boundcheck.results import Direction, Trend

BOUNDARY = 0.5  # halfway between no factor and a factor log n
MARGIN = 0.15  # the least half-width of b's interval, so that √log n and log log n stay unclear
LEAST_POINTS, LEAST_SPAN = 4, 10
_REPEATS = "A grid with one point for each size: give each setting of the other parameters a ray."
_JUMPS = "A wider grid, or one on which value/form is smooth: it goes both up and down."


@dataclass(frozen=True)
class Series:
    """Sizes, ascending and above 2, and at each a value between its limits."""

    size: np.ndarray
    low: np.ndarray
    value: np.ndarray
    high: np.ndarray
    approximate: bool = False

    def over(self, form: np.ndarray) -> "Series":
        low, value, high = self.low / form, self.value / form, self.high / form
        return Series(self.size, low, value, high, self.approximate)

    def start_of_top(self, share: float) -> int:
        """The first point in the top `share` of the grid, on a log scale."""
        logs = np.log(self.size)
        return int(np.searchsorted(logs, logs[-1] - share * (logs[-1] - logs[0]) - 1e-9))

    @property
    def too_short(self) -> str:
        """The remedy, if no trend can be read from so small a grid."""
        if len(set(self.size)) >= LEAST_POINTS and self.size[-1] >= LEAST_SPAN * self.size[0]:
            return "" if len(set(self.size)) == len(self.size) else _REPEATS
        return (
            f"A wider grid: it needs at least {LEAST_POINTS} sizes above 2 that span a factor of "
            f"{LEAST_SPAN} or more."
        )


@dataclass(frozen=True)
class _Fit:
    centre: float  # mean of log log n
    slope: float
    noise: float  # how far the slope can move within the points' intervals
    wiggle: float  # how far it can move if the points stray from the line as they are seen to


def trend(ratio: Series) -> Trend:
    if ratio.too_short:
        return Trend(direction="unclear", remedy=ratio.too_short)
    count = len(ratio.size)
    start = max(min(ratio.start_of_top(1 / 3), count - 3), 1)
    if np.isinf(ratio.low[start:]).all():
        return Trend(direction="grows", since=float(ratio.size[start]))
    if np.isinf(ratio.value[start:]).any() or not ratio.value[start:].all():
        remedy = (
            "Values that are positive and finite: some at the top of the grid are 0 or infinite."
        )
        return Trend(direction="unclear", remedy=remedy)
    fit = _fit(ratio, start, count)
    while fit.noise > MARGIN and start > max(ratio.start_of_top(2 / 3), 1):
        if not (wider := _fit(ratio, start - 1, count)).noise < fit.noise:
            break
        start, fit = start - 1, wider
    if math.isinf(fit.noise):
        remedy = "More runs: some intervals at the top of the grid are open on one side."
        return Trend(direction="unclear", remedy=remedy)
    below = max(2 * start - count + 1, 0)
    ahead = _ahead(fit, _fit(ratio, below, start + 1))
    low, high = _interval(fit.slope, fit.noise + fit.wiggle, ahead)
    direction, remedy = _direction(low, high), ""
    if direction == "unclear":
        remedy = _remedy(fit, ahead)
    elif direction != "flat" and _turns_back(ratio, max(below, count // 3), direction):
        direction, remedy = "unclear", _JUMPS
    return Trend(
        direction=direction, power=fit.slope, low=low, high=high, since=float(ratio.size[start]),
        remedy=remedy,
    )  # fmt: skip


def power(ratio: Series, start: int, stop: int) -> float:
    """The slope b on part of the grid."""
    return _fit(ratio, start, stop).slope


def _fit(ratio: Series, start: int, stop: int) -> _Fit:
    x = np.log(np.log(ratio.size[start:stop]))
    with np.errstate(divide="ignore", invalid="ignore"):
        low, y, high = (np.log(a[start:stop]) for a in (ratio.low, ratio.value, ratio.high))
    if not np.isfinite(y).all():
        return _Fit(float(x.mean()), 0.0, math.inf, 0.0)
    weights = (x - x.mean()) / np.sum((x - x.mean()) ** 2)
    slope = float(weights @ y)
    if not np.isfinite(high - low).all():
        return _Fit(float(x.mean()), slope, math.inf, 0.0)
    # Sound intervals all hold at once, so their worst case is sound. Approximate ones already lean
    # on normality, and then independent errors add in squares.
    up = np.abs(weights) * np.where(weights > 0, high - y, y - low)
    down = np.abs(weights) * np.where(weights > 0, y - low, high - y)
    noise = max(np.linalg.norm(side, 2 if ratio.approximate else 1) for side in (up, down))
    stray = np.abs(y - y.mean() - slope * (x - x.mean())) - (high - low) / 2
    return _Fit(float(x.mean()), slope, float(noise), float(np.abs(weights) @ stray.clip(0)))


def _ahead(top: _Fit, below: _Fit) -> float:
    """The slope at n², if it kept drifting as it does. A fading slope stops at 0."""
    change = top.slope - below.slope
    certain = math.copysign(max(abs(change) - top.noise - below.noise, 0), change)
    ahead = top.slope + certain * math.log(2) / (top.centre - below.centre)
    return ahead if ahead * top.slope > 0 or abs(below.slope) < abs(top.slope) else 0.0


def _interval(slope: float, uncertainty: float, ahead: float) -> tuple[float, float]:
    half = max(uncertainty, MARGIN)
    return min(slope - half, ahead), max(slope + half, ahead)


def _direction(low: float, high: float) -> Direction:
    if low > BOUNDARY:
        return "grows"
    if high < -BOUNDARY:
        return "shrinks"
    return "flat" if low > -BOUNDARY and high < BOUNDARY else "unclear"


def _turns_back(ratio: Series, start: int, direction: Direction) -> bool:
    """Rounding a parameter can make a bounded ratio a sawtooth, and one tooth is no trend."""
    low, high = ratio.low[start:], ratio.high[start:]
    return bool((high[1:] < low[:-1] if direction == "grows" else low[1:] > high[:-1]).any())


def _remedy(fit: _Fit, ahead: float) -> str:
    if fit.noise > MARGIN:
        factor = 2 ** math.ceil(2 * math.log2(fit.noise / MARGIN))
        return f"More runs: about {factor} times as many would make sampling error negligible."
    if fit.wiggle > MARGIN:
        return _JUMPS
    if abs(ahead - fit.slope) > MARGIN:
        return "A wider grid: the trend is still changing at the largest size."
    return "A far wider grid: the trend lies between no factor and a factor log n."
