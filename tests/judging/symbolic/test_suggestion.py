import random
from fractions import Fraction

import pytest

from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.suggestion import suggest

SIZES = [{"n": n} for n in range(1, 13)]
STARTS = [{"k": k, "x0": x0} for k in range(1, 11) for x0 in range(k + 1)]
LAZY = [start | {"p": p} for p in (Fraction(1, 3), Fraction(9, 10)) for start in STARTS]


def found(claimed, true, points):
    return suggest(Formula(claimed), points, [Formula(true).exact(point) for point in points])


@pytest.mark.parametrize(
    ("claimed", "true", "points"),
    [
        ("x0*(2*k - x0 - 1)", "x0*(2*k - x0)", STARTS),
        ("x0*(2*k - x0 - 1)/p", "x0*(2*k - x0)/p", LAZY),
        ("x0*(k - x0)", "x0*(k - x0)/(2*p)", LAZY),  # a parameter that the claim left out
        ("n**2/2", "n*(n + 1)/2", SIZES),
        ("n", "(n**2 + 1)/(n + 3)", SIZES),
        ("n", "7/3", SIZES),
        ("n", "0", SIZES),
        ("n", "13 - n", SIZES),
        ("n*harmonic(n - 1)", "n*harmonic(n - 1) + 1", SIZES),
        ("n*log(n)", "n*harmonic(n)", SIZES),
        ("2**n", "2*2**n - n - 2", SIZES),
        ("n**3/8", "(n**3 - n**2 + 8*n - 8)/8", [{"n": 2**i} for i in range(3, 10)]),
    ],
)
def test_the_true_formula_is_found(claimed, true, points):
    assert found(claimed, true, points).replace(" ", "") == true.replace(" ", "")


@pytest.mark.parametrize(
    ("true", "points"),
    [
        ("factorial(n)", SIZES),
        ("min(n, 11)", SIZES),
        ("floor(n/2)", SIZES),
        ("n**3 + n**2 + n + 1", SIZES[:5]),  # one point to spare
        ("n**3 + n**2 + n + 1", SIZES[:5] * 3),
        ("m*3**n", [{"n": n, "m": m} for n in (1, 2, 3) for m in range(20)]),  # 9mn/(4 − n) fits
    ],
)
def test_nothing_is_suggested_without_confirmation(true, points):
    assert found("n", true, points) is None


def test_noise_gets_no_formula():
    rng = random.Random(1)
    for _ in range(20):
        assert suggest(Formula("n"), SIZES, [Fraction(rng.randrange(99)) for _ in SIZES]) is None
