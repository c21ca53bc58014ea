"""Which files a file may import, read from its text and without running any.

pytest asks this of every file of every project, so nothing is parsed, and this module imports
nothing of boundcheck.
"""

import functools
import os
import re
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

# Each search starts with a word, which is many times quicker than starting with the line.
_IMPORT = re.compile(r"import\b[ \t]*(\([^)]*|[^\n#;]*)")
_BEFORE_IMPORT = re.compile(r"(?:.*[;:])?\s*(?:from\s+([\w.]+)\s+)?")
_BY_NAME = re.compile(r"""import\w*\(\s*["']([\w.]+)["']""")  # import_module, importorskip
_LIBRARY = re.compile(r"\b(site|dist)-packages\b")


class Imports:
    """Reads each file once, so it serves one look through a project."""

    def __init__(self) -> None:
        self._names = functools.cache(_imported_names)
        self._entries = functools.cache(_entries)
        self._locate = functools.cache(self._look_up)
        self._far: set[Path] = set()  # files that do not lead to boundcheck

    def lead_to_boundcheck(self, file: Path) -> bool:
        """Whether it imports boundcheck, perhaps through other files."""
        seen = set()
        for current in self.reached(file, but_for=self._far):
            if "boundcheck" in self._names(current):
                return True
            seen.add(current)
        self._far |= seen
        return False

    def reached(self, file: Path, but_for: set[Path] | None = None) -> Iterator[Path]:
        """The file and all that it may import, also in functions. Libraries are not entered."""
        waiting, seen = [file], {file}
        while waiting:
            if (current := waiting.pop()) in (but_for or ()):
                continue
            yield current
            if current == file or not is_installed(str(current)):
                folders = tuple(map(str, [*current.parents[:4], *sys.path]))
                found = {self._locate(name, folders) for name in self._names(current)}
                new = set(filter(None, found)) - seen
                waiting += new
                seen |= new

    def _look_up(self, name: str, folders: tuple[str, ...]) -> Path | None:
        """The module's file. A relative name starts from the first folder."""
        if (top := name.partition(".")[0]) in sys.stdlib_module_names or top == "boundcheck":
            return None
        if level := len(name) - len(name.lstrip(".")):
            folders = folders[level - 1 : level]
        parts = name.lstrip(".").split(".") if name.strip(".") else ["__init__"]
        for folder in folders:
            if parts[0] in self._entries(folder):
                stem = "/".join([folder or ".", *parts])
                if path := next(
                    filter(os.path.isfile, [f"{stem}/__init__.py", f"{stem}.py"]), None
                ):
                    return Path(path)
        return None


def loaded_modules() -> dict[Path, ModuleType]:
    """By file, but for those of Python and of installed libraries."""
    modules = list(sys.modules.values())
    named = ((getattr(module, "__dict__", {}).get("__file__"), module) for module in modules)
    found = ((_own(name), module) for name, module in named if isinstance(name, str))
    return {file: module for file, module in found if file}


@functools.cache
def _own(name: str) -> Path | None:
    return None if is_installed(name) else Path(name).resolve()


def is_installed(file: str) -> bool:
    return file.startswith(_python_folders()) or _LIBRARY.search(file) is not None


@functools.cache
def _python_folders() -> tuple[str, ...]:
    return tuple(sysconfig.get_path(name) + os.sep for name in ("stdlib", "platstdlib", "scripts"))


def source(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError:
        return b""


def _imported_names(file: Path) -> set[str]:
    """Each module that it may import, and the packages at their top."""
    text = source(file).decode("utf-8-sig", "replace").replace("\r\n", "\n").replace("\\\n", " ")
    found = set(_BY_NAME.findall(text))
    for names in _IMPORT.finditer(text):
        line = text.rfind("\n", 0, names.start()) + 1
        if before := _BEFORE_IMPORT.fullmatch(text, line, names.start()):
            package = before[1] or ""
            start = f"{package}." if package.strip(".") else package
            found |= {package, *(start + name for name in re.findall(r"[\w.]+", names[1]))}
    return (found | {name.partition(".")[0] for name in found}) - {""}


def _entries(folder: str) -> set[str]:
    try:
        return {name.removesuffix(".py") for name in os.listdir(folder or ".")}  # noqa: PTH208
    except OSError:
        return set()
