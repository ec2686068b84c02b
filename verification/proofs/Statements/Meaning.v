(** Coq's limits, integrals and derivatives are total functions, which return a default value where
    the true one does not exist. These statements, with those on [series], [coef] and [interpolate]
    in Examples.v, show that the true ones exist wherever the theorems and lemmas use them. *)

From Qlw Require Export Statements.Approximation.

(** The sums in [inner] and [times] converge, ⟨·,·⟩₁ also between H² and L², as the remainder 𝓡
    needs. [H_le] is a bound on [H_norm]. *)
Definition sums_converge_statement : Prop :=
  (forall s u v, in_H s u -> in_H s v ->
    is_lim_seq (fun K => sum_modes K (fun j => weight s j * (u j * v j))) (inner s u v)) /\
  (forall u v, in_H 2 u -> in_H 0 v ->
    is_lim_seq (fun K => sum_modes K (fun j => weight 1 j * (u j * v j))) (inner 1 u v)) /\
  (forall s u M, H_le s u M <-> in_H s u /\ H_norm s u <= M) /\
  forall u v j, in_H 0 u -> in_H 0 v ->
    let term k := u k * (v (j - k)%Z + v (k - j)%Z + v (j + k)%Z - v (- j - k)%Z) / 2 in
    is_lim_seq (fun K => sum_modes K term) (times u v j).

(** w is continuous and of period 2π, so that the integrals in [coef w] exist, and the series with
    the coefficients c converges to w everywhere. *)
Definition represents (c : Coefs) (w : R -> R) : Prop :=
  (forall x, continuous w x /\ w (x + 2 * PI) = w x) /\
  coef w = c /\ forall x, is_lim_seq (fun K => polynomial K c x) (w x).

(** For every real s > ½, the elements of H^s are continuous functions, on which ⟨·,·⟩₀ is the mean
    of the product, and [times] and [compose] act point by point. *)
Definition continuous_functions_statement : Prop :=
  forall s u v, 1 / 2 < s -> in_H s u -> in_H s v ->
    represents u (series u) /\
    is_RInt (fun x => series u x * series v x) 0 (2 * PI) (2 * PI * inner 0 u v) /\
    represents (times u v) (fun x => series u x * series v x) /\
    (forall a, smooth a -> represents (compose a u) (fun x => a (series u x))) /\
    forall a g, nonlinearities a g ->
      represents (compose2 g u v) (fun x => g (series u x) (series v x)).

(** On H³ the two derivatives in [f] exist, and [f] is a(u) u'' + g(u, u'). It is also the
    [nonlinearity] of the lemmas. *)
Definition meaning_of_f a g : Prop :=
  forall u, in_H 3 u ->
    f a g u = nonlinearity a g u /\
    exists u' u'' : R -> R,
      (forall x, is_derive (series u) x (u' x) /\ is_derive u' x (u'' x)) /\
      represents (f a g u) (fun x => a (series u x) * u'' x + g (series u x) (u' x)).

(** For u of degree K, [f_discrete] is P^K f^K(u), with the f^K of the lemmas. Its derivatives
    exist, and f^K(u) is the function I^K a(u) u'' + I^K g(u, u'). *)
Definition meaning_of_f_discrete a g : Prop :=
  forall K u, in_V K u ->
    f_discrete K a g u = project K (nonlinearity_interpolated K a g u) /\
    let w := polynomial K u in
    exists w' w'' : R -> R,
      (forall x, is_derive w x (w' x) /\ is_derive w' x (w'' x)) /\
      represents (nonlinearity_interpolated K a g u) (fun x =>
        interpolate K (fun z => a (w z)) x * w'' x + interpolate K (fun z => g (w z) (w' z)) x).

(** The forces of both theorems are the functions that the paper names. *)
Definition classical_force_statement : Prop :=
  forall a g, nonlinearities a g -> meaning_of_f a g /\ meaning_of_f_discrete a g.

(** The method of Theorem 3.2 never leaves H³ × H², so it evaluates [f] on H³ only. *)
Definition iterates_regular_statement : Prop :=
  forall a g c0 kappa phi tau y n,
    nonlinearities a g -> filter_bounds c0 phi -> 0 < tau -> in_HH 2 y ->
    in_HH 2 (Nat.iter n (step (f a g) kappa phi tau) y).
