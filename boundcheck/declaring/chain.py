"""A Markov chain declared by cases: one text for the numeric check and for a proof at all sizes."""

import inspect
import itertools
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from boundcheck.declaring.conditions import Condition, coordinates, linear
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.formula import CONSTANTS, Formula
from boundcheck.declaring.regions import Inequality, Linear, Region, Values
from boundcheck.errors import InputError

_MOST_POINTS = 600  # that one search for an example tries, at each width


@dataclass(frozen=True, eq=False)
class Move:
    source: str  # of the next state
    to: Mapping[str, Linear]  # each coordinate of the next state
    chance: Formula

    @cached_property
    def _line(self) -> Linear | None:
        return None if set(self.chance.names) & set(CONSTANTS) else linear(self.chance.tree)

    def chance_at(self, values: Values) -> Any:
        """Most chances are linear, and then loading a suite need not load mpmath."""
        return self._line.value(values) if self._line else self.chance.exact(values)


@dataclass(frozen=True, eq=False)
class Case:
    condition: Condition
    moves: Sequence[Move]


@dataclass(frozen=True, kw_only=True, eq=False)
class Chain:
    """A chain on whole numbers, or tuples of them, for a claim's `chain`. See docs/formulas.md.

    `cases` maps a condition on the state to its row, {next state: chance}. `given` is the domain of
    the parameters. `mean` is the mean time from each state, for a proof to check; a claim about
    every start needs none.
    """

    state: str = "x"
    states: str
    start: str | int
    target: str
    cases: Mapping[str, Mapping[str | int, str | int | Fraction]]
    given: str = "True"
    mean: str | None = None
    _parsed: "Rules" = field(init=False, repr=False)

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "_parsed", _rules(self))
            self._parsed.check()
        except InputError as error:
            raise InputError(f"the chain is refused: {error}") from None
        # So a claim sees which parameters it needs, as it does of a function.
        kind = inspect.Parameter.KEYWORD_ONLY
        needed = [inspect.Parameter(name, kind) for name in self._parsed.parameters]
        object.__setattr__(self, "__signature__", inspect.Signature(needed))

    def __call__(self, **point: Any) -> tuple[dict, Hashable, list]:
        """(transitions, start, target), over the states that the start can reach."""
        return self._parsed.built(point)


def rules_of(chain: Any) -> "Rules | None":
    """None for a chain that is a function."""
    return chain._parsed if isinstance(chain, Chain) else None


@dataclass(frozen=True, kw_only=True, eq=False)
class Rules:
    """A chain's text, parsed."""

    coordinates: tuple[str, ...]
    states: Condition
    start: Mapping[str, Linear]
    target: Condition
    cases: Sequence[Case]
    given: Condition
    mean: Formula | None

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
        return frozenset(self.structural.union(*(place.names for place in self.start.values())))

    @property
    def moves(self) -> list[Move]:
        return [move for case in self.cases for move in case.moves]

    @cached_property
    def parameters(self) -> list[str]:
        in_chances = {name for move in self.moves for name in move.chance.names} - set(CONSTANTS)
        return sorted((in_chances | self.whole | self.given.names) - set(self.coordinates))

    @property
    def space(self) -> Region:
        """All values of all the names."""
        return Region(self.whole)

    @cached_property
    def domain(self) -> list[Region]:
        """The values of the parameters: they are as given, and the start is a state."""
        return self.states.within(self.given.within([self.space]), at=self.start)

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
        pairs = itertools.combinations((case.condition for case in self.cases), 2)
        return gaps + [part for a, b in pairs for part in a.within(b.within(self.waiting))]

    def exits(self, case: Case, move: Move) -> list[Region]:
        """Where the move leads to no state, so that its chance must be 0."""
        return self.states.within(case.condition.within(self.waiting), False, move.to)

    def examples(
        self, regions: Sequence[Region], widths: Sequence[int], with_state: bool = True
    ) -> Iterator[Values]:
        """Values of the parameters and the state, small ones first."""
        names = [*self.parameters, *(self.coordinates if with_state else ())]
        for width in widths:
            for region in regions:
                yield from itertools.islice(region.points(names, width), _MOST_POINTS)

    def check(self) -> None:
        """Refuse what can be shown to be no finite chain."""
        if not self.domain:
            raise InputError("the start is not a state for any parameters that `given` allows")
        for region in self.states.within(self.domain):
            if name := self._unbounded(region):
                raise InputError(f"its states must be finite, but nothing bounds {name} both ways")
        exits = [part for case in self.cases for m in case.moves for part in self.exits(case, m)]
        usual = [part for case in self.cases for part in case.condition.within(self.waiting)]
        for values in itertools.chain(
            self.examples(self.suspects + exits, (1, 3)), self.examples(usual, (2,))
        ):
            try:
                self.row(values)
            except InputError as fault:
                raise InputError(f"{fault}. If that point is not meant, narrow `given`") from None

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

    def row(self, values: Values) -> list[tuple[Values, Any]]:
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
                chance = move.chance_at(values)
            except InputError:
                fault = f"the chance {move.chance.source} is undefined"
                raise InputError(f"{where}, {fault} at {shown(values)}") from None
            if chance < (0 if isinstance(chance, Fraction) else -ROUNDING):
                fault = f"the chance {move.chance.source} is {chance}"
                raise InputError(f"{where}, {fault} at {shown(values)}")
            if chance > 0:
                row.append((self.after(move.to, values), chance))
                if not self.states.holds(row[-1][0]):
                    fault = f"the move to {move.source} leaves the states"
                    raise InputError(f"{where}, {fault} at {shown(values)}")
        total = sum(chance for _, chance in row)
        if abs(total - 1) > (0 if isinstance(total, Fraction) else ROUNDING):
            raise InputError(f"{where}, the chances sum to {total} at {shown(values)}")
        return row

    def built(self, point: Values) -> tuple[dict, Hashable, list]:
        point = {name: point[name] for name in self.parameters}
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


def shown(values: Values) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values.items())


def _rules(chain: Chain) -> Rules:
    for name in ("state", "states", "target", "given"):
        if not isinstance(getattr(chain, name), str):
            raise InputError(f"{name} must be a string, not {getattr(chain, name)!r}")
    names = tuple(name.strip() for name in chain.state.split(","))
    if not all(name.isidentifier() for name in names) or len(set(names)) < len(names):
        raise InputError(f'state takes a name, or several as in "x, y", not {chain.state!r}')
    if not isinstance(chain.cases, Mapping) or not all(
        isinstance(condition, str) and isinstance(row, Mapping)
        for condition, row in chain.cases.items()
    ):
        raise InputError('cases must be a dict such as {"x > 0": {"x - 1": "p", "x": "1 - p"}}')
    rules = Rules(
        coordinates=names,
        states=Condition(chain.states),
        start=_place(chain.start, names),
        target=Condition(chain.target),
        cases=[
            Case(
                Condition(condition),
                [Move(str(to), _place(to, names), Formula(str(p))) for to, p in row.items()],
            )
            for condition, row in chain.cases.items()
        ],
        given=Condition(chain.given),
        mean=None if chain.mean is None else Formula(chain.mean),
    )
    outside = rules.given.names.union(*(place.names for place in rules.start.values()))
    if clash := sorted(outside & set(names)):
        raise InputError(f"{clash[0]} is the state, so `start` and `given` cannot name it")
    known = {*names, *rules.parameters, *CONSTANTS}
    if rules.mean and (unknown := sorted(set(rules.mean.names) - known)):
        raise InputError(f"`mean` names {unknown[0]}, which is neither the state nor a parameter")
    return rules


def _place(source: Any, names: tuple[str, ...]) -> dict[str, Linear]:
    parts = coordinates(str(source))
    if len(parts) != len(names):
        raise InputError(f"the state {source!r} must have {len(names)} coordinate(s)")
    if not all(part.is_whole(part.names) for part in parts):
        raise InputError(
            f"the state {source!r} is not always whole; write n as 2*h to use its half"
        )
    return dict(zip(names, parts, strict=True))
