import numpy as np
import pytest

from simulators.algorithms import ALGORITHMS, Algorithm
from simulators.graphs.families import member
from simulators.graphs.orders import in_order
from simulators.routes import literal

RLS = Algorithm("rls")


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_colouring_it_finds_is_proper(name):
    graph = in_order(member("random-bipartite:60,90").build(), "dfs")
    colouring = literal.run(graph, Algorithm(name, 3), 2, rng=np.random.default_rng(0)).colouring
    assert (colouring[graph.edges].sum(axis=1) == 1).all()


@pytest.mark.parametrize("name", ALGORITHMS)
def test_stuck_runs_end_and_give_no_colouring(name):
    runs = literal.run(
        member("thm6-tree:60").build(), Algorithm(name, 3), 5, rng=np.random.default_rng(0)
    )
    assert np.isinf(runs.evaluations).all()
    assert runs.colouring is None


def test_a_run_that_uses_up_its_budget_gives_the_budget():
    runs = literal.run(member("path:200").build(), RLS, 5, rng=np.random.default_rng(0), budget=150)
    assert runs.evaluations.tolist() == [150] * 5
    assert runs.colouring is None


def test_static_rls_on_one_edge_takes_one_or_two_evaluations():
    runs = literal.run(
        member("path:2").build(), RLS, 200, rng=np.random.default_rng(0), static=True
    )
    assert set(runs.evaluations) == {1, 2}


def test_static_rls_always_finishes_on_a_path():
    runs = literal.run(
        member("path:30").build(), RLS, 200, rng=np.random.default_rng(0), static=True
    )
    assert runs.evaluations.max() < literal.STATIC_BUDGET


def test_static_rls_gets_stuck_as_often_as_the_chain_over_all_colourings_says():
    graph = member("tree:2,2").build()
    states = np.arange(2**graph.n)
    conflicts = sum((states >> u & 1) == (states >> v & 1) for u, v in graph.edges.tolist())
    step = np.zeros((len(states), len(states)))
    for v in range(graph.n):
        flipped = states ^ 1 << v
        step[states, np.where(conflicts[flipped] <= conflicts, flipped, states)] += 1 / graph.n
    stuck = np.linalg.matrix_power(step, 2**14)[:, conflicts > 0].sum(axis=1).mean()
    runs = literal.run(graph, RLS, 20_000, rng=np.random.default_rng(0), static=True)
    assert 0.1 < stuck < 0.9
    assert np.isinf(runs.evaluations).mean() == pytest.approx(stuck, abs=0.02)
