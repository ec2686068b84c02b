import numpy as np
import pytest

from qlwcore import Equation
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import Space, allocate, constants, groups
from qlwcore.compiled.running import run
from qlwcore.compiled.terms import Nodes
from qlwcore.formula.lines import line
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS

SPECIAL = [0, 1, -1, 1e-300, 800, -800, 1e300, np.inf, -np.inf, np.nan]
U = np.concatenate([SPECIAL, np.linspace(-3, 3, 515)])
UX = U[::-1].copy()


def compiled_values(*terms):
    program = Program()
    rows = [program.row(U.size, Space.RUN, parts=1) for _ in terms]
    nodes = Nodes(program, groups(U.size), {"u": [constants(U)], "ux": [constants(UX)]}, rows)
    nodes.put(*map(nodes.value, terms))
    code = program.finish(program.phases())
    memory = allocate(code.sizes[Space.RUN])
    run(code, memory, memory, steps=0, clock=(0, 0, 0), threads=0)
    return [memory.numbers[row.start :][: U.size] for row in rows]


@pytest.mark.parametrize(
    "g",
    [
        *(f"{name}(u)" for name in FUNCTIONS),
        *(f"{name}({'u' if n == 1 else 'u, ux'})" for name, n in FURTHER_FUNCTIONS.items()),
        *("(u + ux)*(u - 2*ux)*(u*ux + 1) - (ux*u - u)^3*(u + 1)^2", "u*ux - ux*u", "1/(u*0)"),
        *("mod(u, 0)", "mod(u, -0.7)"),
        *(f"u^{exponent}" for exponent in [*range(-9, 10), "1.5", "kappa", "ux"]),
        *("u + ux", "u - ux", "u*ux", "u/ux", "-u", "2 - u", "2/ux", "2^u", "7", "kappa"),
        *("sin(kappa)*pi*u/e", "u*log(-kappa)", "(1/kappa)^2*u", "u*(1 + " * 40 + "ux" + ")" * 40),
    ],
)
def test_values_are_numpys_also_outside_the_domain(g):
    equation = Equation(kappa=0.3, a="u*u - 1", g=g)
    g_values, a_values = compiled_values(equation.g_term, *equation.a_terms)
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
