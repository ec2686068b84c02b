(** Periodic functions, their series, and the norm of a pair of them.

    A real function of period 2π is given by its coefficients in Hartley's basis
    cas jx = cos jx + sin jx. They are Re v̂_j − Im v̂_j, so Sobolev norms, projections and
    functions of Ω are those of the complex basis. *)

From Coq Require Import Reals ZArith.
From Coquelicot Require Import Coquelicot.
Open Scope R_scope.

Definition Coefs := Z -> R.
Definition State := (Coefs * Coefs)%type.

Definition cas (j : Z) (x : R) : R := cos (IZR j * x) + sin (IZR j * x).
Definition omega (j : Z) : R := sqrt (1 + IZR j ^ 2).

(** The sum over j = −K, ..., K. *)
Definition sum_modes (K : nat) (f : Z -> R) : R :=
  sum_f_R0 (fun i => f (Z.of_nat i - Z.of_nat K)%Z) (2 * K).

Definition coef (v : R -> R) : Coefs :=
  fun j => RInt (fun x => v x * cas j x) 0 (2 * PI) / (2 * PI).
Definition polynomial (K : nat) (c : Coefs) (x : R) : R := sum_modes K (fun j => c j * cas j x).
Definition series (c : Coefs) (x : R) : R := real (Lim_seq (fun K => polynomial K c x)).

Definition project (K : nat) (c : Coefs) : Coefs :=
  fun j => if (Z.abs j <=? Z.of_nat K)%Z then c j else 0.
Definition interpolate (K : nat) (v : R -> R) : R -> R :=
  let points := 2 * INR K + 1 in
  let node k := 2 * PI * IZR k / points in
  polynomial K (fun j => sum_modes K (fun k => v (node k) * cas j (node k)) / points).

(** The state lies in H^(s+1) × H^s, with norm at most M. *)
Definition norm_le (s : R) (y : State) (M : R) : Prop :=
  forall K, sqrt (sum_modes K (fun j =>
    Rpower (omega j) (2 * s) * ((omega j * fst y j) ^ 2 + snd y j ^ 2))) <= M.
Definition difference (y z : State) : State :=
  (fun j => fst y j - fst z j, fun j => snd y j - snd z j).
