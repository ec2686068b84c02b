(** Lemmas 4.11 and 4.12, Proposition 4.13 and Remark 4.14, as instances of the estimates in
    Scheme/. *)

From Qlw Require Export Theorems.TimeError.

Section AnyG.
Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).

Lemma local_error_any_g : local_error_for a g.
Proof.
  intros kappa_max c0 M. set (p := setting Hsmooth kappa_max c0).
  destruct (local_error p 0 (Rabs M) itself) as (C & _ & Hlocal); [nonneg..|].
  exists C. intros k filter t y t0 Hkappa Hfilter Htau Hy%solution_on_abs.
  specialize (Hlocal (semidiscrete Hsmooth Hkappa Hfilter Htau) t0 y Hy). cbv zeta in Hlocal.
  change (keep_state itself) with cut_state in Hlocal.
  rewrite !(semidiscrete_resolved p) in Hlocal by reflexivity.
  apply (norm_le_weaken _ _ _ _ Hlocal). unfold rate. cbn. lra.
Qed.

Lemma local_error_energy_any_g : local_error_energy_for a g.
Proof.
  intros kappa_max c0 M. set (p := setting Hsmooth kappa_max c0).
  pose proof (Rabs_pos M). pose proof (Rle_abs M).
  destruct (local_error_in_energy p 0 (Rabs M) (2 * Rabs M) itself) as (C & _ & Hlocal);
    [lra..|].
  exists C. intros k filter t y t0 z Hkappa Hfilter Htau Hy%solution_on_abs Hz.
  apply (norm_le_weaken _ _ _ (2 * Rabs M)) in Hz; [|lra].
  assert (Hy0 : norm_le 1 (y t0) (Rabs M)) by (apply (norm_le_lower 1 (4 + 0)), Hy; lra).
  specialize (Hlocal (semidiscrete Hsmooth Hkappa Hfilter Htau) t0 y z
    (HH_norm 1 (difference z (y t0))) Hy Hz).
  unfold one_step_error in Hlocal. rewrite !exact_semidiscrete in Hlocal by reflexivity.
  apply (Rle_trans _ _ _ (Hlocal (norm_le_difference _ _ _ _ _ Hz Hy0))).
  unfold rate. cbn [semidiscrete tau kappa resolution gap]. lra.
Qed.

End AnyG.

Theorem local_error_holds : local_error_statement.
Proof. intros a Ha Hzero. now apply local_error_any_g, nonlinearities_no_g. Qed.

Theorem local_error_energy_holds : local_error_energy_statement.
Proof. intros a Ha Hzero. now apply local_error_energy_any_g, nonlinearities_no_g. Qed.

Theorem local_error_with_g_holds : local_error_with_g_statement.
Proof.
  intros a g Hsmooth. exact (conj (local_error_any_g Hsmooth) (local_error_energy_any_g Hsmooth)).
Qed.

Lemma weighted_young alpha bound D W :
  0 < alpha <= bound -> D ^ 2 + 2 * D * W <= (bound + 1) * (D ^ 2 / alpha + alpha * W ^ 2).
Proof.
  intros Halpha. apply Rminus_le_0.
  replace (_ - _) with (((bound - alpha) * D ^ 2 + (D - alpha * W) ^ 2) / alpha
                        + bound * alpha * W ^ 2) by (field; lra).
  nonneg.
Qed.

Theorem energy_difference_holds : energy_difference_statement.
Proof.
  intros a kappa_max c0 M Ha Hzero. pose proof (nonlinearities_no_g a Ha Hzero) as Hsmooth.
  destruct (energy_perturbation (setting Hsmooth kappa_max c0) M) as (C & HC & Hperturbation).
  exists (C * (kappa_max + 1)). intros k filter t e d u Hkappa Hfilter Hk%Rabs_pos_lt Htau He Hd Hu.
  eapply Rle_trans; [apply (Hperturbation (semidiscrete Hsmooth Hkappa Hfilter (proj1 Htau)))|].
  - estimate.
  - exact He.
  - now apply norm_le_norm.
  - now apply norm_le_norm, in_HH_difference.
  - rewrite (Rmult_assoc C). apply Rmult_le_compat_l, weighted_young; [exact HC|].
    clear - Hkappa Hk Htau. nra.
Qed.
