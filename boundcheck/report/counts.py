"""How the claims are counted.

The stated ones, those read without a tacit hypothesis, steps inside proofs and our own count apart.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from boundcheck.results import ClaimResult, Results

Origin = Literal["stated", "wider", "step", "ours"]
WORST_FIRST = ("refuted", "error", "inconclusive", "loose", "holds")


@dataclass(frozen=True)
class Tally:
    total: int
    holds: int
    loose: int  # among those that hold
    refuted: int
    inconclusive: int
    error: int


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


def origin(claim: ClaimResult) -> Origin:
    """Our correction of a proof step is not in print, so it counts as ours."""
    if claim.ours:
        return "ours"
    if claim.proof_step:
        return "step"
    return "wider" if claim.widens else "stated"


def of(results: Results, wanted: Origin) -> list[ClaimResult]:
    return [claim for claim in results.claims if origin(claim) == wanted]
