(** What the filters and the modes beyond K cost, for a function in H^(5+s).

    Main results: [force_defect] and [coefficient_defect], both of order τ² + K^(−order), where the
    order is that of the [Comparison]. *)

From Qlw Require Export Scheme.Comparison Scheme.Method.
Local Open Scope coefs_scope.

Lemma sample_error order :
  0 <= order -> exists C, 0 <= C /\ forall r u M,
    r <> Modes 0 -> H_le (1 + order) u M -> H_le 1 (sample r u -' u) (C * gap r order * M).
Proof.
  intros Horder. destruct (interpolant_error 1 (1 + order)) as (C & HC & Herror); [lra..|].
  exists C. split; [exact HC|]. intros [|K] u M Hr Hu; cbn [sample gap]; [apply H_le_self; ring|].
  replace (- order) with (1 - (1 + order)) by ring.
  apply H_le_sub_sym, Herror; [now apply modes_ge_1|exact Hu].
Qed.

Section Defect.
Variables (p : Setting) (s M : R) (c : Comparison s).
Hypotheses (Hs : 0 <= s) (HM : 0 <= M).
Let Horder := order_range c.

(** The rate of the theorems. *)
Definition rate (m : Method p) : R := tau m ^ 2 + gap (resolution m) (order_of c).

Lemma rate_bounds m : 0 <= tau m ^ 2 <= rate m /\ 0 <= gap (resolution m) (order_of c) <= rate m.
Proof.
  pose proof (pow2_ge_0 (tau m)). pose proof (gap_nonneg (resolution m) (order_of c)).
  unfold rate. lra.
Qed.

Lemma rate_nonneg m : 0 <= rate m.
Proof. pose proof (rate_bounds m). lra. Qed.

Lemma keep_defect :
  exists C, 0 <= C /\ forall (m : Method p) t u N,
    0 <= t -> H_le (t + (3 + s)) u N -> H_le t (symbol c (resolution m) @ u -' u) (C * rate m * N).
Proof.
  destruct (keep_approximates c) as (C & HC & Herror). exists C. split; [exact HC|].
  intros m t u N Ht Hu. rewrite <- keep_as_symbol.
  eapply H_le_weaken; [apply Herror; [apply some_modes|exact Ht|estimate]|].
  apply Rmult_le_compat_r, Rmult_le_compat_l, rate_bounds; nonneg.
Qed.

Lemma filter_defect (m : Method p) c0 h t u N :
  filter_bounds c0 h -> H_le (t + 2) u N ->
  H_le t (of_Omega h (tau m) @ u -' u) (Rabs c0 * rate m * N).
Proof.
  intros Hh Hu. eapply H_le_weaken; [apply (filter_error c0), Hu; [exact Hh|apply tau_pos]|].
  apply Rmult_le_compat_r, Rmult_le_compat_l, rate_bounds; nonneg.
Qed.

Lemma sample_defect :
  exists C, 0 <= C /\ forall (m : Method p) u N,
    H_le (4 + s) u N -> H_le 1 (sample (resolution m) u -' u) (C * rate m * N).
Proof.
  destruct (sample_error (order_of c)) as (C & HC & Herror); [lra|]. exists C. split; [exact HC|].
  intros m u N Hu. eapply H_le_weaken; [apply Herror; [apply some_modes|estimate]|].
  apply Rmult_le_compat_r, Rmult_le_compat_l, rate_bounds; nonneg.
Qed.

(** * The terms of the force *)

Lemma kept_coefficient :
  exists C, 0 <= C /\ forall (m : Method p) u, H_le (5 + s) u M ->
    let r := resolution m in
    H_le 1 (coefficient r (a_of p) (symbol c r @ u) -' compose (a_of p) u) (C * rate m).
Proof.
  destruct keep_defect as (CK & HCK & Hkeep), sample_defect as (CI & HCI & Hsample).
  destruct (coefficient_bound (smoothness p) (4 + s) M) as (A & HA & Hcoefficient); [lra|].
  destruct (coefficient_lipschitz (smoothness p) 1 M) as (L & HL & Hlipschitz); [lra|].
  some_constant; [intros m u Hu; cbv zeta|].
  - eapply H_le_weaken; [apply (H_le_triangle 1 _ (coefficient (resolution m) (a_of p) u))|].
    + apply Hlipschitz; [| |apply Hkeep; [lra|]]; estimate.
    + apply Hsample, (Hcoefficient Exact). estimate.
    + constant_factor_of (rate m).
  - nonneg.
Qed.

(** This needs g(u, ∂u) in H^(4+s), which is all that it has. *)
Lemma kept_lower_order :
  exists C, 0 <= C /\ forall (m : Method p) u, H_le (5 + s) u M ->
    let r := resolution m in
    H_le 1 (lower_order r (g_of p) (symbol c r @ u) -' symbol c r @ compose2 (g_of p) u (dx u))
      (C * rate m).
Proof.
  destruct keep_defect as (CK & HCK & Hkeep), sample_defect as (CI & HCI & Hsample).
  destruct (lower_order_bound (smoothness p) (4 + s) M) as (G & HG & Hlower); [lra|].
  destruct (lower_order_lipschitz (smoothness p) 1 M) as (L & HL & Hlipschitz); [lra|].
  some_constant; [intros m u Hu; cbv zeta|].
  - assert (Hg : H_le (4 + s) (compose2 (g_of p) u (dx u)) G) by (apply (Hlower Exact); estimate).
    eapply H_le_weaken; [apply (H_le_triangle 1 _ (compose2 (g_of p) u (dx u)))|].
    + apply (H_le_triangle 1 _ (lower_order (resolution m) (g_of p) u)); [|apply Hsample, Hg].
      apply Hlipschitz; [| |apply Hkeep; [lra|]]; estimate.
    + apply H_le_sub_sym, Hkeep; [lra|estimate].
    + constant_factor_of (rate m).
  - nonneg.
Qed.

(** Two derivatives fall on the kept part of u alone, so what remains of them is a commutator. *)
Lemma spatial_defect :
  exists C, 0 <= C /\ forall (m : Method p) u, H_le (5 + s) u M ->
    let chi := symbol c (resolution m) in
    H_le 1 (force_of m (chi @ u) -' chi @ nonlinearity (a_of p) (g_of p) u) (C * rate m).
Proof.
  destruct kept_coefficient as (CA & HCA & Hkept_a), kept_lower_order as (CG & HCG & Hkept_g).
  destruct (symbol_commutes c) as (CC & HCC & Hcommutator).
  destruct (times_bound 1 1) as (CT & HCT & Htimes); [lra..|].
  destruct (coefficient_bound (smoothness p) (4 + s) M) as (A & HA & Hcoefficient); [lra|].
  exists (CT * CA * M + CG + CC * A * M). split; [nonneg|]. intros m u Hu. cbv zeta in *.
  assert (Ha : H_le (4 + s) (compose (a_of p) u) A) by (apply (Hcoefficient Exact); estimate).
  assert (HIa := Hcoefficient (resolution m) (symbol c (resolution m) @ u) ltac:(estimate)).
  rewrite <- (keep_as_symbol c _ (nonlinearity _ _ _)), <- cut_keep, keep_as_symbol
    by apply some_modes.
  apply (H_le_ext _ (let r := resolution m in let chi := symbol c r in
    cut r (times (coefficient r (a_of p) (chi @ u) -' compose (a_of p) u) (chi @ dxx u)
           +' (lower_order r (g_of p) (chi @ u) -' chi @ compose2 (g_of p) u (dx u)))
    -' cut r (commutator chi (compose (a_of p) u) (dxx u)))); cbv zeta.
  { intros j. unfold force_of, force, nonlinearity, commutator.
    replace (dxx (symbol c (resolution m) @ u)) with (symbol c (resolution m) @ dxx u) by by_modes.
    rewrite !cut_as_mask, times_sub_l by member. in_mode. ring. }
  eapply H_le_weaken; [apply H_le_sub; [apply H_le_cut, H_le_add|]|].
  - apply Htimes; [apply Hkept_a, Hu|estimate].
  - apply Hkept_g, Hu.
  - apply Hcommutator; [apply some_modes|exact Ha|estimate].
  - pose proof (rate_bounds m).
    assert (0 <= CC * A * M * (rate m - gap (resolution m) (order_of c))) by nonneg. lra.
Qed.

(** * With the filters *)

Theorem force_defect :
  exists C, 0 <= C /\ forall (m : Method p) u, H_le (5 + s) u M ->
    let chi := symbol c (resolution m) in
    H_le 1 (Psi_of m @ force_of m (Phi_of m @ chi @ u) -' chi @ nonlinearity (a_of p) (g_of p) u)
      (C * rate m).
Proof.
  destruct spatial_defect as (CS & HCS & Hspatial).
  destruct (force_lipschitz (smoothness p) 1 M) as (L & HL & Hlipschitz); [lra..|].
  destruct (force_bound (smoothness p) 3 M) as (B & HB & Hforce); [lra..|].
  some_constant; [intros m u Hu; cbv zeta|].
  - set (v := symbol c (resolution m) @ u). assert (Hv : H_le (5 + s) v M) by (unfold v; estimate).
    eapply H_le_weaken.
    + apply (H_le_triangle 1 _ (force_of m v)); [|apply Hspatial, Hu].
      apply (H_le_triangle 1 _ (Psi_of m @ force_of m v)).
      * rewrite <- multiplied_sub. estimate.
        apply Hlipschitz; [| |apply (filter_defect m (c0_of p)); [apply phi_bounds|]]; estimate.
      * apply (filter_defect m (c0_of p + 1 / 6)); [apply filter_bounds_times_sinc, phi_bounds|].
        apply (H_le_lower _ 3); [lra|]. apply Hforce. estimate.
    + constant_factor_of (rate m).
  - nonneg.
Qed.

(** The coefficient that the method sees at v, close to the kept part of u, is close to a(u). *)
Theorem coefficient_defect :
  exists C, 0 <= C /\ forall (m : Method p) u v d,
    H_le (5 + s) u M -> H_le 1 v (M + 1) -> H_le 1 (v -' symbol c (resolution m) @ u) d ->
    H_le 1 (coefficient (resolution m) (a_of p) (Phi_of m @ v) -' compose (a_of p) u)
      (C * (d + rate m)).
Proof.
  destruct kept_coefficient as (CA & HCA & Hkept).
  destruct (coefficient_lipschitz (smoothness p) 1 (M + 1)) as (L & HL & Hlipschitz); [lra|].
  set (B := L * Rabs (c0_of p) * M + CA). assert (HB : 0 <= B) by (unfold B; nonneg).
  exists (L + B). split; [nonneg|]. intros m u v d Hu Hv. pose proof (rate_nonneg m) as Hrate.
  set (w := symbol c (resolution m) @ u). assert (Hw : H_le (5 + s) w M) by (unfold w; estimate).
  intros Hd.
  eapply H_le_weaken; [apply (H_le_triangle 1 _ (coefficient (resolution m) (a_of p) w))|].
  - apply Hlipschitz; [estimate|apply H_le_weaken with M; [estimate|lra]|].
    apply (H_le_triangle 1 _ (Phi_of m @ w));
      [|apply (filter_defect m (c0_of p)); [apply phi_bounds|]]; estimate.
  - apply Hkept, Hu.
  - assert (0 <= B * d + L * rate m) by nonneg. unfold B in *. lra.
Qed.

End Defect.

Arguments rate {p s}. Arguments rate_bounds {p s}. Arguments rate_nonneg {p s}.
