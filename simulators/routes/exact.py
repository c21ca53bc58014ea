"""The mean, variance and finishing probability of T, as sums over independent walks.

Each walk happens with probability ½, and each trap is survived with probability ½.

tailored   A fair walk on 0…N from x takes x(N − x) steps, with variance
           x(N − x)(x² + (N − x)² − 2)/3.
rls        The same steps, each after a geometric wait of mean n/2.
offspring  The same between the end edges. On an end edge the better flip is taken unless all λ
           children miss it, which has probability q = 2^−λ.
islands    The first of λ tailored walks, and then the delay of a uniformly chosen island.

Generic offspring walk likewise, but most generations are idle. If no child can be better and s
vertices are neutral, each of those is flipped with chance (1 − (1 − s/n)^λ)/s. The isolated vertices
are neutral, and so compete in ties with the ends of the conflict.
"""

import math

import numpy as np

from simulators.algorithms import GENERIC_OFFSPRING, ISLANDS, OFFSPRING, RLS, TAILORED, Algorithm
from simulators.compiled import inlined, kernel
from simulators.routes import first_arrival
from simulators.routes.outcomes import Exact
from simulators.routes.reduction import Walks


def require(algorithm: Algorithm) -> None:
    schemes = RLS, TAILORED, OFFSPRING, ISLANDS, GENERIC_OFFSPRING
    algorithm.require("the reduction to walks", *schemes, topology=True)


def solve(walks: Walks, algorithm: Algorithm) -> Exact:
    require(algorithm)
    if walks.traps:
        return Exact(math.inf, math.inf, 0.5**walks.traps)
    w = algorithm.width
    if algorithm.islands > 1:
        mean, variance = _islands(walks, w)
    elif algorithm.scheme == GENERIC_OFFSPRING:
        mean, variance = _generic(walks.length, walks.position, walks.blocked, walks.n, w)
    elif algorithm.scheme == OFFSPRING:
        mean, variance = _offspring(walks.length, walks.position, walks.blocked, 0.5**w)
    else:
        wait = walks.n / 2 if algorithm.generic else 1.0
        mean, variance = _rls(walks.position, walks.span, wait)
    if (delays := algorithm.delays) is not None:
        count, delay = len(walks.length), delays.mean()
        variance += mean * delay + count * ((delays**2).mean() / 2 - delay**2 / 4)
        mean += count * delay / 2
    return Exact(w * (walks.m + float(mean)), w * w * float(variance), 1.0)


def _islands(walks: Walks, islands: int) -> tuple[float, float]:
    total, spread = 0.0, 0.0
    for count, moments in first_arrival.many_moments(walks.position, walks.span, islands):
        first, second = moments.T
        total += (count * first).sum() / 2
        spread += (count * (second / 2 - first**2 / 4)).sum()
    return total, spread


@inlined
def _ruin(x: float, span: float) -> tuple[float, float]:
    mean = x * (span - x)
    return mean, mean * (x * x + (span - x) ** 2 - 2) / 3


@inlined
def _retries(mean: float, variance: float, q: float) -> tuple[float, float]:
    """From the edge at a leaf: one generation, and with probability q an excursion and a retry."""
    failures = q / (1 - q)
    return 1 + failures * (mean + 1), failures * (variance + (mean + 1) ** 2 / (1 - q))


@kernel
def _rls(position: np.ndarray, span: np.ndarray, wait: float) -> tuple[float, float]:
    total, spread = 0.0, 0.0
    for i in range(len(span)):
        steps, variance = _ruin(float(position[i]), float(span[i]))
        total += wait * steps / 2
        spread += (wait * (wait - 1) * steps + wait * wait * variance) / 2 + (wait * steps) ** 2 / 4
    return total, spread


@kernel
def _offspring(
    length: np.ndarray, position: np.ndarray, blocked: np.ndarray, q: float
) -> tuple[float, float]:
    # To get one edge further from a blocked end, from d edges away, takes time of mean μ(d) and
    # variance v(d), where μ(d + 1) = μ(d) + 2 and v(d + 1) = v(d) + 2(μ(d) + 1)².
    longest = length.max() if len(length) else 1
    mu, v = np.full(longest, 1 / (1 - q)), np.full(longest, q / (1 - q) ** 2)
    for d in range(1, longest):
        mu[d], v[d] = mu[0] + 2 * d, v[d - 1] + 2 * (mu[d - 1] + 1) ** 2
    total, spread = 0.0, 0.0
    for i in range(len(length)):
        edges, x = length[i], position[i]
        mean, variance, away, away_variance = 0.0, 0.0, 0.0, 0.0
        if not blocked[i]:
            mean, variance = _ruin(x - 1.0, edges - 1.0)
            away, away_variance = _ruin(1.0, edges - 1.0)
        elif edges > 1:
            mean, variance = mu[edges - x : edges - 1].sum(), v[edges - x : edges - 1].sum()
            away, away_variance = mu[edges - 2], v[edges - 2]
        last, last_variance = _retries(away, away_variance, q if edges > 1 or blocked[i] else 0.0)
        total += (mean + last) / 2
        spread += (variance + last_variance) / 2 + (mean + last) ** 2 / 4
    return total, spread


@inlined
def _any_child(vertices: int, n: int, children: int) -> float:
    """The chance that some child flips one of so many vertices."""
    return -math.expm1(children * math.log1p(-vertices / n)) if vertices < n else 1.0


@inlined
def _wait(chance: float) -> tuple[float, float]:
    return 1 / chance, (1 - chance) / chance**2


@kernel
def _generic(
    length: np.ndarray, position: np.ndarray, blocked: np.ndarray, n: int, children: int
) -> tuple[float, float]:
    total, spread, isolated = 0.0, 0.0, n
    for i in range(len(length)):
        edges, x = length[i], position[i]
        leaves = 2 if edges == 1 and not blocked[i] else 1
        isolated -= leaves * (x == 1)
        hold, hold_variance = _wait(2 * _any_child(isolated + 2, n, children) / (isolated + 2))
        moments = np.zeros((2, 2))  # of the way to a leaf's edge: from x, and from the next edge
        for row in range(2):
            origin = min(2, edges) if row else x
            if not blocked[i]:
                steps, variance = _ruin(origin - 1.0, edges - 1.0)
                moments[row] = steps * hold, steps * hold_variance + variance * hold**2
                continue
            # As for tailored offspring: μ(d + 1) = μ(d) + 2h and v(d + 1) = v(d) + 2(μ(d) + h)² +
            # 2·Var h, where h is the wait for a step.
            mu, v = _wait(_any_child(isolated + 1, n, children) / (isolated + 1))
            for d in np.arange(edges - origin, edges - 1.0):
                squares = mu * mu + 2 * mu * hold * d + hold**2 * (4 * d * d - 1) / 3
                moments[row, 0] += mu + 2 * d * hold
                moments[row, 1] += v + 2 * d * (hold_variance + squares)
        done = _any_child(leaves, n, children)
        pushed = (1 - done) * _any_child(isolated + 1, n - 1, children) / (isolated + 1)
        failures = pushed / done if edges > 1 else 0.0
        stay, stay_variance = _wait(done * (1 + failures))
        trip, trip_variance = stay + moments[1, 0], stay_variance + moments[1, 1]
        mean = moments[0, 0] + stay + failures * trip
        variance = stay_variance + failures * (trip_variance + (1 + failures) * trip**2)
        total += mean / 2
        spread += (moments[0, 1] + variance) / 2 + mean**2 / 4
    return total, spread
