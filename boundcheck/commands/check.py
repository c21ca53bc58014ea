"""`check`: one claim, judged in the calling process. What is slow to import waits for a call."""

import contextlib
import random
from collections.abc import Iterator

from boundcheck.commands.check_result import CheckResult
from boundcheck.declaring.claim import PROFILES, Claim
from boundcheck.errors import InputError
from boundcheck.running import defaults


def check(
    claim: Claim, *, profile: str = "quick", seed: int = 0, extend: float | None = None
) -> CheckResult:
    """Judge a claim here and now, with the numbers that `boundcheck verify` gives for its id.

    Its functions may be closures, lambdas or those of a notebook's cells. No file is written, there
    is no time limit, and the global generators of `random` and NumPy are left as they were. An
    exception in the claim's own code gives the verdict "error".

    Args:
        claim: The statement, with what is measured and where.
        profile: "quick", or "nightly" for five times the runs and the claim's nightly grid.
        seed: With the claim's id, it fixes every run.
        extend: Seconds of processor time in which its sizes are doubled, to settle an open verdict
            or to test a decided one. How far they get depends on the machine.

    >>> from boundcheck import AtMost, Claim, check
    >>> squares = Claim(id="squares", statement="n² is at most 2ⁿ.", form=AtMost("2**n"),
    ...                 exact=lambda n: n * n, grid=[{"n": n} for n in range(1, 10)])
    >>> result = check(squares)
    >>> result.verdict
    'refuted'
    >>> [point["n"] for point in result.points if point["exact"] > point["bound"]]
    [3]
    """
    from boundcheck.measuring.extent import Extent
    from boundcheck.measuring.jobs import Settings
    from boundcheck.running.passes import Judge
    from boundcheck.running.stages import in_this_process

    if not isinstance(claim, Claim):
        raise InputError(f"check takes one Claim, not a {type(claim).__name__}")
    if profile not in PROFILES:
        raise InputError(f"the profile is {' or '.join(map(repr, PROFILES))}, not {profile!r}")
    extent = None if extend is None else Extent(defaults.extend(extend))
    judge = Judge(Settings(profile, defaults.seed(seed), extend=extent), in_this_process({}))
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
