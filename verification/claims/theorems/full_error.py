import math

import numpy as np
import sympy

from qlwcore import IMPULSE, Filter, sinc_filter
from qlwcore.reference.dop853 import Flow
from verification.evidence.algebra import vanishes
from verification.evidence.ladders import doubling, stays_bounded
from verification.evidence.observation import Approx, Observation, all_of, at_most, decide, table
from verification.evidence.orders import estimate_order, has_order
from verification.filters import check_filter
from verification.framework.claim import ENCLOSED, EXACT, Claim, Correction
from verification.framework.lab import Lab
from verification.instruments.needs import ANY_STEP
from verification.instruments.problems import steady_problem
from verification.instruments.problems.model import A0, Model
from verification.measuring.system import distance
from verification.results import Outcome

claim = Claim(
    id="full-error",
    label="Theorem 3.4",
    section="3",
    title="Convergence without a CFL condition",
    statement=r"For $\tau \le \tau_0$, every $K$ and $t_n \le T$, the error of the fully discrete "
    r"method in $H^2 \times H^1$ is at most $C\tau^2 + CK^{-2-s}$.",
    hypotheses=(
        "Assumptions 1 to 3 on the filters",
        r"The solution is bounded in $H^{5+s} \times H^{4+s}$, with "
        r"$\delta - 1 \le \kappa a(u) \le A_0$",
    ),
    uses=(
        "time-error",
        "exact-projection",
        "projection-estimates",
        "interpolation-estimates",
        "discrete-energy",
        "full-local-error",
    ),
    not_checked="The rates are measured on the model problem with κ = 1 and s = 0, 1, 2, at the "
    "final time T = 1/4. The growth of the constant is measured for Theorem 3.2 only.",
    correction=Correction(
        kind="error",
        printed=r"The theorem sets no lower bound on $K$, but its induction closes only when "
        r"$K^{-2-s}$ is small. For $\kappa = 1$, $a = u$ and $g = u + 4(1 + u)(u - 2) + "
        r"\frac89 (1 - (u - 2)^2 - \frac14 u_x^2)^2$, $u = 2 + \cos 2x$ is a steady solution that "
        r"meets all hypotheses. With $K = 1$ the method sees its mean alone, which blows up at "
        r"$t = 1.3925$. So for $T = \frac32$ no constant bounds the error as $\tau \to 0$.",
        corrected=r"Require $K \ge K_0$, where $K_0$ depends on the same data as $\tau_0$.",
        consequence=r"The rates are untouched, $K_0$ does not depend on $\tau$, and so there is "
        "still no CFL condition. Theorem 3.2 is not affected.",
    ),
)
claim.formal(
    "full_error",
    note=r"For all smooth $a$ and $g$ and every real $s \ge 0$, and without the paper's smoothness "
    r"of $\phi$.",
)
claim.formal_witness("full_error_printed_false", note="The same witness, for $T = 12$.")
claim.formal_support(
    "classical_solution", "that a classical solution under Assumption 4 is one in its sense"
)
claim.formal_support("regular_is_classical", "that a solution in its sense is a classical one")
claim.formal_support("complex_norms", "that its real basis gives the paper's norms and projections")
claim.formal_support("interpolation_nodes", r"that its $\mathcal{I}^K$ interpolates")

END = 1 / 4
PAPER_FILTER = sinc_filter(2)
STEADY, STEADY_END = steady_problem.SteadyProblem(), 3 / 2


def solution(lab: Lab, model: Model, modes: int) -> Flow:
    """The equation's own solution. What the last doubling of the modes changed counts as error."""
    fine, coarse = lab.references((model, K, END) for K in (modes, modes // 2))
    return Flow(fine.state, fine.error + distance(fine.state, coarse.state))


@claim.support()
def steady_solution(lab: Lab, modes: int = 4) -> Observation:
    """For the steady u = 2 + cos 2x and K = 4, error / (τ² + K⁻²) stays bounded as τ shrinks.

    The error is taken at t = 1.3925, where the one-mode system ends, since for K = 1 it overflows
    soon after. The table also has it at T = 3/2.
    """
    steps, exact = doubling(16, 1024), STEADY.start(4)

    def errors_at(end: float) -> list[float]:
        states = lab.final_states(
            lab.method(PAPER_FILTER), STEADY, ((modes, end, n) for n in steps)
        )
        return [distance(state, exact) for state in states]

    time = float(steady_problem.blow_up_time_of_the_mean())
    early, late = errors_at(time), errors_at(STEADY_END)
    ratios = [e / ((time / n) ** 2 + modes**-2) for n, e in zip(steps, early, strict=True)]
    columns = ("steps", "error at t = 1.3925", "error at T = 3/2")
    # Beyond the blow-up, only the size of the error is reproducible.
    rows = zip(steps, early, (Approx(e, relative=1e-4) for e in late), strict=True)
    return stays_bounded("error over its bound", steps, ratios, accuracy=1e-6).with_table(
        table("errors", f"The error in H² × H¹ for K = {modes}", columns, rows)
    )


@claim.support(EXACT)
def steady_solution_meets_the_hypotheses(lab: Lab) -> Observation:
    """u = 2 + cos 2x solves the equation, g(0, 0) = 0, and c = 2 is admissible for 1 ≤ κa ≤ 3."""
    cos, sin = sympy.symbols("cos sin")
    u, ux, uxx = 2 + cos, -2 * sin, -4 * cos
    g = sympy.Lambda((steady_problem.u, steady_problem.ux), steady_problem.G)
    admissible = check_filter(PAPER_FILTER, A0=3, delta=1 / 2).outcome is Outcome.HOLDS
    return (
        vanishes("u_tt = 0", [uxx - u + u * uxx + g(u, ux)], [(cos, sin)])
        & vanishes("g(0, 0) = 0", [g(0, 0)])
        & decide("Assumptions 1 to 3 hold for A₀ = 3 and δ = 1/2", admissible)
    )


@claim.support(ENCLOSED)
def its_mean_blows_up(lab: Lab) -> Observation:
    """For K = 1 the method integrates u″ = −u + g(u, 0) from u = 2, which ends before T = 3/2."""
    time = steady_problem.blow_up_time_of_the_mean()
    return at_most("blow-up time", float(time.upper()), STEADY_END)


@claim.support()
def bounded_on_the_grid(
    lab: Lab, filter: Filter = PAPER_FILTER, in_time: float = 2, in_space: float = 2
) -> Observation:
    """Error / (τ² + K^(−2−s)) grows with neither K nor 1/τ, with τK up to 128 or beyond.

    The error counts the modes beyond K. One ladder keeps τ² below K^(−4−s), so that the error in
    time cannot hide that in space.
    """
    modes, steps = doubling(4, lab.pick(512, 1024, 2048)), doubling(1, lab.pick(256, 1024, 4096))
    few_modes, wide = doubling(1, 64), [(K, n) for K in modes for n in steps]
    observations, rows = [], []
    for s in (0, 1, 2):
        model = Model(s=s)
        fine = [(K, min(math.ceil(K ** (2 + s / 2)), 2**16)) for K in few_modes]
        # For s > 0 the fine steps are too many for quick effort.
        grid = wide + fine if s == 0 else wide + lab.pick([], fine, fine)
        runs = lab.final_states(lab.method(filter), model, ((K, END, n) for K, n in grid))
        exact, ratios = solution(lab, model, 2 * modes[-1]), {}
        least = {n: math.inf for _, n in grid}
        for (K, n), state in dict(zip(grid, runs, strict=True)).items():
            error, bound = distance(state, exact.state), (END / n) ** in_time + K ** (-in_space - s)
            ratios[K, n] = error / bound
            # What more modes add to the error of an unstable method may have grown from round-off.
            least[n] = min(least[n], error)
            doubt = exact.error + (error - least[n] if filter == IMPULSE else 0)
            rows.append((s, K, END / n, Approx(error, doubt), Approx(error / bound, doubt / bound)))
        by_K_and_tau = np.reshape([ratios[case] for case in wide], (len(modes), len(steps)))
        observations += [
            stays_bounded(f"s = {s}, along K", modes, by_K_and_tau.max(axis=1), accuracy=1e-3),
            stays_bounded(f"s = {s}, along 1/τ", steps, by_K_and_tau.max(axis=0), accuracy=1e-3),
        ]
        if fine[-1] in grid:
            name, along = f"s = {s}, along K for small τ", [ratios[case] for case in fine]
            observations.append(stays_bounded(name, few_modes, along, accuracy=1e-2))
    columns = ("s", "K", "τ", "error", "ratio")
    return all_of(observations).with_table(table("grid", "The error over τ and K", columns, rows))


@claim.support(long=True)
def rate_in_space(lab: Lab, rougher: float = 0) -> Observation:
    """For a step so small that space dominates, the error falls at least like K^(−2−s)."""
    modes, steps = [8, 11, 16, 23, 32], 2**15
    observations = []
    for s in (0, 1, 2):
        model = Model(s=s - rougher)
        runs = lab.final_states(lab.method(PAPER_FILTER), model, ((K, END, steps) for K in modes))
        exact = solution(lab, model, 512)
        errors = [distance(state, exact.state) for state in runs]
        order = estimate_order([1 / K for K in modes], errors, exact.error)
        observations.append(has_order(f"order in 1/K, s = {s}", order, 2 + s, or_more=True))
    return all_of(observations)


claim.witness(
    "one-mode",
    steady_solution,
    "The error for the steady solution u = 2 + cos 2x with K = 1, as τ shrinks.",
    modes=1,
)
claim.control("impulse", bounded_on_the_grid, "The impulse method has no filter.", filter=IMPULSE)
claim.control("faster-in-time", bounded_on_the_grid, "τ^2.5 is claimed for τ².", in_time=2.5)
claim.control(
    "faster-in-space", bounded_on_the_grid, "K^(−3.5−s) is claimed for K^(−2−s).", in_space=3.5
)
claim.control("rougher", rate_in_space, "The data have 1½ derivatives fewer.", rougher=1.5)

claim.assess(ANY_STEP.with_assumption_3(A0), steady_solution, bounded_on_the_grid)
claim.assess("It takes half a million steps.", rate_in_space)
