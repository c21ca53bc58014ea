"""What the benchmarks share: a clock, and the last release."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

RELEASE = "9b346e5"
CHECKOUT = Path(__file__).parents[1]
Rows = Iterator[tuple[str, str, str]]  # the work, our figure, and a peer's


def timed(work: Callable[[], float | None], repeats: int = 5) -> float:
    """The median processor seconds for each unit of work done, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.process_time()
        units = work() or 1
        times.append((time.process_time() - start) / units)
    return statistics.median(times)


def environment(*, released: bool) -> dict[str, str]:
    """For `python -P`, which then imports this checkout or the release, on the same libraries."""
    if not released:
        return os.environ | {"PYTHONPATH": str(CHECKOUT)}
    folder = CHECKOUT / ".tox" / f"release-{RELEASE}-{sys.implementation.cache_tag}"
    if not folder.exists():
        with tempfile.TemporaryDirectory() as scratch:
            archive = Path(scratch) / "release.tar.gz"
            git = ["git", "archive", "--prefix=release/", "-o", archive, RELEASE]
            subprocess.run(git, cwd=CHECKOUT, check=True)
            install = ["install", "--quiet", "--no-deps", "--target", folder, archive]
            subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    return os.environ | {"PYTHONPATH": str(folder)}
