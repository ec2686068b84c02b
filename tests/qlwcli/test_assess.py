import csv
import json
import shutil
import subprocess
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import verification
from qlwcli.app import app
from reports.assessment import as_json, as_text, files
from tests.verification.studies.assess.steps import lie


@pytest.mark.slow
def test_the_example(qlw, examples, problem_file, tmp_path):
    options = "--order=2", "--problem", problem_file(modes=32), "--jobs=2", "--json", "--out=out"
    done = qlw("assess", examples / "leapfrog.py", *options)
    assert (done.returncode, done.stderr) == (0, "")
    found, out = json.loads(done.stdout), tmp_path / "out"
    assert found == json.loads((out / "assessment.json").read_text())
    assert found["order"] == pytest.approx(2, abs=0.01) and found["uniform_in_K"] is False
    assert found["step_limit"]["exponent"] == pytest.approx(1, abs=0.1)
    assert found["claims"]["time-error"] == "fails"
    assert found["claims"]["one-step-form"] == "not applicable"
    assert set(found["claims"].values()) == {"fails", "not applicable"}

    rows = list(csv.DictReader((out / "errors.csv").read_text().splitlines()))
    finest = {row["method"]: float(row["order"] or 0) for row in rows}
    assert finest == pytest.approx({"leapfrog": 2, "trigonometric, sinc c=2": 2}, abs=0.01)
    assert (out / "errors.pdf").read_bytes().startswith(b"%PDF")
    assert "leapfrog" in (out / "errors.svg").read_text("utf-8")
    assert "proved" not in (out / "index.html").read_text("utf-8")
    if shutil.which("pdflatex"):
        text = r"\documentclass{article}\begin{document}\noindent\input{errors}\end{document}"
        (out / "paper.tex").write_text(text)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
        run = subprocess.run(command, cwd=out, capture_output=True, encoding="latin-1")
        assert run.returncode == 0 and "Overfull" not in run.stdout, run.stdout


@pytest.fixture
def no_claims(monkeypatch):
    """They take most of the time, and have their own tests."""
    monkeypatch.setattr("verification.studies.assess.assessment.assessable", list)


def test_a_step_that_does_nothing_exits_with_1(problem_file, tmp_path, no_claims):
    (tmp_path / "idle.py").write_text("step = lambda state, tau, equation: state")
    arguments = "assess", tmp_path / "idle.py", "--problem", problem_file(), "--jobs=1", "--json"
    done = CliRunner().invoke(app, list(map(str, arguments)))
    assert done.exit_code == 1 and json.loads(done.stdout)["order"] is None


def test_a_closure_is_held_to_its_order_and_names_stay_text(problem, no_claims):
    progress = []
    found = verification.assess(lie, problem(), 2, progress=lambda *state: progress.append(state))
    assert progress[-1][0] == progress[-1][1] > 0
    assert found.converges and found.uniform_in_K and not found.passes
    assert "order 1.00, which misses the expected 2" in as_text(found)
    assert as_json(replace(found, expected_order=1))["meets_order"] is True
    page = files(replace(found, method="<script>$x$"))["index.html"].decode()
    assert "&lt;script&gt;$x$" in page and "<script>" not in page


def test_a_mistake_exits_with_2_and_no_traceback(qlw, tmp_path):
    (tmp_path / "mine.py").write_text("def step(state, tau, equation):\n    return 1 / 0\n")
    done = qlw("assess", "mine.py", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "mine.py, line 2: return 1 / 0" in done.stderr and "Traceback" not in done.stderr
