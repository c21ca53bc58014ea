"""Checking claims as pytest's tests, in the process that has collected them."""

from pathlib import Path
from typing import Any

import pytest

from boundcheck.commands import output, pytest_session, terminal
from boundcheck.commands.pytest_session import ClaimReport
from boundcheck.commands.pytest_survey import Survey
from boundcheck.declaring import suite
from boundcheck.declaring.claim import Claim
from boundcheck.results import ClaimResult
from boundcheck.running import provenance
from boundcheck.running.progress import warn
from boundcheck.running.runner import Runner


class Checker:
    """It is made before any test has run, and raises InputError if the run cannot be recorded."""

    def __init__(self, config: pytest.Config, files: dict[Claim, Path], survey: Survey) -> None:
        output.check_report(pytest_session.out(config), [claim.id for claim in files], survey.paper)
        self.config, self.files = config, files
        self.settings = pytest_session.settings(config, survey)
        self.unsent: Survey | None = survey  # it is large, and once is enough
        limit = config.option.boundcheck_time_limit
        self.runner = Runner(None, time_limit=limit, draw=True, warn=warn)
        self.tonight = pytest_session.tonight(config)
        if self.tonight:
            source = pytest_session.as_option(config, list(files.values()))
            self.tonight.require_suite(source, survey.ids)
            for file in dict.fromkeys(files.values()):
                self.tonight.prepare([c for c in files if files[c] == file], _source(file))
            self.runner.earlier = self.tonight.earlier
            self.runner.measurements = self.tonight.at_hand({})

    def check(self, claim: Claim) -> tuple[ClaimResult, dict[str, Any], str]:
        """(its result; what the report needs, in types that xdist can send; a failure's text)."""
        file, runner, addition = self.files[claim], self.runner, None
        runner.source = _source(file)
        (result,) = map(output.storable, runner.run([claim], self.settings))
        if self.tonight:
            addition = self.tonight.addition(claim, self.settings, result, runner.measurements)
        else:
            runner.measurements.clear()
        drawn, seconds = runner.drawn.pop(claim.id, None), runner.seconds[claim.id]
        checked = ClaimReport(result, drawn, file, seconds, addition, self.unsent)
        self.unsent = None
        source = pytest_session.as_option(self.config, [file])
        run = provenance.run_record(self.settings, source, provenance.now(), 1, {})
        return result, pytest_session.sent(checked), terminal.detail(result, run)


def _source(file: Path) -> str | None:
    """None spares the built-in suite a search for the user's code."""
    return None if suite.is_built_in(file) else str(file)
