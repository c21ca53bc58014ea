from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from boundcheck.wording.numbers import constant


@given(st.floats(1e-12, 1e12), st.floats(1e-9, 0.1))
def test_a_constant_as_shown_covers_its_whole_bar(value, share):
    half = share * value
    centre, bar = map(Fraction, constant(value, half).split(" ± "))
    is_fraction = "/" in constant(value, half) or centre.denominator == 1
    assert abs(centre - value) + (0 if is_fraction else half) <= bar * (1 + 1e-5)


def test_a_fraction_is_named_only_if_the_agreement_is_no_chance():
    assert constant(0.333333, 1e-6).startswith("1/3")
    assert constant(0.333, 0.01).startswith("0.333")
