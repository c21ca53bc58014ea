"""Writes a colouring as CSV. An existing file is replaced only once the new one is complete."""

import csv
import secrets
import shutil
from collections.abc import Hashable, Mapping
from pathlib import Path

from boundcheck.tables.formula_guard import guarded
from boundcheck.tables.messages import counted


def write(path: Path, colouring: Mapping[Hashable, int], *, two_mode: bool) -> list[str]:
    """With `two_mode` the keys are (side, name). Returns notes."""
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        return _write(path, "w", colouring, two_mode)
    path = path.resolve()
    draft = path.with_name(f".{secrets.token_hex(8)}.csv")
    try:
        notes = _write(draft, "x", colouring, two_mode)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return notes


def _write(path: Path, mode: str, colouring: Mapping[Hashable, int], two_mode: bool) -> list[str]:
    changed = 0
    # Excel needs a byte-order mark to take a file for UTF-8. Plain ASCII goes without one.
    encoding = "utf-8" if all(str(key).isascii() for key in colouring) else "utf-8-sig"
    with path.open(mode, encoding=encoding, newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["vertex", "colour", "side"] if two_mode else ["vertex", "colour"])
        for key, colour in colouring.items():
            *side, name = map(str, key if two_mode and isinstance(key, tuple) else [key])
            changed += guarded(name) != name
            writer.writerow([guarded(name), colour, *side])
    note = f"put ' before {counted(changed, 'name')} that a spreadsheet would take for a formula"
    return [note] if changed else []
