"""Where counterexamples to the results on every bipartite graph are looked for."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from boundcheck import AtMost, Claim, Search
from claims._grids import TRAVERSALS, Point, measures
from simulators.algorithms import Algorithm
from simulators.graphs import lengths
from simulators.graphs.families import random_bipartite, random_tree
from simulators.graphs.graph import Graph, from_edges
from simulators.graphs.orders import in_order
from simulators.routes import exact, reduction

EVERY_GRAPH_AND_TREE = {"quick": (7, 12), "nightly": (9, 14)}  # up to so many vertices
SCOPE = "All small connected bipartite graphs and trees are searched, from every start."


def mean(n: int, edges: np.ndarray, algorithm: str, lam: int = 1) -> float:
    return exact.solve(reduction.walks(Graph(n, edges)), Algorithm(algorithm, lam)).mean


def searched(
    *,
    form: AtMost,
    algorithm: str | None = None,
    orders: Sequence[str] = TRAVERSALS,
    lambdas: Sequence[int] = (),
    exact: Callable[..., float] = mean,
    quantity: str = "expected evaluations",
    note: str = "",
    **declared: Any,
) -> Claim:
    """A claim that a bound holds on every graph, start and order that is tried."""
    shown = ("n", "m", *form.formula.names, "order", "start", "edges")
    named = {"algorithm": algorithm} if algorithm else {}
    settings: list[Point] = [named | {"lam": lam} for lam in lambdas] or [named]

    def case(point: Point, setting: Point) -> Point:
        return {name: point[name] for name in shown if name in point} | setting

    def cases(profile: str) -> Iterator[Point]:
        return (case(p, s) for p in _cases(profile) if p["order"] in orders for s in settings)

    def grow(choose: Callable[[int], int]) -> Point:
        graph, order = _grown(choose), orders[choose(len(orders))]
        rng = np.random.default_rng(choose(64))
        point = _point(graph, _lengths(graph), order, choose(graph.n), rng)
        return case(point, settings[choose(len(settings))])

    search, note = Search(cases=cases, grow=grow), f"{note} {SCOPE}".strip()
    return Claim(form=form, search=search, exact=exact, quantity=quantity, note=note, **declared)


@functools.cache
def _cases(profile: str) -> list[Point]:
    from simulators.graphs import small_graphs  # and with it networkx, which is slow to import

    graphs = list(small_graphs.up_to(*EVERY_GRAPH_AND_TREE[profile]))
    graphs += [random_bipartite(16, m, seed=m).build() for m in range(16, 40, 2)]
    graphs += [random_tree(n, seed=n).build() for n in range(16, 40, 2)]
    rng = np.random.default_rng(0)
    return [
        _point(graph, known, order, start, rng)
        for graph, known in zip(graphs, map(_lengths, graphs), strict=True)
        for start in range(graph.n)
        for order in TRAVERSALS
    ]


def _lengths(graph: Graph) -> tuple[int, int]:
    diameter, longest = lengths.diameter(graph), lengths.longest_path(graph)
    assert diameter.exact and longest.exact, "an upper bound would make the check lenient"
    return diameter.value, longest.value


def _point(
    graph: Graph, known: tuple[int, int], order: str, start: int, rng: np.random.Generator
) -> Point:
    edges = in_order(graph, order, start=start, rng=rng).edges
    return measures(graph.n, graph.m, *known, order) | {
        "order": order,
        "start": start,
        "edges": edges,
    }


def _grown(choose: Callable[[int], int]) -> Graph:
    """A tree in which a vertex often prolongs a chain; if it is small, with a few more edges."""
    extra = choose(4)
    n = 13 + choose(4 if extra else 32)
    sides, edges = [0], set()
    for v in range(1, n):
        parent = choose(v) if choose(2) else v - 1
        sides.append(1 - sides[parent])
        edges.add((parent, v))
    for _ in range(extra):
        u, v = sorted((choose(n), choose(n)))
        if sides[u] != sides[v]:
            edges.add((u, v))
    return from_edges(sorted(edges), n)
