"""A claim's written proof reaches results.json, the page and report.md."""

import re

from reports.formats.markdown import to_markdown
from reports.formats.mathml import typeset
from tests.reports.conftest import write_report
from verification.claims.catalogue import catalogue
from verification.results import Results
from verification.results.storage import read_results

ARGUMENT = catalogue()["spatial-rate"].argument


def test_every_paragraph_is_stored_and_typeset(data, tmp_path):
    data["claims"][0]["argument"] = [step.model_dump() for step in ARGUMENT]
    report = write_report(Results.model_validate(data), tmp_path)
    assert read_results(report).claims[0].argument == ARGUMENT
    page, markdown = ((report / name).read_text("utf-8") for name in ("index.html", "report.md"))
    paragraphs = [paragraph for step in ARGUMENT for paragraph in step.paragraphs]
    assert paragraphs
    for paragraph in paragraphs:
        assert typeset(paragraph) in page
        assert not re.search(r"<code>|[$\\]", typeset(paragraph))
        assert to_markdown(paragraph) in markdown


def test_a_report_without_an_argument_has_no_such_section(made_up_report):
    for name in ("index.html", "report.md"):
        assert ": the argument" not in (made_up_report / name).read_text("utf-8")
