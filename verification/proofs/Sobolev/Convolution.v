(** The convolution of two sequences.

    Main results: [convolution_comm], and [convolution_bound], by which it maps H^σ × H^s to H^s
    for 0 ≤ s ≤ σ and σ > ½. *)

From Qlw Require Export Sobolev.Embedding.

Definition convolution (u v : Coefs) : Coefs := fun j => total (fun k => u k * v (j - k)%Z).
Definition reflected (u : Coefs) : Coefs := fun j => u (- j)%Z.

Lemma in_H_reflected s u : in_H s u -> in_H s (reflected u).
Proof. intros [M Hu]. exists M. now apply H_le_reflect. Qed.

Lemma in_L2_mirrored j v : in_H 0 v -> in_H 0 (fun k => v (j - k)%Z).
Proof.
  intros [V Hv]. exists V. apply H_le_intro; [eauto using H_le_nonneg|]. intros K.
  rewrite (sum_modes_ext _ _ (fun k => weight 0 (j - k) * v (j - k)%Z ^ 2))
    by (intros; now rewrite !weight_0).
  apply (sum_mirrored_le j (fun k => weight 0 k * v k ^ 2));
    auto using weighted_square_nonneg, H_le_sum.
Qed.

Lemma summable_product u v : in_H 0 u -> in_H 0 v -> summable (fun k => u k * v k).
Proof.
  intros [U Hu%H_le_abs] [V Hv%H_le_abs]. exists (U * V). intros K.
  eapply Rle_trans; [|apply (partial_inner_le _ _ _ _ _ K Hu Hv)].
  eapply Rle_trans; [|apply Rle_abs]. apply Req_le, sum_modes_ext. intros k.
  now rewrite weight_0, Rabs_mult, Rmult_1_l.
Qed.

Lemma is_total_convolution u v j :
  in_H 0 u -> in_H 0 v -> is_total (fun k => u k * v (j - k)%Z) (convolution u v j).
Proof. intros Hu Hv. now apply is_total_summable, summable_product, in_L2_mirrored. Qed.

Theorem convolution_comm u v j : in_H 0 u -> in_H 0 v -> convolution u v j = convolution v u j.
Proof.
  intros Hu Hv. unfold convolution.
  rewrite <- (total_shifted j), <- total_reflect by now apply summable_product, in_L2_mirrored.
  apply total_ext. intros k. rewrite Rmult_comm. f_equal; f_equal; lia.
Qed.

Lemma convolution_reflected u v j :
  convolution (reflected u) v j = convolution u (reflected v) (- j)%Z.
Proof.
  unfold convolution, reflected. rewrite <- total_reflect.
  apply total_ext. intros k. f_equal; f_equal; lia.
Qed.

(** * The weight of a sum of two modes *)

Lemma omega_add_le k l : omega k <= omega l -> omega (k + l) <= 2 * omega l.
Proof.
  intros Hkl. pose proof (omega_pos k) as Hk. apply sqrt_le_iff. split; [lra|].
  assert (Hsquares : omega k ^ 2 <= omega l ^ 2) by (apply pow_incr; lra).
  rewrite Rpow_mult_distr, plus_IZR. rewrite !omega_sqr in *.
  pose proof (pow2_ge_0 (IZR k - IZR l)). lra.
Qed.

Lemma weight_add_le s k l :
  0 <= s -> omega k <= omega l -> weight s (k + l) <= Rpower 2 (2 * s) * weight s l.
Proof.
  intros Hs Hkl. unfold weight at 2. rewrite Rpower_mult_distr by (apply omega_pos || lra).
  now apply weight_le_power, omega_add_le.
Qed.

Section Orders.

Variables s sigma : R.
Hypothesis Hs : 0 <= s <= sigma.

(** The larger of the two modes carries the s derivatives. *)
Lemma weight_split k l :
  weight s (k + l) * / (weight sigma k * weight s l)
  <= Rpower 2 (2 * s) * (/ weight sigma k + / weight sigma l).
Proof.
  pose proof (Rpower_pos 2 (2 * s)) as Hc. set (c := Rpower 2 (2 * s)) in *.
  pose proof (weight_pos sigma k) as Hk. pose proof (weight_pos s l) as Hl.
  pose proof (inverse_weight_nonneg sigma k). pose proof (inverse_weight_nonneg sigma l).
  destruct (Rle_dec (omega k) (omega l)) as [Hkl|Hlk].
  - apply Rle_trans with (c * / weight sigma k); [|apply Rmult_le_compat_l; lra].
    apply Rle_div_l; [now apply Rmult_lt_0_compat|].
    eapply Rle_trans; [apply weight_add_le; lra|]. apply Req_le. fold c. field. lra.
  - apply Rle_trans with (c * / weight sigma l); [|apply Rmult_le_compat_l; lra].
    apply Rle_div_l; [now apply Rmult_lt_0_compat|]. rewrite Z.add_comm.
    eapply Rle_trans; [apply weight_add_le; lra|]. fold c.
    replace sigma with (s + (sigma - s)) by ring. rewrite !weight_plus.
    pose proof (weight_pos (sigma - s) l) as Hrest.
    replace (c * / _ * _) with (c * weight s k * (weight (sigma - s) k / weight (sigma - s) l))
      by (field; lra).
    rewrite <- (Rmult_1_r (c * weight s k)) at 1.
    apply Rmult_le_compat_l; [apply Rmult_le_pos; [lra|apply weight_nonneg]|].
    apply Rle_div_r; [exact Hrest|]. rewrite Rmult_1_l. apply weight_le_power; lra.
Qed.

Hypothesis Hsigma : 1 / 2 < sigma.

Definition convolution_constant : R := sqrt (Rpower 2 (2 * s) * (2 * zeta_bound sigma)).

Lemma convolution_constant_sqr :
  convolution_constant ^ 2 = Rpower 2 (2 * s) * (2 * zeta_bound sigma).
Proof.
  apply pow2_sqrt, Rlt_le, Rmult_lt_0_compat; [apply Rpower_pos|].
  pose proof (zeta_bound_pos sigma Hsigma). lra.
Qed.

Lemma sum_weight_split L j :
  weight s j * sum_modes L (fun k => / (weight sigma k * weight s (j - k)))
  <= convolution_constant ^ 2.
Proof.
  rewrite convolution_constant_sqr, <- sum_modes_scal. eapply Rle_trans.
  { apply sum_modes_le. intros k. replace j with (k + (j - k))%Z at 1 by lia. apply weight_split. }
  rewrite sum_modes_scal, sum_modes_plus. apply Rmult_le_compat_l; [apply Rlt_le, Rpower_pos|].
  pose proof (sum_inverse_weight sigma L Hsigma).
  pose proof (sum_mirrored_le j _ _ (inverse_weight_nonneg sigma)
    (fun K => sum_inverse_weight sigma K Hsigma) L). lra.
Qed.

Lemma partial_convolution_mode a v L j :
  weight s j * sum_modes L (fun k => a k * v (j - k)%Z) ^ 2
  <= convolution_constant ^ 2
     * sum_modes L (fun k => weight sigma k * a k ^ 2 * (weight s (j - k) * v (j - k)%Z ^ 2)).
Proof.
  set (w k := weight sigma k * weight s (j - k)).
  assert (Hw : forall k, 0 < w k) by (intros; apply Rmult_lt_0_compat; apply weight_pos).
  eapply Rle_trans; [apply Rmult_le_compat_l, (sum_square_le L w), Hw; apply weight_nonneg|].
  rewrite <- Rmult_assoc.
  rewrite (sum_modes_ext L (fun k => w k * _)
    (fun k => weight sigma k * a k ^ 2 * (weight s (j - k) * v (j - k)%Z ^ 2)))
    by (intros; unfold w; ring).
  apply Rmult_le_compat_r; [|apply sum_weight_split].
  auto using sum_modes_nonneg, Rmult_le_pos, weighted_square_nonneg.
Qed.

Lemma partial_convolution_bound a v A V L :
  H_le sigma a A -> H_le s v V ->
  H_le s (fun j => sum_modes L (fun k => a k * v (j - k)%Z)) (convolution_constant * A * V).
Proof.
  intros Ha Hv. apply H_le_intro.
  { repeat apply Rmult_le_pos; [apply sqrt_pos|eauto using H_le_nonneg..]. }
  intros K. eapply Rle_trans; [apply sum_modes_le, partial_convolution_mode|].
  rewrite sum_modes_scal, sum_modes_swap.
  replace ((convolution_constant * A * V) ^ 2) with (convolution_constant ^ 2 * (V ^ 2 * A ^ 2))
    by ring.
  apply Rmult_le_compat_l; [apply pow2_ge_0|].
  eapply Rle_trans; [|apply Rmult_le_compat_l, (H_le_sum _ _ _ L Ha); apply pow2_ge_0].
  rewrite <- sum_modes_scal. apply sum_modes_le. intros k.
  rewrite sum_modes_scal, Rmult_comm. apply Rmult_le_compat_r; [apply weighted_square_nonneg|].
  apply (sum_shifted_le (- k) (fun l => weight s l * v l ^ 2));
    auto using weighted_square_nonneg, H_le_sum.
Qed.

Theorem convolution_bound a v A V :
  H_le sigma a A -> H_le s v V -> H_le s (convolution a v) (convolution_constant * A * V).
Proof.
  intros Ha Hv. eapply H_le_limit; [intros L; now apply (partial_convolution_bound a v A V L)|].
  intros j. apply is_total_convolution; eapply in_H_lower, in_H_of_le; try eassumption; lra.
Qed.

End Orders.
