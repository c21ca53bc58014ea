"""Verdicts on how a quantity grows: orders, limits, and inequalities for large sizes."""

import math
from collections.abc import Mapping

from boundcheck import magnitudes
from boundcheck.declaring.forms import Form
from boundcheck.formulas.symbols import symbol
from boundcheck.judging.findings import (
    Course,
    Ends,
    EventualVerdict,
    Known,
    LimitVerdict,
    OrderVerdict,
    Spread,
    Uniformity,
)
from boundcheck.wording.numbers import constant, shown_size
from boundcheck.wording.sentences import sentence


def ratio_name(form: Form) -> str:
    if form.remainder:
        return "difference/remainder"
    names = {1: "log₂(value)/exponent", -1: "−log₂(value)/exponent", 0: "value/bound"}
    return names[form.meaning.log_sign]


def on(series: str) -> str:
    return f" on the series {series}" if series else ""


def _at(seen: tuple[float, float], size: str, digits: int = 4) -> str:
    return f"{magnitudes.shown(magnitudes.exp(seen[1]), digits)} at {size} = {shown_size(seen[0])}"


@sentence.register
def _order(fact: OrderVerdict, form: Form, size: str) -> str:
    name = f"The formula {form.text.removeprefix('= ')}" if form.remainder else form.text
    ray = fact.courses[0].ray
    if fact.verdict == "refuted":
        instead = f", and the data fit {ray.sharper.text}" if ray.sharper else ""
        return f"{name} fails{on(ray.name)}: {_movement(fact.courses[0], form, size)}{instead}."
    if fact.verdict == "inconclusive":
        why = f": {ratio_name(form)} moves ever faster at the top" if fact.courses[0].turns else ""
        name = name.replace("The", "the", 1)
        return f"The data neither confirm nor refute {name}{on(ray.name)}{why}."
    top = max(c.seen[-1][0] if c.seen else max(p.size for p in c.ray.points) for c in fact.courses)
    how = f" but is loose{_fits(fact.courses)}" if fact.tightness == "loose" else _how(fact, form)
    return f"{name} holds{for_fixed(fact.fixed)} up to {size} = {shown_size(top)}{how}."


def for_fixed(fixed: Mapping[str, int]) -> str:
    """From each parameter that is held fixed, and its number of values."""
    names = " and ".join(map(symbol, fixed))
    return names and f" for {'each of these' if max(fixed.values()) > 1 else 'this'} fixed {names}"


def _movement(course: Course, form: Form, size: str) -> str:
    """What was seen, and no rate that was only fitted."""
    name, ways = ratio_name(form), " or ".join(sorted(course.possible - {"flat"}))
    if "flat" in course.possible:
        return f"{name} levels off{ways and ' or '}{ways}"
    if not course.seen:
        return "the value is infinite" if ways == "grows" else "the value is 0"
    first, last = course.seen
    seen = f"{name} goes from {_at(first, size)} to {_at(last, size)}"
    if ("grows" if last[1] > first[1] else "shrinks") not in course.possible:
        return (
            f"{seen}, but the only fits that predict the values have it turn, after which it {ways}"
        )
    return f"{seen}, which lower-order terms do not explain"


def _how(fact: OrderVerdict, form: Form) -> str:
    flat = [course.ray for course in fact.courses if course.possible == {"flat"}]
    if not flat or form.remainder:
        return "; the data do not show whether it is tight" if form.meaning.can_be_loose else ""
    text, ray, count = " and is tight" if fact.tightness else "", flat[0], len(fact.courses)
    if count > 1:
        where = on(ray.name) if len(flat) == 1 else f" on {len(flat)} of {count} series"
        every = " on both series" if count == 2 else f" on all {count} series"
        return text + (where if len(flat) < count else every)
    if ray.decay:
        return f"{text}, with fitted decay rate {ray.decay.slope:.4g} bits per unit of the formula"
    if ray.constant is None or ray.constant_high is None:
        return text
    leading = constant(ray.constant, ray.constant_high - ray.constant)
    where = " in the exponent" if form.meaning.log_sign else ""
    return f"{text}, with leading constant {leading}{where} along this grid"


def _fits(courses: tuple[Course, ...]) -> str:
    fits = {c.ray.name: c.ray.sharper.text if c.ray.sharper else "" for c in courses}
    if not any(fits.values()):
        return "; the data single out no sharper bound"
    if len(set(fits.values())) == 1:
        return f": the data fit {fits[courses[0].ray.name]}"
    each = [f"{text or 'no one bound'}{on(name)}" for name, text in fits.items()]
    return f": the data fit {'; '.join(each)}"


@sentence.register
def _limit(fact: LimitVerdict, form: Form, size: str) -> str:
    course, percent = fact.course, f"{100 * fact.tolerance:g}%"
    said = {"holds": f"holds to {percent}", "refuted": "fails", "inconclusive": "is unsettled"}
    start = f"The limit {form.text} {said[fact.verdict]}:{on(course.ray.name)}"
    start += "," if course.ray.name else ""
    if not course.seen:
        return f"{start} the grid is too small."
    reason = f"value/bound is {_at(course.seen[-1], size, 5)}"
    if "flat" not in course.possible:
        reason += ", and does not level off"
    elif fact.heads_for:
        reason += f", and heads for {constant(*fact.heads_for)}"
    elif fact.verdict == "refuted" and course.ray.constant is None:
        reason += ", and is not heading for 1"
    return f"{start} {reason}{', which is near 1 but is not 1' if fact.is_near_miss else ''}."


@sentence.register
def _eventual(fact: EventualVerdict, form: Form, size: str) -> str:
    name, holds_on_top = f"The bound {form.text}", fact.start < math.inf
    if fact.verdict == "refuted":
        side = "above" if form.meaning.from_above else "below"
        so_far = ", though it holds at the largest size tried" if holds_on_top else ""
        return (
            f"{name} fails for large {size}{on(fact.series)}: value/bound heads {side} 1{so_far}."
        )
    if fact.verdict == "holds":
        return (
            f"{name} holds at the sizes tried from {size} = {shown_size(fact.start)} to "
            f"{shown_size(fact.top)}, and the trend of value/bound allows it beyond them."
        )
    if holds_on_top:
        return (
            f"{name}{on(fact.series)} holds at the largest size, but the trend does not show that "
            "it lasts."
        )
    return f"{name}{on(fact.series)} is not confirmed at the largest size."


@sentence.register
def _known(fact: Known, form: Form, size: str) -> str:
    span = fact.ratios
    low, high = (end is not None and magnitudes.shown(end) for end in (span.low, span.high))
    where = f"lies between {low} and {high}" if low != high else f"is {low}"
    if not (low and high):
        where = f"is at least {low}" if low else f"is at most {high}"
    first, last = map(shown_size, span.sizes)
    text = f"At the sizes tried from {size} = {first} to {last}, {ratio_name(form)} {where}"
    if span.confidence is None:
        return f"{text}."
    percent = f"{math.floor(1e10 * span.confidence + 1e-3) / 1e8:.10g}%"
    return f"{text}, with {'approximate ' if fact.approximate else ''}confidence {percent}."


def _constants(name: str, constants: Ends) -> str:
    first, last = (
        f"{magnitudes.shown(magnitudes.shown(magnitudes.exp(log), 3))} at {symbol(name)} = {at:g}"
        for at, log in constants
    )
    return f"from {first} to {last}"


@sentence.register
def _uniformity(fact: Uniformity, form: Form, size: str) -> str:
    name, claim = symbol(fact.name), form.text.removeprefix("= ")
    seen = (
        f"{ratio_name(form)} goes {_constants(fact.name, fact.constants)}" if fact.constants else ""
    )
    if fact.verdict == "refuted":
        return f"{claim} fails with one constant for all {name}: for large {size}, {seen}."
    if fact.verdict == "holds":
        reason = seen or f"on some series {name} changes with {size}"
        return f"The data support one constant for all {name}: {reason}."
    reason = seen or f"too few values of {name} were tried"
    return f"The data do not show whether {claim} holds with one constant for all {name}: {reason}."


@sentence.register
def _spread(fact: Spread, form: Form, size: str) -> str:
    return (
        f"Its constant depends on {symbol(fact.name)}, and goes "
        f'{_constants(fact.name, fact.constants)}; uniform="{fact.name}" would claim one for all.'
    )
