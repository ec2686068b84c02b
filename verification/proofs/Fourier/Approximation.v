(** Weierstrass's theorem, [polynomials_dense]: a continuous function on the circle is a uniform
    limit of trigonometric polynomials. They are its convolutions with the kernels (1 + cos t)^n. *)

From Qlw Require Export Fourier.Polynomials.
Local Open Scope coefs_scope.

(** * The span of the basis *)

Inductive trigonometric : (R -> R) -> Prop :=
| trigonometric_cas j : trigonometric (cas j)
| trigonometric_combination r s p q w :
    trigonometric p -> trigonometric q -> (forall x, w x = r * p x + s * q x) -> trigonometric w.

Lemma trigonometric_plus p q :
  trigonometric p -> trigonometric q -> trigonometric (fun x => p x + q x).
Proof. intros Hp Hq. apply (trigonometric_combination 1 1 p q); auto. intros x. ring. Qed.

Lemma trigonometric_scale r p w : trigonometric p -> (forall x, w x = r * p x) -> trigonometric w.
Proof. intros Hp E. apply (trigonometric_combination r 0 p p); auto. intros x. rewrite E. ring. Qed.

Lemma trigonometric_times_cas k p : trigonometric p -> trigonometric (fun x => cas k x * p x).
Proof.
  induction 1 as [j | r s p q w _ IHp _ IHq E].
  - apply (trigonometric_combination (1 / 2) (- 1 / 2)
      (fun x => cas (j - k) x + cas (k - j) x + cas (j + k) x) (cas (- j - k))).
    + apply trigonometric_plus; [apply trigonometric_plus|]; apply trigonometric_cas.
    + apply trigonometric_cas.
    + intros x. rewrite cas_product. field.
  - apply (trigonometric_combination r s _ _ _ IHp IHq). intros x. rewrite E. ring.
Qed.

Lemma trigonometric_polynomial p :
  trigonometric p -> eventually (fun K => exists c, forall x, p x = polynomial K c x).
Proof.
  induction 1 as [j | r s p q w _ IHp _ IHq E].
  - exists (Z.abs_nat j). intros K HK. exists (fun k => if (k =? j)%Z then 1 else 0). intros x.
    unfold polynomial. rewrite (sum_modes_single K j).
    + rewrite Z.eqb_refl. destruct (Z.leb_spec (Z.abs j) (Z.of_nat K)); [ring | lia].
    + intros k Hk. destruct (Z.eqb_spec k j); [contradiction | ring].
  - generalize (filter_and _ _ IHp IHq). apply filter_imp. intros K [[c Hc] [d Hd]].
    exists (r *' c +' s *' d). intros x. rewrite E, Hc, Hd. unfold polynomial.
    rewrite <- !sum_modes_scal, <- sum_modes_plus. apply sum_modes_ext. intros j. in_mode. ring.
Qed.

(** * The kernel *)

Definition kernel (n : nat) (t : R) : R := (1 + cos t) ^ n.

Lemma on_circle_kernel n : on_circle (kernel n).
Proof. unfold kernel. circle. Qed.
#[local] Hint Resolve on_circle_kernel : circle.

Lemma kernel_nonneg n t : 0 <= kernel n t.
Proof. apply pow_le. pose proof (COS_bound t). lra. Qed.

(** The kernel gathers at 0: differentiate sin t (1 + cos t)^n. *)
Lemma kernel_concentrates n :
  (INR n + 1) * mean (fun t => (1 - cos t) * kernel n t) = mean (kernel n).
Proof.
  apply Rminus_diag_uniq_sym. rewrite <- mean_scale, <- mean_minus by circle.
  apply (mean_derivative (fun t => sin t * kernel n t)); circle. intros t.
  unfold kernel. auto_derive; [trivial|].
  destruct n as [|n]; [simpl; ring|]. generalize (INR (S n)). intros m. simpl.
  pose proof (sin2 t) as pythagoras. unfold Rsqr in pythagoras. ring [pythagoras].
Qed.

Lemma mean_kernel_ge_1 n : 1 <= mean (kernel n).
Proof.
  induction n as [|n IH]; [right; symmetry; apply (mean_const 1)|].
  rewrite (mean_ext _ (fun t => 2 * kernel n t - (1 - cos t) * kernel n t))
    by (intros; unfold kernel; simpl; ring).
  rewrite mean_minus, mean_scale by circle. change (fun t => kernel n t) with (kernel n).
  pose proof (kernel_concentrates n). pose proof (pos_INR n). nra.
Qed.

Definition smoothed (n : nat) (v : R -> R) (x : R) : R := mean (fun t => v t * kernel n (t - x)).

Lemma trigonometric_smoothed n v : on_circle v -> trigonometric (smoothed n v).
Proof.
  revert v. induction n as [|n IH]; intros v Hv.
  - apply (trigonometric_scale (mean v) (cas 0)); [constructor|]. intros x.
    rewrite cas_0, Rmult_1_r. apply mean_ext. intros t. apply Rmult_1_r.
  - pose (term k x := cas k x * smoothed n (fun t => v t * cas k t) x).
    apply (trigonometric_combination 1 (/ 2) (smoothed n v)
      (fun x => term 1%Z x + term (- (1))%Z x)).
    + now apply IH.
    + apply trigonometric_plus; apply trigonometric_times_cas, IH; circle.
    + intros x. unfold term, smoothed.
      rewrite Rmult_1_l, Rmult_plus_distr_l, <- !mean_scale, <- !mean_plus by circle.
      apply mean_ext. intros t.
      change (kernel (S n) (t - x)) with ((1 + cos (t - x)) * kernel n (t - x)).
      rewrite !cas_opp, cos_minus. unfold cas. rewrite !Rmult_1_l. field.
Qed.

(** * Convergence *)

Lemma modulus_of_continuity_near v eps : on_circle v -> 0 < eps ->
  exists d, 0 < d <= PI /\ forall x t, Rabs t < d -> Rabs (v (t + x) - v x) <= eps.
Proof.
  intros [Cv Pv] Heps. pose proof PI_RGT_0 as Hpi.
  destruct (@Heine_cor2 v (- PI) (3 * PI)) with (eps := mkposreal eps Heps) as [d Hd].
  { intros x _. apply continuity_pt_filterlim, Cv. }
  exists (Rmin d PI). split; [split; [apply Rmin_pos; [apply d | lra] | apply Rmin_r]|].
  intros x t Ht. apply Rmin_Rgt_l in Ht as [Htd Htpi]. apply Rabs_def2 in Htpi.
  destruct (into_period x) as [k Hk].
  rewrite <- (periodic_multiple v Pv k x), <- (periodic_multiple v Pv k (t + x)).
  left. apply Hd; try lra. replace (_ - _) with t by ring. exact Htd.
Qed.

Lemma modulus_of_continuity v eps : on_circle v -> 0 < eps ->
  exists C, forall x t, Rabs (v (t + x) - v x) <= eps + C * (1 - cos t).
Proof.
  intros Hv Heps. destruct (modulus_of_continuity_near v eps Hv Heps) as (d & Hd & near).
  destruct (on_circle_bounded v Hv) as [B HB].
  assert (HB0 : 0 <= B) by (eapply Rle_trans; [apply Rabs_pos | apply (HB 0)]).
  assert (gap : cos d < 1) by (rewrite <- cos_0; apply cos_decreasing_1; lra).
  set (C := 2 * B / (1 - cos d)).
  assert (HC : 0 <= C) by (apply Rdiv_le_0_compat; lra).
  assert (central : forall x t, Rabs t <= PI -> Rabs (v (t + x) - v x) <= eps + C * (1 - cos t)).
  { intros x t Ht. destruct (Rlt_or_le (Rabs t) d) as [Hnear | Hfar].
    - specialize (near x t Hnear). pose proof (COS_bound t). nra.
    - assert (Hcos : cos t <= cos d).
      { replace (cos t) with (cos (Rabs t))
          by (unfold Rabs; destruct Rcase_abs; auto using cos_neg).
        apply cos_decr_1; lra. }
      assert (2 * B = C * (1 - cos d)) by (unfold C; field; lra).
      pose proof (HB x) as Hx. pose proof (HB (t + x)) as Htx.
      apply Rabs_le_between in Hx, Htx. apply Rabs_le. nra. }
  exists C. intros x t. destruct (into_period (t + PI)) as [k Hk].
  rewrite <- (periodic_multiple cos (proj2 on_circle_cos) k t).
  rewrite <- (periodic_multiple v (proj2 Hv) k (t + x)).
  replace (t + x + _) with (t + IZR k * (2 * PI) + x) by ring. apply central, Rabs_le. lra.
Qed.

Lemma smoothed_error n v eps C x :
  on_circle v -> (forall t, Rabs (v (t + x) - v x) <= eps + C * (1 - cos t)) ->
  Rabs (smoothed n v x - v x * mean (kernel n)) <= (eps + C / (INR n + 1)) * mean (kernel n).
Proof.
  intros Hv modulus. pose proof (pos_INR n).
  replace ((eps + _) * _)
    with (eps * mean (kernel n) + C * mean (fun t => (1 - cos t) * kernel n t))
    by (rewrite <- kernel_concentrates; field; lra).
  unfold smoothed. rewrite <- (mean_shift (fun t => v t * _) x) by circle.
  rewrite (mean_ext _ (fun t => v (t + x) * kernel n t)) by (intros; do 2 f_equal; ring).
  rewrite <- !mean_scale, <- mean_minus, <- mean_plus by circle. apply mean_abs_le; circle.
  intros t. pose proof (kernel_nonneg n t). specialize (modulus t).
  rewrite <- Rmult_minus_distr_r, Rabs_mult, (Rabs_pos_eq (kernel n t)) by assumption. nra.
Qed.

Theorem polynomials_dense v eps : on_circle v -> 0 < eps ->
  eventually (fun K => exists c, forall x, Rabs (v x - polynomial K c x) <= eps).
Proof.
  intros Hv Heps. destruct (modulus_of_continuity v (eps / 2) Hv) as [C modulus]; [lra|].
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR (2 * C / eps)) as [n Hn].
  specialize (Hn n (le_n n)). apply Rlt_div_l in Hn; [|assumption].
  assert (small : C / (INR n + 1) <= eps / 2) by (pose proof (pos_INR n); apply Rle_div_l; lra).
  pose proof (mean_kernel_ge_1 n) as mass.
  assert (Hp : trigonometric (fun x => / mean (kernel n) * smoothed n v x)).
  { eapply trigonometric_scale; [apply (trigonometric_smoothed n v Hv) | reflexivity]. }
  generalize (trigonometric_polynomial _ Hp). apply filter_imp. intros K [c Hc]. exists c. intros x.
  rewrite <- Hc, Rabs_minus_sym.
  replace (_ - v x) with ((smoothed n v x - v x * mean (kernel n)) / mean (kernel n))
    by (field; lra).
  rewrite Rabs_div, (Rabs_pos_eq (mean _)) by lra. apply Rle_div_l; [lra|].
  eapply Rle_trans; [apply (smoothed_error n v _ C x Hv (modulus x))|].
  apply Rmult_le_compat_r; lra.
Qed.
