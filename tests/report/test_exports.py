"""The Markdown table, JUnit and CSV."""

import csv
import io
import json
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from msgspec.structs import replace

from boundcheck import report
from boundcheck.report.markdown import verdict_table
from boundcheck.results import Ray, Results, Run, Witness, encode, read


def rows(results, name):
    return list(
        csv.DictReader(io.StringIO(report.files(results)[name].decode("utf-8-sig"), newline=""))
    )


def test_stored_results_render_to_the_same_bytes(results, tmp_path):
    (tmp_path / "a.json").write_bytes(encode(results))
    stored = read(tmp_path / "a.json", Results)
    assert report.files(stored) == report.files(results)
    assert report.files(stored)["verdicts.md"].decode() == verdict_table(results)


def test_claims_drawn_beforehand_give_the_same_bytes_and_only_stale_ones_are_drawn_again(
    results, make, monkeypatch
):
    expected = report.files(results)
    drawn = pickle.loads(pickle.dumps({c.id: report.draw(c) for c in results.claims[1:]}))
    drawn["cell"] = report.draw(make.claim("cell"))
    again, draw = [], report.draw
    monkeypatch.setattr(report, "draw", lambda claim: again.append(claim.id) or draw(claim))
    assert report.files(results, drawn) == expected
    assert again == ["thm1", "cell"]


def test_rendering_loads_no_simulator_and_writes_nothing(results, tmp_path):
    (tmp_path / "a.json").write_bytes(encode(results))
    code = (
        "import sys, pathlib; from boundcheck import report, results;"
        "report.files(results.read(pathlib.Path('a.json'), results.Results)); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    assert not {"claims", "simulators", "numba", "sympy"} & set(loaded)
    assert [path.name for path in tmp_path.iterdir()] == ["a.json"]


def test_table_has_counts_findings_and_a_row_a_claim(results):
    table = verdict_table(results)
    assert "| Stated in the paper | 5 | 2 | 1 | 1 | 1 | 1 |" in table
    assert "| Added by us | 3 | 2 | 0 | 1 | 0 | 0 |" in table
    assert "at k = 1 the formula gives 0, the value is 1." in table
    assert "Correction, `lemma2.corrected` (holds)" in table
    assert "`thm1`, which still holds" in table
    assert "| Θ(n) | `cell.sharp`: Θ(n), holds |" in table
    assert "| `thm1` | Statement of thm1. | ✓ holds | tight | grid |" in table
    assert "| `thm1.strictly` (ours) | Statement of thm1.strictly. | **✗ refuted** |  |" in table


def test_table_is_the_same_for_another_seed_profile_and_machine(results):
    def remeasured(claim):
        other = Witness(params={"n": 9}, claimed="5", actual="6")
        return replace(
            claim,
            summary="Other digits.",
            remedy="Other advice.",
            alpha=0.5,
            resolution="A finer one.",
            worst=other,
            tried=claim.tried and 99_999,
            counterexample=other if claim.tried else claim.counterexample,
            rays=[replace(ray, points=[], exponent=None, constant=3.0) for ray in claim.rays],
        )

    nightly = replace(
        results,
        run=Run(profile="nightly", seed=8),
        claims=list(map(remeasured, results.claims)),
        changes=None,
        calibration=None,
    )
    assert verdict_table(nightly) == verdict_table(results)


def test_table_leaves_out_a_sampled_counterexample(make):
    case = Witness(params={"n": 9}, claimed="5", actual="between 6.1 and 6.7")
    claim = make.claim(verdict="refuted", evidence="statistical", counterexample=case)
    assert "6.1" not in verdict_table(make.results(claim))


def test_table_leaves_out_a_form_fitted_to_samples(make):
    ray = make.ray(sharper=make.form("theta", "sqrt(n)"))
    claim = make.claim(tightness="loose", evidence="statistical", rays=[ray])
    assert "sqrt" not in verdict_table(make.results(claim))
    assert "sqrt" in verdict_table(make.results(replace(claim, evidence="numerical")))


@pytest.mark.parametrize(
    ("verdict", "expected", "outcome"),
    [
        ("holds", "holds", None),
        ("refuted", "refuted", "skipped"),
        ("refuted", "holds", "failure"),
        ("holds", "refuted", "failure"),
        ("inconclusive", "holds", "failure"),
        ("inconclusive", "refuted", "failure"),
        ("error", "holds", "error"),
        ("error", "refuted", "error"),
    ],
)
def test_junit_outcome(make, verdict, expected, outcome):
    files = report.files(make.results(make.claim(verdict=verdict, expected=expected)))
    case = ElementTree.fromstring(files["junit.xml"]).find("testsuite/testcase")
    assert [child.tag for child in case] == ([outcome] if outcome else [])
    for child in case:
        assert "Summary of a." in child.get("message")
        assert "boundcheck verify a --profile quick --seed 7" in child.text


def test_junit_passes_an_open_claim_and_says_that_it_is_open(make):
    claims = [make.claim(v, verdict=v, expected="not-refuted") for v in ("inconclusive", "refuted")]
    root = ElementTree.fromstring(report.files(make.results(*claims))["junit.xml"])
    (said,), (failure,) = root.iter("testcase")
    assert (said.tag, failure.tag) == ("system-out", "failure")
    assert said.text.startswith("inconclusive, expected not-refuted")


def test_junit_totals(results):
    suite = ElementTree.fromstring(report.files(results)["junit.xml"]).find("testsuite")
    totals = [suite.get(name) for name in ("tests", "failures", "errors", "skipped")]
    assert totals == ["8", "1", "1", "2"]
    assert suite.find("testcase").get("time") == "1.500"


def test_data_has_every_point_and_verdicts_every_claim(results):
    points = [(c.id, r.name, p.size) for c in results.claims for r in c.rays for p in r.points]
    data = rows(results, "data.csv")
    assert [(row["claim"], row["ray"], float(row["size"])) for row in data] == points
    assert json.loads(data[0]["params"]) == {"n": 16}
    verdicts = [(row["claim"], row["verdict"]) for row in rows(results, "verdicts.csv")]
    assert verdicts == [(claim.id, claim.verdict) for claim in results.claims]


def test_csv_starts_with_a_byte_order_mark(results):
    files = report.files(results)
    assert files["data.csv"].startswith(b"\xef\xbb\xbfclaim,")
    assert files["verdicts.csv"].startswith(b"\xef\xbb\xbfclaim,")


def test_data_keeps_digits_signs_and_infinities(make):
    points = [
        make.point(1, 1 / 3, form=-2.5),
        make.point(2, 1e-300),
        make.point(3, infinite=True, simulated=make.estimate(stuck=4)),
        make.point(4, simulated=make.estimate(censored=1, low=9.0)),
    ]
    data = rows(make.results(make.claim(rays=[Ray(name="", points=points)])), "data.csv")
    assert [row["exact"] for row in data] == [repr(1 / 3), "1e-300", "inf", ""]
    assert [row["mean"] for row in data] == ["", "", "inf", ""]
    assert data[0]["form"] == "-2.5"
