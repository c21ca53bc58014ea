"""A referee who was sent index.html alone follows Theorem 1 from the pseudocode to its bound."""

import os
import re
import shutil
import subprocess
import sys
import unicodedata

import pytest
from msgspec.structs import replace

from boundcheck import report
from boundcheck.results import Results, read
from claims.derived.arguments import SECTIONS

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    root = hasattr(os, "geteuid") and os.geteuid() == 0
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=installed, chromium_sandbox=not root)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    out = tmp_path_factory.mktemp("run")
    ids = ["thm1", "thm1.derived", *WALKS, *LEMMAS]
    command = [sys.executable, "-m", "boundcheck", "verify", *ids, "--jobs", "1", "--out", out]
    subprocess.run(command, check=True)
    return read(out / "results.json", Results)


def opened(browser, results, folder):
    (folder / "index.html").write_bytes(report.files(results)["index.html"])
    page = browser.new_page(offline=True, java_script_enabled=False)
    page.goto((folder / "index.html").as_uri())
    assert "derivation.md" not in page.content()
    return page


def bare(text):
    """Without spaces or signs for raising, and with the italic letters of MathML as plain ones."""
    return re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", text))


def assert_reads(element, *parts):
    """The visible text has these, in this order."""
    assert element.is_visible()
    rest = bare(element.inner_text())
    for part in parts:
        _, found, rest = rest.partition(bare(part))
        assert found, part


# As in a formula's text, a fraction reads as its numerator and then its denominator.
WALKS = {
    "derivation.walk.rls.open": ["0 ≤ x ≤ d + 1", "g(x) = nx(d + 1 − x) 2", "g(1) = nd 2"],
    "derivation.walk.rls.blocked": ["0 ≤ x ≤ d", "g(x) = nx(2d + 1 − x) 2", "g(1) = nd"],
}
LEMMAS = {"derivation.steps": "A", "derivation.sum": "B", "derivation.thread": "D"}


def walk(name):
    states, potential, bound = WALKS[name]
    moves = ["x − 1 with chance 1 n", "x + 1 with chance 1 n"]
    return [states, "the conflict's edge", *moves, potential, "g(x − 1)", "= 1", bound]


def follow_to_the_bound(page):
    page.locator(".standings a", has_text="derived").first.click()
    result = page.locator("[id='claim-thm1.derived'] .proof")
    pseudocode = ["for each edge", "pick one of the n vertices", "thread", "open", "blocked"]
    algebra = ["λ(m + (n − 1)W 2)", "W ≤ nd", "d ≤ ℓ", "m + n(n − 1)ℓ 2", "≤ 2n2ℓ + m", "Theorem 1"]
    assert_reads(result, *pseudocode, "Algebra", *algebra)
    return result


def test_by_the_links_to_its_premises(browser, results, tmp_path):
    page = opened(browser, results, tmp_path)
    result = follow_to_the_bound(page)
    assert result.locator(".premises a").all_inner_texts() == [*WALKS, *LEMMAS]
    for name in (*LEMMAS, *WALKS):
        result.locator(".premises").get_by_role("link", name=name, exact=True).click()
        wanted = walk(name) if name in WALKS else [SECTIONS[LEMMAS[name]]]
        assert_reads(page.locator(":target .proof"), *wanted)
        page.locator(":target .proof").get_by_role("link", name="thm1.derived").click()


def test_where_only_the_theorem_was_selected(browser, results, tmp_path):
    selected = replace(results, claims=[c for c in results.claims if c.id.startswith("thm1")])
    result = follow_to_the_bound(opened(browser, selected, tmp_path))
    for name, item in zip((*WALKS, *LEMMAS), result.locator(".premises > li").all(), strict=True):
        item.locator("summary").click()
        assert_reads(item, *(walk(name) if name in WALKS else [SECTIONS[LEMMAS[name]]]))
