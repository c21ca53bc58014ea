"""Claims that a bound holds in every case that a search tries."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Unpack

import numpy as np

from boundcheck import AtLeast, AtMost, Claim, Search
from claims.support.cases import drawn, grown, small
from claims.support.grids import EVERY_TRAVERSAL, Point, Sized
from claims.support.routes import EVALUATIONS
from claims.support.wording import Wording
from simulators.algorithms import Algorithm
from simulators.graphs.graph import Graph
from simulators.routes import exact, reduction

SCOPE = (
    "All small connected bipartite graphs and trees are searched, from every start, under a sample "
    "of their orders. Cases with the same walks and the same bound count once."
)


def mean(n: int, edges: np.ndarray, algorithm: str, lam: int = 1) -> float:
    return exact.solve(reduction.walks(Graph(n, edges)), Algorithm(algorithm, lam)).mean


def unlike(points: Iterable[Point], names: Sequence[str]) -> Iterator[Point]:
    """Of the points with the same walks, size and named parameters, the first stands for all."""
    seen = set()
    for point in points:
        key = tuple(point.get(name) for name in ("walks", "n", "m", *names))
        if "walks" not in point or key not in seen:
            seen.add(key)
            yield point


def searched(
    *,
    id: str,
    form: AtMost | AtLeast,
    exact: Callable[..., float] = mean,
    quantity: str = EVALUATIONS,
    algorithm: str | None = None,
    lambdas: Sequence[int] = (),
    orders: Sequence[str] = EVERY_TRAVERSAL,
    among: Callable[[str], Iterable[Point]] = small,
    examples: int = 100,
    grid: Sized | tuple[()] = (),
    **wording: Unpack[Wording],
) -> Claim:
    """By default the claim is about the expected evaluations of `algorithm`."""
    shown = ("n", "m", *form.formula.names, "order", "start", "edges")
    named = {"algorithm": algorithm} if algorithm else {}
    settings: list[Point] = [named | {"lam": lam} for lam in lambdas] or [named]

    def case(point: Point, setting: Point) -> Point:
        return {name: point[name] for name in shown if name in point} | setting

    def cases(profile: str) -> Iterator[Point]:
        points = (point for point in among(profile) if point["order"] in orders)
        return (case(p, s) for p in unlike(points, form.formula.names) for s in settings)

    def grow(choose: Callable[[int], int]) -> Point:
        return case(grown(choose, orders), settings[choose(len(settings))])

    def at_random(rng: np.random.Generator) -> Iterator[Point]:
        return (case(point, setting) for point in drawn(rng, orders) for setting in settings)

    wording["note"] = f"{wording.get('note', '')} {SCOPE}".strip()
    search = Search(cases=cases, grow=grow, examples=examples, drawn=at_random)
    return Claim(
        id=id, form=form, quantity=quantity, exact=exact, grid=grid, search=search, **wording
    )
