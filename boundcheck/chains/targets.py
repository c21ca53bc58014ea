"""Which states count as success, and what a user should know about those that end a run."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from boundcheck.chains.transitions import Entries
from boundcheck.errors import InputError
from boundcheck.magnitudes import native

_UNDERFLOW = "A float below 10⁻³²³ is 0: give so small a chance as a Fraction or an mpf."
_NEAR_UNDERFLOW = 1e-300


def named(table: Entries, target: Any) -> np.ndarray:
    """A mark for each state. A tuple is a collection if its members are states, else one state."""
    target = native(target)
    if callable(target) and table.number(target) is None:
        target = [state for state in table.states if target(state)]
    elif isinstance(target, tuple) and len(target) == 1 and isinstance(target[0], np.ndarray):
        target = target[0]  # from np.where
    several = isinstance(target, Iterable) and not isinstance(target, str | bytes)
    members = list(target) if several else [target]
    if hasattr(target, "items") and _are_flags(flag for _, flag in target.items()):
        members = [state for state, flag in target.items() if flag]
    elif len(members) == len(table.states) and _are_flags(members):
        members = _flagged(table, members)
    numbers = [table.number(state) for state in members]
    if not numbers or None in numbers:
        if table.number(target) is not None:
            members = [target]
        elif isinstance(target, str) and all(table.number(x) is not None for x in target):
            members = list(target)
        elif isinstance(target, tuple) and set(numbers) == {None}:
            members = [target]  # for the message
        numbers = [table.required(state) for state in members]
    if not numbers:
        raise InputError("the target holds no state")
    marked = np.zeros(len(table.states), bool)
    marked[np.array(numbers, int)] = True
    return marked


def _are_flags(values: Iterable[Any]) -> bool:
    return all(isinstance(value, bool | np.bool_) for value in values)


def _flagged(table: Entries, flags: list) -> list:
    places = list(range(len(flags)))
    if table.numbers and list(table.states) != places and set(table.states) == set(places):
        raise InputError(
            "the target is a mask, but the states are numbers that are not in order; list the "
            "target's states"
        )
    return [state for state, flag in zip(table.states, flags, strict=True) if flag]


def absorbing(table: Entries) -> np.ndarray:
    sources = table.sources()
    marked = np.ones(len(table.states), bool)
    marked[sources[table.columns != sources]] = False
    return marked


def about_default(table: Entries, target: np.ndarray, start: np.ndarray, given: Any) -> list[str]:
    """Notes on taking the absorbing states for the target. `given` are the transitions as written."""
    ends = np.flatnonzero(target)
    if len(ends) == 0:
        return ["The chain names no target and has no absorbing state, so it never arrives."]
    notes = []
    if len(ends) > 1:
        names = ", ".join(map(table.name, ends[:4])) + (", …" if len(ends) > 4 else "")
        notes.append(
            f"The chain names no target, so all of its {len(ends)} absorbing states ({names}) "
            "counted as success. If one is a trap, name the target."
        )
    if table.chances.dtype != object and target[start].all():
        notes.append(f"The chain starts in an absorbing state. {_UNDERFLOW}")
    elif len(ends) == 1 and table.numbers and isinstance(given, Mapping):
        row = given.get(table.states[ends[0]], {})
        if any(isinstance(p, float) and table.number(j) is None for j, p in row.items()):
            notes.append(
                f"The state that counted as success, {table.name(ends[0])}, is left with a chance "
                f"of 0.0. If that is meant, name the target. {_UNDERFLOW}"
            )
    return notes


def about_traps(table: Entries, arriving: np.ndarray, lost: np.ndarray) -> list[str]:
    """`lost` marks the states that a run can reach and that are not `arriving` at the target."""
    if not (lost.any() and arriving.any()):
        return []
    state = table.name(int(np.argmax(lost * (1 + absorbing(table)))))
    trap = f"state {state} has no way to the target"
    if table.chances.dtype == object:
        return [f"Some runs never arrive: {trap}."]
    least = table.chances[arriving[table.columns]].min(initial=1)
    if least < _NEAR_UNDERFLOW:
        raise InputError(
            f"{trap}, but other chances are as small as {least:.0e}, so its own may have "
            f"underflowed. {_UNDERFLOW[:-1]}"
        )
    return [f"Some runs never arrive: {trap}. {_UNDERFLOW}"]


def check_empty_rows(
    table: Entries, target: np.ndarray, reached: np.ndarray, is_named: bool
) -> None:
    """A row of zeros is harmless if no step is ever taken from it. Otherwise it was forgotten."""
    empty = table.empty_rows()
    is_meant = target if is_named or np.count_nonzero(target & reached) == 1 else ~reached
    if len(forgotten := empty[reached[empty] & ~is_meant[empty]]):
        raise InputError(
            f"the row of state {table.name(forgotten[0])} must hold probabilities that sum to 1; "
            "its sum is 0"
        )
