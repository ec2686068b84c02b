"""verify, claims, report and compare, as a user runs them."""

import json
import shutil
import signal
import subprocess
import sys
import time
from importlib import metadata

import pytest
from typer.testing import CliRunner

from qlwcli import main
from qlwcli.app import app
from verification.claims.catalogue import catalogue
from verification.results.storage import read_results
from verification.running import runner

ONE_CLAIM = ("verify", "projection-estimates", "--effort", "quick", "--jobs", "1", "--no-coq")


def files(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("[!.]*.*")}


def imports(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "qlwcli", *map(str, arguments)]
    log = subprocess.run(command, capture_output=True, encoding="utf-8").stderr
    return {line.split("|")[-1].strip() for line in log.splitlines()}


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_a_run_replaces_an_earlier_report_and_spares_the_users_files(
    made_up, tmp_path, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(runner, "verify", lambda *_, **__: made_up)
        failed = invoke(*ONE_CLAIM, "--out", tmp_path)
    assert failed.exit_code == 1
    assert "Counterexample: (K=1" in failed.stdout and "Replay: qlw verify hostile" in failed.stdout
    assert list(tmp_path.glob("figures/*.svg"))

    (tmp_path / "tables/x.csv").write_text("mine")
    run = invoke(*ONE_CLAIM, "--out", tmp_path)
    assert run.exit_code == 0
    assert "proved" in run.stdout and "partial run" in run.stdout and "index.html" in run.stdout
    written = files(tmp_path)
    assert written["tables/x.csv"] == b"mine"
    assert not list(tmp_path.glob("figures/*"))
    assert b"partial run" in written["index.html"] and b"partial run" in written["report.md"]
    assert not any(tmp_path.name.encode() in content for content in written.values())


@pytest.mark.parametrize("name", ["index.html", "results.json", "tables/verdicts.csv"])
def test_a_file_in_the_way_stops_the_run_before_it_computes(tmp_path, monkeypatch, name):
    monkeypatch.delattr(runner, "verify")
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert f"holds {name}" in str(invoke(*ONE_CLAIM, "--out", tmp_path).exception)
    assert files(tmp_path) == {name: b"mine"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "energy-identiy"], "'energy-identity'"),
        (["verify", "--seed", "-1"], "--seed"),
        (["report", "nowhere"], "does not exist"),
        (["compare", ".", "."], "does not exist"),
    ],
)
def test_bad_input_gets_status_2_and_leaves_nothing(qlw, tmp_path, arguments, message):
    run = qlw(*arguments)
    assert run.returncode == 2
    assert message in run.stderr and "Traceback" not in run.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process.")
def test_ctrl_c_keeps_the_finished_claims(qlw, tmp_path):
    command = [sys.executable, "-m", "qlwcli", "verify", "--effort", "quick", "--jobs", "2"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while not (tmp_path / "qlw-report/results.json").exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        message = process.communicate()[1]
    assert process.returncode == 130
    assert "qlw report" in message and "Traceback" not in message
    results = read_results(tmp_path / "qlw-report")
    assert results.interrupted and results.claims and results.not_run
    assert "interrupted" in qlw("report", "qlw-report", "--jobs", 1).stdout


def test_a_copied_results_file_renders_to_the_same_bytes(qlw, made_up_report, tmp_path):
    shutil.copy(made_up_report / "results.json", tmp_path)
    (tmp_path / "matplotlibrc").write_text("font.size: 30\nsavefig.bbox: tight\n")
    assert qlw("report", ".", "--jobs", 2).returncode == 1
    assert files(tmp_path) == files(made_up_report)


def test_a_report_into_another_folder_leaves_its_source_alone(qlw, made_up_report, tmp_path):
    (source := tmp_path / "published").mkdir()
    shutil.copy(made_up_report / "results.json", source)
    qlw("report", source, "--out", "seen", "--jobs", 1)
    assert [path.name for path in source.iterdir()] == ["results.json"]
    assert files(tmp_path / "seen") == files(made_up_report)


def test_compare_exits_1_on_a_difference_and_shows_it(data, made_up_report, tmp_path):
    assert invoke("compare", made_up_report, made_up_report / "results.json").exit_code == 0
    data.claim("energy-difference")["checks"][0]["values"]["order"] = 2.5
    (tmp_path / "results.json").write_text(json.dumps(data | {"seed": 8}))
    run = invoke("compare", made_up_report, tmp_path)
    assert run.exit_code == 1
    assert run.stdout.splitlines() == [
        "The seed differs: 7 and 8.",
        "energy-difference / main / order: 2.0 against 2.5 (tolerance 0.025)",
        "The runs differ in 1 place.",
    ]


def test_claims_lists_all_and_explains_one():
    assert set(catalogue()) <= set(invoke("claims").stdout.split())
    explained = invoke("claims", "Lemma 4.3").stdout
    assert "Lemma 4.4" in explained and "qlw verify energy-identity" in explained


def test_claims_explains_other_names_and_repeats_none():
    listed = " ".join(invoke("claims").stdout.split())
    assert "(Lemma 4.3, if only lemmas are counted)" in listed and "Section 5.1" not in listed


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a file.")
def test_a_report_that_cannot_be_written_gives_one_line_and_only_whole_files(
    made_up_report, tmp_path
):
    import resource

    whole = files(made_up_report)
    limit = len(whole["index.html"]) // 2
    shutil.copy(made_up_report / "results.json", tmp_path)
    run = subprocess.run(
        [sys.executable, "-m", "qlwcli", "report", ".", "--jobs", "1"],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert (run.returncode, run.stderr) == (2, "Error: Cannot write index.html: File too large.\n")
    assert files(tmp_path).items() < whole.items() and not list(tmp_path.rglob("*.part"))


def test_claims_are_explained_without_tex():
    assert "‖v − 𝒫^K v‖_(s′) ≤ K^(−(s−s′)) ‖v‖_s" in invoke("claims", "projection-estimates").stdout
    for id in catalogue():
        result = invoke("claims", id)
        without_coqs_connectives = result.stdout.replace("/\\", "").replace("\\/", "")
        assert result.exit_code == 0 and not set("$\\") & set(without_coqs_connectives)


@pytest.mark.parametrize("command", ["", "verify", "compare", "solve", "converge", "filter"])
def test_help_puts_no_type_beside_a_flag(command):
    text = invoke(*command.split(), "--help").stdout
    assert "--help" in text and "bool" not in text.lower()


def test_lack_of_memory_is_one_line_and_no_verdict(monkeypatch, capsys, tmp_path):
    def exhaust(*_, **__):
        raise MemoryError

    monkeypatch.setattr(runner, "verify", exhaust)
    monkeypatch.setattr(sys, "argv", ["qlw", *ONE_CLAIM, "--out", str(tmp_path)])
    with pytest.raises(SystemExit) as stopped:
        main()
    (line,) = capsys.readouterr().err.splitlines()
    assert stopped.value.code == 2 and "Memory ran out" in line


def test_version():
    assert invoke("--version").stdout == f"qlw {metadata.version('qlw')}\n"


def test_commands_load_only_what_they_need(made_up_report, tmp_path):
    shutil.copy(made_up_report / "results.json", tmp_path)
    assert imports("--help") & {"typer", "numba", "matplotlib", "pandas"} == {"typer"}
    claims = "verification.framework.claim"
    assert imports("claims") & {claims, "numba"} == {claims}
    for arguments in ("report", tmp_path, "--jobs", 1), ("compare", tmp_path, tmp_path):
        loaded = imports(*arguments)
        assert "verification.results.storage" in loaded and not {claims, "numba"} & loaded
