"""Logged runs, grouped into points and series. docs/logged-runs.md gives the rules."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from boundcheck.errors import InputError
from boundcheck.formulas.formula import CONSTANTS
from boundcheck.logged import (
    censoring,
    columns,
    headings,
    iohprofiler,
    parameters,
    piles,
    timings,
    tools,
    units,
    wide,
)
from boundcheck.logged.points import LoggedPoint, LoggedRuns
from boundcheck.tables.messages import counted, quoted
from boundcheck.tables.reading import advice_on_keys, opened, read_table
from boundcheck.tables.table import DataTable, from_frame

__all__ = ["LoggedPoint", "LoggedRuns", "ReadOptions", "load"]

_NO_TABLES = re.compile(r"\.(jsonl|ndjson|parquet|feather|rds|rdata|pkl|npy)", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What a user of `fit` can say where the data leave it open."""

    by: Sequence[str] = ()  # columns that are parameters
    target: str | None = None  # the fitness that counts as success in IOHprofiler's logs
    skip_missing: bool = False  # a row without a value was never run
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None


def load(
    data: Any,
    *,
    size: str | None = None,
    value: str | None = None,
    budget: float | None = None,
    needed: Sequence[str] = (),
    reading: ReadOptions | None = None,
    each_algorithm: bool = False,
) -> LoggedRuns:
    """Reads logged runs.

    Args:
        data: A path, `-` for standard input, or a DataFrame.
        size: The column of sizes, by heading or position.
        value: The column of each run's value.
        budget: Runs that took this long did not finish.
        needed: The names in a claim's formulas.
        reading: The options of `fit`.
        each_algorithm: A table with a column for each algorithm needs no `value`. A claim is about
            one quantity, so it has to name its column.
    """
    reading = reading or ReadOptions()
    size, value = (None if given is None else str(given) for given in (size, value))
    budget = None if budget is None else float(budget)
    needed = [name for name in needed if name not in CONSTANTS]
    with _source(data, reading) as source:
        if isinstance(source, tools.Export):
            return timings.runs(source, size, value, budget, needed, reading.by)
        return _table_runs(source, size, value, budget, needed, reading, each_algorithm)


@contextmanager
def _source(data: Any, reading: ReadOptions) -> Iterator[DataTable | tools.Export]:
    is_path = isinstance(data, str | os.PathLike)
    if is_path and iohprofiler.is_log(Path(data)):
        yield iohprofiler.read(Path(data), reading.target)
    elif reading.target is not None:
        raise InputError("a target applies only to IOHprofiler's logs")
    elif is_path and _NO_TABLES.fullmatch(Path(data).suffix):
        raise InputError(f"{data}: this format is not read; save it as CSV, or pass a DataFrame")
    elif is_path:
        with opened(data, reading.encoding) as (name, text):
            if tools.is_json(text):
                yield tools.from_json(name, text)
                return
            delimiter, header = tools.header_in(text) or (reading.delimiter, None)
            with advice_on_keys(name, text):
                table = read_table(
                    name, text, delimiter=delimiter, decimal=reading.decimal, header=header
                )
                yield tools.from_table(table) or table
    elif not hasattr(data, "columns") or not hasattr(data, "index"):
        raise InputError(f"data must be a path or a pandas DataFrame, not {type(data).__name__}")
    elif not len(data):
        raise InputError("the DataFrame has no rows")
    else:
        table = from_frame(data)
        yield tools.from_table(table) or table


def _table_runs(
    table: DataTable,
    size: str | None,
    value: str | None,
    budget: float | None,
    needed: Sequence[str],
    reading: ReadOptions,
    each_algorithm: bool,
) -> LoggedRuns:
    heading = columns.named_size(table, size, needed)
    if value is None and (long := wide.lengthened(table, heading, reading.skip_missing)):
        table, heading, value = long, heading or "n", wide.VALUE
    value = None if value is None else table.heading(value)
    table = units.with_plain_sizes(table, heading) if heading else table
    for column in columns.may_have_units(table, heading, value):
        table = units.with_plain_values(table, column)
    heading = heading or columns.guessed_size(table, value)
    name, named = headings.in_formulas(table.name, table.headings, heading, needed, size)
    chosen = [*named, *map(table.heading, reading.by)]
    if value == heading or value in named:
        use = "the size" if value == heading else "a name in the formula"
        raise InputError(f"{table.name}: {quoted(value)} cannot be both {use} and the value")
    candidates = columns.measured(table, heading, chosen)
    algorithms = candidates if columns.are_algorithms(table, heading, candidates) else []
    if value is None and algorithms and each_algorithm:
        values = algorithms
    else:
        values = [value or columns.only_value(table, candidates)]

    series: dict[str, list[LoggedPoint]] = {}
    notes = [*table.notes]
    if name != heading:
        notes.insert(0, f"the size {name} is the column {quoted(heading)}")
    for value in values:
        own = table.without({*algorithms} - {value} if value in algorithms else ())
        if reading.skip_missing or value in algorithms:
            own = _rows_run(own, heading, value, reading.skip_missing, notes)
        if len(own):
            found = _series(own, {heading: name} | named, chosen, value, budget, notes)
            prefix = value if len(values) > 1 else ""
            series |= {", ".join(filter(None, [prefix, key])): found[key] for key in found}
    if not series:
        raise InputError(f"{table.name}: no row has a value")
    return LoggedRuns(name, values[0] if len(values) == 1 else wide.VALUE, series, tuple(notes))


def _rows_run(
    table: DataTable, size: str, value: str, any_row: bool, notes: list[str]
) -> DataTable:
    """Without the sizes at which no row has a value, or without `any_row` that has none."""
    keep = censoring.were_run(table, value)
    if not any_row:
        sizes = columns.sizes(table, size)
        keep = np.isin(sizes, sizes[keep])
    if keep.all():
        return table
    rows = counted(int((~keep).sum()), "row")
    notes.append(f"left out {rows} with no value for {quoted(value)}, as never run")
    return table.without(keep=keep)


def _series(
    table: DataTable,
    names: dict[str, str],
    chosen: list[str],
    value: str,
    budget: float | None,
    notes: list[str],
) -> dict[str, list[LoggedPoint]]:
    """`names` are the columns' names in formulas, the size's first."""
    size = next(iter(names))
    sizes = columns.sizes(table, size)
    for heading in list(names)[1:]:
        table.numbers(heading)  # names the cell, if one is no number
    outcomes = censoring.outcomes(table.without({size, *chosen} - {value}), value, budget)
    used = {size, value, *outcomes.columns}
    grouping = parameters.grouping(
        table, sizes, [h for h in table.headings if h not in used], chosen
    )

    for column in grouping.parameters:
        if set(column.levels) <= units.SECONDS.keys() and any(
            np.ptp(column.codes[rows]) for rows in grouping.series.values()
        ):
            raise InputError(
                f"{table.name}: the unit in {quoted(column.heading)} changes with the size; "
                "write all values in one unit"
            )

    def point(rows: np.ndarray) -> LoggedPoint:
        settings = {names.get(c.heading, c.heading): c.at(rows[0]) for c in grouping.parameters}
        settings.pop("runs", None)  # in a grid's point this is no parameter
        params = {names[size]: parameters.number(sizes[rows[0]])} | settings
        return LoggedPoint(params, outcomes.values[rows], outcomes.causes[rows])

    series = {
        key: [point(rows) for rows in parameters.groups(sizes, members)]
        for key, members in grouping.series.items()
    }
    notes += grouping.notes
    if budget is None and not outcomes.columns:
        for points in series.values():
            _censor_piles(points)
        notes += _uneven_fitness(table, value, sizes, grouping)
    return series


def _censor_piles(points: list[LoggedPoint]) -> None:
    stopped = [*zip(points, piles.at_budget([point.values for point in points]), strict=True)]
    top = max(point.values[pile].max(initial=0) for point, pile in stopped)
    for point, pile in stopped:
        point.causes[pile & ~point.censored] = (
            f"piled at a largest value, such as {top:.10g}, which looks like a budget. "
            "If they did finish, give the budget as inf"
        )


def _uneven_fitness(
    table: DataTable, value: str, sizes: np.ndarray, grouping: parameters.Grouping
) -> list[str]:
    """Runs that found the optimum would all have ended with the same fitness."""
    for heading in table.headings:
        if heading != value and re.search(r"fitness|objective", heading.lower()):
            cells = np.array(table.cells(heading), object)
            points = (
                rows for part in grouping.series.values() for rows in parameters.groups(sizes, part)
            )
            if any(len(set(cells[rows])) > 1 for rows in points):
                return [
                    f"runs of one size differ in {quoted(heading)}. If some missed the optimum, "
                    "mark them in a column called success"
                ]
    return []
