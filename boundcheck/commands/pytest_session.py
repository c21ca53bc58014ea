"""The report of a pytest session. Under xdist the controller writes it, and judges nothing."""

import base64
import contextlib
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
from boundcheck.errors import InputError
from boundcheck.history import store
from boundcheck.history.entries import Addition
from boundcheck.history.tonight import Tonight
from boundcheck.measuring.extent import Extent
from boundcheck.measuring.jobs import Settings
from boundcheck.report import Drawn
from boundcheck.results import ClaimResult, Results
from boundcheck.running import provenance
from boundcheck.running.defaults import SEED

_TONIGHT = pytest.StashKey[Tonight]()


@dataclass(frozen=True)
class ClaimReport:
    """What the report needs of one claim."""

    result: ClaimResult
    drawn: Drawn | None
    file: Path
    seconds: float
    addition: Addition | None  # to the history
    survey: Survey | None  # with the first of each process


def sent(outcome: ClaimReport) -> dict[str, Any]:
    """As text, which xdist and other plugins can pass on with a test's report."""
    return {"outcome": base64.b64encode(pickle.dumps(outcome)).decode()}


def received(message: dict[str, Any]) -> ClaimReport:
    return pickle.loads(base64.b64decode(message["outcome"]))


def hold_history(config: pytest.Config) -> None:
    """Until pytest ends. A damaged one is refused now, before any test."""
    folder = config.invocation_params.dir / config.option.boundcheck_history
    if out(config).resolve().is_relative_to(folder.resolve()):
        raise InputError(f"the history {folder} needs a folder of its own, without the report")
    held = contextlib.ExitStack()
    config.add_cleanup(held.close)
    held.enter_context(store.locked(folder))
    tonight(config)


def tonight(config: pytest.Config) -> Tonight | None:
    """Every process reads the same history, and so takes the same seed."""
    option = config.option
    if option.boundcheck_history and _TONIGHT not in config.stash:
        folder = config.invocation_params.dir / option.boundcheck_history
        config.stash[_TONIGHT] = Tonight(folder, option.boundcheck_profile, option.boundcheck_seed)
    return config.stash.get(_TONIGHT, None)


def record(config: pytest.Config, outcomes: list[ClaimReport], started: datetime) -> Results:
    """Write the report, and add the run to the history."""
    survey = next(one.survey for one in outcomes if one.survey)
    by_id = {one.result.id: one for one in outcomes}  # `--dist each` repeats them
    claims = sorted((one.result for one in by_id.values()), key=suite.reading_order(survey.paper))
    files = [one.file for one in outcomes]
    seconds = {claim: one.seconds for claim, one in by_id.items()}
    jobs = len(getattr(config.option, "tx", ())) or 1
    source, paths = as_option(config, files), _paths(config, files)
    run = provenance.run_record(settings(config, survey), source, started, jobs, seconds)
    left_out = survey.ids - by_id.keys()
    run = replace(
        run,
        selection=[claim.id for claim in claims] if left_out or survey.is_partial else paths,
        not_imported=output.not_imported(survey.passed_over),
        warnings=survey.warnings,
    )
    results = Results(run=run, claims=claims, paper=survey.paper, tables=survey.tables)
    results = output.storable(results)
    if night := tonight(config):
        additions = [one.addition for one in by_id.values() if one.addition]
        results = night.added_to(
            results, additions, None if survey.is_partial or paths else left_out
        )
    drawn = {claim: one.drawn for claim, one in by_id.items() if one.drawn}
    with output.locked(out(config)):
        output.write_report(out(config), output.storable(results), drawn=drawn)
    if night:
        night.save()
    return results


def closing_lines(config: pytest.Config, results: Results) -> list[str]:
    if len(results.claims) > summary.FEW_CLAIMS:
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
    option, night = config.option, tonight(config)
    return Settings(
        option.boundcheck_profile,
        night.seed if night else option.boundcheck_seed or SEED,
        len(survey.ids),
        option.boundcheck_max_runs or MAX_RUNS,
        None if option.boundcheck_extend is None else Extent(option.boundcheck_extend),
        tuple(survey.paper.symbols.items()) if survey.paper else (),
    )


def as_option(config: pytest.Config, files: list[Path]) -> str | None:
    """The value of --suite that holds these files; None for the built-in suite."""
    common = Path(os.path.commonpath(files))
    if all(map(suite.is_built_in, files)):
        return None
    here = config.invocation_params.dir
    return (common.relative_to(here) if common.is_relative_to(here) else common).as_posix()
