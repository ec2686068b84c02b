"""The folders of the Coq development import one way, and the general ones know no paper."""

import re

from verification.evidence.coq.sources import PROOFS, Sources, module_of

GENERAL = ["Definitions", "Sequences", "Fourier", "Sobolev", "ODE", "Symbols"]
PAPER = [
    "Statements",
    "Force",
    "Positivity",
    "Scheme",
    "Theorems",
    "Existence",
    "Wider",
    "Lemmas",
    "Meaning",
    "Counterexample",
    "Certificate",
    "Main.v",
]
ORDER = GENERAL + PAPER
SOURCES = Sources.read(PROOFS)


def folder(file):
    return file.partition("/")[0]


def imports(sources):
    """Each pair of a file and a file of the project that it requires."""
    files = {module_of(file): file for file in sources.files}
    for file in sources.files:
        for match, _ in sources.sentences(file, r"(From\s+\w+\s+)?Require\s"):
            for name in re.findall(r"\w+(?:\.\w+)*", match[0]):
                # Coq accepts any ending of a module's name.
                yield from ((file, f) for m, f in files.items() if f".{m}".endswith(f".{name}"))


def upward_imports(sources):
    return [
        (file, required)
        for file, required in imports(sources)
        if ORDER.index(folder(required)) > ORDER.index(folder(file))
    ]


def test_a_folder_imports_only_those_before_it():
    assert {folder(file) for file in SOURCES.files} <= set(ORDER)
    assert upward_imports(SOURCES) == []


def test_an_import_of_the_paper_by_a_general_file_is_seen():
    line = "From Qlw Require Import Sequences.Sums\n  Statements.Theorems.\n"
    files = SOURCES.files | {"Fourier/Mean.v": line}
    assert upward_imports(Sources((), files)) == [("Fourier/Mean.v", "Statements/Theorems.v")]


def test_the_project_lists_every_file():
    assert set(SOURCES.files) == {f.relative_to(PROOFS).as_posix() for f in PROOFS.rglob("*.v")}


def test_every_notation_has_a_scope():
    notations = [
        match[0]
        for file in SOURCES.files
        for match, _ in SOURCES.sentences(file, r'(?<!Tactic )(Infix|Notation)\s+"')
    ]
    assert notations
    assert [text for text in notations if not re.search(r":\s*\w+_scope\.$", text)] == []
