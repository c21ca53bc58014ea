"""The routes to a runtime as functions of a setting, and the claims that use them."""

import dataclasses
import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from boundcheck import Agreement, Claim
from claims._grids import Grid, Point
from simulators.algorithms import Algorithm
from simulators.graphs.families import member
from simulators.graphs.graph import Graph
from simulators.graphs.orders import in_order
from simulators.routes import distribution, exact, fast, literal, reduction

T = TypeVar("T")


@dataclass(frozen=True)
class Insertion:
    """A member of a family, and the order in which its edges arrive."""

    graph: str
    order: str
    start: int = 0


@dataclass(frozen=True)
class Setting:
    """All that a runtime depends on."""

    insertion: Insertion
    algorithm: Algorithm

    @classmethod
    def at(cls, point: Point) -> "Setting":
        insertion = Insertion(point["graph"], point["order"], point["start"])
        return cls(insertion, Algorithm(point["algorithm"], point["lam"]))

    def run_by(self, algorithm: str, lam: int = 1) -> "Setting":
        return Setting(self.insertion, Algorithm(algorithm, lam))

    def under(self, order: str) -> "Setting":
        return Setting(dataclasses.replace(self.insertion, order=order), self.algorithm)


def of_point(route: Callable[[Setting], T]) -> Callable[..., T]:
    """A function of a setting as a claim calls it: with the parameters of a grid point."""
    return lambda **point: route(Setting.at(point))


def simulator(route: Callable[..., np.ndarray]) -> Callable[..., np.ndarray]:
    """Likewise for a function of a setting, a number of runs and a generator."""
    return lambda *, runs, rng, **point: route(Setting.at(point), runs, rng)


def ordered(insertion: Insertion) -> Graph:
    """A bound for every traversal covers each one, so a random order is drawn once and kept."""
    graph = member(insertion.graph).build()
    return in_order(graph, insertion.order, start=insertion.start, rng=np.random.default_rng(0))


@functools.lru_cache(maxsize=256)
def walks(insertion: Insertion) -> reduction.Walks:
    return reduction.walks(ordered(insertion))


@functools.cache
def solved(setting: Setting) -> exact.Exact:
    return exact.solve(walks(setting.insertion), setting.algorithm)


def mean(setting: Setting) -> float:
    return solved(setting).mean


def variance(setting: Setting) -> float:
    return solved(setting).variance


def sample(setting: Setting, runs: int, rng: np.random.Generator) -> np.ndarray:
    return fast.sample(walks(setting.insertion), setting.algorithm, runs, rng=rng)


def sample_literal(setting: Setting, runs: int, rng: np.random.Generator) -> np.ndarray:
    return literal.run(ordered(setting.insertion), setting.algorithm, runs, rng=rng).evaluations


def cdf(times: np.ndarray, **point: Any) -> np.ndarray:
    setting = Setting.at(point)
    return distribution.cdf(walks(setting.insertion), setting.algorithm, times)


RUNTIME: dict[str, Any] = {
    "exact": of_point(mean),
    "variance": of_point(variance),
    "simulator": simulator(sample),
    "quantity": "expected evaluations",
}


def agreement(points: list[Point]) -> Agreement:
    """The pseudocode itself must follow the exact law at these points."""
    return Agreement(simulator=simulator(sample_literal), cdf=cdf, grid=points)


def smallest(grid: Grid) -> list[Point]:
    return [points[0] for points in grid("quick").values()]


def runtime(*, grid: Grid, **declared: Any) -> Claim:
    """A claim about the expected number of evaluations."""
    return Claim(grid=grid, runs=400, agreement=agreement(smallest(grid)), **RUNTIME, **declared)


def speed_up(*, grid: Grid, rival: Callable[[Setting], float] | Point, **declared: Any) -> Claim:
    """A claim about the rival's expected evaluations over those of the grid's own setting.

    The rival is the same point with some parameters changed, or a function of the setting.
    """

    def ratio(**point: Any) -> float:
        own = Setting.at(point)
        return (rival(own) if callable(rival) else mean(Setting.at(point | rival))) / mean(own)

    checked = smallest(grid)
    if not callable(rival):
        checked += [point | rival for point in checked]
    return Claim(grid=grid, exact=ratio, agreement=agreement(checked), **declared)
