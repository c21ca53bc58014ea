"""No command replaces or removes a file that boundcheck did not write."""

import shutil

import pytest

from boundcheck import report, results
from boundcheck.commands import output as writing
from boundcheck.commands import ownership
from boundcheck.errors import InputError

VERIFY = ("verify", "--suite", "steps.py", "-j", 1)
NAMES = [*ownership.REPORT, "figures/steps-value.svg"]


@pytest.fixture
def used(project, unbroken):
    """With a report in its output folder."""
    shutil.copytree(unbroken.out, project.out)
    return project


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def forget_digests(out):
    """As the releases before format 3 left it."""
    names = [line.split()[1] for line in (out / ".written").read_text().splitlines()]
    (out / ".written").write_text("\n".join(["index.html", "junit.xml", *names]))


def test_every_file_of_a_report_is_known_by_its_beginning(used):
    (used.out / ".written").unlink()
    names = {file.relative_to(used.out).as_posix() for file in used.report()}
    assert {name for name in names if "/" not in name} <= set(ownership.REPORT)
    assert all(map(ownership.Folder(used.out).owns, names))


@pytest.mark.parametrize("name", [*NAMES, "figures"])
def test_a_users_file_is_named_before_any_job(project, name):
    project.write(f"exp/{name}", "n,steps\n1,2\n")
    before = contents(project.root / "exp")
    status, output = project.invoke(*VERIFY, "--out", "exp")
    assert status == 2 and f"{name} would be replaced" in output
    assert contents(project.root / "exp") == before and project.calls() == []


def test_files_that_a_run_does_not_touch_do_not_block_it(project):
    stems = ["overview-of-my-thesis", "overview", "storyboard", "steps", "steps-value-old"]
    names = [f"figures/{stem}.svg" for stem in [*stems, "steps-counterexample"]]
    theirs = [project.write(project.out / name, "Mine.") for name in [*names, "proofs"]]
    assert project.invoke(*VERIFY)[0] == 0
    assert {file.read_text() for file in theirs} == {"Mine."}


def test_proofs_are_owned_as_figures_are(used, monkeypatch):
    stored = results.read(used.out / "results.json", results.Results)

    def write(*names):
        proofs = {f"proofs/{name}.smt2": b"; Written by boundcheck" for name in names}
        monkeypatch.setattr(report, "files", lambda *_: dict(proofs))
        writing.write_report(used.out, stored)

    used.write(used.out / "proofs/mine.smt2", "Mine.")
    write("a", "b")
    write("b")
    assert sorted(file.stem for file in used.out.glob("proofs/*")) == ["b", "mine"]
    with pytest.raises(InputError, match=r"mine\.smt2 would be replaced"):
        write("mine")


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("name", ["data.csv", "verdicts.md", "results.json", NAMES[-1]])
def test_a_file_put_over_one_of_ours_is_the_users(used, unbroken, name, released):
    if released:
        forget_digests(used.out)
    (used.out / name).write_text("# Verdicts\n\nMine.")
    for command in (VERIFY, ("report", unbroken.out / "results.json", "--out", used.out)):
        status, output = used.invoke(*command)
        assert status == 2 and f"{name.rpartition('/')[2]} would be replaced" in output
    assert (used.out / name).read_text().endswith("Mine.")


def test_a_file_that_the_user_has_edited_is_theirs(used):
    with (used.out / "verdicts.md").open("a") as table:
        table.write("My remarks.")
    assert "verdicts.md would be replaced" in used.invoke(*VERIFY)[1]


@pytest.mark.parametrize("released", [False, True])
def test_only_our_own_stale_files_are_removed(used, released):
    if released:
        forget_digests(used.out)
    names = ["figures/steps-value.svg", "figures/mine.svg", ".draft/paper.tex", ".lock"]
    theirs = [used.write(used.out / name, "Mine.") for name in names]
    theirs.append(used.write(used.out / f"checkpoints/{'0' * 16}.log", "Mine."))
    used.write("steps.py", (used.root / "steps.py").read_text().replace('"steps"', '"other"'))
    assert used.invoke(*VERIFY)[0] == 0
    assert {file.read_text() for file in theirs} == {"Mine."}
    assert list(used.out.glob("figures/steps-*")) == theirs[:1]


@pytest.mark.posix
def test_a_link_is_the_users(used):
    (used.out / "data.csv").unlink()
    (used.out / "data.csv").symlink_to("nowhere")
    assert "data.csv would be replaced" in used.invoke(*VERIFY)[1]


def test_fit_and_calibrate_refuse_too(project):
    table = "n,steps\n" + "".join(f"{2**i},{4**i}\n" for i in range(3, 12))
    files = [project.write(f"exp/{name}", table) for name in ("data.csv", "calibration.json")]
    for file, command in zip(files, [("fit", "exp/data.csv"), ("calibrate",)], strict=True):
        status, output = project.invoke(*command, "--out", "exp")
        assert status == 2 and f"{file.name} would be replaced" in output
        assert file.read_text() == table
