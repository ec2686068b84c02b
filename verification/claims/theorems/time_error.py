from qlwcore import HAIRER_LUBICH, sinc_filter
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.rates import has_uniform_order, with_sinc_filters
from verification.instruments.needs import ANY_STEP
from verification.instruments.problems.model import A0, Model

claim = Claim(
    id="time-error",
    label="Theorem 3.2",
    aliases=("Remark 3.3",),
    alias_note="with its corollary, Remark 3.3",
    section="3",
    title="Second order in time",
    statement=r"For $\tau \le \tau_0$ and $t_n \le T$, the error of the time discretisation in "
    r"$H^2 \times H^1$ is at most $C\tau^2$. The constant has the form $C' e^{C'|\kappa|T}$, with "
    r"$C'$ independent of $\tau$, $T$ and small $\kappa$. Remark 3.3 follows: once "
    r"$|\kappa|$ is small, so is $A_0$, and the filter need not be asked to meet Assumption 3.",
    hypotheses=(
        "Assumptions 1 to 3 on the filters",
        r"The solution is bounded in $H^5 \times H^4$, with $\delta - 1 \le \kappa a(u) \le A_0$",
    ),
    uses=("error-accumulation", "energy-with-g", "local-error-with-g"),
    not_checked="Only a = u with the examples' data is run, and the error is taken at the final "
    "time. The largest error over a range of K stands in for the equation without a grid.",
)
claim.formal(
    "time_error",
    note=r"For all smooth $a$ and $g$, and without the paper's smoothness of $\phi$. One $\tau_0$ "
    r"serves all admissible filters and all $\kappa$ below a bound.",
)
claim.formal_support("small_kappa", r"Remark 3.3, that a small $\kappa$ needs no Assumption 3")
claim.formal_support(
    "steady_solution", r"that the hypotheses can be met, with $\kappa = 1$ and $a = u^2$"
)
claim.formal_support(
    "classical_solution", "that a classical solution under Assumption 4 is one in its sense"
)
claim.formal_support("regular_is_classical", "that a solution in its sense is a classical one")
claim.formal_support("standing_wave", r"that $u = \cos t \cos x$ is such a solution, for $a = u^2$")
claim.formal_support("complex_norms", "that its real basis gives the paper's complex norms")
claim.formal_support("model_nonlinearities", "that the examples' $a$ and $g$ are allowed")
claim.formal_support("fourier_inversion", "that Fourier series and coefficients invert each other")
claim.formal_support("sums_converge", "that the sums in norms and products converge")
claim.formal_support("pointwise_operations", "that products and derivatives are those of functions")
claim.formal_support("continuous_functions", "that compositions act point by point")
claim.formal_support("classical_force", "that the derivatives in both forces exist")
claim.formal_support("iterates_regular", r"that the method stays in $H^3 \times H^2$")


@claim.support()
def second_order(
    lab: Lab, s: int = 0, widths: tuple[int, ...] = (1, 2, 3), or_more: bool = False
) -> Observation:
    """The largest error over K has order 2, on the model with κ = 1 up to T = 1/4."""
    modes = lab.pick([16, 128, 1024], [16, 64, 256, 1024], doubling(16, 4096))
    runs = [(1 / 4, steps) for steps in doubling(16, lab.pick(256, 512, 2048))]
    errors = {
        name: lab.errors(method, Model(s=s), modes, runs)
        for name, method in with_sinc_filters(lab, widths).items()
    }
    return has_uniform_order(errors, 2, or_more=or_more)


@claim.support(long=True)
def small_nonlinearity(lab: Lab, kappa: float = 1 / 100) -> Observation:
    """Remark 3.3: for κ = 1/100 the filter φ = 1 gives order 2 too, up to T = 1/4."""
    modes = lab.pick([16, 128, 512], [16, 128, 1024], doubling(16, 2048))
    runs = [(1 / 4, steps) for steps in doubling(16, lab.pick(256, 256, 1024))]
    errors = lab.errors(lab.method(HAIRER_LUBICH), Model(kappa=kappa), modes, runs)
    return has_uniform_order({"φ = 1": errors}, 2)


@claim.support(long=True)
def constant_over_long_times(lab: Lab, kappa: float | None = None) -> Observation:
    """Error / τ² stays bounded as T grows with κT = 1/4, for c = 2, K = 32 and τ = 1/64.

    Here g = u_x² − u³: the cubic term is resonant, so that errors do add up over time.
    """

    def constant(T: float) -> float:
        model = Model(kappa=kappa or 1 / (4 * T), g="ux^2 - u^3")
        errors = lab.errors(lab.method(sinc_filter(2)), model, [32], [(T, round(64 * T))])
        return float(errors.values.item() * 64**2)

    rungs = [N / 4 for N in doubling(1, lab.pick(64, 256, 2048))]
    constants = {f"κ = {kappa or '1/(4T)'}": [constant(T) for T in rungs]}
    return all_stay_bounded("Error over τ²", rungs, constants, rung="T", accuracy=1e-3)


claim.control("one-rougher", second_order, "The data lie in H⁴ × H³ only.", s=-1, widths=(2,))
claim.control("two-rougher", second_order, "The data lie in H³ × H² only.", s=-2, widths=(2,))
claim.control("weak-filter", second_order, "c = 0 breaks Assumption 3.", widths=(0,))
claim.control("large-kappa", small_nonlinearity, "κ = 1 is not small.", kappa=1)
claim.control("fixed-kappa", constant_over_long_times, "κ = 0.02, so κT grows.", kappa=0.02)

claim.assess(ANY_STEP.with_assumption_3(A0), second_order, or_more=True)
claim.assess(ANY_STEP.with_assumption_3(A0), constant_over_long_times)
claim.assess("Remark 3.3 is about the filter φ = 1.", small_nonlinearity)
