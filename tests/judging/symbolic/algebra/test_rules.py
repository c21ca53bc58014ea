"""Each rule of the prover, held to values at points. Its own samples cannot hide a fault here."""

import contextlib
import itertools
import random
from fractions import Fraction

import pytest
import sympy

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.regions import Region
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.algebra import polynomials
from boundcheck.judging.symbolic.algebra.atoms import E, Goal
from boundcheck.judging.symbolic.algebra.enclosures import Place, Samples, middle
from boundcheck.judging.symbolic.algebra.prover import Prover
from boundcheck.judging.symbolic.algebra.reductions import reductions
from boundcheck.judging.symbolic.algebra.translation import pieces
from boundcheck.judging.symbolic.comparison import is_proved
from boundcheck.judging.symbolic.undecided import Budget, Undecided

NAMES = ("n", "p", "x")
(REGION,) = Condition("n >= 1 and x >= 0 and 0 < p < 2").within([Region(frozenset("nx"))])
POINTS = [
    dict(zip(NAMES, values, strict=True))
    for values in itertools.product((1, 2, 7, 250), (Fraction(1, 3), Fraction(7, 4)), (0, 1, 3, 9))
]
FORMULAS = [
    "harmonic(n) - harmonic(x)",
    "harmonic(x) - ln(n)",
    "harmonic(n + 3) - harmonic(n)*p",
    "ln(n*p/4) - log2(x + 1)",
    "ln(n)**2 - sqrt(n)",
    "ln(n) - n**(1/3)",
    "p**x - n",
    "x**p - n",
    "ceil(log2(6*n)) - floor(n*p + 3)",
    "ln((2*x - 3)**2) - n",
    "(1 - p/2)**p - 1/n",
    "2**(n/2) - 8**(x - 1/3)",
    "exp(-p*x) - 1/e",
    "(-p)**(n + 2*x + 1) + x",
    "floor(n*p) - ceil(x/2) - floor(x - 1/2)",
    "max(n*p, x**2) - min(n, x) - n",
    "(p - 1)**2*x - binomial(n, 2)",
]


def normal_forms(source):
    """(region, numerator, denominator) for each piece."""
    prover, formula = Prover(), Formula(source)
    for region, value in pieces(lambda translate: translate(formula, {}), REGION, NAMES, prover):
        above, below = prover.quotient(value, region)
        yield region, above, sympy.Mul(*(f.as_expr() ** times for f, times in below.items()))


@pytest.mark.parametrize("source", FORMULAS)
def test_the_normal_form_has_the_formulas_value(source):
    checked = 0
    for region, above, below in normal_forms(source):
        for point in filter(region.contains, POINTS):
            found = Place(point).of(above.as_expr() / below)
            value = Formula(source).value(point)
            assert middle(found) == pytest.approx(value)
            checked += 1
    assert checked == len(POINTS)


class Blind(Samples):
    def allow(self, goal):
        return True


@pytest.mark.parametrize("source", FORMULAS)
def test_the_steps_of_a_reduction_imply_its_goal(source):
    """The value at a point is moved to just below 0, so that some step must fail there."""
    rng, checked = random.Random(0), 0
    region, above, _ = next(normal_forms(source))
    samples = Blind(Samples.of(region, NAMES, Budget()).places, Budget(10**12))
    points = [point for point in POINTS if region.contains(point) and point["n"] < 250]
    for way, point in itertools.product((1, -1), rng.sample(points, 5)):
        place = Place(point)
        level = int(way * middle(place.of(above.as_expr())) * 10**6) + 2
        false = way * above * 10**6 - level
        for steps in reductions(false, False, samples):
            assert any(map(place.refutes, steps)), (point, steps)
            checked += 1
    assert checked


def test_the_test_of_coefficients_passes_no_polynomial_that_fails_at_a_point():
    rng, (n, x), passed = random.Random(0), sympy.symbols("n x"), 0
    conditions = ["0 <= x <= n", "0 < x < n/2", "n >= 2 and -n < x <= 3", "x >= n/3 and x > 1 - n"]
    for _ in range(400):
        (region,) = Condition(rng.choice(conditions)).within(
            [Region(frozenset(rng.choice(["nx", ""])))]
        )
        terms = rng.sample([1, n, x, n * x, x**2, n**2, E * x, (n - x) ** 2], 3)
        value, strict = sum(rng.choice([-1, 1, 1, 2]) * term for term in terms), rng.random() < 0.5
        polynomial, _ = polynomials.quotient(value, Budget())
        if polynomials.has_no_negative_coefficient(polynomial, region, strict, Budget()):
            passed += 1
            points = region.points(("n", "x"), 5)
            assert not any(Place(point).refutes(Goal(value, strict)) for point in points), value
    assert passed > 40


@pytest.mark.parametrize(
    ("left", "right", "least"),
    [
        ("n**3", "2**n", 10),
        ("harmonic(n)", "1.1*ln(n)", 327),
        ("1/4", "(1 - 1/n)**n", 2),
        ("e*n*harmonic(n)", "e*n*ln(n) + 2*n", 3),
        ("harmonic(n)**2", "4*ln(n)**2", 3),
    ],
)
def test_a_comparison_is_proved_from_where_it_holds_and_not_before(left, right, least):
    assert is_proved(left, "<=", right, given=f"n >= {least}", whole="n")
    assert not is_proved(left, "<=", right, given=f"n >= {least - 1}", whole="n")


@pytest.mark.parametrize(
    "negative",
    [
        "1/(1 - 2*n)",
        "n/(2*n - 7)",
        "(ln(n) - n)*(n + 2*p + x)",
        "(2*x - 7)*(n + 1)**2",
        "(n - 4*x)**2 - p",
        "(n - 6)**2 - 1",
        "sqrt(n) - p - 1",
    ],
)
def test_the_search_shows_nothing_false_without_its_samples(monkeypatch, negative):
    assert any(Formula(negative).value(p | {"n": n}) < 0 for p in POINTS for n in (1, 4, 6))
    monkeypatch.setattr(Samples, "allow", Blind.allow)
    prover, formula = Prover(Budget(300_000)), Formula(negative)
    ((region, value),) = pieces(lambda translate: translate(formula, {}), REGION, NAMES, prover)
    with contextlib.suppress(Undecided):
        assert not prover.shows(Goal(value), region)
