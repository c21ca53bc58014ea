"""Checking claims as pytest's tests, in the process that has collected them."""

from pathlib import Path
from typing import Any

import pytest

from boundcheck.commands import output, pytest_session, terminal
from boundcheck.commands.pytest_session import Checked
from boundcheck.commands.pytest_survey import Survey
from boundcheck.declaring import suite
from boundcheck.declaring.claim import Claim
from boundcheck.measuring.jobs import Settings
from boundcheck.report import Drawn
from boundcheck.results import ClaimResult
from boundcheck.running import provenance
from boundcheck.running.progress import warn
from boundcheck.running.runner import Runner


class Checker:
    """Making one raises InputError if the report could not be written."""

    def __init__(self, config: pytest.Config, claims: dict[str, Claim], survey: Survey) -> None:
        output.check_report(pytest_session.out(config), claims, survey.paper)
        self.config = config
        self.settings = pytest_session.settings(config, survey)
        self.unsent: Survey | None = survey  # it is large, and once is enough
        self.judged: dict[Settings, dict[str, ClaimResult]] = {}  # claims share their premises
        self.drawn: dict[str, Drawn] = {}

    def check(self, claim: Claim, file: Path) -> tuple[ClaimResult, dict[str, Any], str]:
        """(its result; what the report needs, in types that xdist can send; a failure's text)."""
        home = None if suite.is_built_in(file) else str(file)  # which spares a search for user code
        limit = self.config.option.boundcheck_time_limit
        runner = Runner(
            home, time_limit=limit, draw=True, warn=warn, judged=self.judged, drawn=self.drawn
        )
        (result,) = map(output.storable, runner.run([claim], self.settings))
        source = pytest_session.as_option(self.config, [file])
        run = provenance.run_record(self.settings, source, provenance.now(), 1, {})
        drawn = self.drawn.pop(claim.id, None)
        outcome = Checked(result, drawn, file, runner.seconds[claim.id], self.unsent)
        self.unsent = None
        return result, pytest_session.sent(outcome), terminal.detail(result, run)
