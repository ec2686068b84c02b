(** The hypotheses of a certificate can be met: [certificate_example_holds].

    Every multiple of cas x is steady for these a and g. We take v = (b + εt²) cas x, with b = 1 on
    the first step and 1 + ε on the second, so no residual and no jump vanishes. *)

From Qlw Require Import Meaning.Hypotheses Certificate.Energy.
Local Open Scope coefs_scope.

Local Notation a := (fun u : R => u ^ 2).
Local Notation g := (fun u _ : R => 2 * u + u ^ 3).
Local Notation eps := (1 / 100000).

(** * The form *)

Lemma cross_term_le k K x y : Rabs k <= K -> k * (x * y) <= K / 2 * (x ^ 2 + y ^ 2).
Proof.
  intros Hk%Rabs_le_between. pose proof (pow2_ge_0 (x - y)). pose proof (pow2_ge_0 (x + y)). nra.
Qed.

Lemma example_derivatives w p :
  Derive_n a 1 w = 2 * w /\ Derive_n a 2 w = 2 /\
  partial_derive 1 0 g w p = 2 + 3 * (w * w) /\ partial_derive 2 0 g w p = 6 * w /\
  partial_derive 0 1 g w p = 0 /\ partial_derive 1 1 g w p = 0 /\ partial_derive 0 2 g w p = 0.
Proof.
  assert (Ha : forall w, Derive a w = 2 * w) by (intros; apply is_derive_unique; auto_derive;
    [easy|ring]).
  assert (Hg : forall w, Derive (fun u => 2 * u + u ^ 3) w = 2 + 3 * (w * w))
    by (intros; apply is_derive_unique; auto_derive; [easy|ring]).
  assert (Hflat : forall m n, partial_derive m (S n) g w p = 0).
  { intros m n. unfold partial_derive.
    rewrite (Derive_n_ext _ (fun _ => 0)) by (intros; apply Derive_n_const).
    destruct m; [reflexivity|apply Derive_n_const]. }
  rewrite !Hflat. unfold partial_derive. cbn [Derive_n].
  rewrite (Derive_ext (fun x => Derive a x) _ w Ha).
  rewrite (Derive_ext (fun x => Derive (fun u => 2 * u + u ^ 3) x) _ w Hg).
  repeat split; apply is_derive_unique; auto_derive; (easy || ring).
Qed.

Lemma example_form vxx vxxx w p q w' p' :
  Rabs vxx <= 2 -> Rabs vxxx <= 2 -> Rabs w <= 2 -> Rabs q <= 2 -> Rabs w' <= 2 -> Rabs p' <= 2 ->
  form_le a g 1 1 1 vxx vxxx w p q w' p' 40.
Proof.
  intros Hvxx Hvxxx Hw Hq Hw' Hp'. unfold form_le.
  destruct (example_derivatives w p) as (-> & _ & _ & _ & -> & _).
  destruct (example_derivatives w' p') as (-> & -> & -> & -> & -> & -> & ->).
  intros e0 e1 e2 f0 f1.
  assert (Hb0 : Rabs (2 * w' * vxx + (2 + 3 * (w' * w'))) <= 22).
  { eapply Rle_trans; [estimate_abs|lra]. }
  assert (Hd0 : Rabs ((2 * vxx + 6 * w') * p' + 2 * w' * vxxx) <= 40).
  { eapply Rle_trans; [estimate_abs|lra]. }
  pose proof (cross_term_le _ _ f0 e0 Hb0). pose proof (cross_term_le _ _ f1 e0 Hd0).
  pose proof (cross_term_le _ _ f1 e1 (abs_sub_le _ _ _ _ Hb0 (Req_le _ _ Rabs_R1))).
  pose proof (cross_term_le _ _ f0 e2 (abs_mul_le _ _ _ _ Hw Hw)).
  pose proof (cross_term_le _ _ e2 e2 (abs_mul_le _ _ _ _ Hw Hq)).
  pose proof (pow2_ge_0 e0). pose proof (pow2_ge_0 e1). pose proof (pow2_ge_0 e2).
  pose proof (pow2_ge_0 f0). pose proof (pow2_ge_0 f1). pose proof (pow2_ge_0 (w * e2)). lra.
Qed.

(** * The approximation *)

Definition example_approximation (b t : R) : Coefs := (b + eps * t ^ 2) *' first_mode.

Lemma example_dt b t :
  dt 1 (example_approximation b) t = (2 * eps * t) *' first_mode /\
  dt 2 (example_approximation b) t = (2 * eps) *' first_mode.
Proof.
  assert (Hslope : forall m r, Derive (fun r => (b + eps * r ^ 2) * m) r = 2 * eps * r * m)
    by (intros; apply is_derive_unique; auto_derive; [easy|ring]).
  split; extensionality j; [apply Hslope|].
  etransitivity; [exact (Derive_ext _ _ t (Hslope (first_mode j)))|].
  apply is_derive_unique. auto_derive; [easy|in_mode; ring].
Qed.

Lemma example_smooth b j : smooth (fun t => example_approximation b t j).
Proof.
  intros n t. apply (ex_derive_n_ext (fun t => b * first_mode j + eps * first_mode j * t ^ 2)).
  - intros r. unfold example_approximation. in_mode. ring.
  - apply ex_derive_n_plus; apply filter_forall; intros r k _;
      [apply ex_derive_n_const|apply ex_derive_n_scal_l, ex_derive_n_pow].
Qed.

Lemma multiple_in_H s r : in_H s (r *' first_mode).
Proof. apply in_H_scale, in_H_project. Qed.

Lemma dxx_multiple r : dxx (r *' first_mode) = - r *' first_mode.
Proof.
  transitivity (r *' dxx first_mode); [by_modes|]. rewrite dxx_first_mode. by_modes.
Qed.

Lemma multiple_is_steady r j :
  omega j ^ 2 * (r *' first_mode) j = f a g (r *' first_mode) j.
Proof.
  replace (f a g _) with (2 * r *' first_mode).
  - pose proof (equal_f (dxx_multiple r) j) as Hmode. revert Hmode. rewrite omega_sqr. in_mode. lra.
  - unfold f. cbv zeta. rewrite Derive_2_series, dxx_multiple by apply multiple_in_H.
    rewrite <- (coef_series (2 * r *' first_mode)) by apply multiple_in_H.
    apply coef_ext. intros x. rewrite !series_scale by apply in_H_project. ring.
Qed.

Lemma multiple_values r x :
  Rabs (series (r *' first_mode) x) <= 3 / 2 * Rabs r /\
  Rabs (series (dx (r *' first_mode)) x) <= 3 / 2 * Rabs r.
Proof.
  assert (Hvalue : forall x, series (r *' first_mode) x = r * (cos x + sin x)).
  { intros z. now rewrite series_scale, series_first_mode by apply in_H_project. }
  rewrite <- Derive_series, (Derive_ext _ _ x Hvalue), Hvalue by apply multiple_in_H.
  replace (Derive _ x) with (r * (cos x - sin x))
    by (symmetry; apply is_derive_unique; auto_derive; [easy|ring]).
  pose proof (cas_bound 1 x) as Hplus. pose proof (cas_bound (- (1)) x) as Hminus.
  rewrite cas_opp in Hminus. unfold cas in Hplus. rewrite Rmult_1_l in Hplus, Hminus.
  rewrite !Rabs_mult. pose proof (Rabs_pos r). split; nra.
Qed.

Lemma weighted_le_low_modes c (e : State) M :
  0 <= c -> 0 <= M -> in_V 1 (fst e) -> in_V 1 (snd e) ->
  mode_energy 1 1 c e 0 + mode_energy 1 1 c e 1 + mode_energy 1 1 c e (-1) <= M ^ 2 ->
  weighted_le 1 1 c e M.
Proof.
  rewrite !in_V_iff. intros Hc HM Hfst Hsnd Hsum K. apply sqrt_le_iff. split; [exact HM|].
  eapply Rle_trans, Hsum. rewrite <- (sum_modes_0 (mode_energy 1 1 c e)), <- (sum_modes_S 0).
  apply (sum_modes_le_total K (mode_energy 1 1 c e)); [intros j; now apply mode_energy_nonneg|].
  apply is_total_finite. intros j Hj. unfold mode_energy. rewrite Hfst, Hsnd by exact Hj. ring.
Qed.

(** * The steps *)

Definition example_step (b start eta : R) : Step := {|
  t_start := start; t_end := start + 1 / 40; approximation := example_approximation b;
  c_min := 1; c_max := 5; residual_bound := 3 * eps; growth_rate := 40; jump_bound := 10 * eps;
  assumed_bound := 1 / 10; proved_bound := eta |}.

Ltac in_low_modes :=
  apply weighted_le_low_modes; [lra|lra| | |];
  [apply in_V_iff; intros j Hj; unfold first_mode; cbn [fst snd difference]; in_mode;
   rewrite ?project_outside by exact Hj; ring..
  |unfold mode_energy, first_mode, project; cbn; in_mode; cbn; lra].

Lemma example_step_bounds b start eta :
  1 <= b <= 1 + eps -> 0 <= start <= 1 / 2 -> step_bounds a g 1 1 1 (example_step b start eta).
Proof.
  intros Hb Hstart. unfold step_bounds. cbn [example_step t_start t_end approximation c_min c_max
    residual_bound growth_rate assumed_bound].
  do 3 (split; [lra|]). split; [|split; [apply example_smooth|]].
  { exists 1%nat. intros t. apply (in_V_multiplied 1 (fun _ => _)), in_V_project. }
  intros t Ht. destruct (example_dt b t) as [Hvt Hvtt]. split.
  - replace (residual _ _ _ _ _) with (2 * eps *' first_mode); [in_low_modes|].
    extensionality j. unfold residual. rewrite Hvtt. unfold example_approximation.
    rewrite multiple_is_steady. ring.
  - intros x. unfold radius_u, radius_ux, radius_ut. rewrite Hvt, sqrt_1, pow1, Rmin_left by lra.
    unfold example_approximation. rewrite dxx_multiple. set (r := b + eps * t ^ 2).
    assert (Hr : Rabs r <= 11 / 10) by (apply Rabs_le; unfold r; nra).
    destruct (multiple_values r x) as [Hv Hvx], (multiple_values (- r) x) as [Hvxx Hvxxx].
    destruct (multiple_values (2 * eps * t) x) as [Hspeed _].
    rewrite Rabs_Ropp in Hvxx, Hvxxx. rewrite (Rabs_pos_eq (2 * eps * t)) in Hspeed by lra.
    assert (Hnear : forall w v,
      Rabs (w - v) <= 3 * (1 / 10) / 1 -> Rabs v <= 17 / 10 -> Rabs w <= 2).
    { intros w v Hw Hsize. pose proof (Rabs_triang_inv w v). lra. }
    split.
    + intros w Hw%Hnear; [|lra]. apply Rabs_le_between in Hw. nra.
    + intros w p q w' p' Hw%Hnear _ Hq%Hnear Hw'%Hnear Hp'%Hnear; [apply example_form|..]; lra.
Qed.

Theorem certificate_example_holds : certificate_example_statement.
Proof.
  split; [exact (proj1 steady_solution_holds)|].
  set (shift := project 1 (fun j => if Z.eq_dec j 0 then 1 / 10000 else 0)).
  set (y0 := (first_mode +' shift, fun _ => 0) : State).
  destruct (in_HH_pair 4 y0) as [M0 HM0];
    [apply in_H_add; apply in_H_project|exists 0; apply H_le_zero|].
  exists y0, M0, (example_step 1 0 (1 / 1000)), (example_step (1 + eps) (0 + 1 / 40) (1 / 100)).
  split; [|split; [exact HM0|split]].
  - intros x. cbn [y0 fst].
    rewrite series_add_summable, series_first_mode by apply summable_project.
    unfold shift. rewrite series_project. unfold polynomial.
    rewrite sum_modes_S, sum_modes_0, cas_0. cbn. ring.
  - assert (Hgrowth : forall t, exp (40 * (t + 1 / 40 - t)) <= 3).
    { intros t. replace (40 * _) with 1 by field. exact exp_le_3. }
    cbn [certified]. unfold grown, state_at.
    cbn [example_step t_start t_end approximation c_max residual_bound growth_rate jump_bound
      assumed_bound proved_bound].
    rewrite !(fun b t => proj1 (example_dt b t)). unfold example_approximation, y0, shift.
    split; [reflexivity|]. split; [apply example_step_bounds; lra|]. split; [in_low_modes|].
    split; [specialize (Hgrowth 0); lra|].
    split; [reflexivity|]. split; [apply example_step_bounds; lra|]. split; [in_low_modes|].
    specialize (Hgrowth (0 + 1 / 40)). lra.
  - intros s [<-|[<-|[]]]; cbn; lra.
Qed.
