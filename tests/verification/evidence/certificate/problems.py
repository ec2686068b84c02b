"""Problems and crude proposals for the tests of the checker, and a solver that shares nothing."""

import numpy as np
from scipy.integrate import solve_ivp

from qlwcore import Equation, InitialData
from qlwcore.model.ranges import Ranges
from verification.certifying.stating import exact_problem
from verification.evidence.certificate import PaperForm, Piece, Proof, Sampling


def exact(equation=None, ranges=None, end=9, **data):
    given = Equation(**equation or {})
    initial = InitialData(**data or {"u_hat": [0]})
    return exact_problem(given, initial, end, Ranges.of(ranges or {}, given))


def whole(problem):
    return ((0, 1),) * len(problem.ranges)


def paper_form(ranges=None, **equation):
    problem = exact(equation, ranges)
    return PaperForm.of(problem, whole(problem))


def start(equation=None, ranges=None, **data):
    problem = exact(equation, ranges, **data)
    return Proof.start(problem, whole(problem))


def piece(end, coefficients=((0,),), cells=(4, 4), nodes=(4, 8), widths=(12, 12), growth=1.0):
    sampling = Sampling(cells, nodes, (widths, widths), growth)
    return Piece(str(end), np.array(coefficients, dtype=complex), sampling)


def state(u_hat, ut_hat=0):
    return np.broadcast_arrays(np.atleast_1d(u_hat) + 0j, ut_hat)


def holds(proof, exact_state, doubt=0):
    """Whether the exact solution is at distance 0 from itself."""
    return proof.distance(*exact_state)[0] <= doubt


def solved(equation, u, ut, end, points=128):
    """The state at `end`, from u and ut as functions of x, by lines and in floats."""
    given, x = Equation(**equation), np.arange(points) * 2 * np.pi / points
    ij = 1j * np.arange(points // 2 + 1)

    def slope(t, z):
        u, ut = np.split(z, 2)
        ux, uxx = (np.fft.irfft(ij**n * np.fft.rfft(u)) for n in (1, 2))
        force = given.a_at(u, x=x, t=t) * uxx + given.g_at(u, ux, ut=ut, x=x, t=t)
        return np.concatenate([ut, uxx - given.mass * u + given.kappa * force])

    first = np.concatenate([u(x) + 0 * x, ut(x) + 0 * x])
    last = solve_ivp(slope, (0, end), first, "DOP853", rtol=1e-11, atol=1e-14).y[:, -1]
    return [np.fft.rfft(field, norm="forward")[:-1] for field in np.split(last, 2)]
