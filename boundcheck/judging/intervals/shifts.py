"""Whether two sets of runs at the same points have different means.

The statistic is a weighted sum of the differences, over its standard error. Skewed runs mislead each
usual estimate of that error on one side: Welch's if a sample has missed the rare long runs, and the
pooled one if a small sample has met one. So the larger is taken, and the threshold is √(2 log(2/α)),
as in Chernoff's bound. The level is approximate; the calibration measures it.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from boundcheck.judging.intervals.methods import Interval
from boundcheck.judging.intervals.sequences import merged
from boundcheck.measuring.earlier import SampleMoments

_ROUNDING = 1e-9  # relative; means that are closer do not differ


@dataclass(frozen=True)
class Moved:
    points: list[str]  # all that were compared, or the one that stands out
    ratio: float  # of new to old; ∞ from a mean of 0
    interval: Interval


def moved(pairs: Mapping[str, tuple[SampleMoments, SampleMoments]], alpha: float) -> Moved | None:
    """Half of α goes to all the (old, new) pairs together, and half to the single ones."""
    terms = {name: _terms(*pair) for name, pair in pairs.items() if pair[0].mean or pair[1].mean}
    if not terms:
        return None
    clearest = max(terms, key=lambda name: _score(terms[name]))
    for names, share in ((list(terms), alpha / 2), ([clearest], alpha / 2 / len(terms))):
        total, threshold = np.sum([terms[n] for n in names], 0), math.sqrt(2 * math.log(2 / share))
        if _score(total) > threshold:
            return Moved(names, *_ratio(total, threshold))
    return None


def _terms(old: SampleMoments, new: SampleMoments) -> np.ndarray:
    """The two means, their variances, and the pooled variance of their difference; all weighted."""
    both = merged(old, new)
    pooled = (both.deviation / both.mean) ** 2 * (1 / old.runs + 1 / new.runs) + _ROUNDING**2
    # A point whose runs hardly vary must not outvote all others.
    weight = 1 / max(pooled, 0.01 * (1 / old.runs + 1 / new.runs))
    means = [weight * (side.mean / both.mean) for side in (old, new)]
    variances = [(weight * (side.deviation / both.mean)) ** 2 / side.runs for side in (old, new)]
    return np.array([*means, *variances, weight**2 * pooled])


def _score(terms: np.ndarray) -> float:
    old, new, old_variance, new_variance, pooled = terms
    return float(abs(new - old) / math.sqrt(max(old_variance + new_variance, pooled)))


def _ratio(terms: np.ndarray, threshold: float) -> tuple[float, Interval]:
    """Fieller's interval: the ratios r for which new − r·old is within its error."""
    old, new, old_variance, new_variance, _ = map(float, terms)
    a, b = old**2 - threshold**2 * old_variance, old * new
    c = new**2 - threshold**2 * new_variance
    far = b + math.sqrt(max(b * b - a * c, 0))
    if not far:
        return (0.0, (0.0, 1.0)) if old else (math.inf, (1.0, math.inf))
    return new / old if old else math.inf, (max(c / far, 0), far / a if a > 0 else math.inf)
