"""`certify --formal` and `recheck --formal`."""

import html
import json

import pytest

from verification.evidence.coq_certificate import BY_HAND, GRANTED

SMALL = {"u": "cos(x)/8", "ut": "sin(2*x)/10", "g": "ux^2", "modes": 8, "end": "1/4"}
OPTIONS = ("--formal", "--engine", "numpy")


@pytest.mark.slow
def test_coq_checks_a_certificate_and_checks_it_again(
    coq_checker, qlw, problem_file, printed_json, tmp_path
):
    done = qlw("certify", problem_file(**SMALL), *OPTIONS, "--out", "first")
    assert done.returncode == 0
    found = json.loads((tmp_path / "first" / "certificate.json").read_bytes())
    assert (found["certified"], found["formal"], found["coq"]["checked"]) == (True, True, True)
    assert found["granted"] == list(GRANTED)
    assert "Coq.Floats.FloatAxioms.mul_spec" in found["coq"]["axioms"]
    theorem = found["coq"]["theorem"]
    for part in ("=> ux ^ 2 in", "T := 1 / 4 in", "= cos x / 8)", "= sin (2 * x) / 10)"):
        assert part in theorem
    assert float(theorem.split()[-1].removesuffix(".")) == found["error"][1]
    assert "{} <= series (fst (y t)) x <= {})".format(*found["u_range"]) in theorem
    page = html.unescape((tmp_path / "first" / "index.html").read_text(encoding="utf-8"))
    assert theorem in done.stdout
    for text in (theorem, BY_HAND, *found["coq"]["axioms"], "Definition regular_solution"):
        assert text in page

    again = printed_json("recheck", tmp_path / "first", "--formal", "--out", tmp_path / "second")
    assert (again["holds"], again["formal"], again["coq"]) == (True, True, found["coq"])
    for name in ("Certificate.v", "Pieces.v"):
        first, second = ((tmp_path / folder / name).read_bytes() for folder in ("first", "second"))
        assert first == second
    plain = printed_json("recheck", tmp_path / "first")
    assert (plain["holds"], plain["formal"], plain["error"]) == (True, False, found["error"])


@pytest.mark.slow
def test_a_proof_that_stops_early_is_not_formal(coq_checker, qlw, problem_file, tmp_path):
    path = problem_file(a=0, g="u + 2*u^3", u=1, ut=1, modes=1, end=1.1)
    for done in (
        qlw("certify", path, *OPTIONS, "--json", "--out", "page"),
        qlw("recheck", "page", "--formal", "--json"),
    ):
        found = json.loads(done.stdout)
        assert (done.returncode, found["certified"], found["formal"]) == (1, False, False)
        assert "must reach the end" in found["coq"]["message"]
        assert found["granted"] != list(GRANTED)
    assert not list((tmp_path / "page").glob("*.v"))


def test_what_is_outside_the_scope_is_named(qlw, problem_file, tmp_path):
    path = problem_file(a="exp(u) - 1")
    assert qlw("certify", path, "--engine", "numpy", "--no-coq", "--out", "plain").returncode == 0
    for done in (
        qlw("certify", path, *OPTIONS, "--out", "page"),
        qlw("recheck", "plain", "--formal", "--out", "page"),
    ):
        assert (done.returncode, done.stdout) == (2, "")
        message = " ".join(done.stderr.split())
        assert "a has the function exp" in message
        assert "without --formal, may take this problem" in message
    assert not (tmp_path / "page").exists()


def test_without_coq_the_message_installs_it(qlw, problem_file, monkeypatch, tmp_path):
    monkeypatch.setenv("COQBIN", str(tmp_path))
    done = qlw("certify", problem_file(), *OPTIONS)
    assert done.returncode == 2
    assert "libcoq-coquelicot make libcoq-interval" in done.stderr


def test_options_that_do_not_go_together(qlw, problem_file):
    for arguments, advice in (
        (("certify", problem_file(), "--formal", "--no-coq"), "Leave out --no-coq"),
        (("recheck", "proof.json", "--out", "page"), "Add --formal"),
    ):
        done = qlw(*arguments)
        assert done.returncode == 2
        assert advice in done.stderr
