"""What pytest has collected, held against the files that exist.

So `--ignore`, `--lf` and any other plugin that leaves a file out count alike.
"""

from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import pytest

from boundcheck import bundled
from boundcheck.declaring import holding, suite
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.discovery import PassedOver, Reader, walk
from boundcheck.declaring.imports import Imports, loaded_modules, source
from boundcheck.declaring.paper import Paper, Table

_NAME_IT = "To include it, name it on pytest's command line."


@dataclass(frozen=True)
class Survey:
    ids: set[str]  # of the claims that are collected, whether or not they are selected
    paper: Paper | None
    tables: list[Table]
    passed_over: list[PassedOver]
    warnings: list[str]
    is_partial: bool  # whether pytest has left out a file that may have claims


class Found:
    """By one process, below the paths that pytest was given."""

    def __init__(self, config: pytest.Config, imports: Imports) -> None:
        self.config, self.imports, self.reader = config, imports, Reader(imports)
        self.claims: dict[str, Claim] = {}
        self.in_tables: list[holding.Declared] = []  # of tests, which check those themselves
        self.front_matter: list[Paper | Table] = []
        self.modules: dict[Path, ModuleType] = {}
        self.held_back: dict[Path, PassedOver] = {}
        given = (config.invocation_params.dir / word.partition("::")[0] for word in config.args)
        self.folders = [path.resolve() for path in given if path.is_dir()]

    def survey(self) -> Survey:
        loaded = loaded_modules() | self.modules
        kept = [*self.claims.values(), *self.in_tables]
        passed_over, is_partial = set(), False
        for found in (found for folder in self.folders for found in walk(folder)):
            if isinstance(found, PassedOver):
                place = found.path.resolve()
                if not any(file.is_relative_to(place) for file in self.modules):
                    passed_over.add(found)
            elif (file := found.resolve()) not in self.modules and not bundled.is_helper(file):
                is_partial |= self._was_due(file)
                if file in loaded:
                    if holding.lost(loaded[file], kept):
                        passed_over.add(
                            PassedOver(file, "pytest collected none of its claims", _NAME_IT)
                        )
                elif source(file).strip():
                    passed_over.add(self.held_back.get(file) or self._not_collected(file))
        warnings = [line for module in self.modules.values() for line in holding.lost(module, kept)]
        warnings += suite.rival_papers(self.front_matter)
        paper, tables = suite.front_matter(self.front_matter)
        return Survey(set(self.claims), paper, tables, sorted(passed_over), warnings, is_partial)

    def _was_due(self, file: Path) -> bool:
        if file.name == "conftest.py" or not self.imports.lead_to_boundcheck(file):
            return False
        if self.reader.declares(file) or self._is_test(file):
            return self.reader.declares(file)
        return file not in self.held_back and not self.reader.script(file, self.config.rootpath)

    def _is_test(self, file: Path) -> bool:
        return any(map(file.match, self.config.getini("python_files")))

    def _not_collected(self, file: Path) -> PassedOver:
        if self._is_test(file) or self.imports.lead_to_boundcheck(file):
            return PassedOver(file, "pytest ignored or skipped it", _NAME_IT)
        return PassedOver(file, "none of its imports leads to boundcheck", _NAME_IT)
