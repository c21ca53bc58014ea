"""Which edits change a claim's code."""

import pytest

from boundcheck.history import code

HELPER = "SCALE = 2\ndef scaled(x):\n    return SCALE * x\n"
SUITE = '''
import functools, json, logging, os
from dataclasses import dataclass
from pathlib import Path
from random import random
from scipy.stats import geom
import helper

TABLE = json.loads(Path("table.json").read_text())
NAMES, UNUSED, LOG = {"a", "b", "c"}, 1, logging.getLogger("mine")

@dataclass
class Walk:
    step: int = 3

    @property
    def stride(self):
        return self.step + 4

@functools.cache
def start(n):
    return n + 5 + (start(n - 1) if n else 0)

def made(offset):
    def walk(n, rng, pace=6):
        """Its time."""
        LOG.debug("%s", [random, geom, NAMES, os.environ.get("WALK_RATE")])
        return helper.scaled(start(n)) + Walk().stride + TABLE[0] + offset + pace
    return walk

def rule(x):
    return x + 8

grid = [{"n": 2, "rule": rule}]
c = Claim(id="c", statement="Short.", simulator=made(7), grid=grid, form=AtMost("n"))
other = Claim(id="other", statement="", exact=lambda n: n + 9, grid=[{"n": 1}], form=AtMost("n"))
'''


def digest(nightly):
    loaded = nightly.load()
    return code.digests(loaded.claims, "quick", loaded.source)["c"]


@pytest.fixture
def before(nightly):
    nightly.write(SUITE)
    nightly.write(HELPER, "helper.py")
    (nightly.root / "table.json").write_text("[1]")
    return digest(nightly)


@pytest.mark.parametrize(
    "edit",
    [
        ("made(7)", "made(8)"),
        ("pace=6", "pace=7"),
        ("n + 5", "n - 5"),
        ("int = 3", "int = 4"),
        ("step + 4", "step + 5"),
        ("x + 8", "x + 9"),
        ('"b", ', ""),
        ("grid=grid", "grid=grid, budget=9"),
        ("SCALE = 2", "SCALE = 3", "helper.py"),
        ("import helper\n", "import helper\nhelper.SCALE = 3\n"),
        ("1", "2", "table.json"),
    ],
)
def test_whatever_its_functions_refer_to_counts(nightly, before, edit):
    nightly.edit(*edit)
    assert digest(nightly) != before


def test_the_environment_counts_where_it_is_read(nightly, before, monkeypatch):
    monkeypatch.setenv("OTHER_RATE", "2")
    assert digest(nightly) == before
    monkeypatch.setenv("WALK_RATE", "2")
    assert digest(nightly) != before


def test_nothing_else_does(nightly, before):
    nightly.edit("def made", "# A comment.\n\n\ndef made")
    nightly.edit("Its time.", "The time.")
    nightly.edit("Short.", "Long.")
    nightly.edit('AtMost("n")', 'AtLeast("n")')
    nightly.edit('"n": 2', '"n": 3')
    nightly.edit("n + 9", "n + 10")
    nightly.edit("}, 1,", "}, 2,")
    assert digest(nightly) == before


@pytest.mark.parametrize(
    "line",
    ["import helper", "__import__('hel' + 'per')", "globals()['helper']", "LOCK.locked()"],
)
def test_the_files_stand_in_where_it_cannot_follow(nightly, line):
    nightly.write(HELPER, "helper.py")
    nightly.write(f"""
        import threading
        LOCK = threading.Lock()
        def mean(n):
            {line}
        c = Claim(id="c", statement="", exact=mean, grid=[{{"n": 1}}], form=AtMost("n"))
    """)
    before = digest(nightly)
    assert digest(nightly) == before
    nightly.edit("SCALE = 2", "SCALE = 3", "helper.py")
    assert digest(nightly) != before


@pytest.mark.parametrize(("direct", "counts"), [("direct_url.json", True), ("REQUESTED", False)])
def test_an_installed_package_counts_unless_it_came_from_an_index(
    nightly, monkeypatch, direct, counts
):
    def afresh():
        for cached in (code._unreleased, code._library_of, code._of_folder):
            cached.cache_clear()

    about = nightly.root / "site-packages/helper-1.dist-info"
    about.mkdir(parents=True)
    for name, text in {"METADATA": "Name: helper", "RECORD": "helper.py,,", direct: "{}"}.items():
        (about / name).write_text(text)
    monkeypatch.syspath_prepend(about.parent)
    nightly.write(HELPER, "site-packages/helper.py")
    nightly.write(SUITE)
    (nightly.root / "table.json").write_text("[1]")
    afresh()
    before = digest(nightly)
    nightly.edit("SCALE = 2", "SCALE = 3", "site-packages/helper.py")
    afresh()
    assert (digest(nightly) != before) == counts
    afresh()
