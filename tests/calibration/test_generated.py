"""A small seeded part of the study of random expansions."""

from dataclasses import replace

import numpy as np
import pytest

from boundcheck.calibration import generated
from boundcheck.calibration.generated import processes
from boundcheck.judging.findings import Advice
from boundcheck.judging.growth.terms import logs_of
from boundcheck.measuring.jobs import Settings
from boundcheck.wording.remedies import advice


@pytest.fixture(scope="module")
def rulings():
    return [r for case in generated.cases(0.03) for r in generated.trial(case, Settings(seed=1))]


def test_the_targets_are_met(rulings):
    for study in generated.studies(rulings):
        assert study.passed and study.rows, study


def test_the_studies_fail_a_rule_that_errs_or_never_decides(rulings):
    holds = [replace(r, verdict="holds", after_advice=None) for r in rulings]
    assert [study.passed for study in generated.studies(holds)[:2]] == [False, False]
    open_ = [replace(r, verdict="inconclusive", after_advice="inconclusive") for r in rulings]
    assert [study.passed for study in generated.studies(open_)] == [False, True, False]


def test_no_advice_loosens_the_tolerance(rulings):
    remedies = [advice(Advice(r.step)) for r in rulings if r.case.limits and r.step]
    assert remedies and not any("within" in remedy for remedy in remedies)


@pytest.mark.parametrize("family", ["rising", "falling", "exponential", "huge weights"])
def test_the_leading_term_has_its_stated_share(family):
    rng = np.random.default_rng(0)
    for _ in range(20):
        process = processes.FAMILIES[family](rng)
        top = process.sizes[-1]
        lead = process.constant * np.exp(logs_of([process.lead], np.array([float(top)]))[0, 0])
        assert 0.299 < lead / process.mean(top) < 2.001


@pytest.mark.parametrize("noise", processes.NOISES)
def test_the_noise_keeps_the_mean(noise):
    runs = processes.NOISES[noise](0.5, 200_000, np.random.default_rng(0))
    assert runs.mean() == pytest.approx(1, abs=0.01)
