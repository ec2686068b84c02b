(** Two statements need a word more: [bounds_with_g_printed_false_holds] and
    [energy_difference_printed_false_holds]. Constant functions are the witnesses. *)

From Qlw Require Import Sequences.States Statements.Counterexample Counterexample.ConstantStates
  Meaning.PolynomialForces.
Local Open Scope coefs_scope.

(** * Constant functions *)

Lemma in_H_constant s c : in_H s (const c).
Proof. apply (in_V_in_H s 0), in_V_iff. intros j Hj. apply flat_constant. lia. Qed.

Lemma inner_constant s c : inner s (const c) (const c) = c ^ 2.
Proof.
  unfold inner. erewrite is_total_unique.
  2: apply (is_total_finite 0); intros j Hj; rewrite flat_constant by lia; ring.
  rewrite sum_modes_0, weight_at_0. cbn. ring.
Qed.

Lemma H_norm_constant s c : 0 <= c -> H_norm s (const c) = c.
Proof. intros Hc. unfold H_norm. rewrite inner_constant. now apply sqrt_pow2. Qed.

Lemma constant_sub c d : const c -' const d = const (c - d).
Proof. extensionality j. in_mode. unfold const. destruct Z.eq_dec; ring. Qed.

Lemma multiplied_constant m c : m @ const c = const (m 0%Z * c).
Proof. extensionality j. in_mode. unfold const. destruct Z.eq_dec as [->|]; ring. Qed.

Lemma dxx_constant c : dxx (const c) = const 0.
Proof. extensionality j. in_mode. unfold const. destruct Z.eq_dec as [->|]; ring. Qed.

Lemma constant_zero j : const 0 j = 0.
Proof. unfold const. now destruct Z.eq_dec. Qed.

Lemma times_zero b : times b (const 0) = const 0.
Proof.
  extensionality j. rewrite constant_zero. apply is_total_unique.
  apply (is_total_ext (fun _ => 0)), is_total_zero. intros k. rewrite !constant_zero. lra.
Qed.

(** * Remark 4.3 *)

Lemma linear_force_constant a c : nonlinearity a (fun u _ => u) (const c) = const c.
Proof.
  unfold nonlinearity. rewrite dxx_constant, times_zero.
  change (compose2 _ (const c) _) with (coef (series (const c))).
  rewrite coef_series by apply in_H_constant.
  extensionality j. in_mode. rewrite constant_zero. ring.
Qed.

Lemma linear_nonlinearities : nonlinearities (fun _ => 0) (fun u _ => u).
Proof.
  destruct (polynomial_nonlinearities 0 [monomial 1 1 0] (fun u => u) (fun u _ => u))
    as (_ & _ & _ & Hg); try (intros; simpl; ring).
  repeat split; [intros; apply ex_derive_n_const|exact Hg].
Qed.

Theorem bounds_with_g_printed_false_holds : bounds_with_g_printed_false_statement.
Proof.
  split; [exact linear_nonlinearities|]. intros s Lambda Hs [_ Hmonotone].
  destruct (small_enough (Lambda 1) (1 / 2)) as (c & Hc & Hsmall); [lra|].
  assert (Hfails : ~ H_le s (const c) (Lambda c * c * c)).
  { intros Hbound%H_norm_le. rewrite H_norm_constant in Hbound by lra.
    pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 c) (Hmonotone c 1 (proj2 Hc))).
    apply (Rmult_le_compat_r c) in Hsmall; lra. }
  exists (const c), (const 0). do 2 (split; [apply in_H_constant|]). cbv zeta.
  now rewrite !linear_force_constant, constant_sub, Rminus_0_r, !H_norm_constant, Rplus_0_r by lra.
Qed.

(** * Lemma 4.12 *)

Definition at_rest (c : R) : State := (const c, const 0).

Lemma in_HH_at_rest c : in_HH 1 (at_rest c).
Proof. apply in_HH_pair; apply in_H_constant. Qed.

Lemma HH_norm_at_rest c : 0 <= c -> HH_norm 1 (at_rest c) = c.
Proof.
  intros Hc. unfold HH_norm. cbn [at_rest fst snd]. rewrite !inner_constant.
  replace (c ^ 2 + 0 ^ 2) with (c ^ 2) by ring. now apply sqrt_pow2.
Qed.

Lemma energy_at_rest a kappa phi tau c u : 0 <= c -> energy a kappa phi tau (at_rest c) u = c ^ 2.
Proof.
  intros Hc. unfold energy, U, U_with. rewrite HH_norm_at_rest by exact Hc. cbn [at_rest fst].
  rewrite (multiplied_constant _ c), dxx_constant, times_zero, !multiplied_constant, !Rmult_0_r.
  rewrite !inner_constant. ring.
Qed.

Theorem energy_difference_printed_false_holds : energy_difference_printed_false_statement.
Proof.
  intros a kappa phi u M C Hkappa%Rabs_pos_lt HM.
  destruct (small_enough C (1 / 2)) as (eps & Heps & Hsmall); [lra|].
  assert (Hbound := norm_le_norm 1 _ (in_HH_at_rest M)). rewrite HH_norm_at_rest in Hbound by lra.
  exists (/ (eps * Rabs kappa)), (at_rest M), (at_rest M). repeat split; try exact Hbound.
  { now apply Rinv_0_lt_compat, Rmult_lt_0_compat. }
  replace (difference (at_rest M) (at_rest M)) with (at_rest 0)
    by (unfold difference, at_rest; f_equal; extensionality j; rewrite constant_zero; ring).
  rewrite !energy_at_rest, !HH_norm_at_rest by lra. pose proof (pow_lt M 2 HM) as Hsquare.
  rewrite Rabs_pos_eq by lra. replace (C * _) with (C * eps * M ^ 2) by (field; lra).
  apply (Rmult_le_compat_r (M ^ 2)) in Hsmall; lra.
Qed.
