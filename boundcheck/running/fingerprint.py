"""Digests of the code behind a run, so that results of different code are never mixed."""

import hashlib
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from boundcheck import suite

_OWN_PACKAGE = Path(suite.__file__).parent


def source_digest(source: str | None) -> str:
    """Of the suite's own files. Every worker must see the same."""
    paths = [Path(source)] if source else suite.built_in_folders()
    return _digest(file for path in paths for file in suite.files(path))


def fingerprint(source: str | None) -> str:
    """Of all that a measurement can depend on, but for data files that a simulator reads.

    That is Python's and every installed library's version, the packages of boundcheck and its
    extensions, the files beside the suite, and any other module loaded from outside the libraries.
    """
    files = set(suite.python_files(_OWN_PACKAGE))
    for group in ("boundcheck.suites", "boundcheck.commands"):
        files.update(
            f for folder in suite.built_in_folders(group) for f in suite.python_files(folder)
        )
    if source:
        path = Path(source)
        files.update(suite.python_files(path) if path.is_dir() else path.parent.glob("*.py"))
        libraries = [
            sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib", "scripts")
        ]
        for module in list(sys.modules.values()):
            file = (
                Path(vars(module).get("__file__") or "") if hasattr(module, "__dict__") else Path()
            )
            if file.is_file() and not any(map(file.is_relative_to, libraries)):
                files.add(file)
    installed = sorted({f"{d.name} {d.version}" for d in metadata.distributions()})
    code = _digest(sorted({file.resolve() for file in files if file.is_file()}))
    return hashlib.sha256(f"{sys.version}{installed}{code}".encode()).hexdigest()[:16]


def _digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()
