import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from boundcheck import AtLeast, AtMost, Chain
from claims.derived.chains import OF_THREE, first_of
from claims.lemma2 import WALK

COUPON = "n*(1 + ln(x))"
LAM = {"given": "n >= 1 and lam >= 1", "whole": "lam"}
FROM_TWO = {"given": "n >= 2"}


def walk(down, up, given):
    inside = {"x - 1": down, "x + 1": up, "x": f"1 - ({down}) - ({up})"}
    top = {"x - 1": down, "x": f"1 - ({down})"}
    return {"cases": {"0 < x < n": inside, "x == n": top}, "given": f"n >= 1 and {given}"}


@pytest.mark.parametrize(
    ("chance", "potential", "form", "more"),
    [
        ("x/n", COUPON, AtMost("n*(1 + ln(n))"), {}),
        ("x/n", "n*log(e*x)", AtMost("n*log2(n) + n"), {}),
        ("x/n", "n*ln(x + 1)", AtLeast("n*ln(n)"), {}),
        ("x/n", "n*harmonic(x)", AtMost("n*ln(n) + 0.5773*n + 1/2"), {}),
        ("x/n", "n*harmonic(x)", AtMost("5*n"), {"given": "1 <= n <= 82"}),
        ("x/n", "n*harmonic(x)", AtLeast("n*harmonic(floor(n/2))"), {}),
        ("x/(e*n)", f"e*{COUPON}", AtMost("2.72*n*(ln(n) + 1)"), {}),
        ("x/n*(1 - 1/n)**(n - 1)", "e*n*harmonic(x)", AtMost("e*n*(1 + ln(n))"), {}),
        ("(1 - 1/n)**(n - x)/n", "e*n*x", AtMost("e*n**2"), FROM_TWO),  # LeadingOnes
        ("1 - (1 - x/(e*n))**lam", "x + e*n*harmonic(x)/lam", AtMost("n + e*n*n/lam"), LAM),
        ("1 - (1 - x/n)**lam", "n*harmonic(x)/lam", AtLeast("n*ln(n)/lam"), LAM),
        ("1 - 2**-lam", "x*(1 + 2*0.5**lam)", AtMost("n + n*2**(1 - lam)"), LAM),
        ("min(1, lam*x/n)", "x + n*harmonic(x)/lam", AtMost("n + n*harmonic(n)/lam"), LAM),
        ("sqrt(x/n)", "2*sqrt(n*x)", AtMost("2*n"), {}),
        ("(x/n)**2", "n**2*(2 - 1/x)", AtMost("2*n**2"), {}),
        ("2**-x", "2**x", AtLeast("2**n"), {}),
        ("", "x/(2*p - 1)", AtMost("n/(2*p - 1)"), walk("p", "1 - p", "1/2 < p <= 1")),
        ("", "2**n - 2**(n - x)", AtLeast("2**n - 1"), walk("1/3", "2/3", "True")),
        ("", "x*(2*n + 1 - x)/p", AtMost("2*n**2/p"), walk("p/2", "p/2", "0 < p <= 1")),
    ],
)
def test_textbook_bounds_are_proved(levels, judged, chance, potential, form, more):
    result = judged(levels(chance, potential, **more), form, lam=3, p=Fraction(2, 3))
    assert (result.verdict, result.scope) == ("holds", "proved"), result.summary


def test_the_bound_serves_as_the_potential_where_it_names_the_start(levels, judged):
    chain = levels("x/n", start="x0", given="x0 >= 1")
    assert judged(chain, AtMost("n*(1 + ln(x0))"), x0=2).scope == "proved"


@pytest.mark.parametrize(
    ("potential", "form"),
    [
        ("3*n*(1 + ln(x + y + z))", AtMost("3*n*(1 + ln(3*n))")),
        ("3*n*harmonic(max(x, y))", AtLeast("3*n*ln(n)")),
    ],
)
def test_three_coordinates(judged, potential, form):
    row = {"x - 1, y, z": "x/(3*n)", "x, y - 1, z": "y/(3*n)", "x, y, z - 1": "z/(3*n)"}
    chain = Chain(
        state="x, y, z",
        states="0 <= x <= n and 0 <= y <= n and 0 <= z <= n",
        given="n >= 1",
        start="n, n, n",
        target="x + y + z == 0",
        cases={"True": row | {"x, y, z": "1 - (x + y + z)/(3*n)"}},
        potential=potential,
    )
    assert judged(chain, form, sizes=(1, 2)).scope == "proved"


@pytest.mark.parametrize(
    ("potential", "form", "told"),
    [
        (f"0.99*{COUPON}", AtMost("n*n"), "at least 1 a step in the case x > 0: at n = 1, x = 1"),
        ("n*ln(x)", AtLeast("n"), "at most 1 a step in the case x > 0: at n = 2, x = 2"),
        ("n*min(harmonic(x), 20)", AtMost("20*n"), "its drift, the expected fall, is 0."),
        ("-n*x", AtMost("n*n"), "is -1"),
        ("-n*x", AtLeast("n"), "that value at the start is -81, and the bound is 9"),
        ("9*n", AtMost("9*n"), "x = 2 its drift"),  # it would pass if x = 1 were the only state
        ("n*harmonic(x) + 1", AtLeast("n*harmonic(n)"), "x = 1 its drift, the expected fall, is 2"),
        ("n*x", AtMost("100*n*(1 + ln(n))"), "at n = 764 that value at the start is 583696"),
        (f"{COUPON} + 0/(n - 777)", AtMost("n*n"), "n − 777 may be 0"),
        ("n*x*factorial(x)", AtMost("n*n"), "no rules for factorial"),
        ("n*(1 + ln(x))**60", AtMost("n*n"), "fixed budget"),
        ("n*x*10**10**6", AtMost("n*n"), "too large"),
    ],
)
def test_a_failing_certificate_is_told_why_and_refutes_nothing(
    levels, judged, potential, form, told
):
    result = judged(levels("x/n", potential), form)
    assert (result.verdict, result.scope) == ("holds", "grid")
    assert "not proved" in result.summary and told in result.summary


@pytest.mark.parametrize(
    "potential", ["3000*x*y*z/(x + y + z)", OF_THREE.replace("4/3", "1.33333333")]
)
def test_potentials_that_are_too_small_for_three_walks(judged, potential):
    result = judged(first_of("xyz", WALK, potential), AtMost("1000"), sizes=[1], k=2)
    assert result.scope == "grid" and "does not fall by at least 1" in result.summary


@pytest.mark.parametrize(
    ("chance", "more", "told"),
    [
        ("x/n*(n - 777)/(n - 777)", {}, "n − 777 may be 0"),
        ("1 - 1/(2*(x - 3000)**2 + 1/2)", {}, "a chance in the case x > 0 may be negative"),
        ("x/n*min(1, c)", {"given": "n >= 1 and c >= 0"}, "the expected fall, is 0"),
        ("x/n*(1 - 2*lam*(1 - lam))", {"given": "n >= 1 and 0 <= lam <= 1"}, "λ = 1/2"),
    ],
)
def test_a_chain_that_is_wrong_only_off_the_grid(levels, judged, chance, more, told):
    result = judged(levels(chance, COUPON, **more), AtMost("n*(1 + ln(n))"), lam=1, c=1)
    assert result.scope == "grid" and told in result.summary


def test_a_whole_parameter_is_used(levels, judged):
    chain = levels("1 - 2*lam*(1 - lam)", "x", given="n >= 1 and 0 <= lam <= 1")
    assert judged(chain, AtMost("n"), lam=1).scope == "grid"
    assert judged(replace(chain, whole="lam"), AtMost("n"), lam=1).scope == "proved"


def test_a_target_out_of_reach_has_every_lower_bound_and_no_upper_one(levels, judged):
    chain = levels("", "x", cases={"0 < x < 99": {"x - 1": 1}, "x >= 99": {"x": 1}})
    assert judged(chain, AtLeast("n")).scope == "proved"
    assert "at n = 99, x = 99" in judged(chain, AtMost("n")).summary


@pytest.mark.parametrize(
    ("form", "place"),
    [
        (AtMost("5*n"), "at n = 83: it gives 415, and the mean is 415.17"),
        (AtMost("5*n + n**2/1000"), "at n = 91:"),  # and true again later
        (AtLeast("n*ln(n) + 0.5773*n"), "at n = 5930:"),
        (AtMost("600*n"), "e+260: it gives"),
        (AtMost("5000*n"), "for all large n"),
        (AtMost("50*n", eventually=True), "for all large n"),
    ],
)
def test_the_mean_refutes_a_bound_far_off_the_grid(levels, judged, form, place):
    result = judged(levels("x/n", mean="n*harmonic(x)"), form, sizes=(4, 8, 16, 32, 64))
    assert result.verdict == "refuted" and place in result.summary


def test_the_mean_refutes_near_the_edge_of_a_real_parameter(levels, judged):
    chain = levels("p", mean="x/p", given="n >= 1 and 0 < p <= 1")
    result = judged(chain, AtMost("10**5*n"), p=0.5)
    assert result.verdict == "refuted" and Fraction(result.counterexample.params["p"]) < 1e-5


def test_a_bound_for_large_sizes_is_proved_although_it_fails_on_the_whole_grid(levels, judged):
    result = judged(levels("x/n", COUPON), AtMost("1.01*n*ln(n)", eventually=True))
    assert (result.verdict, result.scope) == ("holds", "proved")


def test_the_steps_of_a_proof_do_not_depend_on_the_process():
    script = """
from boundcheck.judging.symbolic import comparison, undecided
steps, spend = [], undecided.Budget.spend
undecided.Budget.spend = lambda self, n: (steps.append(n), spend(self, n))
for bound in ("n*log2(n + 1)", "3*(n + n*ln(n)/lam)", "n*sqrt(2*n/lam)"):
    given = "n >= 2 and lam >= 1"
    print(comparison.is_proved("n*harmonic(n)/lam", "<=", bound, given=given, whole="n"))
print(sum(steps))
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": s}
        )
        for s in "12"
    }
    assert len(outputs) == 1 and int(outputs.pop().split()[-1]) > 0
