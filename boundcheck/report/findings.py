"""What a reader should hear first: the claims that are refuted, loose or unsettled."""

from dataclasses import dataclass

from boundcheck.report.outline import status, under
from boundcheck.results import ClaimResult, FormText, Results


@dataclass(frozen=True)
class Dependant:
    """A result whose proof uses a refuted statement, and those of its claims that were run."""

    name: str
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


@dataclass(frozen=True)
class Finding:
    claim: ClaimResult
    repairs: list[ClaimResult]  # the claims that correct or sharpen it
    dependants: list[Dependant]
    fits: dict[FormText, list[str]]  # each form that the data fit instead, and on which rays

    @property
    def corrected(self) -> bool:
        return any(c.corrects == self.claim.id and c.verdict == "holds" for c in self.repairs)


@dataclass(frozen=True)
class Findings:
    """`refuted` and `loose` are about printed statements; `ours` holds the same of added ones."""

    refuted: list[Finding]
    loose: list[Finding]
    ours: list[Finding]
    unsettled: list[ClaimResult]

    @property
    def survivors(self) -> list[Dependant]:
        """The results that use a refuted statement and still hold."""
        users = [user for found in self.refuted for user in found.dependants]
        return list({u.name: u for u in users if u.claims and not u.failing}.values())

    def __bool__(self) -> bool:
        return any([self.refuted, self.loose, self.ours, self.unsettled])


def findings(results: Results) -> Findings:
    def having(wanted: str, *, ours: bool) -> list[Finding]:
        chosen = [c for c in results.claims if status(c) == wanted and c.ours == ours]
        return [finding(claim, results) for claim in chosen]

    return Findings(
        refuted=having("refuted", ours=False),
        loose=having("loose", ours=False),
        ours=having("refuted", ours=True) + having("loose", ours=True),
        unsettled=[c for c in results.claims if c.verdict in ("inconclusive", "error")],
    )


def finding(claim: ClaimResult, results: Results) -> Finding:
    fits: dict[FormText, list[str]] = {}
    for ray in claim.rays:
        if ray.sharper:
            fits.setdefault(ray.sharper, []).append(ray.name)
    return Finding(
        claim=claim,
        repairs=[other for other in results.claims if claim.id in (other.corrects, other.sharpens)],
        dependants=[_dependant(name, results) for name in claim.used_by],
        fits=fits,
    )


def _dependant(name: str, results: Results) -> Dependant:
    """Our stricter readings of a result have no say in whether the printed result stands."""
    claims = [claim for claim in results.claims if under(claim.id, name)]
    return Dependant(name, [claim for claim in claims if not claim.ours] or claims)
