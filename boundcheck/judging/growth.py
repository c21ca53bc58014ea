"""Describing how values grow: regression slopes, a sharper form, a leading constant."""

import numpy as np

from boundcheck.declaring.forms import Theta
from boundcheck.judging.trend import Series, power, trend
from boundcheck.results import Slope

POWERS = [half / 2 for half in range(-4, 13)]
LOG_POWERS = (0, 1, 2, -1)
SETTLED = 0.005  # the most that a ratio may change over the top third of the grid to have a limit


def regression(x: np.ndarray, y: np.ndarray) -> Slope | None:
    from statsmodels.regression.linear_model import OLS

    usable = np.isfinite(x) & np.isfinite(y)
    if len(set(x[usable])) < 3:
        return None
    fit = OLS(y[usable], np.vander(x[usable], 2)).fit()
    low, high = fit.conf_int()[0]
    return Slope(slope=_round(fit.params[0]), low=_round(low), high=_round(high))


def log_log(size: np.ndarray, value: np.ndarray) -> Slope | None:
    with np.errstate(divide="ignore", invalid="ignore"):
        return regression(np.log(size), np.log(value))


def _round(number: float) -> float:
    return round(float(number), 6) + 0.0


def sharper(values: Series, name: str) -> Theta | None:
    """The candidate n^a·(log n)^b that is flattest below the top third, if it is flat on it."""
    stop = max(min(values.start_of_top(1 / 3), len(values.size) - 3), 1) + 1
    start = min(values.start_of_top(2 / 3), stop - 2)
    ratios = {
        (a, b): values.over(values.size**a * np.log(values.size) ** b)
        for a in POWERS
        for b in LOG_POWERS
    }
    a, b = min(ratios, key=lambda candidate: abs(power(ratios[candidate], start, stop)))
    if trend(ratios[a, b]).direction != "flat":
        return None
    factors = [{0: "", 1: name, 0.5: f"sqrt({name})"}.get(a, f"{name}**{a:g}")]
    factors.append({1: f"log({name})", 2: f"log({name})**2"}.get(b, ""))
    return Theta(("*".join(filter(None, factors)) or "1") + (f"/log({name})" if b < 0 else ""))


def constant(ratio: Series) -> float | None:
    """The ratio at the top of the grid, if it has stopped moving."""
    top = slice(min(ratio.start_of_top(1 / 3), len(ratio.size) - 3), None)
    settled = ratio.high[top].max() <= ratio.low[top].min() * (1 + SETTLED)
    return float(f"{ratio.value[-1]:.4g}") if settled else None
