from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.local_errors import energy_of_local_error
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.problems.model import Model

claim = Claim(
    id="local-error-energy",
    label="Proposition 4.13",
    section="4.5",
    title="The local error in the energy",
    statement=r"The local error $d_{n+1}$ changes the energy of the global error by little: "
    r"$|\mathcal{E}(e_{n+1}) - \mathcal{E}(e_{n+1} - d_{n+1})| \le C_M |\kappa| (\tau^5 + "
    r"\tau\, |||(e_n, \dot e_n)|||_1^2)$, both energies taken at $u_{n+1}$.",
    hypotheses=(
        "Assumptions 1 and 2",
        r"$|||(u, \partial_t u)|||_4 \le M$ during the step, and $|||(u_n, \dot u_n)|||_1 \le 2M$",
        "$g = 0$",
    ),
    uses=("single-step-bound", "single-step-stability", "local-error", "energy-difference"),
    not_checked="Only the first step from the examples' data, for a = u, c = 2 and K = 512.",
)
claim.formal("local_error_energy", note=r"For every $\tau > 0$, and for $\kappa = 0$ too.")


@claim.support()
def ladder(lab: Lab, s: int = 0, kappa_power: int = 1) -> Observation:
    """Left side over right side along 1/τ and 1/κ, for a global error parallel to the local one."""
    return energy_of_local_error(lab, Model(g="0", s=s), kappa_power)


claim.control("one-rougher", ladder, "The data lie in H⁴ × H³ only.", s=-1)
claim.control("kappa-squared", ladder, "κ² is claimed for κ.", kappa_power=2)

claim.assess(FILTERED_STEP, ladder)
