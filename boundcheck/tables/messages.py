"""How a user's text and line numbers appear in errors and notes."""

_LONGEST = 60


def quoted(value: object) -> str:
    """Short, and with control characters escaped so that they cannot act on a terminal."""
    text = str(value)
    return repr(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def at_line(number: int, problem: object) -> ValueError:
    return ValueError(f"line {number}: {problem}")


def expected(what: str, line: str) -> ValueError:
    return ValueError(f"expected {what}, found {quoted(line.strip())}")
