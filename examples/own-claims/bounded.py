from verification.api import Claim, at_most

claim = Claim(
    id="bounded",
    label="Corollary 3",
    section="1",
    title="Leapfrog never overshoots",
    statement=r"For $u'' = -u$ from $u = 1$ at rest and $|\tau| < 2$, each step has $|u| \le 1$.",
    uses=("invariant",),
    not_checked="Only one step size is run.",
)
claim.formal("bounded")


@claim.support()
def in_a_run(lab, tau=1.9):
    """That is so for 100 steps of the size 1.9."""
    u, v, largest = 1.0, 0.0, 0.0
    for _ in range(100):
        v -= tau / 2 * u
        u += tau * v
        v -= tau / 2 * u
        largest = max(largest, abs(u))
    return at_most("largest |u|", largest, 1)


claim.control("long-steps", in_a_run, "The steps have the size 2.1.", tau=2.1)
