"""Reading a table from a file, as spreadsheets, R and pandas save it."""

import itertools
import os
import re
import sys
from array import array
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from boundcheck.errors import InputError
from boundcheck.tables import numerals, rows
from boundcheck.tables.decoding import Text, decoded
from boundcheck.tables.header import headings_of, top
from boundcheck.tables.messages import at_line, counted, quoted
from boundcheck.tables.rows import SPACE, Row
from boundcheck.tables.table import DataTable

# A table is held in memory, at up to 80 bytes for a cell.
MAX_BYTES = 2**28
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 20_000_000

_SUMMARY = re.compile(r"((grand )?total|sum|mean|average|median):?", re.IGNORECASE)
_KEYED = re.compile(r"\b([^\W\d]\w*)'? ?[:=] *[-+]?\.?\d")
_NUMBER = re.compile(r"(?:^|[\s,;|]|[^\W\d]\w*'? ?[:=])[-+]?\.?\d[\d.eE+-]*+(?![:/])")


@contextmanager
def opened(
    source: str | os.PathLike[str] | IO[bytes], encoding: str | None = None
) -> Iterator[tuple[str, Text]]:
    """The name and text of a path, of `-` for standard input, or of an open binary file.

    An error in reading it, in the caller's block too, becomes an InputError with that name.
    """
    name = "the input"
    try:
        with ExitStack() as stack:
            if source == "-":
                name, source = "standard input", sys.stdin.buffer
            elif isinstance(source, str | os.PathLike):
                name = str(source)
                source = stack.enter_context(Path(source).open("rb"))
            yield name, stack.enter_context(decoded(source, encoding, MAX_BYTES))
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


@contextmanager
def advice_on_keys(name: str, text: Text) -> Iterator[None]:
    """Names the cause of an error in the block, if most numbers stand after keys, as in `n: 50`."""
    try:
        yield
    except ValueError:
        lines = rows.sampled(text.lines(), lambda line: len(line[1]))
        keyed = [(number, line) for number, line in lines if _KEYED.search(line)]
        keys = [key for _, line in keyed for key in _KEYED.findall(line)]
        numbers = sum(len(_NUMBER.findall(line)) for _, line in lines)
        if len(keyed) < 2 or 2 * len(keys) <= numbers:
            raise
        number, line = keyed[len(keyed) // 2]
        header = ",".join(dict.fromkeys(keys))
        raise InputError(
            f"{name}: `key: value` lines are not read, such as line {number}, {quoted(line.strip())}; "
            f"convert them to a table, with a header like {quoted(header)} and a row for each run"
        ) from None


def read_table(
    name: str,
    text: Text,
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: Row | None = None,
) -> DataTable:
    """From what `opened` gives. If the `header` is known, all lines above it are passed over."""
    if decimal not in (None, *numerals.WRITTEN):
        raise InputError(f"the decimal mark must be '.' or ',', not {decimal!r}")
    delimiter = rows.delimiter_of(text, delimiter)
    above = header[0] if header else 0
    comments: list[tuple[int, str]] = []

    def all_rows() -> Iterator[Row]:
        comments.clear()
        return rows.split(itertools.islice(text.lines(), above, None), delimiter, comments)

    sample = rows.sampled(all_rows(), lambda row: len(row[1]))
    if not (sample or header):
        raise ValueError("the input is empty")
    _check_size(text, max((len(fields) for _, fields in sample), default=0))
    start, header = (0, header) if header else top(sample, comments, delimiter)
    if start == len(sample):
        raise ValueError("there are no rows below the header")
    notes = [*text.notes]
    notes += [
        f"skipped line {number} as a title: {quoted(' '.join(fields).strip())}"
        for number, fields in sample[:start]
        if (number, fields) != header and not fields[0].startswith("sep=")
    ]
    if header:
        headings = headings_of(text, header, sample[start:], delimiter)
        headings = [heading or f"unnamed {i}" for i, heading in enumerate(headings, 1)]
    else:
        headings = [str(i + 1) for i in range(max(len(fields) for _, fields in sample[start:]))]
    _check_size(text, len(headings))
    body = itertools.islice(all_rows(), start, None)
    columns, lines = _columns(body, header, len(headings), delimiter, notes)
    if inside := [number for number, _ in comments if number > lines[0]]:
        notes.append(f"skipped comments among the rows, the first on line {inside[0]}")
    return DataTable(name, headings, columns, lines, tuple(notes), bool(header), delimiter, decimal)


def _check_size(text: Text, width: int) -> None:
    """Before any cell is stored."""
    height = text.length - 1  # without the header
    for found, limit, what in [
        (height, MAX_ROWS, "rows"),
        (width, MAX_COLUMNS, "columns"),
        (height * width, MAX_CELLS, "cells"),
    ]:
        if found > limit:
            raise ValueError(
                f"the table is past the limit of {limit:,} {what}; keep fewer runs or columns"
            )


def _columns(
    body: Iterator[Row], header: Row | None, width: int, delimiter: str, notes: list[str]
) -> tuple[list[list[str]], Sequence[int]]:
    """The cells, and the line of each row."""
    cells: list[str] = []
    lines, repeats = array("q"), 0
    for number, fields in body:
        if header and fields == header[1]:  # files that were joined end to end
            repeats += 1
            continue
        if len(fields) > width or (delimiter == SPACE and len(fields) < width):
            found = f"{counted(len(fields), 'cell')} in {quoted(delimiter.join(fields))}"
            raise at_line(number, f"{found}, but the table has {counted(width, 'column')}")
        cells += map(sys.intern, fields)  # a cell that repeats is stored once
        if len(fields) < width:
            cells += [""] * (width - len(fields))
        lines.append(number)
    while lines and _SUMMARY.fullmatch(cells[-width]) and cells[::width].count(cells[-width]) == 1:
        notes.append(f"skipped line {lines.pop()} as a summary: {quoted(cells[-width])}")
        del cells[-width:]
    if not lines:
        raise ValueError("there are no rows below the header")
    if repeats:
        notes.append(f"skipped {counted(repeats, 'repeat')} of the header")
    return [cells[i::width] for i in range(width)], lines
