import dataclasses
import functools

import pytest

from boundcheck import AtMost, Search
from boundcheck.calibration.in_process import check
from boundcheck.measuring.jobs import Settings
from claims import _search, prose_orders


def planted(form):
    return _search.searched(id="planted", statement="", algorithm="rls", form=AtMost(form))


def test_a_planted_false_bound_yields_a_small_counterexample():
    found = check(planted("n**2 + m"), Settings())
    # On a path, E[T] = n²(n − 1)/8 + m, which first passes the bound at n = 10.
    assert found.verdict == "refuted"
    assert found.counterexample.params["n"] <= 10
    assert len(found.counterexample.params["edges"]) == found.counterexample.params["m"]
    assert found.tried > 30_000


@functools.cache
def grown(seed):
    claim = planted("n**2 + m")
    search = Search(cases=lambda profile: [], grow=claim.search.grow)
    return check(dataclasses.replace(claim, search=search), Settings(seed=seed))


def test_the_guided_search_alone_finds_one_and_repeats_with_its_seed():
    assert grown(0).verdict == "refuted"
    assert grown(0).counterexample.params["n"] >= 13
    assert grown.__wrapped__(0) == grown(0)


def test_an_empty_search_is_no_evidence():
    claim = dataclasses.replace(planted("n"), search=Search(cases=lambda profile: []))
    assert check(claim, Settings()).verdict == "inconclusive"


def test_a_walk_spans_19_edges_of_the_cycle_of_20():
    assert prose_orders.longest_walk(20) == 19


def test_bfs_can_be_half_as_slow_again_as_dfs_on_eleven_vertices():
    cases = [p for p in _search._cases("quick") if p["n"] == 11 and p["order"] == "bfs"]
    worst = max(prose_orders.bfs_over_dfs(11, p["edges"], p["start"]) for p in cases)
    assert worst == pytest.approx(1.55, abs=0.03)
