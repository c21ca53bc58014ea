import networkx as nx
import pytest

from simulators.graphs import lengths, small_graphs
from simulators.graphs.families import member
from simulators.graphs.graph import from_edges
from simulators.graphs.lengths import Length

SMALL = (
    "path:2 path:9 cycle:4 cycle:10 star:2 star:7 depth-star:3,1 depth-star:3,4 tree:2,3 tree:3,2 "
    "toroid:4 hypercube:1 hypercube:3 complete-bipartite:1 complete-bipartite:4 "
    "complete-bipartite:2,5 complete-bipartite:1,4 thm6-tree:1 thm6-tree:4 random-tree:2 "
    "random-tree:12,3 random-bipartite:9,8 random-bipartite:9,12,5 random-bipartite:7,12"
)
ODD = "cycle:3 cycle:7 toroid:3 strip:3 strip:8 strip:9 lollipop:3,4 complete:5 planted:7,16"


def longest_path(graph):
    def extend(path):
        onward = [extend([*path, v]) for v in graph[path[-1]] if v not in path]
        return max(onward, default=len(path) - 1)

    starts = [0] if nx.is_regular(graph) else graph  # the regular families are vertex-transitive
    return max(extend([v]) for v in starts)


@pytest.mark.parametrize("source", [*SMALL.split(), *ODD.split()])
def test_a_member_knows_itself(source):
    known = member(source)
    built = from_edges(known.build().edges, known.n)
    graph = nx.Graph(built.edges.tolist())
    assert nx.is_bipartite(graph) == (source in SMALL.split())
    assert (known.n, known.m, built.components) == (len(graph), graph.size(), 1)
    assert known.diameter == lengths.diameter(built) == Length(nx.diameter(graph))
    assert known.longest_path == lengths.longest_path(built) == Length(longest_path(graph))


def test_lengths_of_large_graphs_are_labelled_upper_bounds():
    toroid = member("toroid:200").build()
    assert lengths.diameter(toroid) == Length(400, exact=False)
    assert lengths.longest_path(toroid) == Length(39_999, exact=False)


def test_a_path_in_a_graph_with_odd_cycles_need_not_alternate():
    assert lengths.longest_path(member("complete:30").build()).value == 29


@pytest.mark.parametrize("n", [3, 30, 31, 32])
def test_a_planted_graph_has_its_colouring(n):
    for m in (n, n * n // 3):
        graph = from_edges(member(f"planted:{n},{m},1").build().edges, n)
        assert graph.m == m
        assert (graph.edges[:, 0] % 3 != graph.edges[:, 1] % 3).all()


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("ring:4", "unknown family"),
        ("path:", "write path:N"),
        ("depth-star:3", "write depth-star:DEPTH,ARMS"),
        ("toroid:2", "at least 3"),
        ("cycle:2", "at least 3"),
        ("planted:7,17", "from 0 to 16"),
        ("hypercube:40", "past the limit"),
        ("random-bipartite:6,10", "from 5 to 9"),
    ],
)
def test_a_bad_name_is_refused(source, message):
    with pytest.raises(ValueError, match=message):
        member(source)


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([(0, 0)], "loop"),
        ([(0, 1), (1, 0)], "twice"),
        ([(0, -1)], "numbered"),
        ([(0, 1, 2)], "pair"),
    ],
)
def test_a_graph_is_simple(edges, message):
    with pytest.raises(ValueError, match=message):
        from_edges(edges)


def test_small_graphs_are_those_of_the_atlas_and_then_the_trees():
    atlas = [g for g in nx.graph_atlas_g()[2:] if nx.is_connected(g) and nx.is_bipartite(g)]
    trees = [(8, 7)] * 23 + [(9, 8)] * 47
    found = [(graph.n, graph.m) for graph in small_graphs.up_to(7, 9)]
    assert found == [(len(graph), graph.size()) for graph in atlas] + trees
