(** For an affine a, collocation in flux form is a sound discretisation: [flux_meshes_sound].

    It adds [derivative_gap] (a u_x) to the force. For the tapered solution that is a commutator of
    the taper. For the error it turns the operator into [in_flux], up to a commutator with Ω. *)

From Qlw Require Export Wider.FluxOperator Wider.Energy Sobolev.AliasCommutators.
Local Open Scope coefs_scope.

Lemma affine_term a :
  affine a -> exists a0 a1, forall t u, in_H 1 u -> a_term a t u = a0 *' constant_mode +' a1 *' u.
Proof.
  intros (a0 & a1 & Ha). exists a0, a1. intros t u Hu.
  assert (Hone : in_H 1 constant_mode) by apply in_H_project.
  rewrite <- coef_series by in_space. apply coef_ext. intros x.
  rewrite Ha, series_add_summable, !series_scale, (proj2 (proj2 (series_first_modes x)))
    by (try apply summable_H1; in_space).
  now rewrite Rmult_1_r.
Qed.

Section Flux.
Context {I : Type} (P : Problem) (K N : I -> nat).
Hypotheses (Haffine : affine (a_of P)) (HK : forall i, (1 <= K i)%nat)
  (HN : forall i, (2 * K i + 1 <= N i)%nat).
Let Hs := excess_nonneg P.
Let Hmu i := nodes_are_rule _ _ (HN i).
Let h i := rule_mesh (K i) (node_mean (N i)) false.
Local Notation op i := (multiplication (K i) (node_mean (N i))).
Local Notation gap i := (derivative_gap (K i) (node_mean (N i))).

Lemma O_multiplication x r (b v : I -> Coefs) r' :
  (forall i, in_V (K i) (v i)) -> (each i, ‖b i‖_1 ≲ x i) -> (each i, ‖v i‖_1 ≲ r i) ->
  (forall i, x i * r i <= r' i) -> each i, ‖op i (b i) (v i)‖_1 ≲ r' i.
Proof.
  intros Hdegree Hb Hv Hr. apply (O_resolve K _ Hmu); [lra|].
  apply (O_times 1 x r); [lra..|exact Hb| |exact Hr]. eapply O_ext, Hv. intros i j.
  now rewrite Hdegree.
Qed.

Lemma O_commutator_2 (A v : I -> Coefs) :
  (each i, ‖A i‖_(5 + excess P) ≲ 1) -> (each i, ‖v i‖_(4 + excess P) ≲ 1) ->
  each i, ‖commutator (chi (h i)) (A i) (v i)‖_2 ≲ resolution_of P (h i).
Proof.
  intros HA Hv.
  pose proof (O_commutator P K (fun i => node_mean (N i)) (fun _ => false) HK) as Hfirst.
  destruct (Hfirst A v) as (B & HB & Hplain); [order..|].
  destruct (O_add _ _ _ _ (Hfirst (fun i => dx (A i)) v ltac:(order) ltac:(order))
    (Hfirst A (fun i => dx (v i)) ltac:(order) ltac:(order))) as (C & HC & Hderived).
  exists (B + 2 * C). split; [lra|]. intros i. rewrite Rmult_plus_distr_r, Rmult_assoc.
  apply H_le_of_dx; [apply (H_le_lower 0 1), Hplain; lra|]. apply (H_le_lower _ 1); [lra|].
  eapply H_le_ext, Hderived. intros j. cbv beta. fold (h i).
  pose proof (O_in_H HA 2 i ltac:(lra)) as HAi. pose proof (O_in_H Hv 2 i ltac:(lra)) as Hvi.
  assert (Heven : forall u, dx (chi (h i) @ u) = chi (h i) @ dx u)
    by (intros u; extensionality l; unfold dx, chi; in_mode; rewrite taper_even; ring).
  unfold commutator.
  rewrite dx_sub, Heven, !dx_times, Heven by auto using in_H_contraction with damping.
  in_mode. ring.
Qed.

Lemma gap_near_polynomial (v z : I -> Coefs) d :
  (forall i, in_V (K i) (z i)) -> (each i, ‖v i -' z i‖_2 ≲ d i) -> each i, ‖gap i (v i)‖_1 ≲ d i.
Proof.
  intros Hz Hnear. apply (O_ext (fun i => gap i (v i -' z i))).
  - intros i j. replace (v i) with (v i -' z i +' z i) at 2 by by_modes.
    rewrite (gap_add _ _ _ _ (Hmu i) (O_in_H Hnear 2 i (Rle_refl 2)) (in_V_in_H 2 _ _ (Hz i))),
      (gap_in_V _ _ _ (Hmu i) (Hz i)). symmetry. apply Rplus_0_r.
  - apply O_sub; [apply O_dx|]; (apply (O_resolve K _ Hmu); [lra|order]).
Qed.

Lemma gap_quadratic (b e : I -> Coefs) d :
  (forall i, in_V (K i) (e i)) -> (each i, ‖b i‖_2 ≲ d i) -> (each i, ‖e i‖_2 ≲ d i) ->
  each i, ‖gap i (times (b i) (dx (e i)))‖_0 ≲ d i ^ 2.
Proof.
  intros Hdegree Hb He. pose proof (fun i => in_V_dx _ _ (Hdegree i)) as Hdx.
  pose proof (O_multiplication d d b _ (fun i =>
    d i ^ 2) Hdx ltac:(order) ltac:(order) ltac:(rates)) as Hflux.
  pose proof (O_multiplication d d (fun i => dx (b i)) _ (fun i =>
    d i ^ 2) Hdx ltac:(order) ltac:(order)
    ltac:(rates)) as Hslopes.
  eapply O_ext; [intros i j;
    now rewrite (gap_of_product _ _ _ _ (Hmu i) (O_in_H Hb 2 i (Rle_refl 2)) (Hdx i))|].
  cbv beta in *. apply O_sub; [order|].
  apply (O_operator h (fun i => multiplication_multiplies _ _ (Hmu i)) b _ d d); [order..|rates].
Qed.

Lemma gap_linear (A e : I -> Coefs) d :
  (forall i, in_V (K i) (e i)) -> (each i, ‖A i‖_2 ≲ 1) -> (each i, ‖e i‖_2 ≲ d i) ->
  each i, ‖gap i (times (A i) (dx (e i))) +' in_flux (op i) (A i) (omega2 @ e i)
           -' op i (A i) (omega2 @ e i)‖_1 ≲ d i.
Proof.
  intros Hdegree HA He. pose proof (fun i => in_V_dx _ _ (Hdegree i)) as Hdx.
  pose proof (O_multiplication (fun _ => 1) d A e d Hdegree ltac:(order) ltac:(order) ltac:(rates))
    as Hmass.
  pose proof (O_multiplication (fun _ => 1) d (fun i => dx (A i)) _ d Hdx ltac:(order) ltac:(order)
    ltac:(rates)) as Hslopes. cbv beta in Hslopes.
  assert (Hcommutator : each i,
    ‖riesz (omega @ op i (A i) (dx (e i)) -' op i (A i) (omega @ dx (e i)))‖_1 ≲ d i).
  { destruct multiplication_commutes as [C HC], HA as (B & _ & HA).
    apply (O_bounded_map (C * (B * 1)) 1 (fun i => dx (e i))); [|order].
    intros i M HM. apply H_le_riesz, HC; auto. }
  eapply O_ext, (O_sub _ _ _ _ (O_sub _ _ _ _ Hcommutator Hslopes) Hmass). intros i j. cbv beta.
  rewrite (gap_of_product _ _ _ _ (Hmu i) (O_in_H HA 2 i (Rle_refl 2)) (Hdx i)), dx_dx.
  unfold in_flux.
  replace (riesz (omega2 @ e i)) with (omega @ dx (e i)).
  2: { extensionality l. unfold riesz, reflected, dx, omega2. in_mode. rewrite omega_opp. field.
       apply Rgt_not_eq, omega_pos. }
  replace (omega2 @ e i) with (1 *' e i -' dxx (e i))
    by (extensionality l; unfold omega2; in_mode; rewrite omega_sqr; ring).
  rewrite (multiplication_linear (Hmu i) _ (O_in_H HA 1 i ltac:(lra))).
  generalize (op i (A i) (dx (e i))) (op i (A i) (omega @ dx (e i))) (op i (dx (A i)) (dx (e i))).
  intros F F' G. unfold riesz, reflected, dx. in_mode. rewrite omega_opp. field.
  apply Rgt_not_eq, omega_pos.
Qed.

Theorem flux_linearises : linearises P (fun i => flux_mesh (K i) (N i)).
Proof.
  intros t d d' u p w e q Ht Hd Hdegree Hu Hp Hw He Hq.
  destruct (rule_force_linearised P K _ (fun _ =>
    false) HK Hmu t d d' u p w e q Ht Hd Hdegree Hu Hp Hw He Hq)
    as (quadratic & Hresolved & Hsquare & Hplain).
  change (each i, ‖w i -' chi (h i) @ u i‖_3 ≲ d i) in Hw. cbn [modes flux_mesh] in Hdegree.
  change (forall i, resolution_of P (h i) <= d i /\ d i <= d' i <= 1) in Hd.
  destruct (affine_term _ Haffine) as (a0 & a1 & Hterm). pose proof (O_nonneg He) as Hpos.
  pose (A i := a0 *' constant_mode +' a1 *' u i). pose (b i := a1 *' (w i +' e i -' u i)).
  assert (HA : each i, ‖A i‖_(5 + excess P) ≲ 1)
    by (apply O_add; [apply O_constant, in_H_scale, in_H_project|order]).
  assert (Hb : each i, ‖b i‖_2 ≲ d i).
  { pose proof (O_taper_error P h 2 u HK ltac:(order)). unfold b.
    regroup (fun i => a1 *' (w i -' chi (h i) @ u i +' (chi (h i) @ u i -' u i) +' e i)). order. }
  assert (Hsolution : each i, ‖gap i (times (A i +' b i) (dx (w i)))‖_1 ≲ d i).
  { apply (gap_near_polynomial _ (fun i => chi (h i) @ times (A i) (dx (u i))));
      [intros i; apply (in_V_chi (h i)), HK|].
    apply (O_triangle (fun i => times (A i) (chi (h i) @ dx (u i)))).
    - apply O_times_sub; [lra|order| |now regroup b|].
      + order. apply (O_near (fun i => chi (h i) @ u i)); order.
      + regroup (fun i => dx (w i -' chi (h i) @ u i)); [|order].
        unfold dx, chi. rewrite taper_even. ring.
    - apply O_sub_sym. eapply O_weaken; [apply (O_commutator_2 A _ HA); order|lra|rates]. }
  pose proof (fun i => proj1 (proj2 (Hdegree i))) as Hein.
  pose proof (gap_linear A e d Hein ltac:(order) He) as Hlinear.
  exists (fun i => quadratic i +' gap i (times (b i) (dx (e i)))). split; [|split].
  - intros i. cbn [modes flux_mesh]. unfold derivative_gap. auto with degree.
  - apply O_add; [exact Hsquare|now apply gap_quadratic].
  - pose proof (O_weaken _ _ 1 _ d' (O_add _ _ _ _ Hsolution Hlinear) (Rle_refl 1) ltac:(rates))
      as Hgaps.
    eapply O_ext, (O_add _ _ _ _ Hplain Hgaps). intros i j. cbv beta.
    destruct (Hdegree i) as (Hwi & Hei & Hqi).
    pose proof (fun s => in_V_in_H s _ _ Hwi) as Hws.
    pose proof (fun s => in_V_in_H s _ _ Hei) as Hes.
    pose proof (O_in_H HA 2 i ltac:(lra)) as HAi. pose proof (O_in_H Hb 2 i (Rle_refl 2)) as Hbi.
    rewrite (flux_force P _ _ _ _ _ (HN i) (in_V_add _ _ _ Hwi Hei) Hqi), (Hterm _ (w i +' e i)),
      (Hterm _ _ (O_in_H Hu 1 i ltac:(lra))) by in_space.
    replace (times (_ +' a1 *' (w i +' e i)) _)
      with (times (A i +' b i) (dx (w i)) +' times (A i) (dx (e i)) +' times (b i) (dx (e i))).
    + rewrite !(gap_add _ _ _ _ (Hmu i))
        by (try apply in_H_add; (apply (in_H_times 2 2); [lra..|in_space|in_space])).
      cbn [operator flux_mesh]. unfold chi, A. cbn [modes flux_mesh rule_mesh]. in_mode. ring.
    + replace (_ +' a1 *' (w i +' e i)) with (A i +' b i) by (unfold A, b; by_modes).
      replace (dx (w i +' e i)) with (dx (w i) +' dx (e i)) by (unfold dx; by_modes).
      rewrite (times_add_r _ (dx (w i))), (times_add_l _ _ (dx (e i))) by in_space. by_modes.
Qed.

Theorem flux_meshes_sound : sound_meshes P (fun i => flux_mesh (K i) (N i)).
Proof.
  split; [exact HK| |intros i;
    apply flux_multiplies, multiplication_multiplies, Hmu|exact flux_linearises].
  intros i A w G. apply (in_V_add _ (dx _)); [apply in_V_dx|]; apply in_V_project.
Qed.

End Flux.
