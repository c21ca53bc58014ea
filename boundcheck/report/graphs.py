"""The graph of a witness, drawn with its edges numbered in insertion order."""

from typing import Any

from boundcheck.report import svg
from boundcheck.report.chart import XY
from boundcheck.report.svg import Picture
from boundcheck.report.text import counted, shortened
from boundcheck.results import Witness

Edge = tuple[str, str]

MOST_VERTICES, MOST_EDGES = 150, 1500
_MOST_LABELLED = 20  # edges; with more, the numbers would cover each other
_WIDTH, _HEIGHT, _MARGIN = 400, 250, 20
_LONGEST_EDGE = 90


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
    """None for a graph too large to be read."""
    vertices = list(dict.fromkeys(end for pair in pairs for end in pair))
    if not pairs or len(vertices) > MOST_VERTICES or len(pairs) > MOST_EDGES:
        return None
    place, height = _layout(pairs)
    labelled = len(pairs) <= _MOST_LABELLED
    radius = 9 if labelled else 3
    lines, numbers = "", ""
    for order, (u, v) in enumerate(pairs, start=1):
        start, end = complex(*place[u]), complex(*place[v])
        along = (end - start) / (abs(end - start) or 1)
        start, end = start + radius * along, end - radius * along
        lines += f"M{svg.at(start.real, start.imag)}L{svg.at(end.real, end.imag)}"
        # Off the middle, where the edges of a symmetric graph cross.
        beside = start + 0.42 * (end - start) - 8j * along
        numbers += svg.label(beside.real, beside.imag + 4, str(order))
    circles = "".join(
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}"/>' for x, y in place.values()
    )
    body = svg.strokes("soft", svg.path(lines))
    description = (
        f"{counted(len(vertices), 'vertex', 'vertices')} and {counted(len(pairs), 'edge')}"
    )
    if labelled:
        names = "".join(svg.label(x, y + 4, shortened(v, 3)) for v, (x, y) in place.items())
        body += svg.strokes("ink", circles) + svg.words("ink", names) + svg.words("c1", numbers)
        description += ", numbered in insertion order"
    else:
        body += svg.words("c0", circles)
    return Picture(name, description, _WIDTH, height, body)


def _layout(pairs: list[Edge]) -> tuple[dict[str, XY], int]:
    """(the pixel of each vertex, the height used). No step is random."""
    import networkx as nx
    import numpy as np

    graph = nx.Graph(pairs)
    if len(pairs) > 1.7 * len(graph) and nx.is_connected(graph) and nx.is_bipartite(graph):
        # A spring layout would put vertices with the same neighbours on top of each other.
        side = nx.bipartite.color(graph)
        sides = [[vertex for vertex in graph if side[vertex] == row] for row in (0, 1)]
        rows = {v: ((i + 0.5) / len(s), 0.4 * side[v]) for s in sides for i, v in enumerate(s)}
        xy = np.array([rows[vertex] for vertex in graph])
    else:
        distance = dict(nx.shortest_path_length(graph))
        apart = 1 + max(max(row.values()) for row in distance.values())
        distance = {u: {v: distance[u].get(v, apart) for v in graph} for u in graph}
        xy = np.array(list(nx.kamada_kawai_layout(graph, dist=distance).values()))
        # Turn the long direction of the drawing to the horizontal.
        x, y = (xy - xy.mean(axis=0)).T
        turned = (x + 1j * y) * np.exp(-0.5j * np.angle(np.sum((x + 1j * y) ** 2)))
        xy = np.column_stack([turned.real, turned.imag])
    xy -= (xy.min(axis=0) + xy.max(axis=0)) / 2
    extent = np.maximum(np.ptp(xy, axis=0), 1e-9)
    room = np.array([_WIDTH, _HEIGHT]) - 2 * _MARGIN
    zoom = min(*(room / extent), _LONGEST_EDGE * (len(graph) - 1) / extent[0])
    height = round(zoom * extent[1]) + 2 * _MARGIN
    pixels = xy * zoom + [_WIDTH / 2, height / 2]
    return {vertex: (x, y) for vertex, (x, y) in zip(graph, pixels.tolist(), strict=True)}, height
