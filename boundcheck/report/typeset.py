"""Mathematics for the page: forms as MathML, and the exponents in plain text raised."""

import ast
import functools
import html

from markupsafe import Markup

from boundcheck.declaring.formula import Formula
from boundcheck.errors import InputError
from boundcheck.report.text import marked_up, symbol
from boundcheck.results import FormText

_LONGEST = 300  # characters; a longer formula could nest beyond the recursion limit
_SUM, _PRODUCT, _ATOM = range(3)  # how tightly an expression holds together
_THIN = '<mspace width=".17em"/>'
_MINUS = '<mo lspace="0" rspace="0">−</mo>'
_BOUNDS = {"theta": "Θ", "big-o": "O", "omega": "Ω", "exp-small": "Ω"}
_RELATIONS = {"tends": "∼", "equals": "=", "at-most": "≤", "at-least": "≥"}
_BRACKETS = {"ceil": "⌈⌉", "floor": "⌊⌋"}


def prose(words: str) -> Markup:
    return Markup(marked_up(words, "<sup>{}</sup>"))


@functools.lru_cache(maxsize=1024)
def form(claimed: FormText) -> Markup:
    """Falls back on the form's text if this version cannot read its formula."""
    if len(claimed.formula) > _LONGEST or claimed.kind not in _BOUNDS | _RELATIONS:
        return prose(claimed.text)
    try:
        body = _within(Formula(claimed.formula).tree, _SUM)
    except (InputError, RecursionError, MemoryError):
        return prose(claimed.text)
    if claimed.kind in _RELATIONS:
        body = f'<mo lspace="0" rspace=".28em">{_RELATIONS[claimed.kind]}</mo>{body}'
    else:
        body = _name(_BOUNDS[claimed.kind]) + _fenced(body)
    if claimed.kind == "exp-small":
        body = f"<msup><mn>2</mn><mrow>{_MINUS}{body}</mrow></msup>"
    return Markup(f'<math displaystyle="true">{body}</math>')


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
