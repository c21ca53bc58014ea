"""Limits against textbook values, and against the formula itself at an enormous size."""

import math
from fractions import Fraction

import pytest

from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.asymptotics import ratios
from boundcheck.judging.symbolic.findings import Scaling
from boundcheck.judging.symbolic.undecided import Undecided

N = Scaling("n", True, {}, {})
LN2 = math.log(2)


@pytest.mark.parametrize(
    ("above", "below", "limit"),
    [
        ("n**2*(n - 1)/8 + n - 1", "n**3", 1 / 8),
        ("n*harmonic(n)", "n*log(n)", 1),
        ("2*(n + 1)*harmonic(n) - 4*n", "n*log2(n)", 2 * LN2),
        ("n*harmonic(n) - n*log(n)", "n", 0.5772156649),
        ("harmonic(2*n) - harmonic(n)", "1", LN2),
        ("(1 - 1/n)**n", "1", 1 / math.e),
        ("n**2*((1 - 1/n)**(1 - n) - (1 - 1/n))/2", "n**2", (math.e - 1) / 2),
        ("binomial(2*n, n)", "4**n/sqrt(n)", 1 / math.sqrt(math.pi)),
        ("binomial(n, floor(n/2))", "2**n/sqrt(n)", math.sqrt(2 / math.pi)),
        ("binomial(n, 3)", "n**3", 1 / 6),
        ("factorial(n)", "(n/e)**n*sqrt(n)", math.sqrt(2 * math.pi)),
        ("log(factorial(n))", "n*log(n)", 1),
        ("sqrt(n**2 + n) - n", "1", 1 / 2),
        ("(n + 1)**3 - n**3 - 3*n**2", "n", 3),
        ("floor(n/2)*ceil(n/2)", "n**2", 1 / 4),
        ("3**log2(n)", "n**log2(3)", 1),
        ("4**log2(n)", "n**2", 1),
        ("2**(n + 1) - n - 2", "2**n", 2),
        ("ceil(log2(2*n/(n - 1)))", "1", 2),
        ("ceil(log2(2*(n - 1)/n))", "1", 1),
        ("floor(5/2 + 1/n) + ceil(e)", "1", 5),
        ("max(ceil(log2(8/n)), 1)", "1", 1),
        ("min(n, 10**6)", "1", 10**6),
        ("n*ceil(log2(log2(n)))", "n*log(log(n))", 1 / LN2),
        ("2**(2**n + 1)", "2**2**n", 2),
    ],
)
def test_a_single_limit(above, below, limit):
    found = ratios.ratio(above, below, N)
    assert found.direction == "flat"
    assert found.limits == pytest.approx((limit, limit))


@pytest.mark.parametrize(
    ("large", "small"),
    [
        ("n*log(log(n))", "n"),
        ("log(log(log(n)))", "1"),
        ("n**1.001", "n*log(n)**50"),
        ("n**2/10**9 + n", "n"),
        ("exp(sqrt(log(n)))", "log(n)**9"),
        ("n**0.01", "exp(sqrt(log(n)))"),
        ("n**log(n)", "n**100"),
        ("1.001**n", "n**log(n)"),
        ("n**n", "factorial(n)"),
        ("4**n", "binomial(2*n, n)"),
        ("3**n", "e**n*n**5"),
        ("n**1.585", "3**log2(n)"),
    ],
)
def test_orders_that_no_grid_tells_apart(large, small):
    assert ratios.ratio(large, small, N).direction == "grows"
    assert ratios.ratio(small, large, N).direction == "shrinks"


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("2**ceil(log2(n))", "n"),
        ("3*n/2 + n**2/(4*(2**ceil(log2(n)) - 1))", "n"),
        ("n*ceil(log2(n)) - 2**ceil(log2(n)) + 2*n - n*log2(n)", "n"),  # least inside the octave
        ("3**floor(log2(n))", "n**log2(3)"),
    ],
)
def test_the_lowest_and_highest_limit_are_those_of_a_far_octave(above, below):
    ratio = Formula(f"({above})/({below})")
    sizes = [2**40 + 2**40 * i // 400 + step for i in range(401) for step in (-1, 0, 1)]
    values = [float(ratio.value({"n": n})) for n in sizes]
    assert ratios.ratio(above, below, N).limits == pytest.approx((min(values), max(values)), 1e-5)


def test_a_rounding_with_few_values_gives_an_order_but_no_limits():
    assert ratios.ratio("2**floor(n/2)", "2**(n/2)", N) == ratios.Ratio("flat")
    assert ratios.ratio("2**ceil(log2(n))*2**ceil(log(n))", "n*2**log(n)", N).limits is None


@pytest.mark.parametrize(
    "formula",
    [
        "n*(2 + (-1)**n)",
        "n**ceil(log(n))",
        "n*(ceil(n/2) - n/2)",  # 0 at every other n
        "n*(ceil(log2(n)) - log2(n))",
        "n**(3*0.3333333333333333)",
        "1 - n",
        "n/(n - 1) - 1/(1 - 1/n)",
        "2**10**9*n",
        "binomial(5, n)",
    ],
)
def test_what_it_cannot_decide(formula):
    with pytest.raises(Undecided):
        ratios.ratio(formula, "n", N)


def test_parameters_are_tied_or_fixed():
    ties = {"n": Formula("(k**(h + 1) - 1)/(k - 1)")}
    tree = Scaling("h", True, {"k": 4, "p": Fraction(1, 3)}, ties)
    assert ratios.ratio("h/p", "log2(n)", tree).limits == (1.5, 1.5)
    assert ratios.plain_order("2**h*h**2/log(h)", "n", tree) == "sqrt(n)*log(n)**2/log(log(n))"
    assert ratios.plain_order("2**n", "n", N) is None


def test_a_remainder_may_have_either_sign():
    difference = "n*log(n) - n*harmonic(n)"
    assert ratios.is_bounded(difference, "n", N)
    assert not ratios.is_bounded(difference, "n/log(log(n))", N)
    assert ratios.is_bounded("n - n", "1", N)


@pytest.mark.parametrize("formula", ["10**400*n", "10**400*2**ceil(log2(n))"])
def test_a_limit_beyond_a_float_is_left_out(formula):
    found = ratios.ratio(formula, "n", N)
    assert (found.direction, found.limits) == ("flat", None)
