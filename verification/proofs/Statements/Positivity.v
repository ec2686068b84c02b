(** The filters of Section 2.2, and Section 4.4, where the energy controls the norm. *)

From Qlw Require Export Statements.Objects.
Local Open Scope coefs_scope.

(** * Filters *)

(** Assumptions 1 and 2 in full. *)
Definition filter_pair (c0 : R) (phi psi : R -> R) : Prop :=
  filter_bounds c0 phi /\ filter_bounds c0 psi /\
  forall xi, continuous phi xi /\ continuous psi xi /\ psi xi = sinc xi * phi xi.

(** Remark 2.1. The filters of Hairer and Lubich and of Grimm and Hochbruck meet Assumptions 1
    and 2, with c₀ ≥ 1/6 and c₀ ≥ 1/3. For small A₀, every bounded φ meets Assumption 3. *)
Definition classical_filters_statement : Prop :=
  (forall c0, 1 / 6 <= c0 -> filter_pair c0 (fun _ => 1) sinc) /\
  (forall c0, 1 / 3 <= c0 -> filter_pair c0 sinc (fun xi => sinc xi ^ 2)) /\
  forall delta A0 B (phi : R -> R),
    (forall xi, 0 <= xi -> Rabs (phi xi) <= B) -> 0 <= A0 -> A0 * B ^ 2 <= 1 - delta ->
    forall xi, 0 <= xi -> A0 * sin (xi / 2) ^ 2 * phi xi ^ 2 <= 1 - delta.

(** Remark 2.2. Under the rule for c, the filter sinc(cξ) meets all three assumptions, with any
    c₀ ≥ (c² + 1)/6. *)
Definition sinc_filter_statement : Prop :=
  forall c c0 delta A0,
  0 < delta < 1 -> 0 <= A0 -> 1 / 2 * sqrt (A0 / (1 - delta)) <= c -> (c ^ 2 + 1) / 6 <= c0 ->
  let phi xi := sinc (c * xi) in
  filter_pair c0 phi (fun xi => sinc xi * sinc (c * xi)) /\ admissible c0 delta A0 phi.

(** * The operator 𝓛 *)

(** 𝓛(u) v. *)
Definition L a kappa phi tau (u v : Coefs) : Coefs :=
  let filter w := Phi phi tau @ w in
  let a_times w := times (compose a u) w in
  kappa *' filter (a_times (of_Omega cos tau @ filter v))
  -' kappa ^ 2 / 4 *' filter (a_times
       (of_Omega (fun xi => sin xi ^ 2) tau @ filter (filter (a_times (filter v))))).

(** The part of the energy beyond the norm is the quadratic form of 𝓛, for any bounded φ. *)
Definition operator_form_statement : Prop :=
  forall a kappa phi tau e u,
  smooth a -> bounded_filter phi -> 0 < tau -> in_H 2 e -> in_H 2 u ->
  kappa * U a kappa phi tau (Phi phi tau @ e) (Phi phi tau @ u)
  = inner 0 (L a kappa phi tau (Phi phi tau @ u) (dxx e)) (dxx e).

(** What Lemma 4.8 and Proposition 4.10 ask of u. *)
Definition hyperbolic_state (a : R -> R) (kappa M delta A0 : R) (u : Coefs) : Prop :=
  H_le 2 u M /\
  forall x, delta / 2 <= 1 + kappa * a (series u x) /\ kappa * a (series u x) <= A0 + delta / 2.

(** Lemma 4.8, on all of L². One τ₀ serves every filter and all |κ| ≤ κ_max, and φ need not be
    continuous. Any τ₀ with 8 τ₀ κ_max Λ M √(2c₀) ≤ δ will do, if |a′| ≤ Λ on [−3M, 3M]. *)
Definition garding_positivity_statement : Prop :=
  forall a kappa_max M c0 delta A0, smooth a -> 0 < delta < 1 -> 0 <= A0 ->
  let positive_up_to tau0 :=
    forall kappa phi tau u v,
      Rabs kappa <= kappa_max -> admissible c0 delta A0 phi -> 0 < tau <= tau0 ->
      hyperbolic_state a kappa M delta A0 u -> in_H 0 v ->
      delta / 8 * H_norm 0 v ^ 2
      <= H_norm 0 v ^ 2 + inner 0 (L a kappa phi tau (Phi phi tau @ u) v) v in
  (exists tau0, 0 < tau0 /\ positive_up_to tau0) /\
  forall Lambda tau0,
    (forall y, Rabs y <= 3 * M -> Rabs (Derive a y) <= Lambda) ->
    8 * tau0 * kappa_max * Lambda * M * sqrt (2 * c0) <= delta -> positive_up_to tau0.

(** Lemma 4.9. *)
Definition filter_inequality_statement : Prop :=
  forall c0 delta A0 phi, 0 < delta < 1 -> 0 <= A0 -> admissible c0 delta A0 phi ->
  forall A xi, A <= A0 + delta / 2 -> delta / 2 <= 1 + A -> 0 <= xi ->
    -1 + delta / 2 <= A * cos xi * phi xi ^ 2 - 1 / 4 * A ^ 2 * sin xi ^ 2 * phi xi ^ 4.

(** Proposition 4.10, with the constants δ/8 and 2 + A₀ + δ. *)
Definition energy_equivalence_statement : Prop :=
  forall a kappa_max M c0 delta A0, smooth a -> 0 < delta < 1 -> 0 <= A0 ->
  exists tau0, 0 < tau0 /\
  forall kappa phi tau e u,
    Rabs kappa <= kappa_max -> admissible c0 delta A0 phi -> 0 < tau <= tau0 ->
    hyperbolic_state a kappa M delta A0 u -> in_HH 1 e ->
    delta / 8 * HH_norm 1 e ^ 2 <= energy a kappa phi tau e u <= (2 + A0 + delta) * HH_norm 1 e ^ 2.

(** Section 5.2: the same for 𝓔^K, uniformly in K. As the paper says, I^K a(u) takes the place of
    a(u) in the hypothesis, and the lower bound is for e of degree K. Nothing more is asked of ė,
    nor of e in the upper bound. *)
Definition discrete_equivalence : Prop :=
  forall a kappa_max M c0 delta A0, smooth a -> 0 < delta < 1 -> 0 <= A0 ->
  exists tau0, 0 < tau0 /\
  forall K kappa phi tau e u,
    Rabs kappa <= kappa_max -> admissible c0 delta A0 phi -> 0 < tau <= tau0 -> H_le 2 u M ->
    (forall x,
      delta / 2 - 1 <= kappa * interpolate K (fun z => a (series u z)) x <= A0 + delta / 2) ->
    in_HH 1 e ->
    (in_V K (fst e) -> delta / 8 * HH_norm 1 e ^ 2 <= energy_discrete K a kappa phi tau e u) /\
    energy_discrete K a kappa phi tau e u <= (2 + A0 + delta) * HH_norm 1 e ^ 2.
