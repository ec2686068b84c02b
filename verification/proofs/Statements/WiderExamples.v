(** The hypotheses of the theorems in Wider.v and Automatic.v can be met. *)

From Coq Require Import Reals.
From Qlw Require Export Statements.Automatic.
Open Scope R_scope.

(** They hold together, for every s and T, with zero mass, every variable present, and a filter
    that changes in every step. u = t cos x solves the equation for a = sin² x + t² + u² + u_x² and
    g = (1 + a) u + cos x − u_t. *)
Definition growing_wave_statement : Prop :=
  let a (z : Point) := z 1%nat ^ 2 + z 2%nat ^ 2 + z 3%nat ^ 2 + z 4%nat ^ 2 in
  let g (z : Point) := (1 + a z) * z 3%nat + z 0%nat - z 5%nat in
  smooth_term a /\ smooth_term g /\
  exists y : R -> State,
    (forall t x, series (fst (y t)) x = t * cos x) /\
    forall s T, 0 <= T -> exists M c0 V,
      wider_solution a g 0 s M (1 / 2) T y /\
      forall tau n, 0 < tau <= 1 -> INR n * tau <= T ->
        follows_solution a c0 (1 / 2) V tau y (fun k xi => sinc ((1 + INR k * tau) * xi)) n.

(** Every affine a is smooth. There is a ladder that, like the solver's, begins with no filter. *)
Definition ladder_example_statement : Prop :=
  (forall a, affine a -> smooth_term a) /\
  ladder (fun H => if Rle_dec H (9 / 10) then 0 else sqrt (H / (9 / 10)) / 2).
