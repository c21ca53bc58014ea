"""A claim's grid, continued to larger sizes."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from boundcheck.declaring.claim import Claim, check_point
from boundcheck.declaring.parameters import Point
from boundcheck.declaring.variation import UnknownTie, at_sizes

MOST_DOUBLINGS = 24  # a cheap function would go on until floats fail it


def further_points(claim: Claim, profile: str) -> Iterator[dict[str, list[Point]]]:
    """At each step, the points of one more size for every series that can take one.

    Raises:
        UnknownTie: A parameter follows the size by a rule that the grid does not give.
    """
    grid = claim.rays(profile)
    size = claim.size_name(next(iter(grid.values()))[0])
    sizes = {name: sorted({point[size] for point in points}) for name, points in grid.items()}
    if not hasattr(claim.grid, "rebuilt"):
        _check_single_sizes(grid, sizes, size)
    is_order = claim.form.meaning.hides_constant
    # Sizes below 2 may be chances or rates, which have no meaning at twice the value.
    rules = {name: _rule(own, is_order) for name, own in sizes.items() if own[-1] >= 2}
    asked = {name: sizes[name][-1] for name in rules}
    reached = dict(asked)  # a family of graphs gives the nearest size that it has
    for _ in range(MOST_DOUBLINGS):
        asked = {name: factor * asked[name] + shift for name, (factor, shift) in rules.items()}
        built = {new: at_sizes(claim, profile, (new,)) for new in set(asked.values())}
        added = {
            name: points
            for name, new in asked.items()
            if (points := [p for p in built[new].get(name, ()) if p[size] > reached[name]])
        }
        for name, points in added.items():
            reached[name] = max(point[size] for point in points)
            for point in points:
                check_point(claim, point, size)
        if added:
            yield added


def _check_single_sizes(
    grid: Mapping[str, list[Point]], sizes: Mapping[str, list], size: str
) -> None:
    """One size cannot show whether another number is fixed or follows it."""
    for name, points in grid.items():
        others = [key for key in points[0] if key not in (size, "runs")]
        if others and len(sizes[name]) == 1:
            raise UnknownTie(others[0], size)


def _rule(sizes: Sequence[Any], is_order: bool) -> tuple[int, int]:
    """(a, b), for the size a·n + b after n: about twice as large, and of the grid's kind.

    A statement may be meant for odd sizes alone, or for 2ᵏ − 1. An order of growth is not thrown
    by a step between powers of 3 or between squares, as a formula for such sizes would be.

    >>> [_rule(sizes, False) for sizes in ([5, 7, 9], [3, 7, 15], [3, 9, 27], [4, 9, 16, 25])]
    [(2, -1), (2, 1), (3, 0), (4, 0)]
    """
    if len(sizes) < 3 or not all(isinstance(size, int) for size in sizes):
        return 2, 0
    factor = (sizes[-1] - sizes[-2]) // (sizes[-2] - sizes[-3])
    shift = sizes[-1] - factor * sizes[-2]
    recurs = all(factor * a + shift == b for a, b in itertools.pairwise(sizes))
    if recurs and factor > 1 and (abs(shift) <= 1 or len(sizes) > 3):  # three fit one by chance
        return (2, 0) if is_order and factor > 2 else (factor, shift)
    if not is_order and all(size >= 0 and math.isqrt(size) ** 2 == size for size in sizes):
        return 4, 0
    step = math.gcd(*(b - a for a, b in itertools.pairwise(sizes)))
    return 2, -(sizes[-1] % step)
