"""The constants in an expansion: sympy's numbers, perhaps depending on roundings θ from 0 to 1."""

import functools
import math
from typing import Any, TypeAlias

import sympy

from boundcheck.formulas.arithmetic import iv
from boundcheck.judging.symbolic.algebra.atoms import longest_number
from boundcheck.judging.symbolic.algebra.enclosures import Place
from boundcheck.judging.symbolic.undecided import Cause, doubt

Coefficient: TypeAlias = Any
_NEGLIGIBLE = 1e-12  # what is left when 3 × 0.333… meets 1 is no reason for a verdict
_MOST_BOXES, _MOST_TERMS, _MOST_BITS = 64, 40, 100_000


def tidy(number: Coefficient) -> Coefficient:
    """Multiplied out, so that most that are 0 look it."""
    if longest_number(number) > _MOST_BITS:
        raise doubt(Cause.TOO_LARGE)
    if number.is_Rational:
        return number
    number = sympy.expand(number, log=False)
    if len(number.args) > _MOST_TERMS:
        raise doubt(Cause.TOO_LARGE)
    return number


def power_of(number: Coefficient, exponent: Coefficient) -> Coefficient:
    """Refused before it is taken, if it is long or would multiply out to too many terms."""
    most = (
        _MOST_TERMS // len(number.args) if number.is_Add else _MOST_BITS // longest_number(number)
    )
    if number != 1 and abs(exponent) > max(most, 1):
        raise doubt(Cause.TOO_LARGE)
    return number**exponent


@functools.lru_cache(maxsize=4096)
def sign(number: Coefficient) -> int:
    """1 or −1, the same for every θ, by interval arithmetic."""
    boxes, found = [{theta.name: iv.mpf([0, 1]) for theta in number.free_symbols}], set()
    for _ in range(_MOST_BOXES):
        box = boxes.pop()
        range_ = Place(box).of(number)
        if range_.a > _NEGLIGIBLE or range_.b < -_NEGLIGIBLE:
            found.add(1 if range_.a > 0 else -1)
        elif box:
            theta = max(sorted(box), key=lambda name: float(box[name].delta))
            ends = (box[theta].a, box[theta].mid), (box[theta].mid, box[theta].b)
            boxes += [box | {theta: iv.mpf(half)} for half in ends]
        else:
            break
        if not boxes and len(found) == 1:
            return found.pop()
        if not boxes:
            break
    raise doubt(Cause.NO_SIGN)


def logarithm(number: Coefficient) -> Coefficient:
    """Of a positive number, in logarithms of primes, so that log 4/log 2 is 2."""
    if number.is_Rational:
        primes = sympy.factorrat(number, limit=1000).items() if number.p * number.q < 2**256 else ()
        return sympy.Add(*(times * sympy.log(p) for p, times in primes)) or sympy.log(number)
    if isinstance(number, sympy.exp):
        return number.args[0]
    if number.is_Mul and all(sign(factor) > 0 for factor in number.args):
        return sympy.Add(*map(logarithm, number.args))
    if number.is_Pow and sign(number.base) > 0:
        return tidy(number.exp * logarithm(number.base))
    return sympy.log(number)


def extremes(number: Coefficient) -> tuple[float, float]:
    """Its least and greatest value over one θ, to six digits or so."""
    if not number.free_symbols:
        return float(number), float(number)
    (theta,) = number.free_symbols
    function = sympy.lambdify(theta, number, "math")
    try:
        values = [function(step / 4096) for step in range(4097)]
    except OverflowError:
        return math.inf, math.inf
    return min(values), max(values)
