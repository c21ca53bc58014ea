"""The report of a pytest session. Under xdist the controller writes it, and judges nothing."""

import base64
import os
import pickle
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import pytest
from msgspec.structs import replace

from boundcheck.commands import output, summary
from boundcheck.commands.pytest_survey import Survey
from boundcheck.declaring import suite
from boundcheck.declaring.claim import MAX_RUNS
from boundcheck.measuring.jobs import Settings
from boundcheck.report import Drawn
from boundcheck.results import ClaimResult, Results
from boundcheck.running import provenance
from boundcheck.running.defaults import SEED


@dataclass(frozen=True)
class Checked:
    """What the report needs of one claim."""

    result: ClaimResult
    drawn: Drawn | None
    file: Path
    seconds: float
    survey: Survey | None  # with the first of each process


def sent(outcome: Checked) -> dict[str, Any]:
    """As text, which xdist and other plugins can pass on with a test's report."""
    return {"outcome": base64.b64encode(pickle.dumps(outcome)).decode()}


def received(message: dict[str, Any]) -> Checked:
    return pickle.loads(base64.b64decode(message["outcome"]))


def write_report(config: pytest.Config, outcomes: list[Checked], started: datetime) -> list[str]:
    """Returns the lines for pytest's summary."""
    survey = next(one.survey for one in outcomes if one.survey)
    by_id = {one.result.id: one for one in outcomes}  # `--dist each` repeats them
    claims = sorted((one.result for one in by_id.values()), key=suite.reading_order(survey.paper))
    files = [one.file for one in outcomes]
    seconds = {claim: one.seconds for claim, one in by_id.items()}
    jobs = len(getattr(config.option, "tx", ())) or 1
    source = as_option(config, files)
    run = provenance.run_record(settings(config, survey), source, started, jobs, seconds)
    is_whole = len(claims) == survey.claims and not survey.is_partial
    results = Results(
        run=replace(
            run,
            selection=_paths(config, files) if is_whole else [claim.id for claim in claims],
            not_imported=output.not_imported(survey.passed_over),
            warnings=survey.warnings,
        ),
        claims=claims,
        paper=survey.paper,
        tables=survey.tables,
    )
    results = output.storable(results)
    drawn = {claim: one.drawn for claim, one in by_id.items() if one.drawn}
    with output.locked(out(config)):
        output.write_report(out(config), results, drawn=drawn)
    if len(claims) > summary.FEW_CLAIMS:
        closing = [line.plain for line in summary.one_screen(results)]
    else:
        closing = summary.closing_lines(results)
    return [*closing, f"Report: {out(config) / 'index.html'}"]


def out(config: pytest.Config) -> Path:
    return config.invocation_params.dir / config.option.boundcheck_out


def _paths(config: pytest.Config, files: list[Path]) -> list[str]:
    """Those that pytest was given, if they are a part of the suite."""
    common = Path(os.path.commonpath(files))
    home = next(filter(common.is_relative_to, suite.built_in_folders()), common)
    paths = [config.invocation_params.dir / word.partition("::")[0] for word in config.args]
    return [] if any(home.is_relative_to(path.resolve()) for path in paths) else list(config.args)


def settings(config: pytest.Config, survey: Survey) -> Settings:
    option = config.option
    seed = SEED if option.boundcheck_seed is None else option.boundcheck_seed
    max_runs = option.boundcheck_max_runs or MAX_RUNS
    return Settings(option.boundcheck_profile, seed, survey.claims, max_runs)


def as_option(config: pytest.Config, files: list[Path]) -> str | None:
    """The value of --suite that holds these files; None for the built-in suite."""
    common = Path(os.path.commonpath(files))
    if all(map(suite.is_built_in, files)):
        return None
    here = config.invocation_params.dir
    return (common.relative_to(here) if common.is_relative_to(here) else common).as_posix()
