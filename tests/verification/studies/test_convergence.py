import csv
import json
from dataclasses import replace

import pytest

from qlwcore import Equation, InitialData, InputError
from reports.pages.convergence import as_json, as_text, files
from tests.places import DATA
from verification.running.parallel import Workers
from verification.studies.convergence import errors_over_k_and_tau, hypotheses, study


def studied(problem, **changes):
    with Workers(jobs=1) as workers:
        return study(replace(problem, **changes), workers)


def verdicts(found):
    return {h.key: h.verdict for h in found.hypotheses if h.outcome != "holds"}


def test_the_papers_example(examples, printed_json):
    printed = printed_json("converge", examples / "large.toml", "--jobs=1")
    assert printed["time_order"] == pytest.approx(2, abs=0.01)
    assert printed["space_order"] == pytest.approx(3, abs=0.1)
    assert (printed["A0"], printed["delta"]) == pytest.approx((3.4282, 0.5778), abs=2e-4)
    assert printed["assumptions_hold"] is printed["rates_observed"] is True
    claimed = [assumption["verdict"] for assumption in printed["assumptions"].values()]
    assert claimed == 2 * ["holds"] + 3 * ["appears to hold"]


def test_the_estimated_error_is_the_true_one(example):
    found = studied(example("travelling-wave"))
    assert found.time_error == pytest.approx(2.149e-4, rel=2e-3)
    assert found.space.order is None and found.rates_observed


def test_an_analytic_solution_has_no_order_in_space(example):
    found = studied(example("p-system"), modes=64, steps=50)
    assert found.time.order == pytest.approx(2, abs=0.1)
    assert found.space.order is None and found.assumptions_hold
    assert "automatic filter ended" in found.notes[0]
    assert "Granted without proof: cutting off the poles" in found.hypotheses[-1].reason


def test_extrapolation_is_said_to_be_outside_the_theorem(example):
    found = studied(example("travelling-wave"), extrapolate=True, steps=16)
    assert found.time.order == pytest.approx(4, abs=0.1)
    assert "no theorem" in found.notes[0]


@pytest.mark.parametrize("name", ["large", "travelling-wave"])
@pytest.mark.parametrize("end", [0.25, 1000])
def test_a_linear_equation_is_at_round_off(example, name, end):
    found = studied(example(name), equation=Equation(kappa=0, a="u"), end=end, steps=20)
    assert (found.time.order, found.space.order) == (None, None)
    assert "at round-off" in found.time.summary and "at round-off" in found.space.summary
    assert found.assumptions_hold and found.rates_observed


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"filter": "grimm-hochbruck"}, {}),
        ({"filter": "hairer-lubich"}, {"3": "appears to fail"}),
        ({"filter": "impulse"}, {"2": "fails", "3": "appears to fail"}),
        ({"initial": InitialData(u_hat="1/(9 + j^4)")}, {"4": "appears to fail"}),
        ({"equation": Equation(kappa=0.1, a="1 + u")}, {}),
        ({"equation": Equation(kappa=0.1, a="abs(u)^7/99")}, {"equation": "inconclusive"}),
        ({"end": 1, "filter": "auto"}, {"4": "appears to fail"}),
        ({"initial": InitialData(u=-2)}, {"4": "appears to fail"}),
    ],
)
def test_each_hypothesis_can_fail(example, changes, expected):
    found = studied(example("large"), modes=32, steps=64, **changes)
    assert verdicts(found) == expected
    assert found.assumptions_hold == (not expected)
    assert ("assumptions appear to hold" in as_text(found)) == (not expected)
    json.dumps(as_json(found), allow_nan=False)


def test_a_shock_shows_no_rate_and_no_error(example):
    found = studied(example("p-system"), end=4, modes=32)
    assert verdicts(found) == {"4": "inconclusive"}
    assert found.space.order < 0 and found.space_error is None and not found.rates_observed


def test_a_wider_equation_on_a_line_is_covered_by_our_theorem(example):
    found = studied(
        example("large"), equation=Equation(a="u", g="-ut", speed=2), modes=32, steps=64
    )
    assert found.time.order == pytest.approx(2, abs=0.05) and found.rates_observed
    assert found.assumptions_hold
    assert "Our theorem for wider equations on a line covers this equation" in as_text(found)


def test_no_theorem_covers_a_box(problem):
    found = hypotheses.of_equation(problem(length=["2*pi", 1], modes=[8, 1]))
    assert found.verdict == "appears to fail" and "it has 2 dimensions" in found.reason


def test_a_study_of_years_is_refused_with_its_size(example):
    with pytest.raises(InputError, match=r"1,000,000,000 steps.*points × steps.*\d years"):
        studied(example("large"), modes=2**19, steps=10**9)


@pytest.mark.parametrize("u", ["sin(x)/4", "0", "-2"])
def test_the_page_keeps_a_file_name_as_text(problem, u):
    page = files(studied(problem(u=u)), "<script>$x$.toml")["index.html"].decode()
    assert "&lt;script&gt;$x$.toml" in page and "<script>" not in page


@pytest.mark.slow
def test_the_command(qlw, problem_file, tmp_path, printed_json):
    path = problem_file(filter="impulse")
    result = qlw("converge", path, "--engine=numpy", "--jobs=2", "--json", "--out=study")
    assert (result.returncode, result.stderr) == (1, "")
    stored = json.loads((tmp_path / "study" / "convergence.json").read_text())
    alone = printed_json("converge", path, "--engine=numpy", "--jobs=1")
    assert json.loads(result.stdout) == stored == alone
    assert {file.suffix for file in (tmp_path / "study").glob("errors.*")} == {
        ".csv",
        ".pdf",
        ".svg",
        ".tex",
    }

    (tmp_path / "study" / "index.html").write_text("mine")
    assert qlw("converge", path, "--out=study").returncode == 2
    assert (tmp_path / "study" / "index.html").read_text() == "mine"


def test_the_errors_over_k_and_tau_are_those_of_an_independent_implementation(example):
    found = studied(example("large-doubled"), steps=16)
    with Workers(jobs=1) as workers:
        written = files(found, "large.toml", errors_over_k_and_tau(found, workers))
    rows = csv.DictReader(written["errors.csv"].decode().splitlines())
    ours = {row["steps"]: float(row["error"]) for row in rows if row["K"] == "32"}
    theirs = {
        row["steps"]: float(row["error"])
        for row in csv.DictReader((DATA / "errors.csv").read_text().splitlines())
        if (row["data_scale"], row["filter"], row["modes"]) == ("2", "sinc c=2", "32")
        and row["steps"] in ours
    }
    assert len(theirs) > 1 and {n: ours[n] for n in theirs} == pytest.approx(theirs, rel=0.01)


def test_a_solution_that_blows_up_gets_a_reason_in_place_of_those_errors(example):
    found = studied(example("large"), modes=32, steps=64, end=1)
    with Workers(jobs=1) as workers:
        written = files(found, "large.toml", errors_over_k_and_tau(found, workers))
    assert "errors.csv" not in written and b"no solution to compare" in written["index.html"]
