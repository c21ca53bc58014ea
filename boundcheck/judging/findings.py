"""What judging returns: records, which `boundcheck.wording` puts into sentences.

A finding is a verdict with the facts that are said of it, in order. A later step, such as a proof,
adds facts or replaces them. So each fact holds all that its sentence needs, but for the claim's
form and the name of its size.
"""

from enum import StrEnum, auto
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from boundcheck.declaring.parameters import Point
from boundcheck.magnitudes import Number
from boundcheck.results import AgreementCheck, Ray, Tightness, Verdict, Witness
from boundcheck.results.judgement import RatioRange, Ruling

Ends = tuple[tuple[float, float], ...]  # (size or parameter, log of value/bound) at two places


class Fact(Struct, frozen=True):
    """One thing that is said of a claim. Each kind registers its wording with `sentence`."""


class Finding(Ruling, frozen=True, kw_only=True):
    facts: tuple[Fact, ...] = ()  # they become the summary
    remedy: tuple[Fact, ...] = ()  # what would settle an inconclusive verdict
    resolution: Fact | None = None  # how large a departure from the bound the data could hide

    def adding(self, *facts: Fact) -> "Finding":
        return replace(self, facts=(*self.facts, *facts))


class Note(Fact, frozen=True):
    """Text that judging only passes on: a solver's note, or the message of an error."""

    text: str


class Advice(StrEnum):
    """What may settle an open claim. `results.json` has these names, in lower case."""

    LARGER_SIZES = auto()
    SIZES_AND_RUNS = auto()
    WIDER_GRID = auto()
    EXTEND = auto()
    MORE_VALUES = auto()
    ONE_POINT_A_SIZE = auto()
    SMALLER_SIZES = auto()
    POSITIVE_VALUES = auto()
    EXACT_VALUES = auto()
    EXACT_CONSTANT = auto()
    EXACT_OR_TOLERANCE = auto()
    PRECISE_CHAIN = auto()
    ANY_CASE = auto()
    MORE_RUNS = auto()
    RUNS_FOR_LIMITS = auto()
    RUNS_FOR_UPPER_LIMIT = auto()
    NONZERO_RUNS = auto()
    RUNS_OR_VARIANCE = auto()
    TAIL_BOUND = auto()
    LARGER_BUDGET = auto()
    HIGHER_CAP = auto()
    START_OUTSIDE = auto()


class Remedy(Fact, frozen=True):
    step: Advice
    count: int = 0  # of runs
    name: str = ""  # of a parameter


class Resolution(Fact, frozen=True):
    """What would not show: a relative error, a limit near 1, a slow factor, or a small term."""

    kind: Literal["error", "limit", "factor", "factor-in-noise", "levelling", "term"]
    amount: float = 0


class Remark(Fact, frozen=True):
    """A circumstance of a verdict, with the one number, series or point that it is about."""

    topic: Literal[
        "error-rate", "approximate", "runs-added", "holds-from", "closing-in", "starts-in-target"
    ]
    number: float = 0
    series: str = ""
    point: Point | None = None


class Disagreement(Fact, frozen=True):
    """Of the simulator with the exact law, or with (the exact value, the interval's two limits)."""

    point: Point
    values: AgreementCheck | tuple[Number, float, float]


class PointwiseVerdict(Fact, frozen=True):
    """On an identity or an inequality, over all grid points and searched cases."""

    verdict: Verdict
    cases: int
    unsure: int
    failure: Witness | None
    worst: Witness | None


class EventualVerdict(Fact, frozen=True):
    """On an inequality for large enough sizes; if it does not hold, on the series at fault."""

    verdict: Verdict
    start: float  # the size from which it holds on the grid; ∞ if it does not at the largest
    top: float = 0
    series: str = ""


class Course(Struct, frozen=True):
    """What value/bound does on one series."""

    ray: Ray
    possible: frozenset[str]  # the directions that are not ruled out
    seen: Ends = ()  # halfway up the grid, and on top
    turns: bool = False  # at the top it moves ever faster


class OrderVerdict(Fact, frozen=True):
    """On an order of growth: all series if it holds, and else the one at fault."""

    verdict: Verdict
    courses: tuple[Course, ...]
    tightness: Tightness | None = None
    fixed: dict[
        str, int
    ] = {}  # parameters that the series hold fixed, and how many values each has


class LimitVerdict(Fact, frozen=True):
    """On a limit, by its worst series."""

    verdict: Verdict
    course: Course
    tolerance: float
    heads_for: tuple[float, float] | None = None  # the limit and its error, if they say more
    is_near_miss: bool = False  # the limit is within the tolerance of 1, and yet is not 1


class Known(Fact, frozen=True):
    """What holds of value/bound on the sizes tried, whatever the verdict."""

    ratios: RatioRange
    approximate: bool


class Uniformity(Fact, frozen=True):
    """On one constant for all values of a parameter."""

    verdict: Verdict
    name: str
    constants: Ends = ()  # none if too few values were held fixed


class Spread(Fact, frozen=True):
    """A constant that differs widely with a parameter, in which the claim is not uniform."""

    name: str
    constants: Ends


class NarrowSeries(Fact, frozen=True):
    """A warning, before anything is measured."""

    series: str
    step: Advice
    shows_gross_errors: bool = False
