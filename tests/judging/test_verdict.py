import math
from fractions import Fraction

import numpy as np
import pytest
from msgspec.structs import replace

from boundcheck import (
    Agreement,
    AtLeast,
    AtMost,
    BigO,
    Equals,
    ExpSmall,
    Omega,
    Tends,
    Theta,
)

GRID = [{"n": 4**i} for i in range(2, 10)]


def square(n):
    return n * n + n


@pytest.mark.parametrize(
    ("form", "label"),
    [
        (Theta("n**2"), "holds"),
        (Theta("n**2*log(n)"), "refuted"),
        (Theta("n**2*sqrt(log(n))"), "refuted"),
        (BigO("n**2"), "holds, tight"),
        (BigO("n**2*log(n)"), "holds, loose"),
        (BigO("n**2*sqrt(log(n))"), "holds, loose"),
        (BigO("n**2/log(n)"), "refuted"),
        (Omega("n**2"), "holds, tight"),
        (Omega("n"), "holds, loose"),
        (Omega("n**3"), "refuted"),
        (Tends("n**2"), "holds"),
        (Tends("1.01*n**2"), "refuted"),
        (Tends("n**2*(1 + 1/log(n))"), "holds"),
        (Equals("n*(n + 1)"), "holds"),
        (Equals("n**2", within=0.1), "holds"),
        (AtMost("n*(n + 1)"), "holds"),
        (AtMost("n*(n + 1) - 1/10**30"), "refuted"),
        (AtLeast("n**2"), "holds"),
        (AtLeast("2*n**2"), "refuted"),
        (Theta("16 - n"), "error"),
        (Theta("1/(n - 16)"), "error"),
    ],
)
def test_each_form(check, form, label):
    assert check(form, exact=square).label == label


def test_a_loose_bound_gets_its_sharper_form_and_constant(check):
    (ray,) = check(BigO("n**3"), exact=lambda n: square(n) / 8).rays
    assert (ray.sharper.text, ray.constant) == ("Θ(n²)", 0.125)
    assert ray.exponent.slope == pytest.approx(2, abs=1e-3)


def test_a_bound_is_judged_on_its_worst_ray_and_tight_if_one_attains_it(check):
    grid = {f"power {a}": [point | {"a": a} for point in GRID] for a in (1, 2)}
    assert check(BigO("n**2"), grid=grid, exact=lambda n, a: n**a).label == "holds, tight"
    assert (
        "fails on the series power 2"
        in check(BigO("n"), grid=grid, exact=lambda n, a: n**a).summary
    )


def test_the_counterexample_is_the_smallest(check):
    found = check(Equals("n"), grid=GRID[::-1], exact=lambda n: n + Fraction(n > 20, 3))
    witness = found.counterexample
    assert (witness.params, witness.claimed, witness.actual) == ({"n": 64}, "64", "193/3")
    assert found.evidence == "exact"


def test_floats_are_compared_with_a_stated_tolerance(check):
    found = check(Equals("n/3"), exact=lambda n: n * (1 / 3 + 1e-13))
    assert (found.verdict, found.evidence, found.tolerance) == ("holds", "numerical", 1e-9)


def test_the_recorded_verdict_changes_nothing_else(check):
    recorded = check(Theta("n**2"), exact=square, expected="refuted")
    assert replace(recorded, expected="holds") == check(Theta("n**2"), exact=square)


@pytest.mark.parametrize(
    ("form", "verdict"),
    [
        (BigO("n"), "refuted"),
        (Omega("n"), "holds"),
        (AtMost("n"), "refuted"),
        (Tends("n"), "refuted"),
    ],
)
def test_an_infinite_mean(check, form, verdict):
    assert check(form, exact=lambda n: math.inf).verdict == verdict


def test_exponentially_small_probabilities(check):
    options = {"grid": [{"n": 2**i} for i in range(2, 10)], "probability": True}
    found = check(ExpSmall("n"), exact=lambda n: 2 ** (-n / 3), **options)
    assert (found.label, found.rays[0].decay.slope) == (
        "holds, tight",
        pytest.approx(1 / 3, abs=1e-5),
    )
    assert check(ExpSmall("n"), exact=lambda n: n**-3, **options).verdict == "refuted"


def exponential(n, *, runs, rng):
    return rng.exponential(n, runs)


def test_monte_carlo_refutes_an_equality_but_confirms_it_only_within_an_error(check):
    options = {
        "simulator": exponential,
        "variance": lambda n: n * n,
        "runs": 4000,
        "grid": GRID[:2],
    }
    assert check(Equals("1.5*n"), **options).verdict == "refuted"
    assert "within" in check(Equals("n"), **options).remedy
    found = check(Equals("n", within=0.3), **options)
    assert (found.verdict, found.evidence) == ("holds", "statistical")


@pytest.mark.parametrize(
    ("extra", "method", "approximate"),
    [
        ({}, "Student, skew-corrected", True),
        ({"variance": lambda n: n * n}, "Catoni", False),
        ({"tail": lambda t, n: math.exp(-t / n)}, "betting", False),
    ],
)
def test_a_variance_or_tail_bound_makes_the_interval_sound(check, extra, method, approximate):
    found = check(AtMost("2*n"), simulator=exponential, runs=1000, grid=GRID[:1], **extra)
    estimate = found.rays[0].points[0].simulated
    assert (found.verdict, estimate.method, estimate.approximate) == ("holds", method, approximate)
    assert estimate.low < 16 < estimate.high


def test_a_chain_gives_the_exact_value_and_the_variance(check):
    found = check(
        Equals("n"),
        chain=lambda n: ({0: {0: 1 - Fraction(1, n), 1: Fraction(1, n)}}, 0),
        simulator=lambda n, runs, rng: rng.geometric(1 / n, runs),
    )
    assert (found.verdict, found.evidence) == ("holds", "exact")
    assert found.rays[0].points[0].simulated.method == "Catoni"


@pytest.mark.parametrize(
    ("extra", "verdict"), [({"variance": lambda n: n * n}, "error"), ({}, "inconclusive")]
)
def test_a_claim_cannot_hold_if_simulator_and_exact_value_disagree(check, extra, verdict):
    found = check(Theta("n"), simulator=exponential, exact=lambda n: 2 * n, runs=1000, **extra)
    assert found.verdict == verdict
    assert "disagrees with the exact value at n = 16" in found.summary


@pytest.mark.parametrize(
    ("simulator", "verdict"),
    [
        (exponential, "holds"),
        (lambda n, runs, rng: rng.exponential(1.4 * n, runs), "error"),
        (lambda n, runs, rng: np.full(runs, 1e9), "error"),
        (lambda n, runs, rng: np.full(runs, np.inf), "error"),
        (
            lambda n, runs, rng: np.where(rng.random(runs) < 0.1, np.inf, rng.exponential(n, runs)),
            "error",
        ),
    ],
)
def test_the_agreement_check_guards_the_verdict(check, simulator, verdict):
    agreement = Agreement(simulator=simulator, cdf=lambda t, n: 1 - np.exp(-t / n), grid=GRID[:1])
    assert check(Theta("n"), exact=lambda n: n, agreement=agreement).verdict == verdict


@pytest.mark.parametrize(
    ("declared", "cause"),
    [
        ({"exact": lambda n: 1 / 0}, "At n = 16: ZeroDivisionError"),
        ({"exact": lambda n: None}, "gave None"),
        ({"exact": lambda n: "3"}, "gave '3'"),
        ({"exact": lambda n: 2, "probability": True}, "no probability"),
        ({"chain": lambda n: [[1]]}, "must return"),
        ({"simulator": lambda n, runs, rng: [1, 2]}, "must give 200 numbers"),
        ({"simulator": lambda n, rng: 0.5, "probability": True}, "True or False"),
        ({"simulator": exponential, "tail": lambda t: 1 / t}, "too slowly"),
    ],
)
def test_a_fault_in_the_claims_code_is_its_error(check, declared, cause):
    found = check(Theta("n"), **declared)
    assert found.verdict == "error"
    assert cause in found.summary


def test_stuck_and_censored_runs_are_counted_and_never_averaged(check):
    found = check(
        BigO("n"), simulator=lambda n, runs, rng: [1, 100, 100, np.inf], runs=4, budget=100
    )
    estimate = found.rays[0].points[0].simulated
    assert (estimate.stuck, estimate.censored, estimate.mean) == (1, 2, None)
