"""Graph families, named like `path:1000` or `depth-star:3,50`.

A member knows n, m, its diameter and its longest path from formulas, before it is built. Vertex 0
is an end of a path, the centre of a star and the root of a tree.
"""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from simulators.graphs import lengths
from simulators.graphs.graph import Graph, check_size
from simulators.graphs.lengths import Length


@dataclass(frozen=True)
class Member:
    n: int
    m: int
    build: Callable[[], Graph]
    formulas: tuple[int, int] | None = None  # diameter and longest path

    def __post_init__(self) -> None:
        check_size(self.n, self.m)

    @property
    def diameter(self) -> Length:
        return Length(self.formulas[0]) if self.formulas else lengths.diameter(self.build())

    @property
    def longest_path(self) -> Length:
        return Length(self.formulas[1]) if self.formulas else lengths.longest_path(self.build())


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise ValueError(what)


def _graph(n: int, u: np.ndarray, v: np.ndarray, tour: np.ndarray | None = None) -> Graph:
    edges = np.empty((u.size, 2), np.int32)
    edges[:, 0], edges[:, 1] = u.ravel(), v.ravel()
    if tour is None:
        return Graph(n, edges)
    successor = np.empty(n, np.int32)
    successor[tour] = np.roll(tour, -1)
    return Graph(n, edges, successor)


def _tree(n: int, parent: Callable[[np.ndarray], np.ndarray], diameter: int) -> Member:
    def build() -> Graph:
        children = np.arange(1, n)
        return _graph(n, parent(children), children)

    return Member(n, n - 1, build, (diameter, diameter))


def path(n: int) -> Member:
    _require(n >= 2, "a path needs at least 2 vertices")
    return _tree(n, lambda v: v - 1, n - 1)


def cycle(n: int) -> Member:
    _require(n >= 3, "a cycle needs at least 3 vertices")
    return Member(n, n, lambda: _graph(n, np.arange(n), np.arange(1, n + 1) % n), (n // 2, n - 1))


def star(n: int) -> Member:
    _require(n >= 2, "a star needs at least 2 vertices")
    return _tree(n, np.zeros_like, min(n - 1, 2))


def depth_star(depth: int, arms: int) -> Member:
    _require(depth >= 1 and arms >= 1, "depth and arms must be at least 1")
    return _tree(1 + depth * arms, lambda v: np.maximum(v - arms, 0), depth * min(arms, 2))


def tree(arity: int, height: int) -> Member:
    _require(arity >= 2 and 1 <= height <= 64, "arity must be at least 2, and height from 1 to 64")
    return _tree((arity ** (height + 1) - 1) // (arity - 1), lambda v: (v - 1) // arity, 2 * height)


def toroid(side: int) -> Member:
    _require(side >= 3, "a toroid needs a side of at least 3")
    n = side * side

    def build() -> Graph:
        grid = np.arange(n, dtype=np.int32).reshape(side, side)
        snake = grid.copy()
        snake[1::2] = grid[1::2, ::-1]
        right_and_down = np.dstack([np.roll(grid, -1, 1), np.roll(grid, -1, 0)])
        return _graph(n, np.repeat(grid, 2), right_and_down, None if side % 2 else snake.ravel())

    return Member(n, 2 * n, build, (side - side % 2, n - 1))


def hypercube(dimension: int) -> Member:
    _require(1 <= dimension <= 64, "the dimension must be from 1 to 64")
    n = 2**dimension

    def build() -> Graph:
        v = np.arange(n, dtype=np.int32)
        flipped = v[:, None] ^ (1 << np.arange(dimension, dtype=np.int32))
        up = flipped > v[:, None]
        gray_code = v ^ (v >> 1)
        return _graph(n, np.repeat(v, up.sum(axis=1)), flipped[up], gray_code)

    return Member(n, dimension * n // 2, build, (dimension, n - 1))


def complete_bipartite(a: int, b: int | None = None) -> Member:
    """With equal sides, DFS in index order lays a Hamiltonian path by itself."""
    b = a if b is None else b
    _require(a >= 1 and b >= 1, "each side needs a vertex")

    def build() -> Graph:
        return _graph(a + b, np.repeat(np.arange(a), b), np.tile(np.arange(a, a + b), a))

    return Member(a + b, a * b, build, (min(a * b, 2), 2 * min(a, b) - (a == b)))


def thm6_tree(subtrees: int) -> Member:
    """A root whose children have two leaves each, listed in the worst order: root edges last."""
    _require(subtrees >= 1, "the root needs a child")

    def build() -> Graph:
        children = 1 + 3 * np.arange(subtrees)
        leaves = (children[:, None] + [1, 2]).ravel()
        u = np.concatenate([np.repeat(children, 2), np.zeros_like(children)])
        return _graph(1 + 3 * subtrees, u, np.concatenate([leaves, children]))

    diameter = min(2 * subtrees, 4)
    return Member(1 + 3 * subtrees, 3 * subtrees, build, (diameter, diameter))


def random_tree(n: int, seed: int = 0) -> Member:
    """Uniform among labelled trees."""
    _require(n >= 2 and seed >= 0, "a tree needs at least 2 vertices, and a seed of at least 0")

    def build() -> Graph:
        import networkx as nx  # slow to import, and no other family needs it

        code = np.random.default_rng(seed).integers(n, size=n - 2)
        return Graph(n, np.array(nx.from_prufer_sequence(code.tolist()).edges, np.int32))

    return Member(n, n - 1, build)


def random_bipartite(n: int, m: int, seed: int = 0) -> Member:
    """Connected, between even and odd vertices: a random recursive tree plus uniform edges."""
    even, odd = (n + 1) // 2, n // 2
    _require(n >= 2 and seed >= 0, "a graph needs at least 2 vertices, and a seed of at least 0")
    _require(n - 1 <= m <= even * odd, f"m must be from {n - 1} to {even * odd}")

    def build() -> Graph:
        rng = np.random.default_rng(seed)
        v = np.arange(1, n)
        earlier = rng.integers((v + 1) // 2)  # numbered within the other side
        spanning = np.where(v % 2, earlier * odd + v // 2, v // 2 * odd + earlier)
        drawn = rng.choice(even * odd, m, replace=False)
        pairs = np.concatenate([spanning, drawn[~np.isin(drawn, spanning)]])[:m]
        return _graph(n, 2 * (pairs // odd), 2 * (pairs % odd) + 1)

    return Member(n, m, build)


def strip(n: int) -> Member:
    """Of triangles: each vertex is joined to the two before it."""
    _require(n >= 3, "a strip needs at least 3 vertices")

    def build() -> Graph:
        v = np.arange(1, n).repeat(2)
        return _graph(n, (v - np.tile([2, 1], n - 1))[1:], v[1:])

    return Member(n, 2 * n - 3, build, (n // 2, n - 1))


def planted(n: int, m: int, seed: int = 0) -> Member:
    """3-colourable: uniform edges between vertices that differ modulo 3. It need not be connected."""
    _require(n >= 3 and seed >= 0, "a graph needs at least 3 vertices, and a seed of at least 0")
    _require(0 <= m <= n * n // 3, f"m must be from 0 to {n * n // 3}")

    def build() -> Graph:
        sizes = (n + np.arange(2, -1, -1)) // 3
        blocks = np.append(0, sizes * np.roll(sizes, -1)).cumsum()  # class c with class c + 1
        drawn = np.random.default_rng(seed).choice(blocks[-1], m, replace=False)
        c = np.searchsorted(blocks, drawn, "right") - 1
        u, v = np.divmod(drawn - blocks[c], sizes[(c + 1) % 3])
        return _graph(n, 3 * u + c, 3 * v + (c + 1) % 3)

    return Member(n, m, build)


def lollipop(clique: int, tail: int) -> Member:
    """A complete graph, with a path of `tail` further vertices from its last one."""
    _require(clique >= 1 and tail >= 0, "the clique needs a vertex, and the tail at least 0")
    n = clique + tail

    def build() -> Graph:
        u, v = np.triu_indices(clique, 1)
        return _graph(n, np.append(u, np.arange(clique - 1, n - 1)), np.append(v, range(clique, n)))

    return Member(n, clique * (clique - 1) // 2 + tail, build, (tail + (clique > 1), n - 1))


def complete(n: int) -> Member:
    return lollipop(n, 0)


_BUILDERS: list[Callable[..., Member]] = [
    path,
    cycle,
    star,
    depth_star,
    tree,
    toroid,
    hypercube,
    complete_bipartite,
    thm6_tree,
    random_tree,
    random_bipartite,
    strip,
    planted,
    lollipop,
    complete,
]
FAMILIES = {builder.__name__.replace("_", "-"): builder for builder in _BUILDERS}


@functools.cache
def _signature(name: str) -> inspect.Signature:
    return inspect.signature(FAMILIES[name])


def usage(name: str) -> str:
    """For example `random-tree:N[,SEED]`."""
    parameters = _signature(name).parameters.values()
    parts = [
        f",{p.name.upper()}" if p.default is p.empty else f"[,{p.name.upper()}]" for p in parameters
    ]
    return f"{name}:{''.join(parts)[1:]}"


def member(source: str) -> Member:
    """The member that a name like `toroid:32` stands for."""
    name, _, arguments = source.partition(":")
    if name not in FAMILIES:
        raise ValueError(f"unknown family {name!r}; use one of {', '.join(map(usage, FAMILIES))}")
    try:
        numbers = [int(argument) for argument in arguments.split(",")]
        _signature(name).bind(*numbers)
    except (TypeError, ValueError):
        raise ValueError(f"{source}: write {usage(name)} with whole numbers") from None
    try:
        return FAMILIES[name](*numbers)
    except ValueError as error:
        raise type(error)(f"{source}: {error}") from None
