"""Naming the growth of means, if the data single one out. docs/naming.md gives the rule."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from boundcheck.judging.growth.series import Series, too_few
from boundcheck.judging.growth.terms import Term, logs_of
from boundcheck.judging.naming import shapes
from boundcheck.judging.naming.curves import ShapeFit, fit
from boundcheck.judging.naming.means import Means, Rise, rises, suspects
from boundcheck.judging.naming.tuning import NAMING

_HALF_WIDTH = 5  # standard errors, about, in the intervals that verdicts use


class Naming(NamedTuple):
    curves: list[ShapeFit]  # those that the data do not rule out, the likeliest first
    rarer: list[ShapeFit]  # those that fit about as well, and lose only by their prior odds
    outliers: list[float]  # the sizes that the likeliest leaves out
    named: Term | None = None
    beaten: Sequence[ShapeFit] = ()  # the other orders that were fitted, the likeliest first
    wanders: bool = False  # no curve really fits, and `curves` allows for that


@functools.lru_cache(maxsize=1024)  # claims that share a grid often share their values too
def name_series(values: Series) -> Term | None:
    """Sizes whose intervals are open are left out, and must not be the largest."""
    closed = np.isfinite(values.half_width) & np.isfinite(values.value)
    if not closed[-3:].all() or too_few(values.size[closed]):
        return None
    values = values.part(closed)
    widths = values.half_width
    noisy = values.sampled and widths.any()
    error = np.maximum(widths, widths.max() / 30) / _HALF_WIDTH if noisy else None
    return name_growth(Means(values.size, values.value, error), measured=False).named


def name_growth(means: Means, *, measured: bool = True) -> Naming:
    """From three sizes or more. Only `measured` means may have outliers, and costs that rise."""
    means = means.part(
        np.unique(np.linspace(0, len(means.size) - 1, NAMING.most_sizes).astype(int))
    )
    with np.errstate(all="ignore"):
        curves = sorted(_curves(means, measured), key=_support, reverse=True)
        if not curves or _misses_most(best := curves[0]):
            return Naming([], [], [])
        left = [c for c in curves if _support(best) - _support(c) <= math.log(NAMING.odds)]
        beaten, as_good = curves[len(left) :], best.evidence - math.log(NAMING.as_good)
        rarer = [c for c in beaten if c.evidence >= as_good and c.prior >= NAMING.notable]
        named = best.shape if len(left) == 1 and _convinces(best, means) else None
        far = means.size[abs(best.log(means.size) - means.log) > 2 * best.scatter]
    return Naming(left, rarer, np.setdiff1d(far, best.means.size).tolist(), named, beaten)


def _curves(means: Means, measured: bool) -> list[ShapeFit]:
    """A shape's evidence is summed over leaving out none, one, two and all of the suspects."""
    odd = suspects(means) if measured else np.empty(0, int)
    found: dict[Term, list[ShapeFit]] = {}
    for count in {0, *range(len(odd))[:3], len(odd)}:
        kept = means.part(np.delete(np.arange(len(means.size)), odd[:count]))
        for curve in _fitted(kept, rises(kept) if measured else {}):
            evidence = curve.evidence + count * math.log(NAMING.outlier)
            found.setdefault(curve.shape, []).append(curve._replace(evidence=evidence))
    return [
        max(own, key=_support)._replace(evidence=np.logaddexp.reduce([c.evidence for c in own]))
        for own in found.values()
    ]


def _fitted(means: Means, steps: dict[Rise, float]) -> list[ShapeFit]:
    """The common shapes, those that resemble the means, and those that resemble the likeliest.

    The last are its true rivals where an overhead or a rise hides it in the means.
    """
    common = {shape: odds for shape, odds in shapes.listed().items() if odds > shapes.UNCOMMON}
    first = _resembling(means.size, means.log) | common
    if not (curves := fit(first, means, steps)):
        return []
    best = max(curves, key=_support).shape
    alike = _resembling(means.size, logs_of([best], means.size)[0])
    more = {shape: odds for shape, odds in alike.items() if shape not in first}
    return curves + (fit(more, means, steps) if more else [])


def _resembling(n: np.ndarray, log: np.ndarray) -> dict[Term, float]:
    """With their prior odds: the shapes that follow the upper half of the values most closely."""
    listed, top = shapes.listed(), slice(len(n) // 2, None)
    every, near = [*listed], shapes.near(n, log)
    drift = np.ptp(log[top] - logs_of(every, n[top]), axis=1)
    chosen = [*(every[i] for i in np.argsort(drift)[: NAMING.resembling]), *near]
    return {shape: listed.get(shape) or near[shape] for shape in chosen}


def _support(curve: ShapeFit) -> float:
    return curve.evidence + math.log(curve.prior)


def _misses_most(curve: ShapeFit) -> bool:
    n, log, error = curve.means
    misses = abs(curve.log(n) - log) - (0 if error is None else 2 * error)
    return bool(np.median(misses) > NAMING.most_scatter)


def _convinces(best: ShapeFit, means: Means) -> bool:
    """Being the best is not enough: the truth may be none of the shapes, or start at the top."""
    breaks_off = abs(means.log[-1] - best.log(means.size[-1:])[0]) > math.log(NAMING.wander)
    has_rise = any(isinstance(g, Rise) for g in best.terms)
    keeps_rising = (means.size > best.means.size[-1]).sum() + has_rise > 1
    if too_few(best.means.size) or breaks_off or keeps_rising:
        return False
    return best.shape in shapes.listed() or best.scatter < NAMING.exact
