"""What a reader should hear first: the claims that are refuted, loose or unsettled."""

import re
from dataclasses import dataclass

from boundcheck.declaring.paper import Paper
from boundcheck.report import counts
from boundcheck.report.counts import Origin, origin, status
from boundcheck.report.sections import under
from boundcheck.results import ClaimResult, FormText, Results


@dataclass(frozen=True)
class Dependant:
    """A result whose proof uses a refuted statement, and those of its claims that were run."""

    name: str
    title: str  # as the paper names it, if that is known
    claims: list[ClaimResult]

    @property
    def failing(self) -> list[ClaimResult]:
        return [claim for claim in self.claims if claim.verdict != "holds"]

    @property
    def state(self) -> str:
        if not self.claims:
            return "was not checked in this run"
        if not self.failing:
            return "still holds"
        if any(claim.verdict == "refuted" for claim in self.failing):
            return "is refuted too" if self.failing == self.claims else "is refuted in part"
        return "is unsettled"

    @property
    def predicate(self) -> str:
        """What follows the title, as in "Lemma 2, item 1, still holds"."""
        return f"{',' if ',' in self.title else ''} {self.state}"


@dataclass(frozen=True)
class Followup:
    """A claim, and what the other claims say about it."""

    claim: ClaimResult
    repairs: list[ClaimResult]  # the claims that correct or sharpen it
    wider: list[ClaimResult]  # those that repeat it without one of its hypotheses
    exact: list[ClaimResult]  # its exact formulas
    dependants: list[Dependant]
    fits: dict[FormText, list[str]]  # each order that the data fit instead, and on which series

    @property
    def corrected(self) -> bool:
        return any(c.corrects == self.claim.id and c.verdict == "holds" for c in self.repairs)


@dataclass(frozen=True)
class Findings:
    """`refuted` and `loose` are about stated results. `steps` and `ours` hold both kinds."""

    refuted: list[Followup]
    left_out: list[Followup]  # refuted when read without a tacit hypothesis
    loose: list[Followup]
    steps: list[Followup]
    ours: list[Followup]
    unsettled: list[ClaimResult]

    @property
    def false_steps(self) -> list[Followup]:
        return [found for found in self.steps if found.claim.verdict == "refuted"]

    def used_by(self, start: str) -> list[Followup]:
        """The false statements and steps that the proof of a result, or of a part of it, uses."""
        false = self.refuted + self.false_steps
        return [item for item in false if any(under(name, start) for name in item.claim.used_by)]

    def terms(self, paper: Paper | None) -> dict[str, str]:
        """Those of the suite's own words that the findings about its paper use."""
        items = self.refuted + self.left_out + self.steps + self.loose
        claims = [claim for item in items for claim in [item.claim, *item.repairs]]
        words = " ".join(f"{claim.statement} {claim.note}" for claim in claims)
        return {
            term: meaning
            for term, meaning in (paper.terms if paper else {}).items()
            if re.search(rf"(?<!\w){re.escape(term)}s?(?!\w)", words, re.IGNORECASE)
        }

    def __bool__(self) -> bool:
        return any([self.refuted, self.left_out, self.loose, self.steps, self.ours, self.unsettled])


def findings(results: Results) -> Findings:
    def having(wanted: str, source: Origin) -> list[Followup]:
        return [finding(c, results) for c in counts.of(results, source) if status(c) == wanted]

    return Findings(
        refuted=having("refuted", "stated"),
        left_out=having("refuted", "wider"),
        loose=having("loose", "stated"),
        steps=having("refuted", "step") + having("loose", "step"),
        ours=having("refuted", "ours") + having("loose", "ours"),
        unsettled=[c for c in results.claims if c.verdict in ("inconclusive", "error")],
    )


def finding(claim: ClaimResult, results: Results) -> Followup:
    fits: dict[FormText, list[str]] = {}
    for ray in claim.rays:
        if ray.sharper:
            fits.setdefault(ray.sharper, []).append(ray.name)
    return Followup(
        claim=claim,
        repairs=[other for other in results.claims if claim.id in (other.corrects, other.sharpens)],
        wider=[other for other in results.claims if other.widens == claim.id],
        exact=exact_formulas(claim.id, results),
        dependants=[_dependant(name, claim, results) for name in claim.used_by],
        fits=fits,
    )


def exact_formulas(claim_id: str, results: Results) -> list[ClaimResult]:
    """The identities whose id is this one and .exact."""
    start = f"{claim_id}.exact"
    return [c for c in results.claims if under(c.id, start) and c.form.meaning.is_identity]


def _dependant(name: str, used: ClaimResult, results: Results) -> Dependant:
    """Neither our claims nor the steps of its proof have a say in whether a stated result stands."""
    claims = [claim for claim in results.claims if under(claim.id, name)]
    stated = [claim for claim in claims if origin(claim) == "stated"]
    heading = results.paper.sections.get(name) if results.paper else None
    title = heading or next((claim.source for claim in claims if claim.id == name), "") or name
    return Dependant(name, title, stated or [c for c in claims if c.id == name or used.ours])
