"""The one place that says how kernels are compiled."""

import functools
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from boundcheck import bundled

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F, **options: Any) -> F:
    """Compile on first use, and keep the machine code on disk if any cache folder is writable."""
    return cast(F, _Kernel(function, cache=True, **options))


def borrowing(function: F) -> F:
    """A kernel that makes no arrays, and so need not count references to those it is given.

    In a small function that is called for every step, the counting costs far more than the step.
    """
    return kernel(function, _nrt=False)


def merged(function: F) -> F:
    """A borrowing kernel that the optimiser must merge into its callers, and can so fit to each."""
    return kernel(function, _nrt=False, forceinline=True)


def inlined(function: F) -> F:
    """A helper that is compiled into each kernel that calls it."""
    return cast(F, _Kernel(function, inline="always"))


class _Kernel:
    """Stands in for numba's dispatcher, so that only a process that runs a kernel imports numba."""

    def __init__(self, function: Any, **options: Any) -> None:
        self.function, self.options = function, options | {"error_model": "numpy"}
        functools.update_wrapper(self, function)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.dispatcher(*arguments, **keywords)

    def __getattr__(self, name: str) -> Any:
        """What numba asks of a function that a kernel calls."""
        if name not in ("_numba_type_", "py_func", "targetoptions"):
            raise AttributeError(name)
        return getattr(self.dispatcher, name)

    def __reduce__(self) -> str:
        return self.__qualname__

    @functools.cached_property
    def dispatcher(self) -> Any:
        import numba

        # Loading from the cache imports the module by the name that it had when it was compiled. A
        # checkout beside an installed boundcheck has the short names, so it needs files of its own.
        if not self.function.__module__.startswith(bundled.PREFIX):
            self.function.__qualname__ += "_unbundled"
        try:
            # So does each version of the source: an older cache may name classes that are now gone.
            source = Path(self.function.__code__.co_filename).read_bytes()
            self.function.__qualname__ += f"_{zlib.crc32(source):08x}"
            return numba.njit(self.function, **self.options)
        except (RuntimeError, OSError):
            return numba.njit(self.function, **self.options | {"cache": False})
