"""Every small 3-colourable graph under every BFS: can RLS get stuck with three colours?

A run may start in any colouring, so each proper one of the graph so far has a positive chance. And
the first edges of a BFS are a BFS of the graph that they form. So it is enough to ask about the last
edge: is there a colouring whose one conflict is on an edge that some BFS inserts last, and from which
no proper colouring can be reached? A BFS here is `bfs`, from any start and with each vertex's
neighbours in any order.
"""

import functools
import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from simulators.graphs.graph import Graph, from_edges
from simulators.routes.dead_ends import MAX_STATES, is_dead_end
from simulators.routes.literal import Inserted

if TYPE_CHECKING:
    import networkx as nx

ATLAS = 7  # networkx lists all graphs up to so many vertices
Edge = frozenset[int]


@functools.cache
def atlas(n: int) -> "list[nx.Graph]":
    """All graphs on n vertices, connected or not."""
    import networkx as nx  # slow to import

    return [graph for graph in nx.graph_atlas_g() if len(graph) == n]


def graphs(n: int, most_edges: int) -> Iterator[Graph]:
    """All connected ones. Past the atlas some repeat: each has a last vertex of least degree."""
    if n > ATLAS + 1:
        raise ValueError(f"the search stops at {ATLAS + 1} vertices")
    for known in atlas(min(n, ATLAS)):
        additions: list[tuple[int, ...]] = [()]
        if n > ATLAS:
            additions = [
                new
                for degree in range(1, min(most_edges - known.size(), ATLAS) + 1)
                for new in itertools.combinations(known, degree)
                if all(len(known[v]) + (v in new) >= degree for v in known)
            ]
        for new in additions:
            graph = from_edges([*known.edges, *((v, ATLAS) for v in new)], n)
            if graph.m <= most_edges and graph.components == 1:
                yield graph


def can_trap(graph: Graph, *, generic: bool) -> bool:
    """Whether it is 3-colourable, and yet a run can get stuck at the last edge of a BFS."""
    colourings = _colourings(graph.n)
    clashes = colourings[:, graph.edges[:, 0]] == colourings[:, graph.edges[:, 1]]
    conflicts = clashes.sum(axis=1)
    if conflicts.all():
        return False
    offsets, neighbours = graph.adjacency
    lists = (
        offsets.astype(np.uint32),
        np.diff(offsets).astype(np.uint32),
        neighbours.astype(np.uint32),
    )
    states, edges = colourings[conflicts == 1], graph.edges[clashes[conflicts == 1].argmax(axis=1)]
    adjacent = np.zeros((graph.n, graph.n), bool)
    adjacent[*graph.edges.T] = adjacent[*graph.edges.T[::-1]] = True
    no_free_colour = (adjacent[edges] @ (states[:, :, None] == range(3))).all(axis=(1, 2))
    dead = {
        frozenset(edge.tolist())
        for state, edge in zip(states[no_free_colour], edges[no_free_colour], strict=True)
        if is_dead_end(state, edge.astype(np.int64), Inserted(*lists), 3, generic, MAX_STATES)
    }
    return bool(dead) and not dead.isdisjoint(last_edges(adjacent))


@functools.cache
def _colourings(n: int) -> np.ndarray:
    """With the colours numbered as they first appear."""
    every = itertools.product([0], *[range(3)] * (n - 1))
    return np.array([x for x in every if 2 not in x or 1 in x[: x.index(2)]], np.int8)


def last_edges(adjacent: np.ndarray) -> Iterator[Edge]:
    """Those that some BFS inserts last. They go from the last vertex in its queue that has any left."""
    around = [set(np.flatnonzero(row).tolist()) for row in adjacent]
    queues = [[v] for v in range(len(around))]
    while queues:
        queue = queues.pop()
        if new := next(filter(None, (around[v].difference(queue) for v in queue)), None):
            queues += ([*queue, w] for w in new)
            continue
        left = ((u, around[u].intersection(queue[i:])) for i, u in enumerate(queue))
        u, later = [(u, later) for u, later in left if later][-1]
        yield from (frozenset((u, w)) for w in later)
