import math
import re
from xml.etree import ElementTree

import pytest

from boundcheck.report import mathml, text
from boundcheck.results import FormText

_SHAPES = {"msup": "{}^{{{}}}", "msub": "{}_{{{}}}", "mfrac": "frac{{{}}}{{{}}}"}


def spelled(element):
    parts = [spelled(child) for child in element]
    if element.tag in _SHAPES:
        return _SHAPES[element.tag].format(*parts)
    body = " " if element.tag == "mspace" else (element.text or "") + "".join(parts)
    return f"√{{{body}}}" if element.tag == "msqrt" else body


@pytest.mark.parametrize(
    ("kind", "formula", "shown"),
    [
        ("at-most", "m + 2*n**2*ell", "≤m+2n^{2}ℓ"),
        ("theta", "n*log(log(n))", "Θ(n log log n)"),
        ("big-o", "n**(5/2)", "O(n^{5/2})"),
        ("omega", "lam*2**-lam", "Ω(λ⋅2^{−λ})"),
        ("exp-small", "sqrt(n)", "2^{−Ω(√{n})}"),
        ("equals", "x0*(2*k - x0 - 1)/p", "=frac{x_{0}(2k−x_{0}−1)}{p}"),
        ("little-o", "n", "o(n)"),
        ("little-omega", "log(n)", "ω(log n)"),
        ("exp-theta", "n/2", "2^{Θ(n/2)}"),
        ("exp-little-o", "n", "2^{o(n)}"),
        ("equals", "a - (b - c)", "=a−(b−c)"),
        ("equals", "(-a)**2 + (a/b)**c + (a**b)**c", "=(−a)^{2}+(frac{a}{b})^{c}+(a^{b})^{c}"),
        ("equals", "t**(-eta/2) * t**(a/(b*c))", "=t^{−η/2}t^{a/(bc)}"),
        ("tends", "log(n)*m + log(n)**2 + log(n + 1)", "∼log n⋅m+(log n)^{2}+log(n+1)"),
        ("at-least", "ceil(n)*max(a, b)*factorial(n - 1)", "≥⌈n⌉ max(a,b) (n−1)!"),
    ],
)
def test_forms_keep_their_order_and_meaning(kind, formula, shown):
    typeset = mathml.form(FormText(kind=kind, formula=formula, text=""))
    assert spelled(ElementTree.fromstring(f"<p>{typeset}</p>")) == shown


def test_a_remainder_follows_its_formula():
    claimed = FormText(kind="equals", formula="n**2", remainder="log(n)", text="")
    assert spelled(ElementTree.fromstring(f"<p>{mathml.form(claimed)}</p>")) == "=n^{2}+O(log n)"


SUM = "a*b*c + b*c*d + c*d*f + d*f*g + f*g*h + g*h*k + h*k*a"
SHOWN = SUM.replace("*", "").replace(" ", "")


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        (f"lam*({SUM})", f"=λ({SHOWN})"),
        (f"n - ({SUM})", f"=n−({SHOWN})"),
        (f"({SUM})/(2*n)", f"=({SHOWN})/(2n)"),
        (f"({SUM})/n*m", f"=(({SHOWN})/n)m"),
    ],
)
def test_a_long_formula_breaks_into_short_pieces_and_keeps_its_brackets(formula, shown):
    typeset = mathml.form(FormText(kind="equals", formula=formula, text=""))
    pieces = [spelled(piece) for piece in ElementTree.fromstring(f"<p>{typeset}</p>")]
    assert "".join(pieces) == shown
    assert max(map(len, pieces)) < 28


@pytest.mark.parametrize("formula", ["__import__('os').getpid()", "n +", "-" * 5000 + "n", "\x00"])
def test_an_unreadable_formula_falls_back_on_its_text(formula):
    assert mathml.form(FormText(kind="theta", formula=formula, text="a < b")) == "a &lt; b"


@pytest.mark.parametrize(
    ("words", "marked"),
    [
        ("λ·2^−λ·n", "λ·2[−λ]·n"),
        ("O(n^(5/2)).", "O(n[5/2])."),
        ("only 2^−Ω(n).", "only 2[−Ω(n)]."),
        ("like (log n)^-1.5.", "like (log n)[-1.5]."),
        ("a ^ b, x^(", "a ^ b, x^("),
        ("x^(<b>) & y", "x[&lt;b&gt;] &amp; y"),
    ],
)
def test_exponents_in_prose_are_raised(words, marked):
    assert re.sub("<sup>(.*?)</sup>", r"[\1]", str(mathml.prose(words))) == marked


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0.0, "0"),
        (1048576.0, "1,048,576"),
        (1234.5678, "1,234.6"),
        (-0.125, "−0.125"),
        (1.25e17, "1.25×10¹⁷"),
        (1e-300, "10⁻³⁰⁰"),
        (9.999999e20, "10²¹"),
        (math.inf, "∞"),
        (math.nan, "–"),
        (None, "–"),
        ("1.1481306952742545e+602", "1.1481×10⁶⁰²"),
        ("-9.9999999e-1001", "−10⁻¹⁰⁰⁰"),
    ],
)
def test_numbers(value, shown):
    assert text.number(value) == shown
