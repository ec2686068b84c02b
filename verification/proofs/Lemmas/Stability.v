(** Lemmas 4.1, 4.2, 4.4 and 4.5, Proposition 4.6 and Remark 4.7, as instances of the estimates in
    Scheme/. *)

From Qlw Require Export Scheme.Instances.

Theorem single_step_bound_holds : single_step_bound_statement.
Proof.
  intros a g Hsmooth s kappa_max c0 M Hs.
  destruct (flow_bound (setting Hsmooth kappa_max c0) s (Rabs M) Hs) as (C & _ & Hbound); [nonneg|].
  exists C. intros k filter t y Hkappa Hfilter Htau Hy%norm_le_abs.
  exact (Hbound (semidiscrete Hsmooth Hkappa Hfilter Htau) y Hy).
Qed.

Theorem single_step_stability_holds : single_step_stability_statement.
Proof.
  intros a g Hsmooth s kappa_max c0 M Hs.
  destruct (flow_lipschitz (setting Hsmooth kappa_max c0) s (Rabs M) Hs) as (C & _ & Hlipschitz);
    [nonneg|].
  exists C. intros k filter t y z Hkappa Hfilter Htau Hy%norm_le_abs Hz%norm_le_abs.
  exact (Hlipschitz (semidiscrete Hsmooth Hkappa Hfilter Htau) y z _ Hy Hz
    (norm_le_difference _ _ _ _ _ Hy Hz)).
Qed.

Section AnyG.
Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).

Lemma energy_identity_any_g : energy_identity_for a g.
Proof.
  intros c0 k filter t y z Hfilter Htau Hy Hz.
  exact (energy_identity (semidiscrete Hsmooth (Rle_refl (Rabs k)) Hfilter Htau) y z Hy Hz).
Qed.

Lemma remainder_bound_any_g : remainder_bound_for a g.
Proof.
  intros kappa_max c0 M.
  destruct (remainder_bound (setting Hsmooth kappa_max c0) (Rabs M)) as (C & _ & Hbound); [nonneg|].
  exists C. intros k filter t y z Hkappa Hfilter Htau Hy%norm_le_abs Hz%norm_le_abs.
  apply (Hbound (semidiscrete Hsmooth Hkappa Hfilter Htau) y z);
    [now apply semidiscrete_resolved..|exact Hy|exact Hz|].
  apply (norm_le_difference _ _ _ _ (Rabs M) Hy), (norm_le_lower 1 2), Hz. lra.
Qed.

Lemma energy_stability_any_g : energy_stability_for a g.
Proof.
  intros kappa_max c0 M. pose proof (Rabs_pos M). pose proof (Rle_abs M).
  destruct (energy_change (setting Hsmooth kappa_max c0) (2 * Rabs M)) as (C & _ & Hchange); [lra|].
  exists C. intros k filter t y z Hkappa Hfilter Htau Hy Hz.
  apply (norm_le_weaken _ _ _ (2 * Rabs M)) in Hy, Hz; [|lra..].
  apply (Hchange (semidiscrete Hsmooth Hkappa Hfilter Htau) y z);
    [now apply semidiscrete_resolved..|exact Hy|exact Hz|].
  apply (norm_le_difference _ _ _ _ (2 * Rabs M) Hy), (norm_le_lower 1 2), Hz. lra.
Qed.

End AnyG.

Theorem energy_identity_holds : energy_identity_statement.
Proof. intros a Ha Hzero. now apply energy_identity_any_g, nonlinearities_no_g. Qed.

Theorem remainder_bound_holds : remainder_bound_statement.
Proof. intros a Ha Hzero. now apply remainder_bound_any_g, nonlinearities_no_g. Qed.

Theorem energy_stability_holds : energy_stability_statement.
Proof. intros a Ha Hzero. now apply energy_stability_any_g, nonlinearities_no_g. Qed.

Theorem energy_with_g_holds : energy_with_g_statement.
Proof.
  intros a g Hsmooth. split; [|split].
  - exact (energy_identity_any_g Hsmooth).
  - exact (remainder_bound_any_g Hsmooth).
  - exact (energy_stability_any_g Hsmooth).
Qed.
