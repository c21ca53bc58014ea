"""Formats that give a vertex's neighbours on one line: adjacency lists, SIF and METIS."""

import itertools
import re
from array import array

import numpy as np

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import at_line, expected
from boundcheck.tables.rows import SPACE
from simulators.files.named import NamedGraph, simplified
from simulators.files.numbering import Numbering, ascending
from simulators.files.sheet import Sheet
from simulators.graphs.graph import check_size

_METIS = re.compile(r"\s*(\d{1,18})\s+(\d{1,18})(?:\s+([01]{1,3})(?:\s+(\d))?)?\s*")


def read(sheet: Sheet, *, sif: bool) -> NamedGraph:
    """A vertex, perhaps `:` or `->`, then its neighbours. SIF has the kind of edge between."""
    ends, number = array("i"), Numbering()
    for line, (first, *others) in itertools.islice(
        sheet.rows(), int(bool(sheet.hints.header)), None
    ):
        if sif and len(others) == 1:
            raise at_line(line, "SIF has the kind of edge between two vertices; try --format edges")
        if not sif:
            first, *neighbour = re.split(r"\s*(?::|->)(?:\s+|$)", first, maxsplit=1)
            others = neighbour + [name for name in others if name not in (":", "->")]
            if sheet.delimiter == SPACE and not sheet.hints.delimiter:  # few lines have a comma
                others = [part for name in others for part in re.split(r",(?![^()]*\))", name)]
        u = number[first]
        for name in filter(None, others[1:] if sif else others):
            ends.extend((u, number[name]))
    return simplified(*ascending(np.asarray(ends), list(number)))


def read_metis(text: Text) -> NamedGraph:
    """`N M`, perhaps with flags for weights; then line v lists the neighbours of vertex v."""
    lines = ((number, line) for number, line in text.lines() if not line.startswith("%"))
    number, line = next(lines, (1, ""))
    if not (size := _METIS.fullmatch(line)):
        raise at_line(number, expected("'VERTICES EDGES', as METIS has it", line))
    n, m, flags = int(size[1]), int(size[2]), (size[3] or "").zfill(3)
    check_size(n, m)
    start, step = int(flags[0]) + int(flags[1]) * int(size[4] or 1), 1 + int(flags[2])
    ends, v = array("i"), 0
    unanswered: set[tuple[int, int]] = set()
    for v, (number, line) in enumerate(lines, 1):
        for field in line.split()[start::step]:
            u = int(field) if field.isdecimal() else 0
            if v > n or not 0 < u <= n or u == v or (u < v and (u, v) not in unanswered):
                raise at_line(number, expected(f"vertices to {n:,} that list {v:,} in turn", line))
            if u < v:
                unanswered.remove((u, v))
            else:
                unanswered.add((v, u))
                ends.extend((v - 1, u - 1))
    if unanswered or len(ends) != 2 * m or v < n - 1:
        raise ValueError(f"expected {n:,} lines that list {m:,} edges, each from both its ends")
    return simplified(ends, range(1, n + 1), ["ignored weights"] if "1" in flags else [])
