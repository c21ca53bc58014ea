import math
from fractions import Fraction

import pytest

from boundcheck import magnitudes
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula


@pytest.mark.parametrize(
    ("source", "text", "value"),
    [
        ("2*n**2*ell + m", "2n²ℓ + m", 391),
        ("n^2 - (m - 1)", "n² − (m − 1)", 58),
        ("n*log2(n)", "n log₂ n", 24),
        ("lam*2**-lam*n", "λ·2^−λ·n", 4),
        ("n**(-lam/2)", "n^(−λ/2)", 1 / 8),
        ("n*n", "n·n", 64),
        ("m/(2*n)", "m/(2n)", 7 / 16),
        ("n*log2(n)/2", "(n log₂ n)/2", 12),
        ("sqrt(2*n)", "√(2n)", 4),
        ("(e - 1)/2*n", "(e − 1)/2·n", 4 * (math.e - 1)),
        ("log(n)**2", "(log n)²", math.log(8) ** 2),
        ("n*log(log(n))", "n log log n", 8 * math.log(math.log(8))),
        ("n*harmonic(lam)", "nH(λ)", 12),
        ("max(ceil(m/2), 1)", "max(ceil(m/2), 1)", 4),
        ("binomial(n, 2)", "binomial(n, 2)", 28),
    ],
)
def test_text_and_value(source, text, value):
    formula = Formula(source)
    assert formula.text == text
    assert formula.value({"n": 8, "m": 7, "ell": 3, "lam": 2}) == pytest.approx(value)
    assert formula.exact({"n": 8, "m": 7, "ell": 3, "lam": 2}) == pytest.approx(value)


def test_rational_values_are_exact():
    assert Formula("0.1*n/p").exact({"n": 10**20 + 1, "p": Fraction(1, 3)}) == Fraction(
        3 * 10**20 + 3, 10
    )
    assert Formula("n*harmonic(n)").exact({"n": 3}) == Fraction(11, 2)


def test_no_value_is_too_large_and_none_loses_its_digits():
    assert magnitudes.shown(Formula("n**n").value({"n": 1000})) == "1e+3000"
    assert Formula("(1 - 1/n)**n").value({"n": 2**200}) == pytest.approx(1 / math.e, rel=1e-15)
    assert Formula("ceil(log(n)/log(3))").value({"n": 3**40}) == 40


def test_a_parameter_may_have_a_name_that_sympy_uses():
    assert Formula("N*S + E*gamma").value({"N": 2, "S": 3, "E": 5, "gamma": 7}) == 41


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("n log n", r"write every \*"),
        ("n*lgo(n)", "Did you mean log"),
        ("n(n + 1)", r"needs its \*"),
        ("lambda*m", "write lam"),
        ("log(n, 2)", "takes 1"),
        ("n.real", "may hold only"),
        ("__import__('os')", "not one of"),
        ("", "cannot read"),
        ("2^Omega(n)", r'Exp\(Omega\("n"\)\)'),
        ("2^-Omega(n)", "ExpSmall"),
        ("n^O(1)", r'Exp\(BigO\("log\(n\)"\)\)'),
        ("O(n)", r'write BigO\("n"\)'),
        ("n + O(log(n))", "remainder="),
        ("(1 + o(1))*n", "Tends"),
        (3, "as a string"),
    ],
)
def test_a_typo_says_what_to_change(source, message):
    with pytest.raises(InputError, match=message):
        Formula(source)


@pytest.mark.parametrize(
    "source", ["1/(n - 1)", "log(n - 1)", "sqrt(-n)", "(-n)**0.5", "9**9**9**(8 + n)"]
)
def test_a_value_that_does_not_exist_is_named(source):
    with pytest.raises(InputError, match="no finite value at n = 1"):
        Formula(source).value({"n": 1})


@pytest.mark.parametrize(
    ("source", "n", "value"),
    [
        ("(1 - 2**-n)**(2**n)", 180, 1 / math.e),
        ("(1 - 2**-n)**(2**n)", 5000, 1 / math.e),
        ("(1 + 1/factorial(n))**factorial(n)", 200, math.e),
        ("(exp(2**-n) - 1)*2**n", 700, 1),
        ("log(1 + exp(-n))*exp(n)", 900, 1),
        ("(sqrt(4**n + 1) - 2**n)*2**n", 400, 0.5),
        ("3**n + 1 - 3**n", 2000, 1),
        ("(harmonic(2**n + 1) - harmonic(2**n))*2**n", 300, 1),
        ("(1 - (1 - 3**-n)**n)*3**n", 500, 500),
        ("binomial(2**n, 3)/8**n", 2000, 1 / 6),
        ("binomial(2*n, n)*sqrt(pi*n)/4**n", 10**15, 1),
        ("ceil(1 + exp(-n))", 500, 2),
        ("floor(1 - 3**-n)", 1000, 0),
        ("ceil(log2(2**n + 1))", 600, 601),
        ("floor(sqrt(n)*sqrt(n))", 2, 2),
        ("log(n**2) - 2*log(n)", 3, 0),
        ("min(exp(-n), 3**-n)*3**n", 300, 1),
        ("(-1/2)**n*2**n", 1001, -1),
        ("binomial(1/2, n)", 3, 1 / 16),
        ("gamma(n - 3/2)/sqrt(pi)", 1, -2),
    ],
)
def test_cancellation_costs_no_digits(source, n, value):
    formula = Formula(source)
    assert formula.value({"n": n}) == pytest.approx(value, rel=1e-14, abs=0)
    assert formula.exact({"n": n}) == pytest.approx(value, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("1 - (1 - exp(-n))**2", "cancel in more than 65,536 bits"),
        ("binomial(9**9**9, 9**9**8)", "beyond the limit"),
        ("factorial(factorial(n))", "beyond the limit"),
        ("exp(exp(n))", "beyond the limit"),
    ],
)
def test_what_cannot_be_evaluated_is_refused_at_a_stated_limit(source, message):
    with pytest.raises(InputError, match=message):
        Formula(source).value({"n": 10**6})


@pytest.mark.parametrize(
    ("source", "c", "whole"),
    [
        ("c*n", 1.15, 115),
        ("c*n", 0.35 + 0.8, 115),
        ("c*n", math.nextafter(1.15, 0), 115),
        ("3*c*n", 1 / 3, 100),
        ("n**c", 1.5, 1000),
        ("n - exp(-c*n)", 1, 99),
    ],
)
def test_a_threshold_is_on_the_right_side_of_a_whole_number(source, c, whole):
    assert whole <= Formula(source).threshold({"n": 100, "c": c}) < whole + 1


def test_harmonic_numbers_are_exact():
    total = Fraction(0)
    for n in range(1, 300):
        total += Fraction(1, n)
        assert Formula("harmonic(n)").exact({"n": n}) == total


def test_a_long_sum_is_read_and_a_longer_one_refused():
    formula = Formula("".join(f"{'+-'[k % 2]}n/{k}" for k in range(1, 601)))
    assert formula.exact({"n": 1}) == sum(Fraction((-1) ** k, k) for k in range(1, 601))
    assert formula.text.startswith("−n/1 + n/2 − n/3 + n/4")
    for source in ("+".join(["n"] * 100_000), "*".join(["n"] * 600)):
        with pytest.raises(InputError, match="too long: the limits are"):
            Formula(source)
