(** Fourier series with summable coefficients, such as those of H¹.

    Main results: they converge uniformly ([series_uniform]); [series] and [coef] invert each other
    ([coef_series], [series_coef]); [series_bound]; the derivatives [is_derive_series] and
    [Derive_2_series]; products, [times_as_coef]. *)

From Qlw Require Export Fourier.Parseval Sequences.Shifts.
Local Open Scope coefs_scope.

(** * Summable coefficients *)

Lemma summable_H1 u : in_H 1 u -> summable u.
Proof. intros [M HM]. exists (2 * M). intros K. now apply sum_abs_le. Qed.

Lemma summable_project K u : summable (project K u).
Proof. apply summable_H1, in_H_project. Qed.

Lemma is_total_abs u :
  summable u -> is_total (fun j => Rabs (u j)) (total (fun j => Rabs (u j))).
Proof. intros [A HA]. apply (is_total_bounded _ A); auto using Rabs_pos. Qed.

Lemma term_bound (u : Coefs) j x : Rabs (u j * cas j x) <= 3 / 2 * Rabs (u j).
Proof. rewrite Rabs_mult, Rmult_comm. apply Rmult_le_compat_r; auto using Rabs_pos, cas_bound. Qed.

Lemma is_total_series u x : summable u -> is_total (fun j => u j * cas j x) (series u x).
Proof.
  intros Hu. eapply is_total_dominated; [intros; apply term_bound|].
  now apply is_total_scal, is_total_abs.
Qed.

Lemma series_bound_summable u A x :
  (forall K, sum_modes K (fun j => Rabs (u j)) <= A) -> Rabs (series u x) <= 3 / 2 * A.
Proof.
  intros HA. eapply is_total_abs_le; [apply is_total_series; now exists A|]. intros K.
  eapply Rle_trans; [apply sum_modes_abs|].
  eapply Rle_trans; [apply sum_modes_le; intros; apply term_bound|].
  rewrite sum_modes_scal. specialize (HA K). lra.
Qed.

Theorem series_bound u M x : H_le 1 u M -> Rabs (series u x) <= 3 * M.
Proof.
  intros HM. replace (3 * M) with (3 / 2 * (2 * M)) by field.
  apply series_bound_summable. intros K. now apply sum_abs_le.
Qed.

Lemma series_project K u : series (project K u) = polynomial K u.
Proof.
  extensionality x. apply is_total_unique. unfold polynomial.
  rewrite (sum_modes_ext_in K _ (fun j => project K u j * cas j x))
    by (intros; now rewrite project_inside).
  apply is_total_finite. intros j Hj. rewrite project_outside by assumption. ring.
Qed.

Lemma series_zero x : series (fun _ => 0) x = 0.
Proof.
  apply is_total_unique. eapply is_total_ext; [|apply is_total_zero]. intros j. simpl. ring.
Qed.

(** * Linearity *)

Lemma series_add_summable u v x :
  summable u -> summable v -> series (u +' v) x = series u x + series v x.
Proof.
  intros Hu Hv. apply is_total_unique.
  eapply is_total_ext; [|apply is_total_plus; now apply is_total_series]. intros j. in_mode. ring.
Qed.

Lemma series_sub_summable u v x :
  summable u -> summable v -> series (u -' v) x = series u x - series v x.
Proof.
  intros Hu Hv. apply is_total_unique.
  eapply is_total_ext; [|apply is_total_minus; now apply is_total_series]. intros j. in_mode. ring.
Qed.

Lemma series_scale_summable r u x : summable u -> series (r *' u) x = r * series u x.
Proof.
  intros Hu. apply is_total_unique.
  eapply is_total_ext; [|apply is_total_scal; now apply is_total_series]. intros j. in_mode. ring.
Qed.

Lemma series_sub u v x : in_H 1 u -> in_H 1 v -> series (u -' v) x = series u x - series v x.
Proof. auto using series_sub_summable, summable_H1. Qed.

Lemma series_scale r u x : in_H 1 u -> series (r *' u) x = r * series u x.
Proof. auto using series_scale_summable, summable_H1. Qed.

(** * Uniform convergence *)

Definition converges_uniformly (v : nat -> R -> R) (w : R -> R) : Prop :=
  forall eps : posreal, eventually (fun n => forall x, Rabs (v n x - w x) < eps).

Lemma coef_limit (v : nat -> R -> R) w j :
  (forall n, on_circle (v n)) -> on_circle w -> converges_uniformly v w ->
  is_lim_seq (fun n => coef (v n) j) (coef w j).
Proof.
  intros Hv Hw Hlim. apply is_lim_seq_spec. intros eps.
  generalize (Hlim (pos_div_2 eps)). apply filter_imp. intros n Hn.
  change (Rabs ((coef (v n) -' coef w) j) < eps). rewrite <- coef_minus by auto.
  eapply Rle_lt_trans; [apply coef_bound; [circle | intros x; left; apply Hn]|].
  destruct eps. simpl. lra.
Qed.

Lemma series_tail u K x : summable u ->
  Rabs (series u x - polynomial K u x)
  <= 3 / 2 * (total (fun j => Rabs (u j)) - sum_modes K (fun j => Rabs (u j))).
Proof.
  intros Hu. rewrite <- series_project, <- series_sub_summable by auto using summable_project.
  apply series_bound_summable. intros L. apply sum_modes_le_total; [intros; apply Rabs_pos|].
  rewrite (sum_modes_ext_in K _ (fun j => Rabs (project K u j)))
    by (intros; now rewrite project_inside).
  eapply is_total_ext;
    [|apply is_total_minus; [now apply is_total_abs | apply is_total_finite]].
  - intros j. in_mode. unfold project.
    destruct (_ <=? _)%Z; now rewrite ?Rminus_eq_0, Rabs_R0, ?Rminus_0_r.
  - intros j Hj. rewrite project_outside by assumption. apply Rabs_R0.
Qed.

Theorem series_uniform u : summable u -> converges_uniformly (fun K => polynomial K u) (series u).
Proof.
  intros Hu eps. pose proof (is_total_abs u Hu) as Hlim. apply is_lim_seq_spec in Hlim.
  generalize (Hlim (pos_div_2 eps)). apply filter_imp. intros K HK x. apply Rabs_def2 in HK.
  rewrite Rabs_minus_sym. eapply Rle_lt_trans; [now apply series_tail|].
  destruct eps. simpl in *. lra.
Qed.

Lemma series_CVU u : summable u -> CVU_dom (fun K => polynomial K u) (fun _ => True).
Proof.
  intros Hu eps. generalize (series_uniform u Hu eps). apply filter_imp. intros K HK x _. apply HK.
Qed.

Lemma on_circle_series_summable u : summable u -> on_circle (series u).
Proof.
  intros Hu. split; intros x.
  - apply continuity_pt_filterlim.
    apply (CVU_cont_open _ _ open_true (series_CVU u Hu)); [|trivial].
    intros K y _. apply continuity_pt_filterlim, on_circle_polynomial.
  - unfold series. f_equal. apply Lim_seq_ext. intros K. apply on_circle_polynomial.
Qed.

Lemma on_circle_series u : in_H 1 u -> on_circle (series u).
Proof. auto using on_circle_series_summable, summable_H1. Qed.
#[export] Hint Resolve on_circle_series_summable summable_H1 summable_project : circle.

(** * Inversion *)

Lemma project_limit u j : is_lim_seq (fun K => project K u j) (u j).
Proof.
  apply (is_lim_seq_ext_loc (fun _ => u j)); [|apply is_lim_seq_const].
  exists (Z.abs_nat j). intros K HK. rewrite project_inside; [reflexivity | lia].
Qed.

Lemma coef_series_summable u : summable u -> coef (series u) = u.
Proof.
  intros Hu. extensionality j. apply Rbar_finite_eq.
  rewrite <- (is_lim_seq_unique _ _ (project_limit u j)). symmetry. apply is_lim_seq_unique.
  apply (is_lim_seq_ext (fun K => coef (polynomial K u) j)); [intros; now rewrite coef_polynomial|].
  apply (coef_limit (fun K => polynomial K u)); auto using series_uniform with circle.
Qed.

Lemma series_coef_summable v : on_circle v -> summable (coef v) -> series (coef v) = v.
Proof. intros Hv Hsum. apply coef_injective; circle. now apply coef_series_summable. Qed.

Theorem coef_series u : in_H 1 u -> coef (series u) = u.
Proof. auto using coef_series_summable, summable_H1. Qed.

Theorem series_coef v : on_circle v -> in_H 1 (coef v) -> series (coef v) = v.
Proof. auto using series_coef_summable, summable_H1. Qed.

Lemma inner_as_mean u v :
  in_H 1 u -> in_H 1 v -> inner 0 u v = mean (fun x => series u x * series v x).
Proof. intros Hu Hv. now rewrite <- inner_coef, !coef_series by circle. Qed.

(** * Products *)

Theorem times_as_coef u v :
  in_H 1 u -> in_H 1 v -> times u v = coef (fun x => series u x * series v x).
Proof. intros Hu Hv. now rewrite coef_times, !coef_series by circle. Qed.

(** * Derivatives *)

Lemma dx_dx u : dx (dx u) = dxx u.
Proof. extensionality j. unfold dx, dxx. rewrite Z.opp_involutive, opp_IZR. ring. Qed.

Lemma Derive_polynomial K u : Derive (polynomial K u) = polynomial K (dx u).
Proof. extensionality x. apply is_derive_unique, is_derive_polynomial. Qed.

Theorem is_derive_series u x : in_H 2 u -> is_derive (series u) x (series (dx u) x).
Proof.
  intros Hu.
  assert (Hsum : summable u) by (apply summable_H1, (in_H_lower 1 2); [lra | assumption]).
  assert (Hdx : summable (dx u)) by (apply summable_H1, (in_H_dx 1 2); [lra | assumption]).
  evar_last.
  - apply (CVU_Derive (fun K => polynomial K u) _ open_true); try easy.
    + now apply series_CVU.
    + intros K y _. eexists. apply is_derive_polynomial.
    + intros K y _. rewrite Derive_polynomial. apply continuity_pt_filterlim, on_circle_polynomial.
    + replace (fun K y => Derive (polynomial K u) y) with (fun K => polynomial K (dx u)).
      * now apply series_CVU.
      * extensionality K. now rewrite Derive_polynomial.
  - unfold series. f_equal. apply Lim_seq_ext. intros K. now rewrite Derive_polynomial.
Qed.

Lemma Derive_series u : in_H 2 u -> Derive (series u) = series (dx u).
Proof. intros Hu. extensionality x. now apply is_derive_unique, is_derive_series. Qed.

Theorem Derive_2_series u : in_H 3 u -> Derive_n (series u) 2 = series (dxx u).
Proof.
  intros Hu. change (Derive (Derive (series u)) = series (dxx u)).
  rewrite !Derive_series, dx_dx; [reflexivity | |].
  - apply (in_H_dx 2 3); [lra | assumption].
  - apply (in_H_lower 2 3); [lra | assumption].
Qed.
