"""The graph of a witness, drawn with its edges numbered in insertion order."""

import statistics
from typing import Any

from boundcheck.report.plots import svg
from boundcheck.report.plots.svg import Picture
from boundcheck.report.text import counted, shortened
from boundcheck.results import Witness

Edge = tuple[str, str]

MOST_VERTICES, MOST_EDGES = 150, 1500
_MOST_LABELLED = 24
# In pixels: the most for the drawing and for its shortest edge, and the least for its caption.
_WIDTH, _HEIGHT, _EDGE, _LEAST_WIDTH, _MARGIN = 380, 240, 64, 180, 18


def edges(witness: Witness) -> list[Edge]:
    """Empty unless the parameter `edges` is a list of pairs of numbers or names."""
    pairs = witness.params.get("edges")
    if not isinstance(pairs, list | tuple) or not all(map(_is_pair, pairs)):
        return []
    return [(str(u), str(v)) for u, v in pairs]


def _is_pair(pair: Any) -> bool:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        return False
    return all(isinstance(end, int | float | str) for end in pair)


def draw(name: str, pairs: list[Edge]) -> Picture | None:
    """None for a graph too large to be read. Labels are left out where they have no room."""
    vertices = {end for pair in pairs for end in pair}
    if not pairs or len(vertices) > MOST_VERTICES or len(pairs) > MOST_EDGES:
        return None
    place, width, height = _fitted(pairs)
    length = statistics.median(abs(place[u] - place[v]) for u, v in pairs)
    named = length >= 36 and len(vertices) <= _MOST_LABELLED
    numbered = length >= 18 and len(pairs) <= _MOST_LABELLED
    radius = 9 if named else 3
    lines, numbers = "", ""
    for order, (u, v) in enumerate(pairs, start=1):
        along = (place[v] - place[u]) / (abs(place[v] - place[u]) or 1)
        start, end = place[u] + radius * along, place[v] - radius * along
        lines += svg.segment(place[u], place[v], radius)
        # Off the middle, where the edges of a symmetric graph cross.
        beside = start + 0.58 * (end - start) - 9j * along
        numbers += svg.label(beside.real, beside.imag + 4, str(order))
    circles = "".join(svg.circle(z, radius) for z in place.values())
    body = svg.strokes("soft", svg.path(lines))
    if named:
        names = "".join(svg.label(z.real, z.imag + 4, shortened(v, 3)) for v, z in place.items())
        body += svg.strokes("ink", circles) + svg.words("ink", names)
    else:
        body += svg.words("ink", circles)
    description = f"{counted(len(vertices), 'vertex', 'vertices')}, {counted(len(pairs), 'edge')}"
    if numbered:
        body += svg.words("c1", numbers)
        description += " numbered in insertion order"
    return Picture(name, description, width, height, body)


def _fitted(pairs: list[Edge]) -> tuple[dict[str, complex], int, int]:
    """(the pixel of each vertex, the width, the height)."""
    from boundcheck.report.plots import vertex_layout  # slow to import, and seldom needed

    place = vertex_layout.place(pairs)
    xs, ys = [z.real for z in place.values()], [z.imag for z in place.values()]
    wide, tall = max(xs) - min(xs), max(ys) - min(ys)
    shortest = min((abs(place[u] - place[v]) for u, v in pairs if u != v), default=0)
    dense = len(pairs) > vertex_layout.DENSE * len(place)
    limits = [(_WIDTH, wide), (_HEIGHT, tall), (_EDGE * (3 if dense else 1), shortest)]
    zoom = min(room / max(extent, 1e-9) for room, extent in limits)
    width, height = (
        max(round(zoom * wide), _LEAST_WIDTH) + 2 * _MARGIN,
        round(zoom * tall) + 2 * _MARGIN,
    )
    centre = complex(min(xs) + wide / 2, min(ys) + tall / 2)
    pixels = {
        vertex: (z - centre) * zoom + complex(width, height) / 2 for vertex, z in place.items()
    }
    return pixels, width, height
