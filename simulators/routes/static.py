"""Generic RLS and the (1+1) EA on a graph that is given whole, with many conflicts at a time."""

import numpy as np

from simulators.compiled import borrowing, kernel
from simulators.graphs.graph import Graph
from simulators.routes.literal import Inserted, stuck

BUDGET = 10**10  # evaluations
_PAUSE = 2**22


def run(graph: Graph, runs: int, *, rng: np.random.Generator) -> np.ndarray:
    """Each run's evaluations: infinite if it is seen to be stuck, and at most `BUDGET` otherwise."""
    return np.array([_run(graph, rng) for _ in range(runs)])


def ea_finishes(graph: Graph, runs: int, budget: int, *, rng: np.random.Generator) -> np.ndarray:
    """Whether each run finds a proper 2-colouring within the budget. The first evaluation counts."""
    colours = rng.integers(2, size=(runs, graph.n), dtype=np.int8)
    return np.array([_ea(colour, *graph.adjacency, budget - 1, rng) for colour in colours], bool)


def _run(graph: Graph, rng: np.random.Generator) -> float:
    offsets, neighbours = graph.adjacency
    whole = Inserted(offsets, np.diff(offsets), neighbours)
    colour, time = rng.integers(2, size=graph.n, dtype=np.int8), 1
    while time < BUDGET:
        drawn = rng.integers(graph.n, size=min(time + 4 * graph.n, _PAUSE))
        used, conflicts = _generations(colour, offsets, neighbours, drawn)
        time += used
        if not conflicts:
            return min(time, BUDGET)
        if stuck(colour, whole):
            return np.inf
    return BUDGET


@borrowing
def _change(colour: np.ndarray, offsets: np.ndarray, neighbours: np.ndarray, v: int) -> int:
    """In the number of conflicts, if v flips."""
    change = 0
    for i in range(offsets[v], offsets[v + 1]):
        change += -1 if colour[neighbours[i]] == colour[v] else 1
    return change


@borrowing
def _conflicts(colour: np.ndarray, offsets: np.ndarray, neighbours: np.ndarray) -> int:
    ends = 0
    for v in range(len(colour)):
        for i in range(offsets[v], offsets[v + 1]):
            ends += colour[neighbours[i]] == colour[v]
    return ends // 2


@kernel
def _ea(
    colour: np.ndarray,
    offsets: np.ndarray,
    neighbours: np.ndarray,
    generations: int,
    rng: np.random.Generator,
) -> bool:
    """The gaps between flipped vertices are geometric, and run on into the next generation."""
    n, conflicts = len(colour), _conflicts(colour, offsets, neighbours)
    scale, flipped = -1 / np.log1p(-1 / n), np.empty(n, np.int64)
    v = int(scale * rng.standard_exponential())
    while generations and conflicts:
        change, count = 0, 0
        while v < n:
            change += _change(colour, offsets, neighbours, v)
            colour[v] ^= 1
            flipped[count], count = v, count + 1
            v += 1 + int(scale * rng.standard_exponential())
        for i in range(count if change > 0 else 0):
            colour[flipped[i]] ^= 1
        v, generations, conflicts = v - n, generations - 1, conflicts + min(change, 0)
    return not conflicts


@kernel
def _generations(
    colour: np.ndarray, offsets: np.ndarray, neighbours: np.ndarray, drawn: np.ndarray
) -> tuple[int, int]:
    """One for each vertex drawn, until the colouring is proper: (generations, conflicts left)."""
    conflicts = _conflicts(colour, offsets, neighbours)
    for used, v in enumerate(drawn):
        if not conflicts:
            return used, 0
        change = _change(colour, offsets, neighbours, v)
        if change <= 0:
            colour[v] ^= 1
            conflicts += change
    return len(drawn), conflicts
