"""Coq, the kinds of corrections and the conjectures, in the headline, the files and `compare`."""

import re
from html import unescape

import pytest

from reports.content.headline import headline
from reports.formats.contents import contents
from tests.reports.conftest import DEFINITIONS
from verification.running.comparison import compare


def test_with_coq_the_theorems_are_proved_whatever_the_papers_lemmas_do(with_coq):
    with_coq.claim("time-error")["rests_on"] = {"verdict": None, "claim": None, "not_run": ["x"]}
    found = headline(with_coq.results())
    assert found.answer == (
        "Theorem 3.2 is proved in Coq. "
        "Theorem 3.4 is false as printed; its corrected form is proved in Coq."
    )
    assert found.corrections == ("The correction of Theorem 3.4: Take $K$ large.",)
    assert "8.16.1 accepts the proofs of 2 claims" in found.coq
    assert not any("measurement" in reason for reason in found.reasons)


def test_without_coq_nothing_is_called_proved(without_coq):
    found = headline(without_coq.results())
    assert "proved" not in found.answer and "false as printed" in found.answer
    assert "Theorem 3.2 and the corrected Theorem 3.4 are supported" in found.reasons[0]
    assert "2 claims were not checked" in found.coq and found.coq.endswith("Install Coq.")


def test_kinds_and_conjectures_are_counted_apart(with_coq):
    found = headline(with_coq.results())
    assert [(t.name, t.count, t.formal) for t in found.tallies if t.count] == [
        ("proved", 2, 1),
        ("certified", 1, 0),
        ("supported", 1, 0),
        ("corrected (error)", 1, 1),
        ("corrected (clarification)", 1, 0),
    ]
    assert "1 error" in found.findings and "clarification in 1 place" in found.findings
    assert "2" not in found.findings
    assert found.beyond.endswith("counted apart: 1 supported.")


def test_a_discrepancy_is_no_error(with_coq):
    fields = {key: with_coq.claim("full-error")[key] for key in ("verdict", "correction")}
    with_coq.claim("example-small").update(fields, strength="supported")
    with_coq.claim("example-small")["correction"] = fields["correction"] | {"kind": "discrepancy"}
    report = contents(with_coq.results())
    assert report.headline.findings.startswith(
        "We find 1 error in the printed text. We cannot reproduce 1 experiment from what is "
        "printed. The text needs a clarification in 1 place"
    )
    assert list(report.findings) == ["Errors", "Discrepancies", "Clarifications"]
    assert report.filters["corrected-discrepancy"] == ("corrected (discrepancy)", 1)


def test_a_failed_audit_is_not_called_an_acceptance(with_coq):
    for id in ("time-error", "full-error"):
        with_coq.claim(id)["checks"][0]["outcome"] = "inconclusive"
    assert "no claim counts as proved" in headline(with_coq.results()).coq


@pytest.mark.parametrize("name", ["index.html", "report.md"])
def test_the_first_lines_say_what_not_to_assume(formal_report, name):
    text = unescape((formal_report / name).read_text("utf-8"))
    first = text[: text.index("Rigorous for all parameters")]
    for words in ("own proofs were not checked", "We wrote the Coq", "no mathematician has read"):
        assert words in first


def test_the_markdown_report_has_each_definition_that_a_statement_needs(formal_report):
    text = (formal_report / "report.md").read_text("utf-8")
    claim = text.split("### time-error")[1].split("### ")[0]
    assert "Our summary: " in claim and "Definition bound x" in claim
    linked = re.findall(r"\]\(#(definition-.*?)\)", claim)
    for anchor, definition in zip(linked, [0, 1, 3, 2], strict=True):
        assert f"### {anchor}\n\n```\n{DEFINITIONS[definition]['text']}\n```" in text
    assert "**Definitions/Sizes.v.** Of all." in text and "idle" not in text


def test_a_refuted_conjecture_is_not_held_against_the_paper(with_coq):
    with_coq.claim("two-dimensions")["verdict"] = "refuted"
    found = headline(with_coq.results())
    assert found.tone == "warn" and "no claim of the paper" in found.alerts[0].text
    assert found.tallies[-1].count == 0


def test_a_partial_run_counts_the_papers_claims_only(with_coq):
    with_coq.update(not_run=["x", "y"], beyond=["two-dimensions", "y"])
    assert "6 of 7 claims of the paper" in headline(with_coq.results()).scope


def test_the_markdown_report(formal_report):
    paper, beyond = (formal_report / "report.md").read_text("utf-8").split("## Beyond the paper")
    assert paper.index("### Errors") < paper.index("### Clarifications")
    assert "Definition time_error_statement" in paper and "None beyond classic" in paper
    assert "two-dimensions" not in paper and "**It has no control.** Nothing is near." in beyond
    assert "two-dimensions" not in (formal_report / "tables/verdicts.csv").read_text("utf-8")


def test_runs_with_and_without_coq_agree_and_say_what_one_lacks(with_coq, without_coq):
    lacked = ["time-error / coq-time-error", "full-error / coq-full-error"]
    runs = with_coq.results(), without_coq.results()
    for order in (1, -1):
        found = compare(*runs[::order])
        assert found.differences == [] and found.lacking == ([], lacked)[::order]
        assert "Install Coq." in found.circumstances[0]


@pytest.mark.parametrize(
    "change",
    [
        {"formal_not_run": []},
        {"verdict": "proved"},
        {"verdict": "refuted"},
    ],
)
def test_the_lack_of_coq_excuses_no_other_difference(with_coq, without_coq, change):
    without_coq.claim("time-error").update(change)
    assert compare(with_coq.results(), without_coq.results()).differences


def test_a_changed_kind_is_a_difference(with_coq):
    before = with_coq.results()
    with_coq.claim("full-error")["correction"]["kind"] = "clarification"
    (difference,) = compare(before, with_coq.results()).differences
    assert difference.place == ("full-error", "kind of correction")
