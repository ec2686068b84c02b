(** The product estimates as printed: [product_estimates_holds]. *)

From Qlw Require Import Sobolev.Products Statements.Products.

Lemma convolution_constant_le s sigma :
  s <= sigma -> 1 / 2 < sigma ->
  convolution_constant s sigma <= Rpower 2 sigma * sqrt (6 + 4 / (2 * sigma - 1)).
Proof.
  intros Hs Hsigma. pose proof (zeta_bound_pos sigma Hsigma) as Hzeta.
  replace (6 + 4 / (2 * sigma - 1)) with (2 * zeta_bound sigma) by (unfold zeta_bound; lra).
  rewrite <- (sqrt_square (Rpower 2 sigma)), <- sqrt_mult_alt, <- Rpower_plus
    by (apply Rle_0_sqr || apply Rlt_le, Rpower_pos).
  apply sqrt_le_1_alt, Rmult_le_compat_r; [|apply Rle_Rpower]; lra.
Qed.

Theorem product_estimates_holds : product_estimates_statement.
Proof.
  intros s Hs C u v Hv.
  assert (Hbound : forall r, 0 <= r <= s -> in_H r u ->
    H_le r (times u v) (C * H_norm r u * H_norm s v)).
  { intros r Hr Hu. rewrite times_comm by (eapply in_H_lower; [|eassumption]; lra).
    eapply H_le_weaken; [apply (times_bound_explicit r s); auto using H_le_norm|].
    pose proof (convolution_constant_le r s (proj2 Hr) Hs) as Hconstant.
    apply (Rmult_le_compat_r (H_norm r u * H_norm s v)) in Hconstant; [unfold C; lra|].
    apply Rmult_le_pos; apply H_norm_nonneg. }
  split; apply Hbound; lra.
Qed.
