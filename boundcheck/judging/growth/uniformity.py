"""The constants of an order of growth, along a parameter that each series holds fixed.

One constant must serve all series. So at each value of the parameter the worst series counts, and
those constants are judged as a ratio is, with the parameter for the size.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from boundcheck import magnitudes
from boundcheck.declaring.forms import Form
from boundcheck.judging import rays
from boundcheck.judging.findings import (
    Advice,
    Fact,
    Finding,
    OrderVerdict,
    Remedy,
    Spread,
    Uniformity,
)
from boundcheck.judging.growth import leading, trend
from boundcheck.judging.growth.enclosures import enclosures
from boundcheck.judging.growth.series import LEAST_SPAN, Series, too_few
from boundcheck.judging.growth.trend import FLAT
from boundcheck.judging.growth.tuning import TUNED
from boundcheck.judging.observations import Observation, Observed
from boundcheck.results import Verdict

_SIGNS = {"grows": 1, "shrinks": -1}
_NOISE = 1e-3  # constants with wider bars than this are not extrapolated


class _Level(NamedTuple):
    """The logarithm of one series' constant, with its limits, and the parameter's value there."""

    at: float
    low: float
    value: float
    high: float


def fixed_parameters(form: Form, observed: Observed) -> dict[str, int]:
    """Those on which a constant may depend, as series hold them fixed, and how many values each has."""
    found = {}
    for name in observed.points[0].point:
        held = {_held(name, ray) for ray in observed.rays.values()}
        if None not in held and (name in form.names or len(held) > 1):
            found[name] = len(held)
    return found


def _held(name: str, ray: list[Observation]) -> float | None:
    values = [seen.point.get(name) for seen in ray]
    is_fixed = len(ray) > 1 and all(magnitudes.is_number(v) and v == values[0] for v in values)
    return float(magnitudes.wide(values[0])) if is_fixed else None


def with_parameters(
    finding: Finding, form: Form, observed: Observed, uniform: Sequence[str]
) -> Finding:
    """Judged along the `uniform` parameters, and with a warning if the constant follows another."""
    if form.meaning.rule != "order" or "flat" not in form.meaning.directions:
        return finding
    if uniform and finding.scope == "grid" and finding.verdict != "refuted":
        facts = [_along(name, form, observed) for name in uniform]
        worst = min(facts, key=lambda fact: rays.WORST_FIRST.index(fact.verdict))
        if rays.WORST_FIRST.index(worst.verdict) < rays.WORST_FIRST.index(finding.verdict):
            remedy = Remedy(Advice.MORE_VALUES, name=worst.name)
            return replace(
                finding,
                verdict=worst.verdict,
                tightness=None,
                facts=(worst, *(fact for fact in finding.facts if fact is not finding.resolution)),
                remedy=(remedy,) if worst.verdict == "inconclusive" else (),
                resolution=None,
            )
        if finding.verdict == "holds":
            own = (_for_all(fact, uniform) for fact in finding.facts)
            finding = replace(finding, facts=(*own, *facts))
    if finding.verdict != "holds" or form.remainder:
        return finding
    held = fixed_parameters(form, observed)
    others = [name for name, count in held.items() if count > 1 and name not in uniform]
    spreads = (_spread(name, finding, observed) for name in others)
    return replace(finding, fixed=others).adding(*filter(None, spreads))


def _for_all(fact: Fact, uniform: Sequence[str]) -> Fact:
    if not isinstance(fact, OrderVerdict):
        return fact
    return replace(fact, fixed={n: count for n, count in fact.fixed.items() if n not in uniform})


def _spread(name: str, finding: Finding, observed: Observed) -> Spread | None:
    """If value/bound on one series stays far above all of it on another that attains the bound."""
    ranges = [
        (at, magnitudes.log(ray.constant or span.low), magnitudes.log(ray.constant or span.high))
        for ray in finding.rays
        if (at := _held(name, observed.rays[ray.name])) is not None
        and (span := ray.ratio_range)
        and span.high is not None
        and not ray.sharper
        and not (ray.trend and ray.trend.direction in _SIGNS)
    ]
    if not ranges:
        return None
    least, most = min(ranges, key=lambda r: r[2]), max(ranges, key=lambda r: r[1])
    is_wide = least[0] != most[0] and most[1] - least[2] >= math.log(TUNED.gross) - _NOISE
    return Spread(name, ((least[0], least[2]), (most[0], most[1]))) if is_wide else None


def _along(name: str, form: Form, observed: Observed) -> Uniformity:
    """A series on which the parameter grows with the size has tested the same thing already."""
    tops, limits, moves = [], [], False
    for ray in observed.rays.values():
        if (at := _held(name, ray)) is None:
            logs = [magnitudes.log(abs(seen.point[name])) for seen in ray]
            moves |= max(logs) - min(logs) >= math.log(2)
            continue
        comparison, heading = leading.read(ray, form)
        if ratio := heading.ratio:
            tops.append(_Level(at, ratio.low[-1], ratio.value[-1], ratio.high[-1]))
        if heading.possible == FLAT and (bars := enclosures(form, comparison, heading)[0]):
            low, high = map(magnitudes.log, bars[0])
            value = np.clip(heading.limit[1] if heading.limit else tops[-1].value, low, high)
            limits.append(_Level(at, low, value, high))
    facts = [
        fact
        for way in sorted(_SIGNS.keys() - form.meaning.directions)
        for axis in range(3)
        for fact in _on_axis(name, way, _worst(tops, way, axis), _worst(limits, way, axis))
    ]
    otherwise = Uniformity("holds" if moves else "inconclusive", name)
    return min(facts, key=lambda fact: rays.WORST_FIRST.index(fact.verdict), default=otherwise)


def _worst(levels: list[_Level], way: str, axis: int) -> dict[float, _Level]:
    """By their place on the way of the parameter p to ∞, to 0 or to 1: p, 1/p or 1/(1 − p)."""
    worst = {}
    for level in sorted(levels, key=lambda level: _SIGNS[way] * level.value):
        p = abs(level.at)
        if p >= 1 if axis == 0 else 0 < p <= 1 if axis == 1 else 0.5 <= p < 1:
            worst[p if axis == 0 else 1 / p if axis == 1 else 1 / (1 - p)] = level
    return dict(sorted(worst.items()))


def _on_axis(
    name: str, way: str, tops: dict[float, _Level], limits: dict[float, _Level]
) -> Iterator[Uniformity]:
    """Only limits refute: at one size, a ratio may follow p merely as p comes near that size."""

    def fact(verdict: Verdict, levels: dict[float, _Level]) -> Uniformity:
        first, *_, last = levels.values()
        return Uniformity(verdict, name, ((first.at, first.value), (last.at, last.value)))

    possible = _possible(limits)
    if possible == {way} and _surely_moves(limits, way) > 0:
        yield fact("refuted", limits)
    elif not _is_narrow(tops):
        if way not in possible and _surely_moves(tops, way) < math.log(TUNED.gross):
            yield fact("holds", limits)
        else:
            yield fact("inconclusive" if way in _possible(tops) else "holds", tops)


def _is_narrow(levels: dict[float, _Level]) -> bool:
    return bool(too_few(np.array([*levels]))) or max(levels) < LEAST_SPAN * min(levels)


def _possible(levels: dict[float, _Level]) -> frozenset[str]:
    places = np.array([*levels])
    if too_few(places):
        return trend.ANY
    if places[0] <= 2:  # the rules take sizes above 2, and a factor on them changes no order
        places = places * 3 / places[0]
    _, low, value, high = np.array([*levels.values()]).T
    constants = Series(places, low, value, high, sampled=bool((high - low).max() > _NOISE))
    return trend.of_values(constants, narrow=_is_narrow(levels)).possible


def _surely_moves(levels: dict[float, _Level], way: str) -> float:
    """By how much at least, in that direction, from some earlier constant to the last."""
    *earlier, last = levels.values()
    return max(last.low - one.high if way == "grows" else one.low - last.high for one in earlier)
