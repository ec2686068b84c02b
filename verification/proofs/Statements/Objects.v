(** The nonlinearity, the filters and the energy, for the statements of the lemmas.

    The theorems deal with functions that are smooth enough for classical derivatives. Several
    lemmas are about all of H², so here derivatives and products act on coefficients. *)

From Qlw Require Export Definitions.Spaces Statements.Theorems.
Local Open Scope coefs_scope.

(** * The equation and the filters *)

(** f(u) = a(u) ∂²u + g(u, ∂u) on all of H². On H³ it is the [f] of the theorems. *)
Definition nonlinearity (a : R -> R) (g : R -> R -> R) (u : Coefs) : Coefs :=
  times (compose a u) (dxx u) +' compose2 g u (dx u).
Definition no_g : R -> R -> R := fun _ _ => 0.

(** Section 2.1 takes every filter to be bounded. *)
Definition bounded_filter (phi : R -> R) : Prop :=
  exists B, forall xi, 0 <= xi -> Rabs (phi xi) <= B.

(** Assumption 1, for φ. Then ψ₁ = sinc φ of Assumption 2 obeys the same bounds, but with c₀ + 1/6
    for c₀. The paper asks one c₀ of both, so its filters are among these. *)
Definition filter_bounds (c0 : R) (phi : R -> R) : Prop :=
  forall xi, 0 <= xi -> Rabs (phi xi) <= 1 /\ Rabs (1 - phi xi) <= c0 * xi ^ 2.

(** The multipliers h(τΩ), Φ = φ(τΩ) and Ψ₁ = sinc(τΩ) Φ. *)
Definition of_Omega (h : R -> R) (tau : R) : Z -> R := fun j => h (tau * omega j).
Definition Phi (phi : R -> R) (tau : R) : Z -> R := of_Omega phi tau.
Definition Psi (phi : R -> R) (tau : R) : Z -> R := of_Omega (fun xi => sinc xi * phi xi) tau.

(** * The energy *)

(** 𝓤(e, u), with A standing for a(u) ∂²e. *)
Definition U_with (kappa : R) (phi : R -> R) (tau : R) (e A : Coefs) : R :=
  inner 0 (of_Omega cos tau @ dxx e) A
  - tau ^ 2 * kappa / 4 * inner 1 (Psi phi tau @ A) (Psi phi tau @ A).

Definition U a kappa phi tau (e u : Coefs) : R :=
  U_with kappa phi tau e (times (compose a u) (dxx e)).
Definition U_discrete K a kappa phi tau (e u : Coefs) : R :=
  U_with kappa phi tau e (project K (times (interpolant K (compose a u)) (dxx e))).

(** 𝓔(e, ė, u) and 𝓔^K(e, ė, u), where the state e is the pair (e, ė). *)
Definition energy a kappa phi tau (e : State) (u : Coefs) : R :=
  HH_norm 1 e ^ 2 + kappa * U a kappa phi tau (Phi phi tau @ fst e) (Phi phi tau @ u).
Definition energy_discrete K a kappa phi tau (e : State) (u : Coefs) : R :=
  HH_norm 1 e ^ 2 + kappa * U_discrete K a kappa phi tau (Phi phi tau @ fst e) (Phi phi tau @ u).
