"""The paper's pseudocode in plain Python, and faults that a careless simulator might have.

Without a fault this is what `literal` compiles. The faults show that a comparison with the exact law
would notice a wrong simulator. For small graphs only.
"""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from simulators.algorithms import (
    EA,
    EACH_VERTEX,
    GENERIC_OFFSPRING,
    IN_CONFLICT,
    ISLANDS,
    OFFSPRING,
    RLS,
    TAILORED,
    Algorithm,
)
from simulators.routes.outcomes import Runs

if TYPE_CHECKING:  # it loads numba, which `history` has no need of
    from simulators.graphs.graph import Graph

Edge = tuple[int, int]
Edges = Sequence[Edge]

REJECTS_EQUAL = "rejects equal fitness"
SHARED_STREAM = "islands share one random stream"
ONE_MORE = "λ off by one"
RANDOM_CHILD = "offspring picks a random child, not the best"
CONNECTED_ONLY = "generic RLS draws only from connected vertices"
IDLE_IS_FREE = "idle steps not counted"


@dataclass(frozen=True)
class _Rules:
    algorithm: Algorithm
    fault: str = ""
    patience: float = math.inf  # generations for one repair
    budget: float = math.inf


def require(algorithm: Algorithm) -> None:
    schemes = RLS, TAILORED, OFFSPRING, ISLANDS, EA, GENERIC_OFFSPRING
    algorithm.require("the pseudocode", *schemes, colours=True, topology=True)


def run(
    graph: "Graph",
    algorithm: Algorithm,
    runs: int,
    *,
    rng: np.random.Generator,
    budget: float = math.inf,
    fault: str = "",
    patience: float = math.inf,
) -> Runs:
    """It cannot show that a run is stuck, but takes it to be so if a repair outlasts `patience`."""
    require(algorithm)
    stream = random.Random(int(rng.integers(2**63)))
    edges, rules = graph.edges.tolist(), _Rules(algorithm, fault, patience, budget)
    times, found = np.empty(runs), None
    for r in range(runs):
        times[r], colour = _run(graph.n, edges, rules, stream)
        found = colour if times[r] < math.inf and times[r] <= budget else found
    return Runs(times, None if found is None else np.array(found), times.sum())


def sample(
    graph: "Graph",
    algorithm: Algorithm,
    runs: int,
    *,
    rng: np.random.Generator,
    fault: str = "",
    patience: int = 20_000,
) -> np.ndarray:
    """T for each run; infinite if one repair takes more than `patience` generations."""
    return run(graph, algorithm, runs, rng=rng, fault=fault, patience=patience).evaluations


def history(
    n: int, edges: Edges, seed: int, patience: int, algorithm: Algorithm | None = None
) -> list[tuple[int, tuple[int, ...]]]:
    """One run, by default of generic RLS: (edges inserted, colouring) after each evaluation."""
    states = []

    def record(inserted: int, colour: list[int]) -> None:
        states.append((inserted, tuple(colour)))

    _run(n, edges, _Rules(algorithm or Algorithm("rls"), "", patience), random.Random(seed), record)
    return states


def _run(
    n: int,
    edges: Edges,
    rules: _Rules,
    rng: random.Random,
    watch: Callable[[int, list[int]], None] = lambda inserted, colour: None,
) -> tuple[float, list[int]]:
    algorithm, fault, k = rules.algorithm, rules.fault, rules.algorithm.colours
    scheme, lam = algorithm.scheme, algorithm.width + (fault == ONE_MORE)
    children = lam if scheme.offspring and fault != RANDOM_CHILD else 1
    islands = lam if scheme.islands and fault != SHARED_STREAM else 1
    colour = [rng.randrange(k) for _ in range(n)]
    incident: list[set[Edge]] = [set() for _ in range(n)]
    generations = len(edges)  # one for each insertion

    def picked(conflicts: set[Edge]) -> list[int]:
        if scheme.picks == EACH_VERTEX:
            return [v for v in range(n) if rng.random() < 1 / n]
        if scheme.picks == IN_CONFLICT:
            return rng.choices(sorted({v for edge in conflicts for v in edge}))
        if fault == CONNECTED_ONLY:
            return [rng.choice([v for v in range(n) if incident[v]])]
        return [rng.randrange(n)]

    def child(x: list[int], conflicts: set[Edge]) -> tuple[list[int], set[Edge]]:
        y, suspects = x.copy(), conflicts
        for v in picked(conflicts):
            y[v] = 1 - x[v] if k == 2 else (x[v] + rng.randrange(1, k)) % k
            suspects = suspects | incident[v]
        return y, {(u, v) for u, v in suspects if y[u] == y[v]}

    def generation(x: list[int], conflicts: set[Edge]) -> tuple[list[int], set[Edge]]:
        """The children are exchangeable, so the first of the best is a uniformly chosen one."""
        best = child(x, conflicts)
        for _ in range(children - 1):
            best = min(best, child(x, conflicts), key=lambda state: len(state[1]))
        accepted = len(best[1]) <= len(conflicts) - (fault == REJECTS_EQUAL)
        return best if accepted else (x, conflicts)

    for inserted, (u, v) in enumerate(edges, start=1):
        incident[u].add((u, v))
        incident[v].add((u, v))
        watch(inserted, colour)
        if colour[u] != colour[v]:
            continue
        states, spent, finished = [(colour, {(u, v)})] * islands, 0, list[int]()
        while not finished:
            if spent == rules.patience:
                return math.inf, colour
            if algorithm.width * generations > rules.budget:
                return algorithm.width * generations, colour
            before, states = states, [generation(*state) for state in states]
            spent += 1
            generations += fault != IDLE_IS_FREE or states[0][1] != before[0][1]
            watch(inserted, states[0][0])
            finished = [i for i, (_, conflicts) in enumerate(states) if not conflicts]
        winner = finished[0]
        if algorithm.topology is not None:
            winner = rng.choice(finished)
            generations += max(_hops(winner, algorithm.topology) - 1, 0)
        colour = states[winner][0]
    return algorithm.width * generations, colour


def _hops(winner: int, topology: "Graph") -> int:
    """Until every island has the winner's colouring."""
    links, informed, hops = topology.edges.tolist(), {winner}, 0
    while len(informed) < topology.n:
        informed |= {island for link in links if informed.intersection(link) for island in link}
        hops += 1
    return hops
