"""Formulas such as `2*n**2*ell + m`: checked when written, evaluated, and shown as text."""

import ast
import functools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from boundcheck.declaring.parameters import native
from boundcheck.errors import InputError, did_you_mean
from boundcheck.magnitudes import Number, rounded

# Each function's number of arguments. `log` and `ln` are both natural.
FUNCTIONS = {
    "log": 1, "ln": 1, "log2": 1, "sqrt": 1, "exp": 1, "ceil": 1, "floor": 1, "harmonic": 1,
    "gamma": 1, "factorial": 1, "binomial": 2, "min": 2, "max": 2,
}  # fmt: skip
CONSTANTS = {"e": math.e, "pi": math.pi}
SYMBOLS = {
    "lam": "λ", "lam_star": "λ*", "ell": "ℓ", "eta": "η", "mu": "μ", "pi": "π", "x0": "X₀",
    "gamma": "Γ", "log2": "log₂", "harmonic": "H",
}  # fmt: skip
_NOTATION = {
    "O": "BigO", "BigO": "BigO", "Theta": "Theta", "Θ": "Theta", "Omega": "Omega", "Ω": "Omega",
    "o": "LittleO", "LittleO": "LittleO", "omega": "LittleOmega", "ω": "LittleOmega",
    "LittleOmega": "LittleOmega",
}  # fmt: skip
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub)
_SYNTAX = (ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Constant, ast.Load, *_OPERATORS)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Formula:
    source: str

    def __post_init__(self) -> None:
        _parse(self.source)

    @property
    def tree(self) -> ast.expr:
        """Holds only numbers, names, + − × ÷, powers and calls of `FUNCTIONS`."""
        return _parse(self.source)

    @functools.cached_property
    def names(self) -> tuple[str, ...]:
        """The parameters and constants in it."""
        nodes = list(ast.walk(self.tree))
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        return tuple(sorted({n.id for n in nodes if isinstance(n, ast.Name) and n not in called}))

    @property
    def text(self) -> str:
        """For example 2n²·ℓ + m."""
        return _text(self.tree)

    def value(self, point: Mapping[str, Any]) -> Number:
        """A float, or an mpf beyond the range of floats."""
        return rounded(self._evaluated(point, most_bits=256))

    def exact(self, point: Mapping[str, Any]) -> Number:
        """A Fraction if the value is rational at rational parameters, and else as `value`."""
        value = self._evaluated(point, most_bits=2**22)
        return value if isinstance(value, Fraction) else rounded(value)

    def short_of(self, value: Fraction, point: Mapping[str, Any]) -> Number:
        """value − formula, taken before either is rounded."""
        return _difference(self.source).exact({**point, "_value": value})

    def _evaluated(self, point: Mapping[str, Any], most_bits: int) -> Number:
        given = {name: native(point[name]) for name in self.names if name in point}
        try:
            if any(name not in given and name not in CONSTANTS for name in self.names):
                raise ValueError
            return _finite_value(self.source, most_bits, **given)
        except (ArithmeticError, TypeError, ValueError):
            at = ", ".join(f"{name} = {number}" for name, number in given.items())
            raise InputError(f"the form {self.source} has no finite value at {at}") from None


@functools.lru_cache(maxsize=4096, typed=True)  # a search meets the same sizes again and again
def _finite_value(source: str, most_bits: int, /, **given: Number) -> Number:
    from boundcheck.declaring.evaluation import evaluate  # and with it mpmath

    value = evaluate(_parse(source), given, most_bits)
    if not abs(value) < math.inf:
        raise ValueError
    return value


@functools.cache
def _difference(source: str) -> Formula:
    return Formula(f"_value - ({source.strip()})")


@functools.cache
def _parse(source: str) -> ast.expr:
    if not isinstance(source, str):
        raise InputError(f'a form takes a formula as a string, such as "n*log(n)", not {source!r}')
    _refuse_asymptotic_notation(source)
    try:
        tree = ast.parse(source.strip().replace("^", "**"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError):
        hint = "write lam for λ" if "lambda" in source else "write every * and bracket: n*log(n)"
        raise InputError(f"cannot read the form {source!r}; {hint}") from None
    for node in ast.walk(tree):
        if not isinstance(node, _SYNTAX) or (
            isinstance(node, ast.Constant) and type(node.value) not in (int, float)
        ):
            raise InputError(f"the form {source!r} may hold only numbers, names, + - * / ** ( )")
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func)
            if name not in FUNCTIONS:
                raise InputError(
                    f"the form {source!r} calls {name}, which is not one of "
                    f"{', '.join(FUNCTIONS)}. A product needs its *.{did_you_mean(name, FUNCTIONS)}"
                )
            if len(node.args) != FUNCTIONS[name]:
                raise InputError(
                    f"in the form {source!r}, {name} takes {FUNCTIONS[name]} argument(s)"
                )
    return tree


def _refuse_asymptotic_notation(source: str) -> None:
    """O(…) and its relatives are forms, so say which form the writer wants."""
    found = re.search(rf"(?<![\w.])({'|'.join(_NOTATION)})\s*\(", source)
    if not found:
        return
    form, before = _NOTATION[found[1]], source[: found.start()].replace("**", "^").replace(" ", "")
    if re.search(r"(\^|exp)\(?-$", before):
        advice = 'for 2^−Ω(n) write ExpSmall("n"), with probability=True'
    elif re.search(r"(?<![\w.])(?!e\^)[a-zA-Z]\w*\^\(?$", before):
        advice = f'for n^{found[1]}(1) write Exp({form}("log(n)"))'
    elif re.search(r"(\^|exp)\(?$", before):
        advice = f'for 2^{found[1]}(n) write Exp({form}("n"))'
    elif not before:
        advice = f'for {found[1]}(n) write {form}("n")'
    elif form == "LittleO":
        advice = 'for (1 + o(1))·f or f + o(f) write Tends("f")'
    else:
        advice = 'for f + O(g) write Equals("f", remainder="g"), and for O(1)·f write BigO("f")'
    raise InputError(f"the formula {source!r} cannot hold {found[1]}(…); {advice}")


def _text(node: ast.expr, binding: int = 0) -> str:
    """`binding` is how tightly the context holds: 0 in a sum, 1 in a product, 2 in a power."""
    text, own = _spelled(node)
    return f"({text})" if own < binding else text


def _spelled(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Name(name):
            return SYMBOLS.get(name, name), 2
        case ast.UnaryOp(_, operand):
            return f"−{_text(operand, 1)}", 0
        case ast.Call(ast.Name("sqrt"), [argument]):
            return f"√{_text(argument, 2)}", 1
        case ast.Call(ast.Name("log" | "ln" | "log2" as name), [ast.Name() as argument]):
            return f"{SYMBOLS.get(name, name)} {_text(argument)}", 1
        case ast.Call(
            ast.Name("log" | "ln" as name), [ast.Call(ast.Name(inner), [ast.Name()])]
        ) if inner == name:
            return f"{name} {_text(node.args[0])}", 1
        case ast.Call(function, arguments):
            return f"{_text(function)}({', '.join(map(_text, arguments))})", 2
        case ast.BinOp(left, ast.Add(), right):
            return f"{_text(left)} + {_text(right)}", 0
        case ast.BinOp(left, ast.Sub(), right):
            return f"{_text(left)} − {_text(right, 1)}", 0
        case ast.BinOp(left, ast.Div(), right):
            above = _text(left, 0 if isinstance(left, ast.UnaryOp) else 1)
            above = f"({above})" if re.search(r"(log|ln|log₂) \w+$", above) else above
            return f"{above}/{_text(right, 1 if _is_power(right) else 2)}", 1
        case ast.BinOp(left, ast.Mult(), right):
            a, b = _text(left, 1), _text(right, 1)
            if b.startswith(("log", "ln ")):
                return f"{a} {b}", 1
            apart = re.search(r"([a-z]{2}|[a-z] \S+|\^\S+|/\S+|√\S+|\*)$", a)
            return f"{a}·{b}" if apart or re.match(r"\d|[a-z]{2}", b) else a + b, 1
        case ast.BinOp(left, ast.Pow(), ast.Constant(int(power))):
            return _text(left, 2) + str(power).translate(_SUPERSCRIPTS), 1
        case ast.BinOp(left, ast.Pow(), ast.UnaryOp(_, ast.Name() | ast.Constant()) as right):
            return f"{_text(left, 2)}^{_text(right)}", 1
        case ast.BinOp(left, ast.Pow(), right):
            return f"{_text(left, 2)}^{_text(right, 2)}", 1
    return ast.unparse(node), 2


def _is_power(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow)
