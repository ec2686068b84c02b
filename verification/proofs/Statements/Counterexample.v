(** Where the printed text fails: Theorem 3.4, Remark 4.3 and Lemma 4.12. *)

From Qlw Require Export Statements.Estimates Statements.Positivity.
Local Open Scope coefs_scope.

(** Bounded and continuously differentiable, with a bounded derivative. *)
Definition bounded_C1 (h : R -> R) : Prop :=
  exists (h' : R -> R) (B : R), forall xi,
    is_derive h xi (h' xi) /\ continuous h' xi /\ Rabs (h xi) <= B /\ Rabs (h' xi) <= B.

(** All that the paper asks of φ and ψ₁: the smoothness of Section 2.1, and Assumptions 1 to 3 with
    one c₀ for both. *)
Definition printed_filter (c0 delta A0 : R) (phi : R -> R) : Prop :=
  let psi xi := sinc xi * phi xi in
  bounded_C1 phi /\ bounded_C1 psi /\ filter_pair c0 phi psi /\ admissible c0 delta A0 phi.

(** [full_error_statement] with K ≥ 1 in place of K ≥ K₀, and with all of the paper's hypotheses.
    It claims less than the paper does, since C and τ₀ may depend on everything but τ, K and n. *)
Definition full_error_as_printed : Prop :=
  forall a g (kappa M c0 delta A0 s T : R) phi y,
  nonlinearities a g -> 0 < delta < 1 -> 0 <= A0 -> 0 <= s -> 0 < M -> 0 < T ->
  printed_filter c0 delta A0 phi -> regular_solution a g kappa s M delta A0 T y ->
  exists C tau0, 0 < tau0 /\
  forall tau K n, 0 < tau <= tau0 -> (1 <= K)%nat -> INR n * tau <= T ->
    let start := (project K (fst (y 0)), project K (snd (y 0))) in
    norm_le 1
      (difference (Nat.iter n (step (f_discrete K a g) kappa phi tau) start) (y (INR n * tau)))
      (C * (tau ^ 2 + Rpower (INR K) (- 2 - s))).

(** It fails, because of this witness. For κ = 1 and these a and g, u = 2 + cos 2x is a steady
    solution that meets all hypotheses, for every s, with the paper's filter sinc 2ξ. With K = 1,
    the error on [0, 12] exceeds every bound for arbitrarily small τ. *)
Definition full_error_printed_false_statement : Prop :=
  ~ full_error_as_printed /\
  let a u := u in
  let g u p := u + 4 * (1 + u) * (u - 2) + 8 / 9 * (1 - (u - 2) ^ 2 - p ^ 2 / 4) ^ 2 in
  let phi xi := sinc (2 * xi) in
  nonlinearities a g /\ printed_filter 1 (1 / 2) 3 phi /\
  exists y : R -> State,
    (forall t x, series (fst (y t)) x = 2 + cos (2 * x)) /\
    (forall s, exists M, regular_solution a g 1 s M (1 / 2) 3 12 y) /\
    forall B tau0, 0 < tau0 -> exists tau n, 0 < tau <= tau0 /\ INR n * tau <= 12 /\
      let start := (project 1 (fst (y 0)), project 1 (snd (y 0))) in
      ~ norm_le 1
          (difference (Nat.iter n (step (f_discrete 1 a g) 1 phi tau) start) (y (INR n * tau))) B.

(** Remark 4.3. For a = 0 and g = u, neither basic estimate holds in its printed form, whatever
    s and Λ are. A small constant u, with v = 0, breaks both. *)
Definition bounds_with_g_printed_false_statement : Prop :=
  let a (_ : R) := 0 in
  let g (u _ : R) := u in
  nonlinearities a g /\
  forall s Lambda, 0 <= s -> continuous_nondecreasing Lambda ->
  exists u v, in_H (s + 2) u /\ in_H (s + 2) v /\
    let F := nonlinearity a g in
    let sigma := Rmax s 1 in
    let both := H_norm (s + 2) u + H_norm (s + 2) v in
    ~ H_le s (F u) (Lambda (H_norm sigma u) * H_norm sigma u * H_norm (s + 2) u) /\
    ~ H_le s (F u -' F v) (Lambda both * both * H_norm (s + 2) (u -' v)).

(** Lemma 4.12 needs a bound on τ. Whatever a, κ ≠ 0, the filter, u and M are, a constant e = d
    and a large τ defeat every C. *)
Definition energy_difference_printed_false_statement : Prop :=
  forall a kappa phi u M C, kappa <> 0 -> 0 < M ->
  exists tau e d, 0 < tau /\ norm_le 1 e M /\ norm_le 1 d M /\
    Rabs (energy a kappa phi tau e u - energy a kappa phi tau (difference e d) u)
    > C * (HH_norm 1 d ^ 2 / (tau * Rabs kappa)
           + tau * Rabs kappa * HH_norm 1 (difference e d) ^ 2).
