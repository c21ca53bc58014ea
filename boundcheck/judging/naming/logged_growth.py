"""The growth of one series of logged runs. A size with an unfinished run has only a floor."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from boundcheck.judging.growth.series import too_few
from boundcheck.judging.intervals import tails
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.intervals.methods import average
from boundcheck.judging.naming import wander
from boundcheck.judging.naming.means import Means
from boundcheck.judging.naming.rule import Naming, name_growth
from boundcheck.judging.naming.tuning import NAMING
from boundcheck.judging.regression import LEAST_SIZES, regression
from boundcheck.results import Slope

FURTHER = 16  # the advice: this factor on the largest size. docs/naming.md measures it.
_NONE = Naming([], [], [])


class Unnamed(Enum):
    """Why no order is named, other than its rivals."""

    SIZES = auto()
    ZERO = auto()  # at the largest size
    BUDGET = auto()  # the unfinished runs contradict the curve
    LONG_RUNS = auto()
    NO_CURVE = auto()
    LAST_SIZE = auto()  # is an outlier
    WANDER = auto()
    NOT_CLOSE = auto()


class Unused(Enum):
    """Why a size at which every run finished is not fitted."""

    SMALL = auto()
    ZERO = auto()
    LUCKY = auto()  # above a size with an unfinished run, a few runs may all finish by luck


class LoggedGrowth(NamedTuple):
    naming: Naming
    sizes: np.ndarray  # those with usable means
    slope: Slope | None  # log–log, without the outliers
    obstacle: Unnamed | None
    unused: dict[Unused, np.ndarray]
    off_curve: dict[float, float]  # each outlier's size, and the logarithm of mean/curve
    is_cut: bool  # some run did not finish

    @property
    def further(self) -> float | None:
        """A size that would likely settle it: not for exponentials, or values free of noise."""
        is_open = self.obstacle in (None, Unnamed.SIZES, Unnamed.WANDER, Unnamed.NOT_CLOSE)
        if self.naming.named is not None or not (is_open and self.naming.curves):
            return None
        best, size = self.naming.curves[0], float(f"{FURTHER * float(self.sizes[-1]):.3g}")
        is_noisy = best.means.error is not None or best.scatter > NAMING.noise_free
        return size if is_noisy and not any(best.shape[3:]) and size < 1e300 else None


def growth(sizes: np.ndarray, samples: Sequence[Sample]) -> LoggedGrowth:
    floors = np.array([average(sample.values) for sample in samples])
    complete = np.array([sample.is_complete for sample in samples])
    usable, cut = (sizes > 2) & (floors > 0), ~complete
    are_many = [len(sample.values) >= tails.LEAST_RUNS for sample in samples]
    used = usable & complete & (np.logical_and.accumulate(complete) | are_many)
    unused = {
        Unused.SMALL: sizes[sizes <= 2],
        Unused.ZERO: sizes[complete & (sizes > 2) & ~usable],
        Unused.LUCKY: sizes[complete & usable & ~used],
    }
    if used.sum() < LEAST_SIZES:
        return LoggedGrowth(_NONE, sizes[used], None, Unnamed.SIZES, unused, {}, any(cut))
    runs = [sample.values for sample, is_used in zip(samples, used, strict=True) if is_used]
    naming = name_growth(Means.of(sizes[used], runs))
    kept = used & ~np.isin(sizes, naming.outliers)
    slope = regression(np.log(sizes[kept]), np.log(floors[kept]))
    naming = wander.allowed_for(naming, slope)
    obstacle = _obstacle(naming, sizes[used][-1])
    if floors[complete][-1] == 0:
        naming, obstacle = _NONE, Unnamed.ZERO
    elif naming.curves and _falls_short(naming, sizes[usable & cut], floors[usable & cut]):
        naming, obstacle = _NONE, Unnamed.BUDGET
    elif too_few(sizes[kept]):
        obstacle = Unnamed.SIZES
    elif _is_top_heavy(runs):
        naming, obstacle = naming._replace(named=None), Unnamed.LONG_RUNS
    off = np.isin(sizes, naming.outliers)
    logs = np.log(floors[off]) - naming.curves[0].log(sizes[off]) if off.any() else []
    off_curve = dict(zip(sizes[off], logs, strict=True))
    return LoggedGrowth(naming, sizes[used], slope, obstacle, unused, off_curve, any(cut))


def _obstacle(naming: Naming, largest: float) -> Unnamed | None:
    if naming.named is not None:
        return None
    if not naming.curves:
        return Unnamed.NO_CURVE
    if largest in naming.outliers:
        return Unnamed.LAST_SIZE
    if naming.wanders:
        return Unnamed.WANDER
    return Unnamed.NOT_CLOSE if len(naming.curves) == 1 else None


def _is_top_heavy(runs: list[np.ndarray]) -> bool:
    """A slow run at one size is put down to the machine, unless it makes most of the mean."""
    shares = np.array([tails.share_of_longest(own) for own in runs if tails.has_outliers(own)])
    is_heavy = (shares > NAMING.long_runs).sum() > 1 or (shares > NAMING.long_runs_once).any()
    return bool(is_heavy or tails.outliers_go_missing(runs))


def _falls_short(naming: Naming, sizes: np.ndarray, floors: np.ndarray) -> bool:
    best = naming.curves[0]
    return bool((np.log(floors / NAMING.floor_above) > best.log(sizes) + 3 * best.scatter).any())
