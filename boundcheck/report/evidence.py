"""What a verdict rests on, in words and as tables of plain text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from boundcheck.report import text
from boundcheck.report.point_values import is_infinite
from boundcheck.report.text import MISSING, counted, fixed, number
from boundcheck.results import AgreementCheck, ClaimResult, Estimate, Point, Ray, Slope, Trend


@dataclass(frozen=True)
class Sheet:
    caption: str
    columns: list[str]
    rows: list[list[str]]


def kind(claim: ClaimResult) -> str:
    tolerance = f", to a relative tolerance of {number(claim.tolerance)}" if claim.tolerance else ""
    match claim.evidence:
        case "exact":
            return f"exact, in rational arithmetic{tolerance}"
        case "numerical":
            return f"numerical, from exact values in floating point{tolerance}"
        case "statistical":
            rough = any(estimate.approximate for estimate in _estimates(claim))
            rate = f"{'about' if rough else 'at most'} {number(claim.alpha, 2)}"
            return f"statistical{tolerance}; the chance that sampling misleads it is {rate}"
    return "none"


def effort(claim: ClaimResult) -> str:
    """For example "24 points on 2 rays; 4,800 runs, none stuck"."""
    parts = []
    if points := sum(len(ray.points) for ray in claim.rays):
        rays = f" on {len(claim.rays)} rays" if len(claim.rays) > 1 else ""
        parts.append(counted(points, "point") + rays)
    if claim.tried is not None:
        parts.append(f"{counted(claim.tried, 'case')} searched")
    if estimates := _estimates(claim):
        stuck, censored = sum(e.stuck for e in estimates), sum(e.censored for e in estimates)
        runs = counted(sum(estimate.runs for estimate in estimates), "run")
        runs += f", {stuck:,} stuck" if stuck else "" if claim.probability else ", none stuck"
        parts.append(runs + (f", {censored:,} stopped at the budget" if censored else ""))
    if claim.agreement:
        runs = counted(sum(check.runs for check in claim.agreement), "run")
        parts.append(f"{runs} compared with the exact law")
    return "; ".join(parts)


def fits(claim: ClaimResult) -> Sheet | None:
    """One row a ray, if anything was fitted."""
    rays = [r for r in claim.rays if r.trend or r.exponent or r.simulated_exponent or r.decay]
    columns = {
        "Ray": [ray.name for ray in rays],
        "Value / form": [_trend(ray.trend, text.symbol(claim.size)) for ray in rays],
        "Exponent, exact": [_slope(ray.exponent) for ray in rays],
        "Exponent, Monte Carlo": [_slope(ray.simulated_exponent) for ray in rays],
        "Decay, bits per unit of the form": [_slope(ray.decay, 4) for ray in rays],
        "The data fit": [ray.sharper.text if ray.sharper else "" for ray in rays],
        "Leading constant": [number(ray.constant, 4) if ray.constant else "" for ray in rays],
    }
    return _sheet(["Trends and fits"], columns) if rays else None


def numbers(claim: ClaimResult) -> list[Sheet]:
    sheets = [_points(ray) for ray in claim.rays if ray.points]
    return [*sheets, _agreement(claim.agreement)] if claim.agreement else sheets


def _estimates(claim: ClaimResult) -> list[Estimate]:
    return [point.simulated for ray in claim.rays for point in ray.points if point.simulated]


def _sheet(caption: list[str], columns: dict[str, list[str]]) -> Sheet:
    """Without the columns that are empty."""
    kept = {name: cells for name, cells in columns.items() if any(cells)}
    rows = [[cell or MISSING for cell in row] for row in zip(*kept.values(), strict=True)]
    return Sheet(" · ".join(filter(None, caption)), list(kept), rows)


def _trend(trend: Trend | None, size: str) -> str:
    if trend is None:
        return ""
    if trend.power is None:
        return trend.direction
    return f"{trend.direction}, like (log {size})^({fixed(trend.power)})"


def _slope(fit: Slope | None, places: int = 3) -> str:
    if fit is None:
        return ""
    return f"{fixed(fit.slope, places)} ± {fixed((fit.high - fit.low) / 2, places)}"


def _parameters(cases: Sequence[Mapping[str, Any]]) -> tuple[str, dict[str, list[str]]]:
    """(the parameters that are the same in all cases, a column for each of the others)."""
    same = {n: v for n, v in cases[0].items() if all(case.get(n) == v for case in cases)}
    names = dict.fromkeys(n for case in cases for n in case if n not in same and n != "runs")
    return text.parameters(same), {
        text.symbol(name): [text.parameter(case[name]) if name in case else "" for case in cases]
        for name in names
    }


def _points(ray: Ray) -> Sheet:
    same, columns = _parameters([point.params for point in ray.points])
    estimates = [point.simulated for point in ray.points]
    columns["Form"] = [number(point.form, 6) for point in ray.points]
    columns["Exact"] = [_exact(point) for point in ray.points]
    methods = "; ".join(dict.fromkeys(_method(estimate) for estimate in estimates if estimate))
    caption = [ray.name, same, methods and f"intervals: {methods}"]
    return _sheet(caption, columns | _sampled(estimates))


def _agreement(checks: Sequence[AgreementCheck]) -> Sheet:
    same, columns = _parameters([check.params for check in checks])
    columns["Runs"] = [f"{check.runs:,}" for check in checks]
    columns["Distance"] = [number(check.distance, 3) for check in checks]
    columns["Chance explains"] = [number(check.band, 3) for check in checks]
    return _sheet(["Simulated against exact distribution", same], columns)


def _exact(point: Point) -> str:
    if point.infinite:
        return "∞"
    return point.rational or ("" if point.exact is None else number(point.exact, 6))


def _sampled(estimates: Sequence[Estimate | None]) -> dict[str, list[str]]:
    return {
        "Monte Carlo": [
            ("∞" if is_infinite(e) else number(e.mean, 4)) if e else "" for e in estimates
        ],
        "Interval": [_interval(e) if e else "" for e in estimates],
        "Runs": [f"{e.runs:,}" if e else "" for e in estimates],
        "Stuck": [f"{e.stuck:,}" if e and e.stuck else "" for e in estimates],
        "At the budget": [f"{e.censored:,}" if e and e.censored else "" for e in estimates],
    }


def _interval(estimate: Estimate) -> str:
    low, high = number(estimate.low, 4), number(estimate.high, 4)
    if estimate.high is None:
        return "" if estimate.low is None else f"≥ {low}"
    return f"≤ {high}" if estimate.low is None else f"{low} to {high}"


def _method(estimate: Estimate) -> str:
    doubts = [" (approximate)"] * estimate.approximate + [" (heavy tail)"] * estimate.heavy_tail
    return estimate.method + "".join(doubts)
