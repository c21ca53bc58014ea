"""The CSV and JSON of hyperfine, Google Benchmark, pytest-benchmark and JMH, by their fields.

A tool's JSON is brought into the shape of its CSV, so that one function reads both.
"""

import itertools
import json
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from boundcheck.tables import reading, rows
from boundcheck.tables.decoding import Text
from boundcheck.tables.numerals import MISSING, is_number, is_numeral
from boundcheck.tables.table import DataTable


@dataclass(frozen=True)
class Timing:
    """One row of a tool's results."""

    benchmark: str
    params: dict[str, str]
    fields: dict[str, Any]  # all that the tool wrote, by the headings of its CSV
    unit: str = "s"  # of the times, or such as ops/s for a rate
    samples: Sequence[Any] = ()  # the runs behind the tool's first time, if it kept them
    exit_codes: Sequence[Any] = ()  # of those runs
    error: str | None = None  # why nothing was measured
    row: int = 0


@dataclass(frozen=True)
class Tool:
    name: str
    headings: frozenset[str]  # together, these occur in no other table
    times: tuple[str, ...]  # the fields that hold a time; the first is the value by default
    finish: Callable[[list[Timing]], Iterable[Timing]]  # reads what is packed into names
    label: str = "name"  # the field that names the benchmark
    unit: str = ""  # the field that holds the unit, unless times are in seconds


@dataclass(frozen=True)
class Export:
    source: str  # for messages
    tool: Tool
    timings: list[Timing]  # before `Tool.finish`
    table: DataTable | None = None  # None for JSON


PREFIX = re.compile(r"parameter_|param: ?", re.IGNORECASE)  # before a parameter's name in CSV
_GOOGLE_RUN = re.compile(r".*[/:](-?[\d.]+[kMG]?|(real|manual|process)_time)")
_ADDRESS = re.compile(r" (object )?at 0x[0-9a-fA-F]+")


def _hyperfine(timings: list[Timing]) -> Iterator[Timing]:
    """The file has each command with its parameters filled in, so they are taken out again.

    In `sort2 2` that takes out too much; the same command at another size shows it.
    """
    templates = [_template(timing.benchmark, timing.params) for timing in timings]
    usual = [template for template, _ in Counter(templates).most_common(50)]
    for timing, own in zip(timings, templates, strict=True):
        fitting = (t for t in usual if _filled(t, timing.params) == timing.benchmark)
        yield replace(timing, benchmark=next(fitting, own))


def _template(command: str, params: dict[str, str]) -> str:
    names = {text: f"{{{name}}}" for name, text in params.items()}
    texts = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return re.sub(texts, lambda match: names[match[0]], command) if names else command


def _filled(template: str, params: dict[str, str]) -> str:
    return re.sub(r"\{([^{}]*)\}", lambda match: params.get(match[1], match[0]), template)


def _google(timings: list[Timing]) -> Iterator[Timing]:
    """A name is like `BM_Sort/1024/k:2/repeats:3_mean`. The mean stands in for missing runs."""
    names = {timing.benchmark for timing in timings}
    parsed = [(*_google_statistic(timing, names), timing) for timing in timings]
    with_runs = {name for name, statistic, _ in parsed if not statistic}
    for name, statistic, timing in parsed:
        if statistic and (statistic != "mean" or name in with_runs):
            continue
        family, arguments = _google_arguments(name)
        said = {key: str(cell) for key, cell in timing.fields.items() if str(cell) not in MISSING}
        has_failed = any(
            said.get(key, "").lower() == "true" for key in ("error_occurred", "skipped")
        )
        message = said.get("error_message") or said.get("skip_message") or ""
        error = message if has_failed or message else None
        yield replace(timing, benchmark=family, params=timing.params | arguments, error=error)


def _google_statistic(timing: Timing, names: set[str]) -> tuple[str, str | None]:
    """The run's name and the aggregate's. CSV joins them, but has the run or its mean too."""
    if "run_name" in timing.fields:
        return timing.fields["run_name"], timing.fields.get("aggregate_name")
    name = timing.benchmark
    for gap in reversed([*re.finditer("_", name)]):
        run, statistic = name[: gap.start()], name[gap.end() :]
        is_known = run in names or f"{run}_mean" in names
        if statistic in ("BigO", "RMS") or (is_known and _GOOGLE_RUN.fullmatch(run)):
            return run, statistic
    return name, None


def _google_arguments(name: str) -> tuple[str, dict[str, str]]:
    family, *parts = name.split("/")
    arguments: dict[str, str] = {}
    for part in parts:
        key, _, argument = part.rpartition(":")
        if key in ("min_time", "min_warmup_time", "iterations", "repeats"):
            continue
        # Early versions wrote 1024 as 1k.
        if short := re.fullmatch(r"(\d{1,4}(?:\.\d+)?)([kMG])", argument):
            argument = str(round(float(short[1]) * 1024 ** " kMG".index(short[2])))
        if re.fullmatch(r"-?\d+", argument):
            arguments[key or f"arg{len(arguments) + 1}"] = argument
        else:
            family += f"/{part}"
    return family, arguments


def _pytest(timings: list[Timing]) -> Iterator[Timing]:
    """A function or an object is there only by its address, so it is named as in the test ids."""
    tests: dict[str, list[Timing]] = defaultdict(list)
    for timing in timings:
        tests[timing.benchmark.partition("[")[0]].append(timing)
    for test, own in tests.items():
        names = _names_in_ids(own)
        for timing in own:
            params = {key: names.get(text, text) for key, text in timing.params.items()}
            yield replace(timing, benchmark=test, params=params)


def _names_in_ids(timings: list[Timing]) -> dict[str, str]:
    """For each object, the words that all its ids have and no other parameter explains."""
    shared: dict[str, list[str]] = {}
    for timing in timings:
        words = timing.benchmark.partition("[")[2].removesuffix("]").split("-")
        words = [word for word in words if word not in timing.params.values()]
        for text in filter(_ADDRESS.search, timing.params.values()):
            shared[text] = [word for word in shared.get(text, words) if word in words]
    names = {text: "-".join(words) or _ADDRESS.sub("", text) for text, words in shared.items()}
    settings = {tuple(names.get(text, text) for text in t.params.values()) for t in timings}
    if len(settings) < len({timing.benchmark for timing in timings}):  # two would pass for one
        return {text: f"{name} #{i}" for i, (text, name) in enumerate(names.items(), 1)}
    return names


def _jmh(timings: list[Timing]) -> Iterator[Timing]:
    """A name with a colon is a secondary result: a percentile, or a profiler's count."""
    for timing in timings:
        if ":" not in timing.benchmark:
            settings = {key.lower(): str(timing.fields[key]) for key in ("Mode", "Threads")}
            yield replace(timing, params=settings | timing.params)


_STATISTICS = ("mean", "median", "min", "max")
HYPERFINE = Tool(
    "hyperfine",
    frozenset(["command", "mean", "stddev", "user", "system"]),
    (*_STATISTICS, "user", "system"),
    _hyperfine,
    label="command",
)
GOOGLE = Tool(
    "Google Benchmark",
    frozenset(["name", "iterations", "real_time", "cpu_time", "time_unit"]),
    ("real_time", "cpu_time"),
    _google,
    unit="time_unit",
)
PYTEST = Tool("pytest-benchmark", frozenset(["name", "param:"]), _STATISTICS, _pytest)
JMH = Tool(
    "JMH",
    frozenset(["Benchmark", "Mode", "Threads", "Score", "Unit"]),
    ("Score",),
    _jmh,
    label="Benchmark",
    unit="Unit",
)


def _tool(headings: Iterable[str]) -> Tool | None:
    found = {"param:" if heading.startswith("param:") else heading for heading in headings}
    return next((t for t in (HYPERFINE, GOOGLE, PYTEST, JMH) if t.headings <= found), None)


def header_in(text: Text) -> tuple[str, rows.Row] | None:
    """The separator and the header of Google Benchmark, which describes the machine above it."""
    for number, line in itertools.islice(text.lines(), 100):
        if match := re.match(r'"?name"?([,;\t])"?iterations"?\1"?real_time', line):
            return match[1], next(rows.split([(number, line)], match[1], None))
    return None


def from_table(table: DataTable) -> Export | None:
    """None unless a tool wrote it."""
    if not (tool := _tool(table.headings)):
        return None
    names = {h: PREFIX.sub("", h, 1) for h in table.headings if PREFIX.match(h) or h == "parameter"}
    _check_values(len(table) * len(table.headings))
    if table.delimiter == "," and not any(
        "," in c for cs in table.columns for c in cs if is_numeral(c)
    ):
        table = replace(table, decimal=table.decimal or ".")
    params = {name: _plain(table, heading) for heading, name in names.items()}
    records = (
        dict(zip(table.headings, row, strict=True)) for row in zip(*table.columns, strict=True)
    )
    timings = [
        _timing(tool, i, record, {name: cells[i] for name, cells in params.items()})
        for i, record in enumerate(records)
    ]
    return Export(table.name, tool, timings, table)


def _plain(table: DataTable, heading: str) -> list[str]:
    """A parameter's cells, with numbers that a spreadsheet has grouped as Python writes them."""
    cells = table.cells(heading)
    if not all(cell in MISSING or is_numeral(cell) for cell in cells):
        return cells
    if table.decimal == "." and all(cell in MISSING or is_number(cell) for cell in cells):
        return cells  # as they stand in hyperfine's commands
    numbers = table.numbers(heading, missing=True)
    return [
        cell if cell in MISSING else f"{x:.15g}" for cell, x in zip(cells, numbers, strict=True)
    ]


def is_json(text: Text) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[{\[\]])', next(text.blocks(), "")))


def from_json(name: str, text: Text) -> Export:
    """Raises ValueError unless a tool wrote it."""
    _check_values(sum(block.count(mark) for block in text.blocks() for mark in ",[{"))
    try:
        tool, results = _flattened(json.loads("".join(text.blocks())))
        timings = [
            replace(
                _timing(tool, i, record, params or {}),
                samples=list(samples or ()),
                exit_codes=list(record.get("exit_codes") or ()),
            )
            for i, (record, params, samples) in enumerate(results)
        ]
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"this JSON is damaged or cut short: {error}") from None
    except (KeyError, TypeError, AttributeError) as error:
        lack = f" (it lacks {error})" if isinstance(error, KeyError) else ""
        raise ValueError(
            f"JSON is read as hyperfine, Google Benchmark, pytest-benchmark and JMH write it, and "
            f"this is none of them{lack}; save it as CSV"
        ) from None
    return Export(name, tool, timings)


def _flattened(document: Any) -> tuple[Tool, list[tuple[Any, Any, Any]]]:
    """The tool, and each result's fields, parameters and samples."""
    if isinstance(document, list):
        return JMH, list(map(_jmh_result, document))
    if "results" in document:
        return HYPERFINE, [(r, r.get("parameters"), r.get("times")) for r in document["results"]]
    results = document["benchmarks"]
    if not any("stats" in result for result in results):
        return GOOGLE, [(result, {}, ()) for result in results]
    return PYTEST, list(map(_pytest_result, results))


def _pytest_result(result: Any) -> tuple[Any, Any, Any]:
    fields = result.get("extra_info", {}) | result["stats"] | {"name": result["fullname"]}
    return fields, result["params"], fields.get("data")


def _jmh_result(result: Any) -> tuple[Any, Any, Any]:
    metric = result["primaryMetric"]
    fields = {key.capitalize(): result[key] for key in ("benchmark", "mode", "threads")}
    fields |= {"Score": metric["score"], "Unit": metric["scoreUnit"]}
    return fields, result.get("params"), [x for fork in metric.get("rawData", ()) for x in fork]


def _timing(tool: Tool, row: int, record: Any, params: dict[str, Any]) -> Timing:
    texts = {
        name: re.sub(r"(?s)^UNSERIALIZABLE\[(.*)\]$", r"\1", str(setting))  # pytest's repr
        for name, setting in params.items()
        if setting != ""
    }
    unit = str(record.get(tool.unit, "")) if tool.unit else "s"
    return Timing(str(record[tool.label]), texts, record, unit, row=row)


def _check_values(count: int) -> None:
    if count > reading.MAX_CELLS // 4:
        raise ValueError(f"the results are past the limit of {reading.MAX_CELLS // 4:,} values")
