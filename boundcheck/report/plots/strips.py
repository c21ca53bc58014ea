"""The picture of the nights: a claim's verdicts side by side, and the width of its intervals."""

import itertools
import math
from dataclasses import dataclass

from boundcheck.results import ClaimResult, Results
from boundcheck.results.nights import NightStrip

HEIGHT, _WIDEST, _WIDEST_NIGHT = 18, 240, 24
# The height tells the verdicts apart where colour does not.
_HEIGHTS = {"holds": 8, "loose": 5, "inconclusive": 12, "refuted": HEIGHT, "error": 15}


@dataclass(frozen=True)
class Stretch:
    """Consecutive nights with one verdict."""

    status: str
    x: float
    width: float
    height: int
    words: str


@dataclass(frozen=True)
class NightsRow:
    claim: ClaimResult
    strip: NightStrip
    stretches: list[Stretch]
    curve: str  # the points of a polyline; empty without two widths
    narrowing: str
    is_notable: bool  # its verdict has changed, or rests on runs


def rows(results: Results) -> list[NightsRow]:
    assert results.nights
    strips, dates = results.nights.strips, results.nights.dates
    return [_row(claim, strips[claim.id], dates) for claim in results.claims if claim.id in strips]


def width(dates: list[str]) -> int:
    return min(_WIDEST_NIGHT * len(dates), _WIDEST)


def _row(claim: ClaimResult, strip: NightStrip, dates: list[str]) -> NightsRow:
    step = width(dates) / max(len(dates), 1)
    stretches = []
    for label, group in itertools.groupby(enumerate(strip.labels[: len(dates)]), lambda p: p[1]):
        nights = [night for night, _ in group]
        status = "loose" if label == "holds, loose" else (label or "").partition(",")[0]
        if status in _HEIGHTS:
            when = " to ".join(dict.fromkeys([dates[nights[0]], dates[nights[-1]]]))
            place = round(nights[0] * step, 1), round(len(nights) * step, 1), _HEIGHTS[status]
            stretches.append(Stretch(status, *place, f"{label}: {when}"))
    widths = {night: width for night, width in enumerate(strip.widths) if width}
    widest = max(widths.values(), default=1)
    curve = " ".join(
        f"{(night + 0.5) * step:.0f},{1 + (HEIGHT - 2) * (1 - width / widest):.1f}"
        for night, width in _thinned(list(widths.items()))
    )
    ends = list(widths.values())[:1] + list(widths.values())[1:][-1:]
    narrowing = " → ".join(f"±{_percent(width / 2)}" for width in ends)
    is_notable = len(set(filter(None, strip.labels))) > 1 or claim.evidence == "statistical"
    return NightsRow(claim, strip, stretches, curve * (len(widths) > 1), narrowing, is_notable)


def _thinned(points: list[tuple[int, float]]) -> list[tuple[int, float]]:
    """Without those within 3% of the last one kept, which no one could see."""
    kept = points[:1]
    for point in points[1:]:
        if abs(math.log(abs(point[1] / kept[-1][1]))) > 0.03 or point is points[-1]:
            kept.append(point)
    return kept


def _percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):,g}%"
