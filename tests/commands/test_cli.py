import json
import shutil
import subprocess
import sys

import pytest

CLAIM = 'Claim(id="one", statement="One.", exact=lambda n: n, grid=[{"n": 1}], form=Equals("n"))'
IMPORT = "from boundcheck import Claim, Equals\n"


def refusal(project, *arguments):
    status, output = project.invoke(*arguments)
    assert status == 2, output
    return output


def test_help_imports_nothing_slow(project):
    status, output = project.run("boundcheck", "--help", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in output.splitlines()}
    assert status == 0 and "click" in imported
    assert not imported & {"numpy", "scipy", "sympy", "numba", "joblib", "networkx", "pytest"}


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('Equals("n")', 'Equals("n*lgo(n)")', "Did you mean log?"),
        ('Equals("n")', 'Equals("n log n")', "write every * and bracket"),
        ('Equals("n")', 'Equals("k*n")', "line 2: claim one: the form needs k"),
        ("lambda n", "lambda n, k", "exact needs k, which the grid point {'n': 1} lacks"),
        (CLAIM, f"{CLAIM}, {CLAIM}", "two claims have the id 'one'; rename one"),
        (CLAIM, "1", "has no Claim at module level"),
        (CLAIM, "(", "SyntaxError"),
        (CLAIM, "1 / 0", "mine.py, line 2: ZeroDivisionError"),
        (CLAIM, "__import__('sys').exit(0)", "SystemExit"),
    ],
)
def test_a_mistake_in_a_suite_is_named(project, right, wrong, message):
    project.write("mine.py", f"{IMPORT}one = {CLAIM.replace(right, wrong)}")
    assert message in refusal(project, "verify", "--suite", "mine.py")
    assert not project.out.exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["stesp"], "no claim matches 'stesp'. Did you mean steps?"),
        (["--suite", "nowhere"], "nowhere does not exist"),
        (["--seed", "-1"], "a seed is a whole number"),
        (["--time-limit", "nan"], "a time limit is a number of seconds"),
        (["--time-limit", "0"], "a time limit is a number of seconds"),
        (["--max-runs", "1e3"], "the most runs at a point is a whole number"),
        (["--jobs", "0"], "--jobs"),
        (["--out", "steps.py/out"], "cannot write to steps.py"),
        (["--baseline", "old.json"], "cannot read old.json"),
    ],
)
def test_bad_usage_is_named(project, arguments, message):
    assert message in refusal(project, "verify", "--suite", "steps.py", *arguments)


def test_list_and_show(project):
    status, output = project.invoke("list", "--suite", ".")
    assert status == 0 and output.startswith("steps  A uniform number of steps")
    status, output = project.invoke("show", "steps", "--suite", "steps.py")
    assert status == 0 and "Bound: mean ≤ n\nChecked by: Monte Carlo" in output
    assert "8 points, n from 1 to 8" in output
    assert project.calls() == []


def test_a_narrow_grid_is_named_before_the_run_and_max_runs_is_kept(project):
    project.write(
        "mine.py", IMPORT.replace("Equals", "Theta") + "c = " + CLAIM.replace("Equals", "Theta")
    )
    warning = "Warning: one: the grid is too narrow"
    assert warning in project.invoke("show", "one", "--suite", "mine.py")[1]
    output = project.invoke("verify", "--suite", "mine.py", "--max-runs", 300, "-j", 1)[1]
    assert output.startswith(warning) and project.results()["run"]["max_runs"] == 300


def test_a_grid_that_fails_at_night(project):
    grid = 'lambda profile: {"quick": [{"n": 1}]}[profile]'
    project.write("mine.py", IMPORT + "one = " + CLAIM.replace('[{"n": 1}]', grid))
    options = ("one", "--suite", "mine.py", "--profile", "nightly")
    assert "the nightly grid failed: KeyError" in refusal(project, "show", *options)
    assert project.invoke("verify", *options)[0] == 1
    assert project.results()["claims"][0]["verdict"] == "error"


def test_only_files_that_may_declare_claims_are_run(project):
    project.write("setup.py", "raise SystemExit('requires boundcheck')")
    project.write("env/pyvenv.cfg", "")
    project.write("env/copy.py", (project.root / "steps.py").read_text())
    assert project.invoke("list", "--suite", ".")[0] == 0


def test_a_baseline_lists_what_changed(project):
    def suite(**forms):
        claims = [CLAIM.replace("one", k).replace('("n")', f'("{v}")') for k, v in forms.items()]
        project.write("mine.py", f"{IMPORT}claims = [{', '.join(claims)}]")

    verify = ("verify", "--suite", "mine.py", "--jobs", 1)
    suite(same="n", turns="n", leaves="n", skipped="n")
    assert project.invoke(*verify, "--out", "old")[0] == 0
    suite(same="n", turns="n + 1", comes="n", skipped="n")
    status, output = project.invoke(
        *verify, "same", "t*", "comes", "--baseline", "old/results.json"
    )

    assert status == 1
    changes = [(c["id"], c["kind"], c["before"], c["after"]) for c in project.results()["changes"]]
    assert [change for change in changes if change[1] != "bound"] == [
        ("comes", "verdict", None, "holds"),
        ("turns", "verdict", "holds", "refuted"),
        ("leaves", "verdict", "holds", None),
    ]
    assert "turns: holds → refuted" in output and "leaves: holds → gone" in output
    assert "leaves" in (project.out / "index.html").read_text("utf-8")
    _, output = project.invoke("report", "old/results.json", "--baseline", "old/results.json")
    assert "none" in output and "→" not in output


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_report_renders_the_same_files_from_results_alone(project, unbroken, encoding):
    stored = (unbroken.out / "results.json").read_text("utf-8")
    (project.root / "kept.json").write_text(stored, encoding, newline="\r\n")
    assert project.invoke("report", "kept.json", "--out", project.out)[0] == 0
    again, first = ({f.name: data for f, data in p.report().items()} for p in (project, unbroken))
    assert again == first


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "is truncated"),
        (lambda text: "", "is truncated"),
        (lambda text: json.dumps(json.loads(text) | {"format": 99}), "upgrade boundcheck"),
        (lambda text: "[]", "was not written by boundcheck"),
        (lambda text: text.replace('"holds"', '"true"'), "does not hold results"),
    ],
)
def test_unreadable_results_are_explained(project, unbroken, damage, message):
    project.write("bad.json", damage((unbroken.out / "results.json").read_text("utf-8")))
    assert message in refusal(project, "report", "bad.json")
    assert message in refusal(project, "verify", "--suite", "steps.py", "--baseline", "bad.json")


def test_the_check_of_the_verdict_table(project, unbroken, checkout):
    script = shutil.copy(checkout / "reports/check.py", project.root)

    def check(folder):
        done = subprocess.run([sys.executable, script, folder], capture_output=True)
        return done.returncode, (done.stdout + done.stderr).decode()

    table = (unbroken.out / "verdicts.md").read_text("utf-8")
    assert "stale" in check(unbroken.out)[1]
    project.write("README.md", table)
    assert check(unbroken.out) == (0, "")
    project.write("README.md", table.replace("holds", "refuted"))
    status, output = check(unbroken.out)
    assert status == 1 and "stale" in output and "refuted" in output
    status, output = check(project.root / "nowhere")
    assert status == 2 and "run `boundcheck verify" in output


VARIED = """
from boundcheck import AtMost, Claim, Search

def claim(name, **fields):
    return Claim(id=name, statement="", exact=lambda n, lam: lam * n, form=AtMost("5*n"), **fields)

grid = claim("grid", grid=[{"n": 2, "lam": 2}])
search = claim("search", search=Search(cases=lambda _: ({"n": n, "lam": 2} for n in range(1, 9))))
"""


def test_workers_and_resuming_see_changed_parameters(project):
    project.write("mine.py", VARIED)
    verify = ("verify", "--suite", "mine.py", "-j", 1, "--resume")
    assert project.invoke(*verify)[0] == 0
    for reused in (0, 3):
        status, output = project.invoke(*verify, "--sizes", "4..8", "--set", "lam=7")
        assert status == 1 and f"Reused {reused} finished" in output
    assert "2 checked with sizes 4..8, lam=7: 0 hold" in output
    results = project.results()
    assert [c["counterexample"]["params"] for c in results["claims"]] == [{"n": 4, "lam": 7}] * 2
    assert [results["run"][key] for key in ("sizes", "overrides")] == ["4..8", ["lam=7"]]
    assert results["run"]["selection"] == []

    assert "no parameter mu" in refusal(project, *verify, "--set", "mu=1")
    assert "n from 3 to 9" in project.invoke("show", "grid", *verify[1:3], "--sizes", "3..9")[1]
    assert "Reused 1 finished" in project.invoke(*verify, "g*")[1]
    assert project.results()["run"]["selection"] == ["g*"]


def test_escape_characters_never_reach_the_terminal(project):
    project.write(
        "mine.py",
        r"""
        from boundcheck import AtMost, Claim
        E = "\x1b]0;x\x07\x9b2J\rx"
        def fails(n): raise ValueError(E)
        def claim(name, exact):
            return Claim(id=name, statement=E, note=E, source=E, quantity=E, widens=E, exact=exact,
                         grid={E: [{"n": 1, "p": E}]}, form=AtMost("n"))
        claims = [claim("false", lambda n: 2), claim("fails", fails)]
        """,
    )
    project.write("broken.py", r"raise ValueError('\x1b]0;x\x07')")
    commands = [("list",), ("show", "false"), ("verify", "-j", 1)]
    outputs = [project.invoke(*command, "--suite", "mine.py")[1] for command in commands]
    outputs += [project.invoke("list", "--suite", "broken.py")[1]]
    outputs += [project.run("pytest", "mine.py")[1]]
    for output in outputs:
        assert "]0;x" in output and set(output).isdisjoint("\x1b\x07\x9b\r")
    assert all("line 4, in fails" in outputs[index] for index in (2, 4))
