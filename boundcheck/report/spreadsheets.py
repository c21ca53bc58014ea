"""The CSV files. Numbers keep every digit; an unknown one is empty and an infinite one is `inf`."""

import csv
import io
import json
import math
from collections.abc import Iterable, Sequence

from boundcheck.report.text import printable
from boundcheck.results import ClaimResult, Point, Ray, Results
from boundcheck.tables.formula_guard import guarded

_ESTIMATE = (
    "runs", "stuck", "censored", "mean", "low", "high", "method", "approximate", "heavy_tail",
)  # fmt: skip
_POINT = ("claim", "ray", "size_name", "size", "params", "form", "exact", "rational", *_ESTIMATE)
_VERDICT = (
    "claim", "statement", "form", "ours", "verdict", "tightness", "expected", "evidence", "summary",
    "remedy", "corrects", "sharpens", "alpha", "command",
)  # fmt: skip


def points(results: Results) -> bytes:
    rows = (_point(c, ray, point) for c in results.claims for ray in c.rays for point in ray.points)
    return _csv(_POINT, rows)


def verdicts(results: Results) -> bytes:
    def row(claim: ClaimResult) -> list[object]:
        derived = {"claim": claim.id, "form": claim.form.text}
        derived["command"] = results.run.command(claim.id)
        return [derived[name] if name in derived else getattr(claim, name) for name in _VERDICT]

    return _csv(_VERDICT, map(row, results.claims))


def _point(claim: ClaimResult, ray: Ray, point: Point) -> list[object]:
    params = json.dumps(point.params, ensure_ascii=False, default=str)
    exact = math.inf if point.infinite else point.exact
    estimate = {name: getattr(point.simulated, name, None) for name in _ESTIMATE}
    if estimate["stuck"]:
        estimate["mean"] = math.inf
    known = [claim.id, ray.name, claim.size, point.size, params, point.form, exact, point.rational]
    return [*known, *estimate.values()]


def _csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(columns)
    writer.writerows([_field(value) for value in row] for row in rows)
    return out.getvalue().encode()


def _field(value: object) -> str:
    if isinstance(value, str):
        return printable(guarded(value))
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return str(value).lower().removesuffix(".0")
