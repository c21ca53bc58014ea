from fractions import Fraction

import pytest

from boundcheck import AtMost, BigO, Equals, Exp, ExpSmall, Tends, Theta


@pytest.mark.parametrize(
    ("form", "mean", "low", "high"),
    [
        (Theta("n"), lambda n: 2 * n + 16, 2, 3),
        (BigO("n"), lambda n: n * n, 16, 262_200),
        (Tends("3*n"), lambda n: n, 0.3333, 0.3334),
        (AtMost("n - 20", eventually=True), lambda n: (n - 20) / 2 if n > 20 else 1, 0.5, 0.5),
        (Exp(Theta("log2(n)")), lambda n: n**3, 3, 3),
        (ExpSmall("n"), lambda n: Fraction(1, 4**n), 2, 2),
        (Equals("n", remainder="1"), lambda n: n - Fraction(16, n), -1, -6.103e-5),
    ],
)
def test_every_verdict_on_growth_has_its_two_constants(check, form, mean, low, high):
    found = check(form, exact=mean, probability=isinstance(form, ExpSmall))
    span = found.ratio_range
    assert (span.low, span.high, span.confidence) == (low, high, None)
    assert found.rays[0].ratio_range == span
    assert f"{low:g}" in found.summary and f"{high:g}" in found.summary


def test_an_open_verdict_from_runs_has_them_with_their_confidence(check):
    grid = [{"n": n} for n in (10, 12, 14)]
    found = check(Theta("n"), simulator=lambda n, rng: rng.gamma(9, n), grid=grid)
    span = found.ratio_range
    assert found.verdict == "inconclusive" and span.sizes == (10, 14)
    assert 7 < span.low < 9 < span.high < 12 and span.confidence == 1 - found.alpha
    assert "confidence 99.9996%" in found.summary


def test_censored_runs_leave_only_the_lower_one(check):
    found = check(Theta("n"), simulator=lambda n, rng: rng.exponential(n), budget=1000, runs=50)
    assert found.ratio_range.low > 0 and found.ratio_range.high is None


def test_they_may_be_beyond_the_range_of_a_float(check):
    found = check(BigO("n"), exact=lambda n: 2**n)
    assert found.ratio_range.high.endswith("e+78907")
