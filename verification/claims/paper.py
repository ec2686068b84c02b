"""What a report says of our paper beside the claims. No check stands behind any of it."""

from verification.results import Misprint, Paper

PAPER = Paper(
    title="Trigonometric integrators for quasilinear wave equations",
    authors="L. Gauckler, J. Lu, J. L. Marzuola, F. Rousset and K. Schratz",
    theorems=("time-error", "full-error"),
    coq_statements="We wrote the Coq statements ourselves. They are model-made, and no "
    "mathematician has read them.",
)

MISPRINTS = (
    Misprint(place="Proof of Lemma 4.1, second display", printed=r"$\Psi$", meant=r"$\Psi_1$"),
    Misprint(
        place="Proof of Lemma 4.4, after the two relations",
        printed="the first relation is derived from the first",
        meant="from the second",
    ),
    Misprint(
        place="Proof of Lemma 4.8, the pointer to the appendix",
        printed=r"$S_{\sigma,0}$ and $S_{\sigma+1,1}$",
        meant=r"$S_{\sigma,1}$ and $S_{\sigma+1,0}$, as in the seminorms beside them",
    ),
    Misprint(
        place=r"Proof of Lemma 4.12, the first term of $\mathcal{U}$",
        printed=r"$\langle \cos(\tau\Omega)\hat e, a(\hat u)\partial_x^2 \hat e\rangle_1$",
        meant=r"$\langle \cos(\tau\Omega)\partial_x^2\hat e, a(\hat u)\partial_x^2\hat e\rangle_0$",
    ),
    Misprint(
        place="Section 4.6, closing the induction",
        printed=r"$(d_n, \dot d_n)$",
        meant=r"$(d_{n+1}, \dot d_{n+1})$",
    ),
    Misprint(
        place=r"Section 5.2, the operator $\mathcal{L}^K$",
        printed=r"$\mathcal{L}$ is said to come from Section 5.2",
        meant="Section 4.4",
    ),
    Misprint(
        place=r"Proof of Lemma 5.1, part (a), if $g \ne 0$",
        printed=r"$K^{-4-s}$ in $H^2 \times H^1$, and $K^{-3-s}$ in $H^3 \times H^2$",
        meant=r"$K^{-3-s}$ and $K^{-2-s}$, since $g(u, u_x)$ lies in $H^{4+s}$ only. The lemma "
        "stands.",
    ),
    Misprint(
        place="Proposition A.2, the estimate of the adjoint",
        printed=r"$|u|_{L^2}$",
        meant=r"$\|u\|_{L^2}$",
    ),
)
