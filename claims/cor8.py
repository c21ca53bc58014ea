"""Corollary 8: tailored RLS under breadth-first search on complete bipartite graphs."""

from boundcheck import BigO
from claims._grids import COMPLETE, LOPSIDED, STAR, along
from claims._routes import runtime

bound = runtime(
    id="cor8",
    statement="Under BFS, tailored RLS needs O(diam·n + m) evaluations in expectation on every "
    "complete bipartite graph.",
    grid=along([COMPLETE, *LOPSIDED, STAR], ["bfs"], "tailored"),
    form=BigO("diam*n + m"),
)
