(** Curves in H^s on an interval [a, b], as functions of t and x.

    Main results: [is_derive_series_curve], the derivative by t at a point x; [is_derive_mean] and
    [continuous_mean], for the mean over x of an expression that the tactic [jointly] accepts. *)

From Qlw Require Export Fourier.Parameters Sobolev.Differentiation Sobolev.FiniteModes.
From Qlw Require Export ODE.States ODE.Bootstrap.
Local Open Scope coefs_scope.

Section Interval.

Variables a b : R.

(** * Curves *)

Definition has_velocity (u u' : R -> Coefs) : Prop :=
  forall t, a <= t <= b -> forall j, is_derive (fun r => u r j) t (u' t j).
Definition bounded_curve (s : R) (u : R -> Coefs) : Prop :=
  exists M, forall t, a <= t <= b -> H_le s (u t) M.
Definition lipschitz_curve (s : R) (u : R -> Coefs) : Prop :=
  (forall t, a <= t <= b -> in_H s (u t)) /\
  exists L, 0 <= L /\
    forall t r, a <= t <= b -> a <= r <= b -> H_le s (u r -' u t) (L * Rabs (r - t)).
Definition differentiable_curve (s : R) (u u' : R -> Coefs) : Prop :=
  has_velocity u u' /\ lipschitz_curve s u /\ lipschitz_curve s u'.

Lemma lipschitz_of_velocity s u u' :
  has_velocity u u' -> bounded_curve s u -> bounded_curve s u' -> lipschitz_curve s u.
Proof.
  intros Hu [M HM] [L HL]. split; [intros t Ht; exists M; now apply HM|].
  exists (Rabs L). split; [apply Rabs_pos|]. intros t r Ht Hr. apply (H_le_increment s u u').
  intros q [Hq _]%(between_in_interval a b t r q Ht Hr).
  split; [now apply Hu|exact (H_le_weaken _ _ _ _ (HL q Hq) (Rle_abs L))].
Qed.

Lemma lipschitz_linear (A : Coefs -> Coefs) s s' u :
  (forall v w, A (v -' w) = A v -' A w) -> (forall v M, H_le s' v M -> H_le s (A v) M) ->
  lipschitz_curve s' u -> lipschitz_curve s (fun t => A (u t)).
Proof.
  intros Hlinear HA (Hin & L & HL & Hu). split.
  - intros t Ht. destruct (Hin t Ht) as [M HM]. exists M. now apply HA.
  - exists L. split; [exact HL|]. intros t r Ht Hr. rewrite <- Hlinear. now apply HA, Hu.
Qed.

Lemma lipschitz_lower s s' u : s <= s' -> lipschitz_curve s' u -> lipschitz_curve s u.
Proof.
  intros Hs. apply (lipschitz_linear (fun v => v)); [easy|intros v M; now apply H_le_lower].
Qed.

Lemma lipschitz_sub s u v :
  lipschitz_curve s u -> lipschitz_curve s v -> lipschitz_curve s (fun t => u t -' v t).
Proof.
  intros (Hinu & L & HL & Hu) (Hinv & N & HN & Hv). split; [auto using in_H_sub|].
  exists (L + N). split; [lra|]. intros t r Ht Hr. rewrite Rmult_plus_distr_r.
  replace (u r -' v r -' (u t -' v t)) with (u r -' u t -' (v r -' v t)) by by_modes.
  apply H_le_sub; auto.
Qed.

Lemma differentiable_lower s s' u u' :
  s <= s' -> differentiable_curve s' u u' -> differentiable_curve s u u'.
Proof. intros Hs (Hd & Hu & Hu'). split; [exact Hd|split; now apply (lipschitz_lower s s')]. Qed.

Lemma differentiable_sub s u u' v v' :
  differentiable_curve s u u' -> differentiable_curve s v v' ->
  differentiable_curve s (fun t => u t -' v t) (fun t => u' t -' v' t).
Proof.
  intros (Hdu & Hu & Hu') (Hdv & Hv & Hv'). split; [|split; now apply lipschitz_sub].
  intros t Ht j. exact (derive_difference _ _ _ _ _ (Hdu t Ht j) (Hdv t Ht j)).
Qed.

Lemma differentiable_dx s s' u u' :
  s + 1 <= s' -> differentiable_curve s' u u' ->
  differentiable_curve s (fun t => dx (u t)) (fun t => dx (u' t)).
Proof.
  intros Hs (Hd & Hu & Hu'). split; [intros t Ht j; now apply is_derive_scal, Hd|].
  split; apply (lipschitz_linear dx s s' _ dx_sub); eauto using H_le_dx.
Qed.

Lemma differentiable_dxx s s' u u' :
  s + 2 <= s' -> differentiable_curve s' u u' ->
  differentiable_curve s (fun t => dxx (u t)) (fun t => dxx (u' t)).
Proof.
  intros Hs (Hd & Hu & Hu'). split; [intros t Ht j; now apply is_derive_scal, Hd|].
  split; apply (lipschitz_linear dxx s s' _ dxx_sub); eauto using H_le_dxx.
Qed.

Lemma bounded_of_degree s K u u' :
  a <= b -> (forall t, in_V K (u t)) -> has_velocity u u' -> bounded_curve s u.
Proof.
  intros Hab Hdegree Hu. set (square t := sum_modes K (fun j => weight s j * u t j ^ 2)).
  destruct (continuity_ab_maj square a b Hab) as (top & Htop & _).
  { intros t Ht. apply continuity_pt_filterlim, (ex_derive_continuous (V := R_NormedModule)).
    eexists. apply (sum_modes_derive K (fun t j => weight s j * u t j ^ 2)). intros j.
    apply is_derive_scal, (derive_square (fun r => u r j)), (Hu t Ht). }
  exists (sqrt (square top)). intros t Ht. rewrite <- Hdegree. apply H_le_of_sum; [apply sqrt_pos|].
  rewrite pow2_sqrt; [exact (Htop t Ht)|]. apply sum_modes_nonneg. intros j.
  apply weighted_square_nonneg.
Qed.

(** * Their values *)

Theorem is_derive_series_curve u u' t x :
  differentiable_curve 1 u u' -> a < t < b ->
  is_derive (fun r => series (u r) x) t (series (u' t) x).
Proof.
  intros (Hd & [Hin _] & Hin' & L & HL & Hu') Hinside. assert (Ht : a <= t <= b) by lra.
  assert (Hremainder : forall r, a <= r <= b ->
    H_le 1 (u r -' u t -' (r - t) *' u' t) (L * Rabs (r - t) * Rabs (r - t))).
  { intros r Hr. replace (_ -' _ -' _) with (u r -' r *' u' t -' (u t -' t *' u' t)) by by_modes.
    apply (H_le_increment 1 (fun q => u q -' q *' u' t) (fun q => u' q -' u' t)).
    intros q [Hq Hcloser]%(between_in_interval a b t r q Ht Hr). split.
    - intros j. in_mode. differentiate; [exact (Hd q Hq j)|ring].
    - apply (H_le_weaken _ _ _ _ (Hu' t q Ht Hq)). nra. }
  set (rest r := series (u r) x - series (u t) x - (r - t) * series (u' t) x).
  assert (Hrest : is_derive rest t 0).
  { apply (is_derive_clamped rest a b t 0 Hinside), (is_derive_of_remainder _ _ _ (3 * L)).
    intros r. pose proof (clamp_contracts a b r t) as Hcloser.
    rewrite (clamp_inside a b t Ht) in *. pose proof (clamp_range a b r ltac:(lra)) as Hq.
    set (q := clamp a b r) in *. pose proof (series_bound _ _ x (Hremainder q Hq)) as Hbound.
    rewrite !series_sub, series_scale in Hbound by auto using in_H_sub, in_H_scale.
    replace (rest q - _ - _) with (rest q) by (unfold rest; ring). apply (Rle_trans _ _ _ Hbound).
    pose proof (Rabs_pos (q - t)).
    assert (Rabs (q - t) * Rabs (q - t) <= Rabs (r - t) * Rabs (r - t)) by nra. nra. }
  apply (is_derive_ext (fun r => rest r + series (u t) x + (r - t) * series (u' t) x)).
  - intros r. unfold rest. lra.
  - differentiate; [exact Hrest|ring].
Qed.

(** F t x has period 2π, and is continuous on [a, b] × ℝ. *)
Definition jointly_continuous (F : R -> R -> R) : Prop :=
  (forall x t, continuity_2d_pt (fun x t => F (clamp a b t) x) x t) /\
  forall x t, F (clamp a b t) (x + 2 * PI) = F (clamp a b t) x.

Lemma jointly_const c : jointly_continuous (fun _ _ => c).
Proof. split; intros x t; [apply continuity_2d_pt_const|reflexivity]. Qed.

Lemma jointly_plus F G :
  jointly_continuous F -> jointly_continuous G -> jointly_continuous (fun t x => F t x + G t x).
Proof.
  intros [HF HpF] [HG HpG]. split; intros x t; [|now rewrite HpF, HpG].
  exact (continuity_2d_pt_plus _ _ x t (HF x t) (HG x t)).
Qed.

Lemma jointly_mult F G :
  jointly_continuous F -> jointly_continuous G -> jointly_continuous (fun t x => F t x * G t x).
Proof.
  intros [HF HpF] [HG HpG]. split; intros x t; [|now rewrite HpF, HpG].
  exact (continuity_2d_pt_mult _ _ x t (HF x t) (HG x t)).
Qed.

Lemma jointly_smooth h F :
  smooth h -> jointly_continuous F -> jointly_continuous (fun t x => h (F t x)).
Proof.
  intros Hh [HF HpF]. split; intros x t; [|now rewrite HpF].
  apply (continuity_1d_2d_pt_comp h (fun x t => F (clamp a b t) x)), HF.
  now apply continuity_pt_filterlim, smooth_continuous.
Qed.

Lemma jointly_square F : jointly_continuous F -> jointly_continuous (fun t x => F t x ^ 2).
Proof. apply (jointly_smooth (fun z => z ^ 2)). intros n z. apply ex_derive_n_pow. Qed.

Hypothesis Hab : a <= b.

Lemma jointly_series u : lipschitz_curve 1 u -> jointly_continuous (fun t x => series (u t) x).
Proof.
  intros (Hin & L & HL & Hu). pose proof (fun t => clamp_range a b t Hab) as Hrange.
  split; intros x t; destruct (on_circle_series _ (Hin _ (Hrange t))) as [Hslice Hperiodic];
    [|apply Hperiodic].
  intros [eps Heps]. cbn [pos]. assert (Hhalf : 0 < eps / 2) by lra.
  destruct (proj1 (filterlim_locally _ _) (Hslice x) (mkposreal _ Hhalf)) as [d Hd].
  destruct (small_enough (3 * L) _ Hhalf) as (h & [Hh _] & Hsmall).
  exists (mkposreal _ (Rmin_pos d h (cond_pos d) Hh)). cbn [pos].
  intros z r [Hz _]%Rmin_Rgt_l [_ Hr]%Rmin_Rgt_l.
  assert (Hspace : Rabs (series (u (clamp a b t)) z - series (u (clamp a b t)) x) < eps / 2)
    by exact (Hd z Hz).
  pose proof (series_bound _ _ z (Hu _ _ (Hrange t) (Hrange r))) as Htime.
  rewrite series_sub in Htime by auto. pose proof (clamp_contracts a b r t).
  assert (Hshort : 3 * (L * Rabs (clamp a b r - clamp a b t)) <= eps / 2) by nra.
  apply Rabs_def2 in Hspace. apply Rabs_le_between in Htime. apply Rabs_def1; lra.
Qed.

(** * Means *)

Lemma mean_as_coef v : mean v = coef v 0%Z.
Proof. rewrite coef_mean. apply mean_ext. intros x. rewrite cas_0. ring. Qed.

Theorem continuous_mean F :
  jointly_continuous F -> continuous_on_interval a b (fun t => mean (F t)).
Proof.
  intros [HF Hperiodic] t. eapply continuous_ext; [|exact (continuous_coef _ HF Hperiodic 0 t)].
  intros r. symmetry. apply mean_as_coef.
Qed.

Theorem is_derive_mean F F' t :
  jointly_continuous F -> jointly_continuous F' ->
  (forall r x, a < r < b -> is_derive (fun r => F r x) r (F' r x)) ->
  a < t < b -> is_derive (fun r => mean (F r)) t (mean (F' t)).
Proof.
  intros [HF Hperiodic] [HF' _] Hd Ht. apply (is_derive_clamped _ a b t _ Ht).
  rewrite <- (clamp_inside a b t) at 2 by lra. rewrite mean_as_coef.
  apply (is_derive_ext (fun r => coef (F (clamp a b r)) 0%Z));
    [intros r; now rewrite mean_as_coef|].
  apply (is_derive_coef_between _ HF' (fun x r => F (clamp a b r) x) a b); [| |exact Ht].
  - exact (on_circle_slice _ HF Hperiodic).
  - intros x r Hr. rewrite clamp_inside by lra.
    exact (proj1 (is_derive_clamped (fun r => F r x) a b r _ Hr) (Hd r x Hr)).
Qed.

End Interval.

(** Leaves that the curves are Lipschitz continuous in H¹. *)
Ltac jointly :=
  cbv beta;
  lazymatch goal with
  | |- jointly_continuous _ _ (fun _ _ => ?c) => apply jointly_const
  | |- jointly_continuous _ _ (fun t x => @?F t x + @?G t x) =>
      apply (jointly_plus _ _ F G); jointly
  | |- jointly_continuous _ _ (fun t x => @?F t x * @?G t x) =>
      apply (jointly_mult _ _ F G); jointly
  | |- jointly_continuous _ _ (fun t x => @?F t x ^ 2) => apply (jointly_square _ _ F); jointly
  | |- jointly_continuous _ _ (fun t x => series (@?u t) x) => apply jointly_series; [lra|]
  | |- jointly_continuous _ _ (fun t x => ?h (@?F t x)) =>
      apply (jointly_smooth _ _ h F); [auto using smooth_Derive_n|jointly]
  end.
