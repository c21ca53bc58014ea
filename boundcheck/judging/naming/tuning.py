"""The numbers of the naming rule that were chosen by judgement or on development data.

The prior odds of the orders and of their lower-order terms are the tables in `shapes`.
"""

from typing import NamedTuple


class NamingTuning(NamedTuple):
    # Which curves are tried. These save time.
    most_sizes: int = 200  # evenly picked; more add time and no range
    resembling: int = 20  # rare orders that are fitted, being closest to the means
    deepened: tuple[int, int] = (20, 8)  # the best so many orders get a second and a third term

    # The errors of the means.
    trust: float = 12  # degrees of freedom: standard errors are believed to within about 20%
    misfit_odds: float = 0.08  # even scatter, and a random walk; all misfit has about 1 to 4
    fading_odds: float = 0.025  # each scatter that falls with the size, as omitted terms give
    walk: float = 10  # over all sizes, the walk is this many times the even scatter
    misfit_step: float = 0.1  # each such mean distance costs a factor e, or any order would fit

    # The coefficient d of a lower-order term g is about 2, as in most expansions; or d·g is about
    # 1 at the smallest size, as an overhead is; or d has any magnitude.
    usual_coefficient: float = 2
    coefficient_shares: tuple[float, float, float] = (0.7, 0.2, 0.05)
    magnitudes: float = 8  # how far log d ranges in the last case, beyond log g
    term_at_top: float = 0.5  # d·g is seldom larger at the top, as sizes are chosen to show growth

    # A change in the cost of a step. A gradual one has a place and a steepness on the range of
    # log n, and takes all of that range or a third.
    gradual: tuple[tuple[float, float], ...] = ((0.5, 3), (0.3, 10), (0.6, 10), (0.9, 10))
    gradual_odds: float = 0.15  # each; a change is less likely than none
    sudden_odds: float = 0.1  # lower, since it is put where it fits best
    rise_and_fall: tuple[float, float] = (0.5, 0.2)  # mean logarithms: caches mostly raise the cost

    # Outliers.
    jumps: float = 4  # a mean is suspect if it stands out by so many median jumps,
    jump_range: tuple[float, float] = (0.15, 0.35)  # but no ripple is, and a factor 1.5 always is
    suspect_share: float = 0.2  # of the sizes; with more, leaving out would make any order fit
    outlier: float = 0.02  # the likelihood of a mean that is left out

    # Rivals.
    odds: float = 50  # against an order that is ruled out, so that a name has about 98%
    as_good: float = 3  # a beaten order is mentioned if its Bayes factor is within this,
    notable: float = 0.005  # and its prior odds reach this, or decimals would fill the list
    most_scatter: float = 0.4  # a curve that misses most means by more describes nothing

    # Wander.
    wander: float = 4  # linear code's cost per element varies by up to this factor on real machines
    close: float = 0.1  # a curve fits if it is this near; closer lost names and saved no error
    bands: int = 5  # of neighbouring sizes: as many as a short series has sizes
    spare_sizes: int = 3  # with fewer beyond its coefficients, one of many curves fits by chance

    # Withholding a name.
    exact: float = 1e-9  # less scatter is rounding; with more, some decimal power always fits
    long_runs: float = 0.25  # the share of two sizes' means that a few long runs may make up,
    long_runs_once: float = 2 / 3  # or of one size's, where the machine may be to blame
    floor_above: float = 2  # unfinished runs may pass the curve by this factor
    noise_free: float = 0.003  # single values that scatter less gain nothing from more runs


NAMING = NamingTuning()
