"""What is stored about earlier runs."""

from typing import Any, Literal

from msgspec import Struct

from boundcheck.results.run import Run

ChangeKind = Literal["verdict", "tightness", "scope", "bound", "exact", "mean"]


class Shift(Struct, frozen=True, kw_only=True):
    """New means over old, less 1, with a confidence interval. Null stands for no limit."""

    relative: float | None
    low: float
    high: float | None


class Change(Struct, frozen=True, kw_only=True):
    """A new claim's verdict has no `before`, and a gone one's no `after`.

    Exact values show the point that moved most. A shift at many points has neither.
    """

    id: str
    before: str | None  # such as "holds, tight"
    after: str | None
    kind: ChangeKind = "verdict"
    points: int = 0  # how many exact values or means it is about
    params: dict[str, Any] | None = None  # of the point that `before` and `after` show
    shift: Shift | None = None
    extended: bool = False  # one of the two verdicts rests on sizes that --extend added


class Compared(Struct, frozen=True, kw_only=True):
    """The run that the changes are counted from."""

    path: str  # of the baseline, or the history's folder
    is_history: bool = False
    run: Run | None = None  # null on the first night
    older: int = 0  # claims that it left out, and that are compared with a run before it
    code_changed: bool | None = None  # null if that run did not record its code
    recoded: list[str] = []  # with a history: the claims whose own code changed
    libraries: dict[str, tuple[str | None, str | None]] = {}  # the old and new versions


class NightStrip(Struct, frozen=True, kw_only=True):
    """One claim over the nights. Its lists have null for a night that left it out."""

    labels: list[str | None]
    widths: list[float | None]  # of its confidence intervals: the median of (high − low)/estimate
    nights: int = 0  # that are pooled
    runs: int = 0  # over all its points
    tried: int = 0  # cases of its search, over all nights
    reused_from: str | None = None  # when its exact values were computed, if not tonight


class Nights(Struct, frozen=True, kw_only=True):
    count: int  # with this profile, these sizes and these parameters
    dates: list[str]  # of the last nights, which the strips show
    repeated: bool = False  # the seed had been used, and nothing was added
    calibration_reused: bool = False
    strips: dict[str, NightStrip] = {}
