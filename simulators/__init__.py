"""Incremental 2-colouring by randomized local search: graphs, orders and four routes to T.

The public names load on first use, so that the command line starts without numpy or numba.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from simulators.analysis.runtimes import Analysis, analyse
    from simulators.files.oddcycle import NotBipartiteError
    from simulators.files.reading import read

__all__ = ["Analysis", "NotBipartiteError", "analyse", "read"]
_HOMES = {
    "Analysis": "analysis.runtimes",
    "NotBipartiteError": "files.oddcycle",
    "analyse": "analysis.runtimes",
    "read": "files.reading",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
