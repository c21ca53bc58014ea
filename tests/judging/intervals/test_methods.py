import math

import numpy as np
import pytest

from boundcheck.judging.intervals import methods
from boundcheck.measuring.measure import cutoff

RARE = 0.01  # mean 2, from a value of 101 in one run of a hundred and 1 in the rest
LAWS = {
    "exponential": (lambda rng, n: rng.exponential(2, n), 4, lambda t: math.exp(-t / 2)),
    "rare": (lambda rng, n: 1 + 100.0 * (rng.random(n) < RARE), 99, lambda t: t < 101),
}


@pytest.mark.parametrize("runs", [2, 30, 300])
@pytest.mark.parametrize("law", LAWS)
def test_sound_intervals_cover(law, runs):
    draw, variance, tail = LAWS[law]
    rng, cut, covered = np.random.default_rng(0), cutoff(tail, {}, runs, 0.05), np.zeros(2)
    for _ in range(200):
        samples = draw(rng, runs)
        found = (
            methods.with_variance(samples, variance, 0.05),
            methods.with_tail(samples, *cut, 0.05),
        )
        covered += [low <= 2 <= high for low, high in found]
    assert covered.min() >= 175  # five standard deviations below nominal


def test_students_interval_does_not():
    rng = np.random.default_rng(0)
    found = [methods.student(LAWS["rare"][0](rng, 30), 0.05) for _ in range(200)]
    assert sum(low <= 2 <= high for low, high in found) < 100


def test_sound_intervals_are_at_most_twice_as_wide_as_the_normal_one():
    samples = np.random.default_rng(0).exponential(2, 5000)
    normal = 2 * 1.96 * 2 / math.sqrt(5000)
    assert normal < np.ptp(methods.with_variance(samples, 4, 0.05)) < 2 * normal
    assert (
        np.ptp(methods.with_tail(samples, *cutoff(LAWS["exponential"][2], {}, 5000, 0.05), 0.05))
        < 2.5 * normal
    )


def test_a_tail_bound_gives_an_upper_bound_on_what_is_cut_off():
    cut, beyond = cutoff(lambda t: math.exp(-t), {}, 1000)
    assert math.exp(-cut) <= beyond <= 1.1 * math.exp(-cut)


def test_clopper_pearson_at_none_and_all():
    assert methods.clopper_pearson(0, 100, 0.05) == pytest.approx((0, 1 - 0.025**0.01))
    assert methods.clopper_pearson(100, 100, 0.05) == pytest.approx((0.025**0.01, 1))


def test_constant_samples_do_not_give_a_point():
    low, high = methods.approximate(methods.moments(np.full(100, 5.0)), 0.05)
    assert 4.5 < low < 5 < high < 5.5


def test_pooled_errors_cover_the_slope_between_two_skewed_means():
    rng = np.random.default_rng(0)
    for _ in range(1000):
        first, last = (
            np.log(methods.in_slope(methods.moments(rng.exponential(1, 30)))) for _ in range(2)
        )
        assert abs(first.mean() - last.mean()) < 1.3 * np.hypot(np.ptp(first), np.ptp(last)) / 2
