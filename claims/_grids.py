"""The grids of the runtime claims: graph classes of growing size, under an order and an algorithm.

Each ray runs through n ≈ 16, 64, 256, …. Exact values cover all of it, and Monte Carlo its lower
part. A point carries n, m, diam and ell (ℓ) for the forms, and Theorem 9's L and lam_star (λ*).
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from simulators.algorithms import lambda_star
from simulators.graphs.families import member

Point = dict[str, Any]
Grid = Callable[[str], dict[str, list[Point]]]

LARGEST = {"quick": (2**18, 2**20), "nightly": (2**22, 2**24)}  # about so many vertices and edges
SIMULATED = {"quick": 2**10, "nightly": 2**14}  # about so many vertices


@dataclass(frozen=True)
class Class:
    name: str
    source: Callable[[int], str]  # of the member with about 2^i vertices
    step: int = 2  # of i
    from_middle: bool = False


PATH = Class("path", lambda i: f"path:{2**i}")
PATH_MIDDLE = Class("path from its middle", PATH.source, from_middle=True)
CYCLE = Class("cycle", lambda i: f"cycle:{2**i}")
STAR = Class("star", lambda i: f"star:{2**i + 1}")
TREES = (
    Class("binary tree", lambda i: f"tree:2,{i - 1}"),
    Class("4-ary tree", lambda i: f"tree:4,{i // 2}"),
)
TOROID = Class("toroid", lambda i: f"toroid:{2 ** (i // 2)}")
HYPERCUBE = Class("hypercube", lambda i: f"hypercube:{i}")
COMPLETE = Class("K(n/2, n/2)", lambda i: f"complete-bipartite:{2 ** (i - 1)}", step=1)
LOPSIDED = (
    Class("K(3, n − 3)", lambda i: f"complete-bipartite:3,{2**i - 3}"),
    Class("K(√n, n − √n)", lambda i: f"complete-bipartite:{2 ** (i // 2)},{2**i - 2 ** (i // 2)}"),
)
DEPTH_STARS = (
    Class("depth-k star, k = 4", lambda i: f"depth-star:4,{2 ** (i - 2)}"),
    Class("depth-k star, k = √n", lambda i: f"depth-star:{2 ** (i // 2)},{2 ** (i // 2)}"),
    Class("depth-k star, k = n/3", lambda i: f"depth-star:{2 ** (i - 2)},3"),
)
EVERY_CLASS = (PATH, CYCLE, STAR, DEPTH_STARS[1], TREES[0], TOROID, HYPERCUBE, COMPLETE)
TRAVERSALS = ("bfs", "dfs", "traversal")

Lambda = Callable[[Point], int]
LAMBDA_STAR: dict[str, Lambda] = {"": lambda point: point["lam_star"]}


def fixed(lam: int) -> dict[str, Lambda]:
    return {f"λ = {lam}": lambda point: lam}


def logarithmic(factor: float, least: int = 1) -> dict[str, Lambda]:
    name = {0.5: "½ ", 1: ""}.get(factor, f"{factor} ")
    return {f"λ = {name}log n": lambda point: max(round(factor * math.log2(point["n"])), least)}


POPULATIONS = fixed(2) | logarithmic(0.5) | logarithmic(1) | logarithmic(2)  # of offspring


def along(
    classes: Iterable[Class],
    orders: Iterable[str],
    algorithm: str,
    lambdas: Mapping[str, Lambda] = fixed(1),
) -> Grid:
    """One ray for each class, order and choice of λ."""
    classes, orders = tuple(classes), tuple(orders)

    def grid(profile: str) -> dict[str, list[Point]]:
        rays = {}
        for graphs in classes:
            for order in orders:
                for label, lam in lambdas.items():
                    parts = (
                        graphs.name,
                        order if len(orders) > 1 else "",
                        label if len(lambdas) > 1 else "",
                    )
                    rays[", ".join(filter(None, parts))] = [
                        point | {"algorithm": algorithm, "lam": lam(point)}
                        for point in _points(graphs, order, profile)
                    ]
        return rays

    return grid


def _points(graphs: Class, order: str, profile: str) -> Iterator[Point]:
    vertices, edges = LARGEST[profile]
    for i in range(4, vertices.bit_length(), graphs.step):
        source = graphs.source(i)
        graph = member(source)
        start = graph.n // 2 if graphs.from_middle else 0
        point: Point = {"graph": source, "order": order, "start": start}
        point |= measures(graph.n, graph.m, graph.diameter.value, graph.longest_path.value, order)
        if source.startswith("depth-star"):
            point["k"] = point["ell"] // 2
        yield point if 2**i <= SIMULATED[profile] else point | {"runs": 0}
        if 4 * graph.m > edges:  # as the next member has, at least
            return


def measures(n: int, m: int, diam: int, ell: int, order: str) -> Point:
    length = diam if order == "bfs" else ell
    return {
        "n": n,
        "m": m,
        "diam": diam,
        "ell": ell,
        "L": length,
        "lam_star": lambda_star(length, n, m),
    }
