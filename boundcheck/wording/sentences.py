"""The one function from a fact to its sentence. The other modules here register their facts."""

import functools
from collections.abc import Iterable

from boundcheck.declaring.forms import Form
from boundcheck.judging.findings import Fact, Note


@functools.singledispatch
def sentence(fact: Fact, form: Form, size: str) -> str:
    """One or more whole sentences. `size` is the name of the parameter that grows."""
    raise NotImplementedError(f"{type(fact).__name__} has no wording")


@sentence.register
def _note(fact: Note, form: Form, size: str) -> str:
    return fact.text


def paragraph(facts: Iterable[Fact], form: Form, size: str) -> str:
    return " ".join(filter(None, (sentence(fact, form, size) for fact in facts)))
