"""Why a proof or a closed form gives up, as clauses that complete "…, as"."""

from collections.abc import Mapping
from typing import Any

from boundcheck.declaring.rules import number, shown
from boundcheck.formulas.printing import text
from boundcheck.formulas.symbols import symbol
from boundcheck.judging.symbolic.certificates.potentials import Potential
from boundcheck.judging.symbolic.findings import (
    Certificate,
    Contradiction,
    FailedDrift,
    FailedEquation,
    WeakCertificate,
)
from boundcheck.judging.symbolic.undecided import Cause, Doubt, Reason

RELATION = {1: "at least", -1: "at most", 0: "exactly"}
_AS_GIVEN = "as far as `given` says"
_CAUSES = {
    Cause.TOO_LARGE: "its formulas are too large for the fixed budget of steps",
    Cause.NO_RULES: "it has no rules for {source}",
    Cause.MAY_BE_ZERO: f"{{it}} may be 0, {_AS_GIVEN}",
    Cause.MAY_BE_NEGATIVE: f"{{it}} may be negative, {_AS_GIVEN}",
    Cause.MAY_NOT_BE_POSITIVE: f"{{it}} may be 0 or negative, {_AS_GIVEN}",
    Cause.MAY_NOT_BE_WHOLE: "{it} is not known to be a whole number",
    Cause.NO_VALUE: "it needs the inverse, the logarithm or the order of 0",
    Cause.IS_NEGATIVE: "it needs a root, a logarithm or the order of something negative",
    Cause.TERMS_CANCEL: "too many of its leading terms cancel",
    Cause.NO_SIGN: "a leading coefficient is too near 0 to have a sign",
    Cause.NO_LIMIT: "the limit cannot be computed",
    Cause.ROUNDING_MATTERS: "a rounding changes its order of growth",
    Cause.ARGUMENT_BOUNDED: "a factorial or a harmonic number has an argument that does not grow",
    Cause.NOT_A_PARAMETER: "{it} is not a parameter of the chain; `given` can make it one",
    Cause.GRID_HAS_CONSTANT: "{it} is a parameter of the grid and not of the chain",
    Cause.GAP_OR_OVERLAP: "a gap or an overlap of the cases cannot be ruled out",
    Cause.NEGATIVE_CHANCE: "a chance in the case {it} may be negative",
    Cause.WRONG_TOTAL: "the chances in the case {it} may not sum to 1",
    Cause.MAY_LEAVE: "the move to {it} may leave the states",
    Cause.NO_MEAN: "the start is fixed; give the chain `mean`, the formula for every state",
    Cause.CASE_NOT_REDUCED: "the equation of the case {it} does not reduce",
    Cause.START_NOT_REDUCED: "the formula does not reduce to the mean from the start",
    Cause.DOES_NOT_GROW: "{it} does not grow with the size along a series",
    Cause.NOT_LINEAR: "along a series, {it} is neither fixed nor linear in the size",
    Cause.NOT_TIED: "it cannot be compared with the chain until `where` ties {it} to the size",
    Cause.NOT_GIVEN: "the chain is not given for large sizes, or then starts in its target",
    Cause.FEW_SIZES: "it was compared at fewer than 4 sizes of a series",
    Cause.INEXACT_VALUES: "the exact values are not known well enough to confirm it",
    Cause.ROUGH_MATCH: "it does not match the exact values closely enough to speak of a remainder "
    "or a logarithm",
}


def clause(reason: Reason) -> str:
    match reason:
        case Doubt(cause, about):
            return _CAUSES[cause].format(source=about, it=about and text(about))
        case FailedEquation(rules, mean):
            own = f"the chain's `{'mean' if rules.mean else 'potential'}`"
            subject = "the formula, taken for every state," if mean.state else own
            return f"{subject} fails {equation(reason)}"
        case FailedDrift():
            return _drift(reason)
        case WeakCertificate(certificate, at):
            only = " only" if certificate.side else ""
            shows = f"the potential shows{only} that {conclusion(certificate)}"
            if at is None:
                return f"{shows}, from which the claim could not be shown to follow"
            return (
                f"{shows}: at {point(at.params)} that value at the start is {at.actual}, and the "
                f"bound is {at.claimed}"
            )
        case Contradiction(certificate, at):
            return (
                f"the chain contradicts it: at {point(at.params)} it gives {at.claimed}, and by the "
                f"{name_of(certificate.potential)} the mean is {RELATION[-certificate.side]} {at.actual}"
            )
    raise NotImplementedError(f"{type(reason).__name__} has no wording")


def point(values: Mapping[str, Any], potential: Potential | None = None) -> str:
    """Without the names that a potential has for the state."""
    hidden = dict(potential.state) if potential else {}
    return shown({symbol(name): value for name, value in values.items() if name not in hidden})


def name_of(potential: Potential) -> str:
    if potential.state:
        return "bound, taken as a potential,"
    return f"potential {potential.formula.text}"


def conclusion(certificate: Certificate) -> str:
    return f"the mean is {RELATION[-certificate.side]} {certificate.bound.text}"


def equation(failure: FailedEquation) -> str:
    terms = ["1"]
    for move in failure.case.moves:
        chance, after = (
            move.chance.text,
            text(f"h({', '.join(p.source for p in move.to.values())})"),
        )
        factor = chance if chance.isalnum() else f"({chance})"
        terms.append(after if chance == "1" else f"{factor}·{after}")
    state = text(f"h({', '.join(failure.rules.coordinates)})")
    return (
        f"the equation of the case {text(failure.case.condition.source)}, {state} = "
        f"{' + '.join(terms)}: at {point(failure.point, failure.mean)} the left side is "
        f"{number(failure.left)} and the right side {number(failure.right)}"
    )


def _drift(short: FailedDrift) -> str:
    name, case = name_of(short.potential), text(short.case.condition.source)
    duty = f"fall by {RELATION[short.side]} 1 a step in the case {case}"
    if short.point is None:
        return f"the {name} could not be shown to {duty}"
    fall = f"{round(1 + short.excess, 14) + 0:.6g}"
    if fall == "1":
        fall = f"1 {'−' if short.side > 0 else '+'} {abs(short.excess):.3g}"
    at = point(short.point, short.potential)
    return f"the {name} does not {duty}: at {at} its drift, the expected fall, is {fall}"
