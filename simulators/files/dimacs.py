"""DIMACS and PACE: `c` comments, a line `p edge N M`, then `e U V` or `U V`, with vertices from 1."""

import re
from array import array

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import at_line, counted, expected
from simulators.files.named import NamedGraph, simplified
from simulators.graphs.graph import check_size

PROBLEMS = "edges?|col|sp|tw|td|tdp|tww|cep|ds|vc"
_PARAMETERS = ("n", "d", "v", "x")  # vertex weights and geometry


def read(text: Text) -> NamedGraph:
    ends, n, declared, skipped, weighted = array("i"), None, 0, 0, False
    for number, line in text.lines():
        fields = line.split()
        kind = fields[0].lower() if fields else "c"
        if kind.isdecimal():
            kind, fields = "e", ["e", *fields]
        try:
            if kind in ("e", "a") and n is not None:
                if len(fields) < 3 or not (fields[1].isdecimal() and fields[2].isdecimal()):
                    raise expected("'e U V' with two vertex numbers", line)
                u, v = int(fields[1]), int(fields[2])
                if not (0 < u <= n and 0 < v <= n):
                    raise expected(f"vertices from 1 to {n:,}", line)
                ends.extend((u - 1, v - 1))
                weighted |= len(fields) > 3
            elif kind[0] in "c#%":
                continue
            elif n is None:
                n, declared = _problem(line)
            elif kind in _PARAMETERS:
                skipped += 1
            else:
                raise expected("'e U V'", line)
        except ValueError as error:
            raise at_line(number, error) from None
    if n is None:
        raise ValueError("a DIMACS file needs a line 'p edge VERTICES EDGES'")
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
