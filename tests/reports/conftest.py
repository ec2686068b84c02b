"""Made-up results with every verdict, every featured table and hostile text."""

# ruff: noqa: C408

import gzip
import math
import re

import pytest

from reports.pages.report import render_report
from tests.places import DATA, ROOT
from verification.evidence.observation import Approx, Plot, table
from verification.results import Results
from verification.results.storage import encode, read_results
from verification.running.parallel import Workers

PUBLISHED = ROOT / "published" / "results.json"
HOSTILE = r'<script>console.error("run")</script> <img src="//localhost:1/x"> 50% a_b #1 & {x} | ~'
MATHEMATICS = "‖𝓔ᴷ(ėₙ₊₁) − ½⟨𝓛∂ₓ²ê, φ̂′⟩‖₁ ≤ Cτ⁻³ for 𝓡, 𝓤 and Gårding’s u_x in H^(4+σ)"


def check(id, role="support", outcome=None, **more):
    control = role in ("control", "witness")
    outcome = outcome or ("fails" if control else "holds")
    observed, tolerance = 0.9 if outcome == "fails" else 0.03, {"absolute": 1e-3}
    margin = dict(
        quantity="growth", observed=observed, relation="≤", limit=0.1, tolerance=tolerance
    )
    usual = dict(description=f"The check {id}.", evidence="measured", margins=[margin], seconds=1)
    return dict(usual, id=id, role=role, control=control, outcome=outcome, **more)


def claim(id, label, verdict, uses=(), *, tables=(), checks=None, **more):
    control = check("rough", "control", varies="main")
    usual = dict(
        section="4",
        title=id.replace("-", " ").capitalize(),
        statement=r"$\|u_n - u(t_n)\|_2 \le C \tau^2$ for $|\kappa| < 1$.",
        hypotheses=[r"$\tau \le \tau_0$"],
        not_checked="Other data.",
        module="verification/claims/made_up.py",
        rests_on={"verdict": None, "claim": None},
        checks=checks or [check("main", tables=tables), control],
    )
    return dict(usual, id=id, label=label, verdict=verdict, uses=uses, **more)


def errors(id, methods):
    """The first method blows up where τK is large."""
    rows = [
        (method, K, n, 1 / n, None if blown_up else (1 + K / 400) / n**2, blown_up)
        for method in methods
        for K in (32, 128, 512)
        for n in (8, 32, 128, 512)
        for blown_up in [method == methods[0] and 4 * n < K]
    ]
    return table(id, "Error in H² × H¹", ("method", "K", "steps", "τ", "error", "blown up"), rows)


def ladder(growth):
    rows = [("a = u", N, Approx(0.25 * N**growth, absolute=0.01)) for N in (4, 16, 64, 256)]
    plot = Plot(x="N", y=MATHEMATICS, series=("case",))
    return table("ladder", "A ladder", ("case", "N", MATHEMATICS), rows, plot=plot)


def lines(id, columns, rows, x, level):
    series = tuple(column for column in columns[:-1] if column != x)
    plot = Plot(x=x, y=columns[-1], series=series, log_x=x == "τ", log_y=False, level=level)
    return table(id, id.capitalize(), columns, rows, plot=plot)


def made_up_results():
    methods = ["hairer-lubich", "grimm-hochbruck", "sinc c=2", "sinc c=3"]
    steps = (0.1, 0.01, 0.001)
    grid = [(s, K, t, t * t + K ** (-2 - s), 1.0) for s in (0, 1) for K in (8, 64) for t in steps]
    curves = [(c, k / 8, math.sin(k / 16) ** 2 * 4 / c**2) for c in (1, 3) for k in range(50)]
    lowest = [(c, t, -30.0 if c == 0 else t) for c in (0, 2) for t in steps]
    text = table(
        "../../Text",
        HOSTILE,
        ("=1+1", MATHEMATICS),
        [("=1+1", -1.5), ("[x]", None), ("@A1", 2), (r"$\input{secret}$ ^^5c 漢", 1e-300)],
    )
    correction = dict(printed="No $C$ works.", corrected="Take $C = 2$.", consequence="None.")
    correction["kind"] = "clarification"
    beneath = {"verdict": "corrected", "claim": "energy-difference"}
    claims = [
        claim(
            "sinc-filter",
            "Remark 2.2",
            "proved",
            tables=[lines("assumption-3", ("c", "ξ", "A₀ sin²(ξ/2) φ²"), curves, "ξ", 0.85)],
        ),
        claim(
            "time-error",
            "Theorem 3.2",
            "supported",
            ["energy-difference", "garding-positivity", "sinc-filter"],
            rests_on=beneath,
        ),
        claim(
            "full-error",
            "Theorem 3.4",
            "supported",
            ["time-error", "sinc-filter"],
            tables=[table("grid", "Errors", ("s", "K", "τ", "error", "ratio"), grid)],
            rests_on=beneath,
        ),
        claim("example-small", "Example 3.5", "supported", tables=[errors("errors", methods)]),
        claim(
            "garding-positivity",
            "Lemma 4.8",
            "certified",
            ["sinc-filter"],
            tables=[lines("eigenvalues", ("c", "τ", "lowest eigenvalue"), lowest, "τ", 0.02)],
        ),
        claim(
            "energy-difference",
            "Lemma 4.12",
            "corrected",
            strength="supported",
            correction=correction,
            checks=[
                check(
                    "main",
                    tables=[ladder(0)],
                    values={"order": 2.0, "cases": 7, "finite": True},
                    tolerances={"order": {"relative": 0.01}},
                ),
                check("printed", "witness", varies="main", tables=[ladder(1)]),
            ],
        ),
        claim(
            "hostile",
            "<b>Lemma</b> 9",
            "refuted",
            title=HOSTILE,
            statement=r"$\text{<script>} \href{//localhost:1}{x}$ " + HOSTILE,
            checks=[
                check("main", outcome="fails", tables=[text], counterexample="(K=1, '</pre>')")
            ],
        ),
        claim("undecided", "Lemma 10", "inconclusive", checks=[check("main", outcome="holds")]),
    ]
    outcomes = {"time-error": "fails", "full-error": "inconclusive"}
    return Results(
        seed=7,
        effort="quick",
        engine="numpy",
        environment=dict(version="0.1.0", commit=None, python="3", platform="any", packages={}),
        claims=claims,
        wrong_integrators=[
            dict(id="lie-splitting", description="Lie's splitting.", outcomes=outcomes),
            dict(id="kappa-off", description="κ is off.", outcomes={"time-error": "holds"}),
        ],
        misprints=[dict(place="Lemma 4.1", printed=r"$|\Psi|$", meant=r"$\|\Psi_1\|$")],
    )


class Data(dict):
    """Results as JSON values to change."""

    def claim(self, id):
        return next(claim for claim in self["claims"] if claim["id"] == id)

    def results(self):
        return Results.model_validate(self)


def coq_text(name, text, file="Statements/Theorems.v", line=3):
    """It refers to each made-up definition that it names."""
    named = re.finditer(r"\b(?:bound|size|one)\b| \+' \(", text.partition(":=")[2])
    shift = text.index(":=") + 2
    references = [
        dict(start=shift + m.start(), end=shift + m.end(), to=f"Qlw.{m[0].strip(' (')}")
        for m in named
    ]
    return dict(name=name, file=file, line=line, text=text, references=references)


DEFINITIONS = [
    coq_text("bound", "Definition bound x := size x <= x +' (one).", line=1),
    coq_text("size", "Definition size x := x * one.", "Definitions/Sizes.v", 3),
    coq_text("one", "Definition one := 1.", "Definitions/Sizes.v", 2),
    coq_text("+'", """Infix "+'" := plus.""", "Definitions/Sizes.v", 4),
    coq_text("idle", "Definition idle := 0.", "Definitions/Sizes.v", 5),
]


def sound_run(results, *, coq):
    """All holds. Theorem 3.4 has an error, both theorems have Coq proofs, and one claim is ours."""
    data = Data(results.model_dump(mode="json"))
    del data["claims"][-2:], data["wrong_integrators"][-1]
    checks = [check("main"), check("rough", "control", varies="main")]
    checks += [check("alone", no_control="Nothing is near.")]
    data["claims"] += [claim("two-dimensions", "Conjecture B.1", "supported", checks=checks)]
    data["beyond"] = ["two-dimensions"]
    data["coq"] = dict(status="no Coq", message="Install Coq.")
    time, full = data.claim("time-error"), data.claim("full-error")
    correction = dict(printed="K = 1.", corrected="Take $K$ large.", consequence="None.")
    full.update(
        verdict="corrected", strength="supported", correction=correction | {"kind": "error"}
    )
    full["checks"][1].update(role="witness")
    for theorem in time, full:
        id, name = f"coq-{theorem['id']}", theorem["id"].replace("-", "_")
        text = f"Definition {name}_statement : Prop := forall x, x < 1 /\\ bound x. (* {HOSTILE} *)"
        formal = dict(
            name=name,
            statement=coq_text(f"{name}_statement", text),
            proof=dict(file="Main.v", line=7, text=f"Theorem {name} : {name}_statement."),
            axioms=["Classical_Prop.classic"],
        )
        more = dict(evidence="formal", proves="the statement", margins=[], formal=formal)
        if coq:
            theorem["checks"].insert(0, check(id, "proof", **more))
        else:
            theorem["formal_not_run"] = [id]
    if coq:
        time["verdict"] = full["strength"] = "proved"
        data["coq"] = dict(status="passed", message="All.", coq="8.16.1", coquelicot="3.2.0")
        files = {"Statements/Theorems.v": text, "Definitions/Sizes.v": "(** Of all. *) Require A."}
        data["coq"].update(sources="0" * 64, rechecked=True, statement_files=files)
        data["coq"].update(definitions={f"Qlw.{d['name']}": d for d in DEFINITIONS})
    return data


@pytest.fixture(scope="session")
def made_up():
    return made_up_results()


@pytest.fixture
def data(made_up):
    return Data(made_up.model_dump(mode="json"))


@pytest.fixture
def with_coq(made_up):
    return sound_run(made_up, coq=True)


@pytest.fixture
def without_coq(made_up):
    return sound_run(made_up, coq=False)


def unpack(release, folder):
    """The result that a release published."""
    file = folder / "results.json"
    file.write_bytes(gzip.decompress((DATA / release / "results.json.gz").read_bytes()))
    return file


@pytest.fixture(scope="session")
def released_file(tmp_path_factory):
    return unpack("110b4f6", tmp_path_factory.mktemp("stored"))


def write_report(results, folder):
    with Workers(jobs=1) as workers:
        files = render_report(results, workers) | {"results.json": encode(results)}
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(scope="session")
def made_up_report(made_up, tmp_path_factory):
    return write_report(made_up, tmp_path_factory.mktemp("made-up"))


@pytest.fixture(scope="session")
def published_report(tmp_path_factory):
    return write_report(read_results(PUBLISHED), tmp_path_factory.mktemp("published"))


@pytest.fixture(scope="session")
def formal_report(made_up, tmp_path_factory):
    return write_report(sound_run(made_up, coq=True).results(), tmp_path_factory.mktemp("formal"))


@pytest.fixture(scope="session")
def released_report(released_file, tmp_path_factory):
    return write_report(read_results(released_file), tmp_path_factory.mktemp("released"))


SLOW = [pytest.param(name, marks=pytest.mark.slow) for name in ("published", "released")]


@pytest.fixture(params=["made_up", "formal", *SLOW])
def report(request):
    """The folder of each of these reports."""
    return request.getfixturevalue(f"{request.param}_report")
