"""The value of a formula: in rationals as far as they go, and from there on in mpmath.

mpmath's exponents have no limit, so nⁿ is no different from n². Its precision grows with the
parameters, so that (1 − 1/n)ⁿ keeps its digits at n = 2²⁰⁰.
"""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import mpmath

from boundcheck.magnitudes import Number, wide

_ARITHMETIC: dict[type, Callable] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_LARGEST_EXPONENT = 1e300  # so that the logarithm of a value is a float


@dataclass(frozen=True)
class _Scope:
    values: dict[str, Number]
    most_bits: int
    slack: float  # how near to a whole number a rounded value must be to count as that number


def evaluate(tree: ast.expr, parameters: Mapping[str, Any], most_bits: int) -> Number:
    """A Fraction if every step is rational and takes about `most_bits` or fewer, or else an mpf.

    Raises ArithmeticError or ValueError where the formula has no real value.
    """
    exact = {k: Fraction(v) for k, v in parameters.items() if isinstance(v, int | Fraction)}
    bits = max(map(_bits, exact.values()), default=0)
    with mpmath.workprec(160 + 2 * bits):
        values = {k: exact[k] if k in exact else wide(v) for k, v in parameters.items()}
        slack = 1e-40 if len(exact) == len(values) else 1e-14
        return _value(tree, _Scope(values, most_bits, slack))


def _value(node: ast.expr, scope: _Scope) -> Number:
    match node:
        case ast.Constant(number):
            return Fraction(number if isinstance(number, int) else repr(number))
        case ast.Name(name):
            return scope.values[name] if name in scope.values else +getattr(mpmath, name)
        case ast.UnaryOp(_, operand):
            return -_value(operand, scope)
        case ast.BinOp(left, ast.Pow(), right):
            return _real(_power(_value(left, scope), _value(right, scope), scope))
        case ast.BinOp(left, sign, right):
            return _ARITHMETIC[type(sign)](*_alike([_value(left, scope), _value(right, scope)]))
        case ast.Call(ast.Name(name), arguments):
            return _real(_call(name, _alike([_value(a, scope) for a in arguments]), scope))
    raise AssertionError(f"the parser lets no {node} through")


def _alike(numbers: list[Number]) -> list[Number]:
    if all(isinstance(number, Fraction) for number in numbers):
        return numbers
    return [wide(number) for number in numbers]


def _real(number: Number) -> Number:
    if isinstance(number, mpmath.mpf) and mpmath.isfinite(number):
        return number
    if isinstance(number, int | Fraction):
        return Fraction(number)
    raise ValueError("not a real number")


def _bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _power(base: Number, exponent: Number, scope: _Scope) -> Number:
    if abs(exponent) > _LARGEST_EXPONENT:
        raise OverflowError
    rational = isinstance(base, Fraction) and isinstance(exponent, Fraction)
    if rational and (_bits(base) - 1) * abs(exponent.numerator) <= scope.most_bits:
        root = _root(base, exponent.denominator)
        if root is not None:
            return root**exponent.numerator
    return wide(base) ** wide(exponent)


def _root(number: Fraction, degree: int) -> Fraction | None:
    if degree == 1 or number in (0, 1):
        return number
    if number < 0 or degree > _bits(number):
        return None
    parts = (int(mpmath.nint(mpmath.root(part, degree))) for part in number.as_integer_ratio())
    root = Fraction(*parts)
    return root if root**degree == number else None


def _call(name: str, arguments: list[Number], scope: _Scope) -> Number:
    x = arguments[0]
    if name in ("min", "max"):
        return min(arguments) if name == "min" else max(arguments)
    if name in ("ceil", "floor"):
        return _whole(name, x, scope)
    if name == "sqrt":
        return _power(x, Fraction(1, 2), scope)
    if isinstance(x, Fraction) and (exact := _rational(name, arguments, scope)) is not None:
        return exact
    if name == "log2":
        return mpmath.log(wide(x), 2)
    if name in ("exp", "gamma", "factorial") and abs(x) > _LARGEST_EXPONENT:
        raise OverflowError
    return getattr(mpmath, name)(*map(wide, arguments))


def _whole(name: str, x: Number, scope: _Scope) -> Number:
    if isinstance(x, Fraction):
        return math.ceil(x) if name == "ceil" else math.floor(x)
    if abs(x) > 2 ** (mpmath.mp.prec - 30):
        return x
    nearest = mpmath.nint(x)
    return int(nearest if abs(x - nearest) <= scope.slack * abs(x) else getattr(mpmath, name)(x))


def _rational(name: str, arguments: list[Fraction], scope: _Scope) -> Fraction | int | None:
    """The function's value, where it is rational and not too long."""
    x = arguments[0]
    if name in ("log", "ln"):
        return 0 if x == 1 else None
    if name == "exp":
        return 1 if x == 0 else None
    if name == "log2":
        power = x.numerator.bit_length() - x.denominator.bit_length()
        return power if x == Fraction(2) ** power else None
    if any(argument.denominator > 1 or argument < 0 for argument in arguments):
        return None
    n = int(x)
    if name == "binomial":
        k = int(arguments[1])
        return math.comb(n, k) if min(k, n - k) * n.bit_length() <= scope.most_bits else None
    if name == "harmonic":
        if n > 32 * math.isqrt(scope.most_bits):  # the sum takes n steps of n bits each
            return None
        common = math.lcm(*range(1, n + 1))
        return Fraction(sum(common // k for k in range(1, n + 1)), common)
    if n * n.bit_length() > scope.most_bits:
        return None
    return math.factorial(n if name == "factorial" else n - 1)
