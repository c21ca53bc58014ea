import math

import pytest

from boundcheck import BigO, Omega, Theta

SMALL, LARGE = [0.5, 0.1, 0.01, 0.001, 0.0001], [1, 2, 4, 8, 16, 32, 64]


def grid(values):
    return {f"p = {p}": [{"n": 2**i, "p": p} for i in range(4, 12)] for p in values}


@pytest.mark.parametrize(
    ("form", "mean", "values", "verdict"),
    [
        (Theta("n/p"), lambda n, p: n / p**2, SMALL, "refuted"),
        (Omega("n/p"), lambda n, p: n / p**2, SMALL, "holds"),
        (Theta("n/p**2"), lambda n, p: n / p**2 + n / p, SMALL, "holds"),
        (BigO("n*p"), lambda n, p: n * p * math.log(2 * p), LARGE, "refuted"),
        (Omega("n"), lambda n, p: n / p, LARGE, "refuted"),
        (BigO("n"), lambda n, p: n / (1 - p), [0.5, 0.9, 0.99, 0.999], "refuted"),
        (Theta("n"), lambda n, p: n + p, LARGE, "holds"),  # at one size the ratio rises with p
        (BigO("n**2"), lambda n, p: n * p**3, LARGE, "inconclusive"),  # every limit is 0
        (BigO("n"), lambda n, p: n * p, [2, 3], "inconclusive"),
    ],
)
def test_one_constant_for_all_values(check, form, mean, values, verdict):
    assert check(form, exact=mean, grid=grid(values)).verdict == "holds"
    found = check(form, exact=mean, grid=grid(values), uniform="p")
    assert found.verdict == verdict
    assert ("fixed p" in found.summary) == (verdict != "holds")
    assert found.steps == (["more_values"] if verdict == "inconclusive" else [])


@pytest.mark.parametrize(("bound", "verdict"), [("n/p", "refuted"), ("n/p**2", "holds")])
def test_constants_from_runs(check, bound, verdict):
    def runs(n, p, runs, rng):
        return n / p**2 * rng.gamma(400, 1 / 400, runs)

    assert check(BigO(bound), simulator=runs, grid=grid(SMALL), uniform="p").verdict == verdict


def test_a_series_on_which_the_parameter_grows_tests_it_too(check):
    series = grid([2]) | {"p = √n": [{"n": 4**i, "p": 2**i} for i in range(2, 9)]}
    assert (
        check(Theta("n*p"), exact=lambda n, p: n * p, grid=series, uniform="p").verdict == "holds"
    )


def test_without_it_the_verdict_is_for_each_value_and_warns_of_spread_constants(check):
    spread, level = (
        check(Theta(bound), exact=lambda n, p: n / p**2, grid=grid(SMALL)).summary
        for bound in ("n/p", "n/p**2")
    )
    assert "for each of these fixed p" in spread and "for each of these fixed p" in level
    assert 'uniform="p"' in spread and "uniform" not in level
