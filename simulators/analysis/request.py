"""What a user asks for, checked and made concrete: the graph, its order, λ and the runs."""

import itertools
import math
import numbers
import os
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from simulators.algorithms import (
    ALGORITHMS,
    EA,
    MAX_COLOURS,
    MAX_LAMBDA,
    Algorithm,
    OutOfReachError,
    lambda_star,
    whole,
)
from simulators.analysis import bounds, effort
from simulators.analysis.oddcycle import require_colourable
from simulators.files import objects
from simulators.files.named import NamedGraph
from simulators.files.reading import read
from simulators.graphs import lengths
from simulators.graphs.graph import Graph
from simulators.graphs.lengths import Length
from simulators.graphs.orders import in_order
from simulators.option_names import BREADTH_FIRST, ENGINES, ORDERS, WITHOUT_START, check_choice
from simulators.routes import fast, literal, pseudocode, reduction
from simulators.routes.outcomes import Runs
from simulators.routes.reduction import Walks

AnyGraph: TypeAlias = nx.Graph | Iterable[Any] | NamedGraph | str | os.PathLike[str]
Warn = Callable[[str], object]
_ENGINES = dict(zip(ENGINES, (fast, literal, pseudocode), strict=True))


def check_seed(seed: object) -> None:
    if not isinstance(seed, numbers.Integral) or int(seed) < 0:
        raise ValueError(f"the seed must be a whole number of at least 0, not {seed!r}")


def check_sampling(engine: object, runs: object, seed: object, budget: object) -> None:
    if engine is not None:
        check_choice("engine", engine, ENGINES)
    if budget is not None:
        whole("the budget", budget, 1, effort.MAX_BUDGET)
    if not (isinstance(runs, numbers.Integral) and 0 <= int(runs) <= effort.MAX_RUNS):
        raise ValueError(f"runs must be a whole number from 0 to {effort.MAX_RUNS:,}, not {runs!r}")
    check_seed(seed)


def ignored(order: str | None, algorithm: str | None, lam: int | None, start: object) -> list[str]:
    """A warning for each option that has no effect. Raises at a bad algorithm or λ."""
    warnings = []
    asked = Algorithm("offspring" if algorithm is None else algorithm, 1 if lam is None else lam)
    if asked.width < asked.lam:
        warnings.append(f"λ has no effect on {algorithm}")
    if start is not None and order in WITHOUT_START:
        warnings.append(f"the start vertex has no effect on the order {order}")
    return warnings


def engine_for(algorithm: Algorithm, asked: str | None) -> tuple[str, list[str]]:
    """(the engine that is asked for or else the fastest that reaches, why no faster one does)."""
    reasons = []
    for engine in [str(asked)] if asked else ENGINES:
        try:
            _ENGINES[engine].require(algorithm)
        except OutOfReachError as error:
            reasons.append(str(error))
        else:
            return engine, reasons
    raise OutOfReachError(reasons[-1] + ("; leave the engine out" if asked else ""))


def read_topology(source: AnyGraph) -> NamedGraph:
    """Its vertices are the islands."""
    try:
        named = _named(source, False)
    except (OSError, ValueError) as error:
        raise ValueError(f"the topology: {error}") from None
    whole("the number of islands in the topology", named.graph.n, 1, MAX_LAMBDA)
    return named


@dataclass(frozen=True, eq=False)
class Instance:
    """A graph, the vertex at which its traversals begin, and what all algorithms on it share."""

    named: NamedGraph
    start: int
    colours: int
    topology: NamedGraph | None

    @classmethod
    def of(
        cls,
        graph: AnyGraph,
        start: Hashable | None,
        two_mode: bool,
        colours: int = 2,
        topology: AnyGraph | None = None,
    ) -> "Instance":
        colours = whole("colours", colours, 2, MAX_COLOURS)
        islands = None if topology is None else read_topology(topology)
        named = _named(graph, two_mode)
        require_colourable(named, colours)
        return cls(named, 0 if start is None else named.vertex(start), colours, islands)

    @property
    def topology_notes(self) -> list[str]:
        return [f"the topology: {note}" for note in self.topology.notes] if self.topology else []

    @cached_property
    def diameter(self) -> Length:
        formulas = self.named.formulas
        return Length(formulas[0]) if formulas else lengths.diameter(self.named.graph)

    @cached_property
    def longest_path(self) -> Length:
        formulas = self.named.formulas
        return Length(formulas[1]) if formulas else lengths.longest_path(self.named.graph)

    def length(self, order: str) -> Length:
        """Theorem 9's L."""
        return self.diameter if order in BREADTH_FIRST else self.longest_path

    def ordered(self, order: str, seed: int) -> Graph:
        rng = np.random.default_rng([int(seed), ORDERS.index(order)])
        return in_order(self.named.graph, order, start=self.start, rng=rng)

    def algorithm(self, name: str, lam: int | None, order: str, *, alone: bool = True) -> Algorithm:
        """By default with λ* offspring, or three islands. Of several, only islands get the topology."""
        graph, scheme = self.named.graph, ALGORITHMS[name]
        topology = self.topology.graph if self.topology and (alone or scheme.islands) else None
        if lam is None and scheme.offspring:
            lam = lambda_star(self.length(order).value, graph.n, graph.m)
        elif lam is None:
            lam = bounds.MIN_ISLANDS if topology is None else topology.n
        return Algorithm(name, lam, self.colours, topology)

    def walks(self, ordered: Graph) -> Walks | None:
        return reduction.walks(ordered) if self.colours == 2 else None


def _named(graph: Any, two_mode: bool) -> NamedGraph:
    if isinstance(graph, str | os.PathLike):
        named, *others = itertools.islice(read(graph, two_mode=two_mode), 2)
        if others:
            raise ValueError("the file holds several graphs; analyse each one of read(file)")
        return named
    if not isinstance(graph, NamedGraph | nx.Graph):
        return objects.from_pairs(graph, two_mode=two_mode)
    if two_mode:
        raise ValueError("two_mode is for a list of edges or a file")
    return graph if isinstance(graph, NamedGraph) else objects.from_networkx(graph)


@dataclass(frozen=True, eq=False)
class Simulation:
    """One algorithm on one graph, whose edges are in insertion order."""

    graph: Graph
    walks: Walks | None  # with two colours
    order: str
    algorithm: Algorithm
    engine: str
    given_budget: int | None = None

    @property
    def _ends(self) -> bool:
        """Whether every run soon finishes or is shown to be stuck."""
        return (
            self.walks is not None and self.algorithm.scheme != EA and self.engine != "pseudocode"
        )

    @cached_property
    def budget(self) -> float:
        if self.given_budget is not None:
            return int(self.given_budget)
        return math.inf if self._ends else effort.default_budget(self.graph, self.algorithm)

    @cached_property
    def seconds(self) -> float:
        """For each run, roughly."""
        if self.walks and self._ends:
            return effort.seconds_per_run(self.walks, self.algorithm, self.engine, self.budget)
        self.check_size()
        pilot = partial(self._stepped, 1, np.random.default_rng(0))
        return effort.piloted(pilot, self.graph, self.engine, self.budget)

    def run(self, runs: int, seed: int) -> Runs:
        """No other simulation changes its stream."""
        place = list(ALGORITHMS).index(self.algorithm.name)
        rng = np.random.default_rng([int(seed), ORDERS.index(self.order), 1 + place])
        if self.walks is None or self.engine != "fast":
            return self._stepped(runs, rng, self.budget)
        batch = math.ceil(1 / self.seconds)  # Ctrl-C is only heard between batches
        sizes = [min(batch, runs - done) for done in range(0, runs, batch)] or [0]
        times = [fast.sample(self.walks, self.algorithm, size, rng=rng) for size in sizes]
        return Runs(np.concatenate(times))

    def _stepped(self, runs: int, rng: np.random.Generator, budget: float) -> Runs:
        return _ENGINES[self.engine].run(self.graph, self.algorithm, runs, rng=rng, budget=budget)

    def check_size(self) -> None:
        islands, n = self.algorithm.islands, self.graph.n
        if self.engine != "fast" and islands * n > effort.MAX_ISLAND_VERTICES:
            raise ValueError(
                f"{islands} islands of {n:,} vertices are past the {self.engine} engine's limit "
                f"of {effort.MAX_ISLAND_VERTICES:,} in all; with 2 colours, use --engine fast"
            )


def check_effort(runs: dict[Simulation, int], force: bool, warn: Warn) -> None:
    """For simulations on one engine, with so many runs each."""
    seconds = sum(count * simulation.seconds for simulation, count in runs.items() if count)
    first, advice = next(iter(runs)), "use fewer runs; the exact values need none"
    if first.engine != "fast" and engine_for(first.algorithm, None)[0] != "fast":
        advice = "use fewer runs, or a smaller --budget"
    elif first.engine != "fast":
        advice = (
            "--engine fast samples the same distribution without taking every step, and "
            "--algorithm offspring --order bfs --runs 1 is the quick way to a colouring"
        )
    message = f"the {first.engine} engine would take roughly {effort.in_words(seconds)}; {advice}"
    if seconds > effort.REFUSE_SECONDS and not force:
        raise ValueError(f"{message}. To run it anyway, give --force (in Python, force=True)")
    for simulation, count in runs.items():
        if count:
            simulation.check_size()
    if seconds > effort.WARN_SECONDS:
        warn(message)
