"""The paper's pseudocode, compiled: each flip is evaluated on a real colouring.

This is the evidence that the other methods model the paper, so it knows nothing of threads or walks.
An insertion adds at most one conflict and no accepted flip adds any, so one conflict is all there is
to keep.

A draw of generic RLS is idle unless it hits an end of that conflict, which has chance 2/n: any other
vertex is rejected, or is isolated and so has a uniform colour either way. The wait for each hit is
geometric, and a run's waits are drawn together. `every_draw` takes the plain loop instead.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulators.algorithms import ISLANDS, OFFSPRING, RLS, TAILORED, Algorithm
from simulators.compiled import borrowing, inlined, kernel
from simulators.graphs.graph import Graph

_PAUSE = 2**22  # evaluations, after which Python gets a turn and can hear Ctrl-C


@dataclass(frozen=True, eq=False)
class Finished:
    evaluations: np.ndarray  # of each run; infinite for one that got stuck
    colouring: np.ndarray | None  # from the last run that finished


class Inserted(NamedTuple):
    """The graph so far. Vertex v's neighbours are the `degree[v]` entries from `offsets[v]` on."""

    offsets: np.ndarray
    degree: np.ndarray
    neighbours: np.ndarray


class _Islands(NamedTuple):
    colour: np.ndarray  # [island, vertex]
    conflict: np.ndarray  # [island, end]
    flipped: np.ndarray  # [0] counts the flips of this repair, and the rest lists the first ones


def run(
    graph: Graph,
    algorithm: Algorithm,
    runs: int,
    *,
    rng: np.random.Generator,
    every_draw: bool = False,
    shuffled: bool = False,
) -> Finished:
    """Insert the edges in the graph's order, or each run in a random one, and repair after each."""
    algorithm.require("the literal engine", RLS, TAILORED, OFFSPRING, ISLANDS)
    n, copies = graph.n, algorithm.islands
    offsets = np.zeros(n + 1, np.uint32)
    offsets[1:] = np.bincount(graph.edges.ravel(), minlength=n).cumsum()
    inserted = Inserted(offsets, np.empty(n, np.uint32), np.empty(2 * graph.m, np.uint32))
    islands = _Islands(
        np.empty((copies, n), np.int8), np.empty((copies, 2), np.int64), np.empty(n + 1, np.int64)
    )
    seeds, plain = rng.integers(2**64, size=runs, dtype=np.uint64), algorithm.generic and every_draw
    generations, found = np.empty(runs), np.empty(n, np.int8)
    edges, rules = (
        graph.edges.copy() if shuffled else graph.edges,
        (plain, algorithm.children, shuffled),
    )
    for _ in _runs(edges, inserted, islands, rules, seeds, generations, found):
        pass
    finished = np.isfinite(generations)
    if algorithm.generic and not plain:
        waiting = finished & (generations > 0)
        generations[waiting] += rng.negative_binomial(generations[waiting], 2 / max(n, 2))
    return Finished(algorithm.width * (graph.m + generations), found if finished.any() else None)


@inlined
def _bits(seed: np.uint64) -> tuple[np.uint64, np.uint64]:
    """(next seed, 39 random bits) by SplitMix64.

    numpy's generators cost several times a whole evaluation when called from compiled code.
    """
    seed += np.uint64(0x9E3779B97F4A7C15)
    z = (seed ^ (seed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return seed, z >> np.uint64(25)


@inlined
def draw(seed: np.uint64, n: int) -> tuple[np.uint64, np.uint64]:
    """(next seed, uniform integer below n) for n up to 2³²: ⌊n·bits/2³⁹⌋, biased by under n/2³⁹."""
    seed, bits = _bits(seed)
    if n <= 2**25:
        return seed, (bits * np.uint64(n)) >> np.uint64(39)
    high, low = bits >> np.uint64(7), bits & np.uint64(127)  # the product would overflow
    return seed, (high * np.uint64(n) + (low * np.uint64(n) >> np.uint64(7))) >> np.uint64(32)


@inlined
def _evaluate(
    colour: np.ndarray, v: np.uint64, offset: np.uint64, graph: Inserted
) -> tuple[int, np.uint64, np.uint64]:
    """(v's conflicts if it flips, counted up to 2; if there is one, its other end and its offset).

    The offset is handed on so that the next step need not wait to load it.
    """
    offsets, degree, neighbours = graph
    conflicts, other, its_offset, i = 0, np.uint64(0), np.uint64(0), offset
    while i < offset + degree[v] and conflicts < 2:
        w = neighbours[i]
        differs = colour[w] != colour[v]
        conflicts += differs
        other += np.uint64(differs) * w
        its_offset += np.uint64(differs) * offsets[w]
        i += np.uint64(1)
    return conflicts, other, its_offset


@borrowing
def _generic(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int
) -> tuple[np.uint64, int, int]:
    """Up to `limit` generations of generic RLS, draw by draw: (seed, generations, winner or −1)."""
    colour, conflict = islands.colour[0], islands.conflict[0]
    for generation in range(1, limit + 1):
        seed, v = draw(seed, len(colour))
        before = (v == conflict[0]) | (v == conflict[1])
        after, other, _ = _evaluate(colour, v, np.uint64(graph.offsets[v]), graph)
        if after <= before:
            colour[v] ^= 1
            if after < before:
                return seed, generation, 0
            if after:
                conflict[0], conflict[1] = v, other
    return seed, limit, -1


@borrowing
def _tailored(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int
) -> tuple[np.uint64, int, int]:
    """Likewise for tailored RLS, and for the draws of generic RLS that are not idle."""
    colour = islands.colour[0]
    a, b = np.uint64(islands.conflict[0, 0]), np.uint64(islands.conflict[0, 1])
    at_a, at_b = np.uint64(graph.offsets[a]), np.uint64(graph.offsets[b])
    for generation in range(1, limit + 1):
        seed, end = draw(seed, 2)
        v = a ^ (a ^ b) * end  # a or b; a branch would be unpredictable
        at_v = at_a ^ (at_a ^ at_b) * end
        conflicts, other, at_other = _evaluate(colour, v, at_v, graph)
        if conflicts <= 1:
            colour[v] ^= 1
            if conflicts == 0:
                return seed, generation, 0
            a, at_a, b, at_b = v, at_v, other, at_other
    islands.conflict[0, 0], islands.conflict[0, 1] = a, b
    return seed, limit, -1


@borrowing
def _population(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int, children: int
) -> tuple[np.uint64, int, int]:
    """Likewise for tailored (1+λ) RLS on every island."""
    colour, conflict, flipped = islands
    for generation in range(1, limit + 1):
        for k in range(len(colour)):
            fewest, best, its_other = 2, np.uint64(0), np.uint64(0)
            for _ in range(children):  # children are exchangeable, so the first best is a fair pick
                seed, end = draw(seed, 2)
                v = np.uint64(conflict[k, end])
                after, other, _ = _evaluate(colour[k], v, np.uint64(graph.offsets[v]), graph)
                if after < fewest:
                    fewest, best, its_other = after, v, other
            if fewest <= 1:
                colour[k, best] ^= 1
                conflict[k, 0], conflict[k, 1] = best, its_other
                flipped[0] += 1
                if flipped[0] < len(flipped):
                    flipped[flipped[0]] = best
            if fewest == 0:
                return seed, generation, k
    return seed, limit, -1


@borrowing
def _migrate(islands: _Islands, winner: int) -> None:
    """The islands differ only where one of them has flipped."""
    colour, _, flipped = islands
    listed = flipped[0] < len(flipped)
    for i in range(flipped[0] if listed else colour.shape[1]):
        v = flipped[i + 1] if listed else i
        for k in range(len(colour)):
            colour[k, v] = colour[winner, v]


@kernel
def stuck(colour: np.ndarray, graph: Inserted) -> bool:
    """Whether no proper colouring can be reached any more. It never stops a run that could finish.

    A vertex can only ever flip if at least half its edges can ever conflict, and an edge can only
    conflict if it does now or one of its ends can flip. If two vertices that can never flip have
    colours that no proper colouring gives them, the run is stuck. With one conflict this finds every
    stuck run; with many it may not.
    """
    offsets, degree, neighbours = graph
    n = len(degree)
    possible, movable = np.zeros(n, np.int64), np.zeros(n, np.bool_)
    stack, top = np.empty(n, np.int64), 0
    for v in range(n):
        for w in neighbours[offsets[v] : offsets[v] + degree[v]]:
            possible[v] += colour[w] == colour[v]
        if 2 * possible[v] >= degree[v]:
            movable[v], stack[top] = True, v
            top += 1
    while top:
        top -= 1
        v = stack[top]
        for w in neighbours[offsets[v] : offsets[v] + degree[v]]:
            possible[w] += colour[w] != colour[v]
            if not movable[w] and 2 * possible[w] >= degree[w]:
                movable[w], stack[top] = True, w
                top += 1
    proper = np.full(n, -1, np.int32)
    for root in range(n):
        if not movable[root] and proper[root] < 0:
            proper[root], stack[0], top = colour[root], root, 1
            while top:
                top -= 1
                v = stack[top]
                if not movable[v] and proper[v] != colour[v]:
                    return True
                for w in neighbours[offsets[v] : offsets[v] + degree[v]]:
                    if proper[w] < 0:
                        proper[w], stack[top] = 1 - proper[v], w
                        top += 1
    return False


@kernel
def _runs(
    edges: np.ndarray,
    graph: Inserted,
    islands: _Islands,
    rules: tuple[bool, int, bool],
    seeds: np.ndarray,
    generations: np.ndarray,
    found: np.ndarray,
) -> Iterator[int]:
    """One run for each seed. Fills in its repair `generations`, and the last colouring `found`.

    It yields now and then, since compiled code cannot be interrupted.
    """
    offsets, degree, neighbours = graph
    colour, conflict, flipped = islands
    plain, children, shuffled = rules
    n, m, width, work = len(degree), len(edges), children * len(colour), 0
    for r in range(len(seeds)):
        seed, time = seeds[r], 0.0
        for v in range(n):
            seed, bit = draw(seed, 2)
            degree[v] = 0
            for k in range(len(colour)):
                colour[k, v] = bit
        for i in range(m):
            if shuffled:
                seed, later = draw(seed, m - i)
                j = i + np.int64(later)
                for side in range(2):
                    edges[i, side], edges[j, side] = edges[j, side], edges[i, side]
            u, v = edges[i, 0], edges[i, 1]
            neighbours[offsets[u] + degree[u]], neighbours[offsets[v] + degree[v]] = v, u
            degree[u] += 1
            degree[v] += 1
            if colour[0, u] != colour[0, v]:
                continue
            for k in range(len(colour)):
                conflict[k, 0], conflict[k, 1] = u, v
            flipped[0], winner, spent = 0, -1, 0
            patience = 8 * (n + m)  # keeps the test for being stuck a small part of the work
            while winner < 0:
                limit = min(patience - spent, _PAUSE // width)
                if plain:
                    seed, used, winner = _generic(islands, graph, seed, limit)
                elif width == 1:
                    seed, used, winner = _tailored(islands, graph, seed, limit)
                else:
                    seed, used, winner = _population(islands, graph, seed, limit, children)
                spent, work = spent + used, work + width * used
                if work >= _PAUSE:
                    work = 0
                    yield r
                if winner < 0 and spent == patience:
                    if stuck(colour[0], graph):
                        break
                    patience *= 4
            time += spent if winner >= 0 else math.inf
            if winner < 0:
                break
            if len(colour) > 1:
                _migrate(islands, winner)
                work += len(colour) * flipped[0]
        generations[r], work = time, work + len(colour) * n + m
        if time < math.inf:
            for v in range(n):
                found[v] = colour[0, v]
        if work >= _PAUSE:
            work = 0
            yield r
