"""Keeping users' text from running as a formula when a spreadsheet opens a CSV file."""

import re

_FORMULA = re.compile(r"'*(\s*[-+=@]|[\t\r])")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)


def guarded(text: str) -> str:
    """With an apostrophe in front if it needs one. Two texts never become the same."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
