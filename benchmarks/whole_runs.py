"""Whole commands, each in a process of its own, beside the release that git's history holds."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

RELEASE = "65c4975"
CHECKOUT = Path(__file__).parents[1]
ROUNDS = int(os.environ.get("BENCH_ROUNDS", "1"))  # of the quick profile's four commands
LARGEST_GRAPHS = "table2.path.rls-bfs", "table2.toroid.rls-dfs", "table2.hypercube.tailored"
Rows = Iterator[tuple[str, str, str, bool | None]]  # work, target, measured, met


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak: float  # bytes, of the largest process


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]  # after `python -m`
    cores: int = 2
    released: bool = False

    def run(self) -> Cost:
        allowed = sorted(os.sched_getaffinity(0))[: self.cores]
        env = dict(os.environ)
        if self.released:
            env |= {"PYTHONPATH": str(release()), "NUMBA_CACHE_DIR": str(release() / "kernels")}
        with tempfile.TemporaryDirectory() as out:
            option = "--boundcheck-out" if self.arguments[0] == "pytest" else "--out"
            python = [sys.executable, "-P", "-m", *self.arguments, f"{option}={out}"]
            with (Path(out) / "log").open("wb") as log:
                start = time.perf_counter()
                process = subprocess.Popen(
                    python,
                    cwd=CHECKOUT,
                    env=env,
                    stdout=log,
                    stderr=log,
                    preexec_fn=lambda: os.sched_setaffinity(0, allowed),
                )
                _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode:
                printed = Path(log.name).read_text("utf-8", "replace")
                raise RuntimeError(f"{' '.join(python)} failed:\n{printed[-3000:]}")
            return Cost(seconds, 1024 * usage.ru_maxrss)


def release() -> Path:
    """A folder with the release installed in it, to run on the same libraries as this version."""
    folder = CHECKOUT / ".tox" / f"release-{RELEASE}-{sys.implementation.cache_tag}"
    if not folder.exists():
        with tempfile.TemporaryDirectory() as scratch:
            archive = Path(scratch) / "release.tar.gz"
            git = ["git", "archive", "--prefix=release/", "-o", archive, RELEASE]
            subprocess.run(git, cwd=CHECKOUT, check=True)
            install = ["install", "--quiet", "--no-deps", "--target", folder, archive]
            subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    return folder


def verify(*arguments: str, cores: int = 2, released: bool = False) -> Command:
    return Command(("boundcheck", "verify", f"--jobs={cores}", *arguments), cores, released)


def median_seconds(*commands: Command, rounds: int) -> list[float]:
    """They take turns, so that a busy spell of the machine falls on all of them."""
    times = [[command.run().seconds for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def bench_quick() -> Rows:
    ours, released = verify(), verify(released=True)
    pytest = Command(("pytest", "-q", "-n", "2", "claims"))
    Command((*pytest.arguments[:2], "--collect-only", "claims")).run()  # writes bytecode
    released.run()  # compiles its kernels
    with tempfile.TemporaryDirectory() as kernels:
        os.environ["NUMBA_CACHE_DIR"] = kernels  # empty; this part has a process of its own
        cold = ours.run().seconds
        yield (
            "quick profile, first run, with the kernels still to compile",
            "",
            f"{cold:.0f} s",
            None,
        )
        two, old, one, tests = median_seconds(
            ours, released, verify(cores=1), pytest, rounds=ROUNDS
        )
    found = f"{two / old:.2f}× ({two:.1f} against {old:.1f} s)"
    yield "quick profile, two cores, beside the release's 109 claims", "1×", found, two <= old
    found = f"{one / two:.2f}× ({one:.1f} s on one)"
    yield "quick profile, two cores beside one", "1.7×", found, one >= 1.7 * two
    found = f"{tests / two:.2f}× ({tests:.1f} s)"
    yield "`pytest -n 2 claims/`, beside `verify`", "within 1.15×", found, tests <= 1.15 * two


def bench_one_claim() -> Rows:
    commands = verify("lemma2.1"), verify("lemma2.1", released=True)
    median_seconds(*commands, rounds=1)  # compiles the kernels
    new, old = median_seconds(*commands, rounds=5)
    found = f"{new / old:.2f}× ({new:.2f} against {old:.2f} s)"
    yield "`boundcheck verify lemma2.1`, beside the release", "0.5×", found, new <= old / 2


def bench_memory() -> Rows:
    nightly = ("--profile=nightly", *LARGEST_GRAPHS)
    new, old = (verify(*nightly, released=released).run().peak for released in (False, True))
    found = f"{new / 1e9:.2f} against {old / 1e9:.2f} GB"
    work = "peak of a nightly worker on three claims with the largest graphs, beside the release"
    yield work, "1 GB", found, new <= 1e9


def bench_nightly() -> Rows:
    cost = verify("--profile=nightly").run()
    found = f"{cost.peak / 1e9:.2f} GB; {cost.seconds / 60:.1f} min in all"
    yield "peak of a worker in the whole nightly profile", "1 GB", found, cost.peak <= 1e9
