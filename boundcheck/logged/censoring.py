"""Which runs did not finish. Such a run's value is only a lower limit."""

import re
from dataclasses import dataclass, replace

import numpy as np

from boundcheck.errors import InputError
from boundcheck.logged.headings import FAILED, LIMIT, RUNS, is_statistic, mentions_cost, role, words
from boundcheck.tables.messages import counted, quoted
from boundcheck.tables.numerals import MISSING
from boundcheck.tables.table import DataTable

# Spreadsheets write truth values in the language of their menus.
_YES = {"1", "1 0", "true", "t", "yes", "y", "wahr", "vrai", "verdadero", "vero", "waar", "ja"}
_NO = {"0", "0 0", "false", "f", "no", "n", "falsch", "faux", "falso", "onwaar", "nein"}
_ENDED_WELL = {"ok", "optimum", "target", "sat", "unsat", "pass", "passed"}
_ENDED_BADLY = {"error", "crash", "memout", "oom", "stuck", "stagnation", "cancelled", "stopped"}
_ENDED_BADLY |= {"tle", "mle"}
NOT_RUN = MISSING | {"-", "–", "—", "skipped"}
_OVERSHOOT = 1.5  # a run may end its generation past the budget, but not by this factor


@dataclass(frozen=True)
class Outcomes:
    values: np.ndarray
    causes: np.ndarray  # as in `LoggedPoint`
    columns: list[str]  # those that say which runs finished


def is_truth(cells: list[str]) -> bool:
    spellings = set(cells[:1000]) - MISSING
    return bool(spellings) and all(_truth(cell) is not None for cell in spellings)


def is_flag(table: DataTable, heading: str) -> bool:
    """Whether the column says of each run if it finished."""
    if role(heading) not in ("success", "failure", "status"):
        return False
    cells = table.cells(heading)
    if is_truth(cells):
        return True
    if table.is_numeric(heading):
        sample = cells[:1000]
        return words(heading).endswith("code") or 2 * sum(map(_is_bit, sample)) > len(sample)
    return any(_ending(cell) is not None or _truth(cell) is not None for cell in set(cells))


def were_run(table: DataTable, value: str) -> np.ndarray:
    """The rows that have a value, or are marked as unfinished."""
    found = np.array([cell not in NOT_RUN for cell in table.cells(value)])
    for heading in (h for h in table.headings if h != value and is_flag(table, h)):
        cells = table.cells(heading)
        unfinished = {cell for cell in set(cells) if _meaning(heading, cell) is False}
        found |= [cell in unfinished for cell in cells]
    return found


def outcomes(table: DataTable, value: str, budget: float | None) -> Outcomes:
    """If the value is itself true or false, it is what was asked about, and no run is cut short."""
    if is_truth(table.cells(value)) and (is_flag(table, value) or not table.is_numeric(value)):
        return Outcomes(_truths(table, value), np.full(len(table), "", object), [value])
    table = _with_endless_runs(table, value)
    values = table.numbers(value, missing=True)
    others = [heading for heading in table.headings if heading != value]
    flags = [heading for heading in others if is_flag(table, heading)]
    budgets = [
        heading
        for heading in others
        if role(heading) in ("budget", "failure")
        and heading not in flags
        and budget != np.inf
        and table.is_numeric(heading)
    ]
    causes, limits, used = np.full(len(table), "", object), np.zeros(len(table)), [*flags]

    def mark(unfinished: np.ndarray, reason: str) -> None:
        causes[unfinished & (causes == "")] = reason

    for heading in flags:
        mark(~_finished(table, heading), f"not finished, by the column {quoted(heading)}")
    if role(value) != "tally":
        for heading in (h for h in others if role(h) == "tally" and table.is_numeric(h)):
            used.append(heading)
            mark(
                _some_failed(table, heading),
                f"a mean of runs that {quoted(heading)} says did not all finish",
            )
    _check_values(table, value, values, causes != "")
    costs = [value, *(h for h in others if mentions_cost(h) and table.is_numeric(h))]
    for heading in budgets:
        allowed = table.numbers(heading, missing=True)
        for cost in costs:
            spent = values if cost == value else table.numbers(cost, missing=True)
            # A budget in other units, such as seconds beside evaluations, is far exceeded.
            is_far = (np.isfinite(spent) & (spent > _OVERSHOOT * allowed)).any()
            reached = spent >= allowed
            if is_far or not reached.any():
                continue
            if not flags:
                if not _is_budget(table, heading, allowed, reached, ask=budget is None):
                    continue
                mark(reached, f"{quoted(cost)} reached {quoted(heading)}")
            used.append(heading)
            if cost == value:
                limits = np.nan_to_num(allowed, posinf=0)
    if budget is not None and budget < np.inf:
        mark(values >= budget, f"the budget of {budget:g} was reached")
        limits = np.where(np.isinf(values), budget, limits)
    mark(np.isinf(values), "the value is infinite")
    usable = np.isfinite(values) & (values >= 0)
    limits = np.where(np.isinf(values), limits, 0)
    return Outcomes(np.where(usable, values, limits), causes, used)


def _is_budget(
    table: DataTable, heading: str, allowed: np.ndarray, reached: np.ndarray, ask: bool
) -> bool:
    """`max_steps` may limit the runs, or be the most steps that any of them took."""
    if not re.search(r"\bmax", words(heading)) or re.search(LIMIT, words(heading)):
        return True
    limits = len(np.unique(allowed))
    if limits == 1 and not reached.all():
        return True
    if any(map(is_statistic, table.headings)):
        return False
    # Runs share a limit. Their largest value would be reached once at each size.
    if 2 * limits <= len(table) and reached.sum() not in (limits, len(table)):
        return True
    if ask:
        raise InputError(
            f"{table.name}: is the column {quoted(heading)} a limit at which runs were stopped, or "
            "the most that they took? If a limit, call it budget; if not, give --budget inf, or "
            "budget=math.inf in a claim"
        )
    return False


def _with_endless_runs(table: DataTable, heading: str) -> DataTable:
    """A word such as `timeout` in the place of a value reads as Inf."""
    cells = table.cells(heading)
    spelt = {cell for cell in cells if cell[:1].isalpha()} - MISSING
    ended = {cell for cell in spelt if _ending(cell) is False}
    marked = ["Inf" if cell in ended else cell for cell in cells]
    return replace(table, columns=[marked if c is cells else c for c in table.columns])


def _truths(table: DataTable, heading: str) -> np.ndarray:
    cells = table.cells(heading)
    meanings = {cell: _truth(cell) for cell in dict.fromkeys(cells)}
    for cell, meaning in meanings.items():
        if meaning is None:
            problem = f"expected true or false, found {quoted(cell)}"
            raise table.error(heading, cells.index(cell), problem)
    return np.fromiter(map(meanings.__getitem__, cells), float, len(cells))


def _some_failed(table: DataTable, heading: str) -> np.ndarray:
    """For rows that sum up several runs, by a count or a share of failures or of successes."""
    tally = table.numbers(heading)
    if re.search(FAILED, words(heading)):
        return tally > 0
    if re.search(r"percent|pct|%", heading.lower()):
        return tally < 100
    if re.search(r"rate|ratio|fraction|share|prob", heading.lower()):
        return tally < (1 if tally.max() <= 1 else 100)
    runs = [h for h in table.headings if re.fullmatch(RUNS, words(h))]
    return tally < (table.numbers(runs[0]) if runs else tally.max())


def _check_values(table: DataTable, heading: str, values: np.ndarray, censored: np.ndarray) -> None:
    """A run that is marked as unfinished needs no value."""
    cells = table.cells(heading)
    if len(bad := np.flatnonzero(~(values >= 0) & ~censored)):
        cell = cells[bad[0]]
        found = f"{quoted(cell)} is negative" if values[bad[0]] < 0 else "the value is missing"
        more = f" (and in {counted(len(bad) - 1, 'more row')})" if len(bad) > 1 else ""
        raise table.error(
            heading,
            bad[0],
            f"{found}{more}. Leaving out a run that did not finish would bias the mean: "
            "write Inf, or mark it in a column called success. If it was never started, remove "
            "the row or give fit --skip-missing",
        )
    for row in np.flatnonzero(np.isposinf(values)).tolist():
        if "inf" not in cells[row].lower():
            raise table.error(heading, row, f"{quoted(cells[row])} is past the limit of 1.8e308")


def _finished(table: DataTable, heading: str) -> np.ndarray:
    cells, meanings = table.cells(heading), {}
    for cell in dict.fromkeys(cells):
        meanings[cell] = _meaning(heading, cell)
        if meanings[cell] is None:
            raise table.error(
                heading,
                cells.index(cell),
                f"{quoted(cell) if cell else 'an empty cell'} does not say whether the run "
                "finished; write true or false, in a column called success or censored",
            )
    return np.fromiter(map(meanings.__getitem__, cells), bool, len(cells))


def _meaning(heading: str, cell: str) -> bool | None:
    """Whether the run finished. Under `status`, 1 is an event to R and a failure to a shell."""
    if cell in MISSING:
        return None
    truth = _truth(cell)
    if words(heading).endswith("code") and cell.lstrip("-").isdecimal():
        return int(cell) == 0
    if truth is None:
        return _ending(cell)
    if role(heading) == "status":
        return None if _is_bit(cell) else truth
    return truth == (role(heading) == "success")


def _is_bit(cell: str) -> bool:
    return cell[:1].isdecimal() and _truth(cell) is not None


def _truth(cell: str) -> bool | None:
    word = "" if cell.startswith("-") else words(cell)
    return word in _YES if word in _YES or word in _NO else None


def _ending(cell: str) -> bool | None:
    if role(cell) in ("failure", "budget") or words(cell) in _ENDED_BADLY:
        return False
    if {"no", "not", "non"} & set(words(cell).split()):
        return False
    return True if role(cell) == "success" or words(cell) in _ENDED_WELL else None
