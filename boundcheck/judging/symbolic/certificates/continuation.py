"""A series of the grid, continued for ever, so that a certified bound can be read along it."""

from collections.abc import Collection, Sequence

from boundcheck.declaring.forms import Form
from boundcheck.declaring.regions import Linear, Values
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.judging.observations import Observation
from boundcheck.judging.symbolic.asymptotics.expansion import Scaling
from boundcheck.judging.symbolic.asymptotics.reading import LEAST_SIZES
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.magnitudes import as_typed, native

_FAR = 10**1000  # past every constant in a condition, so that none changes its truth any more


def along(ray: list[Observation], form: Form, rules: Rules, size: str) -> Scaling:
    """Each parameter must be fixed, or a linear function of the size."""
    named = [name for name in form.names if name not in CONSTANTS]
    points = exact_points(ray, [*rules.parameters, *named, size])
    first, last = points[0], points[-1]
    if first[size] == last[size]:
        raise Undecided(f"{size} does not grow along a series")
    fixed, lines = {}, {}
    for name in first:
        slope = (last[name] - first[name]) / (last[size] - first[size])
        line = (Linear.named(size) * slope).plus(first[name] - slope * first[size])
        if not slope:
            fixed[name] = first[name]
        elif name != size:
            lines[name] = Formula(line.source)
        is_chance = name in lines and len({point[size] for point in points}) < LEAST_SIZES
        if is_chance or any(line.value(point) != point[name] for point in points):
            raise Undecided(f"along a series, {name} is neither fixed nor linear in {size}")
    far = {name: last[name] + _FAR * (last[name] - first[name]) for name in first}
    start = rules.after(rules.start, far)
    if not (rules.given.holds(far) and rules.states.holds(start)) or rules.target.holds(start):
        raise Undecided(f"the chain is not given for large {size}, or then starts in its target")
    return Scaling(size, all(point[size] % 1 == 0 for point in points), fixed, lines)


def exact_points(ray: list[Observation], names: Sequence[str]) -> list[Values]:
    """By size, in fractions. A float counts as it was typed."""
    ordered = sorted(ray, key=lambda seen: seen.size)
    return [{name: as_typed(native(seen.point[name])) for name in names} for seen in ordered]


def proviso(scalings: Collection[Scaling]) -> str:
    """For example ", with p fixed and x0 = k/2"."""
    fixed = sorted({name for scaling in scalings for name in scaling.fixed})
    ties = {f"{name} = {f.text}" for scaling in scalings for name, f in scaling.definitions.items()}
    if len(scalings) > 1 and ties:
        return ", along each series of the grid"
    clauses = [f"{', '.join(fixed)} fixed as on the grid"] * bool(fixed) + sorted(ties)
    return f", with {' and '.join(clauses)}" if clauses else ""
