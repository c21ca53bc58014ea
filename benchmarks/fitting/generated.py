"""Generated measurements of known orders, each with one of the faults that real ones have."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from boundcheck.judging.growth.terms import Term, logs_of

# A fault changes a table of values, which has a row for each size and a column for each run.
Fault = Callable[[np.ndarray, np.ndarray, Generator], np.ndarray]

N_LOG_N = Term(1, 1)


class Case(NamedTuple):
    truth: Term
    sizes: list[int]
    runs: list[list[float]]


def powers(base: int, first: int, last: int) -> list[int]:
    return [base**k for k in range(first, last + 1)]


def steps(step: int, count: int) -> list[int]:
    return [step * k for k in range(1, count + 1)]


_ORDERS = [*[Term(1), N_LOG_N, Term(2)] * 3, Term(3), Term(), Term(0, 1), Term(0.5)]
_ORDERS += [Term(1.5), Term(2, 1), Term(-1), Term(-2), Term(rate=math.log(2))]
RARE = [Term(power) for power in (0.8, 1.1, 1.25, math.log2(3), 1.9, 2.2, math.log2(7))]
RARE += [Term(0, 2), Term(1, -1), Term(1, 2), Term(3, 1)]
_GRIDS = [powers(2, 4, 12), powers(2, 8, 20), powers(2, 6, 11), powers(10, 2, 7)]
_GRIDS += [steps(5000, 20), steps(100, 10), steps(1000, 6), steps(250, 50)]
FEW_SIZES = [powers(10, 2, 5), powers(10, 1, 5), powers(8, 1, 4), powers(4, 3, 7)]


def _between(low: float, high: float, rng: Generator) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _slow_size(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    place = rng.choice([0, -1, *rng.integers(len(n), size=3)])
    return np.where(n == n[place], _between(1.5, 5, rng), 1) * values


def _slow_runs(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    return np.where(rng.random(values.shape) < 0.06, rng.uniform(1.5, 8, values.shape), 1) * values


def _cache(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    """A sudden or a gradual rise of the cost of a step."""
    edge, steepness = _between(n[1, 0], n[-2, 0], rng), rng.choice([3, 50])
    return values * (1 + _between(0.2, 2, rng) / (1 + (edge / n) ** steepness))


def _wander(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    """The cost of a step walks at random, over a factor of 1.5 to 4."""
    walk = rng.normal(size=n.shape).cumsum(axis=0)
    return values * _between(1.5, 4, rng) ** (walk / np.ptp(walk))


def _hierarchy(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    """Three caches raise the cost of a step by up to 4 in all, beside an overhead and a ripple."""
    edges = np.array([_between(n[0, 0], n[-1, 0], rng) for _ in range(3)])
    filled = 1 / (1 + (edges / n) ** rng.choice([2, 6, 50], 3)) @ rng.dirichlet(np.ones(3))
    cost = _between(1.5, 4, rng) ** filled[:, None] * rng.lognormal(0, rng.uniform(0, 0.1), n.shape)
    return values * cost + values.min() * _between(0.03, 3, rng)


def _overhead(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    least, most = values.min(), values.max()
    extra = _between(least / 2, max(least, most / 4), rng)
    return values + extra * rng.lognormal(0, 0.03, values.shape)


def _lower_term(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    """It is still 5% to 70% of the leading term at the largest size."""
    term = [1 / n, n**-0.5, np.log(n) / n][rng.integers(3)]
    return values * (1 + _between(0.05, 0.7, rng) * term / term[-1])


def _coarse_clock(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    tick = values.max() / _between(30, 3000, rng)
    return np.floor(values / tick + rng.random(values.shape)) * tick


def _precise(n: np.ndarray, values: np.ndarray, rng: Generator) -> np.ndarray:
    """Counts with lower-order terms and a ripple, whose runs hardly differ."""
    first, second = rng.uniform(-0.4, 1.5), rng.uniform(0, 0.5)
    lower = 1 + first * n[0] / n + second * (n[0] / n) ** rng.choice([0.5, 2])
    ripple = 1 + _between(1e-4, 1e-2, rng) * np.sin(2 * math.pi * np.log2(n))
    return values * lower * ripple * rng.lognormal(0, _between(1e-5, 1e-3, rng), (len(n), 3))


FAULTS: dict[str, Fault] = {
    "none": lambda n, values, rng: values,
    "a slow size": _slow_size,
    "slow runs": _slow_runs,
    "a cache step": _cache,
    "an overhead": _overhead,
    "a large second term": _lower_term,
    "a coarse clock": _coarse_clock,
    "very precise means": _precise,
    "a wandering cost": _wander,
    "three caches": _hierarchy,
}


def generated(
    fault: str, count: int, seed: int, orders: list[Term] = _ORDERS, grids: list[list[int]] = _GRIDS
) -> Iterator[Case]:
    """One, 3 or 10 runs with 1% to 10% of noise, and up to 3% more that a size's runs share."""
    rng = np.random.default_rng([seed, *fault.encode()])
    # With an overhead or a clock's tick, what falls would level off.
    rising = FAULTS[fault] in (_overhead, _coarse_clock, _hierarchy)
    orders = [order for order in orders if order.power >= 0 or not rising]
    for _ in range(count):
        truth = orders[rng.integers(len(orders))]
        sizes = steps(2, 12)[2:] if truth.rate else grids[rng.integers(len(grids))]
        n = np.array(sizes, float)[:, None]
        values = np.exp(logs_of([truth], n[:, 0])).T
        if FAULTS[fault] is not _precise:
            values = values * rng.lognormal(0, rng.uniform(0, 0.03), n.shape)
            runs = len(n), rng.choice([1, 3, 10])
            values = values * rng.lognormal(0, _between(0.01, 0.1, rng), runs)
        yield Case(truth, sizes, FAULTS[fault](n, values, rng).tolist())
