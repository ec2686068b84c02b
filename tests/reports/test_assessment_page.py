"""The page of an assessment, in a browser as narrow as a telephone."""

from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

import verification
from reports.pages.assessment.files import files
from tests.reports.test_page import CHROMIUM
from tests.verification.studies.assess.steps import leapfrog
from verification.claims.catalogue import catalogue
from verification.evidence.observation import decide
from verification.studies.assess.standing import CheckOnStep, ClaimOnStep

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="There is no Chromium on the PATH.")


@pytest.mark.slow
def test_it_reads_on_a_narrow_screen(problem, tmp_path):
    claim = catalogue()["time-error"]
    check = CheckOnStep("runs", decide("c: every run stays finite", False), True, "Long runs.")
    failed = ClaimOnStep(claim.id, claim.label, claim.title, claim.statement, (check,))
    found = verification.assess(leapfrog, problem(end=4, u="sin(x)/9"), only="stability")
    for name, content in files(replace(found, checked=(failed,))).items():
        (tmp_path / name).write_bytes(content)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.set_viewport_size({"width": 390, "height": 800})
        page.goto((tmp_path / "index.html").as_uri())
        page.screenshot(path=tmp_path / "page.png", full_page=True)
        text = page.inner_text("body")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert float(page.inner_text(".lead sup")) == pytest.approx(1, abs=0.1)
        assert "K^" not in text and "floor" not in text and "scrolls sideways" in text
        assert "Tested: Long runs. Some of the runs blow up. The claim allows any τK, but" in text
        assert "the error of the time discretisation" in text
        for figure in page.locator("figure").all():
            links = [link.get_attribute("href") for link in figure.locator("a").all()]
            assert len(links) == 4 and all((tmp_path / link).is_file() for link in links)
