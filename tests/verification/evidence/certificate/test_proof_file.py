import json

import numpy as np
import pytest

from qlwcore import InputError
from tests.verification.evidence.certificate.problems import exact, piece, state
from verification.evidence.certificate import Checker, Unproved, Weights, proof_file
from verification.evidence.certificate.proof_file import ProofFile, work

RUN = state([1.1, 0.1j], [0, 0.2])


@pytest.fixture
def checker():
    """u = 1 and its neighbours, in two parts of two pieces."""
    checker = Checker(exact({"g": 1, "a": "u/9"}, {"kappa": [0.99, 1.01]}, end=1, u_hat=[1]))
    for part in (((0, 2),), ((1, 2),)):
        checker.begin(part, Weights(1, 1.5))
        for end in (0.5, 1):
            checker.extend(piece(end, [[1, 1e-9j]], widths=(6, 6)))
    return checker


@pytest.fixture
def stored(checker):
    return json.loads(ProofFile.of(checker, RUN).model_dump_json())


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "proof.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return ProofFile.read(path)

    return read


def changed(stored, place, value):
    *path, last = (int(key) if key.isdigit() else key for key in place.split("."))
    inner = stored
    for key in path:
        inner = inner[key]
    if value is ...:
        del inner[last]
    else:
        inner[last] = value
    return stored


def test_the_file_proves_what_the_checker_did(checker, stored, read):
    seen = []
    again = read(b"\xef\xbb\xbf" + json.dumps(stored, indent=1).encode())
    assert again.check(lambda *done: seen.append(done)).claims(RUN) == checker.claims(RUN)
    assert again.claims == checker.claims(RUN)
    assert seen == [(n * again.work / 4, again.work) for n in range(4)]
    assert stored["format"] == 1
    assert ProofFile.of(checker, None).run is None


@pytest.mark.parametrize(
    ("place", "value", "reason"),
    [
        ("claims.time", 1.001, "claimed of time$"),
        ("claims.error.1", 0.3, "claimed of error$"),
        ("claims.lifespan.1", 99, "claimed of lifespan$"),
        ("run", None, "claimed of error$"),
        ("run.u_hat.1.1", 0.2, "claimed of error$"),
        ("run.ut_hat.1.0", 0.1, "claimed of error$"),
        ("problem.g", "1.01", "error, u_range"),
        ("problem.kappa.1", "1.02", "u_range"),
        ("problem.u.values.0.0", 1.01, "u_range"),
        ("problem.data_radius", "0.01", "u_range"),
        ("problem.start", "-1", "u_range"),
        ("problem.end", "2", "claimed of error$"),
        ("problem.a", "-u", "in piece 1, .* hyperbolic"),
        ("parts.0.pieces.1.coefficients.0.1.0", 0.001, "u_range"),
        ("parts.0.pieces.1.end", "0.25", "in piece 2, .* empty"),
        ("parts.0.pieces.1", ..., "time, error"),
        ("parts.1", ..., "has no proof"),
        ("parts.1.part", [[0, 2]], "has no proof"),
        ("parts.1.pieces", [], "has no proof"),
        ("parts.0.weights", [0.5, 1.5], "u_range"),
    ],
)
def test_a_change_that_the_pieces_do_not_bear_is_found(stored, read, place, value, reason):
    with pytest.raises(Unproved, match=reason):
        read(changed(stored, place, value)).check()


@pytest.mark.parametrize(
    ("place", "value", "reason"),
    [
        ("format", 2, "later release"),
        ("format", 0, "damaged at 'format'"),
        ("note", "Coq checked this.", "at 'note'"),
        ("claims.A0", float("nan"), "at 'claims.A0'.*finite"),
        ("problem", ..., "at 'problem'"),
        ("problem.u", {"kind": "samples", "first": "0", "values": ["1e999999999"]}, "values.0"),
        ("problem.u", {"kind": "samples", "first": "0", "values": ["1/0"]}, "values.0"),
        ("parts.0.pieces.0.coefficients", [], "at least 1"),
        ("parts.0.pieces.0.coefficients", [[[0, 0]], [[0, 0], [0, 0]]], "differ in length"),
        ("parts.0.pieces.0.nodes", [9000, 9000], "too large to check"),
        ("parts.0.pieces.0.cells", [900, 900], "too large to check"),
        ("parts.0.pieces.0.cells", [0, 4], "cells.0"),
        ("parts.0.part", [[0, 0]], "part.0.1"),
    ],
)
def test_a_damaged_file_is_refused(stored, read, place, value, reason):
    with pytest.raises(InputError, match=reason):
        read(changed(stored, place, value))


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        *((content, "is no proof") for content in (b"", b"[]", bytes(range(256)))),
        (b'{"format": 1, "certified": true}', "is no proof. `qlw certify"),
        (b'{"format": 1, "claims": {"ti', "damaged: 'Invalid JSON"),
        (b'{"claims": ' + b"[" * 10**5, "damaged: 'Invalid JSON"),
    ],
    ids=range(6),
)
def test_a_foreign_file_is_refused(read, content, reason):
    with pytest.raises(InputError, match=reason):
        read(content)


def test_a_huge_or_missing_file_is_refused_unread(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        ProofFile.read(tmp_path)
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(2**28 + 1)
    with pytest.raises(InputError, match="256 MiB at most"):
        ProofFile.read(tmp_path / "huge")


def test_many_large_pieces_are_refused(stored, read):
    pieces = changed(stored, "parts.0.pieces.0.nodes", [1000, 2000])["parts"][0]["pieces"]
    assert read(stored).work < proof_file.MOST_WORK
    pieces *= 200
    with pytest.raises(InputError, match="would take hours"):
        read(stored)


def test_the_run_counts_for_each_part(stored, read, monkeypatch):
    monkeypatch.setattr(proof_file, "MOST_WORK", 10**4)
    stored["run"]["u_hat"] *= 2000
    assert read(stored).work < 10**4
    stored["problem"]["u"]["values"] *= 1000
    with pytest.raises(InputError, match="would take hours"):
        read(stored)


def test_the_work_grows_with_every_size():
    sampling = piece(1).sampling
    least = work((1, 1), sampling)
    assert all(work(shape, sampling) > least for shape in ((2, 1), (1, 2)))
    for name, grid in np.ndindex(2, 2):
        sizes = list(sampling[:2])
        sizes[name] = tuple(n + (axis == grid) for axis, n in enumerate(sizes[name]))
        assert work((1, 1), sampling._replace(cells=sizes[0], nodes=sizes[1])) > least
