import os
import subprocess
import sys

import pytest

from verification.evidence.coq import PROOFS, Audit, Progress, Result, Status, __main__
from verification.evidence.coq.__main__ import main
from verification.evidence.coq.statement_files import PINS


@pytest.mark.parametrize("status", Status)
def test_check_succeeds_only_if_the_audit_passes(status, monkeypatch, capsys):
    def check_proofs(progress, **options):
        assert options == {"recheck": False, "jobs": os.cpu_count(), "folder": PROOFS}
        for state in (Progress("building", 1, 2), Progress("building", 1, 2), Progress("auditing")):
            progress(state)
        faults = {"a": None, "b": "Admitted."}
        results = {name: Result(name, fault, (), None, None) for name, fault in faults.items()}
        return Audit(status, "Summary.", results=results)

    monkeypatch.setattr(__main__, "check_proofs", check_proofs)
    assert main(["check"]) == (status is not Status.PASSED)
    assert capsys.readouterr() == (
        "a: proved\nb: Admitted.\nSummary.\n",
        "building 1/2\nauditing \n",
    )


@pytest.mark.slow
def test_the_command_exits_with_a_failure_if_nothing_is_proved(tmp_path):
    command = [sys.executable, "-m", "verification.evidence.coq", "check", "--folder", tmp_path]
    ended = subprocess.run(command, capture_output=True, text=True)
    assert ended.returncode == 1
    assert "Coq" in ended.stdout


def test_the_options_of_check(monkeypatch, tmp_path):
    def check_proofs(progress, **options):
        assert options == {"recheck": True, "jobs": 1, "folder": tmp_path}
        return Audit(Status.PASSED, "")

    monkeypatch.setattr(__main__, "check_proofs", check_proofs)
    assert main(["check", "--coqchk", "--jobs", "1", "--folder", str(tmp_path)]) == 0


def test_pin(project, capsys):
    pins = (project.folder / PINS).read_text()
    (project.folder / PINS).unlink()
    assert main(["pin", "--folder", str(project.folder)]) == 0
    assert (project.folder / PINS).read_text() == pins
    assert capsys.readouterr().out == f"Wrote {PINS}.\n"


@pytest.mark.parametrize(
    ("action", "message"), [("pin", "Cannot read _CoqProject"), ("prove", "invalid choice")]
)
def test_bad_arguments(action, message, tmp_path, capsys):
    with pytest.raises(SystemExit):
        main([action, "--folder", str(tmp_path)])
    assert message in capsys.readouterr().err
