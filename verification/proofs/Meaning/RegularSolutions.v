(** A solution mode by mode is a classical one: [regular_is_classical_holds].

    u, u_t and u_tt are Lipschitz continuous in H¹, so their series are continuous in x and t. *)

From Qlw Require Import Sobolev.Rules ODE.Curves Statements.Classical Force.Estimates.
From Qlw Require Import Meaning.ClassicalSolutions.
Local Open Scope coefs_scope.

Lemma on_cylinder_series T u : lipschitz_curve 0 T 1 u -> on_cylinder T (fun x t => series (u t) x).
Proof.
  intros (Hu & L & HL & Hlipschitz) x t Ht.
  destruct (on_circle_series _ (Hu t Ht)) as [Hcontinuous Hperiodic].
  split; [apply Hperiodic|]. intros eps Heps. assert (Hhalf : 0 < eps / 2) by lra.
  destruct (proj1 (filterlim_locally _ _) (Hcontinuous x) (mkposreal _ Hhalf)) as [[d Hd] Hnear].
  destruct (small_enough (3 * L) _ Hhalf) as (h & [Hh _] & Hshort).
  exists (Rmin d h). split; [now apply Rmin_pos|].
  intros x' t' Ht' [Hx _]%Rmin_Rgt [_ Hdt]%Rmin_Rgt.
  assert (Hspace : Rabs (series (u t) x' - series (u t) x) < eps / 2) by exact (Hnear x' Hx).
  pose proof (series_bound _ _ x' (Hlipschitz t t' Ht Ht')) as Htime.
  rewrite series_sub in Htime by auto. apply Rabs_le_between in Htime. apply Rabs_def2 in Hspace.
  apply Rabs_def1; nra.
Qed.

Section Regular.
Context {a : R -> R} {g : R -> R -> R} {k s M delta A0 T : R} {y : R -> State}.
Hypotheses (Hag : nonlinearities a g) (Hs : 0 <= s) (Hy : regular_solution a g k s M delta A0 T y).

Let u t := fst (y t).
Let v t := snd (y t).
Let w t := dxx (u t) -' u t +' k *' nonlinearity a g (u t).

Lemma regular_bounds t : 0 <= t <= T -> H_le 5 (u t) (Rabs M) /\ H_le 4 (v t) (Rabs M).
Proof.
  intros Ht. destruct (Hy t Ht) as (_ & Hbound%norm_le_abs & _). unfold u, v. split; estimate.
Qed.

Lemma regular_velocities : has_velocity 0 T u v /\ has_velocity 0 T v w.
Proof.
  split; intros t Ht j; destruct (proj1 (Hy t Ht) j) as [Hu Hv]; [exact Hu|].
  destruct (regular_bounds t Ht) as [Hbound _]. fold (u t) in Hv.
  rewrite f_is_nonlinearity, omega_sqr in Hv by (assumption || member).
  replace (w t j) with (- (1 + IZR j ^ 2) * u t j + k * nonlinearity a g (u t) j);
    [exact Hv|unfold w; in_mode; ring].
Qed.

Lemma regular_lipschitz : lipschitz_curve 0 T 3 u /\ lipschitz_curve 0 T 1 v /\
lipschitz_curve 0 T 1 w.
Proof.
  destruct regular_velocities as [Huv Hvw].
  destruct (force_bound Hag 1 (Rabs M)) as (B & _ & Hforce); [nonneg..|].
  destruct (force_lipschitz Hag 1 (Rabs M)) as (F & HF & Hforce_near); [nonneg..|].
  assert (Hw : bounded_curve 0 T 1 w).
  { eexists. intros t [Hu _]%regular_bounds. unfold w. estimate. apply (Hforce Exact). estimate. }
  assert (Hu : lipschitz_curve 0 T 3 u).
  { apply (lipschitz_of_velocity _ _ _ _ _ Huv); exists (Rabs M); intros t [? ?]%regular_bounds;
      estimate. }
  split; [exact Hu|split].
  - apply (lipschitz_of_velocity _ _ _ _ _ Hvw), Hw.
    exists (Rabs M). intros t [_ Hv]%regular_bounds. estimate.
  - destruct Hw as [W Hw], Hu as (_ & L & HL & Hnear). split; [intros t Ht; exists W; auto|].
    exists (2 * L + Rabs k * F * L). split; [nonneg|]. intros t r Ht Hr.
    specialize (Hnear t r Ht Hr). destruct (regular_bounds t Ht), (regular_bounds r Hr).
    replace (w r -' w t) with (dxx (u r -' u t) -' (u r -' u t)
      +' k *' (nonlinearity a g (u r) -' nonlinearity a g (u t))) by (unfold w; by_modes).
    eapply H_le_weaken; [estimate; apply (Hforce_near Exact); estimate|lra].
Qed.

Lemma regular_equation t x :
  0 <= t <= T ->
  series (w t) x = series (dxx (u t)) x - series (u t) x
    + k * a (series (u t) x) * series (dxx (u t)) x + k * g (series (u t) x) (series (dx (u t)) x).
Proof.
  intros [Hu%in_H_of_le _]%regular_bounds. destruct (nonlinearities_smooth a g Hag) as [Ha Hg].
  assert (HA : in_H 1 (compose a (u t))) by (apply in_H_compose; [easy|lra|in_space]).
  assert (HG : in_H 1 (compose2 g (u t) (dx (u t))))
    by (apply in_H_compose2; [easy|lra|in_space..]).
  assert (HP : in_H 1 (times (compose a (u t)) (dxx (u t)))) by (apply in_H_times_1; in_space).
  unfold w, nonlinearity.
  rewrite series_add_summable, series_scale, series_add_summable, series_sub, series_times,
    series_compose, series_compose2 by (assumption || (try apply summable_H1; in_space)).
  ring.
Qed.

End Regular.

Theorem regular_is_classical_holds : regular_is_classical_statement.
Proof.
  intros a g k s M delta A0 T y Hag Hs Hy. cbv zeta.
  destruct (regular_velocities Hag Hs Hy) as [Huv Hvw].
  destruct (regular_lipschitz Hag Hs Hy) as (Hu%(lipschitz_lower 0 T 1) & Hv & Hw); [|lra]. split.
  - eexists _, (fun x t => series (dx (fst (y t))) x), (fun x t => series (dxx (fst (y t))) x).
    do 2 (split; [now apply on_cylinder_series|]). split; [exact (on_cylinder_series _ _ Hw)|].
    split; intros x t Ht.
    + exact (conj (is_derive_series_curve 0 T _ _ t x (conj Huv (conj Hu Hv)) Ht)
                  (is_derive_series_curve 0 T _ _ t x (conj Hvw (conj Hv Hw)) Ht)).
    + destruct (regular_bounds Hs Hy t Ht) as [Hbound%in_H_of_le _].
      split; [|split; [rewrite <- dx_dx|exact (regular_equation Hag Hs Hy t x Ht)]];
        apply is_derive_series; in_space.
  - intros t Ht. destruct (Hy t Ht) as (_ & Hbound & Hrange).
    split; [|intros x; specialize (Hrange x); lra].
    pose proof (proj1 Hu t Ht). pose proof (proj1 Hv t Ht).
    rewrite !real_hat_coef, !coef_series by circle. now apply norm_le_complex.
Qed.
