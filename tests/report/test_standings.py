"""The first screen, and the evidence with which a theorem opens."""

import html

import pytest
from msgspec.structs import replace

from boundcheck import Paper, report
from boundcheck.results import Premise, Run
from boundcheck.results.run import NotImported

PAPER = Paper(
    title="On Walks",
    sections={"lemma2": "Lemma 2", "thm1": "Theorem 1", "cor10": "Corollary 10", "text": "Text"},
    topics={"thm1": "paths"},
)
PREMISES = [
    Premise(id="walk", statement="A walk is short.", argued=False, met=True),
    Premise(id="cut", statement="It falls into walks.", argued=True, met=True),
]


@pytest.fixture
def shown(make, page_of):
    """The page of a small paper, with some of its claims' fields changed."""

    def page(changes=None, **fields):
        sampled = make.ray(regression=make.regression(bound=2.0))
        claims = [
            make.claim("lemma2", verdict="refuted", expected="refuted", used_by=["thm1"]),
            make.claim("thm1"),
            make.claim("thm1.runs", ours=True, evidence="statistical", rays=[sampled]),
            make.claim("thm1.derived", ours=True, scope="derived", rests_on=PREMISES),
            make.claim("thm1.stricter", ours=True, verdict="refuted", expected="refuted"),
            make.claim("cor10"),
            make.claim("text.remark"),
        ]
        claims = [replace(claim, **(changes or {}).get(claim.id, {})) for claim in claims]
        return page_of(make.results(*claims, paper=PAPER, **fields))

    return page


def rows(page):
    _, *below = page["headline"].all("tr")
    return [[cell.text for cell in row.all("th") + row.all("td")] for row in below]


def test_theorems_come_first_each_with_its_three_kinds_of_evidence(shown):
    page = shown()
    assert page["headline"].text.startswith("Both theorems and corollaries hold. 1 follows for all")
    theorem, corollary, lemma, _ = rows(page)
    assert theorem == [
        "Theorem 1 paths", "Θ(n) steps", "✓holds", "✓holds 400 runs, n ≤ 64", "✓holds n ≤ 4,096",
        "✓derived Θ(n)",
    ]  # fmt: skip
    assert corollary[3:] == ["match the exact values 400 runs, n ≤ 64", "✓holds n ≤ 4,096", "–"]
    assert lemma[:3] == ["Lemma 2", "Θ(n) steps", "✗refuted"]
    assert page.all("section")[1] is page["findings"]


@pytest.mark.parametrize("verdict", ["refuted", "inconclusive", "error"])
def test_a_theorem_that_does_not_hold_is_not_counted(shown, verdict):
    page = shown({"cor10": {"verdict": verdict}})
    assert page["headline"].text.startswith("1 of the 2 theorems and corollaries holds")
    assert rows(page)[1][2].endswith(verdict)
    assert ("1 claim is not settled." in page["headline"].text) == (verdict != "refuted")
    assert ("match" in rows(page)[1][3]) == (verdict == "refuted")


@pytest.mark.parametrize(
    ("verdicts", "words"),
    [
        (["inconclusive", "inconclusive"], "Both {} are inconclusive."),
        (["error", "error", "error"], "All 3 {} could not be checked."),
        (["refuted", "refuted"], "Both {} are refuted."),
        (["inconclusive", "holds"], "1 of the 2 {} holds and 1 is inconclusive."),
        (["error", "refuted", "refuted"], "2 of the 3 {} are refuted and 1 could not be checked."),
    ],
)
def test_what_is_open_is_never_left_to_be_taken_for_false(make, page_of, verdicts, words):
    claims = [make.claim(f"t{i}", verdict=verdict) for i, verdict in enumerate(verdicts)]
    paper = Paper(title="T", sections={claim.id: f"Theorem {claim.id}" for claim in claims})
    for front, noun in [(paper, "theorems"), (None, "statements")]:
        lead = page_of(make.results(*claims, paper=front))["headline"].text
        assert lead.startswith(words.format(noun))


def test_a_sections_kind_outranks_its_heading(make, page_of):
    sections = {"a": "Satz 1", "b": "Prop. 2", "c": "Theorem proving", "d": "Corridors"}
    paper = Paper(title="T", sections=sections, kinds={"a": "theorem", "c": "other"})
    page = page_of(make.results(*map(make.claim, sections), paper=paper))
    assert page["headline"].text.startswith("Both theorems and propositions hold.")


def test_every_format_names_the_files_that_were_not_imported(make):
    paths = [f"plots/<{i}>.py" for i in range(30)]
    skipped = [NotImported(path=path, reason="a script", remedy="Name it.") for path in paths]
    run = Run(profile="quick", seed=0, not_imported=skipped, warnings=["One is lost."])
    files = report.files(make.results(make.claim(), run=run))
    for name in ("index.html", "verdicts.md", "junit.xml"):
        assert all(html.escape(path).encode() in files[name] for path in paths)
        assert files[name].count(b"Name it.") == files[name].count(b"One is lost.") == 1
    assert b"30 files" in b" ".join(files["erratum.tex"].split())


def test_a_theorem_without_claims_is_not_said_to_hold(make, page_of):
    paper = Paper(title="T", sections={name: f"Theorem {name}" for name in "abc"})
    page = page_of(make.results(make.claim("a"), make.claim("b"), paper=paper))
    assert page["headline"].text.startswith("Both statements hold.")


def test_a_refuted_theorem_opens_on_its_refutation(shown):
    assert "The plot From thm1." in shown({"thm1": {"verdict": "refuted"}})["section-thm1"].text
    assert "From thm1.runs" not in shown({"thm1": {"verdict": "refuted"}})["section-thm1"].text


def test_runs_that_fail_show_in_their_theorems_row(shown):
    theorem = rows(shown({"thm1.runs": {"verdict": "refuted"}}))[0]
    assert theorem[2:4] == ["✓holds 1 check not passed", "✗refuted 400 runs, n ≤ 64"]


def test_a_derivation_comes_with_its_premises_and_its_loss_is_shown(shown):
    assert (
        "Derived from 1 bound proved by machine and 1 lemma argued" in shown()["section-thm1"].text
    )
    premises = [PREMISES[0], replace(PREMISES[1], met=False)]
    page = shown({"thm1.derived": {"scope": "grid", "rests_on": premises}})
    assert rows(page)[0][5] == "?not derived a premise did not pass"
    assert "for all sizes, given" not in page["headline"].text
    assert "Not derived in this run, since a premise did not pass: cut." in page.text
    page = shown({"thm1.derived": {"scope": "grid", "verdict": "inconclusive"}})
    assert rows(page)[0][5] == "?not derived its premises are not shown to give it"
    assert "Derived from" not in page.text


@pytest.mark.parametrize(
    ("source", "is_clause"),
    [
        ("Theorem 1, first sentence", True),
        ("Section 4; Theorem 1", True),
        ("Theorem 10", False),
        ("Theorem 1.2", False),
        ("Proof of Theorem 1", False),
    ],
)
def test_a_theorem_mentions_its_false_clause(shown, source, is_clause):
    page = shown({"text.remark": {"verdict": "refuted", "source": source}})
    assert ("1 clause is false" in rows(page)[0][2]) == is_clause
    assert page["headline"].text.startswith("The bounds of both") == is_clause
    opening = f"A false clause {source}: Statement of text.remark."
    assert (opening in page["section-thm1"].text) == is_clause
    assert ("Text" in [row[0] for row in rows(page)]) != is_clause


def test_a_false_claim_with_the_whole_theorem_as_its_source_counts_against_it(shown):
    page = shown({"text.remark": {"verdict": "refuted", "source": "Theorem 1"}})
    assert rows(page)[0][2] == "✗1 of 2 refuted"


def test_a_theorem_opens_on_its_own_sentences_and_one_series(make, page_of):
    rays = [make.ray(lambda n, i=i: i * n, f"k = {i}") for i in (1, 2, 3)]
    places = {"a": "Table 1", "b": "Theorem 1, second sentence", "c": "Theorem 1, first sentence"}
    claims = [make.claim(f"thm1.{name}", source=at, rays=rays) for name, at in places.items()]
    opening = page_of(make.results(*claims, paper=PAPER))["section-thm1.a"].all("div")[1]
    assert opening.text.startswith("Statement of thm1.c. ✓holdsStatement of thm1.b.")
    assert opening.all("figcaption")[0].text.count("k = ") == 1


@pytest.mark.parametrize(
    ("exact", "words"), [(2.05, "."), (2.2, " in 0 of 1 series; one in 20 may miss")]
)
def test_a_theorem_compares_the_exact_slopes_with_those_of_its_runs(make, shown, exact, words):
    page = shown({"thm1": {"rays": [make.ray(regression=make.regression(exact=exact))]}})
    assert f"inside their 95% confidence interval{words}" in page["section-thm1"].text


def test_a_theorem_opens_on_the_plot_of_its_runs(shown):
    opening = shown()["section-thm1"].all("div")[1]
    assert not opening.all("details")
    assert "regression and its 95% confidence band" in opening.all("figure")[0].text
    assert "The plot From thm1.runs, whose bound is ours. At 3 sizes" in opening.text
    assert "It uses 1 false statement: lemma2." in opening.text


def test_every_format_says_what_a_derived_bound_rests_on(make):
    files = report.files(make.results(make.claim(scope="derived", rests_on=PREMISES)))
    for name in ("verdicts.md", "junit.xml"):
        assert b"rests on cut (argued in words) and walk (checked by machine)" in files[name]


def test_a_selection_says_so_and_speaks_for_no_theorem(shown):
    page = shown(run=Run(profile="quick", seed=0, selection=list("abcdef")))
    assert "This is a selection" in page["selection"].text
    assert "a, b, c, d and 2 more." in page["selection"].text
    assert "follows for all sizes" not in page["headline"].text
    assert "3 of the 4 statements hold." in page["headline"].text


def test_changed_claims_are_not_called_false(shown):
    page = shown(run=Run(profile="quick", seed=0, sizes="4..9", overrides=["lam=7"]))
    assert "sizes 4..9, lam=7" in page["changed"].text
    assert "false as" not in page["headline"].text
    assert "False statements" not in page.text
    assert "With these changes, 3 of the 4 statements hold." in page["headline"].text


def test_a_changed_claim_is_not_to_be_marked_false(make, page_of):
    run = Run(profile="quick", seed=0, overrides=["lam=2"])
    results = make.results(make.claim(verdict="refuted"), run=run)
    assert "within the statement’s hypotheses" in page_of(results)["findings"].text
    for name, content in report.files(results).items():
        assert b'expected="refuted"' not in content
        assert b"lam=2" in content or name.startswith(("figures/", "data."))


def test_a_suite_without_sections_has_a_row_for_each_statement(make, page_of):
    claims = [make.claim("a", source="Theorem 4", scope="proved"), make.claim("b", scope="proved")]
    page = page_of(make.results(*claims))
    assert [(row[0], row[-1]) for row in rows(page)] == [
        ("Theorem 4 Statement of a.", "✓proved"),
        ("b Statement of b.", "✓proved"),
    ]
