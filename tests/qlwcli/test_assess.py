import csv
import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import verification
from qlwcli.app import app
from reports.pages.assessment.data import as_json
from reports.pages.assessment.files import files
from reports.pages.assessment.words import as_text
from tests.verification.studies.assess.steps import lie


@pytest.mark.slow
def test_the_example(qlw, examples, problem_file, tmp_path):
    options = "--order=2", "--problem", problem_file(modes=32), "--jobs=2", "--json", "--out=out"
    done = qlw("assess", examples / "leapfrog.py", *options)
    assert done.returncode == 0
    assert all(line.startswith("Assessing: ") for line in done.stderr.splitlines())
    found, out = json.loads(done.stdout), tmp_path / "out"
    assert found == json.loads((out / "assessment.json").read_text())
    assert found["order"] == pytest.approx(2, abs=0.01) and found["uniform_in_K"] is False
    assert found["step_limit"]["exponent"] == pytest.approx(1, abs=0.1)
    assert found["claims"]["time-error"] == "fails"
    assert found["claims"]["one-step-form"] == "not applicable"
    assert set(found["claims"].values()) == {"fails", "not applicable"}

    rows = list(csv.DictReader((out / "errors.csv").read_text().splitlines()))
    finest = {row["method"]: float(row["order"] or 0) for row in rows}
    assert finest == pytest.approx({"leapfrog": 2, "trigonometric, sinc c=0": 2}, abs=0.01)
    pdf = (out / "errors.pdf").read_bytes()
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    assert "runs blow up. The claim allows any τK, but the method needs τ ≲" in str(
        found["checks"]["time-error"]
    )
    assert "leapfrog" in (out / "errors.svg").read_text("utf-8")
    assert "proved" not in (out / "index.html").read_text("utf-8")
    assert_typesets(out, "errors", "work-time", "over-time", "growth")


def assert_typesets(folder, *stems):
    if shutil.which("pdflatex"):
        body = "".join(rf"\noindent\input{{{stem}}}\par" for stem in stems)
        text = rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
        (folder / "paper.tex").write_text(text)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
        run = subprocess.run(command, cwd=folder, capture_output=True, encoding="latin-1")
        assert run.returncode == 0 and r"Overfull \hbox" not in run.stdout, run.stdout


@pytest.mark.slow
def test_several_methods_are_compared(examples, problem_file, tmp_path):
    (idle := tmp_path / "do_nothing.py").write_text("step = lambda state, tau, equation: state")
    methods, out = (examples / "gautschi.py", "extrapolated", "blanes-moan", idle), tmp_path / "out"
    energy = "--invariant=(ut^2 + ux^2 + u^2)/2 + u^4/4"
    problem = problem_file(a="0", g="-u^3", u="sin(x)", modes=16, end=1)
    options = "--problem", problem, "--only=order,cost", energy, "--jobs=1", "--json", "--out", out
    done = CliRunner().invoke(app, list(map(str, ("assess", *methods, *options))))
    found = json.loads(done.stdout)["methods"]
    assert done.exit_code == 1
    orders = {name: each["order"] and round(each["order"]) for name, each in found.items()}
    assert orders == {"gautschi": 2, "extrapolated": 4, "blanes-moan": 6, "do_nothing": None}
    assert found["gautschi"]["claims"] is found["gautschi"]["uniform_in_K"] is None
    for name, forces in ("gautschi", 1), ("extrapolated", 3), ("blanes-moan", 11):
        run = found[name]["cost"][-1]
        assert run["calls"] // run["steps"] == forces and run["compiled"] is (name != "gautschi")
    assert "blanes-moan (compiled)" in (out / "work-time.svg").read_text("utf-8")
    rows = csv.DictReader((out / "drift.csv").read_text("utf-8").splitlines())
    drift = {row["method"]: float(row["drift"]) for row in rows}
    assert drift["blanes-moan"] < 1e-10 < drift["gautschi"] < 1e-2
    assert all((out / link).is_file() for link in links(out / "index.html"))


def links(page):
    return re.findall(r'<a href="([^"#]+)"', page.read_text("utf-8"))


@pytest.fixture
def no_claims(monkeypatch):
    """They take most of the time, and have their own tests."""
    monkeypatch.setattr("verification.studies.assess.claims.assessable", list)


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
