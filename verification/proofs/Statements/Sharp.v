(** The rate in space, which the paper leaves open after Theorem 3.4: it is K^(−3−s). *)

From Coq Require Import Reals ZArith.
From Qlw Require Export Statements.Theorems.

(** Theorem 3.4 with one order more in space, under the same hypotheses. τ₀ and K₀ depend on T only
    through a bound L for |κ| T. *)
Definition sharp_error_statement : Prop :=
  forall a g (kappa_max M c0 delta A0 s : R),
  nonlinearities a g -> 0 < delta < 1 -> 0 <= A0 -> 0 <= s ->
  exists C, forall L, exists tau0 K0, 0 < tau0 /\ (1 <= K0)%nat /\
  forall kappa T phi y tau K n,
    Rabs kappa <= kappa_max -> Rabs kappa * T <= L -> admissible c0 delta A0 phi ->
    regular_solution a g kappa s M delta A0 T y ->
    0 < tau <= tau0 -> (K0 <= K)%nat -> INR n * tau <= T ->
    let start := (project K (fst (y 0)), project K (snd (y 0))) in
    norm_le 1
      (difference (Nat.iter n (step (f_discrete K a g) kappa phi tau) start) (y (INR n * tau)))
      (C * exp (C * Rabs kappa * T) * (tau ^ 2 + Rpower (INR K) (- 3 - s))).

(** The bound of Theorem 3.4 with K^(−order). It claims little, since C, τ₀ and K₀ may depend on
    everything but τ, K, n and the choice among the solutions that are bounded by M. *)
Definition error_of_order a g (s order : R) : Prop :=
  forall (kappa M c0 delta A0 T : R) phi,
  0 < delta < 1 -> 0 <= A0 -> 0 < M -> 0 < T -> admissible c0 delta A0 phi ->
  exists C tau0 K0, 0 < tau0 /\
  forall y tau K n,
    regular_solution a g kappa s M delta A0 T y ->
    0 < tau <= tau0 -> (K0 <= K)%nat -> INR n * tau <= T ->
    let start := (project K (fst (y 0)), project K (snd (y 0))) in
    norm_le 1
      (difference (Nat.iter n (step (f_discrete K a g) kappa phi tau) start) (y (INR n * tau)))
      (C * (tau ^ 2 + Rpower (INR K) (- order))).

(** That bound holds up to the order 3 + s, and not beyond, whatever a and g are. For every K there
    is a solution with κ = 0 and M = 1 whose error is at least (K + 2)^(−3−s) in every step, for
    every filter and τ. *)
Definition no_higher_rate_statement : Prop :=
  forall a g s, nonlinearities a g -> 0 <= s ->
  (forall order, error_of_order a g s order <-> order <= 3 + s) /\
  forall K, exists y,
    (forall T, regular_solution a g 0 s 1 (1 / 2) 0 T y) /\
    forall phi tau n B,
      let start := (project K (fst (y 0)), project K (snd (y 0))) in
      norm_le 1
        (difference (Nat.iter n (step (f_discrete K a g) 0 phi tau) start) (y (INR n * tau))) B ->
      Rpower (INR K + 2) (- 3 - s) <= B.
