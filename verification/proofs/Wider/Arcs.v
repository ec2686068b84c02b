(** The exact solution during one step.

    Main result: [source_near_chord], by which a u_xx + g stays within O(τ²) of its chord in H¹.
    It is
    never differentiated in time. *)

From Qlw Require Export Wider.Terms Wider.Frequencies.
Local Open Scope coefs_scope.

(** All that the constants of the theorem may depend on, but for V. *)
Record Problem := {
  a_of : Point -> R; g_of : Point -> R;
  mass : R; excess : R; size_bound : R; c0_of : R; margin : R; horizon : R;
  a_smooth : smooth_term a_of; g_smooth : smooth_term g_of;
  mass_nonneg : 0 <= mass; excess_nonneg : 0 <= excess; margin_range : 0 < margin < 1 }.

Definition solves (P : Problem) : (R -> State) -> Prop :=
  wider_solution (a_of P) (g_of P) (mass P) (excess P) (size_bound P) (margin P) (horizon P).

(** A solution, and the interval of one step. *)
Record Arc (P : Problem) := {
  path :> R -> State; start : R; span : R;
  path_solves : solves P path;
  span_range : 0 < span <= 1;
  arc_inside : 0 <= start /\ start + span <= horizon P }.
Arguments path {P}. Arguments start {P}. Arguments span {P}.
Arguments path_solves {P}. Arguments span_range {P}. Arguments arc_inside {P}.

Section Arcs.
Context {P : Problem}.
Let Hs := excess_nonneg P.

Definition finish (c : Arc P) : R := start c + span c.
Definition during (c : Arc P) (t : R) : Prop := start c <= t <= start c + span c.

(** The source at the time t, with q in place of u_t. *)
Definition source_with (c : Arc P) (t : R) (q : Coefs) : Coefs :=
  source (a_of P) (g_of P) t (fst (c t)) q.
Definition source_at (c : Arc P) (t : R) : Coefs := source_with c t (snd (c t)).
Definition acceleration_at (c : Arc P) (t : R) : Coefs :=
  dxx (fst (c t)) -' mass P *' fst (c t) +' source_at c t.

Lemma during_start c : during c (start c).
Proof. pose proof (span_range c). unfold during. lra. Qed.

Lemma during_finish c : during c (finish c).
Proof. pose proof (span_range c). unfold during, finish. lra. Qed.

Lemma during_fraction c theta : 0 <= theta <= 1 -> during c (start c + theta * span c).
Proof. pose proof (span_range c). unfold during. nra. Qed.

Lemma during_range c t : during c t -> 0 <= t <= horizon P.
Proof. pose proof (arc_inside c). unfold during. lra. Qed.

Lemma during_abs c t : during c t -> Rabs t <= horizon P.
Proof. intros Ht%during_range. apply Rabs_le. lra. Qed.

Lemma during_near c t r : during c t -> during c r -> Rabs (t - r) <= span c.
Proof. unfold during. intros Ht Hr. apply Rabs_le. lra. Qed.

Lemma solution_bounds y t :
  solves P y -> 0 <= t <= horizon P ->
  H_le (5 + excess P) (fst (y t)) (size_bound P) /\ H_le (4 + excess P) (snd (y t)) (size_bound P).
Proof.
  intros Hy Ht. destruct (Hy t Ht) as (_ & Hbound & _).
  split; [eapply norm_le_fst|eapply norm_le_snd]; try exact Hbound; lra.
Qed.

Lemma arc_derivatives c t j :
  during c t -> is_derive (fun r => fst (c r) j) t (snd (c t) j) /\
                is_derive (fun r => snd (c r) j) t (acceleration_at c t j).
Proof.
  intros Ht%during_range. destruct (proj1 (path_solves c t Ht) j) as [Hu Hv]. split; [exact Hu|].
  destruct (solution_bounds c t (path_solves c) Ht) as [Hfst%in_H_of_le Hsnd%in_H_of_le].
  rewrite source_as_coef in Hv by (apply P || in_space).
  replace (acceleration_at c t j) with (- (mass P + IZR j ^ 2) * fst (c t) j + source_at c t j);
    [exact Hv|unfold acceleration_at; in_mode; ring].
Qed.

Section Instant.
Context {I : Type} (c : I -> Arc P) (t : I -> R) (Ht : forall i, during (c i) (t i)).

Lemma O_position : each i, ‖fst (c i (t i))‖_(5 + excess P) ≲ 1.
Proof. eapply O_bounded. intros i. eapply solution_bounds, during_range, Ht. apply path_solves. Qed.

Lemma O_velocity : each i, ‖snd (c i (t i))‖_(4 + excess P) ≲ 1.
Proof. eapply O_bounded. intros i. eapply solution_bounds, during_range, Ht. apply path_solves. Qed.

Lemma O_source_with q :
  (each i, ‖q i‖_(3 + excess P) ≲ 1) -> each i, ‖source_with (c i) (t i) (q i)‖_(3 + excess P) ≲ 1.
Proof.
  intros Hq. pose proof O_position.
  apply (O_source (a_smooth P) (g_smooth P) (T := horizon P)); [lra|eauto using during_abs|order..].
Qed.

Lemma O_source_at : each i, ‖source_at (c i) (t i)‖_(3 + excess P) ≲ 1.
Proof. pose proof O_velocity. apply O_source_with. order. Qed.

Lemma O_acceleration : each i, ‖acceleration_at (c i) (t i)‖_3 ≲ 1.
Proof. pose proof O_position. pose proof O_source_at. unfold acceleration_at. order. Qed.

End Instant.

(** * Curves along arcs *)

Definition has_slope (u u' : Arc P -> R -> Coefs) : Prop :=
  forall c t j, during c t -> is_derive (fun r => u c r j) t (u' c t j).

Definition bounded_along s (u : Arc P -> R -> Coefs) : Prop :=
  forall I (c : I -> Arc P) t, (forall i, during (c i) (t i)) -> each i, ‖u (c i) (t i)‖_s ≲ 1.

Definition moves_little s (u : Arc P -> R -> Coefs) : Prop :=
  forall I (c : I -> Arc P) t, (forall i, during (c i) (t i)) ->
    each i, ‖u (c i) (t i) -' u (c i) (start (c i))‖_s ≲ span (c i).

Definition off_chord (c : Arc P) (theta : R) (u : R -> Coefs) : Coefs :=
  u (start c + theta * span c) -' blend theta (u (start c)) (u (finish c)).

Definition near_chord s (u : Arc P -> R -> Coefs) : Prop :=
  forall I (c : I -> Arc P) theta, (forall i, 0 <= theta i <= 1) ->
    each i, ‖off_chord (c i) (theta i) (u (c i))‖_s ≲ span (c i) ^ 2.

Lemma moves_little_of_slope s u u' : has_slope u u' -> bounded_along s u' -> moves_little s u.
Proof.
  intros Hslope Hbounded I c t Ht.
  destruct (O_uniform during s u' (fun _ => 1) Hbounded) as (C & HC & Hbound).
  exists C. split; [exact HC|]. intros i. specialize (Ht i). unfold during in *.
  apply (H_le_weaken _ _ (C * 1 * (t i - start (c i)))); [|nra].
  apply (H_le_mean_value s (u (c i)) (u' (c i))); [lra|..]; intros;
    [apply Hslope|apply Hbound]; unfold during; lra.
Qed.

Lemma near_chord_of_slope s u u' : has_slope u u' -> moves_little s u' -> near_chord s u.
Proof.
  intros Hslope Hmoves I c theta Htheta.
  destruct (O_uniform during s (fun c t => u' c t -' u' c (start c)) span Hmoves)
    as (C & HC & Hbound).
  exists C. split; [exact HC|]. intros i. pose proof (span_range (c i)).
  apply (H_le_weaken _ _ (C * span (c i) * span (c i))); [|lra].
  apply (H_le_chord_of_variation s (u (c i)) (u' (c i)) (u' (c i) (start (c i))));
    [lra|apply Htheta|intros; now apply Hslope|apply Hbound].
Qed.

Lemma position_slope : has_slope (fun c t => fst (c t)) (fun c t => snd (c t)).
Proof. intros c t j Ht. now apply arc_derivatives. Qed.

Lemma velocity_slope : has_slope (fun c t => snd (c t)) acceleration_at.
Proof. intros c t j Ht. now apply arc_derivatives. Qed.

Lemma position_moves : moves_little 4 (fun c t => fst (c t)).
Proof.
  apply (moves_little_of_slope _ _ _ position_slope). intros I c t Ht.
  pose proof (O_velocity c t Ht). order.
Qed.

Lemma velocity_moves : moves_little 3 (fun c t => snd (c t)).
Proof. exact (moves_little_of_slope _ _ _ velocity_slope (@O_acceleration)). Qed.

(** Puts the bounds on u and u_t at the times t among the hypotheses. *)
Ltac bounds_at c Ht := pose proof (O_position c _ Ht); pose proof (O_velocity c _ Ht).

Lemma source_moves : moves_little 2 source_at.
Proof.
  intros I c t Ht. bounds_at c Ht. bounds_at c (fun i => during_start (c i)).
  pose proof (position_moves I c t Ht) as Hu. pose proof (velocity_moves I c t Ht) as Hv.
  cbv beta in *. apply (O_source_sub (a_smooth P) (g_smooth P) (T := horizon P));
    [lra|eauto using during_abs, during_near, during_start..|order|order|order|order|order|order].
Qed.

Lemma a_term_moves : moves_little 1 (fun c t => a_term (a_of P) t (fst (c t))).
Proof.
  intros I c t Ht. bounds_at c Ht. bounds_at c (fun i => during_start (c i)).
  pose proof (position_moves I c t Ht) as Hu. pose proof (fun i => span_range (c i)).
  cbv beta in *. apply (O_term_sub (a_smooth P) (T := horizon P));
    [lra|eauto using during_abs, during_near, during_start..|order|order|order|order|order|order].
Qed.

Lemma position_near_chord : near_chord 3 (fun c t => fst (c t)).
Proof. exact (near_chord_of_slope _ _ _ position_slope velocity_moves). Qed.

Lemma velocity_near_chord : near_chord 1 (fun c t => snd (c t)).
Proof.
  apply (near_chord_of_slope _ _ _ velocity_slope). intros I c t Ht.
  pose proof (position_moves I c t Ht) as Hu. pose proof (source_moves I c t Ht). cbv beta in Hu.
  unfold acceleration_at. regroup (fun i =>
    let e := fst (c i (t i)) -' fst (c i (start (c i))) in
    dxx e -' mass P *' e +' (source_at (c i) (t i) -' source_at (c i) (start (c i)))); cbv zeta;
    [in_mode; ring|order].
Qed.

Theorem source_near_chord : near_chord 1 source_at.
Proof.
  intros I c theta Htheta. pose proof (fun i => span_range (c i)) as Hspan.
  pose proof (fun i => during_start (c i)) as Ht0. pose proof (fun i => during_finish (c i)) as Ht1.
  bounds_at c Ht0. bounds_at c Ht1. bounds_at c (fun i => during_fraction (c i) _ (Htheta i)).
  pose proof (position_moves I c _ Ht1) as Hdu. pose proof (velocity_moves I c _ Ht1) as Hdv.
  pose proof (position_near_chord I c theta Htheta) as Hu.
  pose proof (velocity_near_chord I c theta Htheta) as Hv.
  unfold off_chord, source_at, source_with in *. cbv beta in *.
  apply (O_source_chord (a_smooth P) (g_smooth P) (T := horizon P));
    [exact Htheta|eauto using during_abs..|eauto using during_near|unfold finish; intros; ring
    |order|order|order|order|order|order|order|order|order|order].
Qed.

End Arcs.

Ltac bounds_at c Ht := pose proof (O_position c _ Ht); pose proof (O_velocity c _ Ht).
