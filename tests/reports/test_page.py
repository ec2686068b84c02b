"""index.html in a real browser."""

import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

from verification.results.storage import read_results

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="There is no Chromium on the PATH.")

UNFOLD = "document.querySelectorAll('details').forEach(d => d.open = true)"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a copy of the page that has no other file beside it, offline."""
    context = browser.new_context(offline=True)

    def visit(report, width=1280):
        page, url = context.new_page(), (tmp_path / "index.html").as_uri()
        shutil.copy(report / "index.html", tmp_path)
        page.trouble = []
        page.on("request", lambda r: r.url.startswith((url, "data:")) or page.trouble.append(r.url))
        page.on("console", lambda message: page.trouble.append(message.text))
        page.on("pageerror", lambda error: page.trouble.append(str(error)))
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(url)
        return page

    yield visit
    context.close()


def each(page, selector, expression):
    return page.eval_on_selector_all(selector, f"all => all.map(e => {expression})")


@pytest.mark.parametrize("width", [360, 1280])
def test_the_page_is_whole_and_fits(visit, report, width):
    page = visit(report, width)
    page.evaluate(UNFOLD)
    assert page.trouble == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert all(each(page, "img", "e.complete && e.naturalWidth > 0"))
    ids = each(page, "[id]", "'#' + e.id")
    assert len(ids) == len(set(ids))
    assert set(each(page, "a", "e.getAttribute('href')")) <= set(ids)

    claims = {f"#{claim.id}" for claim in read_results(report).paper}
    in_graph = each(page, ".paper .graph:visible a", "e.getAttribute('href')")
    assert sorted(in_graph) == sorted(claims)

    page.evaluate("document.querySelectorAll('#hostile, pre, script').forEach(e => e.remove())")
    assert not re.findall(r".{0,30}(?:\$|\\[A-Za-z|]).{0,30}", page.text_content("main"))
    assert page.locator("math").count() >= len(claims)
    assert page.locator(".formula code").count() == 0


def test_a_box_of_the_graph_leads_to_its_evidence(visit, made_up_report):
    page = visit(made_up_report)
    statement = page.locator("#garding-positivity .statement")
    assert not statement.is_visible()
    page.click(".graphs.wide a[href='#garding-positivity']")
    assert statement.is_visible()


def test_the_coq_statement_stands_beside_the_papers(visit, formal_report):
    page = visit(formal_report)
    tagged = each(page, ".paper.wide a:has(.coq)", "e.getAttribute('href')")
    assert sorted(tagged) == ["#full-error", "#time-error"]
    page.click(".paper.wide a[href='#time-error']")
    ours, coqs = (page.locator(f"#time-error {part}") for part in (".statement", "pre.coq"))
    assert "x < 1 /\\ True. (* <script>" in coqs.inner_text()
    assert ours.bounding_box()["y"] == pytest.approx(coqs.bounding_box()["y"], abs=5)
    for words in ("None beyond classic", "verification/proofs/Main.v, line 7"):
        assert words in page.inner_text("#time-error")
    assert "Nothing is near." in page.text_content("#the_conjectures ~ #two-dimensions")


def test_print_shows_folded_claims(visit, made_up_report):
    page = visit(made_up_report)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".claim:not([open])").count() == 0
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert page.locator(".claim[open]").count() == 2


def test_a_failure_shows_as_text_with_its_counterexample_and_replay(visit, made_up_report):
    page = visit(made_up_report)
    assert page.locator("script").count() == 1
    assert "<script>console.error" in page.inner_text("#hostile .title")
    assert each(page, "#hostile pre", "e.textContent") == [
        "(K=1, '</pre>')",
        "qlw verify hostile --effort quick --seed 7 --engine numpy --out qlw-report/replay",
    ]
    assert "Not caught" in page.inner_text(".wrong li:nth-child(2)")
    assert each(page, ".matrix td", "e.title") == ["caught", "missed", "undecided", "not tried"]
