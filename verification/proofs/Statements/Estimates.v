(** Estimates for compositions (end of Section 1) and for the nonlinearity (Section 4.1).

    Orders are real. [H_le s w B] says both that w lies in H^s and that its norm is at most B. *)

From Qlw Require Export Statements.Objects.
Local Open Scope coefs_scope.

(** For s > ½, a smooth G that vanishes at 0 maps H^s to itself, and is Lipschitz continuous on
    bounded sets. Λ depends on G and s only. *)
Definition composition_estimates_statement : Prop :=
  forall G s, smooth G -> G 0 = 0 -> 1 / 2 < s ->
  exists Lambda, continuous_nondecreasing Lambda /\
  forall u v, in_H s u -> in_H s v ->
    H_le s (compose G u) (Lambda (H_norm s u) * H_norm s u) /\
    H_le s (compose G u -' compose G v) (Lambda (H_norm s u + H_norm s v) * H_norm s (u -' v)).

(** The bound and the Lipschitz bound for f(u) = a(u) ∂²u, for s ≥ 0. Λ depends on a and s only. *)
Definition nonlinearity_bounds_statement : Prop :=
  forall a s, smooth a -> a 0 = 0 -> 0 <= s ->
  exists Lambda, continuous_nondecreasing Lambda /\
  forall u v, in_H (s + 2) u -> in_H (s + 2) v ->
    let F := nonlinearity a no_g in
    let sigma := Rmax s 1 in
    let both := H_norm (s + 2) u + H_norm (s + 2) v in
    H_le s (F u) (Lambda (H_norm sigma u) * H_norm sigma u * H_norm (s + 2) u) /\
    H_le s (F u -' F v) (Lambda both * both * H_norm (s + 2) (u -' v)).

(** Remark 4.3, corrected. A term g(u, ∂u) may be linear near 0, and involves ∂u. So both bounds
    lose their middle factor, and Λ is taken at the norm of H^(s+2). *)
Definition bounds_with_g_statement : Prop :=
  forall a g s, nonlinearities a g -> 0 <= s ->
  exists Lambda, continuous_nondecreasing Lambda /\
  forall u v, in_H (s + 2) u -> in_H (s + 2) v ->
    let F := nonlinearity a g in
    let both := H_norm (s + 2) u + H_norm (s + 2) v in
    H_le s (F u) (Lambda (H_norm (s + 2) u) * H_norm (s + 2) u) /\
    H_le s (F u -' F v) (Lambda both * H_norm (s + 2) (u -' v)).
