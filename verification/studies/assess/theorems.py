"""The theorems bound the error for all τ and K, which their checks' short runs cannot show."""

from dataclasses import replace

from qlwcore import Equation, InputError
from verification.evidence.observation import Observation, decide, undecided
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.results import Outcome
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.claims import identity, try_claim
from verification.studies.assess.growth import growth
from verification.studies.assess.roughness import model_problem
from verification.studies.assess.scope import Scope
from verification.studies.assess.stability import Stability
from verification.studies.assess.standing import CheckOnStep, ClaimOnStep

_THEOREMS = ("time-error", "full-error")
_DESCRIPTION = "No wave grows in one step by a factor that stays as the step shrinks."


def judge(
    shared: Shared, step: Candidate, id: str, scope: Scope, seen: list[tuple[Equation, Stability]]
) -> ClaimOnStep:
    """The claim's own checks, and for a theorem the search for resonances."""
    return with_resonances(shared, step, try_claim(shared, step, id, scope), seen)


def with_resonances(
    shared: Shared, step: Candidate, claim: ClaimOnStep, seen: list[tuple[Equation, Stability]]
) -> ClaimOnStep:
    """Adds a check to a theorem: on the paper's model, and on the problems that were `seen`.

    The paper's own method needs none, since its filter is held to the theorem's assumptions.
    """
    if claim.id not in _THEOREMS or claim.outcome == "not applicable":
        return claim
    try:
        same = identity(shared, step)
        if same is not None and same.outcome is Outcome.HOLDS:
            return claim
        found = _no_resonance(shared, step, seen)
    except InputError as error:
        found = undecided(str(error))
    check = CheckOnStep("no-resonance", found, took_steps=True, description=_DESCRIPTION)
    return replace(claim, checks=(*claim.checks, check))


def _no_resonance(
    shared: Shared, step: Candidate, seen: list[tuple[Equation, Stability]]
) -> Observation:
    for equation, found in seen:
        if found.resonant and not equation.wider:
            K, tau = found.resonant
            return decide(f"a resonance spares the run with K = {K} and τ = {tau:.3g}", False)
    on_the_model = growth(shared, ProblemSystem(model_problem(Model(), 1 / 4, 32)), step)
    for each in (on_the_model, *(found.growth for _, found in seen)):
        if each.suspect:
            return undecided(
                f"Waves near τω = {each.suspect.tau_omega:.2f} grow by a factor of "
                f"{1 + each.suspect.size:.5g} in each step, however short it is."
            )
        if not each.is_measured:
            return undecided("The step breaks down where τω is large.")
    if any(found.is_uniform is False for _, found in seen):
        return undecided("On the problem itself, the stable step shrinks as K grows.")
    return decide("no resonance is seen", True)
