import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from boundcheck import results
from boundcheck.commands import output
from boundcheck.commands.cli import main

SIZES = 2 ** np.arange(3, 12)


def runs(power, count=100, sizes=SIZES, **columns):
    n = np.repeat(sizes, count)
    noise = np.tile(np.linspace(0.9, 1.1, count), len(sizes))
    return pd.DataFrame({"n": n, "evaluations": n**power * noise, **columns})


@pytest.fixture
def fit(tmp_path, monkeypatch):
    """Gives the outcome, and the results that would have been rendered."""
    monkeypatch.chdir(tmp_path)
    written = []
    monkeypatch.setattr(output, "write_report", lambda out, found: written.append(found))

    def run(table, *options):
        text = table if isinstance(table, str) else table.to_csv()
        outcome = CliRunner().invoke(main, ["fit", "-", *options], input=text)
        return outcome, written[-1] if written else None

    return run


def test_a_file_is_named_and_reported(tmp_path):
    runs(2).to_csv(source := tmp_path / "my runs.csv", sep=";", decimal=",")
    outcome = CliRunner().invoke(main, ["fit", str(source), "--out", str(tmp_path / "out")])
    assert outcome.exit_code == 0
    assert "The data single out Θ(n²), from n = 8 to 2,048." in outcome.stdout
    found = results.read(tmp_path / "out/results.json", results.Results)
    assert [(claim.form.formula, claim.verdict) for claim in found.claims] == [("n**2", "holds")]
    assert found.run.command("fit").startswith(f'boundcheck fit "{source}"')
    assert "single out" in (tmp_path / "out/index.html").read_text("utf-8")


def test_json_has_the_formula_and_the_counts(fit):
    outcome, _ = fit(runs(2), "--json", "--budget", "1e6")
    document = json.loads(outcome.stdout)
    expected = {"formula": "n**2", "rivals": [], "sizes": 9, "runs": 900, "censored": 173}
    assert {key: document[key] for key in expected} == expected


def test_without_a_name_there_are_rivals_advice_and_no_verdict(fit):
    table = pd.DataFrame([(n, n * n * k) for n in (10, 20, 30, 40) for k in (1, 4, 9)])
    outcome, found = fit(table.set_axis(["size", "time"], axis=1), "--json")
    document = json.loads(outcome.stdout)
    assert (outcome.exit_code, document["formula"]) == (0, None)
    assert {"n**2", "n**2*log(n)"} <= set(document["rivals"])
    assert found.claims[0].verdict == "inconclusive"
    assert "sizes up to n = " in found.claims[0].remedy


def test_each_ray_is_named_and_they_share_no_formula(fit):
    table = pd.concat([runs(1, algorithm="a\x1b[2J"), runs(2, algorithm="b")])
    document = json.loads(fit(table, "--json")[0].stdout)
    assert [ray["formula"] for ray in document["rays"]] == ["n", "n**2"]
    assert (document["formula"], document["rivals"], document["sizes"]) == (None, ["n", "n**2"], 9)
    outcome, found = fit(table)
    assert "algorithm = a\\x1b[2J: 900 runs at 9 sizes" in outcome.stdout
    assert [claim.id for claim in found.claims] == ["fit.1", "fit.2"]


def test_one_noise_free_row_for_each_size(fit):
    outcome, found = fit("k,moves\n" + "".join(f"{k},{2**k - 1}\n" for k in range(16)), "--json")
    assert json.loads(outcome.stdout)["formula"] == "2**k"
    assert found.claims[0].verdict == "holds"


@pytest.mark.parametrize(
    "rows", ["1,1\n2,4", "5,1\n5,2", "4,0\n8,0\n16,0\n32,0", "4,Inf\n8,Inf\n16,Inf\n32,Inf"]
)
def test_too_little_to_fit_is_said_and_is_no_error(fit, rows):
    outcome, found = fit(f"n,time\n{rows}\n")
    assert outcome.exit_code == 0
    assert "It takes 4 sizes" in outcome.stdout
    assert found.claims[0].verdict == "inconclusive"


def test_the_report_replaces_no_input(tmp_path):
    source = tmp_path / "data.csv"
    runs(2, count=1).to_csv(source)
    before, arguments = source.read_bytes(), ["fit", str(source), "--out", str(tmp_path)]
    assert CliRunner().invoke(main, arguments).exit_code == 2
    assert source.read_bytes() == before
    source.rename(tmp_path / "mine.csv")
    first = ["fit", str(tmp_path / "mine.csv"), "--out", str(tmp_path)]
    assert CliRunner().invoke(main, first).exit_code == 0
    assert "would replace its input" in CliRunner().invoke(main, arguments).stderr


def test_sizes_that_were_not_run_are_skipped_on_request(fit):
    text = runs(2, count=1).to_csv(index=False) + "4096,#N/A\n"
    assert "--skip-missing" in fit(text)[0].stderr
    outcome, found = fit(text, "--skip-missing", "--json")
    assert json.loads(outcome.stdout)["sizes"] == 9
    assert "--skip-missing" in found.run.arguments


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", [], "standard input: the input is empty"),
        ("n,time\n4,1\n8,x\n16,3\n", [], "line 3, column 'time': expected a number"),
        ("n,time,evals\n4,1,2\n", [], "'time' or 'evals'? Name it with --value"),
        ("n,time\n4,1\n", ["--size", "m"], "no column is called 'm'"),
        ("n,time\n4,1\n", ["--budget", "nan"], "the budget must be positive"),
    ],
)
def test_bad_input_exits_with_2(fit, text, options, message):
    outcome, found = fit(text, *options)
    assert (outcome.exit_code, found) == (2, None)
    assert message in outcome.stderr


def test_each_series_has_only_its_own_note_on_censoring(fit):
    table = pd.concat([runs(power, count=1, algorithm=f"a{power}") for power in (1, 2, 3)])
    outcome, found = fit(table, "--budget", "1e6")
    assert "Note: 6 runs censored" in outcome.stdout
    notes = [claim.note.partition(":")[0] for claim in found.claims]
    assert notes == ["", "1 run censored", "5 runs censored"]
    last = found.claims[2].rays[0].points[-1].simulated
    assert (last.mean, last.low) == (None, pytest.approx(0.9 * 2048**3))
