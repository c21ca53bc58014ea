"""Grid points, and calling a claim's functions with the parameters that they name."""

import copy
import functools
import inspect
import json
from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from boundcheck.errors import InputError
from boundcheck.magnitudes import native

Point = Mapping[str, Any]
Function = Callable[..., Any]


@functools.cache
def signature(function: Function) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(function).parameters


def call(function: Function, point: Point, *leading: Any, **extra: Any) -> Any:
    """Pass `leading` by position, `extra` by name, and copies of those of the point that it takes."""
    parameters = list(signature(function).values())[len(leading) :]
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    names = point if takes_all else [p.name for p in parameters if p.name in point]
    return function(*leading, **{name: _own_copy(point[name]) for name in names}, **extra)


def _own_copy(value: Any) -> Any:
    """One that a function may change without harm. What has a hash is taken not to change."""
    try:
        hash(tuple(value) if type(value) is list else value)
    except TypeError:
        return copy.deepcopy(value)
    return list(value) if type(value) is list else value


def required(function: Function, leading: int = 0) -> list[str]:
    parameters = list(signature(function).values())[leading:]
    variadic = (inspect.Parameter.VAR_KEYWORD, inspect.Parameter.VAR_POSITIONAL)
    return [p.name for p in parameters if p.default is p.empty and p.kind not in variadic]


def native_point(point: Point) -> dict[str, Any]:
    return {native(name): native(value) for name, value in point.items()}


def make_native(record: Any) -> None:
    """Replace NumPy's scalars among the fields of a frozen dataclass that is being made."""
    vars(record).update(native_point(vars(record)))


def plain(value: Any) -> Any:
    """A parameter, or a whole point, as JSON can hold it."""
    if value is None or isinstance(value, bool | str):
        return native(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, Real):
        return float(value) if abs(float(value)) < float("inf") else str(value)
    if isinstance(value, Mapping):
        return {str(name): plain(item) for name, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if inspect.isfunction(value):
        return value.__qualname__
    raise InputError(f"a grid holds numbers, strings, lists and functions, not {value!r}")


def identity(point: Point) -> str:
    return json.dumps(plain(point), sort_keys=True)


def describe(point: Point) -> str:
    """For example `k = 1, x0 = 1`. Lists are left out."""
    return ", ".join(f"{k} = {v}" for k, v in plain(point).items() if not isinstance(v, list))
