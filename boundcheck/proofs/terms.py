"""Rewriting the text of formulas and conditions, by rules that a reader can follow."""

import ast
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction

from boundcheck.declaring.conditions import linear
from boundcheck.declaring.regions import Linear

_LARGEST_POWER = 64  # that is written as a product
_DEFINITIONS = {
    "log": "ln({})",
    "log2": "ln({})/ln(2)",
    "exp": "e()**({})",
    "sqrt": "({})**(1/2)",
    "ceil": "-floor(-({}))",
}


def parsed(source: str) -> ast.expr:
    return ast.parse(source.strip().replace("^", "**"), mode="eval").body


def coordinates(state: str) -> list[str]:
    """Of a state such as "x - 1, y"."""
    tree = parsed(state)
    return [ast.unparse(part) for part in (tree.elts if isinstance(tree, ast.Tuple) else [tree])]


def put(source: str, values: Mapping[str, str]) -> str:
    """With formulas for some of its names, all at once."""

    class Putting(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            return parsed(values[node.id]) if node.id in values else node

        def visit_Call(self, node: ast.Call) -> ast.expr:  # a function's name is no name
            return ast.Call(node.func, [self.visit(argument) for argument in node.args], [])

    return ast.unparse(Putting().visit(parsed(source)))


def constant(node: ast.expr) -> Fraction | None:
    line = linear(node)
    return Fraction(line.constant) if line and not line.terms else None


def whole_exponent(node: ast.expr) -> int | None:
    """Its value, if a power with this exponent is a short product."""
    value = constant(node)
    is_short = value is not None and value.denominator == 1 and abs(value) <= _LARGEST_POWER
    return int(value or 0) if is_short else None


def standard(source: str, fixed: Mapping[str, Linear]) -> str:
    """In ln, harmonic, floor, min, max and powers alone, whose linear arguments get one spelling."""

    def spelled(node: ast.expr) -> ast.expr:
        return parsed(line.with_(fixed).source) if (line := linear(node)) else node

    class Standardising(ast.NodeTransformer):
        def visit_Call(self, node: ast.Call) -> ast.expr:
            name, texts = ast.unparse(node.func), list(map(ast.unparse, node.args))
            if name in _DEFINITIONS:
                return self.visit(parsed(_DEFINITIONS[name].format(*texts)))
            if name == "binomial" and (count := whole_exponent(spelled(node.args[1]))) is not None:
                factors = (f"({texts[0]} - {i})/{i + 1}" for i in range(count))
                return self.visit(parsed("*".join(factors) or "1"))
            return ast.Call(node.func, [spelled(self.visit(each)) for each in node.args], [])

        def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
            sides = self.visit(node.left), self.visit(node.right)
            left, right = map(spelled, sides) if isinstance(node.op, ast.Pow) else sides
            return ast.BinOp(left, node.op, right)

    return ast.unparse(Standardising().visit(parsed(source)))


def needs(source: str) -> list[str]:
    """The conditions on which a standard formula has a value."""
    return list(dict.fromkeys(_needs(source)))


def _needs(source: str) -> Iterator[str]:
    for node in ast.walk(parsed(source)):
        match node:
            case ast.BinOp(_, ast.Div(), right) if not constant(right):
                yield f"{_key(right)} != 0"
            case ast.Call(ast.Name("ln" | "harmonic" as name), [argument]):
                yield f"{ast.unparse(argument)} {'>' if name == 'ln' else '>='} 0"
            case ast.BinOp(left, ast.Pow(), right) if (whole_exponent(right) or 0) < 0:
                yield f"{ast.unparse(left)} != 0"
            case ast.BinOp(left, ast.Pow(), right) if whole_exponent(right) is None:
                yield f"{ast.unparse(left)} != 0 or {ast.unparse(right)} >= 0"


def cleared(source: str) -> tuple[str, str]:
    """(numerator, denominator) of a formula. Its terms are put over one denominator in turn."""
    above, below = _fraction(parsed(source))
    return above, _times("1", below)


def _fraction(node: ast.expr) -> tuple[str, Counter[str]]:
    if not isinstance(node, ast.BinOp) or isinstance(node.op, ast.Pow) or linear(node):
        return f"({ast.unparse(node)})", Counter()
    (a, under_a), (b, under_b) = _fraction(node.left), _fraction(node.right)
    match node.op:
        case ast.Mult():
            return f"({a}*{b})", under_a + under_b
        case ast.Div():
            return _times(a, under_b), under_a + Counter([_key(parsed(b))])
    common, sign = under_a | under_b, "+" if isinstance(node.op, ast.Add) else "-"
    return f"({_times(a, common - under_a)} {sign} {_times(b, common - under_b)})", common


def _times(source: str, factors: Counter[str]) -> str:
    """One factor at a time. The sums keep z3 from multiplying all of them out at once."""
    for factor in factors.elements():
        source = f"(0 + {source}*({factor}))"
    return source


def _key(node: ast.expr) -> str:
    """The same for x + y as for (x + 1) + (y − 1)."""
    return line.source if (line := linear(node)) else ast.unparse(node)
