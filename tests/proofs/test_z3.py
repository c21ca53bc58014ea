"""z3 confirms each proof from its file, never vacuously, and finds the fault in false ones."""

import re

import pytest
from msgspec.structs import replace

from boundcheck import AtLeast, AtMost, BigO, Chain, Equals, Theta
from boundcheck.calibration.false_certificates import false_mutants
from boundcheck.declaring import suite
from boundcheck.proofs.recording import chain_text
from boundcheck.proofs.smtlib import script

pytestmark = pytest.mark.smt
COUPON = "n*(1 + ln(x))"
LAM = {"given": "n >= 1 and lam >= 1", "whole": "lam"}
RUIN = {"start": 1, "target": "x == 0 or x == n", "given": "n >= 2 and 0 < p < 1/2"}


def pytest_generate_tests(metafunc):
    """Not at module level, where pytest would check the claims themselves."""
    if "claim" in metafunc.fixturenames:
        chains = (claim for claim in suite.load().claims if isinstance(claim.chain, Chain))
        claims = [claim for claim in chains if claim.expected == "holds"]
        metafunc.parametrize("claim", claims, ids=lambda claim: claim.id)


def answers(text):
    import z3

    context = z3.Context()
    return z3.Z3_eval_smtlib2_string(context.ref(), text).split()


def assert_confirmed(result):
    assert result.scope == "proved", result.summary
    text = script(result)
    count = len(re.findall(r"^\(check-sat", text, re.MULTILINE))
    assert count >= 4
    assert answers(text) == ["unsat"] * count
    without_goals = re.sub(r"^\(assert \(not .*\n(?=\(check-sat)", "", text, flags=re.MULTILINE)
    assert answers(without_goals) == ["sat"] * count


def is_rejected(result):
    """From the last block, which is the cheap one on the bound. One fault is enough."""
    blocks = script(result).split("\n(push)")[1:]
    return any(answers(f"(push){block}") == ["sat"] for block in blocks[-1:] + blocks)


def test_the_papers_proof_is_confirmed(claim, on_small_grid):
    assert_confirmed(on_small_grid(claim))


def test_its_false_mutants_are_rejected(claim, on_small_grid):
    result, tried = on_small_grid(claim), 0
    (drift,) = result.drifts
    for change, chain, form in false_mutants(claim.chain, claim.form, f"{claim.size} == 1000"):
        if chain is not None:  # or else it is refused when it is declared
            is_scaled = isinstance(chain.potential, list)
            potential = chain.potential[0] if is_scaled else drift.potential
            drifts = [replace(drift, potential=potential, bound=form.source)]
            assert is_rejected(replace(result, chain=chain_text(chain), drifts=drifts)), change
            tried += 1
    assert tried >= 2


@pytest.mark.parametrize(
    ("chance", "potential", "form", "more"),
    [
        ("x/n", COUPON, AtMost("2*n*sqrt(n)"), {}),
        ("x/n", COUPON, AtMost("1.5*n*ln(n)"), {"given": "n >= 8"}),
        ("x/n", "n*log(e*x)", AtMost("n*ceil(log2(n)) + n"), {}),
        ("x/n", [COUPON, "n*ln(x + 1)"], Theta("n*log(n)"), {}),
        ("x/n", COUPON, BigO("n**2"), {}),
        ("x/n", "n*harmonic(x)", AtMost("n*ln(n) + 0.5773*n + 1/2"), {}),
        ("x/n", "n*harmonic(x)", AtMost("5*n"), {"given": "1 <= n <= 82"}),
        ("x/n", "n*harmonic(x)", AtLeast("n*harmonic(floor(n/2))"), {}),
        ("x/n*(1 - 1/n)**(n - 1)", "e*n*harmonic(x)", AtMost("e*n*(1 + ln(n))"), {}),
        ("(1 - 1/n)**(n - x)/n", "e*n*x", AtMost("e*n**2"), {"given": "n >= 2"}),
        ("1 - (1 - x/(e*n))**lam", "x + e*n*harmonic(x)/lam", AtMost("n + e*n*n/lam"), LAM),
        ("1 - 2**-lam", "x*(1 + 2*0.5**lam)", AtMost("n + n*2**(1 - lam)"), LAM),
        ("min(1, lam*x/n)", "x + n*harmonic(x)/lam", AtMost("n + n*harmonic(n)/lam"), LAM),
        ("sqrt(x/n)", "2*sqrt(n*x)", AtMost("2*n"), {}),
        ("1 - exp(-x/n)", "x + n*harmonic(x)", AtMost("n*(2 + ln(n))"), {}),
        ("binomial(x + 1, 2)/binomial(n + 1, 2)", "n*(n + 1)*x/(x + 1)", Equals("n^2"), {}),
        (
            "",
            "ceil(x/2)",
            Equals("ceil(n/2)"),
            {"cases": {"x == 1": {0: 1}, "x > 1": {"x - 2": 1}}},
        ),
        ("1/mod", "mod*x", Equals("mod*n"), {"given": "n >= 1 and mod >= 1"}),
        ("1/λ", "λ*x", Equals("λ*n"), {"given": "n >= 0 and λ >= 1"}),
        ("1/e", "e*x", Equals("e*n"), {"given": "n >= 1 and e >= 1"}),
        (
            "",
            "(x - n*(1 - ((1 - p)/p)**x)/(1 - ((1 - p)/p)**n))/(1 - 2*p)",
            Equals("(1 - n*(1 - (1 - p)/p)/(1 - ((1 - p)/p)**n))/(1 - 2*p)"),
            RUIN | {"cases": {"True": {"x + 1": "p", "x - 1": "1 - p"}}},
        ),
    ],
)
def test_a_textbook_proof_is_confirmed(levels, judged, chance, potential, form, more):
    chain = levels(chance, potential, **more)
    values = {"lam": 3, "mod": 2, "λ": 2, "p": 0.25} | ({"e": 2} if "e >=" in chain.given else {})
    assert_confirmed(judged(chain, form, (8, 12, 16, 24), **values))


@pytest.mark.parametrize(
    "changes",
    [
        {"cases": {"x > 1": [("x - 1", "x/n"), ("x", "1 - x/n")]}},
        {"cases": {"x > 0": [("x - 1", "x/n"), ("x", "1 - x/n")], "x == 77": [("0", "1")]}},
        {"cases": {"x > 0": [("x - 1", "x/n"), ("x", "0.99 - x/n")]}},
        {"cases": {"x > 0": [("x - 1", "2*x/n"), ("x", "1 - 2*x/n")]}},
        {"cases": {"x > 0": [("x - 2", "x/n"), ("x", "1 - x/n")]}},
        {"cases": {"x > 0": [("x - 1", "x/n + 0/(n - 77)"), ("x", "1 - x/n")]}},
        {"given": "n >= 0"},
    ],
)
def test_a_stored_chain_with_a_fault_is_rejected(levels, judged, changes):
    result = judged(levels("x/n", COUPON), AtMost("n*(1 + ln(n))"))
    assert is_rejected(replace(result, chain=replace(result.chain, **changes)))
