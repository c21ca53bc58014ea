"""GraphML: the `node` and `edge` elements, streamed. A vertex's name is its id.

`networkx.read_graphml` is not used: it expands entities, holds the whole document in memory, and
forgets the order of the edges, which the order `given` needs.
"""

from collections.abc import Iterator
from xml.parsers import expat

from boundcheck.tables.decoding import BLOCK, Text
from boundcheck.tables.messages import at_line, quoted
from simulators.files.named import Elements, NamedGraph
from simulators.graphs.graph import check_size

MAX_DEPTH = 200
MAX_TAG = 16 * BLOCK


def read(text: Text) -> Iterator[NamedGraph]:
    """One graph for each outermost `graph` element; nested graphs are flattened into it."""
    document, parser, fed = _Document(), expat.ParserCreate("utf-8"), 0
    parser.StartElementHandler, parser.EndElementHandler = document.start, document.end
    parser.EntityDeclHandler = _refuse_entity
    blank = None  # lines before the XML declaration, where expat allows none
    try:
        for block in text.blocks():
            if blank is None:
                blank = block.count("\n", 0, len(block) - len(block.lstrip()))
                block = block.lstrip()
            parser.Parse(data := block.encode(), False)
            fed += len(data)
            if fed - parser.CurrentByteIndex > MAX_TAG:
                raise ValueError(f"a tag or comment is past the limit of {MAX_TAG:,} bytes")
            yield from document.take()
        parser.Parse(b"", True)
    except (expat.ExpatError, ValueError) as error:
        problem = str(error)
        if isinstance(error, expat.ExpatError):
            problem = f"malformed XML: {expat.ErrorString(error.code)}"
        raise at_line(parser.CurrentLineNumber + (blank or 0), problem) from None
    yield from document.take()


def _refuse_entity(name: str, *_: object) -> None:
    raise ValueError(f"the entity {quoted(name)} is refused, as entities can expand without limit")


class _Document:
    def __init__(self) -> None:
        self.path: list[str] = []
        self.finished: list[NamedGraph] = []
        self.graph = Elements()

    def take(self) -> list[NamedGraph]:
        finished, self.finished = self.finished, []
        return finished

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, parent = tag.rpartition(":")[2], self.path[-1] if self.path else None
        if parent is None and tag != "graphml":
            raise ValueError(f"this XML is not GraphML: its root is {quoted(tag)}")
        if parent in ("data", "key"):  # anything may stand inside these
            tag = parent
        self.path.append(tag)
        if len(self.path) > MAX_DEPTH:
            raise ValueError(f"elements are nested past the limit of {MAX_DEPTH} levels")
        if tag == "graph":
            sizes = (attributes.get(key, "") for key in ("parse.nodes", "parse.edges"))
            check_size(*(int(size) if size.isdecimal() else 0 for size in sizes))
            if parent != "graphml":
                self.graph.notes["flattened nested graphs"] = None
        elif tag in ("node", "edge") and parent != "graph":
            raise ValueError(f"<{tag}> must stand directly inside <graph>")
        elif tag in ("node", "edge"):
            self.graph.add(tag, attributes | {"label": ""})
        elif tag == "hyperedge":
            raise ValueError("a hyperedge cannot be read as an edge")
        elif tag == "data" and parent == "edge":
            self.graph.notes["ignored weights and other edge data"] = None
        if attributes.get("edgedefault") == "directed" or attributes.get("directed") == "true":
            self.graph.notes["ignored edge directions"] = None

    def end(self, _: str) -> None:
        if self.path.pop() == "graph" and len(self.path) == 1:
            self.finished.append(self.graph.finished())
            self.graph = Elements()
