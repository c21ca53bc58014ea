"""The files that a claim's code reads while it runs, the folders it lists, the programs it starts.

They count as part of its code. Python announces them to audit hooks; what compiled code opens by
itself is not seen. Modules are left to `running/fingerprint`.
"""

import contextlib
import functools
import hashlib
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote_to_bytes

_NO_DATA = re.compile(r"^/(proc|sys|dev)/|\b(site|dist)-packages\b|\.(pyc?|nb[ic])$")
_heard: dict[str, set[str]] = {"read": set(), "written": set(), "started": set()}


@contextlib.contextmanager
def watching() -> Iterator[dict[str, str]]:
    """Gives a dict that at the end has the digest of each file, under the path that was used."""
    _listen()
    for paths in _heard.values():
        paths.clear()
    found: dict[str, str] = {}
    yield found
    paths = {path for path in _heard["read"] if not _NO_DATA.search(path)}
    paths |= set(filter(os.path.isfile, (shutil.which(word) or word for word in _heard["started"])))
    found |= {path: text for path in sorted(paths - _heard["written"]) if (text := digest(path))}


def of(measurement: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The data files and the modules that were noted in it, with their digests.

    Paths are quoted as in a URL, since JSON cannot hold one that the locale does not decode.
    """
    files = measurement.get("read", {}) | measurement.get("code", {})
    return [(quote(os.fsencode(path)), content) for path, content in files.items()]


def are_current(files: Iterable[tuple[str, str]]) -> bool:
    return all(digest(os.fsdecode(unquote_to_bytes(path))) == content for path, content in files)


def digest(path: str) -> str:
    """Empty unless it can be read. That of a folder is of the names in it."""
    with contextlib.suppress(OSError, ValueError):
        if (file := Path(path).absolute()).is_file():
            return _digest(file, file.stat().st_mtime_ns, file.stat().st_size)
        names = sorted(entry.name for entry in file.iterdir() if entry.name[0] not in "._")
        return hashlib.sha256(ascii(names).encode()).hexdigest()
    return ""


@functools.lru_cache(maxsize=1024)
def _digest(path: Path, modified: int, size: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@functools.cache
def _listen() -> None:
    sys.addaudithook(_hear)


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and not isinstance(arguments[0], int):
        writes = arguments[2] & (os.O_WRONLY | os.O_RDWR)
        _heard["written" if writes else "read"].add(os.fsdecode(arguments[0]))
    elif event in ("os.listdir", "os.scandir") and not isinstance(arguments[0], int):
        if "importlib" not in sys._getframe(1).f_code.co_filename:  # which lists all of sys.path
            _heard["read"].add(os.fsdecode(arguments[0] or "."))
    elif event == "subprocess.Popen":
        command = arguments[1] if isinstance(arguments[1], list | tuple) else [arguments[1]]
        for part in map(os.fsdecode, command):
            _heard["started"].update([part, *part.split()])  # a shell's command is one string
