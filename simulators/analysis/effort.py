"""How long a simulation will take, roughly, before it starts.

The rates are fixed and not measured on the spot, so that a seed gives one result on any machine.
"""

import dataclasses
import math
from collections.abc import Callable

from simulators.algorithms import IN_CONFLICT, RLS, Algorithm
from simulators.graphs.graph import Graph
from simulators.routes import exact
from simulators.routes.outcomes import Runs
from simulators.routes.reduction import Walks

MAX_BUDGET = 10**15  # evaluations are still whole numbers as floats
MAX_RUNS = 10_000_000
DEFAULT_RUNS = 1000
WARN_SECONDS = 30
REFUSE_SECONDS = 3600
MAX_ISLAND_VERTICES = 250_000_000  # λ·n; `literal` keeps a byte for each
_SECONDS_PER_ROW = 0.25
_PILOT_RUNS, _PILOT_SECONDS = 30, 2


def seconds_per_run(
    walks: Walks, algorithm: Algorithm, engine: str, budget: float = math.inf
) -> float:
    islands = algorithm.islands
    if engine == "fast":
        return 1e-7 + len(walks.length) * (4e-8 + 2e-8 * islands)
    # A run that gets stuck stops early, so one that passes every trap is the longest.
    stepped = Algorithm("tailored") if algorithm.scheme == RLS else algorithm  # it skips idle draws
    evaluations = exact.solve(dataclasses.replace(walks, traps=0), stepped).mean
    evaluations = min(evaluations, budget + algorithm.width * walks.m)
    return 1e-7 + 1e-8 * (evaluations + islands * walks.n) + 2e-9 * islands**2 * walks.n


def piloted(run: Callable[[float], Runs], graph: Graph, engine: str, budget: float) -> float:
    """Seconds for each run, from the evaluations of a few calls of `run(budget)`.

    A run that outlasts the pilot is taken to use up its whole budget.
    """
    rate = 2e-8 if engine == "literal" else 2e-6 + 5e-8 * graph.n
    cut, seconds = min(budget, _PILOT_SECONDS / rate), list[float]()
    while len(seconds) < _PILOT_RUNS and sum(seconds) < _SECONDS_PER_ROW / 2:
        found = run(cut)
        work = max(found.work, budget) if cut < found.evaluations[0] < math.inf else found.work
        seconds.append(rate * (1 + graph.n + work))
    return sum(seconds) / len(seconds)


def default_budget(graph: Graph, algorithm: Algorithm) -> int:
    """A power of ten, well above the time on a path with two colours while that is below 10⁹."""
    on_a_path = algorithm.width * graph.n ** (2 if algorithm.scheme.picks == IN_CONFLICT else 3)
    delay = 0 if algorithm.delays is None else int(algorithm.delays.max())
    enough = max(min(10 * on_a_path, 10**9), (10 + delay) * algorithm.width * graph.m, 10**6)
    return min(10 ** len(str(enough - 1)), MAX_BUDGET)


def default_runs(seconds: float, algorithm: Algorithm) -> int:
    """As many as fit in a moment, rounded down to one digit; at least one.

    Beyond the paper they get longer, as they may be all that there is, but are left out if one
    alone would hold up the exact values.
    """
    if seconds > WARN_SECONDS and not algorithm.in_the_paper:
        return 0
    moment = _SECONDS_PER_ROW if algorithm.in_the_paper else _PILOT_SECONDS
    runs = min(max(int(moment / seconds), 1), DEFAULT_RUNS)
    return runs - runs % 10 ** (len(str(runs)) - 1)


def in_words(seconds: float) -> str:
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} seconds"
