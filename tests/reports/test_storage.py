import json

import jsonschema
import pytest

from qlwcore import InputError
from qlwcore.files.disk import write_atomically
from tests.places import ROOT
from tests.reports.conftest import DEFINITIONS
from verification.results import Results
from verification.results.storage import encode, read_results

SCHEMA = json.loads((ROOT / "docs/results.schema.json").read_bytes())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_results_come_back_as_they_were_written(made_up, tmp_path, encoding):
    text = encode(made_up).decode().replace("\n", "\r\n")
    (tmp_path / "results.json").write_bytes(text.encode(encoding))
    assert encode(read_results(tmp_path)) == encode(made_up)
    assert read_results(tmp_path / "results.json") == made_up


def test_the_documented_schema_is_current():
    assert Results.model_json_schema() == SCHEMA, "docs/report.md says how to regenerate it."


def test_a_real_run_fits_the_schema(qlw, tmp_path):
    qlw("verify", "projection-estimates", "--effort", "quick", "--jobs", 1, "--no-coq")
    written = json.loads((tmp_path / "qlw-report/results.json").read_bytes())
    jsonschema.validate(written, SCHEMA)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(written | {"effort": "heroic"}, SCHEMA)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "does not exist"),
        (b"", "not JSON"),
        (b'{"format": 1, "seed', "not JSON"),
        (b"\x89PNG\xff", "not JSON"),
        pytest.param(b"[" * 100_000, "not JSON", id="deep"),
        (b"[1]", "no format number"),
        (b'{"format": 2}', "format 2.*Upgrade"),
        (b'{"format": 1}', "damaged at seed"),
    ],
)
def test_an_unusable_file_is_explained(tmp_path, content, message):
    if content is not None:
        (tmp_path / "results.json").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_results(tmp_path)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.claim("sinc-filter").update(verdict="true"), "claims.0.verdict"),
        (lambda d: d.claim("sinc-filter").update(uses=["full-error"]), "uses itself"),
        (lambda d: d.claim("sinc-filter").update(id="time-error"), "same id"),
        (lambda d: d["coq"].update(definitions={}), "definition Qlw.bound is missing"),
        (lambda d: d["coq"]["definitions"].update({"Qlw.one": DEFINITIONS[0]}), "imports itself"),
        (lambda d: d.claim("sinc-filter")["checks"][0]["tables"][0]["rows"][3].pop(), "columns"),
    ],
)
def test_damage_is_located(with_coq, tmp_path, damage, message):
    damage(with_coq)
    (tmp_path / "results.json").write_text(json.dumps(with_coq))
    with pytest.raises(InputError, match=message):
        read_results(tmp_path)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    file = tmp_path / "results.json"
    write_atomically(file, b"old")
    with pytest.raises(TypeError):
        write_atomically(file, "not bytes")
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [(file.name, b"old")]
