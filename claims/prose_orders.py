"""From the text: BFS against DFS, and how far a conflict can walk under BFS."""

import numpy as np

from boundcheck import AtMost, BigO, Theta
from claims import _search
from claims._grids import COMPLETE, EVERY_CLASS, along
from claims._routes import Insertion, ordered, speed_up
from simulators.graphs.graph import Graph
from simulators.graphs.orders import in_order
from simulators.routes import reduction


def bfs_over_dfs(n: int, edges: np.ndarray, start: int) -> float:
    dfs = in_order(Graph(n, edges), "dfs", start=start).edges
    return _search.mean(n, edges, "rls") / _search.mean(n, dfs, "rls")


def longest_walk(n: int, edges: np.ndarray | None = None) -> int:
    """In a case of the search, or else on the cycle of n."""
    graph = ordered(Insertion(f"cycle:{n}", "bfs")) if edges is None else Graph(n, edges)
    return int(reduction.walks(graph).length.max())


CYCLES = {"cycles": [{"graph": f"cycle:{n}", "n": n, "diam": n // 2} for n in range(6, 22, 2)]}

claims = [
    speed_up(
        id="prose.bfs-beats-dfs",
        statement="On K(n/2, n/2), generic RLS is faster by a factor Θ(n) under BFS than under a DFS "
        "that lays a Hamiltonian path first.",
        grid=along([COMPLETE], ["bfs"], "rls"),
        rival={"order": "dfs"},
        form=Theta("n"),
        quantity="time under DFS over time under BFS",
    ),
    speed_up(
        id="prose.bfs-beats-dfs.scan",
        statement="The factor is only Θ(1) against a DFS that adds each edge as its scan of the "
        "neighbours meets it.",
        grid=along([COMPLETE], ["bfs"], "rls"),
        rival={"order": "dfs-scan"},
        form=Theta("1"),
        quantity="time under the scanning DFS over time under BFS",
        ours=True,
        note="The edges that close cycles then come early, and cut the chains short.",
    ),
    speed_up(
        id="prose.bfs-never-worse",
        statement="Up to a constant factor, generic RLS is never slower under BFS than under DFS.",
        grid=along(EVERY_CLASS, ["dfs"], "rls"),
        rival={"order": "bfs"},
        form=BigO("1"),
        quantity="time under BFS over time under DFS",
    ),
    _search.searched(
        id="prose.bfs-never-worse.strictly",
        statement="From the same start, generic RLS is never slower under BFS than under DFS at all.",
        orders=["bfs"],
        exact=bfs_over_dfs,
        form=AtMost("1"),
        quantity="time under BFS over time under DFS",
        ours=True,
        expected="refuted",
        note="This is stricter than the paper, which compares orders of growth.",
    ),
    _search.searched(
        id="prose.walk-length",
        statement="Under BFS, the diameter bounds the length of the chain on which a conflict walks.",
        orders=["bfs"],
        grid=CYCLES,
        exact=longest_walk,
        form=AtMost("diam"),
        quantity="edges in the longest chain",
        expected="refuted",
        used_by=["thm7", "thm9"],
        note="BFS can grow a chain at both ends: on the cycle of 20 it reaches 19 edges, and the "
        "diameter is 10. A factor 2 changes no order of growth, so Theorems 7 and 9 stand.",
    ),
    _search.searched(
        id="prose.walk-length.corrected",
        statement="Under BFS, a conflict walks on a chain of at most 2·diam edges.",
        orders=["bfs"],
        grid=CYCLES,
        exact=longest_walk,
        form=AtMost("2*diam"),
        quantity="edges in the longest chain",
        ours=True,
        corrects="prose.walk-length",
    ),
]
