"""Richardson extrapolation of exact values, which finds a limit from sizes as small as 10, …, 100.

If r is a power series in x = 1/n, say, then the polynomial through k sizes, taken at x = 0, is the
limit up to a term in x^k. A wrong x, or a drift, shows when the window of sizes is shifted: the
estimate then moves with it. Successive orders on one window can agree and yet be wrong.
"""

import numpy as np

from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.terms import Term, logs_of
from boundcheck.judging.growth.tuning import TUNED

STEPS = (Term(-1), Term(-0.5), Term(-1 / 3), Term(logs=-1))  # the choices of x
WINDOWS = 3
LONGEST = 9  # sizes in a window


def limit(ratio: Series) -> tuple[float, float, float] | None:
    """(low, value, high) as logarithms, from the steadiest estimate, if any is steady."""
    points = ratio.spaced(LONGEST + WINDOWS - 1)
    steps = np.exp(logs_of(STEPS, points.size))
    with np.errstate(all="ignore"):
        found = [
            _estimate(points, steps, length) for length in range(1, len(points.size) - WINDOWS + 2)
        ]
    movement, value = min(found, default=(np.inf, 0))
    half = TUNED.richardson_bar * movement
    return (value - half, value, value + half) if movement <= TUNED.richardson_drift else None


def _estimate(points: Series, steps: np.ndarray, length: int) -> tuple[float, float]:
    """(movement, limit) for the best x, from r or from log r, with windows of this length."""
    windows = len(points.size) - length - np.arange(WINDOWS)[:, None] + np.arange(length)
    x = steps[:, windows]  # choice × window × size
    factors = x[..., None, :] / (x[..., None, :] - x[..., None])
    weights = np.where(np.eye(length, dtype=bool), 1, factors).prod(axis=-1)  # Lagrange's, at 0
    logs = points.value[windows] - points.value[-1]
    limits = np.array(
        [(weights * logs).sum(axis=-1), np.log((weights * np.exp(logs)).sum(axis=-1))]
    )
    rounding = np.abs(weights).sum(axis=-1).max(axis=-1) * (points.half_width.max() + 1e-15)
    shifts = np.diff(np.log(np.log(points.size[windows])).mean(axis=-1))
    movement = np.nan_to_num(np.abs(np.diff(limits) / shifts).max(axis=-1), nan=np.inf) + rounding
    best = np.unravel_index(movement.argmin(), movement.shape)
    return float(movement[best]), float(points.value[-1] + limits[best][0])
