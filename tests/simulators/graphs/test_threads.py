import networkx as nx
import pytest

from simulators.graphs.families import member
from simulators.graphs.graph import from_edges
from simulators.graphs.threads import thread_sum


@pytest.mark.parametrize(
    ("source", "expected"),
    [("path:2", 2), ("path:10", 74), ("cycle:6", 42), ("toroid:4", 16), ("depth-star:4,3", 40)],
)
def test_families(source, expected):
    assert thread_sum(member(source).build()) == expected


@pytest.mark.parametrize("seed", range(20))
def test_against_networkx(seed):
    graph = nx.gnm_random_graph(40, 35, seed)
    threads = nx.connected_components(graph.subgraph(v for v, d in graph.degree if d == 2))
    expected = 40 - nx.number_of_isolates(graph) + sum(len(thread) ** 2 for thread in threads)
    assert thread_sum(from_edges(list(graph.edges), 40)) == expected
