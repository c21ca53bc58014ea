import itertools
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from boundcheck.declaring import suite
from boundcheck.magnitudes import wide
from boundcheck.measuring.jobs import Settings, plan
from claims.support import stuck
from simulators.graphs.families import member
from simulators.graphs.graph import Graph
from simulators.routes import reduction

SUITE = suite.load()
IDS = {claim.id for claim in SUITE.claims}


def test_every_result_and_every_cell_has_claims():
    starts = {key.partition(".")[0] for key in SUITE.paper.sections}
    assert {name.partition(".")[0] for name in IDS} == starts
    cells = [[cell for row in table.rows for cell in row.cells] for table in SUITE.tables]
    assert list(map(len, cells)) == [12, 49]
    assert all(cell.claims and set(cell.claims) <= IDS for cell in itertools.chain(*cells))


def test_nightly_grids_extend_the_quick_ones():
    for claim in SUITE.claims:
        quick, nightly = (plan(claim, Settings(profile)).rays for profile in ("quick", "nightly"))
        for name, ray in quick.items():
            assert [p.point for p in ray] == [p.point for p in nightly[name][: len(ray)]]


def test_links_between_claims_lead_somewhere():
    for claim in SUITE.claims:
        assert {claim.corrects, claim.sharpens, *claim.used_by} - {None} <= IDS
    printed_and_false = [c for c in SUITE.claims if c.expected == "refuted" and not c.ours]
    corrected = {c.corrects for c in SUITE.claims} - {None}
    assert {c.id for c in printed_and_false if not c.proof_step} <= corrected
    assert corrected <= {c.id for c in SUITE.claims if c.expected == "refuted"}
    assert all(c.note for c in printed_and_false)


def test_table_1s_islands_are_as_printed_and_fail_without_their_hypothesis():
    table = SUITE.tables[0]
    assert table.columns[-1] == "μ Islands"
    wider = [claim for claim in SUITE.claims if claim.widens in table.rows[0].cells[-1].claims]
    numbers = [{p["lam"] for ray in claim.rays("quick").values() for p in ray} for claim in wider]
    assert {1} in numbers and {2} in numbers and max(map(len, numbers)) > 5
    assert {(claim.form.text, claim.expected) for claim in wider} == {("Θ(m)", "refuted")}


def test_no_printed_step_counts_as_false_twice():
    steps = [c for c in SUITE.claims if c.proof_step and c.expected == "refuted" and not c.ours]
    assert len(steps) == 6
    assert [claim.id for claim in steps if claim.id.startswith("thm4")] == ["thm4.proof.sum"]


def test_each_statement_of_the_paper_says_where_it_stands():
    cited = [claim for claim in SUITE.claims if not claim.ours or claim.expected == "refuted"]
    assert [claim.id for claim in cited if not claim.source] == []


def test_the_coverage_page_lists_every_claim_and_no_other():
    page = (Path(__file__).parents[2] / "docs/coverage.md").read_text("utf-8")
    named = re.findall(r"`((?:thm|lemma|derivation|cor|table|prose|law|beyond)[\w.*-]*)`", page)
    assert {claim.id for claim in SUITE.select(named)} == IDS


@pytest.mark.parametrize("subtrees", [2, 3])
def test_theorem_6s_integral_against_every_permutation(subtrees):
    tree = member(f"thm6-tree:{subtrees}").build()
    # The two leaves of a child are interchangeable, so only orders with the first one first are tried.
    orders = np.array(list(itertools.permutations(range(tree.m))))
    times = orders.argsort(axis=1)
    orders = orders[(times[:, 0 : 2 * subtrees : 2] < times[:, 1 : 2 * subtrees : 2]).all(axis=1)]
    chance = np.mean([0.5 ** reduction.walks(Graph(tree.n, tree.edges[o])).traps for o in orders])
    assert stuck.finishing("", "random", "rls", 1, tree.n) == pytest.approx(chance, rel=1e-9)


def test_theorem_6s_integral_on_large_trees_tends_to_its_limit():
    """The second root edge then comes at once, and the chance is (1 + O(1/s))·(5/6)^s."""
    for s in (10**4, 10**7):
        chance = stuck.finishing("", "random", "rls", 1, 3 * s + 1)
        assert float(chance / wide(Fraction(5, 6)) ** s) == pytest.approx(1, abs=10 / s)
