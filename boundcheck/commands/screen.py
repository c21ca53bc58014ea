"""A large run on one screen: a line for each result of the paper, and then the findings.

Each list of findings has several wordings. All start with their shortest, and take longer ones, in
order of importance, as far as there is room.
"""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from rich.text import Text

from boundcheck.report import counts
from boundcheck.report.sections import sections
from boundcheck.report.text import one_line
from boundcheck.results import ClaimResult, FormText, Results
from boundcheck.wording import changes

STYLES = {"holds": "green", "refuted": "red", "inconclusive": "yellow", "error": "bold red"}
MOST_NAMED = 12  # in the shortest wording of a list
_LABELS = {"stated": "", "wider": "read more widely: ", "step": "proof steps: ", "ours": "ours: "}
_HEADING_WIDTH = 12  # longer headings push their line's counts to the right

Lines = list[Text]


@dataclass(frozen=True)
class Screen:
    width: int
    height: int

    def wrapped(self, words: str, indent: int = 0, hanging: int = 2) -> Lines:
        lines = textwrap.wrap(
            one_line(words),
            max(self.width, 30),
            initial_indent=" " * indent,
            subsequent_indent=" " * (indent + hanging),
            break_long_words=False,
            break_on_hyphens=False,
        )
        return list(map(Text, lines))

    def rows(self, lines: Sequence[Text]) -> int:
        return sum(max(1, -(-line.cell_len // self.width)) for line in lines)


def lines(results: Results, screen: Screen) -> Lines:
    """On a screen too low for both, the findings stay in view and the overview scrolls."""
    overview, lists = list(_overview(results)), _lists(results, screen)
    needed = sum(screen.rows(found.wordings[-1 if found.vital else 0]) for found in lists)
    with_overview = screen.height - screen.rows(overview)
    room = with_overview if needed <= with_overview else screen.height
    chosen = [found.wordings[0] for found in lists]
    for index, found in enumerate(lists):
        free = room - sum(map(screen.rows, chosen)) + screen.rows(chosen[index])
        fitting = [wording for wording in found.wordings if screen.rows(wording) <= free]
        chosen[index] = fitting[-1] if fitting else chosen[index]
    return [*overview, *(line for wording in reversed(chosen) for line in wording)]


def finding(claim: ClaimResult) -> str:
    """The verdict in words, with what the data could hide and what would settle it."""
    resolution = "" if claim.resolution in claim.summary else claim.resolution
    remedy = f"To settle it: {claim.remedy}" if claim.remedy else ""
    return " ".join(filter(None, [claim.summary, resolution, remedy]))


def changed(results: Results, screen: Screen) -> Lines:
    """Every change since an earlier run, and which run that is."""
    context = [line for words in changes.context(results) for line in screen.wrapped(words, 0, 0)]
    if results.changes is None:
        return context
    return [*_itemised(changes.title(results), changes.lines(results), screen), *context]


def _headed(results: Results) -> dict[str, list[ClaimResult]]:
    """The questions beyond the paper share a heading: a count of claims would not answer one."""
    headed: dict[str, list[ClaimResult]] = {}
    for section in sections(results):
        heading = "Beyond the paper" if section.kind == "beyond" else section.heading
        headed.setdefault(heading, []).extend(section.claims)
    return headed


def _overview(results: Results) -> Iterator[Text]:
    for name, below in _headed(results).items():
        kinds = {kind: [c for c in below if counts.origin(c) == kind] for kind in _LABELS}
        tallies = [Text(_LABELS[kind]) + _tally(claims) for kind, claims in kinds.items() if claims]
        heading = f"{one_line(name) or 'All claims'}:"
        yield Text(f"{heading:{_HEADING_WIDTH}} ") + Text("; ").join(tallies)


def _tally(claims: Sequence[ClaimResult]) -> Text:
    """For example `49 hold (6 loose), 1 refuted`."""
    tally = counts.tally(claims)
    scopes = Counter(claim.scope for claim in claims if claim.verdict == "holds")
    marked = {"loose": tally.loose, "proved": scopes["proved"], "derived": scopes["derived"]}
    among = ", ".join(f"{n} {word}" for word, n in marked.items() if n)
    holds = ("holds" if tally.holds == 1 else "hold") + (f" ({among})" if among else "")
    parts = [
        (tally.holds, holds, "holds"),
        (tally.refuted, "refuted", "refuted"),
        (tally.inconclusive, "inconclusive", "inconclusive"),
        (tally.error, "in error", "error"),
    ]
    return Text(", ").join(Text(f"{n} {words}", STYLES[kind]) for n, words, kind in parts if n)


@dataclass(frozen=True)
class _List:
    wordings: list[Lines]  # the shortest first
    vital: bool  # its longest wording matters more than the overview


def _lists(results: Results, screen: Screen) -> list[_List]:
    """The most important first."""
    expected = [claim for claim in results.claims if claim.as_expected]
    surprises = [claim for claim in results.claims if not claim.as_expected]
    headings = {c.id: heading for heading, below in _headed(results).items() for c in below}

    def listed(
        title: str, claims: list[ClaimResult], *wordings: Callable[[ClaimResult], str]
    ) -> list[Lines]:
        ids = [claim.id for claim in claims]
        places = Counter(headings[name] or "this suite" for name in ids)
        where = [f"{count} in {heading}" for heading, count in places.items()]
        brief = [_run_in(title, names, screen) for names in (where, ids)]
        full = [_itemised(title, list(map(words, claims)), screen) for words in wordings]
        return brief + full if claims else []

    def refuted(title: str, kind: str) -> list[Lines]:
        claims = [c for c in expected if c.verdict == "refuted" and counts.origin(c) == kind]
        return listed(title, claims, lambda claim: _refuted(claim, results.claims))

    loose = [c for c in expected if counts.status(c) == "loose" and not c.ours]
    vital = [
        listed("Not as expected", surprises, _verdict, _unexpected)[1:],
        [changed(results, screen)],
        refuted("Refuted statements", "stated"),
        listed("Loose bounds", loose, _loose),
    ]
    undecided = [claim for claim in expected if claim.verdict == "inconclusive"]
    others = [
        listed(
            "Inconclusive, as allowed", undecided, lambda claim: f"{claim.id}: {claim.statement}"
        ),
        refuted("Refuted steps of proofs", "step"),
        refuted("Refuted without a hypothesis that the text leaves out", "wider"),
        refuted("Refuted readings of ours", "ours"),
    ]
    return [_List(wordings, wordings in vital) for wordings in vital + others if wordings]


def _named(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more


def _run_in(title: str, names: list[str], screen: Screen) -> Lines:
    paragraph = screen.wrapped(f"{title}: {_named(names)}")
    paragraph[0].stylize("bold", 0, len(title))
    return paragraph


def _itemised(title: str, entries: list[str], screen: Screen) -> Lines:
    return [Text(title, "bold"), *(line for entry in entries for line in screen.wrapped(entry, 2))]


def _loose(claim: ClaimResult) -> str:
    fits = dict.fromkeys(ray.sharper.text for ray in claim.rays if ray.sharper)
    truth = f"the data fit {' or '.join(fits)}" if fits else "no sharper bound was found"
    return f"{claim.id}: {claim.form.text} is stated; {truth}."


def _refuted(claim: ClaimResult, claims: Sequence[ClaimResult]) -> str:
    """A corrected formula is understood only beside a statement that spells out the wrong one."""
    statement, wrong = claim.statement or claim.form.text, _bare(claim.form)
    for other in claims:
        mends = other.corrects == claim.id and other.verdict == "holds"
        replaces = other.form.kind == claim.form.kind and _bare(other.form) != wrong
        if mends and replaces and wrong in statement and any(map(str.isalpha, wrong)):
            return f"{claim.id}: {statement} Corrected: {_bare(other.form)}."
    return f"{claim.id}: {statement}"


def _bare(form: FormText) -> str:
    return form.text.removeprefix("= ")


def _verdict(claim: ClaimResult) -> str:
    return f"{claim.id} ({claim.label}, expected: {claim.expected}): {claim.statement}"


def _unexpected(claim: ClaimResult) -> str:
    return f"{_verdict(claim)} {finding(claim)}"
