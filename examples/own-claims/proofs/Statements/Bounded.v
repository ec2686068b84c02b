(** Leapfrog for u'' = -u. *)

From Coq Require Import Reals.
Open Scope R_scope.

Definition step (tau : R) (y : R * R) : R * R :=
  let half := snd y - tau / 2 * fst y in
  let u := fst y + tau * half in
  (u, half - tau / 2 * u).

Definition bounded_statement : Prop :=
  forall tau n, tau ^ 2 < 4 -> fst (Nat.iter n (step tau) (1, 0)) ^ 2 <= 1.
