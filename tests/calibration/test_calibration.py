"""A small seeded part of `boundcheck calibrate`."""

import dataclasses

import pytest
from click.testing import CliRunner

from boundcheck import BigO, Claim, Equals, Theta, results
from boundcheck.calibration import (
    awkward,
    coverage,
    generated,
    monte_carlo,
    mutants,
    stability,
    textbook,
    wrong_simulators,
)
from boundcheck.commands.cli import main
from boundcheck.declaring import suite
from boundcheck.measuring.jobs import Settings
from boundcheck.running.runner import Runner
from claims import specimens

SETTINGS = Settings()


def measured(claims):
    return mutants.measured(claims, SETTINGS, {})


def test_sound_intervals_cover_where_students_does_not():
    trials = [coverage.trial(claim, 30, 100, 0) for claim in specimens.skewed()]
    study = coverage.study(trials, 100, 0)
    assert study.passed
    assert float(study.rows[1][-1].partition("%")[0]) < 60


def test_the_coverage_study_fails_on_a_variance_that_is_too_small():
    claim = dataclasses.replace(specimens.skewed()[1], variance=lambda: 1e4)
    assert not coverage.study([coverage.trial(claim, 30, 100, 0)], 100, 0).passed


def test_mutants_of_the_papers_claims_are_refuted():
    claims = measured(
        suite.load().select(
            ["thm3.constant", "thm10", "table2.path.offspring", "lemma12.2.*", "lemma12.1"]
        )
    )
    forms, constants = mutants.forms(claims), mutants.constants(claims)
    assert forms.passed and constants.passed
    assert "Of 12 mutants, 12 were refuted" in forms.summary
    assert "Of 12 mutants, 12 were refuted" in constants.summary


def test_a_percentage_of_zero_is_no_mutant():
    zero = Claim(id="zero", statement="", exact=lambda n: 0, grid=[{"n": 1}], form=Equals("0"))
    study = mutants.constants(measured([zero]))
    assert study.passed and len(study.rows) == 2


def test_a_loose_bound_has_no_mutants_and_a_blind_grid_fails_the_study():
    def claim(form, sizes):
        return Claim(
            id="c",
            statement="",
            form=form,
            exact=lambda n: 1e12 * n,
            grid=[{"n": n} for n in sizes],
        )

    assert mutants.forms(measured([claim(BigO("n**2"), [10, 100, 1000, 10**4])])).rows == []
    assert mutants.forms(measured([claim(Theta("n"), [10, 100, 1000, 10**4])])).passed
    assert not mutants.constants(measured([claim(Equals("10**12*n"), [1, 2])])).passed


def test_the_agreement_check_catches_each_wrong_simulator():
    for fault, claim in specimens.faulty():
        right, row = wrong_simulators.trial(fault, claim, SETTINGS)
        assert right, row


@pytest.mark.parametrize("process", [0, 1, 2, 4])  # quicksort is slow
def test_monte_carlo_alone_on_a_textbook_process(process):
    trial = monte_carlo.trial(monte_carlo.known()[process], SETTINGS)
    assert monte_carlo.right(trial), trial


def test_the_textbook_and_its_mutants():
    trials = [textbook.trial(c, SETTINGS) for c in textbook.claims() if not c.simulator]
    score, mutated = (
        textbook.study(trials),
        mutants.of_every_kind([t.held for t in trials if t.held]),
    )
    assert score.passed, score.summary
    assert mutated.passed, mutated.rows
    assert {"o(f) as Ω(f)", "+ remainder × log n", "+ 1%"} <= {row[0] for row in mutated.rows}
    mislabelled = dataclasses.replace(trials[0].claim, expected="refuted")
    assert not textbook.study([*trials[1:], textbook.trial(mislabelled, SETTINGS)]).passed


def test_awkward_data():
    study = awkward.study(SETTINGS)
    assert study.passed, study.rows


def test_a_verdict_that_depends_on_the_seed_is_found(tmp_path):
    file = tmp_path / "coin.py"
    file.write_text(
        "from boundcheck import *\n"
        "coin = Claim(id='coin', statement='', grid=[{'n': 1}], form=AtMost('n'), runs=1,\n"
        "             simulator=lambda rng: rng.choice([0.5, float('inf')]))\n"
    )
    study = stability.study(
        Runner(str(file)), suite.load(file).claims, SETTINGS, 30, lambda *_: None
    )
    assert not study.passed
    assert "refuted ×" in study.rows[0][1]


def test_the_command_writes_what_verify_can_show(tmp_path, monkeypatch):
    monkeypatch.setattr(specimens, "faulty", list)
    monkeypatch.setattr(monte_carlo, "known", list)
    monkeypatch.setattr(textbook, "claims", list)
    monkeypatch.setattr(generated, "cases", list)
    options = [
        "lemma12.2.eta*",
        "--seeds",
        "2",
        "--repetitions",
        "10",
        "-j",
        "1",
        "--out",
        str(tmp_path),
    ]
    assert CliRunner().invoke(main, ["calibrate", *options]).exit_code == 0
    assert len(results.read(tmp_path / "calibration.json", results.Calibration).studies) == 7
