(** Section 2.1: the forms of the method. *)

From Qlw Require Export Statements.Objects.
Local Open Scope coefs_scope.

(** For any force F and any filter, the splitting [step] is the one-step form, and it meets the two
    relations in the proof of Lemma 4.4. With φ extended evenly, a step of −τ undoes a step of τ. *)
Definition one_step_form_statement : Prop :=
  forall F kappa phi tau y,
  let '(u0, v0) := y in
  let '(u1, v1) := step F kappa phi tau y in
  let f_hat u := Psi phi tau @ F (Phi phi tau @ u) in
  let Cos w := of_Omega cos tau @ w in
  let Sinc w := of_Omega sinc tau @ w in
  u1 = Cos u0 +' tau *' Sinc v0 +' tau ^ 2 / 2 * kappa *' Sinc (f_hat u0) /\
  v1 = Cos v0 -' omega @ of_Omega sin tau @ u0 +' tau / 2 * kappa *' (Cos (f_hat u0) +' f_hat u1) /\
  tau *' Sinc v1 = Cos u1 +' tau ^ 2 / 2 * kappa *' Sinc (f_hat u1) -' u0 /\
  tau *' Sinc v0 = u1 -' Cos u0 -' tau ^ 2 / 2 * kappa *' Sinc (f_hat u0) /\
  ((forall xi, phi (- xi) = phi xi) -> step F kappa phi (- tau) (u1, v1) = y).
