(** For ½ < s < 1, the norm of H^s is measured by the differences v(x + h) − v(x − h) along
    h = 2^(−m). So a function whose differences are dominated by those of functions in H^s lies in
    H^s itself: [H_le_by_differences]. *)

From Qlw Require Export Fourier.Series.

(** * Differences *)

Definition centred (h : R) (v : R -> R) (x : R) : R := v (x + h) - v (x + - h).

Lemma on_circle_centred h v : on_circle v -> on_circle (centred h v).
Proof. intros Hv. unfold centred. circle. Qed.
#[local] Hint Resolve on_circle_centred : circle.

Lemma coef_shift v h j : on_circle v ->
  coef (fun x => v (x + h)) j = cos (IZR j * h) * coef v j - sin (IZR j * h) * coef v (- j)%Z.
Proof.
  intros Hv. rewrite !coef_mean, <- !mean_scale, <- mean_minus by circle.
  symmetry. rewrite <- (mean_shift _ h) by circle. apply mean_ext. intros x.
  rewrite cas_opp. unfold cas. rewrite (Rmult_plus_distr_l (IZR j)), cos_plus, sin_plus.
  pose proof (sin2 (IZR j * h)) as pythagoras. unfold Rsqr in pythagoras. ring [pythagoras].
Qed.

Lemma is_total_centred h v : on_circle v ->
  is_total (fun j => sin (Rabs (IZR j) * h) ^ 2 * coef v j ^ 2)
    (/ 4 * mean (fun x => centred h v x ^ 2)).
Proof.
  intros Hv.
  eapply is_total_ext; [|apply is_total_scal, is_total_reflect, parseval_square; circle].
  intros j. cbv beta. unfold centred. rewrite coef_minus by circle. in_mode.
  rewrite !coef_shift, Z.opp_involutive, opp_IZR by assumption.
  unfold Rabs. destruct Rcase_abs;
    rewrite ?Ropp_mult_distr_l_reverse, ?Ropp_mult_distr_r_reverse, ?cos_neg, ?sin_neg; field.
Qed.

(** * The dyadic sum Σ_(m<N) 4^(ms) sin²(x / 2^m) behaves like x^(2s) *)

Section Dyadic.
Variable s : R.
Hypothesis Hs : 1 / 2 < s < 1.

Let power x := Rpower x (2 * s).
Let q := power 2.

Fixpoint dyadic (N : nat) (x : R) : R :=
  match N with O => 0 | S N => sin x ^ 2 + q * dyadic N (x / 2) end.

Lemma ratio_bounds : 2 < q < 4.
Proof.
  split.
  - rewrite <- (Rpower_1 2) at 1 by lra. apply Rpower_lt; lra.
  - replace 4 with (Rpower 2 (1 + 1)) by (rewrite Rpower_plus, Rpower_1; lra). apply Rpower_lt; lra.
Qed.

Lemma power_half x : 0 < x -> power x = q * power (x / 2).
Proof. intros Hx. unfold q, power. rewrite Rpower_mult_distr by lra. f_equal. field. Qed.

Lemma power_le x y : 0 < x <= y -> power x <= power y.
Proof. apply Rle_Rpower_l. lra. Qed.

Lemma dyadic_nonneg N x : 0 <= dyadic N x.
Proof.
  pose proof ratio_bounds. revert x. induction N as [|N IH]; intros x; cbn [dyadic]; [lra|].
  specialize (IH (x / 2)). pose proof (pow2_ge_0 (sin x)). nra.
Qed.

Lemma sin_square_le x : 0 <= x -> sin x ^ 2 <= x ^ 2 /\ sin x ^ 2 <= 1.
Proof.
  intros Hx. pose proof (SIN_bound x). split; [|nra].
  destruct Hx as [Hx | <-]; [|rewrite sin_0; lra]. pose proof (sin_lt_x x Hx).
  destruct (Rle_or_lt x 1); [|nra].
  pose proof PI2_1. assert (0 <= sin x) by (apply sin_ge_0; lra). nra.
Qed.

Let A := 4 / (4 - q).

Lemma dyadic_small N x : 0 <= x -> dyadic N x <= A * x ^ 2.
Proof.
  pose proof ratio_bounds. assert (HA : 0 < A) by (apply Rdiv_lt_0_compat; lra).
  revert x. induction N as [|N IH]; intros x Hx; cbn [dyadic]; [pose proof (pow2_ge_0 x); nra|].
  replace (A * x ^ 2) with (x ^ 2 + q * (A * (x / 2) ^ 2)) by (unfold A; field; lra).
  apply Rplus_le_compat; [now apply sin_square_le | apply Rmult_le_compat_l, IH; lra].
Qed.

Lemma dyadic_large N x : 1 / 2 <= x -> dyadic N x <= (A + 1) * (q * power x) - 1.
Proof.
  pose proof ratio_bounds. assert (HA : 0 < A) by (apply Rdiv_lt_0_compat; lra).
  assert (floor : forall y, 1 / 2 <= y -> A <= (A + 1) * (q * power y) - 1).
  { intros y Hy. pose proof (power_le (1 / 2) y ltac:(lra)). pose proof (power_half 1 Rlt_0_1) as E.
    unfold power at 1 in E. rewrite Rpower_base_1 in E. assert (1 <= q * power y) by nra. nra. }
  revert x. induction N as [|N IH]; intros x Hx; specialize (floor x Hx); [simpl; lra|].
  destruct (Rle_or_lt x 1) as [Hsmall | Hlarge].
  - eapply Rle_trans; [apply dyadic_small; lra|]. assert (x ^ 2 <= 1) by nra. nra.
  - cbn [dyadic]. rewrite (power_half x) by lra. destruct (sin_square_le x) as [_ Hsin]; [lra|].
    specialize (IH (x / 2) ltac:(lra)). apply (Rmult_le_compat_l q) in IH; lra.
Qed.

Lemma dyadic_upper N j : dyadic N (Rabs (IZR j)) <= (A + 1) * q * weight s j.
Proof.
  pose proof ratio_bounds. assert (HA : 0 < A) by (apply Rdiv_lt_0_compat; lra).
  assert (Hc : 0 < (A + 1) * q) by nra. destruct (Z.eq_dec j 0) as [-> | Hj].
  - rewrite Rabs_R0, weight_at_0. pose proof (dyadic_small N 0). lra.
  - assert (1 <= Rabs (IZR j)) by (rewrite <- abs_IZR; apply IZR_le; lia).
    eapply Rle_trans; [apply dyadic_large; lra|].
    assert (power (Rabs (IZR j)) <= weight s j)
      by (apply power_le; pose proof (omega_ge_abs j); lra).
    nra.
Qed.

Lemma sin_half_pos : 0 < sin (1 / 2).
Proof. pose proof PI2_1. apply sin_gt_0; lra. Qed.

Lemma dyadic_from_below N x : 1 / 2 <= x <= 2 ^ N -> sin (1 / 2) ^ 2 * power x <= dyadic (S N) x.
Proof.
  pose proof ratio_bounds. pose proof sin_half_pos as Hsin.
  assert (first : forall L y, 1 / 2 <= y <= 1 -> sin (1 / 2) ^ 2 * power y <= dyadic (S L) y).
  { intros L y Hy. cbn [dyadic]. pose proof (dyadic_nonneg L (y / 2)).
    assert (power y <= 1) by (rewrite <- (Rpower_base_1 (2 * s)); apply power_le; lra).
    assert (sin (1 / 2) ^ 2 <= sin y ^ 2).
    { apply pow_incr. split; [lra|]. pose proof PI2_1. apply sin_incr_1; lra. }
    pose proof (pow2_ge_0 (sin (1 / 2))). nra. }
  revert x. induction N as [|N IH]; intros x Hx; [now apply first|].
  destruct (Rle_or_lt x 1) as [Hsmall | Hlarge]; [apply first; lra|].
  change (dyadic (S (S N)) x) with (sin x ^ 2 + q * dyadic (S N) (x / 2)).
  rewrite (power_half x) by lra. pose proof (pow2_ge_0 (sin x)). simpl in Hx.
  specialize (IH (x / 2) ltac:(lra)). apply (Rmult_le_compat_l q) in IH; lra.
Qed.

Lemma dyadic_lower K j : (Z.abs j <= Z.of_nat K)%Z ->
  weight s j <= 1 + q / sin (1 / 2) ^ 2 * dyadic (S K) (Rabs (IZR j)).
Proof.
  intros Hj. pose proof ratio_bounds. pose proof sin_half_pos as Hsin.
  assert (Hc : 0 < q / sin (1 / 2) ^ 2) by (apply Rdiv_lt_0_compat; nra).
  destruct (Z.eq_dec j 0) as [-> | Hj0].
  { rewrite weight_at_0. pose proof (dyadic_nonneg (S K) (Rabs 0)). nra. }
  set (x := Rabs (IZR j)).
  assert (Hx : 1 <= x <= 2 ^ K).
  { unfold x. rewrite <- abs_IZR, pow_IZR. pose proof (Z.pow_gt_lin_r 2 (Z.of_nat K)).
    split; apply IZR_le; lia. }
  assert (Homega : omega j <= 2 * x).
  { pose proof (omega_sqr j) as E. rewrite <- (pow2_abs (IZR j)) in E. fold x in E. nra. }
  apply Rle_trans with (power (2 * x)); [apply power_le; auto using omega_pos|].
  replace (power (2 * x)) with (q / sin (1 / 2) ^ 2 * (sin (1 / 2) ^ 2 * power x)).
  - pose proof (dyadic_from_below K x ltac:(lra)) as below.
    apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hc)) in below. lra.
  - unfold q, power. rewrite <- Rpower_mult_distr by lra. field. lra.
Qed.

(** * Comparison *)

Definition sums_compare (m a b : Z -> R) : Prop :=
  exists l l', is_total (fun j => m j * a j) l /\ is_total (fun j => m j * b j) l' /\ l <= l'.

Lemma dyadic_compares a b :
  (forall h, sums_compare (fun j => sin (Rabs (IZR j) * h) ^ 2) a b) ->
  forall N h, sums_compare (fun j => dyadic N (Rabs (IZR j) * h)) a b.
Proof.
  intros single. pose proof ratio_bounds. induction N as [|N IH]; intros h.
  - exists 0, 0. repeat split; [| |lra];
      (eapply is_total_ext; [|apply is_total_zero]; intros j; simpl; ring).
  - destruct (single h) as (l & l' & Hl & Hl' & Hle), (IH (h / 2)) as (r & r' & Hr & Hr' & Hre).
    exists (l + q * r), (l' + q * r'). repeat split; [| |nra];
      (eapply is_total_ext; [|apply is_total_plus, is_total_scal; eassumption]);
      intros j; cbn [dyadic]; unfold Rdiv; rewrite (Rmult_assoc _ h); ring.
Qed.

Lemma weighted_comparison :
  exists C, 0 <= C /\ forall a b B K,
    (forall j, 0 <= a j) -> (forall j, 0 <= b j) ->
    (forall h, sums_compare (fun j => sin (Rabs (IZR j) * h) ^ 2) a b) ->
    (forall L, sum_modes L (fun j => weight s j * b j) <= B) ->
    sum_modes K (fun j => weight s j * a j) <= sum_modes K a + C * B.
Proof.
  pose proof ratio_bounds. pose proof sin_half_pos as Hsin.
  assert (HA : 0 < A) by (apply Rdiv_lt_0_compat; lra).
  set (c := q / sin (1 / 2) ^ 2). assert (Hc : 0 < c) by (apply Rdiv_lt_0_compat; nra).
  set (c' := (A + 1) * q). assert (Hc' : 0 < c') by (unfold c'; nra).
  exists (c * c'). split; [nra|]. intros a b B K Ha Hb single HB.
  destruct (dyadic_compares a b single (S K) 1) as (l & l' & Hl & Hl' & Hle).
  assert (upper : l' <= c' * B).
  { apply (is_total_le_bound _ _ _ Hl'). intros L.
    eapply Rle_trans; [|apply Rmult_le_compat_l, (HB L); lra].
    rewrite <- sum_modes_scal. apply sum_modes_le. intros j. rewrite Rmult_1_r, <- Rmult_assoc.
    apply Rmult_le_compat_r; [apply Hb | apply dyadic_upper]. }
  apply (sum_modes_le_total K) in Hl; [|intros; apply Rmult_le_pos; auto using dyadic_nonneg].
  apply Rle_trans with (sum_modes K (fun j => a j + c * (dyadic (S K) (Rabs (IZR j) * 1) * a j))).
  - apply sum_modes_le_in. intros j Hj. rewrite Rmult_1_r.
    pose proof (Rmult_le_compat_r _ _ _ (Ha j) (dyadic_lower K j Hj)). unfold c. lra.
  - rewrite sum_modes_plus, sum_modes_scal, Rmult_assoc.
    apply Rplus_le_compat_l, Rmult_le_compat_l; lra.
Qed.

End Dyadic.

Lemma differences_compare w u p L h :
  on_circle w -> on_circle u -> on_circle p ->
  (forall x y, Rabs (w x - w y) <= L * (Rabs (u x - u y) + Rabs (p x - p y))) ->
  sums_compare (fun j => sin (Rabs (IZR j) * h) ^ 2)
    (fun j => coef w j ^ 2) (fun j => 2 * L ^ 2 * (coef u j ^ 2 + coef p j ^ 2)).
Proof.
  intros Hw Hu Hp dominated. pose (size v := / 4 * mean (fun x => centred h v x ^ 2)).
  exists (size w), (2 * L ^ 2 * (size u + size p)). repeat split.
  - now apply is_total_centred.
  - eapply is_total_ext; [|apply is_total_scal, is_total_plus; now apply is_total_centred].
    intros j. cbv beta. ring.
  - enough (E : mean (fun x => centred h w x ^ 2)
                <= mean (fun x => 2 * L ^ 2 * (centred h u x ^ 2 + centred h p x ^ 2))).
    { rewrite mean_scale, mean_plus in E by circle. unfold size. lra. }
    apply mean_le; circle. intros x. eapply Rle_trans; [apply pow_maj_Rabs, dominated|].
    fold (centred h u x) (centred h p x).
    rewrite <- (pow2_abs (centred h u x)), <- (pow2_abs (centred h p x)).
    pose proof (pow2_ge_0 (L * (Rabs (centred h u x) - Rabs (centred h p x)))). lra.
Qed.

Theorem H_le_by_differences s L M B : 1 / 2 < s < 1 ->
  exists C, 0 <= C /\ forall w u p,
    on_circle w -> on_circle u -> on_circle p ->
    (forall x y, Rabs (w x - w y) <= L * (Rabs (u x - u y) + Rabs (p x - p y))) ->
    (forall x, Rabs (w x) <= B) -> H_le s (coef u) M -> H_le s (coef p) M -> H_le s (coef w) C.
Proof.
  intros Hs. destruct (weighted_comparison s Hs) as (C & HC & comparison).
  exists (sqrt (B ^ 2 + C * (2 * L ^ 2 * (M ^ 2 + M ^ 2)))). split; [apply sqrt_pos|].
  intros w u p Hw Hu Hp dominated HB HuM HpM K. apply sqrt_le_1_alt. pose proof (pow2_ge_0 L).
  eapply Rle_trans.
  - apply (comparison _ (fun j => 2 * L ^ 2 * (coef u j ^ 2 + coef p j ^ 2))
                        (2 * L ^ 2 * (M ^ 2 + M ^ 2))).
    + intros j. apply pow2_ge_0.
    + intros j. pose proof (pow2_ge_0 (coef u j)). pose proof (pow2_ge_0 (coef p j)).
      apply Rmult_le_pos; lra.
    + intros h. now apply differences_compare.
    + intros N.
      rewrite (sum_modes_ext N _
        (fun j => 2 * L ^ 2 * (weight s j * coef u j ^ 2 + weight s j * coef p j ^ 2)))
        by (intros; ring).
      rewrite sum_modes_scal, sum_modes_plus. apply Rmult_le_compat_l; [lra|].
      apply Rplus_le_compat; now apply H_le_sum.
  - apply Rplus_le_compat_r. eapply Rle_trans; [now apply bessel | now apply mean_square_le].
Qed.
