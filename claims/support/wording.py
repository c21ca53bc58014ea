"""The fields of a claim that are for the reader. No verdict depends on them, but for `uniform`."""

from collections.abc import Sequence
from typing import Literal, Required, TypedDict


class Wording(TypedDict, total=False):
    """The helpers that declare claims say what is measured, and pass these on as they are."""

    statement: Required[str]
    source: str
    note: str
    ours: bool
    proof_step: bool
    expected: Literal["holds", "refuted"]
    corrects: str
    sharpens: str
    widens: str
    used_by: Sequence[str]
    uniform: str  # the statement has one constant for all values of this parameter
