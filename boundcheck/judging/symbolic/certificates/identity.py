"""Proving a formula for a chain's mean hitting time, for all values of its parameters."""

from dataclasses import dataclass

from boundcheck.declaring.rules import Rules, shown
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.certificates import drift, equations, witness
from boundcheck.judging.symbolic.undecided import Undecided


@dataclass(frozen=True)
class Disproof:
    """The formula is false for some parameters in the domain."""

    reason: str  # what it fails


def prove(rules: Rules, claimed: Formula) -> Disproof | None:
    """None once it is proved. Raises Undecided, or InputError if the cases are no chain."""
    drift.check_chain(rules)
    equations.require_parameters(rules, claimed)
    candidates = equations.potentials(rules, claimed)
    if not candidates:
        raise Undecided("the start is fixed; give the chain `mean`, the formula for every state")
    mean = next((each for each in candidates if not drift.shortfall(rules, each, 0)), candidates[0])
    if short := drift.shortfall(rules, mean, 0):
        failure = equations.first_failure(rules, mean, [short.point] if short.point else [])
        if failure is None:
            raise Undecided(
                f"the equation of the case {short.case.condition.source} does not reduce"
            )
        if not mean.state:
            raise Undecided(
                f"the chain's `{'mean' if rules.mean else 'potential'}` fails {failure}"
            )
        if rules.given.names & set(dict(mean.state)):  # the state at fault may be no start
            raise Undecided(f"the formula, taken for every state, fails {failure}")
        return Disproof(failure)
    if drift.is_beyond_start(rules, claimed, mean, 0, rules.domain):
        return None
    if found := witness.search(rules, mean, claimed, 0, []):
        return Disproof(
            f"the equation of the start: at {shown(found.params)} it gives {found.claimed}, and "
            f"the mean is {found.actual}"
        )
    raise Undecided("the formula does not reduce to the mean from the start")
