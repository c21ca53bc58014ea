"""The manual's code runs, and prints what the manual says."""

import dataclasses
import doctest
import re
import shlex

from boundcheck import Claim
from boundcheck.commands.cli import verify
from boundcheck.formulas.functions import FUNCTIONS


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def test_the_tutorial_at_the_prompt(checkout):
    page = str(checkout / "docs/tutorial.md")
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_the_tutorials_suite(project, checkout):
    code, output, statuses = "", "", []
    for language, text in blocks(checkout / "docs/tutorial.md"):
        if language == "python":
            project.write("coupons.py", code := code + text)
        elif text.startswith("boundcheck"):
            status, output = project.invoke(*shlex.split(text)[1:], "-j", 1)
            statuses.append(status)
        elif language == "text":
            pieces = [re.escape(" ".join(piece.split())) for piece in text.split("...")]
            assert re.search(".*".join(pieces), " ".join(output.split())), output
    assert statuses == [0, 1, 0]
    assert "n(1 + ln n)" in (project.out / "index.html").read_text("utf-8")


def test_the_examples_of_claims(project, checkout):
    project.write("all.py", "\n".join(text for _, text in blocks(checkout / "docs/claims.md")))
    status, output = project.invoke("verify", "--suite", "all.py", "--jobs", 1)
    assert status == 0, output

    results = project.results()
    claims = {claim["id"]: claim for claim in results["claims"]}
    assert list(claims) == [
        "wait.faster",
        "wait.first",
        "wait.large",
        "wait.late",
        "wait.mean",
        "wait.successes",
        "squares",
    ]
    assert claims["squares"]["counterexample"]["params"] == {"n": 3}
    for name, method in [("wait.first", "betting"), ("wait.successes", "Catoni")]:
        assert claims[name]["rays"][0]["points"][0]["simulated"]["method"] == method
    assert results["paper"]["title"] == "Waiting times" and len(results["tables"]) == 1


def test_every_field_function_and_option_is_described(checkout):
    claims, running = (
        (checkout / f"docs/{p}.md").read_text("utf-8") for p in ("claims", "running")
    )
    names = [*(field.name for field in dataclasses.fields(Claim)), *FUNCTIONS]
    assert [name for name in names if not re.search(rf"`{name}[`(]", claims)] == []
    options = [name for option in verify.params for name in option.opts if name.startswith("-")]
    assert [name for name in options if f"`{name}" not in running] == []
