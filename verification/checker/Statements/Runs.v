(** The state of a run, from the numbers that the solver gave. With Qlw's Statements/Theorems.v,
    this is all that is needed to read the theorem of a certificate. *)

From Coq Require Export QArith List Reals.
From Qlw Require Export Statements.Theorems.
Open Scope R_scope.

(** Σ (α cos jx + β sin jx), where the list has the pairs (α, β) for j = k, k + 1, ... *)
Fixpoint waves (k : nat) (pairs : list (Q * Q)) (x : R) : R :=
  match pairs with
  | nil => 0
  | (alpha, beta) :: higher =>
      Q2R alpha * cos (INR k * x) + Q2R beta * sin (INR k * x) + waves (S k) higher x
  end.

(** The pairs of u and of u_t, from j = 0 on. *)
Record Run := { run_u : list (Q * Q); run_ut : list (Q * Q) }.

Definition state_of (run : Run) : State :=
  (coef (waves 0 (run_u run)), coef (waves 0 (run_ut run))).
