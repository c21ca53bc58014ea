"""How a run ends in the terminal: every claim of a small suite, and one screen for a large one."""

import textwrap
from collections.abc import Iterator, Sequence

from rich.text import Text

from boundcheck.report import counts
from boundcheck.report.counts import Origin, origin, status
from boundcheck.report.sections import sections
from boundcheck.report.text import one_line
from boundcheck.results import ClaimResult, FormText, Results
from boundcheck.running.progress import plain_console

FEW_CLAIMS = 20  # up to so many, each gets its row
MOST_LISTED = 12  # under one heading
_STYLES = {"holds": "green", "refuted": "red", "inconclusive": "yellow", "error": "bold red"}
_COLUMNS: dict[Origin, str] = {"stated": "As stated", "step": "Proof steps", "ours": "Ours"}


def print_summary(results: Results, *, every_claim: bool = False) -> None:
    console = plain_console()
    width = console.width if console.is_terminal else None  # a log is searched, so lines stay whole
    if every_claim or len(results.claims) <= FEW_CLAIMS:
        lines = list(_rows(results.claims, width))
    else:
        lines = [*_overview(results), *_findings(results.claims, width)]
    console.print(*lines, *closing_lines(results), sep="\n", soft_wrap=True)


def closing_lines(results: Results) -> list[str]:
    """Any changes since the baseline, and the counts."""
    lines = []
    if results.changes is not None:
        lines.append(f"Changes since the baseline: {len(results.changes) or 'none'}")
    for change in results.changes or ():
        states = f"{change.before or 'added'} → {change.after or 'gone'}"
        lines.append(f"  {one_line(change.id)}: {one_line(states)}")
    total = counts.tally(results.claims)
    unexpected = sum(claim.verdict != claim.expected for claim in results.claims)
    return [
        *lines,
        f"{total.total} checked: {total.holds} hold ({total.loose} loose), "
        f"{total.refuted} refuted, {total.inconclusive} inconclusive, "
        f"{total.error} in error. Not as recorded: {unexpected or 'none'}.",
    ]


def marks(claim: ClaimResult) -> list[str]:
    """What sets it apart from a stated result that was checked on a grid."""
    source = {"stated": "", "step": "proof step", "ours": "ours"}[origin(claim)]
    scope = {"grid": "", "closed-form": "from a closed form", "proved": "for all sizes"}
    return [mark for mark in (source, scope[claim.scope]) if mark]


def finding(claim: ClaimResult) -> str:
    """The verdict in words, with what the data could hide and what would settle it."""
    resolution = "" if claim.resolution in claim.summary else claim.resolution
    remedy = f"To settle it: {claim.remedy}" if claim.remedy else ""
    return " ".join(filter(None, [claim.summary, resolution, remedy]))


def _rows(claims: Sequence[ClaimResult], width: int | None) -> Iterator[Text]:
    for claim in claims:
        notes = marks(claim)
        if claim.verdict != claim.expected:
            notes.insert(0, f"recorded: {claim.expected}")
        elif claim.verdict == "refuted":
            notes.insert(0, "as recorded")
        heading = Text.assemble((claim.id, "bold"), ": ", (claim.label, _STYLES[claim.verdict]))
        yield heading + (f" ({', '.join(notes)})" if notes else "")
        yield from _paragraph(claim.statement, width, hanging=2)
        yield from _paragraph(finding(claim), width, hanging=2)
    yield Text()


def _overview(results: Results) -> Iterator[Text]:
    """A line for each result of the paper, and a column for each origin that has claims."""
    origins = [source for source in _COLUMNS if counts.of(results, source)]
    table = [[Text(), *(Text(_COLUMNS[source], "bold") for source in origins)]]
    for section in sections(results):
        cells = [_tally([c for c in section.claims if origin(c) == source]) for source in origins]
        table.append([Text(one_line(section.heading) or "All claims"), *cells])
    widths = [max(cell.cell_len for cell in column) for column in zip(*table, strict=True)]
    for row in table:
        for cell, width in zip(row, widths, strict=True):
            cell.pad_right(width - cell.cell_len)
        line = Text("  ").join(row)
        line.rstrip()
        yield line


def _tally(claims: Sequence[ClaimResult]) -> Text:
    """For example `49 hold (6 loose), 1 refuted`."""
    tally = counts.tally(claims)
    proved = sum(claim.scope == "proved" and claim.verdict == "holds" for claim in claims)
    among = ", ".join(
        f"{n} {word}" for n, word in [(tally.loose, "loose"), (proved, "proved")] if n
    )
    holds = ("holds" if tally.holds == 1 else "hold") + (f" ({among})" if among else "")
    parts = [
        (tally.holds, holds, "holds"),
        (tally.refuted, "refuted", "refuted"),
        (tally.inconclusive, "inconclusive", "inconclusive"),
        (tally.error, "in error", "error"),
    ]
    return Text(", ").join(Text(f"{n} {words}", _STYLES[kind]) for n, words, kind in parts if n)


def _findings(claims: Sequence[ClaimResult], width: int | None) -> Iterator[Text]:
    """What matters most comes last, where it stays in view."""
    recorded = [claim for claim in claims if claim.verdict == claim.expected]

    def refuted(source: Origin) -> list[str]:
        chosen = [c for c in recorded if c.verdict == "refuted" and origin(c) == source]
        return [_refuted(claim, claims) for claim in chosen]

    lists = {
        "Loose": [_loose(c) for c in recorded if status(c) == "loose" and not c.ours],
        "Readings of ours that are refuted, as recorded": refuted("ours"),
        "Steps of proofs that are refuted, as recorded": refuted("step"),
        "Statements that are refuted, as recorded": refuted("stated"),
        "Not as recorded": [_unexpected(c) for c in claims if c.verdict != c.expected],
    }
    for heading, entries in lists.items():
        if entries:
            yield Text(heading, "bold")
        for entry in entries[:MOST_LISTED]:
            yield from _paragraph(entry, width, hanging=4)
        if len(entries) > MOST_LISTED:
            yield Text(f"  and {len(entries) - MOST_LISTED} more; -v shows every claim")


def _loose(claim: ClaimResult) -> str:
    fits = dict.fromkeys(ray.sharper.text for ray in claim.rays if ray.sharper)
    truth = f"The data fit {' or '.join(fits)}." if fits else "No sharper form was found."
    return f"{claim.id}: {claim.statement or claim.form.text} {truth}"


def _refuted(claim: ClaimResult, claims: Sequence[ClaimResult]) -> str:
    """A corrected form is understood only beside a statement that shows the wrong one."""
    mended = [_bare(c.form) for c in claims if c.corrects == claim.id and c.verdict == "holds"]
    statement = claim.statement or claim.form.text
    if mended and _bare(claim.form) in statement and mended[0] != _bare(claim.form):
        return f"{claim.id}: {statement} Corrected: {mended[0]}."
    return f"{claim.id}: {statement}"


def _bare(form: FormText) -> str:
    return form.text.removeprefix("= ")


def _unexpected(claim: ClaimResult) -> str:
    verdict = f"{claim.label}, recorded as {claim.expected}"
    return f"{claim.id} ({verdict}): {claim.statement} {finding(claim)}"


def _paragraph(words: str, width: int | None, *, hanging: int) -> Iterator[Text]:
    columns = max(width, 30) if width else len(words) + 2
    lines = textwrap.wrap(
        one_line(words), columns, initial_indent="  ", subsequent_indent=" " * hanging
    )
    return map(Text, lines)
