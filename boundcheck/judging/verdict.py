"""One claim's verdict: its code must have run, its routes must agree, and its form must fit."""

from collections.abc import Mapping

from msgspec.structs import asdict, replace

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import AtLeast, AtMost, Equals, Form, Tends
from boundcheck.declaring.parameters import describe
from boundcheck.errors import InputError
from boundcheck.judging import asymptotic, limit, pointwise
from boundcheck.judging.observations import Observed, observe
from boundcheck.judging.rays import form_text
from boundcheck.measuring.jobs import Measurement, Plan
from boundcheck.results import ClaimResult, Judgement

_EXACT_ERROR = 1e-6  # relative; how far a float from an exact route may lie outside an interval


def conclude(plan: Plan, measurements: Mapping[str, Measurement]) -> ClaimResult:
    """The jobs after one that failed need not have been done."""
    for key, job in plan.jobs.items():
        if cause := measurements[key].get("error"):
            place = f"at {describe(job.point)}" if job.point else "in the search"
            return failed(plan.claim, plan.settings.alpha, f"{place}: {cause}")
    size = size_name(plan)
    try:
        observed = observe(plan, measurements)
        judgement = _guarded(judge(plan.claim.form, observed, size), observed)
    except (ValueError, ArithmeticError) as error:
        cause = (
            str(error) if isinstance(error, InputError) else f"cannot judge the values: {error!r}"
        )
        return failed(plan.claim, plan.settings.alpha, cause)
    result = _labelled(plan.claim, plan.settings.alpha, judgement)
    return replace(result, size=size, agreement=observed.agreement)


def failed(claim: Claim, alpha: float, cause: str) -> ClaimResult:
    summary = cause[:1].upper() + cause[1:].removesuffix(".") + "."
    return _labelled(claim, alpha, Judgement(verdict="error", summary=summary))


def size_name(plan: Plan) -> str:
    return plan.claim.size_name(next((ray[0].point for ray in plan.rays.values()), {}))


def judge(form: Form, observed: Observed, size: str) -> Judgement:
    """Sees the form and the numbers, and not what the claim is expected to give."""
    if isinstance(form, Equals | AtMost | AtLeast):
        return pointwise.judge(form, observed, size)
    return (limit if isinstance(form, Tends) else asymptotic).judge(form, observed, size)


def _guarded(judgement: Judgement, observed: Observed) -> Judgement:
    """If two routes to one number disagree, the fault is the suite's and not the statement's."""
    void = replace(judgement, verdict="error", tightness=None, counterexample=None, remedy="")
    for check in observed.agreement:
        if check.distance > check.band:
            summary = (
                f"The simulator disagrees with the exact law at {describe(check.params)}: their "
                f"distribution functions differ by {check.distance:.3f}, and chance explains "
                f"{check.band:.3f}."
            )
            return replace(void, summary=summary)
    for seen in observed.points:
        if seen.exact is None or seen.estimate is None or seen.exact == float("inf"):
            continue
        low, _, high = seen.sampled
        if not low * (1 - _EXACT_ERROR) <= seen.exact <= high * (1 + _EXACT_ERROR):
            summary = (
                f"The simulator disagrees with the exact value at {describe(seen.point)}: "
                f"{float(seen.exact):.6g} is outside its interval, {low:.6g} to {high:.6g}."
            )
            if not seen.estimate.approximate:
                return replace(void, summary=summary)
            remedy = (
                "More runs, or a variance bound: then a wrong route and a rare long run differ."
            )
            return replace(void, verdict="inconclusive", summary=summary, remedy=remedy)
    if any(o.exact is None and o.estimate and o.estimate.approximate for o in observed.points):
        caveat = "The intervals are approximate: they assume that no rare long run was missed."
        return replace(judgement, summary=f"{judgement.summary} {caveat}")
    return judgement


def _labelled(claim: Claim, alpha: float, judgement: Judgement) -> ClaimResult:
    return ClaimResult(
        **asdict(judgement),
        id=claim.id,
        statement=claim.statement,
        form=form_text(claim.form),
        quantity="probability"
        if claim.probability and claim.quantity == "mean"
        else claim.quantity,
        probability=claim.probability,
        note=claim.note,
        ours=claim.ours,
        proof_step=claim.proof_step,
        expected=claim.expected,
        corrects=claim.corrects,
        sharpens=claim.sharpens,
        used_by=list(claim.used_by),
        alpha=alpha,
    )
