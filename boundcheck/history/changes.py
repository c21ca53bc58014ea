"""What changed between two results of a claim, and between a run and its baseline."""

import math
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from msgspec.structs import replace
from scipy import special

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING
from boundcheck.declaring.parameters import identity
from boundcheck.judging import pooling
from boundcheck.judging.intervals import shifts
from boundcheck.measuring.earlier import SampleMoments
from boundcheck.results import ClaimResult, Estimate, Point, Results
from boundcheck.results.nights import Change, ChangeKind, Compared, Shift

_CHOSEN_TOLERANCE = 2e-4  # a smaller one is a method's rounding error, and no part of the bound


def against_baseline(
    new: Results, old: Results | None, path: Path, left_out: Collection[str] = ()
) -> Results:
    """The ids in `left_out` were not selected for the new run, so they are not gone."""
    if old is None:
        return replace(new, changes=None, compared=Compared(path=str(path)))
    before = {claim.id: claim for claim in old.claims if claim.id not in left_out}
    alpha = pooling.shift_level(len(new.claims))
    changes: list[Change] = []
    for claim in new.claims:
        earlier = before.pop(claim.id, None)
        changes += between(earlier, claim)
        changes += of_estimates(earlier, claim, alpha) if earlier else []
    changes += map(gone, before.values())
    compared = Compared(
        path=str(path),
        run=replace(old.run, claim_seconds={}),
        code_changed=old.run.code != new.run.code if old.run.code and new.run.code else None,
        libraries=differing(old.run.versions, new.run.versions, common_only=True),
    )
    return replace(new, changes=changes, compared=compared)


def differing(
    old: Mapping[str, str], new: Mapping[str, str], *, common_only: bool = False
) -> dict[str, tuple[str | None, str | None]]:
    names = old.keys() & new.keys() if common_only else old.keys() | new.keys()
    return {k: (old.get(k), new.get(k)) for k in sorted(names) if old.get(k) != new.get(k)}


def gone(old: ClaimResult) -> Change:
    return Change(id=old.id, before=old.label, after=None)


def between(old: ClaimResult | None, new: ClaimResult) -> Iterator[Change]:
    """All but a shift of the means."""
    if old is None:
        yield Change(id=new.id, before=None, after=new.label)
        return
    if old.label != new.label:
        kind: ChangeKind = "tightness" if old.verdict == new.verdict else "verdict"
        extended = any(point.added for ray in (*old.rays, *new.rays) for point in ray.points)
        yield Change(id=new.id, kind=kind, before=old.label, after=new.label, extended=extended)
    if old.scope != new.scope:
        yield Change(id=new.id, kind="scope", before=old.scope, after=new.scope)
    is_judged = "error" not in (old.verdict, new.verdict)
    if _meaning(old) != _meaning(new):
        yield Change(id=new.id, kind="bound", before=old.form.text, after=new.form.text)
    elif is_judged and _tolerance(old) != _tolerance(new):
        before, after = (f"a relative tolerance of {_tolerance(c):g}" for c in (old, new))
        yield Change(id=new.id, kind="bound", before=before, after=after)
    pairs = _common_points(old, new).values()
    moves = [(move, a, b) for a, b in pairs if (move := _exact_move(a, b)) is not None]
    if moves:
        _, a, b = max(moves, key=lambda found: found[0])
        before, after = _exact_text(a, b), _exact_text(b, a)
        yield Change(
            id=new.id, kind="exact", points=len(moves), params=b.params, before=before, after=after
        )


def _meaning(claim: ClaimResult) -> tuple:
    """Not the text, which a release may print in another way."""
    form = claim.form
    formulas = ("".join((text or "").split()) for text in (form.formula, form.remainder))
    return form.kind, form.eventually, *formulas


def _tolerance(claim: ClaimResult) -> float:
    return claim.tolerance if claim.tolerance and claim.tolerance > _CHOSEN_TOLERANCE else 0.0


def _common_points(old: ClaimResult, new: ClaimResult) -> dict[str, tuple[Point, Point]]:
    before, after = points_of(old), points_of(new)
    return {key: (before[key], point) for key, point in after.items() if key in before}


def points_of(claim: ClaimResult) -> dict[str, Point]:
    """Those of the declared grid: how many --extend adds depends on the machine."""
    return {identity(p.params): p for ray in claim.rays for p in ray.points if not p.added}


def _exact_move(old: Point, new: Point) -> float | None:
    """Its relative size, if both have an exact value and rounding does not explain it."""
    if not all(point.infinite or point.exact is not None for point in (old, new)):
        return None
    if old.exact is None or new.exact is None:
        return None if old.infinite == new.infinite else math.inf
    a, b = magnitudes.rounded(old.exact), magnitudes.rounded(new.exact)
    move = float(abs(a - b) / (max(a, b) or 1))
    differs = old.rational != new.rational if old.rational and new.rational else move > ROUNDING
    return move if differs else None


def _exact_text(point: Point, other: Point) -> str:
    """With digits enough to tell it from the other."""
    if point.exact is None:
        return "∞"
    digits = 6 if (_exact_move(point, other) or 0) > 1e-4 else 12
    return point.rational or magnitudes.shown(point.exact, digits)


def of_estimates(old: ClaimResult, new: ClaimResult, alpha: float) -> list[Change]:
    """A shift, from stored results alone. Quantiles and open intervals must lie apart to show one."""
    pairs, apart = dict[str, tuple[SampleMoments, SampleMoments]](), []
    for key, (a, b) in _common_points(old, new).items():
        if a.simulated and b.simulated:
            first, second = _moments(a.simulated, old.alpha), _moments(b.simulated, new.alpha)
            if first and second:
                pairs[key] = first, second
            elif _is_below(a.simulated, b.simulated) or _is_below(b.simulated, a.simulated):
                apart.append((b.params, _interval_text(a.simulated), _interval_text(b.simulated)))
    if moved := shifts.moved(pairs, alpha):
        return [of_shift(new, moved)]
    return [
        Change(id=new.id, kind="mean", points=len(apart), params=at, before=before, after=after)
        for at, before, after in apart[-1:]
    ]


def of_shift(new: ClaimResult, moved: shifts.Moved) -> Change:
    """Each of `moved.points` ends in a point's identity."""
    ratio, (low, high) = moved.ratio, moved.interval
    shift = Shift(
        relative=ratio - 1 if ratio < math.inf else None,
        low=low - 1,
        high=high - 1 if high < math.inf else None,
    )
    only = moved.points[0] if len(moved.points) == 1 else ""
    params = next((p.params for key, p in points_of(new).items() if only.endswith(key)), None)
    return Change(
        id=new.id,
        kind="mean",
        before=None,
        after=None,
        shift=shift,
        points=len(moved.points),
        params=params,
    )


def _moments(estimate: Estimate, alpha: float) -> SampleMoments | None:
    """Where no deviation is stored, the interval's width gives one that is rather too large."""
    mean, low, high = estimate.mean, estimate.low, estimate.high
    if mean is None or "order statistics" in estimate.method:
        return None
    if estimate.deviation is not None:
        return SampleMoments(estimate.runs, mean, estimate.deviation)
    if low is None or high is None:
        return None
    error = (high - low) / 2 / -float(special.ndtri(alpha / 2))
    return SampleMoments(estimate.runs, mean, error * math.sqrt(estimate.runs))


def _is_below(one: Estimate, other: Estimate) -> bool:
    return one.high is not None and (other.low is None or one.high < other.low)


def _interval_text(estimate: Estimate) -> str:
    if estimate.low is None:
        return "∞"
    high = math.inf if estimate.high is None else estimate.high
    return f"[{magnitudes.shown(estimate.low, 4)}, {magnitudes.shown(high, 4)}]"
