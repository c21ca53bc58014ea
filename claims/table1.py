"""Table 1: the paper's summary of its theorems, by order and algorithm."""

from boundcheck import Cell, Row, Table

RLS = Cell("O(ℓn² + m)", ["thm1.growth", "thm1"])
OFFSPRING = Cell("O(λm + λ·2^−λ·ℓn)", ["thm9"])
ISLANDS = Cell("Θ(m)", ["thm11.three"])
STUCK = "∞ with probability 1 − 2^−Ω(n)"

table = Table(
    title="Table 1: expected time by insertion order",
    columns=["Generic RLS", "Tailored (1+λ) RLS", "Three islands"],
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
