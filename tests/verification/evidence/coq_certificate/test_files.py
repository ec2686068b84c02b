import re
from decimal import Decimal

import numpy as np

import verification
from qlwcore import Equation, InitialData, Problem
from qlwcore.space.spectral import grid, values
from verification.evidence.coq_certificate import files
from verification.evidence.coq_certificate.formulas import CoqProblem


def test_the_theorem_has_each_part_in_its_place():
    problem = CoqProblem("u ^ 2", "ux", "-1", "cos x", "sin x", "1 / 3", degree=3)
    bounds = files.Bounds(*map(Decimal, ("0.5", "-0.125", "-2", "1.5E+5", "3.1E-7")))
    text = files.theorem(problem, bounds)
    assert len(text.splitlines()) <= 24
    assert text.endswith(
        """\
Theorem certified :
  let a (u : R) := u ^ 2 in
  let g (u ux : R) := ux in
  let kappa := -1 in
  let T := 1 / 3 in
  exists y M,
    regular_solution a g kappa 0 M 0.5 (-0.125) T y /\\
    (forall x, series (fst (y 0)) x = cos x) /\\
    (forall x, series (snd (y 0)) x = sin x) /\\
    (forall t x, 0 <= t <= T -> -2 <= series (fst (y t)) x <= 1.5e5) /\\
    norm_le 1 (difference (y T) (state_of Pieces.run)) 3.1e-7.
Proof. Main.by_checking Pieces.proposal. Qed.
"""
    )


def test_the_listed_run_is_the_solvers():
    """Coq cannot know this, and its theorem would hold of any state near v."""
    initial = InitialData(u="1/9 + cos(x)/8", ut="sin(2*x)/5")
    problem = Problem(Equation(kappa=1, a="u", g="ux"), initial, modes=5, end="1/8", steps=4)
    found = verification.certify(problem, engine="numpy", coq=False)
    text = files.pieces(found.proof, 1e-6)
    angles = np.outer(grid(11), np.arange(6))
    for name, modes in (("run_u", found.u_hat), ("run_ut", found.ut_hat)):
        listed = re.search(rf"{name} := \((.*?) nil\)", text, re.DOTALL)[1]
        pairs = np.vectorize(float.fromhex)(re.findall(r"\((\S+), (\S+)\)", listed))
        assert np.array_equal(pairs[1:] @ [0.5, -0.5j], modes[1:])
        summed = np.cos(angles) @ pairs[:, 0] + np.sin(angles) @ pairs[:, 1]
        assert np.allclose(summed, values(modes), rtol=0, atol=1e-15)
