"""Declaring true and false statements about one process. The truths are model-labelled."""

from collections.abc import Iterable, Sequence
from typing import Any

from boundcheck.declaring.claim import Claim
from boundcheck.declaring.forms import Form
from boundcheck.declaring.parameters import Point


def known(
    name: str, subject: str, *, true: Sequence[Form] = (), false: Sequence[Form] = (), **fields: Any
) -> list[Claim]:
    """A claim for each form. `name` is the process, then any variant of it after a dot."""
    return [
        Claim(
            id=f"{name}.{number}",
            statement=f"{subject}: {form.text}",
            form=form,
            expected="holds" if number <= len(true) else "refuted",
            **fields,
        )
        for number, form in enumerate([*true, *false], 1)
    ]


def sizes(values: Iterable[int]) -> list[Point]:
    return [{"n": n} for n in values]


def powers(base: int, first: int, last: int) -> list[Point]:
    return sizes(base**exponent for exponent in range(first, last + 1))
