"""The sections of arguments.md, which is a page of the manual too, for the claims' `argument`."""

from pathlib import Path

_PARTS = Path(__file__).with_suffix(".md").read_text("utf-8").split("\n## ")[1:]
# By heading, and a lemma by its letter.
SECTIONS = {
    part.split("\n")[0].split(". ")[0]: part.partition("\n\n")[2].strip() for part in _PARTS
}


def setting(algorithm: str, *more: str) -> str:
    """The pseudocode, and the terms that the lemmas use."""
    return "\n\n".join(SECTIONS[name] for name in ("The process", algorithm, "Threads", *more))
