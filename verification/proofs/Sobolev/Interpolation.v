(** The interpolation I^K in Sobolev spaces of real order s > ½.

    Main results: it is linear ([interpolant_sub]) and stable ([interpolant_bound]), and
    [interpolant_error] bounds its error. Both estimates come from [aliasing_error]. *)

From Qlw Require Export Sobolev.InterpolationGrid.
Local Open Scope coefs_scope.

(** * Algebra *)

Lemma in_V_interpolant K u : in_V K (interpolant K u).
Proof. rewrite interpolant_discrete_coef. apply in_V_project. Qed.

Lemma in_H_interpolant s K u : in_H s (interpolant K u).
Proof. apply (in_V_in_H s K), in_V_interpolant. Qed.

Lemma series_interpolant K u : series (interpolant K u) = interpolate K (series u).
Proof. rewrite interpolant_discrete_coef. apply series_project. Qed.

Lemma interpolant_in_V K u : in_V K u -> interpolant K u = u.
Proof.
  intros <-. unfold interpolant.
  now rewrite series_project, interpolate_polynomial, coef_polynomial.
Qed.

Lemma interpolant_sub K u v :
  in_H 1 u -> in_H 1 v -> interpolant K (u -' v) = interpolant K u -' interpolant K v.
Proof.
  intros Hu Hv. rewrite !interpolant_discrete_coef, <- project_sub. f_equal. extensionality j.
  unfold discrete_coef, difference_of at 2, Rdiv.
  rewrite <- Rmult_minus_distr_r, <- sum_modes_minus. f_equal.
  apply sum_modes_ext. intros k. rewrite series_sub by easy. ring.
Qed.

(** * The frequencies of the aliases *)

Lemma omega_low_mode K j : (Z.abs j <= Z.of_nat K)%Z -> omega j <= INR K + 1.
Proof. intros Hj%IZR_le. rewrite INR_IZR_INZ. pose proof (omega_le_succ j). lra. Qed.

Lemma omega_alias K j m :
  (Z.abs j <= Z.of_nat K)%Z -> m <> 0%Z -> (INR K + 1) * omega m <= 2 * omega (alias K j m).
Proof.
  intros Hj Hm. pose proof (pos_INR K).
  eapply Rle_trans; [apply Rmult_le_compat_l, omega_le_succ; lra|].
  eapply Rle_trans; [|apply Rmult_le_compat_l, omega_ge_abs; lra].
  rewrite <- abs_IZR, INR_IZR_INZ, <- !plus_IZR, <- !mult_IZR. apply IZR_le. unfold alias. nia.
Qed.

Lemma weight_alias s' s K j m :
  0 <= s' <= s -> (Z.abs j <= Z.of_nat K)%Z -> m <> 0%Z ->
  weight s' j * weight s m
  <= (Rpower 2 s * Rpower (INR K + 1) (s' - s)) ^ 2 * weight s (alias K j m).
Proof.
  intros Hs Hj Hm. pose proof (pos_INR K). pose proof (omega_pos m).
  eapply Rle_trans.
  { apply Rmult_le_compat_r; [apply weight_nonneg|].
    apply (weight_le_power s' (INR K + 1)); [lra|now apply omega_low_mode]. }
  assert (Hpowers : Rpower ((INR K + 1) * omega m) (2 * s)
                    <= Rpower (2 * omega (alias K j m)) (2 * s)).
  { apply Rle_Rpower_l; [lra|]. split; [apply Rmult_lt_0_compat; lra|now apply omega_alias]. }
  rewrite <- !Rpower_mult_distr in Hpowers by (apply omega_pos || lra).
  apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 (Rpower (INR K + 1) (s' - s)))) in Hpowers.
  replace (2 * s') with ((s' - s) + (s' - s) + 2 * s) by ring. rewrite !Rpower_plus.
  replace (Rpower 2 (2 * s)) with (Rpower 2 s * Rpower 2 s) in Hpowers
    by (rewrite <- Rpower_plus; f_equal; ring).
  unfold weight. lra.
Qed.

(** * Estimates *)

Definition aliasing_constant (s : R) : R := sqrt (zeta_bound s) * Rpower 2 s.

Lemma aliasing_constant_nonneg s : 0 <= aliasing_constant s.
Proof. apply Rmult_le_pos; [apply sqrt_pos|apply Rlt_le, Rpower_pos]. Qed.

(** What the first M aliases on either side add to the mode j. *)
Definition folded (K M : nat) (u : Coefs) : Coefs :=
  fun j => sum_modes M (fun m => if Z.eq_dec m 0 then 0 else u (alias K j m)).

Lemma folded_converges K u j :
  summable u ->
  is_lim_seq (fun M => project K (folded K M u) j) ((interpolant K u -' project K u) j).
Proof.
  intros Hu. in_mode. destruct (Z_le_gt_dec (Z.abs j) (Z.of_nat K)) as [Hj|Hj].
  - apply (is_lim_seq_ext (fun M => folded K M u j)); [intros M; now rewrite project_inside|].
    rewrite project_inside by exact Hj. eapply is_total_ext.
    2: apply is_total_minus; [now apply aliasing|].
    2: apply (is_total_finite 0 (fun m => if Z.eq_dec m 0 then u j else 0)).
    + intros m. cbv beta. destruct Z.eq_dec as [->|Hm]; [|ring].
      unfold alias. rewrite Z.add_0_r. ring.
    + intros m Hm. destruct Z.eq_dec; [lia|reflexivity].
  - rewrite <- in_V_interpolant, !project_outside, Rminus_0_r by lia.
    eapply is_lim_seq_ext; [|apply is_lim_seq_const]. intros M. now rewrite project_outside by lia.
Qed.

Section Orders.

Variables s' s : R.
Hypothesis Horders : 0 <= s' <= s.
Hypothesis Hs : 1 / 2 < s.

Lemma folded_mode K M u j :
  (Z.abs j <= Z.of_nat K)%Z ->
  weight s' j * folded K M u j ^ 2
  <= (aliasing_constant s * Rpower (INR K + 1) (s' - s)) ^ 2
     * sum_modes M (fun m => weight s (alias K j m) * u (alias K j m) ^ 2).
Proof.
  intros Hj. pose proof (Rlt_le _ _ (zeta_bound_pos s Hs)) as Hzeta.
  eapply Rle_trans.
  { apply Rmult_le_compat_l, (sum_square_le M (weight s)), weight_pos. apply weight_nonneg. }
  unfold aliasing_constant. rewrite (Rmult_assoc (sqrt _)), Rpow_mult_distr, pow2_sqrt by easy.
  rewrite <- Rmult_assoc, (Rmult_comm (weight s' j)), Rmult_assoc, (Rmult_assoc (zeta_bound s)).
  apply Rmult_le_compat; auto using sum_modes_nonneg, inverse_weight_nonneg, Rmult_le_pos,
    weight_nonneg, weighted_square_nonneg, sum_inverse_weight.
  rewrite <- !sum_modes_scal. apply sum_modes_le. intros m. destruct Z.eq_dec as [_|Hm].
  - replace (weight s' j * _) with 0 by ring.
    auto using Rmult_le_pos, pow2_ge_0, weighted_square_nonneg.
  - rewrite <- !Rmult_assoc. apply Rmult_le_compat_r; [apply pow2_ge_0|now apply weight_alias].
Qed.

Theorem aliasing_error K u M :
  H_le s u M ->
  H_le s' (interpolant K u -' project K u) (aliasing_constant s * Rpower (INR K + 1) (s' - s) * M).
Proof.
  intros Hu. apply (H_le_limit s' (fun L => project K (folded K L u))).
  2: intros j; apply folded_converges, (in_H_summable s); [exact Hs|now exists M].
  intros L. apply H_le_of_sum.
  { apply Rmult_le_pos; [|eauto using H_le_nonneg].
    apply Rmult_le_pos; [apply aliasing_constant_nonneg|apply Rlt_le, Rpower_pos]. }
  eapply Rle_trans; [apply sum_modes_le_in; intros j; apply folded_mode|].
  rewrite sum_modes_scal, <- (sum_modes_blocks K L (fun l => weight s l * u l ^ 2)).
  rewrite (Rpow_mult_distr _ M). apply Rmult_le_compat_l; [apply pow2_ge_0|now apply H_le_sum].
Qed.

Theorem interpolant_error_explicit K u M :
  (1 <= K)%nat -> H_le s u M ->
  H_le s' (u -' interpolant K u) ((1 + aliasing_constant s) * Rpower (INR K) (s' - s) * M).
Proof.
  intros HK Hu. eapply H_le_weaken.
  { eapply H_le_triangle; [apply (project_error s' s K)|apply H_le_sub_sym, aliasing_error];
      eauto. }
  assert (Hdecreasing : Rpower (INR K + 1) (s' - s) <= Rpower (INR K) (s' - s)).
  { replace (s' - s) with (- (s - s')) by ring. rewrite !Rpower_Ropp. apply lt_0_INR in HK.
    apply Rinv_le_contravar; [apply Rpower_pos|apply Rle_Rpower_l; lra]. }
  apply (Rmult_le_compat_l _ _ _ (aliasing_constant_nonneg s)) in Hdecreasing.
  apply (Rmult_le_compat_r _ _ _ (H_le_nonneg _ _ _ Hu)) in Hdecreasing. lra.
Qed.

End Orders.

Theorem interpolant_bound_explicit s K u M :
  1 / 2 < s -> H_le s u M -> H_le s (interpolant K u) ((1 + aliasing_constant s) * M).
Proof.
  intros Hs Hu.
  replace (interpolant K u) with (project K u +' (interpolant K u -' project K u)) by by_modes.
  eapply H_le_weaken.
  - apply H_le_add; [apply H_le_project, Hu|apply (aliasing_error s s), Hu; lra].
  - pose proof (pos_INR K). replace (s - s) with 0 by ring. rewrite Rpower_O; lra.
Qed.

Theorem interpolant_bound s :
  1 / 2 < s -> exists C, 0 <= C /\ forall K u M, H_le s u M -> H_le s (interpolant K u) (C * M).
Proof.
  intros Hs. exists (1 + aliasing_constant s). pose proof (aliasing_constant_nonneg s).
  split; [lra|]. intros K u M. now apply interpolant_bound_explicit.
Qed.

Theorem interpolant_error s' s :
  0 <= s' <= s -> 1 / 2 < s ->
  exists C, 0 <= C /\ forall K u M, (1 <= K)%nat -> H_le s u M ->
    H_le s' (u -' interpolant K u) (C * Rpower (INR K) (s' - s) * M).
Proof.
  intros Horders Hs. exists (1 + aliasing_constant s). pose proof (aliasing_constant_nonneg s).
  split; [lra|]. now apply interpolant_error_explicit.
Qed.
