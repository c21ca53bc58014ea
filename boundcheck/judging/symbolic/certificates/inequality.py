"""The verdict on AtMost or AtLeast, from the bounds that a chain's potentials certify.

Only the mean itself can refute. Any other potential proves the bound, or says nothing.
"""

import contextlib

from msgspec.structs import replace

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.forms import Form
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.functions import CONSTANTS
from boundcheck.judging.findings import Finding
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic.asymptotics import ratios
from boundcheck.judging.symbolic.certificates import (
    bounds,
    continuation,
    drift,
    potentials,
    witness,
)
from boundcheck.judging.symbolic.certificates.potentials import Side
from boundcheck.judging.symbolic.findings import (
    BrokenBound,
    Certificate,
    OutgrownBound,
    ProvedBound,
    WeakCertificate,
)
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.judging.symbolic.uniformity import FROM_SIZE
from boundcheck.results import Witness
from boundcheck.results.proofs import Drift


def judge(
    grid: Finding, form: Form, rules: Rules, observed: Observed, size: str, uniform: tuple[str, ...]
) -> Finding:
    """Raises Undecided, or InputError if the cases are no chain."""
    side, opens = _side(form), grid.verdict != "holds"
    found = bounds.certify(rules, potentials.candidates(rules, form.formula), side)
    is_mean = found[0].side == 0
    if is_mean and (at := _beyond_bound(form, rules, found[0], observed)):
        refuted = bounds.refuted(grid, BrokenBound(rules, found[0], at))
        return replace(refuted, scope="grid", counterexample=at, worst=None)
    for each in found if is_mean or form.eventually else ():
        settled = _in_the_limit(grid, form, rules, each, observed, size)
        if settled and not (uniform and settled.verdict == "holds"):
            return settled
    potentials.require_parameters(rules, form.formula)
    where = f"{size} >= {FROM_SIZE}" if form.eventually and rules.is_endless(size) else "True"
    domain = Condition(where).within(rules.domain)
    for each in found:
        if drift.is_beyond_start(rules, form.formula, each.potential, side, domain):
            used = bounds.recorded(each, form.source, side, where)
            return _holding(grid, used, ProvedBound(rules, each, opens, where))
    at = None if is_mean else _beyond_bound(form, rules, found[0], observed)
    raise Undecided(WeakCertificate(found[0], at))


def _side(form: Form) -> Side:
    return 1 if form.meaning.from_above else -1


def _holding(grid: Finding, used: Drift, proof: ProvedBound) -> Finding:
    return bounds.proved(grid, [used], *(() if proof.opens else grid.facts), proof)


def _beyond_bound(
    form: Form, rules: Rules, each: Certificate, observed: Observed
) -> Witness | None:
    """Parameters at which the potential at the start is on the wrong side of the bound."""
    if form.eventually or not set(form.names) <= {*rules.parameters, *CONSTANTS}:
        return None
    series = [continuation.exact_points(ray, rules.parameters) for ray in observed.rays.values()]
    return witness.search(rules, each.potential, form.formula, _side(form), series)


def _in_the_limit(
    grid: Finding, form: Form, rules: Rules, each: Certificate, observed: Observed, size: str
) -> Finding | None:
    """By the signs that the bound's room keeps taking, along each series."""
    room, side, lasting = f"({form.source}) - ({each.bound.source})", _side(form), []
    for name, ray in observed.rays.items():
        with contextlib.suppress(Undecided):
            scaling = continuation.along(ray, form, rules, size)
            signs = ratios.lasting_signs(room, scaling)
            if signs <= {0, side}:
                lasting.append(scaling)
            elif -side in signs and each.side == 0:
                fact = OutgrownBound(rules, each, name, scaling, for_good=len(signs) == 1)
                refuted = bounds.refuted(grid, fact)
                return replace(refuted, holds_from=None, worst=None)
    if not form.eventually or len(lasting) < len(observed.rays):
        return None
    proof = ProvedBound(rules, each, grid.verdict != "holds", scalings=tuple(lasting))
    return _holding(grid, bounds.recorded(each), proof)
