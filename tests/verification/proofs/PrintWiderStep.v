(** Prints the method of the wider theorems for K = 2, unfolded down to arithmetic.

    It comes in layers: the step calls a force, and the force a space. Collocation has 6 nodes, and
    a is watched at 8 points. *)

From Qlw Require Import Wider.Step Meaning.FiniteSpaces.

Set Printing Depth 100000.
Set Printing Width 100000000.

Ltac unfold_to_arithmetic :=
  cbv - [Rplus Rminus Rmult Rdiv Ropp Rmax pow IZR PI sqrt cos sin sinc cas].

(** Adds the equation between the term and its closed form to the proof, and prints the latter. *)
Tactic Notation "print_closed_form" string(name) constr(term) "after" tactic3(prepare) :=
  let equation := fresh in
  eassert (equation : term = _) by (prepare; unfold_to_arithmetic; reflexivity);
  match type of equation with _ = ?closed => idtac name ":=" closed end.

Definition five_modes (c : Coefs) := (c (-2), c (-1), c 0, c 1, c 2)%Z.

Definition with_six_arguments (G : R -> R -> R -> R -> R -> R -> R) (z : Point) : R :=
  G (z 0%nat) (z 1%nat) (z 2%nat) (z 3%nat) (z 4%nat) (z 5%nat).

Ltac without_derivatives :=
  rewrite (proj1 (along_polynomial _ _ _ _)), ?(proj1 (proj2 (along_polynomial _ _ _ _))),
    ?(proj2 (proj2 (along_polynomial (fun _ => 0) _ 0 _))).

Goal forall P h force a g (space : Space) (op : Coefs -> Coefs -> Coefs) (view : View)
  (phi A G : R -> R) (u v b w : Coefs) (m tau t x : R) (j : Z),
  mesh_force P h = force -> mass P = m ->
  a_of P = with_six_arguments a -> g_of P = with_six_arguments g -> True.
Proof.
  intros P h force a g space op view phi A G u v b w m tau t x j Hforce Hmass Ha Hg.
  print_closed_form "step"
    (fst (mesh_step P h phi tau t (u, v)) j, snd (mesh_step P h phi tau t (u, v)) j)
    after (rewrite mesh_step_in_parts; unfold half_kick, filtered_force; rewrite Hforce, Hmass).
  print_closed_form "force" (mesh_force P (Build_Mesh 2 space op) t u v)
    after (unfold mesh_force; rewrite Ha, Hg; without_derivatives).
  print_closed_form "projected" (five_modes (projected 2 A (polynomial 2 w) G))
    after (rewrite projected_finite).
  print_closed_form "collocated" (five_modes (collocated 2 6 A (polynomial 2 w) G)) after idtac.
  print_closed_form "flux" (five_modes (in_flux_form 2 6 (polynomial 2 b) (polynomial 2 w) G))
    after (rewrite flux_finite).
  print_closed_form "watched" (watched view (with_six_arguments a) m 2 8 phi tau t u)
    after (unfold watched; without_derivatives).
  print_closed_form "coefficient" (discrete_coef 2 A j) after idtac.
  print_closed_form "interpolate" (interpolate 2 A x) after idtac.
  print_closed_form "polynomial" (polynomial 2 u x) after idtac.
  print_closed_form "cas" (cas j x) after (unfold cas).
  exact I.
Qed.
