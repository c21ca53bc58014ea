"""The pytest plugin: each Claim at module level is one test, and the session writes the report.

Under xdist each result travels to the controller on its test report. Every pytest run loads this
module, so whatever is slow to import waits until a claim is run.
"""

import ast
from collections.abc import Generator, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import pytest

from boundcheck import suite
from boundcheck.claim import PROFILES, Claim
from boundcheck.defaults import OUT, SEED, TIME_LIMIT
from boundcheck.errors import InputError
from boundcheck.paper import Paper, Table


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("boundcheck")
    group.addoption("--boundcheck-profile", choices=PROFILES, default=PROFILES[0])
    group.addoption("--boundcheck-seed", type=int, default=SEED)
    group.addoption("--boundcheck-out", default=str(OUT), help="where the report is written")
    group.addoption("--boundcheck-time-limit", type=float, default=TIME_LIMIT, help="for one job")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "claim: a boundcheck claim")
    config.pluginmanager.register(_Session(config), "boundcheck-session")


class _Session:
    def __init__(self, config: pytest.Config) -> None:
        self.config, self.started = config, datetime.now(UTC)
        self.claims: dict[str, Claim] = {}
        self.front_matter: list[Paper | Table] = []
        self.received: list[dict[str, Any]] = []
        self.closing: list[str] = []

    def pytest_collect_file(
        self, file_path: Path, parent: pytest.Collector
    ) -> pytest.Module | None:
        """pytest itself takes test files and files named on the command line."""
        taken = any(map(file_path.match, self.config.getini("python_files")))
        if taken or parent.session.isinitpath(file_path) or not _declares_claims(file_path):
            return None
        return pytest.Module.from_parent(parent, path=file_path)

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(self, collector: pytest.Collector, obj: object) -> list | None:
        if not isinstance(collector, pytest.Module):
            return None
        return list(self._items(collector, obj)) or None

    def _items(self, module: pytest.Module, obj: object) -> Iterator["_ClaimItem"]:
        for found in suite.held(obj):
            if not isinstance(found, Claim):
                self.front_matter.append(found)
            elif self.claims.get(found.id) is not found:
                try:
                    suite.register(self.claims, found)
                except InputError as error:
                    raise module.CollectError(str(error)) from None
                yield _ClaimItem.from_parent(module, name=found.id, claim=found, state=self)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo
    ) -> Generator[None, Any, Any]:
        report = yield
        if call.when == "call" and isinstance(item, _ClaimItem) and item.outcome:
            report.boundcheck = item.outcome
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if outcome := getattr(report, "boundcheck", None):
            self.received.append(outcome)

    def pytest_sessionfinish(self, session: pytest.Session, exitstatus: int) -> None:
        finished = exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)
        if self.received and finished and not hasattr(self.config, "workerinput"):
            from boundcheck import testing

            try:
                self.closing = testing.write_report(self.config, self.received, self.started)
            except (InputError, OSError) as error:
                self.closing = [f"The report was not written: {error}"]
                session.exitstatus = pytest.ExitCode.USAGE_ERROR

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self.closing:
            terminalreporter.section("boundcheck")
        for line in self.closing:
            terminalreporter.line(line)


class _ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, state: _Session, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim, self.state = claim, state
        self.outcome: dict[str, Any] | None = None
        self.add_marker("claim")
        if claim.expected == "refuted":
            self.add_marker(
                pytest.mark.xfail(reason="refuted, as recorded", strict=True, raises=_Refuted)
            )

    def runtest(self) -> None:
        from boundcheck import testing

        self.outcome, detail = testing.check(
            self.config, self.claim, self.path, len(self.state.claims), self.state.front_matter
        )
        verdict = self.outcome["result"]["verdict"]
        if verdict == "refuted":
            raise _Refuted(detail)
        if verdict != "holds":
            raise _NotShown(detail)
        if self.claim.expected == "refuted":
            raise _NotShown(f"Recorded as refuted, but it holds.\n{detail}")

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, _NotShown):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.claim.id


class _NotShown(Exception):
    pass


class _Refuted(_NotShown):
    pass


def _declares_claims(file: Path) -> bool:
    """Whether a Python file uses boundcheck, and is in a `claims` folder or calls Claim on import."""
    if file.suffix != ".py" or file.name == "conftest.py" or b"boundcheck" not in file.read_bytes():
        return False
    if "claims" in file.parent.parts[-2:]:
        return True
    try:
        body = ast.parse(file.read_bytes()).body
    except (SyntaxError, ValueError):
        return b"Claim(" in file.read_bytes()  # so that pytest shows the error
    on_import = [line for line in body if not isinstance(line, ast.FunctionDef | ast.ClassDef)]
    calls = [node for line in on_import for node in ast.walk(line) if isinstance(node, ast.Call)]
    return any(ast.unparse(call.func).split(".")[-1] == "Claim" for call in calls)
