"""The limit of a ratio with its error bar."""

import ast
import math

from msgspec.structs import replace

from boundcheck.declaring.forms import Form
from boundcheck.formulas.formula import Formula
from boundcheck.judging.growth.trend import Heading
from boundcheck.judging.growth.tuning import TUNED
from boundcheck.results import Ray


def limit_of(heading: Heading, form: Form) -> tuple[float, float, float] | None:
    """(low, value, high). Only an extrapolation gives a bar, so nothing else gives a limit."""
    logs = heading.possible == {"flat"} and heading.limit
    if not logs or max(map(abs, logs)) > 700 or may_creep(heading, form):
        return None
    low, value, high = map(math.exp, logs)
    return (low, value, high) if high <= value * (1 + TUNED.widest_bar) else None


def may_creep(heading: Heading, form: Form) -> bool:
    """A bound with log log n may have corrections in 1/log log n, which no grid sees die away."""
    outer = _logarithms(form.formula.tree)
    has_log_log = any(_logarithms(argument) for call in outer for argument in call.args)
    return has_log_log and not (heading.models and heading.models.error <= 1e-11)


def _logarithms(tree: ast.expr) -> list[ast.Call]:
    """Those of something that varies. A harmonic number is one too."""
    return [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("log", "ln", "log2", "harmonic")
        and Formula(ast.unparse(node)).names
    ]


def with_constant(ray: Ray, heading: Heading, form: Form) -> Ray:
    if not (limit := limit_of(heading, form)):
        return ray
    value, half = rounded(limit)
    return replace(ray, constant=value, constant_low=value - half, constant_high=value + half)


def rounded(limit: tuple[float, float, float]) -> tuple[float, float]:
    """(value, half-width) in few digits, and no narrower than the bar was."""
    low, value, high = limit
    half = max(high - value, value - low, 1e-6 * value)
    digits = -math.floor(math.log10(half))
    centre = round(value, digits)
    return centre, round(
        math.ceil((half + abs(centre - value)) * 10.0**digits) * 10.0**-digits, digits
    )
