"""The means that a growth is fitted to, and the ways in which they may stray from it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from boundcheck.judging.intervals.methods import average
from boundcheck.judging.naming.tuning import NAMING

ROUNDING = 1e-12  # relative; no fit counts as closer
SUDDEN = 1e4  # the steepness of a rise between two neighbouring sizes


class Means(NamedTuple):
    """By rising size, all above 2. Without `error`, the values are exact or of unknown scatter."""

    size: np.ndarray
    log: np.ndarray  # natural logarithms of the means
    error: np.ndarray | None = None  # standard errors, relative to the means

    @classmethod
    def of(cls, size: np.ndarray, runs: Sequence[np.ndarray]) -> "Means":
        """A few runs show their spread poorly, so each size's leans on the trend of them all."""
        means = np.array([average(values) for values in runs])
        free = np.array([len(values) - 1 for values in runs])
        squares = np.array([((v / m - 1) ** 2).sum() for v, m in zip(runs, means, strict=True)])
        own, x = squares / free.clip(1), np.log(size)
        if 2 * (varied := own > ROUNDING**2).sum() < len(size):
            return cls(size, np.log(means))
        trend = np.exp(np.polyval(np.polyfit(x[varied], np.log(own[varied]), 1), x))
        variances = (squares + NAMING.trust * trend) / (free + NAMING.trust)
        return cls(size, np.log(means), np.sqrt(variances / (free + 1)))

    def part(self, kept: np.ndarray) -> "Means":
        error = None if self.error is None else self.error[kept]
        return Means(self.size[kept], self.log[kept], error)


class Rise(NamedTuple):
    """A change in the cost of a step, as where a cache fills: 1/(1 + (n/e^edge)^steepness)."""

    edge: float
    steepness: float


def error_models(means: Means) -> tuple[np.ndarray, np.ndarray]:
    """Prior odds, and covariances of the relative errors, each at the least scale that it may have.

    They are: even scatter; a random walk in log n on top; scatter that falls like 1/√n, 1/n or
    1/value, as omitted terms and a coarse clock give; and last any standard errors as they are.
    """
    own = np.full(len(means.size), ROUNDING**2) if means.error is None else means.error**2
    unit, below = np.median(own), np.log(means.size[-1] / means.size)
    even = np.diag((own + unit) / 2)
    walk = NAMING.walk**2 * unit * np.minimum.outer(below, below) / below[0]
    models = [(NAMING.misfit_odds, even), (NAMING.misfit_odds, even + walk)]
    for log_factor in (below, 2 * below, 2 * (means.log[-1] - means.log)):
        models.append((NAMING.fading_odds, even + np.diag(unit * np.expm1(log_factor.clip(0, 50)))))
    if means.error is not None:
        models.append((1, np.diag(own)))
    odds, covariances = zip(*models, strict=True)
    return np.array(odds), np.array(covariances)


def rises(means: Means) -> dict[Rise, float]:
    """With their prior odds: a few gradual ones, and a sudden one where the means jump most."""
    x = np.log(means.size)
    odds = {
        Rise(x[0] + at * np.ptp(x), steep / np.ptp(x)): NAMING.gradual_odds
        for at, steep in NAMING.gradual
    }
    jumps, least = _jumps(means)
    if len(inner := abs(jumps[1:-1])) > 2 and inner.max() > least:
        odds[Rise(x[inner.argmax() + 1 :][:2].mean(), SUDDEN)] = NAMING.sudden_odds
    return odds


def suspects(means: Means) -> np.ndarray:
    """The places of a few means, each the oddest once those before are gone."""
    left, found = np.arange(len(means.size)), np.empty(0, int)
    most = min(round(len(left) * NAMING.suspect_share), len(left) - 3)
    while len(found) < most and (odd := _oddest(means.part(left))):
        left, found = np.delete(left, odd), np.append(found, left[odd])
    return found[:most]


def _oddest(means: Means) -> list[int]:
    """The mean, or the two neighbours, that stand out most on both sides. There may be none."""
    jumps, least = _jumps(means)
    up, down = np.append(-jumps[0], jumps), np.append(-jumps, jumps[-1])
    off = np.where(up * down > 0, np.minimum(abs(up), abs(down)), 0)
    into, out = jumps[:-2], -jumps[2:]
    pairs = np.where(into * out > 0, np.minimum(abs(into), abs(out)) - abs(into - out) / 2, 0)
    if len(off) > 7 and pairs.max() > max(least, off[1:-1].max()):
        return [int(pairs.argmax()) + 1, int(pairs.argmax()) + 2]
    off[[0, -1]] -= off[[1, -2]]  # an end has one side, where its neighbour may be the cause
    return [int(off.argmax())] if off.max() > least else []


def _jumps(means: Means) -> tuple[np.ndarray, float]:
    """Each change of the log mean beyond the median slope around it, and the least that is odd."""
    gaps = np.diff(np.log(means.size))
    slopes, window = np.diff(means.log) / gaps, min(len(gaps), 7)
    around = np.median(np.lib.stride_tricks.sliding_window_view(slopes, window), axis=1)
    jumps = (slopes - np.pad(around, ((window - 1) // 2, window // 2), mode="edge")) * gaps
    return jumps, np.clip(NAMING.jumps * np.median(abs(jumps)), *NAMING.jump_range)
