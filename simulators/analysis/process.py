"""The paper's process as a library: an insertion order, runtimes under it, and their exact law."""

import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from simulators.algorithms import ALGORITHMS
from simulators.analysis import request
from simulators.analysis.request import AnyGraph, Instance, Simulation
from simulators.option_names import ORDERS, check_choice
from simulators.routes import distribution, reduction


def insertion_order(
    graph: AnyGraph,
    order: str = "bfs",
    *,
    colours: int = 2,
    start: Hashable | None = None,
    order_seed: int = 0,
    two_mode: bool = False,
) -> list[tuple[Hashable, Hashable]]:
    """The edges in the order in which they arrive, by the vertices' own names.

    Args:
        graph: A networkx graph, a list of edges, a file, or a family such as "toroid:32".
        order: bfs, bfs-tree, dfs, dfs-scan, traversal, random, given or degeneracy.
        colours: With more than 2 the graph need not be bipartite. The order is the same.
        start: The name of the vertex at which a traversal begins; by default the first.
        order_seed: Fixes the one draw of the orders `traversal` and `random`.
        two_mode: The two ends of each listed edge are named separately, so (1, 1) is no loop.

    >>> insertion_order("cycle:4", "bfs")
    [(0, 1), (0, 3), (1, 2), (3, 2)]
    """
    _check(order, None, None, start, order_seed)
    instance = Instance.of(graph, start, two_mode, colours)
    name = instance.named.name
    return [(name(u), name(v)) for u, v in instance.ordered(order, order_seed).edges.tolist()]


def sample(
    graph: AnyGraph,
    *,
    order: str = "bfs",
    algorithm: str = "rls",
    lam: int | None = None,
    colours: int = 2,
    topology: AnyGraph | None = None,
    budget: int | None = None,
    runs: int = 1000,
    seed: int = 0,
    engine: str | None = None,
    start: Hashable | None = None,
    order_seed: int = 0,
    two_mode: bool = False,
    force: bool = False,
) -> np.ndarray:
    """The evaluations T of independent runs, as floats.

    A run that is shown to be stuck gives infinity. One that is unfinished gives the budget, as
    `Claim(budget=…)` expects, and with a warning if that budget was not asked for.

    Args:
        graph: A networkx graph, a list of edges, a file, or a family such as "toroid:32".
        order: bfs, bfs-tree, dfs, dfs-scan, traversal, random, given or degeneracy.
        algorithm: rls, tailored, offspring, islands, ea or generic-offspring.
        lam: λ; by default λ* for offspring and 3 for islands.
        colours: With more than 2 the graph need not be bipartite.
        topology: A graph, given like the first, whose vertices are the islands; by default complete.
        budget: The evaluations after which a run is unfinished. Runs that might otherwise never end
            have one by default.
        runs: How many.
        seed: Fixes the runs. All of them have the order that `insertion_order` gives.
        engine: `fast` samples the exact law; `literal` and `pseudocode` take every step. By default
            the first that knows the process.
        start: The name of the vertex at which a traversal begins; by default the first.
        order_seed: Fixes the one draw of the orders `traversal` and `random`.
        two_mode: The two ends of each listed edge are named separately, so (1, 1) is no loop.
        force: Simulate even if it would take over an hour.

    >>> times = sample("path:10", algorithm="tailored", runs=5000, seed=1)
    >>> times.shape, bool(29 < times.mean() < 34)  # the exact mean is 31.5
    ((5000,), True)
    """
    check_choice("algorithm", algorithm, ALGORITHMS)
    request.check_sampling(engine, runs, seed, budget)
    _check(order, algorithm, lam, start, order_seed)
    instance = Instance.of(graph, start, two_mode, colours, topology)
    ordered, chosen = instance.ordered(order, order_seed), instance.algorithm(algorithm, lam, order)
    used, _ = request.engine_for(chosen, engine)
    simulation = Simulation(ordered, instance.walks(ordered), order, chosen, used, budget)
    request.check_effort({simulation: int(runs)}, force, warnings.warn)
    times = simulation.run(int(runs), seed).evaluations
    unfinished = np.isfinite(times) & (times > simulation.budget)
    if budget is None and unfinished.any():
        warnings.warn(
            f"{unfinished.sum():,} of {runs:,} runs are unfinished at the default budget of "
            f"{simulation.budget:,} evaluations, and give that number; set budget=",
            stacklevel=2,
        )
    return np.where(unfinished, simulation.budget, times)


def cdf(
    graph: AnyGraph,
    times: ArrayLike,
    *,
    order: str = "bfs",
    algorithm: str = "rls",
    lam: int | None = None,
    start: Hashable | None = None,
    order_seed: int = 0,
    two_mode: bool = False,
) -> Any:
    """P(T ≤ t) for the runs of `sample`, to an absolute error of about 10⁻¹⁰.

    It is for the paper's four algorithms, with two colours.

    Args:
        graph: A bipartite networkx graph, list of edges, file, or family such as "toroid:32".
        times: A number of evaluations, or an array of them; the answer has the same shape. At
            infinity it is the chance of finishing.
        order: bfs, bfs-tree, dfs, dfs-scan, traversal, random, given or degeneracy.
        algorithm: rls, tailored, offspring or islands.
        lam: λ; by default λ* for offspring and 3 for islands.
        start: The name of the vertex at which a traversal begins; by default the first.
        order_seed: Fixes the one draw of the orders `traversal` and `random`.
        two_mode: The two ends of each listed edge are named separately, so (1, 1) is no loop.

    The work grows with the graph and with the latest time; a ValueError says so if it would take
    more than a few minutes.

    >>> cdf("path:2", [0, 1, 2]).round(9).tolist()  # one edge, which conflicts half the time
    [0.0, 0.5, 1.0]
    """
    check_choice("algorithm", algorithm, ALGORITHMS)
    try:
        asked = np.asarray(times, float)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"times must be a number or an array of numbers: {error}") from None
    if np.isnan(asked).any():
        raise ValueError("times must be numbers, and one is missing or NaN")
    _check(order, algorithm, lam, start, order_seed)
    instance = Instance.of(graph, start, two_mode)
    walks = reduction.walks(instance.ordered(order, order_seed))
    chances = distribution.cdf(walks, instance.algorithm(algorithm, lam, order), asked)
    return chances if asked.ndim else float(chances)


def _check(
    order: str, algorithm: str | None, lam: int | None, start: Hashable | None, order_seed: int
) -> None:
    check_choice("order", order, ORDERS)
    request.check_seed(order_seed)
    for warning in request.ignored(order, algorithm, lam, start):
        warnings.warn(warning, stacklevel=3)
