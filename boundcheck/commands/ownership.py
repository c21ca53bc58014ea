"""Which files boundcheck wrote. It replaces and removes no others.

An output folder's manifest has a line for each file of its report: the SHA-256, two spaces and the
name. A file that it lists is ours while it is unchanged. Earlier releases listed names alone, and
copies of a folder often lack the manifest, so any other file is known by how it begins.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from boundcheck.errors import InputError

MANIFEST = ".written"
_LINE = re.compile(r"(?:([0-9a-f]{64})  )?((?:figures/|proofs/)?[\w.+-]+)")
_STORED = rb'\{\s*"format": ?\d+,\s*"run": ?\{\s*"profile"'
REPORT = {  # its files but for those in folders, and how each begins
    MANIFEST: rb"([0-9a-f]{64}  |index\.html\s+junit\.xml)",
    "results.json": _STORED,
    "index.html": rb'\s*<!doctype html>.*(<title>boundcheck: |"generator" content="boundcheck")',
    "junit.xml": rb'<\?xml [^>]*>\s*<testsuites name="boundcheck"',
    "verdicts.md": rb"# Verdicts\s.*\| Total \| Hold \| Of these, loose \|",
    "verdicts.csv": rb"claim,statement,form,ours,verdict,",
    "data.csv": rb"claim,ray,size_name,size,params,",
    "erratum.tex": rb"% Written by boundcheck",
}
_FOLDERS = {  # how the files in each begin
    "figures": rb'<\?xml [^>]*>\s*<svg [^>]*"Helvetica, Arial, sans-serif" font-size="12"><title>',
    "proofs": rb"; Written by boundcheck",
}


class Folder:
    """An output folder, as it is when this is made."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.listed: dict[str, set[str]] = defaultdict(set)  # the digests that a name may have
        if begins(path / MANIFEST, REPORT[MANIFEST]):
            for line in (path / MANIFEST).read_text("utf-8", "replace").splitlines():
                if entry := _LINE.fullmatch(line):
                    self.listed[entry[2]].update(filter(None, [entry[1]]))

    def owns(self, name: str) -> bool:
        """Stored results go by their beginning, so that a run can replace damaged ones."""
        file = self.path / name
        if file.is_symlink() or not file.is_file():
            return False
        if name.endswith(".json"):
            return begins(file, _STORED)
        if self.listed.get(name):
            return _digest(file.read_bytes()) in self.listed[name]
        beginning = REPORT.get(name) or _FOLDERS.get(name.partition("/")[0])
        return beginning is not None and begins(file, beginning)

    def require(self, names: Iterable[str]) -> None:
        """Refuse if writing these files would replace one of the user's."""
        files = [self.path / name for name in names if not self.owns(name)]
        theirs = [file for file in files if file.is_symlink() or file.exists()]
        if theirs := theirs + sorted({file.parent for file in files if file.parent.is_file()}):
            raise _refusal(theirs, "output folder")

    def manifest(self, files: Mapping[str, bytes]) -> bytes:
        """It also lists what is there now, so that a run may be killed between two renames."""
        entries = {(name, _digest(content)) for name, content in files.items()}
        for name in {*self.listed, *files}:
            if self.owns(name):
                entries.add((name, _digest((self.path / name).read_bytes())))
            elif (self.path / name).exists():  # the user has changed it, and it stays theirs
                entries |= {(name, digest) for digest in self.listed[name]}
        return "".join(f"{digest}  {name}\n" for name, digest in sorted(entries)).encode()


def require_ours(file: Path, beginning: bytes) -> None:
    """Refuse to replace a regular file that does not begin with this pattern."""
    if file.is_file() and not begins(file, beginning):
        raise _refusal([file], "name")


def begins(file: Path, pattern: bytes) -> bool:
    if not file.is_file():
        return False
    with file.open("rb") as opened:
        start = opened.read(8192).removeprefix(b"\xef\xbb\xbf")
    return re.match(pattern, start, re.DOTALL) is not None


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _refusal(files: list[Path], choice: str) -> InputError:
    it, them = ("it", "it") if len(files) == 1 else ("they", "them")
    return InputError(
        f"{', '.join(map(str, files))} would be replaced, and boundcheck did not write {them}, or "
        f"{it} changed since. Choose another {choice}, or move {them} away."
    )
