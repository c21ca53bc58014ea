import pytest

from boundcheck.tables.formula_guard import guarded


@pytest.mark.parametrize("text", ["=1+1", " =A1", "@x", "-a", "+1+1", "\tx", "'=1"])
def test_a_formula_becomes_text(text):
    assert guarded(text) == f"'{text}"


@pytest.mark.parametrize("text", ["a=1", "-3", "+1.5e9", "'quoted'", ""])
def test_words_and_numbers_stay(text):
    assert guarded(text) == text
