"""The frames of a storyboard, each as a small picture of the graph."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from boundcheck.declaring.paper import Frame, Storyboard
from boundcheck.report.plots import marks, svg
from boundcheck.report.plots.svg import Picture

# In pixels: the most that the vertices' centres span, and the room around them.
_WIDTH, _HEIGHT, _MARGIN, _RADIUS = 160, 160, 11, 6
_NUMBERED = 1.5  # times as large, where a vertex holds the number of its colour
_CAPTION_WIDTH, _LINE = 320, 15


@dataclass(frozen=True)
class Strip:
    title: str
    note: str
    frames: list[Picture]  # the description of each is its caption
    beyond: bool

    def whole(self) -> Picture:
        """The frames below each other, with their captions, for a file of its own."""
        body, y = "", 8
        for frame in self.frames:
            lines = textwrap.wrap(frame.description, _CAPTION_WIDTH // 6)
            height = max(frame.height, _LINE * len(lines))
            top = y + (height - _LINE * len(lines)) / 2 + 11
            labels = (svg.label(frame.width + 20, top + _LINE * i, s) for i, s in enumerate(lines))
            body += f'<g transform="translate(8 {y + (height - frame.height) // 2})">'
            body += f"{frame.body}</g>{svg.words('ink', ''.join(labels), 'start')}"
            y += height + 6
        width = self.frames[0].width + 20 + _CAPTION_WIDTH
        return Picture("storyboard", self.note, width, y, body)


def draw(board: Storyboard) -> Strip:
    """Edges of later frames are dotted. A ring marks each change between frames of one graph."""
    coloured = any(frame.colours for frame in board.frames)
    places, width, height = _fitted(board, _NUMBERED if coloured else 1)
    radius = _RADIUS * (_NUMBERED if coloured else 1)
    pictures = []
    for index, frame in enumerate(board.frames):
        before = board.frames[max(index - 1, 0)]
        old, new = (_colours(one, len(places)) for one in (before, frame))
        changed = [z for z, a, b in zip(places, old, new, strict=True) if a != b]
        coming = {edge for later in board.frames[index:] for edge in later.edges} - {*frame.edges}
        body = (
            svg.strokes("soft", _edges(places, radius, sorted(coming), 'stroke-dasharray="1 3"'))
            + svg.strokes("ink", _edges(places, radius, frame.edges, 'stroke-width="1.3"'))
            + svg.strokes("alarm", _edges(places, radius, frame.marked, 'stroke-width="5"'))
            + _vertices(places, radius, frame)
            + svg.strokes("soft", _circles(changed * (before.edges == frame.edges), radius + 3.5))
        )
        pictures.append(Picture("frame", frame.caption, width, height, body))
    return Strip(board.title, board.note, pictures, board.beyond)


def _fitted(board: Storyboard, scale: float) -> tuple[list[complex], int, int]:
    """(the pixel of each vertex, the width, the height)."""
    unit = max(abs(z) for position in board.positions for z in position) or 1.0
    xs, ys = ([z / unit for z in axis] for axis in zip(*board.positions, strict=True))
    left, top = min(xs), max(ys)
    wide, tall = max(xs) - left, top - min(ys)
    zoom = scale / max(wide / _WIDTH, tall / _HEIGHT, 1e-15)
    margin = round(scale * _MARGIN)
    corner = complex(margin, margin)
    places = [corner + zoom * complex(x - left, top - y) for x, y in zip(xs, ys, strict=True)]
    return places, round(zoom * wide) + 2 * margin, round(zoom * tall) + 2 * margin


def _edges(
    places: list[complex], radius: float, edges: Iterable[tuple[int, int]], attributes: str
) -> str:
    lines = (svg.segment(places[u], places[v], radius) for u, v in edges)
    return svg.path("".join(lines), attributes)


def _colours(frame: Frame, count: int) -> Sequence[int]:
    return frame.colours or [vertex in frame.filled for vertex in range(count)]


def _vertices(places: list[complex], radius: float, frame: Frame) -> str:
    if not frame.colours:
        filled = _circles((places[v] for v in frame.filled), radius)
        return svg.words("c0", filled) + svg.strokes("c0", _circles(places, radius))
    return "".join(
        svg.words(marks.colour(colour), svg.circle(z, radius))
        + svg.words("paper", svg.label(z.real, z.imag + 4, str(colour)))
        for z, colour in zip(places, frame.colours, strict=True)
    )


def _circles(centres: Iterable[complex], radius: float) -> str:
    return "".join(svg.circle(centre, radius) for centre in centres)
