"""What can be said of a claim from its grid alone, before anything is measured."""

import contextlib

import numpy as np

from boundcheck.errors import InputError
from boundcheck.judging.findings import Advice, NarrowSeries
from boundcheck.judging.growth.ratios import claimed_growth
from boundcheck.judging.growth.series import is_narrow, too_few
from boundcheck.measuring.jobs import Plan


def narrow_series(plan: Plan) -> NarrowSeries | None:
    """The first that cannot confirm an asymptotic bound."""
    if plan.claim.form.meaning.is_pointwise:
        return None
    for name, ray in plan.rays.items():
        size = plan.size or plan.claim.size_name(ray[0].point)
        points = [jobs.point for jobs in ray if jobs.point[size] > 2]
        sizes = np.array([float(point[size]) for point in points])
        if step := too_few(sizes):
            return NarrowSeries(name, step)
        with contextlib.suppress(InputError):  # judging reports it
            if is_narrow(sizes, np.zeros(1)) and is_narrow(
                sizes, claimed_growth(plan.claim.form, points)
            ):
                return NarrowSeries(name, Advice.WIDER_GRID, shows_gross_errors=True)
    return None
