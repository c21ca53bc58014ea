"""Hitting times of a finite Markov chain.

With Q the transitions among the states outside the target, the mean h solves (I − Q)h = 1 and the
second moment s solves (I − Q)s = 2h − 1. Rational entries are solved in rationals.
"""

import math
from collections.abc import Callable, Collection, Hashable, Mapping
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from boundcheck.declaring.parameters import native
from boundcheck.errors import InputError

Rows = dict[Hashable, dict[Hashable, Any]]
Solver = Callable[[list], list]


def hitting_time(
    transitions: Any, start: Hashable, target: Collection[Hashable] | None = None
) -> tuple[Fraction | float, Fraction | float]:
    """(mean, variance) of the steps from `start` to `target`, by default the absorbing states.

    `transitions` is a square matrix, dense or sparse, or a dict of rows {state: {state: chance}},
    where a state without a row is absorbing.
    """
    rows = _rows(transitions)
    known = set(rows).union(*rows.values())
    if target is None:
        target = {state for state in known if set(rows.get(state, ())) <= {state}}
    for state in (start, *target):
        if state not in known:
            raise InputError(f"the chain has no state {state!r}")
    target = set(target)
    if start in target:
        return Fraction(0), Fraction(0)
    states = _reachable([start], lambda x: () if x in target else rows.get(x, ()))
    sources: dict[Hashable, list] = {state: [] for state in states}
    for state in states:
        for after in () if state in target else rows.get(state, ()):
            sources[after].append(state)
    if len(_reachable([x for x in states if x in target], sources.__getitem__)) < len(states):
        return math.inf, math.inf
    index = {state: i for i, state in enumerate(x for x in states if x not in target)}
    system = [{index[y]: -p for y, p in rows[x].items() if y in index} for x in index]
    for i, row in enumerate(system):
        row[i] = row.get(i, 0) + 1
    rational = all(isinstance(p, Rational) for x in index for p in rows[x].values())
    solve = _rational_solver(system) if rational else _float_solver(system)
    mean = solve([1] * len(index))
    second = solve([2 * h - 1 for h in mean])
    return mean[0], max(second[0] - mean[0] ** 2, 0)


def _rows(transitions: Any) -> Rows:
    if sparse.issparse(transitions):
        lil = transitions.tolil()
        transitions = {
            i: dict(zip(lil.rows[i], lil.data[i], strict=True)) for i in range(lil.shape[0])
        }
    elif not isinstance(transitions, Mapping):
        if any(len(row) != len(transitions) for row in transitions):
            raise InputError("the transition matrix must be square")
        transitions = {i: dict(enumerate(row)) for i, row in enumerate(transitions)}
    rows = {x: {y: native(p) for y, p in row.items() if p != 0} for x, row in transitions.items()}
    for state, row in rows.items():
        if not abs(sum(row.values()) - 1) <= 1e-9 or min(row.values()) < 0:
            raise InputError(
                f"the row of state {state!r} must hold probabilities that sum to 1; "
                f"its sum is {sum(row.values())}"
            )
    return rows


def _reachable(starts: list, following: Callable[[Any], Collection]) -> list:
    order, seen = list(starts), set(starts)
    for state in order:
        order += [after for after in following(state) if after not in seen]
        seen.update(following(state))
    return order


def _float_solver(system: list[dict[int, Any]]) -> Solver:
    entries = [(float(value), i, j) for i, row in enumerate(system) for j, value in row.items()]
    values, i, j = zip(*entries, strict=True)
    factors = splu(sparse.csc_array((values, (i, j))))
    return lambda right: factors.solve(np.array(right, float)).tolist()


def _rational_solver(system: list[dict[int, Any]]) -> Solver:
    """Sparse LU in place. I − Q is an M-matrix, so no pivot is zero."""
    for i, row in enumerate(system):
        column = -1
        while (column := min(j for j in row if j > column)) < i:
            row[column] = factor = Fraction(row[column]) / system[column][column]
            for j, value in system[column].items():
                if j > column:
                    row[j] = row.get(j, 0) - factor * value

    def solve(right: list) -> list:
        x = [Fraction(value) for value in right]
        for i, row in enumerate(system):
            x[i] -= sum(value * x[j] for j, value in row.items() if j < i)
        for i, row in reversed(list(enumerate(system))):
            x[i] = (x[i] - sum(value * x[j] for j, value in row.items() if j > i)) / row[i]
        return x

    return solve
