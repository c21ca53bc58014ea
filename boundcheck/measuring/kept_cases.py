"""A search's case as JSON from which it comes back with its types, to be tried on a later night."""

import inspect
import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.parameters import Point
from boundcheck.magnitudes import decoded, encoded, native


def text(point: Point) -> str:
    return json.dumps(_tagged(point), separators=(",", ":"))


def read(kept: str, claim: Claim) -> Point:
    """A function in it must be known by its name to one of the claim's own, or KeyError is raised."""
    assert claim.search
    own = claim.exact, claim.search.cases, claim.search.grow, claim.search.drawn
    known = {k: v for function in own for k, v in getattr(function, "__globals__", {}).items()}
    makers: dict[str, Any] = {
        "dict": dict,
        "tuple": tuple,
        "fraction": decoded,
        "array": lambda parts: np.array(parts[0], parts[1]).reshape(parts[2]),
        "function": known.__getitem__,
    }
    return json.loads(kept, object_hook=lambda tagged: makers[tagged["is"]](tagged["of"]))


def _tagged(value: Any) -> Any:
    value = native(value)
    if isinstance(value, Mapping):
        return {"is": "dict", "of": [_tagged(list(pair)) for pair in value.items()]}
    if isinstance(value, tuple):
        return {"is": "tuple", "of": _tagged(list(value))}
    if isinstance(value, Fraction):
        return {"is": "fraction", "of": encoded(value)}
    if isinstance(value, np.ndarray):
        return {"is": "array", "of": [_tagged(value.tolist()), value.dtype.str, value.shape]}
    if isinstance(value, list):
        return list(map(_tagged, value))
    if value is None or isinstance(value, str | int | float):
        return value
    return {"is": "function", "of": value.__qualname__ if inspect.isfunction(value) else ""}
