(** Functions of τΩ, and the filters among them.

    Main results: the spaces that they keep ([in_H_filtered], [in_H_smoothed]); [filter_error] and
    [filter_error_first_order], by which Φ is close to the identity. *)

From Qlw Require Export Sequences.Norms Positivity.Sinc.
Local Open Scope coefs_scope.

Lemma frequency_nonneg tau j : 0 <= tau -> 0 <= tau * omega j.
Proof. intros Htau. apply Rmult_le_pos; [exact Htau|apply Rlt_le, omega_pos]. Qed.

Lemma cos_le_1 tau j : Rabs (of_Omega cos tau j) <= 1.
Proof. apply Rabs_le, COS_bound. Qed.

Lemma in_H_cos_Omega s tau u : in_H s u -> in_H s (of_Omega cos tau @ u).
Proof. apply in_H_contraction, cos_le_1. Qed.

Lemma in_H_sin_Omega s tau u : in_H s u -> in_H s (of_Omega sin tau @ u).
Proof. apply in_H_contraction. intros j. apply Rabs_le, SIN_bound. Qed.

Lemma sin_Omega tau j : of_Omega sin tau j = tau * omega j * sinc (tau * omega j).
Proof. symmetry. apply times_sinc. Qed.

Lemma filter_is_bounded c0 phi : filter_bounds c0 phi -> bounded_filter phi.
Proof. intros Hfilter. exists 1. apply Hfilter. Qed.

Lemma filter_at_mode c0 tau phi :
  filter_bounds c0 phi -> 0 <= tau -> forall j, Rabs (Phi phi tau j) <= 1.
Proof. intros Hfilter Htau j. now apply Hfilter, frequency_nonneg. Qed.

Section Filtered.

Variables (tau : R) (phi : R -> R).
Hypothesis Hbounded : bounded_filter phi.
Hypothesis Htau : 0 <= tau.

Lemma in_H_filtered s u : in_H s u -> in_H s (Phi phi tau @ u).
Proof.
  intros [M Hu]. destruct Hbounded as [B HB]. exists (B * M).
  apply H_le_order_0; [|exact Hu]. intros j. now apply HB, frequency_nonneg.
Qed.

(** Ψ₁ gains a derivative, at the price of 1/τ. *)
Lemma in_H_smoothed A : 0 < tau -> in_H 0 A -> in_H 1 (Psi phi tau @ A).
Proof.
  intros Hpositive HA.
  replace (Psi phi tau @ A)
    with (/ tau *' (fun j => / omega j) @ of_Omega sin tau @ Phi phi tau @ A).
  - apply in_H_scale. destruct (in_H_sin_Omega 0 tau _ (in_H_filtered 0 A HA)) as [M HM].
    exists (1 * M). apply (H_le_smoothing 1 0); [lra| |exact HM]. intros j.
    pose proof (omega_pos j). rewrite Rabs_pos_eq, Rinv_l by (auto with real; lra). lra.
  - extensionality j. in_mode. rewrite sin_Omega. unfold Psi, Phi, of_Omega.
    pose proof (omega_pos j). field. lra.
Qed.

End Filtered.

(** * The error of a filter *)

Lemma filter_error c0 h tau s u M :
  filter_bounds c0 h -> 0 < tau -> H_le (s + 2) u M ->
  H_le s (of_Omega h tau @ u -' u) (Rabs c0 * tau ^ 2 * M).
Proof.
  intros Hh Htau Hu. apply H_le_sub_sym.
  apply (H_le_ext _ ((fun j => 1 - of_Omega h tau j) @ u)); [intros j; in_mode; ring|].
  apply (H_le_order_2 s (s + 2)); [lra| |exact Hu]. intros j.
  eapply Rle_trans; [apply Hh, frequency_nonneg; lra|]. rewrite Rmult_assoc, <- Rpow_mult_distr.
  apply Rmult_le_compat_r; [apply pow2_ge_0|apply Rle_abs].
Qed.

Lemma filter_constant_nonneg c0 phi : filter_bounds c0 phi -> 0 <= c0.
Proof. intros Hphi. destruct (Hphi 1 Rle_0_1). pose proof (Rabs_pos (1 - phi 1)). lra. Qed.

(** The geometric mean of the bounds 2 and c₀ξ². *)
Lemma filter_first_order c0 phi xi :
  filter_bounds c0 phi -> 0 <= xi -> Rabs (1 - phi xi) <= sqrt (2 * c0) * xi.
Proof.
  intros Hphi Hxi. pose proof (filter_constant_nonneg c0 phi Hphi) as Hc0.
  destruct (Hphi xi Hxi) as [Hone%Rabs_le_between Hnear].
  apply abs_le_of_square; [auto using Rmult_le_pos, sqrt_pos|].
  rewrite Rpow_mult_distr, pow2_sqrt, Rmult_assoc by lra. rewrite Rabs_pos_eq in Hnear by lra.
  rewrite <- Rsqr_pow2. apply Rmult_le_compat; lra.
Qed.

Lemma filter_error_first_order c0 phi tau u M :
  filter_bounds c0 phi -> 0 <= tau -> H_le 2 u M ->
  H_le 1 (u -' Phi phi tau @ u) (sqrt (2 * c0) * tau * M).
Proof.
  intros Hphi Htau Hu.
  replace (u -' Phi phi tau @ u) with ((fun j => 1 - Phi phi tau j) @ u) by by_modes.
  apply (H_le_order_1 1 2); [lra| |exact Hu]. intros j. rewrite Rmult_assoc.
  now apply filter_first_order, frequency_nonneg.
Qed.
