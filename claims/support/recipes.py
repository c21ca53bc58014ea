"""How the points of one series are made, and how `--set` changes that.

A point carries n, m, diam and ell (ℓ) for the bounds, and Theorem 9's L and lam_star (λ*). On a tree
it has the arity k and the height h, and on a depth-k star k. All of these follow from the graph.
"""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from boundcheck.declaring.variation import number
from boundcheck.errors import InputError
from claims.support import classes
from claims.support.classes import Class, Listed
from simulators.algorithms import IN_THE_PAPER, Algorithm, lambda_star
from simulators.graphs.families import member
from simulators.graphs.graph import TooLargeError, joining
from simulators.graphs.orders import NEIGHBOURS
from simulators.option_names import BREADTH_FIRST, ORDERS, check_choice

Point = dict[str, Any]
Lambda = Callable[[Point], int]

LARGEST = {"quick": (2**18, 2**20), "nightly": (2**22, 2**23)}  # about so many vertices and edges
SIMULATED = {"quick": 1500, "nightly": 2**14}  # about so many vertices
SETTABLE = ("graph", "k", "start", "neighbours", "order", "algorithm", "lam")


@dataclass(frozen=True)
class Recipe:
    graphs: Class | Listed
    order: str
    algorithm: str
    lam: Lambda
    shown: tuple[str, str]  # the order and the choice of λ, as far as the name gives them
    nightly_only: bool = False

    @property
    def name(self) -> str:
        return ", ".join(filter(None, [self.graphs.name, *self.shown]))

    def points(self, profile: str, sizes: Sequence[float] | None = None) -> list[Point]:
        points = _points(self.graphs, self.order, profile, sizes and tuple(sizes))
        return [
            point
            | {"algorithm": self.algorithm, "lam": Algorithm(self.algorithm, self.lam(point)).lam}
            for point in points
        ]

    def changed(self, values: Mapping[str, str]) -> "Recipe":
        order, algorithm = values.get("order", self.order), values.get("algorithm", self.algorithm)
        check_choice("order", order, ORDERS)
        check_choice("algorithm", algorithm, IN_THE_PAPER)
        lam, label = self.lam, self.shown[1]
        if Algorithm(algorithm, 2).width == 1:
            if "lam" in values:
                raise InputError(f"λ has no effect on the algorithm {algorithm}")
            lam, label = (lambda point: 1), ""
        elif "lam" in values:
            lam, label = functools.partial(number, values["lam"]), f"λ = {values['lam']}"
        shown = order if "order" in values else self.shown[0], label
        graphs = _changed(self.graphs, values) if isinstance(self.graphs, Class) else self.graphs
        return replace(self, graphs=graphs, order=order, algorithm=algorithm, lam=lam, shown=shown)


def _changed(graphs: Class, values: Mapping[str, str]) -> Class:
    if ":" in (source := values.get("graph", "")):
        point_of(source, "bfs")
        built = member(source).build()
        if not joining(built.n, built.edges)[1]:
            raise InputError(f"{source} is not bipartite; try `boundcheck graph --colours 3`")
        graphs = Class(source, lambda n: source)
    elif source:
        check_choice("class of graphs", source, classes.BY_FAMILY)
        graphs = classes.BY_FAMILY[source]
    if "k" in values:
        family, k = graphs.source(16).partition(":")[0], number(values["k"], {})
        if (
            family not in ("depth-star", "tree")
            or not isinstance(k, int)
            or k < 1 + (family == "tree")
        ):
            raise InputError("k is a star's depth, from 1, or a tree's arity, from 2")
        graphs = classes.trees(k) if family == "tree" else classes.depth_stars(k)
    if values.keys() & {"start", "neighbours"}:
        start = number(values["start"], {}) if "start" in values else graphs.start
        neighbours = values.get("neighbours", graphs.neighbours)
        check_choice("order of neighbours", neighbours, NEIGHBOURS)
        told = ", ".join(
            f"{key} = {values[key]}" for key in ("start", "neighbours") if key in values
        )
        name = f"{graphs.name}, changed to {told}"
        graphs = replace(graphs, name=name, start=start, neighbours=neighbours)
    return graphs


@functools.cache
def _points(
    graphs: Class | Listed, order: str, profile: str, sizes: tuple[float, ...] | None
) -> list[Point]:
    if isinstance(graphs, Listed):
        return [] if sizes else [point_of(source, order) for source in graphs.sources(profile)]
    simulated = SIMULATED["nightly"] if sizes else SIMULATED[profile] // graphs.shortened
    points: dict[str, Point] = {}
    for size in map(round, sizes or _sizes(graphs, profile)):
        with contextlib.suppress(TooLargeError):
            point = _placed(point_of(graphs.source(max(size, 1)), order), graphs)
            runs = (
                {} if min(size, point["n"]) <= max(simulated, SIMULATED["quick"]) else {"runs": 0}
            )
            points.setdefault(point["graph"], point | runs)
    return list(points.values())


def _sizes(graphs: Class, profile: str) -> Iterator[int]:
    vertices, edges = (limit // graphs.shortened for limit in LARGEST[profile])
    for step in itertools.count():
        size = round(16 * graphs.growth**step)
        if size > vertices:
            return
        yield size
        if 3 * member(graphs.source(size)).m > edges:  # as the next member has, at least
            return


def _placed(point: Point, graphs: Class) -> Point:
    n = point["n"]
    start = {"first": 0, "middle": n // 2, "last": n - 1}.get(str(graphs.start), graphs.start)
    if start not in range(n):
        raise InputError(f"{point['graph']} has no vertex {start}; its last is {n - 1}")
    neighbours = {} if graphs.neighbours == "sorted" else {"neighbours": graphs.neighbours}
    return point | {"start": start} | neighbours


def point_of(source: str, order: str) -> Point:
    """A member of a family, from vertex 0."""
    graph = member(source)
    diameter, longest = graph.diameter, graph.longest_path
    if not (diameter.exact and longest.exact):
        raise InputError(f"the longest path of {source} is not known; try `boundcheck graph`")
    family, _, numbers = source.partition(":")
    names = {"tree": ("k", "h"), "depth-star": ("k",)}.get(family, ())
    shape = dict(zip(names, map(int, numbers.split(",")), strict=False))
    sizes = measures(graph.n, graph.m, diameter.value, longest.value, order)
    return {"graph": source, "order": order, "start": 0} | sizes | shape


def measures(n: int, m: int, diam: int, ell: int, order: str) -> Point:
    length = diam if order in BREADTH_FIRST else ell
    return {
        "n": n,
        "m": m,
        "diam": diam,
        "ell": ell,
        "L": length,
        "lam_star": lambda_star(length, n, m),
    }
