"""What simulated runs say about E[T], at 95% confidence.

T is so skewed that intervals from the sample variance cover far less than they promise. Catoni's
uses the exact variance, and holds for any distribution. Where no method gives that variance, the
interval is labelled approximate.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from boundcheck.judging.intervals import methods, tails
from simulators.routes.outcomes import Exact

ALPHA = 0.05
APPROXIMATE = "Student, skew-corrected (approximate)"


@dataclass(frozen=True)
class Simulated:
    """The mean and its interval are None without runs, or if a run may not finish."""

    runs: int
    finished: int
    mean: float | None = None
    low: float | None = None
    high: float | None = None
    method: str | None = None
    success_interval: tuple[float, float] | None = None  # an unfinished run counts both ways
    stuck: int = 0  # shown never to finish
    unfinished: int = 0  # stopped by the budget, and not shown to be stuck


def summarise(
    times: np.ndarray, exact: Exact | None, least: float, budget: float = math.inf
) -> Simulated:
    """`least` is the shortest time that a run can take."""
    runs, stuck = len(times), int(np.isinf(times).sum())
    unfinished = int((times[np.isfinite(times)] > budget).sum())
    finished = runs - stuck - unfinished
    if not runs:
        return Simulated(0, 0)
    if finished < runs or (exact and math.isinf(exact.mean)):
        low = methods.clopper_pearson(finished, runs, ALPHA)[0]
        high = methods.clopper_pearson(runs - stuck, runs, ALPHA)[1]
        counted = Simulated(runs, finished, stuck=stuck, unfinished=unfinished)
        return replace(counted, method="Clopper–Pearson", success_interval=(low, high))
    mean = float(times.mean())
    if exact is None and runs < tails.LEAST_RUNS:
        return Simulated(runs, finished, mean)
    if exact is None:
        low, high = methods.approximate(methods.moments(times), ALPHA)
        return Simulated(runs, finished, mean, max(low, float(least)), high, APPROXIMATE)
    low, high = methods.with_variance(times, exact.variance, ALPHA)
    # One very long run can pull the sample mean out of Catoni's interval; widening keeps it valid.
    return Simulated(
        runs, finished, mean, max(min(low, mean), float(least)), max(high, mean), "Catoni"
    )
