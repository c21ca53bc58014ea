"""Formulas such as `2*n**2*ell + m`: checked when written, evaluated, and shown as text."""

import ast
import functools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas import spelling
from boundcheck.magnitudes import Number, is_number, native, rounded, short_fraction, shown

# Each function's number of arguments. `log` and `ln` are both natural.
FUNCTIONS = {
    "log": 1, "ln": 1, "log2": 1, "sqrt": 1, "exp": 1, "ceil": 1, "floor": 1, "harmonic": 1,
    "gamma": 1, "factorial": 1, "binomial": 2, "min": 2, "max": 2,
}  # fmt: skip
CONSTANTS = {"e": math.e, "pi": math.pi}
_NOTATION = {
    "O": "BigO", "BigO": "BigO", "Theta": "Theta", "Θ": "Theta", "Omega": "Omega", "Ω": "Omega",
    "o": "LittleO", "LittleO": "LittleO", "omega": "LittleOmega", "ω": "LittleOmega",
    "LittleOmega": "LittleOmega",
}  # fmt: skip
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub)
_SYNTAX = (ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Constant, ast.Load, *_OPERATORS)
_LONGEST_SUM = 50  # terms that are left as they were written
_DEEPEST = 250
_TOO_LONG = (
    f"the formula is too long: the limits are about 2,000 terms in a sum, and {_DEEPEST} factors "
    "or levels of nesting"
)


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
        return spelling.text(self.tree)

    def value(self, point: Mapping[str, Any]) -> Number:
        """A float, or an mpf beyond the range of floats."""
        return rounded(self._evaluated(point, most_bits=256))

    def exact(self, point: Mapping[str, Any]) -> Number:
        """A Fraction if the value is rational at rational parameters, and else as `value`."""
        value = self._evaluated(point, most_bits=2**20)
        return value if isinstance(value, Fraction) else rounded(value)

    def short_of(self, value: Fraction, point: Mapping[str, Any]) -> Number:
        """value − formula, taken before either is rounded."""
        return _difference(self.source).exact({**point, "_value": value})

    def threshold(self, point: Mapping[str, Any]) -> Number:
        """The value, on the right side of every whole number in spite of rounding."""
        value = self.exact(point)
        if isinstance(value, Fraction) or abs(value) > 2**52:
            return value
        whole = float(Formula(f"floor({self.source.strip()})").exact(point))
        return min(max(value, whole), math.nextafter(whole + 1, whole))

    def _evaluated(self, point: Mapping[str, Any], most_bits: int) -> Number:
        from boundcheck.formulas.evaluation import MOST_PRECISION  # and with it mpmath
        from boundcheck.formulas.functions import TooImprecise

        given = {name: native(point[name]) for name in self.names if name in point}
        try:
            if any(name not in given and name not in CONSTANTS for name in self.names):
                raise ValueError
            return _finite_value(self.source, most_bits, **given)
        except TooImprecise:
            fault = "cannot be evaluated"
            why = f": its terms cancel in more than {MOST_PRECISION:,} bits (4,096 with Γ or H)"
        except OverflowError:
            fault, why = "has no finite value", ": a term's logarithm is beyond the limit of 10³⁰⁰"
        except (ArithmeticError, TypeError, ValueError):
            fault, why = "has no finite value", ""
        at = ", ".join(f"{name} = {_shown(number)}" for name, number in given.items())
        raise InputError(f"the formula {self.source} {fault}{at and ' at '}{at}{why}")


def _shown(number: Any) -> str:
    return short_fraction(number) or (shown(number, 15) if is_number(number) else repr(number))


@functools.lru_cache(maxsize=2**14, typed=True)  # a search meets the same sizes again and again
def _finite_value(source: str, most_bits: int, /, **given: Number) -> Number:
    from boundcheck.formulas.evaluation import evaluate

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
    except (RecursionError, MemoryError):
        raise InputError(_TOO_LONG) from None
    except (SyntaxError, ValueError):
        hint = "write lam for λ" if "lambda" in source else "write every * and bracket: n*log(n)"
        raise InputError(f"cannot read the formula {source!r}; {hint}") from None
    for node in ast.walk(tree):
        if not isinstance(node, _SYNTAX) or (
            isinstance(node, ast.Constant) and type(node.value) not in (int, float)
        ):
            raise InputError(f"the formula {source!r} may hold only numbers, names, + - * / ** ( )")
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func)
            if name not in FUNCTIONS:
                raise InputError(
                    f"the formula {source!r} calls {name}, which is not one of "
                    f"{', '.join(FUNCTIONS)}. A product needs its *.{did_you_mean(name, FUNCTIONS)}"
                )
            if len(node.args) != FUNCTIONS[name]:
                raise InputError(
                    f"in the formula {source!r}, {name} takes {FUNCTIONS[name]} argument(s)"
                )
    return _shallow(tree)


def _shallow(node: ast.expr, depth: int = 0) -> ast.expr:
    """Long sums are grouped, since all that reads a formula descends one call for each level."""
    if depth > _DEEPEST:
        raise InputError(_TOO_LONG)
    first, rest = node, list[tuple[ast.operator, ast.expr]]()
    while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Add | ast.Sub):
        rest.insert(0, (first.op, first.right))
        first = first.left
    if len(rest) > _LONGEST_SUM:
        terms = [
            first,
            *(t if isinstance(s, ast.Add) else ast.UnaryOp(ast.USub(), t) for s, t in rest),
        ]
        node = _balanced_sum(terms)
    match node:
        case ast.BinOp(left, sign, right):
            return ast.BinOp(_shallow(left, depth + 1), sign, _shallow(right, depth + 1))
        case ast.UnaryOp(sign, operand):
            return ast.UnaryOp(sign, _shallow(operand, depth + 1))
        case ast.Call(function, arguments):
            return ast.Call(function, [_shallow(argument, depth + 1) for argument in arguments], [])
    return node


def _balanced_sum(terms: list[ast.expr]) -> ast.expr:
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return ast.BinOp(_balanced_sum(terms[:half]), ast.Add(), _balanced_sum(terms[half:]))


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
