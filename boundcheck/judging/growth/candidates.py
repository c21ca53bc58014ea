"""The expansions h·(c₀ + c₁g₁ + c₂g₂) that compete for a ratio r = value/bound, and their prices.

h is the leading factor, and the g are lower-order terms. A price is in units of χ², and is higher
for what is met less often: it plays the part of −2 log of a prior probability.
"""

import functools
import itertools
from dataclasses import dataclass

import numpy as np

from boundcheck.judging.growth import terms
from boundcheck.judging.growth.least_squares import Solution, solve
from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.terms import LOG, LOG_LOG, ONE, Term, logs_of
from boundcheck.judging.growth.tuning import TUNED

TERM_PRICES = (
    dict.fromkeys(terms.COMMON, TUNED.common_term)
    | dict.fromkeys(terms.UNCOMMON, TUNED.uncommon_term)
    | dict.fromkeys(terms.RARE, TUNED.rare_term)
)

_RISING: dict[Term, float] = {LOG: 0, Term(0, 2): 0, Term(0.25): 0}
_RISING |= dict.fromkeys(
    [Term(0, 0.5), LOG_LOG, LOG.over(LOG_LOG), Term(0.1)], TUNED.unusual_factor
)
_NEAR = {ONE: 0, **_RISING, **{ONE.over(lead): price for lead, price in _RISING.items()}}
_FURTHER = [
    lead
    for lead in (Term(quarters / 4, logs) for quarters in range(-16, 17) for logs in range(-3, 4))
    if lead not in _NEAR
]
_STEEP = (LOG, Term(0.5), Term(1), Term(1, 1))  # log h may be a multiple of one of these


@dataclass(frozen=True)
class Candidates:
    """Any leading factor may be joined by any two terms. Term 0 is the factor itself."""

    columns: np.ndarray  # term × size × factor: h·g/r, scaled to 1 at the largest size
    signs: np.ndarray  # for each factor: 1 if it grows, −1 if it shrinks, and 0 if it is flat
    lead_prices: np.ndarray
    term_prices: np.ndarray
    is_added: np.ndarray  # for each term: whether it is added to the value, whatever the factor

    def fitted(self, count: int, error: np.ndarray) -> tuple[np.ndarray, Solution]:
        """(each choice of so many lower-order terms as a column, their fits as choice × factor)."""
        chosen = _choices(len(self.columns), count)
        weighted = (self.columns / error[:, None])[chosen].transpose(0, 2, 1, 3)
        return chosen, solve(weighted, 1 / error[:, None, None])


@functools.cache
def _choices(terms: int, count: int) -> np.ndarray:
    return np.array([(0, *others) for others in itertools.combinations(range(1, terms), count)]).T


def candidates(ratio: Series, log_bound: np.ndarray, *, logarithmic: bool) -> Candidates:
    """If the value is a logarithm, a factor n^a inside it adds a·log n, so that is a term too."""
    bound = _order(ratio.size, log_bound)
    leads, signs, lead_prices = _leads(ratio, bound)
    relative = logs_of([ONE, *TERM_PRICES], ratio.size)[:, None] + leads
    added = logs_of([ONE, LOG] if logarithmic else [ONE], ratio.size)[:, None] - log_bound
    is_lower_order = np.diff(added - leads)[..., -1:] < -1e-9
    logs = np.concatenate([relative, np.where(is_lower_order, added, np.nan)]) - ratio.value
    logs -= logs[..., -1:]
    columns = np.exp(np.where(logs < 300, logs, np.nan)).transpose(0, 2, 1)
    added_prices = [0 if logarithmic else TUNED.added_constant] * len(added)
    term_prices = np.array([0, *TERM_PRICES.values(), *added_prices])
    is_added = np.arange(len(logs)) >= len(relative)
    return Candidates(columns, signs, lead_prices, term_prices, is_added)


def _order(sizes: np.ndarray, log_bound: np.ndarray) -> Term | None:
    """The bound as n^a·(log n)^b, if its values are close to that."""
    columns = np.array([np.ones(len(sizes)), *logs_of([Term(1), LOG], sizes)])
    found = solve(columns, log_bound)
    return Term(*found.weights[1:]) if np.abs(found.residuals).max() < TUNED.like_power else None


def _leads(ratio: Series, bound: Term | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(log h as factor × size, the signs, the prices). Far factors are chosen on the top half."""
    top = ratio.top(1 / 2, least=3)
    distance = np.ptp(top.value - logs_of(_FURTHER, top.size), axis=1)
    closest = [_FURTHER[i] for i in np.argsort(distance)[: TUNED.far_factors]]
    priced = _NEAR | {lead: TUNED.unusual_factor * _is_unusual(lead, bound) for lead in closest}
    logs = logs_of([*priced], ratio.size)
    prices = [price + TUNED.odd_order * _oddities(lead, bound) for lead, price in priced.items()]
    signs = [(lead > ONE) - (lead < ONE) for lead in priced]
    rise = top.value[-1] - top.value[0]
    if abs(rise) >= TUNED.steep_power * np.log(top.size[-1] / top.size[0]):
        logs = np.concatenate([logs, [_steep(ratio, top, shape) for shape in _STEEP]])
        signs += [np.sign(rise)] * len(_STEEP)
        prices += [TUNED.unusual_factor] * len(_STEEP)
    return logs, np.array(signs), np.array(prices)


def _steep(ratio: Series, top: Series, shape: Term) -> np.ndarray:
    """log h as a multiple of the shape, times a power of n, fitted to the top of the grid."""
    logs = logs_of([ONE, *dict.fromkeys([shape, LOG])], ratio.size)
    columns = np.exp(logs - logs[:, -1:])
    weights = solve(columns[:, -len(top.size) :], top.value).weights
    # The power must not turn the factor round.
    return (
        weights @ columns if weights[1] * (top.value[-1] - top.value[0]) > 0 else np.nan * logs[0]
    )


def _is_unusual(lead: Term, bound: Term | None) -> bool:
    """Whether it has a power and a logarithm, and yet does not lead to an order such as n log n."""
    order = bound and lead.times(bound)
    is_plain = order and not _is_fractional(order) and -0.25 < order.logs < 1.25
    return bool(lead.power and lead.logs and not is_plain)


def _oddities(lead: Term, bound: Term | None) -> int:
    """Orders such as n/log n and n^1.25 are rarer than n and n log n. The claimed one is free."""
    if bound is None:
        return 0
    order = lead.times(bound)
    return int(lead < ONE and order.logs < -0.25) + bool(lead.power and _is_fractional(order))


def _is_fractional(order: Term) -> bool:
    """Whether its power of n is no multiple of ½."""
    return abs(order.power - round(2 * order.power) / 2) > 0.05
