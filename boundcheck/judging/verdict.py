"""One claim's verdict: its code must have run, its methods must agree, and its bound must fit."""

from collections.abc import Mapping
from types import ModuleType

from msgspec.structs import asdict, replace

from boundcheck import magnitudes
from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import describe, plain
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.judging import eventually, pointwise
from boundcheck.judging.growth import asymptotic, limit
from boundcheck.judging.observations import Observed, observe
from boundcheck.judging.rays import form_text
from boundcheck.judging.regression import with_regressions
from boundcheck.judging.symbolic.all_sizes import Declared, extended
from boundcheck.measuring.jobs import Measurement, Plan, with_more_runs
from boundcheck.results import ClaimResult, Judgement, Verdict

_EXACT_ERROR = 1e-6  # relative; how far a float from an exact method may lie outside an interval


def conclude(plan: Plan, measurements: Mapping[str, Measurement]) -> ClaimResult:
    """The jobs after one that failed need not have been done."""
    for key, job in plan.jobs.items():
        if cause := measurements[key].get("error"):
            place = f"at {describe(job.point)}" if job.point else "in the search"
            result = failed(plan.claim, plan.settings.alpha, f"{place}: {cause}")
            return replace(result, traceback=measurements[key].get("traceback", ""))
    size = size_name(plan)
    try:
        observed = observe(plan, measurements)
        judgement = judge(plan.claim.form, observed, size)
        if observed.points:  # a search alone has none
            judgement = extended(judgement, Declared.by(plan.claim), observed, size)
        judgement = _checked_for_consistency(_with_start(judgement, observed), observed)
    except (ValueError, ArithmeticError, RecursionError) as error:
        cause = (
            str(error) if isinstance(error, InputError) else f"cannot judge the values: {error!r}"
        )
        return failed(plan.claim, plan.settings.alpha, cause)
    result = _labelled(
        plan.claim, plan.settings.alpha, _with_remarks(judgement, plan, observed, size)
    )
    rays = [with_regressions(ray, plan.claim.form) for ray in result.rays]
    return replace(result, rays=rays, size=size, agreement=observed.agreement)


def failed(claim: Claim, alpha: float, cause: str) -> ClaimResult:
    summary = cause[:1].upper() + cause[1:].removesuffix(".") + "."
    return _labelled(claim, alpha, Judgement(verdict="error", summary=summary))


def size_name(plan: Plan) -> str:
    return plan.size or plan.claim.size_name(next((ray[0].point for ray in plan.rays.values()), {}))


def judge(form: Form, observed: Observed, size: str) -> Judgement:
    """Sees the form and the numbers, and not what the claim is expected to give."""
    return _rule(form).judge(form, observed, size)


def _rule(form: Form) -> ModuleType:
    if form.eventually:
        return eventually
    return {"pointwise": pointwise, "limit": limit, "order": asymptotic}[form.meaning.rule]


def next_stage(
    plan: Plan, measurements: Mapping[str, Measurement], result: ClaimResult
) -> Plan | None:
    """The plan with more runs, if only sampling error keeps the verdict open and the cap allows.

    It depends on the measurements alone, so workers and resuming change nothing.
    """
    if result.verdict != "inconclusive":
        return None
    observed = observe(plan, measurements)
    if not any(observation.most_runs for observation in observed.points):
        return None
    wanted = _rule(plan.claim.form).wanting_runs(plan.claim.form, observed)
    points = [observation.point for observation in wanted if observation.most_runs]
    return with_more_runs(plan, points) if points else None


def _with_start(judgement: Judgement, observed: Observed) -> Judgement:
    """A chain that starts in its target takes no step, where the claim may mean a return time."""
    at_once = [seen for seen in observed.points if seen.starts_in_target]
    everywhere = len(at_once) == len(observed.points)
    if failing := judgement.counterexample:
        at_once = [seen for seen in at_once if plain(seen.point) == failing.params]
    if not at_once or (judgement.verdict == "holds" and not everywhere):
        return judgement
    where = "every point" if everywhere else describe(at_once[0].point)
    summary = (
        f"{judgement.summary} At {where} the start is in the target, so the chain takes 0 steps."
    )
    advice = "For a return time, start from a copy of that state which is not in the target."
    if everywhere and judgement.verdict != "holds":
        summary = "At every point the start is in the target, so the chain takes 0 steps."
        judgement = _without_verdict(judgement, "inconclusive")
        return replace(judgement, summary=summary, remedy=advice)
    return replace(judgement, summary=f"{summary} {advice}")


def _without_verdict(judgement: Judgement, verdict: Verdict) -> Judgement:
    cleared = dict.fromkeys(["tightness", "counterexample", "suggested", "holds_from"])
    return replace(judgement, verdict=verdict, scope="grid", remedy="", **cleared)


def _checked_for_consistency(judgement: Judgement, observed: Observed) -> Judgement:
    """If two methods disagree on one number, the fault is the suite's and not the statement's."""
    void = _without_verdict(judgement, "error")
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
        exact, error = magnitudes.rounded(seen.exact), max(_EXACT_ERROR, seen.inexact)
        if not low * (1 - error) <= exact <= high * (1 + error):
            summary = (
                f"The simulator disagrees with the exact value at {describe(seen.point)}: "
                f"{magnitudes.shown(exact)} is outside its confidence interval, {low:.6g} to {high:.6g}."
            )
            if not seen.estimate.approximate:
                return replace(void, summary=summary)
            remedy = (
                "More runs, or a variance bound: then a wrong simulator and a rare long run differ."
            )
            return replace(void, verdict="inconclusive", summary=summary, remedy=remedy)
    return judgement


def _with_remarks(judgement: Judgement, plan: Plan, observed: Observed, size: str) -> Judgement:
    remarks, remedy = list(observed.notes), judgement.remedy
    form, is_decided = plan.claim.form, judgement.verdict in ("holds", "refuted")
    is_derivable = plan.claim.derivation and judgement.verdict == "holds"
    on_grid_alone = judgement.scope == "grid" and not is_derivable
    if form.meaning.is_inequality and not form.eventually and on_grid_alone:
        remarks += eventually.remarks(judgement, form, observed, size)
    is_sound = judgement.evidence == "statistical" and not judgement.approximate
    if is_decided and is_sound and form.meaning.is_pointwise and not form.eventually:
        alpha = plan.settings.alpha
        remarks.append(f"The chance that sampling gives a wrong verdict is at most {alpha:.2g}.")
    if judgement.approximate:
        remarks.append(
            "The confidence intervals are approximate: they assume that no rare long run was missed."
        )
    raised = [jobs for ray in plan.rays.values() for jobs in ray if jobs.runs > jobs.stages[0]]
    if raised:
        most = max(jobs.runs for jobs in raised)
        remarks.append(f"Runs were added where the verdict needed them, up to {most:,} at a point.")
        if remedy and any(jobs.is_full for jobs in raised):
            remedy += f" The cap of {most:,} runs was reached; --max-runs raises it."
    return replace(judgement, summary=" ".join([judgement.summary, *remarks]), remedy=remedy)


def quantity_name(claim: Claim) -> str:
    if claim.quantity != "mean":
        return claim.quantity
    if claim.quantile is not None:
        name = "median" if claim.quantile == 0.5 else f"{float(claim.quantile):g}-quantile"
        return f"speed-up in the {name}" if claim.versus else name
    if claim.versus:
        return "speed-up in the mean"
    if claim.exceeds is not None:
        return f"P(T > {Formula(claim.exceeds).text})"
    return "probability" if claim.probability else "mean"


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
