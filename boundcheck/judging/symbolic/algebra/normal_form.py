"""One spelling for equal atoms, so that a proof does not depend on how a formula is written.

A logarithm is split over the factors of its argument, and an exponential over the terms of its
own. So ((1 − p)/p)^x and (p/(1 − p))^−x both become exp(x·ln(1 − p))/exp(x·ln p). Harmonic numbers
whose arguments differ by a small whole number are written by the least of them.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import sympy

from boundcheck.judging.symbolic.algebra import atoms, polynomials
from boundcheck.judging.symbolic.algebra.atoms import Exponential, Expression, Harmonic, Logarithm
from boundcheck.judging.symbolic.undecided import Budget, Cause, doubt

_MOST_SHIFT = 48
_SUMMED = 200  # harmonic numbers up to here are added up


@dataclass(frozen=True)
class NormalForm:
    """In one region."""

    whole: frozenset[str]
    sign: Callable[[Expression, bool], int]  # (value, strictly) gives 1, −1, or 0 if it is unknown
    budget: Budget

    def of(self, value: Expression) -> Expression:
        found = [v for v in atoms.in_order(polynomials.variables(value)) if v.args]
        if not found:
            return value
        self.budget.spend(300 * len(found))
        value = value.xreplace({atom: self._atom(atom) for atom in found})
        return value.xreplace(_common_roots(value)).xreplace(_shifted_harmonics(value))

    def _atom(self, atom: Expression) -> Expression:
        argument = self.of(atom.args[0])
        line = atoms.as_linear(argument)
        match atom:
            case Logarithm():
                return self._logarithm(argument)
            case Exponential():
                return sympy.Mul(*map(_exponential, self._terms(argument)))
            case Harmonic() if argument.is_Integer and 0 <= argument <= _SUMMED:
                return sympy.harmonic(argument)
            case atoms.Alternating() if line and line.is_whole(self.whole):
                odd = (atom.func(sympy.Symbol(name)) for name, times in line.terms if times % 2)
                return sympy.Mul(-1 if line.constant % 2 else 1, *odd)
            case atoms.Floor() if line and line.plus(-line.constant).is_whole(self.whole):
                return atoms.symbolic(line.plus(math.floor(line.constant) - line.constant))
            case atoms.Floor():
                terms = self._terms(argument)
                whole = sum(term for term in terms if term.is_Integer)
                return atom.func(sympy.Add(*terms) - whole) + whole
            case atoms.PositivePart() if way := self.sign(argument, False):
                return argument if way > 0 else sympy.S.Zero
        return atom.func(argument)

    def _terms(self, value: Expression) -> list[Expression]:
        above, below = polynomials.quotient(value, self.budget)
        divisor = sympy.Mul(*(factor.as_expr() ** times for factor, times in below.items()))
        return [term / divisor for term in sympy.Add.make_args(above.as_expr()) if term != 0]

    def _logarithm(self, argument: Expression) -> Expression:
        above, below = polynomials.quotient(argument, self.budget)
        if not above:
            raise doubt(Cause.NO_VALUE)
        number, factors = polynomials.factored(above, self.budget)
        factors.subtract(below)
        total = _of_whole_number(number)
        for polynomial, times in factors.items():
            factor = polynomial.as_expr()
            if factor.is_Integer:
                total += times * _of_whole_number(int(factor))
            elif isinstance(factor, Exponential):
                total += times * factor.args[0]
            elif way := self.sign(factor, True):
                total += times * Logarithm(way * factor)
            elif times:
                return Logarithm(argument)
        return total


def _of_whole_number(number: int) -> Expression:
    """The logarithm of its absolute value."""
    rest, total = abs(number), sympy.S.Zero
    for prime in sympy.primerange(100):
        times = sympy.multiplicity(prime, rest)
        rest, total = rest // prime**times, total + times * Logarithm(prime)
    return total if rest == 1 else total + Logarithm(rest)


def _exponential(term: Expression) -> Expression:
    share, rest = term.as_coeff_Mul()
    if not isinstance(rest, Logarithm):
        return Exponential(term)
    times = share.p // share.q
    root = Exponential((share - times) * rest) if share.q > 1 else 1
    return atoms.whole_power(rest.args[0], times) * root


def _common_roots(value: Expression) -> dict[Expression, Expression]:
    """exp(u/2) and exp(−u/3) as powers of exp(u/6)."""
    shares: dict[Expression, dict] = defaultdict(dict)
    for atom in polynomials.variables(value):
        if isinstance(atom, Exponential):
            share, rest = atom.args[0].as_coeff_Mul()
            shares[rest][atom] = share
    replaced: dict[Expression, Expression] = {}
    for rest, group in shares.items():
        q = atoms.common_denominator(group.values())
        replaced |= {atom: Exponential(rest / q) ** (share * q) for atom, share in group.items()}
    return replaced


def _shifted_harmonics(value: Expression) -> dict[Expression, Expression]:
    """H(t + 1) = H(t) + 1/(t + 1)."""
    counts = [atom.args[0] for atom in polynomials.variables(value) if isinstance(atom, Harmonic)]
    replaced = {}
    for count in counts:
        gaps = (count - other for other in counts)
        steps = max(gap for gap in gaps if gap.is_Integer and gap <= _MOST_SHIFT)
        least = count - steps
        added = sum(1 / (least + step) for step in range(1, steps + 1))
        replaced[Harmonic(count)] = Harmonic(least) + added
    return replaced
