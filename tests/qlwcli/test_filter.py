import json

import pytest

LIMITS = ("--A0", 13, "--delta", 0.15)


def test_a_failing_filter_as_json(qlw):
    done = qlw("filter", "--c", 1, *LIMITS, "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (1, "")
    assert found["assumptions"] == {"1": "holds", "2": "holds", "3": "fails"}
    assert 0.20612081 < found["sup"][0] < 0.2061208198 < found["sup"][1] < 0.20612083
    assert found["witness"] == pytest.approx(1.446, abs=1e-3)
    assert found["c0"] == [0.333333333333, 0.333333333334]
    assert found["least_c"] == pytest.approx([1.901503] * 2)


def test_an_admissible_filter_as_text(qlw):
    done = qlw("filter", "--phi", "cos(ξ)", "--psi", "sinc(2*xi)", "--A0", "1/2", "--delta", 0.5)
    assert done.returncode == 0
    assert done.stdout.count("holds") == 3


def test_no_bound_is_null_and_not_admissible(qlw):
    done = qlw("filter", "--phi", "sqrt(1 - xi^2)", *LIMITS, "--json")
    found = json.loads(done.stdout, parse_constant=pytest.fail)
    assert done.returncode == 1
    assert set(found["assumptions"].values()) == {"inconclusive"}
    assert found["sup"][1] is found["witness"] is found["c0"] is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (LIMITS, "in one way"),
        (("--c", 2, "--psi", 1, *LIMITS), "in one way"),
        (("--c", -1, *LIMITS), "0 or more"),
        (("--phi", "sinc(x)", *LIMITS), "Cannot read phi"),
        (("--phi", "max(0, 1 - xi)", *LIMITS), "max cannot be used"),
        (("--c", 2, "--A0", -1, "--delta", 0.5), "A0 must be 0 or more"),
        (("--c", 2, "--A0", "nan", "--delta", 0.5), "Cannot read A0"),
        (("--c", 2, "--A0", 1, "--delta", 1), "between 0 and 1"),
        (("--c", 2, "--A0", 1e308, "--delta", 0.5), "1e300 at most"),
    ],
)
def test_bad_input(qlw, arguments, message):
    done = qlw("filter", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
