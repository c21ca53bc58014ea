import re

import pytest
from msgspec.structs import replace

from boundcheck import report
from boundcheck.results import Ray


@pytest.fixture(scope="module")
def page(page_of, results):
    return page_of(results)


def test_headline_counts_the_papers_statements_apart_from_ours(page):
    tiles = [tile.text for tile in page["headline"].all("li")]
    assert tiles == [
        "5 statements checked", "2 ✓hold", "1 ≈of those loose", "1 ✗refuted", "1 ?inconclusive",
        "1 !in error",
    ]  # fmt: skip
    assert "3 claims of our own" in page["headline"].text
    assert "(2 hold, 1 refuted)" in page["headline"].text
    assert "Finite sizes never prove an asymptotic bound" in page["headline"].text


def test_lead_names_only_the_dependants_that_hold(page):
    assert (
        "1 statement is false as printed, and has a correction that holds. "
        "Theorem 1 relies on it and still holds. 1 bound holds but is not tight."
    ) in page["headline"].text


def test_lead_promises_no_correction_that_fails(make, page_of):
    wrong = make.claim("a", verdict="refuted")
    page = page_of(make.results(wrong, make.claim("b", ours=True, corrects="a", verdict="refuted")))
    assert "1 statement is false as stated." in page["headline"].text


def test_refuted_statement_shows_print_counterexample_correction_and_users(page):
    assert (
        "Printed Statement of lemma2. "
        "Smallest counterexample The form gives 0 and the actual value is 1, at k = 1. "
        "Correction Statement of lemma2.corrected. lemma2.corrected ✓holds "
        "Used by Theorem 1 still holds; thm10 is unsettled; Theorem 99 was not checked in this run."
    ) in page["findings"].text


def test_our_refuted_claim_is_not_shown_as_the_papers(page):
    theirs, ours = page["findings"].text.split("Our own readings")
    assert "thm1.strictly" not in theirs
    assert "thm1.strictly" in ours
    assert "not errors of the paper" in ours


def test_loose_bound_shows_its_sharper_form(page):
    _, row = page["findings"].all("tr")
    assert [cell.text for cell in row.all("td")[1:]] == ["O(n2)", "Θ(n)", "Θ(n) ✓holds"]


def test_table_cell_shows_and_links_its_worst_claim(page):
    tight, loose, absent = page["tables"].all("td")[1:]
    assert tight.text == "O(n³) ✓holds, tight n2.00 to n3.00"
    assert loose.text.startswith("O(n4/2) ≈holds, loose n1.00")
    assert loose.all("a")[0].attributes["href"] == "#claim-cell"
    assert "not in this run" in absent.text
    assert absent.attributes["colspan"] == "2"


def test_claim_shows_evidence_runs_numbers_and_command(page):
    text = page["claim-thm1"].text
    assert "10 points on 2 rays; 800 runs, none stuck; 5,000 runs compared" in text
    assert "boundcheck verify thm1 --profile quick --seed 7" in text
    assert "16 16 4,096 4,096 3,277 to 5,325 200" in text
    assert "sampling misleads it is at most 10⁻⁵" in page["claim-thm10"].text
    assert "What would settle it: More runs." in page["claim-thm10"].text


def test_stuck_and_censored_runs_are_counted(make, page_of):
    points = [
        make.point(4, simulated=make.estimate(stuck=3)),
        make.point(8, simulated=make.estimate(censored=5, low=70.0)),
    ]
    text = page_of(make.results(make.claim(rays=[Ray(name="", points=points)])))["claim-a"].text
    assert "400 runs, 3 stuck, 5 stopped at the budget" in text
    assert "≥ 70" in text


def test_changes_come_first(page, page_of, results):
    assert page.all("section")[0] is page["changes"]
    assert [item.text for item in page["changes"].all("li")] == [
        "thm10 changed: holds → inconclusive",
        "cell is new: holds, loose",
        "old is gone; it was: holds",
    ]
    assert "No verdict has changed" in page_of(replace(results, changes=[])).text
    assert "baseline" not in page_of(replace(results, changes=None)).text


def test_unexpected_verdicts_are_flagged(page):
    assert [link.text for link in page["surprises"].all("a")] == ["thm10", "broken"]


def test_failed_calibration_is_announced_at_the_top(page, page_of, results):
    assert "Coverage ✓passed" in page["calibration"].text
    assert "calibration" not in page["headline"].text
    failed = [replace(results.calibration.studies[0], passed=False)]
    worse = replace(results, calibration=replace(results.calibration, studies=failed))
    assert "Part of the calibration failed" in page_of(worse)["headline"].text


def test_claims_follow_the_papers_sections(page):
    assert [h.text for h in page["claims"].all("h3")] == ["Lemma 2", "Theorem 1", "Other claims"]
    order = [article.attributes["id"].removeprefix("claim-") for article in page.all("article")]
    assert order[:5] == ["lemma2", "lemma2.corrected", "thm1", "thm1.strictly", "thm10"]


def test_overview_draws_the_claims_that_were_run(page):
    assert [link.text for link in page["overview"].all("a")] == ["cubic", "linear"]


@pytest.mark.parametrize("kept", [slice(None), slice(0), *(slice(i, i + 1) for i in range(8))])
def test_any_part_of_a_run_has_no_dead_link_or_placeholder(page_of, results, kept):
    page = page_of(replace(results, claims=results.claims[kept]))
    anchors = [element.attributes["id"] for element in page.all() if "id" in element.attributes]
    assert len(anchors) == len(set(anchors))
    links = {link.attributes["href"] for link in page.all("a")} - {results.paper.url}
    assert links <= {f"#{anchor}" for anchor in anchors}
    assert not re.search(r"\b(None|nan|inf)\b", page.text)


def test_a_users_suite_speaks_of_no_paper(make, page_of):
    page = page_of(make.results(make.claim(verdict="refuted"), make.claim("b", ours=True)))
    assert not re.search("paper|print", page.text, re.IGNORECASE)


def test_page_refers_to_nothing_outside_itself(page, results):
    content = report.files(results)["index.html"].decode()
    assert re.findall(r"https?://[^\"]*", content) == [results.paper.url]
    assert not any("src" in element.attributes for element in page.all())
    assert "url(" not in content


def test_a_page_over_the_limit_leaves_its_numbers_to_the_exports(make, page_of, monkeypatch):
    results = make.results(make.claim(rays=[make.ray(lambda n, i=i: i * n) for i in range(1, 26)]))
    whole = report.files(results)
    monkeypatch.setattr("boundcheck.report.page.MOST_BYTES", len(whole["index.html"]))
    lighter = report.files(results)
    assert len(lighter.pop("index.html")) < len(whole.pop("index.html")) / 2
    assert lighter == whole
    assert "in data.csv, with plots of the other rays in figures/" in page_of(results).text
