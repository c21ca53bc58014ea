"""Analyses as plain text. Nothing is cut or wrapped to fit, so a table survives a pipe."""

import math
from collections.abc import Iterable, Iterator, Sequence

from boundcheck.tables.messages import counted, quoted
from simulators.algorithms import IN_THE_PAPER
from simulators.analysis.bounds import MIN_ISLANDS
from simulators.analysis.estimates import APPROXIMATE
from simulators.analysis.findings import GraphFindings, GraphRow
from simulators.analysis.thread_law import Law
from simulators.graphs.lengths import Length
from simulators.option_names import WITHOUT_START

Cells = dict[str, str]  # by heading

_WORDS = (
    "order",
    "algorithm",
    "result",
    "formula",
    "our law",
    "",
)  # columns that are aligned to the left
_LAST = (  # columns that only some rows have, in their order
    *(
        "P(finish)",
        "simulated",
        "95% interval",
        "runs",
        "finished",
        "stuck",
        "unfinished",
        "budget",
    ),
    *("95% interval of P", "bound", "exact/bound", "result", "formula", "our law", ""),
)


def full_table(analysis: GraphFindings) -> str:
    """One row for each order and algorithm."""
    sizes = [
        f"n = {analysis.n:,}",
        f"m = {analysis.m:,}",
        counted(analysis.components, "component"),
        f"diameter {_length(analysis.diameter)}",
        f"longest path ℓ {_length(analysis.longest_path)}",
    ]
    if analysis.colours > 2:
        sizes.append(f"{analysis.colours} colours")
    if any(row.law for row in analysis.rows):
        sizes.append(f"S = {analysis.thread_sum:,}")
    table = [{"order": r.order, "algorithm": r.algorithm} | _cells(r) for r in analysis.rows]
    return "\n".join([", ".join(sizes), "", aligned(table), "", *legend(analysis)])


def one_row(analysis: GraphFindings) -> Cells:
    """A graph among many: its only row in full, or else the exact mean of each row."""
    if len(analysis.rows) == 1:
        return _cells(analysis.rows[0])
    return {f"{row.order} {row.algorithm}": _exact(row) for row in analysis.rows}


def aligned(table: Sequence[Cells]) -> str:
    """Columns that are empty in every row are left out."""
    filled = dict.fromkeys(heading for cells in table for heading, cell in cells.items() if cell)
    headings = sorted(filled, key=lambda heading: _LAST.index(heading) if heading in _LAST else -1)
    lines = [headings, *([cells.get(heading, "") for heading in headings] for cells in table)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if heading in _WORDS else cell.rjust(width)
            for heading, cell, width in zip(headings, line, widths, strict=True)
        ).rstrip()
        for line in lines
    )


def _number(value: float) -> str:
    if value >= 1e10:
        return f"{value:.4e}"
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _length(length: Length) -> str:
    return f"{'=' if length.exact else '≤'} {length.value:,}"


def _exact(row: GraphRow) -> str:
    if row.exact is None:
        return "out of reach"
    return "infinite" if math.isinf(row.exact.mean) else _number(row.exact.mean)


def _cells(row: GraphRow) -> Cells:
    simulated, bound = row.simulated, row.bound
    cells = {"λ": str(row.lam), "exact mean": _exact(row)}
    if row.exact and math.isinf(row.exact.mean):
        chance = row.exact.success_probability
        cells["P(finish)"] = f"2^−{row.traps}" if row.traps and row.traps > 6 else f"{chance:g}"
    if simulated.mean is not None:
        cells["simulated"] = _number(simulated.mean)
        if simulated.low is not None and simulated.high is not None:
            cells["95% interval"] = f"[{_number(simulated.low)}; {_number(simulated.high)}]"
        cells["runs"] = f"{simulated.runs:,}"
    elif simulated.success_interval:
        cells["finished"] = f"{simulated.finished:,} of {simulated.runs:,}"
        if row.budget:
            cells |= {"stuck": f"{simulated.stuck:,}", "unfinished": f"{simulated.unfinished:,}"}
            cells["budget"] = _number(row.budget)
        cells["95% interval of P"] = "[{:.3g}; {:.3g}]".format(*simulated.success_interval)
    if bound is None:
        return cells | {"bound": "none"}
    return cells | {
        "bound": _number(bound.value) + ("" if bound.length_exact else "*"),
        "exact/bound": "" if row.ratio is None else f"{row.ratio:.3g}",
        "result": bound.result,
        "formula": bound.form,
        "our law": _law(row.law),
    }


def _law(law: Law | None) -> str:
    if law is None:
        return ""
    if law.high is None:
        return f"≥ {_number(law.low)}"
    return f"{_number(law.low)} to {_number(law.high)}"


def legend(analysis: GraphFindings) -> Iterator[str]:
    """How to read the table."""
    rows = analysis.rows
    bounds = [row.bound for row in rows if row.bound]
    yield "Times are fitness evaluations."
    if analysis.start is not None and rows[0].order not in WITHOUT_START:
        yield f"Traversals start at vertex {quoted(analysis.start)}."
    if rows[0].order in ("random", "traversal"):
        yield f"All values are for the one order drawn with seed {analysis.seed}."
    if any(row.simulated.runs for row in rows):
        methods = _listed(row.simulated.method for row in rows) or "none, from so few runs"
        methods = methods.replace("Catoni", "Catoni, with the exact variance")
        yield f"Engine {analysis.engine}, seed {analysis.seed}. Confidence intervals: {methods}."
    yield from _reach(rows)
    if delay := max(row.delay for row in rows):
        yield f"Migration adds {delay:.4g} generations to a conflict of the islands, on average."
    if analysis.colours > 2 or rows[0].algorithm not in IN_THE_PAPER:
        yield "The paper has no bound for this process."
    elif not rows[0].traversal:
        yield "No bound applies, as this order is not a graph traversal."
    elif len(bounds) < len(rows):
        yield f"Theorem 11 needs at least {MIN_ISLANDS} islands, and is for the complete topology."
    if not all(bound.explicit for bound in bounds):
        yield (
            "Only Theorem 1 has an explicit constant. The other bounds are orders of growth,\n"
            "evaluated with constant 1, so a ratio above 1 refutes nothing."
        )
    if not all(bound.length_exact for bound in bounds):
        yield "* Evaluated with an upper bound on ℓ or the diameter, so it may be too large."
    if any(row.law for row in rows):
        yield (
            "Our law is not the paper's, and is found by search, not proved: under bfs, tailored RLS\n"
            "takes from m + 3S/20 to m + 2S, and no traversal takes less than the former. For rls,\n"
            "read nS/2 for S. S = n + Σc², over the threads: paths of c vertices of degree 2."
        )
    if bounds and analysis.components > 1:
        yield "The diameter and ℓ are the largest over the components."


def _reach(rows: Sequence[GraphRow]) -> Iterator[str]:
    """What the methods and the runs could show."""
    if any(row.exact and row.traps is None for row in rows):
        yield "Exact values are from the chain on colourings."
    for reason in dict.fromkeys(reason for row in rows for reason in row.out_of_reach):
        yield f"Not used: {reason}."
    if any(row.simulated.stuck or (row.exact and math.isinf(row.exact.mean)) for row in rows):
        yield "Where a run can get stuck for ever, the mean is infinite."
    if any(row.simulated.unfinished for row in rows):
        yield (
            "An unfinished run used up its --budget and is not shown to be stuck, so the interval of\n"
            "P, the chance of ever finishing, counts it both ways."
        )
    if any(row.simulated.mean and row.simulated.method in (None, APPROXIMATE) for row in rows):
        yield "Without exact values, rare long or stuck runs may put the mean far above the runs'."


def _listed(names: Iterable[str | None]) -> str:
    return " and ".join(sorted(set(filter(None, names))))
