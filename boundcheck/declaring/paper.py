"""Optional front matter for a suite's report. Declare these at module level, beside the claims."""

import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from boundcheck.errors import InputError


@dataclass(frozen=True)
class Curve:
    label: str
    claim: str  # an id; its first ray is drawn


@dataclass(frozen=True)
class Overview:
    """One figure that compares several claims."""

    title: str
    curves: Sequence[Curve]


@dataclass(frozen=True)
class Frame:
    """One moment of a run on a graph. A vertex is its index in the storyboard's `positions`."""

    caption: str
    filled: Sequence[int] = field(default=(), kw_only=True)  # the other vertices are hollow
    edges: Sequence[tuple[int, int]] = field(default=(), kw_only=True)
    marked: Sequence[tuple[int, int]] = field(default=(), kw_only=True)  # edges that stand out

    def __post_init__(self) -> None:
        # Stored as plain numbers, since JSON takes none of numpy's.
        try:
            object.__setattr__(self, "filled", tuple(map(operator.index, self.filled)))
            for name in ("edges", "marked"):
                pairs = ((operator.index(u), operator.index(v)) for u, v in getattr(self, name))
                object.__setattr__(self, name, tuple(pairs))
        except (TypeError, ValueError):
            raise InputError(
                f"in the Frame {self.caption!r}, `filled` must list vertex numbers, and `edges` "
                "and `marked` pairs of them"
            ) from None
        _require_text("a Frame's caption", self.caption)


@dataclass(frozen=True)
class Storyboard:
    """A run of the process as a few frames, drawn near the top of the report."""

    title: str
    positions: Sequence[tuple[float, float]]  # of the vertices, in any unit; y points up
    frames: Sequence[Frame]
    note: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        _require_text("a Storyboard's title", self.title)
        _require_text("a Storyboard's note", self.note)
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
        object.__setattr__(self, "positions", positions)


def _require_text(name: str, value: object) -> None:
    if type(value) is not str:
        raise InputError(f"{name} must be a string, not {value!r}")


@dataclass(frozen=True, kw_only=True)
class Paper:
    """`sections` maps the start of an id, up to a dot, to a heading. Claims follow its order."""

    title: str
    authors: str = ""
    url: str = ""
    sections: Mapping[str, str] = field(default_factory=dict)
    overview: Overview | None = None
    storyboards: Sequence[Storyboard] = ()

    def __post_init__(self) -> None:
        listed = isinstance(self.storyboards, list | tuple)
        if not listed or not all(isinstance(board, Storyboard) for board in self.storyboards):
            raise InputError("a Paper's `storyboards` must be a list of Storyboard")


@dataclass(frozen=True)
class Cell:
    text: str  # as printed
    claims: Sequence[str]  # ids


@dataclass(frozen=True)
class Row:
    label: str
    cells: Sequence[Cell]


@dataclass(frozen=True, kw_only=True)
class Table:
    """A table of the paper, shown as a grid of verdicts."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Row]
