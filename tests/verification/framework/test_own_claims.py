import json
import re
import shutil

import pytest

from qlwcore import InputError
from reports.pages.report import render_report
from tests.places import ROOT
from verification.framework.own_claims import read_claims
from verification.results.storage import read_results
from verification.running.comparison import compare
from verification.running.parallel import Workers
from verification.running.runner import verify

OURS = r"(?i)trigonometric|quasilinear|Gauckler|Schratz|Theorem 3\.|time-error|misprint|Figure 1 of"
OURS += r"|wrong integrator|verification/claims"

CLAIM = """
from verification.api import *
claim = Claim(id="{id}", label="Lemma 10", section="10", title="T", statement="S", not_checked="N",
              {more})
@claim.support()
def check(lab, value=lambda: True):
    return {result}
claim.control("false", check, "It is false.", value=lambda: False)
"""


def claim(id="extra", more="", result='decide("it holds", value())'):
    return CLAIM.format(id=id, more=more, result=result)


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "examples" / "own-claims", tmp_path / "my claims")


def run(folder, coq=False):
    own = read_claims(folder)
    with Workers(jobs=1) as workers:
        return verify(list(own.claims.values()), workers, own=own, coq=coq)


@pytest.mark.slow
def test_the_example_in_worker_processes(qlw, folder, tmp_path):
    (folder / "_powers.py").write_text("def one(n):\n    return n**0\n")
    (folder / "plots.py").write_text("raise SystemExit('This is no claim.')")
    job = "from _powers import one\ndef two(n):\n    return 2 * one(n)\n"
    result = 'decide("it holds", value() and lab.once(Job(two, 3)) == 2)'
    (folder / "random.py").write_text(job + claim(result=result))
    done = qlw("verify", "--claims", folder, "--jobs=2", "--no-coq", "--out=mine")
    assert (done.returncode, done.stderr) == (0, "")
    results = read_results(tmp_path / "mine")
    assert [(c.id, c.verdict, c.module) for c in results.claims] == [
        ("invariant", "proved", "invariant.py"),
        ("second-order", "supported", "second_order.py"),
        ("bounded", "supported", "bounded.py"),
        ("extra", "supported", "random.py"),
    ]
    assert not compare(results, run(folder)).differences

    page = (tmp_path / "mine" / "index.html").read_text("utf-8")
    assert "Leapfrog for the harmonic oscillator" in page and "Theorem 2 holds up" in page
    assert "qlw verify invariant --claims &#39;my claims&#39;" in page
    files = [f for f in (tmp_path / "mine").rglob("*") if f.is_file() and f.suffix != ".pdf"]
    for text in (done.stdout, *(file.read_text("utf-8") for file in files)):
        prose = re.sub(r'base64,[^)]*|"misprints": ?\[\]|\.misprints\b', "", text)
        assert not re.search(OURS, prose) and str(tmp_path) not in text

    shutil.rmtree(folder)
    assert qlw("report", "mine", "--jobs=1").returncode == 0
    assert (tmp_path / "mine" / "index.html").read_text("utf-8") == page


@pytest.mark.slow
def test_a_claim_is_proved_by_its_own_coq_proof(coq, folder, tmp_path, monkeypatch):
    monkeypatch.setenv("QLW_COQ_CACHE", str(tmp_path / "cache"))
    results = run(folder, coq=True)
    assert results.coq.status == "passed" and results.claims[-1].verdict == "proved"
    with Workers(jobs=1) as workers:
        page = render_report(results, workers)["index.html"].decode()
    assert "Leapfrog.Main.bounded" in page and "my claims/proofs/Main.v, line 9" in page
    assert "verification/proofs" not in page and str(tmp_path) not in page


@pytest.mark.parametrize(
    ("result", "verdict", "note"),
    [
        ('decide("it holds", False)', "refuted", None),
        ('decide("it holds", True)', "inconclusive", None),
        ("1 / 0", "inconclusive", "by zero. extra.py, line 7: return 1 / 0"),
        ("True", "inconclusive", "must return an observation"),
    ],
)
def test_the_verdicts_are_ours(folder, result, verdict, note):
    (folder / "extra.py").write_text(claim(result=result))
    results = run(folder)
    assert results.claims[-1].verdict == verdict and not results.holds
    assert not note or note in results.claims[-1].checks[0].notes[0]


def test_an_id_of_ours_brings_nothing_of_ours_and_a_title_stays_text(folder):
    rows = '[(1, 1), (2, 2)], plot=Plot(x="x", y="y")'
    result = f'decide("it", value()).with_table(table("crossing", "T", ("x", "y"), {rows}))'
    (folder / "extra.py").write_text(claim("garding-positivity", result=result))
    paper = f"title = {json.dumps('<b>Mine</b>')}\r\nauthors = ['A', 'B', 'Ç']\r\n"
    (folder / "paper.toml").write_text(paper, encoding="utf-8-sig")
    with Workers(jobs=1) as workers:
        page = render_report(run(folder), workers)["index.html"].decode()
    assert "&lt;b&gt;Mine" in page and "A, B and Ç" in page and "positivity sets in" not in page


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("paper.toml", None, "There is no .*paper.toml"),
        ("paper.toml", 'title = "T"', "needs authors"),
        ("paper.toml", 'title = "T"\nauthor = "A"', "Did you mean 'authors'"),
        ("paper.toml", 'title = "T"\nauthors = "A"\ntheorems = ["x"]', "'x', which is no claim"),
        ("invariant.py", None, "second_order.py names 'invariant'"),
        ("invariant.py", claim("invariant", 'uses=("second-order",)'), "use each other"),
        ("extra.py", claim("invariant"), "both have the id"),
        ("extra.py", claim("Lemma 1/2"), "small letters"),
        ("extra.py", claim(more='uses=("invariant")'), "uses must be a tuple"),
        ("extra.py", claim(more="colour=1"), r"(?s)TypeError.*colour.*extra.py, line 3"),
        ("extra.py", claim(result="("), r"(?s)not valid Python.*line \d"),
        ("extra.py", claim() + "claim.formal('time_error')", "extra.py cites 'time_error'"),
        ("proofs/_CoqProject", None, "cites a Coq proof.*Cannot read _CoqProject"),
        ("proofs/_CoqProject", "-Q . Qlw", "prefix of qlw's proofs"),
        ("proofs/Statements/audited.txt", None, "not pinned.* pin --folder"),
        ("extra.py", claim() + claim("other").replace("claim", "second"), "several claims"),
        ("extra.py", claim().replace("claim", "lemma"), "must define `claim"),
        ("extra.py", claim().partition("@")[0], "no check"),
        ("extra.py", claim().partition("claim.control")[0], "no control: extra / check"),
    ],
)
def test_a_mistake_is_named(folder, file, text, message):
    (folder / file).write_text(text) if text else (folder / file).unlink()
    with pytest.raises(InputError, match=message):
        run(folder)
