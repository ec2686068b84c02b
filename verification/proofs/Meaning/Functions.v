(** Sums converge, and coefficients stand for the functions that they should: [sums_converge_holds],
    [continuous_functions_holds] and [classical_force_holds]. *)

From Qlw Require Import Sobolev.Interpolation Statements.Meaning Force.Classical.

Theorem sums_converge_holds : sums_converge_statement.
Proof.
  split; [exact is_total_inner | split; [exact is_total_pairing | split]].
  - intros s u M. split.
    + intros HM. split; [now exists M | now apply H_norm_le].
    + intros [Hu HM]. exact (H_le_weaken _ _ _ _ (H_le_norm s u Hu) HM).
  - intros u v j Hu Hv term. apply (is_total_ext (fun k => u k * product_matrix v j k)).
    + intros k. unfold term, product_matrix. field.
    + now apply is_total_times.
Qed.

Lemma represents_intro s c w : 1 / 2 < s -> in_H s c -> on_circle w -> coef w = c -> represents c w.
Proof.
  intros Hs Hc Hw <-. apply (in_H_summable _ _ Hs) in Hc. split; [split; apply Hw|].
  split; [reflexivity|]. intros x. rewrite <- (equal_f (series_coef_summable w Hw Hc) x).
  exact (is_total_series _ x Hc).
Qed.

Lemma is_RInt_mean v : on_circle v -> is_RInt v 0 (2 * PI) (2 * PI * mean v).
Proof.
  intros Hv. replace (2 * PI * mean v) with (RInt v 0 (2 * PI)).
  - now apply (RInt_correct v), on_circle_integrable.
  - unfold mean. generalize (RInt v 0 (2 * PI)). simpl. intros I. field. apply PI_neq0.
Qed.

Theorem continuous_functions_holds : continuous_functions_statement.
Proof.
  intros s u v Hs Hu Hv.
  pose proof (in_H_summable s u Hs Hu) as Su. pose proof (in_H_summable s v Hs Hv) as Sv.
  pose proof (coef_series_summable u Su) as Eu. pose proof (coef_series_summable v Sv) as Ev.
  split; [|split; [|split; [|split]]].
  - apply (represents_intro s _ _ Hs Hu); [circle | exact Eu].
  - replace (inner 0 u v) with (inner 0 (coef (series u)) (coef (series v))) by now rewrite Eu, Ev.
    rewrite inner_coef by circle. apply is_RInt_mean. circle.
  - apply (represents_intro s _ _ Hs); [apply (in_H_times s s); lra || assumption | circle |].
    now rewrite coef_times, Eu, Ev by circle.
  - intros a Ha. apply (represents_intro s _ _ Hs (in_H_compose s a u Ha Hs Hu)); [circle | easy].
  - intros a g Hag. destruct (nonlinearities_smooth a g Hag) as [_ Hg].
    apply (represents_intro s _ _ Hs (in_H_compose2 s g u v Hg Hs Hu Hv)); [circle | easy].
Qed.

Lemma f_is_classical a g : nonlinearities a g -> meaning_of_f a g.
Proof.
  intros Hag u Hu. pose proof (f_is_nonlinearity a g u Hag Hu) as E. split; [exact E|].
  destruct (nonlinearities_smooth a g Hag) as [Ha Hg]. assert (Hhalf : 1 / 2 < 1) by lra.
  pose proof (in_H_lower 1 3 u ltac:(lra) Hu) as Hu1.
  pose proof (in_H_lower 2 3 u ltac:(lra) Hu) as Hu2.
  pose proof (in_H_dx 1 3 u ltac:(lra) Hu) as Hdx.
  pose proof (in_H_dxx 1 3 u ltac:(lra) Hu) as Hdxx.
  exists (series (dx u)), (series (dxx u)). split.
  - intros x. split; [exact (is_derive_series u x Hu2)|].
    rewrite <- dx_dx. apply is_derive_series, (in_H_dx 2 3); [lra | exact Hu].
  - apply (represents_intro 1 _ _ Hhalf); [|circle|].
    + rewrite E. apply in_H_add; [|exact (in_H_compose2 1 g _ _ Hg Hhalf Hu1 Hdx)].
      apply (in_H_times 1 1); [lra | lra | exact (in_H_compose 1 a u Ha Hhalf Hu1) | exact Hdxx].
    + unfold f. cbv zeta. now rewrite (Derive_2_series u Hu), (Derive_series u Hu2).
Qed.

Lemma f_discrete_is_classical a g : nonlinearities a g -> meaning_of_f_discrete a g.
Proof.
  intros Hag K u Hdegree. split; [now rewrite f_discrete_is_force, Hdegree|].
  destruct (nonlinearities_smooth a g Hag) as [Ha Hg]. cbv zeta. rewrite <- series_project, Hdegree.
  assert (Hu : forall s, in_H s u) by (intros s; rewrite <- Hdegree; apply in_H_project).
  assert (Hdx : forall s, in_H s (dx u)) by (intros s; apply (in_H_dx s (s + 1)), Hu; lra).
  assert (Hdxx : in_H 1 (dxx u)) by (apply (in_H_dxx 1 3), Hu; lra).
  exists (series (dx u)), (series (dxx u)). split.
  - intros x. rewrite <- dx_dx. split; now apply is_derive_series.
  - apply (represents_intro 1); [lra| |circle|].
    + apply in_H_add; [apply (in_H_times 1 1)|]; auto using in_H_interpolant; lra.
    + rewrite coef_plus, coef_times, (coef_series (dxx u)) by circle.
      unfold nonlinearity_interpolated, interpolant.
      rewrite (functional_extensionality _ _ (fun x => series_compose a u x Ha (Hu 1))).
      now rewrite (functional_extensionality _ _
        (fun x => series_compose2 g u _ x Hg (Hu 1) (Hdx 1))).
Qed.

Theorem classical_force_holds : classical_force_statement.
Proof. intros a g Hag. exact (conj (f_is_classical a g Hag) (f_discrete_is_classical a g Hag)). Qed.
