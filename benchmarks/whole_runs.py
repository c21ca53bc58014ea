"""Whole commands, each in a process of its own, beside the release that git's history holds."""

import atexit
import functools
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.speed import Rows

RELEASE = "65c4975"
CHECKOUT = Path(__file__).parents[1]
LARGEST_GRAPHS = (
    "table2.path.rls-bfs",
    "table2.toroid.rls-dfs",
    "table2.hypercube.tailored",
    "thm1",
)


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]  # after `python -m`
    cores: int = 2
    released: bool = False

    def run(self) -> tuple[float, float]:
        """(seconds, peak bytes of its largest process)."""
        allowed = ",".join(map(str, sorted(os.sched_getaffinity(0))[: self.cores]))
        env = os.environ | ({"PYTHONPATH": str(release())} if self.released else {})
        with tempfile.TemporaryDirectory() as out:
            option = "--boundcheck-out" if self.arguments[0] == "pytest" else "--out"
            python = [sys.executable, "-P", "-m", *self.arguments, f"{option}={out}"]
            start = time.perf_counter()
            process = subprocess.Popen(
                ["taskset", "-c", allowed, *python],
                cwd=CHECKOUT,
                env=env,
                stdout=subprocess.DEVNULL,
            )
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode:
                raise subprocess.CalledProcessError(process.returncode, python)
            return time.perf_counter() - start, 1024 * usage.ru_maxrss


@functools.cache
def release() -> Path:
    """A folder with the release installed in it, to run on the same libraries as this version."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    archive = folder / "release.tar.gz"
    subprocess.run(
        ["git", "archive", "--prefix=release/", "-o", archive, RELEASE], cwd=CHECKOUT, check=True
    )
    install = ["install", "--quiet", "--no-deps", "--target", folder / "installed", archive]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    return folder / "installed"


def verify(*arguments: str, cores: int = 2, released: bool = False) -> Command:
    return Command(("boundcheck", "verify", f"--jobs={cores}", *arguments), cores, released)


def best_seconds(*commands: Command, rounds: int) -> list[float]:
    """They take turns, so that a busy spell of the machine falls on all of them."""
    times = [[command.run()[0] for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def bench_quick() -> Rows:
    ours, released = verify(), verify(released=True)
    best_seconds(ours, released, rounds=1)  # compiles the kernels
    pytest = Command(("pytest", "-q", "-n", "2", "claims"))
    two, old, one, tests = best_seconds(ours, released, verify(cores=1), pytest, rounds=2)
    found = f"{two / old:.2f}× ({two:.1f} against {old:.1f} s)"
    yield "quick profile, two cores, beside the release's 109 claims", "1×", found, two <= old
    found = f"{one / two:.2f}× ({one:.1f} s on one)"
    yield "quick profile, two cores beside one", "1.7×", found, one >= 1.7 * two
    found = f"{tests / two:.2f}× ({tests:.1f} s)"
    yield "`pytest -n 2 claims/`, beside `verify`", "within 1.15×", found, tests <= 1.15 * two


def bench_one_claim() -> Rows:
    new, old = best_seconds(verify("lemma2.1"), verify("lemma2.1", released=True), rounds=5)
    found = f"{new / old:.2f}× ({new:.2f} against {old:.2f} s)"
    yield "`boundcheck verify lemma2.1`, beside the release", "0.5×", found, new <= old / 2


def bench_memory() -> Rows:
    nightly = ("--profile=nightly", *LARGEST_GRAPHS)
    new, old = (verify(*nightly, released=released).run()[1] for released in (False, True))
    found = f"{new / 1e9:.2f} against {old / 1e9:.2f} GB"
    work = "peak of a nightly worker on four claims with the largest graphs, beside the release"
    yield work, "1 GB", found, new <= 1e9
