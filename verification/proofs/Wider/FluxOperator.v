(** Multiplication between two derivatives, as the flux form has it.

    Main results: [flux_multiplies]; [flux_force], by which the flux form is plain collocation plus
    the commutator [derivative_gap] of ∂ and the rule. *)

From Qlw Require Export Wider.Linearisation Sobolev.Collocation.
Local Open Scope coefs_scope.

Lemma dx_times u v : in_H 2 u -> in_H 2 v -> dx (times u v) = times (dx u) v +' times u (dx v).
Proof.
  intros Hu Hv. rewrite !times_as_coef, <- coef_plus by (in_space || circle).
  symmetry. apply coef_derivative; [circle..|]. intros x.
  apply derive_product; now apply is_derive_series.
Qed.

Lemma in_V_dx K u : in_V K u -> in_V K (dx u).
Proof. rewrite !in_V_iff. intros Hu j Hj. unfold dx. rewrite Hu by lia. ring. Qed.
Global Hint Resolve in_V_dx : degree.

(** * The operator *)

(** ∂Ω⁻¹, which is skew and a contraction. *)
Definition riesz (u : Coefs) : Coefs := (fun j => - IZR j / omega j) @ reflected u.

Lemma H_le_riesz s u M : H_le s u M -> H_le s (riesz u) M.
Proof.
  intros Hu. apply H_le_contraction, H_le_reflect, Hu. intros j. pose proof (omega_pos j).
  rewrite <- (Rinv_r (omega j)) by lra. apply abs_div_le; [lra|]. rewrite Rabs_Ropp.
  apply omega_ge_abs.
Qed.

Lemma in_H_riesz u : in_H 0 u -> in_H 0 (riesz u).
Proof. intros [M HM]. exists M. now apply H_le_riesz. Qed.

Lemma riesz_skew u v : inner 0 u (-1 *' riesz v) = inner 0 (riesz u) v.
Proof.
  unfold inner. rewrite <- total_reflect. apply total_ext. intros j. unfold riesz, reflected.
  in_mode.
  rewrite !weight_0, omega_opp, opp_IZR, Z.opp_involutive. lra.
Qed.

Definition in_flux (op : Coefs -> Coefs -> Coefs) (b v : Coefs) : Coefs :=
  -1 *' riesz (op b (riesz v)).

Theorem flux_multiplies op : multiplies op -> multiplies (in_flux op).
Proof.
  intros Hop. unfold in_flux. split.
  - intros b Hb%(operator_is_symmetric _ Hop). split.
    + intros v Hv. now apply in_H_scale, in_H_riesz, Hb, in_H_riesz.
    + intros r v z Hv Hz.
      replace (riesz (r *' v -' z)) with (r *' riesz v -' riesz z)
        by (unfold riesz, reflected; by_modes).
      rewrite (operator_linear _ Hb) by now apply in_H_riesz. unfold riesz, reflected. by_modes.
    + intros v z Hv Hz. rewrite !riesz_skew. apply Hb; now apply in_H_riesz.
  - intros b lo hi v Hb Hsigns Hrange Hv. rewrite riesz_skew.
    pose proof (operator_between _ Hop b lo hi _ Hb Hsigns Hrange (in_H_riesz v Hv)).
    pose proof (inner_self_le _ _ _ (H_le_riesz _ _ _ (H_le_norm 0 v Hv))) as Hless.
    rewrite (H_norm_sqr 0 v Hv) in Hless. nra.
  - intros b b' v Hb Hb'. rewrite (operator_sub _ Hop) by assumption. unfold riesz, reflected.
    by_modes.
  - intros b v A M Hb Hv. apply (H_le_contraction 0 (fun _ => -1)); [intros _; apply Rabs_le; lra|].
    now apply H_le_riesz, Hop, H_le_riesz.
Qed.

(** * The force *)

Definition flux_mesh (K N : nat) : Mesh :=
  {| modes := K; space_of := in_flux_form K N; operator :=
    in_flux (multiplication K (node_mean N)) |}.

Definition derivative_gap K mu (u : Coefs) : Coefs := dx (resolve K mu u) -' resolve K mu (dx u).

Lemma gap_of_product K mu b v :
  is_rule K mu -> in_H 2 b -> in_V K v ->
  derivative_gap K mu (times b v)
  = dx (multiplication K mu b v) -' multiplication K mu (dx b) v -' multiplication K mu b (dx v).
Proof.
  intros Hmu Hb Hv. pose proof (fun s => in_V_in_H s _ _ Hv) as Hsmooth.
  unfold derivative_gap, multiplication.
  rewrite (in_V_dx _ _ Hv), Hv, dx_times, (resolve_add Hmu) by in_H1. by_modes.
Qed.

Lemma gap_add K mu u v :
  is_rule K mu -> in_H 2 u -> in_H 2 v ->
  derivative_gap K mu (u +' v) = derivative_gap K mu u +' derivative_gap K mu v.
Proof.
  intros Hmu Hu Hv. unfold derivative_gap.
  replace (dx (u +' v)) with (dx u +' dx v) by (unfold dx; by_modes).
  rewrite !(resolve_add Hmu) by in_space. unfold dx. by_modes.
Qed.

Lemma gap_in_V K mu u : is_rule K mu -> in_V K u -> derivative_gap K mu u = fun _ => 0.
Proof.
  intros Hmu Hu. unfold derivative_gap. rewrite !(resolve_in_V Hmu) by auto with degree. by_modes.
Qed.

Lemma slope_of_curvature K u :
  in_V K u ->
  polynomial K (fun j => if (j =? 0)%Z then 0 else coef (series (dxx u)) (- j)%Z / IZR j)
  = series (dx u).
Proof.
  intros Hu. rewrite coef_series, <- (polynomial_in_V K (dx u))
    by eauto using in_V_in_H with degree.
  f_equal. extensionality j. unfold dx, dxx. rewrite opp_IZR.
  destruct (Z.eqb_spec j 0) as [->|Hj]; [ring|field; now apply not_0_IZR].
Qed.

Lemma collocated_series K N b v c :
  in_H 1 b -> in_H 1 v -> in_H 1 c ->
  collocated K N (series b) (series v) (series c) = resolve K (node_mean N) (times b v +' c).
Proof.
  intros Hb Hv Hc. change (collocated K N) with (rule_space K (node_mean N) false).
  unfold rule_space, resolve. f_equal. extensionality j. apply rule_ext. intros x.
  now rewrite series_add_summable, series_times by auto using summable_H1, in_H_times_1.
Qed.

Theorem flux_force P K N t u q :
  (2 * K + 1 <= N)%nat -> in_V K u -> in_V K q ->
  mesh_force P (flux_mesh K N) t u q
  = mesh_force P (rule_mesh K (node_mean N) false) t u q
    +' derivative_gap K (node_mean N) (times (a_term (a_of P) t u) (dx u)).
Proof.
  intros HN%nodes_are_rule Hu Hq. rewrite rule_mesh_force by assumption.
  unfold mesh_force. cbn [modes space_of flux_mesh sampled]. rewrite !polynomial_in_V by assumption.
  pose proof (fun s => in_V_in_H s K u Hu) as Hsmooth. apply (in_V_in_H 1) in Hq.
  assert (HA : in_H 2 (a_term (a_of P) t u)) by (apply in_H_term; [apply P|lra|in_space..]).
  assert (HG : in_H 1 (term (g_of P) t u q)) by (apply in_H_term; [apply P|lra|in_space..]).
  rewrite <- series_a_term, <- series_term, Derive_2_series by (apply P || in_space).
  revert HA HG. generalize (a_term (a_of P) t u) (term (g_of P) t u q). intros A G HA HG.
  unfold in_flux_form. cbv zeta. rewrite (slope_of_curvature K u Hu), (Derive_series A HA).
  rewrite <- (functional_extensionality _ _ series_zero).
  replace (fun x => - series (dx A) x) with (series (-1 *' dx A))
    by (extensionality x; rewrite series_scale by in_space; ring).
  rewrite !collocated_series, times_scale_l by in_space.
  replace (times A (dx u) +' fun _ => 0) with (times A (dx u)) by by_modes.
  unfold derivative_gap. rewrite dx_times, dx_dx by in_space.
  rewrite !(resolve_add HN), (resolve_scale HN) by (try apply in_H_scale; in_H1).
  extensionality j. in_mode. unfold dx at 4. ring.
Qed.
