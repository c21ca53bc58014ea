"""The expressions of a proof: rational functions of names and of atoms such as ln x.

sympy only stores them. It knows nothing of the atoms, so every rule that is used on one stands in
`normal_form` or `facts`. An expression is only ever made where it has a real value.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import sympy

from boundcheck.declaring.regions import Linear
from boundcheck.judging.symbolic.undecided import Cause, doubt

Expression: TypeAlias = Any  # sympy's
_MOST_BITS = 20_000


@dataclass(frozen=True)
class Goal:
    """value ≥ 0, or value > 0 if it is strict."""

    value: Expression
    strict: bool = False


class Atom(sympy.Function):
    is_number = False  # so that sympy never tries to evaluate one


class Logarithm(Atom):
    """Natural, of something positive."""


class Harmonic(Atom):
    """Of a whole number that is not negative."""


class Exponential(Atom):
    """Every power of a positive base is one: b^x is exp(x·ln b)."""


class Alternating(Atom):
    """(−1)^x, of a whole number."""


class Floor(Atom):
    """⌊x⌋, and so also ⌈x⌉ = −⌊−x⌋."""


class PositivePart(Atom):
    """max(x, 0), and so every max and min."""


E = Exponential(1)


def in_order(expressions: Iterable[Expression]) -> list[Expression]:
    """The order of a set differs between runs, and that of a search must not."""
    return sorted(expressions, key=sympy.default_sort_key)


def longest_number(value: Expression) -> int:
    """In bits."""
    return max((max(abs(r.p), r.q).bit_length() for r in value.atoms(sympy.Rational)), default=1)


def whole_power(base: Expression, times: int) -> Expression:
    if longest_number(base) * abs(times) > _MOST_BITS:
        raise doubt(Cause.TOO_LARGE)
    return base**times


def root_of(atom: Expression) -> tuple[Expression, int] | None:
    """(f, q) if the atom's q-th power is f."""
    if isinstance(atom, Alternating):
        return sympy.S.One, 2
    if isinstance(atom, Exponential):
        share, rest = atom.args[0].as_coeff_Mul()
        if isinstance(rest, Logarithm) and share.p == 1:
            return rest.args[0], share.q
    return None


def symbolic(line: Linear) -> Expression:
    terms = (sympy.Rational(factor) * sympy.Symbol(name) for name, factor in line.terms)
    return sympy.Add(sympy.Rational(line.constant), *terms)


def as_linear(value: Expression) -> Linear | None:
    line = Linear()
    for term in sympy.Add.make_args(value):
        factor, rest = term.as_coeff_Mul()
        if not factor.is_Rational or not (rest.is_Symbol or rest == 1):
            return None
        unit = Linear.named(rest.name) if rest.is_Symbol else Linear((), 1)
        line += unit * (factor.p if factor.q == 1 else Fraction(factor.p, factor.q))
    return line


def common_denominator(numbers: Iterable[Expression]) -> int:
    return math.lcm(*(number.q for number in numbers))
