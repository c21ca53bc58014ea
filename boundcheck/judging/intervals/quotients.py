"""The ratio of two quantities that were estimated from independent runs."""

import math

from boundcheck.judging.intervals.methods import Interval
from boundcheck.results import Estimate

Limits = tuple[float, float, float]  # (low, estimate, high)


def of_estimates(above: Estimate, below: Estimate) -> Estimate:
    """At most one of them may be infinite. The interval misses only if one of theirs does."""
    low, mean, high = _limits(above)
    below_low, below_mean, below_high = _limits(below)
    interval = _over(low, below_high, 0), _over(high, below_low, math.inf)
    is_approximate = above.approximate or below.approximate
    if is_approximate:
        interval = approximate(_limits(above), _limits(below)) or interval
    ratio = 0.0 if below.low is None else _over(mean, below_mean, math.nan)
    return Estimate(
        runs=below.runs,
        stuck=above.stuck + below.stuck,
        censored=above.censored + below.censored,
        mean=_finite(ratio),
        low=_finite(interval[0]),
        high=_finite(interval[1]),
        method=f"ratio of two: {' and '.join(dict.fromkeys([above.method, below.method]))}",
        approximate=is_approximate,
        heavy_tail=above.heavy_tail or below.heavy_tail,
        nights=below.nights,
    )


def approximate(above: Limits, below: Limits) -> Interval | None:
    """Relative errors add in squares. None unless all limits are positive and finite."""
    if not all(0 < limit < math.inf for limit in (*above, *below)):
        return None
    down = math.hypot(math.log(above[1] / above[0]), math.log(below[2] / below[1]))
    up = math.hypot(math.log(above[2] / above[1]), math.log(below[1] / below[0]))
    return above[1] / below[1] * math.exp(-down), above[1] / below[1] * math.exp(up)


def _limits(estimate: Estimate) -> Limits:
    """The estimate is NaN where censoring leaves none."""
    if estimate.low is None:
        return math.inf, math.inf, math.inf
    mean = math.nan if estimate.mean is None else estimate.mean
    return estimate.low, mean, math.inf if estimate.high is None else estimate.high


def _over(a: float, b: float, if_undefined: float) -> float:
    return if_undefined if b == 0 or a == b == math.inf else a / b


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
