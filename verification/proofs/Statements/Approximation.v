(** Projection and interpolation, from Sections 2.3 and 5. *)

From Qlw Require Export Statements.Objects.
Local Open Scope coefs_scope.

(** f^K(u), before it is projected. *)
Definition nonlinearity_interpolated (K : nat) a g (u : Coefs) : Coefs :=
  times (interpolant K (compose a u)) (dxx u) +' interpolant K (compose2 g u (dx u)).

(** For v of degree K, the filtered force has degree 2K. So interpolating it with that degree,
    before it is projected, changes nothing. *)
Definition exact_projection_statement : Prop :=
  forall K a g phi tau v, in_V K v ->
  let w := Psi phi tau @ nonlinearity_interpolated K a g (Phi phi tau @ v) in
  in_V (2 * K) w /\ project K (interpolant (2 * K) w) = project K w.

(** The error of P^K and its stability, both with constant 1 and for real orders. Polynomials of
    degree K do not see what it removes. *)
Definition projection_estimates_statement : Prop :=
  forall s K v, in_H s v ->
    (forall s', 0 <= s' <= s -> (1 <= K)%nat ->
      H_le s' (v -' project K v) (Rpower (INR K) (- (s - s')) * H_norm s v)) /\
    H_le s (project K v) (H_norm s v) /\
    (forall p, in_V K p -> inner s p (project K v) = inner s p v).

(** The error of I^K and its stability, for real orders and with one explicit constant. The paper
    asks for s − s' > ½, where s > ½ is enough. *)
Definition interpolation_estimates_statement : Prop :=
  forall s, 1 / 2 < s ->
  let C := 1 + Rpower 2 s * sqrt (3 + 2 / (2 * s - 1)) in
  forall K v, in_H s v ->
    (forall s', 0 <= s' <= s -> (1 <= K)%nat ->
      H_le s' (v -' interpolant K v) (C * Rpower (INR K) (- (s - s')) * H_norm s v)) /\
    H_le s (interpolant K v) (C * H_norm s v).
