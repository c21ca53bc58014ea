"""Where the vertices of a small graph go, as complex numbers. No step is random.

Stress majorization makes distances in the plane follow those in the graph. networkx's Kamada–Kawai
layout has the same aim, but its optimiser takes seconds when other processes hold the cores.
"""

from collections.abc import Sequence

import networkx as nx
import numpy as np

DENSE = 1.7  # edges per vertex
_ROUNDS = 400
_SETTLED = 1e-4  # of an edge's length


def place(pairs: Sequence[tuple[str, str]]) -> dict[str, complex]:
    graph = nx.Graph(pairs)
    if len(pairs) > DENSE * len(graph) and nx.is_connected(graph) and nx.is_bipartite(graph):
        # Vertices with the same neighbours would crowd together, so each side gets a row.
        side = nx.bipartite.color(graph)
        rows = [[vertex for vertex in graph if side[vertex] == row] for row in (0, 1)]
        return {v: (i + 0.5) / len(row) + 0.4j * side[v] for row in rows for i, v in enumerate(row)}
    # Round a circle in depth-first order, a tree or a cycle starts with no edges crossing.
    order = list(nx.dfs_preorder_nodes(graph))
    distance = nx.floyd_warshall_numpy(graph, order)
    apart = np.isinf(distance)
    distance[apart] = distance[~apart].max() + 1
    return dict(zip(order, _lying(_relaxed(distance)).tolist(), strict=True))


def _relaxed(distance: np.ndarray) -> np.ndarray:
    """Each vertex moves towards the mean of where the others would have it, weighted by 1/d²."""
    count = len(distance)
    weight = 1 / np.maximum(distance, 1) ** 2
    z = distance.max() / 2 * np.exp(2j * np.pi * np.arange(count) / count)
    for _ in range(_ROUNDS):
        offset = z[:, None] - z
        wanted = z + distance * offset / np.maximum(abs(offset), 1e-9)
        before, z = z, (weight * wanted).sum(axis=1) / weight.sum(axis=1)
        if abs(z - before).max() < _SETTLED:
            break
    return z


def _lying(z: np.ndarray) -> np.ndarray:
    """Turned so that the long direction, if there is one, is horizontal."""
    z = z - z.mean()
    moment = (z * z).sum()
    if abs(moment) > 0.01 * (abs(z) ** 2).sum():
        return z * np.exp(-0.5j * np.angle(moment))
    return z * np.exp(-1j * np.angle(z[-1] - z[0]))
