"""Wide tables, with a column for each run or for each size, as tables with a row for each run."""

import re
from dataclasses import replace

import numpy as np

from boundcheck.logged.headings import role
from boundcheck.tables.messages import counted
from boundcheck.tables.numerals import MISSING, is_numeral
from boundcheck.tables.table import DataTable, is_unnamed

_NUMBERED = re.compile(r"(\D*?)[\s_.=#-]*(\d+(?:[kKMG]i?B?)?)")
VALUE = "value"


def lengthened(table: DataTable, size: str | None, skip_missing: bool) -> DataTable | None:
    """The table with a row for each run, or None if it is not wide.

    Args:
        table: As it was read.
        size: The column of sizes. Without one, the headings must hold them.
        skip_missing: Whether any cell without a value was never run, and not just the last ones.
    """
    wide = _wide_columns(table, size)
    if not wide:
        return None
    is_run = _runs(table, [*wide], skip_missing, along=0 if size else 1)
    places, rows = np.nonzero(is_run)
    rest = [heading for heading in table.headings if heading not in wide]
    columns = {heading: np.array(table.cells(heading), object)[rows].tolist() for heading in rest}
    columns[VALUE] = np.array([*map(table.cells, wide)], object)[is_run].tolist()
    if not size:
        columns["n"] = np.array([*wide.values()], object)[places].tolist()
    notes = [f"read {counted(len(wide), 'column')} as one for each {'run' if size else 'size'}"]
    if empty := int((~is_run).sum()):
        notes.append(f"took {counted(empty, 'empty cell')} as no run")
    return replace(
        table,
        headings=list(columns),
        columns=list(columns.values()),
        lines=np.asarray(table.lines)[rows].tolist(),
        notes=(*table.notes, *notes),
    )


def _wide_columns(table: DataTable, size: str | None) -> dict[str, str]:
    """Headings such as run1 and run2, or n=8 and n=16, each with its number."""
    named = [heading for heading in table.headings if not is_unnamed(heading)]
    matches = [m for heading in named if heading != size and (m := _NUMBERED.fullmatch(heading))]
    if not table.has_header or len(matches) < 2 or len({match[1] for match in matches}) > 1:
        return {}
    stem, wide = matches[0][1], {match[0]: match[2] for match in matches}
    others = [heading for heading in named if heading not in wide][1:]
    if stem and "cost" in map(role, others):  # then that is the value
        return {}
    return wide if (_are_runs(table, stem, wide) if size else _are_sizes(stem, wide)) else {}


def _are_runs(table: DataTable, stem: str, wide: dict[str, str]) -> bool:
    may_be_runs = _counts_up(wide) and len(wide) > 2 and role(stem) != "parameter"
    return role(stem) == "label" or (may_be_runs and not _differ(table, [*wide]))


def _are_sizes(stem: str, wide: dict[str, str]) -> bool:
    return (stem in ("", "X") or role(stem) == "size") and not _counts_up(wide)


def _counts_up(wide: dict[str, str]) -> bool:
    numbers = [int(number) if number.isdecimal() else None for number in wide.values()]
    return numbers in ([*range(len(wide))], [*range(1, len(wide) + 1)])


def _differ(table: DataTable, wide: list[str]) -> bool:
    """Whether one column leads in each of the last rows, as algorithms do and repeated runs do not."""
    rows = zip(*map(table.cells, wide), strict=True)
    full = table.without(keep=np.array([all(map(is_numeral, row)) for row in rows]))
    if len(full) < 4:
        return False
    last = np.array([full.numbers(heading)[-5:] for heading in wide])
    leads = (last == last.max(0)).all(1) | (last == last.min(0)).all(1)
    return bool(leads.any() and (last.max(0) > 1.5 * last.min(0)).any())


def _runs(table: DataTable, wide: list[str], skip_missing: bool, along: int) -> np.ndarray:
    """Which cells are runs, as column × row. One size's runs follow each other on the axis `along`."""
    blanks = MISSING if skip_missing else {""}
    is_run = np.array([[cell not in blanks for cell in table.cells(heading)] for heading in wide])
    if not skip_missing:  # a gap before the last run is a run that lacks its value
        is_run = np.flip(np.logical_or.accumulate(np.flip(is_run, along), along), along)
    for heading, wanted in zip(wide, is_run, strict=True):
        if len(gaps := np.flatnonzero(~(table.numbers(heading, missing=True) >= 0) & wanted)):
            problem = (
                "the value is missing or negative; for a run that did not finish, write Inf; "
                "if it was never started, give fit --skip-missing"
            )
            raise table.error(heading, gaps[0], problem)
    return is_run
