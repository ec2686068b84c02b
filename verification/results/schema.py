"""The content of results.json. Texts may hold TeX between dollar signs."""

from enum import StrEnum
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

Value = bool | int | float | str | None
"""None stands for a number that is not finite, or that could not be measured."""


Kind = Literal["error", "discrepancy", "clarification"]

WHOLE = "the statement"
"""What a proof covers if it covers every part."""
BEYOND = "beyond"
"""The section of the claims that are ours, proved or conjectured, and no claims of the paper."""


class Effort(StrEnum):
    QUICK = "quick"
    STANDARD = "standard"
    THOROUGH = "thorough"


class Evidence(StrEnum):
    FORMAL = "formal"
    EXACT = "exact"
    ENCLOSED = "enclosed"
    MEASURED = "measured"


class Outcome(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    INCONCLUSIVE = "inconclusive"


class Verdict(StrEnum):
    """A claim's verdict, from the strongest to the weakest."""

    PROVED = "proved"
    CERTIFIED = "certified"
    SUPPORTED = "supported"
    CORRECTED = "corrected"
    INCONCLUSIVE = "inconclusive"
    REFUTED = "refuted"

    @property
    def holds(self) -> bool:
        return self not in (Verdict.INCONCLUSIVE, Verdict.REFUTED)


class Role(StrEnum):
    """What a check means for the verdict."""

    PROOF = "proof"
    """Rigorous, for one part of the statement and all parameters."""
    CERTIFICATE = "certificate"
    """Rigorous, for stated instances of the statement."""
    SUPPORT = "support"
    """A measurement, or a rigorous check of one step of the argument."""
    CONTROL = "control"
    """A check with one thing changed, which must fail."""
    WITNESS = "witness"
    """The printed form of a corrected claim, which must fail."""


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Tolerance(Record):
    """x and y agree if |x − y| ≤ absolute + relative · max(|x|, |y|)."""

    relative: float = 0.0
    absolute: float = 0.0


class Margin(Record):
    """A comparison that decided an outcome: `observed` had to stand in `relation` to `limit`."""

    quantity: str
    observed: float | None
    relation: Literal["≤", "≥"]
    limit: float
    tolerance: Tolerance


class Plot(Record):
    """How to draw a table, by its column names: a line for each value of the `series` columns."""

    x: str
    y: str
    series: tuple[str, ...] = ()
    log_x: bool = True
    log_y: bool = True
    slope: float | None = None
    """The slope of a guide line."""
    level: float | None = None
    """The height of a horizontal guide line."""


class CellTolerance(Record):
    row: int
    column: str
    tolerance: Tolerance


class Table(Record):
    id: str
    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]
    tolerance: Tolerance
    """The tolerance of every float that `cell_tolerances` does not name."""
    cell_tolerances: tuple[CellTolerance, ...] = ()
    plot: Plot | None = None


class Reference(Record):
    """A name or a notation in a text of Coq, from the character `start` to just before `end`."""

    start: int
    end: int
    to: str
    """The full name of the definition that Coq took it for."""


class Source(Record):
    file: str
    """Relative to the folder of the proofs. Among a user's own, a file of ours begins with qlw:."""
    line: int
    text: str
    comment: str = ""
    """The one that precedes it."""
    name: str = ""
    """The name of a definition, as it is written where it is used."""
    references: tuple[Reference, ...] = ()
    """The links to our own definitions. Those of libraries have none."""


class FormalProof(Record):
    name: str
    """Qlw.Main.NAME must prove NAME_statement."""
    statement: Source
    proof: Source | None
    """The line that opens it."""
    axioms: tuple[str, ...]
    """The proof needs no axioms beyond these."""
    uses: tuple[str, ...] = Field(default=(), exclude_if=lambda uses: not uses)
    """Only in stored files: the claims whose proofs share general lemmas with this one."""
    witness: bool = False
    """Whether the proved statement is that the printed form is false."""


class CheckResult(Record):
    id: str
    description: str
    evidence: Evidence
    role: Role
    control: bool
    """True if the check must fail: a control or a witness."""
    varies: str | None = None
    """For a control or a witness, the id of the check whose code it runs."""
    proves: str | None = None
    """For a proof, the part of the statement."""
    no_control: str | None = None
    """For a measured check without a control of its own, the reason."""
    outcome: Outcome
    margins: tuple[Margin, ...] = ()
    values: dict[str, Value] = {}
    tolerances: dict[str, Tolerance] = {}
    """For each float among the values; all other values must be equal."""
    tables: tuple[Table, ...] = ()
    notes: tuple[str, ...] = ()
    counterexample: str | None = None
    """The example on which a property failed: shrunk, except for a control."""
    formal: FormalProof | None = None
    seconds: float
    """Shared work is included."""


class Correction(Record):
    kind: Kind | None = None
    """An error is false on any natural reading. A discrepancy is an experiment that we cannot
    reproduce from what is printed. In a clarification, a reader would supply the missing words.
    The earliest files give no kind."""
    printed: str
    """What fails in the printed text."""
    corrected: str
    """What holds instead."""
    consequence: str
    """What this means for the two theorems."""


class ProofStep(Record):
    title: str
    paragraphs: tuple[str, ...]
    """One that is a single formula is displayed."""


class Foundation(Record):
    """The weakest of the claims that a claim uses, directly or not. A corrected claim counts with
    the verdict of its corrected form."""

    verdict: Verdict | None
    claim: str | None
    not_run: tuple[str, ...] = ()


class ClaimResult(Record):
    id: str
    label: str
    aliases: tuple[str, ...] = ()
    alias_note: str = ""
    """Why it has those other names, in a few words."""
    section: str
    title: str
    statement: str
    """Our summary of it."""
    hypotheses: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    """The claims that the paper's proof of it uses directly."""
    parts: tuple[str, ...] = ()
    """The parts of the statement. The claim is proved only if each has a proof."""
    granted: tuple[str, ...] = ()
    """Facts that the rigorous checks take for granted, and steps left to the reader."""
    not_checked: str
    correction: Correction | None = None
    argument: tuple[ProofStep, ...] = ()
    """A proof that the paper lacks, in ordinary mathematics. It plays no part in the verdict."""
    module: str
    """The file that holds its checks."""
    verdict: Verdict
    strength: Verdict | None = None
    """For a corrected claim, the verdict of the corrected form."""
    rests_on: Foundation
    checks: tuple[CheckResult, ...]
    formal_not_run: tuple[str, ...] = ()
    """The ids of its formal checks that did not run. They play no part in the verdict."""

    @property
    def kind(self) -> Kind | None:
        return self.correction.kind if self.correction else None

    @property
    def formal_checks(self) -> list[CheckResult]:
        """The checks in Coq that hold."""
        formal = (check for check in self.checks if check.evidence is Evidence.FORMAL)
        return [check for check in formal if check.outcome is Outcome.HOLDS]

    @property
    def formal_proofs(self) -> list[CheckResult]:
        """The checks in Coq that hold and prove the statement, a part or instances of it."""
        return [check for check in self.formal_checks if check.role is not Role.SUPPORT]


class WrongIntegratorResult(Record):
    id: str
    description: str
    outcomes: dict[str, Outcome]
    """The outcome by claim; "fails" means that the claim caught it. Other claims were not tried."""

    @property
    def caught_by(self) -> list[str]:
        return [claim for claim, outcome in self.outcomes.items() if outcome is Outcome.FAILS]


class Misprint(Record):
    place: str
    printed: str
    meant: str


class Paper(Record):
    title: str
    authors: str
    theorems: tuple[str, ...] = ()
    """The ids of its main results, for which the report's first lines answer."""
    coq_statements: str = ""
    """Who wrote them, and who has read them."""


class Environment(Record):
    version: str
    commit: str | None
    python: str
    platform: str
    packages: dict[str, str]


class CoqRun(Record):
    status: Literal["passed", "audit failed", "no Coq", "not built", "not asked", "unfinished"]
    """The formal checks ran in the first two cases only."""
    message: str
    coq: str | None = None
    coquelicot: str | None = None
    sources: str | None = None
    """The SHA-256 of the Coq sources."""
    rechecked: bool = False
    """Whether coqchk accepted our files."""
    libraries_rechecked: bool = False
    """Whether it went over the libraries that they load, too."""
    statement_files: dict[str, str] = {}
    """The text of each: all that a reader needs to know what was proved."""
    definitions: dict[str, Source] = {}
    """All that those files declare, by full name."""
    prefix: str = "Qlw"
    """The prefix of the proofs' modules. A user's own proofs have another."""


class Results(Record):
    format: Literal[1] = 1
    subject: Paper | None = None
    """The paper that was checked. Earlier releases checked only ours, and give none."""
    own_claims: str | None = None
    """The folder of a user's own claims, if they ran in place of ours. Never an absolute path."""
    seed: int
    effort: Effort
    engine: str
    environment: Environment
    """Where the checks ran: on a cluster, that of its workers."""
    other_environments: tuple[Environment, ...] = ()
    """The environments of the other workers and the client, on a cluster whose machines differ."""
    coq: CoqRun | None = None
    """None if no claim of the run has a formal check."""
    not_run: tuple[str, ...] = ()
    """The claims of the catalogue that were not asked for, or not finished."""
    beyond: tuple[str, ...] = ()
    """The claims of the catalogue, run or not, that go beyond the paper."""
    interrupted: bool = False
    claims: tuple[ClaimResult, ...]
    wrong_integrators: tuple[WrongIntegratorResult, ...] = ()
    misprints: tuple[Misprint, ...] = ()

    @property
    def paper(self) -> list[ClaimResult]:
        """The paper's own claims. Only these are ever counted."""
        return [claim for claim in self.claims if claim.id not in self.beyond]

    @property
    def conjectures(self) -> list[ClaimResult]:
        return [claim for claim in self.claims if claim.id in self.beyond]

    @property
    def holds(self) -> bool:
        """Every claim that ran holds, and every wrong integrator that ran was caught."""
        return all(claim.verdict.holds for claim in self.claims) and all(
            wrong.caught_by for wrong in self.wrong_integrators
        )
