import numpy as np
import pytest

from simulators.graphs.families import member
from simulators.routes import static


def test_one_edge_takes_one_or_two_evaluations():
    assert set(static.run(member("path:2").build(), 200, rng=np.random.default_rng(0))) == {1, 2}


def test_it_always_finishes_on_a_path():
    times = static.run(member("path:30").build(), 200, rng=np.random.default_rng(0))
    assert times.max() < static.BUDGET


def test_a_run_that_uses_up_the_budget_gives_the_budget(monkeypatch):
    monkeypatch.setattr(static, "BUDGET", 150)
    assert set(static.run(member("path:200").build(), 5, rng=np.random.default_rng(0))) == {150}


def test_it_gets_stuck_as_often_as_the_chain_over_all_colourings_says():
    graph = member("tree:2,2").build()
    states = np.arange(2**graph.n)
    conflicts = sum((states >> u & 1) == (states >> v & 1) for u, v in graph.edges.tolist())
    step = np.zeros((len(states), len(states)))
    for v in range(graph.n):
        flipped = states ^ 1 << v
        step[states, np.where(conflicts[flipped] <= conflicts, flipped, states)] += 1 / graph.n
    stuck = np.linalg.matrix_power(step, 2**14)[:, conflicts > 0].sum(axis=1).mean()
    runs = static.run(graph, 20_000, rng=np.random.default_rng(0))
    assert 0.1 < stuck < 0.9
    assert np.isinf(runs).mean() == pytest.approx(stuck, abs=0.02)


@pytest.mark.parametrize("budget", [1, 10, 200])
def test_the_ea_finishes_as_often_as_its_chain_says(budget):
    graph = member("tree:2,2").build()
    n, states = graph.n, np.arange(2**graph.n)
    conflicts = sum((states >> u & 1) == (states >> v & 1) for u, v in graph.edges.tolist())
    flips = sum((states ^ states[:, None]) >> v & 1 for v in range(n))
    step = (1 / n) ** flips * (1 - 1 / n) ** (n - flips) * (conflicts <= conflicts[:, None])
    step += np.diag(1 - step.sum(axis=1))
    chance = np.linalg.matrix_power(step, budget - 1)[:, conflicts == 0].sum(axis=1).mean()
    runs = static.ea_finishes(graph, 10_000, budget, rng=np.random.default_rng(0))
    assert runs.mean() == pytest.approx(chance, abs=5 * (chance * (1 - chance) / 10_000) ** 0.5)
