"""The pytest plugin's work: checking one claim, and writing the report of a session."""

import os
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec
import pytest

from boundcheck.commands import output, summary, terminal
from boundcheck.declaring import suite
from boundcheck.declaring.claim import Claim
from boundcheck.declaring.paper import Paper, Table
from boundcheck.measuring.jobs import Settings
from boundcheck.results import ClaimResult, Results
from boundcheck.running import provenance
from boundcheck.running.progress import warn
from boundcheck.running.runner import Runner

_FRONT_MATTER_SENT = pytest.StashKey[bool]()


@dataclass(frozen=True)
class Collected:
    """What a session has found in its files."""

    config: pytest.Config
    claims: dict[str, Claim]
    front_matter: list[Paper | Table]


def check(collected: Collected, claim: Claim, file: Path) -> tuple[dict[str, Any], str]:
    """(what the report needs, in types that xdist can send; the text for a failure)."""
    config = collected.config
    settings = _settings(config, len(collected.claims))
    runner = Runner(str(file), time_limit=config.option.boundcheck_time_limit, warn=warn)
    (result,) = map(output.storable, runner.run([claim], settings))
    run = provenance.run_record(settings, _as_option(config, [file]), provenance.now(), 1, {})
    outcome = {
        "result": msgspec.json.encode(result).decode(),
        "verdict": result.verdict,
        "file": os.fsencode(file).hex(),
        "seconds": runner.seconds[claim.id],
    }
    if not config.stash.get(_FRONT_MATTER_SENT, False):  # it is large, and once is enough
        outcome["front"] = msgspec.json.encode(suite.front_matter(collected.front_matter)).decode()
        config.stash[_FRONT_MATTER_SENT] = True
    return outcome, terminal.detail(result, run)


@dataclass(frozen=True)
class Received:
    """One claim's outcome, in the process that writes the report."""

    result: ClaimResult
    file: Path
    seconds: float
    front: str | None  # the paper and its tables, as JSON


def receive(outcome: dict[str, Any]) -> Received:
    result = msgspec.json.decode(outcome["result"], type=ClaimResult)
    output.prepare_report(result)
    file = Path(os.fsdecode(bytes.fromhex(outcome["file"])))
    return Received(result, file, outcome["seconds"], outcome.get("front"))


def write_report(config: pytest.Config, received: list[Received], started: datetime) -> list[str]:
    """Returns the lines for pytest's summary."""
    front = next(one.front for one in received if one.front)
    paper, tables = msgspec.json.decode(front, type=tuple[Paper | None, list[Table]])
    claims = [one.result for one in received]
    seconds = {one.result.id: one.seconds for one in received}
    source = _as_option(config, [one.file for one in received])
    jobs = len(getattr(config.option, "tx", ())) or 1
    results = Results(
        run=provenance.run_record(_settings(config, len(claims)), source, started, jobs, seconds),
        claims=sorted(claims, key=suite.reading_order(paper)),
        paper=paper,
        tables=tables,
    )
    out = config.invocation_params.dir / config.option.boundcheck_out
    with output.locked(out):
        output.write_report(out, output.storable(results))
    if len(claims) > summary.FEW_CLAIMS:
        closing = [line.plain for line in summary.one_screen(results)]
    else:
        closing = summary.closing_lines(results)
    return [*closing, f"Report: {out / 'index.html'}"]


def _settings(config: pytest.Config, suite_size: int) -> Settings:
    option = config.option
    return Settings(
        option.boundcheck_profile, option.boundcheck_seed, suite_size, option.boundcheck_max_runs
    )


def _as_option(config: pytest.Config, files: list[Path]) -> str | None:
    """The value of --suite that holds these files; None for the built-in suite."""
    common = Path(os.path.commonpath(files))
    if any(map(common.is_relative_to, suite.built_in_folders())):
        return None
    here = config.invocation_params.dir
    return (common.relative_to(here) if common.is_relative_to(here) else common).as_posix()
