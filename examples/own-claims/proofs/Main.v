From Coq Require Import Reals Lra.
From Leapfrog Require Import Statements.Bounded.

Definition energy tau (y : R * R) := snd y ^ 2 + (1 - tau ^ 2 / 4) * fst y ^ 2.

Lemma kept tau n y : energy tau (Nat.iter n (step tau) y) = energy tau y.
Proof. induction n as [|n IH]; [reflexivity|]. rewrite <- IH. unfold energy. simpl. field. Qed.

Theorem bounded : bounded_statement.
Proof.
  intros tau n short. pose proof (kept tau n (1, 0)) as same.
  destruct (Nat.iter n (step tau) (1, 0)) as [u v]. unfold energy in same. cbn [fst snd] in *.
  apply Rmult_le_reg_l with (1 - tau ^ 2 / 4); nra.
Qed.
