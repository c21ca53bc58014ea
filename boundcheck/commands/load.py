"""`load`: the claims of a stored run, in Python. What is slow to import waits for a call."""

import os
from pathlib import Path

from boundcheck.commands.check_result import CheckResult
from boundcheck.errors import did_you_mean


def load(path: str | os.PathLike[str]) -> dict[str, CheckResult]:
    """The results of a stored run by id, each as `check` gives it. Nothing is run again.

    Args:
        path: A `results.json` of this or an earlier release, or the folder that holds it.

    Raises:
        ValueError: The file is missing, damaged, or from a later release.

    >>> import subprocess, sys
    >>> command = [sys.executable, "-m", "boundcheck", "verify", "lemma2.1", "--out", "lemma"]
    >>> _ = subprocess.run(command, capture_output=True)
    >>> load("lemma")["lemma2.1"].verdict
    'refuted'
    """
    from boundcheck.results import Results, read

    file = Path(path).expanduser()
    stored = read(file / "results.json" if file.is_dir() else file, Results)
    return _ById({c.id: CheckResult(c, is_fit=stored.run.is_fit) for c in stored.claims})


class _ById(dict[str, CheckResult]):
    def __missing__(self, claim_id: object) -> CheckResult:
        raise KeyError(f"the run has no claim {claim_id}.{did_you_mean(str(claim_id), self)}")
