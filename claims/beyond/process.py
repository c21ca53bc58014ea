"""The wider process at a grid point: its graph, its exact values and its runs."""

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from claims.support.classes import Class
from claims.support.grids import Point
from claims.support.routes import Insertion, built, ordered, walks
from simulators.algorithms import Algorithm
from simulators.graphs.families import member
from simulators.graphs.graph import Graph, from_edges
from simulators.routes import all_colourings, exact, literal
from simulators.routes.outcomes import Exact

Edges = Sequence[Sequence[int]]


def point(graphs: Class, n: int, order: str = "bfs") -> Point:
    """The member with about n vertices."""
    source = graphs.source(n)
    return {"graph": source, "order": order, "n": member(source).n, "m": member(source).m}


def algorithm_at(point: Point) -> Algorithm:
    return _algorithm(
        point["algorithm"], point.get("lam", 1), point.get("k", 2), point.get("topology")
    )


@functools.cache
def _algorithm(name: str, lam: int, colours: int, topology: str | None) -> Algorithm:
    return Algorithm(name, lam, colours, built(topology) if topology else None)


def graph_at(point: Point) -> Graph:
    if "edges" in point:
        return from_edges(point["edges"])
    return ordered(Insertion(point["graph"], point["order"]))


def by_chain(point: Point) -> Exact:
    return _by_chain(tuple(map(tuple, graph_at(point).edges.tolist())), algorithm_at(point))


@functools.lru_cache
def _by_chain(edges: Edges, algorithm: Algorithm) -> Exact:
    return all_colourings.moments(from_edges(edges), algorithm)


def by_walks(point: Point) -> Exact:
    return exact.solve(walks(Insertion(point["graph"], point["order"])), algorithm_at(point))


def evaluations(
    *, runs: int, rng: np.random.Generator, budget: float = math.inf, **point: Any
) -> np.ndarray:
    return literal.run(
        graph_at(point), algorithm_at(point), runs, rng=rng, budget=budget
    ).evaluations


def means(solve: Callable[[Point], Exact]) -> dict[str, Any]:
    """A claim's fields: the exact mean decides, and runs of the pseudocode must agree with it."""
    return {
        "exact": lambda **point: solve(point).mean,
        "variance": lambda **point: solve(point).variance,
        "simulator": evaluations,
        "quantity": "expected evaluations",
        "ours": True,
    }
