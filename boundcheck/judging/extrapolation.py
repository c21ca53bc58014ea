"""Where a noise-free ratio r(n) is heading, from fits that must predict sizes they have not seen.

A model writes r, 1/r or log r as a constant plus a few fading terms; a drifting model also has a
leading term that does not fade. Each is fitted just below the two largest sizes and scored by its
worst relative error, on those two as well. The models that score nearly as well as the best are
plausible, and the answer is whatever they agree on.
"""

import functools
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from boundcheck.judging.series import Series

MOST_POINTS, MOST_TERMS, HELD_OUT, SPARE = 10, 5, 2, 3
PLAUSIBLE = 30  # times the least error
VALIDATED = 1e-4  # the most that the best model may err by
EXACT = 1e-12  # an error that rounding explains
RESOLUTION = 0.05  # as a power of log n

FADING = {
    "1/log log n": lambda n, x: 1 / np.log(x),
    "1/√log n": lambda n, x: x**-0.5,
    "log log n/log n": lambda n, x: np.log(x) / x,
    "1/log n": lambda n, x: 1 / x,
    "1/log² n": lambda n, x: x**-2,
    "1/log³ n": lambda n, x: x**-3,
    "n^−¼": lambda n, x: n**-0.25,
    "n^−⅓": lambda n, x: n ** (-1 / 3),
    "n^−½": lambda n, x: n**-0.5,
    "n^−½/log n": lambda n, x: n**-0.5 / x,
    "log n/n": lambda n, x: x / n,
    "1/n": lambda n, x: 1 / n,
    "1/(n log n)": lambda n, x: 1 / (n * x),
    "n^−3/2": lambda n, x: n**-1.5,
    "n⁻²": lambda n, x: n**-2,
    "n⁻³": lambda n, x: n**-3,
}
LEADING = {
    "log log log n": lambda n, x: np.log(np.log(x)),
    "log log n": lambda n, x: np.log(x),
    "√log n": lambda n, x: x**0.5,
    "log n": lambda n, x: x,
    "log² n": lambda n, x: x**2,
    "√n": lambda n, x: n**0.5,
    "n": lambda n, x: n,
    "n log n": lambda n, x: n * x,
}
_STEEP = ("√n", "n", "n log n")
_LEADS = (
    *((name,) for name in LEADING),
    ("log n", "log log n"),
    ("n", "log n"),
    ("n log n", "n", "log n"),
)


@dataclass(frozen=True)
class Extrapolation:
    flat: bool  # a model with a positive limit is plausible
    drifts: frozenset[str]  # "grows", "shrinks": the plausible drifts that count against it
    decisive: bool  # if not flat: the drift is large enough to stand on
    error: float  # of the best model
    limit: tuple[float, float, float] | None  # (low, value, high), as logarithms

    @property
    def possible(self) -> frozenset[str]:
        return self.drifts if self.decisive else self.drifts | {"flat"}

    @property
    def is_exact(self) -> bool:
        """Then no cruder rule may overrule it."""
        return self.error <= 1e-9


@dataclass(frozen=True)
class _Scores:
    """For each model of a family."""

    error: np.ndarray
    limit: np.ndarray  # its logarithm, as fitted below and at the top; NaN for a drifting model
    drift: np.ndarray  # d log r / d log log n at the top that is due to the leading term
    steady: np.ndarray  # that term has about the same coefficient in both fits
    large: np.ndarray  # and moves the ratio enough to be believed


def extrapolate(ratio: Series) -> Extrapolation | None:
    """None if no model predicts the values, as when they oscillate."""
    points = _thinned(ratio)
    if not np.isfinite([points.low, points.high]).all():
        return None
    floor = EXACT + 30 * float(points.half_width.max())
    families: list[_Scores] = []
    for terms in range(1, min(MOST_TERMS, len(points.size) - 1) + 1):
        window = points.part(slice(-terms - SPARE, None))
        scores = list(_families(window, terms))
        exact = min(score.error.min() for score in scores) <= floor
        if exact or len(window.size) == terms + SPARE:  # with fewer to spare, luck could win
            families += scores
        if exact:
            break
    if not families:
        return None
    merged = _Scores(
        *(np.concatenate(parts) for parts in zip(*map(_fields, families), strict=True))
    )
    return _agreed(merged, floor)


def _fields(scores: _Scores) -> tuple[np.ndarray, ...]:
    return scores.error, scores.limit, scores.drift, scores.steady, scores.large


def _thinned(ratio: Series) -> Series:
    """From the top down, in steps of about a factor 2, or less if the grid is not so wide."""
    logs = np.log(ratio.size)
    step = min(0.6, (logs[-1] - logs[0]) / (1.5 * MOST_POINTS))
    chosen = [len(logs) - 1]
    for i in reversed(range(len(logs))):
        if logs[chosen[-1]] - logs[i] >= step and len(chosen) < MOST_POINTS:
            chosen.append(i)
    return ratio.part(np.array(chosen[::-1]))


def _agreed(scores: _Scores, floor: float) -> Extrapolation | None:
    error = np.maximum(scores.error, floor)
    best = float(error.min())
    if best > VALIDATED:
        return None
    plausible = error <= PLAUSIBLE * best
    limits = plausible & np.isfinite(scores.limit).all(axis=1)
    drifting = plausible & (scores.drift != 0)
    if limits.any():
        drifting &= np.abs(scores.drift) >= RESOLUTION
    drifts = frozenset(
        "grows" if d > 0 else "shrinks" for d in np.unique(np.sign(scores.drift[drifting]))
    )
    if not limits.any():
        if not drifts:
            return None
        decisive = bool((scores.steady & scores.large)[drifting].all())
        return Extrapolation(False, drifts, decisive, best, None)
    value = scores.limit[limits][error[limits].argmin(), 1]
    half = 2 * np.abs(scores.limit[limits] - value).max() + PLAUSIBLE * best
    return Extrapolation(True, drifts, False, best, (value - half, value, value + half))


@dataclass(frozen=True)
class _Design:
    """All models with one lead and one number of terms, on one set of sizes."""

    lead: tuple[str, ...]
    columns: np.ndarray  # model × size × term; the first term is the lead, or else the constant
    below: np.ndarray  # from the values to the coefficients, without the held-out sizes
    top: np.ndarray  # and without as many at the bottom
    rate: float  # d(first term)/d log log n at the top


@functools.lru_cache(maxsize=64)
def _designs(sizes: tuple[float, ...], terms: int) -> list[_Design]:
    n = np.array(sizes)
    held = min(HELD_OUT, len(n) - terms)
    designs = []
    for lead in ((), *_LEADS):
        if terms <= len(lead):
            continue
        with np.errstate(over="ignore", under="ignore"):
            fixed = np.array([*(LEADING[name](n, np.log(n)) for name in lead), np.ones_like(n)])
            fading = np.array([term(n, np.log(n)) for term in FADING.values()])
        fading = fading[np.abs(fading).max(axis=1) > 1e-100]
        chosen = list(itertools.combinations(range(len(fading)), terms - len(fixed)))
        rest = fading[np.array(chosen, int).reshape(len(chosen), -1)]
        columns = np.concatenate([np.broadcast_to(fixed, (len(rest), *fixed.shape)), rest], axis=1)
        columns = (columns / np.abs(columns).max(axis=2, keepdims=True)).swapaxes(1, 2)
        rate = (columns[0, -1, 0] - columns[0, -2, 0]) / np.log(np.log(n[-1]) / np.log(n[-2]))
        below, top = _solver(columns[:, :-held]), _solver(columns[:, held:])
        designs.append(_Design(lead, columns, below, top, float(rate)))
    return designs


def _solver(columns: np.ndarray) -> np.ndarray:
    """Least squares for thousands of small models at once, by QR."""
    q, r = np.linalg.qr(columns)
    diagonal = np.arange(r.shape[-1])
    r[:, diagonal, diagonal] += 1e-100 * (r[:, diagonal, diagonal] == 0)
    return np.linalg.solve(r, q.swapaxes(1, 2))


def _families(window: Series, terms: int) -> Iterator[_Scores]:
    top = window.value[-1]
    for design in _designs(tuple(window.size), terms):
        for power in (0, 1, -1):
            if power == 0 or np.ptp(window.value) < 30:
                yield _scored(design, window.value - top, power, top)


def _scored(design: _Design, logs: np.ndarray, power: int, top: float) -> _Scores:
    """The fitted values are r^power over their last, or for power 0 the logarithms."""
    values = np.exp(power * logs) if power else logs
    count = design.below.shape[-1]
    with np.errstate(all="ignore"):
        below, above = design.below @ values[:count], design.top @ values[-count:]
        misses = np.abs(np.einsum("mst,mt->ms", design.columns, below) - values)
        error = np.nan_to_num((misses / (values if power else 1)).max(axis=1), nan=np.inf)
        first = np.stack([below[:, 0], above[:, 0]], axis=1)
        steady = np.abs(first[:, 0] - first[:, 1]) <= 0.2 * np.abs(first[:, 1])
        noise = 1e3 * np.maximum(error, EXACT / 100)
        if design.lead:
            drift = first[:, 1] * design.rate * (power or 1)
            usable = first[:, 1] > 0 if power else np.full(len(error), True)
            moved = np.abs(first[:, 1]) * np.ptp(design.columns[0, :, 0])
            large = (np.abs(drift) >= RESOLUTION) & (
                (moved >= 0.7) | (design.lead[0] not in _STEEP)
            )
            error = np.where(usable, error, np.inf)
            drift = np.where(moved > np.minimum(noise, 1e-8), drift, 0)
            return _Scores(error, np.full(first.shape, np.nan), drift, steady, large)
        if not power:
            return _Scores(error, top + first, np.zeros(len(error)), steady, steady)
        vanishes = np.abs(first).max(axis=1) < np.minimum(noise, 1e-2)
        error = np.where(vanishes | (first > 0).all(axis=1), error, np.inf)
        limit = np.where(vanishes[:, None], np.nan, top + power * np.log(first))
        return _Scores(error, limit, np.where(vanishes, -power, 0.0), vanishes, vanishes)
