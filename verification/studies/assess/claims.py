"""Which of the paper's claims a user's step bears out. All of this is measured, at quick effort."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from qlwcore import Filter, InputError
from verification.claims.catalogue import catalogue
from verification.evidence.filter_assumptions import (
    Finding,
    assumption_1,
    assumption_2,
    assumption_3,
)
from verification.evidence.observation import Observation, undecided
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.framework.programs import described
from verification.instruments.needs import Needs, Step
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Job, Shared
from verification.results import Outcome
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.our_methods import OurMethod
from verification.studies.assess.scope import Scope
from verification.studies.assess.standing import CheckOnStep, ClaimOnStep
from verification.studies.assess.trial import Trial, Witnessed, is_the_papers_method

# The assumptions need some δ, and every smaller one serves as well.
_SMALL_DELTA = 1e-3

_OF_WHOLE_RUNS = ("time-error", "full-error")
_AGAINST_THE_SOLUTION = "full-error"
"""The other claims on errors compare with our flow for the same K."""


def assessable() -> list[Claim]:
    return [claim for claim in catalogue().values() if claim.on_own_step]


def identity(shared: Shared, step: Candidate) -> Observation | None:
    """Whether the step is the paper's method with its filter, if it declares one."""
    return shared.gather([Job(_identity, step)])[0] if step.filter else None


def try_claim(shared: Shared, step: Candidate, id: str, scope: Scope | None = None) -> ClaimOnStep:
    claim, excuse = catalogue()[id], scope and _out_of_scope(id, scope)
    same = None if excuse else identity(shared, step)
    is_papers = same is not None and same.outcome is Outcome.HOLDS
    checks = []
    for check in claim.on_own_step:
        if not isinstance(check.needs, Needs):
            checks.append(CheckOnStep(check.id, str(check.needs)))
        elif obstacle := excuse or _obstacle(shared, step, check.needs, is_papers):
            checks.append(CheckOnStep(check.id, obstacle))
        else:
            job = Job(_observe, id, check.id, step, is_papers)
            ((seen, took_steps),) = shared.gather([job])
            description = " ".join((inspect.getdoc(check.run) or "").split("\n\n")[0].split())
            checks.append(CheckOnStep(check.id, seen, took_steps, description))
    return ClaimOnStep(claim.id, claim.label, claim.title, claim.statement, tuple(checks))


def _out_of_scope(id: str, scope: Scope) -> str | None:
    if scope.is_for_one_equation:
        return "Its checks run the paper's equations, and the step solves only its own."
    if scope.remembers and id not in _OF_WHOLE_RUNS:
        return "It is about a single step, and the method is a generator."
    if scope.has_own_limit and id != _AGAINST_THE_SOLUTION:
        return "Its checks need the paper's discretisation in space, and the method has its own."
    return None


def _obstacle(shared: Shared, step: Candidate, needs: Needs, is_papers: bool) -> str | None:
    if needs.step is Step.ANY and not is_papers:
        return None
    if not step.filter:
        return "It is about the paper's method with a filter, and the step declares none."
    if needs.step is Step.PAPERS and not is_papers:
        return "It tests the declared filter, and the step was not seen to be the method with it."
    findings = shared.gather(
        Job(_assumption, step, number, needs.A0 * (number == 3)) for number in needs.assumptions
    )
    for number, finding in zip(needs.assumptions, findings, strict=True):
        if finding and finding.outcome is Outcome.FAILS:
            size = f" for A₀ = {needs.A0:g}" if number == 3 else ""
            return f"The filter does not meet Assumption {number}{size}: {finding.reason}"
    return None


def _assumption(step: Candidate, number: int, A0: float) -> Finding | None:
    """None for a filter that is a Python function, of which nothing can be decided."""
    assert step.filter
    decisions: Sequence[Callable[[Filter], Finding]] = (
        lambda filter: assumption_1(filter)[0],
        assumption_2,
        lambda filter: assumption_3(filter, A0, _SMALL_DELTA)[0],
    )
    try:
        return decisions[number - 1](step.filter)
    except InputError:
        return None


def _identity(step: Candidate) -> Observation:
    def compared(lab: Lab) -> Observation:
        if step.remembers(Model().start(4), Model().equation):
            return undecided("A generator has no single step to compare.")
        return is_the_papers_method(lab)

    return _attempt(compared, Trial(witnessed=Witnessed(step)))


def _observe(claim: str, id: str, step: Candidate, is_papers: bool) -> tuple[Observation, bool]:
    """What the check with this id sees, and whether it called the step."""
    (declared,) = (each for each in catalogue()[claim].on_own_step if each.id == id)
    assert isinstance(declared.needs, Needs)
    check, needs = partial(declared.run, **declared.change), declared.needs.step
    trial = Witnessed(step)
    seen = _attempt(check, Trial(witnessed=trial))
    if trial.complaints:
        seen = seen.with_note(trial.complaints[0])
    if seen.outcome is not Outcome.INCONCLUSIVE and not (trial.was_called or needs is Step.PAPERS):
        seen = undecided("The check never called the step.")
    if seen.outcome is Outcome.FAILS and is_papers and _fails_for_ours_too(check, step):
        reason = (
            "Our own step with this filter gives the same: either the check's sizes do not suit "
            "the filter, or the filter misses an assumption that could not be decided."
        )
        seen = replace(seen.with_note(reason), outcome=Outcome.INCONCLUSIVE)
    return seen, trial.was_called


def _fails_for_ours_too(check: Callable[[Lab], Observation], step: Candidate) -> bool:
    assert step.filter
    ours = Trial(witnessed=Witnessed(OurMethod("trigonometric", step.filter)))
    return _attempt(check, ours).outcome is Outcome.FAILS


def _attempt(check: Callable[[Lab], Observation], lab: Lab) -> Observation:
    """The checks choose their own equations, which a step that is sound for its own may refuse."""
    try:
        with np.errstate(all="ignore"):
            return check(lab)
    except InputError as error:
        return undecided(str(error))
    except Exception as error:
        return undecided(f"The check could not go on. {described(error)}")
