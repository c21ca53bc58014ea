"""The expansions that exact values are extrapolated with, and their least squares.

An expansion is a constant plus the start of one slow ladder and the start of one fast ladder. That
is how expansions come, and it leaves far fewer to fit by luck than any choice of terms would.
"""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from boundcheck.judging.growth.least_squares import solve
from boundcheck.judging.growth.terms import FAST_LADDERS, ONE, SLOW_LADDERS, Term, logs_of
from boundcheck.judging.growth.tuning import TUNED


def scaled(terms: Sequence[Term], n: np.ndarray) -> np.ndarray:
    """The values of each term over the largest of them."""
    logs = logs_of(terms, n)
    return np.exp(logs - logs.max(axis=1, keepdims=True))


Leads = tuple[tuple[Term, ...], ...]  # alternatives, each of terms that grow
NO_LEADS: Leads = ((),)


@dataclass(frozen=True)
class Design:
    """Expansions with the same number of terms, on one set of sizes. The first axis lists them."""

    columns: np.ndarray  # expansion × size × term; any leads come first, and then the constant
    below: np.ndarray  # from values to coefficients, without the held-out sizes at the top
    above: np.ndarray  # and without as many at the bottom
    leads: np.ndarray  # how many each has
    price: np.ndarray
    held_out: int


@functools.cache
def with_terms(count: int) -> list[tuple[Term, ...]]:
    def starts(ladders: list) -> list[tuple[Term, ...]]:
        found = (ladder[:length] for ladder in ladders for length in range(len(ladder) + 1))
        return list(dict.fromkeys(tuple(Term(*term) for term in start) for start in found))

    pairs = itertools.product(starts(SLOW_LADDERS), starts(FAST_LADDERS))
    return [slow + fast for slow, fast in pairs if len(slow + fast) == count]


@functools.cache
def _listed(leads: Leads, terms: int) -> tuple[list[Term], np.ndarray, np.ndarray, np.ndarray]:
    """(the distinct terms; for each expansion their indices, its number of leads, and its price)."""
    pairs = [(lead, lower) for lead in leads for lower in with_terms(terms - 1 - len(lead))]
    expansions = [(*lead, ONE, *lower) for lead, lower in pairs]
    distinct = sorted(set().union(*expansions))
    indices = np.array([[distinct.index(term) for term in expansion] for expansion in expansions])
    price = [TUNED.number_price ** (terms + any(map(_is_rare, lower))) for _, lower in pairs]
    return distinct, indices, np.array([len(lead) for lead, _ in pairs]), np.array(price, float)


def _is_rare(term: Term) -> bool:
    """Slower than 1/log n, or a power slower than 1/√n."""
    return term > Term(0, -1) or -0.5 < term.power < 0


@functools.lru_cache(maxsize=256)
def design(sizes: tuple[float, ...], leads: Leads, terms: int, held_out: int) -> Design:
    distinct, indices, lead_counts, price = _listed(leads, terms)
    columns = scaled(distinct, np.array(sizes))[indices].swapaxes(1, 2)
    return _solved(columns, lead_counts, price, held_out)


def with_power(sizes: np.ndarray, power: float, terms: int, held_out: int) -> Design:
    """The first terms of 1, n^−power and 1/n. The power pays as a number and as a rare term."""
    columns = (sizes[0] / sizes)[None, :, None] ** np.array([0, power, 1][:terms])
    return _solved(columns, np.zeros(1), np.full(1, TUNED.number_price ** (terms + 2.0)), held_out)


def _solved(columns: np.ndarray, leads: np.ndarray, price: np.ndarray, held_out: int) -> Design:
    count, sizes, terms = columns.shape
    below, above = np.zeros((2, count, terms, sizes))
    below[..., :-held_out] = _solver(columns[:, :-held_out])
    above[..., held_out:] = _solver(columns[:, held_out:])
    return Design(columns, below, above, leads, price, held_out)


def _solver(columns: np.ndarray) -> np.ndarray:
    """For each expansion, the matrix that takes values to their least-squares coefficients."""
    each_size = np.eye(columns.shape[1])[:, None]
    return solve(columns.T[..., None], each_size).weights.swapaxes(0, 1)
