(** For small τ, the filter hardly changes the values of κ a(u).

    Main results: [filter_moves_values], with an explicit bound; [small_step_exists]. *)

From Qlw Require Export Positivity.Garding Sequences.Calculus.

Lemma filter_constant_nonneg c0 phi : filter_bounds c0 phi -> 0 <= c0.
Proof. intros Hphi. destruct (Hphi 1 Rle_0_1). pose proof (Rabs_pos (1 - phi 1)). lra. Qed.

(** The geometric mean of the bounds 2 and c₀ξ². *)
Lemma filter_first_order c0 phi xi :
  filter_bounds c0 phi -> 0 <= xi -> Rabs (1 - phi xi) <= sqrt (2 * c0) * xi.
Proof.
  intros Hphi Hxi. pose proof (filter_constant_nonneg c0 phi Hphi) as Hc0.
  destruct (Hphi xi Hxi) as [Hone%Rabs_le_between Hnear].
  apply abs_le_of_square; [auto using Rmult_le_pos, sqrt_pos|].
  rewrite Rpow_mult_distr, pow2_sqrt, Rmult_assoc by lra. rewrite Rabs_pos_eq in Hnear by lra.
  rewrite <- Rsqr_pow2. apply Rmult_le_compat; lra.
Qed.

Lemma filter_error c0 phi tau u M :
  filter_bounds c0 phi -> 0 <= tau -> H_le 2 u M ->
  H_le 1 (u -' Phi phi tau @ u) (sqrt (2 * c0) * tau * M).
Proof.
  intros Hphi Htau Hu.
  replace (u -' Phi phi tau @ u) with ((fun j => 1 - Phi phi tau j) @ u) by by_modes.
  apply (H_le_order_1 1 2); [lra| |exact Hu]. intros j. rewrite Rmult_assoc.
  now apply filter_first_order, frequency_nonneg.
Qed.

Lemma filter_moves_function c0 phi tau u M x :
  filter_bounds c0 phi -> 0 <= tau -> H_le 2 u M ->
  Rabs (series (Phi phi tau @ u) x - series u x) <= 3 * (sqrt (2 * c0) * tau * M).
Proof.
  intros Hphi Htau Hu.
  assert (Hu1 : in_H 1 u) by (exists M; apply (H_le_lower 1 2); [lra|exact Hu]).
  rewrite Rabs_minus_sym, <- series_sub by eauto using in_H_filtered.
  now apply series_bound, filter_error.
Qed.

Lemma lipschitz_of_derivative (a : R -> R) B Lambda y z :
  smooth a -> (forall y, Rabs y <= B -> Rabs (Derive a y) <= Lambda) ->
  Rabs y <= B -> Rabs z <= B -> Rabs (a z - a y) <= Lambda * Rabs (z - y).
Proof.
  intros Ha HLambda Hy Hz. destruct (MVT_abs a (Derive a) y z) as (w & -> & Hw).
  - intros w _. apply is_derive_Reals, Derive_correct, (Ha 1%nat).
  - apply Rmult_le_compat_r, HLambda; [apply Rabs_pos|]. rewrite Rabs_le_between in *.
    revert Hw. unfold Rmin, Rmax. destruct Rle_dec; lra.
Qed.

Theorem filter_moves_values a Lambda c0 phi tau u M x :
  smooth a -> (forall y, Rabs y <= 3 * M -> Rabs (Derive a y) <= Lambda) ->
  filter_bounds c0 phi -> 0 <= tau -> H_le 2 u M ->
  Rabs (a (series (Phi phi tau @ u) x) - a (series u x)) <= 3 * Lambda * M * sqrt (2 * c0) * tau.
Proof.
  intros Ha HLambda Hphi Htau Hu.
  assert (Hu1 : H_le 1 u M) by (apply (H_le_lower 1 2); [lra|exact Hu]).
  assert (Hvalue := series_bound u M x Hu1).
  assert (Hnonneg : 0 <= Lambda) by (eapply Rle_trans, HLambda, Hvalue; apply Rabs_pos).
  eapply Rle_trans.
  - apply (lipschitz_of_derivative a (3 * M) Lambda); try assumption.
    apply series_bound, H_le_contraction, Hu1. now apply (filter_at_mode c0).
  - pose proof (Rmult_le_compat_l _ _ _ Hnonneg (filter_moves_function _ _ _ _ _ x Hphi Htau Hu)).
    lra.
Qed.

Lemma derivative_bounded a B :
  smooth a -> exists Lambda, forall y, Rabs y <= B -> Rabs (Derive a y) <= Lambda.
Proof.
  intros Ha. destruct (bounded_continuity (Derive a) (- B) B) as [Lambda HLambda].
  - intros y _. apply (ex_derive_continuous (Derive a)), (Ha 2%nat).
  - exists Lambda. intros y Hy%Rabs_le_between. now apply Rlt_le, HLambda.
Qed.

Lemma small_step_exists X delta : 0 < delta -> exists tau0, 0 < tau0 /\ tau0 * X <= delta.
Proof.
  intros Hdelta. pose proof (Rabs_pos X). pose proof (Rle_abs X).
  assert (Hpositive : 0 < delta / (1 + Rabs X)) by (apply Rdiv_lt_0_compat; lra).
  exists (delta / (1 + Rabs X)). split; [exact Hpositive|].
  apply Rle_trans with (delta / (1 + Rabs X) * (1 + Rabs X)).
  - apply Rmult_le_compat_l; lra.
  - apply Req_le. field. lra.
Qed.
