"""Insertion orders. Each holds every edge; the traversals finish one component before the next.

bfs        each vertex in turn adds all its remaining edges
dfs        goes to an unvisited neighbour whenever there is one; the edges that close cycles come on
           the way back. This is the paper's DFS.
dfs-scan   adds each edge when the scan of the neighbours meets it
traversal  adds a uniformly chosen edge among those that touch the component so far
random     a uniform permutation
given      the graph's own order

Neighbours are taken in index order, except that `dfs` first tries the graph's `successor`.
"""

import numpy as np

from simulators.compiled import kernel
from simulators.graphs.graph import Graph
from simulators.option_names import ORDERS

_NO_SUCCESSOR = np.empty(0, np.int32)


def in_order(
    graph: Graph, order: str, *, start: int = 0, rng: np.random.Generator | None = None
) -> Graph:
    """The same graph with its edges in insertion order. `traversal` and `random` need `rng`."""
    if order not in ORDERS:
        raise ValueError(f"unknown order {order!r}; use one of {', '.join(ORDERS)}")
    if not 0 <= start < max(graph.n, 1):
        raise ValueError(f"the start vertex must be from 0 to {graph.n - 1}, not {start}")
    if order == "given":
        return graph
    if order == "bfs":
        edges = _bfs(*graph.adjacency, start)
    elif order == "dfs":
        successor = _NO_SUCCESSOR if graph.successor is None else graph.successor
        edges = _dfs(*graph.adjacency, start, successor, False)
    elif order == "dfs-scan":
        edges = _dfs(*graph.adjacency, start, _NO_SUCCESSOR, True)
    elif rng is None:
        raise ValueError(f"the order {order!r} needs a random generator")
    elif order == "traversal":
        edges = _traversal(*graph.adjacency, start, rng.random(graph.m))
    else:
        edges = graph.edges[rng.permutation(graph.m)]
    return Graph(graph.n, edges)


@kernel
def _bfs(offsets: np.ndarray, neighbours: np.ndarray, start: int) -> np.ndarray:
    n = len(offsets) - 1
    edges = np.empty((len(neighbours) // 2, 2), np.int32)
    queued, done, queue = np.zeros(n, np.bool_), np.zeros(n, np.bool_), np.empty(n, np.int32)
    m, head, tail = 0, 0, 0
    for r in range(n):
        root = (start + r) % n
        if not queued[root]:
            queued[root], queue[tail] = True, root
            tail += 1
        while head < tail:
            v = queue[head]
            head += 1
            done[v] = True
            for i in range(offsets[v], offsets[v + 1]):
                w = neighbours[i]
                if not done[w]:
                    edges[m, 0], edges[m, 1] = v, w
                    m += 1
                if not queued[w]:
                    queued[w], queue[tail] = True, w
                    tail += 1
    return edges


@kernel
def _dfs(
    offsets: np.ndarray, neighbours: np.ndarray, start: int, successor: np.ndarray, eager: bool
) -> np.ndarray:
    n = len(offsets) - 1
    edges = np.empty((len(neighbours) // 2, 2), np.int32)
    depth, stack, scan = np.full(n, -1, np.int32), np.empty(n, np.int32), offsets.copy()
    m = 0
    for r in range(n):
        root = (start + r) % n
        if depth[root] >= 0:
            continue
        top = 0
        depth[root], stack[0] = 0, root
        while top >= 0:
            v = stack[top]
            if len(successor) and depth[successor[v]] < 0:
                w = successor[v]
            elif scan[v] < offsets[v + 1]:
                w = neighbours[scan[v]]
                scan[v] += 1
            else:
                if not eager:
                    for i in range(offsets[v], offsets[v + 1]):
                        if depth[neighbours[i]] < top - 1:
                            edges[m, 0], edges[m, 1] = v, neighbours[i]
                            m += 1
                top -= 1
                continue
            # A visited neighbour that lies above the parent is an ancestor: its edge closes a cycle.
            if depth[w] < 0 or (eager and depth[w] < top - 1):
                edges[m, 0], edges[m, 1] = v, w
                m += 1
            if depth[w] < 0:
                top += 1
                depth[w], stack[top] = top, w
    return edges


@kernel
def _traversal(
    offsets: np.ndarray, neighbours: np.ndarray, start: int, uniform: np.ndarray
) -> np.ndarray:
    """Rows m…end−1 of `edges` are the frontier: edges that touch the component, not yet added."""
    n = len(offsets) - 1
    edges = np.empty((len(neighbours) // 2, 2), np.int32)
    reached = np.zeros(n, np.bool_)
    m, end = 0, 0
    for r in range(n):
        v = (start + r) % n
        while True:
            if not reached[v]:
                reached[v] = True
                for i in range(offsets[v], offsets[v + 1]):
                    if not reached[neighbours[i]]:
                        edges[end, 0], edges[end, 1] = v, neighbours[i]
                        end += 1
            if m == end:
                break
            pick = m + int(uniform[m] * (end - m))
            for side in range(2):
                edges[m, side], edges[pick, side] = edges[pick, side], edges[m, side]
            v = edges[m, 1]
            m += 1
    return edges
