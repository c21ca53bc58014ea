"""The value of a formula: in rationals as far as they go, and from there on in interval arithmetic.

The precision is raised until the interval is narrower than a float's last place, so cancellation
costs no digits. mpmath's exponents have no limit, so nⁿ is no different from n².

No interval can show that log 8/log 2 is exactly 3. One that still holds a whole number at four
times the precision that its largest and smallest terms call for is taken to be that number.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath
from mpmath import iv

from boundcheck.formulas import arithmetic as functions
from boundcheck.formulas.arithmetic import TooImprecise, bits, enclosed, ends
from boundcheck.magnitudes import Number, as_typed

MOST_PRECISION = 2**16  # bits, beyond what the parameters themselves take
_FLOAT_SLACK = 1e-14  # relative; a float parameter may miss a whole number by its own rounding
_ARITHMETIC: dict[type, Callable] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass
class _Scope:
    values: dict[str, Number]
    most_bits: int
    has_floats: bool
    span: int = 0  # the largest |log₂| among the terms so far

    @property
    def settles_ties(self) -> bool:
        return iv.prec >= 512 + 4 * self.span


def evaluate(tree: ast.expr, parameters: Mapping[str, Any], most_bits: int) -> Number:
    """A Fraction if every step is rational and takes about `most_bits` or fewer, or else an mpf.

    Raises TooImprecise, or ArithmeticError or ValueError where the formula has no real value.
    """
    values = {name: _parameter(value) for name, value in parameters.items()}
    has_floats = not all(isinstance(value, int | Fraction) for value in parameters.values())
    longest = max((bits(v) for v in values.values() if isinstance(v, Fraction)), default=0)
    before, iv.prec = iv.prec, 128
    try:
        while True:
            scope = _Scope(values, max(most_bits, 4 * longest), has_floats)
            try:
                with mpmath.workprec(iv.prec + 20):
                    return _result(_value(tree, scope), scope)
            except TooImprecise:
                if iv.prec >= MOST_PRECISION + 4 * longest:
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
    value = _unrecorded_value(node, scope)
    if isinstance(value, Fraction):
        size = bits(value)
        value = value if size <= 2 * scope.most_bits else enclosed(value)
    else:
        low, high = ends(value)
        size = abs(mpmath.mag(high)) if low * high > 0 and mpmath.isfinite(high) else 0
    scope.span = max(scope.span, size)
    return value


def _unrecorded_value(node: ast.expr, scope: _Scope) -> Number:
    match node:
        case ast.Constant(number):
            return Fraction(number if isinstance(number, int) else repr(number))
        case ast.Name(name):
            return scope.values[name] if name in scope.values else +getattr(iv, name)
        case ast.UnaryOp(_, operand):
            return -_value(operand, scope)
        case ast.BinOp(left, ast.Pow(), right):
            base = _apart_from_zero(_value(left, scope), scope)
            return functions.power(base, _value(right, scope), scope.most_bits)
        case ast.BinOp(left, sign, right):
            a, b = _value(left, scope), _value(right, scope)
            if isinstance(sign, ast.Div) and (b := _apart_from_zero(b, scope)) == 0:
                raise ZeroDivisionError
            if not (isinstance(a, Fraction) and isinstance(b, Fraction)):
                a, b = enclosed(a), enclosed(b)
            return _ARITHMETIC[type(sign)](a, b)
        case ast.Call(ast.Name("ceil" | "floor" as name), [argument]):
            outer, scope.span = scope.span, 0
            whole = _whole(name, _value(argument, scope), scope)
            scope.span = max(scope.span, outer)
            return whole
        case ast.Call(ast.Name(name), arguments):
            given = [_value(argument, scope) for argument in arguments]
            if name in ("sqrt", "log", "ln", "log2"):
                given = [_apart_from_zero(given[0], scope)]
            return functions.called(name, given, scope.most_bits)
    raise AssertionError(f"the parser lets no {node} through")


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


def _whole(name: str, x: Number, scope: _Scope) -> Number:
    if isinstance(x, Fraction):
        near = scope.has_floats and abs(x - round(x)) <= Fraction(_FLOAT_SLACK) * abs(x) < 1e-3
        return Fraction(round(x) if near else getattr(math, name)(x))
    low, high = ends(x)
    if not high - low < 0.5 or max(-low, high) > 2**iv.prec:
        return x + iv.mpf([0, 1] if name == "ceil" else [-1, 0])
    nearest = mpmath.nint(high)
    slack = min(_FLOAT_SLACK * abs(nearest), 1e-3) if scope.has_floats else 0
    if not low - slack <= nearest <= high + slack:
        return Fraction(int(getattr(mpmath, name)(low)))
    if slack or low == high or scope.settles_ties:
        return Fraction(int(nearest))
    raise TooImprecise
