"""What an assessment has found. Whatever belongs to a part that did not run is None."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from qlwcore import Filter, Problem
from verification.evidence.observation import Observation
from verification.evidence.orders import has_order
from verification.results import Outcome
from verification.studies.assess.cost import History, PricedRun
from verification.studies.assess.growth import Resonance
from verification.studies.assess.ladder import Ladder
from verification.studies.assess.orders import Convergence, OrderDefect
from verification.studies.assess.roughness import Roughness
from verification.studies.assess.stability import Stability, StepLimit
from verification.studies.assess.standing import ClaimOnStep, Standing
from verification.studies.assess.structure import Defect
from verification.studies.error_grid import ErrorGrid

T = TypeVar("T")


@dataclass(frozen=True)
class OnProblem:
    name: str
    problem: Problem
    modes: int | None = None
    """The K of the orders and of the two defects."""
    global_errors: Convergence | None = None
    local_errors: Ladder | None = None
    asymmetry: Defect | None = None
    linear_error: Defect | None = None
    stability: Stability | None = None
    grid: ErrorGrid | None = None
    papers_grid: ErrorGrid | None = None
    runs: list[PricedRun] | None = None
    history: History | None = None

    @property
    def uniform_in_K(self) -> bool | None:
        if self.grid and self.grid.spoiled_step():
            return False
        return self.stability.is_uniform if self.stability else None


@dataclass(frozen=True, repr=False)
class Assessment:
    """Measurements, none of which is a proof. Each property gives the worst over the problems."""

    method: str
    problems: tuple[OnProblem, ...]
    expected_order: float | None = None
    roughness: Roughness | str | None = None
    """The orders for rough data, or why they could not be measured."""
    filter: Filter | None = None
    identity: Observation | None = None
    """Whether the step is the paper's method with `filter`."""
    checked: tuple[ClaimOnStep, ...] | None = None

    def __repr__(self) -> str:
        shown = ("method", "order", "uniform_in_K", "step_limit", "claims")
        return f"Assessment({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    @property
    def convergence(self) -> list[Convergence]:
        return _present(each.global_errors for each in self.problems)

    @property
    def converges(self) -> bool | None:
        return _all([each.converges for each in self.convergence])

    @property
    def order(self) -> float | None:
        return _least(self.convergence)

    @property
    def defect(self) -> OrderDefect | None:
        """One that counts comes first, then the lowest order, then the longest step."""
        defects = _present(each.defect for each in self.convergence)
        lower = (each for each in defects if not self.order or each.order < round(self.order))
        return min(lower, key=lambda d: (d.is_negligible, d.order, -d.below), default=None)

    @property
    def local_order(self) -> float | None:
        return _least(_present(each.local_errors for each in self.problems))

    @property
    def meets_order(self) -> bool | None:
        """Whether the order is seen to be the expected one, to 0.1, or more."""
        if self.expected_order is None:
            return None
        return all(_reaches(each, self.expected_order) for each in self.convergence)

    @property
    def uniform_in_K(self) -> bool | None:
        return _all([each.uniform_in_K for each in self.problems])

    @property
    def step_limit(self) -> StepLimit | None:
        """The one that allows the shortest step for the largest K."""
        found = _present(each.stability for each in self.problems)
        K = max((each.modes for each in found), default=1)
        return min(_present(each.law for each in found), key=lambda law: law.at(K), default=None)

    @property
    def growth(self) -> Resonance | None:
        found = _present(each.stability for each in self.problems)
        suspects = _present(each.growth.suspect for each in found)
        return max(suspects, key=lambda suspect: suspect.size, default=None)

    @property
    def cost(self) -> dict[str, list[PricedRun]] | None:
        return {each.name: each.runs for each in self.problems if each.runs} or None

    @property
    def symmetric(self) -> bool | None:
        return _all([found.vanishes for found in _present(p.asymmetry for p in self.problems)])

    @property
    def asymmetry(self) -> float | None:
        defects = _present(each.asymmetry for each in self.problems)
        return max(_present(each.size for each in defects), default=None)

    @property
    def exact_for_kappa_0(self) -> bool | None:
        return _all([found.vanishes for found in _present(p.linear_error for p in self.problems)])

    @property
    def is_papers_method(self) -> bool | None:
        """Whether it equals the paper's method with its filter. None if that was not compared."""
        answers = {Outcome.HOLDS: True, Outcome.FAILS: False}
        return None if self.identity is None else answers.get(self.identity.outcome)

    @property
    def claims(self) -> dict[str, Standing] | None:
        return None if self.checked is None else {each.id: each.outcome for each in self.checked}

    @property
    def passes(self) -> bool:
        """A limit on the step, or a claim that fails, is a result and no failure."""
        return self.converges is not False and self.meets_order is not False


def _present(found: Iterable[T | None]) -> list[T]:
    return [each for each in found if each is not None]


def _least(ladders: Iterable[Ladder | Convergence]) -> float | None:
    """Errors that are at round-off have no order, and spoil none."""
    found = [ladder.order for ladder in ladders if not ladder.is_exact]
    return None if None in found else min(filter(None, found), default=None)


def _reaches(found: Convergence, order: float) -> bool:
    if found.defect and not found.defect.is_negligible and found.defect.order < order:
        return False
    seen = has_order("order", found.leading.fit, order, or_more=True)
    return found.is_exact or (found.order is not None and seen.outcome is Outcome.HOLDS)


def _all(answers: list[bool | None]) -> bool | None:
    return False if False in answers else None if None in answers or not answers else True
