(** Section 4.6: what the paper's induction carries along follows from [convergence]. *)

From Qlw Require Export Theorems.TimeError.

Section Near.
Variables (p : Setting) (M delta : R).
Hypotheses (HM : 0 < M) (Hdelta : 0 < delta).

Lemma hypotheses_near :
  exists eta, 0 < eta /\ forall (m : Method p) y z,
    norm_le 1 y M -> norm_le 1 (difference z y) eta ->
    norm_le 1 z (2 * M) /\ forall x,
      Rabs (kappa m * a_of p (series (fst z) x) - kappa m * a_of p (series (fst y) x)) <= delta / 2.
Proof.
  pose proof (kappa_size_nonneg p) as Hkappa.
  destruct (coefficient_lipschitz (smoothness p) 1 (2 * M)) as (L & HL & Hlipschitz); [lra|].
  destruct (small_enough (kappa_size p * 3 * L * (M / 2)) (delta / 2)) as (eta & Heta & Hsmall);
    [lra|].
  exists (eta * (M / 2)). split; [nra|]. intros m y z Hy Hd.
  assert (Hz : norm_le 1 z (2 * M))
    by (apply (norm_le_weaken _ _ _ _ (norm_le_near 1 z y _ _ Hy Hd)); clear - Heta HM; nra).
  split; [exact Hz|]. intros x. apply (norm_le_weaken _ _ _ (2 * M)) in Hy; [|lra].
  destruct (nonlinearities_smooth _ _ (smoothness p)) as [Ha _].
  rewrite <- (series_compose _ (fst z) x Ha), <- (series_compose _ (fst y) x Ha) by member.
  apply Rle_trans with (kappa_size p * (3 * (L * (eta * (M / 2))))); [|lra].
  apply Rabs_le, values_close;
    [apply kappa_le|apply (coefficient_in_H (smoothness p) Exact); member..|].
  apply (Hlipschitz Exact); estimate.
Qed.

End Near.

Theorem error_accumulation_holds : error_accumulation_statement.
Proof.
  intros a g kappa_max M c0 delta A0 Hsmooth HM Hdelta HA0. set (p := setting Hsmooth kappa_max c0).
  destruct (convergence p 0 M delta A0 itself) as (C & HC & Hconvergence); [nonneg..|].
  destruct (hypotheses_near p M delta) as (eta & Heta & Hnear); [lra..|].
  destruct (energy_upper_bound p (2 * M)) as (Q & HQ & Hupper).
  set (D := 2 * C + (Q + 1) * C ^ 2). exists D. intros T.
  destruct (Hconvergence (kappa_max * T)) as (eps & Heps & Herror).
  destruct (small_enough (C * exp (C * kappa_size p * T)) eta) as (eps' & Heps' & Hsmall);
    [exact Heta|].
  exists (Rmin 1 (Rmin eps eps')). split; [repeat apply Rmin_pos; lra|].
  intros k filter y t n Hkappa Hfilter Hy Htau HT z e bound.
  set (m := semidiscrete Hsmooth Hkappa (admissible_filter_bounds _ _ _ _ Hfilter) (proj1 Htau)).
  assert (Htime := earlier_time p m n n T (le_n n) HT). change (tau m) with t in Htime.
  assert (Hrate : @rate p _ itself m = t ^ 2) by apply Rplus_0_r.
  apply square_below in Htau as Hsquare. pose proof (Rmin_l eps eps'). pose proof (Rmin_r eps eps').
  specialize (Herror m T y n Hfilter Hy (time_scale k _ T Hkappa ltac:(lra)) ltac:(lra) HT).
  unfold error, numerical in Herror.
  rewrite Hrate, exact_semidiscrete, (semidiscrete_resolved p) in Herror by reflexivity.
  set (G := exp (C * Rabs k * (INR n * t))). assert (HG : 0 < G) by apply exp_pos.
  change (norm_le 1 e (C * t ^ 2 * G)) in Herror.
  destruct (Hy _ Htime) as (_ & Hbound & Hrange).
  destruct (Hnear m (y (INR n * t)) z) as [Hz Hvalues].
  { apply (norm_le_lower 1 (4 + 0)), Hbound. lra. }
  { apply (norm_le_weaken _ _ _ _ Herror). eapply Rle_trans; [|exact Hsmall].
    replace (C * t ^ 2 * G) with (C * G * t ^ 2) by ring.
    apply Rmult_le_compat; [nonneg..| |lra]. apply Rmult_le_compat_l; [exact HC|].
    apply exp_monotone, Rmult_le_compat; [nonneg|lra| |lra].
    apply Rmult_le_compat_l; [exact HC|apply (kappa_le m)]. }
  assert (Hgrowth : (Q + 1) * (C * t ^ 2 * G) ^ 2 <= bound).
  { replace (_ * _) with ((Q + 1) * C ^ 2 * t ^ 4 * (G * G)) by ring.
    apply Rmult_le_compat; [nonneg..|apply Rmult_le_compat_r; [nonneg|unfold D; lra]|].
    unfold G. rewrite <- exp_plus. apply exp_monotone.
    assert (0 <= (Q + 1) * C ^ 2 * Rabs k * (INR n * t)) by nonneg. unfold D. lra. }
  assert (0 <= (C * t ^ 2 * G) ^ 2 /\ 0 <= Q * (C * t ^ 2 * G) ^ 2) by (split; nonneg).
  split; [exact Hz|split; [|split]].
  - intros x. specialize (Hrange x). specialize (Hvalues x). apply Rabs_le_between in Hvalues.
    change (kappa m) with k in Hvalues. change (a_of p) with a in Hvalues. lra.
  - eapply Rle_trans; [apply (Hupper m); [estimate|exact Herror]|lra].
  - eapply Rle_trans; [apply pow_incr; split; [apply HH_norm_nonneg|apply HH_norm_le, Herror]|lra].
Qed.
