(** Smooth functions of several real variables. *)

From Coq Require Import Reals List.
From Coquelicot Require Import Coquelicot.
Open Scope R_scope.

Definition Point := nat -> R.

(** The point z, with r as its coordinate i. *)
Definition moved (z : Point) (i : nat) (r : R) : Point := fun k => if Nat.eqb k i then r else z k.

(** Partial derivatives of all orders exist, and each is bounded on every cube. *)
Definition smooth_term (G : Point -> R) : Prop :=
  exists D : list nat -> Point -> R,
    (forall z, D nil z = G z) /\
    (forall l i z, is_derive (fun r => D l (moved z i r)) (z i) (D (i :: l) z)) /\
    (forall l B, exists C, forall z, (forall k, Rabs (z k) <= B) -> Rabs (D l z) <= C).
