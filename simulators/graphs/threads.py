"""Threads: the components that the vertices of degree 2 form. Conflicts walk along them.

S = n + Σ c², over the threads' numbers of vertices c. An isolated vertex takes no part in any
repair, so it does not count towards that n.
"""

import numpy as np

from simulators.compiled import kernel
from simulators.graphs.graph import Graph


def thread_sum(graph: Graph) -> int:
    """S."""
    return int(_thread_sum(*graph.adjacency))


@kernel
def _thread_sum(offsets: np.ndarray, neighbours: np.ndarray) -> int:
    degree = offsets[1:] - offsets[:-1]
    unseen = degree == 2
    total = (degree > 0).sum()
    for first in range(len(degree)):
        if not unseen[first]:
            continue
        unseen[first], size = False, 1
        for side in range(2):
            v = neighbours[offsets[first] + side]
            while unseen[v]:
                unseen[v] = False
                size += 1
                one, other = neighbours[offsets[v]], neighbours[offsets[v] + 1]
                v = one if unseen[one] else other
        total += size * size
    return total
