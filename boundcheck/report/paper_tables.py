"""The paper's tables as grids of verdicts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from boundcheck.declaring.paper import Cell, Table
from boundcheck.report import text
from boundcheck.report.outline import WORST_FIRST, status
from boundcheck.results import ClaimResult, Results


@dataclass(frozen=True)
class GridCell:
    text: str
    claims: list[ClaimResult]  # worst first
    missing: int  # claims that it names and the run left out
    span: int


@dataclass(frozen=True)
class Grid:
    title: str
    corner: str
    columns: Sequence[str]
    rows: list[tuple[str, list[GridCell]]]


def grids(results: Results) -> list[Grid]:
    """Only the tables that this run has a verdict for."""
    by_id = {claim.id: claim for claim in results.claims}
    every = [_grid(table, by_id) for table in results.tables]
    return [grid for grid in every if any(cell.claims for _, row in grid.rows for cell in row)]


def exponent(claims: Sequence[ClaimResult], rays: int | None = None) -> str:
    """The log–log slope as a power, such as n^(2.00), or its range over the first `rays`."""
    slopes = [
        (claim.size, fit.slope)
        for claim in claims
        for ray in claim.rays[:rays]
        if (fit := ray.exponent or ray.simulated_exponent)
    ]
    if not slopes:
        return ""
    size = slopes[0][0]
    same = [slope for name, slope in slopes if name == size]
    ends = dict.fromkeys(text.fixed(slope) for slope in (min(same), max(same)))
    return " to ".join(f"{text.symbol(size)}^({end})" for end in ends)


def _grid(table: Table, by_id: Mapping[str, ClaimResult]) -> Grid:
    """A spare first column heads the row labels. The last cell of a short row fills the row."""
    width = max((len(row.cells) for row in table.rows), default=0)
    corner, *columns = table.columns if len(table.columns) > width else ["", *table.columns]
    rows = []
    for row in table.rows:
        spans = [1] * (len(row.cells) - 1) + [max(len(columns) - len(row.cells), 0) + 1]
        cells = [_cell(cell, span, by_id) for cell, span in zip(row.cells, spans, strict=False)]
        rows.append((row.label, cells))
    return Grid(table.title, corner, columns, rows)


def _cell(cell: Cell, span: int, by_id: Mapping[str, ClaimResult]) -> GridCell:
    claims = [by_id[name] for name in cell.claims if name in by_id]
    claims.sort(key=lambda claim: WORST_FIRST.index(status(claim)))
    return GridCell(cell.text, claims, len(cell.claims) - len(claims), span)
