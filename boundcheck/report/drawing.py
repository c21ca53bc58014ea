"""The costly part of a report, one claim at a time, so that the worker that judged it can do it."""

from dataclasses import dataclass

from boundcheck.formulas.symbols import using
from boundcheck.proofs import smtlib
from boundcheck.report import evidence, number_tables, spreadsheets
from boundcheck.report.number_tables import NumberTable
from boundcheck.report.plots import figures
from boundcheck.report.plots.figures import Illustrated
from boundcheck.results import ClaimResult

_MOST_POINTS = 100  # of a claim whose every series gets a table


@dataclass(frozen=True)
class Drawn:
    """A claim's pictures and numbers. It holds the claim, so the report can tell if it is stale."""

    pictures: Illustrated
    fits: NumberTable | None
    tables: list[NumberTable]
    has_every_series: bool  # among its tables
    csv: str  # its rows of data.csv
    smt: str  # its proof for a solver; "" if it has none

    @property
    def claim(self) -> ClaimResult:
        return self.pictures.claim


def draw(claim: ClaimResult) -> Drawn:
    """Pickle it together with the claim, since the two share their points."""
    with using(claim.symbols):
        pictures = figures.illustrated(claim)
        first = pictures.figures[0].rays if pictures.figures else []
        listed = claim.rays if evidence.points(claim) <= _MOST_POINTS else first
        return Drawn(
            pictures=pictures,
            fits=number_tables.fits(claim),
            tables=number_tables.numbers(claim, listed),
            has_every_series=len(listed) == len(claim.rays),
            csv=spreadsheets.point_rows(claim),
            smt=smtlib.script(claim) if claim.chain else "",
        )
