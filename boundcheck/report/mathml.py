"""Mathematics for the page: forms as MathML, and the exponents in plain text raised."""

import ast
import functools
import html
import re

from markupsafe import Markup

from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.report.text import marked_up, symbol
from boundcheck.results import FormText

_LONGEST = 2000  # characters of a formula that is typeset
_WIDEST = 22  # characters of a formula that surely fit on a phone's line
_SUM, _PRODUCT, _ATOM = range(3)  # how tightly an expression holds together
_THIN = '<mspace width=".17em"/>'
_MINUS = '<mo lspace="0" rspace="0">−</mo>'
_BRACKETS = {"ceil": "⌈⌉", "floor": "⌊⌋"}


def prose(words: str) -> Markup:
    return Markup(marked_up(words, "<sup>{}</sup>"))


def relation(claimed: FormText) -> str:
    """What stands between a quantity and its form, unless the form brings its own sign."""
    return "=" if claimed.meaning.hides_constant else ""


@functools.lru_cache(maxsize=1024)
def form(claimed: FormText) -> Markup:
    """Falls back on the form's text if this version cannot read its formula."""
    if len(claimed.formula) + len(claimed.remainder or "") > _LONGEST:
        return prose(claimed.text)
    try:
        pieces = _form_pieces(claimed)
    except (InputError, RecursionError, MemoryError):
        pieces = []
    # Browsers do not break a line inside <math>, so a long formula is a row of them.
    typeset = "".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces)
    return Markup(typeset) if pieces else prose(claimed.text)


def _form_pieces(claimed: FormText) -> list[str]:
    """Empty for an unknown kind."""
    tree, meaning = Formula(claimed.formula).tree, claimed.meaning
    if not meaning.symbol:
        return []
    if not meaning.hides_constant:
        pieces = _pieces(tree, _SUM)
        pieces[0] = f'<mo lspace="0" rspace=".28em">{meaning.symbol}</mo>{pieces[0]}'
        if claimed.remainder:
            pieces.append(_sign("+") + _order("O", Formula(claimed.remainder).tree))
        return pieces
    if not meaning.log_sign:
        return [_order(meaning.symbol, tree)]
    exponent = (_MINUS if meaning.log_sign < 0 else "") + _order(meaning.symbol, tree, raised=True)
    return [f"<msup><mn>2</mn><mrow>{exponent}</mrow></msup>"]


def _order(letter: str, tree: ast.expr, *, raised: bool = False) -> str:
    return _name(letter) + _fenced(_within(tree, _SUM, raised=raised))


def _sign(operator: str) -> str:
    return f'<mo lspace=".22em" rspace=".22em">{operator}</mo>'


def _pieces(node: ast.expr, context: int) -> list[str]:
    """Parts between which a line may break: the terms of a long sum or factors of a product."""
    if not _is_wide(node):
        return [_within(node, context)]
    match node:
        case ast.BinOp(left, ast.Add(), right):
            pieces, holds = _joined(_pieces(left, _SUM), _sign("+"), _pieces(right, _SUM)), _SUM
        case ast.BinOp(left, ast.Sub(), right):
            pieces, holds = _joined(_pieces(left, _SUM), _sign("−"), _pieces(right, _PRODUCT)), _SUM
        case ast.BinOp(left, ast.Mult(), right):
            times = _times(left, right, raised=False)
            pieces = _joined(_pieces(left, _PRODUCT), times, _pieces(right, _PRODUCT))
            holds = _PRODUCT
        case ast.BinOp(left, ast.Div(), right) if _is_wide(left) or _is_wide(right):
            pieces = _joined(_pieces(left, _PRODUCT), _sign("/"), _pieces(right, _ATOM))
            holds = _SUM  # so that no factor after it reads as part of the divisor
        case _:
            return [_within(node, context)]
    if holds < context:
        bracket = '<mo minsize="1.6em" maxsize="1.6em" stretchy="true" form="{}">{}</mo>'
        pieces[0] = bracket.format("prefix", "(") + pieces[0]
        pieces[-1] += bracket.format("postfix", ")")
    return pieces


def _is_wide(node: ast.expr) -> bool:
    spelt = re.sub(r"[^\W\d]\w*", lambda name: symbol(name[0]), ast.unparse(node))
    return len(re.sub(r"[ *]", "", spelt)) > _WIDEST


def _joined(left: list[str], operator: str, right: list[str]) -> list[str]:
    return [*left, operator + right[0], *right[1:]]


def _name(name: str) -> str:
    shown = html.escape(symbol(name))
    if len(shown) == 2 and shown[1] in "₀*":
        tag, mark = ("msup", "<mo>*</mo>") if shown[1] == "*" else ("msub", "<mn>0</mn>")
        return f"<{tag}><mi>{shown[0]}</mi>{mark}</{tag}>"
    return f'<mi mathvariant="normal">{shown}</mi>' if shown in "ΘΩΓ" else f"<mi>{shown}</mi>"


def _fenced(body: str, pair: str = "()") -> str:
    stretch = "" if "<mfrac" in body else ' stretchy="false"'
    return f"<mrow><mo{stretch}>{pair[0]}</mo>{body}<mo{stretch}>{pair[1]}</mo></mrow>"


def _within(node: ast.expr, context: int, *, raised: bool = False) -> str:
    """One element, in brackets if it holds less tightly than its context."""
    body, holds = _spelled(node, raised)
    return _fenced(body) if holds < context else f"<mrow>{body}</mrow>"


def _spelled(node: ast.expr, raised: bool) -> tuple[str, int]:
    part = functools.partial(_within, raised=raised)
    match node:
        case ast.Name(name):
            return _name(name), _ATOM
        case ast.UnaryOp(_, operand):
            return f"{_MINUS}{part(operand, _PRODUCT)}", _SUM
        case ast.Call(ast.Name(name), arguments):
            return _call(name, arguments, raised)
        case ast.BinOp(left, ast.Add(), right):
            return f"{part(left, _SUM)}<mo>+</mo>{part(right, _SUM)}", _SUM
        case ast.BinOp(left, ast.Sub(), right):
            return f"{part(left, _SUM)}<mo>−</mo>{part(right, _PRODUCT)}", _SUM
        case ast.BinOp(ast.UnaryOp(minus, left), ast.Mult() | ast.Div() as operator, right):
            return _spelled(ast.UnaryOp(minus, ast.BinOp(left, operator, right)), raised)
        case ast.BinOp(left, ast.Div(), right) if raised:
            slash = '<mo lspace="0" rspace="0">/</mo>'
            return part(left, _PRODUCT) + slash + part(right, _ATOM), _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return f"<mfrac>{part(left, _SUM)}{part(right, _SUM)}</mfrac>", _PRODUCT
        case ast.BinOp(left, ast.Mult(), right):
            a, b = part(left, _PRODUCT), part(right, _PRODUCT)
            return a + _times(left, right, raised) + b, _PRODUCT
        case ast.BinOp(left, ast.Pow(), right):
            return f"<msup>{part(left, _ATOM)}{_within(right, _SUM, raised=True)}</msup>", _PRODUCT
    return f"<mn>{html.escape(ast.unparse(node))}</mn>", _ATOM


def _times(left: ast.expr, right: ast.expr, raised: bool) -> str:
    """Juxtaposition, unless it would read as one number, or as part of a logarithm's argument."""
    while isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mult):
        left = left.right
    first = right
    while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Pow | ast.Mult | ast.Div):
        first = first.left
    slashed = raised and isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
    if isinstance(first, ast.Constant) or _is_bare_logarithm(left) or slashed:
        return "<mo>⋅</mo>"
    wordy = [isinstance(n, ast.Name) and len(symbol(n.id)) > 2 for n in (left, first)]
    return _THIN if any(wordy) or isinstance(first, ast.Call) else ""


def _is_bare_logarithm(node: ast.expr) -> bool:
    match node:
        case ast.Call(ast.Name("log" | "ln" | "log2"), [argument]):
            return isinstance(argument, ast.Name) or _is_bare_logarithm(argument)
    return False


def _call(name: str, arguments: list[ast.expr], raised: bool) -> tuple[str, int]:
    parts = [_within(argument, _SUM, raised=raised) for argument in arguments]
    if name in _BRACKETS:
        return _fenced(parts[0], _BRACKETS[name]), _ATOM
    if name == "sqrt":
        return f"<msqrt>{parts[0]}</msqrt>", _PRODUCT
    if name == "harmonic":
        return f"<msub><mi>H</mi>{parts[0]}</msub>", _ATOM
    if name == "factorial":
        return f"{_within(arguments[0], _ATOM, raised=raised)}<mo>!</mo>", _PRODUCT
    if name == "binomial":
        return _fenced(f'<mfrac linethickness="0">{"".join(parts)}</mfrac>'), _ATOM
    if _is_bare_logarithm(ast.Call(ast.Name(name), arguments, [])):
        return _name(name) + _THIN + parts[0], _PRODUCT
    return _name(name) + _fenced("<mo>,</mo>".join(parts)), _ATOM
