(** Remark 3.1: the solution that the theorems assume exists, is unique, and can be continued. *)

From Coq Require Import Reals ZArith.
From Qlw Require Export Statements.Theorems.
Open Scope R_scope.

(** Hyperbolic data in H^(5+s) × H^(4+s) have a solution that meets Assumption 4 for a while. The
    time and the bounds depend on the data only through M₀ and δ. *)
Definition local_existence_statement : Prop :=
  forall a g (kappa_max M0 delta s : R),
  nonlinearities a g -> 0 < delta < 1 -> 0 <= s ->
  exists T M A0, 0 < T /\ 0 <= A0 /\
  forall kappa y0,
    Rabs kappa <= kappa_max -> norm_le (4 + s) y0 M0 ->
    (forall x, delta - 1 <= kappa * a (series (fst y0) x)) ->
    exists y, y 0 = y0 /\ regular_solution a g kappa s M (delta / 2) A0 T y.

(** The same with an A₀ that the data show: if κ a(u₀) ≤ A, then A + δ/2 serves. The time and the
    bound M do not depend on A. *)
Definition local_existence_below_statement : Prop :=
  forall a g (kappa_max M0 delta s : R),
  nonlinearities a g -> 0 < delta < 1 -> 0 <= s ->
  exists T M, 0 < T /\
  forall kappa A y0,
    Rabs kappa <= kappa_max -> norm_le (4 + s) y0 M0 ->
    (forall x, delta - 1 <= kappa * a (series (fst y0) x) <= A) ->
    exists y, y 0 = y0 /\ regular_solution a g kappa s M (delta / 2) (A + delta / 2) T y.

(** A solution that meets Assumption 4 is determined by its data. *)
Definition uniqueness_statement : Prop :=
  forall a g (kappa M delta A0 T : R) y z,
  nonlinearities a g -> 0 < delta < 1 ->
  regular_solution a g kappa 0 M delta A0 T y -> regular_solution a g kappa 0 M delta A0 T z ->
  y 0 = z 0 -> forall t, 0 <= t <= T -> y t = z t.

(** The solution lasts as long as it is known to stay bounded in H² × H¹, and hyperbolic. *)
Definition continuation_statement : Prop :=
  forall a g (kappa M0 B delta T : R) y0,
  nonlinearities a g -> 0 < delta < 1 -> 0 <= T -> norm_le 4 y0 M0 ->
  (forall x, delta - 1 <= kappa * a (series (fst y0) x)) ->
  (forall t M d A0 y,
    0 <= t <= T -> 0 < d < 1 -> y 0 = y0 -> regular_solution a g kappa 0 M d A0 t y ->
    norm_le 1 (y t) B /\ forall x, delta - 1 <= kappa * a (series (fst (y t)) x)) ->
  exists M A0 y, y 0 = y0 /\ regular_solution a g kappa 0 M delta A0 T y.

(** The hypothesis of [continuation_statement] is also necessary: it holds wherever a solution
    exists. So the steady solution of Examples.v meets it, for every T. *)
Definition continuation_converse_statement : Prop :=
  forall a g (kappa B delta A T : R) z,
  nonlinearities a g -> 0 < delta < 1 -> regular_solution a g kappa 0 B delta A T z ->
  forall t M d A0 y,
    0 <= t <= T -> 0 < d < 1 -> y 0 = z 0 -> regular_solution a g kappa 0 M d A0 t y ->
    norm_le 1 (y t) B /\ forall x, delta - 1 <= kappa * a (series (fst (y t)) x).

(** Theorem 3.2, and Theorem 3.4 with the rate K^(−3−s), with hypotheses on the data alone.
    Remark 2.2 gives an admissible filter for every A₀. *)
Definition error_from_data_statement : Prop :=
  forall a g (kappa_max M0 delta s : R),
  nonlinearities a g -> 0 < delta < 1 -> 0 <= s ->
  exists T M A0, 0 < T /\ 0 <= A0 /\ forall c0, exists C tau0 K0, 0 < tau0 /\
  forall kappa y0,
    Rabs kappa <= kappa_max -> norm_le (4 + s) y0 M0 ->
    (forall x, delta - 1 <= kappa * a (series (fst y0) x)) ->
    exists y, y 0 = y0 /\ regular_solution a g kappa s M (delta / 2) A0 T y /\
    forall phi tau n,
      admissible c0 (delta / 2) A0 phi -> 0 < tau <= tau0 -> INR n * tau <= T ->
      let error force start :=
        difference (Nat.iter n (step force kappa phi tau) start) (y (INR n * tau)) in
      norm_le 1 (error (f a g) y0) (C * tau ^ 2) /\
      forall K, (K0 <= K)%nat ->
        norm_le 1 (error (f_discrete K a g) (project K (fst y0), project K (snd y0)))
          (C * (tau ^ 2 + Rpower (INR K) (- 3 - s))).

(** The same for data with κ a(u₀) ≤ A, so that a filter can be named: by [sinc_filter_statement],
    sinc(cξ) is admissible once 4c² ≥ (A + δ/2)/(1 − δ/2). *)
Definition error_from_data_below_statement : Prop :=
  forall a g (kappa_max M0 delta s : R),
  nonlinearities a g -> 0 < delta < 1 -> 0 <= s ->
  exists T M, 0 < T /\ forall c0 A, 0 <= A -> exists C tau0 K0, 0 < tau0 /\
  forall kappa y0,
    Rabs kappa <= kappa_max -> norm_le (4 + s) y0 M0 ->
    (forall x, delta - 1 <= kappa * a (series (fst y0) x) <= A) ->
    exists y, y 0 = y0 /\ regular_solution a g kappa s M (delta / 2) (A + delta / 2) T y /\
    forall phi tau n,
      admissible c0 (delta / 2) (A + delta / 2) phi -> 0 < tau <= tau0 -> INR n * tau <= T ->
      let error force start :=
        difference (Nat.iter n (step force kappa phi tau) start) (y (INR n * tau)) in
      norm_le 1 (error (f a g) y0) (C * tau ^ 2) /\
      forall K, (K0 <= K)%nat ->
        norm_le 1 (error (f_discrete K a g) (project K (fst y0), project K (snd y0)))
          (C * (tau ^ 2 + Rpower (INR K) (- 3 - s))).
