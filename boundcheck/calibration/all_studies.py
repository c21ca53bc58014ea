"""The whole calibration. A suite adds its own processes through `boundcheck.specimens`."""

import functools
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import joblib

from boundcheck import bundled
from boundcheck.calibration import (
    awkward,
    coverage,
    generated,
    monte_carlo,
    mutants,
    nights,
    stability,
    symbolic_mutants,
    textbook,
    wrong_simulators,
)
from boundcheck.declaring import suite
from boundcheck.history import code
from boundcheck.history.calibration import reused
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Calibration
from boundcheck.running import provenance, worker
from boundcheck.running.progress import progress_bar
from boundcheck.running.runner import Runner


def calibrate(
    patterns: Sequence[str],
    *,
    source: str | None,
    seed: int,
    jobs: int | None,
    seeds: int,
    repetitions: int,
    history: Path | None = None,
) -> Calibration:
    """With a history, its last calibration serves while nothing that it depends on has changed."""
    loaded = suite.load(source)
    make = functools.partial(_studies, loaded, patterns, source, seed, jobs, seeds, repetitions)
    if history is None:
        return make()
    options = list(patterns), source, seed, seeds, repetitions
    return reused(history, (code.of_suite(loaded.source), options), make)


def _studies(
    loaded: suite.Suite,
    patterns: Sequence[str],
    source: str | None,
    seed: int,
    jobs: int | None,
    seeds: int,
    repetitions: int,
) -> Calibration:
    started, jobs = provenance.now(), jobs or joblib.cpu_count()
    claims, settings = loaded.select(patterns), Settings("quick", seed, len(loaded.claims))
    specimens = [bundled.load(entry) for entry in entry_points(group="boundcheck.specimens")]

    def spread(title: str, function: Callable[..., Any], cases: Iterable[tuple]) -> list:
        tasks, done = [joblib.delayed(function)(*case) for case in cases], []
        with progress_bar(title) as progress:
            for result in joblib.Parallel(jobs, return_as="generator")(tasks):
                done.append(result)
                progress(len(done), len(tasks))
        return done

    runner = Runner(loaded.source, jobs)
    try:
        with progress_bar("False alarms") as progress:
            false_alarms = stability.study(runner, claims, settings, seeds, progress)
    finally:
        worker.dismiss()
    measured = mutants.measured(claims, settings, runner.measurements)
    skewed = [claim for module in specimens for claim in module.skewed()]
    faulty = [case for module in specimens for case in module.faulty()]
    trials = [(claim, runs, repetitions, seed) for claim in skewed for runs in coverage.RUNS]
    known = spread("Textbook", textbook.trial, ((claim, settings) for claim in textbook.claims()))
    rulings = spread(
        "Random expansions", generated.trial, ((c, settings) for c in generated.cases())
    )
    studies = [
        *generated.studies([ruling for pair in rulings for ruling in pair]),
        coverage.study(spread("Coverage", coverage.trial, trials), repetitions, seed),
        false_alarms,
        nights.study(claims, runner.measurements, settings, repetitions),
        mutants.forms(measured),
        mutants.constants(measured),
        symbolic_mutants.study(claims, settings, runner.measurements),
        wrong_simulators.study(
            spread("Wrong simulators", wrong_simulators.trial, ((*f, settings) for f in faulty))
        ),
        monte_carlo.study(
            spread(
                "Monte Carlo alone", monte_carlo.trial, ((c, settings) for c in monte_carlo.known())
            )
        ),
        textbook.study(known),
        mutants.of_every_kind([t.held for t in known if t.held]),
        awkward.study(settings),
    ]
    run = provenance.run_record(settings, source, started, jobs, {})
    return Calibration(run=run, studies=[study for study in studies if study.rows])
