(** What `qlw certify` concludes from its bounds: a solution exists, and lies this close to v.

    v is any approximation, u the solution, e = u − v and c(w) = 1 + κ a(w). *)

From Coq Require Export List.
From Qlw Require Export Definitions.Spaces Statements.Theorems.

(** * The norm *)

(** N_c(e, ė)² = mean(μ⁴e² + ν²e_x² + c e_xx² + μ²ė² + ė_x²), for a function c of x. *)
Definition weighted_energy (mu nu : R) (c : R -> R) (e : State) : R :=
  RInt (fun x =>
    mu ^ 4 * series (fst e) x ^ 2 + nu ^ 2 * series (dx (fst e)) x ^ 2
    + c x * series (dxx (fst e)) x ^ 2
    + mu ^ 2 * series (snd e) x ^ 2 + series (dx (snd e)) x ^ 2) 0 (2 * PI) / (2 * PI).

(** N_c(e, ė) ≤ M for a constant c, from the coefficients. *)
Definition weighted_le (mu nu c : R) (e : State) (M : R) : Prop :=
  forall K, sqrt (sum_modes K (fun j =>
    (mu ^ 4 + nu ^ 2 * IZR j ^ 2 + c * IZR j ^ 4) * fst e j ^ 2
    + (mu ^ 2 + IZR j ^ 2) * snd e j ^ 2)) <= M.

(** What N_c ≤ B allows of |e|, |e_x| and |ė|, if c ≥ δ. *)
Definition radius_u (mu nu B : R) : R := 3 * B / Rmin (mu ^ 2) nu.
Definition radius_ux (nu delta B : R) : R := 3 * B / Rmin nu (sqrt delta).
Definition radius_ut (mu B : R) : R := 3 * B / Rmin mu 1.

(** * One step *)

Record Step := {
  t_start : R;
  t_end : R;
  approximation : R -> Coefs; (* v *)
  c_min : R; (* δ *)
  c_max : R;
  residual_bound : R; (* R *)
  growth_rate : R; (* λ *)
  jump_bound : R; (* J *)
  assumed_bound : R; (* B *)
  proved_bound : R (* η *)
}.

(** ∂ₜⁿv, and the state (v, v_t). *)
Definition dt (n : nat) (v : R -> Coefs) (t : R) : Coefs := fun j => Derive_n (fun r => v r j) n t.
Definition state_at (s : Step) (t : R) : State := (approximation s t, dt 1 (approximation s) t).

Definition residual a g (kappa : R) (v : R -> Coefs) (t : R) : Coefs :=
  fun j => dt 2 v t j + omega j ^ 2 * v t j - kappa * f a g (v t) j.

(** The quadratic form in e, e_x, e_xx, e_t, e_tx, here e0, e1, e2, f0, f1, is at most λ times
    that of N_c². (w, p, q) stands for (u, u_x, u_t), and (w', p') for a point between u and v. *)
Definition form_le a g (kappa mu nu vxx vxxx w p q w' p' lambda : R) : Prop :=
  let a_u := Derive_n a 1 w' in
  let g_up := partial_derive 1 1 g w' p' in
  let b0 := kappa * (a_u * vxx + partial_derive 1 0 g w' p') in
  let b1 := kappa * partial_derive 0 1 g w' p' in
  let d0 := kappa * ((Derive_n a 2 w' * vxx + partial_derive 2 0 g w' p') * p'
                     + a_u * vxxx + g_up * vxx) in
  let d1 := b0 + kappa * (g_up * p' + partial_derive 0 2 g w' p' * vxx) in
  forall e0 e1 e2 f0 f1,
    kappa * Derive_n a 1 w * q / 2 * e2 ^ 2
    + mu ^ 2 * f0 * ((mu ^ 2 - 1 + b0) * e0 + b1 * e1 + kappa * a w * e2)
    + f1 * (d0 * e0 + (nu ^ 2 - mu ^ 2 - 1 + d1) * e1 + kappa * partial_derive 0 1 g w p * e2)
    <= lambda * (mu ^ 4 * e0 ^ 2 + nu ^ 2 * e1 ^ 2 + (1 + kappa * a w) * e2 ^ 2
                 + mu ^ 2 * f0 ^ 2 + f1 ^ 2).

(** v is a trigonometric polynomial with a small residual. In the tube that B allows around it,
    the equation is hyperbolic and the form is bounded. *)
Definition step_bounds a g (kappa mu nu : R) (s : Step) : Prop :=
  let v := approximation s in
  let B := assumed_bound s in
  t_start s < t_end s /\ 0 < c_min s /\ 0 <= growth_rate s /\
  (exists K, forall t, in_V K (v t)) /\ (forall j, smooth (fun t => v t j)) /\
  forall t, t_start s <= t <= t_end s ->
    weighted_le mu nu 0 (fun _ => 0, residual a g kappa v t) (residual_bound s) /\
    forall x,
      let near_u w := Rabs (w - series (v t) x) <= radius_u mu nu B in
      let near_ux p := Rabs (p - series (dx (v t)) x) <= radius_ux nu (c_min s) B in
      let near_ut q := Rabs (q - series (dt 1 v t) x) <= radius_ut mu B in
      (forall w, near_u w -> c_min s <= 1 + kappa * a w <= c_max s) /\
      forall w p q w' p', near_u w -> near_ux p -> near_ut q -> near_u w' -> near_ux p' ->
        form_le a g kappa mu nu (series (dxx (v t)) x) (series (dx (dxx (v t))) x)
          w p q w' p' (growth_rate s).

(** What a bound of √E grows to, a time h into the step. *)
Definition grown (s : Step) (bound h : R) : R :=
  (bound + residual_bound s * h) * exp (growth_rate s * h).

(** While √E ≤ B, the energy E = N_c(u)(e, e_t)² has E′ ≤ 2λE + 2R√E, and its integrated form. *)
Definition energy_inequality_statement : Prop :=
  forall a g (kappa mu nu M delta A0 T : R) s y,
  nonlinearities a g -> 0 < mu -> 0 < nu -> 0 < delta -> step_bounds a g kappa mu nu s ->
  regular_solution a g kappa 0 M delta A0 T y -> 0 <= t_start s <= T -> T <= t_end s ->
  let E t := weighted_energy mu nu (fun x => 1 + kappa * a (series (fst (y t)) x))
               (difference (y t) (state_at s t)) in
  (forall t, t_start s < t < T -> sqrt (E t) <= assumed_bound s ->
    exists E' : R, is_derive E t E' /\
      E' <= 2 * growth_rate s * E t + 2 * residual_bound s * sqrt (E t)) /\
  ((forall t, t_start s < t < T -> sqrt (E t) <= assumed_bound s) ->
    sqrt (E T) <= grown s (sqrt (E (t_start s))) (T - t_start s)).

(** * The certificate *)

(** The steps lead from t to T. η and [before] are the bound and the state that the step before
    ended with; at first, 0 and the data. *)
Fixpoint certified a g (kappa mu nu T t eta : R) (before : State) (steps : list Step) : Prop :=
  match steps with
  | nil => t = T
  | s :: later =>
      t_start s = t /\ step_bounds a g kappa mu nu s /\
      weighted_le mu nu (c_max s) (difference before (state_at s t)) (jump_bound s) /\
      grown s (eta + jump_bound s) (t_end s - t) <= proved_bound s < assumed_bound s /\
      certified a g kappa mu nu T (t_end s) (proved_bound s) (state_at s (t_end s)) later
  end.

(** What a step says of the solution's state z at the time t. *)
Definition enclosed (a : R -> R) (kappa mu nu : R) (s : Step) (t : R) (z : State) : Prop :=
  let u := fst z in
  let v := approximation s t in
  let eta := proved_bound s in
  weighted_le mu nu (c_min s) (difference z (state_at s t)) eta /\
  forall x,
    Rabs (series u x - series v x) <= radius_u mu nu eta /\
    Rabs (series (dx u) x - series (dx v) x) <= radius_ux nu (c_min s) eta /\
    c_min s <= 1 + kappa * a (series u x) <= c_max s.

(** The solution exists up to T and meets Assumption 4. By [uniqueness] there is no other. *)
Definition certificate_statement : Prop :=
  forall a g (kappa mu nu M0 delta T : R) y0 steps,
  nonlinearities a g -> 0 < mu -> 0 < nu -> 0 < T -> norm_le 4 y0 M0 ->
  certified a g kappa mu nu T 0 0 y0 steps ->
  0 < delta < 1 -> (forall s, In s steps -> delta <= c_min s) ->
  exists M A0 y, y 0 = y0 /\ regular_solution a g kappa 0 M delta A0 T y /\
    forall s t, In s steps -> t_start s <= t <= t_end s -> enclosed a kappa mu nu s t (y t).

(** The hypotheses can be met, by two steps with jumps and residuals, for κ = 1, a = u² and
    g = 2u + u³. The data lie beside the steady solution of Examples.v. *)
Definition certificate_example_statement : Prop :=
  let a u := u ^ 2 in
  let g u (_ : R) := 2 * u + u ^ 3 in
  nonlinearities a g /\
  exists y0 M0 s1 s2,
    (forall x, series (fst y0) x = cos x + sin x + 1 / 10000) /\ norm_le 4 y0 M0 /\
    certified a g 1 1 1 (1 / 20) 0 0 y0 (s1 :: s2 :: nil) /\
    forall s, In s (s1 :: s2 :: nil) -> 1 / 2 <= c_min s /\ proved_bound s <= 1 / 100.
