"""The stored record of a run, and the command that repeats a claim of it."""

import itertools
import re
import shlex
from collections.abc import Sequence

from msgspec import Struct

from boundcheck.results.judgement import Ray


class NotImported(Struct, frozen=True, kw_only=True):
    """A Python file of the suite that was not imported, so that no claim in it was checked."""

    path: str
    reason: str
    remedy: str  # how to include it


class Run(Struct, frozen=True, kw_only=True):
    profile: str
    seed: int
    suite: str | None = None  # as given to --suite
    started: str = ""  # ISO 8601
    seconds: float = 0.0
    jobs: int = 1
    max_runs: int | None = None  # as given to --max-runs
    false_alarm_budget: float = 1e-3
    claim_seconds: dict[str, float] = {}
    versions: dict[str, str] = {}
    machine: dict[str, str] = {}
    arguments: list[str] = []  # those of boundcheck, if the command was not verify
    selection: list[str] = []  # the ids, globs or files given, if part of the suite was left out
    sizes: str | None = None  # as given to --sizes
    overrides: list[str] = []  # each as given to --set, such as lam=7
    not_imported: list[NotImported] = []
    warnings: list[str] = []  # of the suite, such as of claims that it makes and loses
    code: str = ""  # a digest of the suite's source files
    extended: bool = False  # by --extend or --added-sizes, so half of each α was set aside

    @property
    def is_fit(self) -> bool:
        """Whether `fit` made it, so that its orders of growth were chosen and not claimed."""
        return self.arguments[:1] == ["fit"]

    def command(self, claim_id: str, rays: Sequence[Ray] = ()) -> str:
        """What repeats one claim. It writes to a folder of its own, and so replaces no report."""
        suite = ["--suite", self.suite] if self.suite else []
        options = [*suite, "--profile", self.profile, "--seed", str(self.seed)]
        options += ["--max-runs", str(self.max_runs)] if self.max_runs else []
        options += ["--sizes", self.sizes] if self.sizes else []
        options += [word for override in self.overrides for word in ("--set", override)]
        if added := sorted({point.size for ray in rays for point in ray.points if point.added}):
            options += ["--added-sizes", _listed(added)]
        elif self.extended:
            options += ["--extend", "0"]  # for the same intervals
        folder = self.arguments[0] if self.arguments else re.sub(r"^\W|[^\w.+-]", "_", claim_id)
        words = ["boundcheck", *(self.arguments or ["verify", claim_id, *options])]
        words += ["--out", f"reports/repeat/{folder[:100]}"]
        return " ".join(_quoted(word, self.machine.get("system") == "Windows") for word in words)


def _listed(sizes: Sequence[float]) -> str:
    """As --sizes reads them."""
    words = [f"{size:.0f}" if size % 1 == 0 else repr(size) for size in sizes]
    doubles = all(later == 2 * size for size, later in itertools.pairwise(sizes))
    return f"{words[0]}..{words[-1]}" if doubles and len(words) > 4 else ",".join(words)


def _quoted(word: str, windows: bool) -> str:
    """Double quotes serve sh, cmd.exe and PowerShell alike, unless sh would look inside them."""
    if re.fullmatch(r"[\w.+/:-]+", word):
        return word
    if windows:
        return '"' + re.sub(r"(\\+)$", r"\1\1", word) + '"'
    return shlex.quote(word) if re.search(r'["$`!]|\\\\|\\$', word) else f'"{word}"'
