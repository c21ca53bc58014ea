"""The rule for runs, and for exact values that cannot be extrapolated.

Every candidate expansion is fitted to the ratio, and scores its χ² plus its prices. A direction, or
a limit, is ruled out if its best expansion loses by a margin.
"""

from dataclasses import dataclass

import numpy as np

from boundcheck.judging.growth.candidates import Candidates, candidates
from boundcheck.judging.growth.least_squares import solve
from boundcheck.judging.growth.scores import Scored, score
from boundcheck.judging.growth.series import Series
from boundcheck.judging.growth.tuning import TUNED

SIGNS = {"flat": 0, "grows": 1, "shrinks": -1}
TOOTH = 12**-0.5  # the standard deviation of a sawtooth of height 1
ROUNDING = 1e-11
_MOST_SIZES = 40


@dataclass(frozen=True)
class Contest:
    """What the best expansions leave open."""

    possible: frozenset[str]  # the directions that are not ruled out
    interim: frozenset[str]  # the same by the margins for an interim analysis
    scatter: float  # the relative error that was added at the largest size, as nothing fitted
    limits: tuple[float, float]  # the least and largest that are not ruled out, over the last ratio


def contest(ratio: Series, log_bound: np.ndarray, *, logarithmic: bool = False) -> Contest:
    """Lets the expansions compete. The ratio's confidence intervals must be closed."""
    ratio, log_bound = _thinned(ratio, log_bound)
    tried = candidates(ratio, log_bound, logarithmic=logarithmic)
    remaining = _largest_from_here(np.abs(ratio.value - ratio.value[-1]).clip(max=3))
    error = np.hypot(ratio.error, TUNED.least_error + TUNED.truncation * remaining)
    most_terms = 1 if ratio.jump else 2  # two would follow the teeth
    scored, scatter = score(tried, error, most_terms), np.zeros(1)
    if ratio.jump or not scored.fits[scored.score.argmin()]:
        scatter = np.maximum(_scatter(ratio, tried, error, most_terms), TOOTH * ratio.jump)
        scored = score(tried, np.hypot(error, scatter), most_terms)
        squares = np.sum(scored.residuals[:, scored.score.argmin()] ** 2)
        if (reduced := squares / (len(error) - 1 - most_terms)) > 1:
            scatter = scatter * np.sqrt(reduced)
            scored = score(tried, np.hypot(error, scatter), most_terms)
    possible, interim = (_possible(scored, ratio, extra) for extra in (0, TUNED.interim_margin))
    return Contest(possible, interim, float(scatter[-1]), _limits(scored))


def exact_fit(
    ratio: Series, log_bound: np.ndarray, *, logarithmic: bool = False
) -> tuple[str, float] | None:
    """(direction, share of the leading term) of the shortest expansion that fits up to rounding."""
    ratio, log_bound = _thinned(ratio, log_bound)
    tried = candidates(ratio, log_bound, logarithmic=logarithmic)
    for count in range(min(2, len(ratio.size) - 3) + 1):
        _, found = tried.fitted(count, np.ones(len(ratio.size)))
        has_lead = found.weights[0] > 1e4 * ROUNDING * found.errors[0].clip(1)
        has_lead &= np.abs(found.weights).sum(axis=0) < TUNED.largest_sum
        for choice, lead in np.argwhere((found.squares < ROUNDING**2) & has_lead):
            way = next(way for way, sign in SIGNS.items() if sign == tried.signs[lead])
            return way, float(found.weights[0, choice, lead])
    return None


def _thinned(ratio: Series, log_bound: np.ndarray) -> tuple[Series, np.ndarray]:
    kept = np.unique(np.linspace(0, len(ratio.size) - 1, _MOST_SIZES).round().astype(int))
    return ratio.part(kept), log_bound[kept]


def _possible(scored: Scored, ratio: Series, extra: float) -> frozenset[str]:
    """Only a drift that the ratio shows, also without its last size, can rule anything out."""
    best = {way: scored.score[scored.sign == sign].min() for way, sign in SIGNS.items()}
    shown = {_shown(part.top(1 / 2, least=3)) for part in (ratio, ratio.part(slice(-1)))}
    rival = shown.pop() if len(shown) == 1 else "flat"
    least = min(best["flat"], best[rival])
    possible = {way for way in ("grows", "shrinks") if best[way] <= least + TUNED.margin + extra}
    # A drift that itself needs large lower-order terms is weak evidence.
    drift = (scored.score + TUNED.overhang_margin * scored.overhang)[scored.sign == SIGNS[rival]]
    if not best["flat"] > drift.min() + TUNED.flat_margin + extra:
        possible.add("flat")
    # Any values allow the ratio to turn beyond the grid. That alone does not count against the
    # one-sided bound that they support, though it keeps Θ open.
    if (seen := _shown(ratio)) != "flat":
        turning = "grows" if seen == "shrinks" else "shrinks"
        if turning in possible and best[turning] > least - TUNED.margin:
            possible = possible - {turning} | {seen}
    return frozenset(possible)


def _shown(ratio: Series) -> str:
    """The direction of the least-squares line of log r against log log n."""
    slope = solve(np.vander(np.log(np.log(ratio.size)), 2).T, ratio.value).weights[0]
    return "flat" if abs(slope) < TUNED.visible else "grows" if slope > 0 else "shrinks"


def _limits(scored: Scored) -> tuple[float, float]:
    """Each flat expansion allows the limits c₀ that keep its score within the margin."""
    flat = np.where(scored.sign == 0, scored.score, np.inf)
    near = flat < flat.min() + TUNED.margin
    if not near.any():
        return 0.0, np.inf
    share, reach = scored.share[near], scored.share_error[near]
    reach = reach * np.sqrt(flat.min() + TUNED.margin - flat[near])
    return max(float((share - reach).min()), 0.0), float((share + reach).max())


def _scatter(ratio: Series, tried: Candidates, error: np.ndarray, most_terms: int) -> np.ndarray:
    """The error to add at each size: for terms that no expansion has, or for steps.

    It comes from the best fit to the top of the grid. Residuals of one sign in a row are not
    independent, so the degrees of freedom are counted in changes of sign.
    """
    below = np.arange(len(error)) < ratio.start_of_top(*TUNED.body)
    ignoring = np.where(below, 1e6, error)
    scored = score(tried, ignoring, most_terms)
    residuals = np.nan_to_num(scored.residuals[:, scored.score.argmin()] * ignoring, nan=1)
    changes = np.count_nonzero(np.diff(residuals[~below] > 0))
    variance = (residuals**2 - error**2)[~below].sum() / max(changes, 0.5)
    misses = _largest_from_here(np.abs(residuals) - 2 * error)
    return np.maximum(misses * below, np.sqrt(max(variance, TUNED.least_scatter**2)))


def _largest_from_here(values: np.ndarray) -> np.ndarray:
    return np.maximum.accumulate(values[::-1])[::-1]
