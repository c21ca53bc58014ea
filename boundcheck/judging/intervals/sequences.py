"""Confidence sequences: intervals that hold for all numbers of runs at once.

Each comes from nonnegative supermartingales, which by Ville's inequality ever reach 1/α with
probability at most α. So runs may be added for any reason, on any night. They need only a sample's
moments, and so a pool does not grow. Each bet below has an equal share of α.
"""

import math

import numpy as np
from scipy import optimize, special

from boundcheck.judging.intervals.methods import Interval
from boundcheck.measuring.earlier import SampleMoments

_BETS = 0.9 * 2.0 ** (-np.arange(48) / 2)  # near enough to the best one, up to 10¹⁵ runs


def merged(one: SampleMoments, other: SampleMoments) -> SampleMoments:
    """Of the two samples as one."""
    runs, scale = one.runs + other.runs, max(one.mean, other.mean) or 1.0
    mean = (one.runs * (one.mean / scale) + other.runs * (other.mean / scale)) / runs
    second = third = 0.0
    for part in (one, other):
        share, offset = part.runs / runs, part.mean / scale - mean
        spread = _spread(part) / scale
        second += share * (spread**2 + offset**2)
        third += share * (part.skewness * spread**3 + 3 * spread**2 * offset + offset**3)
    if second < 1e-28:  # equal runs, whose means were rounded differently
        return SampleMoments(runs, scale * mean, 0.0)
    deviation = scale * math.sqrt(second * runs / (runs - 1))
    return SampleMoments(runs, scale * mean, deviation, third / second**1.5)


def _spread(of: SampleMoments) -> float:
    """The standard deviation with the divisor `runs`."""
    return of.deviation * math.sqrt(1 - 1 / of.runs)


def floor(of: SampleMoments, alpha: float) -> float:
    """A lower limit that assumes nothing: the bets of `methods.betting_floor`, from two moments.

    For y ≥ −1, log(1 + sy) ≥ sy − ψy² with ψ = −log(1 − s) − s (Fan, Grama and Liu 2015). With
    y = X/m − 1 that makes the logarithm of the wealth at least a quadratic in u = mean/m − 1.
    """
    if of.mean == 0:
        return 0.0
    noise, psi = (_spread(of) / of.mean) ** 2, -np.log1p(-_BETS) - _BETS
    level = math.log(len(_BETS) / alpha) / of.runs
    u = _first_root(psi * (1 + noise), _BETS - 2 * psi * noise, psi * noise + level)
    return of.mean / (1 + float(u.min()))


def with_variance(of: SampleMoments, variance: float, alpha: float) -> Interval:
    """From a bound σ² on the variance, by exp(x − x²/6) ≤ 1 + x + x²/3 (Delyon 2009).

    With x = β(X − μ)/σ, a bet rejects those u = β(mean − μ)/σ with u − u²/6 ≥ need. Where need is at
    most 1.4, that range of μ overlaps the next smaller bet's, so all beyond it are rejected too.
    """
    if variance == 0:
        return of.mean, of.mean
    sigma, level = math.sqrt(variance), math.log(4 * len(_BETS) / alpha) / of.runs
    need = level + _BETS**2 * (min(_spread(of) / sigma, 1e100) ** 2 / 6 + 1 / 3)
    half = sigma * float(np.where(need <= 1.4, _first_root(1 / 6, 1, need) / _BETS, np.inf).min())
    return max(of.mean - half, floor(of, alpha / 2)), of.mean + half


def _first_root(a: np.ndarray | float, b: np.ndarray | float, c: np.ndarray) -> np.ndarray:
    """The least positive u with bu − au² = c, for a, c > 0. It is ∞ where there is none."""
    with np.errstate(invalid="ignore", divide="ignore"):
        root = 2 * c / (b + np.sqrt(b * b - 4 * a * c))
    return np.where(root > 0, root, np.inf)


def chance_floor(successes: int, runs: int, alpha: float) -> float:
    """From the likelihood ratio, mixed over Beta(½, ½) (Robbins 1970)."""
    failures = runs - successes
    mixed = special.betaln(successes + 0.5, failures + 0.5) - math.log(math.pi) + math.log(alpha)

    def surplus(log_p: float) -> float:
        return float(mixed - successes * log_p - special.xlog1py(failures, -math.exp(log_p)))

    if not successes:
        return 0.0
    return math.exp(optimize.brentq(surplus, -700, math.log(successes / runs)))
