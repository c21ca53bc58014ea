"""Transitions in any of their shapes, as one table of entries. The chances are not yet checked."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from scipy import sparse

from boundcheck.errors import InputError
from boundcheck.magnitudes import native

_SHAPES = "the transitions must be a square matrix, a DataFrame or a dict of rows"


@dataclass(frozen=True, eq=False)
class Entries:
    """The non-zero entries, row after row. The states that have no row come last."""

    states: Sequence[Hashable]
    offsets: np.ndarray
    columns: np.ndarray
    chances: np.ndarray
    numbers: Mapping[Hashable, int] | None = None  # of the states, unless those are 0, 1, …

    def number(self, state: Any) -> int | None:
        """None for anything that is no state."""
        state = native(state)
        if self.numbers is None:
            whole = isinstance(state, Integral) or (isinstance(state, float) and state.is_integer())
            return int(state) if whole and 0 <= state < len(self.states) else None
        try:
            return self.numbers.get(state)
        except TypeError:
            return None

    def required(self, state: Any) -> int:
        number = self.number(state)
        if number is None:
            why = "; it has no row, and no chance above 0 leads there" if self.numbers else ""
            raise InputError(f"the chain has no state {state!r:.60}{why}")
        return number

    def name(self, number: int) -> str:
        return f"{native(self.states[number])!r:.60}"

    def empty_rows(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.offsets) == 0)

    def sources(self) -> np.ndarray:
        """The row of each entry."""
        return np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets))


def table(transitions: Any) -> Entries:
    if sparse.issparse(transitions):  # first, since one sparse format is a dict
        return _sparse(transitions)
    if isinstance(transitions, Mapping):
        return _rows(transitions)
    if hasattr(transitions, "columns") and hasattr(transitions, "index"):
        return _frame(transitions)
    if isinstance(transitions, list | tuple) and any(isinstance(r, Mapping) for r in transitions):
        return _rows(dict(enumerate(transitions)))
    matrix = _array(transitions)
    _require_square(matrix.shape)
    return Entries(range(len(matrix)), *_entries(matrix))


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the transition matrix must be square; its shape is {shape}")


def _array(transitions: Any) -> np.ndarray:
    if not isinstance(transitions, np.ndarray) and hasattr(transitions, "tolist"):
        transitions = transitions.tolist()  # the matrices of sympy and mpmath
    try:
        matrix = np.asarray(transitions)
    except ValueError:
        raise InputError(
            "the transition matrix must be square; its rows differ in length"
        ) from None
    if matrix.ndim == 0 or hasattr(transitions, "edges"):
        raise InputError(f"{_SHAPES}, not {transitions!r:.60}")
    return matrix


def _entries(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    present = matrix != 0
    offsets = np.concatenate([[0], np.cumsum(present.sum(axis=1))])
    return offsets, np.nonzero(present)[1], matrix[present]


def _sparse(transitions: Any) -> Entries:
    _require_square(transitions.shape)
    matrix = sparse.csr_array(transitions, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return Entries(range(matrix.shape[0]), matrix.indptr, matrix.indices, matrix.data)


def _rows(rows: Mapping) -> Entries:
    numbers = {state: i for i, state in enumerate(rows)}
    offsets, columns, chances = [0], [], []
    for state, row in rows.items():
        if not hasattr(row, "items"):
            raise InputError(
                f"the row of state {state!r} must be a dict {{state: chance}}, not {row!r:.60}"
            )
        for after, chance in row.items():
            if chance != 0:
                columns.append(numbers.setdefault(after, len(numbers)))
                chances.append(chance)
        offsets.append(len(columns))
    entries = np.array(offsets), np.array(columns, int), np.fromiter(chances, object)
    return Entries(list(numbers), *entries, numbers)


def _frame(frame: Any) -> Entries:
    """Columns are matched with rows by label. A column without a row is an absorbing state."""
    if frame.index.has_duplicates or frame.columns.has_duplicates:
        raise InputError("the DataFrame of transitions has two rows or two columns with one label")
    if frame.isna().any(axis=None):
        raise InputError(
            "the DataFrame of transitions has empty cells; if they mean 0, use fillna(0)"
        )
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if set(rows).isdisjoint(columns):
        rows, columns = _common_labels(rows, columns)
    numbers = {state: i for i, state in enumerate(rows)}
    places = np.array([numbers.setdefault(state, len(numbers)) for state in columns])
    offsets, indices, chances = _entries(frame.to_numpy())
    return Entries(list(numbers), offsets, places[indices], chances, numbers)


def _common_labels(rows: list, columns: list) -> tuple[list, list]:
    spelt = {str(state): state for state in rows}
    if any(label in spelt for label in columns):  # a CSV file's header is read as text
        return rows, [spelt.get(label, label) for label in columns]
    unlabelled = list(range(len(rows)))
    if len(rows) == len(columns) and unlabelled in (rows, columns):
        labels = columns if rows == unlabelled else rows
        return labels, labels
    raise InputError(
        "the DataFrame's rows and columns must be labelled with the same states; "
        f"they begin with {rows[:3]} and {columns[:3]}"
    )
