"""Finding claims: in a file, in a folder, or in the packages registered as `boundcheck.suites`."""

import fnmatch
import functools
import importlib
import importlib.util
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib.machinery import PathFinder
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from boundcheck import bundled
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.discovery import (
    PassedOver,
    python_files,
)
from boundcheck.declaring.holding import Declared, and_premises, lost
from boundcheck.declaring.importing import Gathering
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
    found = Gathering()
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


def built_in_claim(claim_id: str) -> Claim | None:
    """Looks only in the files that are named after it, as thm3.py is after thm3.constant."""
    section = claim_id.partition(".")[0]
    found = Gathering()
    for file in _built_in_files():
        if file.stem == section:
            found.take(file)
    return next((c for c in found.declared if isinstance(c, Claim) and c.id == claim_id), None)


def is_built_in(file: Path) -> bool:
    return file in _built_in_files()


@functools.cache
def _built_in_files() -> list[Path]:
    ours = filter(bundled.holds, built_in_folders())
    return [file for folder in ours for file in python_files(folder) if not bundled.is_helper(file)]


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
