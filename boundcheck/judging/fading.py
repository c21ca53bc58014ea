"""Whether a ratio's movement dies away, where the data cannot bear a model with many terms."""

from typing import Literal

import numpy as np

from boundcheck.judging.extrapolation import FADING, LEADING
from boundcheck.judging.series import Series

DEVIATIONS = 5  # in the half-width of an interval, about
CLEARLY_BETTER = 16  # a difference in χ², which is four standard deviations
SLOWEST = 0.4  # steps must shrink at least like (log n)^−SLOWEST
_FADING = ("1/√log n", "1/log n", "n^−¼", "n^−½", "log n/n", "1/n", "n⁻²")
_LEADING = ("log log n", "√log n", "log n", "log² n", "√n", "n")


def better_explanation(ratio: Series) -> Literal["fades", "persists", ""]:
    """A limit with one fading term, against a constant with one term that does not fade.

    Both are fitted on the top two thirds of the grid, to r, 1/r and log r. Misfit that even the
    better one leaves is taken for scatter, and raises the bar.
    """
    window = ratio.top(2 / 3, least=4)
    if not np.isfinite(window.half_width).all():
        return ""
    fades = min(_misfit(window, name, power) for name in _FADING for power in (1, -1))
    persists = min(_misfit(window, name, power) for name in _LEADING for power in (1, 0, -1))
    scatter = max(min(fades, persists) / (len(window.size) - 2), 1)
    if not abs(fades - persists) > CLEARLY_BETTER * scatter:
        return ""
    return "fades" if fades < persists else "persists"


def _misfit(window: Series, name: str, power: int) -> float:
    """χ² of r^power, or of log r for power 0, against the term."""
    from statsmodels.regression.linear_model import WLS

    logs = window.value - window.value[-1]
    if power and np.ptp(logs) > 30:
        return np.inf
    values = np.exp(power * logs) if power else logs
    width = window.half_width if window.sampled else np.full(len(logs), window.half_width.max())
    deviation = np.maximum(width / DEVIATIONS, 1e-12) * (values if power else 1)
    term = (FADING | LEADING)[name](window.size, np.log(window.size))
    columns = np.vander(term / (term.max() or 1), 2)
    fit = WLS(values, columns, weights=deviation**-2.0).fit()
    if name in FADING and not fit.params[1] > 0.25:  # the limit is all but 0 or infinite
        return np.inf
    return float(fit.ssr)


def turns(ratio: Series) -> int:
    """How often it surely changes direction on the top two thirds of the grid."""
    window = ratio.top(2 / 3, least=5)
    with np.errstate(invalid="ignore"):
        up = window.low[1:] - window.high[:-1] > 1e-12
        down = window.low[:-1] - window.high[1:] > 1e-12
    return int(np.count_nonzero(np.diff(up[up | down])))


def steps_shrink(ratio: Series) -> bool:
    """Whether the last three steps go one way and shrink fast enough to add up to a limit.

    They are steps of r if it rises and of 1/r if it falls, for each unit of log log n. A factor
    log log n makes them equal, and a term in 1/log n makes them shrink like 1/log n.
    """
    last = ratio.part(slice(-4, None))
    if not np.isfinite(last.value).all():
        return False
    x, logs = np.log(np.log(last.size)), last.value - last.value[-1]
    steps = np.diff(np.exp(-np.sign(logs[0]) * logs.clip(-30, 30))) / np.diff(x)
    allowed = steps[:-1] * np.exp(-SLOWEST * (x[2:] - x[:-2]) / 2)
    return bool((steps >= 0).all() and (steps[1:] <= allowed).all())
