"""A whole run of `boundcheck verify`, from a suite to the files of its report."""

import contextlib
import dataclasses
import sys
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from msgspec.structs import replace

from boundcheck import results
from boundcheck.commands import output
from boundcheck.declaring import suite
from boundcheck.declaring.variation import Variation
from boundcheck.errors import InputError
from boundcheck.history import changes, code, store
from boundcheck.history.tonight import Tonight
from boundcheck.measuring.extent import Extent
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Calibration, Results
from boundcheck.running import defaults, provenance, worker
from boundcheck.running.checkpoints import Checkpoints
from boundcheck.running.fingerprint import fingerprint
from boundcheck.running.progress import progress_bar, warn
from boundcheck.running.runner import Runner


@dataclass(frozen=True, kw_only=True)
class VerifyOptions:
    """The command's arguments and options."""

    patterns: tuple[str, ...]
    source: str | None
    profile: str
    seed: int | None
    max_runs: int
    sizes: str | None
    overrides: tuple[str, ...]
    jobs: int | None
    scheduler: str | None
    time_limit: float
    out: Path
    resume: bool
    old: Path | None
    calibration: Path | None
    extend: Extent | None = None
    history: Path | None = None


def verify(request: VerifyOptions) -> Results:
    if request.history and request.out.resolve().is_relative_to(request.history.resolve()):
        raise InputError(f"the history {request.history} needs a folder of its own, without --out")
    with store.locked(request.history) if request.history else contextlib.nullcontext():
        return _verify(request)


def _verify(request: VerifyOptions) -> Results:
    started, before = provenance.now(), _baseline(request)
    study = results.read(request.calibration, Calibration) if request.calibration else None
    loaded, variation = suite.load(request.source), Variation(request.sizes, request.overrides)
    claims = [variation.of(claim, request.profile) for claim in loaded.select(request.patterns)]
    left_out = {claim.id for claim in loaded.claims} - {claim.id for claim in claims}
    seed, tonight = defaults.SEED if request.seed is None else request.seed, None
    if request.history:
        tonight = Tonight(request.history, request.profile, request.seed, variation, study)
        tonight.require_suite(request.source, [claim.id for claim in loaded.claims])
        tonight.prepare(claims, loaded.source)
        seed = tonight.seed
    extent = _less_calibration(request.extend, study, started)
    symbols = tuple(loaded.paper.symbols.items()) if loaded.paper else ()
    settings = Settings(
        request.profile, seed, len(loaded.claims), request.max_runs, extent, symbols
    )
    source_files = code.of_suite(loaded.source)
    output.check_report(request.out, [claim.id for claim in claims], loaded.paper)
    with output.locked(request.out), progress_bar("Checking") as progress:
        checkpoints = Checkpoints(request.out, fingerprint(loaded.source, variation))
        finished = checkpoints.load() if request.resume else {}
        runner = Runner(
            loaded.source,
            jobs=request.jobs or defaults.cores(),
            scheduler=request.scheduler,
            time_limit=request.time_limit,
            variation=variation,
            earlier=tonight.earlier if tonight else {},
            draw=True,
            checkpoints=checkpoints,
            progress=progress,
            warn=warn,
            measurements=tonight.at_hand(finished) if tonight else finished,
        )
        try:
            judged = runner.run(claims, settings)
        finally:
            worker.dismiss()
        if request.resume:
            other = " Checkpoints of other code were not used." if checkpoints.others() else ""
            print(f"Reused {runner.reused} finished jobs.{other}", file=sys.stderr, flush=True)
        run = provenance.run_record(settings, request.source, started, runner.jobs, runner.seconds)
        found = Results(
            run=replace(
                run,
                selection=list(request.patterns) if left_out else [],
                sizes=request.sizes,
                overrides=list(request.overrides),
                not_imported=output.not_imported(loaded.passed_over),
                warnings=list(loaded.warnings),
                code=source_files,
            ),
            claims=judged,
            paper=loaded.paper,
            tables=list(loaded.tables),
            calibration=study,
        )
        found = output.storable(found)
        if tonight:
            pairs = zip(claims, found.claims, strict=True)
            additions = [tonight.addition(c, settings, r, runner.measurements) for c, r in pairs]
            found = tonight.added_to(found, additions, left_out)
        if request.old:
            found = changes.against_baseline(found, before, request.old, left_out)
        output.write_report(request.out, output.storable(found), drawn=runner.drawn)
        if tonight:
            tonight.save()
        if not request.patterns and not variation:  # any other leaves the rest's checkpoints alone
            checkpoints.keep_only(runner.measurements)
    return found


def _less_calibration(
    extent: Extent | None, study: Calibration | None, started: datetime
) -> Extent | None:
    """A calibration that has only just ended was part of this night, and has used some of its time."""
    if extent and study and study.run.started:
        ended = datetime.fromisoformat(study.run.started).timestamp() + study.run.seconds
        if started.timestamp() - ended < 60:
            return dataclasses.replace(extent, deadline=extent.deadline - study.run.seconds)
    return extent


def _baseline(request: VerifyOptions) -> Results | None:
    """The one that this run replaces is not there on the first night. Any other must be."""
    if not request.old:
        return None
    is_own = request.old.resolve() == (request.out / "results.json").resolve()
    return None if is_own and not request.old.exists() else results.read(request.old, Results)
