(** Curves in H^s that are differentiable mode by mode.

    Main results: the mean value inequality [H_le_mean_value]; [H_le_chord_of_variation], by which
    a curve whose derivative varies little stays close to its chord; [H_le_trapezoid]. *)

From Qlw Require Export Sequences.Inner.
Local Open Scope coefs_scope.

Lemma mean_value (h h' : R -> R) a b :
  a <= b -> (forall t, a <= t <= b -> is_derive h t (h' t)) ->
  exists t, a <= t <= b /\ h b - h a = h' t * (b - a).
Proof.
  intros Hab Hh. pose proof (MVT_gen h a b h') as Hmvt. cbv zeta in Hmvt.
  rewrite Rmin_left, Rmax_right in Hmvt by exact Hab. apply Hmvt.
  - intros t Ht. apply Hh. lra.
  - intros t Ht. apply continuity_pt_filterlim, (ex_derive_continuous h). eexists. now apply Hh.
Qed.

Lemma H_le_mean_value s (u u' : R -> Coefs) a b B :
  a <= b ->
  (forall t, a <= t <= b -> forall j, is_derive (fun r => u r j) t (u' t j)) ->
  (forall t, a <= t <= b -> H_le s (u' t) B) ->
  H_le s (u b -' u a) (B * (b - a)).
Proof.
  intros Hab Hderive Hbound.
  assert (HB : 0 <= B) by (apply (H_le_nonneg s (u' a)), Hbound; lra).
  apply H_le_intro; [apply Rmult_le_pos; lra|]. intros K. set (z := u b -' u a).
  (* Test the curve against its own increment. *)
  destruct (mean_value (fun t => sum_modes K (fun j => weight s j * (z j * u t j)))
    (fun t => sum_modes K (fun j => weight s j * (z j * u' t j))) a b Hab) as (t & Ht & Hmvt).
  { intros t Ht. apply (sum_modes_derive K (fun t j => weight s j * (z j * u t j))). intros j.
    now apply is_derive_scal, is_derive_scal, Hderive. }
  rewrite <- sum_modes_minus, (sum_modes_ext _ _ (fun j => weight s j * z j ^ 2)) in Hmvt
    by (intros; unfold z; in_mode; ring).
  pose proof (sum_modes_cauchy_schwarz K _ z (u' t) (weight_nonneg s)) as Hcs.
  pose proof (H_le_sum _ _ _ K (Hbound t Ht)) as Hspeed.
  pose proof (sum_modes_nonneg K _ (fun j => weighted_square_nonneg s j (z j))) as Hsize.
  set (size := sum_modes K (fun j => weight s j * z j ^ 2)) in *.
  destruct Hsize as [Hsize| <-]; [|apply pow2_ge_0].
  apply (Rmult_le_reg_l size _ _ Hsize).
  apply (Rmult_le_compat_l size) in Hspeed; [|lra].
  apply (Rle_trans _ _ _ Hcs), (Rmult_le_compat_r _ _ _ (pow2_ge_0 (b - a))) in Hspeed.
  rewrite Hmvt at 1 2. lra.
Qed.

(** A curve whose derivative stays within B of one slope stays within B h of its chord. *)
Lemma H_le_chord_of_variation s (u u' : R -> Coefs) slope a h B theta :
  0 <= h -> 0 <= theta <= 1 ->
  (forall t, a <= t <= a + h -> forall j, is_derive (fun r => u r j) t (u' t j)) ->
  (forall t, a <= t <= a + h -> H_le s (u' t -' slope) B) ->
  H_le s (u (a + theta * h) -' ((1 - theta) *' u a +' theta *' u (a + h))) (B * h).
Proof.
  intros Hh Htheta Hderive Hbound. set (bend t := u t -' t *' slope).
  assert (HB : 0 <= B) by (apply (H_le_nonneg s (u' a -' slope)), Hbound; lra).
  assert (Hbend : forall t r, a <= t <= r -> r <= a + h -> H_le s (bend r -' bend t) (B * h)).
  { intros t r Ht Hr. apply (H_le_weaken _ _ (B * (r - t))); [|nra].
    apply (H_le_mean_value s bend (fun q => u' q -' slope)); [lra| |intros; apply Hbound; lra].
    intros q Hq j. apply (is_derive_minus (V := R_NormedModule)); [apply Hderive; lra|].
    in_mode. auto_derive; [easy|ring]. }
  apply (H_le_ext s ((1 - theta) *' (bend (a + theta * h) -' bend a)
                     -' theta *' (bend (a + h) -' bend (a + theta * h)))).
  - intros j. unfold bend. in_mode. ring.
  - replace (B * h) with ((1 - theta) * (B * h) + theta * (B * h)) by ring.
    apply H_le_sub; apply H_le_scale_pos; try apply Hbend; nra.
Qed.

Lemma H_le_unit_chord s (u u' : R -> Coefs) slope B theta :
  0 <= theta <= 1 -> (forall t j, is_derive (fun r => u r j) t (u' t j)) ->
  (forall t, 0 <= t <= 1 -> H_le s (u' t -' slope) B) ->
  H_le s (u theta -' ((1 - theta) *' u 0 +' theta *' u 1)) B.
Proof.
  intros Htheta Hderive Hbound.
  pose proof (H_le_chord_of_variation s u u' slope 0 1 B theta) as Hchord.
  rewrite !Rplus_0_l, !Rmult_1_r in Hchord. auto using Rle_0_1.
Qed.

Lemma H_le_chord s (u u' u'' : R -> Coefs) a h B theta :
  0 <= h -> 0 <= theta <= 1 ->
  (forall t, a <= t <= a + h -> forall j,
    is_derive (fun r => u r j) t (u' t j) /\ is_derive (fun r => u' r j) t (u'' t j)) ->
  (forall t, a <= t <= a + h -> H_le s (u'' t) B) ->
  H_le s (u (a + theta * h) -' ((1 - theta) *' u a +' theta *' u (a + h))) (2 * B * h ^ 2).
Proof.
  intros Hh Htheta Hderive Hbound.
  assert (HB : 0 <= B) by (apply (H_le_nonneg s (u'' a)), Hbound; lra).
  apply (H_le_weaken _ _ (B * h * h)); [|nra].
  apply (H_le_chord_of_variation s u u' (u' a)); [exact Hh|exact Htheta|apply Hderive|].
  intros t Ht. apply (H_le_weaken _ _ (B * (t - a))); [|nra].
  apply (H_le_mean_value s u' u''); [lra| |]; intros; [apply Hderive|apply Hbound]; lra.
Qed.

(** The trapezoidal rule is as good as the chord of the integrand. *)
Lemma H_le_trapezoid s (u u' : R -> Coefs) a h B :
  0 < h ->
  (forall t, a <= t <= a + h -> forall j, is_derive (fun r => u r j) t (u' t j)) ->
  (forall theta, 0 <= theta <= 1 ->
    H_le s (u' (a + theta * h) -' ((1 - theta) *' u' a +' theta *' u' (a + h))) B) ->
  H_le s (u (a + h) -' u a -' h / 2 *' (u' a +' u' (a + h))) (B * h).
Proof.
  intros Hh Hderive Hchord.
  set (q t := u t -' (t *' u' a +' (t - a) ^ 2 / (2 * h) *' (u' (a + h) -' u' a))).
  apply (H_le_ext _ (q (a + h) -' q a)); [intros j; unfold q; in_mode; field; lra|].
  replace (B * h) with (B * (a + h - a)) by ring.
  apply (H_le_mean_value s q
    (fun t => u' t -' ((1 - (t - a) / h) *' u' a +' (t - a) / h *' u' (a + h)))); [lra| |].
  - intros t Ht j. apply (is_derive_minus (V := R_NormedModule)); [now apply Hderive|].
    in_mode. auto_derive; [easy|field; lra].
  - intros t Ht. replace t with (a + (t - a) / h * h) at 1 by (field; lra). apply Hchord.
    split; [apply Rdiv_le_0_compat|apply Rle_div_l]; lra.
Qed.
