import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import verification
from qlwcli.app import app
from reports.content import theorem
from tests.places import DATA
from verification.evidence.certificate.proof_file import ProofFile

CLAIMS = ("time", "error", "u_range", "A0", "delta", "lifespan")
PROBLEM = """
[parameters]
gamma = 0.1
[equation]
a = "u"
g = "ux^2 - gamma*ut"
origin = -1
[initial]
file = "u.csv"
ut = "gamma*cos(x)"
[method]
modes = 16
[time]
end = "1/3"
steps = 20
[ranges]
gamma = [0.0999, 0.1001]
data = 1e-6
"""
NOT_FOR_A_RECHECK = (
    *("qlwcore.solv", "qlwcore.methods", "qlwcore.files", "qlwcore.model", "qlwcore.compiled"),
    *("qlwcore.accuracy", "verification.certifying", "verification.studies.certify"),
    *("verification.instruments", "scipy.integrate", "numba", "matplotlib"),
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certified")
    (folder / "p.toml").write_text(PROBLEM)
    rows = ["x,u", "0.7853982,0.1", "2.3561945,0", "3.9269908,-0.1", "5.4977871,0"]
    (folder / "u.csv").write_text("\n".join(rows))
    arguments = [folder / "p.toml", "--engine", "numpy", "--out", folder / "out"]
    assert CliRunner().invoke(app, ["certify", *map(str, arguments)]).exit_code == 0
    return folder / "out"


@pytest.fixture
def edited(folder, tmp_path):
    def write(table, key, value):
        proof = json.loads((folder / "proof.json").read_bytes())
        proof[table][key] = value
        (tmp_path / "edited.json").write_text(json.dumps(proof))
        return tmp_path / "edited.json"

    return write


def test_the_certificates_claims_are_proved_again(folder, printed_json):
    certificate, proof = (
        json.loads((folder / name).read_bytes()) for name in ("certificate.json", "proof.json")
    )
    found = printed_json("recheck", folder)
    assert (found["holds"], found["certified"], found["reason"]) == (True, True, None)
    for key in CLAIMS:
        assert found[key] == proof["claims"][key] == certificate[key]
    assert found["granted"] == certificate["granted"]
    page = (folder / "index.html").read_text(encoding="utf-8")
    for words in (
        "any number in [0.0999, 0.1001]",
        "ux^2 - gamma*ut",
        "the first at x = 1/8*(2*pi), with the spacing length/4",
        "within 1e-6 of these",
        "0 ≤ t ≤ 1/3",
    ):
        assert words in found["theorem"]
        assert words in page
    assert "certificate_statement" not in page


def test_a_recheck_loads_no_solver_search_or_reader(folder):
    code = f"""
import sys, qlwcli
try:
    qlwcli.main()
finally:
    print([name for name in sys.modules if name.startswith({NOT_FOR_A_RECHECK})])
"""
    command = [sys.executable, "-c", code, "recheck", folder / "proof.json"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Theorem. Let u_tt" in done.stdout
    assert done.stdout.endswith("\n[]\n")


def test_claims_that_do_not_follow_give_no_theorem(edited, printed_json):
    path = edited("claims", "u_range", [-0.05, 0.05])
    done = CliRunner().invoke(app, ["recheck", str(path)])
    assert (done.exit_code, done.stdout.startswith("Not proved")) == (1, True)
    found = printed_json("recheck", path)
    assert [found[key] for key in (*CLAIMS, "theorem")] == [None] * 7
    assert (found["holds"], found["certified"]) == (False, False)


def test_a_weaker_claim_gives_its_own_theorem(edited, printed_json):
    found = printed_json("recheck", edited("claims", "time", 0.25))
    assert (found["holds"], found["certified"]) == (True, False)
    assert "0 ≤ t ≤ 0.25," in found["theorem"]


def test_a_file_cannot_add_lines_to_its_theorem(edited, printed_json):
    assert (
        "\n  a: u + 0\n" in printed_json("recheck", edited("problem", "a", "u\n\n+ 0"))["theorem"]
    )


def test_a_speed_that_floats_mistake_for_1_shows_in_the_theorem():
    proof = ProofFile.read(DATA / "proof-format-1.json")
    assert "speed" not in " ".join(theorem.bounds(proof.problem, proof.claims))
    faster = proof.problem.model_copy(update={"speed": "(1e17 + 2) - 1e17"})
    assert "κa(u)/speed² ≤" in " ".join(theorem.bounds(faster, proof.claims))


def test_what_is_no_proof_is_bad_input(qlw, edited):
    for path, reason in (
        (DATA / "7d01290" / "certificate.json", "is no proof"),
        (edited("problem", "g", "open('x')"), "is damaged. Cannot read g"),
    ):
        done = qlw("recheck", path, "--json")
        assert (done.returncode, done.stdout) == (2, "")
        assert reason in done.stderr


def test_a_stored_proof_still_holds():
    """Of examples/travelling-wave.toml. This file is never renewed."""
    found = verification.recheck(DATA / "proof-format-1.json")
    assert found.certified
    assert found.claims.error[0] < 2.149e-4 < found.claims.error[1]
