import itertools
import math

import numpy as np
import pytest

from boundcheck.judging.findings import Advice
from boundcheck.judging.growth import trend
from boundcheck.judging.growth.ratios import Comparison
from boundcheck.judging.growth.series import DEVIATIONS, Series
from boundcheck.judging.observations import Observation

N = 4.0 ** np.arange(2, 10)
LOG = np.log(N)
TENS = np.arange(10.0, 101, 10)
ONE_TWO_FIVE = np.array([m * 10.0**i for i in range(1, 6) for m in (1, 2, 5)])


def read(values, bound, sizes=N, error=0):
    """With a relative standard error, the values are means of runs that happen to be exact."""
    logs, half = np.log(values), DEVIATIONS * error
    series = Series(sizes, logs - half, logs, logs + half, sampled=bool(error))
    points = [Observation({"n": size}, size) for size in sizes]
    return trend.read(Comparison(points, series, np.log(bound)))


def direction(ratio, sizes=N, error=0):
    """Of the ratio to the bound n."""
    return read(ratio * sizes, sizes, sizes, error).trend.direction


@pytest.mark.parametrize(
    ("ratio", "expected"),
    [
        (np.ones_like(N), "flat"),
        (1 + 100 / np.sqrt(N), "flat"),
        (1 + 5000 / N, "flat"),
        (2 - 2.85 / LOG, "flat"),
        (1 + 1 / np.sqrt(LOG), "flat"),
        (1 + LOG**3 / N, "flat"),
        (LOG + 50, "grows"),
        (np.sqrt(LOG), "grows"),
        (np.log(LOG), "grows"),
        (1 + N / 1.5e6, "grows"),  # a higher-order term that has only begun to show
        (N**0.1 / LOG**2, "grows"),  # though it falls on the whole grid
        (1 / LOG, "shrinks"),
        (N**-3, "shrinks"),
    ],
)
def test_the_direction_of_smooth_values(ratio, expected):
    assert direction(ratio) == expected


CORRECTIONS = [
    lambda n: 1 / np.log(n) - 2 / n,
    lambda n: 1 / (np.log(n) + 2),
    lambda n: np.log(np.log(n)) / np.log(n),
    lambda n: np.log(n) / np.sqrt(n),
    lambda n: n ** (-1 / 3),
    lambda n: math.e * (1 - 1 / n) ** n - 1,
]


@pytest.mark.parametrize("top", [14, 20])
def test_no_direction_and_no_error_bar_is_wrong_under_lower_order_terms(top):
    n, bars = 2.0 ** np.arange(4, top + 1), 0
    factors = {"flat": np.ones_like(n), "grows": np.log(np.log(n)), "shrinks": n**-0.1}
    for term, size, truth in itertools.product(CORRECTIONS, (-0.7, 2), factors):
        heading = read(n * factors[truth] * (1 + size * term(n)), n, n)
        assert truth in heading.possible
        if heading.possible == {"flat"} and heading.limit:
            assert heading.limit[0] <= 0 <= heading.limit[2]
            bars += 1
    assert bars >= 9


@pytest.mark.parametrize(
    "ratio",
    [
        TENS / (TENS + 7) * np.exp(3 / TENS),
        (1 + 1 / np.sqrt(TENS)) ** 3,
        1 + 2 * 0.7**TENS,
    ],
)
def test_the_limit_of_a_smooth_ratio_on_small_sizes(ratio):
    low, _, high = read(ratio * TENS, TENS, TENS).limit
    assert -0.005 < low <= 0 <= high < 0.005


@pytest.mark.parametrize("sizes", [N, ONE_TWO_FIVE, 10 * TENS])
def test_a_sawtooth_is_never_said_to_drift(sizes):
    for phase in np.linspace(0, 1, 12, endpoint=False):
        ratio = 2 ** (-(np.log2(sizes) * 0.87 + phase) % 1)
        assert direction(ratio, sizes) in ("flat", "unclear")


def test_a_sawtooth_hides_neither_a_level_nor_a_logarithm():
    teeth = 1.15 ** (-np.log2(ONE_TWO_FIVE) * 0.37 % 1)
    assert direction(teeth, ONE_TWO_FIVE) == "flat"
    assert direction(teeth * np.log(ONE_TWO_FIVE), ONE_TWO_FIVE) == "grows"


def test_one_step_at_the_largest_size_is_no_drift():
    assert direction(np.where(N[-1] > N, 1.0, 1.9)) == "unclear"


@pytest.mark.parametrize(
    ("ratio", "expected"),
    [
        (1 + 3 / np.sqrt(N), "flat"),
        (1 + 100 / np.sqrt(N), "flat"),  # a steep fall, from a lower-order term
        (LOG, "grows"),
        (N**-0.25, "shrinks"),
        (np.log(LOG), "unclear"),  # a term in 1/log n fits it too
    ],
)
def test_the_direction_of_noisy_values(ratio, expected):
    assert direction(ratio, error=0.005) == expected


@pytest.mark.parametrize("constant", [15, 40, 125])
@pytest.mark.parametrize("error", [0.001, 0.01])
def test_an_added_constant_refutes_nothing_at_any_share(constant, error):
    assert "flat" in read(LOG + constant, LOG, error=error).possible


def test_the_small_sizes_help_to_show_a_factor_log_n_in_noisy_values():
    n = 2.0 ** np.arange(4, 12)
    assert direction(np.log(n), n, error=0.02) == "grows"


def test_wide_intervals_ask_for_more_runs():
    heading = read(N[:4], N[:4], N[:4], error=0.3)
    assert heading.wants_runs and len(heading.possible) > 1


def test_repeated_sizes_ask_for_series():
    sizes = np.repeat(N, 2)
    assert read(sizes, sizes, sizes).remedy == Advice.ONE_POINT_A_SIZE


def test_an_expansion_that_fits_exactly_wins_however_large_its_terms():
    n = 2.0 ** np.arange(3, 11)
    bound = (n * np.log(n)) ** 2
    heading = read(bound / bound[-1] + n / n[-1], bound, n)
    assert heading.possible == {"flat"}
    assert heading.limit[1] == pytest.approx(-math.log(bound[-1]))


@pytest.mark.parametrize("error", [0, 0.05])
@pytest.mark.parametrize(("base", "expected"), [(1.5, "shrinks"), (4, "grows")])
def test_a_ratio_that_moves_by_many_orders_of_magnitude(base, expected, error):
    n = np.array([5.0, 10, 20, 50, 100, 200, 500])
    assert read(n * base**n + n, 3**n, n, error).possible == {expected}


def test_a_ratio_that_falls_throughout_supports_an_upper_bound():
    ratio = np.array([3.52, 3.16, 2.52, 2.26, 1.86, 1.52, 1.33, 1.19, 1.08, 1])
    n = np.geomspace(16, 36100, 10)
    assert read(ratio * n, n, n).possible <= {"flat", "shrinks"}


def test_a_logarithm_under_small_teeth_is_not_taken_for_a_lower_order_term():
    teeth = np.array([0.93, 1.01, 1.03, 1, 1.01, 1.01, 1, 0.99, 1])
    n = np.geomspace(16, 126106, 9)
    assert "shrinks" in read(teeth * n * np.log(n), n * np.log(n) ** 2, n).possible
