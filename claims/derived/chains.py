"""The walk of one conflict along a thread of d edges, as Markov chains with drift potentials.

The state x counts edges from the new leaf to the conflict, and 0 means that it is gone. An open
thread ends in another leaf, where the conflict goes too (x = d + 1). A blocked thread ends in a
vertex of degree 3 or more, whose flip is rejected.
"""

import itertools
import math
import re
from dataclasses import replace
from fractions import Fraction
from typing import Any

from boundcheck import Chain

Row = dict[Any, Any]  # the next states, with their chances
_MEANINGS = {
    "x": "the number of the conflict's edge, counted from the new leaf; 0 once that leaf repairs it",
    "d": "the edges of the thread",
    "n": "the vertices of the graph",
    "lam": "the offspring in a generation",
}
OPEN: dict[str, Any] = {
    "states": "0 <= x <= d + 1",
    "start": 1,
    "target": "x == 0 or x == d + 1",
    "meanings": _MEANINGS | {"x": f"{_MEANINGS['x']}, and d + 1 once the far leaf does"},
}
BLOCKED: dict[str, Any] = OPEN | {
    "states": "0 <= x <= d",
    "target": "x == 0",
    "meanings": _MEANINGS,
}

# Generic RLS picks each end of the conflict with probability 1/n.
_WAITS: Row = {"x - 1": "1/n", "x": "1 - 2/n", "x + 1": "1/n"}
GENERIC_OPEN = Chain(
    **OPEN, given="d >= 1 and n >= 2", cases={"1 <= x <= d": _WAITS}, mean="n*x*(d + 1 - x)/2"
)
GENERIC_BLOCKED = Chain(
    **BLOCKED,
    given="d >= 1 and n >= 2",
    cases={"1 <= x < d": _WAITS, "x == d": {"x - 1": "1/n", "x": "1 - 1/n"}},
    mean="n*x*(2*d + 1 - x)/2",
)

_FAIR: Row = {"x - 1": "1/2", "x + 1": "1/2"}
TAILORED_OPEN = Chain(**OPEN, given="d >= 1", cases={"1 <= x <= d": _FAIR}, mean="x*(d + 1 - x)")
TAILORED_BLOCKED = Chain(
    **BLOCKED,
    given="d >= 1",
    cases={"1 <= x < d": _FAIR, "x == d": {"x - 1": "1/2", "x": "1/2"}},
    mean="x*(2*d + 1 - x)",
)

# Where one end of the conflict is the better flip, all λ offspring miss it with probability 2^−λ.
_HIT, _MISS = "1 - 2**-lam", "2**-lam"
_BEFORE_THE_END: dict[str, Row] = {
    "x == 1 and d > 1": {"x - 1": _HIT, "x + 1": _MISS},
    "1 < x < d": _FAIR,
}
OFFSPRING_OPEN = Chain(
    **OPEN,
    given="d >= 1 and lam >= 1",
    whole="lam",
    cases=_BEFORE_THE_END
    | {"x == d and d > 1": {"x + 1": _HIT, "x - 1": _MISS}, "x == d and d == 1": _FAIR},
    mean="1 + (d - 1)/(2**lam - 1) + (x - 1)*(d - x)",
)
OFFSPRING_BLOCKED = Chain(
    **BLOCKED,
    given="d >= 1 and lam >= 1",
    whole="lam",
    cases=_BEFORE_THE_END | {"x == d": {"x - 1": _HIT, "x": _MISS}},
    potential="1 + (2*d - 1)/(2**lam - 1) + (x - 1)*(2*d - x)",
)


def first_of(names: str, walk: Chain, potential: str, each_is: str = "walk") -> Chain:
    """Independent copies of a walk in x with constant chances, until the first reaches its target."""

    def each(texts: list[Any], joint: str) -> str:
        renamed = (re.sub(r"\bx\b", n, str(text)) for n, text in zip(names, texts, strict=True))
        return joint.join(f"({text})" for text in renamed)

    count, cases = len(names), dict[str, Row]()
    for conditions in itertools.product(walk.cases, repeat=count):
        moves = itertools.product(*(walk.cases[condition].items() for condition in conditions))
        cases[each(list(conditions), " and ")] = {
            each([to for to, _ in move], ", "): math.prod(Fraction(chance) for _, chance in move)
            for move in moves
        }
    meanings = {
        name: f"for {each_is} {i}, {walk.meanings['x'] if i == 1 else 'the same'}"
        for i, name in enumerate(names, 1)
    }
    return replace(
        walk,
        state=", ".join(names),
        states=each([walk.states] * count, " and "),
        start=", ".join("1" * count),
        target=each([walk.target] * count, " or "),
        cases=cases,
        mean=None,
        potential=potential,
        meanings={**walk.meanings, **meanings},
    )


OF_THREE = "4/3*x*y*z*(1/(x + y) + 1/(y + z) + 1/(z + x))"  # a potential, whatever the far end
ISLANDS_OPEN = first_of("xyz", TAILORED_OPEN, OF_THREE, "island")
ISLANDS_BLOCKED = first_of("xyz", TAILORED_BLOCKED, OF_THREE, "island")

# (open, blocked) for each algorithm. There are three islands.
BY_ALGORITHM = {
    "rls": (GENERIC_OPEN, GENERIC_BLOCKED),
    "tailored": (TAILORED_OPEN, TAILORED_BLOCKED),
    "offspring": (OFFSPRING_OPEN, OFFSPRING_BLOCKED),
    "islands": (ISLANDS_OPEN, ISLANDS_BLOCKED),
}
