(** Smooth functions map bounded sets of H^s to bounded sets, for every real s > ½:
    [compose2_bound].

    Below 1 this follows by comparing differences. The chain rule gives s = 1, and leads from
    max(1, s − 1) to s. *)

From Qlw Require Export Sobolev.CompositionSmooth Sobolev.Products.
From Qlw Require Import Sobolev.Differences.

Definition compositions_bounded (s : R) : Prop :=
  forall g, smooth2 g -> forall M, exists C, 0 <= C /\
    forall u p, H_le s u M -> H_le s p M -> H_le s (compose2 g u p) C.

Lemma compositions_bounded_below_1 s : 1 / 2 < s < 1 -> compositions_bounded s.
Proof.
  intros Hs g Hg M. pose proof (proj1 Hs) as Hhalf.
  destruct (compose2_sup_bound s g M Hhalf Hg) as (B & _ & bounded).
  destruct (smooth2_lipschitz g (3 / 2 * (sqrt (zeta_bound s) * M)) Hg) as (L & _ & lipschitz).
  destruct (H_le_by_differences s L M B Hs) as (C & HC & transfer).
  exists C. split; [assumption|]. intros u p Hu Hp.
  pose proof (summable_of_le _ _ _ Hhalf Hu). pose proof (summable_of_le _ _ _ Hhalf Hp).
  apply (transfer _ (series u) (series p)); rewrite ?coef_series_summable; circle.
  intros x y. apply lipschitz; now apply series_bound_order.
Qed.

Lemma H_le_of_dx s v A B : H_le 0 v A -> H_le (s - 1) (dx v) B -> H_le s v (A + 2 * B).
Proof.
  intros HA HB. pose proof (H_le_nonneg _ _ _ HA). pose proof (H_le_nonneg _ _ _ HB).
  apply H_le_intro; [lra|]. intros K.
  apply H_le_reflect in HB. apply (H_le_sum _ _ _ K) in HA, HB.
  apply Rle_trans with
    (sum_modes K (fun j => weight 0 j * v j ^ 2 + 2 * (weight (s - 1) j * dx v (- j)%Z ^ 2))).
  - apply sum_modes_le. intros j. unfold dx. rewrite Z.opp_involutive, opp_IZR, weight_0.
    pose proof (pow2_ge_0 (v j)). destruct (Z.eq_dec j 0) as [-> | Hj].
    + rewrite !weight_at_0. lra.
    + assert (1 <= IZR j ^ 2) by (rewrite pow_IZR; apply IZR_le; simpl; nia).
      replace s with (s - 1 + 1) at 1 by ring. rewrite weight_succ, omega_sqr.
      pose proof (weighted_square_nonneg (s - 1) j (v j)). nra.
  - rewrite sum_modes_plus, sum_modes_scal. nra.
Qed.

(** What the chain rule asks for. *)
Definition factors_bounded (s : R) : Prop :=
  forall g, smooth2 g -> forall M, exists C, 0 <= C /\
    forall u p w, H_le s u M -> H_le s p M -> summable w -> H_le (s - 1) w M ->
      H_le (s - 1) (times (compose2 g u p) w) C.

Lemma compositions_of_factors s : 1 <= s -> factors_bounded s -> compositions_bounded s.
Proof.
  intros Hs factors g Hg M. assert (Hhalf : 1 / 2 < s) by lra.
  destruct (smooth2_gradient g Hg) as (gu & gp & Hgu & Hgp & D).
  destruct (compose2_sup_bound s g M Hhalf Hg) as (B & HB & bounded).
  destruct (factors gu Hgu M) as (Cu & HCu & bound_u), (factors gp Hgp M) as (Cp & HCp & bound_p).
  exists (B + 2 * (Cu + Cp)). split; [lra|]. intros u p Hu Hp.
  apply (H_le_limit s (fun K => compose2 g (project K u) (project K p))).
  2:{ intros j. apply (compose2_limit s); eauto using in_H_of_le. }
  intros K. apply (H_le_project s K) in Hu, Hp.
  assert (Hdx : forall w, summable (dx (project K w))).
  { intros w. apply summable_H1, (in_H_dx 1 2); [lra | apply in_H_project]. }
  apply H_le_of_dx; [apply H_le_coef_bounded; circle|].
  rewrite (dx_compose2 g gu gp) by auto using in_H_project.
  apply H_le_add; [apply bound_u | apply bound_p]; auto; apply (H_le_dx _ s); assumption || lra.
Qed.

Lemma factors_bounded_1 : factors_bounded 1.
Proof.
  intros g Hg M. assert (Hhalf : 1 / 2 < 1) by lra.
  destruct (compose2_sup_bound 1 g M Hhalf Hg) as (B & HB & bounded).
  exists (Rabs (B * M)). split; [apply Rabs_pos|]. rewrite Rminus_eq_0. intros u p w Hu Hp Hw HwM.
  pose proof (summable_of_le _ _ _ Hhalf Hu). pose proof (summable_of_le _ _ _ Hhalf Hp).
  eapply H_le_weaken; [|apply Rle_abs]. rewrite times_compose2 by assumption.
  apply H_le_coef_product; rewrite ?coef_series_summable; circle.
Qed.

Lemma factors_of_compositions r s :
  1 <= r <= s -> s - 1 <= r -> compositions_bounded r -> factors_bounded s.
Proof.
  intros Hr Hs compositions g Hg M. destruct (compositions g Hg M) as (A & HA & bounded).
  destruct (times_bound (s - 1) r) as (C & HC & product); try lra.
  exists (Rabs (C * A * M)). split; [apply Rabs_pos|]. intros u p w Hu Hp _ Hw.
  eapply H_le_weaken; [|apply Rle_abs].
  apply product; [apply bounded; now apply (H_le_lower r s) | assumption].
Qed.

Lemma compositions_bounded_up_to n s : 1 <= s <= 1 + INR n -> compositions_bounded s.
Proof.
  revert s. induction n as [|n IH]; intros s Hs; apply compositions_of_factors; try lra.
  - replace s with 1 by (simpl in Hs; lra). apply factors_bounded_1.
  - rewrite S_INR in Hs. pose proof (pos_INR n).
    apply (factors_of_compositions (Rmax 1 (s - 1))); [| |apply IH];
      unfold Rmax; destruct Rle_dec; lra.
Qed.

Theorem compose2_bound g s : smooth2 g -> 1 / 2 < s ->
  forall M, exists C, 0 <= C /\ forall u p, H_le s u M -> H_le s p M -> H_le s (compose2 g u p) C.
Proof.
  intros Hg Hs. destruct (Rlt_or_le s 1); [now apply compositions_bounded_below_1|].
  destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR s) as [n Hn]. specialize (Hn n (le_n n)).
  apply (compositions_bounded_up_to n); [lra | assumption].
Qed.

Lemma in_H_compose2 s g u p :
  smooth2 g -> 1 / 2 < s -> in_H s u -> in_H s p -> in_H s (compose2 g u p).
Proof.
  intros Hg Hs [A HA] [B HB]. destruct (compose2_bound g s Hg Hs (Rmax A B)) as (C & _ & bounded).
  exists C. apply bounded; eapply H_le_weaken; eauto using Rmax_l, Rmax_r.
Qed.

Lemma in_H_compose s a u : smooth a -> 1 / 2 < s -> in_H s u -> in_H s (compose a u).
Proof. intros Ha Hs Hu. exact (in_H_compose2 s _ u u (smooth2_of_smooth a Ha) Hs Hu Hu). Qed.

Theorem series_compose2 g u p x :
  smooth2 g -> in_H 1 u -> in_H 1 p -> series (compose2 g u p) x = g (series u x) (series p x).
Proof.
  intros Hg Hu Hp. unfold compose2. rewrite series_coef; circle.
  apply (in_H_compose2 1 g u p Hg); [lra | assumption | assumption].
Qed.

Theorem series_compose a u x : smooth a -> in_H 1 u -> series (compose a u) x = a (series u x).
Proof. intros Ha Hu. exact (series_compose2 _ u u x (smooth2_of_smooth a Ha) Hu Hu). Qed.
