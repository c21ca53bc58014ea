"""Finding claims: in a file, in a folder, or in the packages registered as `boundcheck.suites`."""

import contextlib
import fnmatch
import functools
import hashlib
import importlib
import importlib.util
import os
import re
import sys
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from importlib.machinery import PathFinder
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

from boundcheck import bundled
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.discovery import (
    PassedOver,
    Reader,
    failed_import,
    import_root,
    python_files,
    walk,
)
from boundcheck.declaring.holding import Declared, and_premises, held, lost, unborrowed
from boundcheck.declaring.imports import Imports, loaded_modules
from boundcheck.declaring.paper import Paper, Table
from boundcheck.errors import InputError, did_you_mean


@dataclass(frozen=True)
class Suite:
    source: str | None  # an absolute path, or None for the built-in suite
    claims: tuple[Claim, ...]
    paper: Paper | None = None
    tables: tuple[Table, ...] = ()
    warnings: tuple[str, ...] = ()  # as of claims that it makes and loses
    passed_over: tuple[PassedOver, ...] = ()

    def select(self, patterns: Sequence[str]) -> list[Claim]:
        """The claims that match an id or a glob. thm6, which is no id, stands for thm6.*."""
        chosen: set[str] = set()
        ids = [claim.id for claim in self.claims]
        for pattern in patterns:
            matched = fnmatch.filter(ids, pattern) or fnmatch.filter(ids, f"{pattern}.*")
            if not matched:
                raise InputError(
                    f"no claim matches {pattern!r}.{did_you_mean(pattern, ids)} "
                    "`boundcheck list` shows the ids."
                )
            chosen.update(matched)
        return [claim for claim in self.claims if claim.id in chosen or not patterns]


def load(source: str | Path | None = None) -> Suite:
    found = _Gathering()
    if source is None:
        for file in _built_in_files():
            found.take(file)
        found.passed_over += [
            PassedOver(folder, "it is another installed suite", "Give it to --suite.")
            for folder in built_in_folders()
            if not bundled.holds(folder)
        ]
    else:
        source = Path(source).resolve()
        _require_suite(source)
        _reach_project(source)
        if source.is_dir():
            found.take_folder(source)
        else:
            found.take(source)
    claims = {item.id: item for item in found.declared if isinstance(item, Claim)}
    by_id(item for item in found.declared if isinstance(item, Claim))
    warnings = [line for module in found.modules for line in lost(module, claims.values())]
    if not claims:
        empty = f"{source or 'the built-in suite'} has no Claim at module level."
        raise InputError("\n".join([empty, *warnings, *map(str, found.passed_over)]))
    paper, tables = front_matter(found.declared)
    return Suite(
        None if source is None else str(source),
        tuple(sorted(claims.values(), key=reading_order(paper))),
        paper,
        tuple(tables),
        (*warnings, *rival_papers(found.declared)),
        tuple(sorted(found.passed_over)),
    )


@dataclass
class _Gathering:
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


def built_in_claim(claim_id: str) -> Claim | None:
    """Looks only in the files that are named after it, as thm3.py is after thm3.constant."""
    section = claim_id.partition(".")[0]
    named = [file for file in _built_in_files() if file.stem == section]
    declared = (item for file in named for item in _declared(file, _import(file)))
    return next(
        (item for item in declared if isinstance(item, Claim) and item.id == claim_id), None
    )


def is_built_in(file: Path) -> bool:
    return file in _built_in_files()


@functools.cache
def _built_in_files() -> list[Path]:
    ours = filter(bundled.holds, built_in_folders())
    return [file for folder in ours for file in python_files(folder) if not bundled.is_helper(file)]


def _declared(file: Path, module: ModuleType) -> list[Declared]:
    with _importing(file):  # a generator of claims runs only now
        return held(module)


def front_matter(declared: Sequence[Declared]) -> tuple[Paper | None, list[Table]]:
    """The paper, unless there are several, and one table for each title."""
    paper = next((item for item in declared if isinstance(item, Paper)), None)
    tables = {item.title: item for item in declared if isinstance(item, Table)}
    return None if rival_papers(declared) else paper, [tables[title] for title in sorted(tables)]


def rival_papers(declared: Sequence[Declared]) -> list[str]:
    """A line, if the claims of one paper would stand under the title of another."""
    titles = sorted({repr(item.title) for item in declared if isinstance(item, Paper)})
    line = (
        f"The suite declares several papers, so the report names none: {', '.join(titles)}. "
        "Run the files of each as a suite of their own."
    )
    return [line] if len(titles) > 1 else []


@functools.cache
def built_in_folders(group: str = "boundcheck.suites") -> list[Path]:
    """Those beside boundcheck come first, since a user's own `claims` may hide them on the path."""
    packages = [entry.module.partition(".")[0] for entry in entry_points(group=group)]
    beside = [str(bundled.HOME)]
    specs = [PathFinder.find_spec(p, beside) or importlib.util.find_spec(p) for p in packages]
    return sorted({Path(spec.origin).parent for spec in specs if spec and spec.origin})


def by_id(claims: Iterable[Claim]) -> dict[str, Claim]:
    """These and their premises. An id names a claim's jobs, so no two may share one."""
    found: dict[str, Claim] = {}
    for claim in and_premises(claims):
        if found.setdefault(claim.id, claim) is not claim:
            raise InputError(f"two claims have the id {claim.id!r}; rename one of them")
    return found


def reading_order(paper: Paper | None) -> Callable[[Any], tuple]:
    """A sort key for anything with an id: by the paper's sections, then with thm9 before thm10."""
    sections = list(paper.sections) if paper else []

    def key(claim: Any) -> tuple:
        section = claim.id.partition(".")[0]
        parts = [int(p) if p.isdecimal() else p for p in re.split(r"(\d+)", claim.id)]
        return sections.index(section) if section in sections else len(sections), parts, claim.id

    return key


def _require_suite(source: Path) -> None:
    if not source.exists():
        raise InputError(f"{source} does not exist")
    if not source.is_dir() and source.suffix != ".py":
        raise InputError(f"{source} is not a Python file; a suite is a .py file or a folder")
    if source.is_dir() and not os.access(source, os.R_OK | os.X_OK):
        raise InputError(f"cannot read {source}")


def _reach_project(source: Path) -> None:
    """Let claims/mine.py import simulators/walk.py, as it could if claims/ were a package."""
    folder = source if source.is_dir() else source.parent
    projects = [folder.parent] if folder.name in bundled.PACKAGES else []
    projects += [up for up in (folder, Path.cwd().resolve()) if folder.is_relative_to(up)]
    sys.path += [str(up) for up in projects if not (up / "__init__.py").exists()]
    sys.path[:] = dict.fromkeys(sys.path)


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
