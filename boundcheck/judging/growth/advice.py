"""What may settle an open claim. The calibration follows each piece, and counts how often it does."""

from boundcheck.declaring.claim import MAX_RUNS
from boundcheck.judging.findings import Advice, Remedy
from boundcheck.judging.growth.ratios import Comparison
from boundcheck.judging.growth.trend import Heading

RUNS_FACTOR = 16
WANT_SIZES = (Advice.LARGER_SIZES, Advice.SIZES_AND_RUNS, Advice.WIDER_GRID)


def for_order(comparison: Comparison, heading: Heading) -> Remedy:
    """More runs alone seldom help, so they are advised only with larger sizes."""
    if heading.remedy:
        return Remedy(heading.remedy)
    runs = max((o.estimate.runs for o in comparison.observations if o.estimate), default=0)
    return Remedy(
        Advice.SIZES_AND_RUNS if heading.wants_runs and runs < MAX_RUNS else Advice.LARGER_SIZES
    )


def for_limit(comparison: Comparison, heading: Heading) -> Remedy:
    """Never a looser tolerance, which would let a wrong constant through."""
    if comparison.values.sampled and not heading.remedy:
        return Remedy(Advice.EXACT_VALUES)
    return for_order(comparison, heading)
