"""The runs that were drawn or logged at one point."""

import math
from collections.abc import Mapping

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import Point
from boundcheck.formulas.formula import Formula
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.measuring.jobs import Measurement, PointJobs


def sample_at(
    claim: Claim, jobs: PointJobs, measurements: Mapping[str, Measurement], alpha: float
) -> Sample:
    """The point's α is shared equally among its stages, so it may stop at any of them."""
    if jobs.logged:
        return Sample(jobs.logged.values, jobs.logged.censored, alpha)
    values = np.array([x for job in jobs.samples for x in measurements[job.key]["samples"]])
    censored = (values >= (claim.budget or math.inf)) & np.isfinite(values)
    return Sample(values, censored, alpha / len(jobs.stages))


def threshold(claim: Claim, point: Point) -> float:
    """For a claim about a probability: what a run must exceed to count."""
    if claim.exceeds is None:
        return 0.5
    return float(magnitudes.rounded(Formula(claim.exceeds).threshold(point)))
