import numpy as np
import z3
from hypothesis import strategies as st

from qlwcore.space.spectral import inner, norm, project
from verification.evidence.algebra import follows
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import EPSILON
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.strategies import Shape, shapes

claim = Claim(
    id="projection-estimates",
    label="Section 5",
    section="5",
    title="Error and stability of the projection",
    statement=r"$\|v - \mathcal{P}^K v\|_{s'} \le K^{-(s-s')} \|v\|_s$ and "
    r"$\|\mathcal{P}^K v\|_s \le \|v\|_s$. For $v^K$ of degree $K$, "
    r"$\langle v^K, \mathcal{P}^K w\rangle_s = \langle v^K, w\rangle_s$.",
    hypotheses=(r"$s \ge s' \ge 0$ and $K \ge 1$",),
    granted=(
        "Each side is a sum over the modes, so a comparison in every mode suffices.",
        "The logarithm is increasing, and the log of a power is a multiple of the log.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal(
    "projection_estimates",
    note="For real-valued functions and all real orders.",
    granted=("A complex function splits into two real ones.",),
)


@claim.proof(EXACT)
def mode_by_mode(lab: Lab, extra_power: int = 0) -> Observation:
    """Z3 compares the terms of one mode j, kept or dropped, for all s, s′ and K."""
    j, K, kept, term = z3.Reals("j K kept term")
    s, s_low, log_weight, log_K = z3.Reals("s s_low log_weight log_K")
    projection = [K >= 1, j >= 0, z3.If(j <= K, kept == 1, kept == 0)]
    return (
        follows("a dropped mode has ⟨j⟩ ≥ K", [*projection, kept == 0], 1 + j * j >= K * K)
        & follows(
            "the error bound, in logarithms",
            [s >= s_low, s_low >= 0, log_weight >= log_K, log_K >= 0],
            s_low * log_weight <= -(s - s_low + extra_power) * log_K + s * log_weight,
        )
        & follows("stability", [*projection, term >= 0], kept * kept * term <= term)
        & follows("orthogonality", projection, kept * (kept * term) == kept * term)
    )


@claim.support()
def on_the_code(lab: Lab, extra_power: float = 0, slip: int = 0) -> Observation:
    """The three relations for qlwcore's projection, on functions of degree up to 4K."""

    def ratio(case: tuple[Shape, Shape, int, int, float, float]) -> float:
        v_shape, w_shape, K, beyond, s_low, gap = case
        s, N = s_low + gap, min(K + beyond, 4 * K)
        v, w = v_shape.function(N, s), w_shape.function(N, s)
        v_K, w_K = project(project(v, K), N), project(project(w, K - slip), N)
        defect = abs(inner(v_K, w_K, s) - inner(v_K, w, s)) / (norm(v, s) * norm(w, s))
        error = norm(v - v_K, s_low) * K ** (gap + extra_power) / norm(v, s)
        return float(np.max([error, norm(v_K, s) / norm(v, s), defect / EPSILON]))

    sizes, orders = st.integers(1, 64), st.floats(0, 4)
    cases = st.tuples(shapes(), shapes(), sizes, sizes, orders, orders)
    # The mode K + 1 comes closest to the error bound.
    top, rough = Shape("top mode", 1, 0), Shape("rough", 1, 0)
    first = [(top, top, 64, 1, 1.0, 1.0), (rough, rough, 4, 4, 1.0, 1.0)]
    return for_all(
        lab, "left side / right side", cases, ratio, limit=1 + 256 * EPSILON, first=first
    )


claim.control("one-more-power", mode_by_mode, "One more power of 1/K is claimed.", extra_power=1)
claim.control("faster", on_the_code, "K^(−0.1) more is claimed of the error.", extra_power=0.1)
claim.control("mode-missing", on_the_code, "w is projected on K − 1 modes.", slip=1)
