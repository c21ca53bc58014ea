"""Mathematics for the page: forms and conditions as MathML, and exponents in plain text raised."""

import contextlib

from markupsafe import Markup, escape

from boundcheck.errors import InputError
from boundcheck.formulas import printing
from boundcheck.formulas.notations import MATHML
from boundcheck.report.text import marked_up
from boundcheck.results import FormText

_LONGEST = 2000  # characters of a formula that is typeset


def prose(words: str) -> Markup:
    return Markup(marked_up(words, "<sup>{}</sup>"))


def relation(claimed: FormText) -> str:
    """What stands between a quantity and its form, unless the form brings its own sign."""
    return "=" if claimed.meaning.hides_constant else ""


def form(claimed: FormText) -> Markup:
    """Falls back on the form's text if this version cannot read its formula."""
    if len(claimed.formula) + len(claimed.remainder or "") <= _LONGEST:
        with contextlib.suppress(InputError):
            body = claimed.meaning.printed(claimed.formula, claimed.remainder, MATHML)
            return Markup(MATHML.whole.format(body))
    return prose(claimed.text)


def expression(source: str) -> Markup:
    """A formula, a condition or a state. Falls back on its source."""
    if len(source) <= _LONGEST:
        with contextlib.suppress(InputError):
            return Markup(printing.mathml(source))
    return escape(source)
