from fractions import Fraction

import numpy as np
import z3
from flint import arb, fmpq

from qlwcore.space.spectral import Coefficients, bracket, interpolate, norm, project, values
from verification.evidence.algebra import follows
from verification.evidence.ladders import all_stay_bounded, doubling, levels_off
from verification.evidence.observation import (
    Observation,
    Plot,
    all_of,
    at_least,
    at_most,
    decide,
    table,
)
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import ENCLOSED, EXACT, Claim
from verification.framework.lab import Lab

claim = Claim(
    id="interpolation-estimates",
    label="Section 5",
    section="5",
    title="Error and stability of the interpolation",
    statement=r"$\|\mathcal{I}^K v\|_s \le C_s \|v\|_s$ and "
    r"$\|v - \mathcal{I}^K v\|_{s'} \le C_s K^{-(s-s')} \|v\|_s$ for every $K$.",
    hypotheses=(r"$s \ge s' \ge 0$ and $s - s' > \frac12$",),
    uses=("projection-estimates",),
    granted=(
        r"$\mathcal{I}^K$ adds the modes $j + m(2K + 1)$ into the mode $j$. By Cauchy-Schwarz its "
        r"squared norm on $H^s$ is the largest "
        r"$\langle j\rangle^{2s} \sum_m \langle j + m(2K + 1)\rangle^{-2s}$.",
        "The tail of a decreasing series is at most its integral.",
    ),
    not_checked="The enclosures are for s = 3/4, 1 and 2, s′ = 0, and the listed K.",
)
claim.formal(
    "interpolation_estimates",
    note=r"For real-valued functions and all real orders, where $s > \frac12$ is enough, with "
    r"$C_s = 1 + 2^s \sqrt{3 + 2/(2s - 1)}$.",
    granted=("A complex function splits into two real ones.",),
)

ORDERS = (Fraction(3, 4), Fraction(1), Fraction(2))
TERMS = 16


def aliases(j: int, K: int, s: arb) -> arb:
    """Encloses Σ ⟨j + m(2K+1)⟩^(−2s) over m ≠ 0, for 0 ≤ j ≤ K."""
    N = 2 * K + 1
    near = sum(arb(1 + (j + m * N) ** 2) ** -s for m in range(-TERMS, TERMS + 1) if m)
    far = 2 * arb(TERMS * N - K) ** (1 - 2 * s) / (N * (2 * s - 1))
    return near + arb(0).union(far)


def constant(s: arb) -> arb:
    return (1 + 2 * (1 - 2 ** (-2 * s)) * (2 * s).zeta()).sqrt()


def operator_norms(K: int, s: arb) -> tuple[arb, arb]:
    """Encloses the norm of I^K on H^s, and a bound on K^s times that of 1 − I^K into L²."""
    stability, error = arb(0), arb(0)
    for j in range(K + 1):
        folded = aliases(j, K, s)
        stability = stability.max(1 + arb(1 + j * j) ** s * folded)
        error = error.max(folded + arb(1 + (K + 1) ** 2) ** -s)
    return stability.sqrt(), K**s * error.sqrt()


@claim.certificate(ENCLOSED)
def norms_in_balls(lab: Lab, share: float = 1) -> Observation:
    """Both operator norms lie below C_s, for s = 3/4, 1, 2 and K = 1, 2, 4, ..., 256.

    Here C_s² = 1 + 2 Σ (2m − 1)^(−2s) over m ≥ 1, so that C₁² = 1 + π²/4.
    """
    observations, rows = [], []
    for order in ORDERS:
        s = arb(fmpq(order.numerator, order.denominator))
        limit, norms = share * constant(s), {K: operator_norms(K, s) for K in doubling(1, 256)}
        balls = [ball for pair in norms.values() for ball in pair]
        # Only the stability norm is attained, so only it can show that the limit is too small.
        exceeded = any(stability > limit for stability, _ in norms.values())
        below = all(ball < limit for ball in balls) or (False if exceeded else None)
        shown = {f"C_s, s = {order}": float(limit.mid())}
        observations.append(decide(f"below C_s, s = {order}", below).with_values(shown))
        rows += [
            (str(order), K, float(a.lower()), float(a.upper()), float(b.upper()))
            for K, (a, b) in norms.items()
        ]
    columns = ("s", "K", "norm, at least", "norm, at most", "scaled error, at most")
    plot = Plot(x="K", y="norm, at most", series=("s",), log_y=False)
    return all_of(observations).with_table(
        table("norms", "Enclosures of the operator norms", columns, rows, plot=plot)
    )


@claim.support(EXACT)
def aliases_are_far(lab: Lab) -> Observation:
    """Z3: ⟨j ± m(2K+1)⟩ ≥ (2m − 1)⟨K⟩ for all K and m ≥ 1, which is where C_s comes from."""
    K, j, m = z3.Reals("K j m")
    hypotheses = [K >= 1, j >= -K, j <= K, m >= 1]
    far = 1 + (j + m * (2 * K + 1)) ** 2 >= (2 * m - 1) ** 2 * (1 + K**2)
    return follows("the m-th alias is far", hypotheses, far)


def worst_function(K: int, s: float, count: int) -> Coefficients:
    """The weights ⟨k⟩^(−2s) on the modes ±K and their first `count` aliases."""
    N, modes = 2 * K + 1, K + count * (2 * K + 1)
    folds_into_K = np.isin(np.arange(modes + 1) % N, (K, K + 1))
    return (folds_into_K * bracket(modes) ** (-2 * s)).astype(np.complex128)


def interpolated(v: Coefficients, K: int, count: int) -> Coefficients:
    """I^K v, from every few of the samples on a grid that holds all of v."""
    stride = 2 * count + 1
    return interpolate(values(v, stride * (2 * K + 1))[::stride])


@claim.support()
def on_the_code(lab: Lab, folds: bool = True, share: float = 1) -> Observation:
    """qlwcore's interpolation has, on the worst function, a norm inside the enclosure."""
    observations, C_1 = [], float(constant(arb(1)).lower())
    for K in (4, 64):
        v, (enclosure, _) = worst_function(K, 1, TERMS), operator_norms(K, arb(1))
        Iv = interpolated(v, K, TERMS) if folds else project(v, K)
        ratio, noise = norm(Iv, 1) / norm(v, 1), fft_roundoff(len(v))
        error = K * norm(v - project(Iv, len(v) - 1), 0) / norm(v, 1)
        observations += [
            at_least(f"‖I^K v‖₁ / ‖v‖₁, K = {K}", ratio, float(enclosure.lower()) - noise),
            at_most(f"‖I^K v‖₁ / ‖v‖₁, K = {K}", ratio, float(enclosure.upper()) + noise),
            at_most(f"K‖v − I^K v‖₀ / ‖v‖₁, K = {K}", error, share * C_1),
        ]
    return all_of(observations)


@claim.support()
def more_aliases(lab: Lab, orders: tuple[float, ...] = (0.75, 1, 2)) -> Observation:
    """‖I^K v‖_s / ‖v‖_s for K = 8 levels off as the worst function takes in N aliases."""

    def ratio(s: float, N: int) -> float:
        v = worst_function(8, s, N)
        return float(norm(interpolated(v, 8, N), s) / norm(v, s))

    rungs = doubling(2, 1024)
    cases = {f"s = {s}": [ratio(s, N) for N in rungs] for s in orders}
    # For s = 1/2 the square grows like log N, which a bound on the exponent lets pass.
    return all_stay_bounded("Growth of the norm under interpolation", rungs, cases) & all_of(
        levels_off(f"{name}, squared", rungs, np.square(ratios), accuracy=1e-11)
        for name, ratios in cases.items()
    )


claim.control("s-zero", more_aliases, "s = 0 is below the threshold.", orders=(0,))
claim.control("one-half", more_aliases, "s = 1/2 is the threshold itself.", orders=(0.5,))
claim.control("projection", on_the_code, "P^K takes the place of I^K.", folds=False)
claim.control("half-constant", on_the_code, "C_s is halved in the error bound.", share=0.5)
claim.control("smaller-constant", norms_in_balls, "C_s is cut by a fifth.", share=0.8)
