(** Smooth functions of several variables, on cubes.

    Main results: [term_lipschitz] and [term_taylor], for points that differ in the first n
    coordinates only. Both move one coordinate at a time. *)

From Qlw Require Export Definitions.Terms Sobolev.Orders.

Definition has_partials (G : Point -> R) (G' : nat -> Point -> R) : Prop :=
  (forall i, smooth_term (G' i)) /\
  forall i z, is_derive (fun r => G (moved z i r)) (z i) (G' i z).

Lemma smooth_term_partials G : smooth_term G -> exists G', has_partials G G'.
Proof.
  intros (D & Hbase & Hderive & Hbound). exists (fun i => D (i :: nil)%list). split.
  - intros i. exists (fun l => D (l ++ i :: nil)%list).
    split; [reflexivity|split]; intros l; [apply Hderive|apply Hbound].
  - intros i z. eapply is_derive_ext, Hderive. intros r. apply Hbase.
Qed.

Definition in_cube (B : R) (z : Point) : Prop := forall k, Rabs (z k) <= B.

Lemma smooth_term_bounded G B :
  smooth_term G -> exists C, 0 <= C /\ forall z, in_cube B z -> Rabs (G z) <= C.
Proof.
  intros (D & Hbase & _ & Hbound). destruct (Hbound nil B) as [C HC].
  exists (Rabs C). split; [apply Rabs_pos|]. intros z Hz. rewrite <- Hbase.
  eapply Rle_trans, Rle_abs. now apply HC.
Qed.

Lemma moved_same z i : moved z i (z i) = z.
Proof. extensionality k. unfold moved. now destruct (Nat.eqb_spec k i) as [->|]. Qed.

Lemma moved_twice z i r r' : moved (moved z i r) i r' = moved z i r'.
Proof. extensionality k. unfold moved. now destruct Nat.eqb. Qed.

Lemma mean_value_between (h h' : R -> R) a b :
  (forall r, is_derive h r (h' r)) ->
  exists r, (a <= r <= b \/ b <= r <= a) /\ h b - h a = h' r * (b - a).
Proof.
  intros Hh. destruct (Rle_dec a b).
  - destruct (mean_value h h' a b) as (c & Hc & Heq); eauto.
  - destruct (mean_value h h' b a) as (c & Hc & Heq); [lra|auto|]. exists c. split; [auto|lra].
Qed.

(** Two points of a cube, at most d apart, that agree from the coordinate n on. *)
Definition close_points (n : nat) (B d : R) (z w : Point) : Prop :=
  forall k, Rabs (z k) <= B /\ Rabs (w k) <= B /\ Rabs (w k - z k) <= d /\
            ((n <= k)%nat -> w k = z k).

Lemma close_points_0 B d z w : close_points 0 B d z w -> w = z.
Proof. intros Hclose. extensionality k. apply Hclose. lia. Qed.

Lemma move_last_coordinate G G' n B d z w :
  has_partials G G' -> close_points (S n) B d z w ->
  close_points n B d z (moved w n (z n)) /\
  exists p, close_points (S n) B d z p /\ G w - G (moved w n (z n)) = G' n p * (w n - z n).
Proof.
  intros [_ HG] Hclose. split.
  - intros k. destruct (Hclose k) as (Hz & Hw & Hd & Hsame). unfold moved.
    destruct (Nat.eqb_spec k n) as [->|Hk]; repeat split; auto; [|intros; apply Hsame; lia].
    rewrite Rminus_eq_0, Rabs_R0. eapply Rle_trans, Hd. apply Rabs_pos.
  - destruct (mean_value_between (fun r => G (moved w n r)) (fun r => G' n (moved w n r))
      (z n) (w n)) as (r & Hr & Heq).
    { intros r. specialize (HG n (moved w n r)). unfold moved at 3 in HG.
      rewrite Nat.eqb_refl in HG. eapply is_derive_ext, HG. intros r'. cbv beta.
      now rewrite moved_twice. }
    rewrite moved_same in Heq. exists (moved w n r). split; [|exact Heq].
    intros k. specialize (Hclose k). unfold moved.
    destruct (Nat.eqb_spec k n) as [->|Hk]; [|exact Hclose].
    rewrite !Rabs_le_between in *. repeat split; (lia || lra).
Qed.

Theorem term_lipschitz G n B :
  smooth_term G -> exists L, 0 <= L /\ forall d z w,
    close_points n B d z w -> Rabs (G w - G z) <= L * d.
Proof.
  intros [G' HG]%smooth_term_partials. induction n as [|n (L & HL & IH)].
  - exists 0. split; [lra|]. intros d z w ->%close_points_0. rewrite Rminus_eq_0, Rabs_R0. lra.
  - destruct (smooth_term_bounded (G' n) B (proj1 HG n)) as (C & HC & Hbound).
    exists (C + L). split; [lra|]. intros d z w Hclose.
    destruct (move_last_coordinate G G' n B d z w HG Hclose) as (Hrest & p & Hp & Heq).
    replace (G w - G z) with (G' n p * (w n - z n) + (G (moved w n (z n)) - G z)) by lra.
    rewrite (Rmult_plus_distr_r C). apply abs_add_le; [|now apply IH].
    apply abs_mul_le; [apply Hbound; intros k; apply Hp|apply Hclose].
Qed.

Lemma sum_below_ext n x y : (forall k, (k < n)%nat -> x k = y k) -> sum_below n x = sum_below n y.
Proof. induction n as [|n IH]; intros Heq; cbn; [|rewrite IH, Heq]; auto. Qed.

Lemma sum_below_scale n c x : sum_below n (fun k => c * x k) = c * sum_below n x.
Proof. induction n as [|n IH]; cbn; [|rewrite IH]; ring. Qed.

Lemma sum_below_minus n x y : sum_below n (fun k => x k - y k) = sum_below n x - sum_below n y.
Proof. induction n as [|n IH]; cbn; [|rewrite IH]; ring. Qed.

Theorem term_taylor G G' n B :
  has_partials G G' -> exists L, 0 <= L /\ forall d z w, close_points n B d z w ->
    Rabs (G w - (G z + sum_below n (fun k => G' k z * (w k - z k)))) <= L * d ^ 2.
Proof.
  intros HG. induction n as [|n (L & HL & IH)].
  - exists 0. split; [lra|]. intros d z w ->%close_points_0. apply Rabs_le. cbn. lra.
  - destruct (term_lipschitz (G' n) (S n) B (proj1 HG n)) as (C & HC & Hlipschitz).
    exists (C + L). split; [lra|]. intros d z w Hclose.
    destruct (move_last_coordinate G G' n B d z w HG Hclose) as (Hrest%IH & p & Hp & Heq).
    rewrite (sum_below_ext n _ (fun k => G' k z * (w k - z k))) in Hrest
      by (intros k Hk; unfold moved; destruct (Nat.eqb_spec k n); [lia|reflexivity]).
    pose proof (abs_mul_le _ _ _ _ (Hlipschitz _ _ _ Hp) (proj1 (proj2 (proj2 (Hclose n)))))
      as Hlast.
    cbn [sum_below]. rewrite Rabs_le_between in *. lra.
Qed.

(** A function has the derivative of any other that it touches to second order. *)
Lemma is_derive_touching (h k : R -> R) t l C :
  is_derive k t l -> (forall r, Rabs (r - t) <= 1 -> Rabs (h r - k r) <= C * Rabs (r - t) ^ 2) ->
  is_derive h t l.
Proof.
  intros Hk Htouch. apply (is_derive_ext (fun r => k r + (h r - k r))); [intros r; cbn; ring|].
  rewrite <- (Rplus_0_r l). apply (is_derive_plus k (fun r => h r - k r) _ _ _ Hk).
  assert (Hat : h t - k t = 0).
  { specialize (Htouch t). rewrite Rminus_eq_0, Rabs_R0, Rabs_le_between in Htouch. lra. }
  apply is_derive_Reals. intros eps Heps.
  destruct (small_enough (Rabs C) (eps / 2)) as (d & Hd & Hsmall); [lra|].
  exists (mkposreal d (proj1 Hd)). cbn [pos]. intros e He Hed. specialize (Htouch (t + e)).
  replace (t + e - t) with e in Htouch by ring. pose proof (Rabs_pos_lt e He) as Hpos.
  rewrite Hat, !Rminus_0_r, Rabs_div by exact He. apply Rlt_div_l; [exact Hpos|].
  eapply Rle_lt_trans; [apply Htouch; lra|]. pose proof (Rle_abs C). pose proof (Rabs_pos C).
  assert (C * Rabs e < eps) by nra. nra.
Qed.
