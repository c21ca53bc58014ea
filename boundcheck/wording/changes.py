"""What changed since an earlier run, with which run that is, and what the nights have gathered."""

import math
from collections.abc import Callable
from pathlib import PurePath

from boundcheck.declaring.parameters import describe
from boundcheck.results import Results, Run
from boundcheck.results.nights import Change, Compared, NightStrip, Shift

_NAMED = 5  # ids or libraries in one sentence


def title(results: Results) -> str:
    compared = results.compared
    if compared and not compared.run:
        return "No earlier run to compare with"
    since = "the last run" if compared and compared.is_history else "the baseline"
    return f"Changes since {since}: {len(results.changes or ()) or 'none'}"


def lines(results: Results) -> list[str]:
    return [f"{change.id}: {words(change)}" for change in results.changes or ()]


def words(change: Change) -> str:
    """Without the claim's id."""
    step = f"{change.before or 'added'} → {change.after or 'gone'}"
    at = f"at {describe(change.params)}" if change.params else ""
    if change.shift:
        where = f"the mean {at}" if at else f"the means at {change.points:,} points"
        return f"{where} shifted by {_shift(change.shift)}"
    if change.kind in ("exact", "mean"):
        what = "exact value" if change.kind == "exact" else "confidence interval"
        others = f", one of {change.points:,} that changed" if change.points > 1 else ""
        return f"{what} {step} {at}{others}"
    if change.extended:
        return f"{step}, with sizes that --extend added"
    return f"{change.kind} {step}" if change.kind in ("scope", "bound") else step


def _shift(shift: Shift) -> str:
    """The limits are rounded outwards, to a tenth of the interval's width or finer."""
    if shift.relative is None:
        return "an unbounded factor, from 0"
    width = math.inf if shift.high is None else shift.high - shift.low
    digits = 1 if width > 0.01 else min(-math.floor(math.log10(max(width, 1e-12))) - 1, 9)

    def percent(value: float, rounding: Callable[[float], int] = round) -> str:
        return f"{rounding(value * 10 ** (digits + 2)) / 10**digits:,.{digits}f}%".replace("-", "−")

    sign, low = "+" if shift.relative > 0 else "", percent(shift.low, math.floor)
    limits = (
        f"at least {low}"
        if shift.high is None
        else f"from {low} to {percent(shift.high, math.ceil)}"
    )
    return f"{sign}{percent(shift.relative)}, {limits}"


def context(results: Results) -> list[str]:
    """Sentences that go with the list of changes."""
    return [*circumstances(results), *warnings(results)]


def circumstances(results: Results) -> list[str]:
    compared, said = results.compared, _night(results)
    if not compared:
        return said
    if not compared.run:
        missing = f"There is no baseline {compared.path} yet, so nothing was compared."
        return said if compared.is_history else [*said, missing]
    old = compared.run
    place = "" if compared.is_history else f" in {compared.path}"
    kind = "fit" if old.is_fit else f"{old.profile} profile, seed {old.seed}"
    said.append(f"Compared with the run of {_time(old.started)}{place} ({kind}).")
    if compared.older:
        said.append(
            f"It left out {compared.older:,} of these claims; for them an earlier run serves."
        )
    said.append(f"{_code(compared)} {_libraries(compared)}")
    return said


def warnings(results: Results) -> list[str]:
    old = results.compared.run if results.compared and not results.compared.is_history else None
    if not (old and (unlike := "; ".join(_unlike(old, results.run)))):
        return []
    return [
        f"Warning: the baseline is unlike this run: {unlike}. A change may come from that alone."
    ]


def evidence(strip: NightStrip) -> str:
    nights = "1 night" if strip.nights == 1 else f"{strip.nights:,} nights"
    runs = f"{strip.runs:,} runs of {nights}" if strip.runs else ""
    return "; ".join(filter(None, [runs, f"{strip.tried:,} cases" if strip.tried else ""]))


def _time(started: str) -> str:
    return f"{started[:10]} {started[11:16]} UTC" if started else "an unknown date"


def _night(results: Results) -> list[str]:
    if not (nights := results.nights):
        return []
    seed, strips = results.run.seed, nights.strips.values()
    said = [f"Night {nights.count:,} of this history, with seed {seed}."]
    if nights.repeated:
        said = [f"Seed {seed} is in the history already, so this run adds nothing."]
    if tried := sum(strip.tried for strip in strips):
        said.append(f"The searches have tried {tried:,} cases in all, repeats included.")
    if dates := [strip.reused_from for strip in strips if strip.reused_from]:
        since = _time(min(dates)) + (" or later" if len(set(dates)) > 1 else "")
        claims = "1 claim" if len(dates) == 1 else f"{len(dates):,} claims"
        said.append(f"The exact values of {claims} are reused from {since}.")
    if nights.calibration_reused and results.calibration:
        said.append(f"The calibration is reused from {_time(results.calibration.run.started)}.")
    return [" ".join(said)]


def _code(compared: Compared) -> str:
    if compared.recoded:
        named = _listed(compared.recoded)
        return (
            f"The code of {named}, or a file that the suite reads, has changed; pools start afresh."
        )
    if compared.code_changed is None:
        return "Whether the code has changed was not recorded."
    if compared.is_history:
        return "The code that measures these claims is unchanged."
    return f"The suite's code {'has changed' if compared.code_changed else 'is unchanged'}."


def _libraries(compared: Compared) -> str:
    steps = [
        f"{k} {old or 'none'} → {new or 'none'}" for k, (old, new) in compared.libraries.items()
    ]
    return f"Libraries have changed: {_listed(steps)}." if steps else "No library has changed."


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def _unlike(old: Run, new: Run) -> list[str]:
    if old.is_fit != new.is_fit:
        return ["it is a fit of logged runs" if old.is_fit else "it is no fit"]
    settings: dict[str, Callable[[Run], object]] = {
        "the suite": lambda run: PurePath(run.suite or "built in"),
        "the profile": lambda run: run.profile,
        "--sizes": lambda run: run.sizes or "not given",
        "--set": lambda run: " ".join(run.overrides) or "not given",
        "--max-runs": lambda run: run.max_runs or "not given",
    }
    pairs = {name: (of(old), of(new)) for name, of in settings.items()}
    unlike = [f"{name} was {a} and is {b}" for name, (a, b) in pairs.items() if a != b]
    if old.selection and old.selection != new.selection:
        unlike.append(f"it checked only {_listed(old.selection)}")
    return unlike
