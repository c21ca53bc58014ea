"""What a chart shows, in the units of the data."""

from dataclasses import dataclass, field

from boundcheck.magnitudes import Number
from boundcheck.report.plots.scales import drawable

XY = tuple[Number, Number]


@dataclass(frozen=True)
class Interval:
    """An estimate with its confidence interval. An end that is open is infinite."""

    x: Number
    mean: Number | None
    low: Number
    high: Number


@dataclass(frozen=True)
class Trace:
    label: str
    exact: list[XY] = field(default_factory=list)
    sampled: list[Interval] = field(default_factory=list)
    guide: list[XY] = field(default_factory=list)  # the bound
    regression: list[Interval] = field(default_factory=list)  # the line and its confidence band
    semilog: bool = False  # whether that is fitted against the size itself
    curve: list[XY] = field(default_factory=list)  # what `fit` fitted
    outliers: list[XY] = field(default_factory=list)
    added: list[XY] = field(default_factory=list)  # the values at sizes that --extend added
    joined: bool = True
    limits: tuple[float, ...] = ()  # the heights that it tends to, or swings between
    extrapolated: bool = False  # whether those are fitted, and not read from a formula

    @property
    def values(self) -> list[XY]:
        return self.exact + [(s.x, s.mean) for s in self.sampled if s.mean is not None]


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool
    includes: tuple[Number, ...] = ()


@dataclass(frozen=True)
class Chart:
    name: str  # the end of its file name
    x: Axis
    y: Axis
    series: list[Trace]
    guide: list[XY] = field(default_factory=list)  # one that all the series share
    guide_label: str = ""
    tinted: bool = False  # whether each series' guide takes its colour
    ring: XY | None = None  # the smallest counterexample
    band: tuple[float, float] | None = None  # the heights that a tolerance allows
    band_label: str = ""

    def shows(self, x: Number, y: Number | None) -> bool:
        return drawable(x, log=self.x.log) and drawable(y, log=self.y.log)
