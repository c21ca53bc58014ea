import itertools

import networkx as nx
import numpy as np
import pytest

from claims.beyond import colours, figure, search
from simulators.graphs.graph import from_edges
from simulators.graphs.orders import in_order
from simulators.routes.dead_ends import is_dead_end
from simulators.routes.literal import Inserted

each_algorithm = pytest.mark.parametrize("algorithm", figure.SMALLEST)


@each_algorithm
def test_the_smallest_graphs_are_planar_and_in_bfs_order_and_the_search_finds_them(algorithm):
    graph = from_edges(figure.SMALLEST[algorithm])
    assert (graph.n, graph.m) == {"tailored": (7, 9), "rls": (8, 14)}[algorithm]
    assert nx.is_planar(nx.Graph(figure.SMALLEST[algorithm]))
    assert (in_order(graph, "bfs").edges == graph.edges).all()
    assert search.can_trap(graph, generic=algorithm == "rls")


def test_one_more_edge_and_the_search_finds_the_smallest_graph():
    assert colours.trapping(7, 9, "tailored") == 1


def test_a_graph_without_a_proper_colouring_is_no_trap():
    assert not search.can_trap(from_edges(itertools.combinations(range(4), 2)), generic=False)


def test_past_the_atlas_every_graph_is_still_met(monkeypatch):
    def spectra():
        graphs = (nx.Graph(graph.edges.tolist()) for graph in search.graphs(6, 9))
        return {tuple(np.linalg.eigvalsh(nx.to_numpy_array(g)).round(6) + 0) for g in graphs}

    listed = spectra()
    monkeypatch.setattr(search, "ATLAS", 5)
    assert spectra() == listed


def test_the_last_edges_are_those_of_bfs_under_every_numbering():
    for graph in search.graphs(5, 7):
        last = set()
        for names in map(np.array, itertools.permutations(range(5))):
            edge = in_order(from_edges(names[graph.edges]), "bfs").edges[-1]
            last.add(frozenset(names.argsort()[edge].tolist()))
        adjacent = nx.to_numpy_array(nx.Graph(graph.edges.tolist()), range(5))
        assert set(search.last_edges(adjacent)) == last


@each_algorithm
def test_the_drawn_colourings_are_stuck(algorithm):
    board = figure.stuck()[list(figure.SMALLEST).index(algorithm)]
    offsets, neighbours = (a.astype(np.uint32) for a in from_edges(board.frames[0].edges).adjacency)
    graph = Inserted(offsets, np.diff(offsets), neighbours)
    assert len({frame.marked for frame in board.frames}) > 1
    for frame in board.frames:
        (conflict,) = frame.marked
        state = np.array(frame.colours, np.int8), np.array(conflict)
        assert is_dead_end(*state, graph, 3, algorithm == "rls", 10**6)
        assert not is_dead_end(*state, graph, 4, algorithm == "rls", 10**6)
