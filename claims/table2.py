"""Table 2: seven graph classes by two lengths and five runtimes, and our sharper forms."""

from collections.abc import Callable
from typing import Any

from boundcheck import BigO, Cell, Claim, Row, Table, Theta
from claims import _grids
from claims._grids import LAMBDA_STAR, along, fixed
from claims._routes import runtime
from simulators.graphs import lengths
from simulators.graphs.families import member

O, T = BigO, Theta  # noqa: E741
# fmt: off
PRINTED: dict[str, list[BigO | Theta]] = {
    #                       ℓ            diam          RLS, DFS          RLS, BFS          tailored       (1+λ*)           islands
    "tree":               [T("log(n)"), T("log(n)"),  O("n**2*log(n)"), O("n**2*log(n)"), O("n*log(n)"), O("lam_star*m"), T("n")],
    "toroid":             [T("n"),      T("sqrt(n)"), O("n**3"),        O("n**(5/2)"),    O("n**(3/2)"), O("n*log(n)"),   T("n")],
    "hypercube":          [T("n"),      T("log(n)"),  O("n**3"),        O("n**2*log(n)"), T("n*log(n)"), T("n*log(n)"),   T("n*log(n)")],
    "path":               [T("n"),      T("n"),       T("n**3"),        T("n**3"),        T("n**2"),     T("n*log(n)"),   T("n")],
    "star":               [T("1"),      T("1"),       T("n**2"),        T("n**2"),        T("n"),        T("n"),          T("n")],
    "complete-bipartite": [T("n"),      T("1"),       O("n**3"),        T("n**2"),        T("n**2"),     T("n**2"),       T("n**2")],
    "depth-star":         [T("k"),      T("k"),       T("k*n**2"),      T("k*n**2"),      T("k*n"),      O("n*log(k)"),   T("n")],
}
# fmt: on
REWRITTEN = {
    ("tree", "offspring"): (
        "O(n log log n)",
        "No feasible grid resolves log log n. The cell is checked as O(λ*·m), where "
        "λ* = ⌈log₂(diam·n/m)⌉ is Θ(log log n) because the diameter is Θ(log n).",
    )
}
SHARPER = {
    ("tree", "rls-dfs"): T("n**2"),
    ("tree", "rls-bfs"): T("n**2"),
    ("tree", "tailored"): T("n"),
    ("toroid", "rls-bfs"): T("n**2"),
    ("toroid", "tailored"): T("n"),
    ("hypercube", "rls-bfs"): T("n**2"),
}
CLASSES = {
    "tree": ("complete k-ary tree", _grids.TREES),
    "toroid": ("toroid", [_grids.TOROID]),
    "hypercube": ("hypercube", [_grids.HYPERCUBE]),
    "path": ("path", [_grids.PATH]),
    "star": ("star", [_grids.STAR]),
    "complete-bipartite": ("complete bipartite graph", [_grids.COMPLETE]),
    "depth-star": ("depth-k star", _grids.DEPTH_STARS),
}
LENGTHS = {"longest-path": ("Longest path", "longest_path"), "diameter": ("Diameter", "diameter")}
RUNTIMES: dict[str, tuple[str, Any, Any, Any]] = {
    "rls-dfs": ("Generic RLS, DFS", ["dfs"], "rls", fixed(1)),
    "rls-bfs": ("Generic RLS, BFS", ["bfs"], "rls", fixed(1)),
    "tailored": ("Tailored RLS, BFS", ["bfs"], "tailored", fixed(1)),
    "offspring": ("(1+λ*) RLS, BFS", ["bfs"], "offspring", LAMBDA_STAR),
    "islands": ("Three islands", ["bfs", "dfs"], "islands", fixed(3)),
}
COLUMNS = {column: heading for column, (heading, *_) in (LENGTHS | RUNTIMES).items()}


def confirmed(name: str) -> Callable[[str], int]:
    """The family's formula for a length, which computation must confirm on small members."""

    def length(graph: str) -> int:
        formula = getattr(member(graph), name)
        if member(graph).n <= 1100:
            computed = getattr(lengths, name)(member(graph).build())
            if computed.value != formula.value and (
                computed.exact or computed.value < formula.value
            ):
                raise ValueError(f"the formula gives {formula.value}, and computation {computed}")
        return formula.value

    return length


def cell(row: str, column: str, text: str, suffix: str = "", **declared: Any) -> Claim:
    noun, classes = CLASSES[row]
    declared["id"] = f"table2.{row}.{column}{suffix}"
    if column in LENGTHS:
        heading, name = LENGTHS[column]
        statement = f"The {heading.lower()} of a {noun} has {text} edges."
        grid = along(classes, ["given"], "rls")
        return Claim(
            statement=statement, grid=grid, exact=confirmed(name), quantity="edges", **declared
        )
    heading, *setting = RUNTIMES[column]
    statement = f"{heading}: {text} expected evaluations on a {noun}."
    return runtime(statement=statement, grid=along(classes, *setting), **declared)


claims, rows = [], []
for row, forms in PRINTED.items():
    cells = []
    for column, form in zip(COLUMNS, forms, strict=True):
        text, note = REWRITTEN.get((row, column), (form.text, ""))
        claims.append(printed := cell(row, column, text, form=form, note=note))
        cells.append(Cell(text, [printed.id]))
        if sharp := SHARPER.get((row, column)):
            claims.append(
                cell(row, column, sharp.text, ".sharp", form=sharp, ours=True, sharpens=printed.id)
            )
    rows.append(Row(CLASSES[row][0].capitalize(), cells))

table = Table(
    title="Table 2: expected time by graph class", columns=list(COLUMNS.values()), rows=rows
)
