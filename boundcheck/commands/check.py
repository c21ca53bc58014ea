"""`check`: one claim, judged in the calling process. What is slow to import waits for a call."""

import contextlib
import random
from collections.abc import Iterator

from boundcheck.commands.check_result import CheckResult
from boundcheck.declaring.claim import PROFILES, Claim
from boundcheck.errors import InputError
from boundcheck.running import defaults


def check(claim: Claim, *, profile: str = "quick", seed: int = 0) -> CheckResult:
    """Judge a claim here and now, with the numbers that `boundcheck verify` gives for its id.

    Its functions may be closures, lambdas or those of a notebook's cells. No file is written, there
    is no time limit, and the global generators of `random` and NumPy are left as they were. An
    exception in the claim's own code gives the verdict "error".

    Parameters
    ----------
    claim : Claim
        The statement, with what is measured and where.
    profile : {"quick", "nightly"}
        "nightly" takes five times the runs, and the claim's nightly grid.
    seed : int
        With the claim's id, it fixes every run.

    Examples
    --------
    >>> from boundcheck import AtMost, Claim, check
    >>> squares = Claim(id="squares", statement="n² is at most 2ⁿ.", form=AtMost("2**n"),
    ...                 exact=lambda n: n * n, grid=[{"n": n} for n in range(1, 10)])
    >>> result = check(squares)
    >>> result.verdict
    'refuted'
    >>> [point["n"] for point in result.points if point["exact"] > point["bound"]]
    [3]
    """
    from boundcheck.measuring.jobs import Settings
    from boundcheck.running.stages import Judge, in_this_process

    if not isinstance(claim, Claim):
        raise InputError(f"check takes one Claim, not a {type(claim).__name__}")
    if profile not in PROFILES:
        raise InputError(f"the profile is {' or '.join(map(repr, PROFILES))}, not {profile!r}")
    judge = Judge(Settings(profile, defaults.seed(seed)), in_this_process({}))
    with _generators_kept():
        return CheckResult(*judge.all([claim], {}))


@contextlib.contextmanager
def _generators_kept() -> Iterator[None]:
    """Each job seeds them, in case its simulator draws from one."""
    import numpy as np

    python, numpy = random.getstate(), np.random.get_state(legacy=False)
    try:
        yield
    finally:
        random.setstate(python)
        np.random.set_state(numpy)
