"""A statement of a paper, with the checks and controls that a module attaches to it."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from verification.evidence.formal import FormalCheck
from verification.evidence.observation import Observation
from verification.framework.lab import Lab
from verification.results import BEYOND, WHOLE, Correction, Evidence, ProofStep, Role

__all__ = ["BEYOND", "ENCLOSED", "EXACT", "Check", "Claim", "Correction"]

EXACT, ENCLOSED = Evidence.EXACT, Evidence.ENCLOSED

CONJECTURE = "Conjecture"

CheckFunction = TypeVar("CheckFunction", bound=Callable[..., Observation])


@dataclass(frozen=True)
class Check:
    id: str
    description: str
    evidence: Evidence
    role: Role
    run: Callable[[Lab], Observation]
    proves: str | None = None
    varies: str | None = None
    long: bool = False
    """Too long to repeat for every wrong integrator."""
    no_control: str | None = None
    """Why this measured check has no control of its own."""

    @property
    def control(self) -> bool:
        return self.role in (Role.CONTROL, Role.WITNESS)


class Requirement:
    """What a check needs of a user's step. A subclass says it in the terms of its paper."""


@dataclass(frozen=True)
class OnOwnStep:
    """How `qlw assess` treats a check that takes an integrator."""

    run: Callable[..., Observation]
    needs: Requirement | str
    """A text says why the check applies to no step of a user's."""
    change: Mapping[str, Any]
    """Keyword arguments for `run`."""

    @property
    def id(self) -> str:
        return self.run.__name__.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Claim:
    """Texts may hold TeX between dollar signs. A check's docstring describes it in the report."""

    id: str
    label: str
    aliases: tuple[str, ...] = ()
    alias_note: str = ""
    """Why it has those other names, in a few words that follow its title."""
    section: str
    """The section of the paper, or BEYOND for a statement of ours."""
    title: str
    statement: str
    hypotheses: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    parts: tuple[str, ...] = (WHOLE,)
    """The claim is proved only if each part has a proof."""
    granted: tuple[str, ...] = ()
    not_checked: str
    correction: Correction | None = None
    argument: tuple[ProofStep, ...] = ()
    """A proof that the paper lacks, for a reader. It is no evidence for the verdict."""
    checks: list[Check] = field(default_factory=list, init=False, compare=False)
    formal_checks: list[FormalCheck] = field(default_factory=list, init=False, compare=False)
    on_own_step: list[OnOwnStep] = field(default_factory=list, init=False, compare=False)

    def __post_init__(self) -> None:
        if self.section == BEYOND and self.correction:
            raise ValueError(
                f"{self.id} is beyond the paper, so it has no printed form to correct."
            )

    def formal(
        self,
        name: str,
        *,
        part: str = WHOLE,
        only: str | None = None,
        note: str = "",
        granted: tuple[str, ...] = (),
        not_checked: str | None = None,
    ) -> None:
        """Coq's `Main.NAME` proves the statement (its corrected form, if any), or a `part`.

        With `only`, such as "integer $s$", it certifies those instances. `note` says how the Coq
        statement differs from the printed one. `granted` and `not_checked` apply to a run in which
        this check holds.
        """
        if self.label.startswith(CONJECTURE):
            raise ValueError(f"{self.id} is labelled a conjecture, so it can have no proof.")
        if part not in (WHOLE, *self.parts):
            raise ValueError(f"{part!r} is not among the parts of {self.id}: {self.parts}.")
        what = "the corrected form" if self.correction and part == WHOLE else part
        description = f"Coq proves {what}{f', for {only} only' if only else ''}. {note}".strip()
        role, proves = (Role.CERTIFICATE, None) if only else (Role.PROOF, part)
        self._append_formal(FormalCheck(name, description, role, proves, granted, not_checked))

    def formal_support(self, name: str, shows: str) -> None:
        """Coq proves a fact beside the statement, such as "that the hypotheses can be met"."""
        self._append_formal(FormalCheck(name, f"Coq proves {shows}.", Role.SUPPORT))

    def formal_witness(self, name: str, note: str = "") -> None:
        """Coq proves that the printed form is false. A run without Coq needs a `witness` too."""
        if self.correction is None:
            raise ValueError(f"{self.id} has a witness and must state its correction.")
        description = f"Coq proves that the printed form is false. {note}".strip()
        self._append_formal(FormalCheck(name, description, Role.SUPPORT, witness=True))

    def proof(
        self, evidence: Evidence, part: str = WHOLE
    ) -> Callable[[CheckFunction], CheckFunction]:
        """A rigorous check of one part of the statement, for all parameters."""
        if part not in self.parts:
            raise ValueError(f"{part!r} is not among the parts of {self.id}: {self.parts}.")
        return partial(self._add, evidence=evidence, role=Role.PROOF, proves=part)

    def certificate(self, evidence: Evidence) -> Callable[[CheckFunction], CheckFunction]:
        """A rigorous check of the statement for the instances that its docstring names."""
        return partial(self._add, evidence=evidence, role=Role.CERTIFICATE)

    def support(
        self,
        evidence: Evidence = Evidence.MEASURED,
        *,
        long: bool = False,
        no_control: str | None = None,
    ) -> Callable[[CheckFunction], CheckFunction]:
        """A measurement, or a rigorous check of one step that does not settle the statement.

        A measurement needs a control or a witness of its own, or else the reason `no_control`.
        """
        return partial(
            self._add, evidence=evidence, role=Role.SUPPORT, long=long, no_control=no_control
        )

    def control(
        self, id: str, check: Callable[..., Observation], description: str, /, **change: Any
    ) -> None:
        """`check` again with some keyword arguments changed. It must fail."""
        self._vary(Role.CONTROL, id, check, description, change)

    def witness(
        self, id: str, check: Callable[..., Observation], description: str, /, **change: Any
    ) -> None:
        """`check` of the corrected form, changed back to the printed form. It must fail."""
        if self.correction is None:
            raise ValueError(f"{self.id} has a witness and must state its correction.")
        self._vary(Role.WITNESS, id, check, description, change)

    def assess(
        self, needs: Requirement | str, *checks: Callable[..., Observation], **change: Any
    ) -> None:
        """What these checks need of a user's step; or, as text, why they say nothing of one.

        They get the keyword arguments `change`, as a control does.
        """
        for check in checks:
            inspect.signature(check).bind(None, **change)
        self.on_own_step.extend(OnOwnStep(check, needs, change) for check in checks)

    @property
    def uncontrolled(self) -> list[Check]:
        """The measured checks that no control and no witness varies."""
        varied = {check.varies for check in self.checks}
        measured = (check for check in self.checks if check.evidence is Evidence.MEASURED)
        return [check for check in measured if not check.control and check.id not in varied]

    @property
    def module(self) -> str:
        """The file that holds the checks, relative to the project or to a user's folder."""
        run = self.checks[0].run
        return getattr(run, "file", None) or run.__module__.replace(".", "/") + ".py"

    def _add(
        self, function: CheckFunction, *, evidence: Evidence, role: Role, **more: Any
    ) -> CheckFunction:
        if role is not Role.SUPPORT and evidence is Evidence.MEASURED:
            raise ValueError(f"A {role} of {self.id} cannot rest on a measurement.")
        if role is not Role.SUPPORT and self.label.startswith(CONJECTURE):
            raise ValueError(f"{self.id} is labelled a conjecture, so it can have no {role}.")
        if evidence is Evidence.FORMAL:
            raise ValueError(f"Only Coq gives formal evidence: use claim.formal in {self.id}.")
        description = " ".join((inspect.getdoc(function) or "").split())
        id = function.__name__.replace("_", "-")
        self._append(Check(id, description, evidence, role, function, **more))
        return function

    def _vary(
        self, role: Role, id: str, function: Callable[..., Any], text: str, change: dict[str, Any]
    ) -> None:
        # A misspelt change would crash only later, when the control runs.
        inspect.signature(function).bind(None, **change)
        (original,) = (check for check in self.checks if check.run is function)
        if original.no_control:
            raise ValueError(f"{original.id} of {self.id} has a control and a reason for none.")
        changed = partial(function, **change)
        self._append(Check(id, text, original.evidence, role, changed, varies=original.id))

    def _append_formal(self, check: FormalCheck) -> None:
        if any(check.name == other.name for other in self.formal_checks):
            raise ValueError(f"{self.id} has two formal checks named {check.name}.")
        self.formal_checks.append(check)

    def _append(self, check: Check) -> None:
        if any(check.id == other.id for other in self.checks):
            raise ValueError(f"{self.id} has two checks named {check.id}.")
        self.checks.append(check)
