"""Beyond the paper, the pseudocode, its compiled form and the chain on colourings agree."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from boundcheck.judging.intervals import methods
from simulators.algorithms import ALGORITHMS, Algorithm, OutOfReachError
from simulators.graphs.families import member
from simulators.graphs.graph import from_edges
from simulators.graphs.orders import in_order
from simulators.routes import all_colourings, exact, fast, literal, pseudocode, reduction


def listed(edges):
    return from_edges([(int(u, 16), int(v, 16)) for u, v in edges.split()])


TRAPS_TAILORED = listed("61 65 10 12 13 14 53 54 04 23 34")
TRAPS_GENERIC = listed("05 08 09 51 52 53 54 59 83 92 96 9a 14 16 26 34 36 46 47 4a 6a")
IN_PIECES = from_edges([(0, 1), (2, 3), (3, 4), (1, 2)], n=6)
TAIL = member("lollipop:3,2").build()
CASES = [
    *((IN_PIECES, Algorithm(name, 3)) for name in ("ea", "generic-offspring")),
    *((member("strip:6").build(), Algorithm(name, 2, 3)) for name in ALGORITHMS),
    *((listed("01 23 02 13 03 12 34"), Algorithm(name, 2, 4)) for name in ALGORITHMS),
    *((IN_PIECES, Algorithm("islands", 5, colours, TAIL)) for colours in (2, 3)),
]


@pytest.mark.parametrize(
    ("algorithm", "mean"),
    [
        (Algorithm("tailored", colours=3), 8.713801),
        (Algorithm("rls", colours=3), 15.498304),
        (Algorithm("ea"), 64.478978),
        (Algorithm("generic-offspring", 3), 57.149107),
    ],
)
def test_the_reference_values_on_a_path_of_seven(algorithm, mean):
    found = all_colourings.solve(member("path:7").build(), algorithm)
    assert found == pytest.approx((mean, 1), abs=1e-6)


@pytest.mark.parametrize(("graph", "algorithm"), CASES)
def test_the_three_methods_agree(graph, algorithm):
    rng, solved = np.random.default_rng(0), all_colourings.moments(graph, algorithm)
    compiled = literal.run(graph, algorithm, 40_000, rng=rng)
    low, high = methods.with_variance(compiled.evaluations, solved.variance, 1e-7)
    assert low < solved.mean < high
    assert compiled.evaluations.var() == pytest.approx(solved.variance, rel=0.15)
    plain = pseudocode.run(graph, algorithm, 500, rng=rng)
    assert stats.ks_2samp(compiled.evaluations, plain.evaluations, method="asymp").pvalue > 1e-7
    for colouring in (compiled.colouring, plain.colouring):
        assert np.diff(colouring[graph.edges]).all()
        assert set(colouring) <= set(range(algorithm.colours))


def test_the_walks_know_the_delay_of_a_topology():
    algorithm, walks = Algorithm("islands", 5, topology=TAIL), reduction.walks(IN_PIECES)
    solved = exact.solve(walks, algorithm)
    assert vars(solved) == pytest.approx(vars(all_colourings.moments(IN_PIECES, algorithm)))
    times = fast.sample(walks, algorithm, 40_000, rng=np.random.default_rng(0))
    low, high = methods.with_variance(times, solved.variance, 1e-7)
    assert low < solved.mean < high
    complete = exact.solve(walks, Algorithm("islands", 5))
    assert solved.mean - complete.mean == pytest.approx(5 * 4 / 2 * (13 / 5 - 1))


@pytest.mark.parametrize(
    ("graph", "name", "chance"),
    [
        (TRAPS_TAILORED, "tailored", 0.783124),
        (TRAPS_TAILORED, "rls", 1),
        (TRAPS_TAILORED, "islands", None),
        (TRAPS_GENERIC, "rls", None),
        (TRAPS_GENERIC, "generic-offspring", None),
        (member("complete:4").build(), "tailored", 0),
    ],
)
def test_runs_are_shown_to_be_stuck_as_often_as_the_chain_says(graph, name, chance):
    algorithm = Algorithm(name, 2, 3)
    mean, success = all_colourings.solve(graph, algorithm)
    assert success < 0.9 if chance is None else success == pytest.approx(chance, abs=1e-6)
    assert math.isinf(mean) == (success < 1)
    times = literal.run(
        graph, algorithm, 3000, rng=np.random.default_rng(0), budget=1e6
    ).evaluations
    assert ((times < 1e6) | np.isinf(times)).all()
    assert stats.binomtest(int((times < 1e6).sum()), 3000, success).pvalue > 1e-7


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize(("source", "colours"), [("path:40", 2), ("strip:40", 3)])
def test_a_run_that_would_finish_is_never_called_stuck(name, source, colours):
    graph, algorithm = member(source).build(), Algorithm(name, 2, colours)
    for engine, runs in ((literal, 200), (pseudocode, 3)):
        found = engine.run(graph, algorithm, runs, rng=np.random.default_rng(0), budget=graph.m + 1)
        assert np.isfinite(found.evaluations).all()
        assert (found.evaluations > graph.m + 1).all()
        assert found.colouring is None


def test_a_budget_changes_no_run_that_keeps_within_it():
    graph, algorithm = member("strip:12").build(), Algorithm("rls", colours=3)
    free, cut = (
        literal.run(graph, algorithm, 2000, rng=np.random.default_rng(0), budget=budget).evaluations
        for budget in (math.inf, 400)
    )
    assert 0.2 < (free <= 400).mean() < 0.8
    assert (np.minimum(free, 401) == cut).all()


def test_the_ea_escapes_where_rls_is_trapped_however_long_it_takes():
    """Two stars that are coloured alike need one to flip but for a leaf."""
    half = 20
    stars = [(centre, centre + leaf) for centre in (0, half) for leaf in range(1, half)]
    graph, n = from_edges([*stars, (0, half)]), 2 * half
    mean, success = all_colourings.solve(graph, Algorithm("ea"))
    assert success == 1
    escape = 2 * (half - 1) * (1 / n) ** (half - 1) * (1 - 1 / n) ** (half + 1)
    assert mean == pytest.approx(1 / 2 / escape, rel=0.01)


@pytest.mark.parametrize("name", ["tailored", "generic-offspring"])
def test_one_generation_sums_to_one(name):
    after = all_colourings.generation(0b0110, member("path:4").build(), Algorithm(name, 2))
    assert {y for y, _ in after} <= {0b0110, 0b0100, 0b0010}
    assert sum(p for _, p in after) == pytest.approx(1)


def test_the_chain_reaches_eleven_vertices_with_three_colours_and_refuses_far_more():
    tree = in_order(member("random-tree:11").build(), "bfs")
    assert all_colourings.solve(tree, Algorithm("rls", colours=3))[1] == 1
    for source, colours in itertools.product(("path:40", "path:1000"), (3, 100)):
        with pytest.raises(OutOfReachError):
            all_colourings.solve(member(source).build(), Algorithm("rls", colours=colours))
