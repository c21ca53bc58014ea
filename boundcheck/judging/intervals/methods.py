"""Confidence intervals for a variable that is never negative. Each misses with probability at most
α, except the one that says it is approximate. docs/glossary.md has the sources of the methods.
"""

import math

import numpy as np
from scipy import optimize, special

from boundcheck.measuring.earlier import SampleMoments

Interval = tuple[float, float]
SLOPE_ALPHA = 5e-6  # nominal, of a slope through approximate intervals
_STAKES = 2.0 ** (-np.arange(12) / 1.5) * 0.99


def average(samples: np.ndarray) -> float:
    """The mean, also of runs whose sum is beyond a float."""
    scale = 2.0**100 if samples.max() > 1e250 else 1.0
    return scale * float((samples / scale).mean())


def betting_floor(samples: np.ndarray, alpha: float) -> float:
    """A lower limit that assumes nothing.

    If the mean is at most m, then Π(1 + s(X/m − 1)) has expectation at most 1 for every stake s in
    [0, 1]. So has its average over stakes, and by Markov's inequality it rarely reaches 1/α.
    """
    mean = average(samples)
    if mean == 0:
        return 0.0
    values, counts = np.unique(samples / mean, return_counts=True)

    def surplus(m: float) -> float:
        wealth = np.log1p(np.outer(_STAKES, values / m - 1)) @ counts
        return float(np.logaddexp.reduce(wealth)) - math.log(len(_STAKES) / alpha)

    return mean * optimize.brentq(surplus, 1e-9, 1, rtol=1e-7) if surplus(1e-9) > 0 else 0.0


def with_variance(samples: np.ndarray, variance: float, alpha: float) -> Interval:
    """Catoni's interval from a bound on the variance; its lower limit is raised by betting."""
    low = max(_catoni(samples, variance, alpha / 4, -1), betting_floor(samples, alpha / 4))
    return low, _catoni(samples, variance, alpha / 2, +1)


def _catoni(samples: np.ndarray, variance: float, alpha: float, side: int) -> float:
    """With ψ(x) = ±log(1 + |x| + x²/2), E[exp ±ψ(β(X − μ))] ≤ 1 + β²σ²/2 for every β."""
    mean, n, level = average(samples), len(samples), -math.log(alpha)
    if variance == 0:
        return mean
    beta = math.sqrt(2 * level / (n + 2 * level))  # in units of 1/σ
    scaled = beta * (samples - mean) / math.sqrt(variance)
    limit = n * math.log1p(beta**2 / 2) + level

    def surplus(shift: float) -> float:
        x = scaled - shift
        return float(np.sum(np.sign(x) * np.log1p(np.abs(x) + x * x / 2))) + side * limit

    reach = float(np.abs(scaled).max()) + math.exp(limit / n)
    return mean + optimize.brentq(surplus, -reach, reach) * math.sqrt(variance) / beta


def with_tail(samples: np.ndarray, cutoff: float, beyond: float, alpha: float) -> Interval:
    """From E[max(X − cutoff, 0)] ≤ beyond: bet on X from below, and on cutoff − X from above."""
    room = np.maximum(cutoff - samples, 0)
    return betting_floor(samples, alpha / 2), cutoff - betting_floor(room, alpha / 2) + beyond


def moments(samples: np.ndarray) -> SampleMoments:
    """Scaled first, since the square of a run past 10¹⁵⁴ is no float."""
    scale = float(samples.max()) or 1.0
    deviation = scale * float((samples / scale).std(ddof=1)) if len(samples) > 1 else 0.0
    return SampleMoments(len(samples), average(samples), deviation, skewness(samples))


def student(samples: np.ndarray, alpha: float) -> Interval:
    """The textbook interval. No verdict uses it as it is."""
    return _student(moments(samples), alpha)


def _student(of: SampleMoments, alpha: float) -> Interval:
    half = -float(special.stdtrit(of.runs - 1, alpha / 2)) / math.sqrt(of.runs) * of.deviation
    return of.mean - half, of.mean + half


def approximate(of: SampleMoments, alpha: float) -> Interval:
    """Student's interval, stretched towards the skew by the first Edgeworth term.

    Runs that are all equal only show that the share of other values is below log(2/α)/n.
    """
    if of.deviation == 0:
        share = math.log(2 / alpha) / of.runs
        return max(of.mean * (1 - share), 0.0), of.mean * (1 + share)
    low, high = _student(of, alpha)
    z = float(special.ndtri(alpha / 2))
    stretch = of.skewness * (2 * z * z + 1) / 6 / of.runs * of.deviation
    return max(low + min(stretch, 0), 0.0), high + max(stretch, 0)


def in_slope(of: SampleMoments, alpha: float = SLOPE_ALPHA) -> Interval:
    """Student's interval for the logarithm of the mean, as one of three or more in a slope.

    Their errors are estimated together, and skew largely cancels between the slope's two ends.
    """
    error = of.deviation / of.mean / math.sqrt(of.runs)
    factor = math.exp(-special.stdtrit(3 * (of.runs - 1), alpha / 2) * error)
    return of.mean / factor, of.mean * factor


def skewness(samples: np.ndarray) -> float:
    if np.ptp(samples) == 0:
        return 0.0
    centred = (samples - average(samples)) / np.ptp(samples)
    return float(np.mean(centred**3) / np.mean(centred**2) ** 1.5)


def order_statistics(runs: int, q: float, alpha: float) -> tuple[int, int]:
    """The ranks, from 1, of the two runs between which the q-quantile lies.

    The number of runs up to the quantile is at least Binomial(N, q), and the number below it at most
    that, also where runs tie. Rank 0 and rank N + 1 mean that there is no limit on that side.
    """
    counts = np.arange(runs + 1)
    low = int((special.bdtr(counts, runs, q) <= alpha / 2).sum())
    high = int((special.bdtrc(counts, runs, q) > alpha / 2).sum()) + 1
    return low, high


def clopper_pearson(successes: int, n: int, alpha: float) -> Interval:
    failures = n - successes
    low = special.betaincinv(successes, failures + 1, alpha / 2) if successes else 0.0
    high = special.betainccinv(successes + 1, failures, alpha / 2) if failures else 1.0
    return float(low), float(high)


def dkw_band(n: int, alpha: float) -> float:
    """How far an empirical distribution function may be from the true one, anywhere."""
    return math.sqrt(math.log(2 / alpha) / (2 * n))
