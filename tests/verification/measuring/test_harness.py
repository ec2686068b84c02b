import math

import pytest

from qlwcore import HAIRER_LUBICH, Engine, InitialData, Problem, State
from qlwcore.reference.dop853 import dop853
from verification.evidence.ladders import doubling
from verification.evidence.orders import ABOVE_FLOOR
from verification.framework.lab import Lab
from verification.instruments.problems.model import Model
from verification.instruments.wrong_integrators import KappaOff
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import Care, references
from verification.measuring.runs import Filtered
from verification.measuring.system import distance
from verification.studies.error_grid import papers_grid

METHOD = Filtered(Engine.COMPILED, HAIRER_LUBICH)


def test_a_linear_equation_is_at_round_off():
    errors = Lab().errors(METHOD, Model(kappa=0), [16], [(1, n) for n in doubling(4, 64)])
    assert errors.uniform_order().obstacle == "at round-off"


def test_a_reference_admits_the_error_of_a_wrong_engine():
    (right,), (wrong,) = (
        lab.references([(Model(), 4, 0.25)]) for lab in (Lab(), Lab(engine=KappaOff))
    )
    assert right.error < 1e-9 < 1e-7 < distance(wrong.state, right.state) < wrong.error


@pytest.mark.parametrize("care", [Care(1e-5), Care(0, tau_omega=1), Care(1e-10)])
def test_the_error_of_a_reference_is_honest_for_rough_data(care):
    rough = Model(s=-2)
    (found,) = references(Shared(), [(rough, 64, 1 / 4, care)])
    truth = dop853(rough.equation, rough.start(64), 1 / 4, 1e-13)
    assert distance(found.state, truth) <= found.error


def test_a_reference_stays_accurate_over_a_long_time():
    """At quick effort, Example 3.5 fits an order to errors down to 5e-7."""
    (found,) = Lab().references([(Model(kappa=1 / 100), 32, 100)])
    assert ABOVE_FLOOR * found.error < 5e-7


def test_a_claim_and_a_study_find_the_same_errors():
    start = Model().start(8)
    data = InitialData(u_hat=start.u_hat, ut_hat=start.ut_hat)
    system = ProblemSystem(Problem(Model().equation, data, modes=8, end=1 / 4, steps=1))
    grid = papers_grid(Shared(), system, HAIRER_LUBICH)
    errors = Lab().errors(METHOD, Model(), [4, 8], [(1 / 4, n) for n in grid.steps])
    assert (abs(errors.values - grid.errors.values) <= errors.floor + grid.errors.floor).all()


def test_a_distance_counts_the_modes_that_one_state_lacks_and_a_blow_up():
    few, many = State([1, 0], [0, 0]), State([1, 0, 0], [0, 0, 1])
    assert distance(few, many) == distance(many, few) == pytest.approx(math.sqrt(10))
    assert distance(None, many) == distance(math.nan * few, many) == math.inf
