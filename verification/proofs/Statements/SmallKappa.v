(** Remark 3.3: for a small κ, the filter need not meet Assumption 3. *)

From Qlw Require Export Statements.Accuracy.

(** Theorem 3.2 for |κ| ≤ κ₀, from Assumptions 1 and 2 and the bound M alone. No bound on κ a(u) is
    assumed either. κ₀ is independent of the filter and of T. *)
Definition small_kappa_statement : Prop :=
  forall a g (M : R), nonlinearities a g ->
  exists kappa0, 0 < kappa0 /\
  forall c0, exists C, forall T, exists tau0, 0 < tau0 /\
  forall kappa phi y tau n,
    Rabs kappa <= kappa0 -> filter_bounds c0 phi -> solution_on a g kappa 0 M 0 T y ->
    0 < tau <= tau0 -> INR n * tau <= T ->
    norm_le 1
      (difference (Nat.iter n (step (f a g) kappa phi tau) (y 0)) (y (INR n * tau)))
      (C * exp (C * Rabs kappa * T) * tau ^ 2).
