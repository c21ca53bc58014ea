"""Theorem 4: generic RLS on depth-k stars, with n odd and 1 ≤ k ≤ (n − 1)/3."""

from boundcheck import AtLeast, Omega
from claims.derived import bounds
from claims.support.classes import DEPTH_STARS, FROM_A_LEAF
from claims.support.grids import TRAVERSALS, across, along, together
from claims.support.routes import runtime
from claims.support.runs import by_runs

bound = runtime(
    id="thm4",
    source="Theorem 4",
    statement="On a depth-k star, generic RLS needs Ω(kn²) evaluations in expectation under every "
    "traversal.",
    grid=together(along(DEPTH_STARS, TRAVERSALS, "rls"), across(FROM_A_LEAF, TRAVERSALS, "rls")),
    form=Omega("k*n**2"),
    uniform="k",
)

runs = by_runs(
    id="thm4.runs",
    source="Theorem 4",
    statement="In runs on a depth-k star, generic RLS needs at least m + n(n − 1)(k + 1)/8 evaluations "
    "in expectation.",
    grid=together(across(DEPTH_STARS[:2], ["bfs"], "rls"), across(FROM_A_LEAF[3:], ["dfs"], "rls")),
    form=AtLeast("m + n*(n - 1)*(k + 1)/8"),
    slack="The bound is that for every traversal, about half the mean, which leaves room for sampling.",
    runs=lambda point: 600,
)

derived = bounds.THM4
