"""Inequalities as the size grows: from which size they hold, and where value/bound is heading."""

import math

import numpy as np
from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.forms import Form
from boundcheck.judging import pointwise, rays
from boundcheck.judging.findings import Advice, EventualVerdict, Finding, Remark, Remedy
from boundcheck.judging.growth import limit
from boundcheck.judging.growth.series import too_few
from boundcheck.judging.observations import Observation, Observed
from boundcheck.results import Verdict


def judge(form: Form, observed: Observed, size: str) -> Finding:
    """For "large enough": the largest sizes must obey the bound, and their trend allow it."""
    on_grid = pointwise.judge(form, observed, size)

    def found(fact: EventualVerdict, *remedy: Remedy) -> Finding:
        cleared = dict.fromkeys(["counterexample", "worst", "resolution"])
        return replace(on_grid, verdict=fact.verdict, facts=(fact,), remedy=remedy, **cleared)

    claimed = "below" if form.meaning.from_above else "above"
    sides = {name: limit.eventual_side(form, ray) for name, ray in observed.rays.items()}
    starts = {name: _holds_from(form, ray) for name, ray in observed.rays.items()}
    for name in observed.rays:
        if sides[name] and claimed not in sides[name]:
            return found(EventualVerdict("refuted", starts[name], series=name))
    for name, ray in observed.rays.items():
        if starts[name] == math.inf or len(sides[name]) > 1:
            step = too_few(np.array([seen.size for seen in ray if seen.size > 2]))
            remedy = rays.obstacle(ray) or Remedy(step or Advice.LARGER_SIZES)
            return found(EventualVerdict("inconclusive", starts[name], series=name), remedy)
    start, top = max(starts.values()), max(seen.size for seen in observed.points)
    return replace(found(EventualVerdict("holds", start, top)), holds_from=start)


def wanting_runs(form: Form, observed: Observed) -> list[Observation]:
    """The upper two thirds of each series that is not shown to head for the right side."""
    wanted = []
    for ray in observed.rays.values():
        if len(limit.eventual_side(form, ray)) > 1 or _holds_from(form, ray) == math.inf:
            wanted += sorted(ray, key=lambda seen: seen.size)[len(ray) // 3 :]
    return wanted


def remarks(verdict: Verdict, form: Form, observed: Observed) -> list[Remark]:
    """On a plain inequality: that it fails only at small sizes, or may fail at larger ones."""
    if observed.search:
        return []
    if verdict == "refuted":
        starts = [_holds_from(form, ray) for ray in observed.rays.values()]
        on_grid = any(pointwise.verdict_at(form, seen) == "refuted" for seen in observed.points)
        return [Remark("holds-from", max(starts))] if on_grid and max(starts) < math.inf else []
    closing = [name for name, ray in observed.rays.items() if _closes_in(form, ray)]
    return [Remark("closing-in", series=closing[0])] if verdict == "holds" and closing else []


def _holds_from(form: Form, ray: list[Observation]) -> float:
    """The least size from which it holds at every point; ∞ if it does not at the largest."""
    failing = [seen.size for seen in ray if pointwise.verdict_at(form, seen) != "holds"]
    last = max(failing, default=-math.inf)
    return min((seen.size for seen in ray if seen.size > last), default=math.inf)


def _closes_in(form: Form, ray: list[Observation]) -> bool:
    """Whether the room under the bound surely shrinks, at a pace that ends it before size²."""
    ordered = sorted((seen for seen in ray if seen.size > 1), key=lambda seen: seen.size)
    if len(ordered) < 3 or len({seen.size for seen in ordered}) < len(ordered):
        return False
    top = ordered[min(len(ordered) // 2, len(ordered) - 3) :]
    (least, first, _), (_, last, most) = _room(form, top[0]), _room(form, top[-1])
    pace = (first - last) / math.log(top[-1].size / top[0].size)
    return most < least and 0 < last < pace * math.log(top[-1].size)


def _room(form: Form, seen: Observation) -> np.ndarray:
    """(least, estimate, most) of how far value/bound is from 1, on the side that is claimed."""
    bound = magnitudes.wide(form.formula.value(seen.point))
    if not bound > 0 or seen.best[0] == math.inf:
        return np.full(3, math.nan)
    ratios = np.array([float(magnitudes.wide(end) / bound) for end in seen.best])
    room = 1 - ratios[::-1] if form.meaning.from_above else ratios - 1
    return np.where(np.abs(room) < 1e-9, 0, room)
