"""Steps inside the proof of Theorem 4."""

from fractions import Fraction

from boundcheck import Claim, Equals, Omega
from claims.support.grids import Point
from claims.support.routes import Insertion, walks


def displayed_sum(k: int) -> Fraction:
    return sum((Fraction(1, 2) * 2 * (i - 1) for i in range(1, k + 1)), Fraction(0))


def time_on_an_arm(n: int, k: int) -> Fraction:
    """Generic RLS's expected generations on the last arm of a depth-k star, built arm by arm."""
    steps = walks(Insertion(f"depth-star:{k},{(n - 1) // k}", "dfs")).steps[-k:]
    return Fraction(int(steps.sum()), 2) * Fraction(n, 2)


def stars(k: int) -> list[Point]:
    return [{"n": 2 * k * 3**i + 1, "k": k} for i in range(1, 9)]


STEPS_OF_A_WALK = (
    "The terms 2(i − 1) come from item 1 of Lemma 2 as printed, and the corrected lemma gives 2i − 1. "
    "The i-th walk takes 2i steps in expectation, one more, because picking the centre is a step "
    "too: that flip is rejected, where the lemma's walk always steps back."
)

claims = [
    Claim(
        id="thm4.proof.sum",
        source="Proof of Theorem 4, first display",
        statement="The displayed sum for one arm, Σ ½·2(i − 1) over i = 1…k, is Ω(nk²).",
        grid={"k = 4": stars(4)},
        form=Omega("n*k**2"),
        exact=displayed_sum,
        quantity="the sum",
        expected="refuted",
        used_by=["thm4"],
        note="It lacks the wait of n/2 for each step, which the text before it gives. At k = 1 it is "
        "0 even with that factor, since its terms come from item 1 of Lemma 2 as printed.",
        proof_step=True,
    ),
    Claim(
        id="thm4.proof.sum.depth-one",
        source="Proof of Theorem 4, first display, at k = 1",
        statement="With the factor n/2 restored, the displayed sum for one arm is Ω(nk²) at k = 1.",
        grid=stars(1),
        form=Omega("n*k**2"),
        exact=lambda n, k: displayed_sum(k) * Fraction(n, 2),
        quantity="the sum times n/2",
        expected="refuted",
        note="This tests our own repair of the display, and is no further false step. At k = 1, "
        f"which the theorem allows, the sum is still 0. {STEPS_OF_A_WALK}",
        ours=True,
        proof_step=True,
    ),
    Claim(
        id="thm4.proof.sum.corrected",
        statement="Once the centre blocks, generic RLS spends nk(k + 1)/4 generations on an arm in "
        "expectation, which is Ω(nk²) for every k ≥ 1.",
        grid=[{"n": k * arms + 1, "k": k} for k in (1, 2, 3, 4, 7, 30) for arms in (4, 6, 50)],
        form=Equals("n*k*(k + 1)/4"),
        exact=time_on_an_arm,
        quantity="expected generations",
        ours=True,
        corrects="thm4.proof.sum",
        proof_step=True,
    ),
    Claim(
        id="thm4.proof.sum.depth-one.corrected",
        statement="With 2i steps for the i-th walk, the sum for one arm is nk(k + 1)/4. At k = 1 that "
        "is n/2, which is what generic RLS spends there once the centre blocks.",
        grid=stars(1),
        form=Equals("n*k*(k + 1)/4"),
        exact=time_on_an_arm,
        quantity="expected generations",
        ours=True,
        corrects="thm4.proof.sum.depth-one",
        note=STEPS_OF_A_WALK,
        proof_step=True,
    ),
]
