"""What a page that is too large leaves to `figures` and `data.csv`."""

from collections.abc import Sequence
from typing import Literal

from boundcheck.report.drawing import Drawn
from boundcheck.report.plots.figures import Figure
from boundcheck.report.sections import sections
from boundcheck.results import Results

Part = tuple[str, Literal["other plots", "numbers", "plot"]]  # of the claim with this id
_TABLE_TAGS = 80  # bytes, at least


def omitted(results: Results, drawn: Sequence[Drawn], excess: int) -> set[Part]:
    """Enough to save more than `excess` bytes, if there is that much.

    A numbered result, and whatever is refuted or unexpected, keeps its first plot and its numbers.
    """
    kept = {c.id for section in sections(results) if section.is_numbered for c in section.claims}
    kept |= {c.id for c in results.claims if c.verdict == "refuted" or not c.as_expected}
    minor = [one for one in drawn if one.claim.id not in kept]
    plotted = [] if results.run.is_fit else drawn  # the page of a fit has only shared plots
    tiers: list[dict[Part, int]] = [
        {(one.claim.id, "other plots"): _plots(one.pictures.figures[1:]) for one in plotted},
        {(one.claim.id, "numbers"): _numbers(one) for one in minor},
        {(one.claim.id, "plot"): _plots(one.pictures.figures[:1]) for one in minor},
    ]
    parts: set[Part] = set()
    for sizes in tiers:
        for part in sorted(sizes, key=sizes.__getitem__, reverse=True):
            if excess >= 0 and sizes[part]:
                parts.add(part)
                excess -= sizes[part]
    return parts


def _plots(figures: Sequence[Figure]) -> int:
    """A little less than they take, as with the numbers, so that enough is saved."""
    pictures = [picture.inline for figure in figures for picture in figure.pictures]
    keys = [key.inline + key.label for figure in figures for key in figure.keys if key.sample]
    return sum(map(len, pictures + keys))


def _numbers(drawn: Drawn) -> int:
    tables = [drawn.fits, *drawn.tables] if drawn.fits else drawn.tables
    rows = ("<td>".join(row) for table in tables for row in [table.columns, *table.rows])
    return sum(len(f"<tr><td>{row}".encode()) for row in rows) + _TABLE_TAGS * len(tables)
