import re

import pytest
from msgspec.structs import replace

from boundcheck import Paper
from boundcheck.commands import screen, summary, terminal
from boundcheck.results import Change, ClaimResult, FormText, Point, Ray, Results, Run
from boundcheck.results.run import NotImported

RUN = Run(profile="quick", seed=0)


def form(text):
    return FormText(kind="equals", formula="n", text=text)


def claim(name, verdict="holds", **fields):
    defaults = {"summary": f"Found {name}.", "form": form("= n"), "quantity": "mean", "alpha": 0}
    return ClaimResult(id=name, statement=f"Says {name}.", verdict=verdict, **defaults | fields)


SHARPER = Ray(name="", points=[], sharper=form("Θ(n)"))
LARGE = Results(
    run=RUN,
    paper=Paper(title="", sections={"a": "Theorem A", "b": "Lemma B"}),
    claims=[
        *(claim(f"a.{i}") for i in range(200)),
        claim("a.wide", tightness="loose", form=form("O(n²)"), rays=[SHARPER]),
        claim("a.wider", "refuted", expected="refuted", widens="a.0"),
        claim("a.step", "refuted", expected="refuted", proof_step=True),
        claim("b.slip", "refuted", expected="refuted", form=form("= slip")),
        claim("b.fix", ours=True, corrects="b.slip", form=form("= 2n"), scope="proved"),
        claim("b.open", "inconclusive", remedy="More runs."),
    ],
    changes=[Change(id="b.open", before="holds", after="inconclusive")],
)


@pytest.fixture
def shown(capsys):
    def show(results, **options):
        summary.print_summary(results, **options)
        return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]

    return show


def test_a_large_suite_ends_with_one_screen(shown):
    assert shown(LARGE) == [
        "Theorem A: 201 hold (1 loose); read more widely: 1 refuted; proof steps: 1 refuted",
        "Lemma B: 1 refuted, 1 inconclusive; ours: 1 holds (1 proved)",
        "Refuted without a hypothesis that the text leaves out",
        "a.wider: Says a.wider.",
        "Refuted steps of proofs",
        "a.step: Says a.step.",
        "Loose bounds",
        "a.wide: O(n²) is stated; the data fit Θ(n).",
        "Refuted statements",
        "b.slip: Says b.slip. Corrected: 2n.",
        "Changes since the baseline: 1",
        "b.open: holds → inconclusive",
        "Not as expected",
        "b.open (inconclusive, expected: holds): Says b.open. Found b.open. To settle it: More runs.",
        "206 checked: 202 hold (1 loose), 3 refuted, 1 inconclusive, 0 in error. Not as expected: 1.",
    ]


@pytest.mark.parametrize("count", [1, 200])
def test_every_file_that_was_not_imported_is_named(shown, count):
    files = [NotImported(path=f"f{i}\x1b.py", reason="why", remedy="Name it.") for i in range(40)]
    results = replace(LARGE, run=replace(RUN, not_imported=files), claims=LARGE.claims[:count])
    for lines in (shown(results), summary.closing_lines(results)):
        assert len(re.findall(r"f\d+\ufffd\.py", lines[-2])) == 40
        assert lines[-2].endswith("Name it.")


def test_the_questions_beyond_the_paper_share_a_line(shown):
    paper = Paper(
        title="", sections={"a": "Does it?", "b": "Why?"}, kinds=dict.fromkeys("ab", "beyond")
    )
    first, second, *_ = shown(replace(LARGE, paper=paper))
    assert first.startswith("Beyond the paper: 201 hold") and "Why?" not in second


def test_a_long_list_is_cut_and_says_so(shown):
    lines = shown(Results(run=RUN, claims=[claim(f"c{i}", "error") for i in range(50)]))
    assert len(lines) == 3 and lines[1].endswith("c10, c11 and 38 more")


@pytest.mark.parametrize("size", [(80, 24), (60, 20), (100, 30), (120, 42), (200, 70)], ids=str)
def test_no_finding_scrolls_away(size):
    """As many findings as the paper has, and each statement two lines long."""

    def refuted(name, count, **fields):
        found = (
            claim(f"s{i}.{name}", "refuted", expected="refuted", **fields) for i in range(count)
        )
        return [replace(one, statement="Many words. " * 9) for one in found]

    results = replace(
        LARGE,
        paper=Paper(title="", sections={f"s{i}": f"Theorem {i}" for i in range(14)}),
        claims=[
            *(claim(f"s{i}") for i in range(14)),
            *(claim(f"s0.loose{i}", tightness="loose") for i in range(6)),
            *refuted("false", 4),
            *refuted("step", 7, proof_step=True),
            *refuted("wider", 4, widens="s0"),
            *refuted("mine", 2, ours=True),
            claim("b.open", "inconclusive"),
        ],
    )
    lines = [line.plain for line in screen.lines(results, screen.Screen(*size))]
    width, height = size
    in_view = " ".join(lines[-height:])
    titles = ["ours", "steps", "without", "statements"]
    assert all(re.search(f"Refuted[a-z ]* {title}", in_view) for title in titles)
    assert "Loose bounds" in in_view and "b.open: holds → inconclusive" in in_view
    assert "b.open (inconclusive, expected: holds)" in in_view
    assert max(map(len, lines[15:])) <= width
    assert height < 42 or len(lines) <= height
    assert height < 70 or in_view.count("Many words. " * 8) == 17


def test_every_row_has_its_statement(shown):
    lines = shown(LARGE, every_claim=True)
    assert all(f"Says {found.id}." in lines for found in LARGE.claims)
    assert "b.fix: holds (ours, for all sizes)" in lines
    assert "a.step: refuted (as expected, proof step)" in lines


def test_a_small_suite_shows_its_rows_as_plain_text(shown):
    odd = replace(claim("c", resolution="Resolution: 1%."), statement="[red]\x1b[2J\nall")
    lines = shown(Results(run=RUN, claims=[odd]))
    assert lines[:3] == ["c: holds", "[red]\ufffd[2J all", "Found c. Resolution: 1%."]


def test_the_numbers_of_a_failure_may_pass_the_range_of_a_float():
    point = Point(params={"n": 2000}, size=2000, form="1.14813069527e+602", exact="1.0e-700")
    text = terminal.detail(claim("c", rays=[Ray(name="", points=[point])]), RUN)
    assert "n = 2000: bound 1.14813e+602, exact 1e-700" in text
