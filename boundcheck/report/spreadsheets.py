"""The CSV files. Numbers keep every digit; an unknown one is empty and an infinite one is `inf`."""

import csv
import functools
import io
import json
import math
from collections.abc import Iterable, Mapping

from msgspec.structs import asdict

from boundcheck.report.point_values import is_infinite
from boundcheck.report.text import printable
from boundcheck.results import ClaimResult, Point, Ray, Results, Run
from boundcheck.tables.formula_guard import guarded

# New columns go last, so that a program that counts them keeps working.
_POINT_COLUMNS = (
    "claim,ray,size_name,size,params,form,exact,rational,"
    "runs,stuck,censored,mean,low,high,method,approximate,heavy_tail,remainder,fitted,added,nights"
)
_VERDICT_COLUMNS = (
    "claim,statement,form,ours,verdict,tightness,expected,evidence,summary,remedy,corrects,"
    "sharpens,alpha,command,proof_step,scope,resolution,suggested,approximate,widens,source,"
    "holds_from,ratio_low,ratio_high,ratio_confidence"
)


def point_rows(claim: ClaimResult) -> str:
    return _rows(_POINT_COLUMNS, (_point(claim, ray, p) for ray in claim.rays for p in ray.points))


def points(rows: Iterable[str]) -> bytes:
    """From each claim's `point_rows`."""
    return _file(_POINT_COLUMNS, "".join(rows))


def verdicts(results: Results) -> bytes:
    rows = (_verdict(claim, results.run) for claim in results.claims)
    return _file(_VERDICT_COLUMNS, _rows(_VERDICT_COLUMNS, rows))


def _verdict(claim: ClaimResult, run: Run) -> dict[str, object]:
    ratios = asdict(claim.ratio_range) if claim.ratio_range else {}
    return asdict(claim) | {
        **{f"ratio_{name}": value for name, value in ratios.items()},
        "claim": claim.id,
        "form": claim.form.text,
        "command": run.command(claim.id, claim.rays),
        "suggested": claim.suggested.formula if claim.suggested else None,
        "approximate": claim.approximate,
    }


def _point(claim: ClaimResult, ray: Ray, point: Point) -> dict[str, object]:
    row = asdict(point) | (asdict(point.simulated) if point.simulated else {})
    row |= {"claim": claim.id, "ray": ray.name, "size_name": claim.size}
    row["params"] = json.dumps(point.params, ensure_ascii=False, default=str)
    if point.infinite:
        row["exact"] = math.inf
    if point.simulated and is_infinite(point.simulated):
        row["mean"] = math.inf
    return row


def _file(header: str, rows: str) -> bytes:
    """Without the byte-order mark, Excel takes UTF-8 for a local code page."""
    return f"{header}\r\n{rows}".encode("utf-8-sig")


def _rows(header: str, rows: Iterable[Mapping[str, object]]) -> str:
    columns, out = header.split(","), io.StringIO()
    csv.writer(out).writerows([_field(row.get(name)) for name in columns] for row in rows)
    return out.getvalue()


@functools.lru_cache(maxsize=1024, typed=True)
def _field(value: object) -> str:
    if isinstance(value, str):
        return printable(guarded(value))
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return str(value).lower().removesuffix(".0")
