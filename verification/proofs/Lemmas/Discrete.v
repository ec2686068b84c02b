(** Sections 5.1 and 5.2 and Lemma 5.1, as instances of the estimates in Scheme/. *)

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

Theorem discrete_energy_holds : discrete_energy_statement.
Proof. exact (conj discrete_stability_holds discrete_equivalence_holds). Qed.

Theorem full_local_error_holds : full_local_error_statement.
Proof.
  intros a g kappa_max c0 M s Hsmooth Hs. set (p := setting Hsmooth kappa_max c0).
  destruct (local_error p s (Rabs M) Hs) as (C & _ & Hlocal); [nonneg|].
  exists C. intros K k filter t y t0 HK Hkappa Hfilter Htau Hy%solution_on_abs.
  set (m := discrete Hsmooth Hkappa Hfilter Htau HK).
  replace (discrete_flow K a g k filter t _) with (flow m (exact p m y t0))
    by (symmetry; exact (flow_modes p m K _ eq_refl (exact_resolved p m y t0))).
  apply (norm_le_weaken _ _ _ _ (Hlocal m t0 y Hy)).
  replace (- 2 - s) with (- (2 + s)) by ring.
  unfold rate. cbn [m discrete tau kappa resolution gap]. lra.
Qed.
