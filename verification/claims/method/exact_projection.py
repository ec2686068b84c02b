import numpy as np
import z3
from hypothesis import strategies as st
from mpmath import mp

from qlwcore.reference.precise import PreciseScheme, PreciseState
from qlwcore.solver.engines import Integrator
from qlwcore.space.spectral import norm, product_points
from verification.evidence.algebra import follows
from verification.evidence.observation import Observation, decide
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import Needs, Step
from verification.instruments.strategies import PLAIN, PLAIN_PAIR, Setting, Shape, settings, shapes
from verification.instruments.wrong_integrators import AliasedProduct

claim = Claim(
    id="exact-projection",
    label="Section 2.3",
    section="2.3",
    title="The projected product can be computed by FFT",
    statement=r"For $v$ and $w$ of degree $K$, interpolating $vw$ on $4K + 1$ points and "
    r"projecting gives exactly $\mathcal{P}^K(vw)$. So does any grid of $3K + 1$ points or more, "
    r"which is what qlwcore uses.",
    granted=(
        "The modes of a product are sums of the modes of its factors.",
        "On N equally spaced points, a mode m is mistaken for the modes m + qN and for no others.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal(
    "exact_projection",
    note="On the paper's grid of $4K + 1$ points, for the whole filtered force, and so for the "
    "product that it holds.",
    granted=(
        "For a general product, and for grids of fewer than 4K + 1 points: the facts that follow.",
        *claim.granted,
    ),
)


@claim.proof(EXACT)
def no_aliasing(lab: Lab, per_mode: int = 3, extra: int = 1) -> Observation:
    """Z3: for every K, no mode of the product has an alias among the modes −K..K."""
    K, N, k, m, q = z3.Reals("K N k m q")
    factors = [K >= 1, k >= -K, k <= K, m >= -K, m <= K]
    other_alias = [per_mode * K + extra <= N, z3.Or(q >= 1, q <= -1)]
    alias = k + m + q * N
    return follows("aliases lie beyond K", factors + other_alias, z3.Or(alias > K, alias < -K))


@claim.support(EXACT)
def grid_is_large_enough(lab: Lab) -> Observation:
    """qlwcore's grid for the product has at least 3K + 1 points."""
    most = lab.pick(4096, 4096, 65536)
    enough = all(product_points(K) >= 3 * K + 1 for K in range(1, most + 1))
    return decide(f"for each K up to {most}", enough)


@claim.support()
def on_the_code(lab: Lab, integrator: Integrator | None = None) -> Observation:
    """The integrator's force equals the one from mpmath's direct convolution."""

    def ratio(case: tuple[Setting, Shape]) -> float:
        setting, shape = case
        scheme = setting.scheme(integrator or lab.integrator)
        u = shape.function(setting.modes, 2, setting.tau)
        with mp.workdps(20):
            precise = PreciseScheme(scheme.equation, scheme.filter, setting.modes, setting.tau)
            direct = np.array(precise.force(PreciseState.of(u, []).u_hat), dtype=complex)
        noise = fft_roundoff(setting.modes) * force_size(scheme.equation, u)
        return float(norm(scheme.force(u) - direct) / noise)

    cases = st.tuples(settings(with_g=True, most_modes=16), shapes(largest=2))
    return for_all(lab, "difference / round-off", cases, ratio, first=[(PLAIN, PLAIN_PAIR[0])])


claim.control("small-grid", no_aliasing, "2K + 1 points.", per_mode=2)
claim.control("one-point-short", no_aliasing, "3K points.", extra=0)
claim.control("aliased", on_the_code, "The code uses 2K + 1 points.", integrator=AliasedProduct)

claim.assess(Needs(Step.PAPERS, assumptions=()), on_the_code)
