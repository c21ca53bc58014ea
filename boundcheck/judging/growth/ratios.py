"""From the observations of a series to the ratio value/bound, whose trend decides."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import Point, describe
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth.series import LEAST_POINTS, Series, is_narrow
from boundcheck.judging.growth.tuning import TUNED
from boundcheck.judging.observations import Observation

FLOAT_ERROR = 1e-14  # relative; assumed of an exact function's float, where digits cancel


@dataclass(frozen=True)
class Comparison:
    """What the form speaks of: the value, its logarithm, or its distance from the formula."""

    observations: list[Observation]  # those that are used, by size
    values: Series
    log_bound: np.ndarray
    narrow: bool = False
    logarithmic: bool = False  # whether the values are logarithms of the quantity
    signed: Series | None = None  # difference/remainder itself, and not its logarithm

    def where_positive(self) -> "Comparison":
        """From the size on which the bound stays positive, as n − 10√n does from 101."""
        start = max(np.flatnonzero(self.log_bound == -math.inf), default=-1) + 1
        kept = slice(start, None)
        return replace(
            self,
            observations=self.observations[kept],
            values=self.values.part(kept),
            log_bound=self.log_bound[kept],
        )

    @property
    def is_early(self) -> bool:
        """Whether another parameter is larger than the size, as n may be than k in (1 − 1/n)^k."""
        top = self.observations[-1:]
        return any(isinstance(x, Real) and float(x) > o.size for o in top for x in o.point.values())

    @property
    def is_chance(self) -> bool:
        return all(o.estimate and o.estimate.method == "Clopper–Pearson" for o in self.observations)

    @property
    def noisiest(self) -> list[Observation]:
        """The widest confidence intervals that more runs can narrow; none if runs were censored."""
        widths = zip(self.observations, self.values.half_width, strict=True)
        open_to_runs = [(o, width) for o, width in widths if o.most_runs and o.estimate]
        if any(
            o.estimate.mean is None and o.estimate.censored for o, _ in open_to_runs if o.estimate
        ):
            return []
        widest = max((width for _, width in open_to_runs if width < math.inf), default=0)
        return [o for o, width in open_to_runs if width >= widest / 3]

    @property
    def ratio(self) -> Series:
        return self.values.over(self.log_bound)


def compare(observations: list[Observation], form: Form) -> Comparison:
    used = without_underflow(sorted((o for o in observations if o.size > 2), key=lambda o: o.size))
    formula, signed = form.formula, None
    if form.remainder:
        formula = Formula(form.remainder)
        used, values, signed = _distances(used, form.formula, formula)
    else:
        values = _series(used, [[magnitudes.log(x) for x in _limits(o)] for o in used])
    if form.meaning.log_sign:
        values = _bits(values, form.meaning.log_sign)
    log_bound = _logs(formula, [o.point for o in used])
    if used and log_bound[-1] == -math.inf and not form.eventually:
        raise InputError(f"the bound must be positive, and is not at {describe(used[-1].point)}")
    narrow = bool(used) and is_narrow(values.size, claimed_growth(form, [o.point for o in used]))
    return Comparison(used, values, log_bound, narrow, bool(form.meaning.log_sign), signed)


def claimed_growth(form: Form, points: list[Point]) -> np.ndarray:
    """The logarithm of the quantity itself, as the form has it."""
    logs = np.array([magnitudes.log(abs(form.formula.value(point))) for point in points])
    return np.exp(logs.clip(max=700)) * math.log(2) if form.meaning.log_sign else logs


def _logs(formula: Formula, points: list[Point]) -> np.ndarray:
    return np.array([magnitudes.log(formula.value(point)) for point in points])


def without_underflow(ordered: list[Observation]) -> list[Observation]:
    """A float that is 0 at the top of a grid may be any tiny number, so it is left out."""
    kept = list(ordered)
    while kept and isinstance(kept[-1].exact, float) and kept[-1].exact == 0:
        kept.pop()
    return kept if len(kept) >= LEAST_POINTS else ordered


def _limits(observation: Observation) -> tuple:
    low, value, high = observation.in_trend
    if isinstance(observation.exact, float) and value == 0:
        return 0, 0, 1e-300
    return low, value, high


def _series(used: list[Observation], logs: list[list[float]]) -> Series:
    low, value, high = np.reshape(logs, (-1, 3)).T
    estimates = [o.estimate for o in used if o.exact is None and o.estimate]
    approximate = any(estimate.approximate for estimate in estimates)
    return Series(np.array([o.size for o in used]), low, value, high, bool(estimates), approximate)


def _bits(values: Series, sign: int) -> Series:
    """The series of ±log₂ of the values."""
    bits = sign * np.array([values.low, values.value, values.high])[::sign] / math.log(2)
    with np.errstate(divide="ignore"):
        low, value, high = np.log(bits.clip(0))
    return replace(values, low=low, value=value, high=high)


def _distances(
    ordered: list[Observation], formula: Formula, remainder: Formula
) -> tuple[list[Observation], Series, Series | None]:
    """|value − formula|, at the sizes where rounding is small against the remainder, and with its sign.

    A difference that changes sign again and again has no trend, so the largest multiple of the
    remainder so far stands in for it. One that changes sign once is taken from there on.
    """
    used, logs, signs, shares = [], [], [], []
    for observation in ordered:
        low, value, high, rounding = difference(observation, formula, observation.in_trend)
        bound = magnitudes.wide(remainder.value(observation.point))
        if not bound > 0 or (rounding > bound / 100 and value != math.inf):
            continue
        shares.append([float(magnitudes.wide(x) / bound) for x in (low, value, high)])
        used.append(observation)
        least = max(low, -high, 0)
        logs.append([magnitudes.log(x) for x in (least, abs(value), max(-low, high))])
        signs.append(0 if not least else 1 if value > 0 else -1)
    if not used:
        return used, _series(used, logs), None
    series, signed = _series(used, logs), _series(used, shares)
    start = series.start_of_top(2 / 3, least=LEAST_POINTS)
    changes = np.flatnonzero(np.diff(signs)) + 1
    late = changes[changes > start]
    if series.sampled and 0 in signs[start:]:
        return used, series, signed
    if len(late) > 1 or not signs[-1]:
        return used, _record_so_far(series, _logs(remainder, [o.point for o in used])), signed
    if len(late) == 1 and len(used) - late[0] >= LEAST_POINTS:
        return used[late[0] :], series.part(slice(late[0], None)), signed
    return used, series, signed


def difference(observation: Observation, formula: Formula, limits: tuple) -> tuple:
    """(low, value − formula, high, the rounding error in it)."""
    exact = observation.exact
    if isinstance(exact, Fraction):
        gap = formula.short_of(exact, observation.point)
        return gap, gap, gap, 0
    claimed = magnitudes.wide(formula.value(observation.point))
    low, value, high = map(magnitudes.wide, limits)
    rounding = max(FLOAT_ERROR, observation.inexact) * abs(claimed)
    return low - claimed - rounding, value - claimed, high - claimed + rounding, rounding


def _record_so_far(series: Series, log_remainder: np.ndarray) -> Series:
    """Anything below a share of the remainder counts as that much, rounding errors included."""
    least = math.log(TUNED.least_remainder)
    low, value, high = (
        np.maximum.accumulate(np.maximum(logs - log_remainder, least)) + log_remainder
        for logs in (series.low, series.value, series.high)
    )
    return replace(series, low=low, value=value, high=high)
