"""Optional front matter for a suite's report. Declare these at module level, beside the claims."""

import itertools
import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real

from boundcheck.errors import InputError

MOST_COLOURS = 6
_KINDS = ("theorem", "proposition", "corollary", "lemma", "beyond", "other")
_KIND_BY_WORD = {kind: kind for kind in _KINDS[:4]}
_KIND_BY_WORD |= {"thm": "theorem", "prop": "proposition", "cor": "corollary"}


@dataclass(frozen=True)
class Curve:
    """One line of an `Overview`.

    Args:
        label: Its name in the legend.
        claim: The id of a claim, whose first series is drawn.

    >>> Curve("RLS", "onemax.rls").claim
    'onemax.rls'
    """

    label: str
    claim: str

    def __post_init__(self) -> None:
        _keep_text(self, "label", "claim")


@dataclass(frozen=True)
class Overview:
    """One log–log plot that compares several claims. Give it to `Paper`.

    Args:
        title: The heading above it.
        curves: A `Curve` for each claim.

    >>> overview = Overview("On OneMax", [Curve("RLS", "onemax.rls"), Curve("EA", "onemax.ea")])
    >>> [curve.label for curve in overview.curves]
    ['RLS', 'EA']
    """

    title: str
    curves: Sequence[Curve]

    def __post_init__(self) -> None:
        _keep_text(self, "title")


@dataclass(frozen=True)
class Frame:
    """One moment of a run on a graph. A vertex is its index in the storyboard's `positions`.

    Args:
        caption: What happens.
        filled: The vertices that are drawn filled. The others are hollow.
        edges: The edges so far, as pairs of vertices.
        marked: Edges that are drawn thick and red.
        colours: Instead of `filled`, a number from 0 to 5 for each vertex.

    >>> Frame("A conflict.", edges=[(0, 1)], marked=[(0, 1)]).marked
    ((0, 1),)
    """

    caption: str
    filled: Sequence[int] = field(default=(), kw_only=True)
    edges: Sequence[tuple[int, int]] = field(default=(), kw_only=True)
    marked: Sequence[tuple[int, int]] = field(default=(), kw_only=True)
    colours: Sequence[int] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        # Stored as plain numbers, since JSON takes none of numpy's.
        try:
            for name in ("filled", "colours"):
                object.__setattr__(self, name, tuple(map(operator.index, getattr(self, name))))
            for name in ("edges", "marked"):
                pairs = ((operator.index(u), operator.index(v)) for u, v in getattr(self, name))
                object.__setattr__(self, name, tuple(pairs))
        except (TypeError, ValueError):
            raise InputError(
                f"in the Frame {self.caption!r}, `filled` must list vertex numbers, `edges` "
                "and `marked` pairs of them, and `colours` whole numbers"
            ) from None
        _keep_text(self, "caption")


@dataclass(frozen=True)
class Storyboard:
    """A run of the process as a few frames, drawn in the report. Give it to `Paper`.

    Args:
        title: The heading above it.
        positions: An (x, y) for each vertex, in any unit; y points up.
        frames: One `Frame` or more.
        note: A line below it.
        beyond: Whether it stands in the section "Beyond the paper".

    >>> frames = [Frame("Equal bits."), Frame("One flips.", filled=[1])]
    >>> len(Storyboard("A step", [(0, 0), (1, 0)], frames).frames)
    2
    """

    title: str
    positions: Sequence[tuple[float, float]]
    frames: Sequence[Frame]
    note: str = field(default="", kw_only=True)
    beyond: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "beyond", bool(self.beyond))
        _keep_text(self, "title", "note")
        where = f"in the Storyboard {self.title!r}"
        try:
            positions = tuple((float(x), float(y)) for x, y in self.positions)
        except (TypeError, ValueError, OverflowError):
            positions = ()
        if not positions or not all(math.isfinite(z) for pair in positions for z in pair):
            raise InputError(f"{where}, `positions` must list a finite (x, y) for each vertex")
        frames = self.frames if isinstance(self.frames, list | tuple) else ()
        if not frames or not all(isinstance(frame, Frame) for frame in frames):
            raise InputError(f"{where}, `frames` must be a list of one Frame or more")
        for frame in frames:
            ends = [end for edge in (*frame.edges, *frame.marked) for end in edge]
            if unknown := [v for v in (*frame.filled, *ends) if not 0 <= v < len(positions)]:
                raise InputError(f"{where}, vertex {unknown[0]} has no entry in `positions`")
            known = all(0 <= colour < MOST_COLOURS for colour in frame.colours)
            if frame.colours and (
                frame.filled or not known or len(frame.colours) != len(positions)
            ):
                raise InputError(
                    f"{where}, `colours` must have a number from 0 to {MOST_COLOURS - 1} for each "
                    "vertex, and replaces `filled`"
                )
        object.__setattr__(self, "positions", positions)


@dataclass(frozen=True, kw_only=True)
class Paper:
    """The source of a suite's statements, and how its report is laid out.

    Args:
        title: The report's title.
        authors: The line below it.
        url: A web address, which is linked.
        sections: The heading for each start of an id, up to a dot. Claims follow this order, and
            the report opens with a row for each section.
        kinds: What a section is, by the same keys. The headline counts each "theorem",
            "proposition" and "corollary". These and a "lemma" open on a plot. The claims of a
            "beyond" are listed under "Beyond the paper". The default is the first word of a heading
            such as "Theorem 3" or "Cor. 5", and otherwise "other".
        topics: What a section is about, in a few words, by the same keys. The search finds them.
        terms: Words of your own that the statements use, each with its meaning. The report explains
            them before it uses them.
        symbols: How names in formulas are printed, such as `{"x0": "X₀"}`. Those of letters, such
            as `lam` and `mu`, need no entry.
        overview: A plot that compares several claims.
        storyboards: Runs of the process, as a few frames each.

    >>> paper = Paper(title="On RLS", sections={"thm1": "Theorem 1"}, topics={"thm1": "OneMax"})
    >>> paper.sections["thm1"]
    'Theorem 1'
    """

    title: str
    authors: str = ""
    url: str = ""
    sections: Mapping[str, str] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    topics: Mapping[str, str] = field(default_factory=dict)
    terms: Mapping[str, str] = field(default_factory=dict)
    symbols: Mapping[str, str] = field(default_factory=dict)
    overview: Overview | None = None
    storyboards: Sequence[Storyboard] = ()

    def __post_init__(self) -> None:
        _keep_text(self, "title", "authors", "url")
        for name in ("sections", "kinds", "topics", "terms", "symbols"):
            where, given = f"each entry of a Paper's {name}", getattr(self, name)
            if not isinstance(given, Mapping):
                raise InputError(f"a Paper's {name} must be a dict of strings, not {given!r}")
            object.__setattr__(
                self, name, {_text(key, where): _text(value, where) for key, value in given.items()}
            )
        for name, keys in {"topic": self.topics, "kind": self.kinds}.items():
            if unknown := [key for key in keys if key not in self.sections]:
                raise InputError(f"the {name} {unknown[0]!r} of a Paper is not among its sections")
        if unknown := [kind for kind in self.kinds.values() if kind not in _KINDS]:
            raise InputError(f"a section's kind is one of {', '.join(_KINDS)}, not {unknown[0]!r}")
        listed = isinstance(self.storyboards, list | tuple)
        if not listed or not all(isinstance(board, Storyboard) for board in self.storyboards):
            raise InputError("a Paper's `storyboards` must be a list of Storyboard")

    def kind(self, start: str) -> str:
        """The kind of the section with this key.

        >>> Paper(title="", sections={"a": "Cor. 5", "b": "Satz 1"}, kinds={"b": "theorem"}).kind("a")
        'corollary'
        """
        heading = self.sections[start].lower()
        word = "".join(itertools.takewhile(str.isalnum, heading))
        named = _KIND_BY_WORD.get(word) if heading != word else None
        return self.kinds.get(start) or named or "other"


@dataclass(frozen=True)
class Cell:
    """One cell of a `Table`. It shows the worst verdict of its claims.

    Args:
        text: The cell as it is printed.
        claims: The ids of the claims that check it.

    >>> Cell("O(n log n)", ["onemax.rls"]).claims
    ['onemax.rls']
    """

    text: str
    claims: Sequence[str]

    def __post_init__(self) -> None:
        _keep_text(self, "text")
        _keep_texts(self, "claims")


@dataclass(frozen=True)
class Row:
    """One row of a `Table`.

    Args:
        label: Its heading.
        cells: From left to right. The last cell of a short row fills the row.

    >>> Row("OneMax", [Cell("O(n log n)", ["onemax.rls"])]).label
    'OneMax'
    """

    label: str
    cells: Sequence[Cell]

    def __post_init__(self) -> None:
        _keep_text(self, "label")


@dataclass(frozen=True, kw_only=True)
class Table:
    """A table of the paper, shown as a grid of verdicts.

    Args:
        title: The heading above it.
        columns: Their headings. If there is one more than cells in a row, the first heads the rows.
        rows: From top to bottom.

    >>> row = Row("OneMax", [Cell("O(n log n)", ["onemax.rls"])])
    >>> Table(title="Table 1", columns=["Function", "RLS"], rows=[row]).columns
    ['Function', 'RLS']
    """

    title: str
    columns: Sequence[str]
    rows: Sequence[Row]

    def __post_init__(self) -> None:
        _keep_text(self, "title")
        _keep_texts(self, "columns")


def _text(value: object, what: str) -> str:
    """As a plain string, since JSON takes none of NumPy's. A number will do for a label."""
    if not isinstance(value, str | Real):
        raise InputError(f"{what} must be a string, not {value!r}")
    return str(value)


def _keep_text(record: object, *names: str) -> None:
    for name in names:
        what = f"a {type(record).__name__}'s {name}"
        object.__setattr__(record, name, _text(getattr(record, name), what))


def _keep_texts(record: object, name: str) -> None:
    given, what = getattr(record, name), f"a {type(record).__name__}'s {name}"
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list of strings, not {given!r}")
    object.__setattr__(record, name, [_text(item, f"each of {what}") for item in given])
