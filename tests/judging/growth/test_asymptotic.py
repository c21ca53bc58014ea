import math
from fractions import Fraction

import numpy as np
import pytest

from boundcheck import AtMost, BigO, Equals, Exp, ExpSmall, LittleO, LittleOmega, Omega, Theta


def sizes(*values):
    return [{"n": n} for n in values]


def harmonic(n):
    return float(np.sum(1 / np.arange(1, n + 1)))


def three_halves(n):
    """Three calls of half the size, and linear work."""
    return 1 if n == 1 else 3 * three_halves(n // 2) + n


@pytest.mark.parametrize(
    ("form", "exact", "verdict"),
    [
        (BigO("n"), lambda n: n * math.log(math.log(n)), "refuted"),
        (Theta("n"), lambda n: n + 5000, "holds"),
        (Theta("n**log2(3)"), three_halves, "holds"),
        (LittleO("n*log(n)"), lambda n: n * math.log(math.log(n)), "holds"),
        (LittleO("n"), lambda n: n / 100 + math.sqrt(n), "refuted"),
        (LittleOmega("n"), lambda n: n * harmonic(n), "holds"),
        (LittleOmega("n*log(n)"), lambda n: n * harmonic(n), "refuted"),
        (Exp(Theta("n")), lambda n: n * 3**n, "holds"),
        (Exp(Omega("n")), lambda n: 2 ** math.isqrt(n), "refuted"),
        (Exp(BigO("log(n)")), lambda n: 100 * n**3, "holds"),
        (Exp(BigO("log(n)")), lambda n: n ** n.bit_length(), "refuted"),
        (Equals("n*ln(n)", remainder="n"), lambda n: n * harmonic(n), "holds"),
        (Equals("n*ln(n)", remainder="sqrt(n)"), lambda n: n * harmonic(n), "refuted"),
        (Equals("n", remainder="log(n)"), lambda n: n - harmonic(n), "holds"),
        (Equals("n", remainder="1"), lambda n: n + (-1) ** (n.bit_length() // 2), "holds"),
        (Equals("2**n", remainder="1"), lambda n: 2**n + n, "refuted"),
    ],
)
def test_noise_free_values(check, form, exact, verdict):
    found = check(form, exact=exact)
    assert found.verdict == verdict
    assert found.resolution or verdict == "refuted"


def test_a_rounded_exponent_is_refuted(check):
    grid = sizes(*(2**i for i in range(2, 21)))
    assert check(Theta("n**1.6"), exact=three_halves, grid=grid).verdict == "refuted"


def test_a_constant_comes_with_a_bar_that_holds_the_truth(check):
    (ray,) = check(Theta("n*log(n)"), exact=lambda n: n * harmonic(n // 2)).rays
    assert 0.999 < ray.constant_low <= 1 <= ray.constant_high < 1.001


def test_a_ratio_that_oscillates_gets_no_constant(check):
    grid = sizes(*(3**i for i in range(2, 16)))
    found = check(Theta("n"), exact=lambda n: 2 ** n.bit_length(), grid=grid)
    assert found.verdict != "refuted" and found.rays[0].constant is None


def test_the_sharper_form_of_an_unusual_power(check):
    assert check(BigO("n**2"), exact=three_halves).rays[0].sharper.formula == "n**log2(3)"


def test_a_steep_form_makes_up_for_a_narrow_grid(check):
    grid = sizes(10, 20, 30, 40)
    assert check(BigO("2**n"), exact=lambda n: 3**n, grid=grid).verdict == "refuted"
    assert check(Theta("3**n"), exact=lambda n: 3**n - 1, grid=grid).verdict == "holds"
    assert "wider grid" in check(Theta("n"), exact=lambda n: n, grid=grid).remedy


def test_values_beyond_a_float_in_both_directions(check):
    grid = sizes(10, 30, 100, 300, 1000)
    for form, exact in [("n**n", lambda n: 5 * n**n), ("n**-n", lambda n: Fraction(5, n**n))]:
        assert check(Theta(form), exact=exact, grid=grid).rays[0].constant == 5


def test_a_floats_overflow_is_not_taken_for_an_infinite_mean(check):
    def doubled(n):
        return math.prod([2.0] * n)

    grid = sizes(10, 30, 100, 300, 1000, 2000, 3000, 4000)
    for form in (BigO("2**n"), Equals("2**n"), Exp(Theta("n"))):
        found = check(form, exact=doubled, grid=grid)
        assert found.verdict == "holds" and "left out" in found.summary
    assert "overflow" in check(BigO("2**n"), exact=doubled, grid=grid[5:]).summary


def test_a_few_per_cent_of_an_exponential_refute_nothing_below_another_parameter(check):
    def verdict(n):
        grid = [{"n": n, "k": k} for k in (3, 6, 12, 24, 36, 48)]
        return check(Theta("1"), exact=lambda n, k: (1 - 1 / n) ** k, grid=grid, size="k").verdict

    assert (verdict(300), verdict(10)) == ("inconclusive", "refuted")


def test_a_rounded_base_is_refuted(check):
    grid = sizes(*range(10, 101, 10))
    assert check(Theta("1.62**n"), exact=lambda n: 1.618**n, grid=grid).verdict == "refuted"


def test_a_constant_factor_on_a_small_chance_refutes_nothing(check):
    def verdict(chance):
        grid = sizes(*(2**i for i in range(3, 10)))
        return check(ExpSmall("ln(n)"), exact=chance, grid=grid, probability=True).verdict

    assert verdict(lambda n: 0.4 * n**-0.1) == "holds"
    assert verdict(lambda n: 0.4 * n**-0.1 * (1 - 1 / n)) != "refuted"


def test_a_refutation_gives_the_ratio_that_was_seen(check):
    found = check(Theta("n"), simulator=lambda n, runs, rng: n**1.5 * rng.uniform(0.99, 1.01, runs))
    assert "at n = 4,096 to 51" in found.summary and "Θ(n^1.5)" in found.summary


def test_a_narrow_win_waits_for_more_runs(check):
    def simulator(n, runs, rng):
        return n * (1 + np.resize([-0.5, 0.5], runs))

    grid = sizes(*(2**i for i in range(4, 11)))
    assert check(Theta("n"), simulator=simulator, grid=grid, runs=200).verdict == "holds"
    staged = check(Theta("n"), simulator=simulator, grid=grid)
    assert staged.verdict == "holds" and "Runs were added" in staged.summary


@pytest.mark.parametrize(
    ("form", "mean"),
    [
        (BigO("n**3"), lambda n: 2 ** (n**0.5 / 10)),
        (AtMost("n**3", eventually=True), lambda n: 2 ** (n**0.5 / 10)),
        (Omega("n**-3"), lambda n: 2 ** -(n**0.5 / 10)),
        (Equals("n", remainder="ln(n)"), lambda n: n + math.log(n) - n / 4000 + n**-0.3),
        (Equals("n", remainder="ln(n)"), lambda n: n + math.log(n) - n / 2500 + n**-0.3),
    ],
)
def test_a_ratio_that_moves_ever_faster_at_the_top_confirms_nothing(check, form, mean):
    grid = [{"n": 2**i} for i in range(3, 16)]
    assert check(form, exact=mean, grid=grid).verdict in ("inconclusive", "refuted")


def test_a_remainder_states_how_large_an_error_it_could_hide(check):
    found = check(Equals("n", remainder="ln(n)"), exact=lambda n: n + 3 * math.log(n))
    assert found.verdict == "holds" and "3 times the remainder" in found.resolution
