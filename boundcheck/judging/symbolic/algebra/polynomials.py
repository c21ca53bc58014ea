"""Polynomials with whole coefficients, whose variables are names and atoms.

The test of signs cuts a region into cells, in each of which a name lies between two linear
functions L and U of the names after it. Writing it as (L + U·t)/(1 + t), or as L + t if there is no
U, gives a polynomial in numbers t ≥ 0. If none of its coefficients is negative, neither is it.
"""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy

from boundcheck.declaring.regions import Inequality, Linear, Region
from boundcheck.judging.symbolic.algebra.atoms import Atom, Exponential, Expression, in_order
from boundcheck.judging.symbolic.algebra.enclosures import Place
from boundcheck.judging.symbolic.undecided import Budget, Cause, doubt

Polynomial: TypeAlias = Any  # sympy's sparse kind
Quotient = tuple[Polynomial, Counter[Polynomial]]  # the numerator, and the denominator's factors
_MOST_DEGREE, _STEPS_PER_CONSTANT = 128, 60
_FACTORED_TERMS, _FACTORED_DEGREE = 60, 20  # larger polynomials are left whole


def quotient(value: Expression, budget: Budget) -> Quotient:
    """Not in lowest terms, since greatest common divisors are slow."""
    ring = _ring(tuple(in_order(variables(value))))
    generators = dict(zip(ring.symbols, ring.gens, strict=True))

    def product(first: Polynomial, factors: Counter[Polynomial]) -> Polynomial:
        for factor in factors.elements():
            budget.spend(_size(first) * _size(factor) + 10)
            first = first * factor
        return first

    @functools.cache
    def of(part: Expression) -> Quotient:
        if part.is_Rational:
            return ring(part.p), Counter([ring(part.q)] if part.q > 1 else [])
        if part in generators:
            return generators[part], Counter()
        if part.is_Pow and part.exp.is_Integer and abs(part.exp) <= _MOST_DEGREE:
            (above, below), times = of(part.base), abs(int(part.exp))
            if part.exp < 0:
                above, below = _inverse(above, product(ring.one, below), budget)
            raised = Counter({factor: count * times for factor, count in below.items()})
            return product(ring.one, Counter({above: times})), raised
        if not (part.is_Add or part.is_Mul):
            raise doubt(Cause.TOO_LARGE)
        (above, below), *others = map(of, part.args)
        for top, bottom in others:
            if part.is_Mul:
                above, below = product(above, Counter([top])), below + bottom
            else:
                above = product(above, bottom - below) + product(top, below - bottom)
                below = below | bottom
        return above, below

    return of(value)


def _size(polynomial: Polynomial) -> int:
    """Its terms; one with a very long coefficient counts as several."""
    return len(polynomial) + sum(map(int.bit_length, map(int, polynomial.values()))) // 512


def _inverse(above: Polynomial, below: Polynomial, budget: Budget) -> Quotient:
    if not above:
        raise doubt(Cause.NO_VALUE)
    number, factors = factored(above, budget)
    if abs(number) > 1:
        factors[above.ring(abs(number))] = 1
    return (below if number > 0 else -below), factors


def variables(value: Expression) -> set[Expression]:
    if value.is_Symbol or value.is_NumberSymbol or isinstance(value, Atom):
        return {value}
    return set().union(*map(variables, value.args))


@functools.lru_cache(maxsize=1024)
def _ring(symbols: tuple[Expression, ...]) -> Any:
    return sympy.ring(symbols or (sympy.Symbol("_"),), sympy.ZZ)[0]


def variables_of(polynomial: Polynomial) -> list[Expression]:
    degrees = polynomial.degrees()
    return [v for v, degree in zip(polynomial.ring.symbols, degrees, strict=True) if degree > 0]


def varying_atoms(variables: Iterable[Expression]) -> list[Expression]:
    return [variable for variable in variables if variable.args and variable.free_symbols]


def by_power(polynomial: Polynomial, variable: Expression) -> list[Polynomial]:
    """The coefficients of the variable's powers, from the 0th."""
    ring = polynomial.ring
    i = ring.symbols.index(variable)
    found = [ring.zero.copy() for _ in range(max(polynomial.degree(i), 0) + 1)]
    for powers, number in polynomial.items():
        found[powers[i]][(*powers[:i], 0, *powers[i + 1 :])] = number
    return found


def without_exponential_factors(polynomial: Polynomial) -> Polynomial:
    """It has the same sign."""
    if not polynomial:
        return polynomial
    shared = zip(polynomial.ring.symbols, polynomial.tail_degrees(), strict=True)
    return polynomial.quo_term((tuple(n * isinstance(v, Exponential) for v, n in shared), 1))


def factored(polynomial: Polynomial, budget: Budget) -> tuple[int, Counter[Polynomial]]:
    """A whole number and factors, whose product it is. It must not be 0."""
    ring, shared = polynomial.ring, polynomial.tail_degrees()
    factors = Counter(dict(zip(ring.gens, shared, strict=True)))
    number, rest = polynomial.quo_term((shared, 1)).primitive()
    if rest.LC < 0:
        number, rest = -number, -rest
    degree = max(map(sum, rest))
    if 1 < degree <= _FACTORED_DEGREE and len(rest) <= _FACTORED_TERMS:
        budget.spend(100 * _size(rest) * degree * len(variables_of(rest)))
        sign, found = rest.factor_list()
        return int(number * sign), factors + Counter(dict(found))
    return int(number), factors + Counter([rest] if degree else [])


@dataclass(frozen=True)
class _Range:
    """Of one name in a cell. It has one side or two."""

    name: str
    sides: tuple[Inequality, ...]


def has_no_negative_coefficient(
    polynomial: Polynomial, region: Region, strict: bool, budget: Budget
) -> bool:
    """True only if it is not negative in the region, or positive if `strict`.

    Its atoms must be constants.
    """
    names = [variable.name for variable in variables_of(polynomial) if variable.is_Symbol]
    for cell in _cells(region.over(names), names):
        budget.spend(1000 * len(names))
        moved, ends = polynomial, []
        for each in cell:
            moved, reached = _moved(moved, each, budget)
            i = polynomial.ring.symbols.index(sympy.Symbol(each.name))
            ends += [[(i, power) for power in reached]] if reached else []
        if not _has_positive_coefficients(moved, budget):
            return False
        # Where some t are 0 or infinite, a term must be left.
        if strict and not all(
            any(all(powers[i] == power for i, power in corner) for powers in moved)
            for corner in itertools.product(*ends)
        ):
            return False
    return True


def _has_positive_coefficients(polynomial: Polynomial, budget: Budget) -> bool:
    """As a polynomial in the names. Constants such as e are part of the coefficients."""
    ring, place = polynomial.ring, Place({})
    constants = [None if symbol.free_symbols else place.of(symbol) for symbol in ring.symbols]
    totals: Counter[tuple[int, ...]] = Counter()
    for powers, number in polynomial.items():
        factors = [c**p for c, p in zip(constants, powers, strict=True) if p and c is not None]
        budget.spend(_STEPS_PER_CONSTANT * len(factors))
        names = tuple(p * (c is None) for c, p in zip(constants, powers, strict=True))
        totals[names] += math.prod(factors, start=int(number))
    return all(getattr(total, "a", total) > 0 for total in totals.values())


def _moved(polynomial: Polynomial, each: _Range, budget: Budget) -> tuple[Polynomial, list[int]]:
    """With t in the name's place, and the powers of t that are left at the sides it can reach."""
    ring, name = polynomial.ring, each.name
    generators = dict(zip(ring.symbols, ring.gens, strict=True))
    ends = [side.left.solved(name) for side in each.sides]
    scale = math.lcm(*(n.denominator for e in ends for n in (e.constant, *dict(e.terms).values())))

    def scaled(end: Linear) -> Polynomial:
        terms = (generators[sympy.Symbol(n)] * int(factor * scale) for n, factor in end.terms)
        return sum(terms, ring(int(end.constant * scale)))

    t = generators[sympy.Symbol(name)]
    if len(ends) == 2:
        above, below = scaled(ends[0]) + scaled(ends[1]) * t, (1 + t) * scale
    else:
        way = 1 if each.sides[0].left.factor(name) > 0 else -1
        above, below = scaled(ends[0]) + way * t, ring(scale)
    *lower, total = by_power(polynomial, sympy.Symbol(name))
    power = ring.one
    for coefficient in reversed(lower):
        power *= below
        budget.spend(_size(total) * _size(above) + _size(coefficient) * _size(power))
        total = total * above + coefficient * power
    at_sides = zip(each.sides, (0, len(lower)), strict=False)
    return total, [left for side, left in at_sides if not side.strict]


def _cells(region: Region, names: list[str]) -> Iterator[list[_Range]]:
    """They cover the region."""
    if not names:
        yield []
        return
    counts = {name: [len(sides) for sides in region.sides(name)] for name in names}
    name = min(names, key=lambda name: (math.prod(counts[name]), sum(counts[name])))
    for part in _with_single_sides(region, name):
        lower, upper = part.sides(name)
        for cell in _cells(part.without(name), [other for other in names if other != name]):
            yield [_Range(name, (*lower, *upper)), *cell]


def _with_single_sides(region: Region, name: str) -> Iterator[Region]:
    """Cut by which of the name's lower bounds is the greatest, and which upper one the least."""
    lower, upper = region.sides(name)
    if not lower and not upper:
        yield from (region.where(Inequality(Linear.named(name) * way)) for way in (1, -1))
    elif len(lower) <= 1 and len(upper) <= 1:
        yield region
    else:
        (a, b, *_), way = (lower, 1) if len(lower) > 1 else (upper, -1)
        lead = (a.left.solved(name) - b.left.solved(name)) * way
        if region.implies(Inequality(lead * -1)):
            a, b, lead = b, a, lead * -1
        for order, weaker in ((Inequality(lead), b), (Inequality(lead).opposite, a)):
            if not (part := region.where(order)).empty:
                yield from _with_single_sides(
                    Region(part.whole, part.inequalities - {weaker}), name
                )
