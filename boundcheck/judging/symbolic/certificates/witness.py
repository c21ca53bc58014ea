"""Parameters at which a formula is on the wrong side of a potential at the start, or of the mean."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from boundcheck import magnitudes
from boundcheck.declaring.parameters import plain
from boundcheck.declaring.regions import Values
from boundcheck.declaring.rules import Rules, number
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic import comparison
from boundcheck.judging.symbolic.certificates import equations
from boundcheck.judging.symbolic.certificates.equations import Potential
from boundcheck.judging.symbolic.comparison import Side
from boundcheck.results import Witness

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

    def values(point: Values) -> tuple | None:
        """Both of them, if it is not, at a point of the domain."""
        start = rules.after(rules.start, point)
        is_whole = all(point[name] % 1 == 0 for name in rules.whole & set(point))
        if not (is_whole and rules.given.holds(point) and rules.states.holds(start)):
            return None
        try:
            pair = equations.evaluated(claimed, point), potential.value(rules, start)
        except InputError:
            return None
        way = equations.compared(*pair)
        return pair if way not in (0, side) else None

    onwards = (_first_along(base, step, values) for base, step in _lines(series[:_MOST_SERIES]))
    anywhere = (p for region in rules.domain for p in comparison.examples(region, rules.parameters))
    for point in itertools.chain(filter(None, onwards), anywhere):
        if pair := values(point):
            bound, actual = map(magnitudes.wide, pair)
            ratio = float(actual / bound) if bound > 0 and actual < bound * 1e300 else None
            params = plain({k: int(v) if v % 1 == 0 else v for k, v in point.items()})
            return Witness(
                params=params, claimed=number(pair[0]), actual=number(pair[1]), ratio=ratio
            )
    return None


def _lines(series: Sequence[Sequence[Values]]) -> Iterator[tuple[Values, Values]]:
    """From the end of a series: on in its last direction, and along each parameter."""
    for *earlier, last in series:
        change = {name: last[name] - earlier[-1][name] for name in last} if earlier else {}
        moving = [abs(x) for x in change.values() if x]
        if len(moving) > 1:
            yield last, {name: Fraction(x, min(moving)) for name, x in change.items()}
        for name in sorted(last, key=lambda name: not change.get(name)):
            yield last, {name: 1}


def _first_along(base: Values, step: Values, fails: Callable[[Values], object]) -> Values | None:
    """By doubling and then halving, so it is the first if the claim fails from some point on."""

    def at(steps: int) -> Values:
        return {name: value + steps * step.get(name, 0) for name, value in base.items()}

    for low, high in itertools.pairwise([0, *_STEPS]):
        if fails(at(high)):
            for _ in range(_MOST_HALVINGS):
                if high - low > 1:
                    half = (low + high) // 2 if high < 4 * low + 4 else math.isqrt(low * high)
                    low, high = (low, half) if fails(at(half)) else (half, high)
            return at(high)
    return None
