import os
import re
import select

import pytest

from verification.evidence.coq import NoCoq, find_coq
from verification.evidence.coq.toolchain import INSTALL, CoqError, run

PROGRAMS = ("coq_makefile", "coqdep", "coqchk")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Puts stand-ins for programs on a PATH of their own."""
    monkeypatch.delenv("COQBIN", raising=False)
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:{tmp_path}/other")

    def install(name, script="", folder="bin"):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / folder / name).chmod(0o755)

    for name in PROGRAMS:
        install(name)
    install("make", folder="other")
    return install


@pytest.fixture
def with_library(install, tmp_path):
    def at(place):
        library = tmp_path / place / "Coquelicot.vo"
        library.parent.mkdir(parents=True, exist_ok=True)
        library.write_text("one")
        probe = 'read line < Probe.v; [ "$line" = "Locate Library Coquelicot.Coquelicot." ]'
        install(
            "coqc",
            f"""case $* in
            -print-version) printf 'Warning: 1\\n8.20.1 5.3\\n';;
            "-q Probe.v") {probe} && printf 'It is bound to file\\n{library}\\n';;
            esac""",
        )
        return library

    return at


def refusal():
    with pytest.raises(NoCoq) as caught:
        find_coq()
    return re.fullmatch(f"(.*), so the formal proofs .*: {INSTALL}", str(caught.value))[1]


def test_what_is_missing_is_named(install, tmp_path):
    assert refusal() == "Coq is not installed"
    install("coqc", "exit 1")
    assert refusal() == "Coq is installed, but does not start"
    install("coqc", '[ "$1" = -print-version ] && echo 8.9.1 4.05')
    assert refusal() == "Coq 8.9.1 is installed, but Coquelicot is not"
    install("coqc")
    assert refusal() == "Coq unknown is installed, but Coquelicot is not"
    (tmp_path / "other/make").unlink()
    assert refusal() == "Coq is installed, but make is not"
    (tmp_path / "bin/coqchk").rename(tmp_path / "other/coqchk")
    assert refusal() == "Coq is installed, but coqchk is not"


def test_rocq_needs_none_of_coqs_programs_and_counts_where_it_comes_first(
    install, with_library, tmp_path, monkeypatch
):
    with_library("lib")
    script = (tmp_path / "bin/coqc").read_text().replace("8.20.1", "9.1.0")
    install("rocq", f'[ "$1" = compile ] && shift || exit 1\n{script}', folder="other")
    assert find_coq().command("coqdep") == [tmp_path / "bin/coqdep"]
    monkeypatch.setenv("PATH", f"{tmp_path}/other")
    assert refusal() == "Coq is installed, but rocqchk is not"
    install("rocqchk", folder="other")
    for path in (f"{tmp_path}/other", f"{tmp_path}/other:{tmp_path}/bin"):
        monkeypatch.setenv("PATH", path)
        coq = find_coq()
        assert (coq.version, coq.command("coqdep")) == ("9.1.0", [tmp_path / "other/rocq", "dep"])


def test_coqbin_chooses_the_coq(with_library, tmp_path, monkeypatch):
    with_library("lib")
    monkeypatch.setenv("COQBIN", str(tmp_path / "chosen"))
    assert refusal() == "Coq is not installed"
    (tmp_path / "bin").rename(tmp_path / "chosen")
    assert find_coq().folder == tmp_path / "chosen"


@pytest.mark.parametrize(
    ("place", "version"),
    [("switch/lib", "3.4.1"), ("abc-coq8.20-coquelicot-3.3.0/lib", "3.3.0"), ("lib", "unknown")],
)
def test_coquelicot_is_known_by_its_contents(with_library, tmp_path, place, version):
    (tmp_path / "switch/.opam-switch/packages/coq-coquelicot.3.4.1").mkdir(parents=True)
    library = with_library(place)
    first = find_coq()
    library.write_text("two")
    assert (first.version, first.coquelicot) == ("8.20.1", version)
    assert "8.20.1 5.3" in first.identity != find_coq().identity


def test_dpkg_speaks_only_for_its_own_coquelicot(with_library, install):
    script = f"""case $* in
        "--listfiles libcoq-coquelicot") echo {with_library("lib")};;
        "--show libcoq-coquelicot") echo libcoq-coquelicot 3.2.0-7+b1;;
        esac"""
    install("dpkg-query", script)
    assert find_coq().coquelicot == "3.2.0"
    with_library("elsewhere")
    assert find_coq().coquelicot == "unknown"
    install("dpkg-query", "exit 1")
    assert find_coq().coquelicot == "unknown"


@pytest.mark.slow
def test_the_installed_versions(coq):
    assert re.fullmatch(r"\d+\.\d+\S*", coq.version)
    # No package manager knows a library that was compiled by hand.
    assert re.fullmatch(r"\d+(\.\d+)+", coq.coquelicot) or not os.environ.get("CI")


def test_the_environment_cannot_add_options(tmp_path, monkeypatch):
    for name in ("COQFLAGS", "COQEXTRAFLAGS", "OTHERFLAGS", "MAKEFLAGS", "ROCQ", "COQPATH"):
        monkeypatch.setenv(name, "marked")
    assert re.findall(r"(\w+)=marked", run(["env"], tmp_path)) == ["COQPATH"]


def test_the_line_ends_of_windows_are_plain_ones(tmp_path):
    assert run(["printf", r"Axioms:\r\nx\r\n"], tmp_path) == "Axioms:\nx\n"


def test_the_answer_is_returned_without_the_warnings(tmp_path):
    script = r"printf 'a\377'; echo Warning >&2; pwd"
    assert run(["sh", "-c", script], tmp_path) == f"a\ufffd{tmp_path}\n"


@pytest.mark.parametrize(
    ("output", "reason"),
    [
        ("", "sh ended without a message."),
        ("COQC A\nFile A:\nError: no\nmore\nmake: ***\n", "File A:\nError: no\nmore"),
        ("\n".join("0123456789"), "\n".join("23456789")),
    ],
)
@pytest.mark.parametrize("stream", [1, 2])
def test_a_failure_gives_its_reason(tmp_path, output, reason, stream):
    with pytest.raises(CoqError) as caught:
        run(["/bin/sh", "-c", f'printf "$0" >&{stream}; exit 3', output], tmp_path)
    assert str(caught.value) == reason


def test_an_exception_ends_the_command_and_its_children(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    pipe = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)

    def tick():
        if (tmp_path / "started").exists():
            raise KeyboardInterrupt

    script = "(touch started; sleep 9; echo alive) > pipe & wait"
    with pytest.raises(KeyboardInterrupt):
        run(["sh", "-c", script], tmp_path, tick)
    select.select([pipe], [], [])
    assert os.read(pipe, 9) == b""
    os.close(pipe)
