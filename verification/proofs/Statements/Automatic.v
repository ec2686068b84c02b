(** The solver's automatic filter. It is sinc(cξ), where c is a function of the greatest value of
    a that the run has seen so far. So the filters depend on the run, and no hypothesis is made on
    them. *)

From Coq Require Import Reals ZArith List.
From Qlw Require Export Statements.Wider.
Open Scope R_scope.

(** [rung H] is the c for the value H. It never falls, is 0 or at least some c₁ > 0, and makes
    the filter admissible for H. *)
Definition ladder (rung : R -> R) : Prop :=
  exists c1 delta, 0 < c1 /\ 0 < delta /\ forall H,
    (forall H', H <= H' -> rung H <= rung H') /\
    (rung H = 0 \/ c1 <= rung H) /\
    forall xi, 0 <= xi -> H * sin (xi / 2) ^ 2 * sinc (rung H * xi) ^ 2 <= 1 - delta.

(** How the run sees a: through its interpolant, or as it is. *)
Definition View := (R -> R) -> R -> R.

(** The three forces of the solver, each with its view. *)
Definition solver_space a (K : nat) (space : Space) (view : View) : Prop :=
  space = projected K /\ view = interpolate K \/
  exists N, (2 * K + 1 <= N)%nat /\ view = (fun A => A) /\
    (space = collocated K N \/ affine a /\ space = in_flux_form K N).

(** The greatest value of a(x, t, Φu, Φu_x) at L equally spaced points. *)
Definition watched (view : View) a (m : R) (K L : nat) (phi : R -> R) (tau t : R) (u : Coefs) : R :=
  let w := polynomial K (fun j => phi (tau * sqrt (m + IZR j ^ 2)) * u j) in
  let value k := view (a_along a t w) (2 * PI * INR k / INR L) in
  fold_right Rmax (value O) (map value (seq 0 L)).

(** The state after n steps, and the greatest value seen. The data are watched without a filter. *)
Fixpoint automatic_run space view a g m K L (rung : R -> R) (tau : R) (y0 : State) (n : nat)
    : State * R :=
  match n with
  | O => ((project K (fst y0), project K (snd y0)),
    watched view a m K L (fun _ => 1) tau 0 (fst y0))
  | S k =>
    let past := automatic_run space view a g m K L rung tau y0 k in
    let phi xi := sinc (rung (snd past) * xi) in
    let z := wider_step space a g m K phi tau (INR k * tau) (fst past) in
    (z, Rmax (snd past) (watched view a m K L phi tau (INR (S k) * tau) (fst z)))
  end.

(** The error in H² × H¹ is at most C (τ² + K^(−3−s)), with no CFL condition. *)
Definition automatic_error_statement : Prop :=
  forall a g rung (m s M delta T : R),
  smooth_term a -> smooth_term g -> ladder rung -> 0 <= m -> 0 <= s -> 0 < delta < 1 ->
  exists C tau0 K0, 0 < tau0 /\ (1 <= K0)%nat /\
  forall y tau K L space view n,
    wider_solution a g m s M delta T y -> solver_space a K space view ->
    0 < tau <= tau0 -> (K0 <= K <= L)%nat -> INR n * tau <= T ->
    norm_le 1
      (difference (fst (automatic_run space view a g m K L rung tau (y 0) n)) (y (INR n * tau)))
      (C * (tau ^ 2 + Rpower (INR K) (- 3 - s))).
