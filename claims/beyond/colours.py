"""The paper's open question: does the incremental approach work with more colours?"""

import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

from boundcheck import AtLeast, AtMost, Claim, Equals, ExpSmall, Search, Theta
from claims.beyond import process, search
from claims.beyond.figure import SMALLEST
from claims.support.classes import BY_FAMILY, Class
from claims.support.grids import Point, Sized
from simulators.algorithms import Algorithm
from simulators.graphs.families import planted
from simulators.graphs.orders import in_order
from simulators.option_names import check_choice
from simulators.routes import literal

RLS = {"tailored RLS": "tailored", "generic RLS": "rls"}
BOTH = {who: {"algorithm": algorithm} for who, algorithm in RLS.items()}
FINISHING: dict[str, Any] = {
    "probability": True,
    "quantity": "probability of finishing",
    "ours": True,
}
VERTICES = {algorithm: 1 + int(np.max(edges)) for algorithm, edges in SMALLEST.items()}
STRIP = Class("strip", lambda n: f"strip:{max(n, 3)}")
TREES = ("path", "star", "tree", "random-tree")


def chance(**point: Any) -> float:
    return process.by_chain(point).success_probability


def not_stuck(runs: int, rng: np.random.Generator, **point: Any) -> np.ndarray:
    return process.evaluations(runs=runs, rng=rng, budget=10**6, **point) < np.inf


def copies(n: int, algorithm: str) -> Point:
    """Of the smallest graph that traps the algorithm, with about n vertices in all."""
    size = VERTICES[algorithm]
    count = max(round(n / size), 1)
    return {"n": count * size, "copies": count, "algorithm": algorithm, "runs": 400 * (count <= 2)}


def copies_finish(
    n: int, copies: int, algorithm: str, runs: int, rng: np.random.Generator
) -> np.ndarray:
    """A run that finishes needs a few n² evaluations, so the budget only cuts off stuck ones."""
    edges = np.concatenate([np.add(SMALLEST[algorithm], i) for i in range(0, n, n // copies)])
    budget = 200 * n**2
    times = process.evaluations(
        runs=runs, rng=rng, budget=budget, edges=edges, algorithm=algorithm, k=3
    )
    return times <= budget


def few_edges_back(profile: str) -> Iterator[Point]:
    """With the fewest colours that the order allows, which is the hardest case."""
    largest = {"quick": {3: 6, 4: 5}, "nightly": {3: 7, 4: 6}}[profile]
    graphs = [graph for n in range(2, largest[3] + 1) for graph in search.graphs(n, 3 * n)]
    for graph in [*graphs, process.graph_at({"edges": SMALLEST["tailored"]})]:
        edges = in_order(graph, "degeneracy").edges
        k = max(int(np.bincount(edges[:, 1]).max()) + 1, 3)
        if k == 3 or graph.n <= largest.get(k, 0):
            yield from ({"n": graph.n, "k": k, "edges": edges} | rls for rls in BOTH.values())


def on_planted(
    n: int, algorithm: str, budget: int, runs: int, rng: np.random.Generator
) -> np.ndarray:
    """Each run has a graph of its own."""
    graphs = (planted(n, 5 * n // 2, int(seed)).build() for seed in rng.integers(2**62, size=runs))
    run = functools.partial(literal.run, algorithm=Algorithm(algorithm, 1, 3), runs=1, rng=rng)
    return np.array([run(in_order(graph, "bfs"), budget=budget).evaluations[0] for graph in graphs])


def trapping(n: int, most_edges: int, algorithm: str) -> int:
    graphs = search.graphs(n, most_edges)
    return sum(search.can_trap(graph, generic=algorithm == "rls") for graph in graphs)


def smaller(algorithm: str) -> list[Point]:
    """All graphs with fewer vertices than the smallest, and those with as many and fewer edges."""
    size = VERTICES[algorithm]
    most = {n: n * (n - 1) // 2 for n in range(3, size)} | {size: len(SMALLEST[algorithm]) - 1}
    return [{"n": n, "most_edges": m, "algorithm": algorithm} for n, m in most.items()]


def tree(n: int, family: str, algorithm: str) -> Point:
    check_choice("family", family, TREES)
    found = process.point(BY_FAMILY[family], n, "degeneracy")
    return found | {
        "algorithm": algorithm,
        "k": 3,
        "w": found["n"] / 2 if algorithm == "rls" else 1,
    }


def small_trees(profile: str) -> Iterator[Point]:
    from simulators.graphs import small_graphs  # and with it networkx, which is slow to import

    for graph in small_graphs.up_to(2, 7 if profile == "quick" else 9):
        sizes = {"n": graph.n, "m": graph.m, "k": 3, "edges": in_order(graph, "degeneracy").edges}
        yield sizes | {"algorithm": "tailored", "w": 1}
        yield sizes | {"algorithm": "rls", "w": graph.n / 2}


def strip(n: int, algorithm: str) -> Point:
    found = process.point(STRIP, n, "degeneracy")
    return found | {"algorithm": algorithm, "k": 3, "runs": 200 * (n <= 32)}


ON_TREES = (
    "With 3 colours and a degeneracy order, tailored RLS needs at most 2m expected evaluations and "
    "generic RLS at most m + nm/2"
)
LINEAR = (
    "The bound is m + wm, with w = 1 or n/2, and its constant is read from these values. Both orders "
    "are the least possible: a third of the edges conflict, and generic RLS waits n/2 evaluations for "
    "an end of each."
)
ONE_COLOURING = (
    "The strip has one proper colouring, but for the names of the colours, as a path has with two. "
    "From one end, BFS and the degeneracy order are the same."
)
ABOUT_CUBIC = (
    "The constant is read from these values. They fit Θ(n³), but are too few to rule out n^3.25."
)
PLANTED = "on a random planted 3-colourable graph of mean degree 5"
READ_OFF = "The bound is read from runs, and says nothing of other sizes."

claims = [
    Claim(
        id="beyond.colours.bfs-stuck",
        source="Section 8, last sentence",
        statement="Not in general: with 3 colours, BFS leaves tailored RLS stuck in over a tenth of "
        "its runs on a planar graph of 7 vertices, and generic RLS on one of 8.",
        grid={
            who: [{"n": VERTICES[a], "k": 3, "algorithm": a, "edges": SMALLEST[a]}]
            for who, a in RLS.items()
        },
        form=AtMost("9/10"),
        exact=chance,
        simulator=not_stuck,
        runs=4000,
        note="Both graphs are 3-colourable. A run counts as stuck only if all the colourings that it "
        "can still reach were listed, and none is proper. The paper leaves the question open.",
        **FINISHING,
    ),
    Claim(
        id="beyond.colours.degeneracy",
        statement="Yes with few edges back: if each vertex arrives with fewer than k edges to earlier "
        "ones, tailored and generic RLS with k colours finish with probability 1.",
        search=Search(cases=few_edges_back),
        form=Equals("1"),
        exact=chance,
        note="The new vertex has a free colour, and every accepted move can be undone. The chain on "
        "colourings assumes neither. It is solved for one such order of every connected graph that "
        "has one, up to 6 vertices for k = 3 and 5 for k = 4, and nightly one more. The argument "
        "gives no bound on the time.",
        **FINISHING,
    ),
    Claim(
        id="beyond.colours.planted",
        statement=f"Under BFS {PLANTED}, tailored RLS finishes with probability at most 2^(−n/32), at "
        "the sizes tried.",
        grid=Sized(lambda n: {"n": n}, [48, 64, 96], nightly=[128, 192]),
        form=AtMost("2**(-n/32)"),
        simulator=lambda n, runs, rng: on_planted(n, "tailored", 10**6, runs, rng) < np.inf,
        note=f"Every run that is not shown to be stuck counts as finished. {READ_OFF}",
        **FINISHING,
    ),
    Claim(
        id="beyond.colours.planted.generic",
        statement=f"Under BFS {PLANTED}, generic RLS finishes within 20n² evaluations with "
        "probability at most 2^(−n/64), at the sizes tried.",
        grid=Sized(lambda n: {"n": n}, [48, 64], nightly=[96]),
        form=AtMost("2**(-n/64)"),
        simulator=lambda n, runs, rng: on_planted(n, "rls", 20 * n**2, runs, rng) <= 20 * n**2,
        note=f"Most of the other runs are unfinished, and not shown to be stuck. {READ_OFF}",
        probability=True,
        quantity="probability of finishing within the budget",
        ours=True,
    ),
    Claim(
        id="beyond.colours.stuck-copies",
        statement="On disjoint copies of the smallest graph that traps it, the chance that tailored "
        "or generic RLS with 3 colours ever finishes under BFS is 2^−Ω(n).",
        grid=Sized(copies, [7 * 2**i for i in range(10)], BOTH),
        form=ExpSmall("n"),
        exact=lambda copies, algorithm: (
            chance(edges=SMALLEST[algorithm], algorithm=algorithm, k=3) ** copies
        ),
        simulator=copies_finish,
        note="BFS completes one copy before the next, and the copies are independent.",
        **FINISHING,
    ),
    Claim(
        id="beyond.colours.smallest",
        statement="With 3 colours, no BFS traps tailored RLS on a 3-colourable graph with under 7 "
        "vertices, or 7 and under 9 edges; nor generic RLS with under 8, or 8 and under 14 edges.",
        grid={who: smaller(algorithm) for who, algorithm in RLS.items()},
        form=Equals("0"),
        exact=trapping,
        quantity="graphs on which a run can get stuck",
        note="So the two that trap are smallest. Each connected graph is tried from every start, with "
        "its neighbours in every order, for the BFS that closes cycles as it meets them.",
        ours=True,
    ),
    Claim(
        id="beyond.colours.trees",
        statement=f"{ON_TREES}, in runs on paths, stars, binary and random trees.",
        grid=Sized(
            tree,
            [64, 128, 256],
            {f"{who}, {f}": {"family": f} | rls for who, rls in BOTH.items() for f in TREES},
            nightly=[512],
        ),
        form=AtMost("m + w*m"),
        simulator=process.evaluations,
        quantity="expected evaluations",
        note=LINEAR,
        ours=True,
    ),
    Claim(
        id="beyond.colours.trees.small",
        statement=f"{ON_TREES}, on every small tree.",
        search=Search(cases=small_trees),
        form=AtMost("m + w*m"),
        exact=lambda **point: process.by_chain(point).mean,
        quantity="expected evaluations",
        note=f"{LINEAR} One such order of each tree is solved, up to 7 vertices and nightly 9.",
        ours=True,
    ),
    *(
        Claim(
            id=f"beyond.colours.strip.{name}",
            statement=f"With 3 colours, {who} needs {amount} expected evaluations on the strip of "
            "triangles, built from one end, at the sizes tried.",
            grid=Sized(strip, [6, 8, 11, 16, 23, 32, 45, 64], {"": BOTH[who]}),
            form=form,
            note=f"{ONE_COLOURING} {ABOUT_CUBIC}" if form.meaning.is_pointwise else ONE_COLOURING,
            **process.means(process.by_chain),
        )
        for name, who, amount, form in [
            ("tailored", "tailored RLS", "Θ(n²)", Theta("n**2")),
            ("rls", "generic RLS", "at most 2n³/5", AtMost("2*n**3/5")),
            ("rls.lower", "generic RLS", "at least n³/5", AtLeast("n**3/5")),
        ]
    ),
]
