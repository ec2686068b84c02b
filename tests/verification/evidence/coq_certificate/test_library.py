import pytest

from verification.evidence.coq import NoCoq
from verification.evidence.coq.kernel import allowed_axioms
from verification.evidence.coq.sources import Sources
from verification.evidence.coq.statement_files import changed_files
from verification.evidence.coq_certificate import library
from verification.evidence.coq_certificate.library import CHECKER

LINE = "sudo apt-get install --no-install-recommends coq libcoq-coquelicot make libcoq-interval"


def test_the_project_lists_every_file_and_pins_its_statement():
    sources = Sources.read(CHECKER)
    assert set(sources.files) == {f.relative_to(CHECKER).as_posix() for f in CHECKER.rglob("*.v")}
    assert changed_files(sources, CHECKER) == []


def test_without_coq_one_line_installs_everything(monkeypatch, tmp_path):
    monkeypatch.setenv("COQBIN", str(tmp_path))
    with pytest.raises(NoCoq, match=f"Coq is not installed.*{LINE}$"):
        library.find_coq_and_interval()


def test_so_it_does_without_interval(coq, monkeypatch):
    monkeypatch.setattr(library, "located", lambda *_: None)
    with pytest.raises(NoCoq, match=f"Interval is not.*{LINE}$"):
        library.find_coq_and_interval()


@pytest.mark.slow
def test_each_allowed_name_is_one_of_coqs_own_axioms(coq_checker, tmp_path):
    allowed = library.axioms_of_a_certificate(coq_checker.coq)
    assert set(allowed) > set(allowed_axioms(coq_checker.coq))
    text = "Require QlwChecker.Main.\n" + "".join(f"Print {name}.\n" for name in allowed)
    printed = coq_checker.compile(tmp_path, "Names.v", text, lambda: None)
    assert printed.count("*** [") == len(allowed)
