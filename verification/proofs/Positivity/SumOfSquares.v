(** The algebra behind positivity, for a symmetric operator B on L² and a multiplier q in [0, 1].

    Main result: [sum_of_squares_bound]. If B ≥ −ρ and qBq ≤ ρq, with 0 < ρ ≤ 1, then
    ⟨v, B(1 − 2q)v⟩ − ⟨Bv, q(1 − q)Bv⟩ ≥ −ρ‖v‖². The operators need not commute. *)

From Qlw Require Export Sequences.Inner.
Local Open Scope coefs_scope.

Record symmetric_operator (B : Coefs -> Coefs) : Prop := {
  operator_in_L2 : forall v, in_H 0 v -> in_H 0 (B v);
  operator_linear : forall r v z, in_H 0 v -> in_H 0 z -> B (r *' v -' z) = r *' B v -' B z;
  operator_symmetric : forall v z, in_H 0 v -> in_H 0 z -> inner 0 v (B z) = inner 0 z (B v) }.

Lemma norm_expanded r v z :
  in_H 0 v -> in_H 0 z ->
  inner 0 (r *' v -' z) (r *' v -' z) = r ^ 2 * inner 0 v v - 2 * r * inner 0 v z + inner 0 z z.
Proof. intros Hv Hz. mode_by_mode j using (auto using in_H_sub, in_H_scale). in_mode. ring. Qed.

Lemma form_expanded B r v z :
  symmetric_operator B -> in_H 0 v -> in_H 0 z ->
  inner 0 (r *' v -' z) (B (r *' v -' z))
  = r ^ 2 * inner 0 v (B v) - 2 * r * inner 0 z (B v) + inner 0 z (B z).
Proof.
  intros [HL2 Hlinear Hsymmetric] Hv Hz.
  transitivity (r ^ 2 * inner 0 v (B v) - r * inner 0 z (B v) - r * inner 0 v (B z)
                + inner 0 z (B z)); [|rewrite (Hsymmetric v z) by easy; ring].
  mode_by_mode j using (auto using in_H_sub, in_H_scale). rewrite Hlinear by easy. in_mode. ring.
Qed.

(** A bound on the quadratic form bounds the bilinear one. *)
Lemma polarization_bound B N v z :
  symmetric_operator B ->
  (forall w, in_H 0 w -> - N * inner 0 w w <= inner 0 w (B w) <= N * inner 0 w w) ->
  in_H 0 v -> in_H 0 z -> 2 * inner 0 z (B v) <= N * (inner 0 v v + inner 0 z z).
Proof.
  intros HB Hform Hv Hz.
  destruct (Hform (1 *' v -' z)) as [Hminus _]; [auto using in_H_sub, in_H_scale|].
  destruct (Hform (-1 *' v -' z)) as [_ Hplus]; [auto using in_H_sub, in_H_scale|].
  rewrite norm_expanded, form_expanded in Hminus, Hplus by easy. lra.
Qed.

Section Operator.

Variables (B : Coefs -> Coefs) (q : Z -> R) (rho : R).
Hypothesis HB : symmetric_operator B.
Hypothesis Hq : forall j, 0 <= q j <= 1.
Hypothesis Hrho : 0 < rho <= 1.
Hypothesis Hlower : forall v, in_H 0 v -> - rho * inner 0 v v <= inner 0 v (B v).
Hypothesis Hupper : forall w, in_H 0 w -> inner 0 (q @ w) (B (q @ w)) <= rho * inner 0 (q @ w) w.

Lemma in_L2_damped w : in_H 0 w -> in_H 0 (q @ w).
Proof. apply in_H_contraction. intros j. apply Rabs_le. specialize (Hq j). lra. Qed.

Local Ltac in_space := auto using in_L2_damped, in_H_sub, in_H_scale, operator_in_L2.

Theorem sum_of_squares_bound v :
  in_H 0 v ->
  - rho * inner 0 v v
  <= inner 0 v (B v) - 2 * inner 0 v (q @ B v)
     - (inner 0 (q @ B v) (B v) - inner 0 (q @ B v) (q @ B v)).
Proof.
  intros Hv. assert (Hw : in_H 0 (B v)) by in_space.
  assert (Hfirst := Hlower (rho *' v -' q @ B v) ltac:(in_space)).
  rewrite norm_expanded, form_expanded in Hfirst by in_space.
  assert (Hsecond := Hupper (B v) Hw).
  assert (Hthird : inner 0 (q @ B v) (q @ B v) <= inner 0 (q @ B v) (B v)).
  { mode_by_mode j using in_space. in_mode. apply Rmult_le_compat_l; [apply weight_nonneg|].
    assert (Hsquare : q j * q j <= q j) by (pose proof (Hq j) as Hj; clear - Hj; nra).
    apply (Rmult_le_compat_r _ _ _ (pow2_ge_0 (B v j))) in Hsquare. lra. }
  apply (Rmult_le_compat_l (rho * (1 - rho))) in Hthird; [|apply Rmult_le_pos; lra].
  apply (Rmult_le_reg_l (rho ^ 2)); [apply pow_lt|]; lra.
Qed.

End Operator.
