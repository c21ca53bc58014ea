"""Opens a source, tells its format, and hands it to that format's reader."""

import dataclasses
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from boundcheck.tables.decoding import decoded
from simulators.files import FORMATS, dimacs, edgelist, graph6, graphml, matrixmarket
from simulators.files.layout import Hints
from simulators.files.named import NamedGraph
from simulators.files.objects import from_family
from simulators.graphs import families

_SIGNATURES = {
    "graphml": r"\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)",
    "mtx": r"^[ \t]*%+ *MatrixMarket",
    "dimacs": r"^[ \t]*p[ \t]+(edges?|col|sp|cnf|tw)[ \t]+\S+[ \t]+\S",
    "graph6": r"\A\s*>>(graph|sparse)6<<",
    "GML": r"^[ \t]*graph\s*\[",
    "Pajek": r"^\*vertices[ \t]+\d",
    "DOT": r"^[ \t]*(strict +)?(di)?graph\b[^\n{]{0,80}\{[^'}]",
    "JSON": r"\A\s*(\{\s*\"|\[\s*[\[{])",
}
_SUFFIXES = {
    ".col": "dimacs", ".dimacs": "dimacs", ".clq": "dimacs", ".mtx": "mtx", ".graphml": "graphml",
    ".g6": "graph6", ".s6": "graph6", ".graph6": "graph6", ".sparse6": "graph6",
}  # fmt: skip


def read(
    source: str | os.PathLike[str] | IO[bytes], *, format: str | None = None,
    encoding: str | None = None, two_mode: bool = False, delimiter: str | None = None,
    header: bool | None = None, columns: tuple[str, str] | None = None, comments: bool = True,
) -> Iterator[NamedGraph]:  # fmt: skip
    """The graphs in a file, an open binary file, or a family like `path:1000`.

    The options are those of the `graph` command; what is left out is told from the content.
    """
    if format not in (None, *FORMATS):
        raise ValueError(f"unknown format {format!r}; use one of {', '.join(FORMATS)}")
    hints = Hints(delimiter, header, columns, comments)
    if isinstance(source, str) and _is_family(source):
        if format or encoding or two_mode or hints != Hints():
            raise ValueError("the options for reading a file do not apply to a family")
        yield from_family(source)
        return
    with ExitStack() as stack:
        name = ""
        if isinstance(source, str | os.PathLike):
            name, source = Path(source).name, stack.enter_context(Path(source).open("rb"))
        text = stack.enter_context(decoded(source, encoding))
        head = next((block for block in text.blocks() if not block.isspace()), None)
        if head is None:
            raise ValueError("the input is empty")
        format = format or _format(head[: 2**17], name)
        if format != "edges" and hints != Hints():
            raise ValueError(f"the options for edge lists do not apply to the format {format}")
        if two_mode and format not in ("edges", "mtx"):
            raise ValueError(f"--two-mode is for edge lists and matrices, not the format {format}")
        graphs: Iterable[NamedGraph]
        if format == "edges":
            graphs = [edgelist.read(text, hints, two_mode=two_mode)]
        elif format == "mtx":
            graphs = [matrixmarket.read(text, two_mode=two_mode)]
        elif format == "dimacs":
            graphs = [dimacs.read(text)]
        else:
            graphs = graphml.read(text) if format == "graphml" else graph6.read(text)
        named = None
        for named in graphs:
            yield dataclasses.replace(named, notes=text.notes + named.notes)
        if named is None:
            raise ValueError("the input holds no graph")


def _is_family(source: str) -> bool:
    """A file of the same name comes first."""
    shaped = source in families.FAMILIES or re.fullmatch(r"[\w-]{2,}:[^/\\]*", source)
    return bool(shaped) and not Path(source).exists()


def _format(head: str, name: str) -> str:
    for format, signature in _SIGNATURES.items():
        if re.search(signature, head, re.IGNORECASE | re.MULTILINE):
            if format not in FORMATS:
                raise ValueError(
                    f"this looks like {format}, which is not read; convert it to GraphML or an "
                    "edge list, or give --format edges if it is one"
                )
            return format
    if suffixed := _SUFFIXES.get(Path(name.lower().removesuffix(".gz")).suffix):
        return suffixed
    lines = [line.strip() for line in head.split("\n")[:100] if line.strip()]
    if all(re.match(r"c\b|p |e +\d+ +\d+$", line) for line in lines) and re.search(
        r"^e +\d+ +\d+", head, re.MULTILINE
    ):
        return "dimacs"
    if all(map(graph6.resembles, lines[:3])):
        return "graph6"
    return "edges"
