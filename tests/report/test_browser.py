"""The page in headless browsers: the one that BOUNDCHECK_REPORT names, or one from test data."""

import os
import shutil
from pathlib import Path

import pytest

from boundcheck import report

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def address(results, tmp_path_factory):
    if given := os.environ.get("BOUNDCHECK_REPORT"):
        return Path(given).resolve(strict=True).as_uri()
    path = tmp_path_factory.mktemp("report") / "index.html"
    path.write_bytes(report.files(results)["index.html"])
    return path.as_uri()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    root = hasattr(os, "geteuid") and os.geteuid() == 0
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        # Without `chromium_sandbox` playwright passes --no-sandbox, which only root needs.
        yield playwright.chromium.launch(executable_path=installed, chromium_sandbox=not root)


@pytest.fixture
def visit(browser, address):
    """Opens the page, and fails the test if it asked for anything else or logged anything."""
    requests, complaints = [], []

    def opened(**options):
        page = browser.new_page(offline=True, **options)
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto(address)
        return page

    yield opened
    for context in browser.contexts:
        context.close()
    assert set(requests) == {address}
    assert complaints == []


def test_everything_is_there_without_scripts(visit):
    page = visit(java_script_enabled=False)
    assert page.locator(".claim:visible").count() == page.locator("article").count() > 0
    assert page.locator(".storyboard svg").first.is_visible()
    assert not page.is_visible("#filter")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_link_unfolds_its_claim(visit, scripts):
    page = visit(java_script_enabled=scripts)
    cell = page.locator("a.cell").first
    claim = page.locator(f"[id='{cell.get_attribute('href')[1:]}']")
    assert not claim.is_visible()
    cell.click()
    assert claim.is_visible()


def test_nothing_overflows_a_phone(visit):
    page = visit(viewport={"width": 360, "height": 740})
    page.eval_on_selector_all("details", "all => all.forEach(e => e.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_plots_follow_dark_mode_and_print_on_white(visit):
    def brightness(selector, name):
        colour = page.eval_on_selector(selector, f"e => getComputedStyle(e).{name}")
        return sum(map(int, colour.removeprefix("rgb(").removesuffix(")").split(","))) / 3

    page = visit(color_scheme="dark")
    assert brightness("body", "backgroundColor") < 50 < 200 < brightness("svg .ink text", "fill")
    page.emulate_media(media="print")
    assert brightness("svg .ink text", "fill") < 50 < 200 < brightness("body", "backgroundColor")
    assert not page.is_visible("#filter")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    """Playwright drives only its own build of Firefox, and Marionette any."""
    installed = shutil.which("firefox") or shutil.which("firefox-esr")
    if not installed:
        pytest.skip("needs Firefox on the PATH")
    from marionette_driver.marionette import Marionette

    log = tmp_path_factory.mktemp("firefox") / "gecko.log"
    binary = str(Path(installed).resolve())
    client = Marionette(bin=binary, app="fxdesktop", port=0, headless=True, gecko_log=str(log))
    client.start_session()
    yield client
    client.quit(in_app=True)
    client.cleanup()


_HELPERS = """
const $ = (selector) => document.querySelector(selector);
const settle = () => new Promise((done) => setTimeout(() => requestAnimationFrame(done), 300));
const seen = (selector) => [...document.querySelectorAll(selector)]
  .filter((e) => e.checkVisibility())
  .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top);
const shown = (selector = ".claim") => seen(selector).map((e) => e.querySelector("article").id);
const top = (element) => element.getBoundingClientRect().top;
const enter = (selector, value) => {
  $(selector).value = value;
  $(selector).dispatchEvent(new Event("input", { bubbles: true }));
};
"""


@pytest.fixture(params=["chromium", "firefox"])
def script(request, address):
    """Opens the page, and runs statements in it until they return."""
    if request.param == "chromium":
        page = request.getfixturevalue("visit")()
        return lambda code: page.evaluate(f"async () => {{ {_HELPERS} {code} }}")
    client = request.getfixturevalue("firefox")
    client.navigate("about:blank")
    client.navigate(address)
    return lambda code: client.execute_script(
        f"return (async () => {{ {_HELPERS} {code} }})()", sandbox=None
    )


def test_filter_by_verdict(script):
    everything = script("return shown()")
    refuted = script("return shown('.claim:has(> summary .refuted)')")
    assert script("enter('#filter-verdict', 'refuted'); return shown()") == refuted
    assert script("return $('#filter-count').value") == f"{len(refuted)} of {len(everything)}"
    assert script("enter('#filter-verdict', ''); return shown()") == everything


@pytest.mark.parametrize(
    ("query", "heading"),
    [
        ("Theorem 1", "Theorem 1:"),
        ("Thm. 1", "Theorem 1:"),
        ("theorem1", "Theorem 1:"),
        ("ISLAND models", "the island model"),
    ],
)
def test_a_search_finds_its_theorem_first_and_with_its_plot(script, query, heading):
    assert heading in script(
        f"enter('#filter-text', '{query}'); return seen('.group h3')[0].innerText"
    )
    assert script("return seen('.opening').length") == 1
    assert "claim-thm10" not in script("return shown()")


@pytest.mark.parametrize(("query", "kind"), [("Not tight", ".loose"), ("false", ".refuted")])
def test_a_search_knows_the_pages_words_for_verdicts(script, query, kind):
    wanted = script(f"return shown('.claim:has(> summary {kind})')")
    found = script(f"enter('#filter-text', '{query}'); return shown()")
    assert set(found) >= set(wanted) != set()
    assert len(found) <= 2 * len(wanted)


@pytest.mark.parametrize(
    "spellings",
    [
        ["n²", "n^2", "n**2", "n^{2}"],
        ["(1+λ)", "(1+lambda)", "(1 + lam)", r"$(1+\\lambda)$"],
        ["Lemma 2.1", "lemma2.1"],
        ["Confidence  interval"],  # only in the details
    ],
)
def test_a_search_finds_the_same_in_any_spelling(script, spellings):
    first, *others = (script(f"enter('#filter-text', '{s}'); return shown()") for s in spellings)
    assert first
    assert all(found == first for found in others)


def test_the_focus_follows_the_screen_and_is_never_covered(visit):
    page = visit(viewport={"width": 420, "height": 400})
    page.fill("#filter-text", "island")
    tops = page.eval_on_selector_all(".group:not([hidden])", "all => all.map(e => e.offsetTop)")
    assert tops == sorted(tops) and len(tops) > 1
    page.fill("#filter-text", "")
    covered = """() => {
      const e = document.activeElement, box = e.getClientRects()[0];
      const at = document.elementFromPoint(box.left + 3, box.top + box.height / 2);
      return !(e.contains(at) || at?.contains(e)) || getComputedStyle(e).outlineStyle == "none";
    }"""
    for last, steps in [(".claim > summary", 12), ("a.cell", 1)]:
        page.locator(last).last.focus()
        for _ in range(steps):
            page.keyboard.press("Shift+Tab")
            assert not page.evaluate(covered), page.evaluate("document.activeElement.outerHTML")


def test_a_table_shows_whether_it_goes_on(visit):
    def edge(left):
        table.evaluate("(e, left) => e.scrollLeft = left", left)
        box = table.bounding_box()
        corner = {"x": box["x"] + box["width"] - 4, "y": box["y"], "width": 2, "height": 2}
        return page.screenshot(clip=corner)

    page = visit(viewport={"width": 240, "height": 900})
    table = page.locator(".scroll:has(.grid)").last
    table.scroll_into_view_if_needed()
    assert edge(0) != edge(9999) == page.screenshot(clip={"x": 0, "y": 0, "width": 2, "height": 2})


def test_a_filtered_printout_says_so(visit):
    page = visit()
    page.select_option("#filter-verdict", "refuted")
    page.fill("#filter-text", "lemma")
    assert not page.is_visible("#filtered")
    page.emulate_media(media="print")
    assert "“lemma” and the verdict refuted" in page.inner_text("#filtered")
    assert page.is_visible("#filtered")
    page.evaluate("document.forms.filter.reset(); filter()")
    assert not page.is_visible("#filtered")


def test_the_filter_unfolds_only_a_few_claims_and_until_it_changes(script):
    at_first = script("return shown('.claim[open]').length")
    assert script("enter('#filter-text', 's'); return shown('.claim[open]').length") <= at_first
    assert script("enter('#filter-text', 'lemma2.corrected (x'); return shown()") == []
    last = script(
        "return [...document.querySelectorAll('.claim > summary .id')].at(-2).textContent"
    )
    found = script(f"enter('#filter-text', '{last}'); return shown('.claim[open]')")
    assert found == script("return shown()") != []
    assert script("enter('#filter-text', ''); return shown('.claim[open]').length") == at_first


def test_a_cell_leads_to_its_claim_and_back_returns_to_the_cell_and_the_filter(script):
    before = script(
        "enter('#filter-text', 'no such words'); window.cell = seen('a.cell').at(-1);"
        "cell.scrollIntoView({block: 'center'}); await settle(); return top(cell)"
    )
    script("cell.click(); await settle()")
    assert script("return '#' + shown('.claim[open]:has(:target)')[0] == cell.hash")
    assert script(
        "return top($('.claim:has(:target)')) >= $('#filter').getBoundingClientRect().bottom"
    )
    assert script("return top($('.claim:has(:target)')) < innerHeight / 2")
    assert script("history.back(); await settle(); return top(cell)") == pytest.approx(
        before, abs=2
    )
    assert script("return [$('#filter-text').value, shown()]") == ["no such words", []]


def test_formulas_are_typeset_and_nothing_overflows(script):
    script("document.querySelectorAll('details').forEach((e) => e.open = true)")
    assert script("return seen('msup').every((e) => top(e.lastChild) < top(e.firstChild) + 4)")
    assert script("return document.documentElement.scrollWidth <= innerWidth")


def test_a_printout_has_each_theorems_plot(visit):
    page = visit()
    page.emulate_media(media="print")
    plots = page.locator(".opening .plots > svg")
    assert page.locator(".opening .plots > svg:visible").count() == plots.count() > 0
