"""From a claim's measurements to its stored result. The loop over stages knows judging by this."""

from collections.abc import Mapping

from msgspec.structs import asdict, replace

from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.declaring.parameters import describe
from boundcheck.errors import InputError
from boundcheck.formulas.symbols import using
from boundcheck.judging import verdict
from boundcheck.judging.growth.foresight import narrow_series
from boundcheck.judging.observations import observe
from boundcheck.judging.rays import form_text
from boundcheck.judging.verdict import next_stage
from boundcheck.measuring.jobs import Measurement, Plan
from boundcheck.proofs.recording import with_proof
from boundcheck.results import ClaimResult, Judgement
from boundcheck.wording.sentences import sentence
from boundcheck.wording.verdicts import quantity_name, worded

__all__ = ["conclude", "failed", "next_stage", "warnings"]


def warnings(plan: Plan) -> list[str]:
    """What can be said from the grid alone, before anything is measured."""
    if not (fact := narrow_series(plan)):
        return []
    return [f"{plan.claim.id}: {sentence(fact, plan.claim.form, verdict.size_name(plan))}"]


def conclude(plan: Plan, measurements: Mapping[str, Measurement]) -> ClaimResult:
    """The jobs after one that failed need not have been done."""
    symbols = dict(plan.settings.symbols)
    with using(symbols):
        return replace(_concluded(plan, measurements), symbols=symbols)


def _concluded(plan: Plan, measurements: Mapping[str, Measurement]) -> ClaimResult:
    claim, alpha = plan.claim, plan.settings.alpha
    for key, job in plan.jobs.items():
        if cause := measurements[key].get("error"):
            place = f"at {describe(job.point)}" if job.point else "in the search"
            result = failed(claim, alpha, f"{place}: {cause}")
            return replace(result, traceback=measurements[key].get("traceback", ""))
    size = verdict.size_name(plan)
    try:
        observed = observe(plan, measurements)
        finding = verdict.find(plan, observed)
    except InputError as error:
        return failed(claim, alpha, str(error))
    except (ValueError, ArithmeticError, RecursionError) as error:
        return failed(claim, alpha, f"cannot judge the values: {error!r}")
    result = _labelled(claim, alpha, worded(finding, claim.form, size))
    return with_proof(claim, replace(result, size=size, agreement=observed.agreement))


def failed(claim: Claim, alpha: float, cause: str) -> ClaimResult:
    summary = cause[:1].upper() + cause[1:].removesuffix(".") + "."
    return _labelled(claim, alpha, Judgement(verdict="error", summary=summary))


def _labelled(claim: Claim, alpha: float, judgement: Judgement) -> ClaimResult:
    return ClaimResult(
        **asdict(judgement),
        id=claim.id,
        statement=claim.statement,
        form=form_text(claim.form),
        quantity=quantity_name(claim),
        probability=is_probability(claim),
        note=claim.note,
        source=claim.source,
        ours=claim.ours,
        proof_step=claim.proof_step,
        expected=claim.expected,
        corrects=claim.corrects,
        sharpens=claim.sharpens,
        widens=claim.widens,
        used_by=list(claim.used_by),
        alpha=alpha,
    )
