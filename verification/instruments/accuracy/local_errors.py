"""The error of one step from the model's initial data, with and without g."""

from dataclasses import replace

from mpmath import mp

from qlwcore import Filter, sinc_filter
from qlwcore.methods.energy import energy
from qlwcore.reference.precise import PreciseScheme, PreciseState
from qlwcore.reference.precise_flow import precise_flow
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Approx, Observation, Plot, table
from verification.evidence.orders import estimate_order, finest_order, has_order
from verification.evidence.roundoff import run_roundoff
from verification.framework.lab import Lab
from verification.instruments.accuracy.rates import has_uniform_order, with_sinc_filters
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Job

FILTER = sinc_filter(2)
FIRST_ORDER_FILTER = Filter("exp(-xi)")
"""1 − φ(ξ) is of the size of ξ, against Assumption 1."""

_DIGITS = 36


def third_order_for_all_k(lab: Lab, model: Model, or_more: bool) -> Observation:
    """The largest local error over K has order 3, with τK from 1/32 to 32.

    The lemma does without Assumption 3, so c = 0 is run too.
    """
    modes = lab.pick([16, 1024], [16, 64, 256, 1024], doubling(16, 4096))
    runs = [(1 / n, 1) for n in doubling(32, 512)]
    methods = with_sinc_filters(lab, (0, 2))
    errors = {name: lab.errors(each, model, modes, runs) for name, each in methods.items()}
    return has_uniform_order(errors, 3, or_more=or_more)


def order_in_kappa(lab: Lab, model: Model, order: int, or_more: bool) -> Observation:
    """The local error for τ = 1/32 and K = 64 has this order in κ."""
    kappas = [4.0**-k for k in range(2, 7)]
    runs = [
        lab.errors(lab.method(FILTER), replace(model, kappa=k), [64], [(1 / 32, 1)]) for k in kappas
    ]
    errors, floors = [run.values.item() for run in runs], [run.floor.item() for run in runs]
    rows = [(k, Approx(e, floor)) for k, e, floor in zip(kappas, errors, floors, strict=True)]
    plot = Plot(x="κ", y="error", slope=order)
    found = estimate_order(kappas, errors, floors)
    return has_order("order in κ", found, order, or_more=or_more).with_table(
        table("errors", "The local error over κ", ("κ", "error"), rows, plot=plot)
    )


def _precise_start(model: Model, modes: int) -> PreciseState:
    return PreciseState.of(model.start(modes).u_hat, model.start(modes).ut_hat)


def _flow_in_mpmath(model: Model, modes: int, tau: float) -> tuple[PreciseState, float]:
    """The exact solution after τ, and its error estimate."""
    with mp.workdps(_DIGITS + 5):
        flow = precise_flow(model.equation, _precise_start(model, modes), tau, _DIGITS)
        return flow.state, float(flow.error)


def third_order_against_mpmath(lab: Lab, model: Model, filter: Filter) -> Observation:
    """Order 3 down to τ = 2⁻³⁰ for mpmath's step, and down to round-off for the integrator's."""
    K, taus = lab.pick(4, 8, 16), [2.0**-k for k in (6, 8, 10, 12, 18, 24, 30)]
    flows, doubts = zip(*lab.gather(Job(_flow_in_mpmath, model, K, t) for t in taus), strict=True)
    with mp.workdps(_DIGITS + 5):
        start = _precise_start(model, K)
        precise = [
            float(PreciseScheme(model.equation, filter, K, t).advance(start, 1).minus(flow).norm(1))
            for t, flow in zip(taus, flows, strict=True)
        ]
    steps = [lab.stepper(model.equation, filter, K, tau).step(model.start(K)) for tau in taus]
    floats = [
        float(PreciseState.of(step.u_hat, step.ut_hat).minus(flow).norm(1))
        for step, flow in zip(steps, flows, strict=True)
    ]
    noise = run_roundoff(model.start(K), 1)
    rows = [
        *(
            ("mpmath", t, Approx(e, d), Approx(d, 10.0**-_DIGITS))
            for t, e, d in zip(taus, precise, doubts, strict=True)
        ),
        *(("float64", t, Approx(e, noise), noise) for t, e in zip(taus, floats, strict=True)),
    ]
    plot = Plot(x="τ", y="error", series=("step in",), slope=3)
    columns = ("step in", "τ", "error", "floor")
    return (
        has_order("order in mpmath", estimate_order(taus, precise, 10.0**-_DIGITS), 3)
        & has_order("order in float64", estimate_order(taus, floats, noise), 3)
    ).with_table(table("errors", f"The local error for K = {K}", columns, rows, plot=plot))


def third_order_or_more(lab: Lab, model: Model) -> Observation:
    """Order 3 or more, in floats. The steps are long, as a high order is soon at round-off."""
    K = lab.pick(4, 8, 16)
    taus, start = [2.0**-k for k in range(4, 15)], model.start(K)
    flows = lab.gather(Job(_flow_in_mpmath, model, K, tau) for tau in taus)
    steps = (lab.stepper(model.equation, FILTER, K, tau).step(start) for tau in taus)
    errors = [
        float(PreciseState.of(step.u_hat, step.ut_hat).minus(flow).norm(1))
        for step, (flow, _) in zip(steps, flows, strict=True)
    ]
    order = finest_order(taus, errors, run_roundoff(start, 1))
    return has_order("order in float64", order, 3, or_more=True)


def energy_of_local_error(lab: Lab, model: Model, kappa_power: int = 1) -> Observation:
    """|𝓔(e_1) − 𝓔(e_1 − d_1)| / (|κ|τ⁵ + |κ|τ·|||e_0|||²) stays bounded in 1/τ and in 1/κ.

    The worst e_0 is parallel to the local error d_1, and of a size near τ².
    """
    K, rungs = 512, doubling(8, 512)
    settings = [(1, 1 / N) for N in rungs] + [(1 / N, 1 / 32) for N in rungs]
    wanted = [(replace(model, kappa=kappa), K, tau) for kappa, tau in settings]
    flows = dict(zip(settings, lab.references(wanted), strict=True))

    def ratio(kappa: float, tau: float) -> float:
        problem, exact = replace(model, kappa=kappa), flows[kappa, tau]
        scheme, start = lab.scheme(problem.equation, FILTER, K, tau), problem.start(K)
        step = lab.stepper(problem.equation, FILTER, K, tau).step
        d = step(start) - exact.state
        worst = 0.0
        for size in (0, tau**2, -(tau**2)):
            u = step(start + float(size / d.norm(1)) * d)
            e = u - exact.state
            change = energy(scheme, e, u.u_hat) - energy(scheme, e - d, u.u_hat)
            worst = max(worst, abs(change) / (abs(kappa) ** kappa_power * (tau**5 + tau * size**2)))
        return worst

    cases = {
        "τ = 1/N, κ = 1": [ratio(1, 1 / N) for N in rungs],
        "τ = 1/32, κ = 1/N": [ratio(1 / N, 1 / 32) for N in rungs],
    }
    return all_stay_bounded("Left side over right side", rungs, cases, accuracy=1e-3)
