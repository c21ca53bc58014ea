"""IOHprofiler's logs, as a table of the evaluations that each run took to reach its target.

A JSON file for each function lists the runs, and a .dat file for each dimension holds their
progress. Neither says what the optimum is, or whether a run found it.
"""

import itertools
import json
import math
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.tables import decoding
from boundcheck.tables.table import DataTable

SIZE, VALUE = "dimension", "evaluations"
MAX_INDEX_BYTES = 2**27  # of the JSON files together
_CHECKED_LINES = 10_000  # of each .dat file, for signs of another trigger
_SPARSE = (
    "warning: this logger did not record every improvement, so it cannot tell which runs reached "
    "the target. Some that did may count as censored, and ioh leaves others out. Log again with "
    "the trigger ON_IMPROVEMENT"
)
_File = Path | zipfile.Path
_BBOB_PRECISION = 1e-8  # BBOB logs the distance to the optimum, and this is its final target
_BBOB = re.compile(
    r"Sphere|Ellipsoid|(Bueche)?Rastrigin|LinearSlope|AttractiveSector|StepEllipsoid|Rosenbrock|"
    r"(Rosenbrock|Ellipsoid|Rastrigin)Rotated|Discus|BentCigar|SharpRidge|DifferentPowers|"
    r"Weierstrass|Schaffers10(00)?|GriewankRosenbrock|Schwefel|Gallagher(101|21)|Katsuura|"
    r"LunacekBiRastrigin"
)
# The PBO suite's optima before an instance shifts them, by the function's number.
PBO_OPTIMA: dict[int, Callable[[int], float]] = {
    **dict.fromkeys([1, 2, 7, 9, 10, 14, 16, 17, 19], lambda n: n),
    3: lambda n: n * (n + 1) // 2,
    **dict.fromkeys([4, 11], lambda n: n // 2),
    **dict.fromkeys([5, 12], lambda n: 9 * n // 10),
    **dict.fromkeys([6, 13], lambda n: n // 3),
    **dict.fromkeys([8, 15], lambda n: (n + 1) // 2 + 1),
    20: lambda n: 2 * n,
    21: lambda n: 3 * n,
    # Boards of side 2 and 3 hold one queen fewer, which ioh overlooks.
    23: lambda n: math.isqrt(n) - (n in (4, 9)),
}
_PBO = re.compile(r"(OneMax|LeadingOnes)\w*|Linear|Ising\w+|NQueens")


@dataclass(frozen=True)
class _Run:
    """Fitness is negated where it is minimised, so that more is always better."""

    evaluations: int
    best: float
    best_at: int
    settings: dict[str, str]
    progress: _File
    place: int  # among the runs in `progress`


@dataclass(frozen=True)
class _Problem:
    name: str
    number: int
    sign: int
    dimension: int


def is_log(path: Path) -> bool:
    if path.suffix == ".zip" and zipfile.is_zipfile(path):
        with suppress(zipfile.BadZipFile):
            return any(_indexes(path))
    return path.is_dir() or _is_index(path)


def read(path: Path, target: str | None = None) -> DataTable:
    """`target` is the fitness to reach, as a formula in n."""
    found: dict[_Problem, list[_Run]] = defaultdict(list)
    try:
        _check_size(path)
        for folder, index in _indexes(path):
            for problem, run in _runs(folder, index):
                found[problem].append(run)
        if not found:
            raise InputError(
                f"{path} holds no IOHprofiler_*.json with a run in it. Name a table, or a folder "
                "that ioh's Analyzer wrote and closed; the older .info logs are not read."
            )
        rows, notes = list[dict[str, str]](), []
        for problem, runs in sorted(found.items(), key=lambda item: item[0].number):
            goal, reason = _target(problem, runs, target)
            notes.append(f"on {problem.name}, {reason}")
            if is_sparse := _skips_improvements(problem, runs):
                notes.insert(0, _SPARSE)
            rows += _rows(problem, runs, goal, is_sparse)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"cannot read {path}: {error}") from None
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    columns = [[row.get(heading, "") for row in rows] for heading in headings]
    lines = range(1, len(rows) + 1)
    return DataTable(str(path), headings, columns, lines, tuple(dict.fromkeys(notes)), decimal=".")


def _check_size(path: Path) -> None:
    """The JSON files are held in memory, and the others are read line by line."""
    if path.is_file() and not _is_index(path):
        with zipfile.ZipFile(path) as archive:
            members = archive.infolist()
        # zipfile stops at a member's declared size, but only these two unpack piece by piece.
        if {m.compress_type for m in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise ValueError("only zip's usual compression is read; unpack it first")
        decoding.check_bytes(
            sum(m.file_size for m in members), path.stat().st_size, decoding.MAX_BYTES
        )
        size = sum(m.file_size for m in members if _is_index(Path(m.filename)))
    else:
        size = sum(Path(str(index)).stat().st_size for _, index in _indexes(path))
    decoding.check_bytes(size, size, MAX_INDEX_BYTES)


def _is_index(file: _File) -> bool:
    return file.name.startswith("IOHprofiler") and file.name.endswith(".json")


def _indexes(path: Path) -> Iterator[tuple[Any, _File]]:
    """Each JSON file, after its folder."""
    if _is_index(path):
        yield path.parent, path
    elif path.is_dir():
        yield from ((file.parent, file) for file in sorted(path.rglob("IOHprofiler*.json")))
    else:
        root = zipfile.Path(path)
        files = (root / name for name in sorted(root.root.namelist()))
        yield from ((file.parent, file) for file in files if _is_index(file))


def _document(index: _File) -> Any:
    """ioh writes inf and nan as C++ prints them, and does not escape an algorithm's name."""
    data = index.read_bytes()
    text = data.decode(decoding.encoding_of(data), "replace")
    text = re.sub(r"(?<=[ \[])(-?)inf(?=[,\]}])", r"\1Infinity", text)
    text = re.sub(r"(?<=[ \[])-?nan(?=[,\]}])", "NaN", text)
    try:
        return json.loads(text)
    except ValueError:
        algorithm = re.compile(r'\{"name": "(.*)", "info": "(.*)"\}')
        return json.loads(algorithm.sub(lambda m: json.dumps({"name": m[1], "info": m[2]}), text))


def _runs(folder: _File, index: _File) -> Iterator[tuple[_Problem, _Run]]:
    try:
        log = _document(index)
        sign = 1 if log["maximization"] else -1
        shared = {
            "algorithm": re.sub(r" at 0x[0-9a-fA-F]+", "", log["algorithm"]["name"]),
            "algorithm info": log["algorithm"]["info"],
            "function": log["function_name"],
            **{k: v for pair in log.get("experiment_attributes", []) for k, v in pair.items()},
        }
        for scenario in log["scenarios"]:
            dimension = int(scenario["dimension"])
            problem = _Problem(log["function_name"], int(log["function_id"]), sign, dimension)
            progress = folder / scenario["path"].replace("\\", "/")
            for place, run in enumerate(scenario["runs"]):
                settings = shared | {name: run[name] for name in log.get("run_attributes", [])}
                texts = {name: str(setting) for name, setting in settings.items()}
                best, best_at = sign * float(run["best"]["y"]), int(run["best"]["evals"])
                yield problem, _Run(int(run["evals"]), best, best_at, texts, progress, place)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{index} is cut short, or is not IOHprofiler's: {cause}") from None


def _target(problem: _Problem, runs: list[_Run], given: str | None) -> tuple[float | None, str]:
    if given is not None:
        formula = Formula(given)
        if unknown := set(formula.names) - {"n", "e", "pi"}:
            raise InputError(f"the target may name only n, the dimension, and not {min(unknown)}")
        return problem.sign * formula.value({"n": problem.dimension}), f"the target is {given}"
    best = max(run.best for run in runs)
    if problem.sign > 0 and problem.number in PBO_OPTIMA and _PBO.fullmatch(problem.name):
        optimum = PBO_OPTIMA[problem.number](problem.dimension)
        if best <= optimum:
            return optimum, "the target is the optimum"
    if problem.sign < 0 and problem.number <= 24 and _BBOB.fullmatch(problem.name) and best <= 0:
        return -_BBOB_PRECISION, f"the target is to come within {_BBOB_PRECISION:g} of the optimum"

    # Runs that were stopped by their success end at various times, and at or after their best.
    longest = max(run.evaluations for run in runs)
    early = [run for run in runs if run.evaluations < longest]
    stopped = [run.best for run in early if run.best_at == run.evaluations]
    if sum(run.best == best for run in early) >= 2:
        stopped = [best]
    if stopped:
        return min(stopped), "the target is taken to be the fitness at which runs stopped early"
    return None, "where no run shows what the optimum is, all are censored; give --target"


def _rows(
    problem: _Problem, runs: list[_Run], target: float | None, is_sparse: bool
) -> Iterator[dict[str, str]]:
    hits: dict[str, list[int | None]] = {}
    for run in runs:
        reached = target is not None and run.best >= target
        spent = run.best_at if reached or target is None or is_sparse else run.evaluations
        if target is not None and run.best > target:
            file = str(run.progress)
            if file not in hits:
                hits[file] = _first_hits(run.progress, problem.sign, target)
            if run.place >= len(hits[file]):
                raise InputError(f"{file} has fewer runs than its JSON file lists")
            spent = min(spent, hits[file][run.place] or spent)
        own = {SIZE: str(problem.dimension), VALUE: str(spent), "success": str(reached)}
        yield run.settings | own


def _first_hits(progress: _File, sign: int, target: float) -> list[int | None]:
    """Fitness has ten decimals, which blur a tiny target."""
    if 0 < abs(target) < 1e-6:
        target += 5e-11
    hits: dict[int, int | None] = {}
    with progress.open("rb") as file, decoding.decoded(file) as text:
        for place, evaluations, fitness in _logged(progress, text.lines()):
            hits[place] = hits.get(place) or (evaluations if sign * fitness >= target else None)
    return [hits.get(place) for place in range(max(hits, default=-1) + 1)]


def _logged(progress: _File, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, int, float]]:
    """The run's place, the evaluations and the fitness. Each run begins with a header line."""
    place = -1
    for number, line in lines:
        if line.startswith("evaluations"):
            place += 1
        elif line.strip() and place >= 0:
            try:
                evaluations, fitness = line.split()[:2]
                yield place, int(evaluations), float(fitness)
            except ValueError:
                problem = "expected the evaluations and the fitness"
                raise InputError(f"{progress}, line {number}: {problem}") from None


def _skips_improvements(problem: _Problem, runs: list[_Run]) -> bool:
    """Whether a run's log lacks its first evaluation, or shows more than the JSON has as its best."""
    files: dict[str, list[_Run]] = defaultdict(list)
    for run in runs:
        files[str(run.progress)].append(run)
    for own in files.values():
        progress = own[0].progress
        # Most logs are read without their .dat files, which may be missing or damaged.
        with suppress(OSError, KeyError, ValueError), progress.open(encoding="utf-8-sig") as file:
            lines = enumerate(itertools.islice(file, _CHECKED_LINES), 1)
            for i, (place, evaluations, fitness) in enumerate(_logged(progress, lines)):
                best = own[place].best if place < len(own) else math.inf
                if (i == 0 and evaluations > 1) or problem.sign * fitness > best + 1e-9 * (
                    1 + abs(best)
                ):
                    return True
    return False
