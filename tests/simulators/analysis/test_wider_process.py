"""Colours, further algorithms, topologies and budgets, as a user asks for them."""

import json

import networkx as nx
import numpy as np
import pytest
from click.testing import CliRunner

from simulators import NotBipartiteError, analyse, cdf, insertion_order, sample
from simulators.analysis.command import graph


def printed(arguments):
    result = CliRunner().invoke(graph, [*arguments.split(), "--json"])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    ("options", "mean"),
    [
        ("--algorithm tailored --colours 3", 8.713801),
        ("--algorithm ea", 64.478978),
        ("--algorithm generic-offspring --lambda 3", 57.149107),
    ],
)
def test_the_command_gives_exact_values_and_runs(options, mean):
    found = printed(f"path:7 --order bfs --runs 5000 {options}")
    assert found["exact"]["mean"] == pytest.approx(mean, abs=1e-6)
    assert found["simulated"]["mean"] == pytest.approx(mean, rel=0.1)
    assert (found["bound"], found["law"], found["engine"]) == (None, None, "literal")


def test_beyond_every_exact_method_the_runs_still_answer():
    found = printed("path:200 --order degeneracy --algorithm tailored --colours 3")
    assert found["exact"] is None
    assert any("chain on colourings" in reason for reason in found["out_of_reach"])
    assert 199 < found["simulated"]["low"] < found["simulated"]["high"] < 400
    assert "approximate" in found["simulated"]["method"]


def test_beyond_every_engine_the_exact_values_still_answer():
    found = printed("path:10000 --order bfs --algorithm generic-offspring --lambda 10000")
    assert found["exact"]["mean"] / (10**12 / 8) == pytest.approx(0.584, abs=0.001)
    assert found["simulated"]["runs"] == 0
    assert any("literal" in reason for reason in found["out_of_reach"])


def test_the_default_budget_allows_for_migration():
    asked = {"algorithm": "islands", "colours": 3, "topology": "path:1000", "order": "bfs"}
    assert analyse("path:6", runs=20, **asked).rows[0].simulated.finished == 20


def test_a_topology_is_any_graph_and_goes_to_the_islands_alone(tmp_path):
    (file := tmp_path / "ring.txt").write_text("a b\nb c\nc d\nd e\ne a\n")
    plain = analyse("path:20", order="bfs", lam=5, runs=0).rows
    for ring in ("cycle:5", nx.cycle_graph(5), file):
        rows = analyse("path:20", order="bfs", lam=5, runs=0, topology=ring).rows
        assert rows[:3] == plain[:3]
        assert rows[3].exact.mean == pytest.approx(plain[3].exact.mean + 5 * 19 / 2)
        assert (rows[3].delay, rows[3].bound) == (1, None)
    assert printed(f"path:20 --algorithm islands --topology {file}")["lambda"] == 5


@pytest.mark.parametrize("engine", ["fast", "literal"])
def test_the_complete_topology_is_the_papers(engine):
    asked = {"algorithm": "islands", "engine": engine, "runs": 50}
    assert (sample("path:20", topology="complete:3", **asked) == sample("path:20", **asked)).all()


@pytest.mark.parametrize("engine", ["fast", "literal", "pseudocode"])
def test_a_run_past_its_budget_is_unfinished_and_not_stuck(engine):
    asked = {"order": "bfs", "algorithm": "rls", "budget": 100, "runs": 400, "engine": engine}
    found = analyse("path:10", **asked).rows[0].simulated
    assert (found.stuck, found.mean, found.success_interval[1]) == (0, None, 1)
    assert found.finished + found.unfinished == 400
    assert found.finished / 400 == pytest.approx(cdf("path:10", 100), abs=0.13)
    assert sample("path:10", **asked).max() == 100


def test_a_run_that_may_never_end_has_a_budget_and_says_so():
    with pytest.warns(UserWarning, match="unfinished"):
        (time,) = sample("complete:4", algorithm="ea", colours=3, runs=1)
    assert np.isfinite(time)
    assert np.isinf(sample("complete:4", algorithm="tailored", colours=3, runs=5)).all()


def test_three_colours_take_odd_cycles_but_no_loop():
    found = analyse(nx.petersen_graph(), order="degeneracy", algorithm="rls", colours=4, runs=1)
    assert all(found.colouring[u] != found.colouring[v] for u, v in nx.petersen_graph().edges)
    assert len(insertion_order("strip:5", colours=3)) == 7
    with pytest.raises(NotBipartiteError, match="loop"):
        analyse([(0, 1), (1, 1)], colours=3)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"colours": 1}, "colours"),
        ({"colours": 2.5}, "colours"),
        ({"colours": 3, "engine": "fast"}, "fast engine"),
        ({"algorithm": "ea", "engine": "fast"}, "'ea'"),
        ({"algorithm": "ea", "topology": "path:3"}, "topology"),
        ({"algorithm": "islands", "topology": "path:3", "lam": 4}, "3 islands"),
        ({"algorithm": "islands", "topology": [(0, 1), (2, 3)]}, "not connected"),
        ({"algorithm": "islands", "topology": "path:1001"}, "topology"),
        ({"algorithm": "islands", "topology": "no such file"}, "topology"),
        ({"budget": 0}, "budget"),
        ({"budget": float("nan")}, "budget"),
    ],
)
@pytest.mark.parametrize("call", [analyse, sample])
def test_what_has_no_meaning_is_refused_by_name(call, options, named):
    with pytest.raises(ValueError, match=named):
        call("path:5", **options)
