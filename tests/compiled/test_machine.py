import numpy as np
import pytest

from qlwcore import Equation
from qlwcore.compiled.jit import entry
from qlwcore.compiled.machine import BLOCK, evaluate
from qlwcore.compiled.rows import ComplexRow, RealRow
from qlwcore.compiled.translation import Code, translate
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS

SPECIAL = [0, 1, -1, 1e-300, 800, -800, 1e300, np.inf, -np.inf, np.nan]
U = np.concatenate([SPECIAL, np.linspace(-3, 3, 2 * BLOCK + 3)])
UX = U[::-1].copy()


def unscaled(code: Code, z: ComplexRow, points: int, stack: RealRow) -> None:
    evaluate(code, z, points, (1.0, 1.0), stack)


@pytest.fixture(scope="module")
def machine():
    return entry(unscaled)


def code_of(equation):
    return translate(equation.a, equation.g, equation.kappa)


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
    code = code_of(equation)
    z, (stack,) = (
        ComplexRow.of(np.column_stack([U, UX]).view(complex)),
        RealRow.zeros([BLOCK * code.depth]),
    )
    machine(code, z, U.size, stack)
    values = z.read(U.size)
    # Up to eight roundings in a power, and a few units in the last place between two libraries.
    np.testing.assert_allclose(values.real, equation.g_at(U, UX), rtol=8 * np.finfo(float).eps)
    np.testing.assert_array_equal(values.imag, equation.a_at(U))


@pytest.mark.parametrize(
    ("a", "line"),
    [
        ("u", (0, 1)),
        ("-(1 - u)/4 + kappa*u", (-0.25, 2.25)),
        ("sqrt(kappa^2)", (2, 0)),
        *((a, None) for a in ("u*u", "1/u", "abs(u)", "u^2", "2^u", "u*(u - u)")),
    ],
)
def test_only_an_affine_a_skips_the_grid(a, line):
    code = code_of(Equation(kappa=2, a=a))
    assert ((code.a_0, code.a_1) if code.a_is_affine else None) == line
