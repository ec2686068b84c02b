(** The error bounds hold from the data alone: [error_from_data_holds]. *)

From Qlw Require Import Statements.Existence Theorems.TimeError Theorems.SharpError.
From Qlw Require Import Existence.Lifespan Existence.Uniqueness.

Lemma uniform_constant C k k_max T :
  Rabs k <= k_max -> 0 <= T -> C * exp (C * Rabs k * T) <= Rabs C * exp (Rabs C * k_max * T).
Proof.
  intros Hk HT. pose proof (Rle_abs C). pose proof (Rabs_pos C). pose proof (Rabs_pos k).
  eapply Rle_trans; [apply Rmult_le_compat_r, Rle_abs; apply Rlt_le, exp_pos|].
  apply Rmult_le_compat_l, exp_monotone, Rmult_le_compat_r; nra.
Qed.

Theorem error_from_data_holds : error_from_data_statement.
Proof.
  intros a g k_max M0 delta s Hsmooth Hdelta Hs. assert (Hhalf : 0 < delta / 2 < 1) by lra.
  destruct (local_existence_holds a g k_max M0 delta s Hsmooth Hdelta Hs)
    as (T & M & A0 & HT & HA0 & Hexists).
  exists T, M, A0. split; [exact HT|split; [exact HA0|]]. intros c0.
  destruct (time_error_holds a g k_max M c0 _ A0 Hsmooth Hhalf HA0) as (C1 & Htime).
  destruct (sharp_error_holds a g k_max M c0 _ A0 s Hsmooth Hhalf HA0 Hs) as (C2 & Hfull).
  destruct (Htime T) as (tau1 & Htau1 & Hsemidiscrete).
  destruct (Hfull (k_max * T)) as (tau2 & K0 & Htau2 & _ & Hdiscrete).
  exists (Rmax (Rabs C1 * exp (Rabs C1 * k_max * T)) (Rabs C2 * exp (Rabs C2 * k_max * T))).
  exists (Rmin tau1 tau2), K0. split; [now apply Rmin_pos|]. intros k y0 Hk Hdata Hlower.
  destruct (Hexists k y0 Hk Hdata Hlower) as (y & <- & Hy). exists y.
  split; [reflexivity|split; [exact Hy|]]. intros filter size n Hfilter Hsize Hn. cbv zeta.
  pose proof (Rmin_l tau1 tau2). pose proof (Rmin_r tau1 tau2). split.
  - eapply norm_le_weaken; [apply (Hsemidiscrete k filter y size n Hk Hfilter); [|lra|exact Hn]|].
    + revert Hy. apply regular_solution_weaken; lra.
    + apply Rmult_le_compat_r; [nonneg|].
      eapply Rle_trans, Rmax_l. apply uniform_constant; lra.
  - intros K HK. assert (Hspan : Rabs k * T <= k_max * T) by nra.
    apply (norm_le_weaken _ _ _ _
      (Hdiscrete k T filter y size K n Hk Hspan Hfilter Hy ltac:(lra) HK Hn)).
    pose proof (Rpower_pos (INR K) (- 3 - s)). apply Rmult_le_compat_r; [nonneg|].
    eapply Rle_trans, Rmax_r. apply uniform_constant; lra.
Qed.
