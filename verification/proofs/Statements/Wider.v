(** The method converges on a line, for all a and g that are smooth everywhere:

      u_tt = u_xx − m u + a(x, t, u, u_x) u_xx + g(x, t, u, u_x, u_t),   m ≥ 0,

    with a filter that may change from step to step. κ is taken into a and g. *)

From Coq Require Import Reals ZArith List.
From Coquelicot Require Import Coquelicot.
From Qlw Require Export Definitions.Terms Statements.Theorems.
Open Scope R_scope.

(** * The equation *)

(** a and g are functions of (cos x, sin x, t, u, u_x, u_t). Every smooth function of period 2π in
    x has that form. *)
Definition point (x t u p q : R) : Point :=
  fun k => nth k (cos x :: sin x :: t :: u :: p :: q :: nil) 0.

(** a and g along the functions u = w and u_t = q of x. a never gets u_t. *)
Definition a_along (a : Point -> R) (t : R) (w : R -> R) (x : R) : R :=
  a (point x t (w x) (Derive w x) 0).
Definition g_along (g : Point -> R) (t : R) (w q : R -> R) (x : R) : R :=
  g (point x t (w x) (Derive w x) (q x)).

(** A solution on [0, T], mode by mode, that is bounded in H^(5+s) × H^(4+s) and hyperbolic. *)
Definition wider_solution a g (m s M delta T : R) (y : R -> State) : Prop :=
  forall t, 0 <= t <= T ->
    let w := series (fst (y t)) in
    let q := series (snd (y t)) in
    (forall j,
      is_derive (fun r => fst (y r) j) t (snd (y t) j) /\
      is_derive (fun r => snd (y r) j) t
        (- (m + IZR j ^ 2) * fst (y t) j
         + coef (fun x => a_along a t w x * Derive_n w 2 x + g_along g t w q x) j)) /\
    norm_le (4 + s) (y t) M /\
    forall x, delta - 1 <= a_along a t w x.

(** * The method *)

(** The coefficients of a u_xx + g, from the functions a, u_xx and g. *)
Definition Space := (R -> R) -> (R -> R) -> (R -> R) -> Coefs.

(** As in Section 2.3. *)
Definition projected (K : nat) : Space := fun A w G =>
  project K (coef (fun x => interpolate K A x * w x + interpolate K G x)).

(** From the values at N equally spaced nodes. *)
Definition collocated (K N : nat) : Space := fun A w G =>
  project K (fun j =>
    sum_f_R0 (fun k => let x := 2 * PI * INR k / INR N in (A x * w x + G x) * cas j x) (pred N)
    / INR N).

(** The same nodes, with a u_xx taken as (a u_x)_x − a_x u_x. Here u_x is found from u_xx. *)
Definition in_flux_form (K N : nat) : Space := fun A w G =>
  let p := polynomial K (fun j => if (j =? 0)%Z then 0 else coef w (- j)%Z / IZR j) in
  let flux := collocated K N A p (fun _ => 0) in
  fun j => - IZR j * flux (- j)%Z + collocated K N (fun x => - Derive A x) p G j.

(** a = a₀ + a₁u, for which the solver collocates in flux form. *)
Definition affine (a : Point -> R) : Prop := exists a0 a1, forall z, a z = a0 + a1 * z 3%nat.

(** Half a kick by the explicit midpoint rule, the linear flow, and half a kick. *)
Definition wider_step (space : Space) a g (m : R) (K : nat) (phi : R -> R) (tau t : R)
    (y : State) : State :=
  let frequency j := sqrt (m + IZR j ^ 2) in
  let xi j := tau * frequency j in
  let psi j := sinc (xi j) * phi (xi j) in
  let force (r : R) (u v : Coefs) : Coefs :=
    let w := polynomial K (fun j => phi (xi j) * u j) in
    let q := polynomial K (fun j => psi j * v j) in
    fun j => psi j * space (a_along a r w) (Derive_n w 2) (g_along g r w q) j in
  let kick (r : R) (z : State) : State :=
    let trial j := snd z j + tau / 4 * force r (fst z) (snd z) j in
    (fst z, fun j => snd z j + tau / 2 * force r (fst z) trial j) in
  let rotate (z : State) : State :=
    (fun j => cos (xi j) * fst z j + tau * sinc (xi j) * snd z j,
     fun j => cos (xi j) * snd z j - frequency j * sin (xi j) * fst z j) in
  kick (t + tau) (rotate (kick t y)).

(** Step k has the filter [phi k]. *)
Fixpoint wider_run space a g m K (phi : nat -> R -> R) (tau : R) (y0 : State) (n : nat) : State :=
  match n with
  | O => (project K (fst y0), project K (snd y0))
  | S k => wider_step space a g m K (phi k) tau (INR k * tau) (wider_run space a g m K phi tau y0 k)
  end.

(** * The theorems *)

(** Each of the first n filters is admissible at the start of its step, and their changes add up
    to V at most. *)
Definition follows_solution a (c0 delta V tau : R) (y : R -> State) (phi : nat -> R -> R)
    (n : nat) : Prop :=
  (forall k, (k < n)%nat -> exists A0, 0 <= A0 /\ admissible c0 delta A0 (phi k) /\
     forall x, a_along a (INR k * tau) (series (fst (y (INR k * tau)))) x <= A0) /\
  exists change : nat -> R,
    (forall k xi, 0 <= xi -> Rabs (phi (S k) xi - phi k xi) <= change k) /\
    sum_f_R0 change n <= V.

(** The error in H² × H¹ is at most C (τ² + K^(−3−s)), with no CFL condition. *)
Definition converges_for a g (allowed : nat -> Space -> Prop) : Prop :=
  forall m s M c0 delta V T : R,
  smooth_term a -> smooth_term g -> 0 <= m -> 0 <= s -> 0 < delta < 1 ->
  exists C tau0 K0, 0 < tau0 /\ (1 <= K0)%nat /\
  forall y phi tau K space n,
    wider_solution a g m s M delta T y -> follows_solution a c0 delta V tau y phi n ->
    allowed K space -> 0 < tau <= tau0 -> (K0 <= K)%nat -> INR n * tau <= T ->
    norm_le 1 (difference (wider_run space a g m K phi tau (y 0) n) (y (INR n * tau)))
      (C * (tau ^ 2 + Rpower (INR K) (- 3 - s))).

Definition converges (allowed : nat -> Space -> Prop) : Prop :=
  forall a g, converges_for a g allowed.

Definition wider_error_statement : Prop := converges (fun K space => space = projected K).

Definition collocated_error_statement : Prop :=
  converges (fun K space => exists N, (2 * K + 1 <= N)%nat /\ space = collocated K N).

Definition flux_error_statement : Prop :=
  forall a g, affine a ->
  converges_for a g (fun K space => exists N, (2 * K + 1 <= N)%nat /\ space = in_flux_form K N).
