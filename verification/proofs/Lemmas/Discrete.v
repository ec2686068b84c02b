(** Sections 5.1 to 5.3, as instances of the estimates in Scheme/. *)

From Qlw Require Export Lemmas.DiscreteEquivalence Scheme.Instances Scheme.Recursion.

Lemma discrete_stability_holds : discrete_stability.
Proof.
  intros a g kappa_max c0 M Hsmooth. set (p := setting Hsmooth kappa_max c0).
  destruct (remainder_bound p (Rabs M)) as (C & _ & Hbound); [nonneg|].
  exists C. intros K k filter t y z HK Hkappa Hfilter Htau Hy Hz.
  set (m := discrete Hsmooth Hkappa Hfilter Htau HK).
  replace (discrete_flow K a g k filter t y) with (flow m y)
    by (symmetry; exact (flow_modes p m K y eq_refl Hy)).
  replace (discrete_flow K a g k filter t z) with (flow m z)
    by (symmetry; exact (flow_modes p m K z eq_refl Hz)).
  intros y1 z1 filtered E0 E1 change.
  assert (Hmember : forall w, project_state K w = w -> in_HH 1 w)
    by (intros w <-; apply in_HH_pair; apply in_H_project).
  assert (Hidentity : E1 = E0 + k * change)
    by exact (energy_identity m y z (Hmember y Hy) (Hmember z Hz)).
  split; [exact Hidentity|]. intros HyM%norm_le_abs HzM%norm_le_abs.
  assert (Hchange : Rabs change <= C * t * HH_norm 1 (difference y z) ^ 2).
  { apply (Hbound m y z _ Hy Hz HyM HzM), norm_le_norm, in_HH_difference; now apply Hmember. }
  split; [exact Hchange|]. rewrite Hidentity.
  eapply Rle_trans; [apply abs_add_le, abs_mul_le, Hchange; apply Rle_refl|lra].
Qed.

Lemma discrete_upper_bound_holds : discrete_upper_bound.
Proof.
  intros a kappa_max c0 M Ha Hzero. pose proof (nonlinearities_no_g a Ha Hzero) as Hsmooth.
  destruct (energy_upper_bound (setting Hsmooth kappa_max c0) M) as (C & _ & Hbound).
  exists C. intros K k filter t e u HK Hkappa Hfilter Htau Hu He.
  apply (Rle_trans _ _ _ (Rle_abs _)), (Hbound (discrete Hsmooth Hkappa Hfilter Htau HK)).
  - apply (H_le_lower 1 2), Hu. lra.
  - now apply norm_le_norm.
Qed.

Theorem discrete_energy_holds : discrete_energy_statement.
Proof.
  exact (conj discrete_stability_holds
    (conj discrete_equivalence_holds discrete_upper_bound_holds)).
Qed.

Lemma discrete_local_error_holds : discrete_local_error.
Proof.
  intros a g kappa_max c0 M s Hsmooth Hs. set (p := setting Hsmooth kappa_max c0).
  destruct (local_error p s (Rabs M) (sharply_cut Hs) Hs) as (C & _ & Hlocal); [nonneg|].
  exists C. intros K k filter t y t0 HK Hkappa Hfilter Htau Hy%solution_on_abs.
  set (m := discrete Hsmooth Hkappa Hfilter Htau HK).
  replace (discrete_flow K a g k filter t _) with (flow m (exact (sharply_cut Hs) m y t0))
    by (symmetry; exact (flow_modes p m K _ eq_refl (exact_resolved (sharply_cut Hs) m y t0))).
  apply (norm_le_weaken _ _ _ _ (Hlocal m t0 y Hy)).
  replace (- 2 - s) with (- (2 + s)) by ring.
  unfold rate. cbn [m discrete tau kappa resolution gap sharply_cut order_of]. lra.
Qed.

Lemma discrete_local_error_energy_holds : discrete_local_error_energy.
Proof.
  intros a g kappa_max c0 M s Hsmooth Hs. set (p := setting Hsmooth kappa_max c0).
  pose proof (Rabs_pos M). pose proof (Rle_abs M).
  destruct (local_error_in_energy p s (Rabs M) (2 * Rabs M) (sharply_cut Hs))
    as (C & _ & Hlocal); [lra..|].
  exists C. intros K k filter t y t0 z HK Hkappa Hfilter Htau Hy%solution_on_abs Hdegree Hz.
  set (m := discrete Hsmooth Hkappa Hfilter Htau HK). cbv zeta.
  replace (discrete_flow K a g k filter t z) with (flow m z)
    by (symmetry; exact (flow_modes p m K z eq_refl Hdegree)).
  replace (discrete_flow K a g k filter t _) with (flow m (exact (sharply_cut Hs) m y t0))
    by (symmetry; exact (flow_modes p m K _ eq_refl (exact_resolved (sharply_cut Hs) m y t0))).
  apply (norm_le_weaken _ _ _ (2 * Rabs M)) in Hz; [|lra].
  assert (Hy0 : norm_le 1 (project_state K (y t0)) (Rabs M))
    by (apply (norm_le_cut 1 (Modes K)), (norm_le_lower 1 (4 + s)), Hy; lra).
  apply (Rle_trans _ _ _ (Hlocal m t0 y z _ Hy Hz (norm_le_difference _ _ _ _ _ Hz Hy0))).
  replace (- 2 - s) with (- (2 + s)) by ring.
  unfold rate. cbn [m discrete tau kappa resolution gap sharply_cut order_of]. lra.
Qed.

Theorem full_local_error_holds : full_local_error_statement.
Proof. exact (conj discrete_local_error_holds discrete_local_error_energy_holds). Qed.
