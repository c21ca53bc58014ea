"""Each file of a suite is imported or named, and no script runs."""

import os
import shutil
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest

from boundcheck.declaring import discovery, importing, suite
from boundcheck.declaring.discovery import Reader
from boundcheck.declaring.imports import Imports

HELPERS = """
    import functools
    from boundcheck import Claim, Theta

    def make(name, form="n"):
        return _build(name, Theta(form))

    def _build(name, form):
        return Claim(id=name, form=form)

    def factory():
        return make

    def label(form):
        return Theta(form).text

    class Maker:
        def one(self):
            return make("one")

    short = functools.partial(Claim, statement="")
    """
KNOWN = "from helpers import *\nclaim = make('a')\nmade = factory()\nmakers = [Maker()]"
ACT = "\nopen('ran', 'w').close()"
DECLARES = [
    "from boundcheck import Claim as C\nc = C()",
    "from boundcheck import(Claim, AtMost)\nc = Claim()",
    "from \\\n  boundcheck import Claim\nc = Claim()",
    "import os; import boundcheck as bc\nc = bc.Claim()",
    "import pytest\nbc = pytest.importorskip('boundcheck')\nc = bc.Claim()",
    "from boundcheck import *\npaper = Paper()",
    "from boundcheck import Claim\ndef add(n):\n    globals()[n] = Claim()\nadd('a')",
    "def make():\n    from boundcheck import Claim\n    return Claim()\nc = make()",
    "import boundcheck\nc = getattr(boundcheck, 'Claim')(id='a', statement='')",
    "import boundcheck\nclass Mine(boundcheck.Claim): ...\nc = Mine()",
    "from helpers import (\n    label,\n    make as m,\n)\ncs = list(map(m, 'ab'))",
    "from helpers import *\nc = short(id='a')",
    "from known import makers\ndef first():\n    return makers[0].one()\nc = first()",
    "from .helpers import make\nc = make('a')",
    "from lab import make\nc = make('a')",
    "import lab.tools\nc = lab.tools.make('a')",
    "from on_path.tools import make\nc = make('a')",
    "from helpers import make\nc = make(statement='",
]
NO_SCRIPTS = [
    "from known import made\nc = made('a')",
    "from known import claim",
    "import json\nwith open('bounds.json', 'rb') as file:\n    bounds = json.load(file)",
    "from dataclasses import replace\nfrom known import claim\nc = replace(claim, id='b')",
    "import sys\nsys.path.insert(0, 'x')\nimport x\ncs = []\nfor n in 'ab': cs.append(x.make(n))",
    "from boundcheck import Claim\nif __name__ == '__main__':\n    print(Claim())",
    "import boundcheck\nprint 'old'",
]
SCRIPTS = [
    "raise SystemExit('requires boundcheck')",
    "import boundcheck\nimport matplotlib.pyplot as plt\nplt.title(boundcheck.__name__)",
    "import boundcheck\nboundcheck.load('reports')['a'].plot().figure.savefig('a.pdf')",
    "from boundcheck import Claim\ndef plot(c: Claim) -> Claim: ...\nplot(isinstance(1, Claim))",
    "from boundcheck import Claim\ndef unused():\n    return Claim()\nprint()",
    "import boundcheck, known\ndef main():\n    plot(known.claim.grid)\nmain()",
    "from helpers import label\nwith open('f', 'w') as f:\n    f.write(label('n'))",
    "import boundcheck\nfrom rich.table import Table\nprint(Table())",
    "from insurance import Claim\nprint(Claim(id=1, statement='Flood'))",
    "from boundcheck import *\nfigure = open('figure', 'w')",
    "from figure import COLOURS",
]


@pytest.mark.parametrize("text", DECLARES + NO_SCRIPTS + SCRIPTS)
def test_only_scripts_are_held_back(project, monkeypatch, text):
    for name in ("helpers.py", "lab/tools.py", "src/on_path/tools.py"):
        project.write(name, HELPERS)
    monkeypatch.syspath_prepend(project.root / "src")
    project.write("lab/__init__.py", "from .tools import make")
    project.write("known.py", KNOWN)
    project.write("figure.py", ACT)
    file = project.write("mine.py", text + ACT * (text in DECLARES))
    reader = Reader(Imports())
    assert reader.declares(file) == (text in DECLARES)
    assert bool(reader.script(file, project.root)) == (text in SCRIPTS)


MAKE = """
    from boundcheck import AtMost, Claim

    def make(name, bound="n"):
        return Claim(id=name, statement="", exact=lambda n: n, grid=[{"n": 2}], form=AtMost(bound))
    """
FILES = {
    "src/mylib/helpers.py": MAKE,
    "claims/layout.py": "from mylib.helpers import make\nc = make('layout')",
    "claims/skips.py": "import pytest, boundcheck\nfrom mylib.helpers import make\n"
    "pytest.importorskip('absent')\nc = make('skips')",
    "claims/twice.py": "from mylib.helpers import make\nc = make('twice', '1')\nc = make('twice')",
    "claims/varied.py": "import dataclasses, layout\nc = dataclasses.replace(layout.c, id='varied')",
    "claims/guarded.py": "from claims.layout import c\nif __name__ == '__main__':\n    print(c)",
    "claims/needs_gpu.py": "import boundcheck, absent\ndef test_statistic(x): ...",
    "claims/plot.py": f"import boundcheck, layout{ACT}",
    "claims/.old/copy.py": ACT,
    "claims/env/pyvenv.cfg": "",
    "claims/env/library.py": ACT,
}
PASSED_OVER = ["claims/.old", "claims/needs_gpu.py", "claims/plot.py", "claims/skips.py"]


@pytest.mark.parametrize(
    "command", [("boundcheck", "verify", "-j", 1, "--suite"), ("pytest",)], ids=lambda c: c[0]
)
def test_no_file_is_passed_over_in_silence(project, command):
    for name, text in FILES.items():
        project.write(name, text)
    status, output = project.run(*command, "claims", env={"PYTHONPATH": f"src{os.pathsep}."})
    results = project.results()
    assert status == 0 and not (project.root / "ran").exists(), output
    assert [claim["id"] for claim in results["claims"]] == ["layout", "twice", "varied"]
    assert [file["path"] for file in results["run"]["not_imported"]] == PASSED_OVER
    for text in (output, (project.out / "index.html").read_text("utf-8")):
        assert all(name in text for name in PASSED_OVER) and "not checked: twice." in text


def test_a_folder_without_claims_hides_no_helper(project):
    project.write("a_old/helpers.py", "def make(name): ...")
    project.write("b/helpers.py", "from lib import make")
    project.write("b/mine.py", "import importlib\nc = importlib.import_module('helpers').make('b')")
    project.write("lib.py", MAKE)
    status, output = project.invoke("list", "--suite", ".")
    assert status == 0 and [line.split()[0] for line in output.splitlines()] == ["b", "steps"]


def test_a_file_of_claims_that_fails_stops_the_run(project):
    project.write("lib.py", MAKE)
    project.write("mine.py", "from lib import make\nimport absent\nc = make('a')")
    status, output = project.invoke("list", "--suite", ".")
    assert status == 2 and "mine.py, line 2: ModuleNotFoundError" in output


def test_two_papers_do_not_share_a_title(project):
    for title in "AB":
        project.write(f"{title}.py", f"from boundcheck import Paper\np = Paper(title='{title}')")
    assert project.invoke("verify", "--suite", ".", "-j", 1)[0] == 0
    results = project.results()
    assert results["paper"] is None and "'A', 'B'" in results["run"]["warnings"][0]


def test_a_second_installed_suite_is_kept_apart(project, monkeypatch):
    folder = project.write("second/__init__.py", "").parent
    shutil.copy(project.root / "steps.py", folder)
    entries = [EntryPoint(name, name, "boundcheck.suites") for name in ("claims", "second")]
    monkeypatch.syspath_prepend(project.root)
    monkeypatch.setattr(suite, "entry_points", lambda group: entries)
    for name in ("built_in_folders", "_built_in_files"):
        monkeypatch.setattr(suite, name, getattr(suite, name).__wrapped__)
    loaded = suite.load()
    assert "steps" not in [claim.id for claim in loaded.claims] and loaded.paper
    assert [file.path for file in loaded.passed_over] == [folder] and not loaded.warnings


def test_a_copy_of_the_built_in_suite_is_found_by_its_text(checkout, tmp_path):
    """As when pytest runs a checkout's claims with boundcheck installed from a wheel."""
    copy, reader = shutil.copytree(checkout / "claims", tmp_path / "claims"), Reader(Imports())
    own = [
        file
        for file in suite._built_in_files()
        if hasattr(importing._import(file), "__claims_made__")
    ]
    files = [copy / file.relative_to(checkout / "claims") for file in own]
    assert len(files) > 20 and not any(reader.script(file, copy) for file in files)
    assert all(map(Imports().lead_to_boundcheck, files))


@pytest.mark.posix
def test_what_cannot_be_entered_is_named(project, monkeypatch):
    secrets = [project.write("private/suite.py", "").parent, project.write("secret.py", "")]
    (project.root / "dangling.py").symlink_to("nowhere")
    (project.root / "linked").symlink_to(project.root)
    # root reads all
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path) not in secrets)
    named = [found.path.name for found in discovery.walk(project.root) if isinstance(found, tuple)]
    assert named == ["dangling.py", "linked", "private", "secret.py"]
    assert discovery.python_files(project.root) == [project.root / "steps.py"]
