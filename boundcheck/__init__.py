"""Check runtime theorems by exact computation and Monte Carlo.

The names here are the public interface; the modules behind them are not.
"""

from boundcheck.declaring.claim import Agreement, Claim, Search
from boundcheck.declaring.forms import AtLeast, AtMost, BigO, Equals, ExpSmall, Omega, Tends, Theta
from boundcheck.declaring.paper import Cell, Curve, Overview, Paper, Row, Table

__all__ = [
    "Agreement", "AtLeast", "AtMost", "BigO", "Cell", "Claim", "Curve", "Equals", "ExpSmall",
    "Omega", "Overview", "Paper", "Row", "Search", "Table", "Tends", "Theta",
]  # fmt: skip
