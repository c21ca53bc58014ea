"""Every report, rendered from `Results` alone. Nothing here simulates, judges or writes."""

from collections.abc import Mapping

from boundcheck.formulas.symbols import using
from boundcheck.report import erratum, junit, markdown, page, spreadsheets
from boundcheck.report.drawing import Drawn, draw
from boundcheck.report.plots import figures
from boundcheck.results import ClaimResult, Results

__all__ = ["Drawn", "draw", "files", "fragment"]


def fragment(claim: ClaimResult) -> str:
    """One claim's finding and plot, as HTML for a notebook: no script, and inline styles only."""
    with using(claim.symbols):
        return page.fragment(figures.illustrated(claim))


def files(results: Results, drawn: Mapping[str, Drawn] | None = None) -> dict[str, bytes]:
    """Each file of the report, by its path relative to the output folder.

    Args:
        results: The run.
        drawn: What `draw` gave, by claim id. It only saves time: a claim that is missing, or has
            changed since, is drawn here.
    """
    drawings = [_current(claim, (drawn or {}).get(claim.id)) for claim in results.claims]
    with using(results.paper.symbols if results.paper else {}):
        return _assembled(results, drawings)


def _assembled(results: Results, drawings: list[Drawn]) -> dict[str, bytes]:
    pictures = figures.gallery(results, [drawing.pictures for drawing in drawings])
    return {
        "index.html": page.page(results, pictures, drawings),
        "junit.xml": junit.junit(results),
        "verdicts.md": markdown.verdict_table(results).encode(),
        "verdicts.csv": spreadsheets.verdicts(results),
        "data.csv": spreadsheets.points(drawing.csv for drawing in drawings),
        "erratum.tex": erratum.erratum(results),
        **pictures.files(),
        **{
            f"proofs/{entry.slug}.smt2": drawing.smt.encode()
            for entry, drawing in zip(pictures.claims, drawings, strict=True)
            if drawing.smt
        },
    }


def _current(claim: ClaimResult, drawing: Drawn | None) -> Drawn:
    return drawing if drawing and drawing.claim == claim else draw(claim)
