(** From "for every M there is a constant" to a continuous non-decreasing function Λ:
    [growth_function]. Infima take the place of the axiom of choice. *)

From Coq Require Import Classical_Prop.
From Qlw Require Export Sequences.Inner.

(** * A continuous non-decreasing function above a sequence *)

Section Majorant.
Variable c : nat -> R.
Hypothesis Hc : forall n, 0 <= c n.

(** The n-th term is 0 up to n − 2, and at least c n from n − 1 on. *)
Let ramp n r := c n * ((r + 2 - INR n + Rabs (r + 2 - INR n)) / 2).
Let ramps N r := sum_f_R0 (fun n => ramp n r) N.
Let count r := Z.to_nat (up (r + 2)).

Definition majorant (r : R) : R := ramps (count r) r.

Lemma ramp_le n r r' : r <= r' -> 0 <= ramp n r <= ramp n r'.
Proof.
  intros Hr. unfold ramp. split; [apply Rmult_le_pos | apply Rmult_le_compat_l]; try apply Hc;
    unfold Rabs; repeat destruct Rcase_abs; lra.
Qed.

Lemma ramps_stable N L r : r + 2 <= INR N -> (N <= L)%nat -> ramps L r = ramps N r.
Proof.
  intros HN. induction 1 as [|L HL IH]; [reflexivity|].
  change (ramps L r + ramp (S L) r = ramps N r). apply le_INR in HL.
  unfold ramp. rewrite IH, S_INR, Rabs_left1; lra.
Qed.

Lemma count_large r : r + 2 <= INR (count r).
Proof.
  unfold count. rewrite INR_IZR_INZ. destruct (archimed (r + 2)) as [above _].
  eapply Rle_trans; [left; apply above | apply IZR_le; lia].
Qed.

Lemma majorant_ramps N r : r + 2 <= INR N -> majorant r = ramps N r.
Proof.
  intros HN. destruct (Nat.le_ge_cases N (count r)); [|symmetry];
    apply ramps_stable; auto using count_large.
Qed.

Lemma ramps_continuous N r : continuous (ramps N) r.
Proof.
  assert (single : forall n, continuous (ramp n) r).
  { intros n. apply continuity_pt_filterlim. unfold ramp. reg. }
  induction N as [|N IH]; [apply single | exact (continuous_plus _ _ r IH (single (S N)))].
Qed.

Lemma majorant_continuous_nondecreasing : continuous_nondecreasing majorant.
Proof.
  split.
  - intros r. apply (continuous_ext_loc _ (ramps (count (r + 1)))); [|apply ramps_continuous].
    apply (filter_imp (fun y => y < r + 1)); [|apply open_lt; lra].
    intros y Hy. symmetry. apply majorant_ramps. pose proof (count_large (r + 1)). lra.
  - intros r r' Hr. pose proof (count_large r'). rewrite (majorant_ramps (count r') r) by lra.
    apply sum_Rle. intros n _. now apply ramp_le.
Qed.

Lemma majorant_above r : 0 <= r -> exists n, r <= INR n /\ c n <= majorant r.
Proof.
  intros Hr. destruct (nfloor_ex r Hr) as [n Hn]. exists (S n). split; [rewrite S_INR; lra|].
  rewrite (majorant_ramps (S (S (S n)))) by (rewrite !S_INR; lra).
  change (c (S n) <= ramps n r + ramp (S n) r + ramp (S (S n)) r + ramp (S (S (S n))) r).
  assert (nonneg : forall k, 0 <= ramp k r) by (intros k; apply (ramp_le k r r), Rle_refl).
  assert (0 <= ramps n r) by now apply cond_pos_sum.
  assert (c (S n) <= ramp (S n) r).
  { pose proof (Hc (S n)). unfold ramp. rewrite S_INR, Rabs_pos_eq by lra. nra. }
  pose proof (nonneg (S (S n))). pose proof (nonneg (S (S (S n)))). lra.
Qed.

End Majorant.

(** * Constants that depend on a bound *)

Lemma definite_constant (P : R -> Prop) :
  (exists C, forall C', C <= C' -> P C') -> {C | 0 <= C /\ forall C', C <= C' -> P C'}.
Proof.
  intros some. pose (good x := x <= 0 /\ forall C', - x <= C' -> P C').
  destruct (completeness good) as (l & upper & least).
  - exists 0. now intros x [Hx _].
  - destruct some as [C HC]. exists (- Rabs C). pose proof (Rabs_pos C). pose proof (Rle_abs C).
    split; [lra|]. intros C' HC'. apply HC. lra.
  - exists (1 - l). assert (l <= 0) by (apply least; now intros x [Hx _]). split; [lra|].
    intros C' HC'. apply NNPP. intros fails. enough (l <= l - 1) by lra.
    apply least. intros x [_ Hx]. apply Rnot_lt_le. intros close. apply fails, Hx. lra.
Qed.

(** [P r C] says that the constant C serves functions of size r. *)
Definition locally_uniform (P : R -> R -> Prop) : Prop :=
  forall M, 0 <= M -> exists C, forall C', C <= C' -> forall r, 0 <= r <= M -> P r C'.

Lemma locally_uniform_and P Q :
  locally_uniform P -> locally_uniform Q -> locally_uniform (fun r C => P r C /\ Q r C).
Proof.
  intros HP HQ M HM. destruct (HP M HM) as [A HA], (HQ M HM) as [B HB]. exists (Rmax A B).
  intros C HC r Hr. pose proof (Rmax_l A B). pose proof (Rmax_r A B).
  split; [apply HA | apply HB]; lra.
Qed.

Theorem growth_function P :
  locally_uniform P ->
  exists Lambda, continuous_nondecreasing Lambda /\ forall r, 0 <= r -> P r (Lambda r).
Proof.
  intros HP. pose (constant n := definite_constant _ (HP (INR n) (pos_INR n))).
  pose (c n := proj1_sig (constant n)).
  pose proof (fun n => proj1 (proj2_sig (constant n)) : 0 <= c n) as Hc.
  exists (majorant c). split; [now apply majorant_continuous_nondecreasing|].
  intros r Hr. destruct (majorant_above c Hc r Hr) as (n & Hn & above).
  apply (proj2 (proj2_sig (constant n)) _ above). lra.
Qed.
