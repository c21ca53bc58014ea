"""Digests of the code behind a run, so that results of different code are never mixed."""

import contextlib
import functools
import hashlib
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from boundcheck.declaring import suite
from boundcheck.declaring.discovery import import_root, python_files
from boundcheck.declaring.imports import Imports, is_installed, loaded_modules
from boundcheck.declaring.variation import Variation
from boundcheck.errors import InputError

_OWN = Path(__file__).parents[1]


@dataclass(frozen=True)
class Code:
    """What a run has loaded. Every worker must find the same."""

    packages: str  # boundcheck and its extensions, wherever they are installed
    files: tuple[tuple[str, str], ...]  # the user's modules, as (path, digest)

    @classmethod
    def loaded(cls, source: str | None) -> "Code":
        files = _users({*loaded_modules(), Path(source)}) if source else set()
        return cls(_package_digest(), tuple((str(f), digest(f)) for f in sorted(files)))

    def confirm(self) -> None:
        if _package_digest() != self.packages:
            raise InputError("its copy of boundcheck differs from the one that started the run")
        for name, expected in self.files:
            if not Path(name).is_file():
                raise InputError(f"it has no file {name}; every machine needs it at that path")
            if digest(Path(name)) != expected:
                raise InputError(f"{name} differs from the file that the run started with")


class RunTimeCode:
    """The user's files that this process runs from now on, by an import or in any other way.

    No reading of a suite can tell what `import_module(name)` or `runpy` will load in a simulator.
    """

    def __init__(self) -> None:
        self.digests: dict[str, str] = {}
        self._here = Path.cwd().resolve()
        _packages()  # it imports, which the hook had better not
        sys.addaudithook(self._note)

    def _note(self, event: str, arguments: tuple) -> None:
        if event in ("exec", "import"):  # the second names the file of a compiled module
            name = arguments[1] if event == "import" else getattr(arguments[0], "co_filename", None)
            if name and not is_installed(name):
                for file in _users({Path(name).resolve()}):
                    self.digests.setdefault(str(file), digest(file))

    def noted_in(self, measurement: dict[str, Any], known: Code) -> dict[str, Any]:
        """With the digests of those files that the run did not start with.

        Paths are relative, so that a copy of the project is not judged by the original's files.
        """
        names = self.digests.keys() - dict(known.files)
        late = {_relative(Path(name), self._here): self.digests[name] for name in sorted(names)}
        return measurement | {"code": late} if late else measurement


def is_current(measurement: Mapping[str, Any]) -> bool:
    """Whether the files that `RunTimeCode` noted in it are unchanged."""
    return all(digest(Path(name)) == old for name, old in measurement.get("code", {}).items())


def fingerprint(source: str | None, variation: Variation | None = None) -> str:
    """Of what a measurement can depend on, as far as that is known before the run.

    That is Python's and every installed library's version, our code and the user's, and which suite
    is run with what changes. Data files and the environment are left out.
    """
    named = sorted(user_files(source).items())
    whole = sys.version, installed(), _package_digest(), source and Path(source).name, named
    return hashlib.sha256(ascii((whole, variation)).encode()).hexdigest()[:16]


def user_files(source: str | None) -> dict[str, str]:
    """The digests of the loaded modules, of those beside the suite, and of what they may import.

    Paths are relative, so that a project can be moved together with its checkpoints.
    """
    if source is None:
        return {}
    path, imports = Path(source), Imports()
    own = python_files(path) if path.is_dir() else [path]
    files = {*loaded_modules(), *own}
    for root in set(map(import_root, own)):
        files.update(root.glob("*.py"))
        files.update(f for init in root.glob("*/__init__.py") for f in python_files(init.parent))
    reached: set[Path] = set()
    for file in own:
        reached |= set(imports.reached(file, but_for=reached))
    files.update(file for file in reached if not is_installed(str(file)))
    return {_relative(file, path.parent): digest(file) for file in _users(files)}


def installed() -> list[str]:
    """Such as numpy-2.1.0.dist-info. The names hold the versions, and are far quicker to read."""
    names: set[str] = set()
    for folder in sys.path:
        with contextlib.suppress(OSError):
            names.update(path.name for path in Path(folder).glob("*-info"))
    return sorted(names)


def _relative(file: Path, home: Path) -> str:
    return str(file.relative_to(home) if file.is_relative_to(home) else file)


def _packages() -> list[Path]:
    extensions = suite.built_in_folders() + suite.built_in_folders("boundcheck.commands")
    return [_OWN, *extensions]


@functools.cache
def _package_digest() -> str:
    """The report's code is left out: a run whose rendering failed can resume once it is mended."""
    files = [file for folder in _packages() for file in python_files(folder)]
    digests = [digest(file) for file in files if not file.is_relative_to(_OWN / "report")]
    return hashlib.sha256("".join(digests).encode()).hexdigest()


def _users(files: set[Path]) -> set[Path]:
    """Those that exist, and that the digest of our packages does not cover."""
    packages = _packages()
    theirs = (file for file in files if not any(map(file.is_relative_to, packages)))
    return set(filter(os.path.isfile, theirs))


def digest(file: Path) -> str:
    """Empty for a file that cannot be read."""
    try:
        return hashlib.sha256(file.read_bytes()).hexdigest()
    except OSError:
        return ""
