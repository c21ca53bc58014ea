"""What a solver is told of ln, H, powers and floor, each of whose values is an unknown to it.

Each law is true of all real values of its letters, where H's arguments are whole. It is stated for
the terms that a check has, and for their pairs.
"""

import ast
import functools
import itertools
from collections.abc import Iterator
from fractions import Fraction

from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.proofs.terms import constant, parsed, put, standard, whole_exponent

Law = tuple[str, str]  # if the first holds, so does the second
Use = tuple[Law, dict[str, str]]  # with formulas for its letters

_LN: list[Law] = [
    ("a > 0 and b > 0", "b*(ln(a) - ln(b)) <= a - b"),
    ("a >= b > 0", "(a + b)*(ln(a) - ln(b)) >= 2*(a - b)"),
    ("a >= b > 0", "2*a*b*(ln(a) - ln(b)) <= (a - b)*(a + b)"),
]
_LN_PRODUCT = ("a > 0 and b > 0", "ln(a*b) == ln(a) + ln(b)")
_LN_QUOTIENT = ("a > 0 and b > 0", "ln(a/b) == ln(a) - ln(b)")
_LN_POWER = ("a > 0", "ln(a**b) == b*ln(a)")
_LN_OF = {ast.Mult: _LN_PRODUCT, ast.Div: _LN_QUOTIENT, ast.Pow: _LN_POWER}
_H_STEP = ("a >= 0", "(a + 1)*(harmonic(a + 1) - harmonic(a)) == 1")
_H: list[Law] = [
    ("a >= b >= 0", "(b + 1)*(harmonic(a) - harmonic(b)) <= a - b"),
    ("a >= b >= 0", "a*(harmonic(a) - harmonic(b)) >= a - b"),
    ("a == b", "harmonic(a) == harmonic(b)"),
]
_H_LN: list[Law] = [  # Euler's constant is 0.5772156…
    ("a >= 1", "ln(a) + 0.577215 <= harmonic(a) <= ln(a) + 1"),
    ("a >= 1", "2*a*(harmonic(a) - ln(a) - 0.577216) <= 1"),
]
_FLOOR: list[Law] = [("True", "a - 1 < floor(a) <= a"), ("a >= 0", "floor(a) >= 0")]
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
_INVERSE = ("a != 0", "a**s*a**-s == 1")
_POWER_E: list[Law] = [
    ("a > 0 and s >= 0 and s*(1 - a) <= a", "e()*a**s >= 1"),
    ("a > 0 and s >= 0 and s*(1 - a) >= 1", "e()*a**s <= 1"),
    ("a > 0 and s >= 0 and s*(a - 1) <= 1", "a**s <= e()"),
]
_MOST_STEPS = 16  # from one harmonic number to another that is given exactly by it


def is_unknown(node: ast.AST) -> bool:
    match node:
        case ast.Call(ast.Name(name)):
            return name not in ("min", "max")
        case ast.BinOp(_, ast.Pow(), exponent):
            return whole_exponent(exponent) is None
    return False


@functools.lru_cache(maxsize=16)
def facts(goal: str) -> dict[str, Law | None]:
    """Conditions on the unknowns of a standard goal, each with its law, or None for a number."""
    found: dict[str, Law | None] = {}

    def add(uses: Iterator[Use]) -> None:
        for law, letters in uses:
            found[standard(put(f"not ({law[0]}) or {law[1]}", letters), {})] = law

    own, terms = list(map(ast.unparse, _unknowns([goal]))), list[ast.expr]()
    while len(terms) < len(more := _unknowns([*own, *found])):
        add(_links(terms := more))
    add(_comparisons(terms))
    return found | {each: None for term in _unknowns([*own, *found]) for each in _enclosure(term)}


def _unknowns(sources: list[str]) -> list[ast.expr]:
    nodes = (node for source in sources for node in ast.walk(parsed(source)))
    return list({ast.unparse(n): n for n in nodes if isinstance(n, ast.expr) and is_unknown(n)}.values())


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
    for a, b in itertools.permutations(harmonics, 2):
        if 0 < (_gap(b, a) or 0) <= _MOST_STEPS:
            yield _H_STEP, {"a": a}
    yield from ((law, {"a": a}) for a in harmonics if logarithms for law in _H_LN)
    for (a, s), (_, t) in itertools.combinations(_powers(terms), 2):
        if _gap(s, t):
            yield _STEP, {"a": a, "s": s, "t": t}
        elif _gap(s, f"-({t})") is not None:
            yield _INVERSE, {"a": a, "s": t}


def _comparisons(terms: list[ast.expr]) -> Iterator[Use]:
    has_e = "e()" in map(ast.unparse, terms)
    logarithms, harmonics = _arguments(terms, "ln"), _arguments(terms, "harmonic")
    for a, b in itertools.permutations(dict.fromkeys([*logarithms, "1", *["e()"] * has_e]), 2):
        yield from ((law, {"a": a, "b": b}) for law in _LN if {a, b} & {*logarithms})
    for a, b in itertools.permutations(dict.fromkeys([*harmonics, "0"]), 2):
        yield from ((law, {"a": a, "b": b}) for law in _H if _gap(a, b) is None)
    yield from ((law, {"a": a}) for a in _arguments(terms, "floor") for law in _FLOOR)
    powers = _powers(terms)
    for a, s in powers:
        if ratio := constant(parsed(s)):
            yield _ROOT, {"a": a, "p": str(ratio.numerator), "q": str(ratio.denominator)}
            continue
        yield from ((law, {"a": a, "s": s}) for law in _POWER + _POWER_E * has_e)
        for b, t in [*powers, (a, "0"), (a, "1")]:
            if a == b and _gap(s, t) is None:
                for law, pair in itertools.product(_ORDER + _BERNOULLI, [(s, t), (t, s)]):
                    yield law, {"a": a, "s": pair[0], "t": pair[1]}
            elif a != b and s == t:
                yield from ((law, {"a": a, "b": b, "s": s}) for law in _BASES)


def _enclosure(term: ast.expr) -> Iterator[str]:
    """Of a term without variables, such as ln 2."""
    text = ast.unparse(term)
    try:
        formula = Formula(text.replace("()", ""))
        if len(formula.names) > sum(f"{name}()" in text for name in ("e", "pi")):
            return
        value = formula.exact({})
    except InputError:
        return
    if isinstance(value, Fraction):
        yield f"{text} == {value}"
    elif 1e-300 < abs(value) < 1e300:
        yield f"{value - abs(value) / 1e9:.12g} < {text} < {value + abs(value) / 1e9:.12g}"
