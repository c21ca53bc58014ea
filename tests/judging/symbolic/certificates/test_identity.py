from dataclasses import replace
from fractions import Fraction

import pytest

from boundcheck import Chain, Claim, Equals
from boundcheck.calibration.in_process import check
from boundcheck.measuring.jobs import Settings
from claims.lemma2 import LAZY_WALK, WALK

GRID = [{"k": k, "x0": x0, "p": Fraction(1, 3)} for k in range(2, 6) for x0 in range(1, k)]
TRUE = "x0*(2*k - x0)"
ENDS = "x == 0 or x == k"
OFF_GRID = "(k - 2)*(k - 3)*(k - 4)*(k - 5)"
FROM_ONE = replace(WALK, start=1, mean="x*(2*k - x)")


def judged(chain, formula, grid=GRID, form=Equals, **more):
    claim = Claim(
        id="a", statement="", grid=grid, chain=chain, form=form(formula), size="k", **more
    )
    return check(claim, Settings())


def rows(cases, **changes):
    return replace(WALK, cases=cases, **changes)


@pytest.mark.parametrize(
    ("chain", "formula"),
    [
        (LAZY_WALK, f"{TRUE}/p"),
        (FROM_ONE, "2*k - 1"),
        (  # a run of k heads
            rows({"True": {"x + 1": "p", 0: "1 - p"}}, target="x == k", given="0 < p < 1"),
            "(p**-k - p**-x0)/(1 - p)",
        ),
        (rows({"True": {"x + 1": 0.5, 0: 0.5}}, target="x == k"), "2*(4**k/2**k - 2**x0)"),
        (  # the unfair gambler's ruin
            rows({"True": {"x + 1": "p", "x - 1": "1 - p"}}, target=ENDS, given="k > 0 < p < 1/2"),
            "(x0 - k*(1 - ((1 - p)/p)**x0)/(1 - ((1 - p)/p)**k))/(1 - 2*p)",
        ),
        (  # Moran's model
            rows(
                {
                    "True": {
                        "x + 1": "x*(k - x)/k**2",
                        "x - 1": "x*(k - x)/k**2",
                        "x": "1 - 2*x*(k - x)/k**2",
                    }
                },
                target=ENDS,
            ),
            "k*(k*harmonic(k) - (k - x0)*harmonic(k - x0) - x0*harmonic(x0))",
        ),
        (rows({"x > 0": {0: "1/k", "x": "1 - 1/k"}}, given="x0 >= 1"), "k"),
    ],
)
def test_true_identities_are_proved(chain, formula):
    result = judged(chain, formula)
    assert (result.verdict, result.scope) == ("holds", "proved"), result.summary


@pytest.mark.parametrize(
    "power",
    ["(p/(1 - p))**(-{0})", "(1/p - 1)**{0}", "(1 - p)**{0}/p**{0}", "2**({0}*log2((p - 1)/-p))"],
)
def test_a_proof_does_not_depend_on_spelling(power):
    chain = rows(
        {"True": {"x + 1": "p", "x - 1": "1 - p"}},
        target=ENDS,
        given="k > 0 and 0 < p < 1 and p != 1/2",
        mean="(x - k*(1 - ((1 - p)/p)**x)/(1 - ((1 - p)/p)**k))/(1 - 2*p)",
    )
    formula = f"(k*(1 - {power.format('x0')})/(1 - {power.format('k')}) - x0)/(2*p - 1)"
    assert judged(chain, formula).scope == "proved"


def test_a_proof_names_its_domain():
    domain = "all whole k, x₀ and real p with k ≥ 1 and 0 < p ≤ 1, and a start in 0 ≤ x ≤ k."
    assert judged(LAZY_WALK, f"{TRUE}/p").summary.endswith(domain)


def test_a_proof_in_two_dimensions():
    chain = Chain(
        state="x, y",
        states="0 <= x <= k and 0 <= y <= k",
        start="x0, y0",
        target="x == 0 and y == 0",
        cases={"x > 0": {"x - 1, y": 1}, "x == 0": {"x, y - 1": "1/2", "x, y": "1/2"}},
    )
    assert judged(chain, "x0 + 2*y0", [{"k": 3, "x0": 1, "y0": 2}]).scope == "proved"
    assert judged(chain, "2*x0 + y0", [{"k": 3, "x0": 2, "y0": 2}]).verdict == "refuted"


def test_a_false_formula_is_told_its_equation():
    result = judged(WALK, "x0*(2*k - x0 - 1)")
    assert (result.verdict, result.scope) == ("refuted", "grid")
    assert "case x = k, h(x) = 1 + h(x − 1): at k = 1, x = 1 the left side is 0" in result.summary
    assert "the equation of the start" in judged(FROM_ONE, "2*k - 2").summary


@pytest.mark.parametrize(
    ("chain", "formula", "reason"),
    [
        (WALK, f"{TRUE} + x0*{OFF_GRID}", "the case x = k"),
        (WALK, f"min({TRUE}, 1000)", "the case"),
        (LAZY_WALK, f"3*{TRUE}", "the case"),  # right only at the grid's one p
        (FROM_ONE, f"2*k - 1 + {OFF_GRID}", "the start: at k = 1 it gives 25, and the mean is 1"),
        (rows({"x > 0": {0: "1/k", "x": "1 - 1/k"}}), "k", "x₀ = 0 it gives 1, and the mean is 0"),
        (
            rows(
                {"0 < x < k": {"x - 1": 1}, "k == x < 99": {"x - 1": 1}, "k == x >= 99": {"x": 1}}
            ),
            "x0",
            "at k = 99",
        ),
    ],
)
def test_what_is_true_only_on_the_grid_is_refuted(chain, formula, reason):
    result = judged(chain, formula)
    assert (result.verdict, result.scope) == ("refuted", "grid")
    assert "holds on the grid but not beyond" in result.summary and reason in result.summary


@pytest.mark.parametrize(
    ("chain", "formula", "reason"),
    [
        (replace(LAZY_WALK, given="k >= 1 and 0 <= p <= 1"), f"{TRUE}/p", "p may be 0"),
        (WALK, f"{TRUE}*(k - 70)/(k - 70)", "k − 70 may be 0"),
        (WALK, f"{TRUE} + 0*harmonic(k - 2)", "may be negative"),
        (WALK, f"{TRUE}*gamma(k)/gamma(k)", "no rules for gamma"),
        (WALK, f"3*p*{TRUE}", "p is not a parameter of the chain"),
        (WALK, f"{TRUE} + (k + 1)**400 - (k + 1)**399*k - (1 + k)**399", "large"),
        (replace(WALK, start=1), "2*k - 1", "give the chain `mean`"),
        (replace(FROM_ONE, mean="x*(2*k - 1)"), "2*k - 1", "the chain's `mean` fails"),
        (replace(WALK, given="x0 == 1"), "2*k - 1", "taken for every state"),
    ],
)
def test_what_is_not_shown_keeps_the_grids_verdict(chain, formula, reason):
    grid = [point for point in GRID if point["x0"] == 1]
    result = judged(chain, formula, grid)
    assert (result.verdict, result.scope) == ("holds", "grid")
    assert "not proved" in result.summary and reason in result.summary


def test_a_chance_that_goes_wrong_only_between_the_points_tried_is_an_error():
    stay = "(x - 30)*(x - 50)/(2000 + x**2)"
    result = judged(
        rows({"x > 0": {"x - 1": f"1 - {stay}", "x": stay}}), "x0", [GRID[0] | {"x0": 0}]
    )
    assert result.verdict == "error" and "is -" in result.summary


def test_only_an_exact_statement_about_the_mean_is_proved():
    countdown = rows({"x > 0": {"x - 1": "9/10", "x": "1/10"}})
    median = judged(countdown, "x0", quantile=0.5)
    assert (median.verdict, median.scope) == ("holds", "grid")
    near = judged(WALK, f"1.001*{TRUE}", form=lambda source: Equals(source, within=0.01))
    assert (near.verdict, near.scope) == ("holds", "grid")


def test_a_target_out_of_reach_takes_for_ever():
    result = judged(rows({"x > 0": {"x": 1}}), "x0")
    assert (result.verdict, result.counterexample.actual) == ("refuted", "∞")
