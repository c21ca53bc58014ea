"""Models of a noise-free ratio r(n), each fitted below the largest sizes and tried on them.

r or 1/r is a factor times an expansion, or log r is leading terms plus an expansion. A model whose
factor is 1 and that has no leading term gives r a limit. The others make it drift.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from boundcheck.judging.expansions import HELD_OUT, Design, Term, design
from boundcheck.judging.series import Series

ONE, LOG, LOG_LOG = Term(), Term(0, 1), Term(0, 0, 1)
_GROWING = (LOG_LOG, Term(0, 0.5), Term(0, 1, -1), LOG, Term(0, 2), Term(0.5), Term(1))
FACTORS = (ONE, *_GROWING, *(Term(*-np.array(term)) for term in _GROWING))
WITH_FREE_POWER = (ONE, LOG, Term(0, -1), Term(0, 2), Term(0, -2))
LEADS = (  # of log r: any power of log n, of n, or of both, and faster growth
    (),
    (LOG_LOG,),
    (LOG, LOG_LOG),
    (Term(0, 0.5),),
    (Term(0, 2), LOG),
    (Term(0.5),),
    (Term(1),),
    (Term(1), LOG),
    (Term(1, 1), Term(1), LOG),
)


class Fits(NamedTuple):
    """One entry for each model."""

    error: np.ndarray  # the worst relative one, at the held-out sizes too
    weights: np.ndarray  # how many numbers were fitted
    drift: np.ndarray  # d log r / d log log n at the top, of the part that outgrows all the rest
    sure: np.ndarray  # that part is the same in the fits below and above, and already shows
    limit: np.ndarray  # log of it, from the fits below and above; NaN if the model drifts


def fits(window: Series, weights: int) -> Iterator[Fits]:
    """All models with so many fitted numbers."""
    sizes, held_out = tuple(window.size), min(HELD_OUT, len(window.size) - weights)
    for leads in LEADS:
        if weights > len(leads):
            yield _logarithmic(
                window, design(sizes, leads, weights - 1 - len(leads), held_out), leads
            )
    fixed = design(sizes, (), weights - 1, held_out)
    for sign in (1, -1):
        yield _multiplied(window, fixed, sign)
    if weights > 1:
        yield _with_free_power(window, design(sizes, (), weights - 2, held_out))


def _coefficients(models: Design, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(those fitted below and above, the misses of the first). Values are … × expansion × size."""
    count = models.below.shape[-1]
    below = (models.below @ values[..., :count, None])[..., 0]
    above = (models.above @ values[..., -count:, None])[..., 0]
    misses = np.abs((models.columns @ below[..., None])[..., 0] - values)
    return np.stack([below, above], axis=-2), misses


def _steady(pair: np.ndarray) -> np.ndarray:
    return np.abs(pair[..., 0] - pair[..., 1]) <= 0.2 * np.abs(pair[..., 1])


def _rate(logs: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Against log log n, between the last two sizes."""
    return (logs[..., -1] - logs[..., -2]) / np.log(np.log(sizes[-1]) / np.log(sizes[-2]))


def _logarithmic(window: Series, models: Design, leads: tuple[Term, ...]) -> Fits:
    top = window.value[-1]
    coefficients, misses = _coefficients(models, window.value - top)
    error, first = misses.max(axis=-1), coefficients[..., 0]
    weights = np.full(len(error), models.columns.shape[-1])
    if not leads:
        return Fits(error, weights, np.zeros(len(error)), _steady(first), top + first)
    lead = first[:, 1:] * models.columns[:, :, 0]
    # A few per cent of an exponential are a parameter that is still small, as in (1 − 1/n)^k.
    shows = np.ptp(lead, axis=1) >= np.log(2) if leads[0].power else True
    rates = coefficients[:, 1, : len(leads)] * _rate(models.columns[0].T[: len(leads)], window.size)
    drift = _dominant(rates)
    return Fits(error, weights, drift, _steady(first) & shows, np.full(first.shape, np.nan))


def _dominant(rates: np.ndarray) -> np.ndarray:
    """The first of the rates along the last axis that is more than a trace of the others."""
    counts = np.abs(rates) >= 0.02 * np.abs(rates).max(axis=-1, keepdims=True)
    return np.take_along_axis(rates, counts.argmax(axis=-1)[..., None], axis=-1)[..., 0]


def _multiplied(window: Series, models: Design, sign: int) -> Fits:
    factors = np.array([factor.log(window.size) for factor in FACTORS])
    logs = (sign * (window.value - factors))[:, None, :]
    error, constant = _expanded(models, np.exp(logs - logs[..., -1:]))
    limit = np.full(constant.shape, np.nan)
    limit[0] = window.value[-1] + sign * np.log(constant[0])
    drift = np.broadcast_to(_rate(factors, window.size)[:, None], error.shape)
    weights = np.full(error.size, models.columns.shape[-1])
    sure = _steady(constant) & (constant[..., 1] > 0.1)
    return Fits(error.ravel(), weights, drift.ravel(), sure.ravel(), limit.reshape(-1, 2))


def _expanded(models: Design, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(errors, constants). An expansion whose constant is not clearly positive has another factor."""
    coefficients, misses = _coefficients(models, values)
    error, constant = (misses / values).max(axis=-1), coefficients[..., 0]
    positive = constant.min(axis=-1) > np.clip(1e3 * error, 1e-8, 0.1)
    return np.where(positive, error, np.inf), constant


def _with_free_power(window: Series, models: Design) -> Fits:
    """The factor is n^a times a power of log n, and a is found by Gauss–Newton steps."""
    factors = np.array([factor.log(window.size) for factor in WITH_FREE_POWER])
    logs = (window.value - factors)[:, None, :]
    logs, x = logs - logs[..., -1:], np.log(window.size / window.size[-1])
    count = models.below.shape[-1]
    misfit = np.eye(count) - models.columns[:, :count] @ models.below
    power = np.repeat(logs[..., -2:-1] / x[-2], len(misfit), axis=1)
    for _ in range(6):
        values = np.exp(logs - power * x)[..., :count]
        residual = (misfit @ values[..., None])[..., 0]
        change = (misfit @ (values * x[:count])[..., None])[..., 0]
        step = (residual * change).sum(axis=-1) / (change * change).sum(axis=-1)
        power += np.nan_to_num(step).clip(-0.1, 0.1)[..., None]
    error, constant = _expanded(models, np.exp(logs - power * x))
    slow = np.broadcast_to(_rate(factors, window.size)[:, None], error.shape)
    drift = _dominant(np.stack([_rate(power * x, window.size), slow], axis=-1))
    weights = np.full(error.size, models.columns.shape[-1] + 1)
    sure = _steady(constant) & (constant[..., 1] > 0.1)
    return Fits(
        error.ravel(), weights, drift.ravel(), sure.ravel(), np.full((error.size, 2), np.nan)
    )
