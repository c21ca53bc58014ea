"""One claim's entry in a history: what of it still holds tonight, and what tonight adds to it."""

import json
import statistics
from collections.abc import Collection, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from boundcheck.declaring.claim import Claim
from boundcheck.history import changes, code
from boundcheck.history.store import Entry, Gathered, Night
from boundcheck.judging import pooling
from boundcheck.measuring import inputs
from boundcheck.measuring.earlier import Earlier, Pool
from boundcheck.measuring.jobs import Measurement, Plan
from boundcheck.results import ClaimResult, Estimate
from boundcheck.results.nights import Change, NightStrip

KEPT_COUNTEREXAMPLES = 200  # of one claim: those that failed last


class Addition(Struct, frozen=True, kw_only=True):
    """What tonight made of one claim. It can be sent to the process that records it."""

    result: ClaimResult
    entry: Entry  # as yet without the result, and without tonight's mark
    changes: list[Change]
    recoded: bool
    read: list[tuple[str, str]] = []  # the files that its jobs did, with their digests
    reused_from: str | None = None


def still_valid(claim: Claim, old: Gathered, digest: str, libraries: str) -> Gathered:
    bound = code.digest(claim.form.kind, claim.form.source) if claim.search else ""
    if old.code != digest or not inputs.are_current(old.inputs):
        return Gathered(code=digest, bound=bound, libraries=libraries)
    if old.bound != bound:
        old = replace(old, bound=bound, searched={}, libraries="")
    if old.libraries != libraries:
        old = replace(old, libraries=libraries, exact="{}", computed="")
    return old


def earlier(claim: Claim, entry: Entry, valid: Gathered, seed: int, boost: int) -> Earlier:
    # A claim whose statement and code have both changed may no longer cover an old case.
    now = {code.digest(claim.statement), valid.code}
    cases = [case for case, then in entry.counterexamples.items() if now.intersection(then)]
    return Earlier(
        pools=entry.gathered.pools,
        same_code=bool(valid.seeds),
        repeated=seed in valid.seeds,
        counterexamples=tuple(cases) if claim.search else (),
        searched=_searched(valid, seed),
        boost=boost,
    )


def _searched(gathered: Gathered, seed: int) -> int:
    """Random cases, with other seeds than this."""
    return sum(count for used, count in gathered.searched.items() if used != seed)


def addition(
    old: Entry,
    valid: Gathered,
    result: ClaimResult,
    done: Plan | None,
    measurements: Mapping[str, Measurement],
) -> Addition:
    """Without a plan that is `done`, the claim's code failed, and what it had gathered stays."""
    entry, moved, read = replace(old, result=None, code=valid.code), None, set[tuple[str, str]]()
    if done:
        pools, moved = pooling.pooled(done, measurements)
        made = {key: measurements[key] for key in done.jobs}
        read = {pair for found in made.values() for pair in inputs.of(found)}
        gathered = _with_tonight(replace(valid, seeds=[]) if moved else valid, done, made)
        if moved and valid.seeds:  # whatever changed unseen may have changed the exact values too
            gathered = replace(gathered, libraries="")
        entry = replace(
            entry,
            gathered=replace(gathered, pools=_narrowed(pools, done.claim, result)),
            counterexamples=_counterexamples(old, done, made, valid.code),
        )
    found = list(changes.between(old.result, result))
    is_current = old.code == valid.code and inputs.are_current(old.gathered.inputs)
    if moved:
        found.append(changes.of_shift(result, moved))
    elif old.result and done and (not is_current or done.claim.data is not None):
        level = pooling.shift_level(done.settings.suite_size)
        found += changes.of_estimates(old.result, result, level)
    return Addition(
        result=result,
        entry=entry,
        changes=found,
        recoded=bool(old.result) and not is_current,
        read=sorted(read),
        reused_from=valid.computed if done and valid.exact != "{}" else None,
    )


def _with_tonight(valid: Gathered, done: Plan, made: Mapping[str, Measurement]) -> Gathered:
    seed = done.settings.seed
    exact = {key: made[key] for key, job in done.jobs.items() if job.kind in ("exact", "cases")}
    tried = sum(made[job.key]["tried"] for job in done.search if job.seed is not None)
    return replace(
        valid,
        seeds=list(dict.fromkeys([*valid.seeds, seed])),
        searched=valid.searched | ({seed: tried} if tried else {}),
        exact=json.dumps(exact),
    )


def _narrowed(pools: dict[str, Pool], claim: Claim, result: ClaimResult) -> dict[str, Pool]:
    """With the sound intervals of their means that tonight has given."""
    if claim.versus or claim.quantile is not None:
        return pools
    found = {f"sample|{key}": point.simulated for key, point in changes.points_of(result).items()}
    return pools | {
        key: replace(pools[key], low=estimate.low or 0.0, high=estimate.high)
        for key, estimate in found.items()
        if key in pools and estimate and not estimate.approximate
        if estimate.runs == pools[key].moments.runs  # --extend may have drawn more, and lost them
    }


def _counterexamples(
    old: Entry, done: Plan, made: Mapping[str, Measurement], digest: str
) -> dict[str, tuple[str, str]]:
    failing = [case for job in done.search for case in made[job.key]["failing"]]
    kept = [pair for pair in old.counterexamples.items() if pair[0] not in failing]
    kept += [(case, (code.digest(done.claim.statement), digest)) for case in failing]
    return dict(kept[-KEPT_COUNTEREXAMPLES:])


def recorded(new: Addition, nights: Sequence[Night], read: Collection[tuple[str, str]]) -> Entry:
    """As of the last of these nights, on which the suite's jobs read those files."""
    entry, index = new.entry, len(nights) - 1
    widths = [(e.high - (e.low or 0)) / e.mean for e in _estimates(new.result) if e.mean and e.high]
    width = float(f"{statistics.median(widths):.3g}") if widths else None
    gathered = replace(
        entry.gathered,
        inputs=sorted({*entry.gathered.inputs, *read}),
        computed=entry.gathered.computed or nights[index].run.started,
    )
    marks = entry.marks | {index: (new.result.label, width)}
    return replace(entry, result=new.result, night=index, gathered=gathered, marks=marks)


def strip(new: Addition, entry: Entry, shown: range, seed: int) -> NightStrip:
    marks = [entry.marks.get(index, (None, None)) for index in shown]
    estimates, tried = _estimates(new.result), new.result.tried
    return NightStrip(
        labels=[label for label, _ in marks],
        widths=[width for _, width in marks],
        nights=max((estimate.nights for estimate in estimates), default=0),
        runs=sum(estimate.runs for estimate in estimates),
        tried=tried + _searched(entry.gathered, seed) if tried else 0,
        reused_from=new.reused_from,
    )


def _estimates(result: ClaimResult) -> list[Estimate]:
    return [point.simulated for point in changes.points_of(result).values() if point.simulated]
