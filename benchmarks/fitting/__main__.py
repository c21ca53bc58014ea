"""The tables of docs/naming.md: `python -m benchmarks.fitting [PYTHON]`.

PYTHON is an interpreter that has Extra-P and big_O. Without it they get a temporary environment.
"""

import json
import subprocess
import sys
import tempfile
import venv
from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks.fitting import measured, processes
from benchmarks.fitting.generated import FAULTS, FEW_SIZES, RARE, Case, generated
from boundcheck.judging.growth.terms import Term
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.naming.logged_growth import FURTHER, growth

PEERS = ["extrap==4.2.5", "big_O==0.11.0"]
LENIENT = np.array([0.05, 0, 0, 0.02, 0, 0]) + 1e-9  # a peer's power or base need only be close
SEED = 8  # not to be used while the rule is changed
COUNT = 100  # generated cases in a row
OUTCOMES = ["Right", "Wrong", "First", "Rival", "Absent"]


def outcome(case: Case) -> str:
    """Whether the name is right or wrong; without a name, the place of the true order."""
    samples = [Sample(np.array(v, float), np.zeros(len(v), bool), 0.05) for v in case.runs]
    found = growth(np.array(case.sizes, float), samples).naming
    right = [np.allclose(curve.shape, case.truth) for curve in found.curves]
    if found.named is not None:
        return "Right" if right[0] else "Wrong"
    return "Absent" if not any(right) else "First" if right[0] else "Rival"


def is_declined(case: Case) -> bool:
    return outcome(case) not in ("Right", "Wrong")


def peers(python: str, cases: list[Case]) -> list[str]:
    """Right / wrong, for each peer."""
    given = json.dumps([[case.sizes, case.runs] for case in cases])
    script, cells = Path(__file__).with_name("peers.py"), []
    printed = subprocess.check_output([python, "-I", script], input=given, text=True)
    for answers in json.loads(printed).values():
        pairs = zip(answers, cases, strict=True)
        right = [(abs(np.subtract(Term(*a), c.truth)) <= LENIENT).all() for a, c in pairs if a]
        cells.append(f"{sum(right)} / {len(right) - sum(right)}")
    return cells


def row(title: str, cases: list[Case], *more: str) -> None:
    counts = Counter(map(outcome, cases))
    print(f"| {title} |", *(f"{cell} |" for cell in (*(counts[o] for o in OUTCOMES), *more)))


def main(python: str) -> None:
    sets = {f"Generated: {fault}": [*generated(fault, COUNT, SEED)] for fault in FAULTS}
    for fault in ("none", "a wandering cost", "three caches"):
        sets[f"Generated, 4 or 5 sizes: {fault}"] = [
            *generated(fault, COUNT, SEED, grids=FEW_SIZES)
        ]
    sets["Generated: rare orders"] = [c for f in FAULTS for c in generated(f, 10, SEED, RARE)]
    sets["Random processes"] = runtimes = [*processes.sampled(SEED)]
    sets["Real counts of comparisons"] = [*measured.counts()]
    sets["Real CPU times"] = times = [*measured.timings()]
    print("| Data |", " | ".join(OUTCOMES), "| Extra-P | big_O |\n" + "|---" * 8 + "|")
    for title, cases in sets.items():
        row(title, cases, *peers(python, cases))

    print("\n| Declined, then given |", " | ".join(OUTCOMES), "|\n" + "|---" * 6 + "|")
    declined, doublings = [*map(is_declined, runtimes)], FURTHER.bit_length() - 1
    for title, further in [("ten times the runs", 0), ("larger sizes too", doublings)]:
        again = zip(processes.sampled(SEED, further, 10), declined, strict=True)
        row(f"Random processes, {title}", [case for case, was in again if was])
    longer = [c for c in times if c.sizes[-1] == FURTHER * c.sizes[-1 - doublings]]
    shorter = (Case(c.truth, c.sizes[:-doublings], c.runs[:-doublings]) for c in longer)
    pairs = zip(longer, shorter, strict=True)
    row("CPU times, larger sizes", [c for c, s in pairs if len(s.sizes) > 3 and is_declined(s)])


if __name__ == "__main__":
    if sys.argv[1:]:
        main(sys.argv[1])
    else:
        with tempfile.TemporaryDirectory() as folder:
            builder = venv.EnvBuilder(with_pip=True)
            builder.create(folder)
            python = builder.ensure_directories(folder).env_exe
            subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS], check=True)
            main(python)
