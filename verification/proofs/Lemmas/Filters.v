(** The claims about filters as printed: [classical_filters_holds], [sinc_filter_holds] and
    [filter_inequality_holds]. *)

From Qlw Require Import Statements.Positivity Positivity.FilterInequality.

Lemma sinc_continuous x : continuous sinc x.
Proof.
  destruct (Req_dec x 0) as [->|Hx].
  - apply filterlim_locally. intros eps.
    exists (mkposreal _ (Rmin_pos 1 eps Rlt_0_1 (cond_pos eps))). intros y Hy.
    change (Rabs (y - 0) < Rmin 1 eps) in Hy. change (Rabs (sinc y - sinc 0) < eps).
    rewrite sinc_0, Rabs_minus_sym. apply Rle_lt_trans with (1 := sinc_near_one y).
    rewrite Rminus_0_r in Hy. rewrite <- pow2_abs.
    pose proof (Rmin_l 1 eps). pose proof (Rmin_r 1 eps). pose proof (Rabs_pos y). nra.
  - apply continuous_ext_loc with (fun y => sin y / y).
    + apply (filter_imp (fun y => y <> 0)); [|now apply open_neq].
      intros y Hy. unfold sinc. now destruct Req_EM_T.
    + apply (ex_derive_continuous (fun y => sin y / y)). now auto_derive.
Qed.

Lemma sinc_filter_pair c c0 :
  (c ^ 2 + 1) / 6 <= c0 ->
  filter_pair c0 (fun xi => sinc (c * xi)) (fun xi => sinc xi * sinc (c * xi)).
Proof.
  intros Hc0. assert (Hcontinuous : forall xi, continuous (fun xi => sinc (c * xi)) xi).
  { intros xi. apply (continuous_comp (fun xi => c * xi)), sinc_continuous.
    apply (ex_derive_continuous (fun xi => c * xi)). now auto_derive. }
  split; [|split].
  - eapply filter_bounds_weaken, sinc_filter_bounds. lra.
  - eapply filter_bounds_weaken, filter_bounds_times_sinc, sinc_filter_bounds. lra.
  - intros xi. repeat split; [apply Hcontinuous|].
    apply (continuous_mult sinc); [apply sinc_continuous|apply Hcontinuous].
Qed.

Lemma filter_pair_ext c0 phi psi phi' psi' :
  filter_pair c0 phi psi -> (forall xi, phi xi = phi' xi) -> (forall xi, psi xi = psi' xi) ->
  filter_pair c0 phi' psi'.
Proof. now intros Hpair <-%functional_extensionality <-%functional_extensionality. Qed.

Lemma bounded_filter_damps A0 B x value :
  0 <= A0 -> Rabs value <= B -> A0 * sin x ^ 2 * value ^ 2 <= A0 * B ^ 2.
Proof.
  intros HA0 Hvalue%(pow_maj_Rabs _ _ 2). pose proof (sin_square_le_one x) as Hsin.
  rewrite <- (Rmult_1_r A0) at 2.
  apply Rmult_le_compat; [apply Rmult_le_pos|apply pow2_ge_0|apply Rmult_le_compat_l|]; lra.
Qed.

Theorem classical_filters_holds : classical_filters_statement.
Proof.
  split; [|split].
  - intros c0 Hc0. eapply filter_pair_ext; [apply (sinc_filter_pair 0); lra|..];
      intros xi; cbv beta; rewrite Rmult_0_l, sinc_0; ring.
  - intros c0 Hc0. eapply filter_pair_ext; [apply (sinc_filter_pair 1); lra|..];
      intros xi; cbv beta; rewrite Rmult_1_l; ring.
  - intros delta A0 B phi Hphi HA0 Hsmall xi Hxi.
    apply Rle_trans with (2 := Hsmall). auto using bounded_filter_damps.
Qed.

Theorem sinc_filter_holds : sinc_filter_statement.
Proof.
  intros c c0 delta A0 Hdelta HA0 Hrule Hc0 phi. split; [now apply sinc_filter_pair|].
  apply (admissible_weaken (c ^ 2 / 6)); [lra|]. apply sinc_filter_admissible; lra.
Qed.

Theorem filter_inequality_holds : filter_inequality_statement.
Proof.
  intros c0 delta A0 phi Hdelta HA0 Hphi A xi Hupper Hlower Hxi.
  pose proof (filter_inequality_margin c0 delta A0 (delta / 2) phi Hphi) as Hmargin.
  specialize (fun Hsmall => Hmargin Hsmall A xi). lra.
Qed.
