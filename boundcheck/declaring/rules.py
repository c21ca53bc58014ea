"""A `Chain`, parsed: its rows at single points, and the regions in which each case applies."""

import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from boundcheck.declaring.conditions import Condition, linear
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.regions import Inequality, Linear, Region, Values
from boundcheck.errors import InputError
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.magnitudes import native, short_fraction
from boundcheck.magnitudes import shown as digits

_MOST_POINTS = 600  # that one search for an example tries, at each width
_FAR = (10**7, 10**20, 10**250)


@dataclass(frozen=True, eq=False)
class Move:
    source: str  # of the next state
    to: Mapping[str, Linear]  # each coordinate of the next state
    chance: Formula

    @cached_property
    def line(self) -> Linear | None:
        """The chance, if it is linear."""
        return None if set(self.chance.names) & set(CONSTANTS) else linear(self.chance.tree)

    def chance_at(self, values: Values) -> Any:
        """Most chances are linear, and then loading a suite need not load mpmath."""
        return self.line.value(values) * Fraction(1) if self.line else self.chance.exact(values)

    def rough_chance_at(self, values: Values) -> Any:
        """To 16 decimal places. The leading digits of 1 − (1 − 2^−n) are slow to find far out."""
        value, _ = Formula(f"1 + ({self.chance.source})").sought(values)
        if value is None:
            raise InputError(f"the chance {self.chance.source} is too hard to evaluate")
        return value - 1


@dataclass(frozen=True, eq=False)
class Case:
    condition: Condition
    moves: Sequence[Move]


@dataclass(frozen=True, kw_only=True, eq=False)
class Rules:
    coordinates: tuple[str, ...]
    states: Condition
    start: Mapping[str, Linear]
    target: Condition
    cases: Sequence[Case]
    given: Condition
    declared_whole: frozenset[str]
    mean: Formula | None
    potentials: Sequence[Formula]

    @cached_property
    def structural(self) -> set[str]:
        """The names that say which states there are and how they connect."""
        conditions = (self.states, self.target, *(case.condition for case in self.cases))
        places = (place for move in self.moves for place in move.to.values())
        return set(self.coordinates).union(
            *(c.names for c in conditions), *(p.names for p in places)
        )

    @cached_property
    def whole(self) -> frozenset[str]:
        """Every other name may be any real number."""
        return self.declared_whole.union(self.structural, *(p.names for p in self.start.values()))

    @property
    def moves(self) -> list[Move]:
        return [move for case in self.cases for move in case.moves]

    @cached_property
    def parameters(self) -> list[str]:
        in_chances = {name for move in self.moves for name in move.chance.names} - set(CONSTANTS)
        return sorted((in_chances | self.whole | self.given.names) - set(self.coordinates))

    @property
    def names(self) -> list[str]:
        return [*self.parameters, *self.coordinates]

    @property
    def space(self) -> Region:
        """All values of all the names."""
        return Region(self.whole)

    @cached_property
    def domain(self) -> list[Region]:
        """The values of the parameters: they are as given, and the start is a state."""
        return self.states.within(self.given.within([self.space]), at=self.start)

    def is_endless(self, name: str) -> bool:
        """Whether the domain has a point with this parameter enormous."""
        regions = Condition(f"{name} >= {10**100}").within(self.domain)
        return name in self.parameters and any(
            r.scattered(self.parameters, [0], 1) for r in regions
        )

    @cached_property
    def waiting(self) -> list[Region]:
        """The states outside the target, together with the parameters."""
        return self.target.within(self.states.within(self.domain), False)

    @cached_property
    def suspects(self) -> list[Region]:
        """Where no case, or more than one, is not ruled out."""
        gaps = self.waiting
        for case in self.cases:
            gaps = case.condition.within(gaps, False)
        pairs = itertools.combinations(self.cases, 2)
        return gaps + [part for a, b in pairs for part in a.condition.within(self.regions[b])]

    @cached_property
    def regions(self) -> dict[Case, list[Region]]:
        """Where each case applies."""
        return {case: case.condition.within(self.waiting) for case in self.cases}

    def exits(self, case: Case, move: Move) -> list[Region]:
        """Where the move leads to no state, so that its chance must be 0."""
        return self.states.within(self.regions[case], False, move.to)

    def examples(self, regions: Sequence[Region], widths: Sequence[int]) -> Iterator[Values]:
        """Values of the parameters and the state, small ones first."""
        for width in widths:
            for region in regions:
                yield from itertools.islice(region.points(self.names, width), _MOST_POINTS)

    def check(self) -> None:
        """Refuse what can be shown to be no finite chain."""
        if not self.domain:
            raise InputError("the start is not a state for any parameters that `given` allows")
        for region in self.states.within(self.domain):
            if name := self._unbounded(region):
                raise InputError(f"its states must be finite, but nothing bounds {name} both ways")
        doubtful = [part for case in self.cases for part in self._doubtful(case)]
        curved = [
            r for c in self.cases if not all(m.line for m in c.moves) for r in self.regions[c]
        ]
        far = (r.scattered(self.names, (0, offset), 8) for offset in _FAR for r in curved)
        try:
            for values in self.examples(self.suspects + doubtful, (1, 3)):
                self.row(values)
            for values in self.examples(curved, (2,)):
                self.row(values)
            for values in filter(self._has_chances, itertools.chain.from_iterable(far)):
                self.row(values, Move.rough_chance_at)
        except InputError as fault:
            raise InputError(f"{fault}. If that point is not meant, narrow `given`") from None

    def _doubtful(self, case: Case) -> list[Region]:
        """Where a move leaves the states, or linear chances are no distribution."""
        lines = [move.line for move in case.moves if move.line]
        never_positive = [line * -1 for line in lines]
        if len(lines) == len(case.moves):
            excess = sum(lines, Linear()).plus(-1)
            never_positive += [excess, excess * -1]
        faults = (Inequality(line, strict=True) for line in dict.fromkeys(never_positive))
        parts = [region.where(fault) for fault in faults for region in self.regions[case]]
        exits = [part for move in case.moves for part in self.exits(case, move)]
        return exits + [part for part in parts if not part.empty]

    def _has_chances(self, values: Values) -> bool:
        """Far out, a chance such as 2**-2**n is beyond evaluation, which is no fault."""
        try:
            for case in self.cases:
                for move in case.moves if case.condition.holds(values) else ():
                    move.rough_chance_at(values)
        except InputError:
            return False
        return True

    def _unbounded(self, region: Region) -> str | None:
        """A coordinate that can move for ever in some direction, with the parameters fixed."""
        fixed = dict.fromkeys(self.parameters, Linear())
        sides = (Linear(inequality.left.terms).with_(fixed) for inequality in region.inequalities)
        directions = Region(frozenset()).where(*map(Inequality, sides))
        for name, way in itertools.product(self.coordinates, (1, -1)):
            if not directions.where(Inequality(Linear.named(name) * way, strict=True)).empty:
                return name
        return None

    def after(self, to: Mapping[str, Linear], values: Values) -> Values:
        return values | {name: int(place.value(values)) for name, place in to.items()}

    def row(
        self, values: Values, chance_of: Callable[[Move, Values], Any] = Move.chance_at
    ) -> list[tuple[Values, Any]]:
        """(the values after it, its chance) for each move from one state outside the target."""
        cases = [case for case in self.cases if case.condition.holds(values)]
        if len(cases) != 1:
            both = " and ".join(repr(case.condition.source) for case in cases[:2])
            fault = f"the cases {both} overlap" if cases else "its cases leave a gap"
            raise InputError(f"{fault} at {shown(values)}")
        where = f"in the case {cases[0].condition.source!r}"
        row = []
        for move in cases[0].moves:
            try:
                chance = chance_of(move, values)
            except InputError:
                fault = f"the chance {move.chance.source} is undefined"
                raise InputError(f"{where}, {fault} at {shown(values)}") from None
            if chance < (0 if isinstance(chance, Fraction) else -ROUNDING):
                fault = f"the chance {move.chance.source} is {number(chance)}"
                raise InputError(f"{where}, {fault} at {shown(values)}")
            if chance > 0:
                row.append((self.after(move.to, values), chance))
                if not self.states.holds(row[-1][0]):
                    fault = f"the move to {move.source} leaves the states"
                    raise InputError(f"{where}, {fault} at {shown(values)}")
        total = sum(chance for _, chance in row)
        if abs(total - 1) > (0 if isinstance(total, Fraction) else ROUNDING):
            raise InputError(f"{where}, the chances sum to {number(total)} at {shown(values)}")
        return row

    def built(self, point: Values) -> tuple[dict, Hashable, list]:
        point = {name: native(point[name]) for name in self.parameters}
        for name in sorted(self.whole & set(point)):
            if point[name] != int(point[name]):
                raise InputError(f"the chain needs a whole number for {name}, not {point[name]}")
            point[name] = int(point[name])
        if not self.given.holds(point):
            raise InputError(f"the chain is given only for {self.given.source}")
        start = self.after(self.start, point)
        if not self.states.holds(start):
            raise InputError(f"the start {self._label(start)} is not in {self.states.source}")
        rows: dict[Hashable, dict[Hashable, Any]] = {}
        target, waiting = [], [start]
        while waiting:
            values = waiting.pop()
            if (label := self._label(values)) in rows:
                continue
            if self.target.holds(values):
                rows[label] = {label: Fraction(1)}
                target.append(label)
                continue
            row = rows[label] = {}
            for after, chance in self.row(values):
                row[self._label(after)] = row.get(self._label(after), 0) + chance
                waiting.append(after)
        if not target:  # the mean is infinite, which takes a target to show
            rows["target"], target = {"target": Fraction(1)}, ["target"]
        return rows, self._label(start), target

    def _label(self, values: Values) -> Hashable:
        state = tuple(values[name] for name in self.coordinates)
        return state if len(state) > 1 else state[0]


def number(value: Any) -> str:
    return short_fraction(value) or digits(value, 10)


def shown(values: Values) -> str:
    return ", ".join(
        f"{name} = {value if len(str(value)) <= 20 else digits(Fraction(value), 12)}"
        for name, value in values.items()
    )
