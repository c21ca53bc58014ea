"""DIMACS and PACE: `c` comments, a line `p edge N M`, then `e U V` or `U V`, with vertices from 1."""

import re
from array import array

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import counted, expected
from simulators.files.named import NamedGraph, simplified
from simulators.files.statements import statements, vertex
from simulators.graphs.graph import check_size

PROBLEMS = "edges?|col|sp|tw|td|tdp|tww|cep|ds|vc"
_PARAMETERS = ("n", "d", "v", "x")  # vertex weights and geometry


def read(text: Text) -> NamedGraph:
    ends, skipped, weighted = array("i"), 0, False
    with statements(text) as lines:
        lines = (line for line in lines if line[0] not in "cC#%")
        n, declared = _problem(next(lines, ""))
        for line in lines:
            kind, *fields = line.lower().split()
            if kind in _PARAMETERS:
                skipped += 1
                continue
            if kind not in ("e", "a"):
                fields.insert(0, kind)
            if len(fields) < 2 or not (fields[0] + fields[1]).isdecimal():
                raise expected("'e U V' with two vertex numbers", line)
            ends.extend((vertex(fields[0], n, line), vertex(fields[1], n, line)))
            weighted |= len(fields) > 2
    notes, listed = ["ignored edge weights"] if weighted else [], len(ends) // 2
    if skipped:
        notes.append(f"ignored {counted(skipped, 'line')} of vertex weights or parameters")
    if listed != declared:  # published files count an edge once or twice as they please
        notes.append(f"the header declares {counted(declared, 'edge')}, but {listed:,} are listed")
    return simplified(ends, range(1, n + 1), notes)


def _problem(line: str) -> tuple[int, int]:
    match line.lower().split():
        case ["p", kind, n, m] if re.fullmatch(PROBLEMS, kind) and (n + m).isdecimal():
            size = int(n), int(m)
        case ["p", "ocr", left, right, m] if (left + right + m).isdecimal():
            size = int(left) + int(right), int(m)
        case _:
            raise expected("'p edge VERTICES EDGES'", line)
    check_size(*size)
    return size
