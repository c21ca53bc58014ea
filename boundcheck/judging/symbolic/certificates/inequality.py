"""The verdict on AtMost or AtLeast, from the bounds that a chain's potentials certify.

Only the mean itself can refute. Any other potential proves the bound, or says nothing.
"""

from msgspec.structs import replace

from boundcheck.declaring.forms import Form
from boundcheck.declaring.rules import Rules, shown
from boundcheck.formulas.formula import CONSTANTS
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic.asymptotics import ratios
from boundcheck.judging.symbolic.certificates import continuation, drift, equations, witness
from boundcheck.judging.symbolic.certificates.bounds import Certificate, certify, decided
from boundcheck.judging.symbolic.comparison import Side
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.results import Judgement, Witness


def judge(grid: Judgement, form: Form, rules: Rules, observed: Observed, size: str) -> Judgement:
    """Raises Undecided, or InputError if the cases are no chain."""
    found = certify(rules, equations.potentials(rules, form.formula), _side(form))
    is_mean = found[0].side == 0
    if is_mean and not form.eventually and (at := _beyond_bound(form, rules, found[0], observed)):
        summary = (
            f"The bound {form.text} fails off the grid, at {shown(at.params)}: it gives "
            f"{at.claimed}, and the mean is {at.actual}. {found[0].finding}. {rules.narrowing}"
        )
        refuted = decided(grid, "refuted", summary)
        return replace(refuted, scope="grid", counterexample=at, worst=None)
    for each in found if is_mean or form.eventually else ():
        if settled := _in_the_limit(grid, form, rules, each, observed, size):
            return settled
    equations.require_parameters(rules, form.formula)
    for each in found:
        if drift.is_beyond_start(rules, form.formula, each.potential, _side(form), rules.domain):
            proof = f"{each.drift}, which proves the bound {rules.domain_text}."
            return _holding(grid, form, proof)
    fault = "the bound could not be shown to follow from that"
    if not form.eventually and (at := _beyond_bound(form, rules, found[0], observed)):
        fault = (
            f"at {shown(at.params)} that value at the start is {at.actual}, and the bound is "
            f"{at.claimed}"
        )
    raise Undecided(f"the potential shows that {found[0].conclusion}, but {fault}")


def _side(form: Form) -> Side:
    return 1 if form.meaning.from_above else -1


def _holding(grid: Judgement, form: Form, proof: str) -> Judgement:
    said = f"The bound {form.text} holds{' in the end' if form.eventually else ''}."
    return decided(grid, "holds", f"{grid.summary if grid.verdict == 'holds' else said} {proof}")


def _beyond_bound(
    form: Form, rules: Rules, each: Certificate, observed: Observed
) -> Witness | None:
    """Parameters at which the potential at the start is on the wrong side of the bound."""
    if not set(form.names) <= {*rules.parameters, *CONSTANTS}:
        return None
    series = [continuation.exact_points(ray, rules.parameters) for ray in observed.rays.values()]
    return witness.search(rules, each.potential, form.formula, _side(form), series)


def _in_the_limit(
    grid: Judgement, form: Form, rules: Rules, each: Certificate, observed: Observed, size: str
) -> Judgement | None:
    """By the sign that the bound's room ends up with, along each series."""
    room, lasting = f"({form.source}) - ({each.bound.source})", []
    for name, ray in observed.rays.items():
        try:
            scaling = continuation.along(ray, form, rules, size)
            lasts = _side(form) * ratios.final_sign(room, scaling) >= 0
        except Undecided:
            continue
        if lasts:
            lasting.append(scaling)
        elif each.side == 0:
            where = f"{size}{f' on {name}' if name else ''}{continuation.proviso([scaling])}"
            summary = f"The bound {form.text} fails for all large {where}. {each.finding}."
            return replace(decided(grid, "refuted", summary), holds_from=None, worst=None)
    if not form.eventually or len(lasting) < len(observed.rays):
        return None
    proof = f"{each.finding}, which proves the bound for all large {size}"
    return _holding(grid, form, f"{proof}{continuation.proviso(lasting)}.")
