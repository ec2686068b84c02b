(** The exact solution obeys the unfiltered scheme up to O(τ³).

    Main results: [trapezoid_error], for kicks by the exact source; [midpoint_error], for kicks by
    the midpoint rule, whose first-order terms cancel between the two ends. *)

From Qlw Require Export Wider.Arcs.
Local Open Scope coefs_scope.

Section Quadrature.
Context {P : Problem}.
Let m := mass P.
Let Hm : 0 <= m := mass_nonneg P.
Let Hs := excess_nonneg P.

(** * Variation of constants *)

Section Kernel.

(** A solution of k'' = −w²k in each mode, as a function of the time that is left. *)
Variables k k' : R -> Z -> R.
Hypothesis Hderive : forall t j, is_derive (fun r => k r j) t (k' t j) /\
                                 is_derive (fun r => k' r j) t (- frequency m j ^ 2 * k t j).
Hypothesis Hbounds : forall t j, 0 <= t <= 1 -> Rabs (k t j) <= 2 /\
Rabs (k' t j) <= (1 + m) * omega j.

Lemma kernel_moves w M a b :
  0 <= a <= b -> b <= 1 -> H_le 2 w M -> H_le 1 (k b @ w -' k a @ w) ((1 + m) * M * (b - a)).
Proof.
  intros Ha Hb Hw. apply (H_le_mean_value 1 (fun t => k t @ w) (fun t => k' t @ w)); [lra|..].
  - intros t _ j. exact (is_derive_scal_l _ _ _ (w j) (proj1 (Hderive t j))).
  - intros t Ht. apply (H_le_order_1 1 2), Hw; [lra|]. intros j. apply Hbounds. lra.
Qed.

Lemma kernel_chord w M h theta :
  0 <= h <= 1 -> 0 <= theta <= 1 -> H_le 3 w M ->
  H_le 1 (k (theta * h) @ w -' blend theta (k 0 @ w) (k h @ w)) (4 * (1 + m) ^ 2 * h ^ 2 * M).
Proof.
  intros Hh Htheta Hw. apply (H_le_weaken _ _ (2 * (2 * (1 + m) ^ 2 * M) * h ^ 2)); [|lra].
  rewrite <- (Rplus_0_l (theta * h)). rewrite <- (Rplus_0_l h) at 2.
  apply (H_le_chord 1 (fun t => k t @ w) (fun t => k' t @ w)
    (fun t => (fun j => - frequency m j ^ 2 * k t j) @ w)); [lra..| |].
  - intros t _ j. destruct (Hderive t j) as [Hk Hk'].
    exact (conj (is_derive_scal_l _ _ _ (w j) Hk) (is_derive_scal_l _ _ _ (w j) Hk')).
  - intros t Ht. apply (H_le_order_2 1 3), Hw; [lra|]. intros j.
    apply Rle_trans with (((1 + m) * omega j) ^ 2 * 2); [|lra]. apply abs_mul_le, Hbounds; [|lra].
    rewrite Rabs_Ropp, Rabs_pos_eq by apply pow2_ge_0. apply pow_maj_Rabs, frequency_le, Hm.
Qed.

Definition integrand (c : Arc P) (t : R) : Coefs := k (finish c - t) @ source_at c t.

Lemma integrand_near_chord : near_chord 1 integrand.
Proof.
  intros I c theta Htheta. pose proof (fun i => span_range (c i)) as Hspan.
  pose proof (O_source_at c _ (fun i => during_start (c i))) as HF.
  pose proof (source_moves I c _ (fun i => during_finish (c i))) as Hjump. cbv beta in HF, Hjump.
  pose (left i := (1 - theta i) * span (c i)).
  assert (Hleft : forall i, 0 <= left i <= span (c i)) by (unfold left; rates).
  pose (F0 i := source_at (c i) (start (c i))).
  pose (jump i := source_at (c i) (finish (c i)) -' F0 i).
  apply (O_ext (fun i => k (left i) @ off_chord (c i) (theta i) (source_at (c i))
    +' (k (left i) @ F0 i -' blend (1 - theta i) (k 0 @ F0 i) (k (span (c i)) @ F0 i))
    +' theta i *' (k (left i) @ jump i -' k 0 @ jump i))); [|apply O_add; [apply O_add|]].
  - intros i j. unfold off_chord, integrand, jump, F0. rewrite Rminus_eq_0.
    replace (finish (c i) - start (c i)) with (span (c i)) by (unfold finish; ring).
    replace (finish (c i) - _) with (left i) by (unfold finish, left; ring). in_mode. ring.
  - refine (O_bounded_map 2 _ _ _ _ _ _ (source_near_chord I c theta Htheta)). intros i M.
    apply H_le_order_0. intros j. apply Hbounds. rates_at i. lra.
  - apply (O_map (4 * (1 + m) ^ 2) (fun i => span (c i) ^ 2) 3 F0 (fun _ => 1));
      [|unfold F0; order|rates].
    intros i M. apply kernel_chord; rates_at i; lra.
  - apply (O_bounded_scale 1); [apply each_abs_le; rates|].
    apply (O_map (1 + m) left 2 jump (fun i => span (c i))); [|exact Hjump|rates].
    intros i M HM. eapply H_le_weaken; [apply kernel_moves, HM|]; rates_at i; lra.
Qed.

Theorem kernel_error {I} (c : I -> Arc P) :
  each i, ‖k 0 @ snd (c i (finish (c i))) +' k' 0 @ fst (c i (finish (c i)))
    -' (k (span (c i)) @ snd (c i (start (c i))) +' k' (span (c i)) @ fst (c i (start (c i))))
    -' span (c i) / 2 *' (k (span (c i)) @ source_at (c i) (start (c i))
                          +' k 0 @ source_at (c i) (finish (c i)))‖_1 ≲ span (c i) ^ 3.
Proof.
  destruct (O_uniform (fun _ theta => 0 <= theta <= 1) 1
    (fun c theta => off_chord c theta (integrand c)) (fun c => span c ^ 2) integrand_near_chord)
    as (C & HC & Hchord).
  exists C. split; [exact HC|]. intros i. generalize (c i). clear I c i. intros c.
  pose (carried t := k (finish c - t) @ snd (c t) +' k' (finish c - t) @ fst (c t)).
  apply (H_le_weaken _ _ (C * span c ^ 2 * span c)); [|lra].
  eapply H_le_ext, (H_le_trapezoid 1 carried (integrand c) (start c)), Hchord; [|apply span_range|].
  - intros j. unfold carried, integrand. fold (finish c). rewrite Rminus_eq_0.
    now replace (finish c - start c) with (span c) by (unfold finish; ring).
  - intros t Ht j. destruct (arc_derivatives c t j Ht) as [Hu Hv].
    assert (Hleft : is_derive (fun r => finish c - r) t (-1)) by (auto_derive; [easy|ring]).
    destruct (Hderive (finish c - t) j) as [Hk Hk'].
    apply (fun H => is_derive_comp _ _ _ _ _ H Hleft) in Hk, Hk'. evar_last.
    + exact (derive_sum _ _ _ _ _ (derive_product _ _ _ _ _ Hk Hv)
        (derive_product _ _ _ _ _ Hk' Hu)).
    + change (@eq _) with (@eq R). change (scal (-1) ?x) with (-1 * x).
      rewrite (frequency_sqr Hm). unfold integrand, acceleration_at. fold m. in_mode. ring.
Qed.

End Kernel.

Section Step.
Context {I : Type} (c : I -> Arc P).

Let tau i := span (c i).
Let u0 i := fst (c i (start (c i))).
Let v0 i := snd (c i (start (c i))).
Let u1 i := fst (c i (finish (c i))).
Let v1 i := snd (c i (finish (c i))).

(** The kicks by F0 and F1 lead from the start of the arc to its end, up to O(τ³). *)
Definition kicks_follow (F0 F1 : I -> Coefs) : Prop :=
  (each i, ‖drifted_position m (tau i) (u0 i) (v0 i +' tau i / 2 *' F0 i) -' u1 i‖_2 ≲ tau i ^ 3) /\
  (each i, ‖drifted_velocity m (tau i) (u0 i) (v0 i +' tau i / 2 *' F0 i)
            -' (v1 i -' tau i / 2 *' F1 i)‖_1 ≲ tau i ^ 3).

Let F0 i := source_at (c i) (start (c i)).
Let F1 i := source_at (c i) (finish (c i)).

Theorem trapezoid_error : kicks_follow F0 F1.
Proof.
  split; apply O_sub_sym; unfold drifted_position, drifted_velocity, u0, v0, u1, v1, F0, F1, tau.
  - apply O_of_omega. replace (2 - 1) with 1 by ring.
    eapply O_ext, (kernel_error (fun t j => omega j * swing m t j)
                                (fun t j => omega j * at_angles cos m t j)) with (c := c).
    + intros i j. in_mode. unfold swing, at_angles. rewrite !Rmult_0_l, cos_0. ring.
    + intros t j. split; [apply is_derive_scal, is_derive_swing|].
      unfold at_angles, swing. auto_derive; [easy|]. rewrite <- times_sinc. ring.
    + intros t j Ht. rewrite !Rabs_mult, abs_omega. pose proof (swing_smooths Hm t j Ht).
      pose proof (cos_at_angles m t j). pose proof (omega_pos j). split; nra.
  - eapply O_ext, (kernel_error (at_angles cos m)
                                (fun t j => - frequency m j * at_angles sin m t j)) with (c := c).
    + intros i j. in_mode. unfold at_angles. rewrite !Rmult_0_l, cos_0, sin_0. ring.
    + intros t j. unfold at_angles. split; (auto_derive; [easy|ring]).
    + intros t j _. split; [pose proof (cos_at_angles m t j); lra|]. rewrite <- Rmult_1_r.
      apply abs_mul_le, sin_at_angles. rewrite Rabs_Ropp. apply frequency_le, Hm.
Qed.

(** * The midpoint rule *)

(** τF/4 lacks a derivative, which a mollifier gives it at the price of O(τ²). *)
Lemma trial_increment : exists h,
  (each i, ‖h i‖_(4 + excess P) ≲ 1) /\ (each i, ‖h i‖_2 ≲ tau i) /\
  (each i, ‖tau i / 4 *' F0 i -' h i‖_1 ≲ tau i ^ 2).
Proof.
  pose proof (fun i => span_range (c i) : 0 < tau i <= 1) as Htau.
  assert (HF : each i, ‖F0 i‖_(3 + excess P) ≲ 1)
    by exact (O_source_at c _ (fun i => during_start (c i))).
  exists (fun i => / 4 *' swing m (tau i) @ F0 i). split; [|split].
  - order. apply (O_bounded_map 2 (3 + excess P) F0), HF. intros i M.
    apply H_le_smoothing; [lra|]. intros j. apply (swing_smooths Hm). rates_at i. lra.
  - order. apply (O_multiplied 1 tau (fun _ => 1)); [|order|rates].
    intros i j. rewrite Rmult_1_l. apply swing_le, Rlt_le, Htau.
  - unfold swing. regroup (fun i => - tau i / 4 *' (at_angles sinc m (tau i) @ F0 i -' F0 i));
      [unfold at_angles; field|].
    apply (O_bounded_scale 1); [apply each_abs_le; rates|].
    apply (O_filtered Hm (1 / 6) (fun _ => sinc)); [|rates|order].
    intros _ xi _. pose proof (sinc_near_one xi). split; [apply sinc_bounded|lra].
Qed.

Variable h : I -> Coefs.
Hypothesis Hh : each i, ‖h i‖_2 ≲ tau i.

Let G0 i := source_with (c i) (start (c i)) (v0 i +' h i).
Let G1 i := source_with (c i) (finish (c i)) (v1 i -' h i).

Lemma source_with_near t q :
  (forall i, during (c i) (t i)) -> (each i, ‖q i -' snd (c i (t i))‖_2 ≲ tau i) ->
  each i, ‖source_with (c i) (t i) (q i) -' source_at (c i) (t i)‖_2 ≲ tau i.
Proof.
  intros Ht Hq. bounds_at c Ht. pose proof (fun i => span_range (c i) : 0 < tau i <= 1) as Htau.
  apply (O_source_sub (a_smooth P) (g_smooth P) (T := horizon P));
    [lra|eauto using during_abs..|intros i; now apply during_near|order|order| |order|order|order].
  apply (O_near (fun i => snd (c i (t i)))); order.
Qed.

(** Both pairs of arguments have the same midpoint. *)
Lemma trials_cancel : each i, ‖G0 i +' G1 i -' (F0 i +' F1 i)‖_1 ≲ tau i ^ 2.
Proof.
  pose proof (fun i => span_range (c i) : 0 < tau i <= 1) as Htau.
  pose proof (fun i => during_start (c i)) as Ht0. pose proof (fun i => during_finish (c i)) as Ht1.
  assert (Hv0 : each i, ‖v0 i‖_(4 + excess P) ≲ 1) by exact (O_velocity c _ Ht0).
  assert (Hv1 : each i, ‖v1 i‖_(4 + excess P) ≲ 1) by exact (O_velocity c _ Ht1).
  assert (Hu0 : each i, ‖u0 i‖_(5 + excess P) ≲ 1) by exact (O_position c _ Ht0).
  assert (Hu1 : each i, ‖u1 i‖_(5 + excess P) ≲ 1) by exact (O_position c _ Ht1).
  assert (Hdu : each i, ‖u1 i -' u0 i‖_4 ≲ tau i) by exact (position_moves I c _ Ht1).
  assert (Hdv : each i, ‖v1 i -' v0 i‖_3 ≲ tau i) by exact (velocity_moves I c _ Ht1).
  pose (F := source (a_of P) (g_of P)).
  pose (middle i := F ((start (c i) + finish (c i)) / 2)
    (blend (/ 2) (u0 i) (u1 i)) (blend (/ 2) (v0 i) (v1 i))).
  assert (Hchord : forall r, each i, ‖middle i -' blend (/ 2)
    (F (start (c i)) (u0 i) (v0 i +' r *' h i)) (F (finish (c i)) (u1 i) (v1 i -' r *' h i))‖_1
    ≲ tau i ^ 2).
  { intros r. apply (O_source_chord (a_smooth P) (g_smooth P) (T := horizon P));
      [rates|eauto using during_abs..|intros i; now apply during_near|rates
      |order|order|order|order|order|order|order| |order|].
    - regroup (fun i => v1 i -' v0 i -' 2 * r *' h i). order.
    - apply O_vanishes; [intros i j; in_mode; field|rates]. }
  eapply O_ext, (O_bounded_scale 2 (fun _ => 2)), (O_sub _ _ _ _ (Hchord 0) (Hchord 1));
    [|apply each_abs_le; rates].
  intros i j. cbv beta. replace (v0 i +' 0 *' h i) with (v0 i) by by_modes.
  replace (v1 i -' 0 *' h i) with (v1 i) by by_modes. replace (1 *' h i) with (h i) by by_modes.
  unfold G0, G1, F0, F1, source_at, source_with, F, u0, u1, v0, v1. in_mode. field.
Qed.

Theorem midpoint_error : kicks_follow G0 G1.
Proof.
  destruct trapezoid_error as [Hposition Hvelocity]. pose proof trials_cancel as Hcancel.
  pose proof (fun i => span_range (c i) : 0 < tau i <= 1) as Htau.
  assert (Hnear : each i, ‖G0 i -' F0 i‖_2 ≲ tau i).
  { apply source_with_near; [intros; apply during_start|]. unfold v0. now regroup h. }
  split; [refine (O_near _ _ _ _ _ Hposition)|refine (O_near _ _ _ _ _ Hvelocity)];
    unfold drifted_position, drifted_velocity.
  - regroup (fun i => tau i / 2 *' swing m (tau i) @ (G0 i -' F0 i)).
    apply (O_scale (fun i => tau i ^ 2)); [|rates].
    apply (O_multiplied 1 tau tau); [|exact Hnear|rates].
    intros i j. rewrite Rmult_1_l. apply swing_le, Rlt_le, Htau.
  - regroup (fun i => tau i / 2 *' ((fun j => at_angles cos m (tau i) j - 1) @ (G0 i -' F0 i)
                                    +' (G0 i +' G1 i -' (F0 i +' F1 i)))).
    apply (O_scale (fun i => tau i ^ 2)); [order|rates].
    refine (O_map (1 + m) tau _ _ _ _ _ _ _ Hnear _); [|rates].
    intros i M. apply H_le_order_1; [lra|]. intros j. apply (cos_near_one Hm), Rlt_le, Htau.
Qed.

End Step.

End Quadrature.
