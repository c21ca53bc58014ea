"""What simulated runs say about E[T], at 95% confidence.

T is so skewed that intervals from the sample variance cover far less than they promise. These two
use the exact variance σ² and hold for any distribution. With r runs, α = 0.05 and L = ln(2/α):

Chebyshev   the sample mean ± σ/√(αr)
Catoni      the root θ of Σ ψ(s(Tᵢ − θ)) = 0, ± h = σ√(2L/(r − 2L)), where
            ψ(x) = sign(x)·ln(1 + |x| + x²/2) and s = √(2L/(r(σ² + h²)))

Which is narrower depends on r alone, so choosing it costs no confidence.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import betaincinv

from simulators.exact import Exact

ALPHA = 0.05
_L = math.log(2 / ALPHA)


@dataclass(frozen=True)
class Simulated:
    """The mean and its interval are None without runs, or if a run can get stuck."""

    runs: int
    finished: int
    mean: float | None = None
    low: float | None = None
    high: float | None = None
    method: str | None = None
    success_interval: tuple[float, float] | None = None  # if a run can get stuck


def summarise(times: np.ndarray, exact: Exact, least: float) -> Simulated:
    """`least` is the shortest time that a run can take."""
    runs, finished = len(times), int(np.isfinite(times).sum())
    if not runs:
        return Simulated(0, 0)
    if math.isinf(exact.mean) or finished < runs:
        interval = _clopper_pearson(finished, runs)
        return Simulated(runs, finished, method="Clopper–Pearson", success_interval=interval)
    mean = float(times.mean())
    method, centre, half = "Chebyshev", mean, math.sqrt(exact.variance / (ALPHA * runs))
    if runs - 2 * _L > 2 * _L * ALPHA * runs:
        method, half = "Catoni", math.sqrt(exact.variance * 2 * _L / (runs - 2 * _L))
        if exact.variance > 0 and times.min() < times.max():
            centre = _catoni(times, math.sqrt(2 * _L / (runs * (exact.variance + half**2))))
    # One very long run can pull the sample mean out of Catoni's interval; widening keeps it valid.
    low, high = min(centre - half, mean), max(centre + half, mean)
    return Simulated(runs, finished, mean, max(low, float(least)), high, method)


def _catoni(times: np.ndarray, scale: float) -> float:
    def influence(theta: float) -> float:
        x = scale * (times - theta)
        return float((np.sign(x) * np.log1p(np.abs(x) + x * x / 2)).sum())

    return float(brentq(influence, times.min(), times.max()))


def _clopper_pearson(successes: int, runs: int) -> tuple[float, float]:
    failures = runs - successes
    low = betaincinv(successes, failures + 1, ALPHA / 2) if successes else 0.0
    high = betaincinv(successes + 1, failures, 1 - ALPHA / 2) if failures else 1.0
    return float(low), float(high)
