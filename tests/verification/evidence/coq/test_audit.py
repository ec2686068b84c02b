"""The audit's decisions, with a stand-in for Coq. test_controls.py uses the real one."""

import errno
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from threading import Event
from types import SimpleNamespace

import pytest

from verification.evidence.coq import (
    Audit,
    Cancelled,
    Coq,
    NoCoq,
    Progress,
    Result,
    Status,
    audit,
    check_proofs,
    statements,
)
from verification.evidence.coq.kernel import allowed_axioms
from verification.evidence.coq.sources import Excerpt, SourceError, Sources
from verification.evidence.coq.toolchain import CoqError
from verification.results import Source

COQ = Coq(Path("/coq"), "8.1", "3.2", "identity")
CLASSIC = allowed_axioms(COQ)[0]
SUMS = "Statements/Sums.v"
UNBUILT = "Coq 8.1 with Coquelicot 3.2 cannot build the proofs. "


def as_read(excerpt):
    return Source(**asdict(excerpt), name="as Coq read it")


@pytest.fixture
def world(monkeypatch, project, tmp_path):
    """What Coq would answer."""
    world = SimpleNamespace(assumed={"zero": [], "twice": [CLASSIC]}, imports=set(), asked=[])
    world.unbuilt = world.refusal = world.refusal_of_libraries = None
    world.rechecks, world.misplaced = 0, {}

    def build(coq, sources, cache, jobs, report):
        assert (coq, sources) == (COQ, Sources.read(project.folder))
        world.built_with = cache, jobs
        report(Progress("building"))
        if world.unbuilt:
            raise world.unbuilt
        (tmp_path / "seal.json").write_text(sources.digest)
        return tmp_path

    def read_definitions(sources, built, library):
        assert (built, library) == (tmp_path, None)
        found = {name: as_read(excerpt) for name, excerpt in statements(project.folder).items()}
        return {
            f"Qlw.Statements.Sums.{n}_statement": s for n, s in (found | world.misplaced).items()
        }

    class Kernel:
        main = "Qlw.Main"

        def __init__(self, coq, built, tick, prefix, library):
            assert (coq, built, prefix, library) == (COQ, tmp_path, "Qlw", None)
            self.coq, self.built = coq, built
            tick()

        def declared(self, names):
            return [name for name in names if name in world.assumed]

        def assumptions(self, types):
            assert types == {name: f"Qlw.Statements.Sums.{name}_statement" for name in types}
            world.asked.append(list(types))
            if any(world.assumed[name] is None for name in types):
                raise CoqError('File "/home/me/Audit.v": no a /\\ b/c')
            return [entry for name in types for entry in world.assumed[name]]

        def imports(self, files):
            return {*files, *world.imports}

        def recheck(self, files):
            assert list(files) == ["Main.v", "Proofs.v", SUMS]
            world.rechecks += 1
            if world.refusal:
                raise world.refusal

        def recheck_with_libraries(self):
            if world.refusal_of_libraries:
                raise world.refusal_of_libraries

    stand_ins = {"build": build, "Kernel": Kernel, "read_definitions": read_definitions}
    for name, stand_in in (stand_ins | {"find_coq": lambda: COQ}).items():
        monkeypatch.setattr(audit, name, stand_in)
    return world


def faults(project, **options):
    found = project.check(**options)
    assert (found.status, found.libraries_rechecked) == (Status.FAILED, False)
    assert found.rechecked == found.fault("twice").startswith("There is no")
    return found.fault("zero"), found.fault("twice")


def test_a_checked_build_is_pinned_and_rechecked(project, world, monkeypatch, tmp_path):
    identities, seen = [], []

    def build(coq, *rest):
        identities.append(coq.identity)
        return plain_build(COQ, *rest)

    plain_build = audit.build
    monkeypatch.setattr(audit, "build", build)
    monkeypatch.setenv("QLW_COQ_CACHE", str(project.cache))
    checked_build = partial(audit.checked_build, COQ, project.folder, "Interval", seen.append)
    world.refusal = CoqError("No.")
    with pytest.raises(SourceError, match="coqchk does not accept"):
        checked_build()
    world.refusal, world.refusal_of_libraries = None, CoqError("Not asked for.")
    assert checked_build().built == tmp_path
    assert (identities[0], world.built_with[0]) == ("identity Interval", project.cache)
    assert Progress("auditing the proofs") in seen
    project.edit(SUMS, "n + 0 + 0", "n + 0")
    with pytest.raises(SourceError, match=SUMS):
        checked_build()


def test_a_passed_audit(project, world):
    seen, stated = [], statements(project.folder)
    found = project.check(progress=seen.append, cancel=Event())
    message, digest = "2 of 2 formal statements are proved.", Sources.read(project.folder).digest
    passed = Audit(Status.PASSED, message, "8.1", "3.2", digest, rechecked=True)
    assert replace(found, results={}, statement_files={}, definitions={}) == passed
    assert found.statement_files == {SUMS: (project.folder / SUMS).read_text()}
    assert list(found.definitions.values()) == list(map(as_read, stated.values()))
    proof = Excerpt("Proofs.v", 6, "Theorem add_zero_twice : twice_statement.")
    assert found.results["twice"] == Result(
        "twice", None, (CLASSIC,), as_read(stated["twice"]), proof
    )
    assert found.fault("twice") is None
    assert found.fault("thrice") == "No file in Statements/ defines thrice_statement."
    assert (world.asked, world.built_with) == ([["zero", "twice"]], (project.cache, 1))
    assert seen == [
        Progress("building"),
        Progress("auditing the proofs"),
        Progress("running coqchk"),
    ]


def test_the_default_cache(project, world, monkeypatch):
    monkeypatch.setenv("QLW_COQ_CACHE", "chosen")
    check_proofs(folder=project.folder, jobs=5)
    assert world.built_with == (Path("chosen"), 5)


@pytest.mark.parametrize("bad", ["zero", "twice"])
@pytest.mark.parametrize(
    ("assumed", "fault"),
    [
        (["a", CLASSIC, "b"], "rests on more than the axioms of the reals: a; b"),
        (["classic"], "rests on more than the axioms of the reals: classic"),
        (
            None,
            'is not accepted as a proof of its statement. File "…/Audit.v": no a /\\ b/c',
        ),
    ],
)
def test_a_fault_is_placed(project, world, bad, assumed, fault):
    world.assumed[bad] = assumed
    found = project.check()
    assert (found.status, found.message) == (Status.FAILED, "1 of 2 formal statements are proved.")
    for name, result in found.results.items():
        assert result.fault == (f"Qlw.Main.{bad} {fault}" if name == bad else None)
    assert found.results[bad].axioms == ()


def test_a_faulty_group_is_halved(project, world):
    project.append(SUMS, "".join(f"Definition {n}_statement : Prop := True. " for n in "abcd"))
    world.assumed |= {"a": [], "b": [], "c": [], "d": ["axiom"]}
    project.pin()
    assert project.check().results["d"].proof is None
    assert world.asked[1:] == [["zero", "twice", "a"], [*"bcd"], ["b"], [*"cd"], ["c"], ["d"]]


def test_results_without_a_proof(project, world):
    del world.assumed["twice"]
    assert faults(project) == (None, "There is no Qlw.Main.twice.")
    world.assumed.clear()
    assert faults(project) == ("There is no Qlw.Main.zero.", "There is no Qlw.Main.twice.")
    assert world.asked == [["zero"]]


def test_changed_statements_fail_every_result(project, world):
    project.append(SUMS, "Definition more := 1.")
    project.add("Statements/New.v", "")
    fault = "The statements are not those audited: Statements/audited.txt differs on "
    assert faults(project, recheck=True) == (f"{fault}Statements/New.v, {SUMS}.",) * 2


def test_statements_that_import_proofs_fail_every_result(project, world):
    world.imports = {"B.v", "A.v"}
    assert faults(project) == ("The statements must stand alone, but import A.v, B.v.",) * 2


def test_a_forbidden_command_fails_every_result(project, world):
    project.append("Proofs.v", "Unset Guard Checking.")
    assert all(fault.startswith("Proofs.v, line 8, uses") for fault in faults(project))


@pytest.mark.parametrize("change", [{"line": 3}, {"text": "Definition zero_statement := True."}])
def test_a_statement_that_coq_finds_elsewhere_fails_every_result(project, world, change):
    world.misplaced["zero"] = as_read(replace(statements(project.folder)["zero"], **change))
    fault = f"Coq does not find Qlw.Statements.Sums.zero_statement in {SUMS}, line 2."
    assert faults(project) == (fault, fault)


def test_coqchk_must_accept_our_files_once(project, world):
    world.refusal = CoqError("No.")
    for _ in range(2):
        assert faults(project) == ("coqchk does not accept the proofs. No.",) * 2
    world.refusal = None
    for _ in range(2):
        assert (project.check().status, world.rechecks) == (Status.PASSED, 3)
    project.append("Proofs.v", "Definition more := 1.")
    assert (project.check().rechecked, world.rechecks) == (True, 4)


def test_coqchk_must_accept_the_libraries_if_it_is_asked(project, world):
    found = project.check(recheck=True)
    assert (found.status, found.libraries_rechecked) == (Status.PASSED, True)
    world.refusal_of_libraries = CoqError("No.")
    assert faults(project, recheck=True) == ("coqchk does not accept the proofs. No.",) * 2
    assert project.check().status is Status.PASSED


@pytest.mark.parametrize(
    ("error", "reason"),
    [
        (CoqError("Error: no."), "Error: no."),
        (
            OSError(errno.ENOSPC, "No space", "/home/me"),
            "No space. Set QLW_COQ_CACHE to a folder with room that you can write to.",
        ),
    ],
)
def test_an_unbuilt_project_proves_nothing(project, world, error, reason):
    world.unbuilt = error
    found = project.check()
    assert found == Audit(Status.UNBUILT, UNBUILT + reason, "8.1", "3.2")
    assert found.fault("zero") == found.message


def test_a_project_without_statements_does_not_pass(project, world):
    project.write(SUMS, "")
    assert project.check().message == UNBUILT + "No file in Statements/ defines a statement."


def test_without_coq_nothing_is_proved(project, monkeypatch):
    def find_coq():
        raise NoCoq("Install it.")

    monkeypatch.setattr(audit, "find_coq", find_coq)
    assert project.check() == Audit(Status.NO_COQ, "Install it.")
    assert project.check().fault("zero") == "Install it."


def test_cancelling(project, world):
    (cancel := Event()).set()
    with pytest.raises(Cancelled):
        project.check(cancel=cancel)
