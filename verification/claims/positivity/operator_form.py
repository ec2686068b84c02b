import numpy as np
import sympy
from hypothesis import strategies as st

from qlwcore.methods.energy import correction
from qlwcore.space.spectral import derivative, norm
from verification.evidence.algebra import vanishes
from verification.evidence.energy_operator import form, operator
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import PAPERS_METHOD
from verification.instruments.strategies import (
    PLAIN,
    PLAIN_PAIR,
    Setting,
    Shape,
    settings,
    shape_pairs,
)

claim = Claim(
    id="operator-form",
    label="Section 4.4",
    section="4.4",
    title="The energy's correction as a quadratic form",
    statement=r"$\kappa\, \mathcal{U}(\Phi e, \Phi u) = \langle \mathcal{L}(\Phi u)\, "
    r"\partial_x^2 e, \partial_x^2 e \rangle_0$, where $\mathcal{L}(u) = \kappa \Phi a(u) "
    r"\cos(\tau\Omega) \Phi - \frac{1}{4} \kappa^2 \Phi a(u) \sin^2(\tau\Omega) \Phi^2 a(u) \Phi$.",
    hypotheses=(
        r"Assumption 2, with a bounded $\phi$",
        r"$e$ and $u$ are in $H^2$",
        r"Our reading: $e$ and $u$ are real-valued, as the paper's solutions are",
    ),
    granted=(
        r"In the basis of the $\cos jx$ and $\sin jx$, a function of $\Omega$ is a diagonal matrix "
        "and multiplication by a real function is a symmetric one.",
        "No term of either side involves more than three basis functions, so the identity for "
        "any three gives it for all.",
        r"The sums converge, because all these operators are bounded on $L^2$.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal("operator_form")


@claim.proof(EXACT)
def on_three_modes(lab: Lab, with_sinc: bool = True) -> Observation:
    """SymPy reduces the difference to zero for a general symmetric matrix a, and with the
    frequency, cosine, sine and filter of each mode as free unknowns."""
    tau, kappa = sympy.symbols("tau kappa")
    Omega, cos, sin, Phi = (
        sympy.diag(*sympy.symbols(f"{name}:3")) for name in ("omega", "cos", "sin", "phi")
    )
    a = sympy.Matrix(3, 3, lambda j, k: sympy.Symbol(f"a{min(j, k)}{max(j, k)}"))
    e_xx = sympy.Matrix(sympy.symbols("w:3"))
    Psi = sin * (tau * Omega).inv() * Phi if with_sinc else Phi

    product = a * Phi * e_xx
    smoothed = Omega * Psi * product
    U = (cos * Phi * e_xx).dot(product) - tau**2 * kappa / 4 * smoothed.dot(smoothed)
    L = kappa * Phi * a * cos * Phi - kappa**2 / 4 * Phi * a * sin**2 * Phi**2 * a * Phi
    return vanishes("κ𝓤 = ⟨𝓛e″, e″⟩", [kappa * U - (L * e_xx).dot(e_xx)])


@claim.support()
def on_the_code(lab: Lab, psi: str | None = None) -> Observation:
    """qlwcore's 𝓤, computed by FFTs, equals the form of the matrix 𝓛 that the eigenvalue checks
    use, up to round-off."""

    def defect(case: tuple[Setting, tuple[Shape, Shape]]) -> float:
        setting, shapes = case
        scheme, K = setting.scheme(lab.integrator, psi), setting.modes
        e, u = (shape.function(K, 2, setting.tau) for shape in shapes)
        left = setting.kappa * correction(scheme, scheme.phi * e, scheme.phi * u)
        right = form(operator(scheme, u, K), derivative(e, 2))
        size = 2 * np.abs(setting.kappa * scheme.f.a_hat(scheme.phi * u)).sum()
        roundoff = fft_roundoff(K) * (size + size**2) * norm(e, 2) ** 2
        return float(abs(left - right) / (roundoff + np.finfo(float).tiny))

    cases = st.tuples(settings(with_g=False), shape_pairs())
    return for_all(lab, "difference / round-off bound", cases, defect, first=[(PLAIN, PLAIN_PAIR)])


claim.control("psi-equals-phi", on_three_modes, "ψ₁ = φ, against Assumption 2.", with_sinc=False)
claim.control("no-sinc-in-code", on_the_code, "The code runs with ψ₁ = φ.", psi=PLAIN.phi)

claim.assess(PAPERS_METHOD, on_the_code)
