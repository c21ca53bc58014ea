"""The methods that give a runtime, timed. docs/performance.md says how."""

import functools
import json
import multiprocessing
import statistics
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks import literal_cases, peers
from benchmarks.timing import RELEASE, Rows, environment, timed
from simulators.algorithms import ALGORITHMS, Algorithm
from simulators.graphs.families import member
from simulators.graphs.graph import Graph
from simulators.graphs.orders import in_order
from simulators.routes import all_colourings, exact, fast, first_arrival, literal, reduction

RLS, RNG = Algorithm("rls"), np.random.default_rng(0)


def bench_release() -> Rows:
    script = [sys.executable, "-P", literal_cases.__file__]
    rounds = [  # the versions take turns, so that a busy spell of the machine falls on both
        json.loads(subprocess.check_output(script, env=environment(released=released)))
        for released in (False, True) * 3
    ]
    for work in literal_cases.CASES:
        new, old = (statistics.median(times[work] for times in rounds[i::2]) for i in (0, 1))
        beside = f"`{RELEASE}`: {old * 1e9:.3g} ns, {old / new:.1f} times as long"
        yield f"`literal`, {work}", f"{new * 1e9:.3g} ns an evaluation", beside


def bench_literal() -> Rows:
    for work, (source, name, lam) in literal_cases.CASES.items():
        times = [literal_cases.seconds_each(source, Algorithm(name, lam)) for _ in range(3)]
        yield f"`literal`, {work}", f"{statistics.median(times) * 1e9:.3g} ns an evaluation", ""
    theirs = timed(lambda: peers.moptipy_rls(256, 200_000), 3)
    for every_draw, runs, how in ((False, 3000, ""), (True, 30, " taking every draw")):
        each = timed(functools.partial(_evaluations, runs, every_draw), 3)
        beside = f"moptipy: {theirs * 1e9:,.0f} ns, {theirs / each:,.0f} times as long"
        yield (
            f"`literal`, generic RLS{how}, path of 256",
            f"{each * 1e9:.3g} ns an evaluation",
            beside,
        )


def _evaluations(runs: int, every_draw: bool) -> float:
    path = member("path:256").build()
    return literal.run(path, RLS, runs, rng=RNG, every_draw=every_draw).evaluations.sum()


def bench_colours() -> Rows:
    """On a path three colours leave little to repair, and on the strip a great deal."""
    for name in ALGORITHMS:
        two, three, strip = (
            literal_cases.seconds_each(source, Algorithm(name, 3, colours), every_draw=True)
            for source, colours in (("path:128", 2), ("path:128", 3), ("strip:128", 3))
        )
        yield (
            f"`literal`, `{name}` with 3 colours, path and strip of 128",
            f"{three * 1e9:.3g} and {strip * 1e9:.3g} ns an evaluation",
            f"{three / two:.1f} and {strip / two:.1f} times that with 2 on the path, every draw",
        )
    small = member("path:11").build()
    for name in ("rls", "ea"):
        seconds = timed(functools.partial(_chain, small, Algorithm(name, 1, 3)), 1)
        yield f"chain on colourings, `{name}` with 3 colours, path of 11", f"{seconds:.2f} s", ""


def _chain(graph: Graph, algorithm: Algorithm) -> None:
    all_colourings.moments(graph, algorithm)


def bench_ea() -> Rows:
    small, large = (timed(functools.partial(_ea_evaluations, n), 3) for n in (1000, 100_000))
    beside = f"path of 10⁵: {large * 1e9:.3g} ns"
    yield "`literal`, (1+1) EA, path of 1000", f"{small * 1e9:.3g} ns an evaluation", beside


def _ea_evaluations(n: int) -> float:
    return literal.run(member(f"path:{n}").build(), Algorithm("ea"), 1, rng=RNG, budget=2e7).work


def bench_fast() -> Rows:
    short, long = (reduction.walks(member(f"path:{n}").build()) for n in (1024, 10**6))
    ours = timed(lambda: len(fast.sample(short, RLS, 5000, rng=RNG)))
    slow = literal_cases.seconds_each("path:1024", RLS) * exact.solve(short, RLS).mean
    beside = f"`literal`: {slow * 1e3:.1f} ms, {slow / ours:.0f} times as long"
    yield "`fast`, generic RLS, path of 1024", f"{ours * 1e6:.0f} µs a run", beside
    one = timed(lambda: len(fast.sample(long, RLS, 10, rng=RNG)))
    yield "`fast`, generic RLS, path of 10⁶", f"{one * 1e3:.0f} ms a run", ""


def exact_mean(source: str, order: str, repeats: int) -> tuple[float, float]:
    """(seconds, peak bytes of this process)."""

    def work() -> None:
        exact.solve(reduction.walks(in_order(member(source).build(), order, rng=RNG)), RLS)

    seconds = timed(work, repeats)
    status = Path("/proc/self/status")  # unlike ru_maxrss, its peak leaves out the parent's
    return seconds, 1024 * float(status.read_text("utf-8").partition("VmHWM:")[2].split()[0])


def bench_exact() -> Rows:
    cases = [
        ("path of 10⁶, BFS", "path:1000000", "path:10000000", "bfs"),
        ("1000×1000 toroid, BFS", "toroid:1000", "toroid:3162", "bfs"),
        ("1000×1000 toroid, DFS", "toroid:1000", "toroid:3162", "dfs"),
        ("path of 10⁶, random order", "path:1000000", "path:10000000", "random"),
    ]
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as fresh:
        for name, source, tenfold, order in cases:
            (seconds, peak), (longer, _) = fresh.map(
                exact_mean, [source, tenfold], [order] * 2, [3, 1]
            )
            beside = f"ten times the size: {longer:.1f} s"
            yield f"exact mean, {name}", f"{seconds:.2f} s, {peak / 1e9:.2f} GB", beside


def bench_islands() -> Rows:
    path = reduction.walks(member("path:10000").build())

    def work() -> None:
        first_arrival._known_sums.cache_clear()
        exact.solve(path, Algorithm("islands", 3))

    seconds = timed(work)
    each = 3 * (path.m + sum(first_arrival.moments(1, int(span), 3)[0] for span in path.span) / 2)
    error = abs(exact.solve(path, Algorithm("islands", 3)).mean / each - 1)
    beside = f"the sum over every walk: {error:.0e} apart"
    yield "exact mean, three islands, path of 10⁴", f"{seconds:.2f} s", beside
