"""In which order the claims appear, and under which headings."""

from dataclasses import dataclass

from boundcheck.results import ClaimResult, Results


@dataclass(frozen=True)
class Section:
    heading: str
    claims: list[ClaimResult]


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
