import numpy as np
import pytest

from qlwcore import Equation
from qlwcore.compiled.jit import entry
from qlwcore.compiled.machine import BLOCK, Ports, evaluate
from qlwcore.compiled.rows import RealRow
from qlwcore.compiled.translation import Code, translate
from qlwcore.formula.lines import line
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS

SPECIAL = [0, 1, -1, 1e-300, 800, -800, 1e300, np.inf, -np.inf, np.nan]
U = np.concatenate([SPECIAL, np.linspace(-3, 3, 2 * BLOCK + 3)])
UX = U[::-1].copy()


def run(code: Code, ports: Ports, points: int, stack: RealRow) -> None:
    evaluate(code, ports, points, 0.0, stack)


@pytest.fixture(scope="module")
def machine():
    return entry(run)


def addresses(*arrays):
    return np.array([array.ctypes.data for array in arrays], dtype=np.intp)


@pytest.mark.parametrize(
    "g",
    [
        *(f"{name}(u)" for name in FUNCTIONS),
        *(f"{name}({'u' if n == 1 else 'u, ux'})" for name, n in FURTHER_FUNCTIONS.items()),
        *("mod(u, 0)", "mod(u, -0.7)"),
        *(f"u^{exponent}" for exponent in [*range(-9, 10), "1.5", "kappa", "ux"]),
        *("u + ux", "u - ux", "u*ux", "u/ux", "-u", "2 - u", "2/ux", "2^u", "7", "kappa"),
        *("sin(kappa)*pi*u/e", "u*log(-kappa)", "(1/kappa)^2*u", "u*(1 + " * 40 + "ux" + ")" * 40),
    ],
)
def test_values_are_numpys_also_outside_the_domain(machine, g):
    equation = Equation(kappa=0.3, a="u*u - 1", g=g)
    code = translate((equation.g, equation.a), equation.kappa)
    (stack,), results = RealRow.zeros([BLOCK * code.depth]), np.zeros((2, U.size + 1))
    machine(code, Ports(addresses(U, UX), np.ones(2), addresses(*results)), U.size, stack)
    assert not results[:, -1].any()
    g_values, a_values = results[:, :-1]
    # Up to eight roundings in a power, and a few units in the last place between two libraries.
    np.testing.assert_allclose(g_values, equation.g_at(U, UX), rtol=8 * np.finfo(float).eps)
    np.testing.assert_array_equal(a_values, equation.a_at(U))


@pytest.mark.parametrize(
    ("a", "expected"),
    [
        ("u", (0, 1)),
        ("-(1 - u)/4 + kappa*u", (-0.25, 2.25)),
        ("sqrt(kappa^2)", (2,)),
        *((a, ()) for a in ("u*u", "1/u", "abs(u)", "u^2", "2^u", "u*(u - u)", "ux", "x", "t*u")),
    ],
)
def test_only_an_affine_a_skips_the_grid(a, expected):
    assert line(Equation(a=a).a, 2) == expected
