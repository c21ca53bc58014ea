"""Proving that one formula is at most, at least or equal to another, for all values of their names."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Literal

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.regions import Region, Values
from boundcheck.formulas.formula import Formula
from boundcheck.formulas.functions import CONSTANTS
from boundcheck.judging.symbolic.algebra.atoms import Expression, Goal
from boundcheck.judging.symbolic.algebra.enclosures import Place
from boundcheck.judging.symbolic.algebra.prover import Prover
from boundcheck.judging.symbolic.algebra.translation import Piece, Translate, pieces
from boundcheck.judging.symbolic.certificates.potentials import Side
from boundcheck.judging.symbolic.undecided import Undecided

_FAR = ((0, 1, 2, 5, 30), (0, 1, 100, 10**4), (0, 1, 10**3, 10**6, 10**12), (0, 10**60, 10**250))


def is_proved(
    left: str,
    relation: Literal["<=", ">=", "=="],
    right: str,
    *,
    given: str = "True",
    whole: str = "",
) -> bool:
    """True only if the relation is proved.

    Args:
        left: A formula.
        relation: How it compares with the other.
        right: A formula.
        given: A linear condition on their names.
        whole: The names that are whole numbers, as in "n, k". The others are real.

    >>> is_proved("harmonic(n)", "<=", "1 + ln(n)", given="n >= 1", whole="n")
    True
    """
    a, b, condition = Formula(left), Formula(right), Condition(given)
    names = sorted({*a.names, *b.names} - set(CONSTANTS) | condition.names)
    side, prover = {"<=": -1, ">=": 1, "==": 0}[relation], Prover()

    def difference(translate: Translate) -> Expression:
        return translate(a, {}) - translate(b, {})

    regions = condition.within([Region(frozenset(whole.replace(",", " ").split()))])
    found = (piece for region in regions for piece in pieces(difference, region, names, prover))
    try:
        return all(holds(piece, side, prover) for piece in found)
    except Undecided:
        return False


def holds(piece: Piece, side: Side, prover: Prover) -> bool:
    """True only if that is proved."""
    region, value = piece
    return prover.shows(Goal(side * value), region) if side else prover.vanishes(value, region)


def first_failure(piece: Piece, side: Side, names: Sequence[str]) -> Values | None:
    """A point at which it certainly does not hold."""
    region, value = piece
    goals = [Goal(way * value) for way in ([side] if side else [1, -1])]
    return next((p for p in examples(region, names) if any(map(Place(p).refutes, goals))), None)


def examples(region: Region, names: Sequence[str]) -> Iterator[Values]:
    """Points of the region, whole where they must be: small ones first, and then far ones."""
    for width in (1, 2, 4, 8):
        yield from itertools.islice(region.points(names, width), 64)
    for offsets in _FAR:
        yield from region.scattered(names, offsets, 40)
