(** The error bounds hold from the data alone: [error_from_data_holds]. With a bound A for κ a(u₀)
    they are [local_existence_below_holds] and [error_from_data_below_holds]. *)

From Qlw Require Import Statements.Existence Theorems.TimeError Theorems.SharpError.
From Qlw Require Import Existence.Runs Existence.Lifespan Existence.Uniqueness.

Lemma uniform_constant C k k_max T :
  Rabs k <= k_max -> 0 <= T -> C * exp (C * Rabs k * T) <= Rabs C * exp (Rabs C * k_max * T).
Proof.
  intros Hk HT. pose proof (Rle_abs C). pose proof (Rabs_pos C). pose proof (Rabs_pos k).
  eapply Rle_trans; [apply Rmult_le_compat_r, Rle_abs; apply Rlt_le, exp_pos|].
  apply Rmult_le_compat_l, exp_monotone, Rmult_le_compat_r; nra.
Qed.

Lemma both_errors a g k_max M c0 delta A0 s T :
  nonlinearities a g -> 0 < delta < 1 -> 0 <= A0 -> 0 <= s -> 0 < T ->
  exists C tau0 K0, 0 < tau0 /\ forall k y,
    Rabs k <= k_max -> regular_solution a g k s M delta A0 T y ->
    forall filter size n,
      admissible c0 delta A0 filter -> 0 < size <= tau0 -> INR n * size <= T ->
      let error force start :=
        difference (Nat.iter n (step force k filter size) start) (y (INR n * size)) in
      norm_le 1 (error (f a g) (y 0)) (C * size ^ 2) /\
      forall K, (K0 <= K)%nat ->
        norm_le 1 (error (f_discrete K a g) (project K (fst (y 0)), project K (snd (y 0))))
          (C * (size ^ 2 + Rpower (INR K) (- 3 - s))).
Proof.
  intros Hsmooth Hdelta HA0 Hs HT.
  destruct (time_error_holds a g k_max M c0 _ A0 Hsmooth Hdelta HA0) as (C1 & Htime).
  destruct (sharp_error_holds a g k_max M c0 _ A0 s Hsmooth Hdelta HA0 Hs) as (C2 & Hfull).
  destruct (Htime T) as (tau1 & Htau1 & Hsemidiscrete).
  destruct (Hfull (k_max * T)) as (tau2 & K0 & Htau2 & _ & Hdiscrete).
  exists (Rmax (Rabs C1 * exp (Rabs C1 * k_max * T)) (Rabs C2 * exp (Rabs C2 * k_max * T))).
  exists (Rmin tau1 tau2), K0. split; [now apply Rmin_pos|]. intros k y Hk Hy.
  intros filter size n Hfilter Hsize Hn. cbv zeta.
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

Theorem error_from_data_holds : error_from_data_statement.
Proof.
  intros a g k_max M0 delta s Hsmooth Hdelta Hs.
  destruct (local_existence_holds a g k_max M0 delta s Hsmooth Hdelta Hs)
    as (T & M & A0 & HT & HA0 & Hexists).
  exists T, M, A0. split; [exact HT|split; [exact HA0|]]. intros c0.
  destruct (both_errors a g k_max M c0 (delta / 2) A0 s T Hsmooth)
    as (C & tau0 & K0 & Htau0 & Herrors); [lra..|].
  exists C, tau0, K0. split; [exact Htau0|]. intros k y0 Hk Hdata Hlower.
  destruct (Hexists k y0 Hk Hdata Hlower) as (y & <- & Hy). exists y.
  exact (conj eq_refl (conj Hy (Herrors k y Hk Hy))).
Qed.

(** u moves at a bounded speed in H¹, so κ a(u) needs some time to rise by δ/2. *)
Theorem local_existence_below_holds : local_existence_below_statement.
Proof.
  intros a g k_max M0 delta s Hsmooth Hdelta Hs.
  destruct (local_existence_holds a g k_max M0 delta s Hsmooth Hdelta Hs)
    as (T & M & A0 & HT & HA0 & Hexists).
  destruct (scaled_coefficient_bounds Hsmooth (Rabs_pos k_max) M) as (L & HL & Hlipschitz).
  destruct (small_enough (3 * L * M) (delta / 2)) as (h & [Hh _] & Hshort); [lra|].
  pose proof (Rmin_l T h). pose proof (Rmin_r T h).
  exists (Rmin T h), M. split; [now apply Rmin_pos|]. intros k A y0 Hk Hdata Hrange.
  destruct (Hexists k y0 Hk Hdata (fun x => proj1 (Hrange x))) as (y & <- & Hy).
  exists y. split; [reflexivity|]. intros t Ht.
  destruct (Hy t) as (Hmoves & Hnow & Hlower), (Hy 0) as (_ & Hstart & _); try lra.
  split; [exact Hmoves|split; [exact Hnow|]]. intros x. split; [apply Hlower|].
  assert (Hspeed : H_le 1 (difference_of (fst (y t)) (fst (y 0))) (M * (t - 0))).
  { apply (H_le_mean_value 1 (fun r => fst (y r)) (fun r => snd (y r))); [lra|..];
      intros r Hr; destruct (Hy r) as (Hderive & Hbound & _); (lra || apply Hderive || estimate). }
  destruct (Hlipschitz k (fst (y 0))) as [Hbefore Hnear];
    [eapply Rle_trans; [exact Hk|apply Rle_abs]|estimate|].
  apply Hnear in Hspeed; [|estimate]. apply (series_bound _ _ x), Rabs_le_between in Hspeed.
  rewrite series_sub, !(series_coefficient Hsmooth) in Hspeed
    by (member || (apply in_H_scale, (coefficient_in_H Hsmooth Exact); member)).
  specialize (Hrange x). assert (0 <= L * M * (h - t)) by nonneg. lra.
Qed.

Theorem error_from_data_below_holds : error_from_data_below_statement.
Proof.
  intros a g k_max M0 delta s Hsmooth Hdelta Hs.
  destruct (local_existence_below_holds a g k_max M0 delta s Hsmooth Hdelta Hs)
    as (T & M & HT & Hexists).
  exists T, M. split; [exact HT|]. intros c0 A HA.
  destruct (both_errors a g k_max M c0 (delta / 2) (A + delta / 2) s T Hsmooth)
    as (C & tau0 & K0 & Htau0 & Herrors); [lra..|].
  exists C, tau0, K0. split; [exact Htau0|]. intros k y0 Hk Hdata Hrange.
  destruct (Hexists k A y0 Hk Hdata Hrange) as (y & <- & Hy). exists y.
  exact (conj eq_refl (conj Hy (Herrors k y Hk Hy))).
Qed.
