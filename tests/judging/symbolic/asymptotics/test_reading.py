import math

import pytest

from boundcheck import (
    AtMost,
    BigO,
    Claim,
    ClosedForm,
    Equals,
    Exp,
    ExpSmall,
    LittleO,
    LittleOmega,
    Omega,
    Tends,
    Theta,
)
from boundcheck.calibration.in_process import check
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.measuring.jobs import Settings

SIZES = [{"n": n} for n in (5, 8, 13, 30, 77)]
COUPONS = "n*harmonic(n)"
PADDED = "2**ceil(log2(n))"


def judged(source, form, **more):
    declared = {"grid": SIZES, "closed_form": ClosedForm(source)} | more
    exact = declared.pop("exact", lambda **point: Formula(source).exact(point))
    return check(Claim(id="a", statement="", form=form, exact=exact, **declared), Settings())


@pytest.mark.parametrize(
    ("source", "form", "label"),
    [
        (COUPONS, Theta("n*log(n)"), "holds"),
        (COUPONS, Theta("n*log(n)*log(log(n))"), "refuted"),
        (COUPONS, BigO("n*log(n)"), "holds, tight"),
        (COUPONS, BigO("n**1.01"), "holds, loose"),
        (COUPONS, Omega("n**1.01"), "refuted"),
        (COUPONS, Omega("n"), "holds, loose"),
        (COUPONS, LittleO("n*log(n)"), "refuted"),
        (COUPONS, LittleO("n**2"), "holds"),
        (COUPONS, LittleOmega("n"), "holds"),
        (COUPONS, Tends("n*log(n)"), "holds"),
        (COUPONS, Tends("n*log2(n)"), "refuted"),
        (COUPONS, Tends("1.01*n*log(n)", within=0.02), "holds"),
        (COUPONS, Equals("n*log(n)", remainder="n"), "holds"),
        (COUPONS, Equals("n*log(n)", remainder="log(n)"), "refuted"),
        ("n + n**2/10**9", BigO("n"), "refuted"),
        (PADDED, Tends("n"), "refuted"),
        ("binomial(2*n, n)", Exp(Theta("n")), "holds"),
        ("factorial(n)", Exp(BigO("n")), "refuted"),
    ],
)
def test_each_form_is_read_from_the_formula(source, form, label):
    result = judged(source, form)
    assert (result.label, result.scope) == (label, "closed-form"), result.summary


def test_a_chance_is_read_by_its_exponent():
    assert judged("n/2**n", ExpSmall("n"), probability=True).label == "holds, tight"
    assert judged("1/n**9", ExpSmall("n"), probability=True).label == "refuted"


def test_a_loose_bound_gets_its_true_order_and_constant():
    (ray,) = judged("3*n*harmonic(n)", BigO("n**2")).rays
    assert (ray.sharper.formula, ray.constant, ray.limits) == ("n*log(n)", 3, None)


def test_a_ceiling_gives_two_limits_even_on_sizes_that_hide_it():
    result = judged(PADDED, Theta("n"), grid=[{"n": 4**i} for i in range(2, 10)])
    assert (result.rays[0].constant, result.rays[0].limits) == (None, (1, 2))
    assert "no limit" in result.summary


def test_each_ray_has_its_own_ties_and_the_worst_decides():
    grid = {
        "sparse": [{"n": n, "m": 3 * n} for n in range(4, 9)],
        "dense": [{"n": n, "m": n * n} for n in range(4, 9)],
    }
    closed = {
        "sparse": ClosedForm("n + m", where={"m": "3*n"}),
        "dense": ClosedForm("n + m", where={"m": "n**2"}),
    }
    assert judged("n + m", Theta("m"), grid=grid, closed_form=closed).verdict == "holds"
    refuted = judged("n + m", BigO("n"), grid=grid, closed_form=closed)
    assert "fails: on dense, the value is Θ(n²)" in refuted.summary
    wrong = judged("n + m", Theta("m"), grid=grid, closed_form=closed["sparse"])
    assert wrong.verdict == "error" and "takes m for 3*n" in wrong.summary


def test_a_formula_that_misses_one_value_is_an_error():
    result = judged("n**2", Theta("n**2"), exact=lambda n: n * n + (n == 13))
    assert (result.verdict, result.scope) == ("error", "grid")
    assert "169 at n = 13, and the exact value is 170" in result.summary
    assert judged("n", Theta("n"), exact=lambda n: math.inf).verdict == "error"
    assert judged("n/3", Theta("n"), exact=lambda n: n / 3).scope == "closed-form"


@pytest.mark.parametrize(
    ("source", "grid", "reason"),
    [
        ("n*(9 + (-1)**n)", [{"n": 4**i} for i in range(2, 10)], "something negative"),
        ("n", SIZES[:3], "fewer than 4 sizes"),
    ],
)
def test_the_grid_decides_what_the_formula_does_not(source, grid, reason):
    result = judged(source, Theta("n"), grid=grid)
    assert result.scope == "grid" and reason in result.summary
    assert result.verdict == judged(source, Theta("n"), grid=grid, closed_form=None).verdict


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"closed_form": "n"}, "takes ClosedForm"),
        ({"closed_form": ClosedForm("m")}, "needs the number m"),
        ({"closed_form": {"other": ClosedForm("n")}}, "no entry for the series"),
        ({"closed_form": ClosedForm("m"), "grid": [{"n": n, "m": n} for n in (3, 4)]}, "m and n"),
        ({"form": AtMost("n")}, "an order of growth or a limit"),
        ({"exact": None, "simulator": lambda n, rng: n}, "an exact function or a chain"),
    ],
)
def test_a_faulty_declaration_is_refused(declared, message):
    usual = {
        "form": Theta("n"),
        "grid": SIZES,
        "exact": lambda n: n,
        "closed_form": ClosedForm("n"),
    }
    with pytest.raises(InputError, match=message):
        Claim(id="a", statement="", **usual | declared)


def test_ties_may_not_go_in_a_circle():
    with pytest.raises(InputError, match="by itself"):
        ClosedForm("m", where={"m": "n - 1", "n": "m + 1"})


def fibonacci(n):
    return sum(math.comb(n - 1 - k, k) for k in range((n + 1) // 2))


BINET = "((1 + sqrt(5))/2)**n/sqrt(5)"
LARGE = [{"n": n} for n in (60, 90, 150, 300, 500, 1000)]


@pytest.mark.parametrize(
    ("source", "exact"),
    [
        (BINET, lambda n: fibonacci(n) + n),
        ("sqrt(2)*2**n", lambda n: math.isqrt(2 * 4**n) + n * n),
        ("2**n", lambda n: float(2**n + 2**n // 10**12)),
    ],
)
def test_a_match_to_nine_digits_does_not_vouch_for_a_small_remainder(source, exact):
    form = Equals(source, remainder="1")
    result = judged(source, form, exact=exact, grid=LARGE)
    assert result.scope == "grid" and "closely enough" in result.summary
    assert result.verdict == judged(source, form, exact=exact, grid=LARGE, closed_form=None).verdict
    assert result.verdict != "holds"


def test_a_match_within_the_remainder_does():
    result = judged(BINET, Equals(BINET, remainder="1"), exact=fibonacci, grid=LARGE)
    assert (result.verdict, result.scope) == ("holds", "closed-form")
