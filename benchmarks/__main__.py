"""Prints one Markdown row for each measurement."""

import sys

from benchmarks.speed import BENCHMARKS

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
        sys.exit(f"no benchmark {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}")
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    for name in sys.argv[1:] or BENCHMARKS:
        for *cells, met in BENCHMARKS[name]():
            print("|", " | ".join([*cells, "yes" if met else "**no**"]), "|", flush=True)
