"""No false statement gets a scope beyond the grid, and no true one a wider one than was shown."""

from fractions import Fraction

import pytest

from boundcheck import AtLeast, AtMost, BigO, Chain, Claim, ClosedForm, Equals, LittleO, Theta
from boundcheck.calibration.in_process import check
from boundcheck.commands import summary
from boundcheck.formulas import evaluation
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.undecided import STEPS, Cause, Doubt
from boundcheck.measuring.jobs import Settings
from boundcheck.wording.symbolic_reasons import clause

SIZES = (4, 8, 16, 32, 64)
CHANCE = "n >= 1 and 0 < p <= 1"
BY_P = {
    f"p = 1/{q}": [{"n": n, "p": Fraction(1, q)} for n in SIZES] for q in (2, 10, 100, 1000, 10**4)
}


def checked(form, grid=None, **more):
    grid = grid or [{"n": n} for n in SIZES]
    return check(Claim(id="a", statement="", form=form, grid=grid, **more), Settings())


def wait(mean="n", **more):
    """One step that takes this long. Nothing makes n whole."""
    row = {"0": f"1/({mean})", "1": f"1 - 1/({mean})"}
    usual = {"states": "0 <= x <= 1", "given": "n >= 1", "start": 1, "target": "x == 0"}
    return Chain(**usual, cases={"x > 0": row}, mean=mean, **more)


@pytest.mark.parametrize(
    "form", [AtMost("floor(n)", eventually=True), AtLeast("ceil(n)", eventually=True)]
)
def test_a_size_is_whole_only_if_the_chain_says_so(form):
    assert checked(form, chain=wait()).verdict == "refuted"
    assert checked(form, chain=wait(whole="n")).scope == "proved"


@pytest.mark.parametrize("closed", [None, ClosedForm("n")])
def test_an_order_does_not_take_a_real_size_as_whole(closed):
    form = Equals("floor(n)", remainder="1/n")
    assert checked(form, chain=wait(), closed_form=closed).scope == "grid"
    result = checked(form, chain=wait(whole="n"), closed_form=closed)
    assert result.scope != "grid" and "large whole n" in result.summary


def test_a_size_that_a_whole_parameter_ties_is_not_real(levels):
    grid = [{"n": 2 * t + 1, "t": t + Fraction(1, 2)} for t in SIZES]
    chain = levels("1", mean="x", given="n >= 1 and t > 0")
    form = AtMost("floor(2*t)", eventually=True)
    assert checked(form, grid, chain=chain, size="t").verdict == "holds"


def test_a_rounding_that_keeps_breaking_a_bound_refutes_it():
    chain = wait("2**ceil(log2(n))", whole="n")
    assert checked(AtMost("1.9*n", eventually=True), chain=chain).verdict == "refuted"
    assert checked(AtMost("2.1*n", eventually=True), chain=chain).scope == "proved"


LATE = "max(1, n - 1000)"


@pytest.mark.parametrize(
    ("declared", "form", "label"),
    [
        ({"mean": f"x*{LATE}"}, BigO("n"), "refuted"),
        ({"mean": f"x*{LATE}"}, BigO("n**2"), "holds, tight"),
        ({"mean": f"x*{LATE}"}, Theta("n**2"), "holds"),
        ({"potential": f"x*{LATE}/2"}, BigO("n"), "refuted"),
    ],
)
def test_a_closed_form_gives_way_to_the_chain(levels, declared, form, label):
    result = checked(form, chain=levels(f"1/{LATE}", **declared), closed_form=ClosedForm("n"))
    assert result.label == label and "contradicts it: at n = 100" in result.summary


@pytest.mark.parametrize(
    "mean",
    [
        "n + n*n*(n - 2*floor(n/2))",  # at odd n
        "n + n*n*(n - floor(n))",  # between the whole numbers
        "n + gamma(max(2, n - 1000)) - 1",  # for which the prover has no rules
    ],
)
def test_a_closed_form_is_not_read_against_a_mean_that_cannot_be_read(mean):
    result = checked(BigO("n"), chain=wait(mean), closed_form=ClosedForm("n"))
    assert result.scope == "grid" and "contradicts" in result.summary


@pytest.mark.parametrize("declared", [{"potential": ["2*x", "x/2"]}, {"mean": "x*x"}])
def test_a_closed_form_stands_beside_what_agrees_or_is_false(levels, declared):
    result = checked(BigO("n"), chain=levels("1", **declared), closed_form=ClosedForm("n"))
    assert (result.label, result.scope) == ("holds, tight", "closed-form")


def test_a_proved_mean_outranks_a_closed_form_that_it_leaves_only_very_late(levels):
    late = "max(1, n - 10**280)"
    chain = levels(f"1/{late}", mean=f"x*{late}")
    result = checked(BigO("n**2"), chain=chain, closed_form=ClosedForm("n"))
    assert (result.label, result.scope) == ("holds, tight", "proved")


def test_a_closed_form_gives_no_constant_for_values_at_which_the_mean_differs(levels):
    slow = "max(1/p, 1/(10**9*p**2))"
    chain = levels(f"1/{slow}", mean=f"x*{slow}", given=CHANCE)
    result = checked(BigO("n/p"), BY_P, chain=chain, closed_form=ClosedForm("n/p"), uniform="p")
    assert result.scope == "grid"


def test_every_cause_of_doubt_has_its_words():
    assert all(clause(Doubt(cause, "lam >= 1")) for cause in Cause)


def test_a_closed_form_says_nothing_of_sizes_that_its_chain_lacks(levels):
    chain = levels("1", given="1 <= n <= 100")
    assert checked(BigO("n"), chain=chain, closed_form=ClosedForm("n")).scope == "grid"


def test_a_search_at_points_keeps_to_the_budget(levels, monkeypatch):
    steps, spend = [], evaluation.Meter.spend
    monkeypatch.setattr(evaluation.Meter, "spend", lambda m, n: (steps.append(n), spend(m, n)))
    result = checked(AtMost("ceil(log2(2**n + 1)) - 1"), chain=levels("1", mean="x"))
    assert result.verdict == "holds" and 0 < sum(steps) < 2 * STEPS


@pytest.mark.parametrize("constant", ["(9**9999)**9999", "(e + pi + ln(2) + ln(3))**9000"])
def test_an_expansion_refuses_an_enormous_constant(constant):
    closed = ClosedForm(f"n + 1/{constant}")
    result = checked(BigO("n"), exact=lambda n: float(n), closed_form=closed)
    assert result.scope == "grid" and "too large" in result.summary


def by_p(route, levels, mean, form, **more):
    """The mean is n times `mean`."""
    if route == "proved":
        return checked(
            form, BY_P, chain=levels(f"1/({mean})", mean=f"x*({mean})", given=CHANCE), **more
        )
    closed = ClosedForm(f"n*({mean})")
    return checked(
        form, BY_P, exact=lambda **at: closed.formula.exact(at), closed_form=closed, **more
    )


@pytest.mark.parametrize("route", ["proved", "closed-form"])
class TestOtherParameters:
    def test_a_limit_is_for_each_fixed_value(self, route, levels):
        result = by_p(route, levels, "1/p**2", Theta("n/p"))
        assert (result.verdict, result.scope) == ("holds", route)
        assert "for each of these fixed p" in result.summary.split(". ")[0]
        assert "for each of these fixed p" in summary.marks(result)

    @pytest.mark.parametrize("form", [Theta("n/p"), BigO("n/p**2"), Equals("n/p", remainder="n")])
    def test_one_constant_is_shown_for_all_values(self, route, levels, form):
        result = by_p(route, levels, "1/p + 1", form, uniform="p")
        assert (result.verdict, result.scope) == ("holds", route)
        assert "for all p" in result.summary and "fixed p" not in result.summary

    @pytest.mark.parametrize(
        ("mean", "form"),
        [
            ("1/p**2", Theta("n/p")),
            ("1/p + 1/(10**9*p**2)", BigO("n/p")),  # which no series of the grid shows
            ("1/p", LittleO("n**2")),
        ],
    )
    def test_or_the_verdict_rests_on_the_grid(self, route, levels, mean, form):
        result = by_p(route, levels, mean, form, uniform="p")
        assert (result.scope, result.drifts) == ("grid", [])

    def test_a_refutation_at_one_value_stands(self, route, levels):
        assert by_p(route, levels, "1/p", Theta("n**2/p"), uniform="p").verdict == "refuted"


def test_a_closed_form_may_have_its_one_value_built_in():
    closed = ClosedForm("4*n")
    exact = lambda n, p: Formula("n/p**2").exact({"n": n, "p": p})  # noqa: E731
    result = checked(BigO("n"), BY_P["p = 1/2"], exact=exact, closed_form=closed, uniform="p")
    assert result.scope == "grid"


def test_a_parameter_that_is_not_uniform_stays_as_on_the_grid(levels):
    grid = {name: [point | {"c": 3} for point in ray] for name, ray in BY_P.items()}
    chain = levels("p/c", mean="x*c/p", given=f"{CHANCE} and c >= 1")
    result = checked(Theta("n/p"), grid, chain=chain, uniform="p")
    assert result.scope == "proved" and "fixed c" in result.summary
    assert checked(Theta("n/p"), grid, chain=chain, uniform="p, c").scope == "grid"


def test_large_enough_is_one_size_for_all_uniform_values(levels):
    chain = levels("p", mean="x/p", given=CHANCE)
    form = AtMost("n**2", eventually=True)
    assert "each of these fixed p" in checked(form, BY_P, chain=chain).summary
    assert checked(form, BY_P, chain=chain, uniform="p").scope == "grid"
    assert (
        checked(AtMost("n**2/p", eventually=True), BY_P, chain=chain, uniform="p").scope == "proved"
    )


@pytest.mark.parametrize(
    ("bound", "verdict"), [("n - 10*sqrt(n)", "holds"), ("2*n - 100*sqrt(n)", "refuted")]
)
def test_a_bound_that_is_negative_at_first(levels, bound, verdict):
    result = checked(AtLeast(bound, eventually=True), chain=levels("1", mean="x"))
    assert (result.verdict, result.evidence) == (verdict, "exact") and result.scope != "grid"
