"""Where no smooth curve really fits, every common order that a wandering cost allows is a rival.

Measured times are the steps times the cost of a step. Caches and compilers move that cost in ways
that no model of ours foresees, so the evidence for an order says little where they are at work.
"""

import math

import numpy as np

from boundcheck.judging.growth.terms import Term, logs_of
from boundcheck.judging.naming.curves import ShapeFit
from boundcheck.judging.naming.means import Means
from boundcheck.judging.naming.rule import Naming
from boundcheck.judging.naming.shapes import COMMON
from boundcheck.judging.naming.tuning import NAMING
from boundcheck.results import Slope


def allowed_for(naming: Naming, slope: Slope | None) -> Naming:
    """With those rivals. The likeliest is then the first whose slope lies in the interval, if any."""
    if not naming.curves or _really_fits(best := naming.curves[0]):
        return naming
    curves = naming.curves + [
        curve
        for curve in naming.beaten
        if curve.prior >= COMMON and _wander(curve.shape, best.means) <= math.log(NAMING.wander)
    ]
    first = next((c for c in curves if slope and slope.low <= c.slope <= slope.high), best)
    curves = [first, *(curve for curve in curves if curve is not first)]
    return naming._replace(curves=curves, named=None, wanders=True) if curves[1:] else naming


def _really_fits(curve: ShapeFit) -> bool:
    """Whether it is exact, or close to the means beyond two standard errors with sizes to spare."""
    n, log, error = curve.means
    misses = _pooled(curve.log(n) - log)
    noise = 0 if error is None else np.sqrt(_pooled(error**2) * len(misses) / len(n))
    is_close = (abs(misses) - 2 * noise).max() <= NAMING.close
    has_spare = len(n) - 1 - len(curve.terms) >= NAMING.spare_sizes
    return curve.scatter < NAMING.exact or (is_close and has_spare)


def _wander(shape: Term, means: Means) -> float:
    """The least range of the log cost of a step, beside an overhead up to the middle size's work."""
    steps = logs_of([shape], means.size)[0]
    overheads = [-math.inf, *(steps[: (len(steps) + 1) // 2] if steps[-1] > steps[0] else ())]
    return min(np.ptp(_pooled(means.log - np.logaddexp(steps, extra))) for extra in overheads)


def _pooled(values: np.ndarray) -> np.ndarray:
    """Averaged over neighbouring sizes, so that noise cancels and a wander does not."""
    return np.array(
        [part.mean() for part in np.array_split(values, min(NAMING.bands, len(values)))]
    )
