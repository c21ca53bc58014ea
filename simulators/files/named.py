"""A graph together with its vertices' own names, and what was done to make it simple."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from boundcheck.tables.messages import counted, quoted
from simulators.files.numbering import Numbering, told_apart
from simulators.graphs.graph import Graph, check_size

SIDES = ("left", "right")
SQUARE_HINT = "if its rows and its columns are different vertices, give --two-mode"


@dataclass(frozen=True, eq=False)
class NamedGraph:
    """Vertex v is called `names[v]`. The graph need not be bipartite."""

    graph: Graph
    names: Sequence[Hashable]
    notes: tuple[str, ...] = ()
    loops: Sequence[int] = ()  # vertices with a loop, which `graph` leaves out
    left: int | None = None  # if the sides are named separately, the vertices below this are left
    formulas: tuple[int, int] | None = None  # a family's diameter and longest path
    hint: str = ""  # another reading of the file, to offer if this graph is not bipartite

    def name(self, v: int) -> Hashable:
        """With its side, as ("left", name) or ("right", name), if the sides are separate."""
        return self.names[v] if self.left is None else (SIDES[v >= self.left], self.names[v])

    def label(self, v: int) -> str:
        """The name as it is typed: `7`, or `right:7` if the sides are separate."""
        side = "" if self.left is None else f"{SIDES[v >= self.left]}:"
        return f"{side}{self.names[v]}"

    def vertex(self, name: Hashable) -> int:
        """The vertex with this name or label. A name without a side means the left one first."""
        for describe in (self.name, self.label, lambda v: str(self.names[v])):
            for v in range(self.graph.n):
                if describe(v) == name:
                    return v
        example = f"; the first is {quoted(self.label(0))}" if self.graph.n else ""
        raise ValueError(f"there is no vertex {quoted(name)} to start from{example}")


def simplified(
    ends: ArrayLike,
    names: Sequence[Hashable],
    notes: Iterable[str] = (),
    left: int | None = None,
    hint: str = "",
) -> NamedGraph:
    """From pairs of vertex numbers. Each edge stays where it first occurs; loops are set aside."""
    edges, n = np.asarray(ends, np.int32).reshape(-1, 2), len(names)
    check_size(n, len(edges))
    is_loop = edges[:, 0] == edges[:, 1]
    loops, edges = np.unique(edges[is_loop, 0]).tolist(), edges[~is_loop]
    keys = np.minimum(*edges.T).astype(np.int64) * n + np.maximum(*edges.T)
    if repeats := np.count_nonzero(np.diff(np.sort(keys)) == 0):
        edges = edges[np.sort(np.unique(keys, return_index=True)[1])]
        notes = [*notes, f"merged {counted(int(repeats), 'repeated or reversed edge')}"]
    return NamedGraph(Graph(n, edges), names, tuple(notes), loops, left, hint=hint)


def two_sided(
    ends: ArrayLike, left: Sequence[Hashable], right: Sequence[Hashable], notes: Iterable[str]
) -> NamedGraph:
    """From pairs (number in `left`, number in `right`)."""
    edges = np.asarray(ends, np.int32).reshape(-1, 2) + np.array([0, len(left)], np.int32)
    sides = f"the two sides are named separately: {len(left):,} left and {len(right):,} right"
    return simplified(edges, [*left, *right], [*notes, sides], len(left))


class Elements:
    """The nodes and edges of GraphML or GML, which may come in any order."""

    def __init__(self) -> None:
        self.ends, self.number = array("i"), Numbering()
        self.labels: dict[int, str] = {}  # of the declared nodes, in their order
        self.notes: dict[str, None] = {}  # an ordered set

    def add(self, kind: str, record: Mapping[str, str]) -> None:
        for key in ("id",) if kind == "node" else ("source", "target"):
            if key not in record:
                raise ValueError(f"this {kind} has no {key}")
            v = self.number[record[key]]
            if kind == "edge":
                self.ends.append(v)
            elif v in self.labels:
                self.notes["merged nodes that have the same id"] = None
            else:
                self.labels[v] = record.get("label", "")
        check_size(len(self.number), len(self.ends) // 2)

    def finished(self) -> NamedGraph:
        ids, notes = list(self.number), list(self.notes)
        missing = [v for v in range(len(ids)) if v not in self.labels]
        if missing:
            notes.append(f"added nodes that only edges mention, like {quoted(ids[missing[0]])}")
        order = [*self.labels, *missing]
        names = told_apart([self.labels.get(v, "") for v in order], (ids[v] for v in order))
        return simplified(np.argsort(order)[np.asarray(self.ends)], names, notes)
