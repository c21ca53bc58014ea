"""Whole commands, each in a process of its own."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks.timing import CHECKOUT, Rows, environment


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor: float  # seconds, of all its processes
    main: float  # seconds of processor time, of the first process alone
    peak: float  # bytes, of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s ({self.processor:.3g} s of processor time)"


def cost(*arguments: str, cores: int = 2) -> Cost:
    """Of `python -m` with these arguments, pinned to so many cores."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile() as log:
        option = "--boundcheck-out" if arguments[0] == "pytest" else "--out"
        python = [sys.executable, "-P", "-m", *arguments, f"{option}={Path(out, 'report')}"]
        start = time.perf_counter()
        process = subprocess.Popen(
            python,
            cwd=CHECKOUT,
            env=environment(released=False),
            stdout=log,
            stderr=log,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - start
        ticks = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            log.seek(0)
            printed = log.read().decode("utf-8", "replace")
            raise RuntimeError(f"{' '.join(python)} failed:\n{printed[-3000:]}")
    main = sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, main, 1024 * usage.ru_maxrss)


def verify(*arguments: str, cores: int = 2) -> Cost:
    return cost("boundcheck", "verify", f"--jobs={cores}", *arguments, cores=cores)


def bench_quick() -> Rows:
    verify()  # compiles the kernels
    two, one = verify(), verify(cores=1)
    share = f"the main process has {two.main / two.processor:.0%} of the processor time"
    yield "quick profile, two cores", str(two), share
    yield (
        "quick profile, one core",
        str(one),
        f"two are {one.seconds / two.seconds:.2f} times as fast",
    )


def bench_first_run() -> Rows:
    with tempfile.TemporaryDirectory() as kernels:
        os.environ["NUMBA_CACHE_DIR"] = kernels  # empty; this part has a process of its own
        yield "quick profile, with the kernels still to compile", str(verify()), ""


def bench_one_claim() -> Rows:
    costs = sorted((verify("lemma2.1") for _ in range(3)), key=lambda found: found.seconds)
    yield "`boundcheck verify lemma2.1`", str(costs[1]), ""


def bench_workers() -> Rows:
    verify()
    yield "`pytest -n 2 claims/`", str(cost("pytest", "-q", "-n", "2", "claims")), ""


def bench_nightly() -> Rows:
    found = verify("--profile=nightly")
    figures = (
        f"{found.seconds / 60:.1f} min; its largest process peaks at {found.peak / 1e9:.2f} GB"
    )
    yield "nightly profile, two cores", figures, ""
