"""The bounds on a chain's mean that its potentials certify."""

from collections.abc import Sequence

from msgspec.structs import replace

from boundcheck.declaring.rules import Rules
from boundcheck.judging.findings import Fact, Finding
from boundcheck.judging.symbolic.certificates import drift
from boundcheck.judging.symbolic.certificates.potentials import Potential, Side
from boundcheck.judging.symbolic.findings import Certificate
from boundcheck.judging.symbolic.undecided import Reason, Undecided
from boundcheck.results.proofs import Drift, Relation

RELATIONS: dict[Side, Relation] = {1: ">=", -1: "<=", 0: "=="}


def certify(rules: Rules, candidates: Sequence[Potential], side: Side) -> list[Certificate]:
    """Those that serve for the side, or the mean alone if one of them is it.

    Raises Undecided if none serves, or InputError if the cases are no chain.
    """
    drift.check_chain(rules)
    for wanted in (0, side):
        found, reasons = [], list[Reason]()
        for potential in candidates:
            try:
                if short := drift.shortfall(rules, potential, wanted):
                    raise Undecided(short)
                found.append(Certificate(potential, wanted, potential.formula_at(rules.start)))
            except Undecided as cause:
                reasons += cause.args
        if found:
            return found
    raise Undecided(*reasons)


def recorded(each: Certificate, bound: str = "", side: Side = 0, where: str = "True") -> Drift:
    """With the formula that was proved to be on that side of g(start), if one was."""
    potential = each.potential
    return Drift(
        potential=(potential.formula_at({}) if potential.state else potential.formula).source,
        falls=RELATIONS[each.side],
        bound=bound,
        bound_is=RELATIONS[side],
        where=where,
    )


def proved(grid: Finding, drifts: Sequence[Drift], *facts: Fact) -> Finding:
    found = replace(_decided(grid, facts), drifts=list(dict.fromkeys(drifts)))
    return replace(found, verdict="holds", scope="proved")


def refuted(grid: Finding, *facts: Fact) -> Finding:
    """Only what holds is called proved. A refutation here is read from the limit of a formula."""
    return replace(_decided(grid, facts), verdict="refuted", scope="closed-form")


def _decided(grid: Finding, facts: tuple[Fact, ...]) -> Finding:
    """The limits of the grid no longer apply."""
    return replace(grid, facts=facts, evidence="exact", remedy=(), resolution=None, tolerance=None)
