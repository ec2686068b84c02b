"""index.html in a real browser."""

import re
import shutil
from collections import defaultdict

import pytest
from playwright.sync_api import sync_playwright

from reports.formats.contents import contents
from reports.formats.documents import html_report
from tests.reports.conftest import DEFINITIONS, unpack
from verification.evidence.coq.toolchain import INSTALL
from verification.results.storage import read_results

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="There is no Chromium on the PATH.")

UNFOLD = "document.querySelectorAll('details').forEach(d => d.open = true)"
CUT_FORMULAS = """mayScroll => [...document.querySelectorAll('.formula')].filter(formula => {
  const box = formula.closest('p, dd, li, figcaption, h2, h3, h4, summary, th, td');
  const scrolls = [box, box.closest('dd')].some(e => e && getComputedStyle(e).overflowX == 'auto');
  const beyond = formula.getBoundingClientRect().right > box.getBoundingClientRect().right + 1;
  return beyond && !(mayScroll && scrolls);
}).map(formula => formula.textContent)"""
LUMINANCES = """() => {
  const canvas = document.createElement('canvas').getContext('2d', {willReadFrequently: true});
  const luminance = colour => {
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map(c => (c / 255) ** 2.2);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  const ground = e => {
    const colour = getComputedStyle(e).backgroundColor;
    return colour == 'rgba(0, 0, 0, 0)' ? ground(e.parentElement) : colour;
  };
  return [...document.querySelectorAll('body, main :not(svg, svg *, img, math *)')].map(
    e => [luminance(getComputedStyle(e).color), luminance(ground(e))]);
}"""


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

    def visit(report, width=1280, **media):
        page, url = context.new_page(), (tmp_path / "index.html").as_uri()
        shutil.copy(report / "index.html", tmp_path)
        page.trouble = []
        page.on("request", lambda r: r.url.startswith((url, "data:")) or page.trouble.append(r.url))
        page.on("console", lambda message: page.trouble.append(message.text))
        page.on("pageerror", lambda error: page.trouble.append(str(error)))
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(**media)
        page.goto(url)
        return page

    yield visit
    context.close()


def each(page, selector, expression):
    return page.eval_on_selector_all(selector, f"all => all.map(e => {expression})")


def top(page, selector):
    return page.locator(selector).bounding_box()["y"]


def go_back(page):
    page.evaluate("new Promise(done => (addEventListener('hashchange', done), history.back()))")


def test_the_page_is_whole_and_fits(visit, report):
    page = visit(report)
    page.evaluate(UNFOLD)
    claims = {f"#{claim.id}" for claim in read_results(report).paper}
    for width in (360, 660, 768, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        # On a phone, a formula that cannot break may scroll.
        assert page.evaluate(CUT_FORMULAS, width < 660) == []
        in_graph = each(page, ".graph:visible a", "e.getAttribute('href')")
        assert sorted(in_graph) == sorted(claims)
    assert page.trouble == []
    assert all(each(page, "img", "e.complete && e.naturalWidth > 0"))
    ids = each(page, "[id]", "'#' + e.id")
    assert len(ids) == len(set(ids))
    for target in set(each(page, "a", "e.getAttribute('href')")) - set(ids):
        assert (report / target).is_file()
    assert all(each(page, "figure", "!!e.querySelector('a[href$=csv]')"))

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


def test_the_coq_statement_follows_our_summary(visit, formal_report):
    page = visit(formal_report)
    tagged = each(page, ".graphs.wide a:has(.coq)", "e.getAttribute('href')")
    assert sorted(tagged) == ["#full-error", "#time-error"]
    page.click(".graphs.wide a[href='#time-error']")
    assert each(page, "#time-error .caption", "e.textContent") == [
        "Our summary of Theorem 3.2",
        "Our statement in Coq",
    ]
    statement, part = page.inner_text("#time-error pre.coq").split("\n\n")
    assert "x < 1 /\\ bound x. (* <script>" in statement and part == DEFINITIONS[0]["text"]
    for words in ("None beyond classic", "verification/proofs/Main.v, line 7"):
        assert words in page.inner_text("#time-error")
    assert "Nothing is near." in page.text_content("#the_conjectures ~ #two-dimensions")


def test_each_definition_is_one_click_away_and_back_returns(visit, formal_report):
    page = visit(formal_report)
    page.click(".graphs.wide a[href='#time-error']")
    assert each(page, "#time-error pre.coq a", "e.textContent") == ["bound", "size", "+'", "one"]
    for definition in DEFINITIONS[:4]:
        link = page.locator("#time-error .needs").get_by_text(definition["name"], exact=True)
        before = link.bounding_box()["y"]
        link.click()
        assert page.inner_text(":target pre") == definition["text"]
        assert 0 <= top(page, ":target") < 750
        go_back(page)
        assert link.bounding_box()["y"] == pytest.approx(before, abs=2)


def test_print_has_every_definition_under_the_number_that_a_statement_gives(visit, formal_report):
    page = visit(formal_report, media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    numbers = each(page, "#time-error .needs sup:visible", "e.textContent")
    printed = each(page, ".definition:visible", "e.innerText")
    assert (numbers, len(printed)) == (["4", "2", "3", "1"], 4)
    assert printed[1].startswith("Definition 2,") and DEFINITIONS[1]["text"] in printed[1]


@pytest.mark.slow
def test_a_release_that_stored_no_definitions_shows_its_files_of_statements(visit, qlw, tmp_path):
    (folder := tmp_path / "stored").mkdir()
    results = read_results(unpack("bd58444", folder))
    assert qlw("report", folder, "--jobs", 1).returncode == 0
    page, markdown = visit(folder), (folder / "report.md").read_text("utf-8")
    page.click(".graphs.wide a[href='#garding-positivity']")
    page.click("#garding-positivity .needs a")
    assert 0 <= round(top(page, "#the_definitions")) < 100
    texts = list(results.coq.statement_files.values())
    for media in ("screen", "print"):
        page.emulate_media(media=media)
        assert each(page, "#the_definitions ~ pre.coq:visible", "e.textContent") == texts
    assert len(texts) > 10 and all(text.strip() in markdown for text in texts)


def test_a_count_lists_its_claims_and_a_link_still_reaches_the_others(visit, formal_report):
    page = visit(formal_report)

    def listed():
        return each(page, "[data-groups]:visible", "e.id")

    for claims, link in (
        (["sinc-filter", "time-error"], ".counts .proved"),
        (["full-error"], ".counts .corrected >> nth=0"),
        (["example-small", "energy-difference"], "#only_measured"),
        (["example-small"], ".counts .supported"),
    ):
        page.click(link)
        assert listed() == claims and 0 <= top(page, f"#{claims[0]}") < 800
    assert page.inner_text(".filters [aria-current]") == "1 supported"
    page.reload()
    assert listed() == ["example-small"]
    page.click(".graphs.wide a[href='#time-error']")
    assert len(listed()) == 6 and page.is_visible("#time-error .statement")


def test_back_returns_to_the_claim_before(visit, made_up_report):
    """The second claim unfolds above the first, and so moves it."""
    page = visit(made_up_report)
    for id in ("energy-difference", "sinc-filter"):
        page.click(f".graphs.wide a[href='#{id}']")
    go_back(page)
    assert top(page, "#energy-difference") == pytest.approx(0, abs=2)

    page.click(".graphs.wide a[href='#full-error']")
    page.evaluate("scrollBy(0, 100)")
    page.click("#full-error a[href='#time-error']")
    go_back(page)
    assert top(page, "#full-error") == pytest.approx(-100, abs=2)


def test_back_restores_the_filter_and_the_focus(visit, formal_report):
    page = visit(formal_report)
    everything = each(page, "[data-groups]:visible", "e.id")
    link = page.locator(".first a[href='#only_measured']")
    link.press("Enter")
    assert each(page, "[data-groups]:visible", "e.id") == ["example-small", "energy-difference"]
    go_back(page)
    assert each(page, "[data-groups]:visible", "e.id") == everything
    assert link.evaluate("e => e === document.activeElement")

    link.press("Enter")
    for id in ("energy-difference", "time-error"):
        page.press(f".graphs.wide a[href='#{id}']", "Enter")
    go_back(page)
    assert page.inner_text(".filters [aria-current]") == "2 only measured"
    assert page.evaluate("document.activeElement.closest('.claim').id") == "energy-difference"


@pytest.mark.slow
def test_a_measured_claim_sets_its_coq_proofs_apart_and_each_file_has_a_name(visit, tmp_path):
    (folder := tmp_path / "stored").mkdir()
    report = contents(read_results(unpack("7d01290", folder)))
    (folder / "index.html").write_bytes(html_report(report, defaultdict(lambda: b"<svg/>")))
    page = visit(folder)
    assert "Coq" not in page.text_content("#example-small .family >> nth=0")
    assert page.locator("#example-small .beside-the-claim ~ .family pre.coq").count() == 3
    assert page.locator("a[href='results.json']").count() == 1
    links = "[...e.querySelectorAll('a[href$=csv]')].map(a => a.textContent)"
    captions = each(page, "figcaption", links)
    assert ["CSV of the check “bounded on the grid”", "CSV of the control “impulse”"] in captions
    for chart in report.gallery.charts:
        numbers = [report.tables[name].rows for name in chart.downloads]
        assert len(set(numbers)) == len(numbers)


def test_the_end_of_a_claim_leads_back_to_the_list(visit, made_up_report):
    page = visit(made_up_report)
    page.click(".graphs.wide a[href='#energy-difference']")
    page.click("#energy-difference > :last-child a")
    assert top(page, "#the_claims") == pytest.approx(0, abs=2)
    assert not page.is_visible("#energy-difference .statement")


def test_a_claim_names_others_in_words(visit, formal_report):
    page = visit(formal_report)
    page.click(".graphs.wide a[href='#time-error']")
    text = page.inner_text("#time-error").split("Module")[0]
    assert "Lemma 4.8 Garding positivity" in text and "the corrected Lemma 4.12" in text
    assert not re.search(r"garding-positivity|sinc-filter|energy-difference", text)


def test_this_run_gives_the_commands_from_the_install_on(visit, with_coq, tmp_path):
    with_coq["environment"].update(commit="a1" * 20 + "-modified", packages={"numpy": "2; ls"})
    (folder := tmp_path / "run").mkdir()
    (folder / "index.html").write_bytes(
        html_report(contents(with_coq.results()), defaultdict(lambda: b"<svg/>"))
    )
    assert visit(folder).inner_text(".repeat").splitlines() == [
        f"git checkout {'a1' * 20}",
        f"{INSTALL}  # on Debian 12 or 13",
        "python3 -m venv .venv && . .venv/bin/activate",
        "pip install --prefer-binary -e . 'numpy==2; ls'",
        "qlw verify --effort quick --seed 7 --engine numpy --out qlw-report/replay",
        "qlw compare DIR qlw-report/replay  # DIR holds this run's results.json",
    ]


@pytest.mark.parametrize(
    ("media", "scheme", "dark"),
    [("screen", "light", False), ("screen", "dark", True), ("print", "dark", False)],
)
def test_text_stands_out_in_each_theme(visit, made_up_report, media, scheme, dark):
    page = visit(made_up_report, media=media, color_scheme=scheme)
    page.evaluate(UNFOLD)
    pairs = page.evaluate(LUMINANCES)
    assert (pairs[0][1] < 0.1) == dark
    assert min((max(pair) + 0.05) / (min(pair) + 0.05) for pair in pairs) >= 4.5


def test_formulas_are_set_in_the_pages_own_font(visit, formal_report):
    page = visit(formal_report)
    page.evaluate(UNFOLD + "; document.body.offsetHeight; document.fonts.ready.then(() => 0)")
    tools = page.context.new_cdp_session(page)
    tools.send("DOM.enable"), tools.send("CSS.enable")
    root = tools.send("DOM.getDocument")["root"]["nodeId"]
    found = tools.send("DOM.querySelectorAll", {"nodeId": root, "selector": "#time-error math *"})
    used = (tools.send("CSS.getPlatformFontsForNode", {"nodeId": id}) for id in found["nodeIds"])
    fonts = {(f["familyName"], f["isCustomFont"]) for node in used for f in node["fonts"]}
    assert fonts == {("STIX Two Math", True)}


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
