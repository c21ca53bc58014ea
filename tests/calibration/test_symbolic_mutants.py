from dataclasses import replace

import pytest

from boundcheck import AtLeast, AtMost, Chain, Claim, ClosedForm, Theta
from boundcheck.calibration import symbolic_mutants
from boundcheck.judging.symbolic.certificates import drift, identity, witness
from boundcheck.measuring.jobs import Settings, plan
from boundcheck.measuring.measure import measure
from boundcheck.results.proofs import Drift
from claims import lemma2

WALK = "lemma2.1.corrected"


@pytest.fixture(scope="module")
def measured():
    walk = next(claim for claim in lemma2.claims if claim.id == WALK)
    pairs = Claim(
        id="pairs",
        statement="",
        grid=[{"n": n} for n in range(4, 9)],
        exact=lambda n: n * (n - 1) // 2,
        form=Theta("n**2"),
        closed_form=ClosedForm("binomial(n, 2)"),
    )
    collector = Chain(
        states="0 <= x <= n",
        given="n >= 2",
        start="n",
        target="x == 0",
        cases={"x > 0": {"x - 1": "x/n", "x": "1 - x/n"}},
        potential=["n*(1 + ln(x))", "n*ln(x + 1)"],
    )
    bounds = [
        Claim(id=name, statement="", grid=pairs.grid, chain=collector, form=form)
        for name, form in {"upper": AtMost("3*n*ln(n)"), "lower": AtLeast("n*ln(n)")}.items()
    ]
    claims = [replace(walk, grid=lemma2.STARTS[:14], simulator=None), pairs, *bounds]
    jobs = [job for claim in claims for job in plan(claim, Settings()).jobs.values()]
    return claims, Settings(), {job.key: measure(job) for job in jobs}


def test_every_mutant_is_caught(measured):
    study = symbolic_mutants.study(*measured)
    assert study.passed and len(study.rows) == 15, study.rows


def test_a_prover_that_accepts_everything_fails_the_study(measured, monkeypatch):
    monkeypatch.setattr(identity, "prove", lambda rules, claimed: Drift(potential="x", falls="=="))
    study = symbolic_mutants.study(*measured)
    assert not study.passed
    assert ["Proved formula, changed only off the grid", "1", "0", WALK] in study.rows


@pytest.mark.parametrize(
    ("check", "answer", "changes"),
    [
        ("shortfall", None, ["a potential scaled", "a changed chance", "stands still"]),
        ("is_beyond_start", True, ["a bound 1% past", "a weaker domain"]),
    ],
)
def test_each_condition_of_a_certificate_is_needed(measured, monkeypatch, check, answer, changes):
    monkeypatch.setattr(drift, check, lambda *arguments: answer)
    monkeypatch.setattr(witness, "search", lambda *arguments: None)
    missed = [row[0] for row in symbolic_mutants.study(*measured).rows if row[3] != "none"]
    assert all(any(change in name for name in missed) for change in changes), missed
