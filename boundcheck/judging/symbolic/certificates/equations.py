"""A chain's equations, h = 1 + Qh outside the target and h = 0 on it, at single points."""

import contextlib
from collections.abc import Iterable
from fractions import Fraction

from boundcheck import magnitudes
from boundcheck.declaring.regions import Values
from boundcheck.declaring.rules import Rules
from boundcheck.errors import InputError
from boundcheck.judging.symbolic.certificates.potentials import Potential, compared, evaluated
from boundcheck.judging.symbolic.findings import FailedEquation
from boundcheck.judging.symbolic.undecided import Budget, Undecided
from boundcheck.magnitudes import Number


def row(rules: Rules, values: Values, budget: Budget) -> list[tuple[Values, Number]]:
    return rules.row(values, lambda move, at: evaluated(move.chance, at, budget))


def first_failure(
    rules: Rules, mean: Potential, examples: Iterable[Values]
) -> FailedEquation | None:
    budget = Budget()
    for values in budget.allowing(examples):
        with contextlib.suppress(InputError, Undecided):
            left = mean.value(rules, values, budget)
            terms = [(p, mean.value(rules, to, budget)) for to, p in row(rules, values, budget)]
            if not all(isinstance(x, Fraction) for term in terms for x in term):
                terms = [(magnitudes.wide(p), magnitudes.wide(value)) for p, value in terms]
            right = 1 + sum(chance * value for chance, value in terms)
            if compared(left, right):
                case = next(case for case in rules.cases if case.condition.holds(values))
                return FailedEquation(rules, mean, case, values, left, right)
    return None
