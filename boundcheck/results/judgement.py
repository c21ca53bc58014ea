"""The stored verdict on one bound, with the values that it rests on."""

from typing import Annotated, Any, Literal

import msgspec
from msgspec import Struct

from boundcheck.declaring.forms import Meaning, stored_meaning
from boundcheck.results.proofs import Drift

Verdict = Literal["holds", "refuted", "inconclusive", "error"]
Evidence = Literal["exact", "numerical", "statistical"]
Direction = Literal["flat", "grows", "shrinks", "unclear"]
Tightness = Literal["tight", "loose"]
Stored = float | Annotated[str, msgspec.Meta(pattern=r"^-?\d(\.\d+)?e[+-]?\d{1,310}\Z")]
Scope = Literal["grid", "closed-form", "derived", "proved"]  # see docs/report.md


class FormText(Struct, frozen=True, kw_only=True):
    """`kind` is equals, at-most, at-least, tends, exp-small or an order of growth.

    The orders are theta, big-o, omega, little-o and little-omega. With exp- before it, as in
    exp-theta, an order describes log₂ of the value.
    """

    kind: str
    formula: str  # n*log(n)
    text: str  # Θ(n log n)
    remainder: str | None = None  # equals only: value − formula is O(this formula)
    eventually: bool = False  # inequalities only: it is claimed for large enough sizes

    @property
    def meaning(self) -> Meaning:
        return stored_meaning(self.kind, has_remainder=bool(self.remainder))


class Estimate(Struct, frozen=True, kw_only=True):
    """A mean, quantile or probability from simulated or logged runs, with its confidence interval."""

    runs: int
    stuck: int = 0  # never finish; if that makes the quantity infinite, mean, low and high are null
    censored: int = 0  # were cut short; if that leaves no upper limit, mean and high are null
    mean: float | None = None
    low: float | None = None
    high: float | None = None
    method: str
    approximate: bool = False
    heavy_tail: bool = False  # too skewed for an approximate interval to be believed
    deviation: float | None = None  # the standard deviation of the runs, if this is their mean
    nights: int = 1  # whose runs are pooled in it


class Point(Struct, frozen=True, kw_only=True):
    params: dict[str, Any]
    size: float
    form: Stored  # the formula's value
    remainder: Stored | None = None  # the value of the remainder's formula
    exact: Stored | None = None
    infinite: bool = False  # the exact value is
    rational: str | None = None  # the exact value, if it is a short fraction
    simulated: Estimate | None = None
    fitted: Stored | None = None  # `fit` only: the height of the series' fitted curve
    outlier: bool = False  # `fit` only: far off that curve, and so left out of the fit
    added: bool = False  # by --extend, beyond the declared grid


class Trend(Struct, frozen=True, kw_only=True):
    """Value over bound goes like (log size)^power, from `since` to the top of the grid."""

    direction: Direction
    power: float | None = None
    low: float | None = None
    high: float | None = None
    since: float | None = None
    remedy: str = ""  # what would settle an unclear direction


class Slope(Struct, frozen=True, kw_only=True):
    """A least-squares slope with its 95% confidence interval. It describes; no verdict rests on it."""

    slope: float
    low: float
    high: float


class Regression(Slope, frozen=True, kw_only=True):
    """The line through ln(estimate) against x = ln(size), weighted by the confidence intervals.

    Its 95% confidence band at x is level + slope·(x − centre) ± √(margin² + (h·(x − centre))²),
    with h = (high − low)/2.
    """

    sizes: list[float]  # those that were fitted
    centre: float  # the weighted mean of x
    level: float
    margin: float
    bound: float | None = None  # the formula's slope, on the same sizes with the same weights
    exact: float | None = None  # and that of the exact values
    semilog: bool = False  # x is the size itself, since the bound is exponential
    weighted: bool = True  # not if an interval is open, or if none has a width


class RatioRange(Struct, frozen=True, kw_only=True):
    """Value/bound lies between these at every size tried. They are rounded outwards.

    The ratio is that of the form: of the exponents, or of the difference to the remainder.
    """

    low: Stored | None  # null if there is no finite one
    high: Stored | None
    sizes: tuple[float, float]  # the smallest and the largest at which the bound is positive
    confidence: float | None = None  # for all sizes at once; null if the values are exact


class Ray(Struct, frozen=True, kw_only=True):
    """A series: one way of letting the size grow."""

    name: str  # "" if the grid is a single list
    points: list[Point]
    trend: Trend | None = None
    exponent: Slope | None = None  # log–log, of the exact values on the upper half of the grid
    simulated_exponent: Slope | None = None  # log–log, of the estimates from runs
    regression: Regression | None = None
    decay: Slope | None = None  # exp-small only: of −log₂(value) against the formula
    sharper: FormText | None = None  # for a loose bound; null if no candidate fits
    constant: float | None = None  # limit of value over bound, or over `sharper` if there is one
    constant_low: float | None = None  # its error bar
    constant_high: float | None = None
    limits: tuple[float, float] | None = None  # lowest and highest, where there is no single one
    ratio_range: RatioRange | None = None


class Witness(Struct, frozen=True, kw_only=True):
    """One case. If `params` has `edges`, a list of pairs in insertion order, it is a graph."""

    params: dict[str, Any]
    claimed: str  # the formula's value
    actual: str
    ratio: float | None = None  # actual over claimed


class AgreementCheck(Struct, frozen=True, kw_only=True):
    params: dict[str, Any]
    runs: int
    distance: float  # between the empirical and the exact distribution function
    band: float  # the most that chance explains


class Ruling(Struct, frozen=True, kw_only=True):
    """A verdict and its numbers, before any of it is put into sentences."""

    verdict: Verdict
    tightness: Tightness | None = None
    evidence: Evidence | None = None
    scope: Scope = "grid"
    suggested: FormText | None = None  # for a refuted identity, a formula that fits the values
    tolerance: float | None = None  # relative, if the verdict allows for one
    counterexample: Witness | None = None  # the smallest
    worst: Witness | None = None  # inequalities: the closest to the bound, or furthest past it
    holds_from: float | None = None  # the size from which an inequality holds, if it fails below
    tried: int | None = None  # cases in a search
    ratio_range: RatioRange | None = None  # verdicts on growth: over all series
    rays: list[Ray] = []
    fixed: list[str] = []  # parameters for each of whose values it holds with a constant of its own
    drifts: list[Drift] = []  # the potentials that prove it

    @property
    def label(self) -> str:
        """For example "holds, tight"."""
        return f"{self.verdict}, {self.tightness}" if self.tightness else self.verdict

    @property
    def approximate(self) -> bool:
        """Whether it rests on approximate intervals, so that no error rate can be given."""
        points = (point for ray in self.rays for point in ray.points)
        sampled = (p.simulated for p in points if p.exact is None and not p.infinite)
        return any(estimate and estimate.approximate for estimate in sampled)


class Judgement(Ruling, frozen=True, kw_only=True):
    summary: str  # the verdict in a sentence
    remedy: str = ""  # what would settle an inconclusive verdict
    steps: list[str] = []  # the same by name, such as "larger_sizes"; see `Advice`
    resolution: str = ""  # how large a departure from the bound the data could hide
