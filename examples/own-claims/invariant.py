import sympy

from verification.api import EXACT, Claim, vanishes

claim = Claim(
    id="invariant",
    label="Lemma 1",
    section="1",
    title="Leapfrog keeps a modified energy",
    statement=r"For $u'' = -u$, a step keeps $v^2 + (1 - \tau^2/4)\, u^2$.",
    not_checked="Nothing.",
)


@claim.proof(EXACT)
def for_every_step(lab, divisor=4):
    """SymPy reduces the change in one step to zero."""
    u, v, tau = sympy.symbols("u v tau")
    half = v - tau / 2 * u
    u_new = u + tau * half
    v_new = half - tau / 2 * u_new
    change = v_new**2 - v**2 + (1 - tau**2 / divisor) * (u_new**2 - u**2)
    return vanishes("the energy is kept", [change])


claim.control("other-weight", for_every_step, "τ²/2 stands for τ²/4.", divisor=2)
