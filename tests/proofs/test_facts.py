"""A false fact would let z3 confirm anything."""

import ast
import itertools

import mpmath
import pytest

from boundcheck.proofs import facts, terms

LAWS = [
    law
    for name, value in vars(facts).items()
    if name.isupper() and isinstance(value, list | tuple)
    for law in (value if isinstance(value, list) else [value])
]
FUNCTIONS = {name: getattr(mpmath, name) for name in ("ln", "harmonic", "floor", "e", "pi", "mpf")}
REALS = (-3, -1, -0.5, 0, 0.25, 0.5, 1, 1.125, 2, 4)
WHOLE = (0, 1, 2, 3, 7, 100, 10**6)


class Rounded(ast.NodeTransformer):
    """Works to 120 digits, and compares 25."""

    def visit_Constant(self, node):
        return node if node.value is True else terms.parsed(f"mpf('{node.value}')")

    def visit_Compare(self, node):
        sides = (ast.unparse(self.visit(side)) for side in (node.left, *node.comparators))
        node.left, *node.comparators = (terms.parsed(f"rounded({side})") for side in sides)
        return node


def holds(source):
    code = compile(ast.unparse(Rounded().visit(terms.parsed(source))), "", "eval")
    known = FUNCTIONS | {"rounded": lambda x: mpmath.mpf(mpmath.nstr(mpmath.chop(x, 1e-90), 25))}

    def at(**values):
        with mpmath.workdps(120):
            return eval(code, known | {name: mpmath.mpf(value) for name, value in values.items()})

    return at


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_a_law_is_true_and_applies_somewhere(law):
    nodes = ast.walk(terms.parsed(" and ".join(law)))
    letters = sorted({node.id for node in nodes if isinstance(node, ast.Name)} - set(FUNCTIONS))
    ranges = dict.fromkeys(
        letters, WHOLE if "harmonic" in law[1] else REALS[2 * (len(letters) > 3) :]
    )
    ranges |= {"p": (1, 3), "q": (2, 3)} if "q" in letters else {}
    premise, conclusion = map(holds, law)
    tried = 0
    for point in itertools.product(*ranges.values()):
        values = dict(zip(ranges, point, strict=True))
        base, exponents = values.get("a", 1), [values[s] for s in "st" if s in values]
        has_no_value = any((base < 0 and s % 1) or base == 0 > s for s in exponents)
        if not has_no_value and premise(**values):
            assert conclusion(**values), values
            tried += 1
    assert tried


@pytest.mark.parametrize(
    "goal", ["ln(2) < e()*pi()", "harmonic(82) > harmonic(3)", "2**(1/2) < floor(7/2)*ln(1/3)"]
)
def test_constants_are_enclosed(goal):
    found = [fact for fact, law in facts.facts(terms.standard(goal, {})).items() if law is None]
    assert len(found) >= 2
    assert all(holds(fact)() for fact in found)


def test_a_parameter_called_e_is_no_constant():
    numbers = [fact for fact, law in facts.facts("ln(e + e()) < e").items() if law is None]
    assert numbers and not any("e +" in fact or "<= e <=" in fact for fact in numbers)


def test_a_sum_over_one_denominator_keeps_its_value():
    source = "4/3*x*y*(1/(x + y) + 1/((x - 1) + (y + 1))) - (x/(y/(1 + x*x)) - 2/x**2)/7"
    above, below = terms.cleared(source)
    assert holds(f"{above}/{below} == {source}")(x=0.6, y=-7)
    assert below.count("x + y") == 1
