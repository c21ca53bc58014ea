"""What can be said of a claim from its grid alone, before anything is measured."""

import numpy as np

from boundcheck.errors import InputError
from boundcheck.judging.findings import Step
from boundcheck.judging.growth.ratios import claimed_growth
from boundcheck.judging.growth.series import LEAST_POINTS, LEAST_SPAN, is_narrow, too_few
from boundcheck.measuring.jobs import Plan, PointJobs

WIDER = (
    f"A wider grid: it needs at least {LEAST_POINTS} sizes above 2 that span a factor of "
    f"{LEAST_SPAN} or more."
)
ONE = "A grid with one point for each size: give each setting of the other parameters a series."


def warnings(plan: Plan) -> list[str]:
    """One line if some series is too narrow to confirm an asymptotic bound."""
    if plan.claim.form.meaning.is_pointwise:
        return []
    for name, ray in plan.rays.items():
        if obstacle := _obstacle(plan, ray):
            where = f"the series {name}" if name else "the grid"
            return [f"{plan.claim.id}: {where} {obstacle}"]
    return []


def _obstacle(plan: Plan, ray: list[PointJobs]) -> str:
    size = plan.size or plan.claim.size_name(ray[0].point)
    points = [jobs.point for jobs in ray if jobs.point[size] > 2]
    sizes = np.array([float(point[size]) for point in points])
    if remedy := too_few(sizes):
        flaw = "is too narrow" if remedy == Step.WIDER_GRID else "repeats sizes, so it is unfit"
        return (
            f"{flaw} for any verdict from its values. {WIDER if remedy == Step.WIDER_GRID else ONE}"
        )
    if is_narrow(sizes, np.zeros(1)):
        try:
            if is_narrow(sizes, claimed_growth(plan.claim.form, points)):
                return f"is too narrow to confirm the bound, and shows only a gross error. {WIDER}"
        except InputError:
            pass  # judging reports it
    return ""
