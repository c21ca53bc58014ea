"""Asymptotic expansions of a ratio r(n): the terms that they are made of, and their least squares.

An expansion is a constant plus the start of one slow ladder and the start of one fast ladder. That
is how expansions come, and it leaves far fewer to fit by luck than any choice of terms would.
"""

import functools
import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

HELD_OUT = 2


class Term(NamedTuple):
    """n^power · (log n)^logs · (log log n)^log_logs."""

    power: float = 0
    logs: float = 0
    log_logs: float = 0

    def log(self, n: np.ndarray) -> np.ndarray:
        x = np.log(n)
        return self.power * x + self.logs * np.log(x) + self.log_logs * np.log(np.log(x))

    def scaled(self, n: np.ndarray) -> np.ndarray:
        """Its values over the largest of them."""
        return np.exp(self.log(n) - self.log(n).max())


# A ladder that repeats a power with more and more logarithms also stands for the powers near it.
# fmt: off
SLOW_LADDERS = [
    [(0, -1), (0, -2), (0, -3), (0, -4)],
    [(0, -1, 1), (0, -1), (0, -2, 1), (0, -2)],
    [(0, -0.5), (0, -1)],
    [(0, -0.5), (0, -0.5, 1)],
    [(0, 0, -1), (0, -1, -1)],
]
FAST_LADDERS = [
    [(-1,), (-2,), (-3,), (-4,)],
    [(-2,), (-3,), (-4,)],
    [(-0.5,), (-1,), (-1.5,), (-2,)],
    [(-1,), (-1, -1), (-2,), (-2, -1)],
    [(-1,), (-1, -1), (-2, -1), (-3, -1)],
    [(-1, -1), (-2, -1), (-3, -1)],
    [(-0.5, -1), (-1, -1), (-1,)],
    [(-1, 1), (-1,), (-2, 1), (-2,)],
    [(-1, 1), (-1,), (-1, 2)],
    [(-0.5,), (-0.5, 1), (-1, 1), (-1,)],
    [(-0.5,), (-0.5, 1), (-0.5, 2), (-0.5, 3)],
    [(-0.25,), (-0.25, 1), (-0.25, 2)],
]
# fmt: on


@dataclass(frozen=True)
class Design:
    """Every expansion with so many fading terms, on one set of sizes."""

    columns: np.ndarray  # expansion × size × term; the leads come first, and then the constant
    below: np.ndarray  # from values to coefficients, without the held-out sizes at the top
    above: np.ndarray  # and without as many at the bottom


@functools.cache
def with_terms(count: int) -> list[tuple[Term, ...]]:
    def starts(ladders: list) -> list[tuple[Term, ...]]:
        found = (ladder[:length] for ladder in ladders for length in range(len(ladder) + 1))
        return list(dict.fromkeys(tuple(Term(*term) for term in start) for start in found))

    pairs = itertools.product(starts(SLOW_LADDERS), starts(FAST_LADDERS))
    return [slow + fast for slow, fast in pairs if len(slow + fast) == count]


@functools.lru_cache(maxsize=2048)
def design(sizes: tuple[float, ...], leads: tuple[Term, ...], fading: int, held_out: int) -> Design:
    n = np.array(sizes)
    expansions = [(*leads, Term(), *terms) for terms in with_terms(fading)]
    values = {term: term.scaled(n) for term in set().union(*expansions)}
    columns = np.array([[values[term] for term in terms] for terms in expansions]).swapaxes(1, 2)
    return Design(columns, _solver(columns[:, :-held_out]), _solver(columns[:, held_out:]))


def _solver(columns: np.ndarray) -> np.ndarray:
    """Least squares by QR, for hundreds of small fits at once."""
    q, r = np.linalg.qr(columns)
    diagonal = np.arange(r.shape[-1])
    r[:, diagonal, diagonal] += 1e-100 * (r[:, diagonal, diagonal] == 0)
    return np.linalg.solve(r, q.swapaxes(1, 2))
