"""The paper's pseudocode in plain Python, and faults that a careless simulator might have.

Without a fault this is what `literal` compiles. The faults show that a comparison with the exact law
would notice a wrong simulator. For small graphs only.
"""

import math
import random

import numpy as np

from simulators.algorithms import Algorithm
from simulators.graphs.graph import Graph

REJECTS_EQUAL = "rejects equal fitness"
SHARED_STREAM = "islands share one random stream"
ONE_MORE = "λ off by one"
RANDOM_CHILD = "offspring picks a random child, not the best"
CONNECTED_ONLY = "generic RLS draws only from connected vertices"
IDLE_IS_FREE = "idle steps not counted"


def sample(
    graph: Graph, algorithm: Algorithm, runs: int, *, rng: np.random.Generator, fault: str = "",
    patience: int = 20_000,
) -> np.ndarray:  # fmt: skip
    """T for each run; infinite if one repair takes more than `patience` generations."""
    stream = random.Random(int(rng.integers(2**63)))
    return np.array([_run(graph, algorithm, stream, fault, patience) for _ in range(runs)])


def _run(
    graph: Graph, algorithm: Algorithm, rng: random.Random, fault: str, patience: int
) -> float:
    lam = algorithm.width + (fault == ONE_MORE)
    children = lam if algorithm.name == "offspring" and fault != RANDOM_CHILD else 1
    islands = lam if algorithm.name == "islands" and fault != SHARED_STREAM else 1
    colour = [rng.randrange(2) for _ in range(graph.n)]
    incident: list[set[tuple[int, int]]] = [set() for _ in range(graph.n)]
    generations = 0

    def generation(x: list[int], conflicts: set[tuple[int, int]]) -> bool:
        """Whether it flipped a vertex of a conflict."""
        if algorithm.name != "rls":
            candidates = sorted({v for edge in conflicts for v in edge})
            offspring = rng.choices(candidates, k=children)
            v = min(offspring, key=lambda v: len(conflicts ^ incident[v]))
        elif fault == CONNECTED_ONLY:
            v = rng.choice([v for v in range(graph.n) if incident[v]])
        else:
            v = rng.randrange(graph.n)
        if len(conflicts ^ incident[v]) > len(conflicts) - (fault == REJECTS_EQUAL):
            return False
        x[v] ^= 1
        conflicts ^= incident[v]
        return bool(incident[v])

    for u, v in graph.edges.tolist():
        incident[u].add((u, v))
        incident[v].add((u, v))
        generations += 1
        if colour[u] != colour[v]:
            continue
        states = [(colour.copy(), {(u, v)}) for _ in range(islands)]
        for _ in range(patience):
            moved = [generation(*state) for state in states]
            generations += any(moved) or fault != IDLE_IS_FREE
            if finished := [x for x, conflicts in states if not conflicts]:
                colour = finished[0]
                break
        else:
            return math.inf
    return algorithm.width * generations
