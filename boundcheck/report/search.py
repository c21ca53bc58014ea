"""The words by which the page's search finds a claim. The search itself is in `claims.js`."""

from boundcheck.report import counts, evidence
from boundcheck.results import ClaimResult

# What the rest of the page calls a claim of this status, origin or evidence.
_CALLED = {
    "loose": "not tight",
    "refuted": "false",
    "inconclusive": "not settled",
    "error": "not settled",
    "stated": "statement",
    "wider": "needs a hypothesis left out",
    "step": "proof step inside a proof",
    "ours": "ours",
    "statistical": "Monte Carlo runs",
    "exact": "exact values",
    "numerical": "exact values",
}


def keywords(claim: ClaimResult, heading: str) -> str:
    kinds = [counts.status(claim), counts.origin(claim), claim.evidence]
    words = [claim.id, heading, claim.source, claim.statement, claim.form.text, claim.label]
    words += [_CALLED[kind] for kind in kinds if kind in _CALLED]
    words += [evidence.scope_label(claim), "correction" if claim.corrects else ""]
    words += [claim.summary, claim.note, *(ray.name for ray in claim.rays)]
    return " ".join(filter(None, words))
