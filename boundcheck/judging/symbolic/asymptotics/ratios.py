"""What the ratio of two formulas does for large sizes, and the plain order of one formula."""

import contextlib
import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from boundcheck.judging.symbolic.asymptotics import coefficients
from boundcheck.judging.symbolic.asymptotics.expansion import Expander
from boundcheck.judging.symbolic.asymptotics.series import TooFewTerms, compare, dominant_key, times
from boundcheck.judging.symbolic.findings import Ratio, Scaling
from boundcheck.judging.symbolic.undecided import Budget, Cause, Undecided, doubt

T = TypeVar("T")
_LENGTHS = (2, 4, 8)  # of the expansions, tried in turn
_ROUNDINGS = 64  # evenly spaced values of θ that are tried


def _with_enough_terms(growth: Scaling, question: Callable[[Expander], T]) -> T:
    budget = Budget()
    for length in _LENGTHS[:-1]:
        try:
            return question(Expander(growth, length, budget))
        except TooFewTerms:
            continue
    return question(Expander(growth, _LENGTHS[-1], budget))


def ratio(above: str, below: str, growth: Scaling) -> Ratio:
    """Both must be positive in the end."""

    def question(expander: Expander) -> Ratio:
        (a, c), (b, d) = expander.of(above).leading, expander.of(below).leading
        if min(coefficients.sign(c), coefficients.sign(d)) < 0:
            raise doubt(Cause.IS_NEGATIVE)
        if way := compare(a, b):
            return Ratio("grows" if way > 0 else "shrinks")
        limit = coefficients.tidy(c / d)
        if len(limit.free_symbols) > 1 or not limit.free_symbols <= expander.dense:
            return Ratio("flat")
        low, high = coefficients.extremes(limit)
        return Ratio("flat", (low, high) if low > 0 and high < math.inf else None)

    return _with_enough_terms(growth, question)


def is_bounded(above: str, below: str, growth: Scaling) -> bool:
    """Whether the first, of either sign, is O of the second."""

    def question(expander: Expander) -> bool:
        series, (bound, _) = expander.of(above), expander.of(below).leading
        if series.bound is None or compare(series.bound, bound) <= 0:
            return True
        return compare(series.leading[0], bound) <= 0

    return _with_enough_terms(growth, question)


def lasting_signs(source: str, growth: Scaling) -> set[int | None]:
    """Those that it has at arbitrarily large sizes. None stands for any that a rounding may add."""

    def question(expander: Expander) -> set[int | None]:
        series = expander.of(source)
        try:
            return {series.sign}
        except Undecided:
            thetas = series.terms[0][1].free_symbols if series.terms else set()
            if len(thetas) != 1 or not thetas <= expander.dense:
                raise
        signs: set[int | None] = {None}
        for step in range(1, _ROUNDINGS):
            at = dict.fromkeys(thetas, Fraction(step, _ROUNDINGS))
            with contextlib.suppress(Undecided):
                signs.add(coefficients.sign(series.terms[0][1].subs(at)))
        return signs

    return _with_enough_terms(growth, question)


def plain_order(source: str, size: str, growth: Scaling) -> str | None:
    """Its order as n^a·(log n)^b·(log log n)^c in the size, if it has one like that."""

    def question(expander: Expander) -> str | None:
        rest, factors = expander.of(source).leading[0], []
        for scale in (size, f"log({size})", f"log(log({size}))"):
            monomial = expander.of(scale).leading[0]
            key = dominant_key(monomial)
            power = coefficients.tidy(dict(rest).get(key, 0) / dict(monomial)[key])
            if not power.is_Rational:
                return None
            rest = times(rest, monomial, -power)
            factors.append((scale, Fraction(power.p, power.q)))
        return None if rest else functools.reduce(_joined, factors, "1").removeprefix("1*")

    return _with_enough_terms(growth, question)


def _joined(product: str, factor: tuple[str, Fraction]) -> str:
    scale, power = factor[0], abs(factor[1])
    spelt = {Fraction(1): scale, Fraction(1, 2): f"sqrt({scale})"}.get(power)
    spelt = spelt or (f"{scale}**{power}" if power.denominator == 1 else f"{scale}**({power})")
    return f"{product}{'*' if factor[1] > 0 else '/'}{spelt}" if power else product
