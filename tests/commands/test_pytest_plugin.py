"""pytest in a user's own project."""

import re
import shlex
from xml.etree import ElementTree

import pytest

# The folder and a helper have the names of packages that boundcheck installs.
FILES = {
    "simulators.py": """
        import os

        def toss(n, rng):
            pools = ["OMP", "OPENBLAS", "MKL", "NUMBA"]
            assert {os.environ[f"{pool}_NUM_THREADS"] for pool in pools} == {"1"}
            return rng.binomial(n, 0.5)
        """,
    "claims/__init__.py": "",
    "claims/common.py": """
        import boundcheck
        from simulators import toss

        def heads(id, form, **more):
            grid = [{"n": 40}, {"n": 80}]
            fields = dict(statement="Heads.", simulator=toss, variance=lambda n: n / 4) | more
            return boundcheck.Claim(id=id, form=form, grid=grid, **fields)
        """,
    "claims/coins.py": """
        from boundcheck import AtMost
        from .common import heads

        true = heads("coins.true", AtMost("n"))
        false = heads("coins.false", AtMost("n/4"))
        known = heads("coins.known", AtMost("n/4"), expected="refuted")
        mended = heads("coins.mended", AtMost("n"), expected="refuted")
        broken = heads("coins.broken", AtMost("n"), expected="refuted", simulator=lambda rng: 1 / 0)
        """,
    "front.py": """
        from boundcheck import Cell, Paper, Row, Table

        paper = Paper(title="Coins", sections={"tested": "First", "coins": "Second"})
        table = Table(title="Bounds", columns=["A"], rows=[Row("B", [Cell("n", ["coins.true"])])])
        """,
    "test_mixed.py": """
        from boundcheck import AtLeast
        from claims.coins import true
        from claims.common import heads

        tested = heads("tested", AtLeast("n/4"))

        def test_ordinary():
            pass
        """,
}
ONE = """
    from boundcheck import Claim, Equals
    from sibling import value

    one = Claim(id="one", statement="", exact=value, grid=[{"n": 1}], form=Equals("n"))
    two = Claim(id="two", statement="", exact=value, grid=[{"n": 1}], form=Equals("n + 1"))
    """


@pytest.fixture
def empty(project):
    (project.root / "steps.py").unlink()
    return project


def test_xdist_and_the_command_line_agree(empty):
    for name, text in FILES.items():
        empty.write(name, text)
    status, output = empty.run("pytest", "-n", 2, "--boundcheck-seed=7", "--junitxml=tests.xml")

    cases = ElementTree.parse(empty.root / "tests.xml").iter("testcase")
    assert {case.get("name"): [part.tag for part in case] for case in cases} == {
        "coins.true": [],
        "tested": [],
        "test_ordinary": [],
        "coins.known": ["skipped"],
        "coins.false": ["failure"],
        "coins.mended": ["failure"],
        "coins.broken": ["failure"],
    }, output
    assert status == 1 and "1 xfailed" in output
    assert "The expected verdict is refuted.\ncoins.mended" in output
    assert re.search(r"n = 40: bound 10, simulated [\d.]+ \[[\d.]+, [\d.]+\] in 200 runs", output)
    results = empty.results()
    assert results["paper"]["title"] == "Coins" and results["tables"][0]["title"] == "Bounds"
    assert results["claims"][0]["id"] == "tested"
    assert {"index.html", "junit.xml"} <= {file.name for file in empty.report()}

    for jobs in (1, 2):
        options = ("--suite", results["run"]["suite"], "--seed", 7, "--jobs", jobs, "--out", jobs)
        assert empty.run("boundcheck", "verify", *options)[0] == 1
        assert empty.results(str(jobs)) | {"run": None} == results | {"run": None}

    command = shlex.split(re.findall(r"Repeat it with: (.* coins\.false .*)", output)[0])
    assert empty.run(*command)[0] == 1
    repeated = empty.results(command[command.index("--out") + 1])
    assert repeated["claims"] == [c for c in results["claims"] if c["id"] == "coins.false"]


@pytest.mark.parametrize("file", ["claims.py", "claims/mine.py"])
def test_a_suite_called_claims_is_not_the_built_in_one(empty, file):
    suite = empty.write(file, ONE)
    suite.with_name("sibling.py").write_text("def value(n): return n")
    status, output = empty.run("pytest", "-k", "one", "--boundcheck-out=mine")

    assert status == 0 and "1 passed, 1 deselected" in output
    results = empty.results("mine")
    assert [claim["id"] for claim in results["claims"]] == ["one"]
    assert results["run"]["suite"] == file


def test_a_mistake_is_named_and_leaves_the_report_alone(project):
    project.write("typo.py", "from boundcheck import *\nc = Claim(form=Theta('n*lgo(n)'))")
    project.write("twin.py", (project.root / "steps.py").read_text())
    status, output = project.run("pytest", "--continue-on-collection-errors")

    assert status == 1 and "1 passed, 2 errors" in output
    assert (
        "typo.py, line 2: the formula 'n*lgo(n)' calls lgo" in output and "formula.py" not in output
    )
    assert "two claims have the id 'steps'" in output
    assert "The report was not written" in output and not project.report()


def test_a_bad_option_is_named(project):
    status, output = project.run("pytest", "--boundcheck-time-limit=0")
    assert status == pytest.ExitCode.USAGE_ERROR and "a time limit is a number of seconds" in output


DERIVED = """
from boundcheck import AtMost, Claim
from boundcheck.declaring.derivation import Derivation
import steps

def claim(name, **fields):
    return Claim(id=name, statement="", grid=[{"n": 2}], form=AtMost("n"), **fields)

level = claim("level", simulator=lambda n, rng: rng.exponential(n), runs=50, expected="not-refuted")
false = claim("false", exact=lambda n: 3, expected="not-refuted")
derived = [
    claim(f"derived{i}", exact=lambda n: n, derivation=Derivation(total=steps.claim)) for i in (1, 2)
]
"""


def test_an_open_verdict_may_pass_and_a_shared_premise_is_measured_once(project):
    project.write("mine.py", DERIVED)
    status, output = project.run("pytest", "mine.py", "-k", "not false")
    assert status == 0 and "1 inconclusive" in output, output
    results = project.results()
    assert results["run"]["selection"] == ["derived1", "derived2", "level"]
    assert results["claims"][1]["rests_on"][0]["id"] == "steps" and len(project.calls()) == 8
    verify = ("verify", "--suite", "mine.py", "-j", 1)
    assert [project.invoke(*verify, name)[0] for name in ("level", "false")] == [0, 1]


@pytest.mark.parametrize("workers", [0, 1])
def test_a_users_file_in_the_output_folder_is_named_before_any_job(project, workers):
    mine = project.write("data.csv", "n,steps")
    status, output = project.run("pytest", "-n", workers, "--boundcheck-out=.")
    assert status == pytest.ExitCode.USAGE_ERROR and "data.csv would be replaced" in output
    assert mine.read_text() == "n,steps" and project.calls() == []


@pytest.mark.parametrize(
    ("options", "selection"),
    [
        (["--ignore=tools", "--ignore=test_other.py"], []),
        (["--lf"], ["two"]),
        (["--dist=each", "--tx=2*popen", "--ignore=steps.py"], ["one", "two"]),
    ],
    ids=str,
)
def test_a_part_of_the_suite_is_called_a_selection(project, options, selection):
    project.write("mine.py", ONE)
    project.write("sibling.py", "def value(n): return n")
    project.write("tools/release.py", "import os")
    project.write("test_other.py", "import boundcheck\ndef test_it(): ...")
    project.write(".pytest_cache/v/cache/lastfailed", '{"mine.py::two": true}')
    output = project.run("pytest", *options)[1]
    results = project.results()
    assert results["run"]["selection"] == selection, output
    assert [claim["id"] for claim in results["claims"]] == (selection or ["one", "steps", "two"])


MARKED = """
    import pytest

    def test_skipped(): ...
    test_skipped.pytestmark = pytest.mark.skip
    """


def test_a_project_without_claims_does_not_notice_the_plugin(empty):
    empty.write("library.py", "# Not for boundcheck.\nopen('ran', 'w')")
    empty.write("test_marked.py", MARKED)
    empty.write(
        "test_loaded.py",
        """
        import sys

        def test_it():
            ours = [name for name in sys.modules if name.startswith("boundcheck")]
            assert len(ours) < 10 and not {"numpy", "msgspec", "boundcheck.public"} & {*sys.modules}
        """,
    )
    status, output = empty.run("pytest", "-q", "-W", "error")
    assert status == 0 and "1 passed, 1 skipped" in output and "boundcheck" not in output, output
    assert not (empty.root / "ran").exists() and not empty.out.exists()


def test_tests_beside_claims_are_left_alone(project):
    project.write("test_marked.py", MARKED)
    lazy = "import boundcheck as bc\ncs = (bc.Claim(id=i, statement='', exact=lambda n: n, "
    project.write("a_test.py", lazy + "grid=[{'n': 1}], form=bc.AtMost('n')) for i in 'ab')")
    status, output = project.run("pytest", "-m", "not claim")
    assert status == 0 and "1 skipped, 3 deselected" in output


def test_nights_add_up_and_a_change_fails_the_run(project):
    night = ("pytest", "--boundcheck-history=nights", "--boundcheck-fail-on-change")
    status, output = project.run(*night, "-n", 1)
    assert status == 0 and project.results()["run"]["seed"] == 0, output

    suite = project.root / "steps.py"
    suite.write_text(suite.read_text().replace('AtMost("n")', 'AtMost("10*n")'))
    status, output = project.run(*night)
    results = project.results()
    assert status == 1 and "1 passed" in output and results["run"]["seed"] == 1, output
    assert [change["id"] for change in results["changes"]] == ["steps"]
    assert results["claims"][0]["rays"][0]["points"][0]["simulated"]["runs"] == 2 * 200


def test_a_foreign_history_is_refused_before_any_test(project):
    project.write("thesis/chapter.tex", "")
    status, output = project.run("pytest", "--boundcheck-history=thesis")
    assert status == pytest.ExitCode.USAGE_ERROR and "thesis is no history" in output
    assert project.calls() == []


def test_larger_sizes_are_added_on_request(empty):
    fields = "statement='', exact=lambda n: n, grid=[{'n': 1}, {'n': 2}], form=AtMost('100')"
    empty.write("mine.py", f"from boundcheck import *\nc = Claim(id='c', {fields})")
    status, output = empty.run("pytest", "--boundcheck-extend=60")
    assert status == 1 and empty.results()["claims"][0]["verdict"] == "refuted", output


def test_a_paper_that_is_only_test_data_is_not_the_suites(project):
    declared = "from boundcheck import Paper\npaper = Paper(title={!r})\n"
    project.write("front.py", declared.format("Real"))
    project.write("test_data.py", declared.format("Made up") + "def test_it(): assert paper")
    assert project.run("pytest")[0] == 0
    assert project.results()["paper"]["title"] == "Real"
