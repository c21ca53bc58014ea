"""What is said of a bound that is derived from other claims, or was meant to be."""

from collections.abc import Mapping

from msgspec.structs import replace

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.derivation import Derivation
from boundcheck.declaring.parameters import describe
from boundcheck.formulas import printing
from boundcheck.formulas.symbols import using
from boundcheck.judging.derived import AlgebraGap, algebra, premises
from boundcheck.results import ClaimResult

_REMEDY = "Mend the premise or the bound. Checking a premise by its id shows where it fails."
_FAULTS = {"error": "ends in an error", "holds": "is not proved beyond its grid"}  # by verdict
_GAPS = {
    "form": "that needs a grid, and an identity or an inequality for all sizes",
    "domain": "{point} is outside its domain, {given}",
    "walk-domain": "{subject} is not proved for all whole numbers with {given}",
    "walk-side": "{subject} bounds its walk from the other side",
    "not-linear": "no linear bound is found that covers every kind of walk",
    "letter": "no lemma bounds {subject}",
    "unproved": "the premises' formulas are not shown to give this one",
}


def with_premises(
    claim: Claim, result: ClaimResult, results: Mapping[str, ClaimResult]
) -> ClaimResult:
    """The result with what it rests on, and with the scope `derived` if all of that stands.

    The claim is about all sizes, so with its grid alone it is inconclusive, and the run fails.
    """
    derivation = claim.derivation
    if derivation is None:
        return result
    result = replace(result, rests_on=premises(derivation, results))
    if result.verdict != "holds" or result.scope == "proved":
        return result
    if unmet := [results[premise.id] for premise in result.rests_on if not premise.met]:
        faults = (f"its premise {p.id} {_FAULTS.get(p.verdict, f'is {p.verdict}')}" for p in unmet)
        return _not_derived(result, " and ".join(faults))
    found = algebra(derivation, claim.form, [p.params for ray in result.rays for p in ray.points])
    with using(result.symbols):
        given = printing.text(derivation.given)
    if isinstance(found, AlgebraGap):
        words = {"subject": found.subject, "point": describe(found.point or {}), "given": given}
        return _not_derived(result, _GAPS[found.kind].format(**words))
    summary = f"{_earned(derivation, given)} {result.summary}"
    return replace(result, scope="derived", summary=summary, algebra=found)


def _not_derived(result: ClaimResult, cause: str) -> ClaimResult:
    summary = f"It is not derived, as {cause}. {result.summary}"
    return replace(result, verdict="inconclusive", summary=summary, remedy=_REMEDY)


def _earned(derivation: Derivation, given: str) -> str:
    lemmas, walks = (", ".join(c.id for c in cs) for cs in (derivation.lemmas, derivation.proved))
    checked = (
        f"The bounds for the walks ({walks}) and the algebra are" if walks else "The algebra is"
    )
    return (
        "It follows for all sizes, given lemmas that are argued in words and hold in every small "
        f"case tried ({lemmas}). {checked} checked by machine, for {given}."
    )
