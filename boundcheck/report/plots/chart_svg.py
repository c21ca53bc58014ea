"""A chart as a picture: axes, marks and the entries of its legend."""

import math
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from boundcheck.magnitudes import Number
from boundcheck.report.plots import marks, svg
from boundcheck.report.plots.chart import XY, Chart, Trace
from boundcheck.report.plots.scales import Scale, drawable, fit
from boundcheck.report.plots.svg import Key, Picture
from boundcheck.report.text import shortened

_TOP, _RIGHT, _BOTTOM = 14, 14, 38
_CHARACTER = 6.4  # the width of one, roughly
_LINE = 13
_CENTRE = svg.KEY_WIDTH / 2, svg.KEY_HEIGHT / 2
_ACROSS = [(1.0, _CENTRE[1]), (svg.KEY_WIDTH - 1.0, _CENTRE[1])]


@dataclass(frozen=True)
class _Frame:
    chart: Chart
    x: Scale
    y: Scale
    left: float
    right: float
    bottom: float

    def across(self, share: float) -> float:
        return self.left + share * (self.right - self.left)

    def up(self, share: float) -> float:
        return self.bottom - share * (self.bottom - _TOP)

    def pixel(self, x: float, y: float) -> XY:
        return self.across(self.x.share(x)), self.up(self.y.share(y))

    def pixels(self, points: Iterable[XY]) -> list[XY]:
        return [self.pixel(x, y) for x, y in points if self.chart.shows(x, y)]


def plot(chart: Chart, width: int = 400, height: int = 250) -> Picture:
    xs = [x for s in chart.series for x in [*(x for x, _ in s.exact), *(i.x for i in s.sampled)]]
    x = fit([x for x in xs if drawable(x, log=chart.x.log)], log=chart.x.log)
    y = fit(_heights(chart), log=chart.y.log)
    title = textwrap.wrap(chart.y.label, (height - _BOTTOM) // 6, max_lines=2, placeholder="…")
    left = 15 + _LINE * len(title) + _CHARACTER * max([3, *(len(name) for _, name in y.ticks())])
    frame = _Frame(chart, x, y, left, width - _RIGHT, height - _BOTTOM)
    body = _axes(frame, title)
    if chart.band:
        low, high = (frame.up(y.share(end)) for end in chart.band)
        body += _shaded(frame.left, frame.right, high, low)
    body += "".join(_series(frame, index, series) for index, series in enumerate(chart.series))
    body += svg.strokes("ink", marks.dashed(frame.pixels(chart.guide)))
    if chart.ring and chart.shows(*chart.ring):
        body += svg.strokes("alarm", marks.ring(frame.pixel(*chart.ring)))
    description = f"{chart.y.label} against {chart.x.label}"
    return Picture(chart.name, description, width, height, body, _keys(chart))


def _heights(chart: Chart) -> list[Number]:
    """What the y axis must hold. One very wide interval may not flatten all the values."""
    points = [
        point for series in chart.series for point in series.values + series.guide + series.curve
    ]
    ys = [y for x, y in points + chart.guide if chart.shows(x, y)] + list(chart.y.includes)
    ys += [y for series in chart.series for y in series.limits if drawable(y, log=chart.y.log)]
    low, high = min(ys, default=0.0), max(ys, default=0.0)
    reach = max(high - low, 0.2 * abs(high)) / 2
    floor, ceiling = (low / 4, high * 4) if chart.y.log else (low - reach, high + reach)
    floor = max(floor, 0.0) if low >= 0 else floor
    for interval in (interval for series in chart.series for interval in series.sampled):
        ends = [end for end in (interval.low, interval.high) if chart.shows(interval.x, end)]
        centred = chart.shows(interval.x, interval.mean)
        ys += [end for end in ends if not centred or floor <= end <= ceiling]
    bands = (at for series in chart.series for at in series.regression)
    return ys + [end for at in bands for end in (at.low, at.high) if chart.shows(at.x, end)]


def _shaded(left: float, right: float, top: float, bottom: float) -> str:
    outline = f"M{svg.at(left, top)}H{right:.0f}V{bottom:.1f}H{left:.1f}z"
    return svg.group("soft", svg.path(outline), 'fill="currentColor" opacity=".16"')


def _axes(frame: _Frame, y_label: list[str]) -> str:
    left, right, bottom = frame.left, frame.right, frame.bottom
    columns = [(frame.across(share), name) for share, name in frame.x.ticks()]
    rows = [(frame.up(share), name) for share, name in frame.y.ticks()]
    grid = "".join(f"M{svg.at(x, _TOP)}V{bottom:.0f}" for x, _ in columns)
    grid += "".join(f"M{svg.at(left, y)}H{right:.0f}" for y, _ in rows)
    widest = _CHARACTER * max([0, *(len(name) for _, name in columns)])
    crowded = len(columns) > 1 and columns[1][0] - columns[0][0] < widest + 6
    below = [
        svg.label(min(x, right + _RIGHT - _CHARACTER * len(name) / 2), bottom + 15, name)
        for x, name in columns[:: 2 if crowded else 1]
    ]
    x_title = svg.label((left + right) / 2, bottom + 32, shortened(frame.chart.x.label, 48))
    lines = [svg.label(-(bottom + _TOP) / 2, _LINE * i, line) for i, line in enumerate(y_label, 1)]
    y_title = f'<g transform="rotate(-90)">{"".join(lines)}</g>'
    return (
        svg.strokes("rule", svg.path(grid))
        + svg.strokes("soft", svg.path(f"M{svg.at(left, _TOP)}V{bottom:.0f}H{right:.0f}"))
        + svg.words("soft", "".join(below))
        + svg.words("soft", "".join(svg.label(left - 5, y + 4, name) for y, name in rows), "end")
        + svg.words("ink", x_title + y_title)
    )


def _series(frame: _Frame, index: int, series: Trace) -> str:
    exact = frame.pixels(series.exact)
    means = frame.pixels((s.x, s.mean) for s in series.sampled if s.mean is not None)
    content = marks.line(frame.pixels(series.curve))
    if series.joined and exact:
        content += marks.line(exact, 'stroke-width=".7"' if series.regression else marks.PLAIN)
    if series.joined and len(means) > len(exact) and not (series.regression or series.curve):
        content += marks.line(means, 'stroke-width=".6"')
    sampled = svg.path(_whiskers(frame, series)) + marks.hollow(index, means)
    content += f'<g opacity=".4">{sampled}</g>' if exact and not series.joined else sampled
    content += marks.dots(index, exact) + marks.crosses(frame.pixels(series.outliers))
    content += marks.halos(frame.pixels(series.added))
    for height in (frame.up(frame.y.share(limit)) for limit in series.limits):
        content += marks.dotted([(frame.left, height), (frame.right, height)])
    colour = marks.colour(index)
    guide = marks.dashed(frame.pixels(series.guide))
    return (
        svg.strokes(_regression_colour(frame.chart, index), _regression(frame, series))
        + svg.strokes(colour, content)
        + svg.strokes(colour if frame.chart.tinted else "ink", guide)
        + svg.words(colour, _off_the_axis(frame, series))
    )


def _regression_colour(chart: Chart, index: int) -> str:
    return marks.colour(index if len(chart.series) > 1 else 1)


def _regression(frame: _Frame, series: Trace) -> str:
    shown = [at for at in series.regression if frame.chart.shows(at.x, at.mean)]
    ends = [(at.x, at.high) for at in shown] + [(at.x, at.low) for at in reversed(shown)]
    band = marks.band([frame.pixel(x, y) for x, y in ends])
    return band + marks.line(frame.pixels((at.x, at.mean) for at in shown))


def _whiskers(frame: _Frame, series: Trace) -> str:
    commands = ""
    for interval in series.sampled:
        if not drawable(interval.x, log=frame.x.log):
            continue
        (x, low), (_, high) = (frame.pixel(interval.x, y) for y in (interval.low, interval.high))
        if low - high > 2:
            commands += marks.whisker(x, low, high, closed=(low < frame.bottom, high > _TOP))
    return commands


def _off_the_axis(frame: _Frame, series: Trace) -> str:
    """∞ along the top, and along the bottom the zeros that a log axis has no place for."""
    signs = {}
    for x, y in series.values:
        if drawable(x, log=frame.x.log) and (y == math.inf or (y == 0 and frame.y.log)):
            place = round(frame.across(frame.x.share(x)))
            signs[place, _TOP - 1 if y else frame.bottom - 2] = "∞" if y else "0"
    return "".join(svg.label(x, y, sign) for (x, y), sign in signs.items())


def _keys(chart: Chart) -> list[Key]:
    alone = len(chart.series) == 1
    keys = [
        Key("" if alone else _sample(marks.colour(index), index, series), series.label)
        for index, series in enumerate(chart.series)
        if series.label
    ]
    colour = marks.colour(0) if alone else "soft"
    if exact := [series for series in chart.series if series.exact]:
        keys.append(Key(_sample(colour, 0, exact[0]), "exact value"))
    if sampled := [interval for series in chart.series for interval in series.sampled]:
        sample, name = marks.hollow(0, [_CENTRE]), "runs, with no confidence interval"
        if any(interval.low < interval.high < math.inf for interval in sampled):
            whisker = marks.whisker(_CENTRE[0], svg.KEY_HEIGHT - 1, 1, closed=(True, True))
            sample, name = svg.path(whisker) + sample, "runs: estimate and confidence interval"
        keys.append(Key(svg.strokes(colour, sample), name))
    if any(series.added for series in chart.series):
        keys.append(Key(svg.strokes(colour, marks.halos([_CENTRE])), "size added by --extend"))
    if regressed := [series for series in chart.series if series.regression]:
        band = marks.band([(1, 2), (svg.KEY_WIDTH - 1, 2), (svg.KEY_WIDTH - 1, 14), (1, 14)])
        sample = svg.strokes(
            _regression_colour(chart, 0) if alone else colour, band + marks.line(_ACROSS)
        )
        kind = "semi-log" if regressed[0].semilog else "log–log"
        keys.append(Key(sample, f"{kind} regression and its 95% confidence band"))
    if any(series.curve for series in chart.series):
        keys.append(Key(svg.strokes(colour, marks.line(_ACROSS)), "fitted curve"))
    if any(series.outliers for series in chart.series):
        keys.append(Key(svg.strokes(colour, marks.crosses([_CENTRE])), "outlier, not fitted"))
    if any(interval.high == math.inf != interval.low for interval in sampled):
        whisker = marks.whisker(_CENTRE[0], svg.KEY_HEIGHT - 1, 1, closed=(True, False))
        keys.append(Key(svg.strokes(colour, svg.path(whisker)), "only a lower limit"))
    if most := max((len(series.limits) for series in chart.series), default=0):
        single = "extrapolated limit" if chart.series[0].extrapolated else "limit"
        name = single if most == 1 else "lowest and highest limit"
        keys.append(Key(svg.strokes(colour, marks.dotted(_ACROSS)), name))
    if chart.guide or any(series.guide for series in chart.series):
        keys.append(Key(svg.strokes("ink", marks.dashed(_ACROSS)), chart.guide_label))
    if chart.band:
        keys.append(Key(_shaded(1, svg.KEY_WIDTH - 1, 3, svg.KEY_HEIGHT - 3), chart.band_label))
    if chart.ring and chart.shows(*chart.ring):
        keys.append(Key(svg.strokes("alarm", marks.ring(_CENTRE)), "smallest counterexample"))
    return keys


def _sample(colour: str, index: int, series: Trace) -> str:
    stroke = marks.line(_ACROSS) if series.joined else ""
    mark = marks.dots(index, [_CENTRE], 3.2) if series.exact else marks.hollow(index, [_CENTRE])
    return svg.strokes(colour, stroke + mark)
