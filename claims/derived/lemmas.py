"""The lemmas that arguments.md argues in words. Each is held to small graphs here."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from boundcheck import Agreement, AtLeast, AtMost, Claim, Equals, Search
from claims.derived import cases, process
from claims.derived.arguments import SECTIONS
from claims.derived.threads import Edges, threads, traps
from claims.support import grids
from claims.support.grids import Point
from simulators.algorithms import lambda_star
from simulators.option_names import BREADTH_FIRST

ONE_ISLAND = [("rls", 1), ("tailored", 1), ("offspring", 2), ("offspring", 5)]
THREE_ISLANDS = [("islands", 3)]
EVERY_TRAVERSAL = "It is held to every traversal of every small"
EVERY_SHAPE = (
    "It is held to every small graph, under one traversal for each list of threads it can have"
)
# Its threads are open with 1, 2 and 3 edges, and then blocked with 1, 2 and 3. One edge closes a cycle.
RUN_ON = ((0, 1), (1, 2), (2, 3), (1, 4), (4, 5), (5, 6), (0, 3))


def lemma(
    letter: str, id: str, among: Callable[[str], Iterable[Point]], note: str, **declared: Any
) -> Claim:
    declared |= {"statement": f"Lemma {letter}. {declared['statement']}", "note": note}
    search = Search(cases=among, drawn=declared.pop("drawn", None))
    return Claim(id=id, search=search, argument=SECTIONS[letter], ours=True, **declared)


def run_by(settings: list[tuple[str, int]], points: Iterable[Point]) -> Iterator[Point]:
    for point, (algorithm, lam) in itertools.product(points, settings):
        yield point | {"algorithm": algorithm, "lam": lam}


def with_walks(settings: list[tuple[str, int]], profile: str) -> Iterator[Point]:
    for point in run_by(settings, cases.solvable(profile)):
        walks = process.average_walk(point["n"], point["edges"], point["algorithm"], point["lam"])
        yield point | {"W": walks}


def evaluations(n: int, edges: Edges, algorithm: str, lam: int) -> float:
    return process.solved(n, edges, algorithm, lam)[0]


def longest(edges: Edges) -> int:
    return max(found.length for found in threads(edges))


def average(edges: Edges) -> Fraction:
    lengths = [found.length for found in threads(edges)]
    return Fraction(sum(lengths), len(lengths))


STEPS = lemma(
    "A",
    "derivation.steps",
    lambda profile: run_by(ONE_ISLAND, cases.with_a_new_leaf(profile)),
    "Each row of the declared chains is compared with one generation of the pseudocode, from every "
    "such colouring of every small graph with a leaf.",
    statement="A single conflict on the thread of a new leaf stays there until it is repaired, and "
    "moves as the declared walk does.",
    exact=process.wrong_rows,
    form=Equals("0"),
    quantity="states whose transitions differ",
)

SUM = lemma(
    "B",
    "derivation.sum",
    functools.partial(with_walks, ONE_ISLAND + THREE_ISLANDS),
    f"{EVERY_SHAPE}. W comes from the declared chains, and the value from the pseudocode's "
    "chain on all colourings. Runs of the pseudocode must also follow the law of those walks.",
    statement="Under a traversal the expected evaluations are λ(m + (n − 1)W/2), where W is the "
    "average over the n − 1 joining edges of their walks' expected generations, and λ = 1 for RLS.",
    exact=evaluations,
    form=Equals("lam*(m + (n - 1)*W/2)"),
    agreement=Agreement(
        simulator=process.run,
        cdf=process.walks_cdf,
        grid=list(run_by(ONE_ISLAND[:3] + THREE_ISLANDS, [{"n": 7, "edges": RUN_ON}])),
    ),
    quantity="expected evaluations",
)

MORE_ISLANDS = lemma(
    "C",
    "derivation.islands",
    functools.partial(with_walks, [("islands", 4), ("islands", 7)]),
    f"{EVERY_SHAPE}, for λ = 4 and 7.",
    statement="More islands never take more generations: with λ ≥ 3 the expected evaluations are at "
    "most λ(m + (n − 1)W/2), where W is that of three islands.",
    exact=evaluations,
    form=AtMost(SUM.form.source),
    quantity="expected evaluations",
)

THREAD = lemma(
    "D",
    "derivation.thread",
    cases.every_traversal,
    f"{EVERY_TRAVERSAL} graph.",
    statement="Under a traversal, the thread of a new leaf has at most ℓ edges.",
    exact=longest,
    drawn=functools.partial(cases.at_random, grids.EVERY_TRAVERSAL),
    form=AtMost("ell"),
    quantity="edges of the longest thread",
)

BFS_THREAD = lemma(
    "E",
    "derivation.thread.bfs",
    cases.every_bfs,
    "It is held to every breadth-first search of every small graph.",
    statement="Under BFS, the thread of a new leaf has at most 2·diam edges.",
    exact=longest,
    drawn=functools.partial(cases.at_random, BREADTH_FIRST),
    form=AtMost("2*diam"),
    quantity="edges of the longest thread",
)

PATH_THREADS = lemma(
    "F",
    "derivation.thread.path",
    cases.paths,
    f"{EVERY_TRAVERSAL} path. A blocked thread would count as infinitely long.",
    statement="Under a traversal of a path all threads are open, and they have n/2 edges on average.",
    exact=lambda edges: average(edges) if all(t.leaves == 2 for t in threads(edges)) else math.inf,
    form=Equals("n/2"),
    quantity="average edges of a thread",
)

STAR_THREADS = lemma(
    "G",
    "derivation.thread.depth-star",
    cases.depth_stars,
    f"{EVERY_TRAVERSAL} depth-k star.",
    statement="Under a traversal of a depth-k star, the threads have at least (k + 1)/2 edges on "
    "average.",
    exact=average,
    form=AtLeast("(k + 1)/2"),
    quantity="average edges of a thread",
)


def at_lambda_star(profile: str) -> Iterator[Point]:
    for n in range(2, cases.LARGEST[profile] + 1):
        for m, length in itertools.product(range(n - 1, n * n // 4 + 1), range(1, n)):
            yield {"n": n, "m": m, "L": length, "lam": lambda_star(length, n, m)}


LAMBDA_STAR = lemma(
    "H",
    "derivation.lambda-star",
    at_lambda_star,
    "It is held to all n, m and L that a small graph could have.",
    statement="At λ = λ* = max{⌈log₂(Ln/m)⌉, 1}, the length L is at most 2^λ·m/n.",
    exact=lambda L: L,
    form=AtMost("2**lam*m/n"),
    quantity="L",
)

TRAPS = lemma(
    "I",
    "derivation.traps",
    cases.any_order,
    "It is held to random orders of every small graph, by the pseudocode's chain on all colourings.",
    statement="In any order RLS finishes with probability 2^−t, where t counts the traps: joining "
    "edges whose thread is blocked at both ends.",
    exact=lambda n, edges: process.solved(n, edges, "rls")[1],
    form=Equals("2**-t"),
    probability=True,
    quantity="probability of finishing",
)

WORST_TRAPS = lemma(
    "J",
    "derivation.traps.worst",
    lambda profile: [{"n": 3 * j + 1} for j in range(1, 4 * cases.LARGEST[profile])],
    "The traps are counted in each small tree.",
    statement="In the worst order, Theorem 6's tree has (n − 1)/3 − 1 traps.",
    exact=lambda n: traps(cases.edges_of(cases.tree(n // 3))),
    form=Equals("(n - 1)/3 - 1"),
    quantity="traps",
)

RANDOM_TRAPS = lemma(
    "K",
    "derivation.traps.late",
    cases.tree_orders,
    "It is held to every order of the two smallest trees, and to random orders of larger ones.",
    statement="Theorem 6's tree has at least b − 2 traps, where b counts the root's edges that come "
    "after both other edges of their child.",
    exact=traps,
    form=AtLeast("b - 2"),
    quantity="traps",
)


@functools.cache
def over_all_orders(n: int) -> Fraction:
    """The mean of 2^(2 − b)."""
    j = n // 3
    late = cases.late_root_edges(np.array(list(itertools.permutations(range(3 * j))), np.int8))
    return Fraction(4 * int((2 ** (j - late)).sum()), 2**j * len(late))


RANDOM_ORDER = lemma(
    "L",
    "derivation.traps.random",
    lambda profile: [{"n": n} for n in (4, 7, 10)],
    "The mean is taken over every order of the three smallest trees.",
    statement="In a random order of Theorem 6's tree, the chance of finishing is at most the mean of "
    "2^(2 − b), and that is at most 4(2/3 + 1/6)^((n − 1)/3).",
    exact=over_all_orders,
    form=AtMost("4*(2/3 + 1/6)**((n - 1)/3)"),
    quantity="mean of 2^(2 − b)",
)
