(** The energy of the linear scheme, in the variables X = Ω²e and Y = Ω e_t.

    A kick adds −½ sin ξ W to Y, where W = BX for a symmetric B. Main results: [energy_coercive];
    [O_energy_step], by which a step that is linear up to O(τ) changes the energy by O(τ). *)

From Qlw Require Export Force.Tactics Positivity.Garding Wider.Meshes.
Local Open Scope coefs_scope.

Section Energy.
Variable m : R.
Local Notation Cos tau := (at_angles cos m tau).
Local Notation Sin tau := (at_angles sin m tau).

Definition linear_energy (tau : R) (X Y W : Coefs) : R :=
  inner 0 X X + inner 0 Y Y + inner 0 (Cos tau @ X) W - / 4 * inner 0 (Sin tau @ W) (Sin tau @ W).

Local Ltac in_L2 :=
  auto 8 using in_H_add, in_H_sub, in_H_scale, in_H_contraction with damping.

Theorem linear_energy_identity tau X Y W W' :
  in_H 0 X -> in_H 0 Y -> in_H 0 W -> in_H 0 W' ->
  let kicked := Y -' / 2 *' Sin tau @ W in
  let X' := Cos tau @ X +' Sin tau @ kicked in
  let Y' := Cos tau @ kicked -' Sin tau @ X -' / 2 *' Sin tau @ W' in
  linear_energy tau X' Y' W' - linear_energy tau X Y W = inner 0 X W' - inner 0 X' W.
Proof.
  intros HX HY HW HW' kicked X' Y'. assert (Hkicked : in_H 0 kicked) by (unfold kicked; in_L2).
  assert (HX' : in_H 0 X') by (unfold X'; in_L2). assert (HY' : in_H 0 Y') by (unfold Y'; in_L2).
  unfold linear_energy. mode_by_mode j using in_L2. unfold X', Y', kicked, at_angles. in_mode.
  pose proof (sin2 (tau * frequency m j)) as Hsin. unfold Rsqr in Hsin. field [Hsin].
Qed.

Lemma energy_upper tau X Y W d B :
  H_le 0 X d -> H_le 0 Y d -> H_le 0 W (B * d) -> linear_energy tau X Y W <= (2 + B) * d ^ 2.
Proof.
  intros HX HY HW. pose proof (inner_self_le _ _ _ HX). pose proof (inner_self_le _ _ _ HY).
  pose proof (inner_le _ _ _ _ _ (H_le_contraction _ _ _ _ (cos_at_angles m tau) HX) HW)
    as Hcross%Rabs_le_between.
  apply in_H_of_le in HW. pose proof (inner_nonneg 0 (Sin tau @ W) ltac:(in_L2)).
  unfold linear_energy. lra.
Qed.

(** * The operator B = Φ b Φ *)

Definition pull (h : Mesh) (phi : R -> R) (tau : R) (b X : Coefs) : Coefs :=
  at_angles phi m tau @ operator h b (at_angles phi m tau @ X).

Lemma filter_le_1 c0 phi tau j : filter_bounds c0 phi -> 0 <= tau ->
Rabs (at_angles phi m tau j) <= 1.
Proof. intros Hphi Htau. now apply Hphi, angle_nonneg. Qed.

Section Pull.
Context {h : Mesh} {c0 tau : R} {phi : R -> R} {b : Coefs}.
Hypotheses (Hh : multiplies (operator h)) (Hphi : filter_bounds c0 phi) (Htau : 0 <= tau).
Let Hfilter j := filter_le_1 c0 phi tau j Hphi Htau.

Lemma pull_bound X A M : H_le 1 b A -> H_le 0 X M -> H_le 0 (pull h phi tau b X) (3 * A * M).
Proof. intros Hb HX. now apply H_le_contraction, Hh, H_le_contraction. Qed.

Lemma pull_symmetric : in_H 1 b -> symmetric_operator (pull h phi tau b).
Proof.
  intros Hb%(operator_is_symmetric _ Hh). unfold pull. split.
  - intros v Hv. apply in_H_contraction, Hb; in_L2.
  - intros r v z Hv Hz. set (Phi := at_angles phi m tau).
    replace (Phi @ (r *' v -' z)) with (r *' Phi @ v -' Phi @ z) by by_modes.
    rewrite (operator_linear _ Hb) by (unfold Phi; in_L2). by_modes.
  - intros v z Hv Hz. rewrite !inner_multiplied. apply Hb; in_L2.
Qed.

Theorem energy_coercive delta A0 X Y :
  in_H 1 b -> admissible c0 delta A0 phi -> 0 < delta < 1 -> 0 <= A0 ->
  (forall x, delta - 1 <= series b x <= A0) -> in_H 0 X -> in_H 0 Y ->
  delta * (inner 0 X X + inner 0 Y Y) <= linear_energy tau X Y (pull h phi tau b X).
Proof.
  intros Hb Hadmissible Hdelta HA0 Hrange HX HY. set (Phi := at_angles phi m tau).
  assert (Hform : forall v, in_H 0 v -> (delta - 1) * inner 0 (Phi @ v) (Phi @ v)
    <= inner 0 v (pull h phi tau b v) <= A0 * inner 0 (Phi @ v) (Phi @ v)).
  { intros v Hv. unfold pull. rewrite (inner_multiplied _ _ v).
    apply Hh; [exact Hb|lra|exact Hrange|in_L2]. }
  enough (- (1 - delta) * inner 0 X X <= linear_energy tau X Y (pull h phi tau b X)
                                         - inner 0 X X - inner 0 Y Y)
    by (pose proof (inner_nonneg 0 Y HY); nra).
  eapply Rle_trans;
    [apply (kick_form_lower (fun j => tau * frequency m j) _ _ _ (pull_symmetric Hb));
      [lra| | |exact HX]
    |unfold linear_energy, at_angles; lra]; intros w Hw.
  - eapply Rle_trans; [|apply Hform, Hw]. mode_by_mode j using (unfold Phi; in_L2).
    in_mode. rewrite weight_0. pose proof (square_le_one _ (Hfilter j)) as Hsquare.
    fold Phi in Hsquare.
    assert (0 <= (1 - delta) * (1 - Phi j ^ 2) * w j ^ 2) by nonneg. lra.
  - assert (Hq := in_L2_damped _ (fun j => sin_square_le_one (tau * frequency m j / 2)) w Hw).
    eapply Rle_trans; [apply Hform, Hq|]. mode_by_mode j using (unfold Phi; in_L2).
    in_mode. rewrite weight_0.
    destruct (Hadmissible _ (angle_nonneg m tau j Htau)) as (_ & _ & Hdamps).
    apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 (sin (tau * frequency m j / 2) * w j))) in Hdamps.
    unfold Phi, at_angles. lra.
Qed.

End Pull.

(** * Perturbations *)

Section Families.
Context {I : Type} (tau d eps : I -> R).

Lemma O_inner_sub (u u' v v' : I -> Coefs) :
  (each i, ‖u i‖_0 ≲ d i) -> (each i, ‖u' i‖_0 ≲ d i) ->
  (each i, ‖v i‖_0 ≲ d i) -> (each i, ‖v' i‖_0 ≲ d i) ->
  (each i, ‖u i -' u' i‖_0 ≲ eps i * d i) -> (each i, ‖v i -' v' i‖_0 ≲ eps i * d i) ->
  each i, inner 0 (u i) (v i) - inner 0 (u' i) (v' i) ≲ eps i * d i ^ 2.
Proof.
  intros Hu Hu' Hv Hv' Hdu Hdv.
  eapply O_real_ext, (O_real_add _ _ _ (O_inner _ _ _ _ _ Hdu Hv _) (O_inner _ _ _ _ _ Hu' Hdv _)).
  Unshelve. 2, 3: rates. intros i. cbv beta.
  pose proof (O_in_H Hu 0 i (Rle_refl 0)). pose proof (O_in_H Hu' 0 i (Rle_refl 0)).
  pose proof (O_in_H Hv 0 i (Rle_refl 0)). pose proof (O_in_H Hv' 0 i (Rle_refl 0)).
  mode_by_mode j using in_space. in_mode. ring.
Qed.

Lemma O_energy_sub (X Y W X' Y' W' : I -> Coefs) :
  (each i, ‖X i‖_0 ≲ d i) -> (each i, ‖Y i‖_0 ≲ d i) -> (each i, ‖W i‖_0 ≲ d i) ->
  (each i, ‖X' i‖_0 ≲ d i) -> (each i, ‖Y' i‖_0 ≲ d i) -> (each i, ‖W' i‖_0 ≲ d i) ->
  (each i, ‖X i -' X' i‖_0 ≲ eps i * d i) -> (each i, ‖Y i -' Y' i‖_0 ≲ eps i * d i) ->
  (each i, ‖W i -' W' i‖_0 ≲ eps i * d i) ->
  each i, linear_energy (tau i) (X i) (Y i) (W i) - linear_energy (tau i) (X' i) (Y' i) (W' i)
          ≲ eps i * d i ^ 2.
Proof.
  intros HX HY HW HX' HY' HW' HdX HdY HdW.
  apply (O_real_ext (fun i =>
    (inner 0 (X i) (X i) - inner 0 (X' i) (X' i)) + (inner 0 (Y i) (Y i) - inner 0 (Y' i) (Y' i))
    + (inner 0 (Cos (tau i) @ X i) (W i) - inner 0 (Cos (tau i) @ X' i) (W' i))
    + - / 4 * (inner 0 (Sin (tau i) @ W i) (Sin (tau i) @ W i)
               - inner 0 (Sin (tau i) @ W' i) (Sin (tau i) @ W' i))));
    [intros i; unfold linear_energy; ring|].
  apply O_real_add; [apply O_real_add; [apply O_real_add|]|apply O_real_scale];
    apply O_inner_sub; order.
Qed.

End Families.

(** Y1 and Y2 are the velocities before and after the rotation. *)
Theorem O_energy_step {I} (tau d : I -> R) (X Y W Y1 Y2 X' Y' W' : I -> Coefs) :
  (each i, ‖X i‖_0 ≲ d i) -> (each i, ‖Y i‖_0 ≲ d i) -> (each i, ‖W i‖_0 ≲ d i) ->
  (each i, ‖X' i‖_0 ≲ d i) -> (each i, ‖Y' i‖_0 ≲ d i) -> (each i, ‖W' i‖_0 ≲ d i) ->
  (each i, ‖Y1 i -' (Y i -' / 2 *' Sin (tau i) @ W i)‖_0 ≲ tau i * d i) ->
  (each i, ‖X' i -' (Cos (tau i) @ X i +' Sin (tau i) @ Y1 i)‖_0 ≲ tau i * d i) ->
  (each i, ‖Y2 i -' (Cos (tau i) @ Y1 i -' Sin (tau i) @ X i)‖_0 ≲ tau i * d i) ->
  (each i, ‖Y' i -' (Y2 i -' / 2 *' Sin (tau i) @ W' i)‖_0 ≲ tau i * d i) ->
  (each i, inner 0 (X i) (W' i) - inner 0 (X' i) (W i) ≲ tau i * d i ^ 2) ->
  each i, linear_energy (tau i) (X' i) (Y' i) (W' i) - linear_energy (tau i) (X i) (Y i) (W i)
          ≲ tau i * d i ^ 2.
Proof.
  intros HX HY HW HX' HY' HW' Hfirst Hposition Hvelocity Hsecond Hsymmetric.
  pose proof (O_nonneg Hfirst) as Hpos.
  pose (kicked i := Y i -' / 2 *' Sin (tau i) @ W i).
  pose (X0 i := Cos (tau i) @ X i +' Sin (tau i) @ kicked i).
  pose (Y0 i := Cos (tau i) @ kicked i -' Sin (tau i) @ X i -' / 2 *' Sin (tau i) @ W' i).
  assert (HX0 : each i, ‖X0 i‖_0 ≲ d i) by (unfold X0, kicked; order).
  assert (HY0 : each i, ‖Y0 i‖_0 ≲ d i) by (unfold Y0, kicked; order).
  assert (HdX : each i, ‖X' i -' X0 i‖_0 ≲ tau i * d i).
  { eapply O_near, Hposition. unfold X0. regroup (fun i => Sin (tau i) @ (Y1 i -' kicked i)).
    unfold kicked. order. }
  assert (HdY : each i, ‖Y' i -' Y0 i‖_0 ≲ tau i * d i).
  { eapply O_near, Hsecond. eapply O_near, Hvelocity. unfold Y0.
    regroup (fun i => Cos (tau i) @ (Y1 i -' kicked i)). unfold kicked. order. }
  apply (O_real_ext (fun i =>
    (linear_energy (tau i) (X' i) (Y' i) (W' i) - linear_energy (tau i) (X0 i) (Y0 i) (W' i))
    + (inner 0 (X' i) (W i) - inner 0 (X0 i) (W i)) +
        (inner 0 (X i) (W' i) - inner 0 (X' i) (W i)))).
  - intros i. pose proof (linear_energy_identity (tau i) _ _ _ _ (O_in_H HX 0 i (Rle_refl 0))
      (O_in_H HY 0 i (Rle_refl 0)) (O_in_H HW 0 i (Rle_refl 0)) (O_in_H HW' 0 i (Rle_refl 0)))
        as Hexact.
    unfold X0, Y0, kicked. cbv beta zeta in Hexact. lra.
  - apply O_real_add, Hsymmetric. apply O_real_add; [apply O_energy_sub|apply O_inner_sub]; order.
Qed.

End Energy.

Section Pulls.
Context {I : Type} (m : R) {c0 : R} (h : I -> Mesh) (tau : I -> R).
Hypotheses (Hh : forall i, multiplies (operator (h i))) (Htau : forall i, 0 <= tau i).

Lemma O_operator (b X : I -> Coefs) x r r' :
  (each i, ‖b i‖_1 ≲ x i) -> (each i, ‖X i‖_0 ≲ r i) -> (forall i, x i * r i <= r' i) ->
  each i, ‖operator (h i) (b i) (X i)‖_0 ≲ r' i.
Proof.
  intros Hb HX Hr. pose proof (O_nonneg Hb) as Hx. destruct Hb as (C & _ & Hb).
  apply (O_map (3 * C) x 0 X r); auto. intros i M HM. rewrite (Rmult_assoc 3). now apply Hh.
Qed.

Lemma O_pull (phi : I -> R -> R) (b X : I -> Coefs) x r r' :
  (forall i, filter_bounds c0 (phi i)) ->
  (each i, ‖b i‖_1 ≲ x i) -> (each i, ‖X i‖_0 ≲ r i) -> (forall i, x i * r i <= r' i) ->
  each i, ‖pull m (h i) (phi i) (tau i) (b i) (X i)‖_0 ≲ r' i.
Proof.
  intros Hphi Hb HX Hr. pose proof (fun i j => filter_le_1 m c0 _ _ j (Hphi i) (Htau i)).
  unfold pull. order. apply (O_operator _ _ x r); [exact Hb|order|exact Hr].
Qed.

Lemma O_pull_filters (phi phi' : I -> R -> R) (b X : I -> Coefs) (v d : I -> R) :
  (forall i, filter_bounds c0 (phi i)) -> (forall i, filter_bounds c0 (phi' i)) ->
  (forall i xi, 0 <= xi -> Rabs (phi' i xi - phi i xi) <= v i) ->
  (each i, ‖b i‖_1 ≲ 1) -> (each i, ‖X i‖_0 ≲ d i) ->
  each i, ‖pull m (h i) (phi' i) (tau i) (b i) (X i) -' pull m (h i) (phi i) (tau i) (b i) (X i)‖_0
          ≲ v i * d i.
Proof.
  intros Hphi Hphi' Hv Hb HX.
  pose proof (fun i j => filter_le_1 m c0 _ _ j (Hphi i) (Htau i)) as Hold.
  pose proof (fun i j => filter_le_1 m c0 _ _ j (Hphi' i) (Htau i)) as Hnew.
  pose (change i j := at_angles (phi' i) m (tau i) j - at_angles (phi i) m (tau i) j).
  assert (Hchange : forall u, (each i, ‖u i‖_0 ≲ d i) -> each i, ‖change i @ u i‖_0 ≲ v i * d i).
  { intros u Hu. apply (O_multiplied 1 v d); [|exact Hu|].
    - intros i j. rewrite Rmult_1_l. apply Hv, angle_nonneg, Htau.
    - intros i. split; [|lra]. eapply Rle_trans, (Hv i 0), Rle_refl. apply Rabs_pos. }
  apply (O_ext (fun i => change i @ operator (h i) (b i) (at_angles (phi i) m (tau i) @ X i)
    +' at_angles (phi' i) m (tau i) @ operator (h i) (b i) (change i @ X i))).
  - intros i j. replace (change i @ X i)
      with (1 *' at_angles (phi' i) m (tau i) @ X i -' at_angles (phi i) m (tau i) @ X i)
      by (unfold change; by_modes).
    rewrite (operator_linear _ (operator_is_symmetric _ (Hh i) _ (O_in_H Hb 1 i (Rle_refl 1))))
      by auto using in_H_contraction, (O_in_H HX), Rle_refl.
    unfold pull, change. in_mode. ring.
  - order; [apply Hchange, (O_operator _ _ (fun _ => 1) d); [exact Hb|order|rates]|].
    apply (O_operator _ _ (fun _ => 1) (fun i => v i * d i)); [exact Hb|now apply Hchange|rates].
Qed.

End Pulls.
