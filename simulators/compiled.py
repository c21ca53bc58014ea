"""The one place that says how kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F, **options: Any) -> F:
    """Compile on first use, and keep the machine code on disk if any cache folder is writable."""
    try:
        return cast(F, numba.njit(function, cache=True, error_model="numpy", **options))
    except RuntimeError:
        return cast(F, numba.njit(function, error_model="numpy", **options))


def borrowing(function: F) -> F:
    """A kernel that makes no arrays, and so need not count references to those it is given.

    In a small function that is called for every step, the counting costs far more than the step.
    """
    return kernel(function, _nrt=False)


def inlined(function: F) -> F:
    """A helper that is compiled into each kernel that calls it."""
    return cast(F, numba.njit(function, inline="always", error_model="numpy"))
