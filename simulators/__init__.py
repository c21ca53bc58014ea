"""Incremental colouring by randomized local search: graphs, orders and runtimes.

The public names load on first use, so that the command line starts without numpy or numba.
"""

import importlib.util
from typing import TYPE_CHECKING, Any

from boundcheck import bundled as _bundled

if TYPE_CHECKING:
    from simulators.analysis.oddcycle import NotBipartiteError
    from simulators.analysis.process import cdf, insertion_order, sample
    from simulators.analysis.runtimes import Analysis, analyse
    from simulators.files.reading import read

__all__ = ["Analysis", "NotBipartiteError", "analyse", "cdf", "insertion_order", "read", "sample"]
_HOMES = {
    "Analysis": "analysis.runtimes",
    "NotBipartiteError": "analysis.oddcycle",
    "analyse": "analysis.runtimes",
    "cdf": "analysis.process",
    "insertion_order": "analysis.process",
    "read": "files.reading",
    "sample": "analysis.process",
}
_PACKAGE = _bundled.share(__name__)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if importlib.util.find_spec(f"{__name__}.{name}"):  # a user's own simulators/read.py, say
        return importlib.import_module(f"{__name__}.{name}")
    return getattr(importlib.import_module(f"{_PACKAGE}.{_HOMES[name]}"), name)
