import numpy as np
import pytest
from boundcheck.judging.growth import constant, sharper

from boundcheck.judging.trend import Series, trend

N = 4.0 ** np.arange(2, 10)
LOG = np.log(N)


def exact(values, sizes=N):
    return Series(sizes, values, values, values)


@pytest.mark.parametrize(
    ("ratio", "direction"),
    [
        (np.ones_like(N), "flat"),
        (1 + 5 / np.sqrt(N), "flat"),
        (2 - 2.85 / LOG, "flat"),
        (LOG, "grows"),
        (LOG + 2, "grows"),
        (1 / LOG, "shrinks"),
        (N**0.1, "grows"),
        (N**-3, "shrinks"),
        (np.sqrt(LOG), "unclear"),
        (np.log(LOG), "unclear"),
        (1 + N / 1.5e6, "unclear"),  # a higher-order term that has begun to show
        (1 + 100 / np.sqrt(N), "unclear"),  # a large lower-order term that is still fading
    ],
)
def test_direction(ratio, direction):
    found = trend(exact(ratio))
    assert found.direction == direction
    assert bool(found.remedy) == (direction == "unclear")


def test_a_bounded_ratio_that_jumps_is_never_said_to_grow():
    for phase in np.linspace(0, 1, 40):
        sawtooth = 2 ** ((np.log2(N) * 0.37 + phase) % 1)
        assert trend(exact(sawtooth)).direction in ("flat", "unclear")


def test_wide_intervals_ask_for_more_runs():
    found = trend(Series(N, np.full(8, 0.7), np.ones(8), np.full(8, 1.4)))
    assert found.direction == "unclear"
    assert "More runs" in found.remedy


def test_repeated_sizes_ask_for_rays():
    assert "a ray" in trend(exact(np.ones(16), np.repeat(N, 2))).remedy


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (N**2 + 5 * N, "Θ(n²)"),
        (N * LOG, "Θ(n log n)"),
        (N**1.5 * LOG**2, "Θ(n^1.5·(log n)²)"),
        (3 + 1 / N, "Θ(1)"),
        (N**1.35, None),
        (N * np.maximum(N / 4**7, 1), None),  # fits below the top third, and not on it
    ],
)
def test_sharper_form(values, text):
    found = sharper(exact(values), "n")
    assert (found and found.text) == text


def test_a_constant_is_given_only_once_the_ratio_has_settled():
    assert constant(exact(1 / 8 + 1 / N)) == pytest.approx(1 / 8, rel=1e-3)
    assert constant(exact(1 + 1 / LOG)) is None
