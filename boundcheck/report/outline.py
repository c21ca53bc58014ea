"""How the claims are counted and in which order they appear."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from boundcheck.results import ClaimResult, Results

WORST_FIRST = ("refuted", "error", "inconclusive", "loose", "holds")


@dataclass(frozen=True)
class Tally:
    total: int
    holds: int
    loose: int  # among those that hold
    refuted: int
    inconclusive: int
    error: int


@dataclass(frozen=True)
class Section:
    heading: str
    claims: list[ClaimResult]


def status(claim: ClaimResult) -> str:
    """The verdict, with `loose` set apart from `holds`."""
    return "loose" if (claim.verdict, claim.tightness) == ("holds", "loose") else claim.verdict


def tally(claims: Sequence[ClaimResult]) -> Tally:
    count = Counter(map(status, claims))
    return Tally(
        total=len(claims),
        holds=count["holds"] + count["loose"],
        loose=count["loose"],
        refuted=count["refuted"],
        inconclusive=count["inconclusive"],
        error=count["error"],
    )


def printed(results: Results) -> list[ClaimResult]:
    return [claim for claim in results.claims if not claim.ours]


def added(results: Results) -> list[ClaimResult]:
    return [claim for claim in results.claims if claim.ours]


def under(claim_id: str, start: str) -> bool:
    """`thm1` covers `thm1` and `thm1.search`, and not `thm10`."""
    return claim_id == start or claim_id.startswith(start.removesuffix(".") + ".")


def sections(results: Results) -> list[Section]:
    """Each claim goes under the longest start of its id that the paper gives a heading."""
    headings = results.paper.sections if results.paper else {}
    groups: dict[str | None, list[ClaimResult]] = {start: [] for start in [*headings, None]}
    for claim in results.claims:
        starts = [start for start in headings if under(claim.id, start)]
        groups[max(starts, key=len) if starts else None].append(claim)
    rest = "Other claims" if len(groups[None]) < len(results.claims) else ""
    return [
        Section(rest if start is None else headings[start], claims)
        for start, claims in groups.items()
        if claims
    ]
