(** From the error at one time to the error at the next: [error_step].

    The error is taken against the tapered exact solution, and the coefficient of its energy is
    that of the exact solution. *)

From Qlw Require Export Wider.Kick Wider.Quadrature.
Local Open Scope coefs_scope.

Definition error_X (h : Mesh) (y z : State) : Coefs := omega2 @ (fst z -' chi h @ fst y).
Definition error_Y (h : Mesh) (y z : State) : Coefs := omega @ (snd z -' chi h @ snd y).

Definition error_le h y z (d : R) : Prop := H_le 0 (error_X h y z) d /\ H_le 0 (error_Y h y z) d.

Definition error_energy P h phi (tau t : R) (y z : State) : R :=
  linear_energy (mass P) tau (error_X h y z) (error_Y h y z)
    (pull (mass P) h phi tau (a_term (a_of P) t (fst y)) (error_X h y z)).

Definition resolved (h : Mesh) (z : State) : Prop :=
  in_V (modes h) (fst z) /\ in_V (modes h) (snd z).

Definition mesh_step P (h : Mesh) : (R -> R) -> R -> R -> State -> State :=
  wider_step (space_of h) (a_of P) (g_of P) (mass P) (modes h).

Lemma mesh_step_in_parts P h phi tau t z :
  mesh_step P h phi tau t z =
  let v := half_kick P h phi tau t (fst z) (snd z) in
  let u := drifted_position (mass P) tau (fst z) v in
  (u, half_kick P h phi tau (t + tau) u (drifted_velocity (mass P) tau (fst z) v)).
Proof. reflexivity. Qed.

Lemma in_V_half_kick P h phi tau t u v :
  (forall A w G, in_V (modes h) (space_of h A w G)) -> in_V (modes h) v ->
  in_V (modes h) (half_kick P h phi tau t u v).
Proof. intros Hspace Hv. apply in_V_add, in_V_scale, in_V_multiplied, Hspace. exact Hv. Qed.

Lemma in_V_step space a g m K phi tau t z :
  (forall A w G, in_V K (space A w G)) -> in_V K (fst z) -> in_V K (snd z) ->
  in_V K (fst (wider_step space a g m K phi tau t z)) /\
  in_V K (snd (wider_step space a g m K phi tau t z)).
Proof.
  intros Hspace. rewrite !in_V_iff. intros Hu Hv. unfold wider_step. cbn [fst snd].
  split; intros j Hj;
    rewrite !(proj1 (in_V_iff K _) (Hspace _ _ _) j Hj), (Hu j Hj), (Hv j Hj); ring.
Qed.

Lemma resolved_step P h phi tau t z :
  (forall A w G, in_V (modes h) (space_of h A w G)) -> resolved h z ->
  resolved h (mesh_step P h phi tau t z).
Proof. intros Hspace [Hu Hv]. now apply in_V_step. Qed.

(** The error z − χy at the start of the arc is at most d, and d is small but above the rate. *)
Record ready P (h : Mesh) (c : Arc P) (z : State) (d : R) : Prop := {
  ready_resolved : resolved h z;
  ready_error : error_le h (c (start c)) z d;
  ready_rate : span c ^ 2 <= d /\ resolution_of P h <= d <= 1;
  ready_small : small (modes h) (span c) d }.

Section Step.
Context {I : Type} {P : Problem} {h : I -> Mesh} (Hh : sound_meshes P h).
Variables (c : I -> Arc P) (phi : I -> R -> R) (z : I -> State) (d : I -> R).
Hypotheses (Hphi : forall i, filter_bounds (c0_of P) (phi i))
  (Hready : forall i, ready P (h i) (c i) (z i) (d i)).

Let Hs := excess_nonneg P.
Let Hm := mass_nonneg P.
Local Notation tau i := (span (c i)).
Local Notation y0 i := (c i (start (c i))).
Local Notation y1 i := (c i (finish (c i))).
Local Notation Cos i := (at_angles cos (mass P) (tau i)).
Local Notation Sin i := (at_angles sin (mass P) (tau i)).
Local Notation A i t := (a_term (a_of P) t (fst (path (c i) t%R))).
Local Notation B i t := (pull (mass P) (h i) (phi i) (tau i) (A i t)).

Let Htau i : 0 < tau i <= 1 := span_range (c i).
Let Hd i : tau i ^ 2 <= d i /\ resolution_of P (h i) <= d i <= 1 := ready_rate _ _ _ _ _ (Hready i).
Let tau_nonneg i : 0 <= tau i := Rlt_le _ _ (proj1 (Htau i)).

Let v1 i := half_kick P (h i) (phi i) (tau i) (start (c i)) (fst (z i)) (snd (z i)).
Let u' i := drifted_position (mass P) (tau i) (fst (z i)) (v1 i).
Let v2 i := drifted_velocity (mass P) (tau i) (fst (z i)) (v1 i).
Let z' i := mesh_step P (h i) (phi i) (tau i) (start (c i)) (z i).

Let X i := error_X (h i) (y0 i) (z i).
Let Y i := error_Y (h i) (y0 i) (z i).
Let X' i := error_X (h i) (y1 i) (z' i).
Let Y' i := error_Y (h i) (y1 i) (z' i).

Lemma error_before : (each i, ‖X i‖_0 ≲ d i) /\ (each i, ‖Y i‖_0 ≲ d i).
Proof. split; exists 1; (split; [lra|]); intros i; rewrite Rmult_1_l; apply Hready. Qed.

Lemma O_coefficient t : (forall i, during (c i) (t i)) -> each i, ‖A i (t i)‖_1 ≲ 1.
Proof.
  intros Ht. pose proof (O_position c t Ht).
  apply (O_term (a_smooth P) (T := horizon P)); [lra|eauto using during_abs|order..].
Qed.

Lemma O_pull_at t (E : I -> Coefs) :
  (forall i, during (c i) (t i)) -> (each i, ‖E i‖_0 ≲ d i) -> each i, ‖B i (t i) (E i)‖_0 ≲ d i.
Proof.
  intros Ht HE. apply (O_pull _ h _ (operator_multiplies _ _ Hh) tau_nonneg phi _ _ _ _ _ Hphi
    (O_coefficient t Ht) HE). rates.
Qed.

(** b1 and b2 are the exact velocities before and after the rotation. *)
Lemma rotation_linear (b1 b2 : I -> Coefs) :
  let Y1 i := omega @ (v1 i -' chi (h i) @ b1 i) in
  (each i, ‖Y1 i‖_0 ≲ d i) ->
  (each i, ‖drifted_position (mass P) (tau i) (fst (y0 i)) (b1 i) -' fst (y1 i)‖_2 ≲ tau i ^ 3) ->
  (each i, ‖drifted_velocity (mass P) (tau i) (fst (y0 i)) (b1 i) -' b2 i‖_1 ≲ tau i ^ 3) ->
  (each i, ‖X' i -' (Cos i @ X i +' Sin i @ Y1 i)‖_0 ≲ tau i * d i) /\
  (each i, ‖omega @ (v2 i -' chi (h i) @ b2 i) -' (Cos i @ Y1 i -' Sin i @ X i)‖_0 ≲ tau i * d i).
Proof.
  intros Y1 HY1 Hposition Hvelocity. destruct error_before as [HX _].
  assert (Hcube : forall i, tau i ^ 3 <= tau i * d i) by rates. split.
  - apply (O_contraction (fun i => chi (h i))) in Hposition; [|auto with damping].
    eapply O_near, O_omega2, (O_weaken _ _ _ _ _ Hposition); [|lra|exact Hcube].
    regroup (fun i => (fun j => omega j * swing (mass P) (tau i) j - Sin i j) @ Y1 i).
    + unfold X', X, Y1, error_X. change (fst (z' _)) with (u' i).
      unfold u', drifted_position, omega2. in_mode. ring.
    + apply (O_multiplied (1 + mass P) (fun i => tau i) d); [|exact HY1|rates].
      intros i j. now apply swing_near_sin.
  - apply (O_contraction (fun i => chi (h i))) in Hvelocity; [|auto with damping].
    eapply O_near, O_omega, (O_weaken _ _ _ _ _ Hvelocity); [|lra|exact Hcube].
    regroup (fun i => (fun j => Sin i j * (omega j - frequency (mass P) j) / omega j) @ X i).
    + unfold X, Y1, error_X, v2, drifted_velocity, omega2. in_mode. field.
      apply Rgt_not_eq, omega_pos.
    + apply (O_multiplied ((1 + mass P) ^ 2) (fun i => tau i) d); [|exact HX|rates].
      intros i j. pose proof (omega_pos j) as Homega. eapply Rle_trans.
      * apply abs_div_le, abs_mul_le, frequency_gap; auto using sin_small.
      * apply Req_le. field. lra.
Qed.

Lemma coefficient_commutes :
  (each i, ‖X' i‖_0 ≲ d i) ->
  each i, inner 0 (X i) (B i (finish (c i)) (X' i)) - inner 0 (X' i) (B i (start (c i)) (X i))
          ≲ tau i * d i ^ 2.
Proof.
  intros HX'. destruct error_before as [HX _].
  pose proof (fun i => during_start (c i)) as Ht0. pose proof (fun i => during_finish (c i)) as Ht1.
  pose proof (O_pull (mass P) h _ (operator_multiplies _ _ Hh) tau_nonneg phi _ _ _ _ _ Hphi
    (a_term_moves I c _ Ht1) HX' (fun i => Rle_refl _)) as Hchange.
  eapply O_real_ext, (O_inner _ _ _ _ _ HX Hchange); [|rates]. intros i. cbv beta.
  pose proof (O_in_H (O_coefficient _ Ht0) 1 i (Rle_refl 1)) as HA0.
  pose proof (O_in_H (O_coefficient _ Ht1) 1 i (Rle_refl 1)) as HA1.
  pose proof (O_in_H HX 0 i (Rle_refl 0)) as HXi. pose proof (O_in_H HX' 0 i (Rle_refl 0)) as HX'i.
  pose proof (fun b =>
    pull_symmetric (mass P) (operator_multiplies _ _ Hh i) (Hphi i) (tau_nonneg i)
    (b := b)) as Hsymmetric.
  rewrite (operator_symmetric _ (Hsymmetric _ HA0) _ _ HX'i HXi), <- (inner_sub_r 0 _ _ _ HXi
    (operator_in_L2 _ (Hsymmetric _ HA1) _ HX'i) (operator_in_L2 _ (Hsymmetric _ HA0) _ HX'i)).
  unfold pull. rewrite (operator_sub _ (operator_multiplies _ _ Hh i) _ _ _ HA1 HA0).
  apply f_equal, multiplied_sub.
Qed.

Theorem step_linear :
  (each i, ‖X' i‖_0 ≲ d i) /\ (each i, ‖Y' i‖_0 ≲ d i) /\
  each i, error_energy P (h i) (phi i) (tau i) (finish (c i)) (y1 i) (z' i)
          - error_energy P (h i) (phi i) (tau i) (start (c i)) (y0 i) (z i) ≲ tau i * d i ^ 2.
Proof.
  destruct error_before as [HX HY]. pose proof (O_nonneg HX) as Hpos.
  assert (Hless : forall i, tau i * d i <= d i) by rates.
  pose proof (fun i => during_start (c i)) as Ht0. pose proof (fun i => during_finish (c i)) as Ht1.
  bounds_at c Ht0. bounds_at c Ht1.
  pose proof (O_source_at c _ Ht0) as HF0. pose proof (O_source_at c _ Ht1) as HF1. cbv beta in *.
  destruct (trial_increment c) as (k & Hk & Hksmall & Hknear).
  destruct (midpoint_error c k Hksmall) as [Hposition Hvelocity].
  pose (G0 i := source_with (c i) (start (c i)) (snd (y0 i) +' k i)).
  pose (G1 i := source_with (c i) (finish (c i)) (snd (y1 i) -' k i)).
  pose (b1 i := snd (y0 i) +' tau i / 2 *' G0 i). pose (b2 i := snd (y1 i) -' tau i / 2 *' G1 i).
  pose (Y1 i := omega @ (v1 i -' chi (h i) @ b1 i)).
  pose (Y2 i := omega @ (v2 i -' chi (h i) @ b2 i)).
  pose proof (fun t u z Ht => kick_linear Hh phi (fun i => tau i) t d u z Hphi Htau
    (fun i => during_abs (c i) _ (Ht i)) Hd (fun i => ready_small _ _ _ _ _ (Hready i))) as Hkick.
  pose proof (fun i => ready_resolved _ _ _ _ _ (Hready i)) as Hresolved.
  pose proof (fun i => space_in_V _ _ Hh i) as Hspace.
  pose proof (O_pull_at _ X Ht0 HX) as HW. cbv beta in HW.
  assert (Hfirst :
    each i, ‖Y1 i -' (Y i -' / 2 *' Sin i @ B i (start (c i)) (X i))‖_0 ≲ tau i * d i).
  { apply (Hkick _ (fun i => fst (y0 i)) (fun i => fst (z i)) Ht0) with (p := fun i => snd (y0 i))
      (p' := fun i => snd (y0 i) +' k i) (b := fun i => snd (y0 i)) (v := fun i => snd (z i));
      try apply Hresolved; [order|apply O_of_omega2|order|order|order| |apply O_of_omega].
    - now rewrite Rminus_eq_0.
    - eapply O_ext, Hknear. intros i j. unfold source_at, source_with. in_mode. ring.
    - now rewrite Rminus_eq_0. }
  assert (HY1 : each i, ‖Y1 i‖_0 ≲ d i)
    by (eapply O_near; [apply (O_weaken _ _ _ _ _ Hfirst)|order]; auto; lra).
  destruct (rotation_linear b1 b2 HY1 Hposition Hvelocity) as [Hrotated_X Hrotated_Y].
  change (each i, ‖X' i -' (Cos i @ X i +' Sin i @ Y1 i)‖_0 ≲ tau i * d i) in Hrotated_X.
  change (each i, ‖Y2 i -' (Cos i @ Y1 i -' Sin i @ X i)‖_0 ≲ tau i * d i) in Hrotated_Y.
  assert (HX' : each i, ‖X' i‖_0 ≲ d i)
    by (eapply O_near; [apply (O_weaken _ _ _ _ _ Hrotated_X)|order]; auto; lra).
  assert (HY2 : each i, ‖Y2 i‖_0 ≲ d i)
    by (eapply O_near; [apply (O_weaken _ _ _ _ _ Hrotated_Y)|order]; auto; lra).
  pose proof (O_pull_at _ X' Ht1 HX') as HW'. cbv beta in HW'.
  assert (HG1 : each i, ‖G1 i -' source_at (c i) (finish (c i))‖_2 ≲ tau i).
  { apply source_with_near; [exact Ht1|]. regroup (fun i => -1 *' k i). order. }
  assert (Hsecond :
    each i, ‖Y' i -' (Y2 i -' / 2 *' Sin i @ B i (finish (c i)) (X' i))‖_0 ≲ tau i * d i).
  { eapply O_ext, (Hkick _ (fun i => fst (y1 i)) u' Ht1) with (p := fun i => snd (y1 i))
      (p' := fun i => snd (y1 i) -' k i) (b := b2) (v := v2).
    - intros i j. cbv beta. replace (b2 i +' _) with (snd (y1 i)); [reflexivity|].
      unfold b2, G1, source_with. by_modes.
    - order.
    - intros i. apply (resolved_step P _ (phi i) (tau i) (start (c i)) _ (Hspace i) (Hresolved i)).
    - apply O_of_omega2. now rewrite Rminus_eq_0.
    - order.
    - order.
    - unfold b2. regroup (fun i => -1 *' (tau i / 2 *' G1 i)).
      apply (O_bounded_scale 1); [apply each_abs_le; rates|].
      apply (O_scale (fun _ => 1)); [|rates].
      apply (O_near (fun i => source_at (c i) (finish (c i)))); order.
    - pose proof (source_moves I c _ Ht1) as Hjump. cbv beta in Hjump.
      regroup (fun i => -1 *' (tau i / 4 *' source_at (c i) (start (c i)) -' k i)
        -' tau i / 4 *' (2 *' (G1 i -' source_at (c i) (finish (c i)))
           +' (source_at (c i) (finish (c i)) -' source_at (c i) (start (c i)))));
        [unfold b2, source_at, source_with; in_mode; field|].
      apply O_sub; [|apply (O_scale (fun i => tau i)); [|rates]]; order.
    - intros i. destruct (Hresolved i). unfold v2, drifted_velocity, v1.
      auto 6 using in_V_half_kick with degree.
    - apply O_of_omega. now rewrite Rminus_eq_0. }
  assert (HY' : each i, ‖Y' i‖_0 ≲ d i)
    by (eapply O_near; [apply (O_weaken _ _ _ _ _ Hsecond)|order]; auto; lra).
  split; [exact HX'|split; [exact HY'|]].
  exact (O_energy_step (mass P) _ d _ _ _ _ _ _ _ _ HX HY HW HX' HY' HW' Hfirst Hrotated_X
    Hrotated_Y Hsecond (coefficient_commutes HX')).
Qed.

Theorem filter_change (phi' : I -> R -> R) (v : I -> R) :
  (forall i, filter_bounds (c0_of P) (phi' i)) ->
  (forall i xi, 0 <= xi -> Rabs (phi' i xi - phi i xi) <= v i) ->
  each i, error_energy P (h i) (phi' i) (tau i) (finish (c i)) (y1 i) (z' i)
          - error_energy P (h i) (phi i) (tau i) (finish (c i)) (y1 i) (z' i) ≲ v i * d i ^ 2.
Proof.
  intros Hphi' Hv. destruct step_linear as (HX' & HY' & _).
  pose proof (O_coefficient _ (fun i => during_finish (c i))) as HA.
  pose proof (O_pull_filters (mass P) h _ (operator_multiplies _ _ Hh) tau_nonneg _ _ _ _ v d
    Hphi Hphi' Hv HA HX') as Hchange. pose proof (O_nonneg Hchange) as Hpos.
  apply O_energy_sub; try assumption;
    try (apply O_vanishes; [intros; apply Rminus_eq_0|exact Hpos]);
    (eapply (O_pull _ h _ (operator_multiplies _ _ Hh) tau_nonneg);
      [eassumption|exact HA|exact HX'|rates]).
Qed.

End Step.

(** * With the constant in the open *)

Section Constant.
Context {P : Problem} {Kind : Type} (mesh : Kind -> Mesh).
Hypothesis Hsound : forall I (kind : I -> Kind), sound_meshes P (fun i => mesh (kind i)).

Record Case := {
  case_kind : Kind; case_arc : Arc P; case_state : State; case_size : R;
  old_filter : R -> R; new_filter : R -> R; case_change : R;
  case_ready : ready P (mesh case_kind) case_arc case_state case_size;
  old_bounds : filter_bounds (c0_of P) old_filter;
  new_bounds : filter_bounds (c0_of P) new_filter;
  change_bounds : forall xi, 0 <= xi -> Rabs (new_filter xi - old_filter xi) <= case_change }.

Theorem error_step :
  exists C, 1 <= C /\ forall kind (c : Arc P) z d phi phi' v,
    let h := mesh kind in
    let z' := mesh_step P h phi (span c) (start c) z in
    ready P h c z d -> filter_bounds (c0_of P) phi -> filter_bounds (c0_of P) phi' ->
    (forall xi, 0 <= xi -> Rabs (phi' xi - phi xi) <= v) ->
    error_le h (c (finish c)) z' (C * d) /\
    error_energy P h phi' (span c) (finish c) (c (finish c)) z'
    <= error_energy P h phi (span c) (start c) (c (start c)) z + C * (span c + v) * d ^ 2.
Proof.
  destruct (step_linear (Hsound _ case_kind) case_arc old_filter case_state case_size old_bounds
    case_ready) as ((A & HA & HX) & (B & HB & HY) & (E & HE & Henergy)).
  destruct (filter_change (Hsound _ case_kind) case_arc old_filter case_state case_size old_bounds
    case_ready new_filter case_change new_bounds change_bounds) as (F & HF & Hfilter).
  exists (1 + A + B + E + F). split; [lra|]. intros kind c z d phi phi' v h z' Hready Hphi Hphi' Hv.
  pose (i := Build_Case kind c z d phi phi' v Hready Hphi Hphi' Hv).
  specialize (HX i). specialize (HY i). specialize (Henergy i). specialize (Hfilter i).
  cbn [i case_kind case_arc case_state case_size old_filter new_filter case_change] in *.
  pose proof (H_le_nonneg _ _ _ (proj1 (ready_error _ _ _ _ _ Hready))) as Hd.
  pose proof (span_range c). pose proof (Rle_trans _ _ _ (Rabs_pos _) (Hv 0 (Rle_refl 0))).
  split; [split; (eapply H_le_weaken; [eassumption|nra])|].
  apply Rabs_le_between in Henergy, Hfilter. subst h z'.
  assert (0 <= ((1 + A + B) * (span c + v) + E * v + F * span c) * d ^ 2) by nonneg. lra.
Qed.

End Constant.
