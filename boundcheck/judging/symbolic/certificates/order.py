"""The verdict on an order of growth or a limit, read from the bounds that potentials certify.

O and o need a bound from above, Ω and ω one from below, and the other forms both. A bound is read
along each series of the grid. Where a series cannot be continued, as with λ = log n, it is compared
with a constant multiple of the claimed formula for all parameters instead.
"""

import contextlib
from collections.abc import Collection, Mapping, Sequence

from msgspec.structs import replace

from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.forms import Form
from boundcheck.declaring.rules import Rules
from boundcheck.judging.findings import Finding
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic import uniformity
from boundcheck.judging.symbolic.asymptotics import reading
from boundcheck.judging.symbolic.certificates import bounds, continuation, drift, potentials
from boundcheck.judging.symbolic.findings import (
    Certificate,
    DriftBasis,
    OneConstant,
    ReadOrder,
    Scaling,
    WeakCertificate,
)
from boundcheck.judging.symbolic.undecided import Undecided
from boundcheck.results.proofs import Drift


def judge(
    grid: Finding, form: Form, rules: Rules, observed: Observed, size: str, uniform: tuple[str, ...]
) -> Finding:
    """Raises Undecided, or InputError if the cases are no chain."""
    large = f"{size} >= {uniformity.FROM_SIZE}"
    try:
        along = {k: continuation.along(ray, form, rules, size) for k, ray in observed.rays.items()}
    except Undecided:
        if not (proofs := _with_one_constant(form, rules, size, large)):
            raise
        found = _holding(grid, form, DriftBasis(rules, tuple(proofs.values())), [*proofs], False)
        return found.adding(OneConstant(tuple(k for k in rules.parameters if k != size), large))
    found = _along_series(grid, form, rules, along, size)
    if not uniform or found.verdict != "holds":
        return found
    where = " and ".join([large, *_pins(rules, along.values(), uniform)])
    with contextlib.suppress(Undecided):
        if proofs := _with_one_constant(form, rules, size, where):
            return uniformity.settled(replace(found, drifts=[*proofs]), uniform, where)
    return uniformity.settled(found, uniform, None)


def _along_series(
    grid: Finding, form: Form, rules: Rules, along: Mapping[str, Scaling], size: str
) -> Finding:
    """A bound from the side that the form leaves open is tried last, since it can only refute."""
    sides, scalings = uniformity.sides(form), tuple(along.values())
    proofs, doubts, is_loose = list[Certificate](), list[Undecided](), False
    for side in dict.fromkeys([*sides, 1, -1]):
        if side not in sides and not doubts:
            break
        try:
            for each in bounds.certify(rules, potentials.candidates(rules, None), side):
                source, basis = each.bound.source, DriftBasis(rules, (each,), scalings)
                read = [reading.on_ray(r, form, source, along[r.name], size) for r in grid.rays]
                if each.side == 0:
                    found = reading.finding(form, read, scalings, source).adding(basis)
                    if found.verdict == "refuted":
                        return replace(found, scope="closed-form", evidence="exact")
                    drifts = [bounds.recorded(each)]
                    return replace(found, scope="proved", evidence="exact", drifts=drifts)
                if -side in sides and any(r.direction == uniformity.RULED_OUT[-side] for r in read):
                    return bounds.refuted(_without_trends(grid), ReadOrder(holds=False), basis)
                if all(r.holds for r in read):
                    proofs.append(each)
                    is_loose = form.meaning.can_be_loose and all(
                        r.direction != "flat" for r in read
                    )
                    break
            else:
                raise Undecided(WeakCertificate(each))
        except Undecided as cause:
            doubts.append(cause)
    if doubts:
        raise doubts[0]
    basis = DriftBasis(rules, tuple(proofs), scalings)
    return _holding(grid, form, basis, [*map(bounds.recorded, proofs)], is_loose)


def _with_one_constant(form: Form, rules: Rules, size: str, where: str) -> dict[Drift, Certificate]:
    """For all parameters that meet the condition. It is empty unless each side is proved."""
    proofs: dict[Drift, Certificate] = {}
    domain = Condition(where).within(rules.domain)
    for side, multiple in uniformity.multiples(form).items() if rules.is_endless(size) else ():
        potentials.require_parameters(rules, multiple)
        for each in bounds.certify(rules, potentials.candidates(rules, None), side):
            if drift.is_beyond_start(rules, multiple, each.potential, side, domain):
                proofs[bounds.recorded(each, multiple.source, side, where)] = each
                break
        else:
            return {}
    return proofs


def _pins(rules: Rules, scalings: Collection[Scaling], uniform: tuple[str, ...]) -> list[str]:
    """Other parameters stay as on every series, unless the domain ties them to the uniform ones."""
    linked = [each.left.names for region in rules.domain for each in region.inequalities]
    free = set(uniform).union(*(names for names in linked if names & set(uniform)))
    pins = (
        {f"{name} == {value}" for name, value in s.fixed.items() if name not in free}
        | {f"{name} == {tie.source}" for name, tie in s.definitions.items() if name not in free}
        for s in scalings
    )
    return sorted(set.intersection(*pins))


def _holding(
    grid: Finding, form: Form, basis: DriftBasis, drifts: Sequence[Drift], is_loose: bool
) -> Finding:
    """A bound on one side can prove it loose, but never tight."""
    within = reading.tolerance(form)
    if grid.verdict != "holds" or (is_loose and grid.tightness != "loose"):
        grid = replace(_without_trends(grid), tightness="loose" if is_loose else None)
    order = ReadOrder(True, grid.tightness, within, scalings=basis.scalings, by_grid=not is_loose)
    return replace(bounds.proved(grid, drifts, order, basis), tolerance=within)


def _without_trends(grid: Finding) -> Finding:
    """The points alone, where a proof overrules what their trend suggested."""
    rays = [replace(reading.without_limits(ray), trend=None) for ray in grid.rays]
    return replace(grid, rays=rays, tightness=None)
