"""Proving a formula for a chain's mean hitting time, for all values of its parameters."""

from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import Formula
from boundcheck.judging.symbolic.certificates import bounds, drift, equations, potentials, witness
from boundcheck.judging.symbolic.findings import Certificate, Disproof
from boundcheck.judging.symbolic.undecided import Cause, Undecided, doubt
from boundcheck.results.proofs import Drift


def prove(rules: Rules, claimed: Formula) -> Drift | Disproof:
    """Raises Undecided, or InputError if the cases are no chain."""
    drift.check_chain(rules)
    potentials.require_parameters(rules, claimed)
    candidates = potentials.candidates(rules, claimed)
    if not candidates:
        raise doubt(Cause.NO_MEAN)
    mean = next((each for each in candidates if not drift.shortfall(rules, each, 0)), candidates[0])
    if short := drift.shortfall(rules, mean, 0):
        failure = equations.first_failure(rules, mean, [short.point] if short.point else [])
        if failure is None:
            raise doubt(Cause.CASE_NOT_REDUCED, short.case.condition.source)
        if not mean.state or rules.given.names & set(dict(mean.state)):
            raise Undecided(failure)  # the fault is the chain's own, or in a state that is no start
        return Disproof(rules, failure)
    if drift.is_beyond_start(rules, claimed, mean, 0, rules.domain):
        return bounds.recorded(Certificate(mean, 0, claimed), claimed.source)
    if found := witness.search(rules, mean, claimed, 0, []):
        return Disproof(rules, found)
    raise doubt(Cause.START_NOT_REDUCED)
