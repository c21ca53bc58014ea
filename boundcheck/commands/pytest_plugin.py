"""The pytest plugin: each Claim at module level is one test, and the session writes the report.

Under xdist each result travels to the controller on its test report. Every pytest run loads this
module, so whatever is slow to import waits until a claim is run.
"""

import gc
from collections.abc import Generator, Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from boundcheck import bundled
from boundcheck.declaring import suite
from boundcheck.declaring.claim import MAX_RUNS, PROFILES, Claim
from boundcheck.declaring.discovery import Reader
from boundcheck.declaring.paper import Paper, Table
from boundcheck.errors import InputError
from boundcheck.running import defaults
from boundcheck.running.defaults import OUT, SEED, TIME_LIMIT

if TYPE_CHECKING:
    from boundcheck.commands.pytest_session import Received

_CRASHED = "???"  # the phase that xdist gives a test whose process died


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("boundcheck")
    group.addoption("--boundcheck-profile", choices=PROFILES, default=PROFILES[0], help="effort")
    for name, default, value, purpose in [
        ("seed", SEED, "N", "fixes every random stream"),
        ("max-runs", MAX_RUNS, "N", "at a point, while a verdict is open"),
        ("out", OUT, "DIR", "where the report is written"),
        ("time-limit", TIME_LIMIT, "SECONDS", "for one job; past it the claim is an error"),
    ]:
        purpose = f"{purpose} (default: {default})"
        group.addoption(f"--boundcheck-{name}", default=str(default), metavar=value, help=purpose)


def pytest_configure(config: pytest.Config) -> None:
    bundled.go_first()
    config.addinivalue_line("markers", "claim: a boundcheck claim")
    config.pluginmanager.register(_Session(config), "boundcheck-session")


class _Session:
    def __init__(self, config: pytest.Config) -> None:
        self.config, self.started = config, datetime.now(UTC)
        self.reader = Reader()
        self.claims: dict[str, Claim] = {}
        self.front_matter: list[Paper | Table] = []
        self.received: list[Received] = []
        self.closing: list[str] = []
        self.gap = ""  # why the results may lack a claim that was asked for
        option = config.option
        try:
            option.boundcheck_seed = defaults.seed(option.boundcheck_seed)
            option.boundcheck_max_runs = defaults.max_runs(option.boundcheck_max_runs)
            option.boundcheck_time_limit = defaults.time_limit(option.boundcheck_time_limit)
        except InputError as error:
            raise pytest.UsageError(f"boundcheck: {error}") from None

    def pytest_collect_file(
        self, file_path: Path, parent: pytest.Collector
    ) -> pytest.Module | None:
        """pytest itself takes test files and files named on the command line."""
        taken = any(map(file_path.match, self.config.getini("python_files")))
        if taken or parent.session.isinitpath(file_path) or not self.reader.may_declare(file_path):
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

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        """xdist deals out stretches of tests. Searches are long and share cases, so they go first."""
        if hasattr(self.config, "workerinput"):
            claims = [item for item in items if isinstance(item, _ClaimItem)]
            ordered = iter(sorted(claims, key=lambda item: item.claim.search is None))
            items[:] = [next(ordered) if isinstance(item, _ClaimItem) else item for item in items]

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo
    ) -> Generator[None, Any, Any]:
        report = yield
        if call.when == "call" and isinstance(item, _ClaimItem) and item.outcome:
            report.boundcheck = item.outcome
        return report

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if hasattr(self.config, "workerinput"):
            return  # an xdist worker; the controller writes the report
        if outcome := getattr(report, "boundcheck", None):
            with defaults.fewer_collections():
                from boundcheck.commands import pytest_session

                self.received.append(pytest_session.receive(outcome))
        elif report.failed and ("claim" in report.keywords or report.when == _CRASHED):
            self.gap = f"{report.nodeid} did not finish"

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.gap = f"{report.nodeid} could not be collected"

    def pytest_exception_interact(self, node: Any, call: pytest.CallInfo, report: Any) -> None:
        """A mistake in a declaration is shown as the command line shows it."""
        error = call.excinfo and call.excinfo.value
        if call.when == "collect" and isinstance(error, InputError):
            report.longrepr = suite.import_failure(node.path, error)

    def pytest_sessionfinish(self, session: pytest.Session, exitstatus: int) -> None:
        ran = [isinstance(item, _ClaimItem) for item in getattr(session, "items", ())]
        if ran and all(ran):
            gc.freeze()  # pytest's last collections would go through every library, five times
        if not self.received:
            return
        finished = exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)
        if self.gap or session.shouldfail or not finished:
            self.closing = [f"The report was not written: {self.gap or 'the run stopped early'}."]
        else:
            from boundcheck.commands import pytest_session

            try:
                self.closing = pytest_session.write_report(self.config, self.received, self.started)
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
        with defaults.fewer_collections():
            from boundcheck.commands.pytest_check import Collected, check

            collected = Collected(self.config, self.state.claims, self.state.front_matter)
            self.outcome, detail = check(collected, self.claim, self.path)
        verdict = self.outcome["verdict"]
        if verdict == "refuted":
            raise _Refuted(detail)
        if verdict != "holds":
            raise _NotShown(detail)
        if self.claim.expected == "refuted":
            raise _NotShown(f"Recorded as refuted, but it holds.\n{detail}")

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, _NotShown | InputError):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"claim {self.claim.id}"  # pytest would print a bare id's dots as ::


class _NotShown(Exception):
    pass


class _Refuted(_NotShown):
    pass
