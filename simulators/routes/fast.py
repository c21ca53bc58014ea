"""Samples of T from its exact law, without taking the steps one at a time.

A fair walk at distance at least r from both ends leaves the interval of radius r around it on a
fair side, after a time that is independent of the side. That time has generating function
1/T_r(1/z), with T_r the Chebyshev polynomial, so it is r plus twice a sum of ⌊r/2⌋ geometric
variables with ratios cos²((2j − 1)π/2r). With r a power of two, a walk that starts beside an end
takes two such jumps on average. Generic RLS's idle steps are one negative-binomial draw a run.

Times are floats: whole numbers up to 2⁵³ and rounded above, so nothing overflows.
"""

import functools
import math

import numpy as np

from simulators.algorithms import ISLANDS, OFFSPRING, RLS, TAILORED, Algorithm
from simulators.compiled import borrowing, kernel
from simulators.routes.reduction import Walks

_POISSON_LIMIT = 1e15  # above it Poisson's skew, 3·10⁻⁸, is dropped


def require(algorithm: Algorithm) -> None:
    algorithm.require("the fast engine", RLS, TAILORED, OFFSPRING, ISLANDS, topology=True)


def sample(
    walks: Walks, algorithm: Algorithm, runs: int, *, rng: np.random.Generator
) -> np.ndarray:
    """T for each run; infinite for a run that gets stuck."""
    require(algorithm)
    w, span = algorithm.width, walks.span
    scales = _scales(int(span.max(initial=2)).bit_length())
    if algorithm.scheme.offspring:
        steps = _offspring(walks.length, walks.position, walks.blocked, 0.5**w, runs, scales, rng)
    else:
        delays = algorithm.delays
        steps = _races(walks.position, span, algorithm.islands, delays, runs, scales, rng)
    if algorithm.generic and walks.n > 2:
        steps += _poisson(rng.gamma(steps, walks.n / 2 - 1), rng)
    times = w * (walks.m + steps)
    times[rng.binomial(walks.traps, 0.5, runs) > 0] = np.inf
    return times


def _poisson(mean: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    small = rng.poisson(np.minimum(mean, _POISSON_LIMIT))
    return np.where(mean < _POISSON_LIMIT, small, rng.normal(mean, np.sqrt(mean)))


@functools.cache
def _scales(bits: int) -> np.ndarray:
    """Entries r/2…r−1 turn an exponential variable into the geometric ones for radius r."""
    scales = np.zeros(2**bits)
    for r in 2 ** np.arange(1, bits + 1):
        angles = np.arange(1, r, 2) * np.pi / (2 * r)
        scales[r // 2 : r] = -1 / np.log1p(-(np.sin(angles) ** 2))
    return scales


@borrowing
def _ruin(
    x: int, span: int, limit: float, scales: np.ndarray, rng: np.random.Generator
) -> tuple[float, int]:
    """(time, place) at which a walk on 0…span is absorbed, or has lasted `limit` steps or more."""
    time = 0.0
    while 0 < x < span and time < limit:
        r = 1
        while 2 * r <= min(x, span - x):
            r *= 2
        time += r
        for j in range(r // 2 + (r == 1), r):
            time += 2 * math.floor(scales[j] * rng.standard_exponential())
        x += r if rng.random() < 0.5 else -r
    return time, x


@kernel
def _races(
    position: np.ndarray,
    span: np.ndarray,
    racers: int,
    delays: np.ndarray | None,
    runs: int,
    scales: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    steps = np.zeros(runs)
    for run in range(runs):
        for i in range(len(span)):
            if rng.random() < 0.5:
                best = np.inf
                for _ in range(racers):
                    best = min(best, _ruin(position[i], span[i], best, scales, rng)[0])
                    if best == position[i]:  # straight to the nearest leaf; none can beat it
                        break
                steps[run] += best
                if delays is not None:
                    steps[run] += delays[int(rng.random() * racers)]
    return steps


@kernel
def _offspring(
    length: np.ndarray,
    position: np.ndarray,
    blocked: np.ndarray,
    q: float,
    runs: int,
    scales: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    steps = np.zeros(runs)
    for run in range(runs):
        for i in range(len(length)):
            if rng.random() < 0.5:
                continue
            x, last = position[i] - 1, length[i] - 1  # edges count from 0 here
            while True:
                time, x = _ruin(x, last, np.inf, scales, rng)
                steps[run] += time + 1
                at_leaf = x == 0 or not blocked[i]
                missed = rng.random() < q and (last > 0 or blocked[i])
                if at_leaf and not missed:
                    break
                if at_leaf == missed:  # pushed off a leaf's edge, or leaving a blocked end
                    x = min(1, last) if x == 0 else last - 1
    return steps
