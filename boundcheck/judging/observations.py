"""What was measured at each grid point, before any form is looked at."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import Point, plain
from boundcheck.judging import intervals
from boundcheck.measuring.jobs import Measurement, Plan, PointJobs
from boundcheck.results import AgreementCheck, Estimate


@dataclass(frozen=True)
class Observation:
    point: Point
    size: float
    exact: Fraction | float | None = None
    estimate: Estimate | None = None

    @property
    def sampled(self) -> tuple[float, float, float]:
        """(low, mean, high) by Monte Carlo. A limit that cannot be believed is left open."""
        estimate = self.estimate
        assert estimate
        if estimate.stuck:
            return math.inf, math.inf, math.inf
        low = estimate.low or 0.0
        high = math.inf if estimate.high is None else estimate.high
        return low, low if estimate.mean is None else estimate.mean, high

    @property
    def best(self) -> tuple[float, float, float]:
        """(low, value, high), exact if possible."""
        return self.sampled if self.exact is None else (float(self.exact),) * 3


@dataclass(frozen=True)
class Observed:
    rays: dict[str, list[Observation]]
    agreement: list[AgreementCheck]
    search: list[Measurement]

    @property
    def points(self) -> list[Observation]:
        return [observation for ray in self.rays.values() for observation in ray]


def observe(plan: Plan, measurements: Mapping[str, Measurement]) -> Observed:
    """The claim's α is shared equally among its intervals and agreement checks."""
    tests = len(plan.agreement) + sum(bool(p.samples) for ray in plan.rays.values() for p in ray)
    alpha = plan.settings.alpha / max(tests, 1)
    rays = {
        name: [_observation(plan.claim, jobs, measurements, alpha) for jobs in ray]
        for name, ray in plan.rays.items()
    }
    agreement = [
        AgreementCheck(
            params=plain(job.point),
            runs=job.runs,
            distance=round(measurements[job.key]["distance"], 9),
            band=intervals.dkw_band(job.runs, alpha),
        )
        for job in plan.agreement
    ]
    return Observed(rays, agreement, [measurements[job.key] for job in plan.search])


def _observation(
    claim: Claim, jobs: PointJobs, measurements: Mapping[str, Measurement], alpha: float
) -> Observation:
    known = measurements[jobs.exact.key] if jobs.exact else {}
    exact = known.get("value")
    if "rational" in known:
        exact = Fraction(*(int(part, 16) for part in known["rational"]))
    samples = np.array([x for job in jobs.samples for x in measurements[job.key]["samples"]])
    return Observation(
        jobs.point,
        float(jobs.point[claim.size_name(jobs.point)]),
        exact,
        _estimate(claim, samples, known, alpha) if len(samples) else None,
    )


def _estimate(claim: Claim, samples: np.ndarray, known: Measurement, alpha: float) -> Estimate:
    runs, stuck = len(samples), int(np.isinf(samples).sum())
    censored = int((samples >= claim.budget).sum()) - stuck if claim.budget else 0
    if stuck:
        return Estimate(runs=runs, stuck=stuck, censored=censored, method="count")
    if censored:
        low = intervals.betting_floor(samples, alpha)
        return Estimate(runs=runs, censored=censored, low=low, method="betting")
    mean, approximate = float(samples.mean()), False
    if claim.probability:
        method = "Clopper–Pearson"
        low, high = intervals.clopper_pearson(int(samples.sum()), runs, alpha)
    elif math.isfinite(known.get("variance", math.inf)):
        method, (low, high) = "Catoni", intervals.with_variance(samples, known["variance"], alpha)
    elif "cutoff" in known:
        cutoff, beyond = known["cutoff"]
        method, (low, high) = "betting", intervals.with_tail(samples, cutoff, beyond, alpha)
    elif intervals.heavy_tail(samples):
        low = intervals.betting_floor(samples, alpha)
        return Estimate(runs=runs, mean=mean, low=low, method="betting", heavy_tail=True)
    else:
        method, (low, high) = "Student, skew-corrected", intervals.approximate(samples, alpha)
        approximate = True
    return Estimate(
        runs=runs, mean=mean, low=float(low), high=float(high), method=method,
        approximate=approximate,
    )  # fmt: skip
