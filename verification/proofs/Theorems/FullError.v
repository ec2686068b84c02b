(** Theorem 3.4, [full_error_holds]: it is the sharp theorem with one order given away. *)

From Qlw Require Export Theorems.SharpError.

Lemma lower_rate y C t K q q' :
  (1 <= K)%nat -> q <= q' ->
  norm_le 1 y (C * (t ^ 2 + Rpower (INR K) q)) -> norm_le 1 y (C * (t ^ 2 + Rpower (INR K) q')).
Proof.
  intros HK Hq Hy. apply (norm_le_weaken _ _ _ _ Hy). apply norm_le_nonneg in Hy.
  apply Rmult_le_compat_l.
  - pose proof (pow2_ge_0 t). pose proof (Rpower_pos (INR K) q).
    apply (Rmult_le_reg_r (t ^ 2 + Rpower (INR K) q)); lra.
  - apply Rplus_le_compat_l, Rle_Rpower; [exact (le_INR 1 K HK)|exact Hq].
Qed.

Theorem full_error_holds : full_error_statement.
Proof.
  intros a g kappa_max M c0 delta A0 s Hsmooth Hdelta HA0 Hs.
  destruct (sharp_error_holds a g kappa_max M c0 delta A0 s Hsmooth Hdelta HA0 Hs) as [C Hsharp].
  exists C. intros T. destruct (Hsharp (kappa_max * T)) as (tau0 & K0 & Htau0 & HK0 & Herror).
  exists tau0, K0. split; [exact Htau0|]. split; [exact HK0|].
  intros k filter y t K n Hkappa Hfilter Hy Htau HK HT.
  assert (HT0 : 0 <= T) by (pose proof (pos_INR n); nra).
  apply (lower_rate _ _ _ _ (- 3 - s)); [lia|lra|]. apply Herror; auto using time_scale.
Qed.
