"""Intervals that hold an expression's value at single points, by the arithmetic of formulas."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

import sympy

from boundcheck.declaring.regions import Region, Values
from boundcheck.formulas.arithmetic import Arithmetic, TooImprecise, enclosed, iv
from boundcheck.judging.symbolic.algebra import atoms
from boundcheck.judging.symbolic.algebra.atoms import Expression, Goal
from boundcheck.judging.symbolic.undecided import Budget
from boundcheck.magnitudes import Number

Enclosure: TypeAlias = Any  # mpmath's interval, from .a to .b
_OFFSETS = (0, 1, 2, 4, 9, 60, 10**6, 10**30)
_SAMPLES, _STEPS_PER_NODE = 20, 30
_ANYTHING = iv.mpf(["-inf", "inf"])
_APPLIED = Arithmetic(most_bits=512).applied
_CONSTANTS = {sympy.pi: iv.pi, sympy.E: iv.e, sympy.EulerGamma: iv.euler}
_RULES = {
    sympy.Add: "add", sympy.Mul: "multiply", sympy.Pow: "power",
    sympy.exp: "exp", sympy.log: "log", sympy.gamma: "gamma",
    atoms.Exponential: "exp", atoms.Logarithm: "log", atoms.Floor: "floor",
    atoms.Harmonic: "harmonic",
}  # fmt: skip


@dataclass
class Place:
    """One point, or a box of intervals, with what has been evaluated there."""

    values: Values
    known: dict[Expression, Number] = field(default_factory=dict)

    def of(self, value: Expression) -> Enclosure:
        return enclosed(self._number(value))

    def refutes(self, goal: Goal) -> bool:
        top = self.of(goal.value).b
        return bool(top <= 0 if goal.strict else top < 0)

    def _number(self, value: Expression) -> Number:
        if value not in self.known:
            try:
                self.known[value] = self._evaluated(value)
            except (TooImprecise, ArithmeticError, ValueError):
                self.known[value] = _ANYTHING
        return self.known[value]

    def _evaluated(self, value: Expression) -> Number:
        if value.is_Rational:
            return Fraction(value.p, value.q)
        if value.is_Symbol:
            given = self.values[value.name]
            return Fraction(given) if isinstance(given, int) else given
        if value in _CONSTANTS:
            return +_CONSTANTS[value]
        parts = list(map(self._number, value.args))
        if isinstance(value, atoms.PositivePart):
            return _APPLIED("greatest", *parts, Fraction(0))
        if isinstance(value, atoms.Alternating):
            return _APPLIED("power", Fraction(-1), *parts)
        if value.func not in _RULES:
            return _ANYTHING
        rule = functools.partial(_APPLIED, _RULES[value.func])
        return functools.reduce(rule, parts) if len(parts) > 1 else rule(*parts)


def middle(enclosure: Enclosure) -> float:
    """NaN or ±∞ where a float cannot say."""
    return float(enclosure.mid) if abs(enclosure).b < 1e300 else math.nan


@dataclass(frozen=True)
class Samples:
    """A few points of a region. They steer a search, and no proof rests on them."""

    places: list[Place]
    budget: Budget

    @classmethod
    def of(cls, region: Region, names: tuple[str, ...], budget: Budget) -> "Samples":
        budget.spend(_SAMPLES * len(names) * 300)
        return cls([Place(values) for values in _scattered(region, names)], budget)

    def allow(self, goal: Goal) -> bool:
        return not any(place.refutes(goal) for place in self._evaluating(goal.value))

    def extremes(self, value: Expression) -> list[Expression]:
        """The least and the greatest value, roughly, if they are of a modest size."""
        found = [middle(place.of(value)) for place in self._evaluating(value)]
        found = sorted(x for x in found if not math.isnan(x))
        ends = [x for x in found[:1] + found[-1:] if abs(x) < 1e5]
        return [sympy.Rational(x).limit_denominator(16) for x in ends]

    def _evaluating(self, value: Expression) -> Iterator[Place]:
        for place in self.places:
            before = len(place.known)
            place.of(value)
            self.budget.spend(_STEPS_PER_NODE * (len(place.known) - before))
            yield place


@functools.lru_cache(maxsize=1024)
def _scattered(region: Region, names: tuple[str, ...]) -> list[Values]:
    return region.scattered(names, _OFFSETS, _SAMPLES) + region.scattered(names, (0, 10**30), 8)
