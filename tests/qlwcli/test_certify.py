import json
import re

import numpy as np

from qlwcli import terminal
from qlwcore import State
from qlwcore.space.spectral import derivative, interpolate
from tests.places import DATA

OPTIONS = ("--engine", "numpy", "--no-coq")


def test_the_travelling_wave(qlw, examples, tmp_path, printed_json):
    wave = examples / "travelling-wave.toml"
    done = qlw("certify", wave, *OPTIONS, "--out", "page")
    assert (done.returncode, done.stderr) == (0, "")
    found = json.loads((tmp_path / "page" / "certificate.json").read_bytes())
    run = printed_json("solve", wave, "--engine", "numpy")
    assert (found["u_hat"], found["ut_hat"]) == (run["u_hat"], run["ut_hat"])

    u_hat = interpolate(np.exp(np.sin(np.arange(49) * 2 * np.pi / 49 - 2) / 2) - 1)
    state = State(*(np.array(found[key]) @ [1, 1j] for key in ("u_hat", "ut_hat")))
    error = (state - State(u_hat, -2 * derivative(u_hat))).norm()
    assert round(error, 7) == 2.149e-4
    assert found["error"][0] <= error <= found["error"][1] <= 1.1 * error
    (lowest, highest), least, most = found["u_range"], np.expm1(-0.5), np.expm1(0.5)
    assert (
        least - 0.02 < min(lowest, found["delta"] - 1) <= max(lowest, found["delta"] - 1) <= least
    )
    assert most <= min(highest, found["A0"]) <= max(highest, found["A0"]) < most + 0.02
    assert (found["certified"], found["time"], found["coq"]["checked"]) == (True, 1, False)

    released = json.loads((DATA / "7d01290" / "certificate.json").read_bytes())
    assert {key: type(found.get(key)) for key in released} == {
        key: type(value) for key, value in released.items()
    }
    assert (found["format"], found["coq"].keys()) == (released["format"], released["coq"].keys())
    assert found["lifespan"] == [1, None]

    page = (tmp_path / "page" / "index.html").read_text(encoding="utf-8")
    for text in (done.stdout, page):
        for key, words in (("error", "lies in"), ("u_range", "stays in")):
            low, high = map(float, re.search(rf"{words} \[(.*?), (.*?)\]", text).groups())
            assert low <= found[key][0] < found[key][1] <= high
        assert "Coq did not check" in text
        assert "The reduction to the paper" in text
    assert "data:image/svg+xml" in page
    assert "qlw certify travelling-wave.toml" in page
    assert "Definition certificate_statement : Prop" in page
    assert "K = 24, 100 steps and the filter grimm-hochbruck" in page
    links = set(re.findall(r'href="([\w.]+)"', page))
    assert links == {path.name for path in (tmp_path / "page").glob("[!.]*.json")}


def test_giving_up_says_how_far_and_why(qlw, problem_file, tmp_path):
    path = problem_file(g=0, mass=0, u=0, ut=-2, end=1).rename(tmp_path / "<b>&.toml")
    done = qlw("certify", path, *OPTIONS, "--json", "--out", "page")
    found = json.loads(done.stdout)
    assert (done.returncode, found["certified"], found["error"]) == (1, False, None)
    assert 0.45 < found["time"] < 0.5
    assert "hyperbolic" in found["reason"]
    page = (tmp_path / "page" / "index.html").read_text(encoding="utf-8")
    assert float(re.search(r"exists up to t = (\S+)\.", page)[1]) <= found["time"]
    assert "&lt;b&gt;&amp;.toml" in page


def test_a_gaussian_is_refused(qlw, problem_file, tmp_path):
    done = qlw("certify", problem_file(u="exp(-9*(x - pi)^2)"), *OPTIONS, "--out", "page")
    assert (done.returncode, done.stdout) == (2, "")
    assert "Give samples instead" in done.stderr
    assert not (tmp_path / "page").exists()


def test_a_long_wait_gets_plain_lines(monkeypatch, capsys):
    with terminal.progress_bars_or_lines() as progress:
        progress("Too soon", 1, 4)
        monkeypatch.setattr(terminal, "SECONDS_BETWEEN_LINES", 0)
        progress("Proving", 1, 4)
        progress("Solving", 0, 0)
    assert capsys.readouterr().err == "Proving, 25%\nSolving\n"
