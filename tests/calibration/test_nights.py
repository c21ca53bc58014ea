from boundcheck.calibration import nights
from boundcheck.judging.intervals import shifts
from boundcheck.measuring.jobs import Settings


def test_the_study_passes_and_fails_a_test_that_cries_wolf(monkeypatch):
    study = nights.study([], {}, Settings(), 10)
    assert study.passed and len(study.rows) == len(nights.LAWS)
    assert study.rows[0][-1] in ("5%", "7%", "10%")

    honest = shifts._score
    monkeypatch.setattr(shifts, "_score", lambda terms: 4 * honest(terms))
    assert not nights.study([], {}, Settings(), 10).passed
