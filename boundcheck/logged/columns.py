"""Choosing the column that holds the size, and the one that holds each run's value."""

from collections.abc import Sequence

import numpy as np

from boundcheck.errors import InputError
from boundcheck.logged import censoring, headings, parameters, units
from boundcheck.logged.headings import role
from boundcheck.tables.messages import quoted
from boundcheck.tables.table import DataTable, is_unnamed


def named_size(table: DataTable, given: str | None, needed: Sequence[str]) -> str | None:
    """By the headings alone. A size given as n need not be called so in the table."""
    if given not in (None, "n"):
        heading = headings.for_name(given, table.headings) or table.heading(given)
        others = [h for h in table.headings if role(h) == "size"]
        is_counter = is_unnamed(heading) and _counts(table, heading, 1 if others else 0)
        if given.isdecimal() and is_counter:  # the user may not have counted it
            raise _unclear(table, "size", [heading, *(others or table.headings[1:2])])
        return heading
    if called_n := headings.for_name("n", table.headings):
        return called_n
    in_form = [h for name in needed if (h := headings.for_name(name, table.headings))]
    sizes = [h for h in table.headings if role(h) == "size" and _holds_sizes(table, h)]
    if "n" not in needed and in_form:
        sizes = [heading for heading in sizes if heading in in_form] or in_form
    if len(sizes) > 1:
        raise _unclear(table, "size", sizes)
    return sizes[0] if sizes else None


def guessed_size(table: DataTable, value: str | None) -> str:
    """The only column that can be it; or the first, by its heading or as one of two that rises."""
    numeric = [h for h in _numeric(table) if h != value]
    filled = [h for h in numeric if not (is_unnamed(h) and _counts(table, h, 0))]
    if len(filled) == 1 and value is None:
        raise InputError(
            f"{table.name}: only the column {quoted(filled[0])} holds numbers; "
            "each row needs a size and a value"
        )
    plain = [h for h in numeric if role(h) in ("unknown", "parameter") or h.lower() == "x"]
    # An index of 1, 2, 3, … may be the sizes, unless another column has a better claim.
    is_claimed = any(role(h) != "unknown" or _repeats(table, h) for h in plain[:1])
    indexes = [h for h in numeric if headings.is_index(h) and not _counts(table, h, is_claimed)]
    candidates = [heading for heading in numeric if heading in plain or heading in indexes]
    if candidates and role(candidates[0]) == "unknown":  # a `count` before it may be the size
        before = numeric[: numeric.index(candidates[0])]
        candidates = [*filter(headings.mentions_cost, before), *candidates]
    has_value = value is not None or any(map(headings.mentions_cost, numeric))
    is_clear = len(candidates) == 1 and has_value
    if len(candidates) > 1 and headings.mentions_size(candidates[0]):
        is_clear = not any(map(headings.mentions_size, candidates[1:]))
    elif len(candidates) == 2 and not has_value:
        first, second = (table.numbers(heading, missing=True) for heading in candidates)
        is_clear = bool((np.diff(first) > 0).all()) or len(set(first)) < len(set(second))
    if not is_clear or (candidates[0] in indexes and _counts(table, candidates[0], 1)):
        raise _unclear(table, "size", candidates or numeric)
    return candidates[0]


def may_have_units(table: DataTable, size: str | None, value: str | None) -> list[str]:
    """The columns of text that could hold values like `12 ms`, unless plain costs stand beside."""
    texts = [h for h in table.headings if h != size and not table.is_numeric(h)]
    costs = filter(headings.names_only_a_cost, set(table.headings) - {size, *texts})
    if any(map(headings.mentions_cost, costs)):
        return [value] if value in texts else []
    return [
        h
        for h in texts
        if h == value or (role(h) in ("unknown", "cost") and not _repeats(table, h))
    ]


def measured(table: DataTable, size: str, taken: Sequence[str]) -> list[str]:
    """The columns that could hold the value."""
    numeric = [h for h in _numeric(table) if h != size and h not in taken and role(h) != "label"]
    costs = [heading for heading in numeric if headings.mentions_cost(heading)]
    found = [h for h in numeric if h in costs or role(h) in ("unknown", "status")]
    if len(found) > 1:
        at = sizes(table, size)
        found = [h for h in found if h in costs or not parameters.looks_set(table, h, at)]
    return found or numeric or [h for h in table.headings if censoring.is_flag(table, h)]


def are_algorithms(table: DataTable, size: str, candidates: list[str]) -> bool:
    """Whether each holds the runs of its own algorithm, and none is another cost or a setting."""
    if len(candidates) < 2 or not table.has_header:
        return False
    if any(censoring.is_flag(table, h) for h in table.headings):  # but of which algorithm?
        return False
    least = len(set(table.cells(size))) / 2 if _repeats(table, size) else 0
    return all(
        (role(heading) == "unknown" or headings.mentions_cost(heading))
        and not headings.names_only_a_cost(heading)
        and len(set(table.cells(heading))) > least
        for heading in candidates
    )


def only_value(table: DataTable, candidates: list[str]) -> str:
    """Never a choice between two costs, such as evaluations and seconds."""
    if len(candidates) != 1:
        raise _unclear(table, "value", candidates)
    return candidates[0]


def sizes(table: DataTable, heading: str) -> np.ndarray:
    found = table.numbers(heading)
    if len(bad := np.flatnonzero(~np.isfinite(found) | (found < 0))):
        cell = quoted(table.cells(heading)[bad[0]])
        raise table.error(heading, bad[0], f"a size is finite and not negative, unlike {cell}")
    return found


def _holds_sizes(table: DataTable, heading: str) -> bool:
    return table.is_numeric(heading) or bool(units.spelt_out(heading, table.cells(heading), []))


def _counts(table: DataTable, heading: str, latest: int) -> bool:
    """Whether it holds whole numbers without gaps, from 0 or from `latest`."""
    cells = set(table.cells(heading))
    return any(
        cells == set(map(str, range(start, start + len(cells)))) for start in {0, int(latest)}
    )


def _repeats(table: DataTable, heading: str) -> bool:
    return 2 * len(set(table.cells(heading))) <= len(table)


def _numeric(table: DataTable) -> list[str]:
    return [h for h in table.headings if table.is_numeric(h) and not censoring.is_flag(table, h)]


def _unclear(table: DataTable, what: str, candidates: list[str]) -> InputError:
    if not candidates:
        return InputError(
            f"{table.name}: no column of numbers is left to hold the {what}; the columns are "
            f"{', '.join(map(quoted, table.headings[:20]))}"
        )
    unnamed = "" if table.has_header else " The table has no header, so columns count from 1."
    return InputError(
        f"{table.name}: which column holds the {what}: {' or '.join(map(quoted, candidates[:20]))}? "
        f"Name it with --{what}, or with {what}= in a claim.{unnamed}"
    )
