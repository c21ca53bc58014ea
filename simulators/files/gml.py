"""GML: the `node` and `edge` lists of each `graph`. A vertex's name is its label, or else its id.

`networkx.read_gml` is not used: it refuses repeated labels and edges and all text beyond ASCII,
and forgets the order of the edges, which the order `given` needs.
"""

import html
import re
from collections.abc import Iterator

from boundcheck.tables.decoding import Text
from boundcheck.tables.messages import at_line, expected
from simulators.files.named import Elements, NamedGraph

_GAP = r"(?:\s|#.*)*+"
_ITEM = re.compile(
    rf'{_GAP}(?:(\w[\w.-]*+){_GAP}(\[|"(?:\\"(?!\s|\])|[^"])*+"|[^\s\[\]"]+)|(\])|\Z)'
)


def read(text: Text) -> Iterator[NamedGraph]:
    source, position, graph = "".join(text.blocks()), 0, Elements()
    path: list[str] = []
    record: dict[str, str] = {}
    value = None
    try:
        while (item := _ITEM.match(source, position)) and item.lastindex:
            position, key, value = item.end(), (item[1] or "").lower(), item[2]
            if value == "[":
                path.append(key)
                record = {} if len(path) == 2 else record
            elif value and len(path) == 2:
                record[key] = html.unescape(value.strip('"'))
            elif value:
                if (path, key, value) == (["graph"], "directed", "1"):
                    graph.notes["ignored edge directions"] = None
            elif not path:
                raise ValueError("this ] closes nothing")
            elif (closed := path.pop()) in ("node", "edge") and path == ["graph"]:
                graph.add(closed, record)
                if closed == "edge" and len(record) > 2:
                    graph.notes["ignored weights and other edge data"] = None
            elif closed == "graph" and not path:
                yield graph.finished()
                graph = Elements()
        if item is None and value and "\n" in value:
            position -= len(value)
            raise ValueError("a quote is not closed on its line, and what follows cannot be read")
        if item is None:
            rest = source[position:].lstrip()
            position = len(source) - len(rest)
            raise expected("a key and its value", rest.partition("\n")[0])
        if path:
            raise ValueError(f"the file ends inside '{path[-1]} ['")
    except ValueError as error:
        raise at_line(source.count("\n", 0, position) + 1, error) from None
