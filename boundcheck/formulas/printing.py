"""Formulas, conditions and states as text, LaTeX or MathML, all printed from one tree.

>>> text("0 < x <= 2*n**2*lam")
'0 < x ≤ 2n²λ'
>>> latex("sqrt(n + 1)/2")
'\\\\frac{\\\\sqrt{n + 1}}{2}'
"""

import ast
import re
from dataclasses import dataclass, replace

from boundcheck.errors import InputError
from boundcheck.formulas.functions import FUNCTIONS
from boundcheck.formulas.notations import LATEX, MATHML, TEXT, Notation
from boundcheck.formulas.parsing import parsed
from boundcheck.formulas.symbols import symbol

_LOGIC, _RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(6)  # how tightly a part holds together
_WIDEST = 22  # characters that surely fit on a phone's line
_RELATIONS = {ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠"}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOGARITHMS = ("log", "ln", "log2")
Spelled = tuple[str, int]  # and how tightly it holds


def text(source: str) -> str:
    return printed(source, TEXT)


def latex(source: str) -> str:
    """For maths mode."""
    return printed(source, LATEX)


def mathml(source: str) -> str:
    """One <math> element, or a row of them if it is long."""
    return MATHML.whole.format(printed(source, MATHML))


def printed(source: str, notation: Notation, *, raised: bool = False, whole: bool = False) -> str:
    """Raises InputError if it cannot be read.

    Args:
        source: A formula, which may call functions of any name; a condition; or a tuple.
        notation: In which it is printed.
        raised: It stands in an exponent.
        whole: It is one element, in which no line may break.
    """
    flat = raised or not notation.fraction
    try:
        return _Printer(notation, flat, breakable=not (flat or whole)).part(parsed(source), _LOGIC)
    except RecursionError:
        raise InputError("the formula is nested too deeply to be printed") from None


def bracketed(body: str, notation: Notation) -> str:
    is_tall = re.search(r"<mfrac|\\frac|\\choose", body)
    return (notation.tall_brackets if is_tall else notation.brackets).format(body)


@dataclass(frozen=True)
class _Printer:
    notation: Notation
    flat: bool  # a quotient is written with a slash
    breakable: bool  # a line may break at its operators

    def part(self, node: ast.expr, context: int) -> str:
        """In brackets, if it holds less tightly than its context."""
        if self.breakable and not _is_wide(node):
            self = replace(self, breakable=False)
        body, holds = self._spelled(node)
        if self.breakable:
            return self.notation.loose_brackets.format(body) if holds < context else body
        if holds < context:
            return bracketed(body, self.notation)
        return self.notation.group.format(body)

    def _between(self, operator: str) -> str:
        return (self.notation.line_break if self.breakable else "") + operator

    def _spelled(self, node: ast.expr) -> Spelled:
        notation, part = self.notation, self.part
        if positive := _without_minus(node):
            return notation.negative + part(positive, _PRODUCT), _SUM
        match node:
            case ast.Name(name):
                return notation.symbol(symbol(name)), _ATOM
            case ast.Constant(bool(truth)):
                return notation.symbol(str(truth).lower()), _ATOM
            case ast.Constant(float(number)) if "e" in repr(number):
                mantissa, exponent = repr(number).split("e")
                return self._spelled(parsed(f"{mantissa}*10**{int(exponent)}".removeprefix("1*")))
            case ast.Constant(int(number) | float(number)):
                return notation.number.format(number), _ATOM
            case ast.BinOp(left, ast.Add(), right):
                added = notation.sign("+") + part(right, _SUM)
                added = added.replace(notation.sign("+") + notation.negative, notation.sign("−"))
                return part(left, _SUM) + self._between(added), _SUM
            case ast.BinOp(left, ast.Sub(), right):
                taken = notation.sign("−") + part(right, _PRODUCT)
                return part(left, _SUM) + self._between(taken), _SUM
            case ast.BinOp(left, ast.Mult(), right):
                a, b = part(left, _PRODUCT), part(right, _PRODUCT)
                times = _times_in_text(a, b) if notation is TEXT else self._times(left, right)
                return a + self._between(times) + b, _PRODUCT
            case ast.BinOp(left, ast.Div(), right):
                return self._quotient(left, right)
            case ast.BinOp(left, ast.Pow(), right):
                return self._power(left, right), _POWER
            case ast.Call(ast.Name(name), arguments, []):
                return self._call(name, arguments)
            case ast.Tuple(coordinates):
                return self._listed(coordinates), _ATOM
            case ast.Compare(first, signs, others) if all(type(s) in _RELATIONS for s in signs):
                rest = (
                    self._between(notation.sign(_RELATIONS[type(sign)])) + part(other, _SUM)
                    for sign, other in zip(signs, others, strict=True)
                )
                return part(first, _SUM) + "".join(rest), _RELATION
            case ast.BoolOp(operator, operands):
                word = self._between(notation.word.format(type(operator).__name__.lower()))
                return word.join(part(operand, _RELATION) for operand in operands), _LOGIC
            case ast.UnaryOp(ast.Not(), operand):
                return notation.symbol("not") + notation.space + part(operand, _SUM), _RELATION
        raise InputError(f"cannot print {ast.unparse(node)!r}")

    def _times(self, left: ast.expr, right: ast.expr) -> str:
        """Nothing, unless that would read as one number or word, or as part of an argument."""
        while isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mult):
            left = left.right
        while isinstance(right, ast.BinOp) and not isinstance(right.op, ast.Add | ast.Sub):
            right = right.left
        is_divisor = self.flat and isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
        if isinstance(right, ast.Constant) or _is_bare_logarithm(left) or is_divisor:
            return self.notation.dot
        words = (
            isinstance(n, ast.Name) and re.match(".[^₀-₉*]", symbol(n.id)) for n in (left, right)
        )
        return self.notation.space if any(words) or isinstance(right, ast.Call) else ""

    def _quotient(self, left: ast.expr, right: ast.expr) -> Spelled:
        if not self.flat and not (self.breakable and (_is_wide(left) or _is_wide(right))):
            part = replace(self, breakable=False).part
            return self.notation.fraction.format(part(left, _SUM), part(right, _SUM)), _PRODUCT
        last = left.right if isinstance(left, ast.BinOp) and type(left.op) is ast.Mult else left
        above = self.part(left, _ATOM if _is_bare_logarithm(last) else _PRODUCT)
        body = above + self._between(self.notation.slash) + self.part(right, _POWER)
        return body, _SUM if self.breakable else _PRODUCT  # no factor may read as part of `right`

    def _power(self, left: ast.expr, right: ast.expr) -> str:
        raised = replace(self, flat=True, breakable=False)
        base, exponent = replace(self, breakable=False).part(left, _ATOM), raised.part(right, _SUM)
        if self.notation is TEXT:
            if isinstance(right, ast.Constant) and exponent.isdigit():
                return base + exponent.translate(_SUPERSCRIPTS)
            if not isinstance(_without_minus(right), ast.Name | ast.Constant):
                exponent = raised.part(right, _ATOM)
        return self.notation.power.format(base, exponent)

    def _call(self, name: str, arguments: list[ast.expr]) -> Spelled:
        notation, part = self.notation, replace(self, breakable=False).part
        function = FUNCTIONS.get(name)
        if function is None or len(arguments) != function.arity:
            return notation.symbol(symbol(name)) + self._listed(arguments), _ATOM
        own = getattr(function, notation.name)
        if "{}" in own:
            is_open = own.startswith("{}") or own.endswith("{}")  # as in n! and √n
            parts = (part(argument, _ATOM if is_open else _SUM) for argument in arguments)
            return own.format(*parts), _PRODUCT if is_open or name == "sqrt" else _ATOM
        if _is_bare_logarithm(ast.Call(ast.Name(name), arguments, [])):
            space = " " if notation is LATEX else notation.space  # TeX sets it by itself
            return own + space + part(arguments[0], _SUM), _PRODUCT
        return own + self._listed(arguments), _ATOM

    def _listed(self, nodes: list[ast.expr]) -> str:
        parts = (replace(self, breakable=False).part(node, _LOGIC) for node in nodes)
        return bracketed(self.notation.comma.join(parts), self.notation)


def _without_minus(node: ast.expr) -> ast.expr | None:
    """What is left of a term that starts with a minus sign."""
    match node:
        case ast.UnaryOp(ast.USub(), operand):
            return operand
        case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
            return ast.BinOp(rest, operator, right) if (rest := _without_minus(left)) else None
    return None


def _times_in_text(a: str, b: str) -> str:
    """Text has no italics or layout to keep factors apart, so it needs more dots."""
    if b.startswith(("log", "ln ")):
        return " "
    is_open = re.search(r"([a-z]{2}|[a-z₂] \S+|\^\S+|/\S+|√\S+|\*)$", a)
    return "·" if is_open or a[-1] == b[0] or re.match(r"\d|[a-z]{2}", b) else ""


def _is_bare_logarithm(node: ast.expr) -> bool:
    """Such as log n and log log n, which need no brackets."""
    match node:
        case ast.Call(ast.Name(name), [argument]) if name in _LOGARITHMS:
            return isinstance(argument, ast.Name) or _is_bare_logarithm(argument)
    return False


def _is_wide(node: ast.expr) -> bool:
    """Whether it is a row of parts that is too long for one line."""
    if not isinstance(node, ast.BinOp | ast.Compare | ast.BoolOp):
        return False
    return len(_Printer(TEXT, True, False).part(node, _LOGIC).replace(" ", "")) > _WIDEST
