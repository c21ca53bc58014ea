"""An axis: its range, its ticks, and how far along it a value lies."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from boundcheck import magnitudes
from boundcheck.magnitudes import Number
from boundcheck.report.text import number, power_of_ten

_PADDING = 0.06  # of the range, at each end
_LARGEST = 1e300  # on a linear axis; beyond it a difference can overflow


@dataclass(frozen=True)
class Scale:
    """On a log scale, `low` and `high` are powers of ten."""

    log: bool
    low: float
    high: float

    def share(self, value: Number) -> float:
        """0 at the low end and 1 at the high end. Values off the axis go to its ends."""
        place = _log10(value) if self.log else float(value)
        share = (place - self.low) / (self.high - self.low)
        return 0.0 if share < 0 else 1.0 if share > 1 else share

    def ticks(self) -> list[tuple[float, str]]:
        """(share, label) of a few round values."""
        span = self.high - self.low
        if not self.log:
            return [(self.share(v), number(v)) for v in _multiples(self.low, self.high, span / 6)]
        plain = self.low > -3.5 and self.high < 4.5
        marks = [
            (power, number(10.0**power) if plain or not power else power_of_ten(round(power)))
            for power in _multiples(self.low, self.high, max(span / 9, 1))
        ]
        if len(marks) < 3 and span < 3:
            powers = range(math.floor(self.low), math.ceil(self.high))
            marks = [
                (decade + math.log10(digit), number(f"{digit}e{decade}"))
                for decade in powers
                for digit in (1, 2, 5)
            ]
        return [((at - self.low) / span, name) for at, name in marks if self.low <= at <= self.high]


def drawable(value: Number | None, *, log: bool) -> bool:
    return value is not None and (0 < value < math.inf if log else abs(value) < _LARGEST)


def decades(values: Iterable[Number | None]) -> float:
    """log₁₀ of largest over smallest, of the values that a log axis can show."""
    positive = [value for value in values if value and drawable(value, log=True)]
    return _log10(max(positive)) - _log10(min(positive)) if positive else 0.0


def wants_log(values: Sequence[Number], factor: float) -> bool:
    """Whether they span more than this factor, or are too large or small for a linear axis."""
    largest = max((value for value in values if drawable(value, log=True)), default=1.0)
    return decades(values) > math.log10(factor) or not 1e10 / _LARGEST < largest < _LARGEST


def fit(values: Sequence[Number], *, log: bool) -> Scale:
    """Holds all the values, and is never so narrow that rounding noise looks like a trend."""
    ends = list(map(_log10 if log else float, values))
    low, high = min(ends, default=0.0), max(ends, default=1.0)
    least = max(0.8, 1e-9 * abs(high)) if log else 0.05 * max(abs(low), abs(high))
    if least < 1 / _LARGEST:
        return Scale(log, 0.0, 1.0)
    margin = max(_PADDING * (high - low), (least - (high - low)) / 2)
    return Scale(log, low - margin, high + margin)


def _log10(value: Number) -> float:
    if isinstance(value, float) and value > 0:
        return math.log10(value)
    return magnitudes.log(value) / math.log(10)


def _multiples(low: float, high: float, least_step: float) -> list[float]:
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(k * decade for k in (1, 2, 5, 10, 20) if k * decade >= least_step)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
