(** Orders above ½.

    Main results: [sum_inverse_weight], the convergence of Σ ⟨j⟩^(−2s) with an explicit bound;
    [sum_abs_le_order], by which H^s lies in L^∞. *)

From Qlw Require Export Sequences.Inner Sequences.Shifts.

Lemma inverse_weight_le s n :
  0 <= s -> / weight s (Z.of_nat (S n)) <= Rpower (INR (S n)) (- (2 * s)).
Proof.
  intros Hs. rewrite Rpower_Ropp. apply Rinv_le_contravar; [apply Rpower_pos|].
  apply weight_ge_power; [exact Hs|]. split; [apply lt_0_INR; lia|].
  rewrite INR_IZR_INZ. eapply Rle_trans; [apply Rle_abs|apply omega_ge_abs].
Qed.

(** The comparison of a term with an integral. *)
Lemma power_telescopes r x :
  0 < r -> 0 < x -> Rpower (x + 1) (- (r + 1)) <= (Rpower x (- r) - Rpower (x + 1) (- r)) / r.
Proof.
  intros Hr Hx. apply Rle_div_r; [exact Hr|].
  assert (Hlog : / (x + 1) <= ln (x + 1) - ln x).
  { pose proof (exp_ineq1_le (ln x + - ln (x + 1))) as Hexp.
    rewrite exp_plus, exp_Ropp, !exp_ln in Hexp by lra.
    replace (x * / (x + 1)) with (1 - / (x + 1)) in Hexp by (field; lra). lra. }
  replace (Rpower x (- r)) with (Rpower (x + 1) (- r) * exp (r * (ln (x + 1) - ln x)))
    by (unfold Rpower; rewrite <- exp_plus; f_equal; ring).
  rewrite Ropp_plus_distr, Rpower_plus, (Rpower_Ropp _ 1), Rpower_1 by lra.
  pose proof (exp_ineq1_le (r * (ln (x + 1) - ln x))) as Hexp.
  apply (Rmult_le_compat_l r) in Hlog; [|lra].
  apply (Rplus_le_compat_l 1), (fun H => Rle_trans _ _ _ H Hexp) in Hlog.
  apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (Rpower_pos (x + 1) (- r)))) in Hlog. lra.
Qed.

Definition zeta_bound (s : R) : R := 3 + 2 / (2 * s - 1).

Lemma zeta_bound_pos s : 1 / 2 < s -> 0 < zeta_bound s.
Proof.
  intros Hs. unfold zeta_bound. assert (0 < 2 / (2 * s - 1)) by (apply Rdiv_lt_0_compat; lra). lra.
Qed.

Theorem sum_inverse_weight s K : 1 / 2 < s -> sum_modes K (fun j => / weight s j) <= zeta_bound s.
Proof.
  intros Hs. unfold zeta_bound. set (r := 2 * s - 1). assert (Hr : 0 < r) by (unfold r; lra).
  apply Rle_trans with (sum_modes (S K) (fun j => / weight s j)).
  { apply sum_modes_monotone; auto using inverse_weight_nonneg. }
  apply Rle_trans with (3 + 2 / r - 2 * (Rpower (INR (S K)) (- r) / r)).
  2: pose proof (Rdiv_lt_0_compat _ r (Rpower_pos (INR (S K)) (- r)) Hr); lra.
  induction K as [|K IH]; rewrite sum_modes_S, weight_opp.
  - pose proof (inverse_weight_le s 0) as Hterm. change (INR 1) with 1 in *.
    rewrite Rpower_base_1 in *. rewrite sum_modes_0, weight_at_0, Rinv_1. lra.
  - pose proof (inverse_weight_le s (S K)) as Hterm.
    pose proof (power_telescopes r (INR (S K)) Hr (lt_0_INR _ (Nat.lt_0_succ K))) as Hstep.
    rewrite <- S_INR in Hstep. replace (r + 1) with (2 * s) in Hstep by (unfold r; ring). lra.
Qed.

Theorem sum_abs_le_order s u M K :
  1 / 2 < s -> H_le s u M -> sum_modes K (fun j => Rabs (u j)) <= sqrt (zeta_bound s) * M.
Proof.
  intros Hs Hu. eapply Rle_trans; [apply Rle_abs|].
  apply abs_le_of_square; [eauto using Rmult_le_pos, sqrt_pos, H_le_nonneg|].
  eapply Rle_trans; [apply (sum_square_le K (weight s)), weight_pos|].
  rewrite Rpow_mult_distr, pow2_sqrt by now apply Rlt_le, zeta_bound_pos.
  apply Rmult_le_compat; auto using sum_modes_nonneg, inverse_weight_nonneg,
    weighted_square_nonneg, sum_inverse_weight.
  now apply (H_le_sum s (fun j => Rabs (u j))), H_le_abs.
Qed.

Lemma in_H_summable s u : 1 / 2 < s -> in_H s u -> summable u.
Proof. intros Hs [M Hu]. eexists. intros K. now apply (sum_abs_le_order s u M). Qed.
