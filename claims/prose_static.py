"""From the text: binary trees defeat RLS when given all at once, and not when given edge by edge."""

import numpy as np

from boundcheck import AtLeast, Claim, Equals
from claims._routes import Insertion, Setting, sample_literal, solved
from simulators.algorithms import Algorithm
from simulators.graphs.families import member
from simulators.routes import literal

TREES = [{"graph": f"tree:2,{height}", "n": 2 ** (height + 1) - 1} for height in range(4, 8)]


def stuck(graph: str, *, runs: int, rng: np.random.Generator) -> np.ndarray:
    """A run that only uses up its budget does not count as stuck."""
    tree = member(graph).build()
    return literal.run(tree, Algorithm("rls"), runs, rng=rng, static=True).evaluations == np.inf


def by_rls(graph: str, order: str) -> Setting:
    return Setting(Insertion(graph, order), Algorithm("rls"))


static = Claim(
    id="prose.static-stuck",
    statement="Given a complete binary tree all at once, RLS gets stuck more often than not.",
    grid=TREES,
    form=AtLeast("1/2"),
    simulator=stuck,
    runs=1000,
    probability=True,
    quantity="probability of getting stuck",
    note="The paper gives no figure; ½, from height 4 on, is our reading. Any positive probability "
    "makes the expected time infinite.",
)

incremental = Claim(
    id="prose.static-stuck.incremental",
    statement="Given the same tree edge by edge in a traversal, RLS always finishes.",
    grid={order: [tree | {"order": order} for tree in TREES] for order in ("bfs", "dfs")},
    form=Equals("1"),
    exact=lambda graph, order: solved(by_rls(graph, order)).success_probability,
    simulator=lambda graph, order, runs, rng: (
        sample_literal(by_rls(graph, order), runs, rng) < np.inf
    ),
    probability=True,
    quantity="probability of finishing",
)
