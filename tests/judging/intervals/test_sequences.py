"""Confidence sequences hold at every look, and a test for a shift keeps its level."""

import functools
import itertools

import msgspec
import numpy as np
import pytest

from boundcheck.judging.intervals import methods, sequences, shifts

LAWS = {  # each with mean 1, and its variance
    "exponential": (lambda rng, n: rng.exponential(size=n), 1),
    "rare": (lambda rng, n: 50.0 * (rng.random(n) < 0.02), 49),
    "nearly constant": (lambda rng, n: (rng.random(n) < 0.99) / 0.99, 1 / 99),
}


@pytest.mark.parametrize("scale", [1, 1e-200, 1e300])
def test_moments_merge_exactly(scale):
    parts = [scale * np.random.default_rng(n).exponential(size=n) for n in (1, 7, 300)]
    merged = functools.reduce(sequences.merged, map(methods.moments, parts))
    whole = methods.moments(np.concatenate(parts))
    assert msgspec.structs.astuple(merged) == pytest.approx(
        msgspec.structs.astuple(whole), abs=0, rel=1e-9
    )


@pytest.mark.parametrize("name", LAWS)
def test_all_looks_hold_at_once(name):
    (law, variance), rng, misses = LAWS[name], np.random.default_rng(0), 0
    for _ in range(60):
        nights = (methods.moments(law(rng, 2**k)) for k in range(12))
        pools = list(itertools.accumulate(nights, sequences.merged))
        limits = [sequences.with_variance(pool, variance, 0.1) for pool in pools]
        misses += not all(low <= 1 <= high for low, high in limits)
    assert misses <= 6
    assert limits[-1][1] - limits[-1][0] < 2 * 5.5 * (variance / 4095) ** 0.5


def test_the_floor_is_below_that_of_the_same_bets_on_the_runs():
    runs = np.random.default_rng(0).exponential(size=5000)
    assert 0.85 < sequences.floor(methods.moments(runs), 1e-6) < methods.betting_floor(runs, 1e-6)


def test_a_chance_is_ever_missed_with_at_most_alpha():
    """Exactly, by following the chance of each count that has not yet missed."""
    p, alive = 0.3, np.ones(1)
    for runs in range(1, 100):
        alive = np.convolve(alive, [1 - p, p])
        alive *= [sequences.chance_floor(k, runs, 0.1) <= p for k in range(runs + 1)]
    assert 0.01 < 1 - alive.sum() <= 0.1


def test_one_point_that_moves_is_found_among_many():
    rng = np.random.default_rng(0)
    sides = [[methods.moments(rng.gamma(25, size=400)) for _ in "ab"] for _ in range(300)]
    pairs = dict(zip(map(str, range(300)), sides, strict=True))
    assert shifts.moved(pairs, 1e-6) is None
    pairs["7"][1] = methods.moments(0.85 * rng.gamma(25, size=400))
    moved = shifts.moved(pairs, 1e-6)
    assert moved.points == ["7"] and moved.interval[0] < 0.85 < moved.interval[1] < 1


@pytest.mark.parametrize(("old", "new", "ratio"), [(5, 6, 1.2), (0, 1, np.inf), (1, 0, 0)])
def test_runs_that_do_not_vary(old, new, ratio):
    old, new = (methods.moments(np.full(100, float(value))) for value in (old, new))
    assert shifts.moved({"": (old, old)}, 1e-6) is None
    assert shifts.moved({"": (old, new)}, 1e-6).ratio == pytest.approx(ratio)
