(** A smooth function of n functions in H^s, for every real s ≥ 1.

    Main results: on bounded sets it is bounded ([O_composed]), Lipschitz continuous
    ([O_composed_sub]), and close to its chords ([O_composed_chord]). *)

From Qlw Require Export Sobolev.TermValues.
Local Open Scope coefs_scope.

Notation blend theta u v := ((1 - theta) *' u +' theta *' v).

Lemma O_times_chord {I} (theta d : I -> R) (a0 a1 a u0 u1 u : I -> Coefs) :
  (forall i, 0 <= theta i <= 1) ->
  (each i, ‖a0 i‖_1 ≲ 1) -> (each i, ‖a1 i‖_1 ≲ 1) ->
  (each i, ‖u0 i‖_1 ≲ 1) -> (each i, ‖u1 i‖_1 ≲ 1) -> (each i, ‖u i‖_1 ≲ 1) ->
  (each i, ‖u1 i -' u0 i‖_1 ≲ d i) -> (each i, ‖a1 i -' a0 i‖_1 ≲ d i) ->
  (each i, ‖a i -' blend (theta i) (a0 i) (a1 i)‖_1 ≲ d i ^ 2) ->
  (each i, ‖u i -' blend (theta i) (u0 i) (u1 i)‖_1 ≲ d i ^ 2) ->
  each i, ‖times (a i) (u i) -' blend (theta i) (times (a0 i) (u0 i)) (times (a1 i) (u1 i))‖_1
          ≲ d i ^ 2.
Proof.
  intros Htheta Ha0 Ha1 Hu0 Hu1 Hu Hdu Hda Hchord_a Hchord_u.
  apply (O_triangle (fun i =>
    times (blend (theta i) (a0 i) (a1 i)) (blend (theta i) (u0 i) (u1 i))));
    [apply O_times_sub; [lra|order..]|].
  assert (Hproduct : each i, ‖times (a1 i -' a0 i) (u1 i -' u0 i)‖_1 ≲ d i ^ 2)
    by (apply (O_times 1 d d); [lra..|exact Hda|exact Hdu|rates]).
  apply (O_ext (fun i => theta i * (theta i - 1) *' times (a1 i -' a0 i) (u1 i -' u0 i))); [|order].
  intros i j. pose proof (O_in_H Ha0 0 i Rle_0_1). pose proof (O_in_H Ha1 0 i Rle_0_1).
  pose proof (O_in_H Hu0 0 i Rle_0_1). pose proof (O_in_H Hu1 0 i Rle_0_1).
  rewrite times_sub_l, times_add_l, !times_scale_l, !times_add_r, !times_scale_r, !times_sub_r
    by auto using in_H_add, in_H_sub, in_H_scale.
  in_mode. ring.
Qed.

Section Composition.
Variable n : nat.

Definition terms_bounded (s : R) : Prop :=
  forall I G (z : I -> Tuple), smooth_term G -> (forall k, each i, ‖z i k‖_s ≲ 1) ->
    each i, ‖composed n G (z i)‖_s ≲ 1.

(** What the chain rule asks for. *)
Definition term_factors_bounded (s : R) : Prop :=
  forall I G (z : I -> Tuple) (w : I -> Coefs), smooth_term G ->
  (forall k, each i, ‖z i k‖_s ≲ 1) ->
    (forall i, in_H 1 (w i)) -> (each i, ‖w i‖_(s - 1) ≲ 1) ->
    each i, ‖times (composed n G (z i)) (w i)‖_(s - 1) ≲ 1.

Lemma term_values_bounded {I} s G (z : I -> Tuple) :
  1 <= s -> smooth_term G -> (forall k, each i, ‖z i k‖_s ≲ 1) ->
  exists B, forall i, on_circle (fun x => G (values n (z i) x)) /\
                      forall x, Rabs (G (values n (z i) x)) <= B.
Proof.
  intros Hs HG Hz. destruct (O_finite n 1 z) as (M & HM & Hbound);
    [intros k; specialize (Hz k); order|].
  destruct (smooth_term_bounded G (3 * M) HG) as (B & _ & HB). exists B. intros i. split.
  - apply on_circle_term; [exact HG|]. intros k. now apply (O_in_H (Hz k)).
  - intros x. apply HB, values_in_cube. split; auto.
Qed.

Lemma terms_of_factors s : 1 <= s -> term_factors_bounded s -> terms_bounded s.
Proof.
  intros Hs Hfactors I G z HG Hz. destruct (smooth_term_partials G HG) as [G' HG'].
  set (p (i : I * nat) k := project (snd i) (z (fst i) k)).
  assert (Hp : forall k, each i, ‖p i k‖_s ≲ 1).
  { intros k. destruct (Hz k) as (C & HC & Hbound). exists C. split; [exact HC|].
    intros i. apply H_le_project, Hbound. }
  destruct (term_values_bounded s G p Hs HG Hp) as [B HB].
  assert (Hdx : each i, ‖differential n G' (p i) (fun k => dx (p i k))‖_(s - 1) ≲ 1).
  { apply (O_sum_below n _ (fun k i => times (composed n (G' k) (p i)) (dx (p i k)))). intros k.
    apply Hfactors; [apply HG'|exact Hp| |specialize (Hp k); order].
    intros i. apply (in_H_dx 1 2), in_H_project. lra. }
  destruct Hdx as (C & _ & Hdx). apply (O_bounded (B + 2 * (C * 1))). intros i.
  apply (H_le_limit s (fun K => composed n G (p (i, K)))).
  - intros K. apply H_le_of_dx; [apply H_le_coef_bounded; apply HB|].
    rewrite (dx_composed n G G'); auto. intros k. apply in_H_project.
  - intros j. apply (composed_limit n G (z i) j HG). intros k. now apply (O_in_H (Hz k)).
Qed.

Lemma term_factors_bounded_1 : term_factors_bounded 1.
Proof.
  intros I G z w HG Hz Hw. rewrite Rminus_eq_0.
  destruct (term_values_bounded 1 G z (Rle_refl 1) HG Hz) as [B HB].
  apply (O_bounded_map B). intros i M HM. destruct (HB i) as [Hcircle Hbound].
  pose proof (on_circle_series _ (Hw i)) as Hseries. rewrite <- (coef_series _ (Hw i)) in HM |- *.
  unfold composed. rewrite <- coef_times by assumption. now apply H_le_coef_product.
Qed.

Lemma terms_bounded_up_to l s : 1 <= s <= 1 + INR l -> terms_bounded s.
Proof.
  revert s. induction l as [|l IH]; intros s Hs; apply terms_of_factors; try lra.
  - replace s with 1 by (simpl in Hs; lra). apply term_factors_bounded_1.
  - rewrite S_INR in Hs. pose proof (pos_INR l). intros I G z w HG Hz _ Hw.
    assert (Hr : exists r, 1 <= r <= 1 + INR l /\ s - 1 <= r <= s)
      by (exists (Rmax 1 (s - 1)); unfold Rmax; destruct Rle_dec; lra).
    destruct Hr as (r & Hr & Hrs).
    apply (O_times r (fun _ => 1) (fun _ => 1)); [lra..| |exact Hw|rates].
    apply (IH r Hr); [exact HG|]. intros k. specialize (Hz k). order.
Qed.

Theorem O_composed s : 1 <= s -> terms_bounded s.
Proof.
  intros Hs. destruct (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR s) as [l Hl].
  specialize (Hl l (le_n l)). apply (terms_bounded_up_to l). lra.
Qed.

(** * Along a line *)

Definition on_line (z w : Tuple) (r : R) : Tuple := fun k => z k +' r *' (w k -' z k).

Lemma on_line_0 z w : on_line z w 0 = z.
Proof. extensionality k. unfold on_line. by_modes. Qed.

Lemma on_line_1 z w : on_line z w 1 = w.
Proof. extensionality k. unfold on_line. by_modes. Qed.

Lemma O_on_line {I} s (z w : I -> Tuple) (theta : I -> R) :
  (forall i, 0 <= theta i <= 1) ->
  (forall k, each i, ‖z i k‖_s ≲ 1) -> (forall k, each i, ‖w i k‖_s ≲ 1) ->
  forall k, each i, ‖on_line (z i) (w i) (theta i) k‖_s ≲ 1.
Proof. intros Htheta Hz Hw k. specialize (Hz k). specialize (Hw k). unfold on_line. order. Qed.

Lemma is_derive_on_line {I} s G G' (z w : I -> Tuple) i t j :
  1 <= s -> smooth_term G -> has_partials G G' ->
  (forall k, each i, ‖z i k‖_s ≲ 1) -> (forall k, each i, ‖w i k‖_s ≲ 1) ->
  is_derive (fun r => composed n G (on_line (z i) (w i) r) j) t
    (differential n G' (on_line (z i) (w i) t) (fun k => w i k -' z i k) j).
Proof.
  intros Hs HG HG' Hz Hw. apply (is_derive_composed n G G' (z i) _ t j HG HG'); intros k;
    auto using in_H_sub, (O_in_H (Hz k)), (O_in_H (Hw k)).
Qed.

Theorem O_composed_sub {I} s G (z w : I -> Tuple) (d : I -> R) :
  1 <= s -> smooth_term G ->
  (forall k, each i, ‖z i k‖_s ≲ 1) -> (forall k, each i, ‖w i k‖_s ≲ 1) ->
  (forall k, each i, ‖w i k -' z i k‖_s ≲ d i) ->
  each i, ‖composed n G (w i) -' composed n G (z i)‖_s ≲ d i.
Proof.
  intros Hs HG Hz Hw Hd. destruct (smooth_term_partials G HG) as [G' HG'].
  set (slope i t := differential n G' (on_line (z i) (w i) t) (fun k => w i k -' z i k)).
  destruct (O_uniform (fun _ t => 0 <= t <= 1) s slope d) as (C & HC & Hslope).
  { intros J p theta Htheta. apply O_sum_below. intros k.
    apply (O_times s (fun _ => 1) (fun j => d (p j))); [lra..| |exact (O_reindex p (Hd k))|rates].
    apply (O_composed s Hs); [apply HG'|].
    apply O_on_line; [exact Htheta|..]; intros l;
      [exact (O_reindex p (Hz l))|exact (O_reindex p (Hw l))]. }
  exists C. split; [exact HC|]. intros i.
  pose proof (H_le_mean_value s (fun r => composed n G (on_line (z i) (w i) r)) (slope i) 0 1 _
    Rle_0_1 (fun t _ j => is_derive_on_line s G G' z w i t j Hs HG HG' Hz Hw) (Hslope i)) as Hmean.
  cbv beta in Hmean. now rewrite on_line_0, on_line_1, Rminus_0_r, Rmult_1_r in Hmean.
Qed.

Theorem O_composed_chord {I} G (z w : I -> Tuple) (theta d : I -> R) :
  smooth_term G -> (forall i, 0 <= theta i <= 1) ->
  (forall k, each i, ‖z i k‖_1 ≲ 1) -> (forall k, each i, ‖w i k‖_1 ≲ 1) ->
  (forall k, each i, ‖w i k -' z i k‖_1 ≲ d i) ->
  each i, ‖composed n G (on_line (z i) (w i) (theta i))
           -' blend (theta i) (composed n G (z i)) (composed n G (w i))‖_1 ≲ d i ^ 2.
Proof.
  intros HG Htheta Hz Hw Hd. destruct (smooth_term_partials G HG) as [G' HG'].
  set (slope i t := differential n G' (on_line (z i) (w i) t) (fun k => w i k -' z i k)).
  destruct (O_uniform (fun _ t => 0 <= t <= 1) 1 (fun i t => slope i t -' slope i (theta i))
    (fun i => d i ^ 2)) as (C & HC & Hslope).
  { intros J p t Ht. pose proof (fun j => Htheta (p j)) as Hthetas.
    pose proof (fun t Ht => O_on_line 1 _ _ t Ht (fun k => O_reindex p (Hz k))
                              (fun k => O_reindex p (Hw k))) as Hline.
    pose (factor k j r := composed n (G' k) (on_line (z (p j)) (w (p j)) r)).
    eapply O_ext, (O_sum_below n 1 (fun k j =>
      times (factor k j (t j) -' factor k j (theta (p j))) (w (p j) k -' z (p j) k))).
    - intros j l. unfold slope, differential, difference_of at 3. rewrite <- sum_below_minus.
      apply sum_below_ext. intros k _. rewrite times_sub_l; [reflexivity|..].
      + apply (O_in_H (O_composed 1 (Rle_refl 1) _ _ _ (proj1 HG' k) (Hline t Ht))), Rle_0_1.
      + apply (O_in_H (O_composed 1 (Rle_refl 1) _ _ _ (proj1 HG' k) (Hline _ Hthetas))), Rle_0_1.
      + apply (O_in_H (Hd k)), Rle_0_1.
    - intros k. apply (O_times 1 (fun j => d (p j)) (fun j => d (p j)));
        [lra..| |exact (O_reindex p (Hd k))|rates].
      apply O_composed_sub; [lra|apply HG'|exact (Hline _ Hthetas)|exact (Hline t Ht)|].
      intros l. unfold on_line. pose proof (O_reindex p (Hd l)) as Hl. cbv beta in Hl.
      regroup (fun j => (t j - theta (p j)) *' (w (p j) l -' z (p j) l)). order. }
  exists C. split; [exact HC|]. intros i.
  pose proof (H_le_unit_chord 1 (fun r => composed n G (on_line (z i) (w i) r)) (slope i) _ _ _
    (Htheta i) (fun t j => is_derive_on_line 1 G G' z w i t j (Rle_refl 1) HG HG' Hz Hw) (Hslope i))
    as Hchord.
  cbv beta in Hchord. now rewrite on_line_0, on_line_1 in Hchord.
Qed.

End Composition.
