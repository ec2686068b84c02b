(** Prints the method of the theorems for K = 2, unfolded down to arithmetic. *)

From Qlw Require Import Meaning.FiniteForce.

Set Printing Depth 100000.
Set Printing Width 100000000.

Ltac unfold_to_arithmetic := cbv - [Rplus Rminus Rmult Rdiv Ropp pow IZR PI sqrt cos sin sinc].

(** Adds the equation between the term and its closed form to the proof, and prints the latter. *)
Tactic Notation "print_closed_form" string(name) constr(term) :=
  let equation := fresh in
  eassert (equation : term = _) by (rewrite ?f_discrete_finite; unfold_to_arithmetic; reflexivity);
  match type of equation with _ = ?closed => idtac name ":=" closed end.

Goal forall (a phi : R -> R) (g : R -> R -> R) (force : Coefs -> Coefs) (u v : Coefs)
  (kappa tau x : R) (j : Z), x <> 0 -> True.
Proof.
  intros a phi g force u v kappa tau x j Hx.
  print_closed_form "position" (fst (step force kappa phi tau (u, v)) j).
  print_closed_form "velocity" (snd (step force kappa phi tau (u, v)) j).
  print_closed_form "force -2" (f_discrete 2 a g u (-2)%Z).
  print_closed_form "force -1" (f_discrete 2 a g u (-1)%Z).
  print_closed_form "force 0" (f_discrete 2 a g u 0%Z).
  print_closed_form "force 1" (f_discrete 2 a g u 1%Z).
  print_closed_form "force 2" (f_discrete 2 a g u 2%Z).
  print_closed_form "polynomial" (polynomial 2 u x).
  eassert (Hsinc : sinc x = _).
  { unfold sinc. destruct (Req_EM_T x 0); [contradiction|reflexivity]. }
  match type of Hsinc with _ = ?closed => idtac "sinc" ":=" closed end.
  exact I.
Qed.
