"""An order of growth with one constant for all values of some parameters.

A limit is taken with those parameters fixed, so it cannot show this. The value is compared with one
multiple of the claimed formula instead, for all their values and all sizes from some size on.
"""

from collections.abc import Collection, Mapping

from msgspec.structs import replace

from boundcheck.declaring import closed_form
from boundcheck.declaring.closed_form import ClosedForms
from boundcheck.declaring.forms import Form
from boundcheck.formulas.formula import Formula
from boundcheck.judging.findings import Finding
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic.asymptotics.reading import LEAST_SIZES
from boundcheck.judging.symbolic.certificates.potentials import Side
from boundcheck.judging.symbolic.comparison import is_proved
from boundcheck.judging.symbolic.findings import OneConstant, ReadOrder, Scaling
from boundcheck.magnitudes import as_typed

RULED_OUT = {1: "grows", -1: "shrinks"}  # for value/bound, by a bound on that side
_CONSTANT, FROM_SIZE = 1000, 1000  # any would do for a proof; these leave the prover room


def sides(form: Form) -> list[Side]:
    """On which the form bounds the value: 1 from above, and −1 from below."""
    allowed = frozenset() if form.remainder else form.meaning.directions
    return [side for side, way in RULED_OUT.items() if way not in allowed]


def multiples(form: Form) -> dict[Side, Formula]:
    """The bounds that together give the form. There are none for o, ω, a limit or an exponent."""
    meaning, bound = form.meaning, f"({form.source})"
    if form.remainder:
        rest = f"{_CONSTANT}*({form.remainder})"
        return {1: Formula(f"{bound} + {rest}"), -1: Formula(f"{bound} - {rest}")}
    if not meaning.hides_constant or meaning.log_sign or "flat" not in meaning.directions:
        return {}
    return {side: Formula(f"{bound}{'*' if side > 0 else '/'}{_CONSTANT}") for side in sides(form)}


def settled(found: Finding, names: tuple[str, ...], where: str | None) -> Finding:
    """What holds on each series, for all values that meet the condition or else on the grid only."""
    if where is None:
        return replace(found, scope="grid", drifts=[]).adding(OneConstant(names, None))
    order, *basis = found.facts
    assert isinstance(order, ReadOrder)
    scalings = tuple(
        replace(each, fixed={k: v for k, v in each.fixed.items() if k not in names})
        for each in order.scalings
    )
    return replace(
        found, facts=(replace(order, scalings=scalings), *basis, OneConstant(names, where))
    )


def of_closed_form(
    form: Form,
    closed: ClosedForms,
    along: Mapping[str, Scaling],
    observed: Observed,
    names: tuple[str, ...],
) -> str | None:
    """The condition on these parameters under which one constant is shown to serve.

    The series must share one formula, matched at several values of each, since it could have a
    single value built in.
    """
    own = {name: closed_form.on_ray(closed, name) for name in along}
    seen = {name: {each.point[name] for each in observed.points} for name in names}
    if (
        len({each.source for each in own.values()}) > 1
        or any(len(values) < LEAST_SIZES for values in seen.values())
        or not multiples(form)
    ):
        return None
    where = " and ".join(_range(name, values) for name, values in seen.items())
    whole = [name for name in names if all(isinstance(value, int) for value in seen[name])]
    goals = []
    for series, scaling in along.items():
        ties = {k: tie.source for k, tie in scaling.definitions.items() if k not in names}
        pins = {k: str(as_typed(value)) for k, value in scaling.fixed.items() if k not in names}
        given = f"{where} and {scaling.variable} >= {FROM_SIZE}"
        ints = ", ".join([*whole, *[scaling.variable] * scaling.whole])
        for side, multiple in multiples(form).items():
            pair = [multiple, own[series].formula][::side]
            for name in reversed(ties):
                pair = [formula.with_({name: ties[name]}) for formula in pair]
            goals.append((*(formula.with_(pins).source for formula in pair), given, ints))
    shown = (is_proved(a, ">=", b, given=g, whole=w) for a, b, g, w in dict.fromkeys(goals))
    return where if all(shown) else None


def _range(name: str, values: Collection) -> str:
    """A closed form states no domain. A chance ranges up to 1, and any other from its least value."""
    low, high = as_typed(min(values)), max(values)
    if low > 0 and high <= 1:
        return f"0 < {name} {'<=' if high == 1 else '<'} 1"
    return f"{name} > 0" if 0 < low < 1 else f"{name} >= {low}"
