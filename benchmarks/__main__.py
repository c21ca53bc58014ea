"""Prints one Markdown row for each measurement."""

import sys

from benchmarks import chains, speed, whole_runs

SECTIONS = {
    "literal": speed.bench_literal,
    "fast": speed.bench_fast,
    "exact": speed.bench_exact,
    "islands": speed.bench_islands,
    "chains": chains.bench_chains,
    "quick": whole_runs.bench_quick,
    "one-claim": whole_runs.bench_one_claim,
    "memory": whole_runs.bench_memory,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SECTIONS):
        sys.exit(f"no section {', '.join(unknown)}; there are {', '.join(SECTIONS)}")
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    for name in sys.argv[1:] or SECTIONS:
        for *cells, met in SECTIONS[name]():
            print("|", " | ".join([*cells, "yes" if met else "**no**"]), "|", flush=True)
