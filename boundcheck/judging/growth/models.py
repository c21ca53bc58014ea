"""Models of a noise-free ratio r(n), each fitted below the largest sizes and tried on them.

r or 1/r is a factor times an expansion, or log r is leading terms plus an expansion. A model whose
factor is 1 and that has no leading term gives r a limit. The others make it drift.
"""

from typing import NamedTuple

import numpy as np

from boundcheck.judging.growth.expansions import (
    NO_LEADS,
    Design,
    design,
    with_power,
)
from boundcheck.judging.growth.least_squares import solve
from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.terms import LOG, LOG_LOG, ONE, Term, logs_of
from boundcheck.judging.growth.tuning import TUNED

HELD_OUT = 2
_GROWING = (LOG_LOG, Term(0, 0.5), Term(0, 1, -1), LOG, Term(0, 2), Term(0.5), Term(1))
FACTORS = (ONE, *_GROWING, *(ONE.over(term) for term in _GROWING))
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


class Models(NamedTuple):
    """One entry for each model."""

    error: np.ndarray  # the worst relative one, at the held-out sizes too
    price: np.ndarray  # a factor on the error: for many terms, rare ones, and ones still large
    drift: np.ndarray  # d log r / d log log n at the top, of the part that outgrows all the rest
    sure: np.ndarray  # that part is the same in the fits below and above, and already shows
    slight: np.ndarray  # it is an exponential that has moved the ratio by less than a factor 2
    limit: np.ndarray  # log of it, from the fits below and above; NaN if the model drifts


def joined(parts: list[Models]) -> Models:
    """Without the models that failed."""
    fits = Models(*map(np.concatenate, zip(*parts, strict=True)))
    usable = np.isfinite(fits.error * fits.price)
    return Models(*(field[usable] for field in fits))


def fit(window: Series, numbers: int) -> Models:
    """All models that have so many fitted numbers."""
    sizes, held_out = tuple(window.size), min(HELD_OUT, len(window.size) - numbers)
    with np.errstate(all="ignore"):
        parts = [
            _logarithmic(window, design(sizes, LEADS, numbers, held_out)),
            _with_factor(window, design(sizes, NO_LEADS, numbers, held_out)),
        ]
        if numbers > 1:
            parts.append(_with_free_power(window, design(sizes, NO_LEADS, numbers - 1, held_out)))
        if numbers in (3, 4) and 1e-6 < np.ptp(window.value) < 30:
            parts += [_with_free_term(window, sign, numbers, held_out) for sign in (1, -1)]
        return joined(parts)


def _steady(below: np.ndarray, above: np.ndarray) -> np.ndarray:
    return np.abs(below - above) <= TUNED.steady * np.abs(above)


def _rate(logs: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Against log log n, between the last two sizes. They run along the last axis but one."""
    return (logs[..., -1, :] - logs[..., -2, :]) / np.log(np.log(sizes[-1]) / np.log(sizes[-2]))


def _dominant(rates: np.ndarray) -> np.ndarray:
    """The first of the rates along the last axis that is more than a trace of the others."""
    counts = np.abs(rates) >= TUNED.trace * np.abs(rates).max(axis=-1, keepdims=True)
    return np.take_along_axis(rates, counts.argmax(axis=-1)[..., None], axis=-1)[..., 0]


def _logarithmic(window: Series, models: Design) -> Models:
    top = window.value[-1]
    values = window.value - top
    below, above = models.below @ values, models.above @ values
    error = np.abs((models.columns @ below[..., None])[..., 0] - values).max(axis=-1)
    place = np.arange(above.shape[1]) - models.leads[:, None]  # negative for a lead
    lower = np.abs(above * models.columns[:, -1] * (place > 0)).sum(axis=-1)
    drift = _dominant(above * _rate(models.columns, window.size) * (place < 0))
    steep = models.columns[:, 0, 0] <= 1.01 * np.sqrt(window.size[0] / window.size[-1])
    limit = top + np.stack([below[:, 0], above[:, 0]], axis=1)
    return Models(
        error=error,
        price=models.price * (1 + 2 * lower) ** 2,
        drift=drift,
        sure=_steady(below[:, 0], above[:, 0]),
        slight=steep & (np.abs(above[:, 0]) < np.log(2)),
        limit=np.where(models.leads[:, None] > 0, np.nan, limit),
    )


def _with_factor(window: Series, models: Design) -> Models:
    """Each factor is a column of values: first those of r/factor, and then of its inverse."""
    factors = np.tile(logs_of(FACTORS, window.size).T, 2)
    signs = np.repeat([1, -1], len(FACTORS))
    logs = signs * (window.value[:, None] - factors)
    fits = _expanded(models, np.exp(logs - logs[-1]), _rate(factors, window.size))
    signs = np.tile(signs, len(models.price))[:, None]
    return fits._replace(
        limit=window.value[-1] + signs * np.where(fits.drift[:, None], np.nan, fits.limit)
    )


def _with_free_power(window: Series, models: Design) -> Models:
    """The factor is n^a times a power of log n, and a is found by Gauss–Newton steps."""
    factors = logs_of(WITH_FREE_POWER, window.size).T
    logs = window.value[:, None] - factors
    logs, x = logs - logs[-1], np.log(window.size / window.size[-1])[:, None]
    misfit = (np.eye(len(x)) - models.columns @ models.below)[:, : -models.held_out]
    power = np.tile(logs[-2] / x[-2], (len(misfit), 1, 1))
    for _ in range(6):
        values = np.exp(logs - power * x)
        residual, change = misfit @ values, misfit @ (values * x)
        step = (residual * change).sum(axis=1) / ((change * change).sum(axis=1) + 1e-300)
        power += step.clip(-0.1, 0.1)[:, None]
    rates = np.broadcast_arrays(_rate(power * x, window.size), _rate(factors, window.size))
    fits = _expanded(models, np.exp(logs - power * x), _dominant(np.stack(rates, axis=-1)))
    return fits._replace(
        price=TUNED.number_price * fits.price, limit=np.full(fits.limit.shape, np.nan)
    )


def _with_free_term(window: Series, sign: int, numbers: int, held_out: int) -> Models:
    """A limit, a term n^−a as recurrences leave it, and perhaps 1/n. Gauss–Newton steps find a."""
    values = np.exp(sign * (window.value - window.value[-1]))
    x, power = np.log(window.size / window.size[0]), 0.5
    for _ in range(6):
        term = np.exp(-power * x)
        columns = np.array([term, -x * term, np.ones_like(x), np.exp(-x)][:numbers])
        size, change, *_ = solve(columns[:, :-held_out], values[:-held_out]).weights
        step = min(max(change / size, -0.25), 0.25) if size else 0
        before, power = power, min(max(power + step, TUNED.free_term[0]), TUNED.free_term[1])
        if abs(power - before) < 1e-9:
            break
    model = with_power(window.size, power, numbers - 1, held_out)
    fits = _expanded(model, values[:, None], np.zeros(1))
    return fits._replace(limit=window.value[-1] + sign * fits.limit)


def _expanded(models: Design, values: np.ndarray, drift: np.ndarray) -> Models:
    """Each expansion on each column of values, which end in 1. `limit` is log of the constant."""
    below, above = models.below @ values, models.above @ values
    error = np.abs(models.columns @ below / values - 1).max(axis=1)
    constants = np.stack([below[:, 0], above[:, 0]], axis=-1)
    # An expansion whose constant is not clearly positive belongs to another factor.
    positive = np.minimum(below[:, 0], above[:, 0]) > np.clip(1e3 * error, 1e-8, 0.1)
    terms = (np.abs(models.columns[:, -1:]) @ np.abs(above))[:, 0]
    share = above[:, 0].clip(1e-8, 1)  # of the constant, in the value at the top
    return Models(
        error=np.where(positive, error, np.inf).ravel(),
        price=(models.price[:, None] * np.minimum((terms / share) ** 2, 1e3)).ravel(),
        drift=np.broadcast_to(drift, share.shape).ravel(),
        sure=(_steady(below[:, 0], above[:, 0]) & (above[:, 0] > TUNED.least_lead)).ravel(),
        slight=np.zeros(error.size, bool),
        limit=np.log(constants).reshape(-1, 2),
    )
