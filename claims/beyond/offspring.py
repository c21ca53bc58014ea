"""The bounds for generic RLS with offspring, which the paper calls easy to derive and does not give."""

import math
from collections.abc import Callable

import numpy as np

from boundcheck import AtMost, Claim, Tends
from claims.beyond import process
from claims.support.classes import PATH
from claims.support.grids import Point, Sized
from claims.support.searches import mean, searched
from simulators.option_names import check_choice

NAME = "generic-offspring"
LAMBDAS: dict[str, Callable[[int], int]] = {
    "2": lambda n: 2,
    "√n": math.isqrt,
    "n": lambda n: n,
    "2n": lambda n: 2 * n,
}


def path(n: int, children: str) -> Point:
    check_choice("number of children", children, LAMBDAS)
    found = process.point(PATH, n)
    return found | {
        "algorithm": NAME,
        "lam": LAMBDAS[children](found["n"]),
        "runs": 200 * (n <= 32),
    }


def speed_up(n: int, edges: np.ndarray, lam: int) -> float:
    return mean(n, edges, "rls") / mean(n, edges, NAME, lam)


claims = [
    searched(
        id="beyond.offspring.no-speedup",
        statement="Little until λ nears n: in evaluations, λ offspring speed generic RLS up by at "
        "most a factor (n/(n − 1))^λ, about e^(λ/n), under the traversals tried.",
        algorithm=NAME,
        lambdas=[2, 16],
        exact=speed_up,
        form=AtMost("(n/(n - 1))**lam"),
        quantity="time of generic RLS over time with λ offspring",
        examples=20,
        note="Offspring only help if one of them flips the leaf while another would push the conflict "
        "away from it.",
        ours=True,
    ),
    searched(
        id="beyond.offspring.bound",
        source="Section 6, first paragraph",
        statement="Generic (1+λ) RLS needs at most λm + (n + λ)(n − 1)ℓ/2 expected evaluations under "
        "the traversals tried.",
        algorithm=NAME,
        lambdas=[2, 16],
        form=AtMost("lam*m + (n + lam)*(n - 1)*ell/2"),
        examples=20,
        note="The paper says that such bounds are easy to derive, and gives none.",
        ours=True,
    ),
    Claim(
        id="beyond.offspring.path",
        statement="On a path from one end, generic (1+λ) RLS needs (1 + o(1))·λn²/(8(e^(λ/n) − 1)) "
        "expected evaluations for λ = 2, √n, n and 2n.",
        grid=Sized(
            path, [2**i for i in range(4, 18)], {f"λ = {c}": {"children": c} for c in LAMBDAS}
        ),
        form=Tends("lam*n**2/(8*(exp(lam/n) - 1))"),
        note="For λ = o(n) that is generic RLS's n³/8, and for λ = n it is 0.58 times as much.",
        **process.means(process.by_walks),
    ),
]
