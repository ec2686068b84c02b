(** The theorems speak of real coefficients, and of an equation in each mode. The paper speaks of
    functions u(x, t), and of complex coefficients. These statements join the two. *)

From Qlw Require Export Definitions.ComplexFunctions Statements.Theorems.

(** * Norms *)

(** The paper's v̂_j, for a real function v. *)
Definition real_hat (v : R -> R) : Spectrum := hat (fun x => RtoC (v x)).

(** The paper's |||(u, v)|||_s ≤ M: Σ ⟨j⟩^(2s+2) |û_j|² + ⟨j⟩^(2s) |v̂_j|² ≤ M². *)
Definition complex_norm_le (s : R) (u v : Spectrum) (M : R) : Prop :=
  forall K, sqrt (sum_modes K (fun j =>
    weight (s + 1) j * Cmod (u j) ^ 2 + weight s j * Cmod (v j) ^ 2)) <= M.

(** The complex coefficients of the function with the coefficients c in Hartley's basis. *)
Definition spectrum_of (c : Coefs) : Spectrum :=
  fun j => ((c j + c (- j)%Z) / 2, (c (- j)%Z - c j) / 2).

(** [spectrum_of] is that, for all coefficients, and agrees with the integrals for continuous
    functions. It keeps scalar products and norms of every order, and commutes with even
    multipliers, such as the projections and the functions of Ω. *)
Definition complex_norms_statement : Prop :=
  (forall c K x,
    RtoC (polynomial K c x) = csum_modes K (fun j => spectrum_of c j * wave j x)%C) /\
  (forall v : R -> R,
    (forall x, continuous v x /\ v (x + 2 * PI) = v x) -> real_hat v = spectrum_of (coef v)) /\
  (forall s u v K,
    RtoC (sum_modes K (fun j => weight s j * (u j * v j)))
    = csum_modes K (fun j => weight s j * (Cconj (spectrum_of u j) * spectrum_of v j))%C) /\
  (forall s y M,
    norm_le s y M <-> complex_norm_le s (spectrum_of (fst y)) (spectrum_of (snd y)) M) /\
  forall (m : Z -> R) c j,
    m (- j)%Z = m j -> spectrum_of (multiplied m c) j = (m j * spectrum_of c j)%C.

(** * Classical solutions *)

(** w(x, t) is continuous on 𝕋 × [0, T]. Nothing is asked of it at other times. *)
Definition on_cylinder (T : R) (w : R -> R -> R) : Prop :=
  forall x t, 0 <= t <= T ->
    w (x + 2 * PI) t = w x t /\
    forall eps, 0 < eps -> exists d, 0 < d /\ forall x' t',
      0 <= t' <= T -> Rabs (x' - x) < d -> Rabs (t' - t) < d -> Rabs (w x' t' - w x t) < eps.

(** u solves the equation at every point of 𝕋 × [0, T]. Its time derivatives exist for 0 < t < T,
    and extend continuously to both ends. *)
Definition solves_classically (a : R -> R) (g : R -> R -> R) (kappa T : R) (u u_t : R -> R -> R)
  : Prop :=
  exists u_tt u_x u_xx : R -> R -> R,
    on_cylinder T u /\ on_cylinder T u_t /\ on_cylinder T u_tt /\
    (forall x t, 0 < t < T -> is_derive (u x) t (u_t x t) /\ is_derive (u_t x) t (u_tt x t)) /\
    forall x t, 0 <= t <= T ->
      is_derive (fun z => u z t) x (u_x x t) /\ is_derive (fun z => u_x z t) x (u_xx x t) /\
      u_tt x t = u_xx x t - u x t + kappa * a (u x t) * u_xx x t + kappa * g (u x t) (u_x x t).

(** Assumption 4, as printed. *)
Definition meets_assumption_4 (a : R -> R) (kappa s M delta A0 T : R) (u u_t : R -> R -> R)
  : Prop :=
  forall t, 0 <= t <= T ->
    complex_norm_le (4 + s) (real_hat (fun x => u x t)) (real_hat (fun x => u_t x t)) M /\
    forall x, 1 + kappa * a (u x t) >= delta /\ kappa * a (u x t) <= A0.

(** Such a solution is a [regular_solution] with the same constants, so the theorems apply to it. *)
Definition classical_solution_statement : Prop :=
  forall a g kappa s M delta A0 T u u_t,
    nonlinearities a g -> 0 <= s ->
    solves_classically a g kappa T u u_t -> meets_assumption_4 a kappa s M delta A0 T u u_t ->
    exists y, regular_solution a g kappa s M delta A0 T y /\
      forall t, 0 <= t <= T ->
        y t = (coef (fun x => u x t), coef (fun x => u_t x t)) /\
        forall x, series (fst (y t)) x = u x t /\ series (snd (y t)) x = u_t x t.

(** Conversely, the series of a [regular_solution] is such a solution, with the same constants. *)
Definition regular_is_classical_statement : Prop :=
  forall a g kappa s M delta A0 T y,
    nonlinearities a g -> 0 <= s -> regular_solution a g kappa s M delta A0 T y ->
    let u x t := series (fst (y t)) x in
    let u_t x t := series (snd (y t)) x in
    solves_classically a g kappa T u u_t /\ meets_assumption_4 a kappa s M delta A0 T u u_t.

(** There are such solutions that move, and are truly quasilinear: u = cos t cos x, for κ = 1,
    a = u² and g = u + u³. *)
Definition standing_wave_statement : Prop :=
  let a u := u ^ 2 in
  let g u (_ : R) := u + u ^ 3 in
  let u x t := cos t * cos x in
  let u_t x t := - sin t * cos x in
  nonlinearities a g /\ (forall T, solves_classically a g 1 T u u_t) /\
  forall s, exists M, forall T, meets_assumption_4 a 1 s M (1 / 2) 1 T u u_t.
