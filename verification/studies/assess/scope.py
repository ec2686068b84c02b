"""Whether the paper's checks, which bring their own equations, can say anything of a method."""

from dataclasses import dataclass

from qlwcore import InputError
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.orders import global_errors
from verification.studies.assess.roughness import model_problem
from verification.studies.assess.sizes import small_modes

_OTHER_EQUATION = Model(kappa=1 / 2, g="ux^2 - u^3")
"""Not the paper's example, which a step may have written into it."""


@dataclass(frozen=True)
class Scope:
    is_for_one_equation: bool = False
    has_own_limit: bool = False
    remembers: bool = False


def scope(shared: Shared, step: Candidate, systems: list[ProblemSystem]) -> Scope:
    """A method that converges on none of the equations is wrong, and so is not excused."""
    remembers = step.remembers(systems[0].start(1), systems[0].equation)
    try:
        other = global_errors(
            shared, ProblemSystem(model_problem(_OTHER_EQUATION, 1 / 4, 8)), step, 8
        )
    except InputError:
        other = None
    if other and other.converges:
        return Scope(has_own_limit=other.has_own_limit, remembers=remembers)
    own = (global_errors(shared, each, step, small_modes(shared, each)) for each in systems)
    return Scope(any(each.converges for each in own), remembers=remembers)
