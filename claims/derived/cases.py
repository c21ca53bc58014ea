"""The small graphs and orders to which the lemmas are held."""

import functools
import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from claims.derived.threads import Edges, traps, traversals
from claims.support.cases import drawn
from claims.support.grids import Point
from simulators.graphs import lengths
from simulators.graphs.families import member
from simulators.graphs.graph import Graph, from_edges

# All connected bipartite graphs up to the first number of vertices, and all trees up to the second.
SMALL = {"quick": (6, 8), "nightly": (7, 10)}
COLOURED = {"quick": (6, 8), "nightly": (8, 9)}  # where all 2ⁿ colourings are gone through
SOLVED = {"quick": (6, 7), "nightly": (7, 8)}  # where their chain is solved for every traversal
LARGEST = {"quick": 10, "nightly": 13}  # vertices of a path, a depth-k star or Theorem 6's tree


def edges_of(graph: Graph) -> Edges:
    return tuple(map(tuple, graph.edges.tolist()))


@functools.cache
def graphs(vertices: int, tree_vertices: int) -> list[Graph]:
    from simulators.graphs import small_graphs  # and with it networkx, which is slow to import

    return list(small_graphs.up_to(vertices, tree_vertices))


def at_random(orders: Sequence[str], rng: np.random.Generator) -> Iterator[Point]:
    for point in drawn(rng, orders):
        yield point | {"edges": tuple(map(tuple, point["edges"].tolist()))}


def _traversed(graph: Graph, levels: dict[int, int] | None = None, **more: int) -> list[Point]:
    sizes = {"n": graph.n, "m": graph.m} | more
    return [sizes | {"edges": order} for order in traversals(edges_of(graph), levels)]


@functools.cache
def every_traversal(profile: str) -> list[Point]:
    small = graphs(*SMALL[profile])
    return [p for g in small for p in _traversed(g, ell=lengths.longest_path(g).value)]


def solvable(profile: str) -> list[Point]:
    vertices, tree_vertices = SOLVED[profile]
    return [
        {name: point[name] for name in ("n", "m", "edges")}
        for point in every_traversal(profile)
        if point["n"] <= (tree_vertices if point["m"] < point["n"] else vertices)
    ]


@functools.cache
def every_bfs(profile: str) -> list[Point]:
    import networkx as nx

    return [
        point
        for graph in graphs(*SMALL[profile])
        for _, levels in nx.all_pairs_shortest_path_length(nx.Graph(edges_of(graph)))
        for point in _traversed(graph, levels, diam=lengths.diameter(graph).value)
    ]


def paths(profile: str) -> Iterator[Point]:
    for n in range(2, LARGEST[profile] + 1):
        yield from _traversed(member(f"path:{n}").build())


def depth_stars(profile: str) -> Iterator[Point]:
    for n in range(4, LARGEST[profile] + 1):
        for k in range(1, (n - 1) // 3 + 1):
            if (n - 1) % k == 0:
                yield from _traversed(member(f"depth-star:{k},{(n - 1) // k}").build(), k=k)


def with_a_new_leaf(profile: str) -> Iterator[Point]:
    """Each small graph once for each leaf, whose edge comes last. One more vertex is isolated."""
    for graph in graphs(*COLOURED[profile]):
        edges, degree = edges_of(graph), np.bincount(graph.edges.ravel())
        for i, edge in enumerate(edges):
            for u, v in itertools.permutations(edge):
                if degree[v] == 1:
                    yield {"n": graph.n + 1, "edges": (*edges[:i], *edges[i + 1 :], (u, v))}


def _shuffled(graph: Graph, count: int) -> Iterator[Edges]:
    rng = np.random.default_rng(0)
    return (edges_of(from_edges(rng.permutation(graph.edges))) for _ in range(count))


def any_order(profile: str) -> Iterator[Point]:
    """Of 21 orders of each small graph, one for each number of traps."""
    for graph in [*graphs(SMALL[profile][0], 7), tree(3)]:
        orders = [edges_of(graph), *_shuffled(graph, 20)]
        for t, order in sorted({traps(order): order for order in orders}.items()):
            yield {"n": graph.n, "t": t, "edges": order}


def tree(j: int) -> Graph:
    """Theorem 6's, in the worst order: edges 2i and 2i + 1 go to leaves, and 2j + i to the root."""
    return member(f"thm6-tree:{j}").build()


def tree_orders(profile: str) -> Iterator[Point]:
    """All orders for up to two children of the root, and 200 random ones for each larger tree."""
    for j in range(1, LARGEST[profile]):
        edges = edges_of(tree(j))
        for order in itertools.permutations(edges) if j <= 2 else _shuffled(tree(j), 200):
            times = np.array([[order.index(edge) for edge in edges]])
            yield {"n": 3 * j + 1, "b": int(late_root_edges(times)[0]), "edges": order}


def late_root_edges(times: np.ndarray) -> np.ndarray:
    """Those that come after both their child's other edges. A row has each edge's time in `tree`."""
    j = times.shape[1] // 3
    return (times[:, 2 * j :] > times[:, : 2 * j].reshape(-1, j, 2).max(axis=2)).sum(axis=1)
