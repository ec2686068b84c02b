import math

from verification.api import Claim, Plot, estimate_order, has_order, table

claim = Claim(
    id="second-order",
    label="Theorem 2",
    section="1",
    title="Leapfrog has order two",
    statement=r"For $u'' = -u$, the error at $t = 1$ is at most $C\tau^2$.",
    uses=("invariant",),
    not_checked="Only the solution cos t is run.",
)


@claim.support()
def against_the_cosine(lab, first_kick=0.5):
    """The error in u has order 2."""
    counts = [2**k for k in range(3, lab.pick(8, 9, 10))]
    taus, errors = [1 / n for n in counts], []
    for n, tau in zip(counts, taus, strict=True):
        u, v = 1.0, 0.0
        for _ in range(n):
            v -= first_kick * tau * u
            u += tau * v
            v -= (1 - first_kick) * tau * u
        errors.append(abs(u - math.cos(1)))
    rows, plot = zip(taus, errors, strict=True), Plot(x="τ", y="error", slope=2)
    return has_order("order", estimate_order(taus, errors, floor=1e-13), 2).with_table(
        table("errors", "The error at t = 1", ("τ", "error"), rows, plot=plot)
    )


claim.control("one-kick", against_the_cosine, "One whole kick comes first.", first_kick=1)
