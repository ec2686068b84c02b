(** A discrete Gronwall lemma whose hypotheses hold only while the error is small.

    Main result: [bootstrap]. E is the energy of the error, D its norm, eps the defect of a step,
    and B a bound for both the defect and the error at the start. *)

From Qlw Require Import Sequences.Numbers.

Section Bootstrap.
Variables (E D : nat -> R) (C L h eps B eta : R) (N : nat).
Let growth (n : nat) := exp (C * L * h * INR n).

Hypotheses (HC : 0 <= C) (HL : 0 <= L) (Hh : 0 <= h) (HB : 0 <= B).
Hypothesis Hstart : L * E 0%nat + eps ^ 2 <= B ^ 2 /\ D 0%nat <= eta.
Hypothesis Hcoercive : forall n, (n <= N)%nat -> D n <= eta -> D n ^ 2 <= L * E n.
Hypothesis Hstep : forall n, (n < N)%nat -> D n <= eta ->
  E (S n) <= E n + C * h * (D n ^ 2 + eps ^ 2) /\ D (S n) <= C * (D n + eps).
Hypothesis Hsmall : C * (B * growth N + eps) <= eta.

Let exponent_nonneg : 0 <= C * L * h.
Proof. auto using Rmult_le_pos. Qed.

Let invariant n := D n <= eta /\ L * E n + eps ^ 2 <= B ^ 2 * growth n.

Lemma invariant_bounds_error n : (n <= N)%nat -> invariant n -> D n <= B * growth N.
Proof.
  intros Hn [HD HE]. specialize (Hcoercive n Hn HD).
  assert (Hlater : growth n <= growth N)
    by (apply exp_monotone, Rmult_le_compat_l; [exact exponent_nonneg|now apply le_INR]).
  assert (Hone : 1 <= growth N)
    by (apply exp_ge_1, Rmult_le_pos; [exact exponent_nonneg|apply pos_INR]).
  assert (Hsquare : B ^ 2 * growth n <= B ^ 2 * growth N ^ 2)
    by (apply Rmult_le_compat_l; [apply pow2_ge_0|nra]).
  apply Rsqr_incr_0_var; [|apply Rmult_le_pos; lra].
  pose proof (pow2_ge_0 eps). unfold Rsqr. lra.
Qed.

Lemma invariant_holds n : (n <= N)%nat -> invariant n.
Proof.
  induction n as [|n IH]; intros Hn.
  - split; [apply Hstart|]. unfold growth. simpl INR. rewrite Rmult_0_r, exp_0. lra.
  - specialize (IH ltac:(lia)). pose proof (invariant_bounds_error n ltac:(lia) IH) as Herror.
    destruct IH as [HD HE], (Hstep n Hn HD) as [HE' HD']. split.
    + pose proof (Rmult_le_compat_l C _ _ HC Herror). lra.
    + specialize (Hcoercive n ltac:(lia) HD).
      unfold growth. rewrite S_INR, Rmult_plus_distr_l, Rmult_1_r, exp_plus. fold (growth n).
      assert (Hforcing : D n ^ 2 + eps ^ 2 <= B ^ 2 * growth n) by lra.
      apply (Rmult_le_compat_l _ _ _ exponent_nonneg) in Hforcing.
      apply (Rmult_le_compat_l _ _ _ HL) in HE'.
      pose proof (Rmult_le_compat_l (B ^ 2 * growth n) _ _
        (Rmult_le_pos _ _ (pow2_ge_0 B) (Rlt_le _ _ (exp_pos _))) (exp_ineq1_le (C * L * h))).
      lra.
Qed.

Theorem bootstrap : D N <= B * growth N.
Proof. auto using invariant_bounds_error, invariant_holds. Qed.

End Bootstrap.
