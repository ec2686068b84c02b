(** The regularity of the initial values: [in_H_decaying] and [initial_regularity_holds]. *)

From Qlw Require Import Sobolev.Embedding Statements.InitialData.

(** The square of the coefficient is comparable to ⟨j⟩^(−p). *)
Lemma decaying_between p j : 0 <= p -> / 2 <= weight (p / 2) j * decaying p j ^ 2 <= Rpower 2 p.
Proof.
  intros Hp. assert (Htwo : 1 <= Rpower 2 p) by (rewrite <- (Rpower_O 2); [apply Rle_Rpower|]; lra).
  unfold decaying. destruct Z.eq_dec as [->|Hj]; [rewrite weight_at_0; lra|].
  assert (Hone : 1 <= Rabs (IZR j)) by (rewrite <- abs_IZR; apply IZR_le; lia).
  pose proof (omega_ge_abs j) as Hbelow. pose proof (omega_le_succ j) as Habove.
  rewrite abs_IZR in Habove. set (x := Rabs (IZR j)) in *.
  assert (Hpower : 1 <= Rpower x p) by (rewrite <- (Rpower_O x); [apply Rle_Rpower|]; lra).
  assert (Hlower := weight_ge_power (p / 2) x j ltac:(lra) ltac:(lra)).
  assert (Hupper := weight_le_power (p / 2) (2 * x) j ltac:(lra) ltac:(lra)).
  replace (2 * (p / 2)) with p in * by field. rewrite <- Rpower_mult_distr in Hupper by lra.
  unfold Rdiv at 2 4. rewrite Rmult_1_l, pow_inv, pow2_sqrt by lra.
  split; [apply Rle_div_r|apply Rle_div_l]; lra.
Qed.

Lemma sum_inverse_omega K : ln (INR K + 2) <= sum_modes K (fun j => / omega j).
Proof.
  assert (Hlog : forall x, 0 < x -> ln (x + 1) <= ln x + / x).
  { intros x Hx. rewrite <- (ln_exp (ln x + / x)), exp_plus, exp_ln by exact Hx.
    apply ln_le; [lra|]. replace (x + 1) with (x * (1 + / x)) by (field; lra).
    apply Rmult_le_compat_l, exp_ineq1_le. lra. }
  induction K as [|K IH].
  - specialize (Hlog 1 Rlt_0_1). rewrite ln_1 in Hlog. rewrite sum_modes_0, omega_0.
    replace (INR 0 + 2) with (1 + 1) by (simpl; ring). lra.
  - pose proof (pos_INR K). specialize (Hlog (INR K + 2)).
    assert (Hterm : / (INR K + 2) <= / omega (Z.of_nat (S K))).
    { apply Rinv_le_contravar; [apply omega_pos|]. eapply Rle_trans; [apply omega_le_succ|].
      rewrite Z.abs_eq, <- INR_IZR_INZ, S_INR by lia. lra. }
    pose proof (Rinv_0_lt_compat _ (omega_pos (- Z.of_nat (S K)))).
    rewrite sum_modes_S. replace (INR (S K) + 2) with (INR K + 2 + 1) by (rewrite S_INR; ring). lra.
Qed.

Lemma inverse_omega_diverges M : exists K, M < sum_modes K (fun j => / omega j).
Proof.
  destruct (nfloor_ex (exp M) (Rlt_le _ _ (exp_pos M))) as [K HK]. exists K.
  eapply Rlt_le_trans; [|apply sum_inverse_omega].
  rewrite <- (ln_exp M). apply ln_increasing; [apply exp_pos|lra].
Qed.

Theorem in_H_decaying p s : 0 <= p -> in_H s (decaying p) <-> s < (p - 1) / 2.
Proof.
  intros Hp. split.
  - intros [M HM]. apply Rnot_le_lt. intros Hs. apply (H_le_lower _ _ _ _ Hs) in HM.
    destruct (inverse_omega_diverges (2 * M ^ 2)) as [K HK]. apply (Rlt_not_le _ _ HK).
    eapply Rle_trans; [|apply Rmult_le_compat_l, (H_le_sum _ _ _ K HM); lra].
    rewrite <- sum_modes_scal. apply sum_modes_le. intros j.
    destruct (decaying_between p j Hp) as [Hlower _].
    replace (p / 2) with ((p - 1) / 2 + / 2) in Hlower by field. rewrite weight_plus in Hlower.
    unfold weight at 2 in Hlower. rewrite Rinv_r, Rpower_1 in Hlower by (apply omega_pos || lra).
    rewrite <- (Rmult_1_l (/ omega j)). apply Rle_div_l; [apply omega_pos|lra].
  - intros Hs. exists (sqrt (Rpower 2 p * zeta_bound (p / 2 - s))). intros K. apply sqrt_le_1_alt.
    eapply Rle_trans; [|apply Rmult_le_compat_l, (sum_inverse_weight _ K); [|lra]].
    2: apply Rlt_le, Rpower_pos.
    rewrite <- sum_modes_scal. apply sum_modes_le. intros j.
    apply (Rle_div_r _ _ _ (weight_pos (p / 2 - s) j)).
    destruct (decaying_between p j Hp) as [_ Hupper].
    replace (p / 2) with (s + (p / 2 - s)) in Hupper by ring. rewrite weight_plus in Hupper. lra.
Qed.

Theorem initial_regularity_holds : initial_regularity_statement.
Proof. intros sigma. rewrite !in_H_decaying by lra. lra. Qed.
