import json
import math

import networkx as nx
import numpy as np
import pytest

from simulators import NotBipartiteError, analyse
from simulators.algorithms import Algorithm
from simulators.analysis import effort
from simulators.analysis.estimates import summarise
from simulators.graphs import families
from simulators.routes import exact, fast, reduction


def only(graph, **options):
    (row,) = analyse(graph, **{"order": "bfs", "algorithm": "rls"} | options).rows
    return row


@pytest.mark.parametrize(
    "graph",
    [
        "path:20",
        nx.path_graph(20),
        nx.MultiDiGraph(nx.path_graph(20)),
        [(v, v + 1, 0.5) for v in reversed(range(19))],
        np.column_stack([np.arange(19), np.arange(1, 20)]),
        [(f"v{v}", f"v{v + 1}") for v in range(19)],
    ],
)
def test_a_path_however_it_is_given(graph):
    assert only(graph, runs=0).exact.mean == 20**2 * 19 / 8 + 19


def test_the_default_table_and_its_bounds():
    n, m, diameter, longest = 64, 128, 8, 63
    rows = analyse("toroid:8", runs=0).rows
    assert [(r.order, r.algorithm, r.lam, r.bound.result, r.bound.value) for r in rows] == [
        ("bfs", "rls", 1, "Theorem 7", diameter * n**2 + m),
        ("bfs", "tailored", 1, "Theorem 9", diameter * n + m),
        ("bfs", "offspring", 2, "Theorem 9", 2 * m + 2 / 4 * diameter * n),
        ("bfs", "islands", 3, "Theorem 11", 3 * m),
        ("dfs", "rls", 1, "Theorem 1", 2 * n**2 * longest + m),
        ("dfs", "tailored", 1, "Corollary 5", longest * n + m),
        ("dfs", "offspring", 5, "Theorem 9", 5 * m + 5 / 32 * longest * n),
        ("dfs", "islands", 3, "Theorem 11", 3 * m),
    ]
    assert [row.bound.result for row in rows if row.bound.explicit] == ["Theorem 1"]


def test_a_bound_needs_a_traversal_and_three_islands():
    assert only([(0, 1), (2, 3), (1, 2)], order="given").bound is None
    assert only([(0, 1), (5, 6), (1, 2), (2, 3), (3, 0)], order="given").bound is not None
    assert only("path:9", order="random").bound is None
    assert only("path:9", algorithm="islands", lam=2).bound is None


def test_a_length_that_is_only_bounded_is_labelled():
    analysis = analyse(nx.grid_2d_graph(6, 6), order="dfs", algorithm="rls", runs=0)
    assert not analysis.rows[0].bound.length_exact
    assert "ℓ ≤ 35" in str(analysis)


@pytest.mark.parametrize("engine", ["fast", "literal"])
def test_simulation_agrees_with_the_exact_mean(engine):
    for row in analyse("depth-star:3,4", engine=engine, runs=2000).rows:
        error = math.sqrt(row.exact.variance / 2000)
        assert abs(row.simulated.mean - row.exact.mean) < 5 * error
        assert row.simulated.low <= row.simulated.mean <= row.simulated.high
        assert row.simulated.high - row.simulated.low < 6 * error


@pytest.mark.parametrize(("runs", "method"), [(5, "Catoni"), (30, "Catoni"), (300, "Catoni")])
def test_intervals_cover_a_very_skewed_mean(runs, method):
    walks, algorithm = reduction.walks(families.path(128).build()), Algorithm("offspring", 7)
    truth, least = exact.solve(walks, algorithm), 7 * 127
    samples = fast.sample(walks, algorithm, 200 * runs, rng=np.random.default_rng(0))
    found = [summarise(times, truth, least) for times in samples.reshape(200, runs)]
    assert sum(one.low <= truth.mean <= one.high for one in found) >= 190
    assert min(one.low for one in found) >= least
    assert found[0].method == method


@pytest.mark.parametrize("engine", ["fast", "literal"])
def test_finished_runs_are_not_averaged_when_others_can_get_stuck(engine):
    row = only("thm6-tree:4", order="given", engine=engine, runs=400)
    low, high = row.simulated.success_interval
    assert math.isinf(row.exact.mean)
    assert 0 < row.simulated.finished < 400
    assert row.simulated.mean is row.simulated.low is row.simulated.high is None
    assert abs(row.simulated.finished / 400 - row.exact.success_probability) < high - low < 0.1


def test_a_row_depends_on_the_seed_and_not_on_the_other_rows():
    last = analyse("path:30", seed=1).rows[-1]
    assert last == only("path:30", order="dfs", algorithm="islands", seed=1)
    assert last != only("path:30", order="dfs", algorithm="islands", seed=2)


def test_the_start_is_a_name():
    star = [("hub", leaf) for leaf in "abc"] + [("c", "d")]
    assert analyse(star, start="d", runs=0).start == "d"
    assert only(star, start="d").exact != only(star).exact
    assert analyse([(1, 1)], two_mode=True, start="right:1", runs=0).start == "right:1"


def test_literal_gives_a_proper_colouring_by_name():
    graph = nx.disjoint_union(nx.grid_2d_graph(3, 3), nx.empty_graph(2))
    graph = nx.relabel_nodes(graph, lambda v: (v, "name"))
    colouring = analyse(graph, engine="literal", runs=1).colouring
    assert colouring.keys() == set(graph)
    assert all({colouring[u], colouring[v]} == {0, 1} for u, v in graph.edges)


@pytest.mark.parametrize("engine", ["fast", "literal"])
@pytest.mark.parametrize(("graph", "n"), [([], 0), (nx.Graph(), 0), (nx.empty_graph(3), 3)])
def test_no_edges_take_no_time(graph, n, engine):
    analysis = analyse(graph, engine=engine, runs=20)
    assert (analysis.n, analysis.components) == (n, n)
    assert {(row.exact.mean, row.simulated.high, row.ratio) for row in analysis.rows} == {
        (0, 0, None)
    }
    assert json.dumps(analysis.as_dict(), allow_nan=False)
    assert "m = 0" in str(analysis)


def test_a_loop_is_named():
    with pytest.raises(NotBipartiteError, match="vertex b has a loop") as caught:
        analyse([("a", "b"), ("b", "b")])
    assert caught.value.cycle == ["b"]


def test_a_long_simulation_is_announced_or_refused(monkeypatch):
    monkeypatch.setattr(effort, "WARN_SECONDS", 0)
    monkeypatch.setattr(effort, "REFUSE_SECONDS", 0)
    with pytest.raises(ValueError, match="--engine fast"):
        only("path:9", engine="literal")
    with pytest.warns(UserWarning, match="would take roughly"):
        only("path:9", engine="literal", force=True)


def test_default_runs_shrink_on_large_graphs():
    assert only("path:10").simulated.runs == 1000
    assert 1 <= only("path:100000").simulated.runs <= 50


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([(1, 2), (3,)], {}, "edge 1 must be a pair"),
        (["ab"], {}, "edge 0 must be a pair"),
        ([(1, math.nan)], {}, "edge 0 must be a pair"),
        ([([1], 2)], {}, "edge 0 must be a pair"),
        ({1: [2]}, {}, "list of edges, not dict"),
        ("path:4", {"order": "BFS"}, "unknown order"),
        ("path:4", {"algorithm": "ga"}, "unknown algorithm"),
        ("path:4", {"engine": "slow"}, "unknown engine"),
        ("path:4", {"lam": 0}, "λ must be"),
        ("path:4", {"runs": 1.5}, "runs must be"),
        ("path:4", {"seed": -1}, "seed must be"),
        ("path:4", {"start": 4}, "no vertex '4'"),
    ],
)
def test_bad_arguments_are_named(graph, options, message):
    with pytest.raises(ValueError, match=message):
        analyse(graph, **options)
