"""The smallest graphs on which BFS gets stuck with three colours, and a stuck run on each."""

import itertools
from collections.abc import Sequence

from boundcheck.declaring.paper import Frame, Storyboard
from simulators.algorithms import Algorithm
from simulators.routes import pseudocode

# In the order of `bfs` from vertex 0, with sorted neighbours.
SMALLEST = {
    algorithm: [(int(edge[0]), int(edge[1])) for edge in edges.split()]
    for algorithm, edges in {
        "tailored": "01 02 04 06 16 26 43 45 46",
        "rls": "02 04 06 21 25 27 43 45 46 47 67 15 53 57",
    }.items()
}
PATIENCE = 500  # generations; the tests show that the runs that last so long here are stuck


def stuck_run(algorithm: str, n: int) -> tuple[int, list[tuple[int, ...]]]:
    """(seed, the colourings from the last edge on) of the first run that does not repair that edge."""
    edges = SMALLEST[algorithm]
    for seed in range(1000):
        history = pseudocode.history(n, edges, seed, PATIENCE, Algorithm(algorithm, colours=3))
        last = [colour for inserted, colour in history if inserted == len(edges)]
        if len(last) > PATIENCE:
            return seed, last
    raise AssertionError("no run gets stuck")


def _storyboard(
    algorithm: str, who: str, positions: Sequence[tuple[float, float]], captions: Sequence[str]
) -> Storyboard:
    edges, (seed, colourings) = SMALLEST[algorithm], stuck_run(algorithm, len(positions))
    moves = itertools.groupby(colourings, lambda x: [(u, v) for u, v in edges if x[u] == x[v]])
    frames = [
        Frame(caption, edges=edges, marked=conflicts, colours=next(alike))
        for caption, (conflicts, alike) in zip(captions, moves, strict=False)
    ]
    return Storyboard(
        f"With three colours, BFS traps {who} RLS on {len(positions)} vertices",
        positions,
        frames,
        note=f"A run with seed {seed}, from the last edge on. The graph has a proper 3-colouring.",
        beyond=True,
    )


def stuck() -> list[Storyboard]:
    tailored = _storyboard(
        "tailored",
        "tailored",
        [(0, 0.6), (-0.6, 0), (-1.3, 0), (1.7, 0.5), (1, 0), (1.7, -0.5), (0, -0.6)],
        [
            "The last edge closes a triangle, and conflicts.",
            "Each corner has two neighbours in the colour that the triangle lacks.",
            "Those are never in a conflict, so it circles for ever.",
        ],
    )
    generic = _storyboard(
        "rls",
        "generic",
        [(-2.2, 0), (1.7, 1), (0, 1), (1.7, -1), (0, -1), (1.2, 0), (-1, -0.1), (0, 0)],
        [
            "The last edge conflicts.",
            "The conflict moves, and generic RLS may flip any vertex.",
            "But no sequence of accepted flips leads to a proper colouring.",
        ],
    )
    return [tailored, generic]
