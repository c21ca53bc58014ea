"""Parameters at which a formula is on the wrong side of a potential at the start, or of the mean."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from boundcheck import magnitudes
from boundcheck.declaring.parameters import plain
from boundcheck.declaring.regions import Values
from boundcheck.declaring.rules import Rules, number
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic import comparison
from boundcheck.judging.symbolic.certificates.potentials import Potential, Side, compared, evaluated
from boundcheck.judging.symbolic.undecided import STEPS, Budget, Undecided
from boundcheck.results import Witness

Line = tuple[Values, Values]  # a point, and a step from it
_STEPS = [2**j for j in (*range(12), 14, 17, 20, 26, 32, 48, 64, 128, 256, 512, 900)]
_MOST_SERIES, _MOST_HALVINGS = 8, 64


def search(
    rules: Rules,
    potential: Potential,
    claimed: Formula,
    side: Side,
    series: Sequence[Sequence[Values]],
) -> Witness | None:
    """claimed − g(start) should be on that side of 0. The grid's series are continued first."""
    onwards, anywhere = (Probe(rules, potential, claimed, side) for _ in range(2))
    points = (p for region in rules.domain for p in comparison.examples(region, rules.parameters))
    return onwards.along(_lines(series[:_MOST_SERIES])) or anywhere.among(points)


@dataclass(frozen=True)
class Probe:
    """It passes over a point that is hard to evaluate, and ends with its budget."""

    rules: Rules
    potential: Potential
    claimed: Formula
    side: Side
    ties: Mapping[str, Formula] = field(default_factory=dict)  # each after those that it uses
    budget: Budget = field(default_factory=lambda: Budget(STEPS // 2))

    def among(self, points: Iterable[Values]) -> Witness | None:
        return next(filter(None, map(self.at, self.budget.allowing(points))), None)

    def along(self, lines: Iterable[Line]) -> Witness | None:
        found = (_first_along(base, step, self.at) for base, step in self.budget.allowing(lines))
        return next(filter(None, found), None)

    def at(self, point: Values) -> Witness | None:
        rules, point = self.rules, dict(point)
        with contextlib.suppress(InputError, Undecided):
            for name, tie in self.ties.items():
                point[name] = evaluated(tie, point, self.budget)
            whole = (point[name] for name in rules.whole & set(point))
            if not all(isinstance(x, int | Fraction) and x % 1 == 0 for x in whole):
                return None
            start = rules.after(rules.start, point)
            if not (rules.given.holds(point) and rules.states.holds(start)):
                return None
            bound = evaluated(self.claimed, point, self.budget)
            actual = self.potential.value(rules, start, self.budget)
            if compared(bound, actual) not in (0, self.side):
                return _witness(point, bound, actual)
        return None


def _witness(point: Values, *pair: magnitudes.Number) -> Witness:
    bound, actual = map(magnitudes.wide, pair)
    ratio = float(actual / bound) if bound > 0 and actual < bound * 1e300 else None
    params = plain(
        {k: int(v) if isinstance(v, Fraction) and v % 1 == 0 else v for k, v in point.items()}
    )
    return Witness(params=params, claimed=number(pair[0]), actual=number(pair[1]), ratio=ratio)


def _lines(series: Sequence[Sequence[Values]]) -> Iterator[Line]:
    """From the end of a series: on in its last direction, and along each parameter."""
    for *earlier, last in series:
        change = {name: last[name] - earlier[-1][name] for name in last} if earlier else {}
        moving = [abs(x) for x in change.values() if x]
        if len(moving) > 1:
            yield last, {name: Fraction(x, min(moving)) for name, x in change.items()}
        for name in sorted(last, key=lambda name: not change.get(name)):
            yield last, {name: 1}


def _first_along(
    base: Values, step: Values, failure: Callable[[Values], Witness | None]
) -> Witness | None:
    """By doubling and then halving, so it is the first if the claim fails from some point on."""

    def at(steps: int) -> Witness | None:
        return failure({name: value + steps * step.get(name, 0) for name, value in base.items()})

    for low, high in itertools.pairwise([0, *_STEPS]):
        if found := at(high):
            for _ in range(_MOST_HALVINGS):
                if high - low > 1:
                    half = (low + high) // 2 if high < 4 * low + 4 else math.isqrt(low * high)
                    low, high, found = (
                        (low, half, near) if (near := at(half)) else (half, high, found)
                    )
            return found
    return None
