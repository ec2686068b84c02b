(** A step changes the energy of a difference by a fraction of order τ.

    Main results: [remainder_bound] (Lemma 4.5) and [energy_change] (Proposition 4.6). *)

From Qlw Require Export Scheme.EnergyIdentity.
Local Open Scope coefs_scope.

Section Stability.
Variable p : Setting.
Let Hkappa := kappa_size_nonneg p.

(** The terms of highest order cancel, as multiplication is symmetric on V^K. It is so with
    collocation too: see Sobolev/Rules.v. *)
Lemma principal_terms_cancel r u0 u1 e0 e1 :
  in_H 1 u0 -> in_H 1 u1 -> in_H 2 e0 -> in_H 2 e1 -> cut r e0 = e0 -> cut r e1 = e1 ->
  inner 0 (dxx e0) (principal r (a_of p) u1 e1) - inner 0 (dxx e1) (principal r (a_of p) u0 e0)
  = inner 0 (dxx e0) (times (coefficient r (a_of p) u1 -' coefficient r (a_of p) u0) (dxx e1)).
Proof.
  intros [A0 Ha0]%(coefficient_in_H (smoothness p) r) [A1 Ha1]%(coefficient_in_H (smoothness p) r)
    [D0 He0] [D1 He1] Hcut0 Hcut1.
  assert (Hdxx : forall e, cut r e = e -> cut r (dxx e) = dxx e).
  { intros e He. rewrite <- He at 2. rewrite !cut_as_mask. by_modes. }
  destruct (times_bound 0 1) as (C & _ & Htimes); [lra..|].
  unfold principal. rewrite !inner_cut by now apply Hdxx.
  rewrite (inner_comm 0 (dxx e1)), <- (times_symmetric _ (dxx e0) (dxx e1)), times_sub_l by member.
  symmetry. apply inner_sub_r; [member|eexists; apply Htimes; estimate..].
Qed.

Lemma cross_terms_bound (m : Method p) A B X Y :
  H_le 0 A X -> H_le 1 B Y ->
  Rabs (2 * inner 1 (Psi_of m @ A) (Psi_of m @ B) + inner 1 (Psi_of m @ B) (Psi_of m @ B))
  <= 2 * (/ tau m * X * Y) + / tau m * Y * Y.
Proof.
  intros HA HB. apply abs_add_le; [apply abs_mul_le; [estimate_abs|]|];
    (apply inner_le; [apply (H_le_Psi m 1 0); [lra|]|]); estimate.
Qed.

Definition resolved (m : Method p) (y : State) : Prop := cut_state (resolution m) y = y.

Lemma resolved_filtered_difference (m : Method p) y z :
  resolved m y -> resolved m z ->
  let e := Phi_of m @ fst y -' Phi_of m @ fst z in cut (resolution m) e = e.
Proof.
  intros Hy Hz. cbv zeta. rewrite <- Hy, <- Hz at 2. cbn [cut_state fst].
  rewrite !cut_as_mask. by_modes.
Qed.

Theorem remainder_bound M :
  0 <= M -> exists C, 0 <= C /\
  forall (m : Method p) y z d, resolved m y -> resolved m z ->
    norm_le 1 y M -> norm_le 2 z M -> norm_le 1 (difference y z) d ->
    Rabs (remainder_of m y z) <= C * tau m * d ^ 2.
Proof.
  intros HM.
  destruct (flow_bound p 1 M) as (M1 & HM1 & Hflow1); [lra..|].
  destruct (flow_bound p 2 M1) as (N & HN & Hflow2); [lra..|].
  destruct (flow_lipschitz p 1 M) as (L & HL & Hlipschitz); [lra..|].
  destruct (kick_lipschitz p 1 M) as (D & HD & Hkick); [lra..|].
  destruct (flow_moves_little p M HM) as (V & HV & Hmove).
  destruct (principal_bound (smoothness p) 0 N) as (CA & HCA & Hprincipal); [lra|].
  destruct (rest_bound (smoothness p) 1 1 N) as (CB & HCB & Hrest); [lra..|].
  destruct (coefficient_lipschitz (smoothness p) 1 N) as (Ca & HCa & Hcoefficient); [lra|].
  destruct (times_bound 0 1) as (CT & HCT & Htimes); [lra..|].
  some_constant; [intros m y z d Hry Hrz Hy Hz Hd|].
  - pose proof (tau_pos m) as Htau. pose proof (kappa_le m) as Hk.
    assert (Hz' : norm_le 1 z M) by (apply (norm_le_lower 1 2); [lra|exact Hz]).
    rewrite (remainder_short m y z) by (eexists; eassumption).
    specialize (Hlipschitz m y z d Hy Hz' Hd). specialize (Hkick m y z d Hy Hz' Hd).
    fold (before_rotation m y z) in Hkick.
    assert (Hafter : norm_le 1 (after_rotation m y z) (D * d)) by now apply rotate_bound.
    specialize (Hmove m y Hy).
    assert (Hy1 : norm_le 1 (flow m y) N) by (apply norm_le_weaken with M1; auto).
    assert (Hz1 : norm_le 2 (flow m z) N) by now apply Hflow2, norm_le_weaken with M.
    apply (norm_le_weaken _ _ _ N) in Hy, Hz; [clear Hz'|lra..].
    unfold principal_of at 1 2. rewrite principal_terms_cancel;
      [|member..|apply resolved_filtered_difference; try apply cut_state_flow; assumption
                |apply resolved_filtered_difference; try apply cut_state_flow; assumption].
    set (u0 := Phi_of m @ fst y). set (v0 := Phi_of m @ fst z).
    set (u1 := Phi_of m @ fst (flow m y)). set (v1 := Phi_of m @ fst (flow m z)).
    assert (He0 : H_le 2 (u0 -' v0) d) by (unfold u0, v0; estimate).
    assert (He1 : H_le 2 (u1 -' v1) (L * d)) by (unfold u1, v1; estimate).
    assert (HA0 : H_le 0 (principal_of m u0 v0) (CA * d))
      by (apply Hprincipal; [unfold u0|]; estimate).
    assert (HA1 : H_le 0 (principal_of m u1 v1) (CA * (L * d)))
      by (apply Hprincipal; [unfold u1|]; estimate).
    assert (HB0 : H_le 1 (rest_of m u0 v0) (CB * d)) by (apply Hrest; unfold u0, v0; estimate).
    assert (HB1 : H_le 1 (rest_of m u1 v1) (CB * (L * d)))
      by (apply Hrest; unfold u1, v1; estimate).
    assert (Hcross0 := cross_terms_bound m _ _ _ _ HA0 HB0).
    assert (Hcross1 := cross_terms_bound m _ _ _ _ HA1 HB1).
    eapply Rle_trans.
    + estimate_abs. apply Htimes; [apply Hcoefficient; unfold u0, u1|]; estimate.
    + constant_factor_of d and (tau m).
  - nonneg.
Qed.

Theorem energy_change M :
  0 <= M -> exists C, 0 <= C /\
  forall (m : Method p) y z d, resolved m y -> resolved m z ->
    norm_le 1 y M -> norm_le 2 z M -> norm_le 1 (difference y z) d ->
    Rabs (energy_of m (difference (flow m y) (flow m z)) (fst (flow m y)))
    <= Rabs (energy_of m (difference y z) (fst y)) + C * tau m * Rabs (kappa m) * d ^ 2.
Proof.
  intros HM. destruct (remainder_bound M HM) as (C & HC & Hremainder).
  exists C. split; [exact HC|]. intros m y z d Hry Hrz Hy Hz Hd.
  rewrite energy_identity by (exists M; (exact Hy || (apply (norm_le_lower 1 2); [lra|exact Hz]))).
  replace (C * tau m * Rabs (kappa m) * d ^ 2) with (Rabs (kappa m) * (C * tau m * d ^ 2)) by ring.
  apply abs_add_le; [apply Rle_refl|]. apply abs_mul_le; [apply Rle_refl|now apply Hremainder].
Qed.

End Stability.
