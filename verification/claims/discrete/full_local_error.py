import numpy as np

from qlwcore import State, sinc_filter
from qlwcore.reference.dop853 import float_flow
from verification.claim import Claim
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Approx, Observation, Plot, all_of, table
from verification.evidence.orders import estimate_order, has_order
from verification.evidence.roundoff import run_roundoff
from verification.instruments.model import Model
from verification.instruments.runs import distance, references
from verification.lab import Lab

claim = Claim(
    id="full-local-error",
    label="Lemma 5.1",
    section="5.3",
    title="The local error of the full discretisation",
    statement=r"One fully discrete step from the projected solution differs from the projected "
    r"solution one step later by at most $C_M |\kappa| (\tau^3 + \tau K^{-2-s})$ in "
    r"$H^2 \times H^1$.",
    hypotheses=("Assumptions 1 and 2", r"$|||(u, \partial_t u)|||_{4+s} \le M$ during the step"),
    uses=("local-error", "local-error-with-g", "projection-estimates", "interpolation-estimates"),
    not_checked="Only the first step of the model problem with κ = 1, c = 2 and s = 0, 1. The "
    "equation's own solution is stood in for by at least twice as many modes.",
)

FINEST = 1024


def local_error(lab: Lab, model: Model, K: int, tau: float, exact: State) -> float:
    step = lab.scheme(model.equation, sinc_filter(2), K, tau).step(model.start(K))
    return distance(step, exact.project(K))


@claim.support()
def bounded_on_the_grid(lab: Lab, rougher: int = 0) -> Observation:
    """Local error / (τ³ + τK^(−2−s)) grows with neither K nor 1/τ."""
    rungs, cases = lab.pick(doubling(4, 256), *[doubling(8, 512)] * 2), {}
    for s in (0, 1):
        model = Model(s=s - rougher)
        flows = references(lab, model, [(2 * rungs[-1], 1 / N) for N in rungs])
        ratios = np.array(
            [
                [
                    local_error(lab, model, K, 1 / N, flow.state) / (N**-3 + K ** (-2 - s) / N)
                    for K in rungs
                ]
                for N, flow in zip(rungs, flows, strict=True)
            ]
        )
        cases[f"s = {s}, K = N, worst τ"] = list(ratios.max(axis=0))
        cases[f"s = {s}, τ = 1/N, worst K"] = list(ratios.max(axis=1))
    return all_stay_bounded("Local error over its bound", rungs, cases, accuracy=1e-3)


@claim.support()
def rate_in_space(lab: Lab, rougher: int = 0) -> Observation:
    """For τ = 2⁻¹⁸, where space dominates, the local error falls at least like K^(−2−s)."""
    tau, modes = 2.0**-18, [32, 45, 64, 91, 128, 181]
    observations, rows = [], []
    for s in (0, 1):
        model = Model(s=s - rougher)
        exact = float_flow(model.equation, model.start(FINEST), tau)
        floor = exact.error + run_roundoff(exact.state, 1)
        errors = [local_error(lab, model, K, tau, exact.state) for K in modes]
        order = estimate_order([1 / K for K in modes], errors, floor)
        observations.append(has_order(f"order in 1/K, s = {s}", order, 2 + s, or_more=True))
        rows += [(s, K, Approx(error, floor)) for K, error in zip(modes, errors, strict=True)]
    plot = Plot(x="K", y="error", series=("s",), slope=-2)
    return all_of(observations).with_table(
        table("errors", "The local error over K", ("s", "K", "error"), rows, plot=plot)
    )


claim.control("rougher-on-the-grid", bounded_on_the_grid, "One derivative fewer.", rougher=1)
claim.control("rougher-in-space", rate_in_space, "One derivative fewer.", rougher=1)
