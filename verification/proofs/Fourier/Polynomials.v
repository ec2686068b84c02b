(** Fourier coefficients, and trigonometric polynomials.

    Main results: Hartley's basis is orthonormal ([coef_cas]), so that [coef_polynomial] holds;
    the product formula [cas_product]; the coefficients of a derivative, [coef_derivative]. *)

From Qlw Require Export Fourier.Mean Sequences.Norms.
Local Open Scope coefs_scope.

(** * The basis *)

Lemma cas_0 x : cas 0 x = 1.
Proof. unfold cas. rewrite Rmult_0_l, cos_0, sin_0. ring. Qed.

Lemma cas_opp j x : cas (- j) x = cos (IZR j * x) - sin (IZR j * x).
Proof. unfold cas. now rewrite opp_IZR, Ropp_mult_distr_l_reverse, cos_neg, sin_neg. Qed.

Lemma cas_bound j x : Rabs (cas j x) <= 3 / 2.
Proof.
  apply abs_le_of_square; [lra|]. unfold cas.
  pose proof (sin2_cos2 (IZR j * x)). pose proof (Rle_0_sqr (cos (IZR j * x) - sin (IZR j * x))).
  unfold Rsqr in *. lra.
Qed.

Lemma cas_product j k x :
  cas k x * cas j x = (cas (j - k) x + cas (k - j) x + cas (j + k) x - cas (- j - k) x) / 2.
Proof.
  unfold cas. rewrite !minus_IZR, plus_IZR, opp_IZR.
  rewrite !Rmult_minus_distr_r, (Rmult_plus_distr_r (IZR j)), Ropp_mult_distr_l_reverse.
  rewrite !cos_minus, !sin_minus, cos_plus, sin_plus, cos_neg, sin_neg. field.
Qed.

Lemma is_derive_cas j x : is_derive (cas j) x (IZR j * cas (- j) x).
Proof. rewrite cas_opp. unfold cas. auto_derive; [trivial | ring]. Qed.

Lemma mean_cas j : mean (cas j) = if (j =? 0)%Z then 1 else 0.
Proof.
  destruct (Z.eqb_spec j 0) as [-> | Hj].
  - rewrite (mean_ext _ _ cas_0). apply mean_const.
  - apply (mean_derivative (fun x => - / IZR j * cas (- j) x)); circle. intros x.
    evar_last.
    + apply is_derive_scal, is_derive_cas.
    + rewrite Z.opp_involutive, opp_IZR. simpl. field. now apply not_0_IZR.
Qed.

(** * Coefficients *)

Lemma coef_ext v w : (forall x, v x = w x) -> coef v = coef w.
Proof. intros E. f_equal. now apply functional_extensionality. Qed.

Lemma coef_plus v w : on_circle v -> on_circle w -> coef (fun x => v x + w x) = coef v +' coef w.
Proof.
  intros Hv Hw. extensionality j. in_mode. rewrite !coef_mean, <- mean_plus by circle.
  apply mean_ext. intros x. ring.
Qed.

Lemma coef_minus v w : on_circle v -> on_circle w -> coef (fun x => v x - w x) = coef v -' coef w.
Proof.
  intros Hv Hw. extensionality j. in_mode. rewrite !coef_mean, <- mean_minus by circle.
  apply mean_ext. intros x. ring.
Qed.

Lemma coef_scale r v : on_circle v -> coef (fun x => r * v x) = r *' coef v.
Proof.
  intros Hv. extensionality j. in_mode. rewrite !coef_mean, <- mean_scale by circle.
  apply mean_ext. intros x. ring.
Qed.

Lemma coef_zero : coef (fun _ => 0) = fun _ => 0.
Proof.
  extensionality j. rewrite coef_mean, (mean_ext _ (fun _ => 0)) by (intros; ring).
  apply mean_const.
Qed.

Lemma coef_bound v B j :
  on_circle v -> (forall x, Rabs (v x) <= B) -> Rabs (coef v j) <= B * (3 / 2).
Proof.
  intros Hv HB. rewrite coef_mean, <- (mean_const (B * _)). apply mean_abs_le; circle. intros x.
  rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos, cas_bound.
Qed.

Lemma coef_times_cas v j k : on_circle v ->
  coef (fun x => v x * cas j x) k
  = (coef v (j - k)%Z + coef v (k - j)%Z + coef v (j + k)%Z - coef v (- j - k)%Z) / 2.
Proof.
  intros Hv. rewrite !coef_mean, <- !mean_plus, <- mean_minus by circle.
  unfold Rdiv. rewrite Rmult_comm, <- mean_scale by circle. apply mean_ext. intros x.
  rewrite Rmult_assoc, (Rmult_comm (cas j x)), cas_product. field.
Qed.

Lemma coef_cas k j : coef (cas k) j = if (k =? j)%Z then 1 else 0.
Proof.
  rewrite coef_mean.
  rewrite (mean_ext _ (fun x =>
    / 2 * (cas (j - k) x + cas (k - j) x + cas (j + k) x - cas (- j - k) x)))
    by (intros; rewrite cas_product; field).
  rewrite mean_scale, mean_minus, !mean_plus, !mean_cas by circle.
  repeat match goal with |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b); try lia end; lra.
Qed.

(** Integration by parts. *)
Lemma coef_derivative (v dv : R -> R) :
  on_circle v -> on_circle dv -> (forall x, is_derive v x (dv x)) -> coef dv = dx (coef v).
Proof.
  intros Hv Hdv D. extensionality j. unfold dx. rewrite !coef_mean.
  assert (parts : mean (fun x => dv x * cas j x + IZR j * (v x * cas (- j) x)) = 0).
  { apply (mean_derivative (fun x => v x * cas j x)); circle. intros x. evar_last.
    - apply Derive.is_derive_mult; [apply D | apply is_derive_cas].
    - simpl. ring. }
  rewrite mean_plus, mean_scale in parts by circle. lra.
Qed.

(** * Polynomials *)

Lemma on_circle_polynomial K c : on_circle (polynomial K c).
Proof. apply (on_circle_sum_modes K (fun j x => c j * cas j x)). intros j. circle. Qed.
#[export] Hint Resolve on_circle_polynomial : circle.

Lemma mean_times_polynomial v K c :
  on_circle v -> mean (fun x => v x * polynomial K c x) = sum_modes K (fun j => c j * coef v j).
Proof.
  intros Hv. rewrite (mean_ext _ (fun x => sum_modes K (fun j => c j * (v x * cas j x)))).
  - rewrite (mean_sum_modes K (fun j x => c j * (v x * cas j x))) by (intros; circle).
    apply sum_modes_ext. intros j. apply mean_scale. circle.
  - intros x. unfold polynomial. rewrite <- sum_modes_scal. apply sum_modes_ext. intros j. ring.
Qed.

Theorem coef_polynomial K c : coef (polynomial K c) = project K c.
Proof.
  extensionality j. rewrite coef_mean, (mean_ext _ _ (fun x => Rmult_comm _ _)).
  rewrite mean_times_polynomial, (sum_modes_single K j); circle.
  - now rewrite coef_cas, Z.eqb_refl, Rmult_1_r.
  - intros k Hk. rewrite coef_cas. destruct (Z.eqb_spec j k); [congruence | ring].
Qed.

Lemma is_derive_polynomial K c x : is_derive (polynomial K c) x (polynomial K (dx c) x).
Proof.
  unfold polynomial. rewrite <- sum_modes_reflect.
  apply (sum_modes_derive K (fun x j => c j * cas j x)). intros j. evar_last.
  - apply is_derive_scal, is_derive_cas.
  - unfold dx. rewrite Z.opp_involutive, opp_IZR. simpl. ring.
Qed.
