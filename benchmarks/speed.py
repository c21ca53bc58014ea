"""The routes to a runtime, timed. docs/performance.md gives the method."""

import multiprocessing
import resource
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numba
import numpy as np

from benchmarks import peers
from simulators.algorithms import Algorithm
from simulators.graphs.families import member
from simulators.graphs.orders import in_order
from simulators.routes import exact, fast, first_arrival, literal, reduction

RLS, RNG = Algorithm("rls"), np.random.default_rng(0)
Rows = Iterator[tuple[str, str, str, bool]]  # work, target, measured, met


def timed(work: Callable[[], float | None], repeats: int = 5) -> float:
    """The median seconds for each unit of work done, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        units = work() or 1
        times.append((time.perf_counter() - start) / units)
    return float(np.median(times))


def literal_evaluations(n: int, runs: int) -> float:
    return literal.run(member(f"path:{n}").build(), RLS, runs, rng=RNG).evaluations.sum()


@numba.njit
def only_draws(n: int, count: int) -> int:
    seed, total = np.uint64(1), np.uint64(0)
    while count > 0:
        seed, v = literal.draw(seed, n)
        total ^= v
        count -= 1 + (v == n)  # never true; it keeps the draws one at a time, as RLS needs them
    return total


def bench_literal() -> Rows:
    ours = timed(lambda: literal_evaluations(256, 200))
    theirs = timed(lambda: peers.moptipy_rls(256, 200_000))
    draws = timed(lambda: (only_draws(256, 4 * 10**8), 4 * 10**8)[1])
    found = f"{theirs / ours:,.0f}× ({1 / ours:.2g} against {1 / theirs:.2g} evaluations a second)"
    yield (
        "`literal`, generic RLS, path of 256, beside moptipy",
        "2000×",
        found,
        theirs >= 2000 * ours,
    )
    found = f"{ours / draws:.2f}× ({ours * 1e9:.2f} against {draws * 1e9:.2f} ns)"
    yield "the same, beside only drawing the vertex", "within 2×", found, ours <= 2 * draws


def bench_fast() -> Rows:
    short, long = (reduction.walks(member(f"path:{n}").build()) for n in (1024, 10**6))
    ours = timed(lambda: len(fast.sample(short, RLS, 5000, rng=RNG)))
    slow = timed(lambda: literal_evaluations(1024, 4)) * exact.solve(short, RLS).mean
    found = f"{slow / ours:,.0f}× ({ours * 1e6:.0f} µs against {slow:.2f} s a run)"
    yield "`fast`, path of 1024, beside `literal`", "3000×", found, slow >= 3000 * ours
    one = timed(lambda: len(fast.sample(long, RLS, 10, rng=RNG)))
    yield "`fast`, path of 10⁶, one run", "0.3 s", f"{one:.3f} s", one <= 0.3


def exact_mean(source: str, order: str) -> tuple[float, float]:
    """(seconds, peak bytes of this process)."""

    def work() -> None:
        exact.solve(reduction.walks(in_order(member(source).build(), order, rng=RNG)), RLS)

    status = Path("/proc/self/status")  # unlike ru_maxrss, its peak leaves out the parent's
    seconds = timed(work, 3)
    if status.exists():
        return seconds, 1024 * float(status.read_text("utf-8").partition("VmHWM:")[2].split()[0])
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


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
            (seconds, peak), (longer, _) = fresh.map(exact_mean, [source, tenfold], [order] * 2)
            found = f"{seconds:.2f} s, {peak / 1e9:.2f} GB; {longer / seconds:.1f}×"
            met = seconds <= 3 and peak <= 1e9 and longer <= 15 * seconds
            yield f"exact mean, {name}; ten times the size", "3 s, 1 GB; 15×", found, met


def bench_islands() -> Rows:
    path = reduction.walks(member("path:10000").build())

    def work() -> None:
        first_arrival._known_sums.cache_clear()
        exact.solve(path, Algorithm("islands", 3))

    seconds = timed(work)
    each = 3 * (path.m + sum(first_arrival.moments(1, int(span), 3)[0] for span in path.span) / 2)
    error = abs(exact.solve(path, Algorithm("islands", 3)).mean / each - 1)
    found = f"{seconds:.2f} s; {error:.0e} from the sum over every walk"
    yield (
        "exact mean, three islands, path of 10⁴",
        "10 s; 10⁻⁶",
        found,
        seconds <= 10 and error <= 1e-6,
    )
