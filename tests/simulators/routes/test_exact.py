import math

import numpy as np
import pytest

from simulators.algorithms import IN_THE_PAPER, Algorithm, lambda_star
from simulators.graphs.families import member
from simulators.graphs.graph import from_edges
from simulators.routes import all_colourings, distribution, exact, reduction

# Edges in insertion order, then E[T] for rls, tailored, 3 offspring and 3 islands.
KNOWN = {
    "path": ("01 12 23 34 45 56 67", 63, 21, 36, 34.832280808),
    "depth-2 star": ("01 03 05 12 34 56", 35.75, 14.5, 28.806122449, 29.078503278),
    "cycle": ("01 07 12 76 23 65 34 54", 64, 22, 39, 37.832280808),
    "K33 by BFS": ("03 04 05 31 32 41 42 51 52", 25.5, 14.5, 35.602040816, 35.692834426),
    "K33 by DFS": ("03 31 14 42 25 50 51 23 40", 31.5, 16.5, 36.642857143, 36.341483075),
    "joined paths": ("01 12 34 45 56 23", 42.75, 16.5, 37.928571429, 34.781130306),
}


def solve(source, name, lam=1):
    return exact.solve(reduction.walks(member(source).build()), Algorithm(name, lam))


@pytest.mark.parametrize("case", KNOWN)
def test_reference_values(case):
    edges, *means = KNOWN[case]
    walks = reduction.walks(from_edges([tuple(map(int, edge)) for edge in edges.split()]))
    found = [exact.solve(walks, Algorithm(name, 3)).mean for name in IN_THE_PAPER]
    assert found == pytest.approx(means, abs=2e-9)


@pytest.mark.parametrize("n", [2, 3, 100, 5_000_000])
def test_rls_on_a_path_also_past_int64(n):
    assert solve(f"path:{n}", "rls").mean == pytest.approx(n**2 * (n - 1) / 8 + n - 1, rel=1e-10)


def test_nine_offspring_on_the_path_of_512():
    assert solve("path:512", "offspring", 9).mean == pytest.approx(8046, rel=1e-12)


@pytest.mark.parametrize("lam", [1, 20, 60, 1000])
def test_many_offspring_on_a_long_path(lam):
    n = 10**6
    formula = lam * (3 * (n - 1) / 2 + (n - 1) * (n - 2) / (4 * (2**lam - 1)))
    assert solve(f"path:{n}", "offspring", lam).mean == pytest.approx(formula, rel=1e-11)


@pytest.mark.parametrize("lam", [30, 54, 1000])
@pytest.mark.parametrize("name", ["offspring", "islands"])
def test_large_populations_agree_with_the_chain_of_all_colourings(name, lam):
    graph, algorithm = from_edges([(0, 1), (1, 2), (3, 4), (4, 5), (2, 3)]), Algorithm(name, lam)
    found = exact.solve(reduction.walks(graph), algorithm).mean
    assert found == pytest.approx(all_colourings.solve(graph, algorithm)[0], rel=1e-11)


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_the_worst_order_gets_stuck(name):
    assert solve("thm6-tree:4", name, 3) == exact.Exact(math.inf, math.inf, 0.125)


@pytest.mark.parametrize("name", ["offspring", "islands"])
def test_a_population_of_one_is_tailored_rls(name):
    found, tailored = solve("depth-star:5,3", name), solve("depth-star:5,3", "tailored")
    assert (found.mean, found.variance) == pytest.approx((tailored.mean, tailored.variance))


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_mean_and_variance_are_those_of_the_distribution_function(name):
    # Two paths joined in the middle, then a path joined to a blocked one.
    edges = [(0, 1), (1, 2), (3, 4), (4, 5), (2, 3), (1, 6), (7, 8), (8, 9), (5, 7)]
    walks, algorithm = reduction.walks(from_edges(edges)), Algorithm(name, 2)
    times = np.arange(20_000)
    beyond = 1 - distribution.cdf(walks, algorithm, times)
    solved = exact.solve(walks, algorithm)
    assert beyond.sum() == pytest.approx(solved.mean, rel=1e-7)
    assert (2 * times + 1) @ beyond - solved.mean**2 == pytest.approx(solved.variance, rel=1e-6)


def test_lambda_star_is_in_base_two_and_at_least_one():
    assert [lambda_star(511, 512, 511), lambda_star(512, 513, 512), lambda_star(2, 8, 16)] == [
        9,
        10,
        1,
    ]


@pytest.mark.parametrize(("name", "lam"), [("ga", 1), ("islands", 0), ("offspring", 2.5)])
def test_a_bad_algorithm_is_refused(name, lam):
    with pytest.raises(ValueError, match=r"unknown algorithm|whole number"):
        Algorithm(name, lam)
