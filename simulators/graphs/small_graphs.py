"""Every small connected bipartite graph and every small tree, once up to isomorphism."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from simulators.graphs.graph import Graph, from_edges


def up_to(vertices: int, tree_vertices: int) -> Iterator[Graph]:
    """All connected bipartite graphs of 2 to `vertices` vertices, then the larger trees."""
    for n in range(2, max(vertices, tree_vertices) + 1):
        graphs = _connected_bipartite(n) if n <= vertices else nx.nonisomorphic_trees(n)
        for graph in sorted(graphs, key=nx.number_of_edges):
            yield from_edges(list(graph.edges), n)


@functools.cache
def _connected_bipartite(n: int) -> list[nx.Graph]:
    """Some vertex can always be removed without disconnecting, so each extends a smaller one."""
    if n == 1:
        return [nx.empty_graph(1)]
    found: dict[tuple, list[nx.Graph]] = defaultdict(list)
    for smaller in _connected_bipartite(n - 1):
        for side in map(sorted, nx.bipartite.sets(smaller)):
            for count in range(1, len(side) + 1):
                for neighbours in itertools.combinations(side, count):
                    graph = nx.Graph([*smaller.edges, *((v, n - 1) for v in neighbours)])
                    around = (tuple(sorted(len(graph[w]) for w in graph[v])) for v in graph)
                    alike = found[tuple(sorted(around))]
                    if not any(nx.is_isomorphic(graph, other) for other in alike):
                        alike.append(graph)
    return [graph for alike in found.values() for graph in alike]
