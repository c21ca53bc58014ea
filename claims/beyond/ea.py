"""The abstract's "other EAs": the (1+1) EA on complete binary trees, whole and edge by edge."""

from typing import Any

import numpy as np

from boundcheck import AtLeast, AtMost, Claim
from claims.beyond import process
from claims.support.classes import TREES
from claims.support.grids import Point, Sized
from claims.support.routes import built
from simulators.routes import static

SOURCE = "Abstract"
ORDERS = {order: {"order": order} for order in ("bfs", "dfs")}


def tree(n: int, order: str = "bfs") -> Point:
    return process.point(TREES[0], n + 1, order) | {"algorithm": "ea"}


def finishes(n: int, runs: int, rng: np.random.Generator, **point: Any) -> np.ndarray:
    return process.evaluations(runs=runs, rng=rng, budget=n**3, **point) <= n**3


claims = [
    Claim(
        id="beyond.ea.whole",
        source=SOURCE,
        statement="Given a complete binary tree whole, the (1+1) EA finishes within n³ evaluations "
        "with probability at most 16/n, at the sizes tried.",
        grid=Sized(lambda n: {key: tree(n)[key] for key in ("graph", "n")}, [31, 63]),
        form=AtMost("16/n"),
        simulator=lambda graph, n, runs, rng: static.ea_finishes(built(graph), runs, n**3, rng=rng),
        probability=True,
        quantity="probability of finishing within n³ evaluations",
        note="The bound is read from runs. Runs cannot show that the expected time is exponential, "
        "which the paper quotes from Sudholt (2005): they only see a budget run out. Unlike RLS, the "
        "EA is never stuck for good.",
        ours=True,
    ),
    Claim(
        id="beyond.ea.incremental",
        source=SOURCE,
        statement="Given a complete binary tree edge by edge, under BFS or DFS from the root, the "
        "(1+1) EA finishes within n³ evaluations with probability at least 9/10, at the sizes tried.",
        grid=Sized(tree, [15, 31, 63], ORDERS, nightly=[127, 255]),
        form=AtLeast("9/10"),
        simulator=finishes,
        probability=True,
        quantity="probability of finishing within n³ evaluations",
        ours=True,
    ),
    Claim(
        id="beyond.ea.incremental.mean",
        statement="Edge by edge, the (1+1) EA needs at most 3n² expected evaluations on complete "
        "binary trees of up to 63 vertices.",
        grid=Sized(
            lambda n, order: tree(n, order) | {"runs": 1000 * (n <= 15)}, [7, 15, 31, 63], ORDERS
        ),
        form=AtMost("3*n**2"),
        note="The constant is read from the exact values. Rarely, several flips at once carry the "
        "conflict up the tree, from where it takes very long to return. So the variance is vast, "
        "and runs are compared only up to 15 vertices.",
        **process.means(process.by_chain),
    ),
]
