"""Formulas as expressions, once they are shown to have a value all over a region."""

import ast
import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace

import sympy

from boundcheck.declaring.regions import Inequality, Linear, Region
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.algebra import atoms
from boundcheck.judging.symbolic.algebra.atoms import Exponential, Expression, Goal, Logarithm
from boundcheck.judging.symbolic.algebra.prover import Prover
from boundcheck.judging.symbolic.undecided import Cause, doubt

Translate = Callable[[Formula, Mapping[str, Linear]], Expression]  # with some names replaced
Piece = tuple[Region, Expression]
_CONSTANTS = {"e": atoms.E, "pi": sympy.pi}
_STEPS_PER_NODE, _LARGEST_CHOICE = 60, 16


class _CutNeeded(Exception):
    """The formula has one expression on each side of the inequality."""


def pieces(
    build: Callable[[Translate], Expression], region: Region, names: Collection[str], prover: Prover
) -> Iterator[Piece]:
    """What `build` makes of some formulas, on parts that cover the region.

    It is cut where min or max changes sides, and where the base of a power is 0. `e` and `pi` are
    constants unless they are among the names.
    """
    waiting = [region]
    while waiting:
        part = waiting.pop()
        translation = _Translation(prover, *part.flattened(), names, {})
        try:
            yield part, build(translation.formula)
        except _CutNeeded as needed:
            waiting += part.halves(needed.args[0])


@dataclass(frozen=True)
class _Translation:
    prover: Prover
    region: Region
    fixed: Mapping[str, Linear]  # by the region's equalities
    names: Collection[str]
    at: Mapping[str, Linear]

    def formula(self, formula: Formula, at: Mapping[str, Linear]) -> Expression:
        return replace(self, at=at).of(formula.tree)

    def of(self, node: ast.expr) -> Expression:
        self.prover.budget.spend(_STEPS_PER_NODE)
        match node:
            case ast.Constant(number) if isinstance(number, int) or math.isfinite(number):  # type: ignore[arg-type]
                return sympy.Rational(repr(number))
            case ast.Name(name) if name in _CONSTANTS and name not in self.names:
                return _CONSTANTS[name]
            case ast.Name(name):
                return atoms.symbolic(self.at.get(name, Linear.named(name)).with_(self.fixed))
            case ast.UnaryOp(_, operand):
                return -self.of(operand)
            case ast.BinOp(left, ast.Add(), right):
                return self.of(left) + self.of(right)
            case ast.BinOp(left, ast.Sub(), right):
                return self.of(left) - self.of(right)
            case ast.BinOp(left, ast.Mult(), right):
                return self.of(left) * self.of(right)
            case ast.BinOp(left, ast.Div(), right):
                return self.of(left) / self._nonzero(self.of(right), right)
            case ast.BinOp(left, ast.Pow(), right):
                return self._power(left, self.of(right))
            case ast.Call(ast.Name(name), arguments):
                return self._call(name, arguments)
        raise doubt(Cause.NO_RULES, ast.unparse(node))

    def _call(self, name: str, nodes: list[ast.expr]) -> Expression:
        a, *more = map(self.of, nodes)
        match name, more:
            case "ln" | "log" | "log2", []:
                if not self.prover.shows(Goal(a, strict=True), self.region):
                    raise doubt(Cause.MAY_NOT_BE_POSITIVE, ast.unparse(nodes[0]))
                return Logarithm(a) / (Logarithm(2) if name == "log2" else 1)
            case "exp", []:
                return Exponential(a)
            case "sqrt", []:
                return self._power(nodes[0], sympy.Rational(1, 2))
            case "harmonic", []:
                if not self._is_whole(a):
                    raise doubt(Cause.MAY_NOT_BE_WHOLE, ast.unparse(nodes[0]))
                if not self.prover.shows(Goal(a), self.region):
                    raise doubt(Cause.MAY_BE_NEGATIVE, ast.unparse(nodes[0]))
                return atoms.Harmonic(a)
            case "floor" | "ceil", []:
                return atoms.Floor(a) if name == "floor" else -atoms.Floor(-a)
            case "max" | "min", [b]:
                if not self.prover.sign(a - b, self.region, strictly=False):
                    self._cut_at_zeros(a - b)
                excess = atoms.PositivePart(a - b)
                return b + excess if name == "max" else a - excess
            case "binomial", [k] if k.is_Integer and 0 <= k <= _LARGEST_CHOICE:
                return sympy.Mul(*((a - i) / (i + 1) for i in range(k)))
        raise doubt(Cause.NO_RULES, name)

    def _power(self, node: ast.expr, exponent: Expression) -> Expression:
        base = self.of(node)
        if exponent.is_Integer:
            return atoms.whole_power(base if exponent >= 0 else self._nonzero(base, node), exponent)
        way = self.prover.sign(base, self.region)
        if way > 0:
            return Exponential(exponent * Logarithm(base))
        if way < 0 and self._is_whole(exponent):
            return atoms.Alternating(exponent) * Exponential(exponent * Logarithm(-base))
        self._cut_at_zeros(base)
        if not self.prover.vanishes(base, self.region):
            raise doubt(Cause.MAY_BE_NEGATIVE, ast.unparse(node))
        if self.prover.sign(exponent, self.region) > 0:
            return sympy.S.Zero
        self._cut_at_zeros(exponent)  # 0^0 is 1
        raise doubt(Cause.MAY_BE_ZERO, ast.unparse(node))

    def _nonzero(self, value: Expression, node: ast.expr) -> Expression:
        for factor in sympy.Mul.make_args(value):
            base = factor.base if factor.is_Pow else factor
            if line := atoms.as_linear(base):
                is_shown = self.region.where(Inequality(line), Inequality(line * -1)).empty
            else:
                goals = (Goal(way * base, strict=True) for way in (1, -1))
                is_shown = any(self.prover.shows(goal, self.region) for goal in goals)
            if not is_shown:
                raise doubt(Cause.MAY_BE_ZERO, ast.unparse(node))
        return value

    def _is_whole(self, value: Expression) -> bool:
        if value.is_Symbol:
            return value.name in self.region.whole
        if value.is_Pow:
            return value.exp > 0 and self._is_whole(value.base)
        if value.is_Add or value.is_Mul or isinstance(value, atoms.PositivePart):
            return all(map(self._is_whole, value.args))
        return value.is_Integer or isinstance(value, atoms.Floor)

    def _cut_at_zeros(self, value: Expression) -> None:
        """Returns only if no linear factor of it has more than one sign."""
        above, _ = self.prover.quotient(value, self.region)
        for line in self.prover.linear_factors(above):
            for way in (1, -1):
                if len(self.region.halves(cut := Inequality(line * way, strict=True))) == 2:
                    raise _CutNeeded(cut)
