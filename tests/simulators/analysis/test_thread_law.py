import networkx as nx
import pytest

from simulators import analyse
from simulators.option_names import ORDERS

PIECES = nx.disjoint_union_all([nx.cycle_graph(4), nx.path_graph(9), nx.empty_graph(200)])


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("graph", ["cycle:4", "toroid:16", "random-bipartite:60,70", PIECES])
def test_the_exact_mean_obeys_what_is_shown(graph, order):
    for row in analyse(graph, order=order, runs=0).rows:
        assert (row.law is not None) == (row.traversal and row.algorithm in ("rls", "tailored"))
        if row.law:
            assert row.law.low <= row.exact.mean <= (row.law.high or row.exact.mean)
            assert (row.law.high is not None) == (order == "bfs")


def test_it_stands_beside_the_bound_in_the_table_and_in_json():
    result = analyse("path:10", order="bfs", algorithm="tailored", runs=0)
    assert "S = 74" in str(result) and "20.1 to 157" in str(result) and "not proved" in str(result)
    assert result.as_dict()["S"] == 74
    assert result.as_dict()["law"] == {"form": "m + Θ(S)", "low": pytest.approx(20.1), "high": 157}


def test_a_bfs_that_inserts_its_tree_first_is_held_to_theorem_7():
    (row,) = analyse("toroid:64", order="bfs-tree", algorithm="rls", runs=0).rows
    assert row.bound.result == "Theorem 7"
    assert row.ratio == pytest.approx(1 / 8, rel=0.01)
