(** Sobolev spaces and the operations on them.

    Derivatives and products act on coefficients, so they make sense where classical ones do not.
    The notations for sums and multiples are in [coefs_scope], which a file opens for itself. *)

From Coq Require Export Reals ZArith.
From Coquelicot Require Export Coquelicot.
From Qlw Require Export Definitions.Functions.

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

Declare Scope coefs_scope.
Infix "+'" := sum_of (at level 50, left associativity) : coefs_scope.
Infix "-'" := difference_of (at level 50, left associativity) : coefs_scope.
Infix "*'" := scaled (at level 40, left associativity) : coefs_scope.
Infix "@" := multiplied (at level 35, right associativity) : coefs_scope.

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

(** * Functions of a real variable *)

Definition smooth (a : R -> R) : Prop := forall n u, ex_derive_n a n u.
Definition continuous_nondecreasing (Lambda : R -> R) : Prop :=
  (forall r, continuous Lambda r) /\ forall r r', r <= r' -> Lambda r <= Lambda r'.
