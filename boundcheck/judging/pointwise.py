"""Identities and inequalities, which must hold at every grid point and in every searched case."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING, Form
from boundcheck.declaring.parameters import plain
from boundcheck.judging import rays
from boundcheck.judging.findings import Advice, Finding, PointwiseVerdict, Remedy, Resolution
from boundcheck.judging.observations import Observation, Observed
from boundcheck.magnitudes import Number
from boundcheck.measuring.jobs import Measurement
from boundcheck.results import Evidence, Verdict, Witness

COARSEST = 1e-4  # the largest error of an exact method that may stand as the tolerance


@dataclass(frozen=True)
class _Case:
    size: float
    verdict: Verdict
    rational: bool
    witness: Witness


def judge(form: Form, observed: Observed, size: str) -> Finding:
    cases = [_compare(form, observation) for observation in observed.points]
    tried = sum(search["tried"] for search in observed.search)
    for search in observed.search:
        if case := search["smallest"]:
            cases.append(
                _Case(case["size"], "refuted", isinstance(case["bound"], list), _found(case))
            )
        if case := search["worst"]:
            cases.append(_Case(math.inf, "holds", search["rational"], _found(case)))
    wrong = min((c for c in cases if c.verdict == "refuted"), key=lambda c: c.size, default=None)
    unsure = [case for case in cases if case.verdict == "inconclusive"]
    worst = _worst(form, cases)
    evidence: Evidence = (
        "exact" if all(c.rational for c in ([wrong] if wrong else cases)) else "numerical"
    )
    evidence = rays.evidence(observed.points, evidence)
    verdict: Verdict = "refuted" if wrong else "inconclusive" if unsure or not cases else "holds"
    failure, remedy = wrong.witness if wrong else None, rays.obstacle(observed.points)
    within = form.within or 0
    error = max(map(_allowed_error, observed.points), default=ROUNDING)
    tolerance = max(float(within), error if evidence == "numerical" else 0) or None
    return Finding(
        verdict=verdict,
        evidence=evidence,
        facts=(
            PointwiseVerdict(verdict, len(observed.points) + tried, len(unsure), failure, worst),
        ),
        remedy=(remedy or Remedy(_step(form, bool(cases))),) if verdict == "inconclusive" else (),
        resolution=Resolution("error", tolerance) if tolerance and verdict == "holds" else None,
        tolerance=tolerance,
        counterexample=failure,
        worst=worst,
        tried=tried if observed.search else None,
        rays=[rays.stored(name, ray, form) for name, ray in observed.rays.items()],
    )


def verdict_at(form: Form, observation: Observation) -> Verdict:
    return _compare(form, observation).verdict


def wanting_runs(form: Form, observed: Observed) -> list[Observation]:
    """More runs never confirm a strict equality, so it gets them only where it looks false."""
    unsure = [o for o in observed.points if verdict_at(form, o) == "inconclusive"]
    unsure = [
        o for o in unsure if o.estimate and (o.estimate.mean is not None or not o.estimate.censored)
    ]
    if not form.meaning.is_identity or form.within:
        return unsure

    def may_be_settled(observation: Observation) -> bool:
        (low, value, high), claimed = observation.sampled, form.formula.value(observation.point)
        is_quantile = observation.estimate and observation.estimate.method == "order statistics"
        return (is_quantile and high - low <= 2) or not (low + value) / 2 <= claimed <= (
            value + high
        ) / 2

    return list(filter(may_be_settled, unsure))


def _allowed_error(observation: Observation) -> float:
    """Chances in single precision, say, widen the stated tolerance. A larger error is an interval."""
    if ROUNDING < observation.inexact <= COARSEST:
        return float(f"{1.5 * observation.inexact:.0e}")
    return ROUNDING


def _compare(form: Form, observation: Observation) -> _Case:
    error = _allowed_error(observation)
    low, value, high = observation.best
    if error > ROUNDING:
        low = high = value
    formula, point = form.formula, observation.point
    claimed = formula.exact(point) if isinstance(value, Fraction) else formula.value(point)
    rational = isinstance(claimed, Fraction) and error == ROUNDING
    within = form.within or 0
    if rational:
        slack = abs(claimed) * Fraction(str(within))
    else:
        low, value, high = (magnitudes.rounded(number) for number in (low, value, high))
        claimed = magnitudes.rounded(claimed)
        slack = abs(claimed) * max(float(within), error)
    floor = claimed - slack if form.meaning.from_below else -math.inf
    ceiling = claimed + slack if form.meaning.from_above else math.inf
    verdict: Verdict = "inconclusive"
    if low > ceiling or high < floor:
        verdict = "refuted"
    elif floor <= low and high <= ceiling:
        verdict = "holds"
    shown = _show(observation.best[1]) if low == high else _between(low, high)
    return _Case(observation.size, verdict, rational, _witness(plain(point), claimed, value, shown))


def _found(case: Measurement) -> Witness:
    bound, value = magnitudes.decoded(case["bound"]), magnitudes.decoded(case["value"])
    return _witness(case["params"], bound, value, _show(value))


def _witness(params: dict[str, Any], claimed: Number, value: Number, actual: str) -> Witness:
    ratio = math.inf
    if claimed > 0:
        ratio = float(magnitudes.wide(value) / magnitudes.wide(claimed))
    return Witness(
        params=params,
        claimed=_show(claimed),
        actual=actual,
        ratio=ratio if ratio < math.inf else None,
    )


def _show(number: Number) -> str:
    return magnitudes.short_fraction(number) or magnitudes.shown(number, 10)


def _between(low: Number, high: Number) -> str:
    """With enough digits that rounding moves a limit by a thousandth of the width at most."""
    width = float((high - low) / high) if high < math.inf else 1
    digits = min(4 - math.floor(math.log10(width)), 17)
    return f"between {magnitudes.shown(low, digits)} and {magnitudes.shown(high, digits)}"


def _worst(form: Form, cases: list[_Case]) -> Witness | None:
    witnesses = [case.witness for case in cases if case.witness.ratio is not None]
    if form.meaning.is_identity or not witnesses:
        return None
    if any(case.verdict == "refuted" and case.witness.ratio is None for case in cases):
        return None  # a failure without a finite ratio is worse than any with one
    return (max if form.meaning.from_above else min)(witnesses, key=lambda w: w.ratio or 0.0)


def _step(form: Form, any_case: bool) -> Advice:
    if not any_case:
        return Advice.ANY_CASE
    return (
        Advice.EXACT_OR_TOLERANCE
        if form.meaning.is_identity and not form.within
        else Advice.MORE_RUNS
    )
