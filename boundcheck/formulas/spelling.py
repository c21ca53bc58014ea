"""A formula as plain text: `2*n**2*ell + m` is 2n²ℓ + m."""

import ast
import re

SYMBOLS = {
    "lam": "λ", "lam_star": "λ*", "ell": "ℓ", "eta": "η", "mu": "μ", "pi": "π", "x0": "X₀",
    "gamma": "Γ", "log2": "log₂", "harmonic": "H",
}  # fmt: skip
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def text(node: ast.expr, binding: int = 0) -> str:
    """`binding` is how tightly the context holds: 0 in a sum, 1 in a product, 2 in a power."""
    spelled, own = _spelled(node)
    return f"({spelled})" if own < binding else spelled


def _spelled(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Name(name):
            return SYMBOLS.get(name, name), 2
        case ast.UnaryOp(_, operand):
            return f"−{text(operand, 1)}", 0
        case ast.Call(ast.Name("sqrt"), [argument]):
            return f"√{text(argument, 2)}", 1
        case ast.Call(ast.Name("log" | "ln" | "log2" as name), [ast.Name() as argument]):
            return f"{SYMBOLS.get(name, name)} {text(argument)}", 1
        case ast.Call(
            ast.Name("log" | "ln" as name), [ast.Call(ast.Name(inner), [ast.Name()])]
        ) if inner == name:
            return f"{name} {text(node.args[0])}", 1
        case ast.Call(function, arguments):
            return f"{text(function)}({', '.join(map(text, arguments))})", 2
        case ast.BinOp(left, ast.Add(), right):
            return f"{text(left)} + {text(right)}".replace("+ −", "− "), 0
        case ast.BinOp(left, ast.Sub(), right):
            return f"{text(left)} − {text(right, 1)}", 0
        case ast.BinOp(left, ast.Div(), right):
            above = text(left, 0 if isinstance(left, ast.UnaryOp) else 1)
            above = f"({above})" if re.search(r"(log|ln|log₂) \w+$", above) else above
            return f"{above}/{text(right, 1 if _is_power(right) else 2)}", 1
        case ast.BinOp(left, ast.Mult(), right):
            a, b = text(left, 1), text(right, 1)
            if b.startswith(("log", "ln ")):
                return f"{a} {b}", 1
            apart = re.search(r"([a-z]{2}|[a-z] \S+|\^\S+|/\S+|√\S+|\*)$", a)
            is_unclear = apart or a[-1] == b[0] or re.match(r"\d|[a-z]{2}", b)
            return f"{a}·{b}" if is_unclear else a + b, 1
        case ast.BinOp(left, ast.Pow(), ast.Constant(int(power))):
            return text(left, 2) + str(power).translate(_SUPERSCRIPTS), 1
        case ast.BinOp(left, ast.Pow(), ast.UnaryOp(_, ast.Name() | ast.Constant()) as right):
            return f"{text(left, 2)}^{text(right)}", 1
        case ast.BinOp(left, ast.Pow(), right):
            return f"{text(left, 2)}^{text(right, 2)}", 1
    return ast.unparse(node), 2


def _is_power(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow)
