"""What was measured at each grid point, before any form is looked at."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.claim import Claim, is_probability
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.parameters import Point, describe, identity, plain
from boundcheck.errors import InputError
from boundcheck.judging import pooling
from boundcheck.judging.findings import Fact, Note
from boundcheck.judging.intervals import estimates, methods, quotients, tails
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.samples import sample_at, threshold
from boundcheck.magnitudes import Number
from boundcheck.measuring.earlier import Pool
from boundcheck.measuring.extent import share_of_alpha
from boundcheck.measuring.jobs import Measurement, Plan, PointJobs
from boundcheck.results import AgreementCheck, Estimate


class Overflow(Fact, frozen=True):
    """The first of the points that were left out."""

    point: Point


class PooledRuns(Fact, frozen=True):
    nights: int
    runs: int


class Searched(Fact, frozen=True):
    """Cases, over all nights; and the earlier counterexamples that could and could not be tried."""

    in_all: int
    again: int
    untried: int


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
    notes: tuple[Fact, ...] = ()  # what the measuring has to say, for the finding

    @property
    def points(self) -> list[Observation]:
        return [observation for ray in self.rays.values() for observation in ray]


def observe(plan: Plan, measurements: Mapping[str, Measurement]) -> Observed:
    alpha, pools = _alphas(plan), {}
    if plan.earlier and plan.earlier.same_code and plan.claim.quantile is None:
        pools = pooling.pooled(plan, measurements)[0]
    rays = {name: _ray(plan, ray, measurements, pools, alpha) for name, ray in plan.rays.items()}
    rays, overflow = _without_overflow(plan.claim, rays)
    agreement = [
        AgreementCheck(
            params=plain(job.point),
            runs=job.runs,
            distance=round(measurements[job.key]["distance"], 9),
            band=methods.dkw_band(job.runs, alpha[0]),
        )
        for job in plan.agreement
    ]
    notes = [note for key in plan.jobs for note in measurements[key].get("notes", ())]
    search = [measurements[job.key] for job in plan.search]
    facts = *map(Note, plan.notes), *overflow, *map(Note, _distinct(notes))
    return Observed(rays, agreement, search, (*facts, *_of_nights(plan, rays, search)))


def _alphas(plan: Plan) -> dict[int, float]:
    """For each step of an extension, what one of its agreement checks or points with runs gets."""
    whole = plan.settings.alpha
    if plan.earlier and plan.claim.data is None:
        whole *= pooling.SHARE
    tests = Counter({0: len(plan.agreement)})
    for jobs in (jobs for ray in plan.rays.values() for jobs in ray):
        tests[jobs.added] += bool(jobs.runs)
    share = share_of_alpha if plan.settings.extend else lambda step: 1
    return {step: whole * share(step) / max(count, 1) for step, count in tests.items()}


def _of_nights(plan: Plan, rays: Rays, search: list[Measurement]) -> Iterator[Fact]:
    points = {identity(o.point): o.estimate for ray in rays.values() for o in ray if o.estimate}
    if (nights := max((estimate.nights for estimate in points.values()), default=1)) > 1:
        yield PooledRuns(nights, sum(estimate.runs for estimate in points.values()))
    if plan.earlier and search:
        before, tried = plan.earlier.searched, sum(found["tried"] for found in search)
        again = search[-1] if plan.earlier.counterexamples else {}
        yield Searched(before and before + tried, again.get("tried", 0), again.get("untried", 0))


def _without_overflow(claim: Claim, rays: Rays) -> tuple[Rays, list[Fact]]:
    """Where the form nears the largest float, a function's ∞ may be overflow, and proves nothing."""

    def suspect(seen: Observation) -> bool:
        if not (claim.exact and seen.exact == math.inf):
            return False
        claimed = claim.form.formula.value(seen.point)
        return bool((claimed if claim.form.meaning.log_sign > 0 else magnitudes.log(claimed)) > 600)

    first = next((seen for ray in rays.values() for seen in ray if suspect(seen)), None)
    if not first:
        return rays, []
    kept = {name: [seen for seen in ray if not suspect(seen)] for name, ray in rays.items()}
    if not all(kept.values()):
        raise InputError(overflow_cause(first.point))
    return kept, [Overflow(first.point)]


def overflow_cause(point: Point) -> str:
    return (
        f"the exact function gave ∞ at {describe(point)}, which may be a float's overflow; "
        "an int, a Fraction or mpmath's mpf may have any size"
    )


def _distinct(notes: list[str]) -> list[str]:
    """Of notes that begin alike, and differ in states or figures, the one from the first point."""
    first: dict[str, str] = {}
    for note in notes:
        first.setdefault(re.sub(r"[^A-Za-z]", "", note)[:30], note)
    return list(first.values())


def _ray(
    plan: Plan,
    ray: list[PointJobs],
    measurements: Mapping[str, Measurement],
    pools: Mapping[str, Pool],
    alpha: Mapping[int, float],
) -> list[Observation]:
    if not plan.claim.versus:
        return _observations(plan, ray, measurements, pools, alpha)
    rivals = [replace(jobs, samples=jobs.rival_samples) for jobs in ray]
    half = {step: whole / 2 for step, whole in alpha.items()}
    own, theirs = (_observations(plan, side, measurements, pools, half) for side in (ray, rivals))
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
    plan: Plan,
    ray: list[PointJobs],
    measurements: Mapping[str, Measurement],
    pools: Mapping[str, Pool],
    alpha: Mapping[int, float],
) -> list[Observation]:
    claim = plan.claim
    sizes = [float(jobs.point[plan.size or claim.size_name(jobs.point)]) for jobs in ray]
    samples = [sample_at(claim, jobs, measurements, alpha[jobs.added]) for jobs in ray]
    known = [measurements[jobs.exact.key] if jobs.exact else {} for jobs in ray]
    of_ray = [pools.get(jobs.samples[0].pool) if pools and jobs.samples else None for jobs in ray]
    unbounded = [
        i
        for i in np.argsort(sizes, kind="stable")
        if samples[i].is_complete and _needs_light_tail(claim, known[i])
    ]
    heavy, hopeless = _tails([samples[i] for i in unbounded], [of_ray[i] for i in unbounded])
    observations = []
    for jobs, size, sample, facts, pool in zip(ray, sizes, samples, known, of_ray, strict=True):
        estimate, in_slope, most_runs = None, None, jobs.stages[-1]
        if pool and pool.nights > 1:
            estimate = pooling.estimate(claim, pool, facts, alpha[0], heavy_ray=heavy)
            if estimate.approximate and pool.moments.deviation:
                in_slope = methods.in_slope(pool.moments, methods.SLOPE_ALPHA * pooling.spent(pool))
            adds_runs = plan.earlier and not plan.earlier.repeated
            most_runs = most_runs + estimate.runs - jobs.runs if adds_runs else 0
        elif jobs.runs:
            estimate = _estimate(claim, jobs.point, sample, facts, heavy)
            if estimate.approximate and np.ptp(sample.values) > 0:
                in_slope = methods.in_slope(methods.moments(sample.values))
        observations.append(
            Observation(
                point=jobs.point,
                size=size,
                exact=magnitudes.decoded(facts["value"]) if "value" in facts else None,
                estimate=estimate,
                inexact=facts.get("inexact", 0.0),
                pooled=in_slope,
                starts_in_target=facts.get("starts_in_target", False),
                most_runs=0 if jobs.is_full or hopeless else most_runs,
            )
        )
    return observations


def _tails(samples: list[Sample], pools: list[Pool | None]) -> tuple[bool, bool]:
    """Whether the series has a heavy tail, and whether more runs would not find it."""
    if not any(pool and pool.nights > 1 for pool in pools):
        series = [sample.values for sample in samples]
        return tails.is_heavy(series), tails.outliers_go_missing(series)
    missing = pooling.outliers_go_missing(list(filter(None, pools)))
    return missing or any(map(pooling.has_outliers, filter(None, pools))), missing


def _needs_light_tail(claim: Claim, known: Measurement) -> bool:
    bounded = math.isfinite(known.get("variance", math.inf)) or "cutoff" in known
    return not (bounded or is_probability(claim) or claim.quantile is not None)


def _estimate(
    claim: Claim, point: Point, sample: Sample, known: Measurement, heavy_ray: bool
) -> Estimate:
    if claim.quantile is not None:
        return estimates.quantile(sample, float(claim.quantile))
    if is_probability(claim):
        return estimates.chance(sample, threshold(claim, point))
    return estimates.mean(sample, known, heavy_ray=heavy_ray)
