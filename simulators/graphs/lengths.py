"""The diameter and the longest simple path ℓ, in edges; for several components, the largest.

Both are exact on forests and small graphs. Elsewhere they are upper bounds, and say so.
"""

from dataclasses import dataclass

import numpy as np

from simulators.compiled import kernel
from simulators.graphs.graph import Graph, joining

ALL_PAIRS_WORK = 3 * 10**8  # n·(n + m) up to which every vertex gets its own search
SUBSET_VERTICES = 20  # n up to which all 2ⁿ vertex sets are tried


@dataclass(frozen=True)
class Length:
    value: int
    exact: bool = True  # if not, an upper bound


def diameter(graph: Graph) -> Length:
    forest = graph.m == graph.n - graph.components
    all_pairs = not forest and graph.n * (graph.n + graph.m) <= ALL_PAIRS_WORK
    low, high, _ = _sweep(*graph.adjacency, all_pairs)
    return Length(low) if forest or all_pairs or low == high else Length(high, exact=False)


def longest_path(graph: Graph) -> Length:
    if graph.m == graph.n - graph.components:
        return diameter(graph)
    if graph.n <= SUBSET_VERTICES:
        return Length(_longest_path(*graph.adjacency))
    bipartite = joining(graph.n, graph.edges)[1]
    return Length(_sweep(*graph.adjacency, False)[2] if bipartite else graph.n - 1, exact=False)


def eccentricities(graph: Graph) -> np.ndarray:
    """Each vertex's distance from the farthest in its component."""
    depth, queue = np.full(graph.n, -1, np.int64), np.empty(graph.n, np.int64)
    return np.array([_search(*graph.adjacency, v, depth, queue)[1] for v in range(graph.n)])


@kernel
def _search(
    offsets: np.ndarray, neighbours: np.ndarray, root: int, depth: np.ndarray, queue: np.ndarray
) -> tuple[int, int, int]:
    """Breadth first: (vertices reached, eccentricity, vertices at odd depth).

    Leaves the vertices in `queue`, the farthest last, and `depth` at −1 as it found it.
    """
    queue[0], depth[root] = root, 0
    head, tail, odd = 0, 1, 0
    while head < tail:
        v = queue[head]
        head += 1
        odd += depth[v] % 2
        for i in range(offsets[v], offsets[v + 1]):
            w = neighbours[i]
            if depth[w] < 0:
                depth[w], queue[tail] = depth[v] + 1, w
                tail += 1
    eccentricity = depth[queue[tail - 1]]
    for i in range(tail):
        depth[queue[i]] = -1
    return tail, eccentricity, odd


@kernel
def _sweep(offsets: np.ndarray, neighbours: np.ndarray, all_pairs: bool) -> tuple[int, int, int]:
    """(lower bound on the diameter, upper bound on it, upper bound on ℓ if bipartite)."""
    n = len(offsets) - 1
    depth, queue = np.full(n, -1, np.int64), np.empty(n, np.int64)
    seen = np.zeros(n, np.bool_)
    low, high, path = 0, 0, 0
    for root in range(n):
        if seen[root] and not all_pairs:
            continue
        size, eccentricity, odd = _search(offsets, neighbours, root, depth, queue)
        if not all_pairs:
            for i in range(size):
                seen[queue[i]] = True
            high = max(high, min(2 * eccentricity, size - 1))
            path = max(path, min(2 * odd, 2 * (size - odd), size - 1))  # a path alternates sides
            eccentricity = _search(offsets, neighbours, queue[size - 1], depth, queue)[1]
        low = max(low, eccentricity)
    return low, high, path


@kernel
def _longest_path(offsets: np.ndarray, neighbours: np.ndarray) -> int:
    """ends[S] is the set of vertices at which a path through exactly S can end."""
    n = len(offsets) - 1
    ends = np.zeros(1 << n, np.int64)
    for v in range(n):
        ends[1 << v] = 1 << v
    best = 0
    for subset in range(1 << n):
        if ends[subset]:
            edges = -1
            for v in range(n):
                edges += subset >> v & 1
                if ends[subset] >> v & 1:
                    for i in range(offsets[v], offsets[v + 1]):
                        bit = 1 << neighbours[i]
                        if not subset & bit:
                            ends[subset | bit] |= bit
            best = max(best, edges)
    return best
