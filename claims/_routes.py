"""The routes to a runtime as functions of a grid point, and the claims that use them."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from boundcheck import Agreement, Claim
from claims._grids import Grid
from simulators.algorithms import Algorithm
from simulators.graphs.families import member
from simulators.graphs.graph import Graph
from simulators.graphs.orders import in_order
from simulators.routes import distribution, exact, fast, literal, reduction


def ordered(graph: str, order: str, start: int) -> Graph:
    """A bound for every traversal covers each one, so a random order is drawn once and kept."""
    return in_order(member(graph).build(), order, start=start, rng=np.random.default_rng(0))


@functools.lru_cache(maxsize=256)
def walks(graph: str, order: str, start: int) -> reduction.Walks:
    return reduction.walks(ordered(graph, order, start))


@functools.cache
def solved(graph: str, order: str, start: int, algorithm: str, lam: int) -> exact.Exact:
    return exact.solve(walks(graph, order, start), Algorithm(algorithm, lam))


def mean(graph: str, order: str, start: int, algorithm: str, lam: int) -> float:
    return solved(graph, order, start, algorithm, lam).mean


def variance(graph: str, order: str, start: int, algorithm: str, lam: int) -> float:
    return solved(graph, order, start, algorithm, lam).variance


def sample(
    graph: str, order: str, start: int, algorithm: str, lam: int, *, runs: int,
    rng: np.random.Generator,
) -> np.ndarray:  # fmt: skip
    return fast.sample(walks(graph, order, start), Algorithm(algorithm, lam), runs, rng=rng)


def sample_literal(
    graph: str, order: str, start: int, algorithm: str, lam: int, *, runs: int,
    rng: np.random.Generator,
) -> np.ndarray:  # fmt: skip
    return literal.run(
        ordered(graph, order, start), Algorithm(algorithm, lam), runs, rng=rng
    ).evaluations


def cdf(
    times: np.ndarray, graph: str, order: str, start: int, algorithm: str, lam: int
) -> np.ndarray:
    return distribution.cdf(walks(graph, order, start), Algorithm(algorithm, lam), times)


def agreement(*grids: Grid) -> Agreement:
    """The pseudocode itself must follow the exact law on the smallest graph of each ray."""
    smallest = [points[0] for grid in grids for points in grid("quick").values()]
    return Agreement(simulator=sample_literal, cdf=cdf, grid=smallest)


def runtime(*, grid: Grid, **declared: Any) -> Claim:
    """A claim about the expected number of evaluations."""
    return Claim(
        grid=grid, exact=mean, variance=variance, simulator=sample, runs=400,
        agreement=agreement(grid), quantity="expected evaluations", **declared,
    )  # fmt: skip


def speed_up(*, grid: Grid, rival: Callable[..., float] | dict[str, Any], **declared: Any) -> Claim:
    """A claim about the rival's expected evaluations over those of the grid's own setting.

    The rival is the same setting with some parameters changed, or a function of the setting.
    """

    def ratio(graph: str, order: str, start: int, algorithm: str, lam: int) -> float:
        own = dict[str, Any](graph=graph, order=order, start=start, algorithm=algorithm, lam=lam)
        return (rival(**own) if callable(rival) else mean(**own | rival)) / mean(**own)

    def rivals(profile: str) -> dict[str, list[dict[str, Any]]]:
        rays = {} if callable(rival) else grid(profile)
        return {name: [p | rival for p in points] for name, points in rays.items()}  # type: ignore[operator]

    return Claim(grid=grid, exact=ratio, agreement=agreement(grid, rivals), **declared)
