"""A bound is also judged by its leading term, so that bounds of one order never get opposite verdicts.

On a grid, n ln n/16 + n is nearer to n than to n log n, and yet it is the same claim as n log n.
All bounds of that order have the same leading term, and what it leaves possible stays possible.
"""

import ast
from dataclasses import replace

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.forms import ROUNDING, Form
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth import trend
from boundcheck.judging.growth.ratios import Comparison, compare
from boundcheck.judging.growth.series import Series, is_narrow, too_few
from boundcheck.judging.growth.trend import FLAT, Heading
from boundcheck.judging.observations import Observation


def read(observations: list[Observation], form: Form) -> tuple[Comparison, Heading]:
    """The ratio to the bound as it is written, and the directions that both ratios leave possible."""
    whole = compare(observations, form)
    written = whole.where_positive()
    heading = trend.read(written)
    if too_few(written.values.size):
        return written, heading
    lead = _leading(Formula(form.remainder or form.source).tree, whole.observations)
    if np.isfinite(lead).all() and np.ptp(lead - whole.log_bound) > ROUNDING:
        is_plain = form.meaning.transform == "value"
        narrow = is_narrow(whole.values.size, lead) if is_plain else whole.narrow
        heading = _joined(heading, trend.read(replace(whole, log_bound=lead, narrow=narrow)))
    return written, trend.with_turns(heading, written)


def _joined(written: Heading, lead: Heading) -> Heading:
    """It has flat if the leading term's has, and else all of that one's, so no two are disjoint."""
    if "flat" not in lead.possible:
        possible = written.possible | lead.possible
        possible |= FLAT if written.possible.isdisjoint(lead.possible) else frozenset()
    elif "flat" in written.possible and lead.possible != FLAT:
        possible = written.possible
    else:
        possible = lead.possible
    if possible == written.possible:
        return written
    return replace(
        written,
        possible=possible,
        limit=None,
        wants_runs=written.wants_runs or lead.wants_runs,
        is_extrapolated=lead.is_extrapolated,
        is_exact=lead.is_exact and possible == lead.possible,
    )


def _leading(node: ast.expr, seen: list[Observation]) -> np.ndarray:
    """The logarithms of a formula without its constant factors and its lower-order terms."""
    if (number := _constant(node, seen)) is not None:
        return np.full(len(seen), 0 if number else np.nan)
    found: np.ndarray | None
    match node:
        case ast.UnaryOp(operand=operand):
            found = _leading(operand, seen)
        case ast.BinOp(left, ast.Mult() | ast.Div() as op, right):
            sign = 1 if isinstance(op, ast.Mult) else -1
            found = _leading(left, seen) + sign * _leading(right, seen)
        case ast.BinOp(base, ast.Pow(), power) | ast.Call(ast.Name("binomial"), [base, power]):
            exponent = _constant(power, seen)
            found = None if exponent is None else float(exponent) * _leading(base, seen)
        case ast.Call(ast.Name("sqrt"), [argument]):
            found = _leading(argument, seen) / 2
        case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
            found = _of_pair(left, right, seen, "sub" if isinstance(op, ast.Sub) else "max")
        case ast.Call(ast.Name("max" | "min" as name), [left, right]):
            found = _of_pair(left, right, seen, name)
        case ast.Call(ast.Name(name), [argument]):
            found = _of_function(name, _leading(argument, seen), seen)
        case _:
            found = None
    if found is not None and np.isfinite(found).all():
        return found
    formula = Formula(ast.unparse(node))
    return np.array([magnitudes.log(abs(formula.value(o.point))) for o in seen])


def _of_pair(
    left: ast.expr, right: ast.expr, seen: list[Observation], kind: str
) -> np.ndarray | None:
    """None if it is not clear which outgrows the other, or if they may cancel."""
    first, second = _leading(left, seen), _leading(right, seen)
    way = _direction(first - second, seen)
    if way in ("grows", "shrinks"):
        return first if (way == "grows") != (kind == "min") else second
    return np.logaddexp(first, second) if way == "flat" and kind != "sub" else None


def _of_function(name: str, inner: np.ndarray, seen: list[Observation]) -> np.ndarray | None:
    way = _direction(inner, seen)
    if name in ("ceil", "floor") and way == "grows":
        return inner
    ways = {"harmonic": ["grows"]} | dict.fromkeys(["log", "ln", "log2"], ("grows", "shrinks"))
    is_signed = (inner > 0).all() or (inner < 0).all()
    return np.log(np.abs(inner)) if way in ways.get(name, ()) and is_signed else None


def _direction(logs: np.ndarray, seen: list[Observation]) -> str:
    if not np.isfinite(logs).all():
        return "unclear"
    if np.ptp(logs) <= ROUNDING:
        return "flat"
    return trend.of_values(
        Series(np.array([o.size for o in seen]), logs, logs, logs)
    ).trend.direction


def _constant(node: ast.expr, seen: list[Observation]) -> magnitudes.Number | None:
    """Its value, if none of its parameters changes along the series."""
    formula, first = Formula(ast.unparse(node)), seen[0].point
    is_fixed = all(o.point.get(name) == first.get(name) for o in seen for name in formula.names)
    return formula.value(first) if is_fixed else None
