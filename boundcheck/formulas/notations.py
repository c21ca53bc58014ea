"""Plain text, LaTeX and MathML, as the pieces from which `printing` builds a formula."""

import html
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from boundcheck.formulas import tex


@dataclass(frozen=True, kw_only=True)
class Notation:
    """Its strings are templates for `str.format`."""

    name: Literal["text", "latex", "mathml"]  # its column in the table of functions
    symbol: Callable[[str], str]
    number: str = "{}"
    operator: str = " {} "
    signs: Mapping[str, str]  # those that it spells otherwise than text does
    word: str = " {} "  # and, or
    negative: str
    dot: str
    space: str
    comma: str = ", "
    power: str
    fraction: str = ""  # none, if it writes on one line
    slash: str = "/"
    group: str = "{}"  # makes one element of several
    brackets: str = "({})"
    tall_brackets: str = "({})"  # around a fraction
    loose_brackets: str = "({})"  # between which a line may break
    line_break: str = ""  # allows one
    whole: str = "{}"

    def sign(self, sign: str) -> str:
        return self.operator.format(self.signs.get(sign, sign))


def _parts(symbol: str) -> tuple[str, str, str]:
    """(the letter or word, its index, its star)."""
    found = re.fullmatch(r"(.+?)([₀-₉]*)(\*?)", symbol, re.DOTALL)
    assert found
    return found[1], found[2].translate(str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")), found[3]


def _latex_symbol(symbol: str) -> str:
    stem, index, star = _parts(symbol)
    if stem in tex.MATHS:
        stem = f"{tex.MATHS[stem]} "
    elif not re.fullmatch("[A-Za-z]", stem):
        stem = rf"\textrm{{{tex.spelled(stem)}}}"
    marked = stem + (f"_{{{index}}}" if index else "")
    return f"{{{marked}^*}}" if star else marked


def _mathml_symbol(symbol: str) -> str:
    stem, index, star = _parts(symbol)
    upright = ' mathvariant="normal"' if re.fullmatch("[Γ-Ω]", stem) else ""
    marked = f"<mi{upright}>{html.escape(stem)}</mi>"
    marked = f"<msub>{marked}<mn>{index}</mn></msub>" if index else marked
    return f"<msup>{marked}<mo>*</mo></msup>" if star else marked


TEXT = Notation(name="text", symbol=str, signs={}, negative="−", dot="·", space=" ", power="{}^{}")
LATEX = Notation(
    name="latex",
    symbol=_latex_symbol,
    signs=tex.MATHS,
    word=r"\textrm{{ {} }}",
    negative="-",
    dot=r" \cdot ",
    space=r"\,",
    power="{}^{{{}}}",
    fraction=r"\frac{{{}}}{{{}}}",
    tall_brackets=r"\left({}\right)",
    loose_brackets=r"\bigl({}\bigr)",
)
_MATH = '<math displaystyle="true">'
_LOOSE = '<mo minsize="1.6em" maxsize="1.6em" stretchy="true" form="{}">{}</mo>'
MATHML = Notation(
    name="mathml",
    symbol=_mathml_symbol,
    number="<mn>{}</mn>",
    operator='<mo form="infix">{}</mo>',
    signs={"<": "&lt;", ">": "&gt;"},
    word="<mtext>\u00a0{}\u00a0</mtext>",
    negative='<mo lspace="0" rspace="0">−</mo>',
    dot="<mo>⋅</mo>",
    space='<mspace width=".17em"/>',
    comma="<mo>,</mo>",
    power="<msup>{}{}</msup>",
    fraction="<mfrac>{}{}</mfrac>",
    slash='<mo lspace="0" rspace="0">/</mo>',
    group="<mrow>{}</mrow>",
    brackets='<mrow><mo stretchy="false">(</mo>{}<mo stretchy="false">)</mo></mrow>',
    tall_brackets="<mrow><mo>(</mo>{}<mo>)</mo></mrow>",
    loose_brackets=_LOOSE.format("prefix", "(") + "{}" + _LOOSE.format("postfix", ")"),
    line_break=f"</math>{_MATH}",  # browsers do not break a line inside <math>
    whole=_MATH + "{}</math>",
)
