"""Asymptotic expansions as x → ∞: a few terms in powers, logarithms and exponentials, and an O(·).

A monomial is exp(Σ c·k), over keys k that tend to infinity. A key is another monomial, or a whole
number j for the j-fold logarithm of x. So x is {(1, 1)}, log x is {(2, 1)} and e^x is {(x, 1)}.
Every operation does a bounded amount of work, and carries its error term along. See `expansion`
for why this is not left to SymPy's `limit`.
"""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy

from boundcheck.judging.symbolic.asymptotics.coefficients import (
    Coefficient,
    logarithm,
    power_of,
    sign,
    tidy,
)
from boundcheck.judging.symbolic.undecided import Budget, Cause, Doubt, Undecided, doubt

Monomial: TypeAlias = frozenset[tuple[Any, Coefficient]]
Term = tuple[Monomial, Coefficient]
ONE: Monomial = frozenset()
X: Monomial = frozenset({(1, sympy.S.One)})
_LARGEST_CONSTANT_POWER = 10_000
_STEPS_PER_TERM = 200


class TooFewTerms(Undecided):
    """A longer expansion may do."""


@functools.lru_cache(maxsize=4096)
def times(a: Monomial, b: Monomial, power: Coefficient = 1) -> Monomial:
    """a·b^power."""
    factors = dict(a)
    for key, factor in b:
        factors[key] = tidy(factors.get(key, 0) + factor * power)
    return frozenset(pair for pair in factors.items() if pair[1] != 0)


@functools.lru_cache(maxsize=4096)
def compare(a: Monomial, b: Monomial = ONE) -> int:
    """1 if a/b tends to infinity, −1 if to 0, and 0 if they are the same."""
    quotient = times(a, b, -1)
    return sign(dict(quotient)[dominant_key(quotient)]) if quotient else 0


def dominant_key(monomial: Monomial) -> Any:
    def order(a: Any, b: Any) -> int:
        return b - a if type(a) is type(b) is int else compare(_as_monomial(a), _as_monomial(b))

    return max((key for key, _ in monomial), key=functools.cmp_to_key(order))


def _as_monomial(key: Any) -> Monomial:
    return frozenset({(key + 1, sympy.S.One)}) if isinstance(key, int) else key


def _as_key(monomial: Monomial) -> Any:
    (key, factor), *more = monomial
    return key - 1 if not more and isinstance(key, int) and key > 1 and factor == 1 else monomial


_BY_GROWTH = functools.cmp_to_key(compare)


@dataclass(frozen=True)
class AsymptoticSeries:
    """The sum of the terms, largest first, plus O(error). It is exact if there is no error."""

    terms: tuple[Term, ...]
    error: Monomial | None
    length: int  # the most terms that it and what is made from it keep
    budget: Budget

    def of(
        self, terms: Iterable[Term], errors: Iterable[Monomial | None] = ()
    ) -> "AsymptoticSeries":
        """Another series of this length."""
        sums: dict[Monomial, Coefficient] = {}
        for monomial, factor in terms:
            self.budget.spend(_STEPS_PER_TERM)
            sums[monomial] = sums.get(monomial, 0) + factor
        error = max((e for e in errors if e is not None), key=_BY_GROWTH, default=None)
        kept: list[Term] = []
        for monomial in sorted(sums, key=_BY_GROWTH, reverse=True):
            if error is not None and compare(monomial, error) <= 0:
                break
            if (factor := tidy(sums[monomial])) == 0:
                continue
            if len(kept) == self.length:
                return AsymptoticSeries(tuple(kept), monomial, self.length, self.budget)
            kept.append((monomial, factor))
        return AsymptoticSeries(tuple(kept), error, self.length, self.budget)

    def constant(self, number: Any) -> "AsymptoticSeries":
        return self.of([(ONE, sympy.sympify(number))])

    @property
    def is_zero(self) -> bool:
        return not self.terms and self.error is None

    @property
    def bound(self) -> Monomial | None:
        """It is O of this."""
        return self.terms[0][0] if self.terms else self.error

    @property
    def leading(self) -> Term:
        """It is asymptotic to this, whose coefficient keeps away from 0."""
        if not self.terms:
            raise doubt(Cause.NO_VALUE) if self.is_zero else TooFewTerms(Doubt(Cause.TERMS_CANCEL))
        sign(self.terms[0][1])
        return self.terms[0]

    @property
    def sign(self) -> int:
        """For all large x."""
        return 0 if self.is_zero else sign(self.leading[1])

    @property
    def number(self) -> Coefficient | None:
        """Its value, if it is exactly a constant."""
        if self.error is not None or any(m != ONE or c.free_symbols for m, c in self.terms):
            return None
        return self.terms[0][1] if self.terms else sympy.S.Zero

    def __add__(self, other: "AsymptoticSeries") -> "AsymptoticSeries":
        return self.of(self.terms + other.terms, (self.error, other.error))

    def __sub__(self, other: "AsymptoticSeries") -> "AsymptoticSeries":
        return self + other.scaled(-1)

    def __mul__(self, other: "AsymptoticSeries") -> "AsymptoticSeries":
        pairs = (self.error, other.bound), (other.error, self.bound)
        return self.of(
            ((times(a, b), c * d) for a, c in self.terms for b, d in other.terms),
            (times(a, b) for a, b in pairs if a is not None and b is not None),
        )

    def __truediv__(self, other: "AsymptoticSeries") -> "AsymptoticSeries":
        return self * other.power(sympy.S.NegativeOne)

    def scaled(self, number: Coefficient, monomial: Monomial = ONE) -> "AsymptoticSeries":
        return self * self.of([(monomial, sympy.sympify(number))])

    def power(self, exponent: Coefficient) -> "AsymptoticSeries":
        if exponent.is_Integer and 0 <= exponent <= 8:
            return functools.reduce(
                AsymptoticSeries.__mul__, [self] * int(exponent), self.constant(1)
            )
        monomial, factor = self.leading
        if not exponent.is_Integer and sign(factor) < 0:
            raise doubt(Cause.IS_NEGATIVE)
        rest = self._relative()._summed(
            lambda j: sympy.prod(exponent - i for i in range(j)) / sympy.factorial(j)
        )
        return rest.scaled(power_of(factor, exponent), times(ONE, monomial, exponent))

    def log(self) -> "AsymptoticSeries":
        monomial, factor = self.leading
        if sign(factor) < 0:
            raise doubt(Cause.IS_NEGATIVE)
        large = [(_as_monomial(key), power) for key, power in monomial]
        rest = self._relative()._summed(lambda j: sympy.Rational(-((-1) ** j), j) if j else 0)
        return self.of([*large, (ONE, logarithm(factor))]) + rest

    def exp(self) -> "AsymptoticSeries":
        large, constant, small = self.parts()
        if any(factor.free_symbols for _, factor in large):
            raise doubt(Cause.ROUNDING_MATTERS)
        if not constant.free_symbols and abs(constant) > _LARGEST_CONSTANT_POWER:
            raise doubt(Cause.TOO_LARGE)
        monomial = frozenset((_as_key(key), factor) for key, factor in large)
        return small._summed(lambda j: 1 / sympy.factorial(j)).scaled(sympy.exp(constant), monomial)

    def parts(self) -> tuple[list[Term], Coefficient, "AsymptoticSeries"]:
        """(the terms that tend to infinity, the constant, the rest, which tends to 0)."""
        if self.error is not None and compare(self.error) >= 0:
            raise TooFewTerms(Doubt(Cause.TERMS_CANCEL))
        small = self.of((term for term in self.terms if compare(term[0]) < 0), [self.error])
        large = [term for term in self.terms if compare(term[0]) > 0]
        return large, dict(self.terms).get(ONE, sympy.S.Zero), small

    def _relative(self) -> "AsymptoticSeries":
        """ε, where the series is its leading term times 1 + ε."""
        monomial, factor = self.leading
        rest = AsymptoticSeries(self.terms[1:], self.error, self.length, self.budget)
        return rest.scaled(1 / factor, times(ONE, monomial, -1))

    def _summed(self, factor: Callable[[int], Coefficient]) -> "AsymptoticSeries":
        """Σ factor(j)·ε^j for this series ε, which tends to 0."""
        total = self.constant(factor(0))
        if self.bound is None:
            return total
        total = self.of(total.terms, [times(ONE, self.bound, self.length + 1)])
        power = self.constant(1)
        for j in range(1, self.length + 1):
            power *= self
            total += power.scaled(factor(j))
        return total
