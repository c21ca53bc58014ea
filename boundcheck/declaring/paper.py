"""Optional front matter for a suite's report. Declare these at module level, beside the claims."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Curve:
    label: str
    claim: str  # an id; its first ray is drawn


@dataclass(frozen=True)
class Overview:
    """One figure that compares several claims."""

    title: str
    curves: Sequence[Curve]


@dataclass(frozen=True, kw_only=True)
class Paper:
    """`sections` maps the start of an id, up to a dot, to a heading. Claims follow its order."""

    title: str
    authors: str = ""
    url: str = ""
    sections: Mapping[str, str] = field(default_factory=dict)
    overview: Overview | None = None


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
