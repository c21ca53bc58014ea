"""An axis: its range, its ticks, and how far along it a value lies."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from boundcheck.report.text import number, power_of_ten

_PADDING = 0.06  # of the range, at each end
_LARGEST = 1e300  # on a linear axis; beyond it a difference can overflow


@dataclass(frozen=True)
class Scale:
    """On a log scale, `low` and `high` are powers of ten."""

    log: bool
    low: float
    high: float

    def share(self, value: float) -> float:
        """0 at the low end and 1 at the high end. Values off the axis go to its ends."""
        if self.log:
            value = math.log10(value) if value > 0 else -math.inf
        return min(max((value - self.low) / (self.high - self.low), 0.0), 1.0)

    def ticks(self) -> list[tuple[float, str]]:
        """(share, label) of a few round values."""
        span = self.high - self.low
        if not self.log:
            return [(self.share(v), number(v)) for v in _multiples(self.low, self.high, span / 6)]
        plain = self.low > -3.5 and self.high < 4.5
        marks = [
            (power, number(10.0**power) if plain else power_of_ten(round(power)))
            for power in _multiples(self.low, self.high, max(span / 9, 1))
        ]
        if len(marks) < 3 and span < 3:
            decades = range(math.floor(self.low), math.ceil(self.high))
            values = [float(f"{digit}e{decade}") for decade in decades for digit in (1, 2, 5)]
            marks = [(math.log10(value), number(value)) for value in values if value > 0]
        return [((at - self.low) / span, name) for at, name in marks if self.low <= at <= self.high]


def drawable(value: float | None, *, log: bool) -> bool:
    return value is not None and (0 < value < math.inf if log else abs(value) < _LARGEST)


def spread(values: Iterable[float | None]) -> float:
    """Largest over smallest, of the values that a log axis can show."""
    positive = [value for value in values if value and drawable(value, log=True)]
    return max(positive) / min(positive) if positive else 1.0


def fit(values: Sequence[float], *, log: bool) -> Scale:
    """Holds all the values, and is never so narrow that rounding noise looks like a trend."""
    ends = [math.log10(value) for value in values] if log else values
    low, high = min(ends, default=0.0), max(ends, default=1.0)
    least = 0.8 if log else 0.05 * max(abs(low), abs(high))
    if least < 1 / _LARGEST:
        return Scale(log, 0.0, 1.0)
    margin = max(_PADDING * (high - low), (least - (high - low)) / 2)
    return Scale(log, low - margin, high + margin)


def _multiples(low: float, high: float, least_step: float) -> list[float]:
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(k * decade for k in (1, 2, 5, 10, 20) if k * decade >= least_step)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
