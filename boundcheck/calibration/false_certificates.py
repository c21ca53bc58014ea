"""Mutants of a proved bound or identity, put to the prover without a grid that could refute them.

Only those count that are false: by the exact mean at a small point, or since they never end.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from boundcheck.chains.hitting import hitting_time
from boundcheck.declaring.chain import Chain, rules_of
from boundcheck.declaring.forms import Form
from boundcheck.errors import InputError
from boundcheck.judging.findings import Finding
from boundcheck.judging.observations import Observed
from boundcheck.judging.symbolic.all_sizes import Declared, extended

_MOST_CASES = 2  # of one chain, in which a chance is changed


def outcomes(
    chain: Chain, form: Form, observed: Observed, size: str, far: str | None
) -> Iterator[tuple[str, bool]]:
    """(the change, whether it was refused or not proved). `far` holds at one size off the grid."""

    def is_proved(mutant: Chain, claimed: Form) -> bool:
        declared = Declared(claimed, rules=rules_of(mutant))
        found = extended(Finding(verdict="holds"), declared, observed, size)
        return found.scope == "proved"

    for change, mutant, claimed in false_mutants(chain, form, far):
        try:
            yield change, mutant is None or not is_proved(mutant, claimed)
        except InputError:
            yield change, True


def false_mutants(
    chain: Chain, form: Form, far: str | None = None
) -> Iterator[tuple[str, Chain | None, Form]]:
    """(the change, the chain or None if it is refused, the form), where that claim is false."""
    for change, fields, claimed in _mutants(chain, form):
        try:
            mutant = replace(chain, **fields)
            if _is_false(mutant, claimed):
                yield change, mutant, claimed
        except InputError:
            yield change, None, claimed
    if far and form.meaning.from_above:
        cases = {f"({condition}) and not {far}": row for condition, row in chain.cases.items()}
        stuck = replace(chain, cases={**cases, far: {chain.state: 1}})
        yield "Certificate whose chain stands still off the grid", stuck, form


def _mutants(chain: Chain, form: Form) -> Iterator[tuple[str, dict[str, Any], Form]]:
    ratios = [m / bound for m, bound in _small_values(chain, form) if bound > 0 and m < math.inf]
    factor = 0.99 * max(ratios or [1]) if form.meaning.from_above else 1.01 * min(ratios or [1])
    tighter = replace(form, source=f"{factor:.6f}*({form.source})")
    yield "Certificate with a bound 1% past the mean", {}, tighter
    rules = rules_of(chain)
    assert rules
    scaled = [f"{factor:.6f}*({g.source})" for g in (rules.mean, *rules.potentials) if g]
    if scaled:
        fields = {"mean": None, "potential": scaled}
        yield "Certificate with a potential scaled to match that bound", fields, tighter
    for given in _weaker(chain.given):
        yield "Certificate with a weaker domain", {"given": given}, form
    for condition, row in list(chain.cases.items())[:_MOST_CASES]:
        for favoured in dict.fromkeys([next(iter(row)), list(row)[-1]]):
            shifted = {
                to: f"({p})/4 + {Fraction(3, 4) * (to == favoured)}" for to, p in row.items()
            }
            cases = {**chain.cases, condition: shifted}
            yield "Certificate with a changed chance", {"cases": cases}, form


def _weaker(given: str) -> Iterator[str]:
    """With one number moved by 1, in each direction. Those that are no weaker stay true."""
    for number in re.finditer(r"(?<![\w.])\d+(?![\w.])", given):
        for step in (-1, 1):
            yield f"{given[: number.start()]}({int(number[0]) + step}){given[number.end() :]}"


def _small_values(chain: Chain, form: Form) -> Iterator[tuple[float, float]]:
    """(the exact mean, the bound) at the smallest parameters at which the bound has a value."""
    rules = rules_of(chain)
    assert rules
    for point in (p for region in rules.domain for p in region.points(rules.parameters, 3)):
        try:
            bound = form.formula.value(point)
        except InputError:
            continue
        yield float(hitting_time(*chain(**point)).mean), bound


def _is_false(chain: Chain, form: Form) -> bool:
    return any(
        (form.meaning.from_above and mean > bound + 1e-6)
        or (form.meaning.from_below and mean < bound - 1e-6)
        for mean, bound in _small_values(chain, form)
    )
