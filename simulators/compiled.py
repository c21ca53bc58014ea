"""The one place that says how kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile on first use, and keep the machine code on disk if any cache folder is writable."""
    try:
        return cast(F, numba.njit(function, cache=True, error_model="numpy"))
    except RuntimeError:
        return cast(F, numba.njit(function, error_model="numpy"))


def inlined(function: F) -> F:
    """A helper that is compiled into each kernel that calls it."""
    return cast(F, numba.njit(function, inline="always", error_model="numpy"))
