import math

import numpy as np
import pytest

from boundcheck import magnitudes
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.terms import Term, logs_of
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.naming import shapes
from boundcheck.judging.naming.logged_growth import Unnamed, growth
from boundcheck.judging.naming.means import Means
from boundcheck.judging.naming.rule import name_growth, name_series

DOUBLING, LINEAR, SMALL = 2 ** np.arange(3, 13), np.arange(10, 101, 10), np.arange(4, 21, 2)


def exact(formula, sizes):
    logs = [magnitudes.log(Formula(formula).value({"n": int(n)})) for n in sizes]
    return Means(np.array(sizes, float), np.array(logs))


def named(means):
    shape = name_growth(means).named
    return None if shape is None else shapes.formula(shape, "n")


def noisy(formula, sizes, runs, spread, seed=0):
    rng, values = np.random.default_rng(seed), np.exp(exact(formula, sizes).log)
    return [value * rng.gamma(spread**-2, spread**2, runs) for value in values]


def grown(sizes, runs, cut=math.inf):
    samples = [Sample(np.minimum(values, cut), values >= cut, 0.01) for values in runs]
    return growth(np.array(sizes, float), samples)


@pytest.mark.parametrize("sizes", [DOUBLING, LINEAR])
@pytest.mark.parametrize(
    ("formula", "name"),
    [
        ("7", "1"),
        ("harmonic(n)", "log(n)"),
        ("2*(n + 1)*harmonic(n) - 4*n", "n*log(n)"),
        ("9*n**log2(3) - 8*n", "n**log2(3)"),
        ("n*log(log(n)) + n", "n*log(log(n))"),
        ("n/log(n) + 5", "n/log(n)"),
        ("n + 65536", "n"),
        ("40*n*log(n) + n**2/128", "n**2"),
        ("binomial(2*n, n)/4**n", "1/sqrt(n)"),
        ("n**1.37", "n**1.37"),
        ("2**n - 1", "2**n"),
        ("binomial(2*n, n)/(n + 1)", "4**n/n**1.5"),
        ("n/2**n", "n/2**n"),
        ("factorial(n)", "factorial(n)"),
        ("n**(n - 2)", "n**n/n**2"),
    ],
)
def test_noise_free_values_are_named(formula, sizes, name):
    assert named(exact(formula, sizes)) == name


@pytest.mark.parametrize(
    ("formula", "sizes"),
    [
        ("n**sqrt(2)", DOUBLING),
        ("n**2.9647 + 3*n**1.9647", LINEAR),
        ("n*log(n)**0.7", DOUBLING),
        ("n**(log(n)/4)", LINEAR),
        ("2**sqrt(n)", DOUBLING),
        ("1.8392867**n", SMALL),
        ("2**(n*n)", SMALL),
        ("min(n**2, 300*n)", DOUBLING),
        ("n**2", [8, 16, 32]),
        ("n**2", [100, 101, 102, 103, 104]),
    ],
)
def test_what_is_no_shape_or_has_too_few_sizes_gets_no_name(formula, sizes):
    assert named(exact(formula, sizes)) is None


def test_huge_sizes_and_many_sizes():
    assert named(exact("n*log(n) + n", [10**k for k in range(20, 301, 40)])) == "n*log(n)"
    assert named(exact("n**2 + n", range(3, 1000))) == "n**2"


def test_every_shape_is_spelt_as_a_formula_of_its_order():
    n = np.array([1e3, 1e4])
    for shape in shapes.listed():
        spelt, own = exact(shapes.formula(shape, "n"), n).log, logs_of([shape], n)[0]
        assert np.ptp(spelt - own) < 1e-5, shape


@pytest.mark.parametrize(
    ("formula", "name"), [("n*log(n) - n/2", "n*log(n)"), ("n**2", "n**2"), ("n + 100", "n")]
)
def test_noisy_runs_are_mostly_named_and_hardly_ever_wrongly(formula, name):
    runs = (noisy(formula, DOUBLING, 100, 0.1, seed) for seed in range(8))
    names = [named(Means.of(DOUBLING * 1.0, each)) for each in runs]
    assert names.count(name) >= 5
    assert names.count(name) + names.count(None) == 8


def test_few_runs_on_a_short_grid_leave_rivals():
    sizes = DOUBLING[1:6]
    naming = grown(sizes, [n**2 * np.linspace(0.1, 1.9, 10) for n in sizes]).naming
    assert naming.named is None
    assert {Term(2), Term(2, 1)} <= {curve.shape for curve in naming.curves}


def test_a_size_with_a_censored_run_is_not_fitted():
    found = grown(DOUBLING, noisy("n**2", DOUBLING, 200, 0.05), cut=10**6)
    assert (found.naming.named, found.sizes[-1]) == (Term(2), 512)


def test_censored_runs_can_contradict_the_smaller_sizes():
    runs = noisy("n**2", DOUBLING, 200, 0.05)
    runs[-1][:20] = 1e12
    found = grown(DOUBLING, runs, cut=1e12)
    assert (found.naming.curves, found.obstacle) == ([], Unnamed.BUDGET)


def test_rare_long_runs_leave_the_mean_unnamed():
    runs = noisy("n", DOUBLING, 200, 0.05)
    runs[2][0] *= 500
    found = grown(DOUBLING, runs)
    assert (found.naming.named, found.obstacle) == (None, Unnamed.LONG_RUNS)
    assert found.naming.curves[0].shape == Term(1)


def test_a_series_is_named_only_if_its_largest_sizes_have_limits():
    means = exact("n**2", DOUBLING)
    for open_at, shape in [(0, Term(2)), (-1, None)]:
        high = means.log + 0.02
        high[open_at] = math.inf
        assert name_series(Series(means.size, means.log - 0.02, means.log, high, True)) == shape


def test_single_runs_above_a_censored_one_finished_by_luck():
    values = [1, 4, 16, 64, 300, 1000, 700, 1000, 800, 900]
    assert grown(DOUBLING, np.reshape(values, (-1, 1)), cut=1000).sizes[-1] == 128


def rippled(formula, sizes, ripple=0.02):
    """One value for each size, off by up to `ripple` in no smooth way."""
    return np.exp(exact(formula, sizes).log + ripple * np.sin(np.arange(len(sizes)) ** 2))


def first(sizes, values):
    """The likeliest shape, which no other may be named in place of."""
    naming = grown(sizes, np.reshape(values, (len(sizes), -1))).naming
    assert naming.named in (None, naming.curves[0].shape)
    return naming.curves[0].shape


@pytest.mark.parametrize("sizes", [DOUBLING[3:9], 5000 * np.arange(1, 21)])
@pytest.mark.parametrize("place", [0, 1, 3, -2, -1])
def test_one_slow_size_is_left_out_wherever_it_is(sizes, place):
    values = rippled("n", sizes)
    values[place] *= 2.2
    found = grown(sizes, values[:, None])
    assert (found.naming.curves[0].shape, found.naming.outliers) == (Term(1), [sizes[place]])
    assert all(abs(curve.shape.power - 1) <= 0.5 for curve in found.naming.curves)
    assert found.slope.low < 1 < found.slope.high < 1.05


def test_a_slow_size_is_found_on_a_curve_that_an_overhead_bends():
    values = rippled("n**2 + 10**4", DOUBLING, 0.04)
    values[6] *= 2.5
    assert grown(DOUBLING, values[:, None]).naming.outliers == [512]


def test_several_slow_sizes_are_left_out():
    sizes = 100 * np.arange(1, 41)
    values = rippled("n**2", sizes)
    values[[4, 11, 20, 33]] *= [3, 1.6, 2, 5]
    naming = grown(sizes, values[:, None]).naming
    assert (naming.named, naming.outliers) == (Term(2), [500, 1200, 2100, 3400])


def test_a_largest_size_that_breaks_away_leaves_the_rest_unnamed():
    values = rippled("n", DOUBLING)
    values[-1] *= 30
    assert grown(DOUBLING, values[:, None]).naming.named is None


@pytest.mark.parametrize("count", [3, 10])
def test_one_slow_run_does_not_hide_the_order(count):
    runs = [value * np.linspace(0.98, 1.02, count) for value in rippled("n**2", DOUBLING, 0.005)]
    runs[-2][0] *= 8
    assert grown(DOUBLING, runs).naming.named == Term(2)


@pytest.mark.parametrize(
    ("formula", "sizes", "ripple", "shape"),
    [
        ("n*log2(n) - 1.5*n", DOUBLING[3:], 0.002, Term(1, 1)),
        ("(n/500)*(n/500 + 1)*(n/250 + 1)", 500 * np.arange(1, 7), 0.001, Term(3)),
        ("10**9/n**2", DOUBLING, 0.01, Term(-2)),
    ],
)
def test_very_precise_means_do_not_rule_out_the_true_order(formula, sizes, ripple, shape):
    assert first(sizes, np.outer(rippled(formula, sizes, ripple), [0.9999, 1, 1.0001])) == shape


@pytest.mark.parametrize("steepness", [3, 50])
def test_a_cache_step_is_no_factor_log_n(steepness):
    sizes = 256 * DOUBLING
    assert first(sizes, rippled("n", sizes) * (1 + 1 / (1 + (5e4 / sizes) ** steepness))) == Term(1)


def test_a_coarse_clock_and_an_overhead():
    sizes = 100 * np.arange(1, 31)
    assert first(sizes, np.round(rippled("n**2/10**5", sizes))) == Term(2)
    assert first(DOUBLING, rippled("n**2 + 10**5", DOUBLING)) == Term(2)


def test_values_that_follow_nothing_have_no_likeliest_order_but_a_slope():
    found = grown(DOUBLING, np.reshape([1, 90, 2, 700, 5, 3, 400, 1, 60, 9.0], (-1, 1)))
    assert found.naming.curves == []
    assert found.slope.low < 0 < found.slope.high


def test_a_sawtooth_has_its_order_first_and_a_curve_through_its_middle():
    sizes = 100 * np.arange(1, 41)
    values = rippled("1", sizes) * 2 ** np.ceil(np.log2(sizes))
    best = grown(sizes, values[:, None]).naming.curves[0]
    assert best.shape == Term(1)
    assert np.median(best.log(sizes) - np.log(values)) == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("place", [1, 5, 9])
def test_two_slow_neighbours_are_left_out(place):
    sizes = 1000 * np.arange(1, 13)
    values = rippled("n**2", sizes)
    values[place : place + 2] *= 2
    naming = grown(sizes, values[:, None]).naming
    assert (naming.named, naming.outliers) == (Term(2), sizes[place : place + 2].tolist())


@pytest.mark.parametrize("formula", ["n**3*log(n)", "n**log2(7)*10"])
def test_an_overhead_does_not_hide_the_rivals_of_the_likeliest_order(formula):
    naming = grown(DOUBLING, rippled(f"{formula} + 3*10**10", DOUBLING)[:, None]).naming
    truth = Term(3, 1) if "log(n)" in formula else Term(math.log2(7))
    assert truth in [curve.shape for curve in naming.curves]


def test_a_step_among_the_largest_sizes_does_not_hide_a_common_order():
    sizes = 1000 * np.arange(5, 41)
    assert first(sizes, rippled("sqrt(n)", sizes) * np.where(sizes > 37000, 2.8, 1)) == Term(0.5)


def test_a_growth_that_changes_at_the_top_is_no_cache_step_and_outlier():
    sizes = np.geomspace(750, 400000, 17).round()
    values = rippled("n**1.5", sizes, 0.05) * np.maximum(1, sizes / sizes[-4])
    assert grown(sizes, values[:, None]).naming.named is None


def test_a_leading_term_must_show_at_more_than_the_largest_size():
    sizes = 10 ** np.arange(1, 5)
    assert first(sizes, rippled("1/sqrt(n)", sizes, 0.01) * [1, 1, 1, 3]) == Term(-0.5)


@pytest.mark.parametrize("factors", [(2.8, 2.2), (2, 3)])
def test_a_sound_size_between_two_slow_ones_is_kept(factors):
    sizes = 1000 * np.arange(7, 21)
    values = rippled("n**2", sizes)
    values[[-3, -1]] *= factors
    naming = grown(sizes, values[:, None]).naming
    assert (naming.curves[0].shape, naming.outliers) == (Term(2), [18000, 20000])


def test_no_base_is_tried_that_is_far_steeper_than_the_values():
    n = 1000.0 * np.arange(7, 21)
    assert max(abs(shape.rate) for shape in shapes.near(n, n / 2000)) < 1 / 1000


def test_an_exponential_on_close_sizes_may_have_an_overhead():
    sizes = np.arange(20, 31)
    assert first(sizes, rippled("2**n + 10**7", sizes)) == Term(rate=math.log(2))
