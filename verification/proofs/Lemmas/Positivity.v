(** Section 4.4 as printed: [operator_form_holds], [garding_positivity_holds] and
    [energy_equivalence_holds]. *)

From Qlw Require Import Sobolev.CompositionBound Statements.Positivity Positivity.FilteredRange.
Local Open Scope coefs_scope.

Section Operator.

Variables (a phi : R -> R) (kappa tau : R) (u : Coefs).
Hypothesis Ha : smooth a.
Hypothesis Hbounded : bounded_filter phi.
Hypothesis Htau : 0 < tau.
Hypothesis Hu : in_H 2 u.

Let b := compose a (Phi phi tau @ u).
Let B := sandwich kappa tau phi b.

Lemma in_H1_filtered : in_H 1 (Phi phi tau @ u).
Proof. apply in_H_filtered, (in_H_lower 1 2); auto; lra. Qed.

Lemma in_H1_filtered_coefficient : in_H 1 b.
Proof. apply in_H_compose, in_H1_filtered; [exact Ha|lra]. Qed.

Lemma L_as_form v :
  in_H 0 v -> inner 0 (L a kappa phi tau (Phi phi tau @ u) v) v = L_form tau v (B v).
Proof.
  intros Hv. pose proof in_H1_filtered_coefficient as Hb.
  assert (Hb0 : in_H 0 b) by (apply (in_H_lower 0 1); [lra|exact Hb]).
  assert (Hfiltered := in_H_filtered tau phi Hbounded (Rlt_le _ _ Htau) 0).
  destruct (sandwich_symmetric kappa tau phi Hbounded (Rlt_le _ _ Htau) b Hb)
    as [HL2 _ Hsymmetric]. fold B in HL2, Hsymmetric.
  set (sine w := of_Omega sin tau @ w).
  assert (Hsine : forall w, in_H 0 w -> in_H 0 (sine w)) by apply in_H_sin_Omega.
  replace (L _ _ _ _ _ v) with (B (of_Omega cos tau @ v) -' / 4 *' B (sine (sine (B v)))).
  - rewrite inner_comm, inner_sub_r, inner_scale_r, !(Hsymmetric v)
      by auto 6 using in_H_scale, in_H_cos_Omega.
    unfold L_form, sine. now rewrite (inner_multiplied 0 _ (_ @ B v)).
  - unfold L, B, sandwich. fold b. set (A := times b (Phi phi tau @ v)).
    replace (Phi phi tau @ of_Omega cos tau @ v) with (of_Omega cos tau @ Phi phi tau @ v)
      by by_modes.
    replace (of_Omega (fun xi => sin xi ^ 2) tau @ Phi phi tau @ Phi phi tau @ A)
      with (Phi phi tau @ sine (sine (Phi phi tau @ A))) by (unfold sine, of_Omega; by_modes).
    replace (Phi phi tau @ sine (sine (kappa *' Phi phi tau @ A)))
      with (kappa *' Phi phi tau @ sine (sine (Phi phi tau @ A))) by (unfold sine; by_modes).
    rewrite times_scale_r by (unfold A; auto 8 using in_L2_times).
    extensionality j. in_mode. field.
Qed.

Lemma U_as_sandwich e :
  in_H 2 e ->
  kappa * U a kappa phi tau (Phi phi tau @ e) (Phi phi tau @ u) = L_form tau (dxx e) (B (dxx e)).
Proof.
  intros He. unfold U. replace (dxx (Phi phi tau @ e)) with (Phi phi tau @ dxx e) by by_modes.
  apply U_as_form; auto using Rlt_le. apply in_L2_times; [apply in_H1_filtered_coefficient|].
  apply in_H_filtered, (in_H_dxx 0 2); auto; lra.
Qed.

End Operator.

Theorem operator_form_holds : operator_form_statement.
Proof.
  intros a kappa phi tau e u Ha Hbounded Htau He Hu.
  rewrite L_as_form, U_as_sandwich; auto.
  apply (in_H_dxx 0 2); [lra|exact He].
Qed.

(** Up to τ₀, the filter uses up at most 3δ/8 of the margin δ/2. *)
Definition keeps_margin a (kappa_max M c0 delta A0 tau0 : R) : Prop :=
  forall kappa phi tau u,
    Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau <= tau0 ->
    hyperbolic_state a kappa M delta A0 u ->
    forall x,
      delta / 8 - 1 <= kappa * series (compose a (Phi phi tau @ u)) x <= A0 + 7 * delta / 8.

Lemma keeps_margin_explicit a kappa_max M c0 delta A0 Lambda tau0 :
  smooth a -> (forall y, Rabs y <= 3 * M -> Rabs (Derive a y) <= Lambda) ->
  8 * tau0 * kappa_max * Lambda * M * sqrt (2 * c0) <= delta ->
  keeps_margin a kappa_max M c0 delta A0 tau0.
Proof.
  intros Ha HLambda Hsmall kappa phi tau u Hkappa Hfilter [Htau Htau0] [Hu Hrange] x.
  rewrite series_compose by eauto using in_H1_filtered, in_H_of_le, filter_is_bounded.
  specialize (Hrange x).
  assert (Hmoved := filter_moves_values a Lambda c0 phi tau u M x Ha HLambda Hfilter
    (Rlt_le _ _ Htau) Hu).
  set (X := 3 * Lambda * M * sqrt (2 * c0)) in *.
  assert (HX : 0 <= X).
  { apply (Rmult_le_reg_r tau _ _ Htau). rewrite Rmult_0_l. eapply Rle_trans, Hmoved.
    apply Rabs_pos. }
  apply (fun H => Rle_trans _ _ _ H (Rmult_le_compat_l X _ _ HX Htau0)) in Hmoved.
  apply (Rmult_le_compat _ _ _ _ (Rabs_pos _) (Rabs_pos _) Hkappa) in Hmoved.
  rewrite <- Rabs_mult, Rabs_le_between in Hmoved. unfold X in Hmoved. lra.
Qed.

Lemma keeps_margin_exists a kappa_max M c0 delta A0 :
  smooth a -> 0 < delta -> exists tau0, 0 < tau0 /\ keeps_margin a kappa_max M c0 delta A0 tau0.
Proof.
  intros Ha Hdelta. destruct (derivative_bounded a (3 * M) Ha) as [Lambda HLambda].
  destruct (small_enough (8 * kappa_max * Lambda * M * sqrt (2 * c0)) delta Hdelta)
    as (tau0 & [Hpositive _] & Hsmall).
  exists tau0. split; [exact Hpositive|]. apply keeps_margin_explicit with Lambda; auto. lra.
Qed.

Theorem garding_positivity_holds : garding_positivity_statement.
Proof.
  intros a kappa_max M c0 delta A0 Ha Hdelta HA0 positive_up_to.
  assert (Hpositive : forall tau0,
    keeps_margin a kappa_max M c0 delta A0 tau0 -> positive_up_to tau0).
  { intros tau0 Hkeeps kappa phi tau u v Hkappa Hphi Htau Hstate Hv.
    assert (Hfilter := admissible_filter_bounds _ _ _ _ Hphi).
    assert (Hu := in_H_of_le _ _ _ (proj1 Hstate)).
    assert (Hbounded := filter_is_bounded _ _ Hfilter).
    rewrite H_norm_sqr, L_as_form by easy.
    apply garding_margin with c0 delta A0; auto; try lra.
    - now apply in_H1_filtered_coefficient.
    - intros x. specialize (Hkeeps kappa phi tau u Hkappa Hfilter Htau Hstate x). lra. }
  split.
  - destruct (keeps_margin_exists a kappa_max M c0 delta A0 Ha (proj1 Hdelta))
      as (tau0 & Htau0 & Hkeeps).
    exists tau0. auto.
  - intros Lambda tau0 HLambda Hsmall. now apply Hpositive, keeps_margin_explicit with Lambda.
Qed.

Theorem energy_equivalence_holds : energy_equivalence_statement.
Proof.
  intros a kappa_max M c0 delta A0 Ha Hdelta HA0.
  destruct (keeps_margin_exists a kappa_max M c0 delta A0 Ha (proj1 Hdelta))
    as (tau0 & Hpositive & Hkeeps).
  exists tau0. split; [exact Hpositive|]. intros kappa phi tau e u Hkappa Hphi Htau Hstate He.
  assert (Hfilter := admissible_filter_bounds _ _ _ _ Hphi).
  assert (Hu := in_H_of_le _ _ _ (proj1 Hstate)).
  assert (Hbounded := filter_is_bounded _ _ Hfilter).
  assert (Hb := in_H1_filtered_coefficient a phi tau u Ha Hbounded (proj1 Htau) Hu).
  specialize (Hkeeps kappa phi tau u Hkappa Hfilter Htau Hstate). split.
  - apply (energy_lower_bound Exact a kappa c0 delta A0); easy.
  - replace (2 + A0 + delta) with (1 + (1 + A0 + delta)) by ring.
    apply (energy_upper_explicit Exact a kappa c0); try easy.
    intros x. specialize (Hkeeps x). unfold coefficient, sample. lra.
Qed.
