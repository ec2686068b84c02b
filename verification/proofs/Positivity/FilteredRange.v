(** For small τ, the filter hardly changes the values of κ a(u).

    Main result: [filter_moves_values], with an explicit bound. *)

From Qlw Require Export Sequences.Calculus Positivity.Garding.
Local Open Scope coefs_scope.

Lemma filter_moves_function c0 phi tau u M x :
  filter_bounds c0 phi -> 0 <= tau -> H_le 2 u M ->
  Rabs (series (Phi phi tau @ u) x - series u x) <= 3 * (sqrt (2 * c0) * tau * M).
Proof.
  intros Hphi Htau Hu.
  assert (Hu1 : in_H 1 u) by (exists M; apply (H_le_lower 1 2); [lra|exact Hu]).
  rewrite Rabs_minus_sym, <- series_sub by eauto using in_H_filtered, filter_is_bounded.
  now apply series_bound, filter_error_first_order.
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
