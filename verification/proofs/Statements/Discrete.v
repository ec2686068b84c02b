(** Section 5: the energy and the local error of the method with K modes.

    No constant depends on K. A state that takes a step has degree K, as those of the method do. *)

From Qlw Require Export Statements.Accuracy Statements.Positivity.
Local Open Scope coefs_scope.

Definition discrete_flow K a g (kappa : R) (phi : R -> R) (tau : R) : State -> State :=
  step (f_discrete K a g) kappa phi tau.
Definition project_state (K : nat) (y : State) : State := (project K (fst y), project K (snd y)).

(** The remainder with P^K f^K in place of f. *)
Definition discrete_remainder K a g :=
  let a_K u := interpolant K (compose a u) in
  let g_K u := interpolant K (compose2 g u (dx u)) in
  remainder_with (fun u => project K (times (a_K u) (dxx u) +' g_K u))
    (fun u v => project K (times (a_K u) (dxx (u -' v))))
    (fun u v => project K (times (a_K u -' a_K v) (dxx v) +' (g_K u -' g_K v))).

(** Section 5.1: Lemma 4.4, Lemma 4.5 and Proposition 4.6 for 𝓔^K. *)
Definition discrete_stability : Prop :=
  forall a g kappa_max c0 M, nonlinearities a g -> exists C,
  forall K kappa phi tau y z,
    (1 <= K)%nat -> Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    project_state K y = y -> project_state K z = z ->
    let y1 := discrete_flow K a g kappa phi tau y in
    let z1 := discrete_flow K a g kappa phi tau z in
    let filtered (w : State) := Phi phi tau @ fst w in
    let E0 := energy_discrete K a kappa phi tau (difference y z) (fst y) in
    let E1 := energy_discrete K a kappa phi tau (difference y1 z1) (fst y1) in
    let change := discrete_remainder K a g kappa phi tau
                    (filtered y1) (filtered y) (filtered z1) (filtered z) in
    E1 = E0 + kappa * change /\
    (norm_le 1 y M -> norm_le 2 z M ->
     Rabs change <= C * tau * HH_norm 1 (difference y z) ^ 2 /\
     Rabs E1 <= Rabs E0 + C * tau * Rabs kappa * HH_norm 1 (difference y z) ^ 2).

(** Section 5.2: with a constant C_M, as in the paper, the upper bound holds whatever the range of
    κ a(u) or κ I^K a(u) is. *)
Definition discrete_upper_bound : Prop :=
  forall a kappa_max c0 M, smooth a -> a 0 = 0 -> exists C,
  forall K kappa phi tau e u,
    (1 <= K)%nat -> Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    H_le 2 u M -> in_HH 1 e -> energy_discrete K a kappa phi tau e u <= C * HH_norm 1 e ^ 2.

(** Sections 5.1 and 5.2: the identity, the bound on the remainder, stability, and the equivalence
    with the norm, for 𝓔^K and uniformly in K. *)
Definition discrete_energy_statement : Prop :=
  discrete_stability /\ discrete_equivalence /\ discrete_upper_bound.

(** Lemma 5.1, for every real s ≥ 0 and every τ > 0. *)
Definition discrete_local_error : Prop :=
  forall a g kappa_max c0 M s, nonlinearities a g -> 0 <= s -> exists C,
  forall K kappa phi tau y t,
    (1 <= K)%nat -> Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    solution_on a g kappa s M t (t + tau) y ->
    norm_le 1
      (difference (discrete_flow K a g kappa phi tau (project_state K (y t)))
                  (project_state K (y (t + tau))))
      (C * tau ^ 3 * Rabs kappa + C * tau * Rpower (INR K) (- 2 - s) * Rabs kappa).

(** Proposition 4.13 for 𝓔^K, which the paper announces after Lemma 5.1 without a formula. As
    there, z is the numerical solution at time t, e its error one step later, and d the local
    error. Both errors are taken against the projected solution. *)
Definition discrete_local_error_energy : Prop :=
  forall a g kappa_max c0 M s, nonlinearities a g -> 0 <= s -> exists C,
  forall K kappa phi tau y t z,
    (1 <= K)%nat -> Rabs kappa <= kappa_max -> filter_bounds c0 phi -> 0 < tau ->
    solution_on a g kappa s M t (t + tau) y -> project_state K z = z -> norm_le 1 z (2 * M) ->
    let flow := discrete_flow K a g kappa phi tau in
    let e := difference (flow z) (project_state K (y (t + tau))) in
    let d := difference (flow (project_state K (y t))) (project_state K (y (t + tau))) in
    Rabs (energy_discrete K a kappa phi tau e (fst (flow z))
          - energy_discrete K a kappa phi tau (difference e d) (fst (flow z)))
    <= C * tau * Rabs kappa * (tau ^ 2 + Rpower (INR K) (- 2 - s)) ^ 2
       + C * tau * Rabs kappa * HH_norm 1 (difference z (project_state K (y t))) ^ 2.

(** Section 5.3: the local error in the norm (Lemma 5.1), and in the energy. *)
Definition full_local_error_statement : Prop := discrete_local_error /\ discrete_local_error_energy.
