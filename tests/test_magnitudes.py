import math
from fractions import Fraction

import pytest

from boundcheck import magnitudes


@pytest.mark.parametrize("number", [0, 3, Fraction(1, 3), -2.5, 2**1023, math.inf])
def test_what_fits_is_a_float(number):
    assert type(magnitudes.stored(number)) is float
    assert magnitudes.stored(number) == float(number)


@pytest.mark.parametrize("power", [1024, 2000, -1060, -2000, 10**6])
def test_what_does_not_fit_keeps_its_digits(power):
    text = magnitudes.stored(3 * Fraction(2) ** power)
    assert isinstance(text, str)
    assert magnitudes.rounded(text) == magnitudes.wide(2) ** power * 3
    assert magnitudes.log(text) == pytest.approx(math.log(3) + power * math.log(2), rel=1e-15)


def test_shown():
    shown = [magnitudes.shown(x, 3) for x in (2**2000, 10**400, 1234.5, math.inf)]
    assert shown == ["1.15e+602", "1e+400", "1.23e+03", "∞"]


def test_exp_undoes_log():
    assert abs(magnitudes.exp(magnitudes.log(7**900)) / 7**900 - 1) < 1e-12
    assert magnitudes.exp(magnitudes.log(0)) == 0
