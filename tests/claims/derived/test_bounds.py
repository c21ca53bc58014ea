"""The ten results earn the scope `derived`, and every mutant loses it."""

import functools
import re
from dataclasses import replace

import msgspec
import pytest

from boundcheck import AtLeast, AtMost, Equals, check
from boundcheck.declaring import suite
from boundcheck.declaring.holding import held
from boundcheck.wording.derived import with_premises
from claims.derived import bounds, chains, lemmas, walks
from claims.derived.arguments import SECTIONS
from simulators.option_names import BREADTH_FIRST


def results():
    """A function, since pytest would check claims at module level on their whole grids."""
    return held(bounds)


def on_small_graphs(claim, **changes):
    grid = {name: points[:1] for name, points in claim.rays("quick").items()}
    return check(replace(claim, grid=grid, **changes))._result


@functools.cache
def underived(claim):
    return on_small_graphs(claim, derivation=None)


def granted(claim, **changes):
    """As if the changed claim held on its grid and all its premises stood: the algebra alone."""
    result, mutant = underived(claim), replace(claim, **changes)
    standing = msgspec.structs.replace(result, scope="proved")
    return with_premises(mutant, result, {p.id: standing for p in mutant.derivation.premises})


def earned(claim, **changes):
    return on_small_graphs(claim, derivation=replace(claim.derivation, **changes))


def scaled(form, factor):
    return replace(form, source=f"({form.source})*{factor}")


def test_all_ten_results_are_there():
    ten = "thm1 thm3 thm4 cor5 thm6 thm7 cor8 thm9 thm10 thm11"
    assert {f"{result}.derived" for result in ten.split()} <= {claim.id for claim in results()}


@pytest.mark.parametrize("claim", results(), ids=lambda claim: claim.id)
def test_the_premises_give_the_bound_and_not_a_tighter_one(claim):
    result = granted(claim)
    assert result.scope == "derived", result.summary
    sign = "-" if claim.form.meaning.from_above else "+"
    for factor in (f"(1 {sign} 0.01)", f"(1 {sign} n/10**30)"):
        tighter = granted(claim, form=scaled(claim.form, factor))
        assert tighter.scope == "grid"
        assert "formulas are not shown to give this one" in tighter.summary


@pytest.mark.parametrize(
    ("claim", "changes", "cause"),
    [
        (bounds.THM1, {"where": {"d": replace(lemmas.THREAD, form=AtMost("ell + 1"))}}, "formulas"),
        (bounds.THM1, {"where": {"d": replace(lemmas.THREAD, form=AtLeast("ell"))}}, "formulas"),
        (bounds.THM1, {"where": {}}, "no lemma bounds d"),
        (bounds.THM1, {"proved": []}, "formulas"),
        (bounds.THM1, {"total": replace(lemmas.SUM, form=Equals("lam*(m + n*W/2)"))}, "formulas"),
        (bounds.THM1, {"total": replace(lemmas.SUM, form=AtLeast("m + (n - 1)*W/2"))}, "formulas"),
        (
            bounds.THM1,
            {"given": "n >= 1 and d >= 1 and lam == 1"},
            "walk.rls.open is not proved for",
        ),
        (bounds.THM1, {"given": "n >= 99 and d >= 1 and lam == 1"}, "is outside its domain"),
        (bounds.THM3, {"proved": walks.GENERIC}, "no linear"),
        (
            bounds.THM4,
            {"where": {"d": replace(lemmas.STAR_THREADS, form=AtLeast("k/2"))}},
            "formulas",
        ),
        (bounds.THM10, {"proved": walks.OFFSPRING}, "from the other side"),
        (bounds.THM9[2], {"where": {"d": lemmas.THREAD}}, "formulas"),
        (
            bounds.THM9[3],
            {"where": {"diam": lemmas.LAMBDA_STAR, "d": lemmas.BFS_THREAD}},
            "no lemma bounds diam",
        ),
        (
            bounds.COR5,
            {"proved": [replace(walks.TAILORED.blocked, form=AtMost("3*d"))]},
            "formulas",
        ),
        (bounds.COR5, {"proved": [replace(walks.TAILORED.open, form=AtMost("d*d"))]}, "no linear"),
    ],
)
def test_a_changed_premise_loses_it(claim, changes, cause):
    result = granted(claim, derivation=replace(claim.derivation, **changes))
    assert (result.verdict, result.scope) == ("inconclusive", "grid")
    assert cause in result.summary.partition("It is not derived, as ")[2]


def test_the_summary_says_what_it_rests_on():
    result = check(bounds.COR8)._result
    assert result.scope == "derived"
    assert "grid does not show" not in result.summary
    assert "proved" not in result.summary and "argued in words" in result.summary
    assert all(premise.met and premise.id in result.summary for premise in result.rests_on)
    assert [premise.argued for premise in result.rests_on] == [False, False, True, True, True]


def test_a_certificate_that_fails_loses_it():
    walk = walks.OFFSPRING.blocked
    weak = replace(walk, chain=replace(walk.chain, potential=f"0.99*({walk.chain.potential})"))
    result = earned(bounds.THM9[0], proved=[walks.OFFSPRING.open, weak])
    assert (result.verdict, result.scope) == ("inconclusive", "grid")
    assert f"{walk.id} is not proved beyond its grid" in result.summary
    assert [premise.id for premise in result.rests_on if not premise.met] == [walk.id]


def test_a_lemma_that_fails_loses_it():
    printed = replace(lemmas.BFS_THREAD, form=AtMost("diam"))  # as in the paper's proof
    result = earned(bounds.COR8, where={"d": printed})
    assert (result.verdict, result.scope) == ("inconclusive", "grid")
    assert "derivation.thread.bfs is refuted" in result.summary


def test_a_lemma_that_cannot_be_checked_loses_it():
    broken = replace(lemmas.STEPS, exact=lambda: 1 / 0)
    result = earned(bounds.COR8, argued=[broken])
    assert (result.verdict, result.scope) == ("inconclusive", "grid")
    assert "derivation.steps ends in an error" in result.summary


def test_a_bound_that_fails_on_its_grid_is_not_derived():
    result = on_small_graphs(bounds.COR8, exact=lambda m: 100 * m, simulator=None, variance=None)
    assert (result.verdict, result.scope) == ("refuted", "grid")


@pytest.mark.parametrize("claim", results(), ids=lambda claim: claim.id)
def test_the_premises_are_about_the_algorithm_and_graphs_of_the_grid(claim):
    derivation = claim.derivation
    points = [point for points in claim.rays("nightly").values() for point in points]
    (algorithm,) = {point["algorithm"] for point in points}
    kinds = chains.BY_ALGORITHM[algorithm]
    if lemmas.PATH_THREADS in derivation.lemmas:
        assert all(point["graph"].startswith("path:") for point in points)
        kinds = kinds[:1]
    if lemmas.STAR_THREADS in derivation.lemmas:
        assert all(point["graph"].startswith("depth-star:") for point in points)
    if lemmas.BFS_THREAD in derivation.lemmas:
        assert {point["order"] for point in points} <= set(BREADTH_FIRST)
    if derivation.proved:
        assert tuple(walk.chain for walk in derivation.proved) == kinds
        assert lemmas.STEPS in derivation.lemmas
    assert (lemmas.TRAPS if claim.probability else lemmas.SUM) in derivation.lemmas


@pytest.mark.parametrize("claim", [c for c in results() if not c.probability], ids=lambda c: c.id)
def test_the_algebra_ends_in_a_multiple_of_the_papers_bound(claim):
    name = claim.id.replace(".derived", "").removesuffix(".bfs").removesuffix(".lower")
    (stated,) = [each.form.formula for each in suite.load().claims if each.id == name]
    last = (claim.derivation.hence or claim.form).formula
    length = "diam" if claim.id.endswith(".bfs") else "ell"
    ratios = []
    for numbers in ((5, 7, 2, 3, 4, 1), (90, 200, 11, 6, 40, 8), (1000, 999, 3, 9, 17, 5)):
        point = dict(zip(("n", "m", "lam", "diam", "ell", "k"), numbers, strict=True))
        point |= {"L": point[length], "lam_star": point["lam"]}
        ratios.append(last.exact(point) / stated.exact(point))
    assert len(set(ratios)) == 1


def test_each_line_of_algebra_is_stored_with_its_premises():
    lines = granted(bounds.THM1).algebra.lines
    assert [line.relation for line in lines] == ["==", "<=", "<=", "==", "<="]
    assert [line.fact for line in lines[1:3]] == [("W", "<=", "n*d"), ("d", "<=", "ell")]
    assert [line.by for line in lines[2:]] == [[lemmas.THREAD.id], [], []]
    assert lines[-1].formula == "2*n**2*ell + m"


@pytest.mark.parametrize("hence", [AtMost("n**2*ell/3 + m"), AtLeast("m")])
def test_a_last_step_that_does_not_follow_loses_it(hence):
    result = granted(bounds.THM1, derivation=replace(bounds.THM1.derivation, hence=hence))
    assert (result.scope, result.algebra) == ("grid", None)


def test_each_lemma_has_its_own_argument_and_the_manual_counts_them(checkout):
    argued = {lemma for claim in results() for lemma in claim.derivation.lemmas}
    lettered = {text for name, text in SECTIONS.items() if len(name) == 1}
    assert {lemma.argument for lemma in argued} == lettered and len(argued) == len(lettered) == 12
    for page in ("README.md", "docs/coverage.md", "docs/derivation.md"):
        assert re.search(r"twelve\s+(short\s+)?lemmas", (checkout / page).read_text("utf-8"))
