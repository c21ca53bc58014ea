import signal

import numpy as np
import pytest
from scipy import stats

from simulators.algorithms import IN_THE_PAPER, Algorithm
from simulators.graphs.families import member
from simulators.graphs.graph import MAX_EDGES
from simulators.graphs.orders import in_order
from simulators.routes import literal, pseudocode

RLS = Algorithm("rls")


@pytest.mark.parametrize("n", [2, 1000, 2**25, 2**25 + 1, MAX_EDGES, 2**32])
def test_a_draw_covers_its_whole_range(n):
    seeds = np.random.default_rng(0).integers(2**64, size=500, dtype=np.uint64)
    drawn = [literal.draw(seed, n)[1] for seed in seeds]
    assert drawn == [literal._bits(seed)[1] * n >> 39 for seed in seeds]
    assert 0.95 * (n - 1) <= max(drawn) < n


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_the_colouring_it_finds_is_proper(name):
    graph = in_order(member("random-bipartite:60,90").build(), "dfs")
    colouring = literal.run(graph, Algorithm(name, 3), 2, rng=np.random.default_rng(0)).colouring
    assert (colouring[graph.edges].sum(axis=1) == 1).all()


@pytest.mark.parametrize("name", IN_THE_PAPER)
def test_stuck_runs_end_and_give_no_colouring(name):
    runs = literal.run(
        member("thm6-tree:60").build(), Algorithm(name, 3), 5, rng=np.random.default_rng(0)
    )
    assert np.isinf(runs.evaluations).all()
    assert runs.colouring is None


@pytest.mark.parametrize(
    ("source", "order"),
    [("path:3", "bfs"), ("path:9", "random"), ("depth-star:2,3", "dfs"), ("thm6-tree:2", "given")],
)
def test_the_geometric_wait_is_the_plain_loops(source, order):
    rng = np.random.default_rng(0)
    graph = in_order(member(source).build(), order, rng=rng)
    waited = literal.run(graph, RLS, 100_000, rng=rng).evaluations
    compiled = literal.run(graph, RLS, 100_000, rng=rng, every_draw=True).evaluations
    plain = pseudocode.sample(graph, RLS, 1000, rng=rng, patience=1000)
    for times in (compiled, plain):
        assert stats.ks_2samp(waited.clip(0, 1e9), times.clip(0, 1e9)).pvalue > 1e-6


def test_a_shuffled_run_has_a_uniform_order_of_its_own():
    rng = np.random.default_rng(0)
    tree = member("thm6-tree:2").build()
    before = tree.edges.copy()
    times = literal.run(tree, RLS, 200_000, rng=rng, shuffled=True).evaluations
    # It can be trapped only if a root edge comes last, which has chance 1/3.
    assert np.isinf(times).mean() == pytest.approx(1 / 6, abs=0.005)
    assert (tree.edges == before).all()


def test_islands_that_flip_more_often_than_there_are_vertices_still_share_one_colouring():
    graph, rng = member("path:6").build(), np.random.default_rng(0)
    for _ in range(200):
        colouring = literal.run(graph, Algorithm("islands", 7), 1, rng=rng).colouring
        assert (colouring[graph.edges].sum(axis=1) == 1).all()


@pytest.mark.parametrize("algorithm", [RLS, Algorithm("offspring", 2)])
def test_a_signal_is_heard_within_one_long_run(algorithm):
    """Left alone, each of these runs would take many minutes."""
    rng, graph = np.random.default_rng(0), member("path:1000000").build()
    literal.run(member("path:3").build(), algorithm, 1, rng=rng)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            literal.run(graph, algorithm, 1, rng=rng)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
