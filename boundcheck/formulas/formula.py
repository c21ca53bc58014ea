"""Formulas such as `2*n**2*ell + m`: checked when written, evaluated, and shown as text."""

import ast
import copy
import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from boundcheck.errors import InputError
from boundcheck.formulas import printing
from boundcheck.formulas.functions import CONSTANTS
from boundcheck.formulas.parsing import formula_tree
from boundcheck.magnitudes import Number, is_number, native, rounded, short_fraction, shown

_STEPS_FOR_A_POINT = 100_000  # enough for some 8,000 bits


@dataclass(frozen=True)
class Formula:
    source: str

    def __post_init__(self) -> None:
        formula_tree(self.source)

    @property
    def tree(self) -> ast.expr:
        return formula_tree(self.source)

    @functools.cached_property
    def names(self) -> tuple[str, ...]:
        """The parameters and constants in it."""
        nodes = list(ast.walk(self.tree))
        called = {node.func for node in nodes if isinstance(node, ast.Call)}
        return tuple(sorted({n.id for n in nodes if isinstance(n, ast.Name) and n not in called}))

    @property
    def text(self) -> str:
        """For example 2n²·ℓ + m."""
        return printing.text(self.source)

    def with_(self, replacements: Mapping[str, str]) -> "Formula":
        """With formulas for some of its names, all at once."""

        class Replacing(ast.NodeTransformer):
            def visit_Name(self, node: ast.Name) -> ast.expr:
                return formula_tree(replacements.get(node.id, node.id))

            def visit_Call(self, node: ast.Call) -> ast.expr:  # a function's name is no name
                return ast.Call(node.func, [self.visit(argument) for argument in node.args], [])

        return Formula(ast.unparse(Replacing().visit(copy.deepcopy(self.tree))))

    def value(self, point: Mapping[str, Any]) -> Number:
        """A float, or an mpf beyond the range of floats."""
        return rounded(self._evaluated(point, most_bits=256)[0])

    def exact(self, point: Mapping[str, Any]) -> Number:
        """A Fraction if the value is rational at rational parameters, and else as `value`."""
        return self._evaluated(point, most_bits=2**20)[0]

    def sought(self, point: Mapping[str, Any]) -> tuple[Number | None, int]:
        """For a search over many points: (as `exact`, or None if that is hard; the steps taken)."""
        return self._evaluated(point, most_bits=2**15, most_steps=_STEPS_FOR_A_POINT)

    def short_of(self, value: Fraction, point: Mapping[str, Any]) -> Number:
        """value − formula, taken before either is rounded."""
        return _difference(self.source).exact({**point, "_value": value})

    def threshold(self, point: Mapping[str, Any]) -> Number:
        """The value, on the right side of every whole number in spite of rounding."""
        value = self.exact(point)
        if isinstance(value, Fraction) or abs(value) > 2**52:
            return value
        whole = float(Formula(f"floor({self.source.strip()})").exact(point))
        return min(max(value, whole), math.nextafter(whole + 1, whole))

    def _evaluated(
        self, point: Mapping[str, Any], most_bits: int, most_steps: float = math.inf
    ) -> tuple[Number, int]:
        given = {name: native(point[name]) for name in self.names if name in point}
        fault, why = "has no finite value", ""
        try:
            if all(name in given or name in CONSTANTS for name in self.names):
                value, steps = _finite_value(self.source, most_bits, most_steps, **given)
                if value is not None or most_steps < math.inf:
                    return value, steps
                fault = "cannot be evaluated"
                why = ": its terms cancel in more than 65,536 bits (4,096 with Γ or H)"
        except OverflowError:
            why = ": a term's logarithm is beyond the limit of 10³⁰⁰"
        except (ArithmeticError, TypeError, ValueError):
            pass
        at = ", ".join(f"{name} = {_shown(number)}" for name, number in given.items())
        raise InputError(f"the formula {self.source} {fault}{at and ' at '}{at}{why}")


def _shown(number: Any) -> str:
    return short_fraction(number) or (shown(number, 15) if is_number(number) else repr(number))


@functools.lru_cache(maxsize=2**14, typed=True)  # a search meets the same sizes again and again
def _finite_value(
    source: str, most_bits: int, most_steps: float, /, **given: Number
) -> tuple[Number | None, int]:
    from boundcheck.formulas.arithmetic import TooImprecise  # and with it mpmath
    from boundcheck.formulas.evaluation import Meter, evaluate

    meter = Meter(most_steps)
    try:
        value = evaluate(formula_tree(source), given, most_bits, meter)
    except TooImprecise:
        return None, meter.steps
    if not abs(value) < math.inf:
        raise ValueError
    return value if isinstance(value, Fraction) else rounded(value), meter.steps


@functools.cache
def _difference(source: str) -> Formula:
    return Formula(f"_value - ({source.strip()})")
