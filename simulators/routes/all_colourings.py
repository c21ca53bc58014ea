"""The Markov chain on colourings, built from the pseudocode. For small graphs.

An insertion adds at most one conflict and no accepted child adds any, so the states are the
colourings with at most one. Two symmetries keep them few. A vertex without edges has a uniform colour
whatever has happened, so it gets one with its first edge. And colourings that differ only in the
names of the colours are one state, in which the colours are numbered as they first appear.

The distribution over proper colourings is carried from one insertion to the next, together with the
first two moments of the time so far. Mass that can no longer reach a proper colouring is dropped.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import scipy

from simulators.algorithms import (
    EA,
    GENERIC_OFFSPRING,
    ISLANDS,
    OFFSPRING,
    RLS,
    TAILORED,
    Algorithm,
    OutOfReachError,
)
from simulators.graphs.graph import Graph
from simulators.routes.outcomes import Exact

NAME = "the chain on colourings"
MAX_VERTICES = 64
MAX_ISLAND_VERTICES = 16  # a race is followed generation by generation
MAX_STATES = 8000  # with a conflict, after one insertion; enough for 11 vertices and 3 colours
MAX_WORK = 3 * MAX_STATES**2  # their squares, summed over the insertions
MAX_LISTED = 2**21  # colourings that are listed to find the states, times the colours
MAX_EA_COLOURS = 4  # it sums over all k! renamings
DENSE = 200  # states, up to which a sparse matrix is all overhead
Matrix: TypeAlias = Any  # dense or sparse


@dataclass(frozen=True, eq=False)
class _Stage:
    """The states after one insertion. Each row colours the vertices that have an edge by then."""

    adjacent: np.ndarray
    states: np.ndarray  # sorted
    proper: np.ndarray  # for each state
    arrivals: np.ndarray  # [proper state before, colours of the new vertices]: the state


def solve(graph: Graph, algorithm: Algorithm) -> tuple[float, float]:
    """(E[T], the probability of finishing)."""
    found = moments(graph, algorithm)
    return found.mean, found.success_probability


def moments(graph: Graph, algorithm: Algorithm) -> Exact:
    schemes = RLS, TAILORED, OFFSPRING, ISLANDS, EA, GENERIC_OFFSPRING
    algorithm.require(NAME, *schemes, colours=True, topology=True)
    if graph.n > MAX_VERTICES:
        raise OutOfReachError(f"{NAME} stops at {MAX_VERTICES} vertices")
    if graph.n > MAX_ISLAND_VERTICES and algorithm.islands > 1:
        raise OutOfReachError(f"{NAME} stops at {MAX_ISLAND_VERTICES} vertices for islands")
    if algorithm.scheme == EA and algorithm.colours > MAX_EA_COLOURS:
        raise OutOfReachError(f"{NAME} stops at {MAX_EA_COLOURS} colours for {algorithm.name}")
    mass = np.array([[1.0], [0.0], [0.0]])  # E[1], E[G] and E[G²], each within one state
    certain = True
    for stage in list(_stages(graph, algorithm)):  # all first, so that a refusal is quick
        ways = stage.arrivals.shape[1]
        arrived = np.zeros((len(stage.states), 3))
        np.add.at(arrived, stage.arrivals, mass.T[:, None] / ways)
        mass, sure = _repair(stage, arrived.T, graph.n, algorithm)
        certain &= sure
    success, first, second = mass.sum(axis=1).tolist()
    if not certain:
        return Exact(math.inf, math.inf, success)
    w = algorithm.width
    return Exact(w * (graph.m + first), w * w * max(second - first**2, 0.0), 1.0)


def generation(x: int, graph: Graph, algorithm: Algorithm) -> list[tuple[int, float]]:
    """What follows a 2-colouring with one conflict, on one island. Bit v is vertex v's colour."""
    algorithm.require("one generation", RLS, TAILORED, OFFSPRING, ISLANDS, GENERIC_OFFSPRING)
    adjacent = np.zeros((graph.n, graph.n))
    adjacent[*graph.edges.T] = 1
    state = x >> np.arange(graph.n)[None] & 1
    flips = _flips(state, adjacent + adjacent.T, graph.n, algorithm)[0].sum(axis=1).tolist()
    return [(x, 1 - sum(flips)), *((x ^ 1 << v, p) for v, p in enumerate(flips) if p)]


def _stages(graph: Graph, algorithm: Algorithm) -> Iterator[_Stage]:
    place: dict[int, int] = {}
    adjacent, colours, work = np.zeros((graph.n, graph.n)), algorithm.colours, 0
    weight = math.factorial(colours) / 6 if algorithm.scheme == EA else 1
    states, proper = np.empty((1, 0), np.int8), np.ones(1, bool)
    for edge in graph.edges.tolist():
        u, v = (place.setdefault(end, len(place)) for end in edge)
        adjacent[u, v] = adjacent[v, u] = 1
        fresh = itertools.product(range(colours), repeat=len(place) - states.shape[1])
        new = np.array(list(fresh), np.int8)
        _check_size(len(states) * len(new) * colours <= MAX_LISTED)
        rows = _renamed(np.hstack([states.repeat(len(new), 0), np.tile(new, (len(states), 1))]))
        was_proper, clash = proper.repeat(len(new)), rows[:, u] == rows[:, v]
        kept = np.flatnonzero(was_proper | ~clash)
        kept = kept[np.unique(_keys(rows[kept]), return_index=True)[1]]
        states, proper = rows[kept], (was_proper & ~clash)[kept]
        work += weight * (~proper).sum() ** 2
        _check_size((~proper).sum() <= MAX_STATES and work <= MAX_WORK)
        arrivals = np.searchsorted(_keys(states), _keys(rows[was_proper])).reshape(-1, len(new))
        yield _Stage(adjacent[: len(place), : len(place)].copy(), states, proper, arrivals)
        if not proper.any():
            return


def _check_size(fits: bool) -> None:
    if not fits:
        raise OutOfReachError(f"{NAME} has too many states on this graph")


def _renamed(rows: np.ndarray) -> np.ndarray:
    """With the colours numbered as they first appear."""
    first = np.full((len(rows), rows.max(initial=0) + 1), rows.shape[1])
    for v in reversed(range(rows.shape[1])):
        first[np.arange(len(rows)), rows[:, v]] = v
    return np.take_along_axis(first.argsort().argsort().astype(np.int8), rows, 1)


def _keys(rows: np.ndarray) -> np.ndarray:
    """Each row as one string, to be sorted and found."""
    return (rows + 1).view(f"S{rows.shape[1]}").ravel()


def _flips(states: np.ndarray, adjacent: np.ndarray, n: int, algorithm: Algorithm) -> np.ndarray:
    """[state, vertex, colour]: the chance that a generation ends with that flip accepted."""
    own = states[:, :, None] == np.arange(algorithm.colours)
    around = adjacent @ own
    at_vertex = (around * own).sum(axis=2, keepdims=True)
    conflicts = 1 - at_vertex + around  # of the child
    possible = ~own & (algorithm.generic | (at_vertex > 0))
    isolated = (n - len(adjacent)) * (algorithm.colours - 1) * algorithm.generic
    total = possible.sum(axis=(1, 2), keepdims=True) + isolated
    chances, no_better = np.zeros(own.shape), total
    for fitness in (0, 1):
        these = possible & (conflicts == fitness)
        equal = these.sum(axis=(1, 2), keepdims=True) + isolated * fitness
        worse = no_better - equal
        best = (no_better / total) ** algorithm.children - (worse / total) ** algorithm.children
        chances, no_better = chances + these * best / equal.clip(1), worse
    return chances


def _step(stage: _Stage, n: int, algorithm: Algorithm) -> Matrix:
    """One generation on one island, from each state with a conflict. Staying put is left out."""
    states, improper = stage.states, np.flatnonzero(~stage.proper)
    chances = _flips(states[improper], stage.adjacent, n, algorithm)
    parent, vertex, colour = chances.nonzero()
    children = states[improper[parent]]
    children[np.arange(len(parent)), vertex] = colour
    child = np.searchsorted(_keys(states), _keys(_renamed(children)))
    moved = child != improper[parent]
    entries = chances[parent, vertex, colour][moved], (parent[moved], child[moved])
    step = scipy.sparse.coo_array(entries, (len(improper), len(states)))
    return step.toarray() if len(states) <= DENSE else step.tocsr()


def _mutation(stage: _Stage, n: int, k: int) -> np.ndarray:
    """Likewise for the EA, which can go from any colouring to any other."""
    states, improper = stage.states, np.flatnonzero(~stage.proper)
    size = states.shape[1]
    by_agreement = (1 / n / (k - 1)) ** np.arange(size, -1, -1) * (1 - 1 / n) ** np.arange(size + 1)
    own = (states[:, :, None] == np.arange(k)).astype(np.float32)
    parents, step = own[improper].reshape(len(improper), -1), np.zeros((len(improper), len(states)))
    for names in itertools.permutations(range(k)):
        children = own[:, :, names].reshape(len(states), -1)
        step += by_agreement[(parents @ children.T).astype(np.int8)]
    step[np.arange(len(improper)), improper] = 0
    step /= scipy.special.factorial(k - 1 - states.max(axis=1))  # renamings of the unused colours
    return step


def _repair(
    stage: _Stage, mass: np.ndarray, n: int, algorithm: Algorithm
) -> tuple[np.ndarray, bool]:
    """(the mass on the proper colourings afterwards, whether the repair is sure to end)."""
    proper, start = stage.proper, mass[:, ~stage.proper]
    if not proper.any():
        return mass[:, proper], False
    if algorithm.scheme == EA:
        step = _mutation(stage, n, algorithm.colours)
        out = step[:, proper]
        visits, certain = _eliminated(step[:, ~proper], out.sum(axis=1)), True
    else:
        step = _step(stage, n, algorithm)
        inner, out = step[:, ~proper], step[:, proper]
        reached, hopeful = _closure(inner.T, start[0] > 0), _closure(inner, out.sum(axis=1) > 0)
        live, certain = reached & hopeful, bool(hopeful[reached].all())
        if not live.any():
            return mass[:, proper], certain
        start, out = start[:, live], out[live]
        leaving = _diagonal(step.sum(axis=1)[live], step) - inner[live][:, live]  # I − Q
        if algorithm.islands > 1:
            return mass[:, proper] + _race(leaving, out, start, algorithm), certain
        if scipy.sparse.issparse(leaving):
            visits = scipy.sparse.linalg.splu(leaving.T.tocsc(), "MMD_AT_PLUS_A").solve
        else:
            visits = functools.partial(np.linalg.solve, leaving.T)
    # With N = (I − Q)⁻¹, the sums of Qᵗ⁻¹, t·Qᵗ⁻¹ and t²·Qᵗ⁻¹ are N, N² and 2N³ − N².
    zeroth = visits(start[0])
    first = visits(start[1] + zeroth)
    second = visits(start[2] + 2 * first - zeroth)
    return mass[:, proper] + np.array([zeroth, first, second]) @ out, certain


def _eliminated(inner: np.ndarray, out: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """b ↦ b(I − Q)⁻¹, by eliminating half of the states at a time. Q's diagonal is not read.

    Nothing is subtracted, as in Grassmann, Taksar and Heyman's method: the EA has chances like n⁻³⁰.
    """
    if len(out) == 1:
        return lambda b: b / out
    half = len(out) // 2
    across = inner[:half, half:]
    first = _eliminated(inner[:half, :half], out[:half] + across.sum(axis=1))
    back = first(inner[half:, :half])
    second = _eliminated(inner[half:, half:] + back @ across, out[half:] + back @ out[:half])

    def visits(b: np.ndarray) -> np.ndarray:
        early = first(b[..., :half])
        late = second(b[..., half:] + early @ across)
        return np.concatenate([early + late @ back, late], axis=-1)

    return visits


def _diagonal(entries: np.ndarray, like: Matrix) -> Matrix:
    if scipy.sparse.issparse(like):
        return scipy.sparse.diags_array(entries, format="csr")
    return np.diag(entries)


def _race(leaving: Matrix, out: Matrix, start: np.ndarray, algorithm: Algorithm) -> np.ndarray:
    """The islands are independent, and the winner ends as one island does that finishes just then."""
    starts, islands = np.flatnonzero(start[0]), algorithm.islands
    identity = _diagonal(np.ones(leaving.shape[0]), leaving)
    where, inner, mass = identity[starts], identity - leaving, start[:, starts]
    alive, won, time = np.ones(len(starts)), np.zeros_like(start), 0
    exits, shares = out.sum(axis=1), np.arange(islands)[:, None]
    while mass[0] @ where.sum(axis=1) ** islands > 1e-15:
        before, alive, time = alive, alive - where @ exits, time + 1
        wins = (before**shares * alive ** shares[::-1]).sum(axis=0)
        won += _later(mass * wins, time, time**2) @ where
        where = where @ inner
    if (delays := algorithm.delays) is not None:
        won = _later(won, delays.mean(), (delays**2).mean())
    return won @ out


def _later(mass: np.ndarray, mean: float, square: float) -> np.ndarray:
    """After an independent wait with these two moments."""
    return np.array([[1, 0, 0], [mean, 1, 0], [square, 2 * mean, 1]]) @ mass


def _closure(step: Matrix, marked: np.ndarray) -> np.ndarray:
    """The states from which `step` leads to a marked one."""
    while ((grown := marked | (step @ marked > 0)) != marked).any():
        marked = grown
    return marked
