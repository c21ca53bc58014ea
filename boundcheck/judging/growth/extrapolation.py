"""Where a noise-free ratio is heading: what the models that best predict held-out sizes agree on."""

import functools
from dataclasses import dataclass

import numpy as np

from boundcheck.judging.growth import models
from boundcheck.judging.growth.models import Models
from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.tuning import TUNED

ROUNDING = 1e-12


@dataclass(frozen=True)
class Extrapolation:
    scores: dict[str, float]  # for each direction, that of its best model; lower is better
    error: float  # of the best model of all
    sure: bool  # its drift, if it has one, is large and steady enough to stand on
    limit: (
        tuple[float, float, float] | None
    )  # (low, value, high) as logarithms, if one is plausible

    @property
    def plausible(self) -> frozenset[str]:
        best = min(self.scores.values())
        found = frozenset(
            way for way, score in self.scores.items() if score <= TUNED.plausible * best
        )
        return found if self.sure else found | {"flat"}

    @property
    def decides(self) -> bool:
        return self.error <= TUNED.validated and len(self.plausible) == 1

    def amended(self, possible: frozenset[str], moving: str) -> frozenset[str]:
        """What a cruder rule leaves possible, with the models as a second opinion.

        `moving` is the direction of the last step, which breaks a tie between the two drifts.
        """
        best = min(self.scores.values())
        near = {way for way, score in self.scores.items() if score <= TUNED.doubt * best}
        if "flat" in near:
            return possible & near | {"flat"}
        return possible & ({"flat"} if moving in near else near | {"flat"}) | {moving}


@functools.lru_cache(maxsize=4096)
def extrapolate(ratio: Series, *, early: bool = False) -> Extrapolation | None:
    """None if no model predicts the values, as when they oscillate."""
    points = ratio.spaced(TUNED.most_numbers + TUNED.spare_sizes)
    if ratio.jump:
        return None
    floor = ROUNDING + TUNED.plausible * float(points.half_width.max())
    found: list[Models] = []
    for numbers in range(1, min(TUNED.most_numbers, len(points.size) - 1) + 1):
        window = points.part(slice(-numbers - TUNED.spare_sizes, None))
        fits = models.fit(window, numbers)
        exact = fits.error.min(initial=np.inf) <= floor
        if exact or len(window.size) - numbers >= TUNED.spare_sizes - 1:
            found.append(fits)
        if exact:
            break
    return _agreed(models.joined(found), floor, early) if found else None


def _agreed(fits: Models, floor: float, early: bool) -> Extrapolation | None:
    error = np.maximum(fits.error, floor)
    score = error * fits.price
    if not len(score) or error[best := int(score.argmin())] > TUNED.smooth:
        return None
    plausible = score <= TUNED.plausible * score[best]
    has_limit = np.isfinite(fits.limit).all(axis=1)
    limits = plausible & has_limit
    large = np.abs(fits.drift) >= TUNED.resolution
    drift = np.where(large, fits.drift, 0) if limits.any() else fits.drift
    ways = {"flat": has_limit, "grows": drift > 0, "shrinks": drift < 0}
    scores = {way: float(score[chosen].min(initial=np.inf)) for way, chosen in ways.items()}
    sure = bool(fits.sure[best] and large[score <= TUNED.clearly * score[best]].all())
    sure = sure and not (early and fits.slight[best])
    limit = None
    if limits.any() and error[best] <= TUNED.validated:
        value = float(fits.limit[limits][score[limits].argmin(), 1])
        # A model counts with its full distance if it is as good as the best, and less if it is worse.
        distance = np.abs(fits.limit[limits] - value).max(axis=1)
        share = (TUNED.clearly * scores["flat"] / score[limits]).clip(max=1)
        half = float(TUNED.models_bar * (distance * share).max() + TUNED.plausible * error[best])
        limit = value - half, value, value + half
    return Extrapolation(scores, float(error[best]), sure, limit)
