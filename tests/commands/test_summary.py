import pytest
from msgspec.structs import replace

from boundcheck import Paper
from boundcheck.commands import summary, terminal
from boundcheck.results import Change, ClaimResult, FormText, Point, Ray, Results, Run

RUN = Run(profile="quick", seed=0)


def form(text):
    return FormText(kind="equals", formula="n", text=text)


def claim(name, verdict="holds", **fields):
    defaults = {"summary": f"Found {name}.", "form": form("= n"), "quantity": "mean", "alpha": 0}
    return ClaimResult(id=name, statement=f"Says {name}.", verdict=verdict, **defaults | fields)


LARGE = Results(
    run=RUN,
    paper=Paper(title="", sections={"a": "Theorem A", "b": "Lemma B"}),
    claims=[
        *(claim(f"a.{i}") for i in range(200)),
        claim("a.wide", tightness="loose", rays=[Ray(name="", points=[], sharper=form("Θ(n)"))]),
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
        "As stated Proof steps Ours",
        "Theorem A 201 hold (1 loose) 1 refuted",
        "Lemma B 1 refuted, 1 inconclusive 1 holds (1 proved)",
        "Loose",
        "a.wide: Says a.wide. The data fit Θ(n).",
        "Steps of proofs that are refuted, as recorded",
        "a.step: Says a.step.",
        "Statements that are refuted, as recorded",
        "b.slip: Says b.slip. Corrected: 2n.",
        "Not as recorded",
        "b.open (inconclusive, recorded as holds): Says b.open. Found b.open. To settle it: More runs.",
        "Changes since the baseline: 1",
        "b.open: holds → inconclusive",
        "205 checked: 202 hold (1 loose), 2 refuted, 1 inconclusive, 0 in error. Not as recorded: 1.",
    ]


def test_a_long_list_is_cut_and_says_so(shown):
    lines = shown(Results(run=RUN, claims=[claim(f"c{i}", "error") for i in range(50)]))
    assert len(lines) < 24 and "and 38 more; -v shows every claim" in lines


def test_every_row_has_its_statement(shown):
    lines = shown(LARGE, every_claim=True)
    assert all(f"Says {found.id}." in lines for found in LARGE.claims)
    assert "b.fix: holds (ours, for all sizes)" in lines
    assert "a.step: refuted (as recorded, proof step)" in lines


def test_a_small_suite_shows_its_rows_as_plain_text(shown):
    odd = replace(claim("c", resolution="Resolution: 1%."), statement="[red]\x1b[2J\nall")
    lines = shown(Results(run=RUN, claims=[odd]))
    assert lines[:3] == ["c: holds", "[red]\ufffd[2J all", "Found c. Resolution: 1%."]


def test_the_numbers_of_a_failure_may_pass_the_range_of_a_float():
    point = Point(params={"n": 2000}, size=2000, form="1.14813069527e+602", exact="1.0e-700")
    text = terminal.detail(claim("c", rays=[Ray(name="", points=[point])]), RUN)
    assert "n = 2000: form 1.14813e+602, exact 1e-700" in text
