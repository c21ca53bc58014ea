"""On random bipartite graphs in any order, every method gives the same runtime."""

import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from simulators.algorithms import IN_THE_PAPER, Algorithm
from simulators.graphs.families import member
from simulators.graphs.graph import from_edges
from simulators.graphs.orders import ORDERS, in_order
from simulators.routes import (
    all_colourings,
    distribution,
    exact,
    fast,
    literal,
    pseudocode,
    reduction,
)

TWO_STARS_JOINED = from_edges([(0, 1), (0, 2), (3, 4), (3, 5), (0, 3)])
seeded = settings(derandomize=True, deadline=None, max_examples=60)


@st.composite
def ordered_graphs(draw, largest):
    """A forest with long threads, a few more edges, and any order."""
    n = draw(st.integers(2, largest))
    sides, edges = [0], set()
    for v in range(1, n):
        parent = draw(st.just(v - 1) | st.integers(0, v - 1))
        sides.append(1 - sides[parent])
        if draw(st.integers(0, 9)) < 9:
            edges.add((parent, v))
    pairs = draw(st.lists(st.tuples(st.integers(0, n - 1), st.integers(0, n - 1)), max_size=6))
    edges |= {(min(u, v), max(u, v)) for u, v in pairs if sides[u] != sides[v]}
    order = draw(st.just("random") | st.sampled_from(ORDERS))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    return in_order(from_edges(sorted(edges), n), order, start=draw(st.integers(0, n - 1)), rng=rng)


def assert_follows_the_exact_law(times, graph, algorithm):
    """By the DKW band at α = 10⁻⁹, which covers the chance of finishing too."""
    walks, band = reduction.walks(graph), math.sqrt(math.log(2e9) / (2 * len(times)))
    finished = np.sort(times[np.isfinite(times)])
    success = exact.solve(walks, algorithm).success_probability
    assert abs(len(finished) / len(times) - success) <= (band if success < 1 else 0)
    points = np.unique([finished - 1, finished])
    empirical = np.searchsorted(finished, points, side="right") / len(times)
    assert np.abs(empirical - distribution.cdf(walks, algorithm, points)).max() <= band


@pytest.mark.parametrize("name", [*IN_THE_PAPER, "generic-offspring"])
@seeded
@given(graph=ordered_graphs(8), lam=st.integers(1, 4))
@example(graph=TWO_STARS_JOINED, lam=2)
def test_exact_equals_all_colourings(name, graph, lam):
    solved = exact.solve(reduction.walks(graph), Algorithm(name, lam))
    expected = all_colourings.moments(graph, Algorithm(name, lam))
    assert vars(solved) == pytest.approx(vars(expected), rel=1e-7)


@pytest.mark.parametrize("name", IN_THE_PAPER)
@seeded
@given(graph=ordered_graphs(14), lam=st.integers(1, 4))
@example(graph=TWO_STARS_JOINED, lam=2)
def test_literal_and_fast_follow_the_exact_law(name, graph, lam):
    algorithm, rng = Algorithm(name, lam), np.random.default_rng(1)
    assert_follows_the_exact_law(
        literal.run(graph, algorithm, 4000, rng=rng).evaluations, graph, algorithm
    )
    assert_follows_the_exact_law(
        fast.sample(reduction.walks(graph), algorithm, 4000, rng=rng), graph, algorithm
    )


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_fast_follows_the_exact_law_on_long_walks_from_the_middle(name):
    halves = [(i, i + 1) for i in range(69) if i != 30]
    graph, algorithm = from_edges([*halves, (30, 31)]), Algorithm(name, 2)
    times = fast.sample(reduction.walks(graph), algorithm, 50_000, rng=np.random.default_rng(2))
    assert_follows_the_exact_law(times, graph, algorithm)


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_the_plain_pseudocode_follows_the_exact_law(name):
    graph, algorithm = member("thm6-tree:2").build(), Algorithm(name, 3)
    times = pseudocode.sample(
        graph,
        algorithm,
        2000,
        rng=np.random.default_rng(3),
        patience=400 if algorithm.generic else 60,
    )
    assert_follows_the_exact_law(times, graph, algorithm)


def test_fast_does_not_overflow_on_a_run_past_int64():
    n, many = 2**60, np.full(200, 1000, np.int32)
    walks = reduction.Walks(n, 1, many, many // 2, np.zeros(200, bool), 0)
    times = fast.sample(walks, Algorithm("rls"), 20, rng=np.random.default_rng(4))
    assert times.min() > 2**63
    assert times.mean() == pytest.approx(exact.solve(walks, Algorithm("rls")).mean, rel=0.2)
