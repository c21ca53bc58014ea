"""Nights of a history in this process, without workers and without a report."""

import sys
import textwrap
from dataclasses import replace

import pytest

from boundcheck.declaring import suite
from boundcheck.declaring.variation import Variation
from boundcheck.history import store
from boundcheck.history.tonight import Tonight
from boundcheck.measuring.jobs import Settings
from boundcheck.results import Results
from boundcheck.running import provenance
from boundcheck.running.passes import Judge
from boundcheck.running.stages import in_this_process

IMPORTS = "import numpy as np\nfrom boundcheck import *\n"


class Nightly:
    def __init__(self, root):
        self.root, self.folder, self.file = root, root / "history", root / "mine.py"

    def write(self, text, name="mine.py"):
        (self.root / name).write_text(IMPORTS + textwrap.dedent(text), "utf-8")

    def edit(self, old, new, name="mine.py"):
        text = (self.root / name).read_text("utf-8")
        assert old in text
        (self.root / name).write_text(text.replace(old, new), "utf-8")

    def load(self):
        """Afresh, as a new process would."""
        self.forget()
        return suite.load(self.file)

    def forget(self):
        for name, module in list(sys.modules.items()):
            if str(self.root) in str(getattr(module, "__dict__", {}).get("__file__")):
                del sys.modules[name]

    def run(self, *patterns, seed=None, sizes=None, max_runs=800, profile="quick", study=None):
        loaded, variation = self.load(), Variation(sizes)
        claims = [variation.of(claim, profile) for claim in loaded.select(patterns)]
        with store.locked(self.folder):
            tonight = Tonight(self.folder, profile, seed, variation, study)
            tonight.prepare(claims, loaded.source)
            settings = replace(Settings(profile, tonight.seed), max_runs=max_runs)
            measurements = tonight.at_hand({})
            reused = set(measurements)
            judged = Judge(settings, in_this_process(measurements), tonight.earlier).all(claims, {})
            self.made = [key for key in measurements if key not in reused]
            run = provenance.run_record(settings, "mine.py", provenance.now(), 1, {})
            pairs = zip(claims, judged, strict=True)
            additions = [tonight.addition(c, settings, r, measurements) for c, r in pairs]
            left_out = [claim.id for claim in loaded.claims]
            found = Results(run=run, claims=judged, calibration=study)
            found = tonight.added_to(found, additions, left_out)
            tonight.save()
        return found

    def alone(self):
        """A run without the history."""
        settings, claims = Settings(), self.load().claims
        run = provenance.run_record(settings, "mine.py", provenance.now(), 1, {})
        return Results(run=run, claims=Judge(settings, in_this_process({})).all(claims, {}))


@pytest.fixture
def nightly(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # it would miss an edit within a second
    monkeypatch.chdir(tmp_path)
    nights = Nightly(tmp_path.resolve())
    yield nights
    nights.forget()
