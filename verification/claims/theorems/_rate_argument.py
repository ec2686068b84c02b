"""The proof of the rate K^(−3−s), for a reader of the paper. Its notation is the paper's.

Steps 1 and 2 are Sobolev/Taper.v; steps 3 to 5 are Defect.v, LocalError.v and Convergence.v in
Scheme/; step 6 is Counterexample/HigherRate.v.
"""

from verification.results import ProofStep

ARGUMENT = (
    ProofStep(
        title="Compare with a tapered solution",
        paragraphs=(
            r"Write $P = \mathcal{P}^K$, $q = 3 + s$ and $\rho = \tau^2 + K^{-q}$. Constants "
            r"depend on what those of Theorem 3.4 depend on, but not on $T$. The paper compares "
            r"the numerical solution with $Pu$. Its local error then contains "
            r"$P(a(u)(1 - P)\partial_x^2 u)$, which in $H^1$ is only of order $K^{-2-s}$. We keep "
            r"the method, and compare it with $v = \chi u$ instead, where $\chi$ is the multiplier",
            r"$\chi_j = \min(1, \max(0, 2 - 2|j|/K))$.",
            r"It is $1$ for $|j| \le K/2$ and $0$ for $|j| \ge K$, and its slope is at most $2/K$. "
            r"So $P\chi = \chi$, $\chi$ increases no Sobolev norm, and for every $r$",
            r"$\|(1 - \chi)w\|_r \le (2/K)^q \|w\|_{r+q}$.",
            r"In particular $(v, \partial_t v)$ lies within $CK^{-q}$ of $(u, \partial_t u)$ in "
            r"$H^2 \times H^1$.",
        ),
    ),
    ProofStep(
        title="The commutator gains an order",
        paragraphs=(
            r"For a function $A$, let $[\chi, A]w = \chi(Aw) - A\chi w$. We claim that",
            r"$\|P[\chi, A]w\|_1 \le CK^{-q} \|A\|_{q+1} \|w\|_q$.",
            r"The coefficient $j$ of $[\chi, A]w$ is the sum over $k$ of "
            r"$(\chi_j - \chi_k) \hat{A}_{j-k} \hat{w}_k$, and only $|j| \le K$ counts. There "
            r"$\langle j \rangle \le \sqrt{2} K$, so the slope of $\chi$ gives "
            r"$\langle j \rangle |\chi_j - \chi_k| \le 3|j - k|$: the derivative of $H^1$ moves "
            r"from $j$ to $A$. This is what fails for $P$, which jumps. Moreover "
            r"$\chi_j = \chi_k = 1$ unless $|k|$ or $|j - k|$ exceeds $K/4$. Hence",
            r"$\langle j \rangle |\chi_j - \chi_k| \le 3 (4/K)^q (\langle j - k \rangle "
            r"\langle k \rangle^q + \langle j - k \rangle^{q+1})$.",
            r"Apply Young's inequality for $\ell^1 * \ell^2$ to both terms, and bound the "
            r"$\ell^1$ norm of a function's coefficients by its norm in $H^1$. This gives "
            r"$CK^{-q}(\|A\|_2 \|w\|_q + \|A\|_{q+1} \|w\|_1)$, and so the claim.",
        ),
    ),
    ProofStep(
        title="The defect of the force",
        paragraphs=(
            r"Abbreviate $g(u, \partial_x u)$ to $g(u)$. Since $P\chi = \chi$, and $\chi$ commutes "
            r"with derivatives,",
            r"$Pf^K(v) - \chi f(u) = P((a^K(v) - a(u)) \partial_x^2 v) + P(g^K(v) - \chi g(u)) "
            r"- P[\chi, a(u)] \partial_x^2 u$.",
            r"Each term is at most $CK^{-q}$ in $H^1$. For the last, use step 2: $a(u)$ is bounded "
            r"in $H^{q+1}$ and $\partial_x^2 u$ in $H^q$. For the second, write",
            r"$g^K(v) - \chi g(u) = \mathcal{I}^K(g(v) - g(u)) + (\mathcal{I}^K - 1)g(u) "
            r"+ (1 - \chi)g(u)$.",
            r"Here $\mathcal{I}^K$ is stable in $H^1$, $\|g(v) - g(u)\|_1 \le C\|v - u\|_2$, and "
            r"$g(u)$ is bounded in $H^{q+1}$, which is just enough. In the first term, treat "
            r"$a^K(v) - a(u)$ likewise, and use that $H^1$ is an algebra. The filters add "
            r"$C\tau^2$, as in Lemma 4.11, since $v$ is bounded in $H^5$. So the defect "
            r"$D = \hat{f}^K(v) - \chi f(u)$ has $\|D\|_1 \le C\rho$ at all times.",
        ),
    ),
    ProofStep(
        title="The local error",
        paragraphs=(
            r"The tapered solution obeys $\partial_t^2 v = -\Omega^2 v + \kappa \chi f(u)$. Take "
            r"one step from it at $t_n$, and subtract the variation-of-constants formula. The "
            r"error of the trapezoidal rule is $\chi$ times that in Lemma 4.11, so of order "
            r"$|\kappa|\tau^3$. Up to such terms, the local errors in position and velocity are",
            r"$d_1 = \frac12 \tau \kappa \Omega^{-1} \sin(\tau\Omega) D(t_n)$,",
            r"$d_2 = \frac12 \tau \kappa (\cos(\tau\Omega) D(t_n) + D(t_{n+1}) "
            r"+ \hat{f}^K(v(t_{n+1}) + d_1) - \hat{f}^K(v(t_{n+1})))$.",
            r"By step 3, $\|d_1\|_2 \le C|\kappa|\tau\rho$. On bounded sets $f^K$ is Lipschitz "
            r"continuous from $H^2$ to $L^2$, and $\tau\Psi_1$ maps $L^2$ to $H^1$ with norm at "
            r"most $1$. So $\|d_2\|_1 \le C|\kappa|\tau\rho$ too. This is Lemma 5.1 with $q$ "
            r"in place of $2 + s$.",
        ),
    ),
    ProofStep(
        title="Accumulation",
        paragraphs=(
            r"Let $e_n$ be the numerical solution minus $(v, \partial_t v)$ at $t_n$, $N_n$ its "
            r"norm in $H^2 \times H^1$, and $E_n = |\mathcal{E}^K(e_n, u_n^K)|$. Sections 5.1 and "
            r"5.2 ask of $(v, \partial_t v)$ only that it has degree $K$ and is bounded in "
            r"$H^3 \times H^2$. Of the numerical solution they ask that it stays bounded in "
            r"$H^2 \times H^1$, which it does while $N_n \le 1$. Section 5.2 also asks that "
            r"$\kappa a^K(u_n^K)$ keeps to the range of Assumption 4, with a margin. What its "
            r"energy contains, and what we use, is $\kappa a^K(\Phi u_n^K)$. By step 3, both stay "
            r"close to $\kappa a(u)$ while $N_n$ and $\rho$ are small. Then "
            r"stability, the lower bound for the energy, and step 4, used as in Proposition 4.13, "
            r"give",
            r"$N_n^2 \le 8 E_n / \delta$,",
            r"$E_{n+1} \le E_n + C\tau|\kappa|(N_n^2 + \rho^2)$.",
            r"The run starts from the projected data, so $e_0$ is $P - \chi$ applied to the data. "
            r"It is not zero, but $E_0 \le C\rho^2$ by step 1. Gronwall's lemma gives",
            r"$N_n \le C e^{C|\kappa|t_n} \rho$.",
            r"One step gives $N_{n+1} \le C(N_n + \rho)$ without the energy, by Lemma 4.2 for the "
            r"discrete flow. So $N_{n+1}$ is small again, and the induction closes, once "
            r"$e^{C|\kappa|T}\rho$ is small. That fixes $\tau_0$ and $K_0$, each without regard to "
            r"the other. With step 1, the bound is proved.",
        ),
    ),
    ProofStep(
        title="No higher rate",
        paragraphs=(
            r"Take $\kappa = 0$, $k = K + 1$ and the free wave",
            r"$u = \langle k \rangle^{-5-s} \cos(\langle k \rangle t) (\cos kx + \sin kx)$.",
            r"Its norm in $H^{5+s} \times H^{4+s}$ is $1$. Its projection is zero, and so is the "
            r"numerical solution. So the error is $\langle k \rangle^{-q} \ge (K + 2)^{-q}$, for "
            r"every $\tau$ and $n$.",
        ),
    ),
)
