"""A chain's equations, h = 1 + Qh outside the target and h = 0 on it, at single points."""

import ast
import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.regions import Linear, Values
from boundcheck.declaring.rules import Case, Rules, number, shown
from boundcheck.errors import InputError
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.magnitudes import Number

_LARGEST_EXACT = 2000  # of the parameters; beyond it, exact values can take long


@dataclass(frozen=True)
class Potential:
    """A formula in the state, taken as 0 on the target. It may be h, the mean from each state."""

    formula: Formula
    state: tuple[tuple[str, str], ...] = ()  # names of its own for coordinates, such as x0 for x

    def at(self, state: Mapping[str, Linear]) -> dict[str, Linear]:
        """What to put for its names, so that it speaks of that state."""
        return {**state, **{name: state.get(x, Linear.named(x)) for name, x in self.state}}

    def value(self, rules: Rules, values: Values) -> Number:
        if rules.target.holds(values):
            return Fraction(0)
        return evaluated(self.formula, values | {name: values[x] for name, x in self.state})

    def at_start(self, rules: Rules) -> Formula:
        """Where the start is not in the target."""
        places = self.at(rules.start)

        class Replacing(ast.NodeTransformer):
            def visit_Name(self, node: ast.Name) -> ast.expr:
                return Formula(places[node.id].source).tree if node.id in places else node

            def visit_Call(self, node: ast.Call) -> ast.expr:  # a function's name is no name
                return ast.Call(node.func, [self.visit(argument) for argument in node.args], [])

        return Formula(ast.unparse(Replacing().visit(copy.deepcopy(self.formula.tree))))


def potentials(rules: Rules, claimed: Formula | None) -> list[Potential]:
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
        raise Undecided(f"{unknown[0]} is not a parameter of the chain; `given` can make it one")


def rational(formula: Formula, values: Values) -> Fraction | None:
    try:
        value = formula.exact(values)
    except InputError:
        return None
    return value if isinstance(value, Fraction) else None


def evaluated(formula: Formula, values: Values) -> Number:
    is_small = all(abs(values.get(name, 0)) <= _LARGEST_EXACT for name in formula.names)
    return formula.exact(values) if is_small else formula.value(values)


def compared(a: Number, b: Number) -> int:
    """The sign of a − b. As on the grid, it is 0 if rounding could explain it."""
    slack = 0
    if not (isinstance(a, Fraction) and isinstance(b, Fraction)):
        a, b = magnitudes.wide(a), magnitudes.wide(b)
        slack = ROUNDING * max(abs(a), abs(b))
    return int(a - b > slack) - int(b - a > slack)


def first_failure(rules: Rules, mean: Potential, examples: Iterable[Values]) -> str | None:
    """Which equation fails, and where, as the end of a sentence."""
    for values in examples:
        try:
            left = mean.value(rules, values)
            terms = [(chance, mean.value(rules, after)) for after, chance in rules.row(values)]
        except InputError:
            continue
        if not all(isinstance(x, Fraction) for term in terms for x in term):
            terms = [(magnitudes.wide(chance), magnitudes.wide(value)) for chance, value in terms]
        right = 1 + sum(chance * value for chance, value in terms)
        if compared(left, right):
            case = next(case for case in rules.cases if case.condition.holds(values))
            at = {name: value for name, value in values.items() if name not in dict(mean.state)}
            return (
                f"the equation of the case {case.condition.source}, {_equation(rules, case)}: at "
                f"{shown(at)} the left side is {number(left)} and the right side {number(right)}"
            )
    return None


def _equation(rules: Rules, case: Case) -> str:
    terms = ["1"]
    for move in case.moves:
        chance, after = move.chance.text, move.source.strip("()").replace("-", "−")
        factor = chance if chance.isalnum() else f"({chance})"
        terms.append(f"h({after})" if chance == "1" else f"{factor}·h({after})")
    return f"h({', '.join(rules.coordinates)}) = {' + '.join(terms)}"
