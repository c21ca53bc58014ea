"""What was measured at each grid point, before any form is looked at."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.parameters import Point, describe, plain
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.judging.intervals import estimates, methods, quotients, tails
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.magnitudes import Number
from boundcheck.measuring.jobs import Measurement, Plan, PointJobs
from boundcheck.results import AgreementCheck, Estimate


@dataclass(frozen=True)
class Observation:
    point: Point
    size: float
    exact: Number | None = None  # a Fraction, a float or an mpf
    estimate: Estimate | None = None
    inexact: float = 0.0  # a bound on the relative error of `exact`, where its route gives one
    pooled: methods.Interval | None = None  # stands in for an approximate interval in a trend
    most_runs: int = 0  # that later stages can bring it to; 0 if more runs cannot be had or help
    starts_in_target: bool = False  # its chain does

    @property
    def sampled(self) -> tuple[float, float, float]:
        """(low, estimate, high) from the runs. A limit that cannot be believed is left open."""
        estimate = self.estimate
        assert estimate
        if estimate.low is None:
            return math.inf, math.inf, math.inf
        high = math.inf if estimate.high is None else estimate.high
        return estimate.low, estimate.low if estimate.mean is None else estimate.mean, high

    @property
    def best(self) -> tuple[Number, Number, Number]:
        """(low, value, high), exact if possible. An error within the tolerance is left out."""
        if self.exact is None:
            return self.sampled
        if self.inexact <= ROUNDING or self.exact == math.inf:
            return self.exact, self.exact, self.exact
        value = magnitudes.wide(self.exact)
        if math.isinf(self.inexact):
            return 0.0, value, math.inf
        return value * max(1 - self.inexact, 0), value, value * (1 + self.inexact)

    @property
    def in_trend(self) -> tuple[Number, Number, Number]:
        return self.in_trend_of_runs if self.exact is None else self.best

    @property
    def in_trend_of_runs(self) -> tuple[float, float, float]:
        return (self.pooled[0], self.sampled[1], self.pooled[1]) if self.pooled else self.sampled


Rays = dict[str, list[Observation]]


@dataclass(frozen=True)
class Observed:
    rays: Rays
    agreement: list[AgreementCheck]
    search: list[Measurement]
    notes: tuple[str, ...] = ()  # what the measuring has to say, for the finding

    @property
    def points(self) -> list[Observation]:
        return [observation for ray in self.rays.values() for observation in ray]


def observe(plan: Plan, measurements: Mapping[str, Measurement]) -> Observed:
    """The claim's α is shared equally among its agreement checks and its points with runs."""
    tests = len(plan.agreement) + sum(bool(p.runs) for ray in plan.rays.values() for p in ray)
    alpha = plan.settings.alpha / max(tests, 1)
    rays = {name: _ray(plan, ray, measurements, alpha) for name, ray in plan.rays.items()}
    rays, overflow = _without_overflow(plan.claim, rays)
    agreement = [
        AgreementCheck(
            params=plain(job.point),
            runs=job.runs,
            distance=round(measurements[job.key]["distance"], 9),
            band=methods.dkw_band(job.runs, alpha),
        )
        for job in plan.agreement
    ]
    notes = [note for key in plan.jobs for note in measurements[key].get("notes", ())]
    search = [measurements[job.key] for job in plan.search]
    return Observed(rays, agreement, search, (*plan.notes, *overflow, *_distinct(notes)))


def _without_overflow(claim: Claim, rays: Rays) -> tuple[Rays, list[str]]:
    """Where the form nears the largest float, a function's ∞ may be overflow, and proves nothing."""

    def suspect(seen: Observation) -> bool:
        if not (claim.exact and seen.exact == math.inf):
            return False
        claimed = claim.form.formula.value(seen.point)
        return bool((claimed if claim.form.meaning.log_sign > 0 else magnitudes.log(claimed)) > 600)

    first = next((seen for ray in rays.values() for seen in ray if suspect(seen)), None)
    if not first:
        return rays, []
    cause = (
        f"the exact function gave ∞ at {describe(first.point)}, which may be a float's overflow; "
        "an int, a Fraction or mpmath's mpf may have any size"
    )
    kept = {name: [seen for seen in ray if not suspect(seen)] for name, ray in rays.items()}
    if not all(kept.values()):
        raise InputError(cause)
    return kept, [f"Points were left out: {cause}."]


def _distinct(notes: list[str]) -> list[str]:
    """Of notes that begin alike, and differ in states or figures, the one from the first point."""
    first: dict[str, str] = {}
    for note in notes:
        first.setdefault(re.sub(r"[^A-Za-z]", "", note)[:30], note)
    return list(first.values())


def _ray(
    plan: Plan, ray: list[PointJobs], measurements: Mapping[str, Measurement], alpha: float
) -> list[Observation]:
    if not plan.claim.versus:
        return _observations(plan, ray, measurements, alpha)
    rivals = [replace(jobs, samples=jobs.rival_samples) for jobs in ray]
    own, theirs = (_observations(plan, side, measurements, alpha / 2) for side in (ray, rivals))
    return [_speed_up(*pair) for pair in zip(own, theirs, strict=True)]


def _speed_up(own: Observation, rival: Observation) -> Observation:
    if not (own.estimate and rival.estimate):
        return own
    if own.estimate.low is None and rival.estimate.low is None:
        raise InputError(
            f"at {describe(own.point)} both simulators are infinite, and have no ratio"
        )
    estimate, pooled = quotients.of_estimates(rival.estimate, own.estimate), None
    if estimate.approximate:
        pooled = quotients.approximate(rival.in_trend_of_runs, own.in_trend_of_runs)
    most_runs = min(own.most_runs, rival.most_runs)
    return replace(own, estimate=estimate, pooled=pooled, most_runs=most_runs)


def _observations(
    plan: Plan, ray: list[PointJobs], measurements: Mapping[str, Measurement], alpha: float
) -> list[Observation]:
    claim = plan.claim
    sizes = [float(jobs.point[plan.size or claim.size_name(jobs.point)]) for jobs in ray]
    samples = [_sample(claim, jobs, measurements, alpha) for jobs in ray]
    known = [measurements[jobs.exact.key] if jobs.exact else {} for jobs in ray]
    unbounded = [
        samples[i].values
        for i in np.argsort(sizes, kind="stable")
        if samples[i].is_complete and _needs_light_tail(claim, known[i])
    ]
    heavy, hopeless = tails.is_heavy(unbounded), tails.outliers_go_missing(unbounded)
    observations = []
    for jobs, size, sample, facts in zip(ray, sizes, samples, known, strict=True):
        estimate = _estimate(claim, jobs.point, sample, facts, heavy) if jobs.runs else None
        varies = estimate and estimate.approximate and np.ptp(sample.values) > 0
        observations.append(
            Observation(
                point=jobs.point,
                size=size,
                exact=magnitudes.decoded(facts["value"]) if "value" in facts else None,
                estimate=estimate,
                inexact=facts.get("inexact", 0.0),
                pooled=methods.pooled(sample.values) if varies else None,
                starts_in_target=facts.get("starts_in_target", False),
                most_runs=0 if jobs.is_full or hopeless else jobs.stages[-1],
            )
        )
    return observations


def _needs_light_tail(claim: Claim, known: Measurement) -> bool:
    bounded = math.isfinite(known.get("variance", math.inf)) or "cutoff" in known
    return not (bounded or is_probability(claim) or claim.quantile is not None)


def _sample(
    claim: Claim, jobs: PointJobs, measurements: Mapping[str, Measurement], alpha: float
) -> Sample:
    """The point's α is shared equally among its stages, so it may stop at any of them."""
    if jobs.logged:
        return Sample(jobs.logged.values, jobs.logged.censored, alpha)
    values = np.array([x for job in jobs.samples for x in measurements[job.key]["samples"]])
    censored = (values >= (claim.budget or math.inf)) & np.isfinite(values)
    return Sample(values, censored, alpha / len(jobs.stages))


def _estimate(
    claim: Claim, point: Point, sample: Sample, known: Measurement, heavy_ray: bool
) -> Estimate:
    if claim.quantile is not None:
        return estimates.quantile(sample, float(claim.quantile))
    if claim.exceeds is not None:
        threshold = magnitudes.rounded(Formula(claim.exceeds).threshold(point))
        return estimates.chance(sample, float(threshold))
    if claim.probability:
        return estimates.chance(sample, 0.5)
    return estimates.mean(sample, known, heavy_ray=heavy_ray)
