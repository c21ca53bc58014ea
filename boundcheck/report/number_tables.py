"""The numbers behind a claim, as tables of plain text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from boundcheck.report import evidence, growth, slopes, text
from boundcheck.report.point_values import is_infinite
from boundcheck.report.text import MISSING, number
from boundcheck.results import AgreementCheck, ClaimResult, Estimate, Point, Ray


@dataclass(frozen=True)
class NumberTable:
    caption: str
    columns: list[str]
    rows: list[list[str]]


def fits(claim: ClaimResult) -> NumberTable | None:
    """One row a series, if anything was fitted."""
    rows = [row for ray in claim.rays if any([*(row := _fit(claim, ray)).values()][1:])]
    if not rows:
        return None
    caption = ["Regressions and trends"]
    if any(ray.exponent and slopes.shown(ray) for ray in claim.rays):
        caption.append("lower-order terms bend the line, so compare only slopes on the same sizes")
    return _sheet(caption, {name: [row[name] for row in rows] for name in rows[0]})


def numbers(claim: ClaimResult, rays: Sequence[Ray], *, bound: bool = True) -> list[NumberTable]:
    sheets = [_points(claim, ray, bound) for ray in rays if ray.points]
    return [*sheets, _agreement(claim.agreement)] if claim.agreement else sheets


def _fit(claim: ClaimResult, ray: Ray) -> dict[str, str]:
    line, noun = slopes.shown(ray), evidence.noun(claim)
    unit = " in bits" if line and line.semilog else ""
    return {
        "Series": ray.name,
        "Sizes with runs": slopes.span(line) if line else "",
        "Slope of the runs": slopes.figure(line, line.slope) + unit if line else "",
        "95% confidence interval": slopes.interval(line) if line else "",
        "Exact slope, same sizes": slopes.figure(line, line.exact) if line else "",
        f"The {noun}’s slope, same sizes": slopes.figure(line, line.bound) if line else "",
        "Why they differ": " ".join(slopes.differences(claim, ray)),
        "Exact slope, largest sizes": text.fixed(ray.exponent.slope, 3) if ray.exponent else "",
        f"Range of {evidence.ratio(claim)}": _range(ray),
        f"Trend of {evidence.ratio(claim)}": growth.trend(ray.trend, claim.size),
        "Decay, bits per unit of the exponent": number(ray.decay.slope, 4) if ray.decay else "",
        "The data fit": ray.sharper.text if ray.sharper else "",
        "Leading constant": growth.constant(claim, ray),
    }


def _range(ray: Ray) -> str:
    if (found := ray.ratio_range) is None:
        return ""
    low = "−∞" if found.low is None else number(found.low)
    return f"{low} to {'∞' if found.high is None else number(found.high)}"


def _sheet(caption: list[str], columns: dict[str, list[str]]) -> NumberTable:
    """Without the columns that are empty."""
    kept = {name: cells for name, cells in columns.items() if any(cells)}
    rows = [[cell or MISSING for cell in row] for row in zip(*kept.values(), strict=True)]
    return NumberTable(" · ".join(filter(None, caption)), list(kept), rows)


def _parameters(cases: Sequence[Mapping[str, Any]]) -> tuple[str, dict[str, list[str]]]:
    """(the parameters that are the same in all cases, a column for each of the others)."""
    same = {n: v for n, v in cases[0].items() if all(case.get(n) == v for case in cases)}
    names = dict.fromkeys(n for case in cases for n in case if n not in same and n != "runs")
    return text.parameters(same), {
        text.symbol(name): [text.parameter(case[name]) if name in case else "" for case in cases]
        for name in names
    }


def _points(claim: ClaimResult, ray: Ray, bound: bool) -> NumberTable:
    same, columns = _parameters([point.params for point in ray.points])
    estimates = [point.simulated for point in ray.points]
    columns["Added by --extend"] = ["yes" * point.added for point in ray.points]
    if claim.fitted:
        columns["Fitted"] = [number(p.fitted, 4) + " (outlier)" * p.outlier for p in ray.points]
    elif bound:
        columns[evidence.noun(claim).title()] = [number(point.form, 6) for point in ray.points]
    columns["Remainder"] = [number(p.remainder, 6) if p.remainder else "" for p in ray.points]
    columns["Exact"] = [_exact(point) for point in ray.points]
    methods = "; ".join(dict.fromkeys(_method(e) for e in estimates if e and _interval(e)))
    caption = [ray.name, same, methods and f"confidence intervals: {methods}"]
    return _sheet(caption, columns | _sampled(estimates))


def _agreement(checks: Sequence[AgreementCheck]) -> NumberTable:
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
        "Estimate": [
            ("∞" if is_infinite(e) else number(e.mean, 4)) if e else "" for e in estimates
        ],
        "Confidence interval": [_interval(e) if e else "" for e in estimates],
        "Runs": [f"{e.runs:,}" if e else "" for e in estimates],
        "Nights": [f"{e.nights:,}" if e and e.nights > 1 else "" for e in estimates],
        "Stuck": [f"{e.stuck:,}" if e and e.stuck else "" for e in estimates],
        "Censored": [f"{e.censored:,}" if e and e.censored else "" for e in estimates],
    }


def _interval(estimate: Estimate) -> str:
    low, high = number(estimate.low, 4), number(estimate.high, 4)
    if estimate.high is None:
        return "" if estimate.low is None else f"≥ {low}"
    return f"≤ {high}" if estimate.low is None else f"{low} to {high}"


def _method(estimate: Estimate) -> str:
    approximate = " (approximate)" if estimate.approximate else ""
    return estimate.method + approximate + (" (heavy tail)" if estimate.heavy_tail else "")
