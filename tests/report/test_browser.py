"""The page in headless Chromium: the one that BOUNDCHECK_REPORT names, or one from test data."""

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


def shown(page, selector=".claim"):
    return page.eval_on_selector_all(
        selector,
        "all => all.filter(e => e.checkVisibility()).map(e => e.querySelector('article').id)",
    )


def test_filter_by_verdict(visit):
    page = visit()
    everything, refuted = shown(page), shown(page, ".claim:has(> summary .refuted)")
    page.select_option("#filter-verdict", "refuted")
    assert shown(page) == refuted
    assert page.inner_text("#filter-count") == f"{len(refuted)} of {len(everything)}"
    page.select_option("#filter-verdict", "")
    assert shown(page) == everything


def test_filter_by_text(visit):
    page = visit()
    everything = shown(page)
    page.fill("#filter-text", page.locator(".claim > summary .id").last.inner_text().upper())
    assert everything[-1] in shown(page)
    assert len(shown(page)) < len(everything)
    page.fill("#filter-text", "no such (words")
    assert shown(page) == []


def test_a_table_cell_leads_to_its_claim_even_if_filtered_out(visit):
    page = visit()
    cell = page.locator("a.cell").last
    page.fill("#filter-text", "no such words")
    cell.click()
    claim = page.locator(".claim[open]:has(:target)")
    assert f"#{claim.locator('article').get_attribute('id')}" == cell.get_attribute("href")
    page.evaluate("new Promise(requestAnimationFrame)")
    bar = page.locator("#filter").bounding_box()
    assert bar["y"] + bar["height"] <= claim.bounding_box()["y"] < page.viewport_size["height"] / 2


def test_everything_is_there_without_scripts(visit):
    page = visit(java_script_enabled=False)
    assert len(shown(page)) == page.locator("article").count() > 0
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


def test_the_filter_unfolds_what_it_finds_until_it_is_cleared(visit):
    page = visit()
    at_first = shown(page, ".claim[open]")
    page.select_option("#filter-verdict", "loose")
    assert shown(page, ".claim[open]") == shown(page) != []
    page.select_option("#filter-verdict", "")
    assert shown(page, ".claim[open]") == at_first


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
