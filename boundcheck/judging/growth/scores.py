"""The score of each candidate expansion: its χ², plus −2 log of how likely it was beforehand."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, log_ndtr

from boundcheck.judging.growth.candidates import Candidates
from boundcheck.judging.growth.tuning import TUNED


class Scored(NamedTuple):
    """One entry for each expansion."""

    score: np.ndarray
    sign: np.ndarray  # 1 if its leading factor grows, −1 if it shrinks, and 0 if it is flat
    share: np.ndarray  # of the leading term in the value at the largest size
    share_error: np.ndarray
    overhang: (
        np.ndarray
    )  # log(1 + the terms that have a price, at the smallest size, against the lead)
    fits: np.ndarray  # whether its χ² passes the test
    residuals: np.ndarray  # in standard errors, with the sizes along the first axis


def score(tried: Candidates, error: np.ndarray, most_terms: int) -> Scored:
    """All expansions with up to so many lower-order terms that leave two degrees of freedom."""
    counts = range(min(most_terms, len(error) - 3) + 1)
    with np.errstate(all="ignore"):
        parts = [_with_terms(tried, error, count) for count in counts]
    return Scored(*(np.concatenate(fields, axis=-1) for fields in zip(*parts, strict=True)))


def _with_terms(tried: Candidates, error: np.ndarray, count: int) -> Scored:
    """Arrays are choice of terms × leading factor, until they are flattened."""
    chosen, found = tried.fitted(count, error)
    share, share_error, lower = found.weights[0], found.errors[0], found.weights[1:]
    at_bottom = np.abs(lower * (tried.columns[:, 0] / tried.columns[0, 0])[chosen[1:]])
    prices = tried.term_prices[chosen[1:], None]
    overhang = np.log1p((at_bottom * (prices > 0)).sum(axis=0))
    total = (
        found.squares
        + tried.lead_prices
        + prices.sum(axis=0)
        + TUNED.negative_term * (lower < 0).sum(axis=0)
        + np.log1p((lower * found.pivots[1:]) ** 2).sum(axis=0)  # Occam's factor
        + np.log1p(at_bottom.sum(axis=0)) / 2
        + _share_price(share, share_error, tried.is_added[chosen].any(axis=0)[:, None])
    )
    usable = np.isfinite(total)
    fits = usable & (found.squares <= chdtri(len(error) - count - 1, TUNED.fit_level))
    total, overhang = np.where(usable, total, np.inf), np.where(usable, overhang, 0)
    fields = np.broadcast_arrays(total, tried.signs, share, share_error, overhang, fits)
    return Scored._make([*map(np.ravel, fields), found.residuals.reshape(len(error), -1)])


def _share_price(share: np.ndarray, error: np.ndarray, has_added: np.ndarray) -> np.ndarray:
    """For the chance that it is out of range. Beside an added constant, any share that shows will do."""
    inside = np.minimum(share - TUNED.shares[0], TUNED.shares[1] - share) / error
    is_free = has_added & (share > 3 * error) & (share < 1)
    return np.where(is_free, 0, -2 * log_ndtr(inside))
