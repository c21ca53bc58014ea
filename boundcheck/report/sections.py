"""In which order the claims appear, and under which headings."""

import re
from dataclasses import dataclass

from boundcheck.declaring.paper import Paper
from boundcheck.report.counts import origin
from boundcheck.results import ClaimResult, Results

THEOREMS = {"theorem": "theorems", "proposition": "propositions", "corollary": "corollaries"}


@dataclass(frozen=True)
class Section:
    heading: str
    claims: list[ClaimResult]
    start: str = ""  # of its claims' ids
    topic: str = ""
    kind: str = "other"

    @property
    def is_theorem(self) -> bool:
        return self.kind in THEOREMS

    @property
    def is_numbered(self) -> bool:
        return self.is_theorem or self.kind == "lemma"

    def is_place_of(self, claim: ClaimResult) -> bool:
        """Whether its source has a place such as "Theorem 9, first sentence"."""
        places = claim.source.split(";") if self.is_numbered else []
        return any(starts_with(place.strip(), self.heading) for place in places)


def starts_with(words: str, name: str) -> bool:
    """Neither "Theorem 10" nor "Theorem 1.2" starts with "Theorem 1"."""
    return words.startswith(name) and not re.match(r"\w|\.\d", words[len(name) :])


def under(claim_id: str, start: str) -> bool:
    """`thm1` covers `thm1` and `thm1.search`, and not `thm10`."""
    return claim_id == start or claim_id.startswith(start.removesuffix(".") + ".")


def declared(paper: Paper) -> list[Section]:
    """All of its sections, as yet without claims."""
    return [
        Section(heading, [], start, paper.topics.get(start, ""), paper.kind(start))
        for start, heading in paper.sections.items()
    ]


def sections(results: Results) -> list[Section]:
    """The paper's sections that have claims. A correction stays with what it corrects."""
    headed = declared(results.paper) if results.paper else []
    by_id = {claim.id: claim for claim in results.claims}
    rest: list[ClaimResult] = []
    for claim in results.claims:
        corrected = by_id.get(claim.corrects or "", claim)
        home = _by_place(corrected, headed) or _by_id(claim, headed)
        (home.claims if home else rest).append(claim)
    others = Section("Other claims" if len(rest) < len(results.claims) else "", rest)
    return [section for section in [*headed, others] if section.claims]


def _by_id(claim: ClaimResult, headed: list[Section]) -> Section | None:
    fitting = (section for section in headed if under(claim.id, section.start))
    return max(fitting, key=lambda section: len(section.start), default=None)


def _by_place(claim: ClaimResult, headed: list[Section]) -> Section | None:
    """A clause of a numbered result belongs to it, unless its id names another such result."""
    named = _by_id(claim, headed)
    if origin(claim) != "stated" or (named and named.is_numbered):
        return None
    return next((section for section in headed if section.is_place_of(claim)), None)
