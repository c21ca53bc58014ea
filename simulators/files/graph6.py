"""graph6 and sparse6: one graph a line, six bits to a character, vertices numbered from 0.

networkx's readers are not used: they build a dictionary for each declared vertex, gigabytes from a
line of nine characters, and accept characters outside the alphabet.
"""

import re
from collections.abc import Iterator

import numpy as np

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import expected
from simulators.files.named import NamedGraph, simplified
from simulators.files.statements import statements
from simulators.graphs.graph import check_size

MAX_LINE = 2**27
_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-}][?-~]{2}|[?-}])([?-~]*)")


def read(text: Text) -> Iterator[NamedGraph]:
    with statements(text, MAX_LINE) as lines:
        yield from (_graph(line) for line in lines if line not in (">>graph6<<", ">>sparse6<<"))


def resembles(line: str) -> bool:
    """The edge `a|b` is in the alphabet too, but seldom has the length that its size asks for."""
    n = ord(line[0]) - 63
    is_edge = re.fullmatch(r"\w+\|\w+", line) and len(line) != 1 + (n * (n - 1) // 2 + 5) // 6
    return bool(_LINE.fullmatch(line)) and not is_edge


def _graph(line: str) -> NamedGraph:
    if not (match := _LINE.fullmatch(line)):
        raise expected("graph6 or sparse6 (not digraph6 or incremental sparse6)", line)
    sparse, size, data = match.groups()
    n = 0
    for character in size[{1: 0, 4: 1, 8: 2}[len(size)] :]:
        n = 64 * n + ord(character) - 63
    check_size(n, 0)
    sextets = np.frombuffer(data.encode(), np.uint8) - 63
    return simplified((_sparse if sparse else _dense)(n, sextets), range(n))


def _bits(sextets: np.ndarray) -> np.ndarray:
    return np.unpackbits(sextets[:, None] << 2, axis=1, count=6)


def _dense(n: int, sextets: np.ndarray) -> np.ndarray:
    """Bit v(v − 1)/2 + u stands for the edge from u to v > u."""
    pairs = n * (n - 1) // 2
    if len(sextets) != (needed := (pairs + 5) // 6):
        raise ValueError(
            f"graph6 with {n:,} vertices has {needed:,} characters after the size, "
            f"not {len(sextets):,}"
        )
    check_size(n, int(np.bitwise_count(sextets).sum()))
    used = np.flatnonzero(sextets)
    row, bit = np.nonzero(_bits(sextets[used]))
    index = 6 * used[row] + bit
    index = index[index < pairs]
    v = ((1 + np.sqrt(1 + 8 * index)) // 2).astype(np.int64)
    return np.column_stack([index - v * (v - 1) // 2, v])


def _sparse(n: int, sextets: np.ndarray) -> np.ndarray:
    """A record (b, x) adds b to v; then it moves v up to x if x > v, or else is the edge (x, v)."""
    width = 1 + max(n - 1, 1).bit_length()
    count = 6 * len(sextets) // width
    check_size(n, max(count - n, 0))  # at most n records are moves
    records = _bits(sextets).ravel()[: count * width].reshape(count, width)
    x = np.zeros(count, np.int32)
    for column in records.T[1:]:
        x = 2 * x + column
    steps = np.cumsum(records[:, 0], dtype=np.int32)
    moves = np.maximum.accumulate(np.concatenate([np.zeros(1, np.int32), x - steps]))
    v = steps + moves[:-1]
    is_edge = (x <= v) & (v < n)  # the padding takes v past the last vertex
    return np.column_stack([x[is_edge], v[is_edge]])
