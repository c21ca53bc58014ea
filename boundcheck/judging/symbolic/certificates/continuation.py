"""A series of the grid, continued for ever, so that a certified bound can be read along it."""

from collections.abc import Sequence

from boundcheck.declaring.forms import Form
from boundcheck.declaring.regions import Linear, Values
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import Formula
from boundcheck.formulas.functions import CONSTANTS
from boundcheck.judging.observations import Observation
from boundcheck.judging.symbolic.asymptotics.reading import LEAST_SIZES
from boundcheck.judging.symbolic.findings import Scaling
from boundcheck.judging.symbolic.undecided import Cause, doubt
from boundcheck.magnitudes import as_typed, native

_FAR = 10**1000  # past every constant in a condition, so that none changes its truth any more


def along(ray: list[Observation], form: Form, rules: Rules, size: str) -> Scaling:
    """The chain says whether the size is whole, whatever the grid's points happen to be."""
    named = [name for name in form.names if name not in CONSTANTS]
    points = exact_points(ray, [*rules.parameters, *named, size])
    first, last, followed = points[0], points[-1], lines(points, size, Cause.NOT_LINEAR)
    far = {name: last[name] + _FAR * (last[name] - first[name]) for name in first}
    start = rules.after(rules.start, far)
    if not (rules.given.holds(far) and rules.states.holds(start)) or rules.target.holds(start):
        raise doubt(Cause.NOT_GIVEN)
    moving = {name: line for name, line in followed.items() if line.terms}
    steps = [line for name, line in moving.items() if name in rules.whole]
    return Scaling(
        size,
        whole=any((line - Linear.named("_")).solved(size).is_whole({"_"}) for line in steps),
        fixed={name: first[name] for name in followed if name not in moving},
        definitions={name: Formula(line.source) for name, line in moving.items() if name != size},
        real=size in rules.parameters and not steps,
    )


def lines(points: Sequence[Values], size: str, otherwise: Cause) -> dict[str, Linear]:
    """Each parameter as a linear function of the size. Raises Undecided if one is none."""
    first, last, found = points[0], points[-1], {}
    if first[size] == last[size]:
        raise doubt(Cause.DOES_NOT_GROW, size)
    is_short = len({point[size] for point in points}) < LEAST_SIZES
    for name in first:
        slope = (last[name] - first[name]) / (last[size] - first[size])
        line = found[name] = (Linear.named(size) * slope).plus(first[name] - slope * first[size])
        may_be_chance = is_short and slope and name != size
        if may_be_chance or any(line.value(point) != point[name] for point in points):
            raise doubt(otherwise, name)
    return found


def exact_points(ray: list[Observation], names: Sequence[str]) -> list[Values]:
    """By size, in fractions. A float counts as it was typed."""
    ordered = sorted(ray, key=lambda seen: seen.size)
    return [{name: as_typed(native(seen.point[name])) for name in names} for seen in ordered]
