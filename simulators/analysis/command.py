"""The `graph` command. Slow imports stand where they are used, to keep --help quick."""

import functools
import io
import itertools
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from boundcheck.commands.ownership import require_ours
from simulators.algorithms import ALGORITHMS
from simulators.files import FORMATS
from simulators.option_names import ENGINES, ORDERS

if TYPE_CHECKING:
    from simulators.files.named import NamedGraph

_READING = ("format", "encoding", "two_mode", "delimiter", "header", "columns", "comments")
_COLOURING = rb"vertex,colour(,side)?\r\n"  # how a file that --colouring wrote begins


class GraphError(click.ClickException):
    exit_code = 2


def _two_columns(
    _: click.Context, __: click.Parameter, value: str | None
) -> tuple[str, ...] | None:
    if value is None:
        return None
    columns = tuple(column.strip() for column in value.split(","))
    if len(columns) != 2 or not all(columns):
        raise click.BadParameter("give two positions or headings, like 2,3 or user,item")
    return columns


@click.command(short_help="Runtimes of the algorithms on your own graph.")
@click.argument("source")
@click.option("--order", type=click.Choice(ORDERS), help="Insertion order.  [default: bfs and dfs]")
@click.option(
    "--algorithm", type=click.Choice(list(ALGORITHMS)), help="[default: the paper's four]"
)
@click.option(
    "--lambda",
    "lam",
    type=click.IntRange(1),
    metavar="L",
    help="Offspring or islands.  [default: λ* offspring, 3 islands]",
)
@click.option(
    "--colours",
    "--colors",
    "colours",
    type=int,
    default=2,
    metavar="K",
    help="With more than 2 the graph need not be bipartite.  [default: 2]",
)
@click.option(
    "--topology",
    metavar="GRAPH",
    help="A file or family whose vertices are the islands.  [default: complete]",
)
@click.option(
    "--budget",
    type=float,
    metavar="T",
    help="Evaluations after which a run is unfinished.  [default: only if it might never end]",
)
@click.option(
    "--engine",
    type=click.Choice(ENGINES),
    help="literal is the pseudocode, compiled; fast samples the same distribution.  "
    "[default: the first that knows the process]",
)
@click.option(
    "--runs",
    type=click.IntRange(0),
    metavar="R",
    help="Runs for each row; 0 gives exact values only.  [default: 1000, fewer on large graphs]",
)
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="[default: 0]")
@click.option("--start", metavar="VERTEX", help="Where traversals begin, by the file's own name.")
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each graph.")
@click.option(
    "--colouring",
    "--coloring",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Write the colouring that the literal engine found, as CSV.",
)
@click.option("--force", is_flag=True, help="Simulate even if it would take over an hour.")
@click.option("--format", type=click.Choice(FORMATS), help="[default: told from the content]")
@click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1251.")
@click.option(
    "--two-mode",
    is_flag=True,
    help="The two columns of a list, or the rows and columns of a matrix, are different vertices.",
)
@click.option("--delimiter", metavar="CHAR", help="Of a table: a character, tab or space.")
@click.option("--header/--no-header", default=None, help="Whether a table has a header row.")
@click.option(
    "--columns",
    metavar="A,B",
    callback=_two_columns,
    help="The two columns of vertices, by heading or by position from 1.",
)
@click.option(
    "--no-comments",
    "comments",
    is_flag=True,
    flag_value=False,
    default=True,
    help="Lines that begin with # or % are edges too.",
)
def graph(source: str, as_json: bool, colouring: Path | None, **options: Any) -> None:
    """How long each algorithm takes on a graph, beside the paper's bounds.

    SOURCE is a file, - for standard input, or a family. A file is an edge list (also CSV, SNAP and
    KONECT), an adjacency or biadjacency matrix, an adjacency list, SIF, DIMACS, PACE, METIS, Matrix
    Market, Pajek, GML, GraphML, graph6 or sparse6. It may be packed with gzip, bzip2 or xz.

    \b
    Families:
      path:N  cycle:N  star:N  depth-star:DEPTH,ARMS  tree:ARITY,HEIGHT
      toroid:SIDE  hypercube:DIMENSION  complete-bipartite:A[,B]
      thm6-tree:SUBTREES  random-tree:N[,SEED]  random-bipartite:N,M[,SEED]
      strip:N  planted:N,M[,SEED]  lollipop:CLIQUE,TAIL  complete:N
    """
    if not source or (source == "-" and sys.stdin is None):
        raise click.UsageError("SOURCE is empty; give a file, a family, or - with a pipe")
    if colouring:
        _check_colouring(colouring, source, options)
    options["engine"] = options["engine"] or ("literal" if colouring else None)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for consoles without λ

    from simulators.analysis.oddcycle import NotBipartiteError
    from simulators.analysis.request import read_topology
    from simulators.files.reading import read

    reading = {name: options.pop(name) for name in _READING}
    where = "standard input" if source == "-" else click.format_filename(source)
    try:
        if options["topology"] is not None:  # once, for all graphs
            options["topology"] = read_topology(options["topology"])
        graphs = read(sys.stdin.buffer if source == "-" else source, **reading)
        first = list(itertools.islice(graphs, 2))
        if len(first) == 1:
            _one(first[0], options, as_json, colouring)
        elif colouring:
            raise ValueError("--colouring needs one graph, and this file holds several")
        else:
            _many(itertools.chain(first, graphs), options, as_json)
    except BrokenPipeError:
        raise  # click ends quietly
    except OSError as error:
        raise GraphError(f"{where}: {error.strerror or error}") from None
    except ValueError as error:
        odd = isinstance(error, NotBipartiteError) and len(error.cycle) > 1
        advice = "\nWith --colours 3 or more, a graph need not be bipartite." if odd else ""
        raise GraphError(f"{where}: {str(error).removeprefix(f'{where}: ')}{advice}") from None
    except MemoryError:
        raise GraphError(f"{where}: there is not enough memory for this graph") from None


def _check_colouring(path: Path, source: str, options: dict[str, Any]) -> None:
    if options["engine"] == "fast" or options["runs"] == 0:
        raise click.UsageError("--colouring needs at least one run of --engine literal")
    if str(path) in ("-", ".") or not os.path.isdir(path.parent):  # noqa: PTH112 (this never raises)
        raise click.UsageError(f"--colouring needs a file in an existing folder, not {str(path)!r}")
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        is_input = os.path.samestat(read, path.stat())
    except OSError:
        is_input = False
    if is_input:
        raise click.UsageError("--colouring would overwrite the input; name another file")
    try:
        require_ours(path, _COLOURING)
    except (OSError, ValueError) as error:
        raise GraphError(str(error)) from None


def _note(text: str, about: str = "") -> None:
    click.echo(f"note: {about}{text}", err=True)


def _one(named: "NamedGraph", options: dict[str, Any], as_json: bool, path: Path | None) -> None:
    from simulators.analysis import colouring
    from simulators.analysis.runtimes import analyse

    for note in named.notes:  # first, as they may explain an error
        _note(note)
    analysis = analyse(named, **options, warn=_note)
    click.echo(json.dumps(analysis.as_dict(), allow_nan=False) if as_json else str(analysis))
    if path is None:
        return
    if analysis.colouring is None:
        raise click.ClickException(
            "every run got stuck or used up its budget, so no colouring was written; try another order"
        )
    try:
        notes = colouring.write(path, analysis.colouring, two_mode=named.left is not None)
    except OSError as error:
        raise GraphError(f"cannot write {click.format_filename(path)}: {error.strerror}") from None
    for note in [*notes, f"wrote the colouring to {click.format_filename(path)}"]:
        _note(note)


def _many(graphs: Iterable["NamedGraph"], options: dict[str, Any], as_json: bool) -> None:
    """A graph that is not bipartite gets its row too, and sets the exit status at the end."""
    from simulators.analysis import tables
    from simulators.analysis.oddcycle import NotBipartiteError
    from simulators.analysis.runtimes import analyse

    exact_only = not (as_json or (options["order"] and options["algorithm"]))
    if exact_only:
        options = options | {"runs": 0}
        _note(
            "each column is an exact mean; for simulations and bounds give --order and "
            "--algorithm, or --json"
        )
    table, failed = [], 0
    legend: dict[str, None] = {}
    for index, named in enumerate(graphs, 1):
        sizes = {"graph": index, "n": named.graph.n, "m": named.graph.m}
        sizes["components"] = named.graph.components
        tell = functools.partial(_note, about=f"graph {index}: ")
        for note in named.notes:
            tell(note)
        try:
            analysis = analyse(named, **options, warn=tell)
        except NotBipartiteError as error:
            failed += 1
            record, cells = {"error": str(error), "cycle": error.cycle}, {"": str(error)}
        except ValueError as error:
            raise ValueError(f"graph {index}: {error}") from None
        else:
            record, cells = analysis.as_dict(), tables.one_row(analysis)
            legend |= dict.fromkeys([] if exact_only else tables.legend(analysis))
        if as_json:
            click.echo(json.dumps(sizes | record, allow_nan=False))
        else:
            table.append({heading: f"{size:,}" for heading, size in sizes.items()} | cells)
    if table:
        click.echo("\n\n".join([tables.aligned(table), "\n".join(legend)]).rstrip())
    if failed:
        raise ValueError(f"not bipartite: {failed:,} of {index:,} graphs")
