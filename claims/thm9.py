"""Theorem 9: tailored (1+λ) RLS. L is the diameter under BFS, and ℓ under any other traversal."""

from boundcheck import AtMost, BigO
from claims.derived import bounds
from claims.support.classes import CYCLE, DEPTH_STARS, ERRATIC, EVERY_CLASS, PATH, TOROID, VARIED
from claims.support.grids import (
    EVERY_TRAVERSAL,
    LAMBDA_STAR,
    POPULATIONS,
    across,
    along,
    fixed,
    logarithmic,
    together,
    widely,
)
from claims.support.routes import runtime
from claims.support.runs import by_runs
from claims.support.searches import searched

EXPLICIT = AtMost("4*(lam*m + lam*2**-lam*L*n)")
WHY = "A repair takes at most 1 + 8L·2^−λ generations in expectation."

bound = runtime(
    id="thm9",
    source="Theorem 9, second sentence",
    statement="Tailored (1+λ) RLS needs O(λm + λ·2^−λ·Ln) evaluations in expectation, with L the "
    "diameter under BFS and ℓ under any other traversal.",
    grid=widely(
        [CYCLE, DEPTH_STARS[1], TOROID],
        ["bfs", "dfs"],
        "offspring",
        POPULATIONS,
        varied_lambdas=fixed(2) | fixed(5),
    ),
    form=BigO("lam*m + lam*2**-lam*L*n"),
    uniform="lam",
    note="λ grows with n on cycles, depth-k stars and toroids, and is 2 or 5 where the start and the "
    "neighbours vary.",
)

constant = runtime(
    id="thm9.constant",
    statement="Tailored (1+λ) RLS needs at most 4(λm + λ·2^−λ·Ln) evaluations in expectation, on large "
    "graphs with varied starts and neighbours, for λ from 2 to 2 log₂ n.",
    grid=across([*VARIED, *ERRATIC], EVERY_TRAVERSAL, "offspring", POPULATIONS),
    form=EXPLICIT,
    ours=True,
    note=WHY,
)

best = runtime(
    id="thm9.lambda-star",
    source="Theorem 9, third sentence",
    statement="With λ* = max{⌈log₂(Ln/m)⌉, 1} offspring, tailored (1+λ) RLS needs O(λ*·m) "
    "evaluations in expectation.",
    grid=widely(EVERY_CLASS, ["bfs", "traversal"], "offspring", LAMBDA_STAR),
    form=BigO("lam_star*m"),
)

search = searched(
    id="thm9.search",
    statement="Theorem 9 holds with constant 4 for λ = 2 and 5 on every small graph and start, "
    "under the traversals tried.",
    algorithm="offspring",
    lambdas=[2, 5],
    form=EXPLICIT,
    ours=True,
    note=WHY,
)

runs = by_runs(
    id="thm9.runs",
    source="Theorem 9",
    statement="In runs under traversals, tailored (1+λ) RLS needs at most λ(m + (n − 1)(1 + 4L·2^−λ)) "
    "evaluations in expectation, with L the diameter under BFS and ℓ otherwise.",
    grid=together(
        along([PATH], ["bfs"], "offspring", fixed(2) | LAMBDA_STAR | logarithmic(2)),
        along([DEPTH_STARS[1]], ["bfs", "dfs"], "offspring", fixed(2) | LAMBDA_STAR),
    ),
    form=AtMost("lam*(m + (n - 1)*(1 + 4*L*2**-lam))"),
    slack="Half the edges that reach a new vertex conflict; the bound counts all of them for one "
    "generation, to leave room for sampling.",
    # Long walks are rare and matter most where 2^λ is near n.
    runs=lambda point: 400 + 2 * min(2 ** point["lam"], point["n"] ** 2 // 2 ** point["lam"]),
)

derived = bounds.THM9
