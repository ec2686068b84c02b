(** What the run sees of a is close to the greatest value of a along the solution: [watched_near].
    *)

From Qlw Require Export Statements.Automatic Wider.Convergence Wider.Linearisation.
Local Open Scope coefs_scope.

Lemma fold_max_spec (value : nat -> R) (l : list nat) :
  let greatest := List.fold_right Rmax (value O) (List.map value l) in
  (exists k, greatest = value k) /\ forall k, List.In k l -> value k <= greatest.
Proof.
  induction l as [|n l [[k Hk] IH]]; cbn; [split; [now exists O|easy]|]. split.
  - apply Rmax_case; eauto.
  - intros j [->|Hj]; [apply Rmax_l|eapply Rle_trans, Rmax_r; auto].
Qed.

Lemma nearest_node (v : R -> R) L x :
  on_circle v -> (1 <= L)%nat ->
  exists x' k, v x' = v x /\ (k < L)%nat /\ Rabs (x' - 2 * PI * INR k / INR L) <= 2 * PI / INR L.
Proof.
  intros [_ Hperiodic] HL. destruct (into_period x) as [turns Hx].
  exists (x + IZR turns * (2 * PI)).
  rewrite periodic_multiple by exact Hperiodic. revert Hx. generalize (x + IZR turns * (2 * PI)).
  intros x' [Hlow Hhigh]. pose proof (lt_0_INR L HL) as Hpos. set (h := 2 * PI / INR L).
  enough (Hnode : forall n, x' <= INR (S n) * h -> exists k, (k <= n)%nat /\
  Rabs (x' - INR k * h) <= h).
  { destruct (Hnode (pred L)) as (k & Hk & Hnear).
    - replace (S (pred L)) with L by lia. unfold h. field_simplify; lra.
    - exists k. repeat split; [lia|].
      now replace (2 * PI * INR k / INR L) with (INR k * h) by (unfold h; lra). }
  induction n as [|n IH]; intros Hn; [exists O; split; [easy|apply Rabs_le; simpl in *; lra]|].
  destruct (Rle_dec x' (INR (S n) * h)) as [(k & Hk & Hnear)%IH|Hfar]; [exists k; auto|].
  exists (S n). split; [easy|]. rewrite (S_INR (S n)) in Hn. apply Rabs_le. lra.
Qed.

Definition view_of (K : nat) (interpolates : bool) : View :=
  if interpolates then interpolate K else fun A => A.

Section Watching.
Variable P : Problem.
Let Hs := excess_nonneg P.

(** A state of degree K, within d of the solution at the time t. *)
Record Sight := {
  sight_modes : nat; sight_interpolates : bool; sight_filter : R -> R; sight_step : R;
  sight_path : R -> State; sight_time : R; sight_state : Coefs; sight_error : R;
  sight_some_modes : (1 <= sight_modes)%nat;
  sight_bounds : filter_bounds (c0_of P) sight_filter;
  sight_step_nonneg : 0 <= sight_step;
  sight_solves : solves P sight_path;
  sight_inside : 0 <= sight_time <= horizon P;
  sight_near : H_le 2 (sight_state -' fst (sight_path sight_time)) sight_error;
  sight_rate : sight_step ^ 2 <= sight_error /\
               Rpower (INR sight_modes) (- (3 + excess P)) <= sight_error <= 1 }.

Lemma seen_coefficient :
  each i, ‖sampled (sight_modes i) (sight_interpolates i) (a_term (a_of P) (sight_time i)
               (at_angles (sight_filter i) (mass P) (sight_step i) @ sight_state i))
           -' a_term (a_of P) (sight_time i) (fst (sight_path i (sight_time i)))‖_1 ≲ sight_error i.
Proof.
  pose (u i := fst (sight_path i (sight_time i))). pose proof sight_rate as Hrate.
  assert (Ht : forall i, Rabs (sight_time i) <= horizon P)
    by (intros i; pose proof (sight_inside i); apply Rabs_le; lra).
  assert (Hu : each i, ‖u i‖_(5 + excess P) ≲ 1)
    by (eapply O_bounded; intros i; apply solution_bounds; apply i).
  assert (Hnear : each i, ‖sight_state i -' u i‖_2 ≲ sight_error i)
    by (exists 1; split; [lra|intros i; rewrite Rmult_1_l; apply i]).
  pose proof (O_nonneg Hnear) as Hpos.
  pose proof (fun i j => filter_le_1 (mass P) _ _ _ j (sight_bounds i) (sight_step_nonneg i))
    as HPhi.
  pose proof (O_filtered (mass_nonneg P) _ _ _ 2 u sight_bounds sight_step_nonneg ltac:(order))
    as Hfiltered.
  apply (O_sampled_near P _ (fun _ => mean) _ sight_some_modes); [intros i; apply (Hrate i)|..].
  - apply (O_term (a_smooth P) (4 + excess P) _ u _ ltac:(lra) Ht); order.
  - apply (O_term_sub_at (a_smooth P) 1 _ _ u _ _ _ (Rle_refl 1) Ht); order.
    + apply (O_near u); order.
    + apply (O_triangle (fun i => at_angles (sight_filter i) (mass P) (sight_step i) @ u i)); order.
Qed.

Theorem watched_near :
  exists C, 0 < C /\ forall K L interpolates phi tau y t z d,
    (1 <= K <= L)%nat -> filter_bounds (c0_of P) phi -> 0 <= tau -> solves P y ->
    0 <= t <= horizon P ->
    H_le 2 (project K z -' fst (y t)) d -> tau ^ 2 <= d -> / INR K <= d <= 1 ->
    let seen := watched (view_of K interpolates) (a_of P) (mass P) K L phi tau t z in
    let A := a_along (a_of P) t (series (fst (y t))) in
    (exists x, seen <= A x + C * d) /\ forall x, A x <= seen + C * d.
Proof.
  destruct seen_coefficient as (C & HC & Hseen), (coefficient_bounded P) as (B & HB & Hbound).
  pose proof PI_RGT_0 as Hpi. pose proof PI_4 as Hpi4.
  exists (3 * C + 24 * B). split; [lra|].
  intros K L interpolates phi tau y t z d [HK HL] Hphi Htau Hy Ht Hnear Hsquare Hd seen. cbv zeta.
  assert (Hresolution : Rpower (INR K) (- (3 + excess P)) <= d <= 1).
  { split; [eapply Rle_trans|]; try apply Hd. apply (le_INR 1) in HK. change (INR 1) with 1 in HK.
    rewrite <- (Rpower_1 (INR K)) at 2 by lra. rewrite <- Rpower_Ropp. apply Rle_Rpower; lra. }
  specialize (Hseen (Build_Sight K interpolates phi tau y t (project K z) d HK Hphi Htau Hy Ht Hnear
    (conj Hsquare Hresolution))). cbn -[project] in Hseen. specialize (Hbound y t Hy Ht).
  destruct (solution_bounds y t Hy Ht) as [Hsmooth%in_H_of_le _].
  rewrite <- series_a_term by (apply P || in_space). set (A := a_term _ t (fst (y t))) in *.
  assert (HA : H_le 1 A B) by (apply (H_le_lower 1 2), Hbound; lra).
  set (view :=
    view_of K interpolates (a_along (a_of P) t (polynomial K (at_angles phi (mass P) tau @ z)))).
  assert (Hview : forall x, Rabs (view x - series A x) <= 3 * (C * d)).
  { intros x. eapply Rle_trans, (series_bound _ _ x Hseen). rewrite <- project_multiplied.
    rewrite (series_sub _ A x
      (in_H_sampled _ _ _ (in_H_a_term _ t _ (a_smooth P) (in_H_project 2 K _)))
      (in_H_of_le _ _ _ HA)).
    unfold view. rewrite <- series_project, <- series_a_term by (apply P || apply in_H_project).
    destruct interpolates; cbn [sampled view_of]; rewrite ?series_interpolant; apply Rle_refl. }
  destruct (fold_max_spec (fun k => view (2 * PI * INR k / INR L)) (List.seq 0 L))
    as [[k Hk] Hgreatest].
  change (List.fold_right _ _ _) with seen in Hk, Hgreatest. split.
  - exists (2 * PI * INR k / INR L). rewrite Hk. specialize (Hview (2 * PI * INR k / INR L)).
    apply Rabs_le_between in Hview. assert (0 <= d) by nra. nra.
  - intros x. destruct (nearest_node (series A) L x) as (x' & l & <- & Hl & Hclose);
      [eapply on_circle_series, in_H_of_le, HA|lia|].
    specialize (Hgreatest l ltac:(apply List.in_seq; lia)).
    specialize (Hview (2 * PI * INR l / INR L)).
    pose proof (series_lipschitz A B (2 * PI * INR l / INR L) x' Hbound) as Hslope.
    assert (Hspacing : 0 < / INR L <= / INR K).
    { split; [apply Rinv_0_lt_compat|apply Rinv_le_contravar, le_INR, HL]; apply lt_0_INR; lia. }
    assert (Hgap : Rabs (x' - 2 * PI * INR l / INR L) <= 8 * d)
      by (eapply Rle_trans; [exact Hclose|unfold Rdiv; nra]).
    apply (Rmult_le_compat_l (3 * B)) in Hgap; [|lra]. apply Rabs_le_between in Hview, Hslope. lra.
Qed.

End Watching.
