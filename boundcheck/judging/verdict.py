"""One claim's verdict: its code must have run, its methods must agree, and its bound must fit."""

from collections.abc import Mapping
from types import ModuleType

from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.claim import uniform_in
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import plain
from boundcheck.judging import eventually, pointwise
from boundcheck.judging.findings import Advice, Disagreement, Fact, Finding, Remark, Remedy
from boundcheck.judging.growth import asymptotic, limit
from boundcheck.judging.growth.advice import WANT_SIZES
from boundcheck.judging.growth.uniformity import with_parameters
from boundcheck.judging.observations import Observed, observe
from boundcheck.judging.ratio_range import with_ranges
from boundcheck.judging.regression import with_regressions
from boundcheck.judging.symbolic.all_sizes import Declared, extended
from boundcheck.measuring.jobs import Measurement, Plan, with_more_runs
from boundcheck.results import ClaimResult

_EXACT_ERROR = 1e-6  # relative; how far a float from an exact method may lie outside an interval


def find(plan: Plan, observed: Observed) -> Finding:
    """Raises InputError if the claim turns out to be at fault."""
    form, size = plan.claim.form, size_name(plan)
    finding = judge(form, observed, size)
    if observed.points:  # a search alone has none
        finding = extended(finding, Declared.by(plan.claim), observed, size)
    if form.eventually or not form.meaning.is_pointwise:
        finding = with_ranges(finding, form, observed, plan.settings.alpha)
        finding = with_parameters(finding, form, observed, uniform_in(plan.claim))
    finding = _checked_for_consistency(_with_start(finding, observed), observed)
    finding = _with_remarks(finding, plan, observed)
    return replace(finding, rays=[with_regressions(ray, form) for ray in finding.rays])


def size_name(plan: Plan) -> str:
    return plan.size or plan.claim.size_name(next((ray[0].point for ray in plan.rays.values()), {}))


def judge(form: Form, observed: Observed, size: str) -> Finding:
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


def _with_start(finding: Finding, observed: Observed) -> Finding:
    """A chain that starts in its target takes no step, where the claim may mean a return time."""
    at_once = [seen for seen in observed.points if seen.starts_in_target]
    everywhere = len(at_once) == len(observed.points)
    if failing := finding.counterexample:
        at_once = [seen for seen in at_once if plain(seen.point) == failing.params]
    if not at_once or (finding.verdict == "holds" and not everywhere):
        return finding
    remark = Remark("starts-in-target", point=None if everywhere else at_once[0].point)
    if everywhere and finding.verdict != "holds":
        return _overruled(finding, remark, Advice.START_OUTSIDE)
    return finding.adding(remark, Remedy(Advice.START_OUTSIDE))


def _overruled(finding: Finding, reason: Fact, step: Advice | None = None) -> Finding:
    """Inconclusive if some step can settle it, and else an error."""
    return replace(
        finding,
        verdict="inconclusive" if step else "error",
        scope="grid",
        facts=(reason,),
        drifts=[],
        remedy=(Remedy(step),) if step else (),
        **dict.fromkeys(["tightness", "counterexample", "suggested", "holds_from", "ratio_range"]),
    )


def _checked_for_consistency(finding: Finding, observed: Observed) -> Finding:
    """If two methods disagree on one number, the fault is the suite's and not the statement's."""
    for check in observed.agreement:
        if check.distance > check.band:
            return _overruled(finding, Disagreement(check.params, check))
    for seen in observed.points:
        if seen.exact is None or seen.estimate is None or seen.exact == float("inf"):
            continue
        low, _, high = seen.sampled
        exact, error = magnitudes.rounded(seen.exact), max(_EXACT_ERROR, seen.inexact)
        if not low * (1 - error) <= exact <= high * (1 + error):
            step = Advice.RUNS_OR_VARIANCE if seen.estimate.approximate else None
            return _overruled(finding, Disagreement(seen.point, (exact, low, high)), step)
    return finding


def _with_remarks(finding: Finding, plan: Plan, observed: Observed) -> Finding:
    finding = finding.adding(*observed.notes)
    form, is_decided = plan.claim.form, finding.verdict in ("holds", "refuted")
    is_derivable = plan.claim.derivation and finding.verdict == "holds"
    on_grid_alone = finding.scope == "grid" and not is_derivable
    if form.meaning.is_inequality and not form.eventually and on_grid_alone:
        finding = finding.adding(*eventually.remarks(finding.verdict, form, observed))
    is_sound = finding.evidence == "statistical" and not finding.approximate
    if is_decided and is_sound and form.meaning.is_pointwise and not form.eventually:
        finding = finding.adding(Remark("error-rate", plan.settings.alpha))
    if finding.approximate:
        finding = finding.adding(Remark("approximate"))
    if plan.claim.data is None and any(Remedy(step) in finding.remedy for step in WANT_SIZES):
        finding = replace(finding, remedy=(*finding.remedy, Remedy(Advice.EXTEND)))
    raised = [jobs for ray in plan.rays.values() for jobs in ray if jobs.runs > jobs.stages[0]]
    if raised:
        most = max(jobs.runs for jobs in raised)
        finding = finding.adding(Remark("runs-added", most))
        if finding.remedy and any(jobs.is_full for jobs in raised):
            finding = replace(finding, remedy=(*finding.remedy, Remedy(Advice.HIGHER_CAP, most)))
    return finding
