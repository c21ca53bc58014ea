"""From a formula's source to its tree, or to a message that says what to change."""

import ast
import functools
import re

from boundcheck.errors import InputError, did_you_mean
from boundcheck.formulas.functions import FUNCTIONS

_NOTATION = {
    "O": "BigO", "BigO": "BigO", "Theta": "Theta", "Θ": "Theta", "Omega": "Omega", "Ω": "Omega",
    "o": "LittleO", "LittleO": "LittleO", "omega": "LittleOmega", "ω": "LittleOmega",
    "LittleOmega": "LittleOmega",
}  # fmt: skip
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub)
_SYNTAX = (ast.BinOp, ast.UnaryOp, ast.Call, ast.Name, ast.Constant, ast.Load, *_OPERATORS)
_LONGEST_SUM = 50  # terms that are left as they were written
_DEEPEST = 250
_TOO_LONG = (
    f"the formula is too long: the limits are about 2,000 terms in a sum, and {_DEEPEST} factors "
    "or levels of nesting"
)


@functools.cache
def parsed(source: str) -> ast.expr:
    """Any expression of Python, with ^ for **."""
    try:
        return _shallow(ast.parse(source.strip().replace("^", "**"), mode="eval").body)
    except (RecursionError, MemoryError):
        raise InputError(_TOO_LONG) from None
    except InputError:
        raise
    except (SyntaxError, ValueError):
        hint = "write lam for λ" if "lambda" in source else "write every * and bracket: n*log(n)"
        raise InputError(f"cannot read the formula {source!r}; {hint}") from None


@functools.cache
def formula_tree(source: str) -> ast.expr:
    """Holds only numbers, names, + − × ÷, powers and calls of `FUNCTIONS`."""
    if not isinstance(source, str):
        raise InputError(f'a form takes a formula as a string, such as "n*log(n)", not {source!r}')
    _refuse_asymptotic_notation(source)
    tree = parsed(source)
    for node in ast.walk(tree):
        if not isinstance(node, _SYNTAX) or (
            isinstance(node, ast.Constant) and type(node.value) not in (int, float)
        ):
            raise InputError(f"the formula {source!r} may hold only numbers, names, + - * / ** ( )")
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func)
            if name not in FUNCTIONS:
                raise InputError(
                    f"the formula {source!r} calls {name}, which is not one of "
                    f"{', '.join(FUNCTIONS)}. A product needs its *.{did_you_mean(name, FUNCTIONS)}"
                )
            if len(node.args) != (arity := FUNCTIONS[name].arity):
                raise InputError(f"in the formula {source!r}, {name} takes {arity} argument(s)")
    return tree


def _shallow(node: ast.expr, depth: int = 0) -> ast.expr:
    """Long sums are grouped, since all that reads a formula descends one call for each level."""
    if depth > _DEEPEST:
        raise InputError(_TOO_LONG)
    first, rest = node, list[tuple[ast.operator, ast.expr]]()
    while isinstance(first, ast.BinOp) and isinstance(first.op, ast.Add | ast.Sub):
        rest.insert(0, (first.op, first.right))
        first = first.left
    if len(rest) > _LONGEST_SUM:
        terms = [
            first,
            *(t if isinstance(s, ast.Add) else ast.UnaryOp(ast.USub(), t) for s, t in rest),
        ]
        node = _balanced_sum(terms)
    match node:
        case ast.BinOp(left, sign, right):
            return ast.BinOp(_shallow(left, depth + 1), sign, _shallow(right, depth + 1))
        case ast.UnaryOp(sign, operand):
            return ast.UnaryOp(sign, _shallow(operand, depth + 1))
        case ast.Call(function, arguments, []):
            return ast.Call(function, [_shallow(argument, depth + 1) for argument in arguments], [])
    return node


def _balanced_sum(terms: list[ast.expr]) -> ast.expr:
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return ast.BinOp(_balanced_sum(terms[:half]), ast.Add(), _balanced_sum(terms[half:]))


def _refuse_asymptotic_notation(source: str) -> None:
    """O(…) and its relatives are forms, so say which form the writer wants."""
    found = re.search(rf"(?<![\w.])({'|'.join(_NOTATION)})\s*\(", source)
    if not found:
        return
    form, before = _NOTATION[found[1]], source[: found.start()].replace("**", "^").replace(" ", "")
    if re.search(r"(\^|exp)\(?-$", before):
        advice = 'for 2^−Ω(n) write ExpSmall("n"), with probability=True'
    elif re.search(r"(?<![\w.])(?!e\^)[a-zA-Z]\w*\^\(?$", before):
        advice = f'for n^{found[1]}(1) write Exp({form}("log(n)"))'
    elif re.search(r"(\^|exp)\(?$", before):
        advice = f'for 2^{found[1]}(n) write Exp({form}("n"))'
    elif not before:
        advice = f'for {found[1]}(n) write {form}("n")'
    elif form == "LittleO":
        advice = 'for (1 + o(1))·f or f + o(f) write Tends("f")'
    else:
        advice = 'for f + O(g) write Equals("f", remainder="g"), and for O(1)·f write BigO("f")'
    raise InputError(f"the formula {source!r} cannot hold {found[1]}(…); {advice}")
