"""Collecting claims as pytest's tests."""

import sys
from collections.abc import Generator, Iterator
from pathlib import Path
from types import FunctionType, ModuleType
from typing import TYPE_CHECKING, Any

import pytest

from boundcheck import bundled
from boundcheck.commands.pytest_survey import Found
from boundcheck.declaring import holding, suite
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.discovery import failed_import
from boundcheck.errors import InputError

if TYPE_CHECKING:
    from boundcheck.commands.pytest_check import Checker


class Collection(Found):
    """It is a plugin too, from the first file that may have claims."""

    checker: "Checker | InputError"

    def module(self, file: Path, parent: pytest.Collector) -> pytest.Module | None:
        """For a file that leads to boundcheck, and that pytest would not take."""
        if file.name == "conftest.py":
            return None
        if self.reader.declares(file):
            return pytest.Module.from_parent(parent, path=file)
        if bundled.holds(file):
            return None
        if script := self.reader.script(file, self.config.rootpath):
            self.held_back[file.resolve()] = script
            return None
        return _OtherModule.from_parent(parent, path=file, collection=self)

    def items(self, module: pytest.Module) -> list["_ClaimItem"]:
        """In an order that is the same in every worker, also where a set holds them."""
        self.modules[module.path.resolve()] = module.obj
        tables = list(_test_tables(module.obj))
        declared = holding.held(module.obj, but_for=[t for t in tables if not _lists_claims(t)])
        if isinstance(module, _OtherModule):
            declared = holding.unborrowed(module.obj, declared, self.folders)
        self.in_tables += holding.inside(tables)
        claims = [item for item in declared if isinstance(item, Claim)]
        if claims or not any(
            map(module.funcnamefilter, vars(module.obj))
        ):  # else they are test data
            self.front_matter += [item for item in declared if not isinstance(item, Claim)]
        for line in holding.lost(module.obj, [*claims, *self.in_tables]):
            module.warn(pytest.PytestCollectionWarning(line))
        if claims:
            suite.by_id([*self.claims.values(), *claims])
        new = sorted((c for c in claims if c.id not in self.claims), key=suite.reading_order(None))
        self.claims |= {claim.id: claim for claim in new}
        return [_ClaimItem.from_parent(module, name=c.id, claim=c, collection=self) for c in new]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        files = {item.claim: item.path for item in session.items if isinstance(item, _ClaimItem)}
        if files and not self.config.option.collectonly:
            from boundcheck.commands.pytest_check import Checker

            try:
                self.checker = Checker(self.config, files, self.survey())
            except InputError as error:
                self.checker = error  # only a test's report reaches xdist's controller

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo
    ) -> Generator[None, Any, Any]:
        report = yield
        if call.when == "call" and isinstance(item, _ClaimItem) and item.outcome:
            report.boundcheck = item.outcome
        return report


class _OtherModule(pytest.Module):
    """One that is not known to have claims. It gives no other tests, and may fail to import."""

    def __init__(self, *, collection: Collection, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.collection = collection

    def collect(self) -> list["_ClaimItem"]:
        path = sys.path[:]
        try:
            items = self.collection.items(self)
        except (InputError, KeyboardInterrupt):
            raise
        except BaseException as error:
            failure = failed_import(self.path, error.__cause__ or error)
            self.collection.held_back[self.path.resolve()], items = failure, []
        if not items:
            sys.path[:] = path
        return items


def _test_tables(module: ModuleType) -> Iterator[Any]:
    """What its tests are parametrized with. A claim in a row is that test's to check."""
    for test in [value for value in vars(module).values() if type(value) is FunctionType]:
        marks = getattr(test, "pytestmark", [])
        for mark in marks if isinstance(marks, list | tuple) else [marks]:
            if getattr(mark, "name", None) == "parametrize":
                yield from [*mark.args[1:], *mark.kwargs.values()]


def _lists_claims(table: Any) -> bool:
    return isinstance(table, list | tuple) and any(issubclass(type(row), Claim) for row in table)


class _ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, collection: Collection, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim, self.collection = claim, collection
        self.outcome: dict[str, Any] | None = None
        self.add_marker("claim")
        if claim.expected == "refuted":
            self.add_marker(
                pytest.mark.xfail(reason="refuted, as expected", strict=True, raises=_Refuted)
            )

    def runtest(self) -> None:
        if isinstance(checker := self.collection.checker, InputError):
            self.outcome = {"refusal": str(checker)}
            self.session.shouldfail = "boundcheck cannot record its results"
            raise checker
        result, self.outcome, detail = checker.check(self.claim)
        if result.verdict == "refuted":
            raise _Refuted(detail)
        if not result.as_expected:
            raise _NotShown(f"The expected verdict is {result.expected}.\n{detail}")

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, _NotShown | InputError):
            from boundcheck.running.progress import harmless

            return harmless(str(excinfo.value))
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"claim {self.claim.id}"  # pytest would print a bare id's dots as ::


class _NotShown(Exception):
    pass


class _Refuted(_NotShown):
    pass
