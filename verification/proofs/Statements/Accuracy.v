(** Sections 4.5 and 4.6: local errors, and how they accumulate.

    The solution is followed from a time t over one step; the paper has t = t_n. *)

From Qlw Require Export Statements.Stability.

(** A solution on [t0, t1], mode by mode, that is bounded by M in H^(5+s) × H^(4+s). *)
Definition solution_on a g (kappa s M t0 t1 : R) (y : R -> State) : Prop :=
  forall t, t0 <= t <= t1 ->
    (forall j,
      is_derive (fun r => fst (y r) j) t (snd (y t) j) /\
      is_derive (fun r => snd (y r) j) t
        (- omega j ^ 2 * fst (y t) j + kappa * f a g (fst (y t)) j)) /\
    norm_le (4 + s) (y t) M.

Definition local_error_for a g : Prop :=
  forall kappa_max c0 M, exists C,
  forall kappa phi tau y t, Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    solution_on a g kappa 0 M t (t + tau) y ->
    norm_le 1 (difference (numerical_flow a g kappa phi tau (y t)) (y (t + tau)))
      (C * tau ^ 3 * Rabs kappa).

(** z is the numerical solution at time t, e its error one step later, and d the local error. *)
Definition local_error_energy_for a g : Prop :=
  forall kappa_max c0 M, exists C,
  forall kappa phi tau y t z, Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    solution_on a g kappa 0 M t (t + tau) y -> norm_le 1 z (2 * M) ->
    let flow := numerical_flow a g kappa phi tau in
    let e := difference (flow z) (y (t + tau)) in
    let d := difference (flow (y t)) (y (t + tau)) in
    Rabs (energy a kappa phi tau e (fst (flow z))
          - energy a kappa phi tau (difference e d) (fst (flow z)))
    <= C * tau ^ 5 * Rabs kappa + C * tau * Rabs kappa * HH_norm 1 (difference z (y t)) ^ 2.

(** Lemma 4.11, for every τ > 0. *)
Definition local_error_statement : Prop :=
  forall a, smooth a -> a 0 = 0 -> local_error_for a no_g.

(** Lemma 4.12, with κ ≠ 0 and τ ≤ 1, which the paper leaves unsaid. Its bounds on e and d are
    not needed. *)
Definition energy_difference_statement : Prop :=
  forall a kappa_max c0 M, smooth a -> a 0 = 0 -> exists C,
  forall kappa phi tau e d u, Rabs kappa <= kappa_max -> filter_bounds c0 phi ->
    kappa <> 0 -> 0 < tau <= 1 -> in_HH 1 e -> in_HH 1 d -> H_le 2 u M ->
    Rabs (energy a kappa phi tau e u - energy a kappa phi tau (difference e d) u)
    <= C * (HH_norm 1 d ^ 2 / (tau * Rabs kappa)
            + tau * Rabs kappa * HH_norm 1 (difference e d) ^ 2).

(** Proposition 4.13, for every τ > 0, and for κ = 0 too. *)
Definition local_error_energy_statement : Prop :=
  forall a, smooth a -> a 0 = 0 -> local_error_energy_for a no_g.

(** Remark 4.14: both for every g. *)
Definition local_error_with_g_statement : Prop :=
  forall a g, nonlinearities a g -> local_error_for a g /\ local_error_energy_for a g.

(** Section 4.6: along the numerical solution z the hypotheses of the induction hold, and the
    error and its energy are of order τ² and τ⁴. *)
Definition error_accumulation_statement : Prop :=
  forall a g (kappa_max M c0 delta A0 : R),
  nonlinearities a g -> 0 < M -> 0 < delta < 1 -> 0 <= A0 ->
  exists C, forall T, exists tau0, 0 < tau0 /\
  forall kappa phi y tau n,
    Rabs kappa <= kappa_max -> admissible c0 delta A0 phi ->
    regular_solution a g kappa 0 M delta A0 T y ->
    0 < tau <= tau0 -> INR n * tau <= T ->
    let z := Nat.iter n (numerical_flow a g kappa phi tau) (y 0) in
    let e := difference z (y (INR n * tau)) in
    let bound := C * tau ^ 4 * exp (C * Rabs kappa * (INR n * tau)) in
    norm_le 1 z (2 * M) /\
    (forall x, delta / 2 - 1 <= kappa * a (series (fst z) x) <= A0 + delta / 2) /\
    Rabs (energy a kappa phi tau e (fst z)) <= bound /\ HH_norm 1 e ^ 2 <= bound.
