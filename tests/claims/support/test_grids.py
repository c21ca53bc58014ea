import math

import numpy as np
import pytest

from boundcheck import check
from boundcheck.declaring import suite
from boundcheck.declaring.variation import Variation
from boundcheck.errors import InputError
from boundcheck.measuring.jobs import Settings, plan
from claims.support import classes, grids, routes
from claims.support.packing import PackedWalks
from simulators.graphs.families import member

SUITE = suite.load()


def named(claim_id):
    return SUITE.select([claim_id])[0]


def points(claim_id):
    return [point for ray in named(claim_id).rays("quick").values() for point in ray]


@pytest.mark.parametrize("graphs", [classes.PATH, classes.TOROID, *classes.DEPTH_STARS[1:]])
def test_sizes_fall_all_along_the_rounding_of_lambda_star(graphs):
    (ray,) = grids.along([graphs], ["bfs"], "offspring")("quick").values()
    rounded_up_by = [p["lam_star"] - math.log2(p["L"] * p["n"] / p["m"]) for p in ray[2:]]
    assert {int(3 * gap) for gap in rounded_up_by} == {0, 1, 2}


@pytest.mark.parametrize(
    "claim_id", ["thm1", "cor5", "thm7", "cor8", "thm9", "thm11", "thm11.three", "law.tailored"]
)
def test_a_statement_on_every_graph_varies_the_start_and_the_neighbours(claim_id):
    assert any(point["start"] for point in points(claim_id))
    assert {point.get("neighbours") for point in points(claim_id)} == {None, "rotated", "shuffled"}


def test_theorem_4_is_checked_within_its_hypotheses():
    assert all(p["n"] % 2 and 1 <= p["k"] <= (p["n"] - 1) / 3 for p in points("thm4"))
    assert {1, 3, 4} <= {p["k"] for p in points("thm4")}


def test_every_runtime_claim_has_its_consistency_checks_when_run_alone():
    runtimes = [c for c in SUITE.claims if c.exact and c.variance and c.agreement]
    assert len(runtimes) > 60
    for claim in runtimes:
        kinds = [job.kind for job in plan(claim, Settings()).jobs.values()]
        assert 1 <= kinds.count("agreement") <= 2 and kinds.count("sample") >= 3


@pytest.mark.parametrize("column", ["rls-bfs", "tailored", "offspring", "islands"])
def test_nightly_compares_the_pseudocode_on_a_larger_graph_too(column):
    compared = plan(named(f"table2.path.{column}"), Settings("nightly")).agreement
    assert compared[0].point["n"] == 16 and compared[-1].point["n"] >= 49


def test_the_cache_of_graphs_is_bounded_in_bytes():
    huge = f"path:{routes.KEPT_GRAPHS // 20}"
    assert routes.built(huge).n == member(huge).n
    assert routes.built.cache.currsize <= routes.KEPT_GRAPHS
    assert all(graph.n < member(huge).n for graph in routes.built.cache.values())
    assert routes.built("path:50") is routes.built("path:50")


def test_large_walks_are_kept_packed_and_counted_in_bytes(monkeypatch):
    insertion = routes.Insertion(f"path:{routes.PACKED_FROM + 2}", "bfs")
    routes._walks.clear()
    routes._packed.clear()
    first = routes.walks(insertion)
    assert routes._packed.currsize == PackedWalks.of(first).size()
    routes._walks.clear()
    monkeypatch.delattr(routes, "ordered")  # so they cannot be worked out again
    np.testing.assert_array_equal(routes.walks(insertion).length, first.length)


@pytest.mark.parametrize("order", ["dfs", "random"])
def test_packed_walks_come_back_whole(order):
    walks = routes.walks(routes.Insertion("toroid:30", order))
    packed = PackedWalks.of(walks)
    for name, value in vars(packed.unpacked()).items():
        np.testing.assert_array_equal(value, getattr(walks, name), strict=True)
    assert packed.size() < 2 * walks.n


def changed(claim_id, *overrides, sizes=None):
    return Variation(sizes, overrides).of(named(claim_id), "quick").rays("quick")


def test_a_changed_grid_keeps_no_value_of_the_old_one():
    series = changed("thm9", "graph=toroid", "order=bfs", "lam=7", sizes="16,17,100")
    sizes = {"n": 100, "m": 200, "diam": 10, "ell": 99, "L": 10, "lam_star": 3}
    point = {"graph": "toroid:10", "order": "bfs", "start": 0, "algorithm": "offspring", "lam": 7}
    assert {name: s[1:] for name, s in series.items()} == {"toroid, bfs, λ = 7": [point | sizes]}


def test_lambda_follows_the_new_graph_order_and_size():
    ((point,),) = changed("table2.path.offspring", "graph=hypercube:6", "order=dfs").values()
    assert (point["L"], point["lam_star"], point["lam"]) == (63, 5, 5)
    (series,) = changed("thm10", "graph=path", "lam=ceil(log2(n))", sizes="20,300").values()
    assert [point["lam"] for point in series] == [5, 9]


def test_a_new_depth_start_and_algorithm():
    (series,) = changed("thm4", "k=7", "order=dfs", "algorithm=tailored", sizes="70").values()
    assert (series[0]["graph"], series[0]["k"], series[0]["ell"]) == ("depth-star:7,10", 7, 14)
    assert {s[0]["start"] for s in changed("thm3", sizes="100").values()} == {0, 50}
    assert [s[0]["start"] for s in changed("thm3", "start=3", "order=bfs").values()] == [3]


def test_theorem_6s_trees_follow_the_sizes():
    (series,) = changed("thm6.runs", "order=random", sizes="16..4096").values()
    assert [(p["graph"], p["n"], p["q"]) for p in series[1:]] == [
        ("thm6-tree:10", 31, 5 / 6),
        ("thm6-tree:21", 64, 5 / 6),
    ]


@pytest.mark.parametrize(
    "claim_id", ["thm6.proof.worst", "thm6.worst", "thm6.random", "prose.static-stuck.overwhelming"]
)
def test_a_chance_below_every_float_is_not_taken_for_zero(claim_id):
    claim = Variation("512..65536").of(named(claim_id), "quick")
    found = check(claim)
    assert found.verdict == "holds" and all(point["exact"] != 0 for point in found.points)


def test_every_grid_of_graphs_can_be_resized_and_stays_consistent():
    for claim in SUITE.claims:
        if hasattr(claim.grid, "rebuilt"):
            for series in changed(claim.id, sizes="1..40").values():
                assert all(member(p["graph"]).n == p["n"] for p in series if "graph" in p)


@pytest.mark.parametrize(
    ("claim_id", "override", "message"),
    [
        ("thm9", "L=3", "L is no free parameter"),
        ("thm9", "lambda=3", "Did you mean lam"),
        ("thm9", "lam=0", "λ must be a whole number"),
        ("thm9", "lam=2.5", "λ must be a whole number"),
        ("thm9", "order=BFS", "unknown order"),
        ("thm9", "graph=torus", "unknown class of graphs"),
        ("thm9", "graph=toroid:5", "not bipartite"),
        ("thm9", "algorithm=ea", "unknown algorithm"),
        ("thm9", "graph=random-bipartite:40,60", "longest path"),
        ("thm1", "lam=3", "no effect"),
        ("thm3", "k=3", "a star's depth"),
        ("thm3", "start=16", "no vertex 16"),
        ("thm4", "graph=path", "needs k"),
        ("thm6.worst", "graph=path", "no free parameter"),
        ("table2.path.offspring.exact", "lam=7", "nothing to set"),
    ],
)
def test_what_cannot_be_set_is_refused(claim_id, override, message):
    with pytest.raises(InputError, match=message):
        changed(claim_id, override)
