(** The estimates for products, from the end of Section 1. *)

From Qlw Require Export Statements.Objects.

(** For every real s > ½, a factor in H^s acts boundedly on L² and on H^s. The functions are real.
    The constant is explicit, but not the best one. *)
Definition product_estimates_statement : Prop :=
  forall s, 1 / 2 < s ->
  let C := 2 * Rpower 2 s * sqrt (6 + 4 / (2 * s - 1)) in
  forall u v, in_H s v ->
    (in_H 0 u -> H_le 0 (times u v) (C * H_norm 0 u * H_norm s v)) /\
    (in_H s u -> H_le s (times u v) (C * H_norm s u * H_norm s v)).
