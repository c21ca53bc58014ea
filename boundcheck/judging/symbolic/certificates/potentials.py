"""A chain's potentials, and their values at single points."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.regions import Linear, Values
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import Formula
from boundcheck.formulas.functions import CONSTANTS
from boundcheck.judging.symbolic.undecided import Budget, Cause, doubt
from boundcheck.magnitudes import Number

Side = int  # what a value must be: 1 for ≥ 0, −1 for ≤ 0, and 0 for = 0
_STEPS_PER_VALUE = 100


@dataclass(frozen=True)
class Potential:
    """A formula in the state, taken as 0 on the target. It may be h, the mean from each state."""

    formula: Formula
    state: tuple[tuple[str, str], ...] = ()  # names of its own for coordinates, such as x0 for x

    def at(self, state: Mapping[str, Linear]) -> dict[str, Linear]:
        """What to put for its names, so that it speaks of that state."""
        return {**state, **{name: state.get(x, Linear.named(x)) for name, x in self.state}}

    def formula_at(self, state: Mapping[str, Linear]) -> Formula:
        """Where that state is not in the target."""
        return self.formula.with_({name: place.source for name, place in self.at(state).items()})

    def value(self, rules: Rules, values: Values, budget: Budget) -> Number:
        if rules.target.holds(values):
            return Fraction(0)
        own = {name: values[x] for name, x in self.state}
        return evaluated(self.formula, values | own, budget)


def candidates(rules: Rules, claimed: Formula | None) -> list[Potential]:
    """The chain's own, or else the claimed formula if it speaks of every start."""
    declared = [Potential(formula) for formula in (rules.mean, *rules.potentials) if formula]
    if declared or claimed is None:
        return declared
    in_chances = {name for move in rules.moves for name in move.chance.names}
    free = [name for name in rules.parameters if name not in rules.structural | in_chances]
    state = {
        name: coordinate
        for coordinate, place in rules.start.items()
        for name in free
        if place == Linear.named(name)
    }
    return (
        [Potential(claimed, tuple(state.items()))] if len(state) == len(rules.coordinates) else []
    )


def require_parameters(rules: Rules, claimed: Formula) -> None:
    if unknown := sorted(set(claimed.names) - {*rules.parameters, *CONSTANTS}):
        raise doubt(Cause.NOT_A_PARAMETER, unknown[0])


def evaluated(formula: Formula, values: Values, budget: Budget) -> Number:
    """Raises Undecided if that is too much work, and InputError if it has no value."""
    budget.spend(_STEPS_PER_VALUE)
    value, steps = formula.sought(values)
    budget.spend(steps)
    if value is None:
        raise doubt(Cause.TOO_LARGE)
    return value


def compared(a: Number, b: Number) -> int:
    """The sign of a − b. As on the grid, it is 0 if rounding could explain it."""
    slack = 0
    if not (isinstance(a, Fraction) and isinstance(b, Fraction)):
        a, b = magnitudes.wide(a), magnitudes.wide(b)
        slack = ROUNDING * max(abs(a), abs(b))
    return int(a - b > slack) - int(b - a > slack)
