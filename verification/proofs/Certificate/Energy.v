(** The energy of the error along a regular solution, on one step.

    Main results: [energy_slope] and [energy_growth], which make up [energy_inequality_holds];
    [energy_continuous]. *)

From Qlw Require Export ODE.Curves Certificate.Slope.
Local Open Scope coefs_scope.

(** * The approximation *)

Section Approximation.

Variables (v : R -> Coefs) (K : nat).
Hypothesis Hdegree : forall t, in_V K (v t).

Lemma dt_in_V n t : in_V K (dt n v t).
Proof.
  apply in_V_iff. intros j Hj. unfold dt.
  rewrite (Derive_n_ext _ (fun _ => 0)) by (intros r; now apply (in_V_iff K (v r))).
  destruct n; [reflexivity|apply Derive_n_const].
Qed.

Lemma approximation_differentiable t0 t1 s n :
  (forall j, smooth (fun t => v t j)) -> t0 <= t1 ->
  differentiable_curve t0 t1 s (dt n v) (dt (S n) v).
Proof.
  intros Hsmooth Htimes.
  assert (Hvelocity : forall n, has_velocity t0 t1 (dt n v) (dt (S n) v)).
  { intros m t _ j. exact (Derive_correct _ _ (Hsmooth j (S m) t)). }
  pose proof (fun n => bounded_of_degree t0 t1 s K _ _ Htimes (dt_in_V n) (Hvelocity n))
    as Hbounded.
  split; [apply Hvelocity|]. split; eapply lipschitz_of_velocity; auto.
Qed.

End Approximation.

Lemma step_in_H a g kappa mu nu s n t order :
  step_bounds a g kappa mu nu s -> in_H order (dt n (approximation s) t).
Proof. intros (_ & _ & _ & [K HK] & _). now apply (in_V_in_H _ K), dt_in_V. Qed.

Lemma state_at_in_HH a g kappa mu nu s t order :
  step_bounds a g kappa mu nu s -> in_HH order (state_at s t).
Proof.
  intros Hs. apply in_HH_pair;
    [exact (step_in_H _ _ _ _ _ s 0 t _ Hs)|exact (step_in_H _ _ _ _ _ s 1 t _ Hs)].
Qed.

(** * The solution *)

Section Solution.

Context {a : R -> R} {g : R -> R -> R} (Hsmooth : nonlinearities a g).
Context {kappa M delta A0 T : R} {y : R -> State}.
Hypothesis Hy : regular_solution a g kappa 0 M delta A0 T y.

Let u t := fst (y t).
Let ut t := snd (y t).
Let utt t := exact_acceleration a g kappa (fst (y t)).

Lemma solution_bounded t : 0 <= t <= T -> H_le 5 (fst (y t)) M /\ H_le 4 (snd (y t)) M.
Proof. intros Ht. destruct (Hy t Ht) as (_ & HM & _). split; estimate. Qed.

Lemma solution_in_HH t : 0 <= t <= T -> in_HH 4 (y t).
Proof. intros Ht. exists M. apply (norm_le_lower 4 (4 + 0)); [lra|apply (Hy t Ht)]. Qed.

Lemma solution_hyperbolic t x : 0 <= t <= T -> delta <= stiffness a kappa (fst (y t)) x.
Proof. intros Ht. destruct (Hy t Ht) as (_ & _ & Hc). specialize (Hc x). unfold stiffness. lra. Qed.

Lemma solution_differentiable t0 t1 :
  0 <= t0 <= t1 -> t1 <= T ->
  differentiable_curve t0 t1 3 u ut /\ differentiable_curve t0 t1 2 ut utt.
Proof.
  intros Ht0 Ht1.
  assert (Hbound : forall t, t0 <= t <= t1 -> H_le 5 (u t) M /\ H_le 4 (ut t) M)
    by (intros; apply solution_bounded; lra).
  assert (HM : 0 <= M) by (apply (H_le_nonneg 5 (u t0)), Hbound; lra).
  assert (Hf : forall t, t0 <= t <= t1 -> f a g (u t) = force Exact a g (u t)).
  { intros t [Hu _]%Hbound. apply (f_is_nonlinearity a g _ Hsmooth). member. }
  assert (Hdu : has_velocity t0 t1 u ut) by (intros t Ht; apply Hy; lra).
  assert (Hdut : has_velocity t0 t1 ut utt) by (intros t Ht; apply Hy; lra).
  assert (Hu : lipschitz_curve t0 t1 4 u).
  { apply (lipschitz_of_velocity _ _ _ u ut Hdu); exists M; intros t [? ?]%Hbound; estimate. }
  assert (Hut : lipschitz_curve t0 t1 3 ut).
  { apply (lipschitz_of_velocity _ _ _ ut utt Hdut); [exists M; intros t [? ?]%Hbound; estimate|].
    destruct (force_bound Hsmooth 3 M) as (C & _ & HC); [lra..|].
    exists (M + Rabs kappa * C). intros t Ht. destruct (Hbound t Ht) as [Hut _].
    apply H_le_wave; fold (u t); [estimate|]. rewrite (Hf t Ht). apply H_le_scale, HC. estimate. }
  pose proof (lipschitz_lower _ _ 3 4 u ltac:(lra) Hu) as Hu3.
  pose proof (lipschitz_lower _ _ 2 3 ut ltac:(lra) Hut) as Hut2.
  refine (conj (conj Hdu (conj Hu3 Hut)) (conj Hdut (conj Hut2 _))).
  destruct Hu as (Hin & L & HL & Hu). split; [intros t Ht; now apply exact_acceleration_in_H, Hin|].
  destruct (force_lipschitz Hsmooth 2 M) as (C & HC & Hlipschitz); [lra..|].
  exists (L + Rabs kappa * (C * L)). split; [nonneg|]. intros t r Ht Hr.
  destruct (Hbound t Ht) as [Hat _], (Hbound r Hr) as [Har _]. specialize (Hu t r Ht Hr).
  replace (utt r -' utt t) with (wave (u r -' u t) (kappa *' (f a g (u r) -' f a g (u t))))
    by (unfold utt, u, exact_acceleration, wave; by_modes).
  rewrite !Hf by assumption. eapply H_le_weaken.
  - apply H_le_wave; [|apply H_le_scale, Hlipschitz]; estimate.
  - lra.
Qed.

(** * The error *)

Context {mu nu : R} {s : Step}.
Hypotheses (Hmu : 0 < mu) (Hnu : 0 < nu) (Hdelta : 0 < delta).
Hypothesis Hs : step_bounds a g kappa mu nu s.

Definition error_energy (t : R) : R :=
  weighted_energy mu nu (stiffness a kappa (fst (y t))) (difference (y t) (state_at s t)).

Lemma error_in_HH t : 0 <= t <= T -> in_HH 2 (difference (y t) (state_at s t)).
Proof.
  intros Ht%solution_in_HH.
  apply in_HH_difference; [in_space|exact (state_at_in_HH _ _ _ _ _ _ _ _ Hs)].
Qed.

Lemma stiffness_on_circle t : 0 <= t <= T -> on_circle (stiffness a kappa (fst (y t))).
Proof. intros Ht%solution_in_HH. apply (on_circle_stiffness a g kappa Hsmooth). in_space. Qed.

Lemma stiffness_nonneg t : 0 <= t <= T -> forall x, 0 <= stiffness a kappa (fst (y t)) x.
Proof. intros Ht x. pose proof (solution_hyperbolic t x Ht). lra. Qed.

(** N₀ is free of c, and bounds |e|. That in turn bounds c. *)
Lemma hyperbolic_in_tube t (z : State) B x :
  t_start s <= t <= t_end s -> in_HH 2 z -> B <= assumed_bound s ->
  weighted_le mu nu 0 (difference z (state_at s t)) B ->
  c_min s <= stiffness a kappa (fst z) x <= c_max s.
Proof.
  intros Ht Hz HB Hclose. pose proof Hs as (_ & _ & _ & _ & _ & Htube).
  apply (proj2 (Htube t Ht) x).
  rewrite <- series_sub by (exact (step_in_H _ _ _ _ _ s 0 t _ Hs) || in_space).
  apply (within_radius_u mu nu Hmu Hnu 0 (difference z (state_at s t))); [lra|].
  intros K. exact (Rle_trans _ _ _ (Hclose K) HB).
Qed.

Lemma close_of_energy t B :
  0 <= t <= T -> t_start s <= t <= t_end s -> sqrt (error_energy t) <= B -> B <= assumed_bound s ->
  (forall x, c_min s <= stiffness a kappa (fst (y t)) x <= c_max s) /\
  weighted_le mu nu (c_min s) (difference (y t) (state_at s t)) B.
Proof.
  intros Ht Hstep HE HB. pose proof (solution_in_HH t Ht) as Hin.
  pose proof (fun d Hd Hle =>
    weighted_le_of_energy mu nu _ d _ B (stiffness_on_circle t Ht) Hd Hle (error_in_HH t Ht) HE)
    as Hweighted.
  assert (Hc : forall x, c_min s <= stiffness a kappa (fst (y t)) x <= c_max s).
  { intros x. apply (hyperbolic_in_tube t _ B x Hstep); [in_space|exact HB|].
    apply Hweighted; [lra|now apply stiffness_nonneg]. }
  split; [exact Hc|]. apply Hweighted; [apply Rlt_le, Hs|apply Hc].
Qed.

Variable t1 : R.
Hypotheses (Hstart : 0 <= t_start s <= t1) (Hend : t1 <= t_end s) (HT : t1 <= T).

Let v := approximation s.
Let e t : State := (u t -' dt 0 v t, ut t -' dt 1 v t).
Let e' t : State := (ut t -' dt 1 v t, utt t -' dt 2 v t).

Lemma energy_differentiable :
  continuous_on_interval (t_start s) t1 error_energy /\
  forall t, t_start s < t < t1 ->
    is_derive error_energy t (mean (slope_density a kappa mu nu (u t, ut t) (e t) (e' t))).
Proof.
  destruct (nonlinearities_smooth a g Hsmooth) as [Ha _].
  pose proof Hs as (_ & _ & _ & [K Hdegree] & Hmodes & _).
  pose proof (fun order n =>
    approximation_differentiable v K Hdegree _ _ order n Hmodes (proj2 Hstart)) as Hv.
  destruct (solution_differentiable _ _ Hstart HT) as [Hu Hut].
  pose proof (differentiable_sub _ _ _ _ _ _ _ Hu (Hv _ 0%nat)) as He.
  pose proof (differentiable_sub _ _ _ _ _ _ _ Hut (Hv _ 1%nat)) as Het.
  apply (differentiable_lower _ _ 1) in Hu; [|lra].
  pose proof (differentiable_lower _ _ 1 3 _ _ ltac:(lra) He) as He0.
  pose proof (differentiable_dx _ _ 1 3 _ _ ltac:(lra) He) as He1.
  pose proof (differentiable_dxx _ _ 1 3 _ _ ltac:(lra) He) as He2.
  pose proof (differentiable_lower _ _ 1 2 _ _ ltac:(lra) Het) as Hf0.
  pose proof (differentiable_dx _ _ 1 2 _ _ ltac:(lra) Het) as Hf1.
  clear Hv He Het Hut Hmodes. cbv beta in *.
  set (F t x := density mu nu (stiffness a kappa (u t)) (e t) (e t) x).
  set (F' t x := slope_density a kappa mu nu (u t, ut t) (e t) (e' t) x).
  assert (Hjoint : jointly_continuous (t_start s) t1 F /\ jointly_continuous (t_start s) t1 F').
  { unfold F, F', slope_density, density, stiffness, e, e'. cbn [fst snd].
    destruct Hu as (_ & ? & ?), He0 as (_ & ? & ?), He1 as (_ & ? & ?), He2 as (_ & ? & ?),
      Hf0 as (_ & ? & ?), Hf1 as (_ & ? & ?).
    split; jointly; match goal with Hcurve : _ |- _ => exact Hcurve end. }
  assert (Hmean : error_energy = fun t => mean (F t)).
  { extensionality t. exact (weighted_energy_mean mu nu _ (e t)). }
  rewrite Hmean. destruct Hjoint as [HF HF']. split; [exact (continuous_mean _ _ F HF)|]. intros t.
  refine (is_derive_mean _ _ F F' t HF HF' _). intros r x Hr.
  unfold F, F', slope_density, density, stiffness, e, e'. cbn [fst snd].
  apply (fun H => is_derive_series_curve _ _ _ _ r x H Hr) in Hu, He0, He1, He2, Hf0, Hf1.
  differentiate; [match goal with Hcurve : _ |- _ => exact Hcurve end..|]. cbv beta. ring.
Qed.

Lemma energy_continuous : continuous_on_interval (t_start s) t1 (fun t => sqrt (error_energy t)).
Proof. intros t. apply continuous_sqrt_comp, (proj1 energy_differentiable). Qed.

Theorem energy_slope t :
  t_start s < t < t1 -> sqrt (error_energy t) <= assumed_bound s ->
  exists D : R, is_derive error_energy t D /\
    D <= 2 * growth_rate s * error_energy t + 2 * residual_bound s * sqrt (error_energy t).
Proof.
  intros Ht HE. eexists. split; [exact (proj2 energy_differentiable t Ht)|].
  assert (Hsolved : 0 <= t <= T) by lra. assert (Hstep : t_start s <= t <= t_end s) by lra.
  destruct (close_of_energy t _ Hsolved Hstep HE (Rle_refl _)) as [_ Hclose].
  pose proof Hs as (_ & Hmin & _ & _ & _ & Htube). destruct (Htube t Hstep) as [Hresidual Hpoint].
  fold v in Hresidual, Hpoint. set (r := residual a g kappa v t) in *.
  pose proof (solution_in_HH t Hsolved) as Hin.
  assert (Hv : forall order, in_H order (v t)) by exact (fun o => step_in_H _ _ _ _ _ s 0 t o Hs).
  pose proof (fun o => step_in_H _ _ _ _ _ s 1 t o Hs) as Hvt. fold v in Hvt.
  assert (Hsplit : r = dt 2 v t -' exact_acceleration a g kappa (v t))
    by (unfold r, residual, exact_acceleration, wave; by_modes).
  assert (Hr : in_H 2 r).
  { rewrite Hsplit. apply in_H_sub; [exact (step_in_H _ _ _ _ _ s 2 t _ Hs)|].
    now apply exact_acceleration_in_H. }
  apply weighted_le_iff in Hresidual; [|lra|in_space].
  unfold e'. replace (utt t -' dt 2 v t) with (utt t -' exact_acceleration a g kappa (v t) -' r)
    by (rewrite Hsplit; by_modes).
  eapply Rle_trans.
  - apply (slope_le a g kappa mu nu Hsmooth (fst (y t)) (snd (y t)) (v t) (dt 1 v t) r
      (growth_rate s)); [in_space..| |now apply stiffness_nonneg].
    intros x w p Hw Hp.
    pose proof (within_radius_u mu nu Hmu Hnu _ _ _ x (Rlt_le _ _ Hmin) Hclose) as Hnear_u.
    pose proof (within_radius_ux mu nu Hnu _ _ _ x Hmin Hclose) as Hnear_ux.
    pose proof (within_radius_ut mu nu Hmu _ _ _ x (Rlt_le _ _ Hmin) Hclose) as Hnear_ut.
    change (difference _ _) with (fst (y t) -' v t, snd (y t) -' dt 1 v t) in *.
    cbn [fst snd] in Hnear_u, Hnear_ux, Hnear_ut. rewrite dx_sub in Hnear_ux.
    rewrite series_sub in Hnear_u, Hnear_ux, Hnear_ut by in_space. apply (Hpoint x); lra.
  - apply Rplus_le_compat_l, Rmult_le_compat_r; [apply sqrt_pos|lra].
Qed.

Theorem energy_growth :
  (forall t, t_start s < t < t1 -> sqrt (error_energy t) <= assumed_bound s) ->
  sqrt (error_energy t1) <= grown s (sqrt (error_energy (t_start s))) (t1 - t_start s).
Proof.
  intros Hsmall. pose proof Hs as (_ & _ & Hrate & _ & _ & Htube).
  refine (gronwall_root error_energy _ _ _ _ (proj2 Hstart) Hrate _ (proj1 energy_differentiable) _
    (fun t Ht => energy_slope t Ht (Hsmall t Ht))).
  - eapply weighted_le_nonneg, (Htube t1). lra.
  - intros t Hinside. assert (Ht : 0 <= t <= T) by lra.
    exact (weighted_energy_nonneg mu nu _ (stiffness_on_circle t Ht) (stiffness_nonneg t Ht) _
      (error_in_HH t Ht)).
Qed.

End Solution.

Theorem energy_inequality_holds : energy_inequality_statement.
Proof.
  intros a g kappa mu nu M delta A0 T s y Hsmooth Hmu Hnu Hdelta Hs Hy Hstart Hend E. split.
  - exact (energy_slope Hsmooth Hy Hmu Hnu Hdelta Hs T Hstart Hend (Rle_refl T)).
  - exact (energy_growth Hsmooth Hy Hmu Hnu Hdelta Hs T Hstart Hend (Rle_refl T)).
Qed.
