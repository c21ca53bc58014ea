"""How long each algorithm takes on one graph, and how far that is from the paper's bounds."""

import math
import warnings
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from simulators.algorithms import IN_THE_PAPER, OutOfReachError
from simulators.analysis import bounds, effort, request
from simulators.analysis.estimates import summarise
from simulators.analysis.findings import GraphFindings, GraphRow
from simulators.analysis.request import AnyGraph, Instance, Simulation, Warn
from simulators.analysis.tables import full_table
from simulators.analysis.thread_law import law
from simulators.graphs.threads import thread_sum
from simulators.option_names import BREADTH_FIRST, ORDERS, WITHOUT_START, check_choice
from simulators.routes import all_colourings, exact
from simulators.routes.outcomes import Exact, Runs


@dataclass(frozen=True)
class Analysis(GraphFindings):
    """What `analyse` finds on one graph. It prints as a table, and `as_dict()` gives JSON.

    Args:
        n, m, components: The graph's size.
        diameter, longest_path: Each has a `value`, which is an upper bound unless it is `exact`.
        thread_sum: S = n + Σc², over the threads' numbers c of vertices of degree 2.
        start, engine, seed, colours: As they were used.
        rows: One for each order and algorithm, with `exact`, `simulated` and `bound`. If no method
            reaches, `exact` is None and `out_of_reach` says why.
        notes: How the graph was read, and which options had no effect.
        colouring: {vertex: colour from 0}, if an engine that takes the steps finished a run.

    >>> found = analyse("cycle:6", runs=0)
    >>> found.n, found.diameter.value, len(found.rows)
    (6, 3, 8)
    """

    def __str__(self) -> str:
        return full_table(self)


def _warn_the_caller(text: str) -> None:
    """Python shows a warning once for each line that it names, so that line must be the user's."""
    warnings.warn(text, stacklevel=3)


def analyse(
    graph: AnyGraph,
    *,
    order: str | None = None,
    algorithm: str | None = None,
    lam: int | None = None,
    colours: int = 2,
    topology: AnyGraph | None = None,
    budget: int | None = None,
    engine: str | None = None,
    runs: int | None = None,
    seed: int = 0,
    start: Hashable | None = None,
    two_mode: bool = False,
    force: bool = False,
    warn: Warn = _warn_the_caller,
) -> Analysis:
    """Exact and simulated runtimes on one graph, beside the paper's bounds.

    Args:
        graph: A networkx graph, a list of edges, a file, or a family such as "toroid:32".
        order: bfs, bfs-tree, dfs, dfs-scan, traversal, random, given or degeneracy; by default bfs
            and dfs.
        algorithm: rls, tailored, offspring, islands, ea or generic-offspring; by default the first
            four, which are the paper's.
        lam: λ; by default λ* for offspring and 3 for islands.
        colours: With more than 2 the graph need not be bipartite.
        topology: A graph, given like the first, whose vertices are the islands; by default complete.
        budget: The evaluations after which a run is unfinished. Runs that might otherwise never end
            have one by default.
        engine: `fast`, `literal` or `pseudocode`; by default the first that knows the process. The
            last two take every step, and also give a colouring.
        runs: For each row; by default up to 1000, fewer on large graphs. 0 simulates nothing.
        seed: Fixes the runs, and the order if it is random.
        start: The name of the vertex at which traversals begin.
        two_mode: The two ends of each listed edge are named separately, so (1, 1) is no loop.
        force: Simulate even if it would take over an hour.
        warn: Is told of an option that has no effect, and before a long simulation starts.

    Raises:
        NotBipartiteError: At a loop, or with two colours at an odd cycle. It is a ValueError.
        ValueError: At other bad input.

    >>> (row,) = analyse("path:10", order="bfs", algorithm="rls").rows
    >>> row.exact.mean, row.bound.result
    (121.5, 'Theorem 7')
    """
    if order is not None:
        check_choice("order", order, ORDERS)
    request.check_sampling(engine, 0 if runs is None else runs, seed, budget)
    ignored = request.ignored(order, algorithm, lam, start)
    instance = Instance.of(graph, start, two_mode, colours, topology)
    ignored += instance.topology_notes
    for warning in ignored:
        warn(warning)

    simulations = []
    for order_name in [str(order)] if order else ["bfs", "dfs"]:
        ordered = instance.ordered(order_name, seed)
        walks = instance.walks(ordered)
        for name in [str(algorithm)] if algorithm else IN_THE_PAPER:
            chosen = instance.algorithm(name, lam, order_name, alone=bool(algorithm))
            used, slower = request.engine_for(chosen, engine)
            simulations.append(Simulation(ordered, walks, order_name, chosen, used, budget))
    counts = {
        s: effort.default_runs(s.seconds, s.algorithm) if runs is None else int(runs)
        for s in simulations
    }
    request.check_effort(counts, force, warn)

    named, rows, found = instance.named, [], None
    threads = thread_sum(named.graph)
    for simulation, count in counts.items():
        made = simulation.run(count, seed) if count else Runs(np.empty(0))
        unused = slower if count else []
        if runs is None and not count:
            wait = effort.in_words(simulation.seconds)
            unused = [*slower, f"the {used} engine may take {wait} for a run; --runs asks for some"]
        rows.append(_row(simulation, made.evaluations, instance, threads, unused))
        if found is None and made.colouring is not None:
            found = {named.name(v): colour for v, colour in enumerate(made.colouring.tolist())}
    return Analysis(
        n=named.graph.n,
        m=named.graph.m,
        components=named.graph.components,
        diameter=instance.diameter,
        longest_path=instance.longest_path,
        start=named.label(instance.start) if named.graph.n else None,
        engine=used,
        seed=int(seed),
        rows=tuple(rows),
        notes=(*named.notes, *ignored),
        colouring=found,
        thread_sum=threads,
        colours=instance.colours,
    )


def _solved(simulation: Simulation) -> tuple[Exact | None, int | None, list[str]]:
    """(the exact values, the traps if they are from the walks, the methods that did not reach)."""
    walks, algorithm, reasons = simulation.walks, simulation.algorithm, []
    try:
        exact.require(algorithm)
        assert walks  # with two colours
        return exact.solve(walks, algorithm), int(walks.traps), []
    except OutOfReachError as error:
        reasons.append(str(error))
    try:
        return all_colourings.moments(simulation.graph, algorithm), None, reasons
    except OutOfReachError as error:
        return None, None, [*reasons, str(error)]


def _row(
    simulation: Simulation, times: np.ndarray, instance: Instance, threads: int, unused: list[str]
) -> GraphRow:
    graph, order, algorithm = simulation.graph, simulation.order, simulation.algorithm
    traversal = order not in WITHOUT_START or (order != "random" and bounds.is_traversal(graph))
    covered, length = traversal and algorithm.in_the_paper, instance.length(order)
    bound = bounds.bound(algorithm, graph.n, graph.m, length, bfs=order in BREADTH_FIRST)
    solved, traps, reasons = _solved(simulation)
    return GraphRow(
        order=order,
        algorithm=algorithm.name,
        lam=algorithm.width,
        traversal=traversal,
        traps=traps,
        exact=solved,
        simulated=summarise(times, solved, algorithm.width * graph.m, simulation.budget),
        bound=bound if covered else None,
        law=law(algorithm, order, graph, threads) if covered else None,
        budget=int(simulation.budget) if simulation.budget < math.inf else None,
        delay=0.0 if algorithm.delays is None else float(algorithm.delays.mean()),
        out_of_reach=(*reasons, *unused),
    )
