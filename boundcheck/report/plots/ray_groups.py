"""Which of a claim's rays share a chart."""

import math
from collections.abc import Hashable, Sequence

from msgspec.structs import replace

from boundcheck.results import ClaimResult, Point, Ray

RAYS_PER_CHART = 6


def groups(claim: ClaimResult) -> list[list[Ray]]:
    """Few enough curves to tell apart in each group. Those that decide the verdict come first."""
    rays = _merged([ray for ray in claim.rays if ray.points])
    if len(rays) > RAYS_PER_CHART:
        rays.sort(key=lambda ray: _urgency(claim, ray))
    count = math.ceil(len(rays) / RAYS_PER_CHART)
    cuts = [math.ceil(i * len(rays) / count) for i in range(count)]
    return [rays[start:stop] for start, stop in zip(cuts, [*cuts[1:], None], strict=False)]


def best(point: Point) -> float | None:
    """The exact value, or else the Monte Carlo mean."""
    if point.infinite or point.exact is not None:
        return math.inf if point.infinite else point.exact
    if point.simulated is None:
        return None
    return math.inf if point.simulated.stuck else point.simulated.mean


def counterexample(claim: ClaimResult, rays: Sequence[Ray]) -> Point | None:
    case = claim.counterexample
    return next((p for ray in rays for p in ray.points if case and p.params == case.params), None)


def _merged(rays: Sequence[Ray]) -> list[Ray]:
    """Rays with the same exact values would hide each other, so the first stands for them all."""
    alike: dict[Hashable, list[Ray]] = {}
    for index, ray in enumerate(rays):
        exact = all(point.exact is not None for point in ray.points)
        key = tuple((p.size, p.form, f"{p.exact:.9g}") for p in ray.points) if exact else index
        alike.setdefault(key, []).append(ray)
    return [replace(same[0], name=_joint([ray.name for ray in same])) for same in alike.values()]


def _joint(names: Sequence[str]) -> str:
    """For example "star, bfs / dfs; path, bfs"."""
    endings: dict[str, list[str]] = {}
    for name in names:
        start, comma, ending = name.rpartition(", ")
        endings.setdefault(start + comma, []).append(ending)
    return "; ".join(start + " / ".join(ends) for start, ends in endings.items())


def _urgency(claim: ClaimResult, ray: Ray) -> tuple[int, float]:
    if ray.trend:
        allowed = {"big-o": "shrinks", "omega": "grows", "exp-small": "grows"}.get(claim.form.kind)
        return {allowed: 3, "flat": 2, "unclear": 1}.get(ray.trend.direction, 0), 0.0
    ratios = [value / p.form for p in ray.points if (value := best(p)) is not None and p.form > 0]
    sign = {"at-most": -1, "at-least": 1}.get(claim.form.kind, 0)
    closest = min((sign * ratio for ratio in ratios), default=0.0) if sign else 0.0
    return int(counterexample(claim, [ray]) is None), closest
