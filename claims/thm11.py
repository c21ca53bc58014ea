"""Theorem 11: the island model with at least three islands."""

from boundcheck import AtMost, Theta
from claims.derived import bounds
from claims.support.classes import DEPTH_STARS, EVERY_CLASS, PATH, TOROID
from claims.support.grids import TRAVERSALS, along, fixed, logarithmic, widely
from claims.support.routes import runtime
from claims.support.runs import ROOM, by_runs
from claims.support.searches import searched

LAMBDAS = fixed(4) | logarithmic(0.5, least=3) | logarithmic(1) | logarithmic(2)

bound = runtime(
    id="thm11",
    source="Theorem 11, first sentence",
    statement="With λ ≥ 3 islands, Θ(λm) evaluations are needed in expectation under every traversal.",
    grid=widely([PATH, DEPTH_STARS[1], TOROID], ["dfs"], "islands", LAMBDAS),
    form=Theta("lam*m"),
    uniform="lam",
)

three = runtime(
    id="thm11.three",
    source="Theorem 11, second sentence",
    statement="With three islands, Θ(m) evaluations are needed in expectation under every traversal.",
    grid=widely(EVERY_CLASS, TRAVERSALS, "islands", fixed(3)),
    form=Theta("m"),
)

search = searched(
    id="thm11.search",
    statement="Three islands need at most 2λm evaluations on every small graph and start, "
    "under the traversals tried.",
    algorithm="islands",
    lambdas=[3],
    form=AtMost("2*lam*m"),
    ours=True,
    note="The first of three walks takes under 2 steps in expectation.",
)

runs = by_runs(
    id="thm11.runs",
    source="Theorem 11",
    statement="In runs under traversals, λ ≥ 3 islands need at most λ(m + n − 1) evaluations in "
    "expectation.",
    grid=along(
        [PATH, DEPTH_STARS[1], TOROID], ["dfs"], "islands", fixed(3) | logarithmic(1, least=3)
    ),
    form=AtMost("lam*(m + n - 1)"),
    slack=f"{ROOM} No run can take less than λm, which is the other half of Θ(λm).",
    runs=lambda point: 4000 if point["lam"] == 3 else 1000,  # three islands have a heavy tail
)

derived = bounds.THM11
