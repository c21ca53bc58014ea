"""Importing the files of a suite, and gathering what they declare."""

import contextlib
import hashlib
import importlib
import importlib.util
import sys
import traceback
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

from boundcheck import bundled
from boundcheck.declaring.discovery import PassedOver, Reader, failed_import, import_root, walk
from boundcheck.declaring.holding import Declared, held, unborrowed
from boundcheck.declaring.imports import Imports, loaded_modules
from boundcheck.errors import InputError


@dataclass
class Gathering:
    modules: list[ModuleType] = field(default_factory=list)
    declared: list[Declared] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)

    def take(self, file: Path) -> None:
        self.modules.append(module := _import(file))
        self.declared += _declared(file, module)

    def take_folder(self, folder: Path) -> None:
        """First the files that call a maker, so that no other can hide what they import."""
        reader, others = Reader(Imports()), defaultdict(list)
        for file in walk(folder):
            if isinstance(file, PassedOver):
                self.passed_over.append(file)
            elif reader.declares(file):
                self._try(file, folder, declares=True)
            elif not bundled.holds(file):
                others[import_root(file)].append(file)
        for root, files in others.items():
            path, names, before = sys.path[:], set(sys.modules), len(self.declared)
            for file in files:
                if script := reader.script(file, folder):
                    self.passed_over.append(script)
                else:
                    self._try(file, folder, declares=False)
            if len(self.declared) == before:
                _forget(root, path, names)

    def _try(self, file: Path, folder: Path, *, declares: bool) -> None:
        """A failure stops the run if the file is known to have claims, unless it skips itself."""
        try:
            module = (not declares and loaded_modules().get(file.resolve())) or _import(file)
        except InputError as failure:
            error = failure.__cause__ or failure
            skips = type(error).__name__ in ("Skipped", "SkipTest")
            if isinstance(error, InputError) or (declares and not skips):
                raise
            self.passed_over.append(failed_import(file, error))
        else:
            declared = _declared(file, module)
            self.modules.append(module)
            self.declared += declared if declares else unborrowed(module, declared, [folder])


def _forget(root: Path, path: list[str], names: set[str]) -> None:
    """Undo the imports from a folder without claims: its helpers.py must not hide another."""
    sys.path[:] = path
    for file, module in loaded_modules().items():
        if file.is_relative_to(root) and module.__name__.partition(".")[0] not in names:
            sys.modules.pop(module.__name__, None)


def _declared(file: Path, module: ModuleType) -> list[Declared]:
    with _importing(file):  # a generator of claims runs only now
        return held(module)


def _import(file: Path) -> ModuleType:
    with _importing(file):
        return _module(file)


@contextlib.contextmanager
def _importing(file: Path) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # also SystemExit, and pytest's Skipped
        raise InputError(import_failure(file, error)) from error


def import_failure(file: Path, error: BaseException) -> str:
    """The line of the file at which importing it failed, and why."""
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(file)]
    where = f"{file}, line {lines[-1]}" if lines else file
    cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return f"{where}: {cause}"


def _module(file: Path) -> ModuleType:
    """Import it as its neighbours would, or under a name of its own if that name is taken."""
    root = import_root(file)
    name = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
    if bundled.holds(file):
        return importlib.import_module(bundled.full_name(name))
    sys.path[:] = dict.fromkeys([str(root), *sys.path])
    importlib.invalidate_caches()
    try:
        spec = importlib.util.find_spec(name)
    except (ModuleNotFoundError, ValueError):
        spec = None
    if spec and spec.origin and Path(spec.origin).resolve() == file.resolve():
        return importlib.import_module(name)
    name = f"_suite_{hashlib.sha256(bytes(file)).hexdigest()[:12]}"
    if name not in sys.modules:
        spec = importlib.util.spec_from_file_location(name, file)
        assert spec is not None and spec.loader is not None
        sys.modules[name] = importlib.util.module_from_spec(spec)
        try:
            spec.loader.exec_module(sys.modules[name])
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
