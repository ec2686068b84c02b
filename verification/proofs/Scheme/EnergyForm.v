(** The energy is a bounded quadratic form in the error.

    Main results: [energy_upper_bound], and [energy_perturbation], which is behind Lemma 4.12. *)

From Qlw Require Export Scheme.Method.
Local Open Scope coefs_scope.

Section EnergyForm.
Variable p : Setting.
Let Hkappa := kappa_size_nonneg p.

Definition energy_form (m : Method p) (u : Coefs) (e d : State) : R :=
  let A (w : State) := principal (resolution m) (a_of p) (Phi_of m @ u) (Phi_of m @ fst w) in
  inner (1 + 1) (fst e) (fst d) + inner 1 (snd e) (snd d)
  + kappa m * (inner 0 (of_Omega cos (tau m) @ dxx (Phi_of m @ fst e)) (A d)
               - tau m ^ 2 * kappa m / 4 * inner 1 (Psi_of m @ A e) (Psi_of m @ A d)).

Lemma energy_as_form (m : Method p) e u : in_HH 1 e -> energy_of m e u = energy_form m u e e.
Proof. intros He. unfold energy_of, energy_at. now rewrite HH_norm_sqr. Qed.

Lemma energy_form_bound M :
  exists C, 0 <= C /\ forall (m : Method p) u e d E D,
    H_le 1 u M -> norm_le 1 e E -> norm_le 1 d D -> Rabs (energy_form m u e d) <= C * (E * D).
Proof.
  destruct (principal_bound (smoothness p) 0 M) as (A & HA & Hprincipal); [lra|].
  some_constant; [intros m u e d E D Hu He Hd|].
  - pose proof (tau_pos m) as Htau. pose proof (kappa_le m) as Hk. unfold energy_form.
    set (Ae := principal _ _ _ (Phi_of m @ fst e)). set (Ad := principal _ _ _ (Phi_of m @ fst d)).
    assert (HAe : H_le 0 Ae (A * E)) by (apply Hprincipal; estimate).
    assert (HAd : H_le 0 Ad (A * D)) by (apply Hprincipal; estimate).
    apply (H_le_Psi m 1 0) in HAe as HPe, HAd as HPd; [|lra..].
    eapply Rle_trans; [estimate_abs|].
    instantiate (1 := 2 + kappa_size p * (A + kappa_size p / 4 * A ^ 2)). apply Req_le. field. lra.
  - nonneg.
Qed.

Theorem energy_upper_bound M :
  exists C, 0 <= C /\ forall (m : Method p) u e E,
    H_le 1 u M -> norm_le 1 e E -> Rabs (energy_of m e u) <= C * E ^ 2.
Proof.
  destruct (energy_form_bound M) as (C & HC & Hform). exists C. split; [exact HC|].
  intros m u e E Hu He. rewrite energy_as_form by now exists E.
  replace (E ^ 2) with (E * E) by ring. now apply Hform.
Qed.

Lemma energy_expansion (m : Method p) u e d :
  in_H 1 u -> in_HH 1 e -> in_HH 1 d ->
  let w := difference e d in
  energy_of m e u - energy_of m w u
  = energy_form m u d d + energy_form m u d w + energy_form m u w d.
Proof.
  intros [M Hu] He Hd w. assert (Hw : in_HH 1 w) by now apply in_HH_difference.
  rewrite !energy_as_form by assumption. destruct He as [E He], Hd as [D Hd], Hw as [W Hw].
  unfold energy_form.
  set (A (z : State) := principal (resolution m) (a_of p) (Phi_of m @ u) (Phi_of m @ fst z)).
  fold (A e) (A d) (A w).
  assert (Hsum : A e = A w +' A d).
  { unfold A. rewrite <- (principal_add (smoothness p)) by member.
    f_equal. unfold w. cbn [difference fst]. by_modes. }
  assert (in_H 0 (A w)) as [X HAw] by (apply (principal_in_H (smoothness p)); member).
  assert (in_H 0 (A d)) as [Y HAd] by (apply (principal_in_H (smoothness p)); member).
  assert (HPe := H_le_Psi m 1 0 _ _ ltac:(lra) (H_le_add _ _ _ _ _ HAw HAd)).
  apply (H_le_Psi m 1 0) in HAw as HPw, HAd as HPd; [|lra..].
  rewrite Hsum. clearbody A. mode_by_mode j using member.
  generalize (A w) (A d). intros Aw Ad. unfold w. cbn [difference fst snd]. in_mode. ring.
Qed.

Theorem energy_perturbation M :
  exists C, 0 <= C /\ forall (m : Method p) u e d D W,
    H_le 1 u M -> in_HH 1 e -> norm_le 1 d D -> norm_le 1 (difference e d) W ->
    Rabs (energy_of m e u - energy_of m (difference e d) u) <= C * (D ^ 2 + 2 * D * W).
Proof.
  destruct (energy_form_bound M) as (C & HC & Hform). exists C. split; [exact HC|].
  intros m u e d D W Hu He Hd Hw. rewrite energy_expansion by (assumption || now eexists; eauto).
  replace (C * _) with (C * (D * D) + C * (D * W) + C * (W * D)) by ring.
  apply abs_add_le; [apply abs_add_le|]; now apply Hform.
Qed.

End EnergyForm.
