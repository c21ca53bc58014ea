"""Calling a simulator, and noticing where its runs cannot be what they seem.

It may draw from something other than the generator that it is given, or meet NumPy's ceiling.
"""

import math
import random
from dataclasses import dataclass
from typing import Any

import numpy as np

from boundcheck import magnitudes
from boundcheck.declaring.parameters import Function, call
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.measuring.jobs import Job, takes_batches
from boundcheck.measuring.values import checked

_GLOBAL = (
    "The simulator draws from the global {} and not only from `rng`. That generator is seeded "
    "afresh for each job, but draw from `rng` alone to keep the promise of the seed."
)
_UNKNOWN = (
    "The simulator's runs do not come from `rng` alone, so the seed does not fix this result, and "
    "the runs may not be independent. Draw only from `rng`."
)
_REPEATED = (
    "The simulator ignores `rng` and gives the same runs for every seed. If they are logged runs, "
    "pass them as `data`."
)
_CEILING = 2**63 - 1
_AT_CEILING = (
    "the runs depend on a draw that NumPy cut short at 2⁶³ − 1, its largest whole number. Draw so "
    "long a wait as a float, such as rng.exponential(1/p), or use an exact function or a chain"
)


class _Watched(np.random.Generator):
    """NumPy's geometric waits stop at its ceiling without a word. These stop at `ceiling`."""

    ceiling = _CEILING
    reached_ceiling = False

    def geometric(self, p: Any, size: Any = None) -> Any:
        waits: Any = super().geometric(p, size)
        is_single = isinstance(waits, int)
        if (waits if is_single else waits.max(initial=0)) < _CEILING:
            return waits
        self.reached_ceiling = True
        return self.ceiling if is_single else np.minimum(waits, self.ceiling)


@dataclass(frozen=True)
class DrawnRuns:
    runs: np.ndarray
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Attempt:
    runs: np.ndarray
    used_rng: bool
    used_globals: list[str]
    reached_ceiling: bool


def draw(simulator: Function, job: Job) -> DrawnRuns:
    """A point's first batch is repeated if it looks suspect, with only the global seeds changed."""
    first = _attempt(simulator, job, salt=0)
    if _depends_on_ceiling(simulator, job, first):
        raise InputError(_AT_CEILING)
    varies = bool((first.runs != first.runs[0]).any())
    if job.batch or not (first.used_globals or (varies and not first.used_rng)):
        return DrawnRuns(first.runs)
    names = " and ".join(first.used_globals)
    if not np.array_equal(_attempt(simulator, job, salt=0).runs, first.runs):
        return DrawnRuns(first.runs, (_UNKNOWN,))
    if not names:
        return DrawnRuns(first.runs, (_REPEATED,))
    if first.used_rng and np.array_equal(_attempt(simulator, job, salt=1).runs, first.runs):
        return DrawnRuns(first.runs)  # it seeds the global generator from `rng`
    if not first.used_rng and _seeds_itself(simulator, job):
        raise InputError(
            f"the simulator gives the global {names} a fixed seed, so its runs repeat each other; "
            "draw from `rng` instead"
        )
    return DrawnRuns(first.runs, (_GLOBAL.format(names),))


def _depends_on_ceiling(simulator: Function, job: Job, attempt: _Attempt) -> bool:
    """A wait that was cut short does no harm if a shorter one ends the run, or past the budget."""
    claim = job.claim
    enough = claim.budget or math.inf
    if claim.exceeds is not None:
        enough = min(enough, 2 * abs(Formula(claim.exceeds).value(job.point)) + 1)
    runs = np.minimum(attempt.runs, float(enough))
    if attempt.reached_ceiling:
        lower = _attempt(simulator, job, salt=0, ceiling=_CEILING // 2).runs
        return not np.array_equal(runs, np.minimum(lower, float(enough)))
    is_random = attempt.used_rng or bool(attempt.used_globals)  # perhaps by another generator
    return is_random and bool((runs == float(_CEILING)).any())


def _seeds_itself(simulator: Function, job: Job) -> bool:
    """Whether a global generator ends in the same state, wherever it starts."""
    ends = []
    for salt in (0, 1):
        _attempt(simulator, job, salt)
        ends.append(_global_states())
    return any(ends[0][name] == ends[1][name] for name in ends[0])


def _attempt(simulator: Function, job: Job, salt: int, ceiling: int = _CEILING) -> _Attempt:
    """Unseeded, the global generators of two workers could repeat each other's runs."""
    rng, seed = _Watched(job.rng().bit_generator), job.stream >> 128
    rng.ceiling = ceiling
    random.seed(seed + salt)
    np.random.seed(np.frombuffer((seed + salt).to_bytes(20, "little"), "<u4"))
    own, before = _state(rng), _global_states()
    runs = _runs(simulator, job, rng)
    after = _global_states()
    used_globals = [name for name in before if before[name] != after[name]]
    return _Attempt(runs, _state(rng) != own, used_globals, rng.reached_ceiling)


def _state(rng: np.random.Generator) -> tuple:
    return rng.bit_generator.state, getattr(rng.bit_generator.seed_seq, "n_children_spawned", 0)


def _global_states() -> dict[str, Any]:
    legacy: Any = np.random.get_state()
    return {"`random`": random.getstate(), "`np.random`": (legacy[1].tobytes(), *legacy[2:])}


def _runs(simulator: Function, job: Job, rng: np.random.Generator) -> np.ndarray:
    if takes_batches(simulator):
        values = np.asarray(call(simulator, job.point, runs=job.runs, rng=rng))
        if values.shape != (job.runs,):
            raise InputError(f"the simulator takes `runs`, so it must give {job.runs} numbers")
        if values.dtype.kind in "biuf" and (values >= 0).all():
            return values.astype(float)
        return np.array([_run(value) for value in values.tolist()])
    return np.array([_run(call(simulator, job.point, rng=rng)) for _ in range(job.runs)])


def _run(value: Any) -> float:
    number = magnitudes.rounded(checked(value, "the simulator"))
    if float(number) == math.inf != number:
        raise InputError(
            f"the simulator gave {magnitudes.shown(number)}, which is beyond a float; "
            "use an exact function or a chain"
        )
    return float(number)
