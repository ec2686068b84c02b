"""Methods from the literature, and the slips that their authors make."""

import math
from dataclasses import replace

import pytest

import verification
from qlwcore import Equation, InitialData, InputError, Problem
from tests.places import ROOT
from tests.verification.studies.assess import steps
from tests.verification.studies.assess.steps import trigonometric, triple_jump
from verification.evidence.observation import decide
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.system import distance
from verification.studies.assess import OwnStep, examples, load
from verification.studies.assess.claims import try_claim
from verification.studies.assess.growth import TAU_OMEGAS, growth
from verification.studies.assess.orders import global_errors, local_errors
from verification.studies.assess.scope import scope
from verification.studies.assess.stability import stability
from verification.studies.assess.standing import CheckOnStep, ClaimOnStep
from verification.studies.assess.structure import asymmetry
from verification.studies.assess.theorems import with_resonances

EXAMPLES = ROOT / "examples"
SHARED, PAPERS = Shared(), trigonometric(2)
GAUTSCHI, LINEARLY_IMPLICIT = (
    load(str(EXAMPLES / name)) for name in ("gautschi.py", "linearly_implicit.py")
)


def system(u, modes=8, end=1, **equation):
    return ProblemSystem(
        Problem(Equation(**equation), InitialData(u=u), modes=modes, end=end, steps=1)
    )


SMOOTH = system("sin(x)/4", a="u")
SQUARE = system("1/(2 + cos(x))", g="u^2")
HOLDS = ClaimOnStep("time-error", "", "", "", (CheckOnStep("short-runs", decide("so", True)),))


@pytest.mark.slow
def test_a_run_confirms_the_resonance_of_the_triple_jump():
    steady, own = system("3 + sin(x)/100", 64, 10, a="u^2"), OwnStep(triple_jump(PAPERS))
    found = stability(SHARED, steady, own)
    assert found.growth.suspect.tau_omega == pytest.approx(math.pi, abs=0.1)
    assert found.resonant and found.is_uniform is False
    assert with_resonances(SHARED, own, HOLDS, [(steady.equation, found)]).outcome == "fails"


@pytest.mark.parametrize("written", [triple_jump(PAPERS), steps.as_generator(triple_jump(PAPERS))])
def test_a_resonance_too_weak_for_any_run_is_seen_in_one_step(written):
    suspect = growth(SHARED, system("sin(x)/50", a="u"), OwnStep(written)).suspect
    assert suspect.tau_omega == pytest.approx(math.pi, abs=0.01) and suspect.size < 1e-4


@pytest.mark.parametrize(
    ("step", "outcome"), [(PAPERS, "holds"), (triple_jump(PAPERS), "inconclusive")]
)
def test_a_theorem_holds_only_without_a_resonance(step, outcome):
    assert with_resonances(SHARED, OwnStep(step), HOLDS, []).outcome == outcome


@pytest.mark.parametrize(
    ("own", "problem"),
    [
        (OwnStep(steps.implicit_midpoint), SMOOTH),
        (LINEARLY_IMPLICIT, SMOOTH),
        (GAUTSCHI, SMOOTH),
        (OwnStep(PAPERS), ProblemSystem(replace(examples()["example-large-doubled"], modes=32))),
        (OwnStep(PAPERS), system("exp(-x^2)/4", 64, a="u", length=40, origin=-20, mass=0)),
        (OwnStep(PAPERS), system("sin(x)/9", a="u", g="3*ux + 3*u")),
    ],
)
def test_a_sound_method_has_no_growth_beyond_the_equations_own(own, problem):
    found = growth(SHARED, problem, own)
    assert found.is_measured and found.suspect is None


def test_the_growth_of_leapfrog_is_that_of_its_textbook_formula():
    curve = growth(SHARED, system("sin(x)", g="u^2/9"), OwnStep(steps.leapfrog)).curve
    for middle, size in zip(TAU_OMEGAS, curve, strict=True):
        half_trace = (middle + math.pi / 32) ** 2 / 2 - 1
        radius = half_trace + math.sqrt(half_trace**2 - 1) if half_trace > 1 else 1
        # The last mode of an interval lies up to 0.02 before its end.
        assert 1 + size == pytest.approx(radius, rel=0.1)


@pytest.mark.parametrize("own", [GAUTSCHI, LINEARLY_IMPLICIT, OwnStep(steps.rosenbrock_euler)])
def test_methods_that_remember_or_linearise_have_order_two(own):
    found = global_errors(SHARED, SMOOTH, own, 4)
    assert found.order == pytest.approx(2, abs=0.02) and not found.defect and not found.gaps


@pytest.mark.parametrize(
    ("force", "problem"),
    [(steps.galerkin_square, SQUARE), (steps.collocated, system("1/(4 + cos(x))", a="u"))],
)
def test_products_of_its_own_leave_a_method_its_order(force, problem):
    own = OwnStep(steps.with_own_force(force))
    found = global_errors(SHARED, problem, own, 8)
    assert found.has_own_limit and found.order == pytest.approx(2, abs=0.02)
    assert local_errors(SHARED, problem, own, 8, True).order == pytest.approx(3, abs=0.05)


def test_no_claim_applies_to_a_step_for_one_equation():
    own = OwnStep(steps.with_own_force(steps.galerkin_square))
    found = scope(SHARED, own, [SQUARE])
    assert try_claim(SHARED, own, "full-error", found).outcome == "not applicable"
    assert not scope(SHARED, OwnStep(steps.idle), [SQUARE]).is_for_one_equation


@pytest.mark.slow
def test_rough_data_are_tried_on_the_users_equation():
    step = steps.with_own_force(steps.galerkin_square)
    found = verification.assess(step, SQUARE.problem, only="roughness").roughness
    assert min(found.orders.values()) > 1.8


@pytest.mark.parametrize(
    ("step", "order", "lower", "passes"),
    [
        (trigonometric(2, first_kick=1 / 2 + 1e-4), 2, 1, False),
        (trigonometric(2, first_kick=1 / 2 + 1e-7), 2, 1, True),
        (triple_jump(PAPERS, 1.3512), 4, 2, False),
        (triple_jump(PAPERS), 4, None, True),
    ],
)
def test_a_term_of_lower_order_is_found(step, order, lower, passes):
    found = verification.assess(step, SMOOTH.problem, order, only="order")
    assert found.order == pytest.approx(order, abs=0.05) and found.passes is passes
    assert (found.defect and found.defect.order) == lower


def test_the_defect_leads_below_the_step_that_is_reported():
    flawed, sound = OwnStep(trigonometric(2, first_kick=1 / 2 + 1e-3)), OwnStep(PAPERS)
    count = round(1 / global_errors(SHARED, SMOOTH, flawed, 8).defect.below)
    bad, good, finer = (
        SMOOTH.runs(SHARED, own, [(8, n)])[0].state
        for own, n in ((flawed, count), (sound, count), (sound, count // 2))
    )
    assert distance(bad, good) == pytest.approx(distance(finer, good) / 3, rel=0.05)


def test_an_iteration_leaves_a_method_symmetric_and_a_slip_does_not():
    assert asymmetry(SMOOTH, OwnStep(steps.implicit_midpoint), 8, 1).vanishes
    slip = OwnStep(trigonometric(2, first_kick=1 / 2 + 1e-3))
    assert asymmetry(SMOOTH, slip, 8, 1).vanishes is False


def test_a_method_of_order_eight_has_the_local_order_nine():
    def extrapolated(state, tau, equation):
        counts, total = (1, 2, 3, 4), 0 * state
        for n in counts:
            weight = math.prod(n**2 / (n**2 - m**2) for m in counts if m != n)
            total += weight * steps.composed(steps.leapfrog, *[1 / n] * n)(state, tau, equation)
        return total

    found = local_errors(SHARED, SMOOTH, OwnStep(extrapolated), 8)
    assert found.order == pytest.approx(9, abs=0.2)


def test_what_needs_a_single_step_is_none_for_a_generator():
    found = verification.assess(GAUTSCHI.function, SMOOTH.problem, only="order,structure")
    assert found.local_order is found.symmetric is None and found.exact_for_kappa_0
    assert (
        try_claim(SHARED, GAUTSCHI, "local-error", scope(SHARED, GAUTSCHI, [SMOOTH])).outcome
        == "not applicable"
    )


def test_a_generator_that_stops_is_a_mistake():
    def run(state, tau, equation):
        yield PAPERS(state, tau, equation)

    with pytest.raises(InputError, match="stopped yielding"):
        verification.assess(run, SMOOTH.problem, only="order")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"only": "orders"}, "no part 'orders'"),
        ({"only": []}, "no part"),
        ({"only": "cost", "order": 2}, "needs the part `order`"),
        ({"only": "order", "invariant": "u"}, "needs the part `cost`"),
        ({"invariant": "u + w"}, "integrand"),
        ({"problem": system("sin(x)", 2**20, 1 / 4).problem}, "hours"),
    ],
)
def test_a_study_that_cannot_be_made_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        verification.assess(PAPERS, **{"problem": SMOOTH.problem} | arguments)
