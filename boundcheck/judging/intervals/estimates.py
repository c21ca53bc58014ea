"""From the runs at one point to an estimate of its mean, quantile or probability."""

import math
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from boundcheck.judging.intervals import methods, tails
from boundcheck.measuring.jobs import Measurement
from boundcheck.results import Estimate


@dataclass(frozen=True)
class Sample:
    values: np.ndarray  # infinite for a run that is stuck
    censored: np.ndarray  # where the value is only a lower limit
    alpha: float

    @property
    def is_complete(self) -> bool:
        return bool(len(self.values) and np.isfinite(self.values).all() and not self.censored.any())

    def exceeding(self, beyond: float) -> tuple[np.ndarray, np.ndarray]:
        """The runs that surely do, and those that may: cut short, or made equal by rounding."""
        surely = (self.values > beyond) | np.isinf(self.values)
        return surely, surely | self.censored | ((self.values == beyond) & (beyond >= 2**53))

    def counted(self, method: str) -> Estimate:
        stuck, censored = int(np.isinf(self.values).sum()), int(self.censored.sum())
        return Estimate(runs=len(self.values), stuck=stuck, censored=censored, method=method)


def mean(sample: Sample, known: Measurement, *, heavy_ray: bool) -> Estimate:
    """`known` may hold a bound on the variance or the tail, which makes the interval sound."""
    runs, alpha = sample.values, sample.alpha
    if np.isinf(runs).any():
        return sample.counted("count")
    if sample.censored.any():
        return replace(sample.counted("betting"), low=methods.betting_floor(runs, alpha))
    of = methods.moments(runs)
    if math.isfinite(known.get("variance", math.inf)):
        found = sample.counted("Catoni")
        low, high = methods.with_variance(runs, known["variance"], alpha)
    elif "cutoff" in known:
        cutoff, beyond = known["cutoff"]
        found = sample.counted("betting")
        low, high = methods.with_tail(runs, cutoff, beyond, alpha)
    elif heavy_ray or len(runs) < tails.LEAST_RUNS or not runs.any():
        found = replace(sample.counted("betting"), heavy_tail=heavy_ray)
        low, high = methods.betting_floor(runs, alpha), math.inf
    else:
        found = replace(sample.counted("Student, skew-corrected"), approximate=True)
        low, high = methods.approximate(of, alpha)
    return replace(found, mean=of.mean, deviation=of.deviation, low=float(low), high=_finite(high))


def chance(sample: Sample, beyond: float) -> Estimate:
    """Of a run's exceeding `beyond`, which is ∞ if it is too large for a float."""
    runs = len(sample.values)
    surely, perhaps = (int(exceeds.sum()) for exceeds in sample.exceeding(beyond))
    return replace(
        sample.counted("Clopper–Pearson"),
        censored=perhaps - surely,
        mean=surely / runs if surely == perhaps else None,
        low=methods.clopper_pearson(surely, runs, sample.alpha)[0],
        high=methods.clopper_pearson(perhaps, runs, sample.alpha)[1],
    )


def quantile(sample: Sample, q: float) -> Estimate:
    """A run that was cut short counts with its value for the lower limit, and as endless above."""
    runs, found = len(sample.values), sample.counted("order statistics")
    least = np.concatenate([[0], np.sort(sample.values), [math.inf]])
    most = np.concatenate(
        [[0], np.sort(np.where(sample.censored, math.inf, sample.values)), [math.inf]]
    )
    low, high = methods.order_statistics(runs, q, sample.alpha)
    middle = max(math.ceil(q * runs - 1e-9), 1)
    value = most[middle] if most[middle] == least[middle] else math.inf
    return replace(found, mean=_finite(value), low=_finite(least[low]), high=_finite(most[high]))


def _finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None
