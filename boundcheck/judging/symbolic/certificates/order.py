"""The verdict on an order of growth or a limit, read from the bounds that potentials certify.

O and o need a bound from above, Ω and ω one from below, and the other forms both. A bound is read
along each series of the grid. Where a series cannot be continued, as with λ = log n, it is compared
with a constant multiple of the claimed formula for all parameters instead.
"""

from collections.abc import Mapping

from msgspec.structs import replace

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.forms import Form
from boundcheck.declaring.rules import Rules
from boundcheck.formulas.formula import Formula
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic.asymptotics import reading
from boundcheck.judging.symbolic.asymptotics.expansion import Scaling
from boundcheck.judging.symbolic.certificates import continuation, drift, equations
from boundcheck.judging.symbolic.certificates.bounds import certify, decided, scope_of
from boundcheck.judging.symbolic.comparison import Side
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.results import Judgement

_RULED_OUT = {1: "grows", -1: "shrinks"}  # for value/bound, by a certificate on that side
_CONSTANT, _FROM_SIZE = 1000, 1000  # any would do for a proof; these leave the prover room


def judge(grid: Judgement, form: Form, rules: Rules, observed: Observed, size: str) -> Judgement:
    """Raises Undecided, or InputError if the cases are no chain."""
    try:
        scalings = {k: continuation.along(r, form, rules, size) for k, r in observed.rays.items()}
    except Undecided:
        if proved := _uniformly(grid, form, rules, size):
            return proved
        raise
    return _along_series(grid, form, rules, scalings, size)


def _sides(form: Form) -> list[Side]:
    allowed = frozenset() if form.remainder else form.meaning.directions
    return [side for side, way in _RULED_OUT.items() if way not in allowed]


def _along_series(
    grid: Judgement, form: Form, rules: Rules, scalings: Mapping[str, Scaling], size: str
) -> Judgement:
    proviso, sides = continuation.proviso(scalings.values()), _sides(form)
    basis = f"{rules.domain_text}. The order is read from that{proviso}."
    proofs, doubts, is_loose = [], [], False
    for side in sides:
        try:
            for each in certify(rules, equations.potentials(rules, None), side):
                source = each.bound.source
                read = [reading.on_ray(r, form, source, scalings[r.name], size) for r in grid.rays]
                if each.side == 0:
                    found = reading.judgement(form, read, size, f"{each.finding} {basis}")
                    return replace(found, scope=scope_of(found.verdict), evidence="exact")
                if len(sides) == 2 and any(r.direction == _RULED_OUT[-side] for r in read):
                    summary = f"{form.text} fails. {each.finding} {basis}"
                    return decided(_without_findings(grid), "refuted", summary)
                if all(r.holds for r in read):
                    proofs.append(each.finding)
                    is_loose = form.meaning.can_be_loose and not any(r.tight for r in read)
                    break
            else:
                raise Undecided(f"the potential shows only that {each.conclusion}")
        except Undecided as cause:
            doubts.append(cause)
    if doubts:
        raise doubts[0]
    return _holding(grid, form, size, f"{'. '.join(proofs)} {basis}", is_loose)


def _uniformly(grid: Judgement, form: Form, rules: Rules, size: str) -> Judgement | None:
    """O, Ω or Θ with one constant, whatever the other parameters are."""
    meaning = form.meaning
    if not meaning.hides_constant or meaning.log_sign or "flat" not in meaning.directions:
        return None
    endless = Condition(f"{size} >= {10**100}").within(rules.domain)
    if size not in rules.parameters or not any(
        r.scattered(rules.parameters, [0], 1) for r in endless
    ):
        return None
    equations.require_parameters(rules, form.formula)
    large, proofs = Condition(f"{size} >= {_FROM_SIZE}").within(rules.domain), []
    for side in _sides(form):
        multiple = Formula(f"({form.source}){'*' if side > 0 else '/'}{_CONSTANT}")
        for each in certify(rules, equations.potentials(rules, None), side):
            if drift.is_beyond_start(rules, multiple, each.potential, side, large):
                proofs.append(each.finding)
                break
        else:
            return None
    proof = (
        f"{'. '.join(dict.fromkeys(proofs))} {rules.domain_text}. That gives the order for large "
        f"{size}, with a constant that depends on no parameter."
    )
    return _holding(grid, form, size, proof, is_loose=False)


def _holding(grid: Judgement, form: Form, size: str, proof: str, is_loose: bool) -> Judgement:
    within = reading.tolerance(form)
    if grid.verdict != "holds" or (is_loose and grid.tightness != "loose"):
        grid = replace(_without_findings(grid), tightness="loose" if is_loose else None)
    how = f", to {100 * within:g}%" if within else ""
    if grid.tightness:  # a bound on one side can prove it loose, but never tight
        how = " but is loose" if is_loose else f", and on the grid it is {grid.tightness}"
    summary = f"{form.text} holds for large {size}{how}. {proof}"
    return replace(decided(grid, "holds", summary), tolerance=within)


def _without_findings(grid: Judgement) -> Judgement:
    """The points alone, where a proof overrules what their trend suggested."""
    rays = [replace(reading.without_limits(ray), trend=None) for ray in grid.rays]
    return replace(grid, rays=rays, tightness=None)
