"""What may settle an open claim. The calibration follows each piece, and counts how often it does."""

import numpy as np

from boundcheck.declaring.claim import MAX_RUNS
from boundcheck.judging.findings import Remedy, Step
from boundcheck.judging.growth.ratios import Comparison
from boundcheck.judging.growth.trend import Heading

SIZE_FACTOR, STEEP_SIZE_FACTOR, RUNS_FACTOR = 100, 3, 16
STEEP = 6  # a log–log slope beyond which far larger sizes are out of reach


def for_order(comparison: Comparison, heading: Heading) -> Remedy:
    """More runs alone seldom help, so they are advised only with larger sizes."""
    if heading.remedy:
        return Remedy(heading.remedy)
    slope = np.ptp(comparison.log_bound[-2:]) / np.ptp(np.log(comparison.values.size[-2:]))
    is_steep = comparison.logarithmic or slope > STEEP
    runs = max((o.estimate.runs for o in comparison.observations if o.estimate), default=0)
    step = Step.SIZES_AND_RUNS if heading.wants_runs and runs < MAX_RUNS else Step.LARGER_SIZES
    return Remedy(step, STEEP_SIZE_FACTOR if is_steep else SIZE_FACTOR)


def for_limit(comparison: Comparison, heading: Heading) -> Remedy:
    """Never a looser tolerance, which would let a wrong constant through."""
    if comparison.values.sampled and not heading.remedy:
        return Remedy(Step.EXACT_VALUES)
    return for_order(comparison, heading)
