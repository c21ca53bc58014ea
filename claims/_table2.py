"""The rows and columns of Table 2, and the claim that a cell makes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from boundcheck import BigO, Claim, Theta
from claims import _grids
from claims._grids import LAMBDA_STAR, Lambda, along, fixed
from claims._routes import runtime
from simulators.graphs import lengths
from simulators.graphs.families import member


@dataclass(frozen=True, eq=False)
class GraphClass:
    id: str
    noun: str
    shapes: Sequence[_grids.Class]


@dataclass(frozen=True, eq=False)
class LengthColumn:
    id: str
    heading: str
    name: str  # in `lengths`, and of a family's member

    def claim(self, graphs: GraphClass, text: str, **declared: Any) -> Claim:
        return Claim(
            statement=f"The {self.heading.lower()} of a {graphs.noun} has {text} edges.",
            grid=along(graphs.shapes, ["given"], "rls"),
            exact=self.confirmed,
            quantity="edges",
            **declared,
        )

    def confirmed(self, graph: str) -> int:
        """The family's formula for the length, which computation must confirm on small members."""
        formula = getattr(member(graph), self.name)
        if member(graph).n <= 1100:
            computed = getattr(lengths, self.name)(member(graph).build())
            if computed.value != formula.value and (
                computed.exact or computed.value < formula.value
            ):
                raise ValueError(f"the formula gives {formula.value}, and computation {computed}")
        return formula.value


@dataclass(frozen=True, eq=False)
class RuntimeColumn:
    id: str
    heading: str
    orders: Sequence[str]
    algorithm: str
    lambdas: Mapping[str, Lambda]

    def claim(self, graphs: GraphClass, text: str, **declared: Any) -> Claim:
        return runtime(
            statement=f"{self.heading}: {text} expected evaluations on a {graphs.noun}.",
            grid=along(graphs.shapes, self.orders, self.algorithm, self.lambdas),
            **declared,
        )


Column = LengthColumn | RuntimeColumn

TREE = GraphClass("tree", "complete k-ary tree", _grids.TREES)
TOROID = GraphClass("toroid", "toroid", [_grids.TOROID])
HYPERCUBE = GraphClass("hypercube", "hypercube", [_grids.HYPERCUBE])
PATH = GraphClass("path", "path", [_grids.PATH])
STAR = GraphClass("star", "star", [_grids.STAR])
COMPLETE = GraphClass("complete-bipartite", "complete bipartite graph", [_grids.COMPLETE])
DEPTH_STAR = GraphClass("depth-star", "depth-k star", _grids.DEPTH_STARS)

LONGEST_PATH = LengthColumn("longest-path", "Longest path", "longest_path")
DIAMETER = LengthColumn("diameter", "Diameter", "diameter")
RLS_DFS = RuntimeColumn("rls-dfs", "Generic RLS, DFS", ["dfs"], "rls", fixed(1))
RLS_BFS = RuntimeColumn("rls-bfs", "Generic RLS, BFS", ["bfs"], "rls", fixed(1))
TAILORED = RuntimeColumn("tailored", "Tailored RLS, BFS", ["bfs"], "tailored", fixed(1))
OFFSPRING = RuntimeColumn("offspring", "(1+λ*) RLS, BFS", ["bfs"], "offspring", LAMBDA_STAR)
ISLANDS = RuntimeColumn("islands", "Three islands", ["bfs", "dfs"], "islands", fixed(3))

REWRITTEN: dict[tuple[GraphClass, Column], tuple[str, str]] = {
    (TREE, OFFSPRING): (
        "O(n log log n)",
        "No feasible grid resolves log log n. The cell is checked as O(λ*·m), where "
        "λ* = ⌈log₂(diam·n/m)⌉ is Θ(log log n) because the diameter is Θ(log n).",
    )
}


def cell_id(graphs: GraphClass, column: Column) -> str:
    return f"table2.{graphs.id}.{column.id}"


def cell_text(graphs: GraphClass, column: Column, form: BigO | Theta) -> str:
    return REWRITTEN.get((graphs, column), (form.text, ""))[0]


def printed(graphs: GraphClass, column: Column, form: BigO | Theta) -> Claim:
    text, note = REWRITTEN.get((graphs, column), (form.text, ""))
    return column.claim(graphs, text, id=cell_id(graphs, column), form=form, note=note)


def sharper(graphs: GraphClass, column: Column, form: Theta) -> Claim:
    loose = cell_id(graphs, column)
    return column.claim(
        graphs, form.text, id=f"{loose}.sharp", form=form, ours=True, sharpens=loose
    )
