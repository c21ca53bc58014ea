"""A proved claim's conditions in SMT-LIB, for a solver that shares no code with our prover."""

import ast
import functools
import itertools
import textwrap
from fractions import Fraction

from boundcheck.errors import InputError
from boundcheck.proofs import facts, terms
from boundcheck.proofs.obligations import NEW, Obligation, obligations
from boundcheck.results import ClaimResult
from boundcheck.results.proofs import ChainText

_EXPAND = "(using-params simplify :som true :som_blowup 1000000)"
_METHODS = (
    "(using-params qfnra-nlsat :reorder false)",
    "qfnra-nlsat",
    f"(then {_EXPAND} {_EXPAND} smt)",
)
_MILLISECONDS = (1000, 30_000)  # that each method gets in turn
_SIGNS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.USub: "-",
    ast.And: "and", ast.Or: "or", ast.Not: "not",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "=", ast.NotEq: "distinct",
}  # fmt: skip
_METHOD = (
    "Each block assumes that one condition of the proof fails, so z3 must answer unsat to all: run "
    "`z3 FILE`. For another solver, put (check-sat) for each (check-sat-using ...). The answer sat "
    "gives a point at which the condition fails, or else the facts below are too few to show it.",
    "A potential g counts as 0 on the target. If the chain is finite and g falls by at least 1 a step "
    "in expectation, the mean hitting time is at most g(start). If it falls by at most 1, the mean is "
    "at least g(start).",
    "Each case is cut into parts. A linear block, over the integers, shows that they cover it and "
    "where each move ends. The blocks for a part are over the reals, and assume of a whole number only "
    "that it is not between its first few values. They also show that each formula has a value.",
)
_NOT_COVERED = [
    "that theorem on potentials, and that the states are finitely many",
    "that the chain describes the process of the statement",
    "that each argument of harmonic, and each exponent of a negative base, is a whole number",
]


def script(claim: ClaimResult) -> str:
    """Of a claim that has a chain. One that cannot be stated must not take the report with it."""
    assert claim.chain
    try:
        return _script(claim, claim.chain)
    except (ValueError, SyntaxError, RecursionError, KeyError) as error:
        return _comment(f"Written by boundcheck. {claim.id} cannot be stated here: {error}") + "\n"


def _script(claim: ClaimResult, chain: ChainText) -> str:
    blocks, laws = [], dict[facts.Law | None, None]()
    for obligation in obligations(chain, claim.drifts):
        assumed = {} if obligation.is_linear else facts.facts(obligation.goal, obligation.ends)
        laws |= dict.fromkeys(assumed.values())
        blocks.append(_block(chain, obligation, list(assumed)))
    return "\n\n".join([_heading(claim, chain, list(laws)), "(set-logic ALL)", *blocks]) + "\n"


def _heading(claim: ClaimResult, chain: ChainText, laws: list[facts.Law | None]) -> str:
    declared = [
        f"state {', '.join(chain.state)} with {chain.states}",
        f"start {chain.start}; target {chain.target}",
        f"given {chain.given}; whole: {', '.join(chain.whole)}; real: {', '.join(chain.real)}",
        *(
            f"if {case}: {'; '.join(f'to {to} with chance {p}' for to, p in row)}"
            for case, row in chain.cases.items()
        ),
    ]
    assumed = [
        f"if {law[0]}, then {law[1]}" if law else "the values of constants, to 9 digits"
        for law in laws
    ]
    gaps = list(_NOT_COVERED)
    if not claim.form.meaning.is_pointwise or not all(drift.bound for drift in claim.drifts):
        gaps.append(f"the step to large sizes: from g(start) to {claim.form.text}")
    lists = {
        "The chain, as declared:": declared,
        "Each value of ln, harmonic, floor or a power is an unknown. Facts assumed:": assumed,
        "Not covered:": gaps,
    }
    paragraphs = [_comment(f"Written by boundcheck. {claim.id}: {claim.statement}")]
    paragraphs += map(_comment, _METHOD)
    for title, items in lists.items():
        paragraphs.append("\n".join(map(_comment, [title, *(f"- {i}" for i in items or ["none"])])))
    return "\n;\n".join(paragraphs)


def _comment(words: str) -> str:
    """No line break or control character in a user's text can end the comment."""
    printable = "".join(letter if letter.isprintable() else " " for letter in words)
    return textwrap.fill(printable, 100, initial_indent="; ", subsequent_indent=";   ")


def _block(chain: ChainText, obligation: Obligation, assumed: list[str]) -> str:
    declared: dict[str, str] = {}
    whole = [*chain.state, *chain.whole] if obligation.is_linear else []

    def written(source: str) -> str:
        text, symbols = _written(source)
        declared.update(symbols)
        return text

    lines = [
        f"(define-fun {_symbol(name)} () Real (+ 0.0 {written(value)}))"
        for name, value in obligation.values.items()
    ]
    if obligation.is_linear:
        arguments = " ".join(f"({_symbol(name)} Int)" for name in chain.state)
        for name, condition in (("is_state", chain.states), ("is_target", chain.target)):
            lines.append(f"(define-fun {name} ({arguments}) Bool {written(condition)})")
    lines += [f"(assert {written(each)})" for each in obligation.assumptions]
    lines += [f"(assert {written(each)}) ; fact" for each in assumed]
    lines.append(f"(assert (not {written(obligation.goal)}))")
    names = (
        f"(declare-const {symbol} {'Int' if name in whole else 'Real'})"
        for name, symbol in declared.items()
        if name not in obligation.values
    )
    is_polynomial = not assumed and any(NEW in name for name in declared)
    methods = _METHODS[:: -1 if is_polynomial else 1]
    tries = " ".join(f"(try-for {method} {limit})" for limit in _MILLISECONDS for method in methods)
    check = "(check-sat)" if obligation.is_linear else f"(check-sat-using (or-else {tries}))"
    return "\n".join([_comment(obligation.title), "(push)", *names, *lines, check, "(pop)"])


def _symbol(name: str) -> str:
    """The question mark keeps a name such as `mod` apart from the language's own."""
    return f"?{name}" if name.isascii() and name.isidentifier() else f"|{name}|"


@functools.lru_cache(maxsize=256)
def _written(source: str) -> tuple[str, dict[str, str]]:
    declared: dict[str, str] = {}
    return _term(terms.parsed(source), declared), declared


def _term(node: ast.expr, declared: dict[str, str]) -> str:
    """Adds its variables and unknowns to `declared`."""

    def applied(sign: str, *operands: ast.expr) -> str:
        return f"({sign} {' '.join(_term(operand, declared) for operand in operands)})"

    match node:
        case ast.Constant(bool(value)):
            return str(value).lower()
        case ast.Constant(value):
            above, below = Fraction(repr(value)).as_integer_ratio()
            return str(above) if below == 1 else f"(/ {above} {below})"
        case ast.Call(ast.Name("is_state" | "is_target" as name), arguments):
            return applied(name, *arguments)
        case _ if isinstance(node, ast.Name) or facts.is_unknown(node):
            return declared.setdefault(text := ast.unparse(node), _symbol(text))
        case ast.Call(ast.Name(name), [a, b]):
            return applied(
                "ite", ast.Compare(a, [ast.LtE() if name == "min" else ast.GtE()], [b]), a, b
            )
        case ast.BinOp(base, ast.Pow(), exponent):
            count = terms.whole_exponent(exponent) or 0
            product = applied("* 1", *[base] * abs(count)) if count else "1"
            return product if count >= 0 else f"(/ 1 {product})"
        case ast.BinOp(left, operator, right):
            return applied(_SIGNS[type(operator)], left, right)
        case ast.UnaryOp(operator, operand):
            return applied(_SIGNS[type(operator)], operand)
        case ast.BoolOp(operator, operands):
            return applied(_SIGNS[type(operator)], *operands)
        case ast.Compare(first, operators, others):
            pairs = zip(operators, itertools.pairwise([first, *others]), strict=True)
            each = [applied(_SIGNS[type(operator)], *sides) for operator, sides in pairs]
            return f"(and {' '.join(each)})" if each[1:] else each[0]
    raise InputError(f"{ast.unparse(node)} is no formula or condition")
