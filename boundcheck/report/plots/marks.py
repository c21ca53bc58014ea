"""The marks of a chart, in pixels. Each series has its own shape as well as its own colour."""

import functools
import re
from collections.abc import Iterable, Sequence

from boundcheck.report.plots.chart import XY
from boundcheck.report.plots.svg import SERIES, at, path

PLAIN = 'stroke-width="1.6"'
# A start relative to the centre, then the outline; at radius 1.
_SHAPES = (
    "m{-1} 0a{1} {1} 0 1 0 {2} 0a{1} {1} 0 1 0 {-2} 0",
    "m{-.9} {-.9}h{1.8}v{1.8}h{-1.8}z",
    "m0 {-1.2}l{1.1} {2}h{-2.2}z",
    "m0 {-1.25}l{1.25} {1.25} {-1.25} {1.25} {-1.25} {-1.25}z",
    "m0 {1.2}l{1.1} {-2}h{-2.2}z",
    "m{-1} {-1}h{2}l{-2} {2}h{2}z",
)


def colour(index: int) -> str:
    return f"c{index % len(SERIES)}"


def line(points: Sequence[XY], attributes: str = PLAIN) -> str:
    return path("M" + " ".join(at(*p) for p in points), attributes) if len(points) > 1 else ""


def band(outline: Sequence[XY]) -> str:
    return line(outline, 'fill="currentColor" stroke="none" opacity=".22"')


def crosses(points: Iterable[XY]) -> str:
    return path("".join(f"M{at(x - 6, y - 6)}l12 12m0-12l-12 12" for x, y in points))


def halos(points: Iterable[XY]) -> str:
    return path(_stamped(0, 7, points), 'fill="currentColor" stroke="none" opacity=".18"')


def dashed(points: Sequence[XY]) -> str:
    if len(set(points)) == 1:
        points = [(points[0][0] + shift, points[0][1]) for shift in (-12, 12)]
    return line(points, 'stroke-dasharray="5 4" stroke-width="1.1"')


def dotted(points: Sequence[XY]) -> str:
    return line(points, 'stroke-dasharray="1 3" stroke-width="1.3"')


def dots(index: int, points: Iterable[XY], radius: float = 2.3) -> str:
    return path(_stamped(index, radius, points), 'fill="currentColor" stroke="none"')


def hollow(index: int, points: Iterable[XY]) -> str:
    return path(_stamped(index, 4, points), 'stroke-width="1.1"')


def ring(point: XY) -> str:
    return path(_stamped(0, 7, [point]), 'stroke-width="1.8"')


def whisker(x: float, low: float, high: float, *, closed: tuple[bool, bool]) -> str:
    """Path commands. An end without a cap runs off the axis."""
    caps = [f"M{at(x - 2.5, y)}h5" for y, cap in zip((low, high), closed, strict=True) if cap]
    return f"M{at(x, low)}V{high:.1f}{''.join(caps)}"


def _stamped(index: int, radius: float, points: Iterable[XY]) -> str:
    outline = _outline((index + index // len(SERIES)) % len(_SHAPES), radius)
    return "".join(f"M{place}{outline}" for place in dict.fromkeys(at(*p) for p in points))


@functools.cache
def _outline(shape: int, radius: float) -> str:
    return re.sub(r"{(.*?)}", lambda size: f"{float(size[1]) * radius:.2g}", _SHAPES[shape])
