"""The proof of the theorem on a line, for a reader of the paper.

The steps follow the files of Wider/: Frequencies.v, Energy.v, Linearisation.v, Kick.v,
Quadrature.v, Step.v and Convergence.v, Flux.v, and Automatic.v.
"""

from verification.results import ProofStep

ARGUMENT = (
    ProofStep(
        title="The plan",
        paragraphs=(
            r"One argument proves Theorems B.2 to B.5. Write $f = a \partial_x^2 u + g$, with "
            r"$\kappa$ taken into $a$ and $g$. Let $w_j = \sqrt{m + j^2}$ and $\xi = \tau w$, so "
            r"that $\Phi = \phi(\xi)$ and $\Psi = \operatorname{sinc}(\xi) \Phi$. Let "
            r"$\hat{F}(u, \dot u)$ be $\Psi$ times the discrete $f$ at $\Phi u$ and $\Psi \dot u$. "
            r"A step is a half kick, the linear flow, and a half kick, where a half kick adds",
            r"$\frac{\tau}{2} \hat{F}(u, \dot u + \frac{\tau}{4} \hat{F}(u, \dot u))$",
            r"to the velocity. As for the rate in space, we compare the run with the tapered "
            r"solution $\chi u$, and put $\rho = \tau^2 + K^{-3-s}$. Let $(e, \dot e)$ be the "
            r"difference, $X = \langle j \rangle^2 e$ and $Y = \langle j \rangle \dot e$. All "
            r"along, $d$ is a bound for $\|X\|_0$, $\|Y\|_0$ and $\rho$, and we suppose that",
            r"$d \le \max(\tau, 1/K)$.",
            r"Two things differ from the paper. The coefficient in the energy is that of the exact "
            r"solution, $A = a(x, t, u, \partial_x u)$. And only the linear principal part has an "
            r"energy identity; all else is a perturbation of size $\tau d$. Since "
            r"$|\langle j \rangle - w_j| \le 1 + m$, the linear flow rotates $(X, Y)$ by the "
            r"angles $\xi$, up to such a perturbation. So $m = 0$ is no special case.",
        ),
    ),
    ProofStep(
        title="The energy of the linear scheme",
        paragraphs=(
            r"Let $c = \cos\xi$ and $\sigma = \sin\xi$, and let $B$ and $B'$ be symmetric. Take "
            r"$Y^+ = Y - \frac12 \sigma BX$, rotate $(X, Y^+)$ to $(X', Y^-)$, and take "
            r"$Y' = Y^- - \frac12 \sigma B'X'$. Define",
            r"$E_B(X, Y) = \|X\|^2 + \|Y\|^2 + \langle cX, BX \rangle - \frac14 \|\sigma BX\|^2$.",
            r"Since $\sigma Y^+ = X' - cX$, this is $\|X\|^2 + \|Y^+\|^2 + \langle X', BX "
            r"\rangle$. Since $\sigma Y^- = cX' - X$, the new energy is $\|X'\|^2 + \|Y^-\|^2 + "
            r"\langle X, B'X' \rangle$. The rotation keeps the norm, so",
            r"$E_{B'}(X', Y') - E_B(X, Y) = \langle X, (B' - B)X' \rangle$.",
            r"We use $B = \Phi M \Phi$, where $M$ multiplies by $A$ and then projects or "
            r"collocates. In both cases $\langle v, Mz \rangle$ is a mean of $Avz$, over the "
            r"circle or over the nodes, for $v$ and $z$ of degree $K$. So $M$ is symmetric, and "
            r"lies between $\delta - 1$ and $A_0$. With $q = \sin^2(\xi/2)$ and $r = 1 - \delta$, "
            r"Assumption 3 gives $B \ge -r$ and $qBq \le rq$. Expand $\langle v, (B + r)v \rangle "
            r"\ge 0$ for $v = rX - qBX$, and use $c = 1 - 2q$ and $\sigma^2 = 4q(1 - q)$. This "
            r"gives $r\|X\|^2 + \langle cX, BX \rangle \ge \|\sigma BX\|^2 / (4r)$, and so",
            r"$E_B(X, Y) \ge \delta (\|X\|^2 + \|Y\|^2)$.",
        ),
    ),
    ProofStep(
        title="The force is linear in the error",
        paragraphs=(
            r"Let $p$ be bounded in $H^{4+s}$, and let the velocity $v$ lie within $d' \ge d$ of "
            r"$\chi p$ in $H^1$. We claim that, in $H^1$,",
            r"$\hat{F}(\chi u + e, v) = \chi f(u, p) - \operatorname{sinc}(\xi) BX + O(d')$.",
            r"Smooth functions of several arguments are Lipschitz continuous on bounded sets of "
            r"$H^1$. So the run's coefficient $a^K$ lies within $Cd$ of $A$ in $H^1$, even if it "
            r"depends on $\partial_x u$, and its $g$ lies within $Cd'$ of the exact one. The terms "
            r"without $\partial_x^2 e$ then give $\chi f + O(d')$, by the taper's commutator. "
            r"$A \Phi \partial_x^2 e$ is $-A \Phi X + O(d)$. What is left is",
            r"$(a^K - A) \Phi \partial_x^2 e$,",
            r"which is $O(d^2)$, but only in $L^2$. On functions of degree $K$, $\Psi$ gains the "
            r"missing derivative at the price of $C \min(1/\tau, K)$. By our supposition on $d$, "
            r"that leaves $O(d)$. This is why no CFL condition appears.",
        ),
    ),
    ProofStep(
        title="The exact solution and the midpoint rule",
        paragraphs=(
            r"Let $F_0$ and $F_1$ be $f$ along the solution at the two ends of a step. Put "
            r"$h = \frac{\tau}{4} \operatorname{sinc}(\xi) F_0$. It is bounded in $H^{4+s}$, is "
            r"$O(\tau)$ in $H^2$, and lies within $C\tau^2$ of $\frac{\tau}{4} F_0$ in $H^1$. Let "
            r"$F^+$ be $F_0$ with $\partial_t u + h$ for $\partial_t u$, and $F^-$ be $F_1$ with "
            r"$\partial_t u - h$.",
            r"The arguments of $f$ stay within $C\tau^2$ of their chords, and so does $f$, in "
            r"$H^1$. By variation of constants, kicks by $F_0$ and $F_1$ therefore carry the exact "
            r"solution over the step up to $O(\tau^3)$. So do kicks by $F^+$ and $F^-$. For "
            r"$F^+ - F_0$ is $O(\tau)$ in $H^2$; and the arguments of $F^+$ and $F^-$ have the "
            r"same midpoint as those of $F_0$ and $F_1$, so that in $H^1$",
            r"$F^+ + F^- - F_0 - F_1 = O(\tau^2)$.",
            r"Now use step 3 twice in each half kick. The first use, with $d' = \max(d, \tau)$, "
            r"puts the trial velocity within $Cd$ of $\chi(\partial_t u \pm h)$, since $\tau\Psi$ "
            r"gains a derivative. The second, with $d' = d$, shows that the kick adds "
            r"$\frac{\tau}{2} \chi F^\pm$ to the solution, and $-\frac12 \sigma BX + O(\tau d)$ "
            r"to $Y$.",
        ),
    ),
    ProofStep(
        title="Accumulation",
        paragraphs=(
            r"So a step is that of step 2, up to $O(\tau d)$, with $A$ taken at its two ends for "
            r"$B$ and $B'$. These differ by $O(\tau)$. If the filter then changes by $v_n$ at "
            r"most, $B'$ changes by $O(v_n)$. Hence",
            r"$E_{n+1} \le E_n + C(\tau + v_n) d^2$.",
            r"At the start $E_0 \le C\rho^2$. By induction $E_n \le \delta d_n^2$, so that $d_n$ "
            r"bounds the error, where",
            r"$d_n = D\rho \exp(C(t_n + v_0 + \dots + v_{n-1})/\delta)$.",
            r"The supposition holds for $d_n$ once $\tau \le \tau_0$ and $K \ge K_0$, since "
            r"$\rho \le 2\max(\tau, 1/K)^2$. The last step needs no energy: it multiplies the "
            r"bound by a constant.",
        ),
    ),
    ProofStep(
        title="The flux form",
        paragraphs=(
            r"Let $Q$ be collocation followed by the projection. It adds up the modes that differ "
            r"by a multiple of $N$, and is bounded in $H^r$ for $r \ge 1$. For an affine $a$, the "
            r"flux form adds $[\partial_x, Q](a \partial_x u)$ to the force. This commutator "
            r"vanishes on degree $K$. For the tapered solution, $a \partial_x u$ lies within $Cd$ "
            r"of such a function in $H^2$, as $A$ is now bounded in $H^{5+s}$. The part that is "
            r"quadratic in $e$ is treated as in step 3. The part $[\partial_x, Q](A \partial_x e)$ "
            r"replaces $M$ by $R^* M R$, with $R = \partial_x \langle j \rangle^{-1}$, which has "
            r"the same properties. The price is the commutator of $\langle j \rangle$ with $M$. It "
            r"is bounded in $H^1$: if a mode $l$ of $A$ carries $k$ to an alias of $j$, and "
            r"$|j|, |k| \le K$, then $||j| - |k|| \le |l|$.",
        ),
    ),
    ProofStep(
        title="The automatic filter",
        paragraphs=(
            r"The theorem holds for every sequence of filters, so also for the run's own. Let "
            r"$H_n$ be the greatest $a^K$ that the run has seen, on a grid of at least $K$ points. "
            r"If the first $n$ filters meet the hypotheses, the error at $t_n$ is small. Then "
            r"$A(t_n) \le H_n + \varepsilon$ and $H_n \le \sup A + 1$. So the next filter is "
            r"admissible, with a smaller $\delta$, and its $c$ is bounded. For $c' \ge c$,",
            r"$|\operatorname{sinc}(c'\xi) - \operatorname{sinc}(c\xi)| \le 2(c' - c)/c'$.",
            r"Since $c$ never falls, and is $0$ or at least $c_1$, the changes add up to "
            r"$2 \max c / c_1$ at most.",
        ),
    ),
)
