"""The functions that a formula may call: how each is evaluated, and how it is printed.

To add one, give it a row here and a method of `Arithmetic`. The prover and the expansions leave a
function to the grid until they are given rules for it.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Function:
    """A notation with {} takes the arguments there. Any other is a name, which precedes them."""

    rule: str  # the method of `Arithmetic`, which is imported late since mpmath is slow to load
    text: str
    latex: str
    mathml: str
    arity: int = 1
    is_slow: bool = False  # at a high precision


def _fenced(left: str, right: str) -> str:
    return f"<mo>{left}</mo>{{}}<mo>{right}</mo>"


FUNCTIONS = {
    "log": Function("log", "log", r"\log", "<mi>log</mi>"),
    "ln": Function("log", "ln", r"\ln", "<mi>ln</mi>"),
    "log2": Function("log2", "log₂", r"\log_2", "<msub><mi>log</mi><mn>2</mn></msub>"),
    "sqrt": Function("sqrt", "√{}", r"\sqrt{{{}}}", "<msqrt>{}</msqrt>"),
    "exp": Function("exp", "exp", r"\exp", "<mi>exp</mi>"),
    "ceil": Function("ceil", "ceil", r"\left\lceil {}\right\rceil ", _fenced("⌈", "⌉")),
    "floor": Function("floor", "floor", r"\left\lfloor {}\right\rfloor ", _fenced("⌊", "⌋")),
    "harmonic": Function("harmonic", "H", "H_{{{}}}", "<msub><mi>H</mi>{}</msub>", is_slow=True),
    "gamma": Function("gamma", "Γ", r"\Gamma", '<mi mathvariant="normal">Γ</mi>', is_slow=True),
    "factorial": Function("factorial", "factorial", "{}!", "{}<mo>!</mo>", is_slow=True),
    "binomial": Function(
        "binomial",
        "binomial",
        r"{{{} \choose {}}}",
        '<mo>(</mo><mfrac linethickness="0">{}{}</mfrac><mo>)</mo>',
        arity=2,
        is_slow=True,
    ),
    "min": Function("least", "min", r"\min", "<mi>min</mi>", arity=2),
    "max": Function("greatest", "max", r"\max", "<mi>max</mi>", arity=2),
}
CONSTANTS = {"e": math.e, "pi": math.pi}
