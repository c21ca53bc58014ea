"""A finding as it is stored and shown: with its summary, its remedy and its resolution."""

from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import describe
from boundcheck.formulas.formula import Formula
from boundcheck.formulas.symbols import symbol
from boundcheck.judging.findings import (
    Advice,
    Disagreement,
    Finding,
    PointwiseVerdict,
    Remark,
    Remedy,
)
from boundcheck.results import AgreementCheck, Judgement, Ray
from boundcheck.results.judgement import Ruling
from boundcheck.wording import observations, symbolic  # noqa: F401  they register their facts
from boundcheck.wording.growth import on
from boundcheck.wording.numbers import shown_size
from boundcheck.wording.remedies import advice
from boundcheck.wording.sentences import paragraph, sentence


def worded(finding: Finding, form: Form, size: str) -> Judgement:
    ruling = {name: getattr(finding, name) for name in Ruling.__struct_fields__}
    ruling["rays"] = [_with_worded_trend(ray) for ray in finding.rays]
    return Judgement(
        **ruling,
        summary=paragraph(finding.facts, form, size),
        remedy=paragraph(finding.remedy, form, size),
        steps=[fact.step.value for fact in finding.remedy if isinstance(fact, Remedy)],
        resolution=sentence(finding.resolution, form, size) if finding.resolution else "",
    )


def _with_worded_trend(ray: Ray) -> Ray:
    if not (ray.trend and ray.trend.remedy):
        return ray
    return replace(ray, trend=replace(ray.trend, remedy=advice(Advice(ray.trend.remedy))))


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


@sentence.register
def _pointwise(fact: PointwiseVerdict, form: Form, size: str) -> str:
    name = f"formula {form.formula.text}" if form.meaning.is_identity else f"bound {form.text}"
    count = f"{fact.cases:,} cases" if fact.cases != 1 else "1 case"
    if fact.verdict == "inconclusive":
        return f"The data neither confirm nor refute the {name} in {fact.unsure} of {count}."
    text = f"The {name} holds in {'all' if fact.cases > 1 else 'the'} {count}"
    if at := fact.failure:
        where = describe({symbol(name): value for name, value in at.params.items()})
        actual = "differs in a later digit" if at.actual == at.claimed else f"is {at.actual}"
        text = f"The {name} fails at {where}: it gives {at.claimed}, and the value {actual}"
    if fact.worst and fact.worst.ratio is not None:
        text += f"; the worst ratio of value to bound is {fact.worst.ratio:.4g}"
    return f"{text}."


@sentence.register
def _disagreement(fact: Disagreement, form: Form, size: str) -> str:
    if isinstance(check := fact.values, AgreementCheck):
        return (
            f"The simulator disagrees with the exact law at {describe(fact.point)}: their "
            f"distribution functions differ by {check.distance:.3f}, and chance explains "
            f"{check.band:.3f}."
        )
    exact, low, high = check
    return (
        f"The simulator disagrees with the exact value at {describe(fact.point)}: "
        f"{magnitudes.shown(exact)} is outside its confidence interval, {low:.6g} to {high:.6g}."
    )


@sentence.register
def _remark(fact: Remark, form: Form, size: str) -> str:
    where = describe(fact.point) if fact.point else "every point"
    way = "climbing" if form.meaning.from_above else "falling"
    return {
        "error-rate": f"The chance that sampling gives a wrong verdict is at most {fact.number:.2g}.",
        "approximate": "The confidence intervals are approximate: they assume that no rare long "
        "run was missed.",
        "runs-added": f"Runs were added where the verdict needed them, up to {fact.number:,} at a "
        "point.",
        "holds-from": f"At the sizes tried it holds from {size} = {shown_size(fact.number)} on; if "
        f"it is meant for {size} large enough, add eventually=True.",
        "closing-in": f"At the largest sizes{on(fact.series)}, value/bound is {way} towards 1, so "
        "the grid does not show that the bound holds beyond them.",
        "starts-in-target": f"At {where} the start is in the target, so the chain takes 0 steps.",
    }[fact.topic]
