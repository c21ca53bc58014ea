"""Lemma 2: a fair walk on 0…k that is absorbed at 0 and reflected at k, and its lazy version."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from boundcheck import AtMost, Chain, Claim, Equals
from simulators.routes import fair_walk

WALK = Chain(
    states="0 <= x <= k",
    given="k >= 1",
    start="x0",
    target="x == 0",
    cases={"0 < x < k": {"x - 1": "1/2", "x + 1": "1/2"}, "x == k": {"x - 1": "1"}},
    meanings={
        "x": "the walk's position",
        "k": "the highest position",
        "x0": "the position at the start",
        "p": "the chance that the walk moves in a step",
    },
)
LAZY_WALK = replace(
    WALK,
    given="k >= 1 and 0 < p <= 1",
    cases={
        "0 < x < k": {"x - 1": "p/2", "x": "1 - p", "x + 1": "p/2"},
        "x == k": {"x - 1": "p", "x": "1 - p"},
    },
)
STARTS = [{"k": k, "x0": x0} for k in range(1, 11) for x0 in range(k + 1)]
TAILS = [start | {"r": r} for start in STARTS if start["k"] <= 6 for r in (1, 2, 3, 5)]


def lazy(points: list[dict[str, int]]) -> dict[str, list[dict[str, Any]]]:
    chances = (Fraction(1, 3), Fraction(9, 10))
    return {f"p = {p}": [point | {"p": p} for point in points] for p in chances}


def hitting(walk: Chain, two_sided: bool) -> dict[str, Any]:
    """The chain and the simulator for E[T₀], or for E[T₀,ₖ]."""

    def simulator(
        k: int, x0: int, p: Fraction | int = 1, *, runs: int, rng: np.random.Generator
    ) -> np.ndarray:
        return fair_walk.sample(k, x0, 1, p, two_sided, runs=runs, rng=rng)

    chain = replace(walk, target="x == 0 or x == k") if two_sided else walk
    return {"chain": chain, "simulator": simulator, "size": "k", "quantity": "expected steps"}


def tail(k: int, x0: int, r: int, p: Fraction | int = 1) -> Fraction:
    return fair_walk.tail(k, x0, math.ceil(Fraction(2 * r * k**2) / p), p)


def late(
    k: int, x0: int, r: int, p: Fraction | int = 1, *, runs: int, rng: np.random.Generator
) -> np.ndarray:
    return fair_walk.sample(k, x0, 1, p, runs=runs, rng=rng) >= float(2 * r * k**2 / p)


TAIL: dict[str, Any] = {"exact": tail, "simulator": late, "probability": True, "size": "k"}

claims = [
    Claim(
        id="lemma2.1",
        source="Lemma 2, item 1",
        statement="From X₀ the walk reaches 0 after X₀(2k − X₀ − 1) steps in expectation.",
        grid=STARTS,
        form=Equals("x0*(2*k - x0 - 1)"),
        expected="refuted",
        used_by=["thm1", "thm4", "lemma12.2.eta1"],
        note="The printed formula is that of a walk on 0…k−1 which stays at the top with "
        "probability ½. It is too small by X₀, which changes no order of growth. The paper takes "
        "this formula from an earlier paper by Bossek and Sudholt, which it cites (Lemma A.1 "
        "there). We have not checked that source.",
        **hitting(WALK, two_sided=False),
    ),
    Claim(
        id="lemma2.1.corrected",
        source="Lemma 2, item 1",
        statement="From X₀ the walk reaches 0 after X₀(2k − X₀) steps in expectation.",
        grid=STARTS,
        form=Equals("x0*(2*k - x0)"),
        ours=True,
        corrects="lemma2.1",
        **hitting(WALK, two_sided=False),
    ),
    Claim(
        id="lemma2.2",
        source="Lemma 2, item 2",
        statement="The walk needs 2rk² steps or more to reach 0 with probability at most 2^−r.",
        grid=TAILS,
        form=AtMost("2**-r"),
        **TAIL,
    ),
    Claim(
        id="lemma2.3",
        source="Lemma 2, item 3",
        statement="From X₀ the walk reaches 0 or k after X₀(k − X₀) steps in expectation.",
        grid=STARTS,
        form=Equals("x0*(k - x0)"),
        **hitting(WALK, two_sided=True),
    ),
    Claim(
        id="lemma2.lazy.1",
        source="Lemma 2, last sentence, for item 1",
        statement="A walk that moves with probability p reaches 0 after X₀(2k − X₀ − 1)/p steps in "
        "expectation.",
        grid=lazy(STARTS),
        form=Equals("x0*(2*k - x0 - 1)/p"),
        expected="refuted",
        used_by=["thm1", "thm4"],
        note="This is the slip of item 1 again; the factor 1/p is right.",
        **hitting(LAZY_WALK, two_sided=False),
    ),
    Claim(
        id="lemma2.lazy.1.corrected",
        source="Lemma 2, last sentence, for item 1",
        statement="A walk that moves with probability p reaches 0 after X₀(2k − X₀)/p steps in "
        "expectation.",
        grid=lazy(STARTS),
        form=Equals("x0*(2*k - x0)/p"),
        ours=True,
        corrects="lemma2.lazy.1",
        **hitting(LAZY_WALK, two_sided=False),
    ),
    Claim(
        id="lemma2.lazy.2",
        source="Lemma 2, last sentence, for item 2",
        statement="The lazy walk needs 2rk²/p steps or more to reach 0 with probability at most 2^−r.",
        grid=lazy(TAILS),
        form=AtMost("2**-r"),
        **TAIL,
    ),
    Claim(
        id="lemma2.lazy.3",
        source="Lemma 2, last sentence, for item 3",
        statement="The lazy walk reaches 0 or k after X₀(k − X₀)/p steps in expectation.",
        grid=lazy(STARTS),
        form=Equals("x0*(k - x0)/p"),
        **hitting(LAZY_WALK, two_sided=True),
    ),
]
