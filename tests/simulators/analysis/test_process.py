import doctest
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from simulators import NotBipartiteError, analyse, cdf, insertion_order, sample
from simulators.algorithms import IN_THE_PAPER
from simulators.option_names import ENGINES, ORDERS

GRID = nx.grid_2d_graph(2, 4)


def test_the_manuals_example():
    page = Path(__file__).parents[3] / "docs/model.md"
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted >= 5 and not result.failed


@pytest.mark.parametrize("order", ORDERS)
def test_the_three_calls_share_one_order_whatever_the_seed(order):
    edges = insertion_order(GRID, order)
    assert sorted(map(sorted, edges)) == sorted(map(sorted, GRID.edges))
    times = np.arange(0, 400, 10)
    law = cdf(GRID, times, order=order)
    assert cdf(edges, times, order="given") == pytest.approx(law, abs=1e-12)
    runs = sample(GRID, order=order, runs=20_000, seed=5)
    assert (runs[:, None] <= times).mean(axis=0) == pytest.approx(law, abs=0.025)


@pytest.mark.parametrize("algorithm", IN_THE_PAPER)
@pytest.mark.parametrize("engine", ENGINES)
def test_they_are_the_runs_and_the_law_of_analyse(algorithm, engine):
    asked = {"order": "dfs", "algorithm": algorithm}
    (row,) = analyse("depth-star:2,5", **asked, engine=engine, runs=50, seed=3).rows
    assert (
        sample("depth-star:2,5", **asked, engine=engine, runs=50, seed=3).mean()
        == row.simulated.mean
    )
    assert (1 - cdf("depth-star:2,5", np.arange(3000), **asked)).sum() == pytest.approx(
        row.exact.mean
    )


def test_any_time_can_be_asked_for():
    times = [[-np.inf, -1, 8.99], [9, 1e300, np.inf]]
    assert cdf("path:10", times) == pytest.approx(np.array([[0, 0, 0], [2**-9, 1, 1]]), abs=1e-12)
    assert cdf("thm6-tree:3", np.inf, order="given") == 0.25
    assert cdf("path:10", []).shape == (0,)
    assert cdf("star:100000", 10**9, algorithm="offspring", lam=20) == 1
    assert cdf([], 0) == 1 and sample([], runs=2).tolist() == [0, 0]


def test_a_far_tail_is_followed_past_thirty_deviations():
    # One generation in 2^12 starts a long walk, so the deviation says little of how long it is.
    law = cdf("path:40", 12 * np.array([3000, 10**9]), algorithm="offspring", lam=12)
    assert 1 - 1e-6 < law[0] < 1 - 1e-10 < law[1]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sample("path:5", order=None), "unknown order"),
        (lambda: sample("path:5", algorithm="ga"), "unknown algorithm"),
        (lambda: sample("path:5", algorithm="islands", lam=0), "λ must be"),
        (lambda: sample("path:5", runs=-1), "runs must be"),
        (lambda: sample("path:5", seed=None), "the seed must be"),
        (lambda: sample("path:1000000", engine="literal"), "force=True"),
        (lambda: cdf("path:5", [1, None]), "NaN"),
        (lambda: cdf("path:5", "soon"), "times must be"),
        (lambda: cdf("path:5000", 10**10), "too much work"),
        (lambda: insertion_order("path:5", "BFS"), "unknown order"),
        (lambda: insertion_order("path:5", start=9), "no vertex"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_odd_cycle_is_refused():
    with pytest.raises(NotBipartiteError):
        sample(nx.cycle_graph(5))


@pytest.mark.parametrize("call", [analyse, sample, lambda graph, **asked: cdf(graph, 9, **asked)])
def test_an_ignored_lambda_is_warned_of(call):
    with pytest.warns(UserWarning, match="λ has no effect on tailored") as shown:
        call("path:5", algorithm="tailored", lam=4)
    assert shown[0].filename == __file__


def test_numpy_scalars_do_wherever_pythons_do():
    plain = {"order": "dfs", "algorithm": "offspring", "lam": 100, "start": 2, "engine": "literal"}
    plain |= {"runs": 120, "seed": 7, "force": False, "two_mode": False}
    narrow = {k: np.int8(v) if type(v) is int else np.array(v)[()] for k, v in plain.items()}
    assert sample(np.str_("path:9"), **narrow).tolist() == sample("path:9", **plain).tolist()
    found = analyse(np.str_("path:9"), **narrow).as_dict()
    assert json.dumps(found) == json.dumps(analyse("path:9", **plain).as_dict())
