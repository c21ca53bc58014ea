"""The values of a series, as natural logarithms, so that no value is too large or too small."""

from dataclasses import dataclass, replace

import numpy as np

from boundcheck.judging.findings import Advice
from boundcheck.judging.growth.tuning import TUNED

LEAST_POINTS, LEAST_SPAN = 4, 10
DEVIATIONS = 4.6  # standard errors in the half-width of a confidence interval, at least
_EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True, eq=False)
class Series:
    """Sizes, ascending and above 2, and at each the logarithm of a value and of its limits."""

    size: np.ndarray
    low: np.ndarray
    value: np.ndarray
    high: np.ndarray
    sampled: bool = False
    approximate: bool = False

    def __hash__(self) -> int:
        return hash(self._content)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series) and self._content == other._content

    @property
    def _content(self) -> tuple:
        arrays = self.size, self.low, self.value, self.high
        return self.sampled, self.approximate, *(array.tobytes() for array in arrays)

    @classmethod
    def of(cls, size: np.ndarray, values: np.ndarray) -> "Series":
        """From noise-free values themselves."""
        logs = np.log(values)
        return cls(np.asarray(size, float), logs, logs, logs)

    def over(self, log_bound: np.ndarray) -> "Series":
        """A difference of large logarithms is rounded, and the limits allow for it."""
        rounding = 4 * _EPSILON * np.abs(log_bound)
        low, high = self.low - log_bound - rounding, self.high - log_bound + rounding
        return replace(self, low=low, value=self.value - log_bound, high=high)

    def part(self, chosen: slice | np.ndarray) -> "Series":
        size, low, value, high = (a[chosen] for a in (self.size, self.low, self.value, self.high))
        return replace(self, size=size, low=low, value=value, high=high)

    def start_of_top(self, share: float, least: int = 1) -> int:
        """The first point in the top `share` of the grid on a log scale, or of its `least` last."""
        logs = np.log(self.size)
        start = int(np.searchsorted(logs, logs[-1] - share * (logs[-1] - logs[0]) - 1e-9))
        return max(min(start, len(logs) - least), 0)

    def top(self, share: float, least: int = 1) -> "Series":
        return self.part(slice(self.start_of_top(share, least), None))

    def spaced(self, most: int) -> "Series":
        """From the top down, in steps of about a factor 2, or less if the grid is not so wide."""
        logs = np.log(self.size)
        step = min(TUNED.spacing, (logs[-1] - logs[0]) / (1.5 * most))
        chosen = [len(logs) - 1]
        for i in reversed(range(len(logs))):
            if logs[chosen[-1]] - logs[i] >= step and len(chosen) < most:
                chosen.append(i)
        return self.part(np.array(chosen[::-1]))

    @property
    def error(self) -> np.ndarray:
        """Each value's relative standard error, as its confidence interval implies it."""
        with np.errstate(all="ignore"):
            width = np.exp(self.high - self.value) - np.exp(self.low - self.value)
        return np.nan_to_num(width, nan=np.inf, posinf=np.inf) / (2 * DEVIATIONS)

    @property
    def jump(self) -> float:
        """The largest step, in the top two thirds, beyond what the slopes on both sides give.

        It is 0 for smooth values, whose slope changes gradually, and for what noise explains.
        """
        widths = np.diff(np.log(self.size))
        slopes = np.diff(self.value) / widths
        sides = np.array([slopes[:-2], slopes[2:]])
        excess = np.maximum(slopes[1:-1] - sides.max(axis=0), sides.min(axis=0) - slopes[1:-1])
        steps = excess * widths[1:-1]
        is_jump = (excess > np.abs(sides).max(axis=0) / 2) & (
            steps > TUNED.jump + 2 * self.half_width[1:-2]
        )
        return float((steps * is_jump)[max(self.start_of_top(2 / 3) - 2, 0) :].max(initial=0))

    def speeds_up(self, sign: int, least: float) -> bool:
        """Whether it surely moves that way at the top, by `least` or more, and ever faster.

        Values that bend to and fro only wander, as they do under a parameter that is rounded.
        """
        top = self.spaced(9)
        if len(top.size) < 4 or not np.isfinite(top.half_width).all():
            return False
        widths = np.diff(np.log(top.size))
        slopes = sign * np.diff(top.value) / widths
        noise = np.hypot(top.half_width[1:], top.half_width[:-1]) / widths
        doubt, bends = noise + least / widths, np.diff(slopes)
        sure_bends = bends[np.abs(bends) > np.maximum(doubt[1:], doubt[:-1])]
        wanders = np.count_nonzero(np.diff(sure_bends > 0)) > 1
        is_faster = bends[-1] > least / widths[-1] and bends[-2] > -noise[-2]
        return bool(slopes[-1] > doubt[-1] and is_faster and not wanders)

    @property
    def half_width(self) -> np.ndarray:
        closed = np.isfinite(self.low) & np.isfinite(self.high)
        return np.subtract(self.high, self.low, out=np.full(len(closed), np.inf), where=closed) / 2


def too_few(size: np.ndarray) -> Advice | None:
    """The remedy, if no trend at all can be read from these sizes."""
    if len(set(size)) < LEAST_POINTS or size.max() < 2 * size.min():
        return Advice.WIDER_GRID
    return Advice.ONE_POINT_A_SIZE if len(set(size)) < len(size) else None


def is_narrow(size: np.ndarray, log_growth: np.ndarray) -> bool:
    """Whether the grid can show only a gross error. `log_growth` is the claimed growth on it."""
    return bool(
        size.max() < LEAST_SPAN * size.min() and np.ptp(log_growth) < np.log(TUNED.steep_span)
    )
