import numpy as np

from qlwcore import State, sinc_filter
from qlwcore.reference.dop853 import Flow, float_flow
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Approx, Observation, Plot, all_of, table
from verification.evidence.orders import estimate_order, has_order
from verification.evidence.roundoff import run_roundoff
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.needs import ANY_STEP
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Job
from verification.measuring.system import distance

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
    not_checked="Only the first step of the model problem with κ ≤ 1, c = 2 and s = 0, 1. The "
    "equation's own solution is stood in for by at least twice as many modes.",
)
claim.formal(
    "full_local_error",
    note=r"For every real $s \ge 0$ and every $\tau > 0$, with the discrete Proposition 4.13.",
)

FINEST, SMALL_STEP = 1024, 2.0**-18


def local_error(lab: Lab, model: Model, K: int, tau: float, exact: State) -> float:
    step = lab.stepper(model.equation, sinc_filter(2), K, tau).step(model.start(K))
    return distance(step, exact.project(K))


def after_a_small_step(model: Model) -> Flow:
    exact = float_flow(model.equation, model.start(FINEST), SMALL_STEP)
    return Flow(exact.state, exact.error + run_roundoff(exact.state, 1))


@claim.support()
def bounded_on_the_grid(
    lab: Lab, rougher: int = 0, in_space: float = 2, kappa_power: int = 1
) -> Observation:
    """Local error / (κτ³ + κτ K^(−2−s)) grows with none of K, 1/τ and 1/κ.

    One ladder has τ = 2⁻¹⁸, so that the error in time cannot hide that in space.
    """
    rungs, cases = lab.pick(doubling(4, 256), *[doubling(8, 512)] * 2), {}

    def ratio(model: Model, K: int, tau: float, exact: State) -> float:
        bound = model.kappa**kappa_power * (tau**3 + tau * K ** (-in_space - model.s - rougher))
        return local_error(lab, model, K, tau, exact) / float(bound)

    models = Model(s=-rougher), Model(s=1 - rougher)
    weak = [Model(kappa=1 / N, s=-rougher) for N in rungs]
    after_tau = [lab.references((m, 2 * rungs[-1], 1 / N) for N in rungs) for m in models]
    after_little = lab.gather(Job(after_a_small_step, model) for model in models)
    of_weak = lab.references((model, 64, 1 / 64) for model in weak)
    for s, (model, flows, exact) in enumerate(zip(models, after_tau, after_little, strict=True)):
        ratios = np.array(
            [
                [ratio(model, K, 1 / N, y.state) for K in rungs]
                for N, y in zip(rungs, flows, strict=True)
            ]
        )
        cases[f"s = {s}, K = N, worst τ"] = list(ratios.max(axis=0))
        cases[f"s = {s}, τ = 1/N, worst K"] = list(ratios.max(axis=1))
        cases[f"s = {s}, K = N/4, τ = 2⁻¹⁸"] = [
            ratio(model, N // 4, SMALL_STEP, exact.state) for N in rungs
        ]
    cases["s = 0, κ = 1/N, K = 8, τ = 1/64"] = [
        ratio(model, 8, 1 / 64, exact.state) for model, exact in zip(weak, of_weak, strict=True)
    ]
    return all_stay_bounded("Local error over its bound", rungs, cases, accuracy=1e-2)


@claim.support()
def rate_in_space(lab: Lab, rougher: int = 0) -> Observation:
    """For τ = 2⁻¹⁸, where space dominates, the local error falls at least like K^(−2−s)."""
    modes, observations, rows = [32, 45, 64, 91, 128, 181], [], []
    for s in (0, 1):
        model = Model(s=s - rougher)
        exact, floor = lab.once(Job(after_a_small_step, model))
        errors = [local_error(lab, model, K, SMALL_STEP, exact) for K in modes]
        order = estimate_order([1 / K for K in modes], errors, floor)
        observations.append(has_order(f"order in 1/K, s = {s}", order, 2 + s, or_more=True))
        rows += [(s, K, Approx(error, floor)) for K, error in zip(modes, errors, strict=True)]
    plot = Plot(x="K", y="error", series=("s",), slope=-2)
    return all_of(observations).with_table(
        table("errors", "The local error over K", ("s", "K", "error"), rows, plot=plot)
    )


claim.control("rougher-on-the-grid", bounded_on_the_grid, "One derivative fewer.", rougher=1)
claim.control("faster-in-space", bounded_on_the_grid, "K^(−3−s) is claimed.", in_space=3)
claim.control("kappa-squared", bounded_on_the_grid, "κ² is claimed for κ.", kappa_power=2)
claim.control("rougher-in-space", rate_in_space, "One derivative fewer.", rougher=1)

claim.assess(ANY_STEP, bounded_on_the_grid, rate_in_space)
