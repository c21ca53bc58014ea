import math
from fractions import Fraction

import pytest

from boundcheck import AtLeast, AtMost, Claim, Search
from boundcheck.errors import InputError

DOUBLING = [{"n": 2**i} for i in range(3, 15)]


def coupons(n):
    return n * math.fsum(1 / k for k in range(1, n + 1))


@pytest.mark.parametrize(
    ("form", "formula", "exact", "start"),
    [
        (AtMost, "n**2", lambda n: 20 * n, 32),
        (AtMost, "2*n", lambda n: n + 100, 128),
        (AtMost, "1.2*n*ln(n)", coupons, 32),
        (AtMost, "n*ln(n) + n", coupons, 8),
        (AtMost, "n", lambda n: n - 1, 8),
        (AtMost, "n", lambda n: n, 8),
        (AtLeast, "10*n", lambda n: n * n, 16),
        (AtLeast, "n*ln(n)", coupons, 8),
    ],
)
def test_a_bound_for_large_sizes_says_from_where_it_holds(check, form, formula, exact, start):
    found = check(form(formula, eventually=True), exact=exact, grid=DOUBLING)
    assert (found.verdict, found.holds_from, found.counterexample) == ("holds", start, None)
    assert f"from n = {start} " in found.summary


@pytest.mark.parametrize(
    ("form", "formula", "exact"),
    [
        (AtMost, "20*n", coupons),
        (AtMost, "n", lambda n: 2 * n),
        (AtMost, "n + 100000", lambda n: Fraction(101, 100) * n),
        (AtMost, "n + 100", lambda n: Fraction(1001, 1000) * n),
        (AtMost, "n", lambda n: n + 1),
        (AtLeast, "n*ln(n)", lambda n: 50 * n),
    ],
)
def test_a_bound_that_fails_in_the_end_does_not_hold(check, form, formula, exact):
    assert check(form(formula, eventually=True), exact=exact, grid=DOUBLING).verdict != "holds"


def test_the_trend_refutes_a_bound_that_holds_on_the_grid(check):
    found = check(AtMost("20*n", eventually=True), exact=coupons, grid=DOUBLING)
    assert found.verdict == "refuted" and "though it holds at the largest size" in found.summary


def test_a_bound_that_starts_beyond_the_grid_is_not_refuted(check):
    found = check(AtMost("n**2", eventually=True), exact=lambda n: 10**6 * n, grid=DOUBLING)
    assert (found.verdict, found.steps) == ("inconclusive", ["larger_sizes", "extend"])


def test_runs_can_confirm_it(check):
    found = check(
        AtMost("n**2/20", eventually=True),
        simulator=lambda n, runs, rng: rng.geometric(1 / n, runs),
        grid=DOUBLING,
    )
    assert found.verdict == "holds" and found.holds_from in (32, 64)


def test_a_plain_bound_that_fails_only_at_first_says_so(check):
    found = check(AtMost("n**2"), exact=lambda n: 20 * n, grid=DOUBLING)
    assert found.verdict == "refuted" and "from n = 32 on" in found.summary
    assert "eventually" not in check(AtMost("n"), exact=lambda n: 2 * n, grid=DOUBLING).summary


def test_a_plain_bound_says_when_its_room_is_running_out(check):
    assert "climbing towards 1" in check(AtMost("5*n"), exact=coupons, grid=DOUBLING[:4]).summary
    assert "towards 1" not in check(AtMost("2*n"), exact=lambda n: n - 1, grid=DOUBLING).summary


def test_a_search_cannot_speak_of_large_sizes():
    with pytest.raises(InputError, match="single cases"):
        Claim(
            id="c",
            statement="",
            exact=lambda n: n,
            search=Search(cases=lambda profile: DOUBLING),
            form=AtMost("n", eventually=True),
        )
