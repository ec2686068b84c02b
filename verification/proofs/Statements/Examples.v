(** The definitions mean what they should, and the hypotheses of the theorems can be met. *)

From Qlw Require Export Statements.Objects.

(** [series] and [coef] invert each other on H¹. There the series converges, and the integrals
    exist, so neither falls back on a default value. *)
Definition fourier_inversion_statement : Prop :=
  (forall u, in_H 1 u ->
    (forall x, is_lim_seq (fun K => polynomial K u x) (series u x)) /\
    (forall j, ex_RInt (fun x => series u x * cas j x) 0 (2 * PI)) /\
    coef (series u) = u) /\
  forall v : R -> R,
    (forall x, continuous v x /\ v (x + 2 * PI) = v x) -> in_H 1 (coef v) -> series (coef v) = v.

(** The operations on coefficients are the product and the derivative of functions. *)
Definition pointwise_operations_statement : Prop :=
  forall u v x,
    (in_H 1 u -> in_H 1 v -> series (times u v) x = series u x * series v x) /\
    (in_H 2 u -> is_derive (series u) x (series (dx u) x)) /\
    dxx u = dx (dx u).

(** [interpolate K v] has degree K, and agrees with v at 2K + 1 equally spaced points. *)
Definition interpolation_nodes_statement : Prop :=
  forall K v,
    (exists c, interpolate K v = polynomial K c) /\
    forall k, (Z.abs k <= Z.of_nat K)%Z ->
      let x := 2 * PI * IZR k / (2 * INR K + 1) in interpolate K v x = v x.

(** The nonlinearities of the paper's experiments are among those of the theorems. *)
Definition model_nonlinearities_statement : Prop :=
  forall kappa, nonlinearities (fun u => u) (fun u p => p ^ 2 + kappa * u ^ 3).

(** All hypotheses of both theorems hold together, for every s and T, in a case that is truly
    quasilinear: u = cos x + sin x is a steady solution for κ = 1, a = u² and g = 2u + u³.
    It has 0 ≤ κ a(u) ≤ 2, for which the filter sinc is admissible. *)
Definition steady_solution_statement : Prop :=
  let a u := u ^ 2 in
  let g u (_ : R) := 2 * u + u ^ 3 in
  nonlinearities a g /\ admissible 1 (1 / 2) 2 sinc /\
  exists y : R -> State,
    (forall t x, series (fst (y t)) x = cos x + sin x) /\
    forall s, exists M, forall T, regular_solution a g 1 s M (1 / 2) 2 T y.
