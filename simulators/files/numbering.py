"""From names to vertex numbers, which fix where a traversal starts and how it takes neighbours.

Names that are all whole numbers are taken in ascending order, so that a list gives the same result
as the matrix of the same graph. Any others are taken in order of first appearance.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from simulators.graphs.graph import MAX_VERTICES


class Numbering(dict[Any, int]):
    """Gives a name the next number when it is first looked up."""

    def __missing__(self, name: Hashable) -> int:
        if len(self) >= MAX_VERTICES:
            raise ValueError(f"the graph is past the limit of {MAX_VERTICES:,} vertices")
        self[name] = number = len(self)
        return number


def ascending(ends: np.ndarray, names: list[Any]) -> tuple[np.ndarray, list[Any]]:
    """The ends and the names renumbered by value if all names are whole numbers, else unchanged."""
    try:
        values = np.fromiter(map(whole, map(str, names)), np.int64, len(names))
    except (ValueError, OverflowError):
        return ends, names
    order = np.argsort(values, kind="stable")
    rank = np.empty(len(names), np.int32)
    rank[order] = np.arange(len(names))
    return rank[ends], [names[i] for i in order]


def is_counting(names: list[str]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …, as pandas and R number rows and columns."""
    return any(names == [str(start + i) for i in range(len(names))] for start in (0, 1))


def told_apart(labels: list[str], ids: Iterable[object] = ()) -> list[str]:
    """A missing label is replaced by the vertex's id, and a repeated one is followed by it."""
    ids = list(ids) or range(1, len(labels) + 1)
    names = [label or str(i) for label, i in zip(labels, ids, strict=True)]
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name} ({i})" for name, i in zip(names, ids, strict=True)
    ]


def whole(name: str) -> int:
    """Spreadsheets and `numpy.savetxt` write 12 as 12.0 or 1.2e+01."""
    return int(float(name)) if not name.isdecimal() and float(name).is_integer() else int(name)
