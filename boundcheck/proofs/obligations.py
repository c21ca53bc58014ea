"""The conditions of a proof by drift, as statements about numbers, from the chain as declared.

A case is cut into parts in each of which every move ends in the target, in another state or in no
state. The cutting is not trusted: a linear statement over the integers says that the parts cover the
case and that the moves end as they say. Within a part, all is claimed for real numbers.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.regions import Inequality, Linear, Region
from boundcheck.formulas.formula import CONSTANTS
from boundcheck.proofs import terms
from boundcheck.results.proofs import ChainText, Drift

NEW = "·"  # marks a variable that is brought in here
_MOST_ORDERED = 4  # coordinates; each of their orders is a part of its own
_NEAR_START = 3  # the smallest sizes that the bound at the start is told about
_ENDINGS = {
    "outside": "not is_state({0})",
    "target": "is_state({0}) and is_target({0})",
    "onwards": "is_state({0}) and not is_target({0})",
}


@dataclass(frozen=True)
class Obligation:
    """The goal follows from the assumptions."""

    title: str
    assumptions: Sequence[str]
    goal: str
    is_linear: bool = False  # then whole numbers stay whole, and it may use is_state and is_target
    values: Mapping[str, str] = field(default_factory=dict)  # of some names, each in those before
    ends: tuple[tuple[str, str], ...] = ()  # (name, value), where a number bounds the name


@dataclass(frozen=True)
class _Part:
    region: Region
    endings: Mapping[str, str]  # for each next state, a key of _ENDINGS


def obligations(chain: ChainText, drifts: Sequence[Drift]) -> Iterator[Obligation]:
    state, outside = ", ".join(chain.state), f"({chain.states}) and not ({chain.target})"
    domain = [chain.given, f"is_state({chain.start})"]
    waiting = [*domain, f"is_state({state})", f"not is_target({state})"]
    potentials = dict.fromkeys((drift.potential, drift.falls) for drift in drifts)
    is_ordered = any(_is_quotient(chain, g) for g, _ in potentials)
    parts = {
        case: _parts(chain, _regions(chain, outside, case), [to for to, _ in row])
        for case, row in chain.cases.items()
    }
    if cases := [case for case in parts if parts[case]]:
        alone = (_all([c if c == case else f"not ({c})" for c in parts]) for case in cases)
        title = "Each state outside the target has exactly one case, of those below."
        yield Obligation(title, waiting, _any(list(alone)), is_linear=True)
    else:
        title, goal = "Each state is in the target.", f"is_target({state})"
        yield Obligation(title, waiting[:-1], goal, is_linear=True)
    for case in cases:
        cover = _cover(parts[case], chain.state if is_ordered else ())
        yield Obligation(f"The parts below cover {case}.", [*waiting, case], cover, is_linear=True)
        for part in parts[case]:
            yield _distribution(chain, case, part)
            for g, relation in potentials:
                yield from _falls(chain, case, part, g, relation)
    for drift in (drift for drift in drifts if drift.bound):
        starts = _parts(chain, _regions(chain, drift.where), [chain.start])
        title = "The parts below cover the parameters."
        yield Obligation(title, [*domain, drift.where], _cover(starts, ()), is_linear=True)
        for part in starts:
            arrived = part.endings[chain.start] == "target"
            value = "0" if arrived else _at(chain, drift.potential, chain.start)
            goal = f"({drift.bound}) {drift.bound_is} {value}"
            title = f"The bound against g(start): {goal}."
            yield _within(part, title, _standard(chain, part, goal), _NEAR_START)


def _cover(parts: list[_Part], ordered: Sequence[str]) -> str:
    """In one of the parts, with these coordinates in one of its orders, the moves end as it says."""
    conditions = []
    for part in parts:
        orders = [_all(_inequalities(region)) for _, region in _orders(part.region, ordered)]
        endings = (_ENDINGS[end].format(to) for to, end in part.endings.items())
        region, fixed = part.region.flattened()
        equations = (f"{name} == {value.source}" for name, value in fixed.items())
        ordering = [_any(orders)] if ordered else []
        conditions.append(_all([*equations, *_inequalities(region), *ordering, *endings]))
    return _any(conditions)


def _distribution(chain: ChainText, case: str, part: _Part) -> Obligation:
    row = chain.cases[case]
    goals = [f"({p}) {'==' if part.endings[to] == 'outside' else '>='} 0" for to, p in row]
    total = " + ".join(f"({p})" for _, p in row)
    goal = _standard(chain, part, _all([*dict.fromkeys(goals), f"{total} == 1"]))
    return _within(part, f"In the case {case}, the chances are a distribution on the states.", goal)


def _falls(chain: ChainText, case: str, part: _Part, g: str, relation: str) -> Iterator[Obligation]:
    onwards = [(to, p) for to, p in chain.cases[case] if part.endings[to] == "onwards"]
    shown = "".join(f" - ({p})*g({to})" for to, p in onwards)
    title = f"For g = {g}: g({', '.join(chain.state)}){shown} {relation} 1."
    after = "".join(f" - ({p})*({_at(chain, g, to)})" for to, p in onwards)
    fall = _standard(chain, part, f"({g}){after}")
    plain = _within(part, title, f"{fall} {relation} 1")
    if not _is_quotient(chain, g):
        yield plain
        return
    above, below = terms.cleared(f"{fall} - 1")
    signs = f"{below} > 0 and {above} {relation} 0 or {below} < 0 and 0 {relation} {above}"
    goal = _all([*terms.needs(fall), signs])
    for order, region in _orders(part.region, chain.state):
        values = _shifts(region, [name for name in order if name not in plain.values])
        ordered = f"{title} It is put over one denominator, for {' <= '.join(order)}."
        assumptions = list(dict.fromkeys([*_inequalities(region), *plain.assumptions]))
        yield Obligation(
            ordered, assumptions, goal, values={**values, **plain.values}, ends=plain.ends
        )


def _standard(chain: ChainText, part: _Part, source: str) -> str:
    names = (*chain.state, *chain.whole, *chain.real)
    constants = {name: f"{name}()" for name in CONSTANTS if name not in names}
    return terms.standard(terms.put(source, constants), part.region.flattened()[1])


def _within(part: _Part, title: str, goal: str, near: int = 1) -> Obligation:
    """On the part, the goal's formulas have values and it holds.

    So many whole numbers next to each boundary are singled out, since a bound is often closest there.
    """
    region, fixed = part.region.flattened()
    assumptions, ends = _inequalities(region), []
    for left in (inequality.left for inequality in _sorted(region)):
        steps = range(near if left.is_whole(region.whole) else 1)
        if left.is_whole(region.whole):
            options = (f"{left.source} == {step}" for step in steps)
            assumptions.append(_any([*options, f"{left.source} >= {near}"]))
        if len(left.names) == 1:
            ends += [(n, left.plus(-step).solved(n).source) for n in left.names for step in steps]
    values = {name: value.source for name, value in fixed.items()}
    goal = _all([*terms.needs(goal), goal])
    return Obligation(title, assumptions, goal, values=values, ends=tuple(ends))


def _regions(chain: ChainText, *conditions: str) -> list[Region]:
    space = Region(frozenset([*chain.state, *chain.whole]))
    regions = Condition(chain.given).within([space])
    for condition in (_at(chain, chain.states, chain.start), *conditions):
        regions = Condition(condition).within(regions)
    return regions


def _parts(chain: ChainText, regions: list[Region], moves: list[str]) -> list[_Part]:
    parts = [_Part(region, {}) for region in regions]
    for to in moves:
        states, target = (Condition(_at(chain, c, to)) for c in (chain.states, chain.target))
        parts = [
            _Part(region, {**part.endings, to: "target" if arrived else otherwise})
            for part in parts
            for inside, is_state in states.split(part.region)
            for otherwise in ["onwards" if is_state else "outside"]
            for region, arrived in (target.split(inside) if is_state else [(inside, False)])
        ]
    return parts


def _is_quotient(chain: ChainText, potential: str) -> bool:
    """Whether it divides by some of several coordinates, as H does, which a solver finds hard."""
    below = terms.cleared(potential)[1]
    divides = terms.put(below, dict.fromkeys(chain.state, "1")) != terms.put(below, {})
    return (divides or "harmonic" in potential) and 1 < len(chain.state) <= _MOST_ORDERED


def _orders(part: Region, names: Sequence[str]) -> Iterator[tuple[Sequence[str], Region]]:
    for order in itertools.permutations(names):
        steps = (Linear.named(b) - Linear.named(a) for a, b in itertools.pairwise(order))
        if not (region := part.where(*map(Inequality, steps))).empty:
            yield order, region


def _shifts(region: Region, order: Sequence[str]) -> dict[str, str]:
    """Each coordinate as the one before plus a new variable, which then starts at about 0.

    The inequality often becomes a polynomial with no negative coefficient. Any values will do here,
    since they only rename the points.
    """
    values, before = {}, Linear()
    for name in order:
        gap = Linear.named(name) - before
        least = next((k for k in (3, 2, 1) if region.implies(Inequality(gap.plus(-k)))), 0)
        values[name], before = f"{before.plus(least).source} + {name}{NEW}", Linear.named(name)
    return values


def _inequalities(region: Region) -> list[str]:
    return [f"{i.left.source} {'>' if i.strict else '>='} 0" for i in _sorted(region)]


def _sorted(region: Region) -> list[Inequality]:
    return sorted(inequality for inequality in region.inequalities if inequality.left.terms)


def _at(chain: ChainText, source: str, state: str) -> str:
    return terms.put(source, dict(zip(chain.state, terms.coordinates(state), strict=True)))


def _all(conditions: Sequence[str]) -> str:
    return " and ".join(f"({condition})" for condition in conditions) or "True"


def _any(conditions: Sequence[str]) -> str:
    return " or ".join(f"({condition})" for condition in conditions) or "False"
