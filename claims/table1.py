"""Table 1: the paper's summary of its theorems, by order and algorithm.

Its Θ(m) for μ islands is right for a constant μ ≥ 3. The table does not say so.
"""

from boundcheck import Cell, Claim, Row, Table, Theta
from claims.support.classes import PATH
from claims.support.grids import along, fixed, logarithmic
from claims.support.recipes import Lambda
from claims.support.routes import runtime

RLS = Cell("O(ℓn² + m)", ["thm1.growth", "thm1"])
OFFSPRING = Cell("O(λm + λ·2^−λ·ℓn)", ["thm9"])
ISLANDS = Cell("Θ(m)", ["thm11.three"])
STUCK = "∞ with probability 1 − 2^−Ω(n)"

table = Table(
    title="Table 1: expected time by insertion order",
    columns=["Generic RLS", "Tailored (1+λ) RLS", "μ Islands"],
    rows=[
        Row("Any traversal", [RLS, OFFSPRING, ISLANDS]),
        Row("DFS", [RLS, OFFSPRING, ISLANDS]),
        Row(
            "BFS",
            [Cell("O(diam·n² + m)", ["thm7"]), Cell("O(λm + λ·2^−λ·diam·n)", ["thm9"]), ISLANDS],
        ),
        Row(
            "Random or worst order",
            [
                Cell(STUCK, ["thm6.worst", "thm6.random"]),
                Cell(STUCK, ["thm6.offspring"]),
                Cell(STUCK, ["thm6.islands"]),
            ],
        ),
    ],
)

LEFT_OUT = (
    "A hypothesis is left out, and no theorem is affected: the column holds for a constant μ ≥ 3. "
    "Theorem 11, which it cites, calls this number λ, and gives Θ(m) for λ = 3."
)


def islands(name: str, number: str, lambdas: dict[str, Lambda], actual: Theta) -> list[Claim]:
    """The printed Θ(m) for this number of islands, and the order in its place."""
    grid = along([PATH], ["bfs"], "islands", lambdas)
    printed = runtime(
        id=f"table1.islands.{name}",
        source=f"Table 1, μ Islands, at {number}",
        statement=f"μ islands need Θ(m) expected evaluations under a traversal, also if {number}.",
        grid=grid,
        form=Theta("m"),
        expected="refuted",
        widens="thm11.three",
        note=f"On a path the time is {actual.text}. {LEFT_OUT}",
    )
    corrected = runtime(
        id=f"{printed.id}.corrected",
        statement=f"With {number}, the islands need {actual.text} expected evaluations on a path.",
        grid=grid,
        form=actual,
        ours=True,
        corrects=printed.id,
    )
    return [printed, corrected]


claims = [
    *islands("one", "μ = 1", fixed(1), Theta("m**2")),
    *islands("two", "μ = 2", fixed(2), Theta("m*log(m)")),
    *islands("growing", "μ ≈ log₂ n", logarithmic(1), Theta("m*log(n)")),
]
