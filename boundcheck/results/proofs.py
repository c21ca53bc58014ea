"""What a reader needs to check a proof: its chain, its potentials, and its lines of algebra.

Formulas and conditions are stored as they were declared, in Python's notation.
"""

from typing import Literal

from msgspec import Struct

Relation = Literal["==", "<=", ">="]


class Drift(Struct, frozen=True, kw_only=True):
    """A potential g, taken as 0 on the target, and what was proved of it."""

    potential: str  # in the chain's state and parameters
    falls: (
        Relation  # how its expected fall in a step compares with 1, and so g(start) with the mean
    )
    bound: str = ""  # what g(start) was compared with; "" if only its limit was read
    bound_is: Relation = "=="  # how that compares with g(start),
    where: str = "True"  # for all parameters of the chain that also meet this condition
    at_start: str = ""  # g(start), unless the start is in the target


class ChainText(Struct, frozen=True, kw_only=True):
    state: list[str]  # the names of its coordinates
    states: str
    start: str  # like each next state, its coordinates with commas between
    target: str
    cases: dict[str, list[tuple[str, str]]]  # for each condition, (next state, chance)
    given: str
    whole: list[str]  # the parameters that are whole numbers
    real: list[str]  # and the others
    meanings: dict[str, str] = {}  # of some of these names, in words


class AlgebraLine(Struct, frozen=True, kw_only=True):
    """The line before, or at first the quantity, stands in this relation to the formula."""

    relation: Relation
    formula: str
    by: list[str] = []  # the ids of the premises that it uses; none if it is algebra alone
    fact: tuple[str, Relation, str] | None = None  # what they say of a letter, as in d <= ell


class Algebra(Struct, frozen=True, kw_only=True):
    """From a derived bound's premises to the bound, and on to the statement in its source."""

    lines: list[AlgebraLine]
    given: str
    gives: str = ""  # the source's statement, such as O(n log n)
