(** Parseval's identity for continuous functions, and what follows from it.

    Main results: [parseval]; [coef_injective]; [coef_times], the coefficients of a product. *)

From Qlw Require Export Fourier.Approximation Sequences.Inner.

Lemma distance_to_polynomial v K c : on_circle v ->
  mean (fun x => (v x - polynomial K c x) ^ 2)
  = mean (fun x => v x ^ 2) - sum_modes K (fun j => coef v j ^ 2)
    + sum_modes K (fun j => (c j - coef v j) ^ 2).
Proof.
  intros Hv.
  rewrite (mean_ext _ (fun x => v x ^ 2 + (polynomial K c x - 2 * v x) * polynomial K c x))
    by (intros; ring).
  rewrite mean_plus, mean_times_polynomial, coef_minus, coef_scale, coef_polynomial by circle.
  rewrite (sum_modes_ext_in K _ (fun j => (c j - coef v j) ^ 2 - coef v j ^ 2)).
  - rewrite sum_modes_minus. ring.
  - intros j Hj. in_mode. rewrite project_inside by assumption. ring.
Qed.

Lemma bessel v K : on_circle v -> sum_modes K (fun j => coef v j ^ 2) <= mean (fun x => v x ^ 2).
Proof.
  intros Hv. pose proof (distance_to_polynomial v K (coef v) Hv) as distance.
  rewrite (sum_modes_ext K (fun j => (_ - _) ^ 2) (fun _ => 0)), sum_modes_zero in distance
    by (intros; ring).
  enough (0 <= mean (fun x => (v x - polynomial K (coef v) x) ^ 2)) by lra.
  apply mean_nonneg; [circle | intros; apply pow2_ge_0].
Qed.

Lemma mean_square_le v B :
  on_circle v -> (forall x, Rabs (v x) <= B) -> mean (fun x => v x ^ 2) <= B ^ 2.
Proof.
  intros Hv HB. rewrite <- (mean_const (B ^ 2)). apply mean_le; circle.
  intros x. now apply pow_maj_Rabs.
Qed.

Lemma parseval_square v :
  on_circle v -> is_total (fun j => coef v j ^ 2) (mean (fun x => v x ^ 2)).
Proof.
  intros Hv. apply is_lim_seq_spec. intros [eps Heps]. cbn [pos].
  assert (Hroot : 0 < sqrt (eps / 2)) by (apply sqrt_lt_R0; lra).
  generalize (polynomials_dense v _ Hv Hroot). apply filter_imp. intros K [c Hc].
  apply (mean_square_le (fun x => v x - polynomial K c x)) in Hc; [|circle].
  rewrite distance_to_polynomial, pow2_sqrt in Hc by (assumption || lra).
  pose proof (bessel v K Hv).
  pose proof (sum_modes_nonneg K _ (fun j => pow2_ge_0 (c j - coef v j))).
  apply Rabs_def1; lra.
Qed.

Theorem parseval v w :
  on_circle v -> on_circle w -> is_total (fun j => coef v j * coef w j) (mean (fun x => v x * w x)).
Proof.
  intros Hv Hw.
  rewrite (mean_ext _ (fun x => / 4 * ((v x + w x) ^ 2 - (v x - w x) ^ 2))) by (intros; field).
  rewrite mean_scale, mean_minus by circle.
  eapply is_total_ext; [|apply is_total_scal, is_total_minus; apply parseval_square; circle].
  intros j. cbv beta. rewrite coef_plus, coef_minus by assumption. in_mode. field.
Qed.

Lemma inner_coef v w :
  on_circle v -> on_circle w -> inner 0 (coef v) (coef w) = mean (fun x => v x * w x).
Proof.
  intros Hv Hw. apply is_total_unique. eapply is_total_ext; [|now apply parseval].
  intros j. rewrite weight_0. simpl. ring.
Qed.

Lemma H_le_coef v M :
  on_circle v -> 0 <= M -> mean (fun x => v x ^ 2) <= M ^ 2 -> H_le 0 (coef v) M.
Proof.
  intros Hv HM Hmean. apply H_le_intro; [assumption|]. intros K.
  rewrite (sum_modes_ext K _ (fun j => coef v j ^ 2)) by (intros; rewrite weight_0; ring).
  eapply Rle_trans; [now apply bessel | assumption].
Qed.

Lemma mean_square_of_H_le v M :
  on_circle v -> H_le 0 (coef v) M -> mean (fun x => v x ^ 2) <= M ^ 2.
Proof.
  intros Hv HM. apply inner_self_le in HM. rewrite inner_coef in HM by assumption.
  now rewrite (mean_ext _ (fun x => v x * v x)) by (intros; ring).
Qed.

Lemma H_le_coef_bounded v B : on_circle v -> (forall x, Rabs (v x) <= B) -> H_le 0 (coef v) B.
Proof.
  intros Hv HB. apply H_le_coef; auto using mean_square_le.
  eapply Rle_trans; [apply Rabs_pos | apply (HB 0)].
Qed.

(** A bounded factor, in L². *)
Lemma H_le_coef_product v w B M :
  on_circle v -> on_circle w -> (forall x, Rabs (v x) <= B) -> H_le 0 (coef w) M ->
  H_le 0 (coef (fun x => v x * w x)) (B * M).
Proof.
  intros Hv Hw HB HM. apply H_le_coef; [circle | |].
  - apply Rmult_le_pos; [|now apply H_le_nonneg in HM].
    eapply Rle_trans; [apply Rabs_pos | apply (HB 0)].
  - apply Rle_trans with (mean (fun x => B ^ 2 * w x ^ 2)).
    + apply mean_le; circle. intros x. rewrite Rpow_mult_distr.
      apply Rmult_le_compat_r; [apply pow2_ge_0 | now apply pow_maj_Rabs].
    + rewrite mean_scale, Rpow_mult_distr by circle.
      apply Rmult_le_compat_l; [apply pow2_ge_0 | now apply mean_square_of_H_le].
Qed.

Lemma is_total_coef_times v w j : on_circle v -> on_circle w ->
  is_total
    (fun k => coef v k
      * (coef w (j - k)%Z + coef w (k - j)%Z + coef w (j + k)%Z - coef w (- j - k)%Z) / 2)
    (coef (fun x => v x * w x) j).
Proof.
  intros Hv Hw. rewrite coef_mean, (mean_ext _ _ (fun x => Rmult_assoc _ _ _)).
  eapply is_total_ext; [|apply parseval; circle].
  intros k. cbv beta. rewrite coef_times_cas by assumption. field.
Qed.

Theorem coef_times v w :
  on_circle v -> on_circle w -> coef (fun x => v x * w x) = times (coef v) (coef w).
Proof.
  intros Hv Hw. extensionality j. symmetry. now apply is_total_unique, is_total_coef_times.
Qed.

(** * Uniqueness *)

Lemma mean_square_zero v x : on_circle v -> mean (fun x => v x ^ 2) = 0 -> v x = 0.
Proof.
  intros Hv Hzero. apply Rabs_eq_0, Rle_antisym; [|apply Rabs_pos]. apply Rnot_lt_le. intros Hx.
  destruct (modulus_of_continuity_near v (Rabs (v x) / 2) Hv) as (d & Hd & near); [lra|].
  set (w t := v (t + x) ^ 2). assert (Hw : on_circle w) by (unfold w; circle).
  assert (first : 0 < RInt w 0 d).
  { apply RInt_gt_0; [lra | | intros; apply Hw]. intros t Ht. apply pow2_gt_0. intros E.
    specialize (near x t). rewrite E, Rminus_0_l, Rabs_Ropp, (Rabs_pos_eq t) in near; lra. }
  assert (rest : 0 <= RInt w d (2 * PI)).
  { apply RInt_ge_0; [lra | now apply on_circle_integrable | intros; apply pow2_ge_0]. }
  rewrite <- (mean_shift _ x) in Hzero by circle. fold w in Hzero.
  enough (0 < mean w) by lra. apply Rdiv_lt_0_compat; [|lra].
  rewrite <- (RInt_Chasles w 0 d) by now apply on_circle_integrable. now apply Rplus_lt_le_0_compat.
Qed.

Theorem coef_injective v w : on_circle v -> on_circle w -> coef v = coef w -> v = w.
Proof.
  intros Hv Hw E. extensionality x. apply Rminus_diag_uniq.
  apply (mean_square_zero (fun x => v x - w x)); [circle|].
  eapply is_total_eq; [apply parseval_square; circle | apply is_total_zero|].
  intros j. cbv beta. rewrite coef_minus, E by assumption. in_mode. ring.
Qed.
