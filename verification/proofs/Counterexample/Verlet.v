(** Verlet's method for u″ ≥ u²/10 blows up.

    Main result: [verlet_blows_up]. The position quadruples again and again, each time in half as
    many steps. *)

From Coq Require Import Reals Lra Lia.
Open Scope R_scope.

Section Verlet.

(** The position, the velocity times τ, and the acceleration times τ². *)
Variables (u d : nat -> R) (A : R -> R) (tau : R).
Hypothesis Hposition : forall n, u (S n) = u n + d n + A (u n) / 2.
Hypothesis Hvelocity : forall n, d (S n) = d n + A (u n) / 2 + A (u (S n)) / 2.
Hypothesis Hforce : forall x, 2 <= x -> tau ^ 2 * x ^ 2 / 10 <= A x.

Lemma verlet_accelerates U n m :
  2 <= U <= u n -> 0 <= d n ->
  let least := tau ^ 2 * U ^ 2 / 10 in
  U + least * INR m ^ 2 / 2 <= u (m + n) /\ least * INR m <= d (m + n).
Proof.
  intros HU Hd least.
  assert (Hleast : 0 <= least) by (unfold least; pose proof (pow2_ge_0 (tau * U)); lra).
  assert (Hpush : forall x, U <= x -> least <= A x).
  { intros x Hx. apply Rle_trans with (2 := Hforce x ltac:(lra)). unfold least.
    pose proof (Rmult_le_compat_l _ _ _ (pow2_ge_0 tau) (pow_incr U x 2 ltac:(lra))). lra. }
  induction m as [|m [Hu Hspeed]]; [simpl; lra|].
  pose proof (Rmult_le_pos _ _ Hleast (pos_INR m)).
  pose proof (Rmult_le_pos _ _ Hleast (pow2_ge_0 (INR m))).
  assert (Hbefore := Hpush (u (m + n)) ltac:(lra)). assert (Hstep := Hposition (m + n)).
  assert (Hafter := Hpush (u (S (m + n))) ltac:(lra)).
  rewrite S_INR. change (S m + n)%nat with (S (m + n)). rewrite Hvelocity. lra.
Qed.

Lemma verlet_quadruples U n m :
  2 <= U <= u n -> 0 <= d n -> 60 <= (INR m * tau) ^ 2 * U -> 4 * U <= u (m + n) /\ 0 <= d (m + n).
Proof.
  intros HU Hd Hlong. destruct (verlet_accelerates U n m HU Hd) as [Hu Hspeed].
  apply (Rmult_le_compat_l U) in Hlong; [|lra].
  pose proof (Rmult_le_pos _ _ (pow2_ge_0 (tau * U)) (pos_INR m)). lra.
Qed.

Theorem verlet_blows_up k : forall U n,
  2 <= U <= u n -> 0 <= d n -> 60 <= (2 ^ k * tau) ^ 2 * U ->
  exists m, INR m <= INR n + 2 * 2 ^ k /\ 4 ^ k * U <= u m.
Proof.
  induction k as [|k IH]; intros U n HU Hd Hlong.
  - exists n. simpl. lra.
  - assert (Hsteps : INR (2 ^ S k) = 2 ^ S k) by apply pow_INR.
    destruct (verlet_quadruples U n (2 ^ S k) HU Hd) as [Hu Hspeed]; [now rewrite Hsteps|].
    destruct (IH (4 * U) (2 ^ S k + n)%nat) as (m & Hm & Hlarge); [lra|lra|simpl in *; lra|].
    exists m. rewrite plus_INR, Hsteps in Hm. simpl in *. lra.
Qed.

End Verlet.
