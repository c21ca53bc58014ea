"""What a proof or a closed form finds, as records. `wording/symbolic.py` has their sentences."""

from collections.abc import Mapping
from typing import Any, Literal

from msgspec import Struct

from boundcheck.declaring.regions import Values
from boundcheck.declaring.rules import Case, Rules
from boundcheck.formulas.formula import Formula
from boundcheck.judging.findings import Fact
from boundcheck.judging.symbolic.certificates.potentials import Potential, Side
from boundcheck.judging.symbolic.undecided import Reason
from boundcheck.magnitudes import Number
from boundcheck.results import Direction, Ray, Tightness, Witness


class Scaling(Struct, frozen=True):
    """How the parameters move along a series."""

    variable: str
    whole: bool  # the variable is surely a whole number
    fixed: Mapping[str, Any]
    definitions: Mapping[str, Formula]
    real: bool = False  # the variable surely takes every real value


class Ratio(Struct, frozen=True):
    """A flat ratio ends up between two positive numbers, which may be equal or unknown."""

    direction: Direction
    limits: tuple[float, float] | None = None  # the lowest and the highest


class SeriesReading(Struct, frozen=True):
    ray: Ray
    holds: bool
    ratio: Ratio | None = None  # value/bound; none where a remainder is claimed
    order: str | None = None  # of the value, if it is plain and not the bound's

    @property
    def direction(self) -> Direction:
        return self.ratio.direction if self.ratio else "unclear"


class Certificate(Struct, frozen=True):
    """bound − mean is on that side of 0, for all parameters whose start is not in the target."""

    potential: Potential
    side: Side
    bound: Formula  # g(start)


class FailedEquation(Reason, frozen=True):
    """h = 1 + Qh fails in one state, where h is the claimed formula or one of the chain's own."""

    rules: Rules
    mean: Potential
    case: Case
    point: Values
    left: Number
    right: Number


class FailedDrift(Reason, frozen=True):
    """A case in which a potential's fall is not shown to be on that side of 1."""

    potential: Potential
    side: Side
    case: Case
    point: Values | None = None  # at which it surely is not
    excess: float = 0.0  # of the fall over 1, there


class WeakCertificate(Reason, frozen=True):
    certificate: Certificate
    at: Witness | None = None  # where it is on the wrong side of the bound


class Contradiction(Reason, frozen=True):
    """The closed form is not the chain's mean, or not within a potential's bound on it."""

    certificate: Certificate
    at: Witness


class Undone(Fact, frozen=True):
    attempt: Literal["closed-form", "proof", "second-look"]  # the last is at a refuted claim
    reasons: tuple[Reason, ...]


class Suggestion(Fact, frozen=True):
    source: str
    values: int  # that it gives


class SolvedEquations(Fact, frozen=True):
    rules: Rules


class Disproof(Fact, frozen=True):
    """Of an identity: by an equation of the chain, or by the mean from the start."""

    rules: Rules
    failure: FailedEquation | Witness
    off_grid: bool = False  # it holds on the grid


class ProvedBound(Fact, frozen=True):
    """For all parameters that meet the condition, or else for large sizes along the series."""

    rules: Rules
    certificate: Certificate
    opens: bool  # nothing before it says that the bound holds
    where: str = "True"
    scalings: tuple[Scaling, ...] = ()


class BrokenBound(Fact, frozen=True):
    """By the chain's mean, at one point off the grid."""

    rules: Rules
    mean: Certificate
    at: Witness


class OutgrownBound(Fact, frozen=True):
    """By the chain's mean, along one series: from some size on, or again and again."""

    rules: Rules
    mean: Certificate
    series: str
    scaling: Scaling
    for_good: bool


class ReadOrder(Fact, frozen=True):
    """The verdict on an order or a limit. A bound on one side alone gives no readings."""

    holds: bool
    tightness: Tightness | None = None
    tolerance: float | None = None
    readings: tuple[SeriesReading, ...] = ()
    scalings: tuple[Scaling, ...] = ()  # of the series for which alone it is read
    by_grid: bool = False  # the tightness is the grid's
    is_rounded: bool = False  # a formula has a floor or a ceiling


class ClosedFormBasis(Fact, frozen=True):
    sources: frozenset[str]
    points: int
    rational: bool  # all the exact values are


class DriftBasis(Fact, frozen=True):
    rules: Rules
    certificates: tuple[Certificate, ...]
    scalings: tuple[Scaling, ...] = ()  # along which the order is read from them


class OneConstant(Fact, frozen=True):
    """One constant serves all values of these parameters that meet the condition, if one is given."""

    names: tuple[str, ...]
    where: str | None
