(** Sobolev spaces and the operations on them, for the statements of the lemmas.

    The theorems deal with functions that are smooth enough for classical derivatives. Several
    lemmas are about all of H², so here derivatives and products act on coefficients. *)

From Coq Require Export Reals ZArith.
From Coquelicot Require Export Coquelicot.
From Qlw Require Export Statements.Theorems.
Open Scope R_scope.

(** * Norms *)

(** The sum over all modes. *)
Definition total (f : Z -> R) : R := real (Lim_seq (fun K => sum_modes K f)).
Definition weight (s : R) (j : Z) : R := Rpower (omega j) (2 * s).

(** The function lies in H^s, with norm at most M. *)
Definition H_le (s : R) (u : Coefs) (M : R) : Prop :=
  forall K, sqrt (sum_modes K (fun j => weight s j * u j ^ 2)) <= M.
Definition in_H (s : R) (u : Coefs) : Prop := exists M, H_le s u M.

(** ⟨u, v⟩_s and ‖u‖_s, for u and v in H^s. *)
Definition inner (s : R) (u v : Coefs) : R := total (fun j => weight s j * (u j * v j)).
Definition H_norm (s : R) (u : Coefs) : R := sqrt (inner s u u).

(** H^(s+1) × H^s and its norm |||y|||_s. *)
Definition in_HH (s : R) (y : State) : Prop := exists M, norm_le s y M.
Definition HH_norm (s : R) (y : State) : R :=
  sqrt (inner (s + 1) (fst y) (fst y) + inner s (snd y) (snd y)).

(** Trigonometric polynomials of degree K. *)
Definition in_V (K : nat) (u : Coefs) : Prop := project K u = u.

(** * Operations *)

Definition sum_of (u v : Coefs) : Coefs := fun j => u j + v j.
Definition difference_of (u v : Coefs) : Coefs := fun j => u j - v j.
Definition scaled (r : R) (u : Coefs) : Coefs := fun j => r * u j.
(** A Fourier multiplier, such as a function of Ω. *)
Definition multiplied (m : Z -> R) (u : Coefs) : Coefs := fun j => m j * u j.

Infix "+'" := sum_of (at level 50, left associativity).
Infix "-'" := difference_of (at level 50, left associativity).
Infix "*'" := scaled (at level 40, left associativity).
Infix "@" := multiplied (at level 35, right associativity).

(** ∂ and ∂², since the derivative of cas jx is j cas (−jx). *)
Definition dx (u : Coefs) : Coefs := fun j => - IZR j * u (- j)%Z.
Definition dxx (u : Coefs) : Coefs := fun j => - IZR j ^ 2 * u j.

(** The product of two functions, from
    2 cas kx cas lx = cas (k+l)x + cas (k−l)x + cas (l−k)x − cas (−k−l)x. *)
Definition times (u v : Coefs) : Coefs :=
  fun j => total (fun k => u k * (v (j - k)%Z + v (k - j)%Z + v (j + k)%Z - v (- j - k)%Z) / 2).

(** a(u) and g(u, p), for continuous u and p. *)
Definition compose (a : R -> R) (u : Coefs) : Coefs := coef (fun x => a (series u x)).
Definition compose2 (g : R -> R -> R) (u p : Coefs) : Coefs :=
  coef (fun x => g (series u x) (series p x)).

(** I^K u, for continuous u. *)
Definition interpolant (K : nat) (u : Coefs) : Coefs := coef (interpolate K (series u)).

(** * The equation and the filters *)

Definition smooth (a : R -> R) : Prop := forall n u, ex_derive_n a n u.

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
