"""The command line. Each command imports what it needs when it runs, so that --help is instant."""

import atexit
import contextlib
import gc
import math
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import click

from boundcheck import bundled
from boundcheck.commands import fit_command, streams
from boundcheck.declaring.claim import MAX_RUNS, PROFILES
from boundcheck.errors import InputError
from boundcheck.measuring.extent import Extent
from boundcheck.running import defaults
from boundcheck.running.defaults import OUT, SEED, TIME_LIMIT


class _Refusal(click.ClickException):
    exit_code = 2

    def format_message(self) -> str:
        from boundcheck.running.progress import harmless

        return harmless(self.message)


def _say(*lines: str) -> None:
    from boundcheck.running.progress import harmless

    click.echo(harmless("\n".join(lines)))


class _Commands(click.Group):
    """Adds the commands registered as `boundcheck.commands`, and gives failures their exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*self.commands, *sorted(entry_points(group="boundcheck.commands").names)]

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        added = entry_points(group="boundcheck.commands", name=name)
        return self.commands.get(name) or next(map(bundled.load, added), None)

    def main(self, *arguments: Any, **options: Any) -> Any:
        streams.prepare()
        gc.set_threshold(defaults.GC_THRESHOLD)
        atexit.register(gc.freeze)  # or Python takes every library apart before it exits
        return super().main(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _Refusal(str(error)) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise _Refusal(f"{error}.{_how_to_go_on(ctx)}") from None
        except KeyboardInterrupt:
            click.echo(f"\nInterrupted.{_how_to_go_on(ctx)}", err=True)
            ctx.exit(130)


def _how_to_go_on(ctx: click.Context) -> str:
    resumable = ctx.invoked_subcommand == "verify"
    return " Finished jobs are kept; add --resume to go on." if resumable else ""


def _explained(parse: Callable[[str], object]) -> Callable[[str], object]:
    """An option's type. click 8.2 would drop the message of the error."""

    def convert(text: str) -> object:
        try:
            return parse(text)
        except InputError as error:
            raise click.BadParameter(str(error)) from None

    return convert


def _checked_sizes(text: str | None) -> str | None:
    """16,384 is a valid list, and may be meant as one number."""
    if pair := re.fullmatch(r"([1-9]\d?),([1-9]\d\d)", text or ""):
        from boundcheck.running.progress import warn

        warn(f"--sizes {text} gives two sizes; for one, write {pair[1]}{pair[2]}")
    return text


_FILE, _FOLDER = click.Path(path_type=Path), click.Path(file_okay=False, path_type=Path)
_suite = click.option(
    "--suite", "source", metavar="FILE_OR_DIR", help="Your own claims, instead of the paper's."
)
_seed = click.option(
    "--seed", type=_explained(defaults.seed), default=SEED, metavar="N", help=f"Default: {SEED}."
)
_jobs = click.option(
    "--jobs", "-j", type=click.IntRange(1), help="Worker processes. Default: one a core."
)
_sizes = click.option(
    "--sizes",
    metavar="SIZES",
    callback=lambda context, option, text: _checked_sizes(text),
    help="Instead of the grid's: 16..4096 (doubling), 10..99:5, 10,20,50.",
)
_overrides = click.option(
    "--set",
    "overrides",
    metavar="NAME=VALUE",
    multiple=True,
    help="Change a parameter, as in lam=7 or m=n-1. May be repeated.",
)
_out = click.option("--out", type=_FOLDER, default=OUT, show_default=True, help="Where to write.")
_baseline = click.option(
    "--baseline", "old", type=_FILE, help="An earlier results.json; changes from it are listed."
)


def _history(purpose: str) -> Callable:
    return click.option("--history", type=_FILE, metavar="DIR", help=purpose)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="boundcheck")
def main() -> None:
    """Check runtime theorems by exact Markov chains and Monte Carlo."""


@main.command()
@click.argument("patterns", nargs=-1, metavar="[ID_OR_GLOB]...")
@click.option("--profile", type=click.Choice(PROFILES), default=PROFILES[0], show_default=True)
@_suite
@_sizes
@_overrides
@click.option(
    "--seed",
    type=_explained(defaults.seed),
    metavar="N",
    help=f"Default: {SEED}, or with --history one that it has not seen.",
)
@_jobs
@_out
@_history("Add to the evidence of the earlier runs in this folder, and list what changed.")
@_baseline
@click.option("--fail-on-change", is_flag=True, help="Exit with 1 if any change is listed.")
@click.option("--calibration", type=_FILE, help="A calibration.json to show in the report.")
@click.option("--resume", is_flag=True, help="Reuse the jobs that a run into --out has finished.")
@click.option(
    "--time-limit",
    type=_explained(defaults.time_limit),
    default=TIME_LIMIT,
    metavar="SECONDS",
    help=f"For one job, and for judging; past it the claim is an error. Default: {TIME_LIMIT:g}.",
)
@click.option(
    "--max-runs",
    type=_explained(defaults.max_runs),
    default=MAX_RUNS,
    metavar="N",
    help=f"Add runs up to so many at a point while a verdict is open. Default: {MAX_RUNS}.",
)
@click.option(
    "--extend",
    type=_explained(defaults.extend),
    metavar="SECONDS",
    help="Double each claim's sizes for so much processor time, to settle or test its verdict.",
)
@click.option(
    "--extend-until",
    type=_explained(defaults.extend),
    metavar="SECONDS",
    help="Stop extending once the run has lasted so long. Open claims go first.",
)
@click.option("--added-sizes", metavar="SIZES", help="Repeat an extension that added these sizes.")
@click.option("--scheduler", metavar="ADDRESS", help="Send the jobs to this Dask scheduler.")
@click.option("--verbose", "-v", is_flag=True, help="Show every claim, however many there are.")
def verify(verbose: bool, fail_on_change: bool, **options: Any) -> None:
    """Judge the claims and write the report.

    Exits with 0 if every verdict is the expected one, 1 if one is not, and 2 on bad input.
    """
    if fail_on_change and not (options["history"] or options["old"]):
        raise InputError("--fail-on-change needs --history or --baseline")
    options["extend"] = _extent(*map(options.pop, ["extend", "extend_until", "added_sizes"]))
    with _first_worker(options):
        from boundcheck.commands.verify import VerifyOptions, verify

        results = verify(VerifyOptions(**options))
    from boundcheck.commands import summary

    summary.print_summary(results, every_claim=verbose)
    _say(f"Report: {options['out'] / 'index.html'}")
    is_surprising = any(not claim.as_expected for claim in results.claims)
    sys.exit(is_surprising or (fail_on_change and bool(results.changes)))


def _extent(seconds: float | None, until: float | None, sizes: str | None) -> Extent | None:
    if seconds is None and until is not None:
        raise InputError("--extend-until needs --extend")
    if sizes is None:
        deadline = math.inf if until is None else time.time() + until
        return None if seconds is None else Extent(seconds, deadline=deadline)
    if seconds is not None:
        raise InputError("--added-sizes takes the place of --extend; give one of them")
    from boundcheck.declaring.variation import parse_sizes

    return Extent(sizes=tuple(map(float, parse_sizes(sizes))))


@contextlib.contextmanager
def _first_worker(options: dict[str, Any]) -> Iterator[None]:
    """Start it now, so that it imports its libraries while this process imports its own."""
    from boundcheck.running import child, worker

    os.environ.update(child.ONE_THREAD | os.environ)  # idle BLAS threads would spin on their cores
    libraries = ["boundcheck.running.passes", "boundcheck.report"]
    libraries += [] if options["source"] else ["numba", "scipy.linalg", "scipy.sparse", "sympy"]
    try:
        if options["scheduler"] is None:
            worker.start(libraries)
        yield
    finally:
        worker.dismiss()


main.add_command(fit_command.fit)


@main.command("list")
@click.argument("patterns", nargs=-1, metavar="[ID_OR_GLOB]...")
@_suite
def list_claims(patterns: tuple[str, ...], source: str | None) -> None:
    """List the claims' ids and statements."""
    from boundcheck.declaring import suite
    from boundcheck.report.text import one_line
    from boundcheck.running.progress import warn

    loaded = suite.load(source)
    claims = loaded.select(patterns)
    for line in [*loaded.warnings, *map(str, loaded.passed_over)]:
        warn(line)
    width = max(len(claim.id) for claim in claims)
    for claim in claims:
        origin = "(ours) " if claim.ours else "(proof step) " if claim.proof_step else ""
        click.echo(f"{claim.id:{width}}  {origin}{one_line(claim.statement)}")


@main.command()
@click.argument("claim_id", metavar="ID")
@click.option("--profile", type=click.Choice(PROFILES), default=PROFILES[0], show_default=True)
@_suite
@_sizes
@_overrides
def show(claim_id: str, profile: str, source: str | None, **changes: Any) -> None:
    """Show what a claim says and how it is checked."""
    from boundcheck.commands import terminal
    from boundcheck.declaring import suite
    from boundcheck.declaring.variation import Variation

    claims = [Variation(**changes).of(c, profile) for c in suite.load(source).select([claim_id])]
    _say("\n\n".join(terminal.declaration(claim, profile) for claim in claims))


@main.command()
@click.argument("path", type=_FILE, metavar="RESULTS_JSON")
@click.option("--out", type=_FOLDER, help="Where to write. Default: beside RESULTS_JSON.")
@_baseline
def report(path: Path, out: Path | None, old: Path | None) -> None:
    """Render the report again from stored results."""
    from boundcheck import results
    from boundcheck.commands import output, summary
    from boundcheck.history.changes import against_baseline

    found, out = results.read(path, results.Results), out or path.parent
    if old:
        found = against_baseline(found, results.read(old, results.Results), old)
    with output.locked(out):
        output.write_report(out, found, with_results=out.resolve() != path.resolve().parent)
    _say(*summary.closing_lines(found), f"Report: {out / 'index.html'}")


@main.command()
@click.argument("patterns", nargs=-1, metavar="[ID_OR_GLOB]...")
@click.option("--seeds", type=click.IntRange(2), default=20, help="For false alarms. Default: 20.")
@click.option(
    "--repetitions", type=click.IntRange(10), default=1000, help="For coverage. Default: 1000."
)
@_suite
@_seed
@_jobs
@_out
@_history("Reuse the calibration in this history while the code and libraries are unchanged.")
def calibrate(patterns: tuple[str, ...], out: Path, **options: Any) -> None:
    """Measure the checker's own error rates.

    False alarms and wrong bounds are tried on the claims named, or on all. Writes calibration.json,
    for `verify --calibration`. Exits with 1 if a target is missed.
    """
    from boundcheck.calibration.all_studies import calibrate
    from boundcheck.commands import output, ownership, terminal

    ownership.Folder(out).require([output.CALIBRATION])
    with output.locked(out):
        found = output.storable(calibrate(patterns, **options))
        output.write_calibration(out, found)
    terminal.print_calibration(found)
    _say(f"Written: {out / output.CALIBRATION}")
    sys.exit(not all(study.passed for study in found.studies))
