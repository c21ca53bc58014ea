"""The paper's tables, with the verdict and the exact formula of each cell."""

from collections.abc import Sequence
from dataclasses import dataclass

from boundcheck.declaring.paper import Cell, Table
from boundcheck.report.counts import WORST_FIRST, status
from boundcheck.report.findings import exact_formulas
from boundcheck.report.sections import starts_with
from boundcheck.results import ClaimResult, Results


@dataclass(frozen=True)
class VerdictCell:
    text: str
    column: str
    span: int
    claims: list[ClaimResult]  # worst first
    missing: int  # claims that it names and the run left out
    exact: list[ClaimResult]  # the formulas of its claims
    wider: list[ClaimResult]  # those that drop a hypothesis of one of its claims, and are refuted


@dataclass(frozen=True)
class VerdictRow:
    label: str
    cells: list[VerdictCell]

    @property
    def exact(self) -> list[ClaimResult]:
        return [claim for cell in self.cells for claim in cell.exact]


@dataclass(frozen=True)
class VerdictTable:
    title: str
    corner: str
    columns: Sequence[str]
    rows: list[VerdictRow]

    @property
    def exact(self) -> list[ClaimResult]:
        return [claim for row in self.rows for claim in row.exact]


def verdict_tables(results: Results) -> list[VerdictTable]:
    """Only the tables that this run has a verdict for."""
    return [
        table
        for table in (_table(declared, results) for declared in results.tables)
        if any(cell.claims or cell.exact for row in table.rows for cell in row.cells)
    ]


def anchor(heading: str, tables: Sequence[VerdictTable]) -> str:
    """That of the table which a section is named after, as "Table 2" is after "Table 2: times"."""
    titled = (n for n, table in enumerate(tables, 1) if starts_with(table.title, heading))
    return next((f"#table-{number}" for number in titled), "")


def _table(table: Table, results: Results) -> VerdictTable:
    """A spare first column heads the row labels. The last cell of a short row fills the row."""
    width = max((len(row.cells) for row in table.rows), default=0)
    corner, *columns = table.columns if len(table.columns) > width else ["", *table.columns]
    rows = []
    for row in table.rows:
        last = len(row.cells) - 1
        cells = [
            _cell(cell, columns[index : None if index == last else index + 1], results)
            for index, cell in enumerate(row.cells)
        ]
        rows.append(VerdictRow(row.label, cells))
    return VerdictTable(table.title, corner, columns, rows)


def _cell(cell: Cell, columns: Sequence[str], results: Results) -> VerdictCell:
    by_id = {claim.id: claim for claim in results.claims}
    claims = [by_id[name] for name in cell.claims if name in by_id]
    claims.sort(key=lambda claim: WORST_FIRST.index(status(claim)))
    return VerdictCell(
        text=cell.text,
        column=", ".join(columns),
        span=max(len(columns), 1),
        claims=claims,
        missing=len(cell.claims) - len(claims),
        exact=[claim for name in cell.claims for claim in exact_formulas(name, results)],
        wider=[c for c in results.claims if c.widens in cell.claims and c.verdict == "refuted"],
    )
