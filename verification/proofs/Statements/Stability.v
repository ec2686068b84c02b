(** Sections 4.1 and 4.3: single steps, the energy identity, and stability.

    A constant C_M stands after a, g, the bound on κ, c₀ and M, and before κ, the filter, τ and the
    functions. The paper proves these for g = 0, and remarks that they extend to any g; so each is
    written for a given g first. *)

From Qlw Require Export Statements.Objects.
Local Open Scope coefs_scope.

(** The method without discretisation in space, on all of H² × H¹. *)
Definition numerical_flow a g (kappa : R) (phi : R -> R) (tau : R) : State -> State :=
  step (nonlinearity a g) kappa phi tau.

(** * Single steps *)

Definition single_step_bound_for a g : Prop :=
  forall s kappa_max c0 M, 1 <= s -> exists C,
  forall kappa phi tau y, Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    norm_le s y M -> norm_le s (numerical_flow a g kappa phi tau y) C.

Definition single_step_stability_for a g : Prop :=
  forall s kappa_max c0 M, 1 <= s -> exists C,
  forall kappa phi tau y z, Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    norm_le s y M -> norm_le s z M ->
    let flow := numerical_flow a g kappa phi tau in
    norm_le s (difference (flow y) (flow z)) (C * HH_norm s (difference y z)).

(** Lemma 4.1, for every g, as Remark 4.3 has it. *)
Definition single_step_bound_statement : Prop :=
  forall a g, nonlinearities a g -> single_step_bound_for a g.

(** Lemma 4.2, for every g, as Remark 4.3 has it. *)
Definition single_step_stability_statement : Prop :=
  forall a g, nonlinearities a g -> single_step_stability_for a g.

(** * The energy *)

(** 𝓡(u, u', v, v') for a force F whose differences are F(u) − F(v) = A(u, v) + B(u, v).
    In ⟨·,·⟩₁ one factor lies in H² and the other in L², or both lie in H¹. *)
Definition remainder_with (F : Coefs -> Coefs) (A B : Coefs -> Coefs -> Coefs)
    (kappa : R) (phi : R -> R) (tau : R) (u u' v v' : Coefs) : R :=
  let star u v :=
    inner 0 (of_Omega cos tau @ (u -' v)) (A u v) + inner 1 (of_Omega cos tau @ (u -' v)) (B u v)
    + tau ^ 2 * kappa / 2 * inner 1 (Psi phi tau @ A u v) (Psi phi tau @ B u v)
    + tau ^ 2 * kappa / 4 * inner 1 (Psi phi tau @ B u v) (Psi phi tau @ B u v) in
  inner 1 (u -' v) (F u' -' F v') - inner 1 (u' -' v') (F u -' F v) + star u v - star u' v'.

Definition remainder a g :=
  remainder_with (nonlinearity a g)
    (fun u v => times (compose a u) (dxx (u -' v)))
    (fun u v => times (compose a u -' compose a v) (dxx v)
                +' (compose2 g u (dx u) -' compose2 g v (dx v))).

Definition energy_identity_for a g : Prop :=
  forall c0 kappa phi tau y z, filter_bounds c0 phi -> 0 < tau -> in_HH 1 y -> in_HH 1 z ->
    let y1 := numerical_flow a g kappa phi tau y in
    let z1 := numerical_flow a g kappa phi tau z in
    let filtered (w : State) := Phi phi tau @ fst w in
    energy a kappa phi tau (difference y1 z1) (fst y1)
    = energy a kappa phi tau (difference y z) (fst y)
      + kappa * remainder a g kappa phi tau (filtered y1) (filtered y) (filtered z1) (filtered z).

Definition remainder_bound_for a g : Prop :=
  forall kappa_max c0 M, exists C,
  forall kappa phi tau y z, Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    norm_le 1 y M -> norm_le 2 z M ->
    let y1 := numerical_flow a g kappa phi tau y in
    let z1 := numerical_flow a g kappa phi tau z in
    let filtered (w : State) := Phi phi tau @ fst w in
    Rabs (remainder a g kappa phi tau (filtered y1) (filtered y) (filtered z1) (filtered z))
    <= C * tau * HH_norm 1 (difference y z) ^ 2.

(** The state z is any in H³ × H²; the paper takes it from the exact solution. *)
Definition energy_stability_for a g : Prop :=
  forall kappa_max c0 M, exists C,
  forall kappa phi tau y z, Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    norm_le 1 y (2 * M) -> norm_le 2 z M ->
    let flow := numerical_flow a g kappa phi tau in
    Rabs (energy a kappa phi tau (difference (flow y) (flow z)) (fst (flow y)))
    <= Rabs (energy a kappa phi tau (difference y z) (fst y))
       + C * tau * Rabs kappa * HH_norm 1 (difference y z) ^ 2.

(** Lemma 4.4. *)
Definition energy_identity_statement : Prop :=
  forall a, smooth a -> a 0 = 0 -> energy_identity_for a no_g.

(** Lemma 4.5. *)
Definition remainder_bound_statement : Prop :=
  forall a, smooth a -> a 0 = 0 -> remainder_bound_for a no_g.

(** Proposition 4.6. *)
Definition energy_stability_statement : Prop :=
  forall a, smooth a -> a 0 = 0 -> energy_stability_for a no_g.

(** Remark 4.7: the same three for every g, with the same energy. *)
Definition energy_with_g_statement : Prop :=
  forall a g, nonlinearities a g ->
    energy_identity_for a g /\ remainder_bound_for a g /\ energy_stability_for a g.
