"""Lemma 12: the time T until the first of η walks of Lemma 2, all started at 1, reaches 0."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from boundcheck import AtLeast, AtMost, BigO, Claim, Equals, Omega, Tends, Theta
from claims.derived.chains import OF_THREE, first_of
from claims.lemma2 import WALK
from simulators.routes import fair_walk


def mean(k: int, eta: int) -> float:
    return fair_walk.first_moments(k, eta)[0]


def variance(k: int, eta: int) -> float:
    return fair_walk.first_moments(k, eta)[1] - mean(k, eta) ** 2


def late(k: int, eta: int, t: int, *, runs: int, rng: np.random.Generator) -> np.ndarray:
    return fair_walk.sample(k, eta=eta, runs=runs, rng=rng, limit=t) >= t


def arrival(k: int, t: int) -> Fraction:
    return fair_walk.tail(k, 1, t) - fair_walk.tail(k, 1, t + 1)


def early_arrival(k: int, t: int) -> Fraction:
    """Like `early_tail`, it stops `--extend` where the statement's hypothesis ends."""
    if t >= 2 * k - 1:
        raise ValueError("the statement needs t < 2k − 1")
    return arrival(k, t)


def early_tail(k: int, eta: int, t: int) -> float:
    if 100 * t > k * k:
        raise ValueError("the statement needs t to be small against k²")
    return fair_walk.first_tail(k, eta, t)


def widths(eta: int) -> list[dict[str, int]]:
    return [{"k": 4**i, "eta": eta, "runs": 2000 if i <= 4 else 0} for i in range(1, 12)]


def times(k: int, eta: int) -> list[dict[str, int]]:
    early, later = range(1, 8), (4**i + 1 for i in range(2, 10))
    return [{"t": t, "k": k, "eta": eta, "runs": 2000 if t < 2000 else 0} for t in (*early, *later)]


STEPS: dict[str, Any] = {"simulator": fair_walk.sample, "size": "k", "quantity": "expected steps"}
ONE: dict[str, Any] = STEPS | {"grid": [{"k": k} for k in range(1, 33)]}
MANY: dict[str, Any] = STEPS | {"exact": mean, "variance": variance}

claims = [
    Claim(
        id="lemma12.1",
        source="Lemma 12, item 1",
        statement="The first of η walks takes t steps or more with probability at most "
        "c^−η·t^(−η/2), for some constant c > 0.",
        grid={f"η = {eta}, k = {k}": times(k, eta) for eta in (1, 2, 3, 8) for k in (4, 4096)},
        form=AtMost("t**(-eta/2)"),
        exact=fair_walk.first_tail,
        simulator=late,
        probability=True,
        size="t",
        note="Checked with c = 1. That is the best constant, since P(T ≥ 1) = 1.",
    ),
    Claim(
        id="lemma12.1.constant",
        source="Lemma 12, item 1",
        statement="The first of η walks takes t steps or more with probability "
        "(1 + o(1))·(2/(πt))^(η/2), as t grows and stays small against k².",
        grid={f"η = {eta}": times(2**20, eta)[7:] for eta in (1, 2, 3)},
        form=Tends("(2/(pi*t))**(eta/2)"),
        exact=early_tail,
        simulator=late,
        probability=True,
        size="t",
        ours=True,
        note="So for large t any c below √(π/2) will do in the lemma.",
    ),
    Claim(
        id="lemma12.2.eta1",
        source="Lemma 12, item 2, η = 1",
        statement="One walk takes 2k − 2 steps in expectation.",
        form=Equals("2*k - 2"),
        chain=replace(WALK, start=1, mean="x*(2*k - x - 1)"),
        expected="refuted",
        note="This is item 1 of Lemma 2 at X₀ = 1. Theorem 11 needs only the case η ≥ 3.",
        **ONE,
    ),
    Claim(
        id="lemma12.2.eta1.corrected",
        source="Lemma 12, item 2, η = 1",
        statement="One walk takes 2k − 1 steps in expectation.",
        form=Equals("2*k - 1"),
        chain=replace(WALK, start=1, mean="x*(2*k - x)"),
        ours=True,
        corrects="lemma12.2.eta1",
        **ONE,
    ),
    Claim(
        id="lemma12.2.eta2",
        source="Lemma 12, item 2, η = 2",
        statement="The first of two walks takes Θ(log k) steps in expectation.",
        grid=widths(2),
        form=Theta("log(k)"),
        note="It is proved for all k by lemma12.2.eta2.bound and lemma12.2.eta2.bound.lower.",
        **MANY,
    ),
    Claim(
        id="lemma12.2.eta2.constant",
        source="Lemma 12, item 2, η = 2",
        statement="For two walks E[T] grows like (4/π)·ln k: doubling k adds (4/π)·ln 2 in the limit.",
        grid=widths(2),
        form=Tends("4*ln(2)/pi"),
        exact=lambda k, eta: mean(2 * k, eta) - mean(k, eta),
        size="k",
        quantity="increase in expected steps",
        ours=True,
    ),
    Claim(
        id="lemma12.2.eta3",
        source="Lemma 12, item 2, η ≥ 3",
        statement="The first of three or more walks takes O(1) steps in expectation.",
        grid={f"η = {eta}": widths(eta) for eta in (3, 4, 8)},
        form=BigO("1"),
        note="It is proved for all k by lemma12.2.eta3.bound, since more walks never take longer.",
        **MANY,
    ),
    Claim(
        id="lemma12.2.eta3.constant",
        source="Lemma 12, item 2, η ≥ 3",
        statement="For three walks E[T] tends to 2π/Γ(¾)⁴ − 1 = 1.7864….",
        grid=widths(3),
        form=Tends("2*pi/gamma(3/4)**4 - 1"),
        ours=True,
        **MANY,
    ),
]

# These are proved for all k by drift potentials. Three walks have k³ states, so the grid is small.
WIDTHS = [{"k": k} for k in (1, 2, 3, 4, 6)]
BY_DRIFT: dict[str, Any] = {"size": "k", "quantity": "expected steps", "ours": True}

bounds = [
    Claim(
        id="lemma12.2.eta2.bound",
        source="Lemma 12, item 2, η = 2",
        statement="The first of two walks takes at most (4/3)·H(2k) steps in expectation.",
        grid=WIDTHS,
        chain=first_of("xy", WALK, "4/3*x*y*(harmonic(2*k) - harmonic(x + y - 1) + 1)"),
        form=AtMost("4*harmonic(2*k)/3"),
        simulator=partial(fair_walk.sample, eta=2),
        **BY_DRIFT,
    ),
    Claim(
        id="lemma12.2.eta2.bound.lower",
        source="Lemma 12, item 2, η = 2",
        statement="The first of two walks takes at least H(k) − 1 steps in expectation.",
        grid=WIDTHS,
        chain=first_of("xy", WALK, "x*y*(harmonic(k) - harmonic(x + y - 1))"),
        form=AtLeast("harmonic(k) - 1"),
        simulator=partial(fair_walk.sample, eta=2),
        **BY_DRIFT,
    ),
    Claim(
        id="lemma12.2.eta3.bound",
        source="Lemma 12, item 2, η ≥ 3",
        statement="The first of three walks takes at most 2 steps in expectation.",
        grid=WIDTHS,
        chain=first_of("xyz", WALK, OF_THREE),
        form=AtMost("2"),
        simulator=partial(fair_walk.sample, eta=3),
        **BY_DRIFT,
    ),
]

WITHOUT_BARRIER: dict[str, Any] = {
    "form": Equals("binomial(t, (t + 1)/2)/(t*2**t)"),
    "probability": True,
    "size": "t",
    "proof_step": True,
}
SURVIVAL: dict[str, Any] = {
    "exact": lambda k, t: fair_walk.first_tail(k, 1, t),
    "probability": True,
    "size": "t",
    "proof_step": True,
}

proof_steps = [
    Claim(
        id="lemma12.proof.first-passage",
        source="Proof of Lemma 12, first display",
        statement="One walk reaches 0 at an odd time t with probability C(t, (t + 1)/2)/(t·2^t).",
        grid={f"k = {k}": [{"k": k, "t": t} for t in range(1, 12, 2)] for k in (2, 3, 4)},
        expected="refuted",
        used_by=["lemma12.1", "lemma12.2.eta2", "lemma12.2.eta3"],
        note="This is the law of a walk with no barrier. The lemma's bounds still hold.",
        exact=arrival,
        **WITHOUT_BARRIER,
    ),
    Claim(
        id="lemma12.proof.first-passage.corrected",
        source="Proof of Lemma 12, first display",
        statement="At an odd time t < 2k − 1, which is too soon to have come back from k, one walk "
        "reaches 0 with probability C(t, (t + 1)/2)/(t·2^t).",
        grid=[{"k": k, "t": t} for k in range(2, 9) for t in range(1, 2 * k - 1, 2)],
        ours=True,
        corrects="lemma12.proof.first-passage",
        exact=early_arrival,
        **WITHOUT_BARRIER,
    ),
    Claim(
        id="lemma12.proof.tail",
        source="Proof of Lemma 12, second paragraph",
        statement="For one walk P(T ≥ t) = Ω(t^−½), the lower half of the proof's Θ(t^−½).",
        grid={f"k = {k}": [{"k": k, "t": 2**i + 1} for i in range(3, 17)] for k in (16, 32)},
        form=Omega("1/sqrt(t)"),
        expected="refuted",
        used_by=["lemma12.2.eta2"],
        note="Past t ≈ k² the barrier makes the tail fall exponentially. The proof uses this half "
        "only for t < k, where it is right.",
        **SURVIVAL,
    ),
    Claim(
        id="lemma12.proof.tail.corrected",
        source="Proof of Lemma 12, second paragraph",
        statement="For one walk P(T ≥ t) = Θ(t^−½) at t = k and at t = k².",
        grid={
            "t = k": [{"k": 4**i, "t": 4**i} for i in range(2, 10)],
            "t = k²": [{"k": 2**i, "t": 4**i} for i in range(2, 10)],
        },
        form=Theta("1/sqrt(t)"),
        ours=True,
        corrects="lemma12.proof.tail",
        **SURVIVAL,
    ),
]
