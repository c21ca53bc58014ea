import math

import numpy as np
import pytest

from simulators.routes import first_arrival


def by_stepping(x, span, eta):
    mass, first, second, t = np.eye(span + 1)[x], 0.0, 0.0, 0
    while (alive := mass.sum() ** eta) > 1e-17:
        first, second, t = first + alive, second + (2 * t + 1) * alive, t + 1
        mass = np.concatenate([[0], (mass[:-2] + mass[2:]) / 2, [0]])
    return first, second


@pytest.mark.parametrize("eta", [2, 3, 7, 40, 1000])
@pytest.mark.parametrize(
    ("x", "span"), [(1, 2), (1, 3), (2, 5), (1, 20), (1, 61), (8, 16), (30, 61), (45, 90), (83, 90)]
)
def test_moments_equal_those_from_stepping_the_chain(x, span, eta):
    assert first_arrival.moments(x, span, eta) == pytest.approx(
        by_stepping(x, span, eta), rel=1e-10
    )


@pytest.mark.parametrize(("x", "span"), [(1, 10**6), (333, 1001), (10**5, 10**6)])
def test_one_walk_is_gamblers_ruin(x, span):
    assert first_arrival.moments(x, span, 1)[0] == pytest.approx(x * (span - x), rel=1e-10)


def test_limits_for_two_and_three_walks():
    gain = first_arrival.moments(1, 2 * 10**7, 2)[0] - first_arrival.moments(1, 2 * 10**6, 2)[0]
    assert gain == pytest.approx(4 / math.pi * math.log(10), rel=1e-6)
    assert first_arrival.moments(1, 10**8, 3)[0] == pytest.approx(
        2 * math.pi / math.gamma(0.75) ** 4 - 1
    )


@pytest.mark.parametrize("eta", [2, 3])
def test_the_spline_stands_in_for_each_walk(eta):
    spans = np.concatenate([np.arange(2, 10_001), np.arange(1899, 99, -1)])
    starts = np.repeat([1, 50], [9999, 1800])
    counts, found = map(
        np.concatenate, zip(*first_arrival.many_moments(starts, spans, eta), strict=True)
    )
    walks = sorted(zip(starts.tolist(), (spans % 2).tolist(), spans.tolist(), strict=True))
    assert counts.tolist() == [1] * len(walks)
    for i in [*range(0, len(walks), 97), 9998, -5]:
        x, _, span = walks[i]
        assert found[i] == pytest.approx(first_arrival.moments(x, span, eta), rel=1e-10)


def test_equal_walks_are_solved_once():
    starts, spans = np.ones(300, np.int32), np.tile(np.array([3, 5, 3], np.int32), 100)
    ((counts, found),) = first_arrival.many_moments(starts, spans, 3)
    assert counts.tolist() == [200, 100]
    assert found[0, 0] == pytest.approx(8 / 7)


@pytest.mark.parametrize("eta", [4, 7, 12, 40])
def test_bringing_the_far_end_closer_changes_no_digit(eta):
    for span in (3, 90, 95, 1001, 10**5, 10**7):
        assert first_arrival.moments(1, span, eta) == first_arrival._sums(1, span, eta)[:2]
