"""Prints the literal engine's seconds for each evaluation, as JSON.

It runs as a script and uses only what the release has too, so that one text times both.
"""

import json
import time
from typing import Any

import numpy as np

from simulators.algorithms import Algorithm
from simulators.graphs.families import member
from simulators.routes import literal

CASES = {
    "tailored RLS, path of 1024 (every flip accepted)": ("path:1024", "tailored", 1),
    "tailored RLS, star of 1024 (half rejected)": ("star:1024", "tailored", 1),
    "generic RLS, path of 1024": ("path:1024", "rls", 1),
    "(1+2) RLS, path of 1024": ("path:1024", "offspring", 2),
    "three islands, path of 1024": ("path:1024", "islands", 3),
}


def seconds_each(source: str, algorithm: Algorithm, **options: Any) -> float:
    """From ever larger batches, until one takes 0.4 s. The first run compiles the kernel."""
    graph, rng = member(source).build(), np.random.default_rng(0)
    literal.run(member("path:3").build(), algorithm, 1, rng=rng)
    runs, seconds = 1, 0.0
    while seconds < 0.4:
        runs, start = 2 * runs, time.process_time()
        evaluations = literal.run(graph, algorithm, runs, rng=rng, **options).evaluations.sum()
        seconds = time.process_time() - start
    return seconds / evaluations


if __name__ == "__main__":
    times = {
        work: seconds_each(graph, Algorithm(a, lam)) for work, (graph, a, lam) in CASES.items()
    }
    print(json.dumps(times))
