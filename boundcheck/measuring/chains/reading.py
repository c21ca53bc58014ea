"""From what a claim's `chain` function returns to a `Chain`."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from boundcheck.declaring.parameters import native
from boundcheck.errors import InputError
from boundcheck.measuring.chains import transitions
from boundcheck.measuring.chains.chain import Chain, picked
from boundcheck.measuring.chains.chances import Checked, checked
from boundcheck.measuring.chains.transitions import Table


def read(declared: Any) -> Chain:
    if not isinstance(declared, tuple) or len(declared) not in (2, 3):
        raise InputError("chain must return (transitions, start) or (transitions, start, target)")
    given = transitions.table(declared[0])
    rows = checked(given, lambda i: f"the row of state {given.name(i)}")
    start = checked(_start(given, declared[1]), lambda _: "the start distribution")
    table, notes = rows.table, rows.notes + start.notes
    if len(declared) == 3 and declared[2] is not None:
        target = _target(table, declared[2])
    else:
        target = _absorbing(table)
        notes += _default_target_notes(table, target, start)
    live, numbers = _renumbered(table, start.table.columns, target)
    offsets, entries = picked(table.offsets, live)
    return Chain(
        offsets=offsets,
        columns=numbers[table.columns[entries]],
        chances=table.chances[entries],
        start=_weights(start.table, numbers),
        exact=rows.exact and start.exact,
        rounding=max(rows.rounding, start.rounding),
        miss=max(rows.miss, start.miss),
        notes=notes,
    )


def _number(table: Table, state: Any) -> int:
    number = table.number(state)
    if number is None:
        raise InputError(f"the chain has no state {state!r:.60}")
    return number


def _start(table: Table, start: Any) -> Table:
    """The start distribution, as a table of one row."""
    if table.number(start) is not None:
        pairs = [(start, 1)]
    elif hasattr(start, "items"):
        pairs = list(start.items())
    elif table.numbers is None and isinstance(start, list | tuple | np.ndarray):
        pairs = list(enumerate(np.ravel(start)))
        if len(pairs) != len(table.states):
            raise InputError(
                f"the start must be a state, or one chance for each of the {len(table.states)} states"
            )
    elif isinstance(start, list | set | np.ndarray):
        raise InputError(
            f"the start must be a state or a dict {{state: chance}}, not {start!r:.60}"
        )
    else:
        pairs = [(start, 1)]
    pairs = [(state, chance) for state, chance in pairs if chance != 0]
    columns = np.array([_number(table, state) for state, _ in pairs], int)
    chances = np.fromiter((chance for _, chance in pairs), object)
    return Table(table.states, np.array([0, len(pairs)]), columns, chances, table.numbers)


def _weights(start: Table, numbers: np.ndarray) -> dict[int, Fraction]:
    weights: dict[int, Fraction] = {}
    for state, chance in zip(numbers[start.columns].tolist(), start.chances.tolist(), strict=True):
        weights[state] = weights.get(state, 0) + Fraction(chance)
    total = sum(weights.values())
    return {state: weight / total for state, weight in weights.items()}


def _target(table: Table, target: Any) -> np.ndarray:
    """A tuple is a collection if its members are states, and otherwise one state."""
    if callable(target) and table.number(target) is None:
        raise InputError("the target must be a state or a collection of states, not a function")
    target = native(target)
    several = isinstance(target, Iterable) and not isinstance(target, str | bytes)
    members = list(target) if several else [target]
    if len(members) == len(table.states) and all(isinstance(x, bool | np.bool_) for x in members):
        return np.array(members)
    numbers = [table.number(state) for state in members]
    if not numbers or None in numbers:
        if table.number(target) is not None:
            members = [target]
        elif isinstance(target, str) and all(table.number(x) is not None for x in target):
            members = list(target)
        elif isinstance(target, tuple) and set(numbers) == {None}:
            members = [target]  # for the message
        numbers = [_number(table, state) for state in members]
    marked = np.zeros(len(table.states), bool)
    marked[np.array(numbers, int)] = True
    return marked


def _absorbing(table: Table) -> np.ndarray:
    sources = table.sources()
    marked = np.ones(len(table.states), bool)
    marked[sources[table.columns != sources]] = False
    return marked


def _default_target_notes(table: Table, target: np.ndarray, start: Checked) -> tuple[str, ...]:
    absorbing = np.flatnonzero(target)
    if len(absorbing) == 0:
        return ("The chain names no target and has no absorbing state, so it never arrives.",)
    notes = []
    if len(absorbing) > 1:
        names = ", ".join(map(table.name, absorbing[:4])) + (", …" if len(absorbing) > 4 else "")
        notes.append(
            f"The chain names no target, so all of its {len(absorbing)} absorbing states ({names}) "
            "counted as success. If one is a trap, name the target."
        )
    if table.chances.dtype != object and target[start.table.columns].all():
        notes.append(
            "The chain starts in an absorbing state. If its chance of leaving was too small for a "
            "float, give that as a Fraction."
        )
    return tuple(notes)


def _renumbered(
    table: Table, start: np.ndarray, target: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """(the states that a run can be in while it can still arrive, each state's number in `Chain`)."""
    sources, size = table.sources(), len(table.states)
    onward = ~target[sources]
    tails, heads = sources[onward], table.columns[onward]
    reached = _reachable(tails, heads, start, size)
    arriving = _reachable(heads, tails, np.flatnonzero(target), size)
    live = np.flatnonzero(reached & arriving & ~target)
    numbers = np.where(target, len(live), len(live) + 1)
    numbers[live] = np.arange(len(live))
    return live, numbers


def _reachable(tails: np.ndarray, heads: np.ndarray, roots: np.ndarray, size: int) -> np.ndarray:
    """The search begins at one more state, which leads to each of the roots."""
    edges = np.concatenate([tails, np.full(len(roots), size)]), np.concatenate([heads, roots])
    graph = sparse.csr_array((np.ones(len(edges[0])), edges), shape=(size + 1, size + 1))
    marked = np.zeros(size + 1, bool)
    marked[breadth_first_order(graph, size, return_predecessors=False)] = True
    return marked[:size]
