"""A potential's expected fall in one step, for all states and parameters of a chain.

Let the chain be finite, and let g be 0 on the target. If g − Qg ≥ 1 elsewhere, then the chain
reaches the target: the stationary law π of a closed class outside it would give πg ≥ 1 + πg. So
(I − Q)⁻¹ = Σ Qᵗ has no negative entry, and g is at least the mean time (I − Q)⁻¹·1. If instead
g − Qg ≤ 1, the same holds on the states from which the target is surely reached, and from the
others the mean is infinite; so g is at most the mean. That is false on an infinite chain, which is
why `Chain` refuses one. With equality, g is the mean.
"""

import contextlib
import functools
from collections.abc import Iterator, Mapping, Sequence

import sympy

from boundcheck.declaring.regions import Linear, Region
from boundcheck.declaring.rules import Case, Move, Rules
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic import comparison
from boundcheck.judging.symbolic.algebra.atoms import Expression
from boundcheck.judging.symbolic.algebra.enclosures import Place, middle
from boundcheck.judging.symbolic.algebra.prover import Prover
from boundcheck.judging.symbolic.algebra.translation import Translate, pieces
from boundcheck.judging.symbolic.certificates import equations
from boundcheck.judging.symbolic.certificates.potentials import Potential, Side
from boundcheck.judging.symbolic.findings import FailedDrift
from boundcheck.judging.symbolic.undecided import Budget, Cause, Doubt, Reason, Undecided, doubt

_MOST_PARTS, _STEPS_PER_PART = 400, 500


@functools.lru_cache(maxsize=256)
def shortfall(rules: Rules, potential: Potential, side: Side) -> FailedDrift | None:
    """None once fall − 1 is proved to be on that side of 0, and so g − mean is.

    Raises Undecided, or InputError if the cases are no chain.
    """
    check_chain(rules)
    prover, unproved = Prover(), None
    for case in rules.cases:
        for region, onwards in _parts(rules, case, prover):
            excess = functools.partial(_excess, potential, onwards)
            for piece in pieces(excess, region, rules.names, prover):
                if comparison.holds(piece, side, prover):
                    continue
                if point := comparison.first_failure(piece, side, rules.names):
                    return FailedDrift(
                        potential, side, case, point, middle(Place(point).of(piece[1]))
                    )
                unproved = unproved or FailedDrift(potential, side, case)
    return unproved


def is_beyond_start(
    rules: Rules, claimed: Formula, potential: Potential, side: Side, domain: Sequence[Region]
) -> bool:
    """Whether claimed − g(start) is proved to be on that side of 0 there. Raises Undecided."""
    prover = Prover()

    def difference(arrived: bool, translate: Translate) -> Expression:
        at_start = 0 if arrived else translate(potential.formula, potential.at(rules.start))
        return translate(claimed, {}) - at_start

    return all(
        comparison.holds(piece, side, prover)
        for part in domain
        for region, arrived in rules.target.split(part, rules.start)
        for piece in pieces(functools.partial(difference, arrived), region, rules.names, prover)
    )


@functools.lru_cache(maxsize=256)
def check_chain(rules: Rules) -> None:
    """Each state outside the target has one row, which is a distribution on the states."""
    if rules.suspects:
        raise _doubt(rules, rules.suspects, Doubt(Cause.GAP_OR_OVERLAP))
    prover = Prover()
    for case in rules.cases:
        for region, moves, total, side, fault in _demands(rules, case):
            less = functools.partial(_chances_less, moves, total)
            try:
                is_met = all(
                    comparison.holds(piece, side, prover)
                    for piece in pieces(less, region, rules.names, prover)
                )
            except Undecided as cause:
                is_met, fault = False, cause.args[0]
            if not is_met:
                raise _doubt(rules, [region], fault)


def _demands(
    rules: Rules, case: Case
) -> Iterator[tuple[Region, Sequence[Move], int, Side, Reason]]:
    """In a region, the chances of some moves less a total must be on one side of 0."""
    named = case.condition.source
    for region in rules.regions[case]:
        for move in {move.chance: move for move in case.moves}.values():
            yield region, [move], 0, 1, Doubt(Cause.NEGATIVE_CHANCE, named)
        yield region, case.moves, 1, 0, Doubt(Cause.WRONG_TOTAL, named)
    for move in case.moves:
        for region in rules.exits(case, move):
            yield region, [move], 0, 0, Doubt(Cause.MAY_LEAVE, move.source)


def _chances_less(moves: Sequence[Move], total: int, translate: Translate) -> Expression:
    return sum((translate(move.chance, {}) for move in moves), sympy.Integer(-total))


def _doubt(rules: Rules, regions: list[Region], reason: Reason) -> Undecided:
    """Raises InputError instead, if a point bears the doubt out."""
    budget = Budget()
    for values in budget.allowing(rules.examples(regions, (1, 2, 4, 8, 16))):
        with contextlib.suppress(Undecided):
            equations.row(rules, values, budget)
    return Undecided(reason)


def _parts(rules: Rules, case: Case, prover: Prover) -> list[tuple[Region, list[Move]]]:
    """The case cut into regions, each with those moves that end on a state outside the target."""
    parts = [(region, list[Move]()) for region in rules.regions[case]]
    for move in case.moves:
        prover.budget.spend(_STEPS_PER_PART * len(parts))
        parts = [
            (part, [*onwards, move] if is_state and not arrived else onwards)
            for region, onwards in parts
            for inside, is_state in rules.states.split(region, move.to)
            for part, arrived in (
                rules.target.split(inside, move.to) if is_state else [(inside, True)]
            )
        ]
        if len(parts) > _MOST_PARTS:
            raise doubt(Cause.TOO_LARGE)
    return parts


def _excess(potential: Potential, onwards: list[Move], translate: Translate) -> Expression:
    """g − Qg − 1."""

    def at(state: Mapping[str, Linear]) -> Expression:
        return translate(potential.formula, potential.at(state))

    return at({}) - 1 - sum(translate(move.chance, {}) * at(move.to) for move in onwards)
