"""The ten results earn the scope `derived`, and every mutant loses it."""

import functools
from dataclasses import replace

import msgspec
import pytest

from boundcheck import AtLeast, AtMost, Equals, check
from boundcheck.declaring import suite
from boundcheck.declaring.holding import held
from boundcheck.judging.symbolic.comparison import why_unproved
from boundcheck.wording.derived import with_premises
from claims.derived import bounds, chains, lemmas, walks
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


@pytest.mark.parametrize(
    ("stated", "derived", "relation", "factor", "given"),
    [
        ("thm1", "thm1.derived", "<=", "1", "ell >= 1"),
        ("thm3", "thm3.derived", ">=", "1/16", "m == n - 1"),
        ("thm4", "thm4.derived", ">=", "1/16", "k >= 1"),
        ("cor5", "cor5.derived", "<=", "1", "ell >= 1"),
        ("thm7", "thm7.derived", "<=", "1", "diam >= 1"),
        ("cor8", "cor8.derived", "<=", "2", "diam >= 1"),
        ("thm9", "thm9.derived", "<=", "2", "lam >= 1 and L >= 1 and L == ell"),
        ("thm9", "thm9.derived.bfs", "<=", "4", "lam >= 1 and L >= 1 and L == diam"),
        ("thm10", "thm10.derived", ">=", "1/16", "lam >= 1 and m == n - 1"),
        ("thm11", "thm11.derived", "<=", "2", "lam >= 3"),
        ("thm11", "thm11.derived.lower", ">=", "1", "lam >= 3"),
    ],
)
def test_the_explicit_bound_gives_the_papers(stated, derived, relation, factor, given):
    """With the constants of docs/derivation.md."""
    forms = {claim.id: claim.form.source for claim in suite.load().claims}
    domain, papers = f"{bounds.CONNECTED} and {given}", f"{factor}*({forms[stated]})"
    assert why_unproved(forms[derived], relation, papers, given=domain, whole="n, m, lam") is None
