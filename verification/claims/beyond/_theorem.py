"""What the theorems beyond the paper share. They are cases of one, on a line."""

from verification.framework.claim import Claim

BOUND = (
    r"for $\tau \le \tau_0$, $K \ge K_0$ and $t_n \le T$, the error in $H^2 \times H^1$ is at most "
    r"$C\tau^2 + CK^{-3-s}$, with no CFL condition."
)
EQUATION = (
    r"$\partial_t^2 u = \partial_x^2 u - mu + a \partial_x^2 u + g$ with $m \ge 0$, where "
    r"$a(x, t, u, \partial_x u)$ and $g(x, t, u, \partial_x u, \partial_t u)$ are smooth "
    r"everywhere, and take in $\kappa$"
)
SOLUTION = r"The solution is bounded in $H^{5+s} \times H^{4+s}$, with $1 + a \ge \delta$"
FILTER = "Assumptions 1 to 3 on the filters"

POLES = (
    "A formula with a pole or a root must first be cut off outside the range of the solution. "
    "That step is granted, not proved."
)


def cite_the_example(claim: Claim) -> None:
    claim.formal_support(
        "growing_wave",
        "that the hypotheses can be met, with zero mass, every variable present, and a filter that "
        "changes in every step",
    )
