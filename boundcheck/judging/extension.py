"""What the verdicts at added sizes come to."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from boundcheck import magnitudes
from boundcheck.results import ClaimResult, Point

_EXTREME = 690  # as a logarithm: beyond 10³⁰⁰, or below 10⁻³⁰⁰


@dataclass(frozen=True)
class Obstacle:
    """What ended an extension before its time was up."""

    kind: Literal["tie", "failure", "float-range", "stalled", "too-few-runs", "not-listed"]
    size: float = 0.0  # that was next, if it is known
    detail: str = ""  # the parameter that is tied, or what failed


@dataclass(frozen=True)
class Extension:
    sizes: tuple[float, ...] = ()  # the largest after each step
    turned_at: float | None = None  # from this size on the verdict is another
    unconfirmed: str = ""  # a new verdict at the last size, which does not count
    obstacle: Obstacle | None = None


def is_final(result: ClaimResult) -> bool:
    """Whether no larger size can change it."""
    return result.verdict == "error" or result.scope != "grid" or has_counterexample(result)


def has_counterexample(result: ClaimResult) -> bool:
    form = result.form
    return result.verdict == "refuted" and form.meaning.is_pointwise and not form.eventually


def leaves_float_range(result: ClaimResult) -> bool:
    """Whether an added exact value is 0, ordinary, extreme or infinite where no declared one is.

    A chance such as 2.0**-n becomes 0 without an error, and the process is then another one.
    """
    for ray in result.rays:
        declared = {_range(point) for point in ray.points if not point.added}
        if {_range(point) for point in ray.points} != declared:
            return True
    return False


def has_stalled(result: ClaimResult) -> bool:
    """Whether exact values that rose at every declared size are the same at the last two sizes.

    A function that slices a table gives its last value for ever, and no error. The first of those
    two sizes may be past the table's end already.
    """
    for ray in result.rays:
        points = sorted(ray.points, key=lambda point: point.size)
        values = [magnitudes.wide(p.exact) for p in points if p.exact is not None and not p.added]
        rose = len(values) > 2 and all(a < b for a, b in itertools.pairwise(values))
        if rose and points[-1].added and points[-1].exact == points[-2].exact:
            return True
    return False


def _range(point: Point) -> str:
    if point.infinite:
        return "infinite"
    if point.exact == 0:
        return "zero"
    return "extreme" if point.exact and abs(magnitudes.log(point.exact)) > _EXTREME else "ordinary"


def extension(looks: Sequence[ClaimResult], obstacle: Obstacle | None) -> Extension:
    """From the results on the declared grid and after each step.

    The rule for growth is asked again at each size, and may be misled once. So a new verdict counts
    when the next size gives it too. A counterexample needs no second one.
    """
    first, last = looks[0], looks[-1]
    sizes = tuple(max(p.size for ray in look.rays for p in ray.points) for look in looks[1:])
    agreeing = len(list(itertools.takewhile(lambda r: r.verdict == last.verdict, looks[::-1])))
    if last.verdict == first.verdict:
        return Extension(sizes, obstacle=obstacle)
    if agreeing == 1 and last.verdict != "inconclusive" and not has_counterexample(last):
        return Extension(sizes, unconfirmed=last.verdict, obstacle=obstacle)
    return Extension(sizes, sizes[-agreeing], obstacle=obstacle)
