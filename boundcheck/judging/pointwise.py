"""Identities and inequalities, which must hold at every grid point and in every searched case."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from boundcheck.declaring.forms import ROUNDING, AtLeast, AtMost, Equals, Form
from boundcheck.declaring.formula import SYMBOLS
from boundcheck.declaring.parameters import describe, plain
from boundcheck.judging import rays
from boundcheck.judging.observations import Observation, Observed
from boundcheck.measuring.jobs import Measurement
from boundcheck.results import Evidence, Judgement, Verdict, Witness


@dataclass(frozen=True)
class _Case:
    size: float
    verdict: Verdict
    rational: bool
    witness: Witness


def judge(form: Form, observed: Observed, size: str) -> Judgement:
    cases = [_compare(form, observation) for observation in observed.points]
    tried = sum(search["tried"] for search in observed.search)
    for search in observed.search:
        if case := search["smallest"]:
            cases.append(_Case(case["size"], "refuted", False, _found(case)))
        if case := search["worst"]:
            cases.append(_Case(math.inf, "holds", False, _found(case)))
    wrong = min((c for c in cases if c.verdict == "refuted"), key=lambda c: c.size, default=None)
    unsure = [case for case in cases if case.verdict == "inconclusive"]
    worst = _worst(form, cases)
    evidence: Evidence = (
        "exact" if all(c.rational for c in ([wrong] if wrong else cases)) else "numerical"
    )
    evidence = rays.evidence(observed.points, evidence)
    count = f"{len(observed.points) + tried:,} cases"
    verdict: Verdict = "refuted" if wrong else "inconclusive" if unsure or not cases else "holds"
    name = f"formula {form.formula.text}" if isinstance(form, Equals) else f"bound {form.text}"
    remedy = ""
    if wrong:
        at = wrong.witness
        where = describe({SYMBOLS.get(name, name): value for name, value in at.params.items()})
        summary = (
            f"The {name} fails at {where}: it gives {at.claimed}, and the value is {at.actual}"
        )
    elif verdict == "inconclusive":
        summary = f"The intervals neither confirm nor refute the {name} in {len(unsure)} of {count}"
        remedy = rays.obstacle(observed.points) or _remedy(form, bool(cases))
    else:
        summary = f"The {name} holds in all {count}"
    if worst and worst.ratio is not None and verdict != "inconclusive":
        summary += f"; the worst ratio of value to bound is {worst.ratio:.4g}"
    within = form.within if isinstance(form, Equals) else 0
    return Judgement(
        verdict=verdict,
        evidence=evidence,
        summary=f"{summary}.",
        remedy=remedy,
        tolerance=within or (ROUNDING if evidence == "numerical" else None),
        counterexample=wrong.witness if wrong else None,
        worst=worst,
        tried=tried if observed.search else None,
        rays=[rays.stored(name, ray, form) for name, ray in observed.rays.items()],
    )


def _compare(form: Form, observation: Observation) -> _Case:
    claimed, exact = form.formula.exact(observation.point), observation.exact
    rational = isinstance(claimed, Fraction) and isinstance(exact, Fraction)
    low, value, high = (exact,) * 3 if exact is not None else observation.sampled
    within = form.within if isinstance(form, Equals) else 0
    slack = Fraction(abs(float(claimed)) * max(within, 0 if rational else ROUNDING))
    floor = -math.inf if isinstance(form, AtMost) else claimed - slack
    ceiling = math.inf if isinstance(form, AtLeast) else claimed + slack
    verdict: Verdict = "inconclusive"
    if low > ceiling or high < floor:
        verdict = "refuted"
    elif floor <= low and high <= ceiling:
        verdict = "holds"
    actual = _show(value) if low == high else f"between {_show(low)} and {_show(high)}"
    witness = _witness(plain(observation.point), claimed, value, actual)
    return _Case(observation.size, verdict, rational, witness)


def _found(case: Measurement) -> Witness:
    return _witness(case["params"], case["bound"], case["value"], _show(case["value"]))


def _witness(
    params: dict[str, Any], claimed: Fraction | float, value: Fraction | float, actual: str
) -> Witness:
    ratio = float(value / claimed) if claimed > 0 and value < math.inf else None
    return Witness(params=params, claimed=_show(claimed), actual=actual, ratio=ratio)


def _show(number: Fraction | float) -> str:
    return "∞" if number == math.inf else rays.short_fraction(number) or f"{float(number):.10g}"


def _worst(form: Form, cases: list[_Case]) -> Witness | None:
    witnesses = [case.witness for case in cases if case.witness.ratio is not None]
    if isinstance(form, Equals) or not witnesses:
        return None
    return (max if isinstance(form, AtMost) else min)(witnesses, key=lambda w: w.ratio or 0.0)


def _remedy(form: Form, any_case: bool) -> str:
    if not any_case:
        return "A search that yields at least one case."
    if isinstance(form, Equals) and not form.within:
        return "An exact function; or Equals(…, within=0.05), which enough runs can confirm."
    return "More runs, until each interval lies on one side of the bound."
