"""The graphs, starts and orders among which counterexamples are looked for."""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from claims.support.grids import EVERY_TRAVERSAL, TRAVERSALS, Point
from claims.support.recipes import measures
from simulators.graphs import lengths
from simulators.graphs.families import random_bipartite, random_tree
from simulators.graphs.graph import Graph, from_edges
from simulators.graphs.orders import in_order
from simulators.graphs.threads import thread_sum
from simulators.routes import reduction

EVERY_GRAPH_AND_TREE = {"quick": (7, 12), "nightly": (9, 14)}  # up to so many vertices
DRAWN = 100  # graphs, and as many trees, that a search gets on each night of a history


@dataclass(frozen=True)
class MeasuredGraph:
    graph: Graph
    diam: int
    ell: int
    thread_sum: int

    @classmethod
    def of(cls, graph: Graph) -> "MeasuredGraph":
        diameter, longest = lengths.diameter(graph), lengths.longest_path(graph)
        assert diameter.exact and longest.exact, "an upper bound would make the check lenient"
        return cls(graph, diameter.value, longest.value, thread_sum(graph))

    def point(self, order: str, start: int, ordered: Graph) -> Point:
        sizes = measures(ordered.n, ordered.m, self.diam, self.ell, order)
        return sizes | {
            "S": self.thread_sum,
            "order": order,
            "start": start,
            "edges": ordered.edges,
        }


@functools.cache
def candidates(profile: str) -> list[MeasuredGraph]:
    from simulators.graphs import small_graphs  # and with it networkx, which is slow to import

    graphs = list(small_graphs.up_to(*EVERY_GRAPH_AND_TREE[profile]))
    graphs += [random_bipartite(16, m, seed=m).build() for m in range(16, 40, 2)]
    graphs += [random_tree(n, seed=n).build() for n in range(16, 40, 2)]
    return list(map(MeasuredGraph.of, graphs))


def small(profile: str) -> list[Point]:
    """Every candidate from every start. Cases with the same order, measures and walks count once."""
    return _distinct(profile)[0]


def small_pairs(profile: str) -> list[Point]:
    """Likewise under BFS with sorted neighbours, but their walks under DFS must be the same too."""
    return _distinct(profile)[1]


@functools.cache
def _distinct(profile: str) -> tuple[list[Point], list[Point]]:
    """Built once for all searches. A point's `walks` is a key to all that its runtimes depend on."""
    rng, cases, pairs = np.random.default_rng(0), dict[tuple, Point](), dict[tuple, Point]()
    for candidate in candidates(profile):
        graph = candidate.graph
        sizes = graph.n, graph.m, candidate.diam, candidate.ell, candidate.thread_sum
        for start in range(graph.n):
            found = {}
            for order, neighbours in _ways(graph, profile):
                ordered = in_order(graph, order, start=start, neighbours=neighbours, rng=rng)
                walks = _walks_key(ordered)
                found[order, neighbours] = ordered, walks
                if (order, sizes, walks) not in cases:
                    point = candidate.point(order, start, ordered)
                    cases[order, sizes, walks] = point | {"walks": walks}
            (ordered, bfs), (_, dfs) = found["bfs", "sorted"], found["dfs", "sorted"]
            if (graph.m, bfs, dfs) not in pairs:
                pairs[graph.m, bfs, dfs] = candidate.point("bfs", start, ordered)
    return list(cases.values()), list(pairs.values())


def _ways(graph: Graph, profile: str) -> Iterator[tuple[str, str]]:
    """(order, neighbours). On a tree, no edge closes a cycle and the variants of a search agree."""
    is_tree = graph.m < graph.n
    for order in TRAVERSALS if is_tree else EVERY_TRAVERSAL:
        yield order, "sorted"
        if order != "traversal" and (profile == "nightly" or graph.n <= 9 or not is_tree):
            yield order, "shuffled"


def _walks_key(ordered: Graph) -> bytes:
    """Under a traversal each walk starts at a leaf, so its length and its far end describe it."""
    walks = reduction.walks(ordered)
    return np.sort(2 * walks.length + walks.blocked).tobytes()


def drawn(rng: np.random.Generator, orders: Sequence[str]) -> Iterator[Point]:
    """Random graphs and trees, each from a random start with shuffled neighbours, in every order."""
    for _ in range(DRAWN):
        seed, n = int(rng.integers(2**62)), int(rng.integers(10, 17))
        tree = random_tree(int(rng.integers(15, 200)), seed)
        for member in (tree, random_bipartite(n, int(rng.integers(n, 2 * n)), seed)):
            measured = MeasuredGraph.of(member.build())
            for order in orders:
                start = int(rng.integers(member.n))
                ordered = in_order(
                    measured.graph, order, start=start, neighbours="shuffled", rng=rng
                )
                yield measured.point(order, start, ordered)


def grown(choose: Callable[[int], int], orders: Iterable[str]) -> Point:
    """One larger case, made from the choices of a guided search."""
    graph, orders = _grown_graph(choose), tuple(orders)
    order, start = orders[choose(len(orders))], choose(graph.n)
    rng = np.random.default_rng(choose(64))
    neighbours = "shuffled" if choose(2) else "sorted"
    ordered = in_order(graph, order, start=start, neighbours=neighbours, rng=rng)
    return MeasuredGraph.of(graph).point(order, start, ordered)


def _grown_graph(choose: Callable[[int], int]) -> Graph:
    """A tree in which a vertex often prolongs a thread; if it is small, with a few more edges."""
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
