"""Theorem 7: generic RLS under breadth-first search."""

from boundcheck import AtMost, BigO
from claims._grids import EVERY_CLASS, along
from claims._routes import runtime
from claims._search import searched

bound = runtime(
    id="thm7",
    statement="Under BFS, generic RLS needs O(diam·n² + m) evaluations in expectation on every "
    "bipartite graph.",
    grid=along(EVERY_CLASS, ["bfs"], "rls"),
    form=BigO("diam*n**2 + m"),
)

search = searched(
    id="thm7.search",
    statement="Theorem 7 holds with constant 1 on every small graph and start.",
    algorithm="rls",
    orders=["bfs"],
    form=AtMost("diam*n**2 + m"),
    ours=True,
    note="Under BFS a walk takes at most 4·diam steps in expectation, and a step takes n/2 "
    "evaluations.",
)
