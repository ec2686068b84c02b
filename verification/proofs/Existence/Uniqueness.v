(** Two regular solutions with the same data agree, since both are limits of one numerical solution.

    Main results: [uniqueness_holds], and from it [continuation_converse_holds]. *)

From Qlw Require Import ODE.Limits Statements.Existence Theorems.TimeError.
Local Open Scope coefs_scope.

Lemma regular_solution_weaken a g k s s' M M' delta delta' A0 A0' T T' y :
  s' <= s -> M <= M' -> delta' <= delta -> A0 <= A0' -> T' <= T ->
  regular_solution a g k s M delta A0 T y -> regular_solution a g k s' M' delta' A0' T' y.
Proof.
  intros Hs HM Hdelta HA HT Hy t Ht. destruct (Hy t) as (Hsolves & Hbound & Hrange); [lra|].
  split; [exact Hsolves|split].
  - apply (norm_le_lower _ (4 + s)); [lra|exact (norm_le_weaken _ _ _ _ Hbound HM)].
  - intros x. specialize (Hrange x). lra.
Qed.

Lemma equal_of_close (y z : State) :
  (forall eps, 0 < eps -> norm_le 1 (difference y z) eps) -> y = z.
Proof.
  intros Hclose.
  assert (Hzero : forall u v : Coefs, (forall eps, 0 < eps -> H_le 0 (u -' v) eps) -> u = v).
  { intros u v Huv. extensionality j. apply Rminus_diag_uniq, Rabs_eq_0, Rle_antisym, Rabs_pos.
    apply le_epsilon. intros eps Heps. rewrite Rplus_0_l.
    exact (H_le_mode 0 _ _ j (Rle_refl 0) (Huv eps Heps)). }
  apply injective_projections; apply Hzero; intros eps Heps%Hclose; estimate.
Qed.

Lemma fine_steps t h : 0 < t -> 0 < h -> exists n step, 0 < step <= h /\ INR n * step = t.
Proof.
  intros Ht Hh. destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (t / h)) as [n Hn].
  specialize (Hn n (le_n n)). pose proof (Rdiv_lt_0_compat t h Ht Hh).
  exists n, (t / INR n). split; [split; [apply Rdiv_lt_0_compat; lra|]|field; lra].
  apply (Rlt_div_l _ _ _ Hh) in Hn as Hmany. apply Rle_div_l; lra.
Qed.

Theorem uniqueness_holds : uniqueness_statement.
Proof.
  intros a g k M delta A0 T y z Hsmooth Hdelta Hy Hz Hstart t Ht.
  assert (Hwider : forall w, regular_solution a g k 0 M delta A0 T w ->
    regular_solution a g k 0 M delta (Rabs A0) T w).
  { intros w. pose proof (Rle_abs A0). apply regular_solution_weaken; lra. }
  apply Hwider in Hy, Hz.
  destruct (Req_dec t 0) as [->|Hlater]; [exact Hstart|].
  pose proof (sinc_filter_admissible _ delta _ Hdelta (Rabs_pos A0) (Rle_refl _)) as Hfilter.
  edestruct (time_error_holds a g (Rabs k) M) as (C & Herror); [exact Hsmooth|exact Hdelta| |].
  { exact (Rabs_pos A0). }
  destruct (Herror T) as (tau0 & Htau0 & Hclose). set (D := C * exp (C * Rabs k * T)) in *.
  apply equal_of_close. intros eps Heps.
  destruct (small_enough (4 * Rabs D) eps Heps) as (h & Hh & Hsmall).
  destruct (fine_steps t (Rmin h tau0)) as (n & size & [Hsize Hfine] & <-);
    [lra|apply Rmin_pos; lra|].
  pose proof (Rmin_l h tau0). pose proof (Rmin_r h tau0).
  pose proof (fun w Hw => Hclose k _ w size n (Rle_refl _) Hfilter Hw ltac:(lra) (proj2 Ht))
    as Hrun.
  pose proof (Hrun y Hy) as Hnear_y. rewrite Hstart in Hnear_y.
  eapply norm_le_weaken; [eapply norm_le_triangle, (Hrun z Hz)|].
  - eapply norm_le_dominated, Hnear_y; [lra|]. intros j. cbn [difference fst snd]. apply Req_le.
    ring.
  - fold D. pose proof (Rle_abs D). pose proof (Rabs_pos D). assert (0 <= size ^ 2 <= h) by nra.
    nra.
Qed.

Theorem continuation_converse_holds : continuation_converse_statement.
Proof.
  intros a g k B delta A T z Hsmooth Hdelta Hz t M d A0 y Ht Hd Hstart Hy.
  replace (y t) with (z t).
  - destruct (Hz t Ht) as (_ & Hbound & Hrange).
    split; [apply (norm_le_lower 1 (4 + 0)); [lra|exact Hbound]|intros x; exact (proj1 (Hrange x))].
  - apply (uniqueness_holds a g k (Rmax B M) (Rmin delta d) (Rmax A A0) t z y Hsmooth).
    + apply Rmin_case; assumption.
    + revert Hz. apply regular_solution_weaken; (apply Rmax_l || apply Rmin_l || lra).
    + revert Hy. apply regular_solution_weaken; (apply Rmax_r || apply Rmin_r || lra).
    + now symmetry.
    + lra.
Qed.
