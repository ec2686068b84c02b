"""Runs the checks of some claims, then tries the wrong integrators on them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial

from qlwcore import Engine, InputError
from verification.claims.catalogue import catalogue, foundations
from verification.claims.paper import MISPRINTS, PAPER
from verification.evidence.coq import Progress
from verification.evidence.formal import caveats
from verification.evidence.observation import Observation, all_of, plain, tolerance_of, undecided
from verification.evidence.verdicts import verdict, verdict_as_stated, weakness
from verification.framework.claim import Check, Claim
from verification.framework.lab import Lab
from verification.framework.own_claims import OwnClaims
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS, OnEngine
from verification.measuring.jobs import Done, Shared
from verification.results import (
    BEYOND,
    CheckResult,
    ClaimResult,
    Effort,
    Environment,
    Foundation,
    Outcome,
    Results,
    Role,
    WrongIntegratorResult,
)
from verification.running.environment import environment
from verification.running.formal import FormalRun
from verification.running.parallel import Workers

__all__ = ["verify"]


def verify(
    claims: Sequence[Claim],
    workers: Workers,
    *,
    effort: Effort = Effort.STANDARD,
    seed: int = 0,
    engine: Engine = Engine.COMPILED,
    checkpoint: Callable[[Results], None] | None = None,
    coq: bool = True,
    coq_progress: Callable[[Progress], None] | None = None,
    own: OwnClaims | None = None,
) -> Results:
    """The results on `claims`; on Ctrl-C, those of the claims that were finished.

    `checkpoint` gets the results so far whenever a claim is finished. The wrong integrators are
    tried when the claims are the whole catalogue. Coq works on this machine, beside the workers.
    With `own`, the claims are among a user's, and nothing of our paper enters the results.
    """
    _require_controls(claims)
    with FormalRun(claims, own.proofs if own else None) as formal:
        run = _Run(claims, Lab(effort, seed, engine), workers, formal, own)
        try:
            if coq:
                formal.start(workers.jobs, effort, coq_progress)
            for _ in run.check_claims():
                if checkpoint:
                    checkpoint(run.results(interrupted=True))
            if not own and {claim.id for claim in claims} == catalogue().keys():
                run.try_wrong_integrators()
            formal.wait()
        except KeyboardInterrupt:
            return run.results(interrupted=True)
        return run.results(interrupted=False)


def _require_controls(claims: Sequence[Claim]) -> None:
    """A check that was never seen to fail may be unable to."""
    bare = [
        f"{claim.id} / {check.id}"
        for claim in claims
        for check in claim.uncontrolled
        if not (check.no_control or "").strip()
    ]
    if bare:
        raise InputError(
            f"These measured checks have no control: {', '.join(bare)}. Give each its own with "
            "claim.control(...), or a reason with @claim.support(no_control=...)."
        )


def _observe(check: Check, lab: Lab, shared: Shared) -> tuple[Observation, bool]:
    """The observation, and whether it involved the integrator."""
    lab = replace(lab, shared=shared, shrink=lab.shrink and not check.control)
    return check.run(lab), lab.used_integrator


def _first_failure(checks: Sequence[Check], lab: Lab, shared: Shared) -> Outcome:
    """The joint outcome of `checks`, which stops at the first that fails."""
    seen = []
    for check in checks:
        seen.append(Observation(_observe(check, lab, shared)[0].outcome))
        if seen[-1].outcome is Outcome.FAILS:
            break
    return all_of(seen).outcome


@dataclass
class _Run:
    claims: Sequence[Claim]
    lab: Lab
    workers: Workers
    formal: FormalRun
    own: OwnClaims | None
    client: Environment = field(default_factory=environment)
    checked: dict[tuple[str, str], CheckResult] = field(default_factory=dict)
    screening: set[tuple[str, str]] = field(default_factory=set)
    """The checks that hold for the true integrator and can be tried on a wrong one."""
    wrong: tuple[WrongIntegratorResult, ...] = ()

    def check_claims(self) -> Iterator[Claim]:
        """Yields each claim when its last check is done."""
        checks = {(c.id, check.id): (c, check) for c in self.claims for check in c.checks}
        tasks = {key: partial(_observe, check, self.lab) for key, (_, check) in checks.items()}
        for key, done in self.workers.run(tasks):
            claim, check = checks[key]
            observation, used_integrator = done.value or (_crash(done), False)
            self.checked[key] = _check_result(check, observation, done.seconds)
            holds = observation.outcome is Outcome.HOLDS
            if used_integrator and holds and not (check.control or check.long):
                self.screening.add(key)
            if self._checks(claim):
                yield claim

    def try_wrong_integrators(self) -> None:
        """Runs the checks on the wrong integrators, always at quick effort.

        A quick run also leaves out the claims that only measure.
        """
        screens = {
            claim.id: checks
            for claim in self.claims
            if (checks := [c for c in claim.checks if (claim.id, c.id) in self.screening])
            and (self.lab.effort is not Effort.QUICK or any(c.proves for c in claim.checks))
        }
        lab = replace(self.lab, effort=Effort.QUICK, shrink=False)
        tasks = {
            (id, claim): partial(
                _first_failure, checks, replace(lab, impostor=OnEngine(wrong, lab.engine))
            )
            for claim, checks in screens.items()
            for id, wrong in WRONG_INTEGRATORS.items()
        }
        outcomes = {
            key: done.value or Outcome.INCONCLUSIVE for key, done in self.workers.run(tasks)
        }
        self.wrong = tuple(
            WrongIntegratorResult(
                id=id,
                description=wrong.__doc__ or "",
                outcomes={claim: outcomes[id, claim] for claim in screens},
            )
            for id, wrong in WRONG_INTEGRATORS.items()
        )

    def results(self, *, interrupted: bool) -> Results:
        formal = self.formal.so_far()
        finished = {
            claim.id: formal.checks(claim) + checks
            for claim in self.claims
            if (checks := self._checks(claim))
        }
        first, *others = self.workers.environments() or [self.client]
        if self.client not in (first, *others):
            others.append(self.client)
        known = self.own.claims if self.own else catalogue()
        return Results(
            subject=self.own.paper if self.own else PAPER,
            own_claims=self.own.folder if self.own else None,
            seed=self.lab.seed,
            effort=self.lab.effort,
            engine=self.lab.engine,
            environment=first,
            other_environments=tuple(others),
            coq=formal.record,
            not_run=tuple(id for id in known if id not in finished),
            beyond=tuple(id for id, claim in known.items() if claim.section == BEYOND),
            interrupted=interrupted,
            claims=tuple(
                _claim_result(c, finished, known) for c in self.claims if c.id in finished
            ),
            wrong_integrators=self.wrong,
            misprints=() if self.own else MISPRINTS,
        )

    def _checks(self, claim: Claim) -> list[CheckResult]:
        """The results of all its checks, or none while one is missing."""
        keys = [(claim.id, check.id) for check in claim.checks]
        return [self.checked[key] for key in keys] if set(keys) <= self.checked.keys() else []


def _crash(done: Done[tuple[Observation, bool]]) -> Observation:
    # An OSError's text may name a personal path.
    reason = done.error.strerror if isinstance(done.error, OSError) else done.error
    return undecided(f"The check crashed. {type(done.error).__name__}: {reason}")


def _check_result(check: Check, observation: Observation, seconds: float) -> CheckResult:
    values = {name: plain(value) for name, value in observation.values.items()}
    return CheckResult(
        id=check.id,
        description=check.description,
        evidence=check.evidence,
        role=check.role,
        control=check.control,
        varies=check.varies,
        proves=check.proves,
        no_control=check.no_control,
        outcome=observation.outcome,
        margins=observation.margins,
        values=values,
        tolerances={
            name: tolerance_of(observation.values[name])
            for name, value in values.items()
            if isinstance(value, float)
        },
        tables=observation.tables,
        notes=observation.notes,
        counterexample=observation.counterexample,
        seconds=round(seconds, 3),
    )


def _claim_result(
    claim: Claim, finished: dict[str, list[CheckResult]], known: dict[str, Claim]
) -> ClaimResult:
    checks, used = finished[claim.id], foundations(claim, known)
    # A corrected claim is as strong as its corrected form, which is the one that is used.
    verdicts = {
        id: verdict_as_stated(known[id].parts, finished[id]) for id in used if id in finished
    }
    weakest = max(verdicts, key=lambda id: weakness(verdicts[id]), default=None)
    corrected = any(check.role is Role.WITNESS for check in checks)
    stated = {f.name: getattr(claim, f.name) for f in fields(claim) if f.init}
    stated["granted"], stated["not_checked"] = caveats(
        claim.parts, claim.granted, claim.not_checked, claim.formal_checks, checks
    )
    return ClaimResult(
        **stated,
        module=claim.module,
        verdict=verdict(claim.parts, checks),
        strength=verdict_as_stated(claim.parts, checks) if corrected else None,
        rests_on=Foundation(
            verdict=verdicts[weakest] if weakest else None,
            claim=weakest,
            not_run=tuple(id for id in used if id not in finished),
        ),
        checks=tuple(checks),
        formal_not_run=tuple(
            f.id for f in claim.formal_checks if f.id not in {c.id for c in checks}
        ),
    )
