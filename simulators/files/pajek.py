"""Pajek: `*Vertices N`, or `N LEFT` if two-mode, then edges, lists of neighbours or a matrix.

`networkx.read_pajek` is not used: it fails on two-mode files, and merges vertices of one label.
"""

import itertools
import re
from array import array
from collections.abc import Iterator

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import at_line, expected, quoted
from boundcheck.tables.numerals import is_number
from simulators.files.named import NamedGraph, simplified
from simulators.files.numbering import told_apart
from simulators.files.statements import statements, vertex
from simulators.graphs.graph import check_size

_LABEL = re.compile(r'\s*\d+\s*(?:"([^"]*)"|(\S*))')
_OPEN_LABEL = re.compile(r'\s*\d+\s*"[^"]*$')
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(text: Text) -> Iterator[NamedGraph]:
    """One graph for each network of a project file."""
    try:
        yield from _networks(text)
    except ValueError as error:
        # A label that runs over the end of its line shows only in a later one.
        for number, line in text.lines():
            if str(error).startswith(f"line {number}:"):
                break
            if _OPEN_LABEL.match(line) and "expected vertices" in str(error):
                problem = f"the quote in {quoted(line.strip())} is not closed on its line"
                raise at_line(number, f"{problem}; write each label on one line") from error
        raise


def _networks(text: Text) -> Iterator[NamedGraph]:
    network, skipping = None, False
    with statements(text) as lines:
        for line in lines:
            fields = line.lower().split()
            skipping = fields[0] in _OTHER_DATA or (skipping and fields[0] != "*network")
            if skipping or fields[0] == "*network" or line[0] in "%#":
                continue
            if network and fields[0] != "*vertices":
                network.add(fields, line)
                continue
            if network:
                yield network.graph()
            network = _Network(line)
    if network:
        yield network.graph()


class _Network:
    def __init__(self, line: str) -> None:
        if not (size := re.match(r"\s*\*vertices\s+(\d+)(?:\s+(\d+))?", line, re.IGNORECASE)):
            raise expected("'*Vertices N'", line)
        self.n, self.left = int(size[1]), int(size[2] or 0)
        check_size(self.n, 0)
        if self.left > self.n:
            raise ValueError(f"one side cannot have {self.left:,} of {self.n:,} vertices")
        self.section, self.ends, self.labels = "*vertices", array("i"), [""] * self.n
        self.cells: Iterator[tuple[int, int]] = iter(())  # of a matrix, those still to come
        self.notes: set[str] = set()

    def add(self, fields: list[str], line: str) -> None:
        if fields[0][0] == "*":
            self._begin(fields[0], line)
        elif self.section == "*vertices":
            label = "".join(_LABEL.findall(line)[0]) if fields[0].isdecimal() else ""
            self.labels[vertex(fields[0], self.n, line)] = label
        elif self.section == "*matrix":
            for field in fields:
                cell = next(self.cells, None)
                if cell is None or not is_number(field):
                    raise expected(f"a matrix of {self.left or self.n:,} rows of numbers", line)
                if float(field.replace(",", ".")):
                    self.ends.extend(cell)
        else:
            is_list = self.section.endswith("list")
            u = vertex(fields[0], self.n, line)
            for field in fields[1:] if is_list else fields[1:2] or [""]:
                self.ends.extend((u, vertex(field, self.n, line)))
            if len(fields) > 2 and not is_list:
                self.notes.add("ignored weights and other edge data")

    def _begin(self, section: str, line: str) -> None:
        if not re.fullmatch(r"\*((arcs|edges)(list)?|matrix)", section):
            raise expected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix", line)
        self._check_matrix()
        self.section = section
        if section == "*matrix":
            self.cells = itertools.product(range(self.left or self.n), range(self.left, self.n))

    def _check_matrix(self) -> None:
        if cell := next(self.cells, None):
            raise ValueError(f"the matrix ends early, in its row {cell[0] + 1:,}")

    def graph(self) -> NamedGraph:
        self._check_matrix()
        return simplified(self.ends, told_apart(self.labels), self.notes, left=self.left or None)
