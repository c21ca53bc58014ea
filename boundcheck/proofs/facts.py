"""What a solver is told of ln, H, powers and floor, each of whose values is an unknown to it.

Each law is true of all real values of its letters, where H's arguments are whole. It is stated for
the terms that a check has, and for their pairs.
"""

import ast
import functools
import itertools
import re
from collections.abc import Iterator
from fractions import Fraction

from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.magnitudes import Number
from boundcheck.proofs.terms import constant, parsed, put, standard, whole_exponent

Law = tuple[str, str]  # if the first holds, so does the second
Ends = tuple[tuple[str, str], ...]  # (name, value), where a number bounds a name
Use = tuple[Law, dict[str, str]]  # with formulas for its letters

_LN: list[Law] = [
    ("a > 0 and b > 0", "b*(ln(a) - ln(b)) <= a - b"),
    ("a >= b > 0", "(a + b)*(ln(a) - ln(b)) >= 2*(a - b)"),
    ("a >= b > 0", "2*a*b*(ln(a) - ln(b)) <= (a - b)*(a + b)"),
]
_LN_E = ("True", "ln(e()) == 1")
_LN_PRODUCT = ("a > 0 and b > 0", "ln(a*b) == ln(a) + ln(b)")
_LN_QUOTIENT = ("a > 0 and b > 0", "ln(a/b) == ln(a) - ln(b)")
_LN_POWER = ("a > 0", "ln(a**b) == b*ln(a)")
_LN_OF = {ast.Mult: _LN_PRODUCT, ast.Div: _LN_QUOTIENT, ast.Pow: _LN_POWER}
# Without a premise a solver can substitute it. It then defines H below 0, where no formula uses it.
_H_STEP = ("True", "harmonic(a + 1) == harmonic(a) + 1/(a + 1)")
_H: list[Law] = [
    ("a >= b >= 0", "(b + 1)*(harmonic(a) - harmonic(b)) <= a - b"),
    ("a >= b >= 0", "a*(harmonic(a) - harmonic(b)) >= a - b"),
    ("a == b", "harmonic(a) == harmonic(b)"),
]
_H_LN: list[Law] = [  # Euler's constant is 0.5772156…
    ("a >= 1", "ln(a) + 0.577215 <= harmonic(a) <= ln(a) + 1"),
    ("a >= 1", "2*a*(harmonic(a) - ln(a) - 0.577216) <= 1"),
]
_FLOOR = ("True", "a - 1 < floor(a) <= a")
_FLOORS = ("a >= b", "floor(a) >= floor(b)")
_FLOOR_STEP = ("True", "floor(a + 1) == floor(a) + 1")
_POWER: list[Law] = [
    ("a > 0", "a**s > 0"),
    ("a == 0 and s > 0", "a**s == 0"),
    ("s == 0", "a**s == 1"),
]
_ROOT = ("a >= 0", "(a**(p/q))**q == a**p and a**(p/q) >= 0")
_STEP = ("a != 0", "a**s == a**(s - t)*a**t")
_ORDER: list[Law] = [("a > 0 and (s - t)*(a - 1) >= 0", "a**s >= a**t")]
_BERNOULLI: list[Law] = [
    ("a > 0 and (s - t >= 1 or s <= t)", "a**s >= a**t*(1 + (s - t)*(a - 1))"),
    ("a > 0 and (s >= t or t - s >= 1)", "a*a**s >= a**t*(a + (s - t)*(a - 1))"),
]
_BASES: list[Law] = [
    ("a >= b > 0 and s >= 0", "a**s >= b**s"),
    ("a == b", "a**s == b**s"),
    ("a > 0 and a*b == 1", "a**s*b**s == 1"),
]
_SQUARES: list[Law] = [
    ("b > 0 and a == b*b and s == t", "a**s == (b**t)**2"),
    ("b > 0 and a == b and s == 2*t", "a**s == (b**t)**2"),
]
_EXP: list[Law] = [("True", "e()**s >= 1 + s"), ("True", "e()**s*(1 - s) <= 1")]
_INVERSE = ("a != 0", "a**s*a**-s == 1")
_POWER_E: list[Law] = [
    ("a > 0 and s >= 0 and s*(1 - a) <= a", "e()*a**s >= 1"),
    ("a > 0 and s >= 0 and s*(1 - a) >= 1", "e()*a**s <= 1"),
    ("a > 0 and s >= 0 and s*(a - 1) <= 1", "a**s <= e()"),
]
_MOST_STEPS = 16  # from one value of H or floor to another that it gives exactly


def is_unknown(node: ast.AST) -> bool:
    match node:
        case ast.Call(ast.Name(name)):
            return name not in ("min", "max")
        case ast.BinOp(_, ast.Pow(), exponent):
            return whole_exponent(exponent) is None
    return False


@functools.lru_cache(maxsize=16)
def facts(goal: str, ends: Ends = ()) -> dict[str, Law | None]:
    """Conditions on the unknowns of a standard goal, each with its law, or None for a number.

    A term in one name is also compared with its values at the `ends` of that name's range.
    """
    found: dict[str, Law | None] = {}

    def add(uses: Iterator[Use]) -> None:
        for law, letters in uses:
            statement = law[1] if law[0] == "True" else f"not ({law[0]}) or {law[1]}"
            fact = standard(put(statement, letters), {})
            if "==" in law[1] or _has_names(fact):  # enclosures will compare numbers
                found[fact] = law

    own, terms = list(map(ast.unparse, _unknowns([goal]))), list[ast.expr]()
    at_ends = (standard(put(term, dict([end])), {}) for term in own for end in ends)
    own += [term for term in at_ends if _value(term) is not None]
    while len(terms) < len(more := _unknowns([*own, *found])):
        add(_links(terms := more))
    add(_comparisons(terms, ends))
    every = map(ast.unparse, _unknowns([*own, *found]))
    return found | {each: None for term in every for each in _enclosure(term)}


def _unknowns(sources: list[str]) -> list[ast.expr]:
    nodes = (node for source in sources for node in ast.walk(parsed(source)))
    return list(
        {ast.unparse(n): n for n in nodes if isinstance(n, ast.expr) and is_unknown(n)}.values()
    )


def _arguments(terms: list[ast.expr], name: str) -> list[str]:
    calls = (t for t in terms if isinstance(t, ast.Call) and ast.unparse(t.func) == name)
    return [ast.unparse(call.args[0]) for call in calls]


def _powers(terms: list[ast.expr]) -> list[tuple[str, str]]:
    return [(ast.unparse(t.left), ast.unparse(t.right)) for t in terms if isinstance(t, ast.BinOp)]


def _gap(a: str, b: str) -> int | None:
    return whole_exponent(parsed(f"({a}) - ({b})"))


def _links(terms: list[ast.expr]) -> Iterator[Use]:
    """The laws that tie a term to others, which they may bring in."""
    logarithms, harmonics = _arguments(terms, "ln"), _arguments(terms, "harmonic")
    for node in map(parsed, logarithms):
        if isinstance(node, ast.BinOp) and type(node.op) in _LN_OF:
            yield _LN_OF[type(node.op)], {"a": ast.unparse(node.left), "b": ast.unparse(node.right)}
    for name, step in (("harmonic", _H_STEP), ("floor", _FLOOR_STEP)):
        for a, b in itertools.permutations(_arguments(terms, name), 2):
            if 0 < (_gap(b, a) or 0) <= _MOST_STEPS and _value(a) is None:
                yield step, {"a": a}
    yield from ((law, {"a": a}) for a in harmonics if logarithms for law in _H_LN)
    yield from ((_LN_POWER, {"a": a, "b": s}) for a, s in _powers(terms) if a in logarithms)
    for (a, s), (_, t) in itertools.combinations(_powers(terms), 2):
        if _gap(s, t):
            yield _STEP, {"a": a, "s": s, "t": t}
        elif _gap(s, f"-({t})") is not None:
            yield _INVERSE, {"a": a, "s": t}


def _comparisons(terms: list[ast.expr], ends: Ends) -> Iterator[Use]:
    has_e = "e()" in map(ast.unparse, terms)
    logarithms, harmonics = _arguments(terms, "ln"), _arguments(terms, "harmonic")
    if has_e and logarithms:
        yield _LN_E, {}
    for a, b in itertools.permutations(dict.fromkeys([*logarithms, "1", *["e()"] * has_e]), 2):
        yield from ((law, {"a": a, "b": b}) for law in _LN if {a, b} & {*logarithms})
    for a, b in itertools.permutations(dict.fromkeys([*harmonics, "0"]), 2):
        yield from ((law, {"a": a, "b": b}) for law in _H if _gap(a, b) is None)
    floors = _arguments(terms, "floor")
    yield from ((_FLOOR, {"a": a}) for a in floors)
    for a, b in itertools.permutations([*floors, "0"], 2):
        yield _FLOORS, {"a": a, "b": b}
    powers = _powers(terms)
    for a, s in powers:
        if ratio := constant(parsed(s)):
            yield _ROOT, {"a": a, "p": str(ratio.numerator), "q": str(ratio.denominator)}
            continue
        yield from ((law, {"a": a, "s": s}) for law in _POWER)
        if a == "e()" or _value(a) is None:
            yield from ((law, {"a": a, "s": s}) for law in (_EXP if a == "e()" else _POWER_E))
        numbers = (constant(parsed(put(s, dict([end])))) for end in ends)
        for b, t in [*powers, *((a, str(t)) for t in (0, 1, *numbers) if t is not None)]:
            if (a != b and s == t) or (a == b and _gap(s, f"2*({t})") == 0):
                yield _SQUARES[a == b], {"a": a, "b": b, "s": s, "t": t}
            if a == b and _gap(s, t) is None:
                for law, pair in itertools.product(_ORDER + _BERNOULLI, [(s, t), (t, s)]):
                    yield law, {"a": a, "s": pair[0], "t": pair[1]}
            elif a != b and s == t:
                yield from ((law, {"a": a, "b": b, "s": s}) for law in _BASES)


def _has_names(source: str) -> bool:
    return bool(re.search(r"(?<![\w.])(?!(and|or|not)\b)[^\W\d]\w*(?![\w(])", source))


def _value(term: str) -> Number | None:
    """Of a term without variables, such as ln 2."""
    if _has_names(term):
        return None
    try:
        value = Formula(term.replace("()", "")).exact({})
    except InputError:
        return None
    return value if value == 0 or 1e-300 < abs(value) < 1e300 else None


def _enclosure(term: str) -> Iterator[str]:
    if (value := _value(term)) is None:
        return
    if isinstance(value, Fraction) and value.denominator < 10**30:
        yield f"{term} == {value}"
    else:
        low, high = (float(value) + way * abs(float(value)) / 1e9 for way in (-1, 1))
        yield f"{low:.12g} <= {term} <= {high:.12g}"
