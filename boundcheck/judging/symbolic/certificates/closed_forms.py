"""A closed form matches only the grid. So it is held to what its chain declares beyond the grid."""

from collections.abc import Mapping
from fractions import Fraction

from boundcheck.declaring import closed_form
from boundcheck.declaring.closed_form import ClosedForms
from boundcheck.declaring.rules import Rules
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic.certificates import continuation, drift, potentials
from boundcheck.judging.symbolic.certificates.potentials import Potential, Side
from boundcheck.judging.symbolic.certificates.witness import Probe
from boundcheck.judging.symbolic.findings import Certificate, Contradiction, Scaling
from boundcheck.judging.symbolic.undecided import Cause, Undecided, doubt
from boundcheck.magnitudes import is_number


def require_consistency(
    closed: ClosedForms, rules: Rules, along: Mapping[str, Scaling], observed: Observed, size: str
) -> None:
    """Raises Undecided if the chain ends, or if its mean or a potential says otherwise."""
    if size in rules.parameters and not rules.is_endless(size):
        raise doubt(Cause.NOT_GIVEN)
    for potential in potentials.candidates(rules, None):
        for name, scaling in along.items():
            ray, variable, ties = observed.rays[name], scaling.variable, scaling.definitions
            untied = [variable, *(each for each in rules.parameters if each not in ties)]
            points = continuation.exact_points(ray, untied)
            lines = continuation.lines(points, variable, otherwise=Cause.NOT_TIED)
            step = {each: line.factor(variable) for each, line in lines.items()}
            numbers = [k for k in ray[0].point if all(is_number(s.point.get(k)) for s in ray)]
            last = continuation.exact_points(ray, [k for k in numbers if k != "runs"])[-1]
            between = {k: value + Fraction(step.get(k, 0), 2) for k, value in last.items()}
            bases = [last] if scaling.whole else [last, between]
            for side in (1, -1):
                probe = Probe(
                    rules, potential, closed_form.on_ray(closed, name).formula, -side, ties
                )
                at = probe.along((base, step) for base in bases)
                if at and _may_bound(rules, potential, side):
                    declared = Certificate(potential, side, potential.formula_at(rules.start))
                    raise Undecided(Contradiction(declared, at))


def _may_bound(rules: Rules, potential: Potential, side: Side) -> bool:
    """Unless a point shows that it does not. Beyond the prover, only `mean` says which side it is."""
    try:
        short = drift.shortfall(rules, potential, side)
    except Undecided:
        return potential.formula == rules.mean
    return short is None or short.point is None
