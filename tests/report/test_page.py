import re
from pathlib import Path

import pytest
from msgspec.structs import replace

from boundcheck import report
from boundcheck.declaring.paper import Cell, Frame, Paper, Row, Storyboard, Table
from boundcheck.results import Calibration, Ray, Results, Run, Trend, read
from boundcheck.results.judgement import RatioRange


@pytest.fixture(scope="module")
def page(page_of, results):
    return page_of(results)


def test_lead_promises_no_correction_that_fails(make, page_of):
    wrong = make.claim("a", verdict="refuted")
    page = page_of(make.results(wrong, make.claim("b", ours=True, corrects="a", verdict="refuted")))
    assert "1 statement is false as stated." in page["headline"].text


def test_refuted_statement_shows_print_counterexample_correction_and_users(page):
    assert (
        "Lemma 2, item 1 lemma2 ✗refuted Claim, in our words Statement of lemma2. "
        "Smallest counterexample The formula gives 0 and the actual value is 1, at k = 1. "
        "Correction Statement of lemma2.corrected. ✓holds "
        "Used by Theorem 1 still holds; thm10 is unsettled; Theorem 99 was not checked in this run."
    ) in page["findings"].text


def test_our_refuted_claim_is_not_shown_as_the_papers(page):
    theirs, ours = page["findings"].text.split("Our own readings")
    assert "thm1.strictly" not in theirs
    assert "thm1.strictly" in ours
    assert "not errors of the paper" in ours


def test_loose_bound_shows_its_sharper_form(page):
    _, row = page["findings"].all("table")[0].all("tr")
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
    assert "10 points in 2 series; 800 runs, none stuck; 5,000 runs compared" in text
    assert "boundcheck verify thm1 --profile quick --seed 7" in text
    assert "16 16 4,096 4,096 3,277 to 5,325 200" in text
    assert "intervals misses the true value is at most 10⁻⁵" in page["claim-thm10"].text
    assert "What would settle it: More runs." in page["claim-thm10"].text


def test_no_error_rate_is_given_for_approximate_intervals(make, page_of):
    points = [make.point(4, simulated=make.estimate(9.0, approximate=True))]
    claim = make.claim(evidence="statistical", rays=[Ray(name="", points=points)])
    text = page_of(make.results(claim))["claim-a"].text
    assert "no error rate can be given" in text
    assert "10⁻⁵" not in text


@pytest.mark.parametrize(
    ("fields", "shown"),
    [
        ({"constant": 0.9881}, None),
        (
            {"constant": 1.00004, "constant_low": 0.99871, "constant_high": 1.00131},
            "1.00004 ± 0.0014",
        ),
        ({"constant": 0.125, "constant_low": 0.125, "constant_high": 0.125}, "0.125 "),
        ({"limits": (1.625, 1.75)}, "no single limit: from 1.625 to 1.75"),
    ],
)
def test_a_constant_comes_with_its_error_bar_or_not_at_all(make, page_of, fields, shown):
    text = page_of(make.results(make.claim(rays=[make.ray(**fields)])))["claim-a"].text
    assert f"Leading constant {shown}" in text if shown else "Leading constant" not in text


@pytest.mark.parametrize(
    ("constant", "shown"), [(0.666666666667, "2/3"), (2.16404256133, "2.16404")]
)
def test_a_constant_from_a_closed_form_needs_no_error_bar(make, page_of, constant, shown):
    claim = make.claim(scope="closed-form", rays=[make.ray(constant=constant)])
    assert f"Leading constant {shown} Scope" in page_of(make.results(claim))["claim-a"].text


def test_rare_long_runs_get_neither_an_error_rate_nor_a_slope(make, page_of):
    points = [make.point(4, simulated=make.estimate(9.0, high=None, heavy_tail=True))]
    ray = replace(make.ray(), points=points)
    text = page_of(make.results(make.claim(evidence="statistical", rays=[ray])))["claim-a"].text
    assert "only a lower limit for the mean" in text
    assert not re.search("10⁻⁵|Measured growth", text)


@pytest.mark.parametrize(
    ("kind", "remainder", "demand"),
    [
        ("little-o", None, "value/bound must tend to 0"),
        ("exp-little-omega", None, "log₂(value)/exponent must grow without limit"),
        ("exp-small", None, "−log₂(value)/exponent must stay away from 0"),
        ("equals", "n", "(value − formula)/remainder must stay bounded"),
    ],
)
def test_a_claim_says_what_its_plot_must_show(make, page_of, kind, remainder, demand):
    claim = make.claim(form=replace(make.form(kind), remainder=remainder))
    assert f"so {demand}" in page_of(make.results(claim))["claim-a"].text


def test_powers_of_ten_are_typeset_except_in_an_error(make, page_of):
    words = "It heads for 1 ± 1.1e-06 at 1e+602, in run 3e-4b."
    page = page_of(
        make.results(
            make.claim("a", summary=words), make.claim("b", verdict="error", summary=words)
        )
    )
    assert "1 ± 1.1×10⁻⁶ at 10⁶⁰², in run 3e-4b." in page["claim-a"].text
    assert words in page["claim-b"].text


def test_a_hypothesis_left_out_is_not_counted_as_a_false_statement(make, page_of, page, results):
    wider = make.claim("thm1.any", verdict="refuted", widens="thm1", note="It needs equal sides.")
    more = replace(results, claims=[*results.claims, wider, replace(wider, id="thm1.other")])
    shown = page_of(more)
    assert shown["headline"].all("b")[0].text == page["headline"].all("b")[0].text
    assert "1 statement needs a hypothesis" in shown["headline"].text
    false, apart = shown["findings"].text.split("A hypothesis left out")
    assert "thm1.any" not in false
    assert "It needs equal sides. With the hypothesis: ✓holds, tight" in apart
    cell = shown["tables"].all("td")[1]
    assert cell.attributes["class"] == "holds"
    assert cell.all("a")[-1].attributes["href"] == "#claim-thm1.any"
    table = report.files(more)["verdicts.md"].decode()
    assert "| Read without a tacit hypothesis | 2 | 0 | 0 | 2 | 0 | 0 |" in table
    assert "## A hypothesis left out" in table


def test_a_wider_reading_can_be_run_alone(make, page_of):
    page = page_of(make.results(make.claim(verdict="refuted", widens="absent")))
    assert "The claim is refuted." in page["headline"].text
    assert "With the hypothesis" not in page.text


def test_scope_resolution_and_suggestion_are_shown(make, page_of):
    page = page_of(
        make.results(
            make.claim("a", resolution="Resolution: a factor (log n)^0.1."),
            make.claim("b", scope="closed-form"),
            make.claim("c", scope="proved"),
            make.claim("d", verdict="refuted", suggested=make.form("equals", "2*k")),
            make.claim("e", verdict="inconclusive"),
        )
    )
    assert "Resolution a factor (log n)0.1. Scope checked only" in page["claim-a"].text
    assert "Scope read from a formula" in page["claim-b"].text
    assert "Scope proved for all sizes" in page["claim-c"].text
    assert "Suggested formula =2k" in page["claim-d"].text
    assert "Suggested formula =2k" in page["findings"].text
    assert "Scope" not in page["claim-e"].text


def test_a_false_step_is_counted_apart_and_leaves_its_theorem_standing(make, page_of):
    results = make.results(
        make.claim("thm3"),
        make.claim("thm3.step", verdict="refuted", proof_step=True, used_by=["thm3"]),
        make.claim("thm3.step.corrected", ours=True, proof_step=True, corrects="thm3.step"),
        make.claim("thm3.strictly", ours=True, verdict="refuted"),
    )
    page = page_of(results)
    assert "The statement holds." in page["headline"].text
    assert "1 step inside a proof (1 refuted) and 2 claims of" in page["claims"].text
    assert "False statements" not in page.text
    table = report.files(results)["verdicts.md"].decode()
    assert "| Stated | 1 | 1 | 0 | 0 | 0 | 0 |\n| Steps inside proofs | 1 | 0 | 0 | 1 |" in table


def test_our_refuted_reading_never_speaks_for_a_theorem_that_was_not_run(make, page_of):
    lemma = make.claim("lemma", verdict="refuted", used_by=["thm1"])
    page = page_of(make.results(lemma, make.claim("thm1.strictly", ours=True, verdict="refuted")))
    assert "thm1 was not checked in this run" in page["findings"].text


def test_a_cell_shows_its_exact_formula(make, page_of, results):
    form = replace(make.form("equals", "n - 1"), text="= n − 1")
    exact = make.claim("cell.exact", form=form, ours=True, note="n is even.")
    more = replace(results, claims=[*results.claims, exact])
    shown = page_of(more)["tables"]
    assert "Path n is even. Tailored O(n4/2) =n−1 ✓holds" in shown.text
    assert [a.attributes["href"] for a in shown.all("a") if a.text == "exact formula"] == [
        "#claim-cell.exact"
    ]
    assert "Exact formula =n−1 ✓holds n is even." in page_of(more)["claim-cell"].text
    table = report.files(more)["verdicts.md"].decode()
    assert "| Path | Tailored | O(n^(4/2)) | = n − 1 | holds |" in table
    assert "n is even." in table


@pytest.mark.parametrize(
    ("heading", "target"),
    [("Table 2", "#table-2"), ("Table", "#table-1"), ("Table 3", "#section-a")],
)
def test_a_row_that_is_named_after_a_table_leads_to_it(make, page_of, heading, target):
    rows = [Row("Path", [Cell("O(n)", ["a"])])]
    tables = [Table(title=f"Table {n}: times", columns=["RLS"], rows=rows) for n in (21, 2)]
    paper = Paper(title="T", sections={"a": heading})
    page = page_of(make.results(make.claim(), paper=paper, tables=tables))
    assert [a.attributes["href"] for a in page["headline"].all("a") if a.text == heading] == [
        target
    ]
    assert page[target[1:]]


def test_added_sizes_and_pooled_nights_are_marked_everywhere(make, page_of, page):
    points = [make.point(n, simulated=make.estimate(9.0, nights=3), added=n > 4) for n in (2, 4, 8)]
    results = make.results(make.claim(rays=[Ray(name="", points=points)]))
    shown, files = page_of(results)["claim-a"], report.files(results)
    assert "3 points, 1 of them added by --extend; 600 runs pooled over 3 nights" in shown.text
    assert [row.all("td")[1].text for row in shown.all("tr")[1:]] == ["–", "–", "yes"]
    assert b"size added by --extend" in files["figures/a-ratio.svg"]
    assert [row[-7:] for row in files["data.csv"].split(b"\r\n")[2:4]] == [b"false,3", b",true,3"]
    assert "added by" not in page.text


def test_the_range_of_value_over_bound_is_given_for_each_series(make, page_of):
    found = RatioRange(low=0.1234, high=None, sizes=(16, 4096), confidence=0.999)
    results = make.results(make.claim(rays=[make.ray(ratio_range=found)], ratio_range=found))
    assert "0.1234 to ∞" in page_of(results)["claim-a"].all("table")[0].text
    assert report.files(results)["verdicts.csv"].endswith(b",0.1234,,0.999\r\n")


def test_a_papers_symbols_reach_its_formulas_plots_and_tables(make, page_of):
    symbols = {"n": "𝒩"}
    claim = make.claim(symbols=symbols)
    article = page_of(make.results(claim, paper=Paper(title="T", symbols=symbols)))["claim-a"]
    assert all("𝒩" in article.all(tag)[-1].text for tag in ("math", "figure", "table"))
    assert "𝒩" in report.fragment(claim)
    assert "𝒩" not in page_of(make.results(make.claim())).text


def test_a_users_claim_that_holds_on_a_grid_says_how_to_go_further(make, page_of):
    claims = [make.claim("a"), make.claim("b", scope="proved"), make.claim("c", verdict="refuted")]
    page = page_of(make.results(*claims, run=Run(profile="quick", seed=0, suite="mine.py")))
    for words in (page["claim-a"].text, report.fragment(claims[0])):
        assert "--extend" in words and "potential" in words
    assert page.text.count("To go further") == 1


def test_only_what_is_unexpected_starts_open(page):
    claims = [fold for fold in page.all("details") if "data-verdict" in fold.attributes]
    assert [fold.all("span")[0].text for fold in claims if "open" in fold.attributes] == [
        "thm10",
        "broken",
    ]
    assert claims[2].all("summary")[0].text == "thm1 Statement of thm1. ✓holds, tight sizes tried"


def test_storyboard_draws_each_frame_with_its_caption(page):
    frames = page["storyboards"].all("li")
    assert [frame.text for frame in frames] == ["A conflict.", "A flip.", "An edge."]
    # Three outlines, a disc for each filled vertex, and a ring round the one just flipped.
    assert [len(frame.all("circle")) for frame in frames] == [3, 5, 5]
    marked = [[g for g in f.all("g") if g.attributes["class"] == "alarm"] for f in frames]
    assert list(map(len, marked)) == [1, 0, 0]


def test_answers_beyond_the_paper_have_their_own_section_and_drawing(make, page_of, page):
    stuck = Frame("Stuck.", edges=[(0, 1), (1, 2)], marked=[(0, 1)], colours=[2, 2, 0, 1])
    board = Storyboard("Three", [(0, 0), (1, 0), (2, 0), (3, 1)], [stuck], beyond=True)
    paper = Paper(title="T", sections={"b": "More?"}, kinds={"b": "beyond"}, storyboards=[board])
    shown = page_of(make.results(make.claim("a"), make.claim("b", ours=True), paper=paper))
    assert "More? Statement of b. ✓holds sizes tried" in shown["beyond"].text
    groups = shown["beyond"].all("g")
    assert [g.attributes["class"] for g in groups if g.all("circle")] == ["c2", "c2", "c0", "c1"]
    assert [label.text for label in shown["beyond"].all("text")] == ["2", "2", "0", "1"]
    assert shown.text.count("Stuck.") == 1
    assert "Beyond the paper" not in page.text


def test_stuck_and_censored_runs_are_counted(make, page_of):
    points = [
        make.point(4, simulated=make.estimate(stuck=3)),
        make.point(8, simulated=make.estimate(censored=5, low=70.0)),
    ]
    text = page_of(make.results(make.claim(rays=[Ray(name="", points=points)])))["claim-a"].text
    assert "400 runs, 3 stuck, 5 censored" in text
    assert "≥ 70" in text


def test_changes_come_first(page, page_of, results):
    assert page.all("section")[0] is page["changes"]
    assert [item.text for item in page["changes"].all("li")] == [
        "thm10: holds → inconclusive",
        "cell: added → holds, loose",
        "old: holds → gone",
    ]
    assert "baseline: none" in page_of(replace(results, changes=[])).text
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
    assert [h.text for h in page["claims"].all("h3")] == [
        "Lemma 2",
        "Theorem 1: the island model",
        "Other claims",
    ]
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
    results = make.results(
        make.claim("a", verdict="refuted"),
        make.claim("b", verdict="refuted", ours=True),
        make.claim("c", verdict="refuted", proof_step=True),
        make.claim("d", verdict="refuted", widens="e"),
        make.claim("e", tightness="loose"),
        make.claim("e.exact", form=make.form("equals")),
        tables=[Table(title="Times", columns=["One"], rows=[Row("Row", [Cell("O(n)", ["e"])])])],
    )
    words = page_of(results).text + report.files(results)["verdicts.md"].decode()
    assert not re.search("paper|print|graph|colour", words, re.IGNORECASE)


def test_the_page_of_a_fit_has_one_plot_and_one_answer_for_each_series(make, page_of):
    def series(name, **fields):
        points = [
            make.point(n, simulated=make.estimate(n + 900.0), fitted=n + 900.0) for n in (4, 9)
        ]
        points.append(make.point(20, simulated=make.estimate(5e3), fitted=920.0, outlier=True))
        return make.claim(name, rays=[Ray(name=name, points=points)], **fields)

    run = Run(profile="quick", seed=7, arguments=["fit", "runs.csv", "--size", "n"])
    claims = [series("rls", fitted="n + 900"), series("ea", verdict="inconclusive")]
    page = page_of(make.results(*claims, run=run))
    assert page.all("h1")[0].text == "Growth of logged runs in runs.csv"
    (figure,) = page.all("figure")
    assert [key.text for key in figure.all("li")[:2]] == ["rlsΘ(n)", "eanot named"]
    assert "fitted curve" in figure.text
    assert "20 920 (outlier) 5,000" in page["claim-rls"].text
    assert "boundcheck fit runs.csv --size n --out" in page["run"].text
    assert not re.search("seed|profile|holds|inconclusive|[Cc]laim|[Bb]ound ", page.text)


@pytest.mark.parametrize(
    ("fields", "step"),
    [
        ({"verdict": "refuted"}, 'keep it with expected="refuted"'),
        ({"verdict": "inconclusive"}, 'expected="not-refuted"'),
        ({"expected": "refuted"}, 'remove expected="refuted"'),
        ({"verdict": "error", "traceback": "File <x>"}, "and repeat the claim. File <x>"),
    ],
)
def test_an_unexpected_verdict_says_what_to_do_next(make, page_of, fields, step):
    assert step in page_of(make.results(make.claim(**fields)))["claim-a"].text


@pytest.mark.parametrize("verdict", ["inconclusive", "error"])
def test_runs_that_miss_the_exact_values_are_to_be_mended(make, page_of, verdict):
    points = [make.point(4, 4.0, simulated=make.estimate(9.0))]
    page = page_of(make.results(make.claim(verdict=verdict, rays=[Ray(name="", points=points)])))
    assert "miss the exact values" in page["headline"].text
    assert "whether the simulator or the exact value is wrong" in page["claim-a"].text
    assert "not-refuted" not in page.text


def test_a_suites_own_word_is_explained_before_a_finding_uses_it(page):
    assert page["terms"].text == "off: Not on."
    assert page.text.index("Not on.") < page.text.index("Off by one.")
    assert "unused In no finding." in page["reading"].text


def test_an_expected_verdict_gets_no_advice(make, page_of):
    claims = [
        make.claim("a", verdict="refuted", expected="refuted"),
        make.claim("b", verdict="inconclusive", expected="not-refuted"),
    ]
    words = page_of(make.results(*claims)).text
    assert "expected: not refuted" in words
    assert not re.search("What to do next|not the expected", words)


def test_an_eventual_bound_says_from_where_it_holds(make, page_of):
    claim = make.claim(form=replace(make.form("at-most"), eventually=True), holds_from=32)
    words = page_of(make.results(claim))["claim-a"].text
    assert "for n large enough" in words
    assert "Holds from n = 32 on, at the sizes tried" in words


@pytest.mark.parametrize(
    ("kind", "direction", "slopes", "reason"),
    [
        (
            "theta",
            "flat",
            {"exact": 2.02, "bound": 2.0},
            "2.020 for the exact values and 2.000 for the bound. Scope",
        ),
        ("theta", "flat", {"bound": 2.5}, "falls at these sizes; lower-order terms explain that"),
        ("big-o", "shrinks", {"bound": 3.0}, "it shrinks, which the bound allows"),
        ("big-o", "grows", {"bound": 1.0}, "it grows, which the bound forbids"),
        ("tends", "unclear", {"bound": 2.5}, "leaves room for the lower-order terms"),
        ("at-most", "flat", {"bound": 3.0}, "the values move away from the bound"),
        (
            "at-least",
            "flat",
            {"bound": 3.0},
            "falls at these sizes, to 1; the claim is that it is ≥ 1",
        ),
        ("theta", "flat", {"exact": 2.2}, "may miss the exact slope in one series of 20"),
    ],
)
def test_slopes_are_compared_on_the_same_sizes_and_a_gap_is_explained(
    make, page_of, kind, direction, slopes, reason
):
    ray = make.ray(regression=make.regression(**slopes), trend=Trend(direction=direction))
    words = page_of(make.results(make.claim(form=make.form(kind), rays=[ray])))["claim-a"].text
    assert (
        "n = 16 to 256, the runs give a log–log slope of 2.000 (95% confidence interval 1.900"
        in words
    )
    assert reason in words


def test_the_pages_own_words_are_standard(page):
    assert not re.search(r"\b(forms?|rays?|record(s|ed)|Printed S)\b", page.text)


def test_a_fragment_brings_no_script_and_no_style_sheet(results):
    for claim in results.claims:
        fragment = report.fragment(claim)
        assert claim.summary in fragment
        assert ("<svg" in fragment) == bool(claim.rays)
        assert not re.search("<style|<script|href=| id=", fragment)


@pytest.mark.parametrize("release", ["65c4975", "0fbef8a"])
def test_the_files_of_a_release_render_whole(page_of, release):
    folder = Path(__file__).parents[1] / "released" / release
    calibration = read(folder / "calibration.json", Calibration)
    results = replace(read(folder / "results.json", Results), calibration=calibration)
    page = page_of(results)
    assert len(page.all("article")) == len(results.claims) > 0
    for claim in results.claims:
        assert bool(page[f"claim-{claim.id}"].all("figcaption")) >= bool(claim.rays)
    assert len(page["calibration"].all("h3")) == len(calibration.studies) > 0
    assert not re.search(r"\b(None|nan|inf)\b", page["claims"].text + page["reading"].text)


def test_page_refers_to_nothing_outside_itself(page, results):
    content = report.files(results)["index.html"].decode()
    assert re.findall(r"https?://[^\"]*", content) == [results.paper.url]
    assert not any("src" in element.attributes for element in page.all())
    assert "url(" not in content


@pytest.mark.parametrize("share", [1, 0.6, 0.45])
def test_a_page_over_the_limit_keeps_the_numbers_that_matter(make, page_of, monkeypatch, share):
    rays = [make.ray(lambda n, i=i: i * n, f"k = {i}") for i in range(1, 9)]
    claims = [make.claim(name, rays=rays) for name in ["thm", *"abcdefgh"]]
    false = make.claim("false", verdict="refuted", expected="refuted", rays=rays)
    results = make.results(*claims, false, paper=Paper(title="T", sections={"thm": "Lemma 1"}))
    whole = report.files(results)
    limit = int(share * len(whole.pop("index.html")))
    monkeypatch.setattr("boundcheck.report.page.MOST_BYTES", limit)
    lighter, page = report.files(results), page_of(results)
    assert 0.8 * limit < len(lighter.pop("index.html")) < limit
    assert lighter == whole
    for claim in results.claims:
        article = page[f"claim-{claim.id}"]
        assert bool(article.all("table")) != ("The numbers in data.csv" in article.text)
        assert (len(article.all("figure")) < 3) == ("in figures/" in article.text)
    assert all(
        page[name].all("table") and page[name].all("svg") for name in ("claim-thm", "claim-false")
    )
