"""Check runtime theorems by exact computation and Monte Carlo.

The names here are the public interface; the modules behind them are not.
"""

# ruff: noqa: F403, F405
import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from boundcheck.public import *

__all__ = [
    "Agreement",
    "AtLeast",
    "AtMost",
    "BigO",
    "Cell",
    "Chain",
    "Claim",
    "ClosedForm",
    "Curve",
    "Equals",
    "Exp",
    "ExpSmall",
    "Frame",
    "LittleO",
    "LittleOmega",
    "Omega",
    "Overview",
    "Paper",
    "Row",
    "Search",
    "Storyboard",
    "Table",
    "Tends",
    "Theta",
    "check",
    "hitting_time",
    "load",
]


def __getattr__(name: str) -> Any:
    """They are imported on first use, since every pytest run imports this package for its plugin."""
    if name not in __all__:
        raise AttributeError(f"module 'boundcheck' has no attribute {name!r}")
    return getattr(importlib.import_module("boundcheck.public"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
