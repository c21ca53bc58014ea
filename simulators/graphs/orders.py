"""Insertion orders. Each holds every edge; the traversals finish one component before the next.

bfs        each vertex in turn adds all its remaining edges
bfs-tree   the same search, but the edges that close cycles wait until its tree is complete
dfs        goes to an unvisited neighbour whenever there is one; the edges that close cycles come on
           the way back. This is the paper's DFS.
dfs-scan   adds each edge when the scan of the neighbours meets it
traversal  adds a uniformly chosen edge among those that touch the component so far
random     a uniform permutation
given      the graph's own order
degeneracy vertex by vertex, each with its edges to earlier ones. A vertex of least degree comes last,
           and so on backwards, so that the most edges back are as few as in any such order.

The searches take each vertex's neighbours in one of three ways:

sorted     in index order, except that `dfs` first tries the graph's `successor`
rotated    in index order, but vertex v begins v places along its list, and wraps around
shuffled   in a uniformly random order
"""

import heapq

import numpy as np

from simulators.compiled import kernel
from simulators.graphs.graph import Graph
from simulators.option_names import BREADTH_FIRST, ORDERS, check_choice

NEIGHBOURS = ("sorted", "rotated", "shuffled")
_NO_SUCCESSOR = np.empty(0, np.int32)


def in_order(
    graph: Graph,
    order: str,
    *,
    start: int = 0,
    neighbours: str = "sorted",
    rng: np.random.Generator | None = None,
) -> Graph:
    """The same graph with its edges in insertion order. Whatever is random needs `rng`."""
    check_choice("order", order, ORDERS)
    if not 0 <= start < max(graph.n, 1):
        raise ValueError(f"the start vertex must be from 0 to {graph.n - 1}, not {start}")
    if order == "given":
        return graph
    if order == "random":
        edges = graph.edges[_needed(rng).permutation(graph.m)]
    elif order == "degeneracy":
        edges = _degeneracy(*graph.adjacency)
    elif order == "traversal":
        edges = _traversal(*graph.adjacency, start, _needed(rng).random(graph.m))
    elif order in BREADTH_FIRST:
        edges = _bfs(*_lists(graph, neighbours, rng), start, order == "bfs-tree")
    else:
        guide = graph.successor if (order, neighbours) == ("dfs", "sorted") else None
        successor = _NO_SUCCESSOR if guide is None else guide
        edges = _dfs(*_lists(graph, neighbours, rng), start, successor, order == "dfs-scan")
    return Graph(graph.n, edges)


def _needed(rng: np.random.Generator | None) -> np.random.Generator:
    if rng is None:
        raise ValueError("a random order needs a random generator")
    return rng


def _lists(
    graph: Graph, neighbours: str, rng: np.random.Generator | None
) -> tuple[np.ndarray, np.ndarray]:
    """`Graph.adjacency`, with each vertex's neighbours in the order in which a search takes them."""
    if neighbours not in NEIGHBOURS:
        raise ValueError(f"neighbours are {', '.join(NEIGHBOURS)}, not {neighbours!r}")
    offsets, listed = graph.adjacency
    if neighbours == "sorted":
        return offsets, listed
    degree = np.diff(offsets)
    owner = np.repeat(np.arange(graph.n, dtype=np.int32), degree)
    if neighbours == "shuffled":
        return offsets, listed[np.argsort(owner + _needed(rng).random(len(listed)) / 2)]
    first = offsets[owner]
    place = np.arange(len(listed), dtype=np.int32) - first
    return offsets, listed[first + (place + owner) % degree[owner]]


@kernel
def _bfs(offsets: np.ndarray, neighbours: np.ndarray, start: int, tree_first: bool) -> np.ndarray:
    """Edges that must wait are kept in the last rows of `edges`, from row `waiting` on."""
    n = len(offsets) - 1
    edges = np.empty((len(neighbours) // 2, 2), np.int32)
    queued, done, queue = np.zeros(n, np.bool_), np.zeros(n, np.bool_), np.empty(n, np.int32)
    m, head, tail = 0, 0, 0
    for r in range(n):
        root, waiting = (start + r) % n, len(edges)
        if queued[root]:
            continue
        queued[root], queue[tail] = True, root
        tail += 1
        while head < tail:
            v = queue[head]
            head += 1
            done[v] = True
            for i in range(offsets[v], offsets[v + 1]):
                w = neighbours[i]
                if done[w]:
                    continue
                if queued[w] and tree_first:
                    waiting -= 1
                    edges[waiting, 0], edges[waiting, 1] = v, w
                else:
                    edges[m, 0], edges[m, 1] = v, w
                    m += 1
                if not queued[w]:
                    queued[w], queue[tail] = True, w
                    tail += 1
        for i in range(waiting, len(edges)):
            edges[m, 0], edges[m, 1] = edges[i, 0], edges[i, 1]
            m += 1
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


@kernel
def _degeneracy(offsets: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """Matula and Beck's smallest-last order. Of equal degrees the highest vertex comes last."""
    n, m = len(offsets) - 1, len(neighbours) // 2
    edges, degree = np.empty((m, 2), np.int32), (offsets[1:] - offsets[:-1]).astype(np.int64)
    heap = [(degree[v], -v) for v in range(n)]
    heapq.heapify(heap)
    while m:
        v = -heapq.heappop(heap)[1]
        if degree[v] < 0:
            continue
        degree[v] = -1
        for w in neighbours[offsets[v] : offsets[v + 1]][::-1].astype(np.int64):
            if degree[w] >= 0:
                m -= 1
                edges[m, 0], edges[m, 1] = w, v
                degree[w] -= 1
                heapq.heappush(heap, (degree[w], -w))
    return edges
