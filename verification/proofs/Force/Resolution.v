(** One force for both theorems: without discretisation in space, or with K modes.

    An estimate with a constant that serves every [Resolution] is uniform in K. *)

From Qlw Require Export Statements.Objects.
Local Open Scope coefs_scope.

Inductive Resolution := Exact | Modes (K : nat).

(** P^K and I^K, or the identity. *)
Definition cut (r : Resolution) (u : Coefs) : Coefs :=
  match r with Exact => u | Modes K => project K u end.
Definition sample (r : Resolution) (u : Coefs) : Coefs :=
  match r with Exact => u | Modes K => interpolant K u end.

Definition cut_state (r : Resolution) (y : State) : State := (cut r (fst y), cut r (snd y)).

Definition coefficient r a (u : Coefs) : Coefs := sample r (compose a u).
Definition lower_order r g (u : Coefs) : Coefs := sample r (compose2 g u (dx u)).

(** [force Exact] is [nonlinearity]. *)
Definition force r a g (u : Coefs) : Coefs :=
  cut r (times (coefficient r a u) (dxx u) +' lower_order r g u).

(** [energy_at Exact] is [energy], and [energy_at (Modes K)] is [energy_discrete K]. *)
Definition energy_at r a kappa phi tau (e : State) (u : Coefs) : R :=
  let filtered := Phi phi tau @ fst e in
  HH_norm 1 e ^ 2 + kappa * U_with kappa phi tau filtered
    (cut r (times (coefficient r a (Phi phi tau @ u)) (dxx filtered))).
