"""A chart of the report on matplotlib's axes. Size, font and colours are the user's."""

import math
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib import markers

from boundcheck import magnitudes
from boundcheck.magnitudes import Number
from boundcheck.report.plots.chart import XY, Chart, Trace
from boundcheck.report.plots.scales import drawable

_MARKERS = "os^DvP"
_LEGEND_WIDTH = 32  # characters
_AS_TEXT = {"parse_math": False, "usetex": False}  # labels are users' words, in Unicode


@dataclass(frozen=True)
class _Placing:
    """Along one axis. Where numbers pass the range of a float, their powers of ten are drawn."""

    log: bool
    powers: bool

    @classmethod
    def on(cls, values: Iterable[Number], log: bool) -> "_Placing":
        shown = (value for value in values if drawable(value, log=log))
        return cls(log, log and not all(1e-150 < value < 1e150 for value in shown))

    def __call__(self, value: Number) -> float:
        if not drawable(value, log=self.log):
            return math.nan
        return magnitudes.log(value) / math.log(10) if self.powers else float(value)


def draw(chart: Chart, ax: Any = None) -> Any:
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    points = [*chart.guide, *(p for s in chart.series for p in s.values + s.guide + s.curve)]
    x = _Placing.on((x for x, _ in points), chart.x.log)
    y = _Placing.on((y for _, y in points), chart.y.log)
    pen, ink = _Pen(ax, x, y), mpl.rcParams["text.color"]
    for index, series in enumerate(chart.series):
        colour = pen.series(series, _MARKERS[index % len(_MARKERS)])
        pen.line(series.guide, chart.guide_label, color=colour if chart.tinted else ink, ls="--")
    pen.line(chart.guide, chart.guide_label, color=ink, ls="--")
    if chart.band:
        ax.axhspan(*map(y, chart.band), color=ink, alpha=0.1, lw=0, label=chart.band_label)
    ring = [chart.ring] if chart.ring else []
    pen.marks(ring, "smallest counterexample", "o", "red", scale=2.2)
    for axis, scale, place in ((ax.xaxis, ax.set_xscale, x), (ax.yaxis, ax.set_yscale, y)):
        scale("log" if place.log and not place.powers else "linear")
        if place.powers:
            axis.get_major_locator().set_params(integer=True)
            axis.set_major_formatter(lambda power, _: f"$10^{{{power:.0f}}}$")
    ax.update_datalim([(1, y(height)) for height in chart.y.includes], updatex=False)
    ax.autoscale_view()
    ax.set_xlabel(chart.x.label, **_AS_TEXT)
    ax.set_ylabel(chart.y.label, **_AS_TEXT)
    _legend(ax)
    return ax


def _legend(ax: Any) -> None:
    """Of all that is on the axes, with each label once."""
    entries: dict[str, Any] = {}
    for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
        entries.setdefault(
            textwrap.fill(label, _LEGEND_WIDTH, max_lines=3, placeholder="…"), handle
        )
    if entries:
        legend = ax.legend(entries.values(), entries.keys())
        legend.set_in_layout(False)
        for text in legend.get_texts():
            text.set(**_AS_TEXT)


@dataclass(frozen=True)
class _Pen:
    ax: Any
    x: _Placing
    y: _Placing

    def line(self, points: list[XY], label: str = "", **style: Any) -> None:
        if points:
            xs, ys = [self.x(x) for x, _ in points], [self.y(y) for _, y in points]
            # matplotlib hides a label that starts with an underscore.
            label = f" {label}" if label.startswith("_") else label
            self.ax.plot(
                xs, ys, label=label, **({"marker": "_"} if len(points) == 1 else {}) | style
            )

    def marks(
        self, points: list[XY], label: str, marker: Any, colour: Any, scale: float = 1
    ) -> None:
        size = scale * mpl.rcParams["lines.markersize"]
        self.line(points, label, marker=marker, color=colour, ls="", fillstyle="none", ms=size)

    def series(self, series: Trace, marker: str) -> Any:
        """Returns its colour, the next of the axes' cycle."""
        (probe,) = self.ax.plot([], [])
        probe.remove()
        colour = probe.get_color()
        name = f"{series.label}: " if series.label else ""
        size, joined = 0.6 * mpl.rcParams["lines.markersize"], "-" if series.joined else ""
        self.line(series.exact, f"{name}exact", color=colour, marker=marker, ms=size, ls=joined)
        means = [(one.x, one.mean) for one in series.sampled if one.mean is not None]
        self.marks(means, "runs" if series.exact else f"{name}runs", marker, colour)
        self._intervals(series, colour)
        self.line(series.curve, "fitted curve", color=colour)
        self.marks(series.outliers, "outlier, not fitted", "x", colour, scale=2)
        self.marks(series.added, "size added by --extend", "s", colour, scale=2)
        if band := series.regression:
            kind = "semi-log" if series.semilog else "log–log"
            self.line([(at.x, at.mean) for at in band], f"{kind} regression", color=colour, ls="-.")
            ends = [self.y(at.low) for at in band], [self.y(at.high) for at in band]
            self.ax.fill_between(
                [self.x(at.x) for at in band], *ends, color=colour, alpha=0.2, lw=0
            )
        for limit in series.limits:
            name = "extrapolated limit" if series.extrapolated else "limit"
            self.ax.axhline(self.y(limit), color=colour, ls=":", label=name)
        for x, y in series.values:
            if y == math.inf or (y == 0 and self.y.log):  # the axis has no place for them
                sign, height, side = ("∞", 1, "top") if y else ("0", 0, "bottom")
                edge = self.ax.get_xaxis_transform()
                self.ax.update_datalim([(self.x(x), 1)], updatey=False)
                style = {"color": colour, "ha": "center", "va": side} | _AS_TEXT
                self.ax.text(self.x(x), height, sign, transform=edge, **style)
        return colour

    def _intervals(self, series: Trace, colour: Any) -> None:
        """An end that the axis has no place for is an arrowhead, at the estimate or the other end."""
        bars, upwards, downwards = [], [], []
        for one in series.sampled:
            known = [y for y in (one.low, one.mean, one.high) if not math.isnan(self.y(y))]
            if known and one.low < one.high:
                bars.append((self.x(one.x), self.y(known[0]), self.y(known[-1])))
                upwards += [(one.x, known[-1])] * math.isnan(self.y(one.high))
                downwards += [(one.x, known[0])] * math.isnan(self.y(one.low))
        if bars:
            self.ax.vlines(*zip(*bars, strict=True), color=colour)
        self.marks(upwards, "only a lower limit", markers.CARETUPBASE, colour)
        self.marks(downwards, "only an upper limit", markers.CARETDOWNBASE, colour)
