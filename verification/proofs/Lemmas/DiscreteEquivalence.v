(** The fully discrete energy controls the norm, uniformly in K: [discrete_equivalence_holds]. *)

From Qlw Require Import Sobolev.Composition Sobolev.Interpolation Statements.Positivity
  Positivity.FilteredRange.
Local Open Scope coefs_scope.

Lemma filter_moves_interpolant a c0 M :
  smooth a -> exists C, 0 <= C /\ forall K phi tau u x,
    filter_bounds c0 phi -> 0 <= tau -> H_le 2 u M ->
    Rabs (interpolate K (fun z => a (series u z)) x
          - series (interpolant K (compose a (Phi phi tau @ u))) x) <= C * tau.
Proof.
  intros Ha. destruct (interpolant_bound 1) as (CI & HCI & Hinterpolant); [lra|].
  destruct (compose2_lipschitz _ 1 (smooth2_of_smooth a Ha) ltac:(lra) M) as (Ca & HCa & Hcompose).
  exists (3 * CI * Ca * sqrt (2 * c0) * Rabs M). split.
  { repeat apply Rmult_le_pos; auto using sqrt_pos, Rabs_pos. lra. }
  intros K phi tau u x Hfilter Htau Hu. rewrite (Rabs_pos_eq M) by eauto using H_le_nonneg.
  assert (Hu1 : H_le 1 u M) by (apply (H_le_lower 1 2); [lra|exact Hu]).
  assert (Hfiltered := H_le_contraction 1 _ u M (filter_at_mode c0 tau phi Hfilter Htau) Hu1).
  assert (Hclose := filter_error_first_order c0 phi tau u M Hfilter Htau Hu).
  replace (fun z => a (series u z)) with (series (compose a u))
    by (extensionality z; eauto using series_compose, in_H_of_le).
  rewrite <- series_interpolant, <- series_sub by apply in_H_interpolant.
  rewrite <- interpolant_sub by (apply in_H_compose; eauto using in_H_of_le; lra).
  eapply Rle_trans.
  - apply series_bound, Hinterpolant.
    exact (Hcompose _ _ _ _ _ Hu1 Hu1 Hfiltered Hfiltered Hclose Hclose).
  - lra.
Qed.

Theorem discrete_equivalence_holds : discrete_equivalence.
Proof.
  intros a kappa_max M c0 delta A0 Ha Hdelta HA0.
  destruct (filter_moves_interpolant a c0 M Ha) as (C & HC & Hmoves).
  destruct (small_enough (kappa_max * C) (3 * delta / 8)) as (tau0 & [Htau0 _] & Hsmall); [lra|].
  exists tau0. split; [exact Htau0|].
  intros K kappa phi tau e u Hkappa Hphi [Htau Hstep] Hu Hrange He.
  assert (Hfilter := admissible_filter_bounds _ _ _ _ Hphi).
  assert (Hkeeps : forall x, delta / 8 - 1
    <= kappa * series (coefficient (Modes K) a (Phi phi tau @ u)) x <= A0 + 7 * delta / 8).
  { intros x. specialize (Hrange x). specialize (Hmoves K phi tau u x Hfilter (Rlt_le _ _ Htau) Hu).
    apply (fun H => Rle_trans _ _ _ H (Rmult_le_compat_l C _ _ HC Hstep)) in Hmoves.
    apply (Rmult_le_compat _ _ _ _ (Rabs_pos _) (Rabs_pos _) Hkappa) in Hmoves.
    rewrite <- Rabs_mult, Rabs_le_between in Hmoves. unfold coefficient, sample. lra. }
  split.
  - intros Hdegree. apply (energy_lower_bound (Modes K) a kappa c0 delta A0); try easy.
    apply in_H_interpolant.
  - replace (2 + A0 + delta) with (1 + (1 + A0 + delta)) by ring.
    apply (energy_upper_explicit (Modes K) a kappa c0); try easy; [apply in_H_interpolant|].
    intros x. specialize (Hkeeps x). lra.
Qed.
