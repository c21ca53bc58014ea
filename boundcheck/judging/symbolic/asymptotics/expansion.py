"""A formula's asymptotic expansion, as one parameter grows.

A ceiling is its argument plus an unknown θ from 0 to 1, and a floor its argument less one. If the
argument tends to infinity more slowly than the parameter, its steps tend to 0, so θ comes back
arbitrarily near to every value. So it does at any pace if the parameter is real. The limits of a
leading coefficient are then all its values over θ.

SymPy's `limit` cannot stand in for this. It gives 2 for (2·2^⌈log₂ n⌉ − 1)/n (seen in SymPy 1.15),
which has no limit and swings between 2 and 4.
"""

import ast
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import sympy

from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.asymptotics.coefficients import Coefficient, sign
from boundcheck.judging.symbolic.asymptotics.series import ONE, AsymptoticSeries, X, compare, times
from boundcheck.judging.symbolic.findings import Scaling
from boundcheck.judging.symbolic.undecided import Budget, Cause, doubt

_HALF = sympy.Rational(1, 2)
_LARGEST_ARGUMENT = 5000  # of a factorial or a harmonic number that is constant


@dataclass
class Expander:
    growth: Scaling
    length: int
    budget: Budget
    dense: set[Coefficient] = field(default_factory=set)  # each θ that comes near every value
    _known: dict[str, AsymptoticSeries] = field(default_factory=dict)  # so a ceiling has one θ

    def of(self, source: str) -> AsymptoticSeries:
        return self._node(Formula(source).tree)

    def _node(self, node: ast.expr) -> AsymptoticSeries:
        key = ast.dump(node)
        if key not in self._known:
            self._known[key] = self._expanded(node)
        return self._known[key]

    def _constant(self, number: Any) -> AsymptoticSeries:
        if isinstance(number, int | float | Fraction):
            number = sympy.Rational(repr(number) if isinstance(number, float) else number)
        return AsymptoticSeries((), None, self.length, self.budget).constant(number)

    def _expanded(self, node: ast.expr) -> AsymptoticSeries:
        match node:
            case ast.Constant(number):
                return self._constant(number)
            case ast.Name(name):
                return self._named(name)
            case ast.UnaryOp(_, operand):
                return self._node(operand).scaled(-1)
            case ast.BinOp(left, operator, right):
                return _operation(self._node(left), operator, self._node(right))
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, *map(self._node, arguments))
        raise doubt(Cause.NO_RULES, ast.unparse(node))

    def _named(self, name: str) -> AsymptoticSeries:
        if name in self.growth.definitions:
            return self._node(self.growth.definitions[name].tree)
        if name == self.growth.variable:
            return AsymptoticSeries(((X, sympy.S.One),), None, self.length, self.budget)
        return self._constant({"e": sympy.E, "pi": sympy.pi, **self.growth.fixed}[name])

    def _call(self, name: str, a: AsymptoticSeries, *more: AsymptoticSeries) -> AsymptoticSeries:
        one = self._constant(1)
        match name, more:
            case "log" | "ln", ():
                return a.log()
            case "log2", ():
                return a.log().scaled(1 / sympy.log(2))
            case "sqrt", ():
                return a.power(_HALF)
            case "exp", ():
                return a.exp()
            case "ceil", ():
                return self._ceiling(a)
            case "floor", ():
                return self._ceiling(a.scaled(-1)).scaled(-1)
            case "harmonic", ():
                return _harmonic(a)
            case "gamma" | "factorial", ():
                return _log_gamma(a + one if name == "factorial" else a).exp()
            case "binomial", (b,):
                return (_log_gamma(a + one) - _log_gamma(b + one) - _log_gamma(a - b + one)).exp()
            case "min" | "max", (b,):
                return a if ((a - b).sign > 0) == (name == "max") else b
        raise doubt(Cause.NO_RULES, name)

    def _ceiling(self, a: AsymptoticSeries) -> AsymptoticSeries:
        if self.growth.whole and _is_whole_polynomial(a):
            return a
        rounded = any(factor.free_symbols for _, factor in a.terms)
        if not rounded and (a.bound is None or compare(a.bound) <= 0):
            _, limit, rest = a.parts()
            if limit.is_Integer:
                return self._constant(limit + (1 if rest.sign > 0 else 0))
            above = sympy.ceiling(sympy.N(limit, 30))
            if sign(above - limit) > 0 and sign(limit - above + 1) > 0:
                return self._constant(above)
        theta = sympy.Symbol(f"θ{len(self._known)}", nonnegative=True)
        grows = not rounded and compare(a.leading[0]) > 0
        if grows and (self.growth.real or compare(X, a.leading[0]) > 0):
            a.parts()  # whatever roundings its error term hides must vanish
            self.dense.add(theta)
        return a + self._constant(theta)


def _operation(
    a: AsymptoticSeries, operator: ast.operator, b: AsymptoticSeries
) -> AsymptoticSeries:
    match operator:
        case ast.Add():
            return a + b
        case ast.Sub():
            return a - b
        case ast.Mult():
            return a * b
        case ast.Div():
            return a / b
    return (b * a.log()).exp() if b.number is None else a.power(b.number)


def _is_whole_polynomial(a: AsymptoticSeries) -> bool:
    powers = [pair for monomial, _ in a.terms for pair in monomial]
    natural = all(key == 1 and power.is_Integer and power > 0 for key, power in powers)
    return a.error is None and natural and all(factor.is_Integer for _, factor in a.terms)


def _small_constant(a: AsymptoticSeries) -> Coefficient | None:
    """None if it tends to infinity instead."""
    if a.number is not None and a.number.is_Rational and 0 <= a.number <= _LARGEST_ARGUMENT:
        return a.number
    if compare(a.leading[0]) <= 0 or a.sign < 0:
        raise doubt(Cause.ARGUMENT_BOUNDED)
    return None


def _harmonic(a: AsymptoticSeries) -> AsymptoticSeries:
    """H(a) = ln a + γ + 1/(2a) − 1/(12a²) + O(a⁻⁴)."""
    if (number := _small_constant(a)) is not None:
        return a.constant(sympy.harmonic(number))
    inverse = a.power(sympy.S.NegativeOne)
    rest = a.of([(ONE, sympy.EulerGamma)], [times(ONE, a.leading[0], -4)])
    return a.log() + rest + inverse.scaled(_HALF) - (inverse * inverse).scaled(_HALF / 6)


def _log_gamma(a: AsymptoticSeries) -> AsymptoticSeries:
    """ln Γ(a) = (a − ½) ln a − a + ½ ln 2π + 1/(12a) + O(a⁻³)."""
    if (number := _small_constant(a)) is not None:
        return a.constant(sympy.gamma(number)).log()
    constant = (sympy.log(2) + sympy.log(sympy.pi)) / 2
    rest = a.of([(ONE, constant)], [times(ONE, a.leading[0], -3)])
    twelfth = a.power(sympy.S.NegativeOne).scaled(_HALF / 6)
    return (a - a.constant(_HALF)) * a.log() - a + rest + twelfth
