"""The scope `derived`, which a claim earns from its premises' results in the same run.

The algebra uses the premises' own formulas, and each of its lines is proved from the one before. A
lemma "d is at most f" enters as d = f − s for any real s ≥ 0, so nothing is assumed about which way
the total moves with d.

The walks must have one common bound that is linear in the letters that differ from walk to walk.
Their average W is then bounded by that formula, taken at the letters' averages.
"""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import Literal

from msgspec import Struct

from boundcheck.declaring.chain import rules_of
from boundcheck.declaring.conditions import Condition
from boundcheck.declaring.derivation import AVERAGE, Derivation, is_exact
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import Point
from boundcheck.declaring.regions import Linear, Region
from boundcheck.formulas.formula import CONSTANTS, Formula
from boundcheck.magnitudes import is_number
from boundcheck.results import ClaimResult, Premise
from boundcheck.results.proofs import Algebra, AlgebraLine, Relation


class AlgebraGap(Struct, frozen=True):
    """Why the premises' formulas do not give the bound."""

    kind: Literal["form", "domain", "walk-domain", "walk-side", "not-linear", "letter", "unproved"]
    subject: str = ""  # the walk's id, or the letter
    point: Point | None = None  # of the grid, outside the domain


class _GapFound(Exception):
    """Its argument is an AlgebraGap."""


def premises(derivation: Derivation, results: Mapping[str, ClaimResult]) -> list[Premise]:
    found = []
    for claim in derivation.premises:
        result, argued = results[claim.id], claim not in derivation.proved
        met = result.verdict == "holds" and (argued or result.scope == "proved")
        own = {key: getattr(result, key) for key in ("argument", "chain", "drifts")}
        found.append(Premise(id=claim.id, statement=claim.statement, argued=argued, met=met, **own))
    return found


def algebra(derivation: Derivation, form: Form, points: list[Point]) -> Algebra | AlgebraGap:
    """From the premises' formulas to this one, on a domain that holds the points."""
    if not points or not is_exact(form):
        return AlgebraGap("form")
    try:
        _check_domain(derivation, points)
        lines = _lines(derivation, form, {*points[0], *CONSTANTS} - set(derivation.where))
    except _GapFound as found:
        return found.args[0]
    return Algebra(lines=lines, given=derivation.given, gives=derivation.gives)


def _check_domain(derivation: Derivation, points: list[Point]) -> None:
    """The domain holds the grid, and each walk's bound is proved all over the domain."""
    given = Condition(derivation.given)
    space = [Region(frozenset(given.names))]
    for point in points:
        numbers = {name: point[name] for name in sorted(given.names) if is_number(point.get(name))}
        at = {name: Linear((), Fraction(value)) for name, value in numbers.items()}
        if not given.within(space, at=at):
            raise _GapFound(AlgebraGap("domain", point=numbers))
    domain = given.within(space)
    for walk in derivation.proved:
        rules = rules_of(walk.chain)
        assert rules, "only a declared chain is ever proved"
        if (
            not rules.whole & set(rules.parameters) <= given.names
            or rules.given.within(domain, False)
            or rules.states.within(domain, False, rules.start)
        ):
            raise _GapFound(AlgebraGap("walk-domain", walk.id))


def _lines(derivation: Derivation, form: Form, shared: set[str]) -> list[AlgebraLine]:
    """`shared` are the names that have one value for all the walks. An average need not be whole."""
    side, total, given = _relation(form), derivation.total, derivation.given
    whole = Condition(given).names & shared
    _require(_relation(total.form) in (side, "=="))
    lines = [AlgebraLine(relation=_relation(total.form), formula=total.form.source, by=[total.id])]

    def use(letter: str, relation: Relation, value: str, by: list[str]) -> None:
        before = Formula(lines[-1].formula)
        if letter not in before.names:
            return
        after = before.with_({letter: value}).source
        if relation != "==":
            actual = before.with_({letter: f"({value}) {'-' if relation == '<=' else '+'} _s"})
            _require(_is_proved(actual.source, side, after, f"({given}) and _s >= 0", whole))
        step = "==" if relation == "==" else side
        lines.append(
            AlgebraLine(relation=step, formula=after, by=by, fact=(letter, relation, value))
        )

    def conclude(bound: Form) -> None:
        for relation in ("==", _relation(bound)):
            if _is_proved(lines[-1].formula, relation, bound.source, given, whole):
                lines.append(AlgebraLine(relation=relation, formula=bound.source))
                return
        _require(False)

    if AVERAGE in total.form.formula.names:
        use(AVERAGE, *_average(derivation, side, shared), [walk.id for walk in derivation.proved])
    for letter, lemma in derivation.where.items():
        use(letter, _relation(lemma.form), lemma.form.source, [lemma.id])
    if loose := sorted(set(Formula(lines[-1].formula).names) - shared):
        raise _GapFound(AlgebraGap("letter", loose[0]))
    conclude(form)
    if derivation.hence:
        _require(side in (_relation(derivation.hence), "=="))
        conclude(derivation.hence)
    return lines


def _average(derivation: Derivation, side: Relation, shared: set[str]) -> tuple[Relation, str]:
    """A bound on this side that serves every walk, and is linear, so it serves their average too."""
    if not derivation.proved:
        return ">=", "0"  # no time is negative
    for walk in derivation.proved:
        if _relation(walk.form) not in (side, "=="):
            raise _GapFound(AlgebraGap("walk-side", walk.id))
    given, formulas = derivation.given, [walk.form.formula for walk in derivation.proved]
    whole = Condition(given).names
    for formula in formulas:
        line = _secant(formula, shared)
        if _is_proved(formula.source, "==", line, given, whole & shared):
            line = formula.source  # as a reader knows it
        if all(_is_proved(each.source, side, line, given, whole) for each in formulas):
            return side, line
    raise _GapFound(AlgebraGap("not-linear"))


def _secant(formula: Formula, shared: set[str]) -> str:
    """The linear function of its other names that agrees with it where they are 1, or one is 2."""
    ones = {name: "1" for name in formula.names if name not in shared}
    base = formula.with_(ones).source
    slopes = (f"({n} - 1)*({formula.with_(ones | {n: '2'}).source} - ({base}))" for n in ones)
    return " + ".join([base, *slopes])


def _relation(form: Form) -> Relation:
    return "==" if form.meaning.is_identity else "<=" if form.meaning.from_above else ">="


def _require(is_shown: bool) -> None:
    if not is_shown:
        raise _GapFound(AlgebraGap("unproved"))


def _is_proved(left: str, side: Relation, right: str, given: str, whole: Collection[str]) -> bool:
    from boundcheck.judging.symbolic.comparison import is_proved  # and with it sympy

    return is_proved(left, side, right, given=given, whole=", ".join(sorted(whole)))
