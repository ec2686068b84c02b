"""The steps of the proof on crude approximations, and a control for each part of the bound."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb

from qlwcore import State
from tests.verification.evidence.certificate.problems import (
    holds,
    paper_form,
    piece,
    solved,
    start,
    state,
)
from verification.evidence.certificate import Point, Unproved, Weights, growth, norms
from verification.evidence.certificate import proof as module
from verification.evidence.certificate.arithmetic import BALLS
from verification.evidence.certificate.proof import along, gronwall
from verification.evidence.certificate.slab import clock

CONSERVED = Weights(1, 2**0.5)
"""In the Klein-Gordon equation with these weights, λ = 0 and N is the norm of H² × H¹."""


def range_of_c(equation, u):
    return module.range_of_c(equation, Point(np.array([u])))


def test_gronwall_adds_before_it_multiplies():
    first, second = gronwall(arb(1), [arb(2), arb(1)], [arb(3), arb(0.5)], [arb(0.5), arb(4)])
    assert gronwall(arb(1, 1), [arb(0)], [arb(0)], [arb(1)])[0] >= 2
    assert float(first) == pytest.approx(2 * np.exp(1.5))
    assert float(second) == pytest.approx((2 * np.exp(1.5) + 4) * np.exp(2))


def test_the_range_of_c_is_tight_and_positive():
    equation = paper_form(a="u*(u - 2)/2")
    c = range_of_c(equation, arb(2, 2))
    assert 0.48 < c.lower() <= 0.5
    assert 5 <= c.upper() < 5.02
    assert -0.5 + 1 in range_of_c(paper_form(a="u"), arb(0.5, 1))
    with pytest.raises(Unproved, match="hyperbolic"):
        range_of_c(paper_form(a="u"), arb(0, 1))


def test_the_bound_is_sharp_where_the_energy_is_conserved():
    begun = start(u_hat=[0, 0.5], start=1).weighted(CONSERVED)
    proof = begun.extended(piece(2)).extended(piece(4))
    assert (proof.time, proof.clock, len(proof.pieces)) == ("4", 4, 2)
    assert float(proof.error) == pytest.approx(2**0.5)
    assert proof.distance(*state([0, 2])) == pytest.approx((3 * 2**0.5, 5 * 2**0.5))
    assert proof.peak() == pytest.approx(-3 * 2**0.5)
    assert float(proof.u_range.upper()) == pytest.approx(3 * 2**0.5)
    times, bounds = zip(*proof.history, strict=True)
    assert times[1::2] == pytest.approx([1.5, 2, 3, 4])
    assert bounds == pytest.approx([2**0.5] * 8)


@pytest.mark.parametrize(
    ("mu", "nu", "a", "speed", "factor"),
    [
        (0.25, 9, 0, 1, 16),
        (9, 0.125, 0, 1, 8 * 2**0.5 / 2),
        (9, 9, -63 / 64, 1, 8 / 4),
        (2, 9, 0, 8, 2),
        (0.75, 9, 0, 8, 4 / 0.75),
    ],
)
def test_the_users_norm_has_their_units(mu, nu, a, speed, factor):
    equation = {"length": "4*pi", "speed": speed, "a": a}
    proof = start(equation, u_hat=[1e-3]).weighted(Weights(mu, nu)).extended(piece(0.01))
    assert float(proof.error / proof.bound) == pytest.approx(factor)


def test_the_distance_has_the_users_units():
    """v = t, which solves the equation without mass."""
    begun = start({"length": "4*pi", "speed": 8, "mass": 0}, ut_hat=[1])
    proof, far = begun.extended(piece(2, [[1], [1]])), state([3, 1, 2j], [5, 3j, 1])
    expected = (State(*far) - State([2, 0, 0], [1, 0, 0])).norm(1, 4 * np.pi)
    assert proof.distance(*far) == pytest.approx((expected, expected))
    assert proof.peak() == pytest.approx(2)


def test_the_ranges_are_those_of_all_slabs():
    begun = start({"a": "u", "mass": 0}, ut_hat=[1])
    proof = begun.extended(piece(1, [[0.5], [0.5]])).extended(piece(2, [[1.5], [0.5]]))
    for found, (low, high) in ((proof.u_range, (0, 2)), (proof.c_range, (1, 3))):
        assert low - 0.05 < found.lower() <= low
        assert high <= found.upper() < high + 0.05


def test_the_hypotheses_are_checked_as_the_theorem_states_them(monkeypatch):
    """v = t/4 is far from a solution here, so that every radius is plain to see."""
    seen, form = [], module.form
    monkeypatch.setattr(module, "form", lambda *given: seen.append(given[2]) or form(*given))
    begun = start({"a": "u/8"}, u_hat=[0, 0, 1e-3], ut_hat=[0.25]).weighted(Weights(0.5, 2))
    proposal = piece(0.125, [[1 / 64, 1e-3], [1 / 64, 0]], cells=(1, 4), nodes=(6, 12))
    proof = begun.extended(proposal)
    tube, c, bound = seen[-1], proof.c_range, proof.bound
    assert 1 + tube.at.u[0, 0].mid() / 8 + 0.99 * tube.at.u[0, 0].rad() / 8 in c
    assert 12 * bound < tube.at.u[0, 0].rad() < 30 * bound
    assumed = float(tube.at.ut[0, 0].rad()) / 6
    assert assumed > bound
    assert float(tube.at.ux[0, 0].rad()) == pytest.approx(
        3 * assumed / float(c.lower()) ** 0.5, abs=2e-3
    )
    centres = [float(part[0, 0]) for part in (*tube.at[:3], tube.vxx, tube.vxxx)]
    assert centres == pytest.approx([1 / 64 + 1e-3, -1e-3, 0.25, -1e-3, 1e-3], abs=1e-9)

    v = module.Polynomial(norms.from_floats(proposal.coefficients), arb(0.125))
    t = clock(arb(0), arb(0.125))
    cells = along(proof.equation, v, t, 1, 4).at
    defect = module.residual(proof.equation, proof.weights, v, t, cells, proposal.sampling)
    jump = proof.weights.distance(begun.state, (v.first(), v.t.first()), c.upper())
    (rate,) = module.rates(form(proof.equation, proof.weights, tube))
    assert float(bound) == pytest.approx(float((jump + defect / 8) * (rate / 8).exp()), rel=1e-9)


def test_a_poor_guess_of_the_growth_is_mended():
    begun = start({"g": "2*u"}, u_hat=[1e-3])
    bounds = [float(begun.extended(piece(3, growth=guess)).bound) for guess in (0, 1, 1e3)]
    assert bounds == pytest.approx([bounds[0]] * 3)


@pytest.mark.parametrize(
    ("attempt", "reason"),
    [
        (lambda p: p.extended(piece(0)), "empty"),
        (lambda p: p.extended(piece(1, [[np.nan]])), "hyperbolic|too large"),
        (lambda p: p.extended(piece(1, growth=np.inf)), "too large"),
        (lambda p: p.extended(piece(1)).weighted(Weights(2, 2)), "cannot change"),
        (lambda p: p.distance(*state(0)), "no slab"),
        (lambda p: p.peak(), "no slab"),
        (lambda p: p.means(), "no slab"),
        (lambda _: start(u_hat=[1], start=9), "end is not proved to be later"),
        (lambda _: start({}, {"data": "0.1*3 - 0.3"}), "range of the data"),
    ],
)
def test_what_does_not_follow_is_not_concluded(attempt, reason):
    with pytest.raises(Unproved, match=reason):
        attempt(start(u_hat=[1]))


def test_the_radius_of_the_data_counts_once_and_in_the_users_norm():
    family = start({"length": "4*pi", "mass": 0}, {"data": 0.5}).weighted(Weights(1, 1))
    assert float(family.radius_of_the_data(arb(3))) == pytest.approx(0.5 * np.sqrt(3 * 16))
    proof = start({}, {"data": 0.5}).weighted(CONSERVED).extended(piece(1)).extended(piece(2))
    assert float(proof.error) == pytest.approx(0.5)


def test_a_slab_knows_its_time():
    """u = 0 is the solution only from t = 5 on, where the force is 0."""
    equation = {"g": "max(4 - t, 0)", "speed": 3}
    proposal = piece(6, widths=(0.5, 12), nodes=(200, 8))
    assert start(equation, u_hat=[0], start=5).extended(proposal).error < 1e-9


def test_the_range_of_c_follows_place_and_time():
    proof = start({"a": "t*cos(x)/4"}, u_hat=[0], start=1).extended(piece(2, cells=(16, 64)))
    assert 0.48 < proof.c_range.lower() <= 0.5
    assert 1.5 <= proof.c_range.upper() < 1.52


def test_the_means_have_the_users_units():
    """v = 1 + 3t, from t = 1 on."""
    begun = start({"speed": 4, "mass": 0}, u_hat=[4], ut_hat=[3], start=1).weighted(Weights(2, 1))
    proof = replace(begun.extended(piece(3, [[7], [3]])), bound=arb(1))
    found = [float(part) for mean in proof.means() for part in (mean.mid(), mean.rad())]
    assert found == pytest.approx([10, 0.25, 3, 2])
    assert proof.latest_end() is None


def test_the_latest_end_is_a_time_on_the_users_clock():
    begun = start({"g": "6*u^2", "mass": 0, "speed": 3}, u_hat=[1], ut_hat=[2], start=4)
    proposal = piece(4 + 2**-19, [[1], [2**-19]], widths=(6, 12), nodes=(8, 8))
    assert 5 < begun.extended(proposal).latest_end() < 5.01


@pytest.mark.parametrize("place", np.linspace(-1, 1, 9) / 70)
def test_the_range_of_c_skips_no_value(place):
    with pytest.raises(Unproved, match="smooth"):
        range_of_c(paper_form(a=f"0*sign(u - {place})"), arb(0, 1))


def test_delta_is_the_least_value_of_c(monkeypatch):
    """u = 3(t − 1)/4 lets c = 1 + u run from 1/4 to 1."""
    seen, form = [], module.form
    monkeypatch.setattr(module, "form", lambda *given: seen.append(given[2]) or form(*given))
    begun = start({"a": "u", "mass": 0, "length": "pi"}, u_hat=[1e-6 - 0.75], ut_hat=[0.75])
    proof = begun.weighted(Weights(1, 2)).extended(piece(1, [[-0.375], [0.375]], cells=(64, 4)))
    assert float(proof.error / proof.bound) == pytest.approx(8, rel=0.01)
    assert float(seen[-1].at.ux[0, 0].rad() / seen[-1].at.ut[0, 0].rad()) == pytest.approx(
        2, rel=0.01
    )
    assert proof.history[-1][0] == pytest.approx(1)


@pytest.mark.parametrize("field", [0, 1])
def test_the_distance_is_rounded_down_as_well_as_up(field):
    proof, fields = start(u=0).extended(piece(1)), [norms.Field(np.array([acb(0)]))] * 2
    fields[field] = norms.Field(np.array([acb(arb(2, 1))]))
    assert replace(proof, state=fields).distance(*state(0)) == pytest.approx((1, 3))


def test_the_start_has_no_error():
    proof = start(u_hat=[1])
    assert (proof.clock, proof.bound, proof.error, proof.weights) == (0, 0, 0, Weights(1, 1))
    assert proof.extended(piece(1)).bound >= 1


# Each of these says whether an enclosure holds the truth. One part of the bound is vital to it.


def off_the_data():
    return holds(start(u_hat=[1]).extended(piece(1)), state(np.cos(1), -np.sin(1)))


def tiny_mode_far_beyond_k():
    proof = start(u="1e-12*cos(300*x)").extended(piece(1e-9))
    return holds(proof, state(np.eye(301)[300] * 0.5e-12))


def modes_beyond_the_list():
    proof = start(u_hat="heaviside(abs(j) - 2500.5)/(1 + j^8)").extended(piece(1e-9))
    j = np.arange(2600.0)
    return holds(proof, state((j > 2500) / (1 + j**8)))


def aliased_data():
    """1/(5/4 − cos x) has the coefficients (4/3) 2^−|j|."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("verification.evidence.certificate.data._NEGLIGIBLE", 1e-2)
        listed = start(u="1/(1.25 - cos(x))").state[0].listed
    return all(ball.real.overlaps(arb(4) / 3 / 2**j) for j, ball in enumerate(listed))


def forced():
    proof = start({"g": 1}, u=0).extended(piece(1))
    return holds(proof, state(1 - np.cos(1), np.sin(1)))


def residual_that_vanishes_at_the_points():
    wave, omega = np.array([0, 0, -0.5j]), np.sqrt(5)
    proof = start(u_hat=wave).extended(piece(1, [wave], nodes=(40, 4), widths=(2, 2)))
    return holds(proof, state(wave * np.cos(omega), -wave * omega * np.sin(omega)))


def residual_that_vanishes_at_the_times():
    """v = s⁴ − 6s² with s = t − 1 has v_tt = 0 at both ends."""
    proposal = piece(2, [[-21 / 8], [0], [-5 / 2], [0], [1 / 8]], nodes=(1, 64), widths=(1, 1))
    return holds(start({"mass": 0}, u_hat=[-5], ut_hat=[8]).extended(proposal), state(11, 8))


def residual_above_its_nodal_values():
    """v_tt = 1 + s − s² is ±1 at the nodes and 5/4 at s = 1/2."""
    coefficients = np.polynomial.chebyshev.chebint([0.5, 1, -0.5], 2)[:, None]
    v = module.Polynomial(norms.from_floats(coefficients), arb(2))
    equation, sampling = paper_form(mass=0, g="u - u"), piece(2, nodes=(2, 8)).sampling
    t = clock(arb(0), arb(2))
    cells = along(equation, v, t, 4, 4).at
    with pytest.MonkeyPatch.context() as patch:
        # v_tt has degree 2, so three times interpolate it exactly.
        patch.setattr("verification.evidence.certificate.residual.off_the_axes", lambda *_: 0)
        return module.residual(equation, Weights(1, 1), v, t, cells, sampling) >= 1.25


def jump_between_slabs():
    proof = start({"mass": 0}, u_hat=[0]).extended(piece(1)).extended(piece(2, [[1]]))
    return holds(proof, state(0))


def unstable():
    proof = start({"g": "2*u"}, u_hat=[1], ut_hat=[1]).extended(piece(3))
    return holds(proof, state(np.exp(3), np.exp(3)))


def past_a_blow_up():
    """u = 1/(1 − t), far from v = 0, along which the equation is linear."""
    try:
        start({"g": "2*u^3", "mass": 0}, u_hat=[1], ut_hat=[1]).extended(piece(2))
    except Unproved:
        return True
    return False


def crest_between_the_nodes():
    wave = [0, 0.5 * np.exp(0.25j * np.pi)]
    proposal = piece(1, [wave], nodes=(8, 16), widths=(4, 6))
    return 1 in start({"g": "2*u"}, u_hat=wave).extended(proposal).u_range


def decimal_data():
    proof = start({"mass": 0}, u="0.1").extended(piece(1, [[0.1]]))
    return proof.distance(*state(0.1))[1] >= Fraction(0.1) - Fraction(1, 10)


def follows_a_solver(equation, u_hat, ut_hat, *pieces, points=128):
    """The solver errs by less than 1e-9 in H² × H¹, and each miss is above 1e-7."""
    proof = start(equation, u_hat=u_hat, ut_hat=ut_hat).weighted(CONSERVED)
    for proposal in pieces:
        proof = proof.extended(proposal)
    u, ut = (lambda x, v=v: np.fft.irfft(v, len(x), norm="forward") for v in (u_hat, ut_hat))
    return holds(proof, solved(equation, u, ut, float(proof.clock), points), doubt=1e-9)


def mode(j, size):
    return np.eye(j + 1)[j] * size


def negative_damping():
    """u = t exp t."""
    proof = start({"g": "2*ut"}, ut_hat=[1]).weighted(CONSERVED).extended(piece(1))
    return holds(proof, state(np.e, 2 * np.e))


def damping_that_varies_in_x():
    return follows_a_solver({"g": "-(1 + cos(16*x))*ut"}, [0, 0], [1, 0], piece(0.05))


def mass_that_varies_in_x():
    return follows_a_solver({"g": "cos(16*x)*u"}, [1, 0], [0, 0], piece(0.1))


def medium_that_stiffens():
    """The first slab is short, since the jump from the data is weighed with its largest c."""
    pieces = piece(1e-6), piece(0.06, cells=(32, 4))
    return follows_a_solver({"a": "50*t"}, mode(20, 1e-3), [0, 0], *pieces)


def steep_velocity():
    """v = t sin(16x)/10 solves it, and the data are 1e-5 above v's."""
    equation = {"g": "10*u*ut + 25.7*t*sin(16*x) - t*sin(16*x)^2/10"}
    v = [mode(16, -0.0025j)] * 2
    proposal = piece(0.1, v, cells=(8, 192), nodes=(16, 256), widths=(3, 0.4))
    return follows_a_solver(equation, [1e-5, 0], mode(16, -0.05j), proposal, points=256)


def force_that_vanishes_at_the_points():
    proposal = piece(1, nodes=(8, 4), widths=(6, 12))
    return follows_a_solver({"g": "sin(2*x)"}, [0, 0], [0, 0], proposal, points=16)


def force_that_vanishes_at_the_times():
    proposal = piece(1, nodes=(1, 8))
    return follows_a_solver({"g": "t*(1 - t)"}, [0, 0], [0, 0], proposal, points=4)


def member_with_a_force():
    """For κ = 1, u = 1 − cos t."""
    family = start({"g": 1, "kappa": 0}, {"kappa": [-1, 1]}).weighted(CONSERVED)
    return holds(family.extended(piece(1)), state(1 - np.cos(1), np.sin(1)))


def member_with_a_steep_force():
    family = start({"g": "cos(8*x)", "kappa": 0}, {"kappa": [-1, 1]}).weighted(CONSERVED)
    member = solved({"g": "cos(8*x)"}, np.zeros_like, np.zeros_like, 0.1, 32)
    return holds(family.extended(piece(0.1, widths=(12, 0.5), nodes=(4, 256))), member)


def unstable_member():
    family = start({"g": "2*u", "kappa": 0}, {"kappa": [-1, 1]}, u_hat=[1], ut_hat=[1])
    return holds(family.weighted(CONSERVED).extended(piece(3)), state(np.exp(3), np.exp(3)))


def member_with_other_data():
    family = start({"parameters": {"p": 0}}, {"p": [-1, 1]}, u="p").weighted(CONSERVED)
    return holds(family.extended(piece(1)), state(np.cos(1), -np.sin(1)))


def data_nearby():
    family = start({}, {"data": 1}).weighted(CONSERVED)
    return holds(family.extended(piece(1)), state(np.cos(1), -np.sin(1)))


def mean_below_that_of_v():
    """u = 1/(1 − t)² lasts until t = 1, and v starts a tenth above it."""
    begun = start({"g": "6*u^2", "mass": 0}, u_hat=[1], ut_hat=[2])
    proposal = piece(2**-19, [[1.1], [2.2 * 2**-20]], widths=(6, 12), nodes=(8, 8))
    return begun.extended(proposal).latest_end() > 1


def without_derivative(*left_out):
    return lambda jet, *by: arb(0) if {*left_out} <= {*by} else DERIVATIVE(jet, *by)


def nothing(*_):
    return arb(0)


DIFFERENCE, DERIVATIVE, FORM = norms.difference, growth.derivative, growth.form
CONTROLS = [
    (off_the_data, "norms.Weights.distance", nothing),
    (tiny_mode_far_beyond_k, "norms.difference", lambda u, v: DIFFERENCE(u, v)[: len(v)]),
    (modes_beyond_the_list, "norms.Field.square_tail", nothing),
    (aliased_data, "data.aliasing", nothing),
    (forced, "residual.at_the_nodes", nothing),
    (residual_that_vanishes_at_the_points, "residual.between_points", nothing),
    (residual_that_vanishes_at_the_times, "residual.between_times", nothing),
    (residual_above_its_nodal_values, "residual.lebesgue", lambda _: 1),
    (jump_between_slabs, "norms.Weights.distance", nothing),
    (unstable, "proof.rates", lambda form: [arb(0)] * 4),
    (past_a_blow_up, "norms.EMBEDDING", 0),
    (crest_between_the_nodes, "slab.Polynomial.bulge", nothing),
    (decimal_data, "equation.BALLS", {**BALLS, "number": lambda text: arb(float(text))}),
    (negative_damping, "proof.form", lambda *given: FORM(*given)._replace(f=arb(0))),
    (damping_that_varies_in_x, "proof.form", lambda *given: FORM(*given)._replace(C=arb(0))),
    (mass_that_varies_in_x, "growth.derivative", without_derivative("x")),
    (medium_that_stiffens, "growth.derivative", without_derivative("t")),
    (steep_velocity, "proof.along", lambda *given: along(*given)._replace(vtx=arb(0))),
    (force_that_vanishes_at_the_points, "residual.off_the_line", lambda x, _: x),
    (force_that_vanishes_at_the_times, "slab.Polynomial.departure", nothing),
    (member_with_a_force, "proof.variation", lambda *_: np.full(4, arb(0))),
    (member_with_a_steep_force, "variation.derivative", without_derivative("x")),
    (unstable_member, "proof.form", lambda family, *given: FORM(family.at_the_centre(), *given)),
    (member_with_other_data, "norms.Field.square_spread", nothing),
    (data_nearby, "proof.Proof.radius_of_the_data", nothing),
    (mean_below_that_of_v, "proof.around", lambda centre, _: centre),
]


@pytest.mark.parametrize(
    ("case", "part", "without"), CONTROLS, ids=[c[0].__name__ for c in CONTROLS]
)
def test_each_part_of_the_bound_is_needed(case, part, without, monkeypatch):
    assert case()
    monkeypatch.setattr(f"verification.evidence.certificate.{part}", without)
    assert not case()
