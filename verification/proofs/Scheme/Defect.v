(** What the filters and the modes beyond K cost, for a function in H^(5+s).

    Main results: [force_defect] and [coefficient_defect], both of order τ² + K^(−2−s). *)

From Qlw Require Export Scheme.Method.
Local Open Scope coefs_scope.

(** K^(−order), or 0 without discretisation in space. *)
Definition gap (r : Resolution) (order : R) : R :=
  match r with Exact => 0 | Modes K => Rpower (INR K) (- order) end.

Lemma gap_nonneg r order : 0 <= gap r order.
Proof. destruct r; [apply Rle_refl|apply Rlt_le, exp_pos]. Qed.

Lemma cut_error r s order u M :
  r <> Modes 0 -> 0 <= s -> 0 <= order -> H_le (s + order) u M ->
  H_le s (cut r u -' u) (gap r order * M).
Proof.
  intros Hr Hs Horder Hu. destruct r as [|K]; cbn [cut gap].
  - rewrite Rmult_0_l. eapply H_le_ext; [|apply H_le_zero]. intros j. in_mode. ring.
  - replace (- order) with (s - (s + order)) by ring.
    apply H_le_sub_sym, project_error; [lra|destruct K; [easy|lia]|exact Hu].
Qed.

Lemma sample_error order :
  0 <= order -> exists C, 0 <= C /\ forall r u M,
    r <> Modes 0 -> H_le (1 + order) u M -> H_le 1 (sample r u -' u) (C * gap r order * M).
Proof.
  intros Horder. destruct (interpolant_error 1 (1 + order)) as (C & HC & Herror); [lra..|].
  exists C. split; [exact HC|]. intros [|K] u M Hr Hu; cbn [sample gap].
  - rewrite Rmult_0_r, Rmult_0_l. eapply H_le_ext; [|apply H_le_zero]. intros j. in_mode. ring.
  - replace (- order) with (1 - (1 + order)) by ring.
    apply H_le_sub_sym, Herror; [destruct K; [easy|lia]|exact Hu].
Qed.

Section Defect.
Variables (p : Setting) (s M : R).
Hypotheses (Hs : 0 <= s) (HM : 0 <= M).

(** τ² + K^(−2−s), the rate of the theorems. *)
Definition rate (m : Method p) : R := tau m ^ 2 + gap (resolution m) (2 + s).

Lemma rate_bounds m : 0 <= tau m ^ 2 <= rate m /\ 0 <= gap (resolution m) (2 + s) <= rate m.
Proof.
  pose proof (pow2_ge_0 (tau m)). pose proof (gap_nonneg (resolution m) (2 + s)).
  unfold rate. lra.
Qed.

Lemma rate_nonneg m : 0 <= rate m.
Proof. pose proof (rate_bounds m). lra. Qed.

Lemma cut_defect m t u N :
  0 <= t -> H_le (t + (2 + s)) u N -> H_le t (cut (resolution m) u -' u) (rate m * N).
Proof.
  intros Ht Hu. eapply H_le_weaken; [apply (cut_error _ t (2 + s)), Hu; [apply some_modes|lra..]|].
  apply Rmult_le_compat_r; [nonneg|apply rate_bounds].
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
    H_le (3 + s) u N -> H_le 1 (sample (resolution m) u -' u) (C * rate m * N).
Proof.
  destruct (sample_error (2 + s)) as (C & HC & Herror); [lra|]. exists C. split; [exact HC|].
  intros m u N Hu. eapply H_le_weaken; [apply Herror; [apply some_modes|estimate]|].
  apply Rmult_le_compat_r, Rmult_le_compat_l, rate_bounds; nonneg.
Qed.

Lemma argument_defect m u :
  H_le (5 + s) u M ->
  H_le 3 (Phi_of m @ cut (resolution m) u -' u) (Rabs (c0_of p) * rate m * M + rate m * M).
Proof.
  intros Hu. apply (H_le_triangle 3 _ (cut (resolution m) u)).
  - apply filter_defect; [apply phi_bounds|estimate].
  - apply cut_defect; [lra|estimate].
Qed.

Lemma interpolation_defect :
  exists C, 0 <= C /\ forall m u, H_le (5 + s) u M ->
    H_le 1 (force_of m u -' cut (resolution m) (nonlinearity (a_of p) (g_of p) u)) (C * rate m).
Proof.
  destruct sample_defect as (CI & HCI & Hsample).
  destruct (times_bound 1 1) as (CT & HCT & Htimes); [lra..|].
  destruct (coefficient_bound (smoothness p) (3 + s) M) as (A & HA & Hcoefficient); [lra|].
  destruct (lower_order_bound (smoothness p) (3 + s) M) as (G & HG & Hlower); [lra|].
  some_constant; [intros m u Hu|].
  - assert (Ha : H_le (3 + s) (compose (a_of p) u) A) by (apply (Hcoefficient Exact); estimate).
    assert (Hg : H_le (3 + s) (compose2 (g_of p) u (dx u)) G) by (apply (Hlower Exact); estimate).
    assert (HIa := Hcoefficient (resolution m) u ltac:(estimate)).
    apply (H_le_ext _ (cut (resolution m)
      (times (coefficient (resolution m) (a_of p) u -' compose (a_of p) u) (dxx u)
       +' (lower_order (resolution m) (g_of p) u -' compose2 (g_of p) u (dx u))))).
    { intros j. unfold force_of, force, nonlinearity.
      rewrite !cut_as_mask, times_sub_l by member. in_mode. ring. }
    eapply H_le_weaken; [apply H_le_cut, H_le_add|].
    + apply Htimes; [apply Hsample, Ha|estimate].
    + apply Hsample, Hg.
    + constant_factor_of (rate m).
  - nonneg.
Qed.

Theorem force_defect :
  exists C, 0 <= C /\ forall m u, H_le (5 + s) u M ->
    H_le 1 (Psi_of m @ force_of m (Phi_of m @ cut (resolution m) u)
            -' cut (resolution m) (nonlinearity (a_of p) (g_of p) u)) (C * rate m).
Proof.
  destruct interpolation_defect as (CI & HCI & Hinterpolation).
  destruct (force_lipschitz (smoothness p) 1 M) as (L & HL & Hlipschitz); [lra..|].
  destruct (force_bound (smoothness p) 3 M) as (B & HB & Hforce); [lra..|].
  some_constant; [intros m u Hu|].
  - pose proof (argument_defect m u Hu) as Hargument. eapply H_le_weaken.
    + apply (H_le_triangle 1 _ (force_of m u)); [|apply Hinterpolation, Hu].
      apply (H_le_triangle 1 _ (Psi_of m @ force_of m u)).
      * rewrite <- multiplied_sub. estimate. apply Hlipschitz; estimate.
      * apply (filter_defect m (c0_of p + 1 / 6)); [apply filter_bounds_times_sinc, phi_bounds|].
        apply (H_le_lower _ 3); [lra|]. apply Hforce. estimate.
    + constant_factor_of (rate m).
  - nonneg.
Qed.

(** The coefficient that the method sees at v, close to P u, is close to a(u). *)
Theorem coefficient_defect :
  exists C, 0 <= C /\ forall m u v d,
    H_le (5 + s) u M -> H_le 1 v (M + 1) -> H_le 1 (v -' cut (resolution m) u) d ->
    H_le 1 (coefficient (resolution m) (a_of p) (Phi_of m @ v) -' compose (a_of p) u)
      (C * (d + rate m)).
Proof.
  destruct sample_defect as (CI & HCI & Hsample).
  destruct (coefficient_bound (smoothness p) (3 + s) M) as (A & HA & Hcoefficient); [lra|].
  destruct (coefficient_lipschitz (smoothness p) 1 (M + 1)) as (L & HL & Hlipschitz); [lra|].
  set (B := L * (Rabs (c0_of p) * M + M) + CI * A). assert (HB : 0 <= B) by (unfold B; nonneg).
  exists (L + B). split; [nonneg|]. intros m u v d Hu Hv Hd.
  pose proof (argument_defect m u Hu) as Hargument. pose proof (rate_nonneg m) as Hrate.
  eapply H_le_weaken; [apply (H_le_triangle 1 _ (coefficient (resolution m) (a_of p) u))|].
  - apply Hlipschitz; [estimate|apply H_le_weaken with M; [estimate|lra]|].
    apply (H_le_triangle 1 _ (Phi_of m @ cut (resolution m) u)); estimate.
  - apply Hsample, (Hcoefficient Exact). estimate.
  - assert (0 <= B * d + L * rate m) by nonneg. unfold B in *. lra.
Qed.

End Defect.
