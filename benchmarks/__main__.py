"""Prints the table of docs/performance.md. Name parts to run only those."""

import argparse
import importlib
import multiprocessing
import os
import sys
import time

from boundcheck.running.child import ONE_THREAD

PARTS = {
    "quick": "whole_runs",
    "one-claim": "whole_runs",
    "literal": "speed",
    "colours": "speed",
    "ea": "speed",
    "fast": "speed",
    "exact": "speed",
    "islands": "speed",
    "chains": "chains",
}
ON_REQUEST = dict.fromkeys(["first-run", "workers", "nightly"], "whole_runs") | {"release": "speed"}


def run(part: str, module: str) -> None:
    measure = getattr(importlib.import_module(module), f"bench_{part.replace('-', '_')}")
    for cells in measure():
        print("|", " | ".join(cells), "|", flush=True)


def main() -> int:
    """Each part has a process of its own: none inherits another's memory, or its failure."""
    known = PARTS | ON_REQUEST
    parser = argparse.ArgumentParser(prog="tox -e bench --", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(known))
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := [part for part in parts if part not in known]:
        parser.error(f"no part {', '.join(unknown)}; there are {', '.join(known)}")
    print("| Work | Measured | Beside it |\n|---|---|---|", flush=True)
    failed, spent = [], []
    for part in parts:
        start = time.perf_counter()
        process = multiprocessing.Process(target=run, args=(part, f"benchmarks.{known[part]}"))
        process.start()
        process.join()
        spent.append(f"{part} {time.perf_counter() - start:.0f} s")
        failed += [part] if process.exitcode else []
    print(f"\nTook: {', '.join(spent)}. Failed: {', '.join(failed) or 'none'}.")
    return 1 if failed else 0


if __name__ == "__main__":
    os.environ.update(ONE_THREAD)  # idle BLAS threads would spin, and count as processor time
    multiprocessing.set_start_method("fork")
    sys.exit(main())
