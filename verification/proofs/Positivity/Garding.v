(** The energy controls the norm, for every τ and with or without discretisation in space.

    Main results: [garding_margin], for the quadratic form of the paper's operator 𝓛;
    [energy_lower_bound] and [energy_upper_explicit]. *)

From Qlw Require Export Sobolev.Forms Force.Cut Positivity.Multipliers Positivity.FilterInequality
  Positivity.SumOfSquares.
Local Open Scope coefs_scope.

(** [sum_of_squares_bound] for q = sin²(ξ/2), with any angles ξ. *)
Lemma kick_form_lower (xi : Z -> R) B rho v :
  let q j := sin (xi j / 2) ^ 2 in
  symmetric_operator B -> 0 < rho <= 1 ->
  (forall w, in_H 0 w -> - rho * inner 0 w w <= inner 0 w (B w)) ->
  (forall w, in_H 0 w -> inner 0 (q @ w) (B (q @ w)) <= rho * inner 0 (q @ w) w) ->
  in_H 0 v ->
  - rho * inner 0 v v
  <= inner 0 ((fun j => cos (xi j)) @ v) (B v)
     - / 4 * inner 0 ((fun j => sin (xi j)) @ B v) ((fun j => sin (xi j)) @ B v).
Proof.
  intros q HB Hrho Hlower Hupper Hv. assert (Hw := operator_in_L2 _ HB v Hv).
  assert (Hq : forall j, 0 <= q j <= 1) by (intros; apply sin_square_le_one).
  assert (Hqw := in_L2_damped q Hq _ Hw).
  eapply Rle_trans; [now apply (sum_of_squares_bound B q)|].
  mode_by_mode j using (auto using in_H_contraction, Rabs_le, SIN_bound, COS_bound). in_mode.
  pose proof (sin_by_half_angle (xi j)) as Hsin. rewrite cos_by_half_angle.
  apply (Rmult_eq_compat_l (weight 0 j * B v j ^ 2)) in Hsin. unfold q. lra.
Qed.

Section Filtered.

Variables (kappa tau : R) (phi : R -> R).
Hypothesis Hbounded : bounded_filter phi.
Hypothesis Htau : 0 <= tau.

Let filtered_in_H := in_H_filtered tau phi Hbounded Htau.
Let smoothed_in_H := in_H_smoothed tau phi Hbounded Htau.

(** ⟨𝓛v, v⟩₀, where w stands for Φ κa(u) Φv. *)
Definition L_form (v w : Coefs) : R :=
  inner 0 (of_Omega cos tau @ v) w
  - / 4 * inner 0 (of_Omega sin tau @ w) (of_Omega sin tau @ w).

Local Ltac in_space :=
  auto 6 using in_H_cos_Omega, in_H_sin_Omega, in_H_scale, in_L2_times, in_H_project.

Lemma U_as_form e A :
  0 < tau -> in_H 2 e -> in_H 0 A ->
  kappa * U_with kappa phi tau (Phi phi tau @ e) A = L_form (dxx e) (kappa *' Phi phi tau @ A).
Proof.
  intros Hpositive He HA. apply (in_H_dxx 0) in He; [|lra]. unfold U_with, L_form.
  replace (dxx (Phi phi tau @ e)) with (Phi phi tau @ dxx e) by by_modes.
  mode_by_mode j using in_space. in_mode. rewrite weight_0, weight_1, sin_Omega.
  unfold Psi, Phi, of_Omega. field.
Qed.

(** Where v has no other modes, a projection can only raise the form. *)
Lemma L_form_cut_lower r v A :
  in_H 0 v -> cut r v = v -> in_H 0 A ->
  L_form v (kappa *' Phi phi tau @ A) <= L_form v (kappa *' Phi phi tau @ cut r A).
Proof.
  intros Hv Hcut HA. destruct r as [|K]; cbn [cut] in *; [apply Rle_refl|].
  rewrite <- Hcut. unfold L_form. mode_by_mode j using in_space.
  pose proof (pow2_ge_0 (of_Omega sin tau j * (kappa * (Phi phi tau j * A j)))) as Hsquare.
  in_mode. rewrite weight_0. unfold project. destruct Z.leb; lra.
Qed.

(** The form is at most its first term, in which the projection may act on v instead. *)
Lemma L_form_cut_upper r v A :
  in_H 0 v -> in_H 0 A ->
  L_form v (kappa *' Phi phi tau @ cut r A)
  <= inner 0 (cut r (of_Omega cos tau @ v)) (kappa *' Phi phi tau @ A).
Proof.
  intros Hv HA. unfold L_form.
  assert (Hsquare := fun j => pow2_ge_0 (of_Omega sin tau j * (kappa * (Phi phi tau j * A j)))).
  destruct r as [|K]; cbn [cut]; mode_by_mode j using in_space; specialize (Hsquare j);
    in_mode; rewrite weight_0; unfold project; first [lra|destruct Z.leb; lra].
Qed.

Variable b : Coefs.
Hypothesis Hb : in_H 1 b.

(** The operator Φ κb Φ. *)
Definition sandwich (v : Coefs) : Coefs := kappa *' Phi phi tau @ times b (Phi phi tau @ v).

Lemma inner_sandwich v z :
  in_H 0 v -> in_H 0 z ->
  inner 0 v (sandwich z) = kappa * inner 0 (Phi phi tau @ v) (times b (Phi phi tau @ z)).
Proof. intros Hv Hz. unfold sandwich. now rewrite inner_scale_r, inner_multiplied by in_space. Qed.

Lemma sandwich_symmetric : symmetric_operator sandwich.
Proof.
  assert (Hb0 : in_H 0 b) by (apply (in_H_lower 0 1); [lra|exact Hb]). split.
  - intros v Hv. unfold sandwich. in_space.
  - intros r v z Hv Hz. unfold sandwich.
    replace (Phi phi tau @ (r *' v -' z)) with (r *' Phi phi tau @ v -' Phi phi tau @ z)
      by by_modes.
    rewrite times_sub_r, times_scale_r by in_space. by_modes.
  - intros v z Hv Hz. now rewrite !inner_sandwich, times_symmetric, inner_comm by in_space.
Qed.

Lemma sandwich_bounds lo hi v :
  (forall x, lo <= kappa * series b x <= hi) -> in_H 0 v ->
  lo * inner 0 (Phi phi tau @ v) (Phi phi tau @ v) <= inner 0 v (sandwich v)
  <= hi * inner 0 (Phi phi tau @ v) (Phi phi tau @ v).
Proof.
  intros Hrange Hv. assert (Hb0 : in_H 0 b) by (apply (in_H_lower 0 1); [lra|exact Hb]).
  rewrite inner_sandwich, <- (inner_scale_r 0 kappa), <- times_scale_l by in_space.
  apply times_form_bounds; [in_space..|]. intros x. now rewrite series_scale.
Qed.

Variable c0 : R.
Hypothesis Hfilter : filter_bounds c0 phi.

Lemma inner_filtered_le v : in_H 0 v -> inner 0 (Phi phi tau @ v) (Phi phi tau @ v) <= inner 0 v v.
Proof.
  intros Hv. rewrite <- (H_norm_sqr 0 v Hv).
  now apply inner_self_le, H_le_contraction, H_le_norm; [apply (filter_at_mode c0)|].
Qed.

Lemma cos_sandwich_upper r N v :
  (forall x, - N <= kappa * series b x <= N) -> in_H 0 v ->
  inner 0 (cut r (of_Omega cos tau @ v)) (sandwich v) <= N * inner 0 v v.
Proof.
  intros Hrange Hv. assert (HN : 0 <= N) by (specialize (Hrange 0); lra).
  assert (Hform : forall w, in_H 0 w ->
    - N * inner 0 w w <= inner 0 w (sandwich w) <= N * inner 0 w w).
  { intros w Hw. pose proof (sandwich_bounds _ _ w Hrange Hw).
    pose proof (Rmult_le_compat_l N _ _ HN (inner_filtered_le w Hw)). lra. }
  assert (Hcos : H_le 0 (cut r (of_Omega cos tau @ v)) (H_norm 0 v))
    by (apply H_le_cut, H_le_contraction, H_le_norm, Hv; apply cos_le_1).
  assert (Hfirst := polarization_bound _ N v _ sandwich_symmetric Hform Hv (in_H_of_le _ _ _ Hcos)).
  apply inner_self_le in Hcos. rewrite (H_norm_sqr 0 v Hv) in Hcos.
  apply (Rmult_le_compat_l N _ _ HN) in Hcos. lra.
Qed.

Variables delta A0 margin : R.
Hypothesis Hphi : admissible c0 delta A0 phi.
Hypothesis Hmargin : 0 <= margin <= delta.
Hypothesis Hdelta : delta < 1.
Hypothesis Hrange : forall x, margin - 1 <= kappa * series b x <= A0 + delta - margin.

Let q (j : Z) : R := sin (tau * omega j / 2) ^ 2.

Lemma sandwich_lower v : in_H 0 v -> - (1 - margin) * inner 0 v v <= inner 0 v (sandwich v).
Proof.
  intros Hv. eapply Rle_trans; [|apply (sandwich_bounds _ _ v Hrange Hv)].
  rewrite Ropp_minus_distr. apply Rmult_le_compat_neg_l; [lra|now apply inner_filtered_le].
Qed.

Lemma sandwich_upper w :
  in_H 0 w -> inner 0 (q @ w) (sandwich (q @ w)) <= (1 - margin) * inner 0 (q @ w) w.
Proof.
  intros Hw. assert (Hqw := in_L2_damped q (fun j => sin_square_le_one _) w Hw).
  eapply Rle_trans; [apply (sandwich_bounds _ _ _ Hrange Hqw)|].
  mode_by_mode j using in_space. in_mode. rewrite weight_0.
  assert (Hdamps := admissible_damps _ _ _ margin _ Hphi (proj2 Hmargin) _
    (frequency_nonneg tau j Htau)).
  apply (Rmult_le_compat_l (q j * w j ^ 2)) in Hdamps; [unfold Phi, of_Omega, q in *; lra|].
  apply Rmult_le_pos; apply pow2_ge_0.
Qed.

Theorem garding_margin v : in_H 0 v -> margin * inner 0 v v <= inner 0 v v + L_form v (sandwich v).
Proof.
  intros Hv. enough (- (1 - margin) * inner 0 v v <= L_form v (sandwich v)) by lra.
  apply (kick_form_lower (fun j => tau * omega j));
    auto using sandwich_symmetric, sandwich_lower, sandwich_upper. lra.
Qed.

End Filtered.

Lemma in_L2_dxx_state e : in_HH 1 e -> in_H 0 (dxx (fst e)).
Proof. intros He. apply (in_H_dxx 0 2), (in_HH_fst 1), He; lra. Qed.

Lemma dxx_le_state e : in_HH 1 e -> inner 0 (dxx (fst e)) (dxx (fst e)) <= HH_norm 1 e ^ 2.
Proof.
  intros He. apply inner_self_le, (H_le_dxx 0 2); [lra|].
  apply (norm_le_fst 1); [lra|now apply norm_le_norm].
Qed.

Section Energy.

Variables (r : Resolution) (a : R -> R) (kappa c0 : R).

(** The energy, between two forms in v = ∂²e whose operator holds no projection. *)
Lemma energy_between phi tau e u :
  bounded_filter phi -> 0 < tau -> in_HH 1 e ->
  let b := coefficient r a (Phi phi tau @ u) in
  let v := dxx (fst e) in
  let excess := energy_at r a kappa phi tau e u - HH_norm 1 e ^ 2 in
  in_H 1 b ->
  (cut r (fst e) = fst e -> L_form tau v (sandwich kappa tau phi b v) <= excess) /\
  excess <= inner 0 (cut r (of_Omega cos tau @ v)) (sandwich kappa tau phi b v).
Proof.
  intros Hbounded Htau He b v excess Hb. unfold excess, energy_at. cbv zeta. fold b.
  replace (dxx (Phi phi tau @ fst e)) with (Phi phi tau @ v) by (unfold v; by_modes).
  assert (Hv := in_L2_dxx_state e He). set (A := times b (Phi phi tau @ v)).
  assert (HA : in_H 0 A) by (apply in_L2_times, in_H_filtered; auto; lra).
  rewrite U_as_form; auto using Rlt_le.
  - unfold sandwich. fold v A. split.
    + intros Hcut. assert (Hcut_v : cut r v = v).
      { unfold v. rewrite <- Hcut at 2. destruct r; [reflexivity|apply project_multiplied]. }
      pose proof (L_form_cut_lower kappa tau phi Hbounded (Rlt_le _ _ Htau) r v A Hv Hcut_v HA).
      lra.
    + pose proof (L_form_cut_upper kappa tau phi Hbounded (Rlt_le _ _ Htau) r v A Hv HA). lra.
  - apply (in_HH_fst 1); [lra|exact He].
  - destruct r; [exact HA|apply in_H_project].
Qed.

Theorem energy_lower_bound delta A0 phi tau e u :
  admissible c0 delta A0 phi -> 0 < delta < 1 -> 0 < tau -> in_HH 1 e -> cut r (fst e) = fst e ->
  in_H 1 (coefficient r a (Phi phi tau @ u)) ->
  (forall x,
    delta / 8 - 1 <= kappa * series (coefficient r a (Phi phi tau @ u)) x <= A0 + 7 * delta / 8) ->
  delta / 8 * HH_norm 1 e ^ 2 <= energy_at r a kappa phi tau e u.
Proof.
  intros Hphi Hdelta Htau He Hcut Hb Hrange.
  assert (Hfilter := admissible_filter_bounds _ _ _ _ Hphi).
  assert (Hbounded := filter_is_bounded _ _ Hfilter).
  assert (Hform := proj1 (energy_between phi tau e u Hbounded Htau He Hb) Hcut).
  assert (Hnorm := dxx_le_state e He). assert (Hv := in_L2_dxx_state e He).
  set (b := coefficient r a (Phi phi tau @ u)) in *. set (v := dxx (fst e)) in *.
  assert (Hgarding :
    delta / 8 * inner 0 v v <= inner 0 v v + L_form tau v (sandwich kappa tau phi b v)).
  { apply garding_margin with c0 delta A0; auto; try lra. intros x. specialize (Hrange x). lra. }
  apply (Rmult_le_compat_l (1 - delta / 8)) in Hnorm; lra.
Qed.

Theorem energy_upper_explicit N phi tau e u :
  filter_bounds c0 phi -> 0 < tau -> in_HH 1 e ->
  in_H 1 (coefficient r a (Phi phi tau @ u)) ->
  (forall x, - N <= kappa * series (coefficient r a (Phi phi tau @ u)) x <= N) ->
  energy_at r a kappa phi tau e u <= (1 + N) * HH_norm 1 e ^ 2.
Proof.
  intros Hfilter Htau He Hb Hrange. assert (HN : 0 <= N) by (specialize (Hrange 0); lra).
  assert (Hbounded := filter_is_bounded _ _ Hfilter).
  destruct (energy_between phi tau e u Hbounded Htau He Hb) as [_ Hform].
  pose proof (cos_sandwich_upper kappa tau phi Hbounded (Rlt_le _ _ Htau) _ Hb c0 Hfilter r N _
    Hrange (in_L2_dxx_state e He)).
  pose proof (Rmult_le_compat_l N _ _ HN (dxx_le_state e He)). lra.
Qed.

End Energy.
