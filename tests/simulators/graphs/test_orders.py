import itertools

import networkx as nx
import numpy as np
import pytest

from simulators.graphs.families import member
from simulators.graphs.graph import from_edges
from simulators.graphs.orders import NEIGHBOURS, ORDERS, in_order
from simulators.routes import reduction

PIECES = from_edges([(0, 1), (1, 2), (2, 3), (3, 0), (5, 6), (6, 7), (6, 8)], n=10)
GRAPHS = [PIECES, member("toroid:4").build(), member("random-bipartite:15,24").build()]


def edges(graph, order, start=0):
    return in_order(graph, order, start=start, rng=np.random.default_rng(0)).edges.tolist()


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_every_edge_comes_once(graph, order):
    for start in range(graph.n):
        assert sorted(map(sorted, edges(graph, order, start))) == sorted(
            map(sorted, graph.edges.tolist())
        )


@pytest.mark.parametrize("order", ["bfs", "bfs-tree", "dfs", "dfs-scan", "traversal"])
@pytest.mark.parametrize("graph", GRAPHS)
def test_a_traversal_grows_one_component_at_a_time_from_its_start(graph, order):
    whole = nx.Graph(graph.edges.tolist())
    for start in whole:
        reached, left = set(), 0
        assert start in edges(graph, order, start)[0]
        for edge in edges(graph, order, start):
            if reached.isdisjoint(edge):
                assert left == 0
                left = whole.subgraph(nx.node_connected_component(whole, edge[0])).size()
            reached.update(edge)
            left -= 1


def test_the_three_searches_on_a_square_with_a_tail():
    graph = from_edges([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)])
    assert edges(graph, "bfs") == [[0, 1], [0, 3], [1, 2], [3, 2], [3, 4]]
    assert edges(graph, "dfs") == [[0, 1], [1, 2], [2, 3], [3, 4], [3, 0]]
    assert edges(graph, "dfs-scan") == [[0, 1], [1, 2], [2, 3], [3, 0], [3, 4]]


@pytest.mark.parametrize("source", ["toroid:6", "hypercube:5", "complete-bipartite:7"])
def test_dfs_lays_a_hamiltonian_path_from_every_start(source):
    graph = member(source).build()
    for start in range(graph.n):
        assert reduction.walks(in_order(graph, "dfs", start=start)).length.tolist() == [
            *range(1, graph.n)
        ]


def test_bfs_tree_closes_cycles_after_the_tree_of_each_component():
    graph = from_edges([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (5, 6)])
    assert edges(graph, "bfs-tree") == [[0, 1], [0, 3], [1, 2], [3, 4], [3, 2], [5, 6]]


def test_the_released_orders_keep_their_places_and_so_their_seeds():
    assert ORDERS[:6] == ("bfs", "dfs", "dfs-scan", "traversal", "random", "given")


@pytest.mark.parametrize("order", ["bfs", "bfs-tree", "dfs", "dfs-scan"])
def test_each_way_to_list_neighbours_gives_another_order_of_the_same_edges(order):
    graph, rng = member("random-bipartite:30,70").build(), np.random.default_rng(0)
    found = [in_order(graph, order, neighbours=way, rng=rng).edges.tolist() for way in NEIGHBOURS]
    assert len(set(map(str, found))) == 3
    for listed in found:
        assert sorted(map(sorted, listed)) == sorted(map(sorted, graph.edges.tolist()))


def test_rotated_lists_lead_the_scan_along_a_hamiltonian_path():
    graph = member("complete-bipartite:6").build()
    walks = reduction.walks(in_order(graph, "dfs-scan", neighbours="rotated"))
    assert walks.length.tolist() == [*range(1, 12)]


@pytest.mark.parametrize("source", ["random-tree:40", "strip:20", "planted:40,100", "toroid:5"])
def test_no_vertex_has_more_edges_back_than_the_degeneracy(source):
    graph = member(source).build()
    listed = edges(graph, "degeneracy")
    blocks = [(v, [u for u, _ in back]) for v, back in itertools.groupby(listed, lambda e: e[1])]
    met = set()
    for v, back in blocks:
        assert v not in met
        met.update([v, *back])
    assert max(len(back) for _, back in blocks) == max(nx.core_number(nx.Graph(listed)).values())


def test_a_million_vertices_deep():
    assert in_order(member("path:1000000").build(), "dfs").edges[-1].tolist() == [999_998, 999_999]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": "bsf"}, "unknown order"),
        ({"order": "bfs", "start": 10}, "from 0 to 9"),
        ({"order": "random"}, "generator"),
        ({"order": "bfs", "neighbours": "shuffled"}, "generator"),
        ({"order": "dfs", "neighbours": "backwards"}, "not 'backwards'"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        in_order(PIECES, **options)
