"""A benchmarking tool's timings as runs: a series for each benchmark and each setting."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from boundcheck.errors import InputError, did_you_mean
from boundcheck.logged import headings
from boundcheck.logged.parameters import number
from boundcheck.logged.points import LoggedPoint, LoggedRuns
from boundcheck.logged.tools import GOOGLE, JMH, PREFIX, Export, Timing
from boundcheck.logged.units import SECONDS, spelt_out
from boundcheck.tables.messages import counted, quoted
from boundcheck.tables.numerals import MISSING, is_number

_FEWEST_SIZES = 4  # from fewer, no growth is named
_CUT = (
    "the budget was reached, or the exit code is not 0. If they did finish, give the budget as inf"
)
_JMH_DIGITS = 1e-4  # a lower score keeps fewer than three digits in JMH's CSV


def runs(
    export: Export,
    size: str | None,
    value: str | None,
    budget: float | None,
    needed: Sequence[str],
    by: Sequence[str],
) -> LoggedRuns:
    notes = [*export.table.notes] if export.table else []
    # A claim's size is n unless it says otherwise, so that name asks for no field.
    chosen = [*by, *(name for name in needed if name != "n")]
    chosen += [size] if size and size not in needed else []
    timings = _finished(export, chosen, notes)
    value = _value(export, timings, value)
    heading, benchmarks = _sized(export, timings, size, needed, notes)
    timings = [timing for group in benchmarks.values() for timing in group]
    known = list(dict.fromkeys(name for timing in timings for name in timing.params))
    name, named = headings.in_formulas(export.source, known, heading, needed, size)
    values, unit = _values(export, timings, value, notes)
    read = f"the size is {quoted(heading)}, and the value is {quoted(value)}{unit}"
    only = f" for {quoted(next(iter(benchmarks)))}" if len(benchmarks) == 1 else ""
    notes.insert(0, f"read as the results of {export.tool.name}{only}: {read}")

    series: dict[str, list[LoggedPoint]] = {}
    for benchmark, group in benchmarks.items():
        for labels, sizes in _settings(group, heading).items():
            key = ", ".join([benchmark] * (len(benchmarks) > 1) + list(labels))
            series[key] = [
                _point(sizes[n], {heading: name} | named, values, budget) for n in sorted(sizes)
            ]
    return LoggedRuns(name, value, series, tuple(notes))


def _field(export: Export, given: str) -> str:
    """A position stands for its heading, and a parameter's heading for its name."""
    if export.table and given.isdecimal():
        given = export.table.heading(given)
    return PREFIX.sub("", given, 1)


def _finished(export: Export, chosen: list[str], notes: list[str]) -> list[Timing]:
    """Those that were measured. A further field is an output, unless it is chosen or is text."""
    fields = {key for timing in export.timings for key in timing.fields if not PREFIX.match(key)}
    fields -= export.tool.headings | {
        "threads",
        "label",
        "error_occurred",
        "error_message",
        "outliers",
    }
    wanted = {_field(export, given) for given in chosen}
    if table := export.table:
        wanted |= {
            key for key in fields if set(table.cells(key)) - MISSING and not table.is_numeric(key)
        }
    timings = [*export.tool.finish(_with_params(export.timings, fields & wanted))]
    # Beside other tools' results, users note the size where no parameter gives it.
    sizes = {key for key in fields - wanted if headings.role(key) == "size"}
    if sizes and export.tool is not GOOGLE and not _has_sizes(timings):
        timings = [*export.tool.finish(_with_params(export.timings, (fields & wanted) | sizes))]
    elif sizes:
        notes.append(f"{quoted(min(sizes))} is taken as an output; if it is the size, give --size")
    if failed := [timing for timing in timings if timing.error is not None]:
        notes.append(
            f"left out {counted(len(failed), 'result')} with an error or a skip, such as "
            f"{quoted(failed[0].fields[export.tool.label])}: {quoted(failed[0].error)}"
        )
    return [timing for timing in timings if timing.error is None]


def _with_params(timings: list[Timing], fields: set[str]) -> list[Timing]:
    def added(timing: Timing) -> dict[str, str]:
        keys = sorted(fields - timing.params.keys())
        return {key: cell for key in keys if (cell := str(timing.fields.get(key, "")))}

    return [replace(timing, params=timing.params | added(timing)) for timing in timings]


def _has_sizes(timings: list[Timing]) -> bool:
    keys = {key for t in timings for key in t.params if headings.role(key) != "label"} - {"threads"}
    levels = ({t.params[key] for t in timings if key in t.params} for key in keys)
    return any(len(cells) >= _FEWEST_SIZES and _are_sizes(cells) for cells in levels)


def _value(export: Export, timings: list[Timing], given: str | None) -> str:
    if not timings:
        raise InputError(f"{export.source}: {export.tool.name} measured nothing")
    fields = list(dict.fromkeys(key for timing in timings for key in timing.fields))
    if given is None:
        given = next((time for time in export.tool.times if time in fields), export.tool.times[0])
    if found := headings.for_name(_field(export, given), fields):
        return found
    if len(longer := [key for key in fields if key.startswith(f"{given}_")]) == 1:
        return longer[0]  # such as memory for memory_usage_byte
    raise InputError(
        f"{export.source}: no field is called {quoted(given)}; the times are "
        f"{', '.join(export.tool.times)}.{did_you_mean(given, fields)}"
    )


def _sized(
    export: Export,
    timings: list[Timing],
    given: str | None,
    needed: Sequence[str],
    notes: list[str],
) -> tuple[str, dict[str, list[Timing]]]:
    """The size's name, and the timings of each benchmark that has one, all with that name for it."""
    groups: dict[str, list[Timing]] = defaultdict(list)
    for timing in timings:
        groups[timing.benchmark].append(timing)
    wanted = None if given in (None, "n") else _field(export, str(given))
    sizes = {b: _size(export, group, wanted, needed) for b, group in groups.items()}
    found = {benchmark: size for benchmark, size in sizes.items() if size}
    if not found:
        known = ", ".join(map(quoted, dict.fromkeys(key for t in timings for key in t.params)))
        raise InputError(
            f"{export.source}: no benchmark has a parameter {quoted(wanted) + ' ' if wanted else ''}"
            f"that holds several sizes as numbers; {export.tool.name} recorded "
            f"{known or 'no parameters'}. If another field holds the sizes, name it with --size"
        )
    if others := [benchmark for benchmark in groups if benchmark not in found]:
        count = counted(len(others), "benchmark")
        notes.append(f"left out {count} without these sizes, such as {quoted(others[0])}")
    names = set(found.values())
    heading = min(names) if len(names) == 1 else " or ".join(sorted(names))
    return heading, {b: _renamed(groups[b], size, heading, notes) for b, size in found.items()}


def _renamed(group: list[Timing], size: str, heading: str, notes: list[str]) -> list[Timing]:
    """With the parameter `size` in digits, and called `heading`."""
    digits = spelt_out(size, [timing.params[size] for timing in group], notes) or {}
    renamed = []
    for timing in group:
        params = {heading if key == size else key: cell for key, cell in timing.params.items()}
        params[heading] = digits.get(params[heading], params[heading])
        renamed.append(replace(timing, params=params))
    return renamed


def _size(
    export: Export, group: list[Timing], wanted: str | None, needed: Sequence[str]
) -> str | None:
    """The one parameter that takes several numbers, or of those the one that is called so."""
    levels = {key: {t.params.get(key, "") for t in group} for key in group[0].params}
    found = [key for key, cells in levels.items() if _are_sizes(cells)]
    if wanted:
        return headings.for_name(wanted, found)
    found = [key for key in found if len(levels[key]) > 1]
    preferences: list[Callable[[str], bool]] = [
        lambda key: key != "threads",
        lambda key: "n" not in needed and key in needed,
        lambda key: key.lower() == "n",
        lambda key: headings.role(key) == "size",
        lambda key: len(levels[key]) >= _FEWEST_SIZES,
    ]
    for is_preferred in preferences:
        found = list(filter(is_preferred, found)) or found
    if len(found) > 1:
        raise InputError(
            f"{export.source}: which parameter of {quoted(group[0].benchmark)} is the size: "
            f"{' or '.join(map(quoted, found))}? Name it with --size, or with size= in a claim."
        )
    return found[0] if found and found != ["threads"] else None


def _are_sizes(cells: set[str]) -> bool:
    return all(map(_is_size, cells)) or bool(spelt_out("", [*cells], []))


def _is_size(cell: str) -> bool:
    return "," not in cell and is_number(cell) and 0 <= float(cell) < math.inf


def _values(
    export: Export, timings: list[Timing], value: str, notes: list[str]
) -> tuple[dict[int, np.ndarray], str]:
    """The runs of each row, and their unit in words. A rate becomes the time of one operation."""
    is_time, cells = value in export.tool.times, None
    if table := export.table:
        keep = np.isin(np.arange(len(table)), [timing.row for timing in timings])
        cells = dict(
            zip(np.flatnonzero(keep), table.without(keep=keep).numbers(value), strict=True)
        )
        if export.tool is JMH and is_time and 0 <= min(cells.values()) < _JMH_DIGITS:
            notes.append(
                "JMH rounded the scores to six decimals, which leaves the smallest few digits or "
                "none; run it with -rf json, or with -tu ns (-tu s for a throughput)"
            )
    units = {t.unit: t.unit.removeprefix("ops/").removesuffix("/op") for t in timings if is_time}
    if unknown := [unit for unit, time in units.items() if time not in SECONDS]:
        raise InputError(f"{export.source}: {quoted(unknown[0])} is no unit of time")
    common = min(units.values()) if len(set(units.values())) == 1 else "s"
    values = {}
    for timing in timings:
        samples = timing.samples if value == export.tool.times[0] else ()
        cell = cells[timing.row] if cells else timing.fields.get(value)
        found = _numbers(samples or (cell if isinstance(cell, list) and cell else [cell]))
        is_rate = is_time and timing.unit.startswith("ops/")
        if not (np.isfinite(found) & (found > 0 if is_rate else found >= 0)).all():
            place = f"line {table.lines[timing.row]}" if table else f"result {timing.row + 1}"
            cause = f"; {notes[-1]}" if cell == 0 and export.tool is JMH and table else ""
            raise InputError(
                f"{export.source}, {place}: {quoted(value)} holds no measurement{cause}"
            )
        scale = SECONDS[units[timing.unit]] / SECONDS[common] if is_time else 1
        values[timing.row] = scale / found if is_rate else scale * found
    rates = ", with each rate as a time" if any(u.startswith("ops/") for u in units) else ""
    return values, f" in {common}{rates}" if is_time else ""


def _numbers(samples: Sequence[Any]) -> np.ndarray:
    try:
        return np.fromiter(samples, float)
    except (TypeError, ValueError, OverflowError):
        return np.array([np.nan])


def _settings(group: list[Timing], size: str) -> dict[tuple[str, ...], dict[float, list[Timing]]]:
    """One benchmark's timings, by setting and size. What goes with the size is no setting."""
    sizes = [float(timing.params[size]) for timing in group]
    keys = dict.fromkeys(key for timing in group for key in timing.params if key != size)
    columns = {key: [timing.params.get(key, "") for timing in group] for key in keys}
    settings: list[str] = []

    def count(*parts: Sequence[Any]) -> int:
        return len(set(zip(*parts, strict=True)))

    for key in sorted(keys, key=lambda key: count(columns[key])):
        cells, earlier = columns[key], [columns[setting] for setting in settings]
        parts_a_size = count(*earlier, sizes, cells) > count(*earlier, sizes)
        spans_sizes = count(*earlier, sizes, cells) >= 2 * count(*earlier, cells)
        if parts_a_size or (spans_sizes and count(*earlier, cells) > max(count(*earlier), 1)):
            settings.append(key)
    found: dict[tuple[str, ...], dict[float, list[Timing]]] = defaultdict(lambda: defaultdict(list))
    for timing, n in zip(group, sizes, strict=True):
        found[tuple(f"{key} = {timing.params.get(key, '')}" for key in settings)][n].append(timing)
    return found


def _point(
    timings: list[Timing],
    names: dict[str, str],
    values: dict[int, np.ndarray],
    budget: float | None,
) -> LoggedPoint:
    params = {
        names.get(key, key): number(float(cell)) if _is_size(cell) else cell
        for key, cell in timings[0].params.items()
        if key != "runs"  # in a grid's point this is no parameter
    }
    censored = []
    for timing in timings:
        own, failed = values[timing.row], [code not in (0, "0") for code in timing.exit_codes]
        marks = np.array(failed) if len(failed) == len(own) else np.full(len(own), any(failed))
        censored.append((marks & (budget != math.inf)) | (own >= (budget or math.inf)))
    causes = np.array(["", _CUT], object)[np.concatenate(censored).astype(int)]
    return LoggedPoint(params, np.concatenate([values[timing.row] for timing in timings]), causes)
