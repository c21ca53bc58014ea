"""Table 2: seven graph classes by two lengths and five runtimes, and our sharper forms."""

from boundcheck import BigO, Cell, Row, Table, Theta
from claims._table2 import (
    COMPLETE,
    DEPTH_STAR,
    DIAMETER,
    HYPERCUBE,
    ISLANDS,
    LONGEST_PATH,
    OFFSPRING,
    PATH,
    RLS_BFS,
    RLS_DFS,
    STAR,
    TAILORED,
    TOROID,
    TREE,
    Column,
    GraphClass,
    cell_id,
    cell_text,
    printed,
    sharper,
)

O, T = BigO, Theta  # noqa: E741
# fmt: off
COLUMNS: list[Column] = (
                [LONGEST_PATH, DIAMETER,    RLS_DFS,          RLS_BFS,          TAILORED,      OFFSPRING,       ISLANDS]
)
PRINTED: dict[GraphClass, list[BigO | Theta]] = {
    TREE:       [T("log(n)"), T("log(n)"),  O("n**2*log(n)"), O("n**2*log(n)"), O("n*log(n)"), O("lam_star*m"), T("n")],
    TOROID:     [T("n"),      T("sqrt(n)"), O("n**3"),        O("n**(5/2)"),    O("n**(3/2)"), O("n*log(n)"),   T("n")],
    HYPERCUBE:  [T("n"),      T("log(n)"),  O("n**3"),        O("n**2*log(n)"), T("n*log(n)"), T("n*log(n)"),   T("n*log(n)")],
    PATH:       [T("n"),      T("n"),       T("n**3"),        T("n**3"),        T("n**2"),     T("n*log(n)"),   T("n")],
    STAR:       [T("1"),      T("1"),       T("n**2"),        T("n**2"),        T("n"),        T("n"),          T("n")],
    COMPLETE:   [T("n"),      T("1"),       O("n**3"),        T("n**2"),        T("n**2"),     T("n**2"),       T("n**2")],
    DEPTH_STAR: [T("k"),      T("k"),       T("k*n**2"),      T("k*n**2"),      T("k*n"),      O("n*log(k)"),   T("n")],
}
# fmt: on

claims = [
    printed(graphs, column, form)
    for graphs, forms in PRINTED.items()
    for column, form in zip(COLUMNS, forms, strict=True)
]

loose_cells = [
    sharper(TREE, RLS_DFS, Theta("n**2")),
    sharper(TREE, RLS_BFS, Theta("n**2")),
    sharper(TREE, TAILORED, Theta("n")),
    sharper(TOROID, RLS_BFS, Theta("n**2")),
    sharper(TOROID, TAILORED, Theta("n")),
    sharper(HYPERCUBE, RLS_BFS, Theta("n**2")),
]


def row(graphs: GraphClass) -> Row:
    cells = zip(COLUMNS, PRINTED[graphs], strict=True)
    return Row(
        graphs.noun.capitalize(),
        [
            Cell(cell_text(graphs, column, form), [cell_id(graphs, column)])
            for column, form in cells
        ],
    )


table = Table(
    title="Table 2: expected time by graph class",
    columns=[column.heading for column in COLUMNS],
    rows=[row(graphs) for graphs in PRINTED],
)
