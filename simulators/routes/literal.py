"""The paper's pseudocode, compiled: each flip is evaluated on a real colouring.

This is the evidence that the other methods model the paper, so it knows nothing of threads or walks.
An insertion adds at most one conflict and no accepted flip adds any, so one conflict is all there is
to keep.

With two colours, a draw of generic RLS is idle unless it hits an end of that conflict, which has
chance 2/n: any other vertex is rejected, or is isolated and so has a uniform colour either way. The
wait for each hit is geometric, and a run's waits are drawn together. `every_draw` takes the plain
loop instead. Every other algorithm always takes every draw.
"""

import functools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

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
)
from simulators.compiled import borrowing, kernel, merged
from simulators.graphs.graph import Graph
from simulators.routes.dead_ends import is_dead_end
from simulators.routes.outcomes import Runs

_PAUSE = 2**22  # evaluations, after which Python gets a turn and can hear Ctrl-C
_MOST_FLIPS = 16  # of the EA; the chance of more is below the 2⁻³⁹ that a draw resolves
_NONE = np.empty(0, np.int64)


class Inserted(NamedTuple):
    """The graph so far. Vertex v's neighbours are the `degree[v]` entries from `offsets[v]` on."""

    offsets: np.ndarray
    degree: np.ndarray
    neighbours: np.ndarray


class _Islands(NamedTuple):
    colour: np.ndarray  # [island, vertex]
    conflict: np.ndarray  # [island, end]
    # [0] counts the flips of this repair, and the rest lists the first ones. The EA lists those of
    # one child instead, each as 256·vertex + old colour.
    flipped: np.ndarray


class _Process(NamedTuple):
    colours: int
    children: int
    anywhere: bool  # whether a draw is among all vertices, and not the ends of the conflict
    flips: np.ndarray  # for the EA, 2³⁹·P(at most i vertices flip); otherwise empty
    delays: np.ndarray  # for each island; empty if there are none
    shuffled: bool
    allowed: int  # generations, by the budget


def require(algorithm: Algorithm) -> None:
    schemes = RLS, TAILORED, OFFSPRING, ISLANDS, EA, GENERIC_OFFSPRING
    algorithm.require("the literal engine", *schemes, colours=True, topology=True)


def run(
    graph: Graph,
    algorithm: Algorithm,
    runs: int,
    *,
    rng: np.random.Generator,
    budget: float = math.inf,
    every_draw: bool = False,
    shuffled: bool = False,
) -> Runs:
    """Insert the edges in the graph's order, or each run in a random one, and repair after each."""
    require(algorithm)
    n, copies, colours = graph.n, algorithm.islands, algorithm.colours
    offsets = np.zeros(n + 1, np.uint32)
    offsets[1:] = np.bincount(graph.edges.ravel(), minlength=n).cumsum()
    inserted = Inserted(offsets, np.empty(n, np.uint32), np.empty(2 * graph.m, np.uint32))
    islands = _Islands(
        np.empty((copies, n), np.int8), np.empty((copies, 2), np.int64), np.empty(n + 1, np.int64)
    )
    skipping = algorithm.scheme == RLS and colours == 2 and not every_draw
    rules = _Process(
        colours,
        algorithm.children,
        algorithm.generic and not skipping,
        _flip_counts(n) if algorithm.scheme == EA else _NONE,
        _NONE if algorithm.delays is None else algorithm.delays,
        shuffled,
        max(int(min(budget, 2**60)) // algorithm.width - graph.m, 0),
    )
    seeds, edges = rng.integers(2**64, size=runs, dtype=np.uint64), graph.edges
    generations, found = np.empty(runs), np.empty(n, np.int8)
    ends = np.zeros(runs, np.bool_)  # whether the run is shown to be stuck
    edges = edges.copy() if shuffled else edges
    for r, spent in _runs(edges, inserted, islands, rules, seeds, (generations, ends, found)):
        if spent:  # the search gets a share of the time that the repair has had
            limit = 1000 + spent * algorithm.width // (n + graph.m if algorithm.generic else 16)
            state = islands.colour[0], islands.conflict[0]
            ends[r] = is_dead_end(*state, inserted, colours, algorithm.generic, limit)
    work = algorithm.width * (runs * graph.m + generations.sum())
    if skipping:
        waiting = ~ends & (generations > 0)
        generations[waiting] += rng.negative_binomial(generations[waiting], 2 / max(n, 2))
    times = np.where(ends, np.inf, algorithm.width * (graph.m + generations))
    return Runs(times, found if (~ends & (times <= budget)).any() else None, work)


@functools.lru_cache
def _flip_counts(n: int) -> np.ndarray:
    at_most = scipy.special.bdtr(np.arange(min(n, _MOST_FLIPS)), n, 1 / max(n, 1))
    return np.append(at_most * 2**39, 2**39).astype(np.int64)


@merged
def _bits(seed: np.uint64) -> tuple[np.uint64, np.uint64]:
    """(next seed, 39 random bits) by SplitMix64.

    numpy's generators cost several times a whole evaluation when called from compiled code.
    """
    seed += np.uint64(0x9E3779B97F4A7C15)
    z = (seed ^ (seed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return seed, z >> np.uint64(25)


@merged
def draw(seed: np.uint64, n: int) -> tuple[np.uint64, np.uint64]:
    """(next seed, uniform integer below n) for n up to 2³²: ⌊n·bits/2³⁹⌋, biased by under n/2³⁹."""
    seed, bits = _bits(seed)
    if n <= 2**25:
        return seed, (bits * np.uint64(n)) >> np.uint64(39)
    high, low = bits >> np.uint64(7), bits & np.uint64(127)  # the product would overflow
    return seed, (high * np.uint64(n) + (low * np.uint64(n) >> np.uint64(7))) >> np.uint64(32)


@merged
def _other(seed: np.uint64, old: Any, colours: int) -> tuple[np.uint64, Any]:
    """(next seed, a uniformly chosen other colour)."""
    if colours == 2:
        return seed, old ^ 1
    seed, drawn = draw(seed, colours - 1)
    return seed, np.int64(drawn) + (np.int64(drawn) >= old)


@merged
def _evaluate(
    colour: np.ndarray, v: np.uint64, new: int, offset: np.uint64, graph: Inserted
) -> tuple[int, np.uint64, np.uint64]:
    """(v's conflicts in a new colour, counted up to 2; if there is one, its other end and its offset).

    The offset is handed on so that the next step need not wait to load it.
    """
    offsets, degree, neighbours = graph
    conflicts, other, its_offset, i = 0, np.uint64(0), np.uint64(0), offset
    while i < offset + degree[v] and conflicts < 2:
        w = neighbours[i]
        clash = colour[w] == new
        conflicts += clash
        other += np.uint64(clash) * w
        its_offset += np.uint64(clash) * offsets[w]
        i += np.uint64(1)
    return conflicts, other, its_offset


@merged
def _generic(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int, colours: int
) -> tuple[np.uint64, int, int]:
    """Up to `limit` generations of generic RLS, draw by draw: (seed, generations, winner or −1)."""
    colour, conflict = islands.colour[0], islands.conflict[0]
    for generation in range(1, limit + 1):
        seed, v = draw(seed, len(colour))
        seed, new = _other(seed, colour[v], colours)
        before = (v == conflict[0]) | (v == conflict[1])
        after, other, _ = _evaluate(colour, v, new, np.uint64(graph.offsets[v]), graph)
        if after <= before:
            colour[v] = new
            if after < before:
                return seed, generation, 0
            if after:
                conflict[0], conflict[1] = v, other
    return seed, limit, -1


@merged
def _tailored(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int, colours: int
) -> tuple[np.uint64, int, int]:
    """Likewise for tailored RLS, and for the draws of generic RLS that are not idle."""
    colour = islands.colour[0]
    a, b = np.uint64(islands.conflict[0, 0]), np.uint64(islands.conflict[0, 1])
    at_a, at_b = np.uint64(graph.offsets[a]), np.uint64(graph.offsets[b])
    old = np.int64(colour[a])  # of both ends
    for generation in range(1, limit + 1):
        seed, end = draw(seed, 2)
        seed, new = _other(seed, old, colours)
        v = a ^ (a ^ b) * end  # a or b; a branch would be unpredictable
        at_v = at_a ^ (at_a ^ at_b) * end
        conflicts, other, at_other = _evaluate(colour, v, new, at_v, graph)
        if conflicts <= 1:
            colour[v] = old = new
            if conflicts == 0:
                return seed, generation, 0
            a, at_a, b, at_b = v, at_v, other, at_other
    islands.conflict[0, 0], islands.conflict[0, 1] = a, b
    return seed, limit, -1


@merged
def _rls(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int, how: tuple[int, int, bool]
) -> tuple[np.uint64, int, int]:
    """Likewise for (1+λ) RLS on every island. Children are exchangeable, so the first best is fair."""
    colour, conflict, flipped = islands
    children, colours, anywhere = how
    if children * len(colour) == 1:
        if anywhere:
            return _generic(islands, graph, seed, limit, colours)
        return _tailored(islands, graph, seed, limit, colours)
    for generation in range(1, limit + 1):
        for k in range(len(colour)):
            fewest, best, its_colour, its_other = 2, np.uint64(0), 0, np.uint64(0)
            for _ in range(children):
                if anywhere:
                    seed, v = draw(seed, colour.shape[1])
                    elsewhere = (v != conflict[k, 0]) & (v != conflict[k, 1])
                else:
                    seed, end = draw(seed, 2)
                    v, elsewhere = np.uint64(conflict[k, end]), False
                seed, new = _other(seed, colour[k, v], colours)
                after, other, _ = _evaluate(colour[k], v, new, np.uint64(graph.offsets[v]), graph)
                if after + elsewhere < fewest:
                    fewest, best, its_colour = after + elsewhere, v, new
                    its_other = v if elsewhere else other
            if fewest <= 1:
                colour[k, best] = its_colour
                if its_other != best:
                    conflict[k, 0], conflict[k, 1] = best, its_other
                flipped[0] += 1
                if flipped[0] < len(flipped):
                    flipped[flipped[0]] = best
            if fewest == 0:
                return seed, generation, k
    return seed, limit, -1


@borrowing
def _ea(
    islands: _Islands, graph: Inserted, seed: np.uint64, limit: int, rules: _Process
) -> tuple[np.uint64, int, int]:
    """Likewise for the (1+1) EA. It draws how many vertices flip and which, and undoes a bad child."""
    colour, conflict, flipped = islands.colour[0], islands.conflict[0], islands.flipped
    for generation in range(1, limit + 1):
        seed, chance = _bits(seed)
        count = 0
        while np.int64(chance) >= rules.flips[count]:
            seed, v = draw(seed, len(colour))
            fresh = True
            for i in range(count):
                fresh &= flipped[i] >> 8 != np.int64(v)
            if fresh:
                flipped[count] = np.int64(v) << 8 | colour[v]
                seed, colour[v] = _other(seed, colour[v], rules.colours)
                count += 1
        a, b = conflict[0], conflict[1]
        conflicts = int(colour[a] == colour[b])
        for i in range(count):
            u = flipped[i] >> 8
            found, other, _ = _evaluate(colour, u, colour[u], np.uint64(graph.offsets[u]), graph)
            w = np.int64(other)
            if found and not (found == conflicts == 1 and (u, w) in ((a, b), (b, a))):
                conflicts, a, b = conflicts + found, u, w
            if conflicts > 1:
                break
        if conflicts == 0:
            return seed, generation, 0
        if conflicts == 1:
            conflict[0], conflict[1] = a, b
        else:
            for i in range(count):
                colour[flipped[i] >> 8] = flipped[i] & 255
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
    """Whether RLS can reach no proper 2-colouring any more. It never stops a run that could finish.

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
    rules: _Process,
    seeds: np.ndarray,
    results: tuple[np.ndarray, np.ndarray, np.ndarray],
) -> Iterator[tuple[int, int]]:
    """One run for each seed. Fills in its generations, whether it is stuck, and the last colouring.

    It yields (run, 0) now and then, since compiled code cannot be interrupted. With more colours it
    yields (run, generations of this repair) to ask whether that run is stuck.
    """
    offsets, degree, neighbours = graph
    colour, conflict, flipped = islands
    generations, ends, found = results
    children, colours, allowed, delays = rules.children, rules.colours, rules.allowed, rules.delays
    n, m, width, work = len(degree), len(edges), children * len(colour), 0
    # Patience keeps the test for being stuck a small part of the work.
    least_patience, pause = 8 * (n + m) + 1000 * (colours > 2), _PAUSE // width
    for r in range(len(seeds)):
        seed, time, winner = seeds[r], 0, 0
        for v in range(n):
            seed, drawn = draw(seed, colours)
            degree[v] = 0
            for k in range(len(colour)):
                colour[k, v] = drawn
        for i in range(m):
            if rules.shuffled:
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
            flipped[0], spent, patience = 0, 0, least_patience
            while True:
                limit = max(min(patience - spent, allowed + 1 - time, pause), 0)
                if len(rules.flips):
                    seed, used, winner = _ea(islands, graph, seed, limit, rules)
                elif colours == 2 and not rules.anywhere:  # with constants, the paper's own loops
                    seed, used, winner = _rls(islands, graph, seed, limit, (children, 2, False))
                else:
                    how = children, colours, rules.anywhere
                    seed, used, winner = _rls(islands, graph, seed, limit, how)
                spent, time, work = spent + used, time + used, work + width * used
                if work >= _PAUSE:
                    work = 0
                    yield r, 0
                if winner >= 0:
                    break
                if spent == patience or time > allowed:
                    patience *= 4
                    if len(rules.flips):
                        pass  # the EA can reach every colouring
                    elif colours == 2:
                        ends[r] = stuck(colour[0], graph)
                    else:
                        yield r, spent
                    if ends[r] or time > allowed:
                        break
            if winner < 0:
                break
            if len(colour) > 1:
                _migrate(islands, winner)
                work += len(colour) * flipped[0]
                if len(delays):  # islands are exchangeable, so the winner's place is uniform
                    seed, place = draw(seed, len(delays))
                    time += delays[place]
        generations[r], work = time, work + len(colour) * n + m
        if winner >= 0:
            for v in range(n):
                found[v] = colour[0, v]
        if work >= _PAUSE:
            work = 0
            yield r, 0
