"""The pytest plugin: each Claim at module level is one test, and the session writes the report.

Under xdist each result travels to the controller on its test report. Every pytest run loads this
module, so the rest of boundcheck waits until a file of the project imports it.
"""

import functools
import sys
from collections.abc import Callable, Generator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from boundcheck import bundled
from boundcheck.declaring.imports import Imports
from boundcheck.errors import InputError
from boundcheck.running import defaults
from boundcheck.running.defaults import OUT, SEED, TIME_LIMIT

if TYPE_CHECKING:
    from boundcheck.commands.pytest_collection import Collection
    from boundcheck.commands.pytest_session import ClaimReport

_CRASHED = "???"  # the phase that xdist gives a test whose process died


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("boundcheck")
    profiles = "quick", "nightly"
    group.addoption("--boundcheck-profile", choices=profiles, default="quick", help="effort")
    for name, value, purpose in [
        ("seed", "N", f"fixes every random stream (default: {SEED})"),
        ("max-runs", "N", "at a point, while a verdict is open"),
        ("out", "DIR", f"where the report is written (default: {OUT})"),
        ("time-limit", "SECONDS", f"for one job, or the claim is an error (default: {TIME_LIMIT})"),
        ("extend", "SECONDS", "of processor time for each claim, spent on larger sizes"),
        ("history", "DIR", "take a new seed, pool the runs, and compare with the last run there"),
    ]:
        group.addoption(f"--boundcheck-{name}", metavar=value, help=purpose)
    purpose = "exit with 1 if anything has changed since the last run in the history"
    group.addoption("--boundcheck-fail-on-change", action="store_true", help=purpose)


def pytest_configure(config: pytest.Config) -> None:
    bundled.go_first()
    config.addinivalue_line("markers", "claim: a boundcheck claim")
    _read_options(config.option)
    config.pluginmanager.register(_Session(config), "boundcheck-session")


def _read_options(option: Any) -> None:
    readers: list[tuple[str, Callable[[str], Any], Any]] = [
        ("boundcheck_seed", defaults.seed, None),
        ("boundcheck_max_runs", defaults.max_runs, None),
        ("boundcheck_out", str, str(OUT)),
        ("boundcheck_time_limit", defaults.time_limit, TIME_LIMIT),
        ("boundcheck_extend", defaults.extend, None),
    ]
    for name, read, default in readers:
        given = getattr(option, name)
        try:
            setattr(option, name, default if given is None else read(given))
        except InputError as error:
            raise pytest.UsageError(f"boundcheck: {error}") from None
    if option.boundcheck_fail_on_change and not option.boundcheck_history:
        raise pytest.UsageError("--boundcheck-fail-on-change needs --boundcheck-history")


class _Session:
    def __init__(self, config: pytest.Config) -> None:
        self.config, self.started = config, datetime.now(UTC)
        self.is_worker = hasattr(config, "workerinput")  # of xdist
        self.imports = Imports()
        self.modules: set[pytest.Module] = set()  # that have been asked for claims
        self.received: list[ClaimReport] = []
        self.closing: list[str] = []
        self.gap = ""  # why the results may lack a claim that was asked for
        self.refusal = ""  # why no claim may run

    @functools.cached_property
    def collection(self) -> "Collection":
        from boundcheck.commands.pytest_collection import Collection

        collection = Collection(self.config, self.imports)
        self.config.pluginmanager.register(collection, "boundcheck-collection")
        return collection

    def pytest_sessionstart(self) -> None:
        """Before xdist starts its workers, which only read the history."""
        option = self.config.option
        if option.boundcheck_history and not (self.is_worker or option.collectonly):
            from boundcheck.commands import pytest_session

            try:
                pytest_session.hold_history(self.config)
            except InputError as error:
                raise pytest.UsageError(f"boundcheck: {error}") from None

    def pytest_collect_file(
        self, file_path: Path, parent: pytest.Collector
    ) -> pytest.Module | None:
        """pytest itself takes test files and files named on the command line."""
        if file_path.suffix != ".py" or parent.session.isinitpath(file_path):
            return None
        is_test = any(map(file_path.match, self.config.getini("python_files")))
        if is_test or not self.imports.lead_to_boundcheck(file_path):
            return None
        return self.collection.module(file_path, parent)

    @pytest.hookimpl(wrapper=True)
    def pytest_pycollect_makeitem(self, collector: pytest.Collector) -> Generator[None, Any, Any]:
        """All claims of a module come with its first name, beside any test of that name."""
        tests = yield
        if not isinstance(collector, pytest.Module) or collector in self.modules:
            return tests
        self.modules.add(collector)
        # A generator of claims has not even looked `Claim` up.
        in_use = "boundcheck.declaring.claim" in sys.modules
        if not in_use and not self.imports.lead_to_boundcheck(collector.path):
            return tests
        items = self.collection.items(collector)
        others = tests if isinstance(tests, list) else [tests] if tests else []
        return [*items, *others] if items else tests

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if self.is_worker:
            return  # the controller writes the report
        outcome = getattr(report, "boundcheck", {})
        if "refusal" in outcome:
            self.refusal = outcome["refusal"]
        elif outcome:
            from boundcheck.commands import pytest_session

            self.received.append(pytest_session.received(outcome))
        elif report.failed and ("claim" in report.keywords or report.when == _CRASHED):
            self.gap = f"{report.nodeid} did not finish"

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.gap = f"{report.nodeid} could not be collected"

    def pytest_exception_interact(self, node: Any, call: pytest.CallInfo, report: Any) -> None:
        """A mistake in a declaration is shown as the command line shows it."""
        error = call.excinfo and call.excinfo.value
        if call.when == "collect" and isinstance(error, InputError):
            from boundcheck.declaring.importing import import_failure
            from boundcheck.running.progress import harmless

            report.longrepr = harmless(import_failure(node.path, error))

    def pytest_sessionfinish(self, session: pytest.Session, exitstatus: int) -> None:
        if self.refusal:
            self.closing = [f"No claim was checked: {self.refusal}"]
            session.exitstatus = pytest.ExitCode.USAGE_ERROR
        if not self.received:
            return
        finished = exitstatus in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED)
        if self.gap or session.shouldfail or not finished:
            self.closing = [f"The report was not written: {self.gap or 'the run stopped early'}."]
        else:
            from boundcheck.commands import pytest_session

            try:
                results = pytest_session.record(self.config, self.received, self.started)
            except (InputError, OSError) as error:
                self.closing = [f"The report was not written: {error}"]
                session.exitstatus = pytest.ExitCode.USAGE_ERROR
                return
            self.closing = pytest_session.closing_lines(self.config, results)
            if self.config.option.boundcheck_fail_on_change and results.changes:
                session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self.closing:
            from boundcheck.running.progress import harmless

            terminalreporter.section("boundcheck")
            terminalreporter.line(harmless("\n".join(self.closing)))
