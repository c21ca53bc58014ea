"""The pytest plugin's work: checking one claim, and writing the report of a session."""

import os
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec
import pytest

from boundcheck.commands import output, terminal
from boundcheck.declaring import suite
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.paper import Paper, Table
from boundcheck.measuring.jobs import Settings
from boundcheck.results import ClaimResult, Results, Run
from boundcheck.running import provenance
from boundcheck.running.runner import Runner


def check(
    config: pytest.Config, claim: Claim, file: Path, suite_size: int,
    front_matter: list[Paper | Table],
) -> tuple[dict[str, Any], str]:  # fmt: skip
    """(what the report needs, in types that xdist can send; the text for a failure)."""
    settings = _settings(config, suite_size)
    runner = Runner(str(file), time_limit=config.option.boundcheck_time_limit)
    (result,) = runner.run([claim], settings)
    run = Run(profile=settings.profile, seed=settings.seed, suite=_as_option(config, [file]))
    paper, tables = suite.front_matter(front_matter)
    outcome = {
        "result": result,
        "file": str(file),
        "seconds": runner.seconds[claim.id],
        "paper": paper,
        "tables": tables,
    }
    return msgspec.json.decode(msgspec.json.encode(outcome)), terminal.detail(result, run)


def write_report(
    config: pytest.Config, outcomes: list[dict[str, Any]], started: datetime
) -> list[str]:
    """Returns the lines for pytest's summary."""
    paper = msgspec.convert(outcomes[0]["paper"], Paper | None)
    claims = [msgspec.convert(outcome["result"], ClaimResult) for outcome in outcomes]
    seconds = {outcome["result"]["id"]: outcome["seconds"] for outcome in outcomes}
    source = _as_option(config, [Path(outcome["file"]) for outcome in outcomes])
    jobs = len(getattr(config.option, "tx", ())) or 1
    results = Results(
        run=provenance.run_record(_settings(config, len(claims)), source, started, jobs, seconds),
        claims=sorted(claims, key=suite.reading_order(paper)),
        paper=paper,
        tables=msgspec.convert(outcomes[0]["tables"], list[Table]),
    )
    out = config.invocation_params.dir / config.option.boundcheck_out
    with output.locked(out):
        output.write_report(out, results)
    return [*terminal.closing_lines(results), f"Report: {out / 'index.html'}"]


def _settings(config: pytest.Config, suite_size: int) -> Settings:
    return Settings(config.option.boundcheck_profile, config.option.boundcheck_seed, suite_size)


def _as_option(config: pytest.Config, files: list[Path]) -> str | None:
    """The value of --suite that holds these files; None for the built-in suite."""
    common = Path(os.path.commonpath(files))
    if any(map(common.is_relative_to, suite.built_in_folders())):
        return None
    here = config.invocation_params.dir
    return str(common.relative_to(here) if common.is_relative_to(here) else common)
