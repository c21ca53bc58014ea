"""How a run ends in the terminal: every claim of a small suite, and one screen for a large one."""

import sys
from collections.abc import Iterator

from rich.text import Text

from boundcheck.commands import screen
from boundcheck.commands.screen import Screen
from boundcheck.report import counts, evidence
from boundcheck.report.text import one_line
from boundcheck.results import ClaimResult, Results
from boundcheck.running.progress import harmless, plain_console

FEW_CLAIMS = 20  # up to so many, each gets its row
LOG_SCREEN = Screen(width=120, height=42)  # where the output is no terminal
_SCOPES = {
    "grid": "",
    "closed-form": "from a closed form",
    "derived": "derived for all sizes",
    "proved": "for all sizes",
}
_FOOTER = 2  # rows, for the report's path and the next prompt


def print_summary(results: Results, *, every_claim: bool = False) -> None:
    console = plain_console()
    if every_claim or len(results.claims) <= FEW_CLAIMS:
        # A log is searched, so its lines stay whole.
        page = Screen(console.width if console.is_terminal else sys.maxsize, console.height)
        lines = [line for claim in results.claims for line in row(claim, page)]
        lines += map(Text, ["", *closing_lines(results)])
    else:
        failures = {
            claim.traceback: claim.id for claim in reversed(results.claims) if claim.traceback
        }
        lines = [Text(harmless(f"{name}: {trace}")) for trace, name in reversed(failures.items())]
        lines += one_screen(results)
    console.print(*lines, sep="\n", soft_wrap=True)


def one_screen(results: Results) -> list[Text]:
    console = plain_console()
    whole = Screen(*console.size) if console.is_terminal else LOG_SCREEN
    closing = list(map(Text, _extent(results)))
    room = Screen(whole.width, whole.height - whole.rows(closing) - _FOOTER)
    return [*screen.lines(results, room), *closing]


def closing_lines(results: Results) -> list[str]:
    """Any changes since an earlier run, and the counts."""
    changed = screen.changed(results, Screen(sys.maxsize, 0))
    return [*(line.plain for line in changed), *_extent(results)]


def _extent(results: Results) -> list[str]:
    """What was not checked, and what was. No screen is too small for it."""
    return [*map(one_line, evidence.gaps(results.run)), _counts(results)]


def _counts(results: Results) -> str:
    total = counts.tally(results.claims)
    unexpected = sum(not claim.as_expected for claim in results.claims)
    changed = evidence.changed(results.run)
    how = f" with {one_line(changed)}" if changed else ""
    return (
        f"{total.total} checked{how}: {total.holds} hold ({total.loose} loose), "
        f"{total.refuted} refuted, {total.inconclusive} inconclusive, "
        f"{total.error} in error. Not as expected: {unexpected or 'none'}."
    )


def marks(claim: ClaimResult) -> list[str]:
    """What sets it apart from a stated result that was checked on a grid."""
    source = "ours" if claim.ours else "proof step" if claim.proof_step else ""
    wider = f"widens {claim.widens}" if claim.widens else ""
    every = source, wider, _SCOPES[claim.scope], evidence.for_each_fixed(claim)
    return [mark for mark in every if mark]


def grounds(claim: ClaimResult) -> list[str]:
    """The premises of a derived bound, and the traceback of an error."""
    kinds = {
        "Rests on, proved by machine": [p.id for p in claim.rests_on if p.met and not p.argued],
        "Rests on, argued in words": [p.id for p in claim.rests_on if p.met and p.argued],
        "Premises that are not met": [p.id for p in claim.rests_on if not p.met],
    }
    lines = [f"{kind}: {', '.join(ids)}." for kind, ids in kinds.items() if ids]
    return harmless("\n".join([*lines, claim.traceback])).splitlines()


def row(claim: ClaimResult, page: Screen) -> Iterator[Text]:
    """A claim's verdict, statement and finding."""
    notes = marks(claim)
    if not claim.as_expected:
        notes.insert(0, f"expected: {claim.expected}")
    elif claim.verdict != "holds":
        notes.insert(0, "as expected")
    heading = Text.assemble((claim.id, "bold"), ": ", (claim.label, screen.STYLES[claim.verdict]))
    yield heading + (f" ({one_line(', '.join(notes))})" if notes else "")
    yield from page.wrapped(claim.statement, indent=2, hanging=0)
    yield from page.wrapped(screen.finding(claim), indent=2, hanging=0)
    yield from (Text(f"  {line}") for line in grounds(claim))
