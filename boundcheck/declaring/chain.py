"""A Markov chain declared by cases: one text for the numeric check and for a proof at all sizes."""

import inspect
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from boundcheck.declaring.conditions import Condition, coordinates
from boundcheck.declaring.regions import Linear
from boundcheck.declaring.rules import Case, Move, Rules
from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas.formula import CONSTANTS, Formula

_MOST_POTENTIALS = 4  # each has a budget of steps, so this bounds the work on a claim


@dataclass(frozen=True, kw_only=True, eq=False)
class Chain:
    """A finite Markov chain on whole numbers, or tuples of them, for a claim's `chain`.

    It is declared for all values of its parameters, so a claim about its mean hitting time can be
    proved. See docs/formulas.md.

    Args:
        state: The state's name, or several as in "x, y".
        states: Which whole numbers are states, as a linear condition.
        start: The first state.
        target: The condition on which the time stops.
        cases: Maps a condition on the state to its row, {next state: chance}.
        given: The domain of the parameters, as a linear condition.
        whole: Parameters that are whole numbers although they occur only in chances, as in "n, mu".
        mean: The mean time from each state, for a proof to check.
        potential: A formula g in the state, taken as 0 on the target, or a list of up to four. If g
            falls by at least 1 a step in expectation, the mean is at most g(start). If it falls by
            at most 1, the mean is at least g(start).
        meanings: For the report: what the state's names and the parameters stand for, as in
            {"x": "the coupons that are missing"}.

    >>> collector = Chain(
    ...     states="0 <= x <= n",
    ...     given="n >= 1",
    ...     start="n",
    ...     target="x == 0",
    ...     cases={"x > 0": {"x - 1": "x/n", "x": "1 - x/n"}},
    ...     potential="n*(1 + ln(x))",
    ... )
    >>> transitions, start, target = collector(n=3)
    >>> transitions[1]
    {0: Fraction(1, 3), 1: Fraction(2, 3)}
    """

    state: str = "x"
    states: str
    start: str | int
    target: str
    cases: Mapping[str, Mapping[str | int, str | float | Fraction]]
    given: str = "True"
    whole: str | Sequence[str] = ()
    mean: str | None = None
    potential: str | Sequence[str] | None = None
    meanings: Mapping[str, str] = field(default_factory=dict)
    _parsed: Rules = field(init=False, repr=False)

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


def rules_of(chain: Any) -> Rules | None:
    """None for a chain that is a function."""
    return chain._parsed if isinstance(chain, Chain) else None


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
    if not isinstance(chain.meanings, Mapping) or not all(
        isinstance(words, str) for entry in chain.meanings.items() for words in entry
    ):
        raise InputError('meanings must be a dict such as {"x": "the coupons that are missing"}')
    rules = Rules(
        coordinates=names,
        states=Condition(chain.states),
        start=_place(chain.start, names),
        target=Condition(chain.target),
        cases=[
            Case(
                Condition(condition),
                [Move(str(to), _place(to, names), _chance(p)) for to, p in row.items()],
            )
            for condition, row in chain.cases.items()
        ],
        given=Condition(chain.given),
        declared_whole=frozenset(_whole_names(chain.whole)),
        mean=None if chain.mean is None else Formula(str(chain.mean)),
        potentials=[Formula(str(source)) for source in _listed(chain.potential, "potential")],
    )
    if len(rules.potentials) > _MOST_POTENTIALS:
        raise InputError(f"potential takes at most {_MOST_POTENTIALS} formulas")
    outside = rules.given.names.union(*(place.names for place in rules.start.values()))
    if clash := sorted(outside & set(names)):
        raise InputError(f"{clash[0]} is the state, so `start` and `given` cannot name it")
    known = {*names, *rules.parameters, *CONSTANTS}
    for role, formulas in (("mean", [rules.mean]), ("potential", rules.potentials)):
        if unknown := sorted({n for f in formulas if f for n in f.names} - known):
            raise InputError(
                f"`{role}` names {unknown[0]}, which is neither the state nor a parameter"
            )
    used = rules.structural.union(outside, *(move.chance.names for move in rules.moves))
    if unknown := sorted(rules.declared_whole - used):
        raise InputError(
            f"`whole` names {unknown[0]!r}, which the chain does not use."
            f"{did_you_mean(unknown[0], sorted(used))}"
        )
    return rules


def _chance(given: Any) -> Formula:
    """Python's 1/3 is a float, and as a decimal it would make a true identity false."""
    if isinstance(given, float) and 0 < given < 1:
        simple = Fraction(given).limit_denominator(10**4)
        if math.isclose(simple, given, rel_tol=1e-14):
            return Formula(str(simple))
    return Formula(str(given))


def _listed(given: Any, role: str) -> list[Any]:
    if isinstance(given, Mapping) or callable(given):
        raise InputError(f"{role} takes a string or a list of strings, not {given!r}")
    if isinstance(given, list | tuple):
        return list(given)
    if isinstance(given, set | frozenset):
        return sorted(given, key=str)
    return [] if given is None else [given]


def _whole_names(given: Any) -> list[str]:
    return ",".join(map(str, _listed(given, "whole"))).replace(",", " ").split()


def _place(source: Any, names: tuple[str, ...]) -> dict[str, Linear]:
    parts = coordinates(str(source))
    if len(parts) != len(names):
        raise InputError(f"the state {source!r} must have {len(names)} coordinate(s)")
    if not all(part.is_whole(part.names) for part in parts):
        raise InputError(
            f"the state {source!r} is not always whole; write n as 2*h to use its half"
        )
    return dict(zip(names, parts, strict=True))
