"""Numbers that carry a unit or a prefix, as `12 ms` and `5K` do."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from boundcheck.tables.messages import quoted
from boundcheck.tables.numerals import MISSING
from boundcheck.tables.table import DataTable

SECONDS = {"ns": 1e-9, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ms": 1e-3, "s": 1, "sec": 1}
SECONDS |= {"min": 60, "hr": 3600, "day": 86400}

_SHORT_SIZE = re.compile(r"(\d+(?:_\d{3})*(?:\.\d+)?) ?(?:([kmgt])(i)?)?(b)?", re.IGNORECASE)
_QUANTITY = re.compile(r"(\d(?:[\d.,]*\d)?(?:[eE][-+]?\d+)?) ?([^\W\d_]+(?:/\w+)?|%)?")


def spelt_out(heading: str, cells: Sequence[str], notes: list[str]) -> dict[str, str] | None:
    """Each size such as 5K, 4MiB or 1_000 in digits, or None unless there are such sizes.

    A prefix is a power of 1,000, unless it has an i or all sizes are powers of two.
    """
    matches = {cell: match for cell in set(cells) if (match := _SHORT_SIZE.fullmatch(cell))}
    if len(matches) < len(set(cells)) or all(
        m[0] == m[1].replace("_", "") for m in matches.values()
    ):
        return None
    prefixed = [match for match in matches.values() if match[2]]
    if len({bool(m[4]) for m in matches.values() if m[2] or m[4]}) > 1:
        return None  # beside 1M, 1B is a billion and no byte
    is_binary = all(math.frexp(float(match[1]))[0] == 0.5 for match in matches.values())
    digits = {}
    for cell, match in matches.items():
        power = "kmgt".index(match[2].lower()) + 1 if match[2] else 0
        digits[cell] = (
            f"{float(match[1]) * (1024 if is_binary or match[3] else 1000) ** power:.15g}"
        )
    if prefixed:
        example = min((match[0] for match in prefixed), key=lambda cell: float(digits[cell]))
        notes.append(f"in {quoted(heading)}, {example} is taken as {float(digits[example]):,.15g}")
    return digits


def with_plain_sizes(table: DataTable, heading: str) -> DataTable:
    notes, cells = [*table.notes], table.cells(heading)
    digits = spelt_out(heading, cells, notes)
    return _with_cells(table, heading, [digits[c] for c in cells], notes) if digits else table


def with_plain_values(table: DataTable, heading: str) -> DataTable:
    """Without the unit, if the column's cells are numbers with one.

    Raises:
        InputError: The units of time differ.
    """
    cells = table.cells(heading)
    matches = {cell: match for cell in dict.fromkeys(cells) if (match := _QUANTITY.fullmatch(cell))}
    found = {match[2] for match in matches.values()}
    if found.isdisjoint(SECONDS) and (len(found) != 1 or None in found):
        return table  # names such as 2opt and 3swap
    if 2 * sum(cell in matches or cell in MISSING for cell in cells) <= len(cells):
        return table
    first, *others = matches.values()
    if other := next((match[0] for match in others if match[2] != first[2]), None):
        problem = f"{quoted(other)} has another unit than {quoted(first[0])}; write all in one unit"
        raise table.error(heading, cells.index(other), problem)
    plain = [matches[cell][1] if cell in matches else cell for cell in cells]
    return _with_cells(table, heading, plain, [*table.notes, f"{quoted(heading)} is in {first[2]}"])


def _with_cells(table: DataTable, heading: str, cells: list[str], notes: list[str]) -> DataTable:
    old = table.cells(heading)
    columns = [cells if column is old else column for column in table.columns]
    return replace(table, columns=columns, notes=tuple(notes))
