(** Differences of compositions in H^s, for every real s > ½.

    Main results: [compose2_lipschitz], and [compose2_chord] for second differences. Both follow
    from the bound [compose2_bound] by differentiating along a segment. *)

From Qlw Require Export Sobolev.CompositionBound.
Local Open Scope coefs_scope.

(** * Segments *)

Definition segment (u v : Coefs) (t : R) : Coefs := (1 - t) *' u +' t *' v.

Lemma segment_0 u v : segment u v 0 = u.
Proof. unfold segment. by_modes. Qed.

Lemma segment_1 u v : segment u v 1 = v.
Proof. unfold segment. by_modes. Qed.

Lemma H_le_segment s u v M t : 0 <= t <= 1 -> H_le s u M -> H_le s v M -> H_le s (segment u v t) M.
Proof.
  intros Ht Hu Hv. replace M with ((1 - t) * M + t * M) by ring.
  apply H_le_add; apply H_le_scale_pos; assumption || lra.
Qed.

Lemma H_le_segment_difference s u v d r t :
  0 <= r <= 1 -> 0 <= t <= 1 -> H_le s (u -' v) d -> H_le s (segment u v r -' segment u v t) d.
Proof.
  intros Hr Ht Hd. apply (H_le_ext s ((fun _ => t - r) @ (u -' v))).
  - intros j. unfold segment. in_mode. ring.
  - apply H_le_contraction; [intros; apply Rabs_le; lra | assumption].
Qed.

Lemma series_segment s u v t x : 1 / 2 < s -> in_H s u -> in_H s v ->
  series (segment u v t) x = (1 - t) * series u x + t * series v x.
Proof.
  intros Hs Hu Hv. unfold segment.
  rewrite series_add_summable, !series_scale_summable; eauto using in_H_summable, in_H_scale.
Qed.

(** * The derivative along a segment *)

Lemma is_derive_coef (F G : R -> R -> R) t j :
  (forall r, on_circle (F r)) -> (forall r x, is_derive (fun r => F r x) r (G r x)) ->
  (forall x, continuity_2d_pt G t x) ->
  is_derive (fun r => coef (F r) j) t (coef (G t) j).
Proof.
  intros HF D HG.
  assert (Dterm : forall r x, is_derive (fun r => F r x * cas j x) r (G r x * cas j x)).
  { intros r x. exact (is_derive_scal_l _ _ _ (cas j x) (D r x)). }
  refine (is_derive_scal_l (fun r => RInt (fun x => F r x * cas j x) 0 (2 * PI)) t
            (RInt (fun x => G t x * cas j x) 0 (2 * PI)) (/ (2 * PI)) _).
  rewrite <- (RInt_ext _ _ _ _ (fun x _ => is_derive_unique _ _ _ (Dterm t x))).
  apply (is_derive_RInt_param (fun r x => F r x * cas j x)).
  - apply filter_forall. intros r x _. eexists. apply Dterm.
  - intros x _. apply (continuity_2d_pt_ext (fun r x => G r x * cas j x)).
    + intros r y. symmetry. apply is_derive_unique, Dterm.
    + apply continuity_2d_pt_mult; [apply HG|].
      apply (continuity_1d_2d_pt_comp (cas j) (fun _ y => y)); [|apply continuity_2d_pt_id2].
      apply continuity_pt_filterlim, on_circle_cas.
  - apply filter_forall. intros r. apply on_circle_integrable. circle.
Qed.

Lemma continuity_2d_on_circle v t x : on_circle v -> continuity_2d_pt (fun _ y => v y) t x.
Proof.
  intros Hv. apply (continuity_1d_2d_pt_comp v (fun _ y => y)); [|apply continuity_2d_pt_id2].
  apply continuity_pt_filterlim, Hv.
Qed.

Lemma continuity_2d_segment g u p v q t x :
  smooth2 g -> on_circle u -> on_circle p -> on_circle v -> on_circle q ->
  continuity_2d_pt (fun r y => g ((1 - r) * u y + r * v y) ((1 - r) * p y + r * q y)) t x.
Proof.
  intros Hg Hu Hp Hv Hq.
  assert (line : forall w z, on_circle w -> on_circle z ->
    continuity_2d_pt (fun r y => (1 - r) * w y + r * z y) t x).
  { intros w z Hw Hz. apply continuity_2d_pt_plus; apply continuity_2d_pt_mult;
      auto using continuity_2d_on_circle, continuity_2d_pt_id1.
    apply continuity_2d_pt_minus; [apply continuity_2d_pt_const | apply continuity_2d_pt_id1]. }
  pose proof (proj1 (continuity_2d_pt_filterlim _ _ _) (line u v Hu Hv)) as first.
  pose proof (proj1 (continuity_2d_pt_filterlim _ _ _) (line p q Hp Hq)) as second.
  apply continuity_2d_pt_filterlim.
  exact (continuous_smooth2 g (fun z => (1 - fst z) * u (snd z) + fst z * v (snd z))
    (fun z => (1 - fst z) * p (snd z) + fst z * q (snd z)) (t, x) Hg first second).
Qed.

Lemma is_derive_compose2 s g gu gp u p v q t j :
  1 / 2 < s -> smooth2 g -> smooth2 gu -> smooth2 gp -> has_gradient g gu gp ->
  in_H s u -> in_H s p -> in_H s v -> in_H s q ->
  is_derive (fun r => compose2 g (segment u v r) (segment p q r) j) t
    (directional gu gp (segment u v t) (segment p q t) (v -' u) (q -' p) j).
Proof.
  intros Hs Hg Hgu Hgp D Hu Hp Hv Hq. pose proof (fun w => in_H_summable s w Hs) as Hsum.
  pose (along (h : R -> R -> R) r x :=
    h ((1 - r) * series u x + r * series v x) ((1 - r) * series p x + r * series q x)).
  rewrite directional_as_coef by (unfold segment; auto using in_H_sub, in_H_add, in_H_scale).
  pose (G r x :=
    along gu r x * (series v x - series u x) + along gp r x * (series q x - series p x)).
  rewrite (coef_ext _ (G t))
    by (intros; now rewrite !(series_segment s), !series_sub_summable by auto).
  apply (is_derive_ext (fun r => coef (along g r) j)).
  { intros r. apply equal_f, coef_ext. intros x. now rewrite !(series_segment s). }
  apply is_derive_coef; unfold G, along.
  - intros r. apply on_circle_smooth2; circle.
  - intros r x.
    apply (is_derive_along g gu gp (fun r => (1 - r) * series u x + r * series v x)
                                   (fun r => (1 - r) * series p x + r * series q x) _ _ _ D);
      auto_derive; trivial; ring.
  - intros x. apply continuity_2d_pt_plus; apply continuity_2d_pt_mult;
      (apply continuity_2d_segment || apply continuity_2d_on_circle); circle.
Qed.

(** * The estimates *)

Theorem compose2_lipschitz g s : smooth2 g -> 1 / 2 < s ->
  forall M, exists C, 0 <= C /\ forall u p v q d,
    H_le s u M -> H_le s p M -> H_le s v M -> H_le s q M ->
    H_le s (u -' v) d -> H_le s (p -' q) d ->
    H_le s (compose2 g u p -' compose2 g v q) (C * d).
Proof.
  intros Hg Hs M. destruct (smooth2_gradient g Hg) as (gu & gp & Hgu & Hgp & D).
  destruct (compose2_bound gu s Hgu Hs M) as (A & HA & bound_u).
  destruct (compose2_bound gp s Hgp Hs M) as (B & HB & bound_p).
  destruct (times_bound s s) as (C & HC & product); try lra.
  exists (C * (A + B)). split; [nra|]. intros u p v q d Hu Hp Hv Hq Huv Hpq.
  replace (C * (A + B) * d) with ((C * A * d + C * B * d) * (1 - 0)) by ring.
  pose (F r := compose2 g (segment v u r) (segment q p r)).
  replace (_ -' _) with (F 1 -' F 0) by (unfold F; now rewrite !segment_0, !segment_1).
  apply (H_le_mean_value s F
    (fun t => directional gu gp (segment v u t) (segment q p t) (u -' v) (p -' q))); [lra | |].
  - intros t _ j. apply (is_derive_compose2 s g gu gp _ _ _ _ t j Hs Hg Hgu Hgp D);
      now exists M.
  - intros t Ht. apply H_le_add; apply product; auto using H_le_segment.
Qed.

Lemma directional_lipschitz gu gp s : smooth2 gu -> smooth2 gp -> 1 / 2 < s ->
  forall M, exists C, 0 <= C /\ forall u p v q e e' d,
    H_le s u M -> H_le s p M -> H_le s v M -> H_le s q M ->
    H_le s (u -' v) d -> H_le s (p -' q) d -> H_le s e d -> H_le s e' d ->
    H_le s (directional gu gp u p e e' -' directional gu gp v q e e') (C * d ^ 2).
Proof.
  intros Hgu Hgp Hs M.
  destruct (compose2_lipschitz gu s Hgu Hs M) as (A & HA & lipschitz_u).
  destruct (compose2_lipschitz gp s Hgp Hs M) as (B & HB & lipschitz_p).
  destruct (times_bound s s) as (C & HC & product); try lra.
  exists (C * (A + B)). split; [nra|]. intros u p v q e e' d Hu Hp Hv Hq Huv Hpq He He'.
  replace (C * (A + B) * d ^ 2) with (C * (A * d) * d + C * (B * d) * d) by ring.
  apply (H_le_ext s (times (compose2 gu u p -' compose2 gu v q) e
                     +' times (compose2 gp u p -' compose2 gp v q) e')).
  - intros j. assert (Hs0 : 0 <= s) by lra.
    rewrite !times_sub_l by (apply (in_H_lower 0 s _ Hs0); eauto using in_H_compose2, in_H_of_le).
    unfold directional. in_mode. ring.
  - apply H_le_add; apply product; auto.
Qed.

Theorem compose2_chord_order g s : smooth2 g -> 1 / 2 < s ->
  forall M, exists C, 0 <= C /\ forall u p v q d theta,
    H_le s u M -> H_le s p M -> H_le s v M -> H_le s q M ->
    H_le s (u -' v) d -> H_le s (p -' q) d -> 0 <= theta <= 1 ->
    H_le s (compose2 g (segment u v theta) (segment p q theta)
            -' segment (compose2 g u p) (compose2 g v q) theta) (C * d ^ 2).
Proof.
  intros Hg Hs M. destruct (smooth2_gradient g Hg) as (gu & gp & Hgu & Hgp & D).
  destruct (directional_lipschitz gu gp s Hgu Hgp Hs M) as (C & HC & lipschitz).
  exists C. split; [assumption|]. intros u p v q d theta Hu Hp Hv Hq Huv Hpq Htheta.
  pose (F r := compose2 g (segment u v r) (segment p q r)).
  replace (compose2 g u p) with (F 0) by (unfold F; now rewrite !segment_0).
  replace (compose2 g v q) with (F 1) by (unfold F; now rewrite !segment_1).
  pose (F' t := directional gu gp (segment u v t) (segment p q t) (v -' u) (q -' p)).
  apply (H_le_unit_chord s F F' (F' theta) _ _ Htheta).
  - intros t j. apply (is_derive_compose2 s g gu gp u p v q t j Hs Hg Hgu Hgp D); now exists M.
  - intros t Ht. unfold F'.
    apply lipschitz; auto using H_le_segment, H_le_segment_difference, H_le_sub_sym.
Qed.

Corollary compose2_chord g : smooth2 g ->
  forall M, exists C, 0 <= C /\ forall u p v q d theta,
    H_le 1 u M -> H_le 1 p M -> H_le 1 v M -> H_le 1 q M ->
    H_le 1 (u -' v) d -> H_le 1 (p -' q) d -> 0 <= theta <= 1 ->
    H_le 1 (compose2 g ((1 - theta) *' u +' theta *' v) ((1 - theta) *' p +' theta *' q)
            -' ((1 - theta) *' compose2 g u p +' theta *' compose2 g v q)) (C * d ^ 2).
Proof. intros Hg. apply (compose2_chord_order g 1 Hg). lra. Qed.
