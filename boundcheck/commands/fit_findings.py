"""What `boundcheck fit` finds in logged runs: as text or JSON, and as results for the report."""

import json
from typing import Any

import click
import msgspec
import numpy as np

from boundcheck.commands import fit_report
from boundcheck.judging.intervals.estimates import Sample
from boundcheck.judging.naming.curves import ShapeFit
from boundcheck.judging.naming.logged_growth import LoggedGrowth, growth
from boundcheck.judging.naming.shapes import formula
from boundcheck.logged.runs import LoggedPoint, LoggedRuns
from boundcheck.report.text import scientific
from boundcheck.results import ClaimResult
from boundcheck.tables.messages import counted
from boundcheck.wording import fit as fit_wording


def announce(logged: LoggedRuns, *, as_json: bool) -> list[ClaimResult]:
    """Prints the findings, and returns them for the report."""
    growths = {name: _growth(points, logged.size) for name, points in logged.rays.items()}
    answers = {name: fit_wording.answer(found, logged.size) for name, found in growths.items()}
    if as_json:
        click.echo(json.dumps(_document(logged, growths, answers), indent=1))
    else:
        click.echo("\n".join(_lines(logged, answers)))
    return fit_report.claims(logged, growths, answers)


def _growth(points: list[LoggedPoint], size: str) -> LoggedGrowth:
    sizes = np.array([point.params[size] for point in points], float)
    return growth(sizes, [Sample(p.values, p.censored, fit_report.ALPHA) for p in points])


def _counts(points: list[LoggedPoint], size: str) -> dict[str, int]:
    return {
        "sizes": len({point.params[size] for point in points}),
        "runs": sum(len(point.values) for point in points),
        "censored": sum(int(point.censored.sum()) for point in points),
    }


def _document(
    logged: LoggedRuns,
    growths: dict[str, LoggedGrowth],
    answers: dict[str, fit_wording.FitSentences],
) -> dict[str, Any]:
    """Several series have a formula in common only if each of them has it."""
    size, rays, left = logged.size, [], []

    def formulas(curves: list[ShapeFit]) -> list[str]:
        return [formula(curve.shape, size) for curve in curves]

    for name, found in growths.items():
        naming, answer = found.naming, answers[name]
        own, is_named = formulas(naming.curves), naming.named is not None
        left += own
        rays.append(
            {"name": name, "formula": own[0] if is_named else None}
            | {"likeliest": own[0] if own else None, "rivals": [] if is_named else own}
            | {"rarer": formulas(naming.rarer), "slope": msgspec.to_builtins(found.slope)}
            | {"fitted": scientific(answer.fitted) or None, "outliers": naming.outliers}
            | _counts(logged.rays[name], size)
            | {"advice": f"{answer.reason} {answer.advice}".strip()}
        )
    shared = {
        key: rays[0][key] if all(ray[key] == rays[0][key] for ray in rays) else None
        for key in ("formula", "likeliest", "slope")
    }
    return (
        shared
        | {"rivals": [] if shared["formula"] else list(dict.fromkeys(left))}
        | _counts([point for points in logged.rays.values() for point in points], size)
        | {"size": size, "value": logged.value, "rays": rays, "notes": logged.notes}
    )


def _lines(logged: LoggedRuns, answers: dict[str, fit_wording.FitSentences]) -> list[str]:
    lines = []
    for name, points in logged.rays.items():
        counts, answer = _counts(points, logged.size), answers[name]
        title = f"{logged.value}, {name}" if name else logged.value
        head = f"{title}: {counted(counts['runs'], 'run')} at {counted(counts['sizes'], 'size')}"
        if cut := sum(bool(point.censored.any()) for point in points):
            head += (
                f"; {counts['censored']:,} censored, which leaves {counted(cut, 'size')} no mean"
            )
        fitted = answer.fitted and f"Fitted curve: {scientific(answer.fitted)}."
        said = [answer.finding, answer.reason, answer.left_out, fitted, answer.slope, answer.advice]
        lines += [head, *(f"  {line}" for line in said if line)]
    lines += [f"Note: {note}" for note in logged.notes]
    return ["".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines]
