"""Shows that a run of RLS is stuck, with any number of colours, by trying all that it can reach.

A colouring is kept as its difference from the first one: each vertex gets a few bits of one word when
it first moves. So the size of the graph does not matter, but only how many vertices take part.
"""

import numpy as np

from simulators.compiled import kernel

MAX_STATES = 2**20


@kernel
def is_dead_end(
    start: np.ndarray,
    conflict: np.ndarray,
    graph: tuple[np.ndarray, np.ndarray, np.ndarray],
    colours: int,
    generic: bool,
    limit: int,
) -> bool:
    """True only if no accepted flips lead from `start`, with its one conflict, to a proper colouring.

    It gives up at `limit` colourings, or when the word is full.
    """
    offsets, degree, neighbours = graph
    bits = 1
    while 1 << bits < colours:
        bits += 1
    colour, slot, moved = start.copy(), np.full(len(start), -1, np.int8), [0][:0]
    queue, seen, head = [(0, conflict[0], conflict[1])], {0}, 0
    while head < len(queue):
        word, a, b = queue[head]
        head += 1
        for i, v in enumerate(moved):
            colour[v] = start[v] ^ (word >> bits * i & (1 << bits) - 1)
        for i in range(len(start) if generic else 2):
            v = i if generic else (a, b)[i]
            for new in range(colours if degree[v] else 0):
                conflicts, u, w = int(v != a and v != b), a, b
                for j in range(offsets[v], offsets[v] + degree[v]):
                    if colour[neighbours[j]] == new:
                        conflicts, u, w = conflicts + 1, v, np.int64(neighbours[j])
                if conflicts == 0:
                    return False
                if conflicts > 1 or new == colour[v]:
                    continue
                if slot[v] < 0:
                    slot[v] = len(moved)
                    moved.append(v)
                if bits * len(moved) > 63 or len(queue) > min(limit, MAX_STATES):
                    return False
                child = word ^ (new ^ colour[v]) << bits * slot[v]
                if child not in seen:
                    seen.add(child)
                    queue.append((child, u, w))
    return True
