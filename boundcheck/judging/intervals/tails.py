"""Signs of rare long runs, which an approximate interval cannot allow for."""

import math
from collections.abc import Sequence

import numpy as np

from boundcheck.judging.intervals.methods import skewness

LEAST_RUNS = 10
TOP = 0.02  # the longest runs, as a share of all


def has_outliers(runs: np.ndarray) -> bool:
    """Whether a handful of runs carry the spread, and are far longer than the rest suggests.

    The yardstick for "longer" is an exponential tail through the median and the ninth decile, whose
    longest run lies near log N scales out.
    """
    if len(runs) < LEAST_RUNS or not few_carry_the_spread(len(runs), skewness(runs)):
        return False
    runs = runs / runs.max()
    median, decile = np.quantile(runs, [0.5, 0.9])
    scale = (decile - median) / math.log(5)
    return bool(runs.max() > max(median + scale * (math.log(len(runs)) + 6), 2 * runs.mean()))


def few_carry_the_spread(runs: int, skew: float) -> bool:
    """k equal outliers among N runs give skewness² ≈ N/k."""
    return runs < 20 * skew**2


def share_of_longest(runs: np.ndarray) -> float:
    """The part of the mean that the longest runs make up."""
    if not runs.any():
        return 0.0
    ordered = np.sort(runs) / runs.max()
    return float(ordered[-math.ceil(TOP * len(runs)) :].sum() / ordered.sum())


def outliers_go_missing(series: Sequence[np.ndarray]) -> bool:
    """Whether the longest runs make half of the mean at one size, and little at a larger one.

    Then they have more likely grown rare than gone, and more runs would not find them.
    """
    return shares_collapse([share_of_longest(runs) for runs in series if TOP * len(runs) >= 1])


def shares_collapse(shares: Sequence[float]) -> bool:
    return any(share > 0.5 and min(shares[i:]) < 0.25 for i, share in enumerate(shares))


def is_heavy(series: Sequence[np.ndarray]) -> bool:
    """Evidence at any size, in ascending order of size, counts for the whole series."""
    return any(map(has_outliers, series)) or outliers_go_missing(series)
