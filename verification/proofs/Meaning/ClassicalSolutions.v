(** The theorems are about the paper's norms ([complex_norms_holds]) and the paper's solutions
    ([classical_solution_holds]), of which [standing_wave_holds] gives one. *)

From Qlw Require Import Fourier.Exponentials Fourier.Parameters Sequences.States.
From Qlw Require Import Statements.Classical Force.Classical Meaning.PolynomialForces.

(** * Norms *)

Lemma real_hat_coef v : on_circle v -> real_hat v = spectrum_of (coef v).
Proof. intros Hv. extensionality j. now apply hat_real. Qed.

Lemma norm_le_complex s y M :
  norm_le s y M <-> complex_norm_le s (spectrum_of (fst y)) (spectrum_of (snd y)) M.
Proof.
  unfold norm_le, complex_norm_le.
  split; intros Hy K; (erewrite sum_modes_symmetrised; [apply (Hy K)|]); intros j; cbv beta;
    rewrite !Cmod_square, !weight_succ; unfold spectrum_of, weight;
    rewrite omega_opp, Z.opp_involutive; in_parts; field.
Qed.

Lemma real_sum K f g :
  (forall j, RtoC (f j + f (- j)%Z) = (g j + g (- j)%Z)%C) -> RtoC (sum_modes K f) = csum_modes K g.
Proof.
  intros Heq. unfold RtoC. rewrite <- (sum_modes_zero K).
  apply (f_equal2 pair); apply sum_modes_symmetrised; intros j.
  - exact (f_equal Re (Heq j)).
  - rewrite Rplus_0_l. exact (f_equal Im (Heq j)).
Qed.

Theorem complex_norms_holds : complex_norms_statement.
Proof.
  split; [|split; [|split; [|split]]].
  - intros c K x. apply real_sum. intros j.
    rewrite wave_opp, cas_opp. unfold spectrum_of, wave, cas.
    rewrite Z.opp_involutive. in_parts. f_equal; field.
  - intros v Hv. apply real_hat_coef. split; intros x; now destruct (Hv x).
  - intros s u v K. apply real_sum. intros j. unfold spectrum_of.
    rewrite weight_opp, Z.opp_involutive. in_parts. f_equal; field.
  - exact norm_le_complex.
  - intros m c j Heven. unfold spectrum_of, multiplied. rewrite Heven. in_parts. f_equal; field.
Qed.

(** * Functions on the cylinder, held constant before 0 and after T *)

Definition clamp (T t : R) : R := Rmax 0 (Rmin t T).

Lemma clamp_inside T t : 0 <= t <= T -> clamp T t = t.
Proof. intros Ht. unfold clamp. now rewrite Rmin_left, Rmax_right. Qed.

Lemma clamp_range T t : 0 <= T -> 0 <= clamp T t <= T.
Proof. intros HT. split; [apply Rmax_l|apply Rmax_lub, Rmin_r; exact HT]. Qed.

Lemma clamp_near T t r d : Rabs (r - t) < d -> Rabs (clamp T r - clamp T t) < d.
Proof.
  intros Hnear%Rabs_def2. unfold clamp, Rmin.
  apply Rabs_def1; destruct (Rle_dec r T), (Rle_dec t T); unfold Rmax; repeat destruct Rle_dec; lra.
Qed.

Definition mode (T : R) (w : R -> R -> R) (j : Z) (t : R) : R := coef (fun x => w x (clamp T t)) j.

Section Cylinder.

Variables (T : R) (w : R -> R -> R).
Hypothesis HT : 0 <= T.
Hypothesis Hw : on_cylinder T w.

Lemma clamped_continuous x t : continuity_2d_pt (fun x t => w x (clamp T t)) x t.
Proof.
  intros [eps Heps]. destruct (proj2 (Hw x _ (clamp_range T t HT)) eps Heps) as (d & Hd & Hnear).
  exists (mkposreal d Hd). auto using clamp_range, clamp_near.
Qed.

Lemma clamped_periodic x t : w (x + 2 * PI) (clamp T t) = w x (clamp T t).
Proof. exact (proj1 (Hw x _ (clamp_range T t HT))). Qed.

Lemma on_circle_clamped t : on_circle (fun x => w x (clamp T t)).
Proof. exact (on_circle_slice _ clamped_continuous clamped_periodic t). Qed.

Lemma on_circle_at t : 0 <= t <= T -> on_circle (fun x => w x t).
Proof. intros Ht. rewrite <- (clamp_inside T t Ht). apply on_circle_clamped. Qed.

Lemma continuous_mode j t : continuous (mode T w j) t.
Proof. exact (continuous_coef _ clamped_continuous clamped_periodic j t). Qed.

End Cylinder.

(** The coefficients of v on [0, T], continued by their tangents, where w = ∂_t v. *)
Definition continued (T : R) (v w : R -> R -> R) (t : R) : Coefs :=
  fun j => integrated (mode T v j 0) (mode T w j) t.

Lemma continued_spec T v w t :
  on_cylinder T v -> on_cylinder T w -> (forall x r, 0 < r < T -> is_derive (v x) r (w x r)) ->
  0 <= t <= T ->
  continued T v w t = coef (fun x => v x t) /\
  forall j, is_derive (fun r => continued T v w r j) t (coef (fun x => w x t) j).
Proof.
  intros Hv Hw Hderive Ht. assert (HT : 0 <= T) by lra.
  replace (fun x => v x t) with (fun x => v x (clamp T t)) by now rewrite clamp_inside.
  replace (fun x => w x t) with (fun x => w x (clamp T t)) by now rewrite clamp_inside.
  split; [|intros j; exact (is_derive_integrated _ _ t (continuous_mode T w HT Hw j))].
  extensionality j.
  apply (integrated_agrees _ _ t (continuous_mode T v HT Hv j) (continuous_mode T w HT Hw j));
    [lra|].
  intros r Hr. apply (is_derive_coef_between _ (clamped_continuous T w HT Hw)
    (fun x r => v x (clamp T r)) 0 T);
    [exact (on_circle_clamped T v HT Hv)| |lra].
  intros x z Hz. rewrite clamp_inside by lra. apply (is_derive_ext_loc (v x)); [|now apply Hderive].
  apply (locally_interval _ z 0 T); [apply Hz..|]. simpl. intros z' Hlow Hhigh.
  now rewrite clamp_inside by lra.
Qed.

(** * The equation in each mode *)

Lemma equation_in_mode a g kappa (u u' u'' acceleration : R -> R) j :
  nonlinearities a g -> on_circle u -> in_H 3 (coef u) ->
  (forall x, is_derive u x (u' x) /\ is_derive u' x (u'' x) /\
     acceleration x = u'' x - u x + kappa * a (u x) * u'' x + kappa * g (u x) (u' x)) ->
  coef acceleration j = - omega j ^ 2 * coef u j + kappa * f a g (coef u) j.
Proof.
  intros Hag Hu H3 Hpoint. destruct (nonlinearities_smooth a g Hag) as [Ha Hg].
  pose proof (in_H_lower 1 3 _ ltac:(lra) H3) as H1.
  pose proof (in_H_lower 2 3 _ ltac:(lra) H3) as H2.
  pose proof (in_H_dx 1 3 _ ltac:(lra) H3) as Hdx.
  pose proof (in_H_dxx 1 3 _ ltac:(lra) H3) as Hdxx.
  pose proof (series_coef u Hu H1) as Hseries. set (c := coef u) in *.
  assert (Hfirst : series (dx c) = u').
  { rewrite <- Derive_series, Hseries by easy. extensionality x.
    exact (is_derive_unique _ _ _ (proj1 (Hpoint x))). }
  assert (Hsecond : series (dxx c) = u'').
  { rewrite <- dx_dx, <- Derive_series, Hfirst by (apply (in_H_dx 2 3); easy || lra).
    extensionality x. exact (is_derive_unique _ _ _ (proj1 (proj2 (Hpoint x)))). }
  unfold f. cbv zeta. rewrite Derive_2_series, Derive_series by easy.
  set (force x := a (series c x) * series (dxx c) x + g (series c x) (series (dx c) x)).
  assert (Hforce : on_circle force) by (unfold force; circle).
  rewrite (coef_ext _ (fun x => series (dxx c) x - series c x + kappa * force x)).
  - rewrite coef_plus, coef_minus, coef_scale, !coef_series, omega_sqr by circle. in_mode. ring.
  - intros x. unfold force. rewrite Hfirst, Hsecond, Hseries, (proj2 (proj2 (Hpoint x))). ring.
Qed.

Theorem classical_solution_holds : classical_solution_statement.
Proof.
  intros a g kappa s M delta A0 T u u_t Hag Hs
    (u_tt & u_x & u_xx & Hu & Hu_t & Hu_tt & Htime & Hequation) Hassumption.
  pose proof (fun t => continued_spec T u u_t t Hu Hu_t (fun x r Hr => proj1 (Htime x r Hr)))
    as Hposition.
  pose proof (fun t => continued_spec T u_t u_tt t Hu_t Hu_tt (fun x r Hr => proj2 (Htime x r Hr)))
    as Hvelocity.
  assert (Hslice : forall t, 0 <= t <= T ->
    norm_le (4 + s) (coef (fun x => u x t), coef (fun x => u_t x t)) M /\
    series (coef (fun x => u x t)) = (fun x => u x t) /\
    series (coef (fun x => u_t x t)) = (fun x => u_t x t)).
  { intros t Ht. destruct (Hassumption t Ht) as [Hnorm _].
    pose proof (on_circle_at T u ltac:(lra) Hu t Ht) as Hcircle.
    pose proof (on_circle_at T u_t ltac:(lra) Hu_t t Ht) as Hcircle_t.
    rewrite !real_hat_coef in Hnorm by assumption. apply (norm_le_complex _ (_, _)) in Hnorm.
    split; [exact Hnorm|]. split; apply series_coef; try assumption; exists M.
    - exact (norm_le_fst (4 + s) 1 _ M ltac:(lra) Hnorm).
    - exact (norm_le_snd (4 + s) 1 _ M ltac:(lra) Hnorm). }
  exists (fun t => (continued T u u_t t, continued T u_t u_tt t)).
  split; intros t Ht; cbn [fst snd]; destruct (Hposition t Ht) as [-> Hspeed], (Hvelocity t Ht)
    as [-> Hacceleration], (Hslice t Ht) as (Hnorm & -> & Hseries); [|now rewrite Hseries].
  split; [|split; [exact Hnorm|intros x; pose proof (proj2 (Hassumption t Ht) x); lra]].
  intros j. split; [exact (Hspeed j)|].
  rewrite <- (equation_in_mode a g kappa _ _ _ _ j Hag (on_circle_at T u ltac:(lra) Hu t Ht)
    (ex_intro _ M (norm_le_fst (4 + s) 3 _ M ltac:(lra) Hnorm)) (fun x => Hequation x t Ht)).
  exact (Hacceleration j).
Qed.

(** * A standing wave *)

Lemma on_cylinder_cosine T (h : R -> R) : on_circle h -> on_cylinder T (fun x t => h t * cos x).
Proof.
  intros [Hh _] x t _. split; [now rewrite (proj2 on_circle_cos)|]. intros eps Heps.
  assert (Hjoint : continuity_2d_pt (fun x t => h t * cos x) x t).
  { apply continuity_2d_pt_mult.
    - apply (continuity_1d_2d_pt_comp h (fun _ t => t)); [|apply continuity_2d_pt_id2].
      apply continuity_pt_filterlim, Hh.
    - apply (continuity_1d_2d_pt_comp cos (fun x _ => x));
        [apply continuity_cos|apply continuity_2d_pt_id1]. }
  destruct (Hjoint (mkposreal eps Heps)) as [[d Hd] Hnear]. exists d. auto.
Qed.

Lemma cosine_bound s : exists M, forall r, Rabs r <= 1 -> H_le s (coef (fun x => r * cos x)) M.
Proof.
  set (c j := if (j =? 0)%Z then 0 else / 2). destruct (in_H_project s 1 c) as [M HM].
  exists M. intros r Hr.
  rewrite coef_scale, (coef_ext cos (polynomial 1 c)), coef_polynomial; circle.
  - now apply (H_le_contraction s (fun _ => r)).
  - intros x. unfold polynomial. rewrite sum_modes_S, sum_modes_0, cas_opp. unfold cas, c.
    simpl. rewrite Rmult_1_l. field.
Qed.

Theorem standing_wave_holds : standing_wave_statement.
Proof.
  split; [|split].
  - apply (polynomial_nonlinearities 1 [monomial 1 1 0; monomial 1 3 0]); intros; simpl; ring.
  - intros T. exists (fun x t => - cos t * cos x), (fun x t => - cos t * sin x),
      (fun x t => - cos t * cos x).
    do 3 (split; [apply on_cylinder_cosine; circle|]). split; intros x t _.
    + split; (auto_derive; [easy|ring]).
    + do 2 (split; [auto_derive; [easy|ring]|]). ring.
  - intros s. destruct (cosine_bound (4 + s + 1)) as [M HM], (cosine_bound (4 + s)) as [N HN].
    exists (M + N). intros T t _. pose proof (COS_bound t). pose proof (SIN_bound t). split.
    + rewrite !real_hat_coef by circle. apply (norm_le_complex _ (_, _)), norm_le_pair;
        [apply HM|apply HN]; apply Rabs_le; lra.
    + intros x. pose proof (square_le_one (cos t * cos x)) as Hsquare.
      pose proof (COS_bound x). lapply Hsquare; [lra|apply Rabs_le; nra].
Qed.
