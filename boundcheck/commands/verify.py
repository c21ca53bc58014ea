"""A whole run of `boundcheck verify`, from a suite to the files of its report."""

import sys
from collections.abc import Sequence
from pathlib import Path

import joblib
from msgspec.structs import replace

from boundcheck import results
from boundcheck.commands import baseline, output
from boundcheck.declaring import suite
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Calibration, Results
from boundcheck.running import provenance, worker
from boundcheck.running.checkpoints import Checkpoints
from boundcheck.running.fingerprint import fingerprint
from boundcheck.running.progress import progress_bar
from boundcheck.running.runner import Runner


def verify(
    patterns: Sequence[str], *, source: str | None, profile: str, seed: int, jobs: int | None,
    scheduler: str | None, time_limit: float, out: Path, resume: bool, old: Path | None,
    calibration: Path | None,
) -> Results:  # fmt: skip
    started = provenance.now()
    before = results.read(old, Results) if old else None
    study = results.read(calibration, Calibration) if calibration else None
    loaded = suite.load(source)
    claims = loaded.select(patterns)
    settings = Settings(profile, seed, len(loaded.claims))
    with output.locked(out), progress_bar("Checking") as progress:
        checkpoints = Checkpoints(out, fingerprint(loaded.source))
        runner = Runner(
            loaded.source, jobs or joblib.cpu_count(), scheduler, time_limit, checkpoints, progress,
            checkpoints.load() if resume else {},
        )  # fmt: skip
        try:
            judged = runner.run(claims, settings)
        finally:
            worker.dismiss()
        if resume:
            other = " Checkpoints of other code were not used." * bool(checkpoints.others())
            print(f"Reused {runner.reused} finished jobs.{other}", file=sys.stderr)
        found = Results(
            run=provenance.run_record(settings, source, started, runner.jobs, runner.seconds),
            claims=judged,
            paper=loaded.paper,
            tables=list(loaded.tables),
            calibration=study,
        )
        if before:
            left_out = {claim.id for claim in loaded.claims} - {claim.id for claim in claims}
            found = replace(found, changes=baseline.changes(before, found, left_out))
        output.write_report(out, found)
        if not patterns:  # a run of a few claims leaves the others' checkpoints alone
            checkpoints.keep_only(runner.measurements)
    return found
