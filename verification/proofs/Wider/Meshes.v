(** All that the proof asks of a discretisation in space: [sound_meshes].

    Near the tapered exact solution the force is linear in the error, with a symmetric operator,
    up to terms that lose no derivative, or are quadratic. *)

From Qlw Require Export Wider.Arcs Sobolev.Taper Positivity.SumOfSquares.
Local Open Scope coefs_scope.

(** [operator b] stands for multiplication by b on V^K. *)
Record Mesh := { modes : nat; space_of : Space; operator : Coefs -> Coefs -> Coefs }.

Definition chi (h : Mesh) : Z -> R := taper (modes h).

Lemma chi_le_1 h j : Rabs (chi h j) <= 1.
Proof. apply taper_le_1. Qed.
Global Hint Resolve chi_le_1 : damping.

Record multiplies (op : Coefs -> Coefs -> Coefs) : Prop := {
  operator_is_symmetric : forall b, in_H 1 b -> symmetric_operator (op b);
  operator_between : forall b lo hi v,
    in_H 1 b -> lo <= 0 <= hi -> (forall x, lo <= series b x <= hi) -> in_H 0 v ->
    lo * inner 0 v v <= inner 0 v (op b v) <= hi * inner 0 v v;
  operator_sub : forall b b' v, in_H 1 b -> in_H 1 b' -> op (b -' b') v = op b v -' op b' v;
  operator_bound : forall b v A M, H_le 1 b A -> H_le 0 v M -> H_le 0 (op b v) (3 * A * M) }.

Section Meshes.
Variable P : Problem.

(** K^(−3−s). *)
Definition resolution_of (h : Mesh) : R := Rpower (INR (modes h)) (- (3 + excess P)).

Definition mesh_force (h : Mesh) (t : R) (u q : Coefs) : Coefs :=
  let w := polynomial (modes h) u in
  space_of h (a_along (a_of P) t w) (Derive_n w 2) (g_along (g_of P) t w (polynomial (modes h) q)).

(** The force at w + e and q, where w is close to χu and q to p. *)
Definition linearises {I} (h : I -> Mesh) : Prop :=
  forall (t d d' : I -> R) (u p w e q : I -> Coefs),
  (forall i, Rabs (t i) <= horizon P) ->
  (forall i, resolution_of (h i) <= d i /\ d i <= d' i <= 1) ->
  (forall i, in_V (modes (h i)) (w i) /\ in_V (modes (h i)) (e i) /\ in_V (modes (h i)) (q i)) ->
  (each i, ‖u i‖_(5 + excess P) ≲ 1) -> (each i, ‖p i‖_(4 + excess P) ≲ 1) ->
  (each i, ‖w i -' chi (h i) @ u i‖_3 ≲ d i) -> (each i, ‖e i‖_2 ≲ d i) ->
  (each i, ‖q i -' p i‖_1 ≲ d' i) ->
  exists quadratic,
    (forall i, in_V (modes (h i)) (quadratic i)) /\ (each i, ‖quadratic i‖_0 ≲ d i ^ 2) /\
    each i, ‖mesh_force (h i) (t i) (w i +' e i) (q i)
             -' chi (h i) @ source (a_of P) (g_of P) (t i) (u i) (p i)
             +' operator (h i) (a_term (a_of P) (t i) (u i)) (omega2 @ e i) -' quadratic i‖_1
               ≲ d' i.

Record sound_meshes {I} (h : I -> Mesh) : Prop := {
  some_modes : forall i, (1 <= modes (h i))%nat;
  space_in_V : forall i A w G, in_V (modes (h i)) (space_of (h i) A w G);
  operator_multiplies : forall i, multiplies (operator (h i));
  force_linearises : linearises h }.

Lemma resolution_pos h : 0 < resolution_of h.
Proof. apply Rpower_pos. Qed.

Lemma O_taper_error {I} (h : I -> Mesh) s (u : I -> Coefs) :
  (forall i, (1 <= modes (h i))%nat) -> (each i, ‖u i‖_(s + (3 + excess P)) ≲ 1) ->
  each i, ‖chi (h i) @ u i -' u i‖_s ≲ resolution_of (h i).
Proof.
  intros HK Hu. pose proof (excess_nonneg P).
  pose proof (fun i => Rlt_le _ _ (resolution_pos (h i))).
  refine (O_map (Rpower 2 (3 + excess P)) (fun i => resolution_of (h i)) _ _ _ _ _ _ _ Hu _);
    [|rates].
  intros i M. apply taper_error; [apply HK|lra].
Qed.

End Meshes.

Lemma in_V_chi h u : (1 <= modes h)%nat -> in_V (modes h) (chi h @ u).
Proof.
  intros HK. apply in_V_iff. intros j Hj. unfold chi. in_mode. rewrite taper_high by easy. ring.
Qed.

Lemma in_V_add K u v : in_V K u -> in_V K v -> in_V K (u +' v).
Proof. rewrite !in_V_iff. intros Hu Hv j Hj. in_mode. rewrite Hu, Hv by exact Hj. ring. Qed.

Lemma in_V_sub K u v : in_V K u -> in_V K v -> in_V K (u -' v).
Proof. now apply in_V_difference. Qed.

Lemma in_V_scale K r u : in_V K u -> in_V K (r *' u).
Proof. apply (in_V_multiplied K (fun _ => r)). Qed.

Lemma in_V_dxx K u : in_V K u -> in_V K (dxx u).
Proof. apply (in_V_multiplied K (fun j => - IZR j ^ 2)). Qed.

Create HintDb degree discriminated.
Global Hint Resolve in_V_chi in_V_add in_V_sub in_V_scale in_V_dxx : degree.
Global Hint Resolve in_V_multiplied in_V_resolve : degree.

Lemma polynomial_in_V K u : in_V K u -> polynomial K u = series u.
Proof. intros Hu. now rewrite <- series_project, Hu. Qed.
