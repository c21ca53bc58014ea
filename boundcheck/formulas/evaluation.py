"""The value of a formula: in rationals as far as they go, and from there on in interval arithmetic.

The precision is raised until the interval is narrower than a float's last place, so cancellation
costs no digits. mpmath's exponents have no limit, so nⁿ is no different from n².

No interval can show that log 8/log 2 is exactly 3. One that still holds a whole number at four
times the precision that its largest and smallest terms call for is taken to be that number.
"""

import ast
import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from boundcheck.formulas.arithmetic import Arithmetic, TooImprecise, bits, ends, iv
from boundcheck.formulas.functions import FUNCTIONS
from boundcheck.magnitudes import Number, as_typed

_MOST_PRECISION = 2**16  # bits, beyond what the parameters themselves take
_FLOAT_SLACK = 1e-14  # relative; a float parameter may miss a whole number by its own rounding
_OPERATORS: dict[type, str] = {
    ast.Add: "add", ast.Sub: "subtract", ast.Mult: "multiply", ast.Div: "divide", ast.Pow: "power",
}  # fmt: skip
_SIGN_MATTERS = {"divide": 1, "power": 0, "sqrt": 0, "log": 0, "log2": 0}  # of this argument


@dataclass
class Meter:
    """Counts work in steps, of which a few million take a second. It is the same everywhere."""

    most: float = math.inf
    steps: int = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self.most:
            raise TooImprecise


@dataclass
class _Scope:
    values: dict[str, Number]
    arithmetic: Arithmetic
    has_floats: bool
    meter: Meter
    span: int = 0  # the largest |log₂| among the terms so far

    @property
    def settles_ties(self) -> bool:
        return iv.prec >= 512 + 4 * self.span


def evaluate(tree: ast.expr, parameters: Mapping[str, Any], most_bits: int, meter: Meter) -> Number:
    """A Fraction if every step is rational and takes about `most_bits` or fewer, or else an mpf.

    Raises TooImprecise, or ArithmeticError or ValueError where the formula has no real value.
    """
    values = {name: _parameter(value) for name, value in parameters.items()}
    has_floats = not all(isinstance(value, int | Fraction) for value in parameters.values())
    longest = max((bits(v) for v in values.values() if isinstance(v, Fraction)), default=0)
    before, iv.prec = iv.prec, 128
    try:
        while True:
            scope = _Scope(values, Arithmetic(max(most_bits, 4 * longest)), has_floats, meter)
            try:
                with mpmath.workprec(iv.prec + 20):
                    return _result(_value(tree, scope), scope)
            except TooImprecise:
                if iv.prec >= _MOST_PRECISION + 4 * longest or meter.steps > meter.most:
                    raise
                iv.prec *= 2
    finally:
        iv.prec = before


def _parameter(value: Any) -> Number:
    if isinstance(value, int | Fraction) or (isinstance(value, float) and math.isfinite(value)):
        return as_typed(value)
    return iv.mpf(value)


def _result(number: Number, scope: _Scope) -> Number:
    if isinstance(number, Fraction) and not scope.has_floats:
        return number
    low, high = ends(_apart_from_zero(number, scope))
    if not high - low <= abs(high) / 2**60:
        raise TooImprecise
    return (low + high) / 2


def _value(node: ast.expr, scope: _Scope) -> Number:
    match node:
        case ast.Constant(number):
            value = Fraction(number if isinstance(number, int) else repr(number))
        case ast.Name(name):
            value = scope.values[name] if name in scope.values else +getattr(iv, name)
        case ast.UnaryOp(_, operand):
            value = -_value(operand, scope)
        case ast.BinOp(left, sign, right):
            value = _applied(_OPERATORS[type(sign)], [left, right], False, scope)
        case ast.Call(ast.Name(name), arguments):
            value = _applied(FUNCTIONS[name].rule, arguments, FUNCTIONS[name].is_slow, scope)
    if isinstance(value, Fraction):
        size = bits(value)
        scope.meter.spend(10 + size**2 // 2**17)
    else:
        low, high = ends(value)
        size = abs(mpmath.mag(high)) if low * high > 0 and mpmath.isfinite(high) else 0
    scope.span = max(scope.span, size)
    return value


def _applied(rule: str, nodes: list[ast.expr], is_slow: bool, scope: _Scope) -> Number:
    if rule in ("ceil", "floor"):
        outer, scope.span = scope.span, 0
        arguments = [_apart_from_whole(_value(nodes[0], scope), scope)]
        scope.span = max(scope.span, outer)
    else:
        arguments = [_value(node, scope) for node in nodes]
    if (i := _SIGN_MATTERS.get(rule)) is not None:
        arguments[i] = _apart_from_zero(arguments[i], scope)
    value = scope.arithmetic.applied(rule, *arguments)
    if not isinstance(value, Fraction):
        scope.meter.spend(100 + iv.prec**2 // (2**7 if is_slow else 2**14))
    return value


def _apart_from_zero(number: Number, scope: _Scope) -> Number:
    """Exactly 0, or of a known sign."""
    if isinstance(number, Fraction):
        return number
    low, high = ends(number)
    if low > 0 or high < 0:
        return number
    if low == high or scope.settles_ties:
        return Fraction(0)
    raise TooImprecise


def _apart_from_whole(x: Number, scope: _Scope) -> Number:
    """Exactly a whole number, or clear of them all, unless it is too large or too wide to say."""
    if isinstance(x, Fraction):
        near = scope.has_floats and abs(x - round(x)) <= Fraction(_FLOAT_SLACK) * abs(x) < 1e-3
        return Fraction(round(x)) if near else x
    low, high = ends(x)
    if not high - low < 0.5 or max(-low, high) > 2**iv.prec:
        return x
    nearest = mpmath.nint(high)
    slack = min(_FLOAT_SLACK * abs(nearest), 1e-3) if scope.has_floats else 0
    if not low - slack <= nearest <= high + slack:
        return x
    if slack or low == high or scope.settles_ties:
        return Fraction(int(nearest))
    raise TooImprecise
