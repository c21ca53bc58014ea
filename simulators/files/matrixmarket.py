"""Matrix Market: each nonzero entry is an edge.

A square matrix is an adjacency matrix. In a rectangular one the rows and the columns are the two
sides. `scipy.io.mmread` is not used: it takes the index 2.7 for 2, and can crash the interpreter
on a last line that ends in a space.
"""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import counted, expected
from simulators.files.named import SQUARE_HINT, NamedGraph, simplified, two_sided
from simulators.files.statements import statements
from simulators.graphs.graph import check_size

_BANNER = re.compile(
    r"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+"
    r"(pattern|(?:unsigned-)?integer|real|double|complex)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)


def read(text: Text, *, two_mode: bool = False) -> NamedGraph:
    ends, entries = array("i"), 0
    with statements(text) as lines:
        if not (banner := _BANNER.match((line := next(lines)).lower())):
            raise expected("a banner like '%%MatrixMarket matrix coordinate real general'", line)
        layout, field, symmetry = banner.groups()
        lines = (line for line in lines if line[0] != "%")
        rows, columns, declared = _size(next(lines, ""), layout, symmetry)
        two_mode = two_mode or rows != columns
        check_size(rows + columns if two_mode else rows, declared)
        cells = _cells(rows, columns, symmetry) if layout == "array" else None
        for entries, line in enumerate(lines, 1):
            if entries > declared:
                raise ValueError(f"more entries than the {declared:,} declared")
            i, j, nonzero = _entry(line, field, next(cells) if cells else None)
            if not (0 < i <= rows and 0 < j <= columns):
                raise expected(f"a row from 1 to {rows:,} and a column from 1 to {columns:,}", line)
            if nonzero:
                ends.extend((i - 1, j - 1))
        if entries < declared:
            raise ValueError(f"the file ends after {entries:,} of {declared:,} declared entries")
    pairs = np.asarray(ends).reshape(-1, 2)
    notes = [] if field == "pattern" else ["ignored the values of nonzero entries"]
    if layout == "coordinate" and entries > len(pairs):
        notes.append(f"dropped {counted(entries - len(pairs), 'stored zero')}")
    if not two_mode:
        return simplified(pairs, range(1, rows + 1), notes, hint=SQUARE_HINT)
    if symmetry != "general":
        pairs = np.concatenate([pairs, pairs[pairs[:, 0] != pairs[:, 1], ::-1]])
    return two_sided(pairs, range(1, rows + 1), range(1, columns + 1), notes)


def _size(line: str, layout: str, symmetry: str) -> tuple[int, int, int]:
    fields, names = line.split(), ["ROWS", "COLUMNS", "ENTRIES"][: 2 if layout == "array" else 3]
    if len(fields) != len(names) or not all(map(str.isdecimal, fields)):
        raise expected(f"the size, as '{' '.join(names)}'", line)
    rows, columns = int(fields[0]), int(fields[1])
    if symmetry != "general" and rows != columns:
        raise ValueError(f"a {symmetry} matrix must be square, not {rows:,} by {columns:,}")
    if layout == "coordinate":
        return rows, columns, int(fields[2])
    if symmetry == "general":
        return rows, columns, rows * columns
    return rows, columns, rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2


def _cells(rows: int, columns: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """An array lists its columns in turn; with a symmetry, only their lower triangle."""
    for j in range(1, columns + 1):
        top = {"general": 1, "skew-symmetric": j + 1}.get(symmetry, j)
        yield from ((i, j) for i in range(top, rows + 1))


def _entry(line: str, field: str, cell: tuple[int, int] | None) -> tuple[int, int, bool]:
    fields = line.split()
    try:
        i, j = cell or (int(fields[0]), int(fields[1]))
        if field == "pattern":
            return i, j, True
        real, *imaginary = map(float, fields if cell else fields[2:])
        if len(imaginary) == (field == "complex"):
            return i, j, bool(real) or any(imaginary)
    except (ValueError, IndexError):
        pass
    value = {"pattern": "", "complex": "REAL IMAGINARY"}.get(field, "VALUE")
    raise expected(repr((value if cell else f"ROW COLUMN {value}").strip()), line)
