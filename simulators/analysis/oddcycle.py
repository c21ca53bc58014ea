"""The evidence that a graph has no proper 2-colouring: a loop or an odd cycle."""

from collections.abc import Hashable, Sequence

import numpy as np

from boundcheck.tables.messages import counted, quoted
from simulators.compiled import kernel
from simulators.files.named import NamedGraph

_SHOWN = 200  # vertices of a cycle in the message


class NotBipartiteError(ValueError):
    """A ValueError for a graph that has no proper 2-colouring.

    message  What was found.
    cycle    The names of the vertices of an odd cycle, in order; for a loop, its one vertex.

    >>> from simulators import analyse
    >>> try:
    ...     analyse([("a", "b"), ("b", "c"), ("c", "a")])
    ... except NotBipartiteError as error:
    ...     sorted(error.cycle)
    ['a', 'b', 'c']
    """

    def __init__(self, message: str, cycle: Sequence[Hashable] = ()) -> None:
        super().__init__(message)
        self.cycle = list(cycle)


def require_colourable(named: NamedGraph, colours: int) -> None:
    """With more than two colours, where the question is NP-hard, only a loop is refused."""
    graph = named.graph
    cycle = list(named.loops[:1]) or (_odd_cycle(*graph.adjacency).tolist() if colours == 2 else [])
    if not cycle:
        return
    labels = [_shown(named.label(v)) for v in cycle[:_SHOWN]]
    sizes = [counted(graph.n, "vertex", "vertices"), counted(graph.m, "edge")]
    if named.loops:
        sizes.append(counted(len(named.loops), "loop"))
        evidence = f"vertex {labels[0]} has a loop"
    else:
        closed = [*labels, "…", labels[0]] if len(cycle) > _SHOWN else [*labels, labels[0]]
        evidence = f"odd cycle of length {len(cycle):,}: {' - '.join(closed)}"
    sizes.append(counted(graph.components, "component"))
    fault = "not bipartite" if colours == 2 else "no proper colouring"
    message = f"{fault} ({', '.join(sizes)}): {evidence}"
    if named.hint:
        message += f"; {named.hint}"
    raise NotBipartiteError(message, [named.name(v) for v in cycle])


def _shown(label: str) -> str:
    return label if label.isalnum() and len(label) < 60 else quoted(label)


@kernel
def _odd_cycle(offsets: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """Breadth first: an edge within a level closes an odd cycle through the common ancestor."""
    n = len(offsets) - 1
    depth, parent, queue = np.full(n, -1, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    for root in range(n):
        if depth[root] >= 0:
            continue
        depth[root], queue[0] = 0, root
        head, tail = 0, 1
        while head < tail:
            v = queue[head]
            head += 1
            for i in range(offsets[v], offsets[v + 1]):
                w = neighbours[i]
                if depth[w] < 0:
                    depth[w], parent[w], queue[tail] = depth[v] + 1, v, w
                    tail += 1
                elif depth[w] == depth[v]:
                    half, a, b = 0, v, w
                    while a != b:
                        half, a, b = half + 1, parent[a], parent[b]
                    queue[0] = a
                    for j in range(half):
                        queue[half - j], queue[half + 1 + j] = v, w
                        v, w = parent[v], parent[w]
                    return queue[: 2 * half + 1]
    return queue[:0]
