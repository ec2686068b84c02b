(** The theorems form their forces with classical derivatives and pointwise products, the lemmas
    with coefficients. The two agree: [f_is_nonlinearity] and [f_discrete_is_force]. *)

From Qlw Require Export Sobolev.Composition Force.Resolution.

Lemma nonlinearities_smooth a g : nonlinearities a g -> smooth a /\ smooth2 g.
Proof. now intros (_ & _ & Ha & Hg). Qed.

Theorem f_is_nonlinearity a g u : nonlinearities a g -> in_H 3 u -> f a g u = nonlinearity a g u.
Proof.
  intros Hag Hu. destruct (nonlinearities_smooth a g Hag) as [Ha Hg].
  assert (Hu1 : in_H 1 u) by (apply (in_H_lower 1 3); assumption || lra).
  assert (Hu2 : in_H 2 u) by (apply (in_H_lower 2 3); assumption || lra).
  assert (Hdx : in_H 1 (dx u)) by (apply (in_H_dx 1 3); assumption || lra).
  assert (Hdxx : in_H 1 (dxx u)) by (apply (in_H_dxx 1 3); assumption || lra).
  unfold f. cbv zeta. rewrite Derive_2_series, Derive_series by assumption.
  now rewrite coef_plus, coef_times, (coef_series (dxx u)) by circle.
Qed.

Lemma on_circle_interpolate K v : on_circle (interpolate K v).
Proof. apply on_circle_polynomial. Qed.
#[export] Hint Resolve on_circle_interpolate : circle.

Theorem f_discrete_is_force K a g u :
  nonlinearities a g -> f_discrete K a g u = force (Modes K) a g (project K u).
Proof.
  intros Hag. destruct (nonlinearities_smooth a g Hag) as [Ha Hg].
  unfold f_discrete. cbv zeta. rewrite <- series_project.
  pose proof (fun s => in_H_project s K u) as Hw. set (w := project K u) in *.
  assert (Hdx : in_H 1 (dx w)) by (apply (in_H_dx 1 2); [lra | apply Hw]).
  assert (Hdxx : in_H 1 (dxx w)) by (apply (in_H_dxx 1 3); [lra | apply Hw]).
  rewrite Derive_2_series, Derive_series by apply Hw.
  rewrite coef_plus, coef_times, (coef_series (dxx w)) by circle.
  unfold force, coefficient, lower_order, cut, sample, interpolant.
  rewrite (functional_extensionality _ _ (fun x => series_compose a w x Ha (Hw 1))).
  now rewrite (functional_extensionality _ _ (fun x => series_compose2 g w _ x Hg (Hw 1) Hdx)).
Qed.
