"""Checking what a claim's functions return."""

import math
from typing import Any

from boundcheck.errors import InputError


def checked(value: Any, source: str) -> float:
    """A claim's quantities are never negative. They may be infinite."""
    try:
        number = math.nan if isinstance(value, str) else float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not number >= 0:
        raise InputError(f"{source} gave {value!r:.60}; it must give a number that is 0 or more")
    return number
