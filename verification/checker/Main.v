(** The checker of certificates. A certificate loads this file, and imports nothing from it. *)

From QlwChecker Require Import Checker.Check Checker.Tactics.

(** If the checker returns true, the solution exists, and the claims hold of it. *)
Theorem checker : forall problem run claims proposal,
  check problem run claims proposal = true -> conclusion problem run claims.
Proof. exact check_sound. Qed.

(** Proves the theorem of a certificate. The checker runs once, at Qed. *)
Ltac by_checking proposal :=
  with_the_goal ltac:(fun problem run claims =>
    exact_no_check (checker problem run claims proposal
      ltac:(vm_cast_no_check (@eq_refl bool true)))).

(** Prints the ends of u, of 1 + κa(u) and of the error's bound: what that theorem can claim. *)
Ltac print_bounds proposal :=
  with_the_goal ltac:(fun problem run _ =>
    let found := eval vm_compute in
      (option_map (fun b => (ends (u_range b), ends (c_range b), ends (run_error b)))
         (bounds_of problem run proposal)) in
    idtac found).
